"""The primes above p, found at p alone where the maximal order is not at hand."""

from collections.abc import Sequence

from cyclolab import progress
from cyclolab.engine import Gen, cached, convert, pari
from cyclolab.fields.core import towers
from cyclolab.fields.core.model import Field, Number
from cyclolab.fields.theory.ideals import IdealModel, PrimeModel

MOST_FOR_IDEALLIST = 20_000


def by_dedekind(field: Field, p: int) -> bool:
    """Whether the factors of T modulo p are seen to give the primes, as Z[y] is maximal at p."""
    integers = field.model.integers
    reduced = integers.polynomial * pari.Mod(1, p)
    return bool(integers.cyclotomic_order or pari.gcd(reduced, reduced.deriv()).poldegree() == 0)


@cached
def primes_above(field: Field, p: int) -> list[PrimeModel]:
    """The primes that divide p, in any order."""
    integers = field.model.integers
    if not integers.is_known and by_dedekind(field, p):
        pairs = zip(*pari.factormod(integers.polynomial, p), strict=True)
        return [
            PrimeModel.generated(field, p, _second(field, p, g), int(e), int(g.poldegree()))
            for g, e in pairs
        ]
    nf = integers.order_at(p)
    found = pari.idealprimedec(nf, p)
    if integers.is_known:
        return [PrimeModel.of(field, P) for P in found]
    generators = (pari.liftall(pari.nfbasistoalg(nf, P.pr_get_gen())) for P in found)
    return [
        PrimeModel.generated(field, p, g, int(P.pr_get_e()), int(P.pr_get_f()))
        for g, P in zip(generators, found, strict=True)
    ]


def _second(field: Field, p: int, factor: Gen) -> Gen:
    """The second generator of the prime that belongs to a factor of T modulo p."""
    return pari(p) if factor.poldegree() == field.degree else pari.centerlift(factor)


def support(number: Number) -> Gen:
    """An integer whose primes are those below the primes of a non-zero number."""
    if (rational := number.rational) is not None:
        return pari(rational.numerator * rational.denominator)
    norm = number.down(pari.norm).numerator
    if convert.denominator(number.value) == 1:
        return pari(norm)
    return pari.lcm([norm, convert.denominator(number.minimal_polynomial)])


def _with_exponents(field: Field, matrix: Gen) -> list[tuple[PrimeModel, int]]:
    return [(PrimeModel.of(field, P), int(e)) for P, e in zip(*matrix, strict=True)]


def of_number(number: Number) -> list[tuple[PrimeModel, int]]:
    """The primes of a non-zero number with their exponents, in any order."""
    field, integers = number.field, number.field.model.integers
    if number.rational is not None:
        factors = convert.factor_integer(convert.from_fraction(number.rational))
        return [(P, P.e * k) for p, k in factors for P in primes_above(field, p)]
    if integers.is_known or integers.is_factorable:
        nf = integers.nf
        with convert.factoring(convert.from_fraction(number.down(pari.norm))):
            return _with_exponents(field, pari.idealfactor(nf, number.absolute))
    candidates = (
        P for p, _ in convert.factor_integer(support(number)) for P in primes_above(field, p)
    )
    return [(P, int(v)) for P in candidates if (v := P.valuation(number.absolute))]


def of_ideal(ideal: IdealModel) -> list[tuple[PrimeModel, int]]:
    """The primes of an ideal with their exponents, in any order."""
    if isinstance(ideal, PrimeModel):
        return [(ideal, 1)]
    with convert.factoring(ideal.hnf[0, 0]):
        return _with_exponents(ideal.field, pari.idealfactor(ideal.nf, ideal.hnf))


def product(field: Field, factors: Sequence[tuple[PrimeModel, int]]) -> Gen:
    """The Hermite normal form of a product of powers of primes, which may be empty."""
    structures, exponents = [P.prime for P, _ in factors], [k for _, k in factors]
    nf = field.model.nf
    return pari.idealhnf(nf, pari.idealfactorback(nf, [1, *structures], [1, *exponents]))


def _only_prime(factors: list[tuple[PrimeModel, int]]) -> PrimeModel | None:
    """The product of some powers of primes, if that is a prime itself."""
    return factors[0][0] if [exponent for _, exponent in factors] == [1] else None


@cached
def as_prime(ideal: IdealModel) -> PrimeModel | None:
    """The ideal as a prime, if it is one."""
    if isinstance(ideal, PrimeModel):
        return ideal
    if convert.denominator(ideal.hnf) > 1 or not pari.isprime(ideal.hnf[0, 0]):
        return None
    return _only_prime(of_ideal(ideal))


def spanned_by(field: Field, numbers: list[Number]) -> PrimeModel | None:
    """The ideal of a prime number and some integers, if it is prime. No maximal order is needed."""
    rationals = (a.rational for a in numbers if a.rational is not None)
    p = next(filter(pari.isprime, (abs(int(r)) for r in rationals if r.denominator == 1)), 0)
    if not p or not all(a.is_integral for a in numbers):
        return None
    found = [(P, min(P.valuation(a.absolute) for a in numbers)) for P in primes_above(field, p)]
    return _only_prime([(P, int(v)) for P, v in found if v])


def lies_over(prime: PrimeModel, lower: PrimeModel) -> bool:
    """Whether a prime divides one of a subfield, or of its own field."""
    if prime.p != lower.p:
        return False
    generator = towers.lift(prime.field, lower.two_elements[1])
    return prime.valuation(generator.absolute) > 0


def over(field: Field, lower: PrimeModel) -> list[PrimeModel]:
    """The primes of a field that divide one of a subfield."""
    return [P for P in primes_above(field, lower.p) if lies_over(P, lower)]


def ideals_by_norm(field: Field, bound: int) -> Gen:
    """For each norm from 1 to a bound, the Hermite normal forms of the integral ideals.

    PARI's own ``ideallist`` copies its whole table for each prime, which takes quadratic time. In
    Q(i) it is 1.4 times as fast up to the norm 5000, and 25 times slower up to 100 000.
    """
    nf = field.model.nf
    if bound <= MOST_FOR_IDEALLIST:
        return pari.ideallist(nf, bound)
    found: list[list[Gen]] = [[], [pari.matid(field.degree)], *([] for _ in range(bound - 1))]
    for p in map(int, pari.primes([2, bound])):
        progress.pulse()
        most = int(pari.logint(bound, p))
        for prime in pari.idealprimedec(nf, p, min(most, field.degree)):
            norm = p ** int(prime.pr_get_f())
            for k in range(1, bound // norm + 1):
                found[k * norm] += [pari.idealmul(nf, ideal, prime) for ideal in found[k]]
    return pari(found[1:])
