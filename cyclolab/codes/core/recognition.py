"""The exact matrices that some doubles suggest."""

import functools
import itertools
import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from cyclolab.codes.core import guessing
from cyclolab.codes.core.guessing import Family, Guess, Guesser
from cyclolab.codes.core.rounded import RoundedMatrices
from cyclolab.codes.core.sparse import ExactMatrices, sparse
from cyclolab.discrete.alphabets import ORDER
from cyclolab.engine import Gen, convert, pari
from cyclolab.errors import CyclolabError
from cyclolab.fields import inner
from cyclolab.fields.element import FieldElement
from cyclolab.fields.field import public_field
from cyclolab.fields.growing_field import FieldTooLarge, Growing
from cyclolab.inputs.arrays import Array
from cyclolab.notation.tree import Node

_LEAST_DIGITS = 3
_LOST_IN_ARITHMETIC = 1000
"""By this factor the error of full doubles may exceed their rounding."""
_MOST_ORDER = 240
_SURE = 5
"""So many digits to spare leave no need to look for a simpler guess."""
_MOST_DEGREE, _MOST_NUMBERS, _MOST_FAILURES = 64, 2000, 8


class Recognition(NamedTuple):
    """Exact matrices, and the number of digits of the largest entry to which all entries fit."""

    matrices: ExactMatrices
    digits: int


class _NoGuess(Exception):
    pass


class _Guesses(NamedTuple):
    """The index of each absolute value among the distinct ones, and a guess for each of those.

    ``cost`` counts their digits, and ``surplus`` those that fit beyond what is needed for trust.
    """

    indices: Array
    numbers: list[Guess]
    cost: float
    surplus: float


def _guesses(parts: Array, error: float) -> _Guesses:
    order = np.argsort(sizes := abs(parts).ravel())
    starts = np.diff(sizes[order], prepend=-np.inf) > 2 * error
    indices = np.empty(len(sizes), int)
    indices[order] = np.cumsum(starts) - 1
    if starts.sum() > _MOST_NUMBERS:
        raise _NoGuess(f"they hold more than {_MOST_NUMBERS} different numbers")
    values = [float(np.median(sizes[indices == k])) for k in range(starts.sum())]
    guesser, found, failures = Guesser(error, float(sizes.max())), dict[int, Guess | None](), 0
    for k, value in enumerate(values):
        found[k] = guesser.guess(value * (value > error), is_new=failures < _MOST_FAILURES)
        failures += found[k] is None
    # A number that was too intricate by itself may lie in a field that came up later.
    guesses = [found[k] or guesser.guess(value, is_new=False) for k, value in enumerate(values)]
    if None in guesses:
        value = values[guesses.index(None)]
        raise _NoGuess(f"no simple algebraic number fits {value:.{int(guesser.digits)}g}")
    sound = list(filter(None, guesses))
    # Numbers such as 1 and 0.5 fit in any code, and vouch for no others.
    margins = [
        g.margin for g, value in zip(sound, values, strict=True) if value > error and value * 64 % 1
    ]
    surplus = sum(margins) - guesser.least_total_margin if margins else math.inf
    cost = sum(guesser.digits - g.margin for g in sound)
    return _Guesses(indices.reshape(parts.shape), sound, cost, surplus)


def _value(guess: Guess, ring: Growing, roots: dict[tuple[str, float], Gen]) -> Gen:
    def square_root(d: Gen | int) -> Gen:
        return ring.atom(Node("root", Fraction(2)), pari(d))

    def generator(family: Family) -> Gen:
        if family.polynomial.poldegree() <= 2:
            return square_root(-family.polynomial[0]) * pari.sign(family.root)
        if (order := guessing.cosine_order(family)) is not None:
            return 2 * ring.atom(Node("cos", Fraction(1, order)), None)
        return ring.root(list(pari.Vecrev(family.polynomial)), float(family.root), "theta")

    family = guess.family
    if (key := (str(family.polynomial), float(family.root))) not in roots:
        roots[key] = generator(family)
    terms = convert.coefficients(
        pari.simplify(guess.value), pari.x, int(family.polynomial.poldegree())
    )
    total = pari.vecsum([c * roots[key] ** k if k else c for k, c in enumerate(terms)])
    return total / square_root(family.scale) if total else total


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
    sizes = np.stack([given.real + up / 2 * (order == 3), up], -1)
    return _Terms(sizes, np.broadcast_to([0, 1], sizes.shape), order, error * (1 + (order == 3)))


def _polar(given: Array, error: float) -> _Terms:
    """The moduli, if all angles are simple fractions of a turn."""
    turns = np.angle(given) / math.tau * (abs(given) > 2 * error)
    order = math.lcm(
        *(Fraction(t).limit_denominator(_MOST_ORDER).denominator for t in set(turns.flat))
    )
    if order > _MOST_ORDER or order * error > 1e-4 * abs(given).max():
        raise _NoGuess("the angles are no simple fractions of a turn")
    return _Terms(
        abs(given)[..., None], np.rint(turns * order).astype(int)[..., None], order, 2 * error
    )


