"""The residue field of a prime, with a basis that is written in the user's letters."""

import itertools
from collections.abc import Iterator
from functools import cached_property

from cyclolab.engine import Exact, Gen, Routines, cached, pari
from cyclolab.fields.core import monomials
from cyclolab.fields.core.model import Number
from cyclolab.fields.theory import maps, presentation
from cyclolab.fields.theory.ideals import PrimeModel

_GP = Routines(__file__)


class ResidueField(Exact):
    """Reduction to PARI's finite field, and one way back that depends on no choice of PARI's."""

    def __init__(self, prime: PrimeModel) -> None:
        self._prime, self._nf = prime, prime.local[0]
        self._structure = pari.nfmodprinit(*prime.local)

    def reduce(self, number: Number) -> Gen:
        """The residue of a number that has no pole at the prime."""
        return pari.nfmodpr(self._nf, number.absolute, self._structure)

    def _column(self, residue: Gen) -> Gen:
        return _GP.coordinates(residue, self._prime.f) * pari.Mod(1, self._prime.p)

    def _candidates(self) -> Iterator[Number]:
        """The monomials that have a residue, then an order's basis, which spans for certain."""
        prime, field = self._prime, self._prime.field
        numbers = (monomials.number(field, column) for column in pari.matid(field.degree))
        yield from (a for a in numbers if prime.valuation(a.absolute) >= 0)
        yield from presentation.echelon_order(field, self._nf.nf_get_zk())

    @cached_property
    def _basis(self) -> tuple[Gen, Gen]:
        """The earliest candidates whose residues are a basis, and the inverse of their matrix."""
        f, candidates = self._prime.f, self._candidates()
        chosen: list[Number] = []
        while len(chosen) < f:
            chosen += itertools.islice(candidates, f - len(chosen))
            matrix = pari.matconcat([self._column(self.reduce(a)) for a in chosen])
            chosen = [chosen[k - 1] for k in pari.matindexrank(matrix)[1]]
        return pari([a.value for a in chosen]), matrix**-1

    def lift(self, residue: Gen) -> Number:
        """The combination of the basis with this residue, with coefficients from 0 to p - 1."""
        basis, inverse = self._basis
        return self._prime.field.element(basis * (inverse * self._column(residue)).lift())


@cached
def field_of(prime: PrimeModel) -> ResidueField:
    """The residue field."""
    return ResidueField(prime)


def frobenius(prime: PrimeModel, size: int, group: list[maps.FieldMap]) -> int:
    """The index of the automorphism that acts as a ↦ a^size modulo an unramified prime."""
    field, reduce, left = prime.field, field_of(prime).reduce, list(range(len(group)))
    # x alone tells the automorphisms apart, unless the prime divides its discriminant.
    basis = map(field.from_absolute, prime.local[0].nf_get_zk())
    for a in itertools.chain([field.x], basis):
        power = reduce(a) ** size
        left = [k for k in left if reduce(group[k](a)) == power]
        if len(left) == 1:
            break
    (index,) = left
    return index
