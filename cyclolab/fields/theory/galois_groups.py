"""The Galois group of a field's closure over its base, by the cheapest proof that applies.

The automorphisms of the field itself are listed here too.
"""

import contextlib
import itertools
import math

from cyclolab.engine import cached, convert, pari
from cyclolab.errors import LimitExceeded
from cyclolab.fields.core import display, naming, towers
from cyclolab.fields.core.integers import is_rational
from cyclolab.fields.core.model import Field, store
from cyclolab.fields.theory import closures, cyclic, finite_groups, maps, small_primes
from cyclolab.fields.theory.finite_groups import Description
from cyclolab.inputs.limits import MAX_DEGREE
from cyclolab.notation import writing

_MOST_DEGREE_FOR_POLGALOIS = 7
_PRIMES_FOR_CYCLE_TYPES = 150
_SPLIT_PRIMES = 12
_PRIMES_FOR_A_RADICAL = 30

# The transitive groups of degree 4 to 7 that are not symmetric or alternating, by PARI's label.
_NAMES = {
    "C(4)": "C₄",
    "E(4)": "C₂ × C₂",
    "D(4)": "D₄",
    "C(5)": "C₅",
    "D(5)": "D₅",
    "F(5)": "F₂₀",
    "C(6)": "C₆",
    "D_6(6)": "S₃",
    "D(6)": "D₆",
    "A_4(6)": "A₄",
    "F_18(6)": "C₃ × S₃",
    "2A_4(6)": "C₂ × A₄",
    "S_4(6d)": "S₄",
    "S_4(6c)": "S₄",
    "F_18(6):2": "S₃ × S₃",
    "F_36(6)": "(C₃ × C₃) ⋊ C₄",
    "2S_4(6)": "C₂ × S₄",
    "L(6)": "A₅",
    "F_36(6):2": "(C₃ × C₃) ⋊ D₄",
    "L(6):2": "S₅",
    "C(7)": "C₇",
    "D(7)": "D₇",
    "F_21(7)": "F₂₁",
    "F_42(7)": "F₄₂",
    "L(7)": "PSL(2,7)",
}


