"""Hilbert symbols, and whether a number is a norm at one place, from any extension."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction

from cyclolab.engine import Gen, cached, convert, pari
from cyclolab.fields.core import embeddings, monomials, towers
from cyclolab.fields.core.integers import is_easy
from cyclolab.fields.core.model import Field, Number
from cyclolab.fields.theory import nth_roots, primes, quotients
from cyclolab.fields.theory.ideals import PrimeModel


def signs(number: Number) -> list[int]:
    """The signs of a non-zero number at the real places, in their order."""
    field, count = number.field, number.field.model.signature[0]
    rows = embeddings.all_values(field, [number], 64)[:count] if count else []
    return [int(pari.sign(row[0].real())) for row in rows]


def _integer_of_same_class(number: Number) -> Gen:
    """The number times a square, as a polynomial in y over Z."""
    return pari.liftall(number.absolute) * convert.denominator(number.absolute) ** 2


def hilbert_symbol(a: Number, b: Number, prime: PrimeModel) -> int:
    """The Hilbert symbol (a, b) at a prime."""
    if prime.p == 2:
        return _dyadic_symbol(a.absolute, b.absolute, prime)
    nf, structure = prime.local
    return int(pari.nfhilbert(nf, _integer_of_same_class(a), _integer_of_same_class(b), structure))


def _dyadic_symbol(a: Gen, b: Gen, prime: PrimeModel) -> int:
    """The symbol above 2, where PARI's search takes time exponential in the local degree.

    Solve ay² + bz² ≡ 1 modulo 4, one power of the prime at a time, for a unit a and a b of
    valuation 1. Then the symbol is (ay² + bz², -ab), whose first entry has an unramified root.
    See Voight, "Identifying the matrix ring".
    """
    field, (nf, structure) = prime.field, prime.local
    modulo = pari.nfmodprinit(nf, structure)
    pi = pari.Mod(pari.nfbasistoalg(nf, structure.pr_get_gen()), field.model.polynomial)
    inverse = 1 / pi

    def order(value: Gen) -> int:
        return int(prime.valuation(value))

    def root(value: Gen, unit: Gen) -> Gen:
        """A c with unit·c² = value, up to higher powers of the prime."""
        half = order(value) // 2
        residue = pari.nfmodpr(nf, value * inverse ** (2 * half), modulo)
        found = pari.sqrt(residue / pari.nfmodpr(nf, unit, modulo))
        return pari.nfbasistoalg(nf, pari.nfmodprlift(nf, found, modulo)) * pi**half

    if order(a) % 2:
        a, b = (-a * b, b) if order(b) % 2 else (b, a)
    a, b = (c * inverse ** (order(c) // 2 * 2) for c in (a, b))
    y = z = pari(0)
    rest = pari(1)
    while prime.valuation(rest) < 2 * prime.e:
        if order(rest) % 2 == 0:
            y += root(rest, a)
        elif order(b) == 0:
            b *= rest * inverse ** (order(rest) - 1)  # (a, rest) = (1 - rest, rest) = 1
        else:
            z += root(rest * inverse, b * inverse)
        rest = 1 - a * y**2 - b * z**2
    return -1 if order(b) and pari.trace(pari.nfmodpr(nf, rest / 4, modulo)) else 1


def _coprime_parts(numbers: Iterable[Gen]) -> list[int]:
    """Coprime numbers whose primes are those of some integers, as trial division and gcds give."""
    waiting = [p for number in numbers for p, _ in convert.factor_cheaply(abs(int(number)))]
    found = list[int]()
    while waiting:
        part = waiting.pop()
        if (other := next((q for q in found if math.gcd(part, q) > 1), None)) is None:
            found.append(part)
        elif other != part:
            found.remove(other)
            common = math.gcd(part, other)
            pieces = (common, part // common, other // common)
            waiting += [p for piece in pieces for p, _ in convert.factor_cheaply(piece)]
    return sorted(found)


def _primes_of(parts: Iterable[int]) -> Iterator[int]:
    """The primes of each part in turn. It is factored only once the earlier ones are used up."""
    return (p for part in parts for p, _ in convert.factor_integer(part))


@cached
def polynomial_discriminant(field: Field) -> Number:
    """The discriminant of the field's polynomial, as a number of the base."""
    return field.base.from_absolute(pari.poldisc(field.modulus))


def parts(field: Field, gamma: Number) -> list[int]:
    """Coprime numbers whose primes lie below all places where γ may fail to be a local norm."""
    return _coprime_parts([primes.support(gamma), primes.support(polynomial_discriminant(field))])


def easy_primes(field: Field, gamma: Number) -> Iterator[int]:
    """The primes of those `parts` that cost next to nothing."""
    return _primes_of(filter(is_easy, parts(field, gamma)))


