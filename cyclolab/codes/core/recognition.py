"""The exact matrices that some doubles suggest."""

import functools
import itertools
import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from cyclolab.codes.core.guessing import Guess, Guesser, ScaledField, cosine_order
from cyclolab.codes.core.rounded import RoundedMatrices
from cyclolab.codes.core.spans import Sparse
from cyclolab.codes.core.sparse import ExactMatrices, sparse
from cyclolab.discrete.alphabets import ORDER
from cyclolab.engine import Gen, convert, pari
from cyclolab.errors import CyclolabError
from cyclolab.fields import FieldElement, FieldTooLarge, Growing, inner, public_field
from cyclolab.inputs.arrays import Array
from cyclolab.notation.tree import Node

_LEAST_DIGITS = 3
_LOST_IN_ARITHMETIC = 1000
"""By this factor the error of full doubles may exceed their rounding."""
_MOST_ORDER = 240
_SURE = 5
"""So many digits to spare leave no need to look for a simpler guess."""
_MOST_DEGREE, _MOST_NUMBERS, _MOST_FAILURES = 64, 2000, 8


class _NoGuess(Exception):
    """One way to read the entries has failed, for the reason in the message."""


class _Terms(NamedTuple):
    """Each entry is the sum of some signed sizes, each times a root of unity.

    The arrays have an axis for the summands last. An angle is in ``order``-ths of a turn.
    """

    sizes: Array
    angles: Array
    order: int
    error: float


def _on_two_roots(given: Array, error: float, order: int) -> _Terms:
    """The coordinates on 1 and i for the order 4, and on 1 and j for the order 3."""
    up = given.imag / math.sin(math.tau / order)
    sizes = np.stack([given.real + up / 2 if order == 3 else given.real, up], -1)
    angles = np.broadcast_to([0, 1], sizes.shape)
    return _Terms(sizes, angles, order, 2 * error if order == 3 else error)


def _polar(given: Array, error: float) -> _Terms:
    """The moduli, if all angles are simple fractions of a turn."""
    turns = np.where(abs(given) > 2 * error, np.angle(given) / math.tau, 0)
    order = math.lcm(
        *(Fraction(t).limit_denominator(_MOST_ORDER).denominator for t in set(turns.flat))
    )
    if order > _MOST_ORDER or order * error > 1e-4 * abs(given).max():
        raise _NoGuess("the angles are no simple fractions of a turn")
    return _Terms(
        abs(given)[..., None], np.rint(turns * order).astype(int)[..., None], order, 2 * error
    )


class _Reading:
    """One way to write the entries, in units of a scale, with a guess for each distinct size.

    Sizes count as one if they agree to within the error. ``indices`` has the place of each size of
    the terms among the ``guesses``. ``cost`` counts the digits of the reading, and ``surplus``
    those that fit beyond what is needed for trust.
    """

    def __init__(self, terms: _Terms, scale: Fraction) -> None:
        self.terms, self.scale = terms, scale
        sizes, error = abs(terms.sizes).ravel(), terms.error
        order = np.argsort(sizes)
        starts = np.diff(sizes[order], prepend=-np.inf) > 2 * error
        self.indices = np.empty(len(sizes), int)
        self.indices[order] = np.cumsum(starts) - 1
        if starts.sum() > _MOST_NUMBERS:
            raise _NoGuess(f"they hold more than {_MOST_NUMBERS} different numbers")
        values = [float(np.median(sizes[self.indices == k])) for k in range(starts.sum())]
        guesser = Guesser(error, float(sizes.max()))
        found: dict[int, Guess] = {}
        for k, value in enumerate(values):
            failures = k - len(found)
            if guess := guesser.guess(
                value if value > error else 0.0, is_new=failures < _MOST_FAILURES
            ):
                found[k] = guess
        # A number that was too intricate by itself may lie in a field that came up later.
        guesses = [found.get(k) or guesser.guess(v, is_new=False) for k, v in enumerate(values)]
        if None in guesses:
            value = values[guesses.index(None)]
            raise _NoGuess(f"no simple algebraic number fits {value:.{int(guesser.digits)}g}")
        self.guesses = list(filter(None, guesses))
        # Numbers such as 1 and 0.5 fit in any code, and vouch for no others.
        margins = [
            g.margin for g, v in zip(self.guesses, values, strict=True) if v > error and v * 64 % 1
        ]
        self.surplus = sum(margins) - guesser.least_total_margin if margins else math.inf
        self.cost = sum(guesser.digits - g.margin for g in self.guesses) + math.log10(terms.order)
        self.cost += 0 if scale == 1 else 1


def _value(guess: Guess, ring: Growing, roots: dict[tuple[str, float], Gen]) -> Gen:
    """The guess as a number of the growing field. ``roots`` keeps the generators met so far."""

    def square_root(d: Gen | int) -> Gen:
        return ring.atom(Node("root", Fraction(2)), pari(d))

    def generator(field: ScaledField) -> Gen:
        if field.polynomial.poldegree() <= 2:
            return square_root(-field.polynomial[0]) * pari.sign(field.root)
        if (order := cosine_order(field)) is not None:
            return 2 * ring.atom(Node("cos", Fraction(1, order)), None)
        return ring.root(list(pari.Vecrev(field.polynomial)), float(field.root), "theta")

    field = guess.field
    if (key := (str(field.polynomial), float(field.root))) not in roots:
        roots[key] = generator(field)
    degree = int(field.polynomial.poldegree())
    terms = convert.coefficients(pari.simplify(guess.value), pari.x, degree)
    total = pari.vecsum([c * roots[key] ** k if k else c for k, c in enumerate(terms)])
    return total / square_root(field.scale) if total else total


