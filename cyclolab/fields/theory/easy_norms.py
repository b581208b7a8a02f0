"""What can be said of N(a) = γ with no class group, and with nothing large to factor."""

from cyclolab.engine import convert, pari
from cyclolab.fields.core import towers
from cyclolab.fields.core.integers import is_easy
from cyclolab.fields.core.model import Field, Number
from cyclolab.fields.theory import local_norms, nth_roots, primes

_SHIFTS = (0, 1, -1, 2, -2)
_MULTIPLES = (1, -1, 2, -2, 3, -3, 4, -4, 5, -5)
_MOST_DEGREE_FOR_MULTIPLES = 4


def _simple_elements(field: Field) -> list[Number]:
    """The generators of the field and one of trace 0, each shifted by small integers."""
    x = field.generator.value
    traceless = x - pari.trace(x) / field.relative_degree
    own = [a.value for a in towers.tower_generators(field)[len(field.base.levels) :]]
    found = (field.element(a + c) for c in _SHIFTS for a in (x, traceless, *own))
    return list({a.text: a for a in found if a}.values())


def easy_norm_witness(field: Field, gamma: Number) -> Number | None:
    """A solution that is a power of a simple element times a number of the base, or is kx + c."""
    base, n = field.base, field.relative_degree
    for a in (field.element(pari(1)), *_simple_elements(field)):
        norm = pari.norm(a.value)
        for k in range(1, n if norm != 1 else 2):
            if found := nth_roots.roots(base.from_absolute(gamma.absolute / norm**k), n):
                return field.element(a.value**k * towers.lift(field, found[0]).value)
    multiples = _MULTIPLES if base.degree <= _MOST_DEGREE_FOR_MULTIPLES else _MULTIPLES[:2]
    for x in (k * field.generator.value for k in multiples):
        for c in towers.roots_in(base, pari.charpoly(-x) - gamma.absolute):
            return field.element(x + c)
    return None


def is_norm_hard(field: Field, gamma: Number) -> bool:
    """Whether the places that matter would take a long factorisation to list."""
    return not all(map(is_easy, local_norms.parts(field, gamma)))


def order_modulo_norms(field: Field, gamma: Number) -> tuple[int, bool]:
    """A divisor of the order of γ in a cyclic extension, and whether it is shown to be all."""
    base, n = field.base, field.relative_degree
    if easy_norm_witness(field, gamma):
        return 1, True
    if n == 2:
        radicand = local_norms.polynomial_discriminant(field)
        return (1 if local_norms.is_split_everywhere(radicand, gamma) else 2), True

    def power(k: int) -> Number:
        return base.element(convert.bounded_power(gamma.value, k))

    order = 1 if local_norms.real_obstruction(field, gamma) is None else 2
    for p in local_norms.easy_primes(field, gamma):
        for prime in primes.primes_above(base, p):
            multiples = (k for k in range(order, n, order) if n % k == 0)
            passing = (k for k in multiples if local_norms.is_norm_at(field, power(k), prime))
            order = next(passing, n)
    return order, order == n or (order > 1 and easy_norm_witness(field, power(order)) is not None)
