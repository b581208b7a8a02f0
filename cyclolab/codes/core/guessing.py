"""Guess the algebraic numbers behind some doubles.

A guess is a relation with integer coefficients, found by lattice reduction. Its cost is the number
of digits in them. It is taken only if it fits a good many more digits than it costs, which a
random number does with a chance of 10 to minus that margin.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from cyclolab import progress
from cyclolab.engine import Gen, convert, numerics, pari, reduction
from cyclolab.fields import inner

_MOST_DEGREE = 6
_SCALES = [d for d in range(1, 71) if all(d % (p * p) for p in (2, 3, 5, 7))]
_COSINES = (7, 9, 11, 13, 15, 16, 20, 21, 24, 28, 36)
_BITS = 192


class ScaledField(NamedTuple):
    """The numbers Σ aₖ·tᵏ/(q·√scale), for the real root t of a monic integral polynomial."""

    polynomial: Gen
    root: Gen
    scale: int


class Guess(NamedTuple):
    """A number by its polynomial in the field's t, and the digits that it fits beyond its cost."""

    field: ScaledField
    value: Gen
    margin: float


def _cost(coefficients: Sequence[int]) -> float:
    return sum(math.log10(2 * abs(c) + 1.5) for c in coefficients)


def _relation(numbers: Sequence[Gen], error: float) -> list[int]:
    """Small integers whose combination of the numbers is about as small as the error."""
    row = pari.round(pari(list(numbers)) * convert.from_fraction(1 / Fraction(error)))
    change = reduction.lll_of_columns(convert.stacked([pari.matid(len(numbers)), row]))
    return [int(c) for c in change[0]]


class Guesser:
    """Guesses numbers that have a given error. The fields of earlier ones have priority."""

    def __init__(self, error: float, largest: float) -> None:
        self._error, self.digits = error, math.log10(largest / error)
        self._margin = 0.3 + self.digits / 4
        self._fields: list[tuple[ScaledField, Gen, list[Gen]]] = []
        self._add(ScaledField(pari.x, pari(0), 1))

    @property
    def least_total_margin(self) -> float:
        """The margin that all guesses need together. Each new field was one of many tried."""
        return 1.5 + self._margin + 1.5 * (len(self._fields) - 1)

    def _add(self, field: ScaledField) -> None:
        """Note a field, with a short basis of its integers and their values over √scale."""
        basis, root = pari.nfinit(field.polynomial).nf_get_zk(), _real(field.scale).sqrt()
        self._fields.append(
            (field, basis, [pari.subst(b, pari.x, field.root) / root for b in basis])
        )

    def _in_known_fields(self, x: Gen) -> Guess | None:
        found = []
        for field, basis, values in self._fields:
            q, *terms = relation = _relation([x, *values], self._error)
            if q and abs(x + pari(terms) * pari.Col(values) / q) <= _real(self._error):
                margin = self.digits - _cost(relation)
                found.append(Guess(field, -(basis * pari.Col(terms)) / q, margin))
        trusted = (guess for guess in found if guess.margin >= self._margin)
        return max(trusted, key=lambda guess: guess.margin, default=None)

    def _polynomials(self, x: Gen) -> Iterator[tuple[float, Gen, int]]:
        """Costs, polynomials and scales d such that x·√d is a root."""
        for scale, degree, power in itertools.product(_SCALES, range(1, _MOST_DEGREE + 1), (1, 2)):
            if (power == 2 and (scale > 1 or degree > 4)) or (degree + 1) / 2 > self.digits:
                continue
            root = _real(scale).sqrt()
            z = (x * root) ** power
            error = self._error * float(power * root * abs(x) ** (power - 1))
            relation = _relation(list(pari.powers(z, degree)), error)
            polynomial = convert.polynomial(relation, pari.x)
            value, slope = (abs(pari.subst(f, pari.x, z)) for f in (polynomial, polynomial.deriv()))
            if relation[0] and relation[-1] and value <= slope * _real(error):
                # A higher degree has more ways to share a cost among its coefficients.
                cost = _cost(relation) + math.log10(scale * degree) + 0.7 * max(degree - 2, 0)
                yield cost, pari.subst(polynomial, pari.x, pari.x**power), scale

    def _in_new_field(self, x: Gen) -> Guess | None:
        cost, polynomial, scale = min(
            self._polynomials(x), key=lambda f: f[0], default=(math.inf, x, 1)
        )
        if self.digits - cost < self._margin:
            return None
        z = x * _real(scale).sqrt()
        pairs = ((f, r) for f in pari.factor(polynomial)[0] for r in numerics.real_roots(f, _BITS))
        factor, root = min(pairs, key=lambda pair: abs(pair[1] - z), default=(x, z + 1))
        if abs(root - z) > _real(self._error * math.sqrt(scale)):
            return None
        field, value = _simplest_field(factor, root, scale)
        self._add(field)
        return Guess(field, value, self.digits - cost)

    def guess(self, value: float, *, is_new: bool) -> Guess | None:
        """The number behind a double. Only with ``is_new`` may it lie in a field not met so far."""
        progress.pulse()
        x = _real(value)
        return self._in_known_fields(x) or (self._in_new_field(x) if is_new else None)


def _real(value: float) -> Gen:
    return numerics.rounded(convert.from_fraction(Fraction(value)), _BITS)


def _simplest_field(polynomial: Gen, root: Gen, scale: int) -> tuple[ScaledField, Gen]:
    """A familiar generator of the field of a root, and the root as a polynomial in it."""
    if polynomial.poldegree() == 1:
        return ScaledField(pari.x, pari(0), scale), -polynomial[0] / polynomial[1]
    small = pari.polredabs(polynomial)
    if small.poldegree() == 2:
        discriminant = pari.poldisc(small)
        small = pari.x**2 - (discriminant if discriminant % 4 else discriminant / 4)
    cosines = map(inner.cosine_polynomial, _COSINES)
    alike = (f for f in cosines if f.poldegree() == small.poldegree() and pari.nfisisom(f, small))
    small = next(alike, small)
    roots = numerics.real_roots(small, _BITS)[::-1]
    values = [pari.liftall(f) for f in pari.nfisisom(polynomial, small)]
    t, value = next(
        (t, f) for t in roots for f in values if abs(pari.subst(f, pari.x, t) - root) * 2**100 < 1
    )
    return ScaledField(small, t, scale), value


def cosine_order(field: ScaledField) -> int | None:
    """The m for which the field's generator is 2cos(2π/m), if there is one."""
    orders = (m for m in _COSINES if inner.cosine_polynomial(m) == field.polynomial)
    return next(
        (m for m in orders if abs(float(field.root) - 2 * math.cos(math.tau / m)) < 1e-9), None
    )
