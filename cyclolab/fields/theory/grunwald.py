"""Cyclic extensions whose local degrees at some places are multiples of given numbers.

That there is one is the theorem of Grunwald and Wang. A place is a prime or a real place's index.
"""

import functools
import itertools
import math
import random
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from cyclolab.engine import Gen, convert, pari
from cyclolab.errors import LimitExceeded
from cyclolab.fields.core.model import Field
from cyclolab.fields.theory import normal_forms, primes, rays, small_primes, subfields
from cyclolab.fields.theory.ideals import PrimeModel

Demand: TypeAlias = tuple[PrimeModel | int, int]
Modulus: TypeAlias = list[tuple[PrimeModel, int]]

_RATIONAL_CONDUCTORS = 60
_PRIME_CONDUCTORS = 40
_MOST_PRIME_OF_HIGHER_DEGREE = 50
_CHARACTERS_FOR_A_CONDUCTOR = 24
_MOST_PRIMES_IN_A_CONDUCTOR = 200


def _from_periods(demands: Sequence[Demand], n: int) -> Gen | None:
    """The subfield of degree n of some Q(ζ_q), where the Frobenius of a prime is its norm."""

    def degree(place: PrimeModel | int, q: int) -> int:
        frobenius = -1 if isinstance(place, int) else int(place.norm)
        return int(pari.znorder(pari.Mod(frobenius, q) ** ((q - 1) // n))) if frobenius % q else 1

    conductors = (q for q in itertools.count(n + 1, n) if pari.isprime(q))
    for q in itertools.islice(conductors, _RATIONAL_CONDUCTORS):
        if all(degree(place, q) % m == 0 for place, m in demands):
            return subfields.periods(q, n)[0]
    return None


def _tame_primes(base: Field, demands: Sequence[Demand], e: int) -> Iterator[PrimeModel]:
    """Primes of small degree that can have the ramification index e, away from the demands."""
    used = {place.p for place, _ in demands if not isinstance(place, int)}
    for p in (p for p in small_primes.primes_after(1) if p not in used):
        if p % e == 1 or (p < _MOST_PRIME_OF_HIGHER_DEGREE and math.gcd(p, e) == 1):
            found = [P for P in primes.primes_above(base, p) if P.norm % e == 1]
            yield from sorted(found, key=lambda P: str(normal_forms.keys_of_primes([P])))


def _moduli(base: Field, demands: Sequence[Demand], n: int) -> Iterator[Modulus]:
    """The moduli to try: one prime, then more and more. Wang's special case ramifies above 2."""
    single = itertools.islice(_tame_primes(base, demands, n), _PRIME_CONDUCTORS)
    yield from ([(P, 1)] for P in single)
    # In turn the primes that can ramify totally, and those that can ramify at all.
    ((p, _),) = convert.factor_integer(n)
    mixed = itertools.chain.from_iterable(
        zip(*(_tame_primes(base, demands, e) for e in (n, p)), strict=True)
    )
    tame = [(P, 1) for P in dict.fromkeys(itertools.islice(mixed, _MOST_PRIMES_IN_A_CONDUCTOR))]
    dyadic = [P for P, m in demands if m % 8 == 0 and not isinstance(P, int) and P.p == 2]
    wild = [(P, P.e * (n.bit_length() + 1) + 1) for P in dyadic]
    if wild:
        # A wild prime makes later work slow, so it is avoided, or else taken to a low power.
        yield from (tame[:k] for k in range(2, 2 * len(demands) + 6))
        yield from ([(P, k) for P in dyadic] for k in range(2, n.bit_length() + 2))
    yield from (wild + tame[:k] for k in range(len(tame)))


def _decomposition_group(bnr: Gen, modulus: Gen, base: Field, place: PrimeModel | int) -> Gen:
    """Generators of a place's decomposition group in the ray class group, as columns.

    It is what becomes trivial once the place is made to split.
    """
    model = base.model
    real = [int(k != place) for k in range(model.signature[0])]
    if not isinstance(place, int):
        if not (v := pari.idealval(model.nf, modulus, place.prime)):
            return pari.matconcat([pari.bnrisprincipal(bnr, place.prime, 0)])
        modulus = pari.idealmul(model.nf, modulus, pari.idealpow(model.nf, place.prime, -v))
    smaller = pari.bnrinit(model.bnf, [modulus, real], 1)
    if not len(orders := rays.cycles(smaller)):
        return pari.matid(len(rays.cycles(bnr)))
    images = [pari.bnrisprincipal(smaller, I, 0) for I in rays.generators(bnr)]
    split = [] if isinstance(place, int) else [pari.bnrisprincipal(smaller, place.prime, 0)]
    kernel = pari.matkerint(pari.matconcat([*images, *split, pari.matdiagonal(orders)]))
    return convert.from_rows(convert.rows(kernel)[: len(images)])


def _subgroup(bnr: Gen, groups: list[Gen], degrees: list[int], n: int) -> Gen | None:
    """The kernel of a character of order n that has these orders on some element of each group."""
    steps = pari.matdiagonal([n // math.gcd(n, int(d)) for d in rays.cycles(bnr)])
    draw = random.Random(1)

    def element(group: Gen) -> Gen:
        """A random combination of the generators, or the generator if there is only one."""
        weights = [1 + draw.randrange(n) for _ in group]
        return group * pari.Col(weights if len(group) > 1 else [1] * len(group))

    for _ in range(_CHARACTERS_FOR_A_CONDUCTOR):
        conditions = pari.matconcat(list(map(element, groups))).mattranspose() * steps
        values = [
            n // m * draw.choice([u for u in range(m) if math.gcd(u, m) == 1]) for m in degrees
        ]
        found = pari.matsolvemod(conditions, n, pari.Col(values))
        if found.type() == "t_COL":
            character = pari.matconcat(pari.Vec(steps * found))
            return pari.mathnfmodid(pari.matsolvemod(character, n, 0, 1)[1], n)
    return None


def _class_field(
    base: Field, demands: Sequence[Demand], n: int, factors: Modulus
) -> tuple[Gen, Gen] | None:
    """A ray class group for this modulus, and a subgroup that meets the demands."""
    modulus = primes.product(base, factors)
    bnr = pari.bnrinit(base.model.bnf, [modulus, [1] * base.model.signature[0]], 1)
    if not len(rays.cycles(bnr)) or rays.cycles(bnr)[0] % n:
        return None
    groups = [_decomposition_group(bnr, modulus, base, place) for place, _ in demands]
    subgroup = _subgroup(bnr, groups, [m for _, m in demands], n)
    return None if subgroup is None else (bnr, subgroup)


def _from_rays(base: Field, demands: Sequence[Demand], n: int) -> Gen:
    """The class field for the earliest modulus that serves, without the primes it can spare."""
    for factors in _moduli(base, demands, n):
        if (found := _class_field(base, demands, n, factors)) is not None:
            spares = factors[::-1] if len(factors) > 1 else []
            for spare in spares:
                fewer = [factor for factor in factors if factor is not spare]
                if (smaller := _class_field(base, demands, n, fewer)) is not None:
                    factors, found = fewer, smaller
            return rays.class_polynomial(base, *found, n)
    raise LimitExceeded(f"no cyclic extension of degree {n} with these local degrees was found")


def cyclic_extension(base: Field, demands: Sequence[Demand]) -> Field:
    """A cyclic extension whose degree is the least common multiple of the local degrees."""
    parts, is_rational = [], True
    for p, k in convert.factor_integer(math.lcm(1, *(m for _, m in demands))):
        own = [(place, math.gcd(m, p**k)) for place, m in demands if m % p == 0]
        period = _from_periods(own, p**k)
        parts.append(period or _from_rays(base, own, p**k))
        is_rational &= period is not None
    polynomial = functools.reduce(
        lambda f, g: pari.nfcompositum(base.model.nf, f, g, 2), parts or [pari.x - 1]
    )
    if is_rational and len(parts) > 1:
        polynomial = pari.polredbest(convert.plain(polynomial))
    return rays.extension(base, polynomial, is_small=is_rational)
