"""The Hasse norm symbol at each place, by Frobenius elements and the product formula.

The method is that of the appendices of Oggier, Rekaya, Belfiore and Viterbo, "Perfect Space-Time
Block Codes". A symbol is kept as the k for which it is σᵏ, σ being the field's own generator.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cyclolab.algebras.cyclic import places
from cyclolab.engine import Gen, convert, core, enumeration, forms, pari, reduction
from cyclolab.errors import CyclolabError
from cyclolab.fields import FieldElement, NumberField, Place, PrimeIdeal, RealPlace, inner, prime_of

Modulus = Sequence[tuple[PrimeIdeal, int]]

_MOST_SKEW = 2**12


@dataclass(frozen=True)
class Frobenius:
    """A prime that divides an element ``valuation`` times, with the Frobenius σ^exponent."""

    prime: PrimeIdeal
    valuation: int
    exponent: int


@dataclass(frozen=True)
class Symbol:
    """The symbol σ^exponent at a place, with its evidence.

    Without an ``auxiliary`` element, ``frobenius`` is that of the place itself. With one, which
    is close to ``target`` at the place and to 1 on the rest of ``modulus``, it is that of the
    element's other primes.
    """

    place: Place
    exponent: int
    frobenius: tuple[Frobenius, ...] = ()
    auxiliary: FieldElement | None = None
    target: FieldElement | None = None
    modulus: Modulus = ()


def frobenius_exponent(field: NumberField, prime: Gen) -> int | None:
    """The k for which σᵏ is the Frobenius, if the polynomial shows it at this prime."""
    group, residues = inner.require_cyclic(core(field)), inner.residues_at(core(field), prime)
    return group.logarithm(residues.frobenius(), residues) if group.is_good(residues) else None


def bad_primes(field: NumberField, gamma: FieldElement) -> list[PrimeIdeal]:
    """The primes that may ramify and those of γ. At any other, γ is a local norm."""
    found = list(places.suspect_primes(field))
    found += [P for P, _ in field.base.factor(gamma) if not is_among(P, found)]
    return sorted(found, key=lambda P: P.p)


def is_among(prime: PrimeIdeal, primes: Sequence[PrimeIdeal]) -> bool:
    """Whether a prime is in a list."""
    return any(prime.p == other.p and core(prime).hnf == core(other).hnf for other in primes)


def all_symbols(field: NumberField, gamma: FieldElement) -> list[Symbol]:
    """The symbols at all places where they can differ from 1."""
    found = [symbol_at(field, gamma, prime) for prime in bad_primes(field, gamma)]
    found += [_real_symbol(field, gamma, place) for place in places.ramified_real_places(field)]
    # Each was computed on its own, so reciprocity is a real check.
    if sum(symbol.exponent for symbol in found) % field.relative_degree:
        raise CyclolabError("the local symbols break the product formula: please report this input")
    return found


def _real_symbol(field: NumberField, gamma: FieldElement, place: RealPlace) -> Symbol:
    sign = pari.nfeltsign(inner.model(field.base).nf, core(gamma).absolute)[place.index]
    return Symbol(place, field.relative_degree // 2 if sign < 0 else 0)


def symbol_at(field: NumberField, gamma: FieldElement, prime: PrimeIdeal) -> Symbol:
    """The symbol at a prime: a power of the Frobenius if that can be seen, else by reciprocity."""
    if not is_among(prime, places.suspect_primes(field)):
        exponent = frobenius_exponent(field, core(prime).prime)
        if exponent is not None:
            v = prime.valuation(gamma)
            evidence = Frobenius(prime, v, exponent)
            return Symbol(prime, v * exponent % field.relative_degree, (evidence,))
    return auxiliary_symbol(field, gamma, prime)


def integral_multiple(gamma: FieldElement, n: int) -> tuple[int, FieldElement]:
    """A denominator d, and the integer dⁿ·γ, which has the same symbols as γ."""
    d = convert.denominator(inner.model(gamma.field).coordinates(core(gamma).value))
    return d, gamma * d**n


def auxiliary_symbol(field: NumberField, gamma: FieldElement, prime: PrimeIdeal) -> Symbol:
    """The symbol at any prime, from a y that is like γ there and like 1 at the other bad places.

    If (y) is a power of the prime times one more prime q, the product formula for y leaves
    (γ, prime)·Frobenius(q) = 1.
    """
    base, n = field.base, field.relative_degree
    nf, target = inner.model(base).nf, integral_multiple(gamma, n)[1]
    v = prime.valuation(target)
    others = [P for P in places.suspect_primes(field) if not is_among(P, [prime])]
    modulus = [(prime, places.power_level(prime, n) + v)]
    modulus += [(P, places.power_level(P, n)) for P in others]
    for y in _congruent(base, modulus, target):
        q = abs(pari.nfeltnorm(nf, y)) / prime.norm() ** v
        if q == 1:
            return Symbol(prime, 0, (), inner.from_coordinates(base, y), target, modulus)
        if q != prime.p and pari.isprime(q):
            above = next(Q for Q in pari.idealprimedec(nf, q) if pari.nfeltval(nf, y, Q))
            exponent = frobenius_exponent(field, above)
            if exponent is not None:
                frobenius = Frobenius(prime_of(base, above), 1, exponent)
                auxiliary = inner.from_coordinates(base, y)
                return Symbol(prime, -exponent % n, (frobenius,), auxiliary, target, modulus)
    raise AssertionError("a residue class is infinite")


def _congruent(base: NumberField, modulus: Modulus, target: FieldElement) -> Iterator[Gen]:
    """The totally positive integers that are ``target`` on the leading prime and 1 on the rest."""
    model = inner.model(base)
    nf, factors = model.nf, convert.from_rows([[core(P).prime, k] for P, k in modulus])
    ideal = pari.idealhnf(nf, pari.idealfactorback(nf, factors))
    residues = [core(target).absolute, *[pari(1)] * (len(modulus) - 1)]
    start = pari.nfalgtobasis(nf, pari.idealchinese(nf, factors, residues))
    is_real = base.signature[0] > 0
    form = _evened(forms.transformed(model.size_form, ideal))
    for shell in enumeration.shells(form, pari.matsolve(ideal, start)):
        points = [ideal * v for v in shell]
        keys = [[forms.norm_of(model.size_form, y), model.basis_matrix * y] for y in points]
        for k in pari.vecsort(keys, None, 1):
            y, step = points[k - 1], ideal[0]
            while is_real and pari.vecmin(pari.nfeltsign(nf, y)) <= 0:
                y, step = y + step, 2 * step
            yield y


def _evened(form: Gen) -> Gen:
    """The form, or if its reduced basis has very unequal lengths, the one that makes them equal.

    A shell of such a form holds a vast number of points along the short vectors.
    """
    change = reduction.lll(form)
    lengths = forms.norms_of(form, change)
    if max(lengths) <= _MOST_SKEW * min(lengths):
        return form
    return forms.transformed(pari.matid(len(form)), change**-1)
