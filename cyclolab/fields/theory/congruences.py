"""Numbers modulo ideals, and the Chinese remainder theorem."""

from cyclolab.engine import Gen, convert, pari
from cyclolab.fields.core.model import Number
from cyclolab.fields.theory import presentation, primes, residues
from cyclolab.fields.theory.ideals import IdealModel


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
        modulo = residues.field_of(prime)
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
    return presentation.remainder(ideal, number)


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
    return presentation.remainder(modulus, field.element(a.value + gap * switch.value)), modulus
