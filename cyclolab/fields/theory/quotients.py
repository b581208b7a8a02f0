"""The integers modulo an ideal: residue fields, remainders and the Chinese remainder theorem."""

import itertools
from collections.abc import Iterator
from functools import cached_property

from cyclolab.engine import Exact, Gen, Routines, cached, convert, pari
from cyclolab.fields.core import monomials
from cyclolab.fields.core.model import Number
from cyclolab.fields.theory import maps, normal_forms, primes
from cyclolab.fields.theory.ideals import IdealModel, PrimeModel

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
        yield from normal_forms.echelon_order(field, self._nf.nf_get_zk())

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
    """The residue field of a prime, with a basis that is written in the user's letters."""
    return ResidueField(prime)


def frobenius(prime: PrimeModel, size: int, group: list[maps.FieldMap]) -> int:
    """The index of the automorphism that acts as a ↦ a^size modulo an unramified prime."""
    field, reduce = prime.field, field_of(prime).reduce
    left = list(range(len(group)))
    # x alone tells the automorphisms apart, unless the prime divides its discriminant.
    for a in itertools.chain([field.x], map(field.from_absolute, prime.local[0].nf_get_zk())):
        power = reduce(a) ** size
        left = [k for k in left if reduce(group[k](a)) == power]
        if len(left) == 1:
            break
    (index,) = left
    return index


def _one_modulo(nf: Gen, first: Gen, second: Gen) -> Gen:
    """An element of the first ideal that is 1 modulo the second, which is prime to it."""
    return pari.nfbasistoalg(nf, pari.idealaddtoone(nf, first, second)[0])


def reduce(ideal: IdealModel, number: Number) -> Number | None:
    """The standard integer that is congruent to a number, or None if it has a pole in the ideal."""
    field = ideal.field
    if not field.model.integers.is_factorable and (prime := primes.as_prime(ideal)) is not None:
        # The residue field needs no maximal order.
        if prime.valuation(number.absolute) < 0:
            return None
        modulo = field_of(prime)
        if (lift := modulo.lift(modulo.reduce(number))).is_integral:
            return lift
    nf = ideal.nf
    if not number.is_integral:
        poles = pari.idealnumden(nf, number.absolute)[1]
        if pari.idealadd(nf, poles, ideal.hnf)[0, 0] != 1:
            return None
        number = field.element(
            number.value * field.from_absolute(_one_modulo(nf, poles, ideal.hnf)).value
        )
    return normal_forms.remainder(ideal, number)


def combine(
    a: Number, first: IdealModel, b: Number, second: IdealModel
) -> tuple[Number, IdealModel] | None:
    """The class modulo the intersection that is a modulo one ideal and b modulo the other."""
    field, nf = a.field, first.nf
    common, gap = pari.idealadd(nf, first.hnf, second.hnf), b.value - a.value
    if convert.denominator(pari.matsolve(common, field.model.coordinates(gap))) > 1:
        return None
    coprime = [pari.idealdiv(nf, ideal.hnf, common) for ideal in (first, second)]
    switch = field.from_absolute(_one_modulo(nf, *coprime))
    modulus = IdealModel.of(field, pari.idealmul(nf, first.hnf, coprime[1]))
    return normal_forms.remainder(modulus, field.element(a.value + gap * switch.value)), modulus
