"""Ideals as Hermite normal forms, and primes as PARI's structures."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from cyclolab.engine import Exact, Gen, convert, forms, pari
from cyclolab.fields.core.model import Field


@dataclass(frozen=True, eq=False, kw_only=True)
class IdealModel(Exact):
    """The span of the vectors in ``entries``, on the integral ``basis`` that PARI had then."""

    field: Field
    basis: str
    entries: str

    @staticmethod
    def of(field: Field, data: Gen) -> IdealModel:
        """The ideal for any of PARI's forms of one."""
        hnf = pari.idealhnf(field.model.nf, data)
        entries = str(pari.Vec(pari.concat(pari.Vec(hnf))))
        ideal = IdealModel(field=field, basis=field.model.basis_text, entries=entries)
        vars(ideal)["hnf"] = hnf
        return ideal

    def _columns(self) -> Gen:
        """The vectors on today's integral basis, which another PARI may choose differently."""
        basis, numbers = (
            [convert.from_text(part) for part in text.strip("[]~").split(",")]
            for text in (self.basis, self.entries)
        )
        old, n = convert.from_columns([pari.nfalgtobasis(self.nf, w) for w in basis]), len(basis)
        return old * convert.from_columns([numbers[k : k + n] for k in range(0, len(numbers), n)])

    @property
    def nf(self) -> Gen:
        return self.field.model.nf

    @cached_property
    def hnf(self) -> Gen:
        return convert.rational_hnf(self._columns())

    @property
    def norm(self) -> Fraction:
        return convert.to_fraction(pari.idealnorm(self.nf, self.hnf))

    def reduced_columns(self) -> Gen:
        """An LLL-reduced basis, on the integral basis."""
        return self.hnf * forms.lll(forms.transformed(self.field.model.size_form, self.hnf))


@dataclass(frozen=True, eq=False, kw_only=True)
class PrimeModel(IdealModel):
    """The prime that ``p`` and the one vector in ``entries`` generate."""

    p: int

    @staticmethod
    def of(field: Field, data: Gen) -> PrimeModel:
        """The prime for PARI's structure of one."""
        entries, p = str(data.pr_get_gen()), int(data.pr_get_p())
        prime = PrimeModel(field=field, basis=field.model.basis_text, entries=entries, p=p)
        vars(prime)["prime"] = data
        return prime

    @cached_property
    def prime(self) -> Gen:
        return pari.idealfactor(self.nf, pari.idealhnf(self.nf, self.p, self._columns()[0]))[0][0]

    @cached_property
    def hnf(self) -> Gen:
        return pari.idealhnf(self.nf, self.prime)
