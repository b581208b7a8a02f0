"""The ring of integers of Q[y]/(T), found with as little factoring as the question allows."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from functools import cached_property

from cyclolab import progress
from cyclolab.engine import Exact, Gen, cached, convert, pari

_MOST_DEGREE_TO_REDUCE = 64
_MOST_BITS_OF_EASY_NUMBER = 100
_MOST_BITS_OF_EASY_PRIME = 256
_UNREDUCED = 4


def is_rational(polynomial: Gen) -> bool:
    """Whether a polynomial in x over a field has rational coefficients."""
    return bool(pari.poldegree(pari.liftall(polynomial), pari.y) <= 0)


def is_easy(number: Gen | int) -> bool:
    """Whether a number is factored, with proof, in milliseconds."""
    bits = int(number).bit_length()
    return bits <= _MOST_BITS_OF_EASY_NUMBER or (
        bits <= _MOST_BITS_OF_EASY_PRIME and bool(pari.ispseudoprime(number))
    )


def _without(number: Gen, primes: list[int]) -> Gen:
    """The largest divisor of a number that is prime to all of these."""
    return number / math.prod(pari(p) ** pari.valuation(number, p) for p in primes)


class Integers(Exact):
    """The maximal order of a monic integral polynomial in y."""

    def __init__(self, polynomial: Gen) -> None:
        self.polynomial, self.degree = polynomial, int(polynomial.poldegree())

    @cached_property
    def cyclotomic_order(self) -> int:
        """The m > 2 of which T is the cyclotomic polynomial, else 0. Then Z[y] is maximal."""
        return int(pari.poliscyclo(self.polynomial)) if self.degree > 1 else 0

    @cached_property
    def parts(self) -> list[Gen]:
        """The discriminant of T in factors, as far as gcds and small primes part them."""
        if self.cyclotomic_order or self.degree == 1:
            return [pari(self.cyclotomic_order or 1)]
        return self._parts_over_rationals

    @cached_property
    def _parts_over_rationals(self) -> list[Gen]:
        return [abs(part) for part in pari.poldiscfactors(self.polynomial)[1][0]]

    @cached_property
    def is_factorable(self) -> bool:
        """Whether the primes of all `parts` cost next to nothing."""
        return all(map(is_easy, self.parts))

    @cached_property
    def ramified_primes(self) -> list[int]:
        """The primes of the discriminant. A part that only divides the index is not factored."""
        return self._primes_of(pari.gcd(part, self.discriminant) for part in self.parts)

    @cached
    def _factored(self, number: int) -> list[tuple[int, int]]:
        return convert.factor_integer(number)

    def _primes_of(self, numbers: Iterable[Gen]) -> list[int]:
        """The primes of some numbers, none of which is factored twice."""
        return sorted({p for number in numbers for p, _ in self._factored(int(number))})

    def _step(self) -> AbstractContextManager[None]:
        may_be_long = self.degree > 48 or pari.sizebyte(self.polynomial) > 2000
        return progress.step(f"finding the ring of integers in degree {self.degree}", may_be_long)

    @cached_property
    def basis(self) -> Gen:
        """A Z-basis, as polynomials in y."""
        if self.cyclotomic_order or self.degree == 1:
            return pari.powers(pari.y, self.degree - 1)
        return self._maximal_order(self.parts)

    def _maximal_order(self, parts: list[Gen], order: Sequence[Gen] = ()) -> Gen:
        """A basis of the integers, from an order that is maximal away from some coprime parts.

        PARI works modulo a composite part as if it were prime. The order that it finds is maximal
        at every prime that no longer divides its discriminant, so only the rest is factored.
        """
        primes = self._primes_of(filter(is_easy, parts))
        hard = [part for part in parts if not is_easy(part)]
        while True:
            with self._step():
                basis = self._sum(order, pari.nfbasis([self.polynomial, [*primes, *hard]]))
            discriminant = self._discriminant_of(basis) if hard else 1
            found = self._primes_of(pari.gcd(part, discriminant) for part in hard)
            if all(discriminant % (p * p) for p in found):
                return basis
            primes += found
            hard = [rest for part in hard if (rest := _without(part, found)) > 1]

    def _sum(self, order: Sequence[Gen], basis: Gen) -> Gen:
        """A triangular basis of the sum of two lattices. The second holds Z[y]."""
        if not order:
            return basis
        matrix = convert.coefficient_matrix([*order, *basis], pari.y, self.degree)
        scale = convert.denominator(matrix)
        hnf = pari.mathnfmodid(matrix * scale, scale)
        return pari.powers(pari.y, self.degree - 1) * hnf / scale

    def _discriminant_of(self, basis: Gen) -> int:
        """The discriminant of an order: that of T over the square of a triangular basis's index."""
        return int(pari.poldisc(self.polynomial) * math.prod(map(pari.pollead, basis)) ** 2)

    @cached_property
    def discriminant(self) -> int:
        return self._discriminant_of(self.basis)

    @cached_property
    def nf(self) -> Gen:
        """PARI's structure for the maximal order."""
        data = pari([self.polynomial, self.basis, self.ramified_primes])
        with self._step():
            return pari.nfinit(data, 0 if self.degree <= _MOST_DEGREE_TO_REDUCE else _UNREDUCED)

    @property
    def is_known(self) -> bool:
        """Whether `nf` has been computed."""
        return "nf" in vars(self)

    @cached
    def local_order(self, p: int) -> Gen:
        """PARI's structure for an order that is maximal at p, which needs nothing factored."""
        with self._step():
            return pari.nfinit([self.polynomial, [p]], _UNREDUCED)

    def order_at(self, p: int) -> Gen:
        """The maximal order if that costs little, else the `local_order`."""
        return self.nf if self.is_known or self.is_factorable else self.local_order(p)


