"""The base F = Q(y), the proof that Z[y] is its ring of integers, and its prime ideals."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import gmpy2
from flint import fmpq_mat, fmpq_poly, fmpz_mod_poly_ctx

from cyclolab.checker import rings
from cyclolab.checker.faults import require, within_limit
from cyclolab.checker.formulas import Reader, written
from cyclolab.checker.linear import Rational, group_basis, side_by_side, signature
from cyclolab.checker.primes import Primes
from cyclolab.checker.rings import LETTERS, ONE, ZERO, Number, Ring
from cyclolab.checker.sizes import MAX_BASE_DEGREE

Y = LETTERS[0]
_NAMED = {"Q": ("", Y), "Q(i)": ("i", Y**2 + 1), "Q(j)": ("j", Y**2 + Y + 1)}


def in_y(a: Number) -> Any:
    """A number of Z[y] as one of FLINT's polynomials in one letter."""
    return rings.in_one_letter(a, 0).numer()


def _lifted(residue: Any) -> Number:
    """A polynomial modulo p as one in y over Z."""
    return sum((int(c) * Y**k for k, c in enumerate(residue.coeffs())), ZERO)


class Base(Ring):
    """Q[y]/(T), for an irreducible monic T over Z. For Q itself T is y, which has no name."""

    def __init__(self, text: Any, reader: Reader) -> None:
        require(isinstance(text, str), 'the base must be "Q", "Q(i)", "Q(j)" or a polynomial in y')
        letter, T = _NAMED.get(text) or ("y", reader.polynomial(text, "the base", Ring(), "y"))
        is_monic = rings.denominator(T) == 1 and T.leading_coefficient() == 1
        require(is_monic and not T.is_constant(), "the base must be monic in y, over Z")
        within_limit(rings.degree(T, 0), MAX_BASE_DEGREE, "the degree of the base")
        super().__init__([letter], [T])
        self.T = in_y(self.bounded(T))
        require([e for _, e in self.T.factor()[1]] == [1], "the base is not irreducible")
        self.discriminant = self.T.discriminant()
        self.text = text if text in _NAMED else f"Q(y) with {written(T, 'y')} = 0"
        self.integers = f"Z[{letter}]" if letter else "Z"

    @property
    def blocks(self) -> int:
        """A codeword has a block for each embedding, or for each conjugate pair if none is real."""
        return self.dimension // 2 if signature(self.trace_form) == 0 else self.dimension

    def require_maximal(self, listed: Sequence[int], primes: Primes) -> None:
        """Dedekind's criterion, at the primes of the discriminant of T. They must all be listed.

        Let T ≡ g·h modulo p, where g is the product of the distinct irreducible factors. Then p
        divides the index of Z[y] exactly if g, h and (T - g·h)/p have a common factor modulo p.
        """
        rest = abs(int(self.discriminant))
        for p in listed:
            require(p > 1 and rest % p == 0, "base_primes must each divide the discriminant, once")
            require(p in primes, f"{written(p):.80} in base_primes is not proved prime")
            rest = int(gmpy2.remove(rest, p)[0])
            modulo = fmpz_mod_poly_ctx(p)
            g = math.prod(factor for factor, _ in modulo(self.T).factor()[1])
            h = modulo(self.T) // g
            f = (self.polynomials[0] - _lifted(g) * _lifted(h)) / p
            is_maximal = modulo(in_y(f)).gcd(g).gcd(h) == 1
            require(is_maximal, f"Z[y] is not the ring of integers at {written(p):.80}")
        require(rest == 1, "a prime of the discriminant of the base is not in base_primes")

    def norm(self, a: Number) -> Rational:
        """The absolute value of the norm. A resultant is 4 to 16 times as fast as a determinant."""
        return abs(fmpq_poly(self.T).resultant(rings.in_one_letter(a, 0)))

    def ideal_norm(self, generators: Sequence[Number]) -> Rational:
        """The norm of the ideal that some integers generate, not all of them zero.

        The ideal holds the gcd m of their norms, so its basis can be found modulo m.
        """
        nonzero = [a for a in generators if a]
        if len(nonzero) == 1:
            return self.norm(nonzero[0])
        m = math.gcd(*(int((rings.rational(a) or self.norm(a)).p) for a in nonzero))
        lattice = self.times(m * ONE)
        for a in nonzero:
            residues = fmpq_mat([[c.p % m for c in row] for row in self.times(a).tolist()])
            lattice = group_basis(side_by_side([lattice, residues]))
        return abs(lattice.det())

    def primes_dividing(self, p: int, a: Number) -> list[Prime]:
        """The primes above p that divide an integer. By Kummer they are factors of T modulo p."""
        modulo = fmpz_mod_poly_ctx(p)
        return [Prime(self, p, g) for g, _ in modulo(self.T).gcd(modulo(in_y(a))).factor()[1]]


@dataclass(frozen=True)
class Prime:
    """The ideal (p, g(y)), for an irreducible factor g of T modulo p."""

    base: Base
    p: int
    g: Any

    @property
    def norm(self) -> int:
        return int(self.p ** self.g.degree())

    def valuation(self, a: Number) -> int:
        """The valuation of a non-zero integer.

        With h = T/g modulo p, the number h(y)/p has a simple pole here and no other. So the
        valuation is how often an integer can be multiplied by it and stay one. Its binary
        digits are found from the highest down.
        """
        pole = self.base.reduced(_lifted(self.g.context()(self.base.T) // self.g)) / self.p
        powers = [pole]
        while rings.denominator(self.base.reduced(a * powers[-1])) == 1:
            powers.append(self.base.reduced(powers[-1] ** 2))
        count = 0
        for k in reversed(range(len(powers))):
            multiple = self.base.reduced(a * powers[k])
            if rings.denominator(multiple) == 1:
                a, count = multiple, count + 2**k
        return count

    def residue(self, f: Number) -> Any:
        """A polynomial in x over the base, modulo a prime of degree one."""
        d = rings.denominator(f)
        require(d % self.p, f"the prime of norm {written(self.p):.80} divides a denominator")
        modulo, root = self.g.context(), -self.g.constant_coefficient()
        return modulo([modulo(in_y(c))(root) for c in rings.coefficients(f * d, 1)]) / d