def without_powers(number: Number, n: int) -> tuple[Number, Fraction]:
    """The b and the rational r of number = b·rⁿ, for the n-th powers that are plain to see."""
    content = convert.to_fraction(pari.content(pari.concat(monomials.column(number), 0)))
    above, below = map(convert.factor_cheaply, content.as_integer_ratio())
    root = Fraction(
        math.prod(p ** (e // n) for p, e in above), math.prod(p ** -(-e // n) for p, e in below)
    )
    return number.field.element(number.value / convert.from_fraction(root) ** n), root


def is_split_everywhere(a: Number, b: Number) -> bool:
    """Whether (a, b) is 1 at all places. Nothing large is factored if a small place says no."""
    total = a.value + b.value
    field = a.field
    a, b = without_powers(a, 2)[0], without_powers(b, 2)[0]
    if any(s < 0 and t < 0 for s, t in zip(signs(a), signs(b), strict=True)):
        return False

    def holds_above(p: int) -> bool:
        return all(hilbert_symbol(a, b, P) == 1 for P in primes.primes_above(field, p))

    found = _coprime_parts([primes.support(a), primes.support(b)])
    large = [part for part in found if not is_easy(part)]
    if not all(holds_above(p) for p in _primes_of(filter(is_easy, found)) if p > 2):
        return False
    # By reciprocity the last place follows from the others, unless some are costly.
    dyadic = primes.primes_above(field, 2)[0 if large else 1 :]
    if any(hilbert_symbol(a, b, P) < 0 for P in dyadic):
        return False
    # Where a, b, -ab or a + b is a square, a solution is evident and nothing need be factored.
    evident = map(field.element, (a.value, b.value, -a.value * b.value, total))
    if large and any(nth_roots.roots(c, 2) for c in evident):
        return True
    return all(map(holds_above, _primes_of(large)))


def real_obstruction(field: Field, gamma: Number) -> int | None:
    """A real place of the base where γ is negative, and above which no place is real."""
    negative = [k for k, sign in enumerate(signs(gamma)) if sign < 0]
    count = field.model.signature[0]
    if not negative or (count and field.base.degree == 1):
        return None
    covered = towers.restrictions(field, field.base)[:count] if count else []
    return next((k for k in negative if k not in covered), None)


def is_norm_at(field: Field, gamma: Number, prime: PrimeModel) -> bool:
    """Whether γ is a product of norms from the completions above a prime of the base."""
    above = primes.over(field, prime)
    degrees, indices = [P.f // prime.f for P in above], [P.e // prime.e for P in above]
    if prime.valuation(gamma.absolute) % math.gcd(*degrees):
        return False
    # The norms of the units of a completion hold the e-th powers, as its unramified part has all.
    index = math.gcd(*indices)
    if index == 1:
        return True
    low, high = prime.local[0], above[0].local[0]

    def norm(column: Gen) -> Gen:
        return pari.norm(field.from_absolute(pari.nfbasistoalg(high, column)).value)

    # PARI's second generator of a prime is a uniformizer there, and a unit at the others above p.
    norms = [norm(P.within(high).pr_get_gen()) for P in above]
    if index % prime.p:
        cycles, logarithm = _tame_logarithm(prime, index)
    else:
        # Units that are 1 to this level are index-th powers.
        level = prime.e * int(pari.valuation(index, prime.p)) + prime.e // (prime.p - 1) + 1
        cycles, logarithm = _wild_logarithm(prime, level)
        modulus = [[P.within(high), pari(level * e)] for P, e in zip(above, indices, strict=True)]
        _, _, generators = pari.idealstar(high, convert.from_rows(modulus), 2)[1]
        norms += map(norm, generators)
    uniformizer = pari.nfbasistoalg(low, prime.local[1].pr_get_gen())

    def vector(value: Gen) -> list[Gen]:
        number = field.base.from_absolute(value).absolute
        v = int(prime.valuation(number))
        return [pari(v), *logarithm(number / uniformizer**v)]

    relations = [convert.from_columns(list(map(vector, norms))), pari.matdiagonal([0, *cycles])]
    group = pari.mathnf(pari.matconcat(relations))
    return convert.denominator(pari.matsolve(group, pari.Col(vector(gamma.absolute)))) == 1


def _tame_logarithm(prime: PrimeModel, index: int) -> tuple[list[int], Callable[[Gen], list[Gen]]]:
    """The cyclic factors of the local units modulo index-th powers, and the logarithm on them.

    The index is prime to p, and then those powers are the norms.
    """
    reduce = quotients.field_of(prime).reduce
    size = prime.p**prime.f - 1
    order = math.gcd(size, index)
    roots = pari.polrootsmod(pari.x**order - reduce(prime.field.element(pari(1))))
    zeta = next(z for z in roots if pari.fforder(z, order) == order)
    table = list(pari.powers(zeta, order - 1))

    def logarithm(unit: Gen) -> list[Gen]:
        return [pari(table.index(reduce(prime.field.from_absolute(unit)) ** (size // order)))]

    return [order], logarithm


def _wild_logarithm(prime: PrimeModel, level: int) -> tuple[list[int], Callable[[Gen], list[Gen]]]:
    """The cyclic factors of the units modulo this power of a prime, and the logarithm on them."""
    nf, structure = prime.local
    units = pari.idealstar(nf, convert.from_rows([[structure, level]]))
    cycles = units[1][1]  # In GP this is units.cyc.
    return list(map(int, cycles)), lambda unit: list(pari.ideallog(nf, unit, units))


def obstruction(field: Field, gamma: Number) -> PrimeModel | int | None:
    """A prime of the base, or the index of a real place, at which γ is not a local norm."""
    if (place := real_obstruction(field, gamma)) is not None:
        return place
    own = _coprime_parts([primes.support(without_powers(gamma, field.relative_degree)[0])])

    def ramified() -> Iterator[int]:
        if not field.model.integers.is_factorable:
            yield from easy_primes(field, gamma)
        yield from field.model.integers.ramified_primes

    seen: set[int] = set()
    for p in itertools.chain(_primes_of(filter(is_easy, own)), ramified(), _primes_of(own)):
        if p not in seen:
            seen.add(p)
            for prime in primes.primes_above(field.base, p):
                if not is_norm_at(field, gamma, prime):
                    return prime
    return None
