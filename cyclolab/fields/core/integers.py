"""The ring of integers of Q[y]/(T), found with as little factoring as the question allows."""

from __future__ import annotations

import math
from contextlib import AbstractContextManager
from functools import cached_property

from cyclolab import progress
from cyclolab.engine import Exact, Gen, convert, pari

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
    if bits <= _MOST_BITS_OF_EASY_NUMBER:
        return True
    return bits <= _MOST_BITS_OF_EASY_PRIME and bool(pari.ispseudoprime(number))


class Integers(Exact):
    """The maximal order of a monic integral polynomial in y."""

    def __init__(self, polynomial: Gen) -> None:
        self.polynomial, self.degree = polynomial, int(polynomial.poldegree())
        self._local_orders: dict[int, Gen] = {}

    @cached_property
    def cyclotomic_order(self) -> int:
        """The m > 2 of which T is the cyclotomic polynomial, else 0. Then Z[y] is maximal."""
        return int(pari.poliscyclo(self.polynomial)) if self.degree > 1 else 0

    @cached_property
    def parts(self) -> list[Gen]:
        """Numbers whose primes are the critical ones, as far as gcds and small primes part them."""
        if self.cyclotomic_order or self.degree == 1:
            return [pari(self.cyclotomic_order or 1)]
        return [abs(part) for part in pari.poldiscfactors(self.polynomial)[1][0]]

    @cached_property
    def is_factorable(self) -> bool:
        """Whether the critical primes cost next to nothing."""
        return all(map(is_easy, self.parts))

    @cached_property
    def critical_primes(self) -> list[int]:
        """Those that may ramify, or at which the order that we start from may not be maximal."""
        return sorted({p for part in self.parts for p, _ in convert.factor_integer(part)})

    @cached_property
    def ramified_primes(self) -> list[int]:
        return [p for p in self.critical_primes if self.discriminant % p == 0]

    def _step(self) -> AbstractContextManager[None]:
        may_be_long = self.degree > 48 or pari.sizebyte(self.polynomial) > 2000
        return progress.step(f"finding the ring of integers in degree {self.degree}", may_be_long)

    @cached_property
    def basis(self) -> Gen:
        """A Z-basis, as polynomials in y."""
        if self.cyclotomic_order or self.degree == 1:
            return pari.powers(pari.y, self.degree - 1)
        return self._maximal_at_critical_primes()

    def _maximal_at_critical_primes(self) -> Gen:
        primes = self.critical_primes
        with self._step():
            return pari.nfbasis([self.polynomial, primes])

    @cached_property
    def discriminant(self) -> int:
        """That of T over the square of the index, which a triangular basis shows."""
        return int(pari.poldisc(self.polynomial) * math.prod(map(pari.pollead, self.basis)) ** 2)

    def relative_discriminant(self) -> Gen:
        return pari(self.discriminant)

    @cached_property
    def nf(self) -> Gen:
        """PARI's structure."""
        data = pari([self.polynomial, self.basis, self.ramified_primes])
        with self._step():
            return pari.nfinit(data, 0 if self.degree <= _MOST_DEGREE_TO_REDUCE else _UNREDUCED)

    @property
    def is_known(self) -> bool:
        """Whether `nf` has been computed."""
        return "nf" in vars(self)

    def local_order(self, p: int) -> Gen:
        """PARI's structure for an order that is maximal at p, which needs nothing factored."""
        if p not in self._local_orders:
            with self._step():
                self._local_orders[p] = pari.nfinit([self.polynomial, [p]], _UNREDUCED)
        return self._local_orders[p]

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
        """The same if their discriminant is prime to the base's. Then the bases multiply."""
        upper = self._rational
        return (
            upper if upper and math.gcd(upper.discriminant, self._below.discriminant) == 1 else None
        )

    @cached_property
    def _parts_over_rationals(self) -> list[Gen]:
        return [abs(part) for part in pari.poldiscfactors(self.polynomial)[1][0]]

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
        discriminant = pari.Mod(pari.liftall(pari.poldisc(self._modulus)), self._below.polynomial)
        norm = pari.norm(discriminant)
        return self._below.parts + [pari.gcd(part, norm) for part in self._parts_over_rationals]

    @cached_property
    def basis(self) -> Gen:
        if self._is_plain:
            return self._maximal_at_critical_primes()
        x_powers = pari.powers(self._x, int(self._modulus.poldegree()) - 1)
        upper = pari.subst(self._coprime.basis, pari.y, self._x) if self._coprime else x_powers
        lower = pari.subst(self._below.basis, pari.y, self._base_generator)
        products = [pari.liftall(a * b) for a in upper for b in lower]
        if self._coprime:
            return pari(products)
        spanning = [*products, *self._maximal_at_critical_primes()]
        matrix = convert.coefficient_matrix(spanning, pari.y, self.degree)
        scale = convert.denominator(matrix)
        return (
            pari.powers(pari.y, self.degree - 1) * pari.mathnfmodid(matrix * scale, scale) / scale
        )

    @cached_property
    def discriminant(self) -> int:
        if (upper := self._coprime) is None:
            return super().discriminant
        below = self._below
        return int(upper.discriminant**below.degree * below.discriminant**upper.degree)

    def relative_discriminant(self) -> Gen:
        if self._coprime:
            return pari(self._coprime.discriminant)
        nf, primes = self._below.nf, self.critical_primes
        with self._step():
            return pari.rnfdisc(nf, [self._modulus, primes] if primes else self._modulus)[0]
