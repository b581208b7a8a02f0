"""Ideals as Hermite normal forms, and primes as PARI's structures."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from cyclolab.engine import Exact, Gen, Routines, convert, pari, reduction
from cyclolab.fields.core.model import Field, Number, assembled

_GP = Routines(__file__)


@dataclass(frozen=True, eq=False, kw_only=True)
class IdealModel(Exact):
    """The span of the vectors in ``entries``, on the integral ``basis`` that PARI had then."""

    field: Field
    basis: str
    entries: str

    @staticmethod
    def of(field: Field, data: Gen) -> IdealModel:
        """The ideal for any of PARI's forms of one."""
        return next(IdealModel.of_hnfs(field, pari([pari.idealhnf(field.model.nf, data)])))

    @staticmethod
    def of_hnfs(field: Field, hnfs: Gen) -> Iterator[IdealModel]:
        """The ideals for a vector of Hermite normal forms, which PARI writes as text in one go."""
        texts = str(_GP.entries_of(hnfs))[2:-2].split("], [")
        basis = field.model.basis_text
        for hnf, entries in zip(hnfs, texts, strict=True):
            yield assembled(IdealModel, field=field, basis=basis, entries=f"[{entries}]", hnf=hnf)

    def _vectors(self) -> Gen:
        """The vectors as polynomials in y, as another PARI may choose another integral basis."""
        basis, numbers = (
            [convert.from_text(part) for part in text.strip("[]~").split(",")]
            for text in (self.basis, self.entries)
        )
        n = len(basis)
        return pari(basis) * convert.from_columns(
            [numbers[k : k + n] for k in range(0, len(numbers), n)]
        )

    @property
    def nf(self) -> Gen:
        return self.field.model.nf

    @cached_property
    def hnf(self) -> Gen:
        return convert.rational_hnf(
            pari.matconcat([pari.nfalgtobasis(self.nf, w) for w in self._vectors()])
        )

    @property
    def norm(self) -> Fraction:
        return convert.to_fraction(pari.idealnorm(self.nf, self.hnf))

    @cached_property
    def two_elements(self) -> list[Number]:
        """Two generators, the rational one leading."""
        return list(map(self.field.from_coordinates, pari.idealtwoelt(self.nf, self.hnf)))

    def relative_norm(self) -> Gen:
        """The norm down to the base, in one of PARI's forms.

        By Gauss's lemma it is the content of the norm of a·t - b, for two generators a and b.
        """
        field, nf = self.field, self.field.base.model.nf
        if field.base.degree == 1:
            return convert.from_fraction(self.norm)
        scale = convert.denominator(self.hnf)
        a, b = (number.value * scale for number in self.two_elements)
        # The norm over Q of an integral ideal lies in every other norm of it.
        modulus = convert.from_fraction(self.norm * scale**field.degree)
        found = pari.idealhnf(nf, modulus)
        for k, c in enumerate(pari.Vecrev(pari.charpoly(b))):
            term = pari.nfalgtobasis(nf, c) * (convert.plain(a) ** k % modulus)
            found = pari.idealadd(nf, found, term % modulus)
        return found / pari(scale) ** field.relative_degree

    def reduced_columns(self) -> Gen:
        """An LLL-reduced basis, on the integral basis."""
        return reduction.reduced_basis(self.field.model.size_form, self.hnf)


@dataclass(frozen=True, eq=False, kw_only=True)
class PrimeModel(IdealModel):
    """The prime that ``p`` and the one vector in ``entries`` generate.

    Questions at this prime alone are answered in `local`, which needs no discriminant factored.
    """

    p: int

    @staticmethod
    def of(field: Field, data: Gen) -> PrimeModel:
        """The prime for PARI's structure of one, in the maximal order."""
        return assembled(
            PrimeModel,
            field=field,
            basis=field.model.basis_text,
            entries=str(data.pr_get_gen()),
            p=int(data.pr_get_p()),
            prime=data,
            local=(field.model.nf, data),
        )

    @staticmethod
    def generated(field: Field, p: int, generator: Gen, e: int, f: int) -> PrimeModel:
        """The prime of p and a polynomial in y."""
        return assembled(
            PrimeModel,
            field=field,
            basis=f"[{generator}]",
            entries="[1]",
            p=p,
            generator=generator,
            e=e,
            f=f,
        )

    @cached_property
    def generator(self) -> Gen:
        """The second generator, as a polynomial in y."""
        if "prime" in vars(self):
            return pari.liftall(pari.nfbasistoalg(self.nf, self.prime.pr_get_gen()))
        return self._vectors()[0]

    @cached_property
    def two_elements(self) -> list[Number]:
        return [self.field.element(pari(self.p)), self.field.from_absolute(self.generator)]

    def within(self, nf: Gen) -> Gen:
        """PARI's structure for the prime in any order that is maximal at p."""
        above = pari.idealprimedec(nf, self.p)
        return next(P for P in above if pari.nfeltval(nf, self.generator, P) > 0)

    @cached_property
    def local(self) -> tuple[Gen, Gen]:
        """PARI's structures for an order that is maximal at p, and for the prime in it."""
        nf = self.field.model.integers.order_at(self.p)
        return nf, self.within(nf)

    @cached_property
    def prime(self) -> Gen:
        """PARI's structure for the prime in the maximal order."""
        nf = self.nf  # Once this is computed, a new `local` is in it too.
        return self.local[1] if self.local[0] is nf else self.within(nf)

    @cached_property
    def hnf(self) -> Gen:
        return pari.idealhnf(self.nf, self.prime)

    @cached_property
    def e(self) -> int:
        return int(self.local[1].pr_get_e())

    @cached_property
    def f(self) -> int:
        return int(self.local[1].pr_get_f())

    @property
    def norm(self) -> Fraction:
        return Fraction(self.p**self.f)

    def valuation(self, value: Gen) -> int | float:
        """The exponent of the prime in a polynomial in y. It is infinite for zero."""
        nf, prime = self.local
        return int(pari.nfeltval(nf, value, prime)) if value else math.inf
