"""Check an auxiliary element that the user supplies, such as one printed in a paper."""

from cyclolab.algebras.cyclic import places, symbols
from cyclolab.algebras.cyclic.symbols import Frobenius, Modulus, Symbol
from cyclolab.engine import core, pari
from cyclolab.errors import InputError
from cyclolab.fields import FieldElement, NumberField, PrimeIdeal, inner


def conductor_bound(field: NumberField, prime: PrimeIdeal) -> int:
    """The least m ≥ 1 for which the units that are 1 modulo primeᵐ are local norms."""
    m = places.power_level(prime, field.relative_degree)
    # The elements 1 + w, for w in a basis of primeᵏ, generate level k modulo level k + 1.
    while m > 1 and not any(
        symbols.auxiliary_symbol(field, 1 + w, prime).exponent for w in (prime ** (m - 1)).basis
    ):
        m -= 1
    return m


def from_auxiliary(field: NumberField, gamma: FieldElement, y: FieldElement) -> Symbol:
    """The symbol that ``y``, or γ·y as some papers have it, determines."""
    levels = [(P, conductor_bound(field, P)) for P in places.suspect_primes(field)]
    for z in (y, gamma * y):
        for prime, level in levels:
            others = [(P, m) for P, m in levels if P is not prime]
            if _is_near_one(z / gamma, [(prime, level)]) and _is_near_one(z, others):
                modulus = [(prime, level + prime.valuation(gamma)), *others]
                return _by_reciprocity(field, gamma, z, modulus)
    moduli = ", ".join(str(P**m) for P, m in levels) or "(there are none)"
    raise InputError(
        f"{y} is no auxiliary element: neither it nor γ times it is congruent to γ modulo one of "
        f"{moduli} and to 1 modulo the others"
    )


def _is_near_one(z: FieldElement, modulus: Modulus) -> bool:
    return z == 1 or all(P.valuation(z - 1) >= m for P, m in modulus)


def _by_reciprocity(
    field: NumberField, gamma: FieldElement, z: FieldElement, modulus: Modulus
) -> Symbol:
    signs = pari.nfeltsign(inner.model(field.base).nf, core(z).absolute)
    if any(signs[place.index] < 0 for place in places.ramified_real_places(field)):
        raise InputError(f"the auxiliary element {z} must be positive at the ramified real places")
    found = []
    for prime, v in field.base.factor(z):
        if not symbols.is_among(prime, [P for P, _ in modulus]):
            uniformizer = next(a for a in prime.basis if prime.valuation(a) == 1)
            found.append(Frobenius(prime, v, symbols.symbol_at(field, uniformizer, prime).exponent))
    exponent = -sum(f.valuation * f.exponent for f in found) % field.relative_degree
    return Symbol(modulus[0][0], exponent, tuple(found), z, gamma, modulus)