def _exact(rounded: RoundedMatrices, reading: _Reading) -> ExactMatrices:
    """The matrices whose entries are the guessed terms."""
    terms, indices = reading.terms, reading.indices.reshape(reading.terms.sizes.shape)
    ring = Growing(_MOST_DEGREE)

    def compute() -> tuple[Gen, Gen, list[Gen]]:
        orders = terms.order, ORDER[rounded.kind]
        zeta, omega = (ring.atom(Node("unity", Fraction(1, m) % 1), None) for m in orders)
        roots = dict[tuple[str, float], Gen]()
        unit = convert.from_fraction(reading.scale)
        return omega, zeta, [_value(guess, ring, roots) * unit for guess in reading.guesses]

    omega, zeta, values = ring.settle(compute)
    field = public_field(ring.field)

    @functools.cache
    def number(*summands: tuple[int, int, int]) -> FieldElement:
        return inner.element(field, pari.vecsum([values[k] * s * zeta**m for k, s, m in summands]))

    def matrix(rows: Array) -> Sparse:
        return sparse([[number(*map(tuple, entry)) for entry in row] for row in rows.tolist()])

    a, b = np.stack([indices, np.sign(terms.sizes).astype(int), terms.angles], -1)
    return ExactMatrices(
        shape=rounded.shape,
        kind=rounded.kind,
        a=list(map(matrix, a)),
        b=list(map(matrix, b)),
        weights=[field(1)] * rounded.shape[0],
        omega=inner.element(field, pari(0) if rounded.kind == "PAM" else omega),
    )


def _scales(largest: float) -> list[Fraction]:
    """1, or for numbers far from it, also the powers of 10 and of 2 that are near them."""
    if 1e-2 < largest < 1e2:
        return [Fraction(1)]
    powers = [Fraction(base) ** round(math.log(largest, base)) for base in (10, 2)]
    return [Fraction(1), *powers] if 1e-6 < largest < 1e6 else powers


def _readings(
    given: Array, tolerance: float, ways: Iterable[tuple[Fraction, int]], reasons: list[str]
) -> Iterator[_Reading]:
    """The scales and orders for which every number has a guess. Order 0 is the polar form."""
    for scale, order in ways:
        scaled, error = given / float(scale), tolerance / scale
        try:
            terms = _on_two_roots(scaled, error, order) if order else _polar(scaled, error)
            reading = _Reading(terms, scale)
        except _NoGuess as fault:
            reasons.append(str(fault))
            continue
        if reading.surplus < 0:
            reasons.append("their few digits could fit by chance")
        yield reading


def _simplest_first(readings: Iterable[_Reading]) -> Iterator[_Reading]:
    """The readings that are sure and simplest so far, then the simplest other if any is trusted."""
    doubtful = list[_Reading]()
    for reading in readings:
        if reading.surplus >= _SURE and all(reading.cost <= r.cost for r in doubtful):
            yield reading
        else:
            doubtful.append(reading)
    if any(reading.surplus >= 0 for reading in doubtful):
        yield min(doubtful, key=lambda reading: reading.cost)


def recognize(rounded: RoundedMatrices) -> tuple[ExactMatrices, int]:
    """The guessed matrices, and the number of digits of the largest entry to which all fit.

    If there is no guess, the error says why.
    """
    given = np.stack([rounded.given.a, rounded.given.b])
    largest = float(abs(given.view(float)).max())
    if not largest > rounded.tolerance * 10**_LEAST_DIGITS:
        advice = "if they are meant exactly, give them as text or fractions"
        raise CyclolabError(f"the entries have too few digits to suggest an exact code: {advice}")
    orders = [3, 4, 0] if rounded.kind == "HEX" else [4, 3, 0]
    ways = list(itertools.product(_scales(largest), orders if given.imag.any() else [4]))
    tolerances = [rounded.tolerance]
    if rounded.tolerance < largest * 1e-14:
        tolerances.append(rounded.tolerance * _LOST_IN_ARITHMETIC)
    reasons: list[str] = []
    for tolerance in tolerances:
        for reading in _simplest_first(_readings(given, tolerance, ways, reasons)):
            try:
                exact = _exact(rounded, reading)
            except FieldTooLarge as fault:
                reasons.append(str(fault))
                continue
            gap = abs((np.stack([exact.doubles.a, exact.doubles.b]) - given).view(float)).max()
            if gap <= 4 * tolerance:
                return exact, int(math.log10(largest / max(gap, rounded.tolerance)))
    reason = reasons[0] if reasons else "some entries are too close to tell apart"
    raise CyclolabError(f"the digits suggest no exact code: {reason}")
