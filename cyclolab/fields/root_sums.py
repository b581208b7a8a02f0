"""Sparse sums of roots of unity.

The dispersion codes have entries of one or two terms in fields of degree in the thousands, where
dense polynomials would be far too slow.
"""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache, cached_property
from typing import Any

from cyclolab.engine import Gen, convert, numerics, pari
from cyclolab.pickles import Stored

_prime_powers = cache(convert.factor_integer)


class RootSum(Stored):
    """Σ cₖ·ζᵏ for ζ = exp(2πi/order) and rational cₖ. It has the arithmetic of a field element."""

    order: int
    terms: dict[int, int | Fraction]

    def __init__(self, order: int, terms: Iterable[tuple[int, int | Fraction]]) -> None:
        total: dict[int, int | Fraction] = defaultdict(int)
        for k, c in terms:
            total[k % order] += c
        self.order, self.terms = order, {k: c for k, c in total.items() if c}

    def _terms_of(self, other: RootSum | int | Fraction) -> Iterable[tuple[int, int | Fraction]]:
        return other.terms.items() if isinstance(other, RootSum) else [(0, other)]

    def __add__(self, other: RootSum | int | Fraction) -> RootSum:
        return RootSum(self.order, [*self.terms.items(), *self._terms_of(other)])

    def __mul__(self, other: RootSum | int | Fraction) -> RootSum:
        right = self._terms_of(other)
        products = ((k + m, c * d) for k, c in self.terms.items() for m, d in right)
        return RootSum(self.order, products)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> RootSum:
        return self * -1

    def __sub__(self, other: RootSum | int | Fraction) -> RootSum:
        return self + -other

    def conjugate(self) -> RootSum:
        return RootSum(self.order, ((-k, c) for k, c in self.terms.items()))

    @cached_property
    def on_basis(self) -> dict[int, int | Fraction]:
        """The coefficients on a basis of the field, which holds 1.

        For each prime p of the order, the p roots ζᵏ·ζₚᵐ sum to zero. That removes the one whose
        exponent has the top digit p - 1 modulo the power of p, and leaves the other primes alone.
        """
        terms = self.terms
        for p, e in _prime_powers(self.order):
            rewritten = list[tuple[int, int | Fraction]]()
            for k, c in terms.items():
                if k % p**e // p ** (e - 1) == p - 1:
                    rewritten += [(k + m * self.order // p, -c) for m in range(1, p)]
                else:
                    rewritten.append((k, c))
            terms = RootSum(self.order, rewritten).terms
        return terms

    @property
    def rational(self) -> Fraction | None:
        return Fraction(self.on_basis.get(0, 0)) if set(self.on_basis) <= {0} else None

    def __bool__(self) -> bool:
        return bool(self.on_basis)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RootSum | int | Fraction) and not self - other

    def numeric(self, bits: int) -> Any:
        """The value in mpmath, to this relative accuracy."""
        if not self:
            return convert.to_mpmath(pari(0))
        coefficients = pari.Col([convert.from_fraction(c) for c in self.terms.values()])

        def factors(working: int) -> tuple[Gen, Gen]:
            turn = 2 * pari.Pi(precision=working) * pari.I() / self.order
            return pari.exp(turn * pari(list(self.terms)), precision=working), coefficients

        return convert.to_mpmath(numerics.accurate_product(factors, bits)[0][0])

    def to_sympy(self) -> Any:
        import sympy

        is_real = self == self.conjugate()
        wave = sympy.cos if is_real else lambda angle: sympy.exp(sympy.I * angle)
        terms = min(self.terms, self.on_basis, key=len)
        turn = 2 * sympy.pi / self.order
        return sympy.Add(*(c * wave(k * turn) for k, c in terms.items()))

    def __repr__(self) -> str:
        return str(self.to_sympy())


def determinant_by_minors(rows: Sequence[Sequence[RootSum]]) -> RootSum:
    """The determinant, from the minors of ever more rows. They need no division, and stay sparse.

    For 4 rows in Q(ζ₂₅₆) that is 5 times as fast as the field: see benchmarks/determinants.py.
    """
    zero = rows[0][0] * 0
    # A minor is filed under its set of columns, as bits.
    minors = {0: zero + 1}
    for row in rows:
        larger: dict[int, RootSum] = {}
        for (used, minor), (c, entry) in itertools.product(minors.items(), enumerate(row)):
            if entry.terms and not used & 1 << c:
                sign = (-1) ** (used >> c).bit_count()
                larger[used | 1 << c] = larger.get(used | 1 << c, zero) + minor * entry * sign
        minors = larger
    return sum(minors.values(), zero)
