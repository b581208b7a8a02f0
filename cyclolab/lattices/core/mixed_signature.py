"""Modules in a field that is neither totally real nor CM, under Σ σ(α)·σ(x)·conj(σ(y)).

Conjugation is then no automorphism of the field, and lengths are irrational. A length is the value
of Σ σ(α·x)·c(σ)(y) at one pairing c of the embeddings, and its conjugates are among the values at
the other pairings. That gives its polynomial, and bounds how small it can be without being zero.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from cyclolab.engine import Gen, convert, core, derived, forms, numerics, pari, reduction
from cyclolab.errors import InputError, LimitExceeded
from cyclolab.fields import FieldElement, inner
from cyclolab.lattices.core.form import Approximated, Nearby
from cyclolab.lattices.core.module import Module, weighted

_MOST_CONJUGATES = 105
_MOST_BITS = 400_000
_NEARBY_ERROR = Fraction(1, 2**80)

Pairs = list[tuple[FieldElement, FieldElement]]


def _pairings(places: list[int], pairs: int) -> Iterator[dict[int, int]]:
    """The involutions that exchange so many pairs of the places."""
    if not pairs:
        yield {k: k for k in places}
    elif len(places) >= 2 * pairs:
        first, *rest = places
        yield from ({first: first} | c for c in _pairings(rest, pairs))
        for second in rest:
            others = [k for k in rest if k != second]
            yield from ({first: second, second: first} | c for c in _pairings(others, pairs - 1))


def _is_totally_real(x: FieldElement) -> bool:
    polynomial = core(x).minimal_polynomial
    return pari.polsturm(polynomial) == polynomial.poldegree()


def _is_root_of_unity(x: FieldElement) -> bool:
    polynomial = core(x).minimal_polynomial
    return convert.denominator(polynomial) == 1 and bool(pari.poliscyclo(polynomial))


@dataclass(frozen=True, eq=False)
class Mixed(Approximated, Module):
    """A module over Z. Its generator matrix has one row for a real place, two for a complex one."""

    @property
    def refusal(self) -> str:
        return (
            f"this needs a Gram matrix that is known to be rational, and {inner.name(self.field)} "
            f"with signature {self.field.signature} is not totally real or CM"
        )

    @derived
    def is_irrational(self) -> bool:
        """True at full rank, where a rational form would make conjugation an automorphism."""
        return self.is_full

    @derived
    def has_paired_rows(self) -> bool:
        """Whether a complex place counts once. Beside a real one it counts twice, as in a norm."""
        return not self.field.signature[0]

    @property
    def diversity(self) -> int:
        return sum(self.field.signature)

    def _values(self, elements: list[FieldElement], bits: int) -> list[list[Gen]]:
        """One row for each embedding: the real ones, then the conjugate pairs."""
        return inner.all_values(core(self.field), list(map(core, elements)), bits)

    def _places(self, bits: int) -> tuple[list[Gen], list[Gen]]:
        """The weighted basis at each real place, and at each complex one."""
        real, working = self.field.signature[0], bits + numerics.GUARD
        rows = self._values([self.alpha, *self.basis], working)
        return (
            [weighted(row[1:], row[0], working) for row in rows[:real]],
            [weighted(row[1:], 2 * row[0], working) for row in rows[real::2]],
        )

    def images(self, bits: int) -> Gen:
        real, pairs = self._places(bits)
        return convert.from_rows(real + pairs if self.has_paired_rows else real + pairs + pairs)

    def matrix(self, bits: int) -> Gen:
        real, pairs = self._places(bits)
        return convert.from_rows(
            real + [part(row) for row in pairs for part in (pari.real, pari.imag)]
        )

    @cached_property
    def alpha_product(self) -> FieldElement:
        if self.has_paired_rows:
            return super().alpha_product
        return self.base(self.alpha.norm() * 4 ** self.field.signature[1])

    @cached_property
    def gram(self) -> Gen:
        """The trace form, if all conjugates of the basis are real. Any other basis is refused."""
        if not all(map(_is_totally_real, self.basis)):
            raise InputError(self.refusal)
        return self._traces(self.basis)

    @property
    def _trace_form(self) -> Gen:
        """The matrix of the Tr(α·a·b). Below full rank it must be the Gram matrix."""
        return self._traces(self.basis) if self.is_full else self.gram

    def determinant(self) -> FieldElement:
        return inner.from_absolute(self.base, abs(pari.matdet(self._trace_form)))

    def dual(self) -> Module:
        """The dual under the trace. It is the mirror image of the true one in the real axes."""
        return Mixed.of(self.combinations(self._trace_form**-1), self.alpha)

    @cached_property
    def nearby(self) -> Nearby:
        for bits in numerics.rising(128):
            # Each basis vector is rounded to so many bits of its own size.
            columns = [
                reduction.fixed_point(v, bits) * pari(2) ** (convert.size_in_bits(v) - bits)
                for v in self.matrix(bits)
            ]
            gram = forms.transformed(pari.matid(self.field.degree), pari.matconcat(columns))
            if pari.matdet(gram):
                # Entry (k, l) is off by a tiny share of the lengths of its two vectors.
                inverse, n = gram**-1, self.field.degree
                skew = sum(
                    convert.to_fraction(gram[k, k] * inverse[k, k]) for k in range(self.rank)
                )
                if skew * 16 * n * n <= _NEARBY_ERROR * 2**bits:
                    break
        return Nearby(gram, _NEARBY_ERROR)

    @property
    def _conjugates(self) -> int:
        """The number of pairings of the embeddings, which bounds the degree of a length."""
        real, pairs = self.field.signature
        return math.comb(self.field.degree, real) * math.prod(range(1, 2 * pairs, 2))

    def _element(self, vector: Gen) -> FieldElement:
        return self.combinations(pari.matconcat([vector]))[0]

    def _scale(self, pairs: Pairs) -> int:
        """A number that makes the sum of the products of the pairs an algebraic integer."""
        denominators = (
            [convert.denominator(core(a).value) for a in (self.alpha * x, y)] for x, y in pairs
        )
        return math.lcm(*map(math.prod, denominators))

    def _sums(self, pairs: Pairs, bits: int, *, is_all: bool) -> tuple[list[Gen], Gen]:
        """The sum of the products at the true pairing, then at all if asked, and their bound."""
        real, n = self.field.signature[0], self.field.degree
        rows = self._values([a for x, y in pairs for a in (self.alpha * x, y)], bits)
        # Conjugation fixes the real embeddings, and exchanges the others in neighbouring pairs.
        chosen = [{k: k if k < real else real + ((k - real) ^ 1) for k in range(n)}]
        if is_all:
            chosen += _pairings(list(range(n)), self.field.signature[1])
        places = range(0, 2 * len(pairs), 2)
        sums = [
            pari.vecsum([rows[k][m] * rows[c[k]][m + 1] for k in c for m in places]) for c in chosen
        ]
        largest = [max(abs(row[m]) for row in rows) for m in range(2 * len(pairs))]
        return sums, n * pari.vecsum([largest[m] * largest[m + 1] for m in places])

    def _rational_length(self, x: FieldElement) -> Fraction | None:
        """The squared length of an element whose conjugate is plain to see."""
        if _is_totally_real(x):
            return (self.alpha * x * x).trace()
        return self.alpha.trace() if _is_root_of_unity(x) else None

    def compare(self, vector: Gen, other: Gen | Fraction) -> int:
        x = self._element(vector)
        if isinstance(other, Fraction):
            pairs, bound = [(x, x)], other
        else:
            y = self._element(other)
            if _is_root_of_unity(x / y):
                return 0
            pairs, bound = [(x, x), (-y, y)], Fraction(0)
        known = [self._rational_length(a) for _, a in pairs]
        if None not in known:
            first, *rest = (length or Fraction(0) for length in known)
            return int(pari.sign(convert.from_fraction(first - bound - sum(rest))))
        scale, bits = self._scale(pairs) * bound.denominator, 128
        while bits <= _MOST_BITS:
            (total,), height = self._sums(pairs, bits, is_all=False)
            difference = scale * (total.real() - convert.from_fraction(bound))
            size = max(convert.size_in_bits(scale * (height + convert.from_fraction(bound))), 1)
            if convert.size_in_bits(difference) > size - bits + numerics.GUARD:
                return int(pari.sign(difference))
            # The norm of an algebraic integer that is not zero is at least 1.
            enough = self._conjugates * size + 2 * numerics.GUARD
            if bits >= enough:
                return 0
            bits = enough
        raise LimitExceeded(
            f"two lengths are so near that it would take {bits} bits to compare them"
        )

    def _product(self, x: FieldElement, y: FieldElement) -> Any:
        """The form at two elements: a Fraction, or a real root of a polynomial in SymPy."""
        if self._conjugates > _MOST_CONJUGATES:
            raise LimitExceeded(
                f"the Gram matrix has entries of degree up to {self._conjugates}, and the limit is "
                f"{_MOST_CONJUGATES}: use generator_matrix(bits)"
            )
        scale = self._scale([(x, y)])
        size = convert.size_in_bits(1 + scale * self._sums([(x, y)], 64, is_all=False)[1])
        bits = 2 * self._conjugates * (size + 1) + 128
        (own, *sums), _ = self._sums([(x, y)], bits, is_all=True)
        product = math.prod((pari.x - scale * z for z in sums), start=pari(1))
        whole = pari.subst(pari.real(product).round(True)[0], pari.x, scale * pari.x)
        roots = [(z, f) for f in pari.factor(whole)[0] for z in numerics.real_roots(f, bits)]
        z, polynomial = roots[numerics.nearest([z for z, _ in roots], own.real())]
        return _real_root(polynomial, sum(f == polynomial and w < z for w, f in roots))

    def length(self, vector: Gen) -> Any:
        """A squared length for the user, or None if its degree is too high to write it."""
        x = self._element(vector)
        if (rational := self._rational_length(x)) is not None:
            return rational
        return self._product(x, x) if self._conjugates <= _MOST_CONJUGATES else None

    def table(self) -> list[list[Any]]:
        lower = [
            [self._product(x, y) for y in self.basis[: k + 1]] for k, x in enumerate(self.basis)
        ]
        return [[lower[max(r, c)][min(r, c)] for c in range(self.rank)] for r in range(self.rank)]


def _real_root(polynomial: Gen, index: int) -> Any:
    """A real root of an irreducible polynomial, by its index from the least, for the user.

    It is written as a radical if a shift makes the polynomial a pure power.
    """
    import sympy

    terms = [convert.to_fraction(c) for c in pari.Vec(polynomial)]
    if len(terms) == 2:
        return -terms[1] / terms[0]
    given = sympy.Poly(terms, sympy.Symbol("x"), domain="QQ")
    centre = sympy.Rational(-terms[1] / terms[0] / given.degree())
    if (shifted := given.shift(centre)).length() == 2:
        return centre + sympy.rootof(shifted, index)
    return sympy.CRootOf(given, index)