def _giant(n: int, is_even: bool) -> Description:
    """The alternating or the symmetric group, for n > 2."""
    if is_even and n == 3:
        return finite_groups.abelian([3])
    name = writing.subscript("A" if is_even else "S", n)
    return Description(math.factorial(n) // (2 if is_even else 1), name, False)


def is_even(field: Field) -> bool:
    """Whether all of the group is even, which is when the discriminant is a square."""
    return bool(towers.roots_in(field.base, pari.x**2 - pari.poldisc(field.modulus)))


def _is_disjoint(field: Field) -> bool:
    """Whether the base is seen to meet the splitting field of a rational polynomial in Q alone.

    A prime that splits completely in that field does so in any common subfield.
    """
    if field.base.degree == 1:
        return True
    primes = filter(small_primes.Residues.splits, small_primes.rational_primes(field))
    split = [residues.p for residues in itertools.islice(primes, _SPLIT_PRIMES)]
    subfields = (f for f, _ in pari.nfsubfields(field.base.model.polynomial) if f.poldegree() > 1)
    return all(
        any(pari.poldisc(f) % p and len(pari.polrootsmod(f, p)) < f.poldegree() for p in split)
        for f in subfields
    )


def _by_resolvents(field: Field) -> Description | None:
    """The group by PARI's ``polgalois``, for a rational polynomial of small degree."""
    n = field.relative_degree
    if n > _MOST_DEGREE_FOR_POLGALOIS or not is_rational(field.modulus):
        return None
    order, sign, _, label = pari.polgalois(convert.plain(field.modulus))
    is_giant = 2 * order >= math.factorial(n)
    if (is_giant and field.base.degree > 1) or not _is_disjoint(field):
        return None
    if is_giant:
        return _giant(n, sign == 1)
    name = _NAMES[str(label).partition(" = ")[0]]
    return Description(int(order), name, order == n and name != "S₃")


def _by_cycle_types(field: Field) -> Description | None:
    """The alternating or the symmetric group, if the cycles of some Frobenius elements show it.

    By Jordan's theorem a primitive group holds Aₙ if it has a cycle of prime length q ≤ n - 3, or
    of length 2 or 3. A transitive group is primitive if it has a cycle of length n - 1 or of prime
    length above n/2. A Frobenius has a q-cycle among its powers if q is the length of one of its
    cycles, and divides that of no other.
    """
    n = field.relative_degree
    is_primitive = has_short_cycle = False
    for residues in itertools.islice(
        small_primes.degree_one_primes(field), _PRIMES_FOR_CYCLE_TYPES
    ):
        lengths = residues.degrees()
        cycles = [q for q in lengths if pari.isprime(q) and sum(d % q == 0 for d in lengths) == 1]
        is_primitive |= lengths == [1, n - 1] or any(2 * q > n for q in cycles)
        has_short_cycle |= any(q <= max(3, n - 3) for q in cycles)
        if is_primitive and has_short_cycle:
            return _giant(n, is_even(field))
    return None


def _of_radical(field: Field) -> Description | None:
    """The group of xⁿ - a, if that is seen to stay irreducible over base(ζₙ).

    It is the maps k ↦ uk + b modulo n, where u runs through the group of base(ζₙ). A Frobenius of
    order n at a prime that is 1 modulo n shows that b takes every value.
    """
    n = field.relative_degree
    if pari.poldegree(field.modulus - pari.x**n, pari.x) > 0:
        return None
    primes = (r for r in small_primes.degree_one_primes(field) if r.p % n == 1)
    if not any(r.degrees() == [n] for r in itertools.islice(primes, _PRIMES_FOR_A_RADICAL)):
        return None
    factor = towers.polynomial_factors(field.base, pari.polcyclo(n))[0][0]
    zeta = pari.Mod(pari.x, factor)
    units = [u for u in range(n) if math.gcd(u, n) == 1 and not pari.subst(factor, pari.x, zeta**u)]
    order = n * len(units)
    if order <= MAX_DEGREE:
        affine = ([(u * k + b) % n for k in range(n)] for u in units for b in range(n))
        return finite_groups.describe(affine)
    acting = finite_groups.describe([u * k % n for k in range(n)] for u in units).name
    name = f"{writing.subscript('C', n)} ⋊ " + (f"({acting})" if "×" in acting else acting)
    return Description(order, writing.subscript("F", order) if pari.isprime(n) else name, False)


@cached
def without_closure(field: Field) -> Description | None:
    """The group, if a method applies that needs no larger field."""
    n = field.relative_degree
    if n <= 2:
        return finite_groups.abelian([n])
    if m := maps.cyclotomic_order(field):
        return finite_groups.abelian(map(int, pari.znstar(m)[1]))
    if (found := _by_resolvents(field)) is not None:
        return found
    if not cyclic.is_galois(field):
        return _of_radical(field) or _by_cycle_types(field)
    if (group := maps.rational_group(field)) is not None:
        return finite_groups.describe(maps.as_permutations(group))
    if cyclic.cyclic_group(field) is not None:
        return finite_groups.abelian([n])
    return finite_groups.describe(maps.permutations(field, maps.images_over_base(field)))


_found = store("Galois group", list[Description])
"""A list whose one item is the group, once known. A closure gets the group of its source."""


def group(field: Field, most: int = MAX_DEGREE) -> Description:
    """The group. Where only the closure shows it, that may have a degree up to ``most`` over Q."""
    if not _found(field):
        _found(field).append(without_closure(field) or _with_closure(field, most))
    return _found(field)[0]


def _with_closure(field: Field, most: int) -> Description:
    if field.base.degree > 1 and is_rational(field.modulus):
        polynomial = convert.plain(field.modulus)
        below = towers.simple_extension(towers.rationals(), polynomial, naming.by_letter("x"))
        with contextlib.suppress(LimitExceeded):
            if (found := group(below, most)).order <= most and _is_disjoint(field):
                return found
    try:
        return finite_groups.describe(closures.permutations(field, most))
    except LimitExceeded as error:
        raise LimitExceeded(f"no quick method gives the Galois group, and {error}") from None


def closure(field: Field, most: int = MAX_DEGREE) -> Field:
    """The least Galois extension of the base that holds the field, up to a degree over Q."""
    if cyclic.is_galois(field):
        return field
    found = group(field, most)
    if found.order * field.base.degree > most:
        raise closures.too_large(field, most)
    result = closures.closure(field, found.order)
    _found(result)[:] = [found]
    return result


@cached
def automorphisms(field: Field, absolute: bool) -> list[maps.FieldMap]:
    """The automorphisms: the powers of σ in order if there is one, else the simplest first."""
    if absolute and field.base.degree > 1:
        found = maps.over_rationals(field)
    elif (group := cyclic.cyclic_group(field)) is not None:
        return [group.automorphism(k) for k in range(field.relative_degree)]
    else:
        found = list(map(maps.FieldMap, maps.images_over_base(field)))
    one = maps.FieldMap(field.x)
    return sorted(found, key=lambda s: (s != one, list(map(display.simplicity, s.on_generators))))