class _Reading(NamedTuple):
    """One way to write the entries, in units of a scale, with its guesses."""

    terms: _Terms
    scale: Fraction
    guesses: _Guesses

    @property
    def cost(self) -> float:
        return self.guesses.cost + math.log10(self.terms.order) + (self.scale != 1)


def _exact(rounded: RoundedMatrices, reading: _Reading) -> ExactMatrices:
    """The matrices whose entries are the guessed terms."""
    terms, scale, (indices, guesses, *_) = reading
    ring, own = Growing(_MOST_DEGREE), ORDER[rounded.kind]

    def compute() -> tuple[Gen, Gen, list[Gen]]:
        zeta, omega = (
            ring.atom(Node("unity", Fraction(1, m) % 1), None) for m in (terms.order, own)
        )
        roots = dict[tuple[str, float], Gen]()
        return omega, zeta, [_value(g, ring, roots) * convert.from_fraction(scale) for g in guesses]

    omega, zeta, values = ring.settle(compute)
    field = public_field(ring.field)

    @functools.cache
    def number(*summands: tuple[int, int, int]) -> FieldElement:
        return inner.element(field, pari.vecsum([values[k] * s * zeta**m for k, s, m in summands]))

    keys = np.stack([indices, np.sign(terms.sizes).astype(int), terms.angles], -1).tolist()
    a, b = (
        [sparse([[number(*map(tuple, entry)) for entry in row] for row in m]) for m in side]
        for side in keys
    )
    return ExactMatrices(
        shape=rounded.shape,
        kind=rounded.kind,
        a=a,
        b=b,
        weights=[field(1)] * rounded.shape[0],
        omega=inner.element(field, omega * (rounded.kind != "PAM")),
    )


def _scales(largest: float) -> list[Fraction]:
    """1, or for numbers far from it, also the powers of 10 and of 2 that are near them."""
    if 1e-2 < largest < 1e2:
        return [Fraction(1)]
    powers = [Fraction(base) ** round(math.log(largest, base)) for base in (10, 2)]
    return [Fraction(1)] * (1e-6 < largest < 1e6) + powers


def _readings(
    given: Array, tolerance: float, ways: Iterable[tuple[Fraction, int]], reasons: list[str]
) -> Iterator[_Reading]:
    """The scales and orders for which every number has a guess. Order 0 is the polar form."""
    for scale, order in ways:
        scaled, error = given / float(scale), tolerance / scale
        try:
            terms = _on_two_roots(scaled, error, order) if order else _polar(scaled, error)
            guesses = _guesses(terms.sizes, terms.error)
        except _NoGuess as fault:
            reasons.append(str(fault))
            continue
        if guesses.surplus < 0:
            reasons.append("their few digits could fit by chance")
        yield _Reading(terms, scale, guesses)


def _simplest_first(readings: Iterable[_Reading]) -> Iterator[_Reading]:
    """Those that are sure and simplest so far, then the simplest other if any is trusted."""
    doubtful = list[_Reading]()
    for reading in readings:
        if reading.guesses.surplus >= _SURE and all(reading.cost <= r.cost for r in doubtful):
            yield reading
        else:
            doubtful.append(reading)
    by_cost = sorted(doubtful, key=lambda reading: reading.cost)
    if any(reading.guesses.surplus >= 0 for reading in by_cost):
        yield from by_cost[:1]


def recognize(rounded: RoundedMatrices) -> Recognition:
    """The guess, or an error that says why there is none."""
    given = np.stack([rounded.given.a, rounded.given.b])
    largest, reasons = float(abs(given.view(float)).max()), list[str]()
    if not largest > rounded.tolerance * 10**_LEAST_DIGITS:
        advice = "if they are meant exactly, give them as text or fractions"
        raise CyclolabError(f"the entries have too few digits to suggest an exact code: {advice}")
    orders = [4] if not given.imag.any() else [3, 4, 0] if rounded.kind == "HEX" else [4, 3, 0]
    is_full = rounded.tolerance < largest * 1e-14
    tolerances = [rounded.tolerance, rounded.tolerance * _LOST_IN_ARITHMETIC][: 1 + is_full]
    for tolerance in tolerances:
        ways = itertools.product(_scales(largest), orders)
        for reading in _simplest_first(_readings(given, tolerance, ways, reasons)):
            try:
                exact = _exact(rounded, reading)
            except FieldTooLarge as fault:
                reasons.append(str(fault))
                continue
            gap = abs((np.stack([exact.doubles.a, exact.doubles.b]) - given).view(float)).max()
            if gap <= 4 * tolerance:
                return Recognition(exact, int(math.log10(largest / max(gap, rounded.tolerance))))
    reason = reasons[0] if reasons else "some entries are too close to tell apart"
    raise CyclolabError(f"the digits suggest no exact code: {reason}")