class Extended(Integers):
    """The maximal order of base[x]/(P), where ``x`` and the base's generator are given modulo T.

    The discriminant of T has large factors that mean nothing. The order O[x], for the integers O
    of the base, is maximal away from the discriminant of P, so only that one is factored.
    """

    def __init__(self, polynomial: Gen, below: Integers, modulus: Gen, x: Gen, y: Gen) -> None:
        super().__init__(polynomial)
        self._below, self._modulus, self._x, self._base_generator = below, modulus, x, y

    @cached_property
    def _rational(self) -> Integers | None:
        """The integers of Q[x]/(P), if P is rational."""
        if not is_rational(self._modulus):
            return None
        return Integers(pari.subst(convert.plain(self._modulus), pari.x, pari.y))

    @cached_property
    def _coprime(self) -> Integers | None:
        """The integers of Q[x]/(P), if P is rational and their discriminant is prime to the base's.

        Then the products of the two integral bases are an integral basis.
        """
        upper = self._rational
        is_coprime = upper and math.gcd(upper.discriminant, self._below.discriminant) == 1
        return upper if is_coprime else None

    @property
    def _is_plain(self) -> bool:
        """Whether T serves as well as P, as nothing hard divides its discriminant."""
        return self._rational is None and all(map(is_easy, self._parts_over_rationals))

    @cached_property
    def parts(self) -> list[Gen]:
        if self._rational is not None:
            return self._below.parts + self._rational.parts
        if self._is_plain:
            return self._parts_over_rationals
        return self._below.parts + self._relative_parts

    @cached_property
    def _relative_parts(self) -> list[Gen]:
        """The parts of the discriminant of T that come from the discriminant of P."""
        discriminant = pari.Mod(pari.liftall(pari.poldisc(self._modulus)), self._below.polynomial)
        norm = pari.norm(discriminant)
        return [pari.gcd(part, norm) for part in self._parts_over_rationals]

    @cached_property
    def ramified_primes(self) -> list[int]:
        if self._rational is None:
            return super().ramified_primes
        return sorted({*self._below.ramified_primes, *self._rational.ramified_primes})

    @cached_property
    def basis(self) -> Gen:
        if self._is_plain:
            return self._maximal_order(self.parts)
        if self._rational is None:
            upper = pari.powers(self._x, int(self._modulus.poldegree()) - 1)
        else:
            upper = pari.subst(self._rational.basis, pari.y, self._x)
        lower = pari.subst(self._below.basis, pari.y, self._base_generator)
        products = [pari.liftall(a * b) for a in upper for b in lower]
        if self._rational is None:
            return self._maximal_order(self._relative_parts, products)
        # The product of two maximal orders is maximal wherever one of them is unramified.
        shared = [
            pari(p) for p in self._below.ramified_primes if p in self._rational.ramified_primes
        ]
        return self._maximal_order(shared, products) if shared else pari(products)

    @cached_property
    def discriminant(self) -> int:
        if (upper := self._coprime) is None:
            return super().discriminant
        return int(upper.discriminant**self._below.degree * self._below.discriminant**upper.degree)

    def relative_discriminant(self) -> Gen:
        """The discriminant over the base, in one of PARI's forms of an ideal."""
        if self._coprime:
            return pari(self._coprime.discriminant)
        nf, primes = self._below.nf, self.ramified_primes
        if not primes:
            return pari(1)
        with self._step():
            # The order is maximal at the ramified primes, and the gcd removes all others.
            multiple = pari.rnfdisc(nf, [self._modulus, primes])[0]
            return pari.idealadd(nf, multiple, self.discriminant)
