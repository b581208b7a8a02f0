"""Find a small element of a given norm, once it is known that there is one."""

import itertools

from cyclolab.engine import convert, core, pari, reduction
from cyclolab.errors import CyclolabError
from cyclolab.fields import Field, FieldElement, Number, NumberField, inner

_SMALL_ELEMENTS = 400
_MOST_DEGREE_TO_ENUMERATE = 24


def small_preimage(field: NumberField, gamma: FieldElement) -> FieldElement:
    """An element of norm γ, checked exactly."""
    found = _by_search(field, gamma) or _solved(field, gamma)
    if found is None or found.relative_norm() != gamma:
        raise CyclolabError("the solution of the norm equation is wrong: please report this input")
    return found


def _solution(field: Field, gamma: Number) -> Number | None:
    """Any element of norm γ, from a conic if that is worthwhile, and else among the S-units."""
    if inner.is_conic_worthwhile(field):
        return inner.solve_conic(field, gamma)
    rest, root = inner.without_powers(gamma, field.relative_degree)
    found = inner.among_s_units(field, rest)
    return found and field.element(found.value * convert.from_fraction(root))


def _solved(field: NumberField, gamma: FieldElement) -> FieldElement | None:
    """An element of norm γ, which is reduced if the field's integers are within reach."""
    own = core(field), core(gamma)
    if (solution := inner.easy_norm_witness(*own) or _solution(*own)) is None:
        return None
    found = inner.public(solution)
    return _reduced(found) if inner.model(field).integers.is_factorable else found


def _by_search(field: NumberField, gamma: FieldElement) -> FieldElement | None:
    """An n-th root in the base, or a quotient of two small integers."""
    base = field.base
    if (root := inner.root_in_base(core(field), core(gamma))) is not None:
        return inner.public(root)
    shifts = [field(0), *map(field, itertools.islice(inner.small_integers(base), 40))]
    small = [*shifts[1:], *(field.generator + c for c in shifts)]
    if field.degree <= _MOST_DEGREE_TO_ENUMERATE and inner.model(field).integers.is_factorable:
        small += itertools.islice(inner.small_integers(field), _SMALL_ELEMENTS)
    by_norm = {a.relative_norm(): a for a in reversed(small) if a}
    quotients = [by_norm[gamma * m] / b for m, b in by_norm.items() if gamma * m in by_norm]
    return min(quotients, key=inner.simplicity, default=None)


def _reduced(a: FieldElement) -> FieldElement:
    """The simplest a·σ(c)/c, for c short in a lattice and a form that c ↦ a·σ(c) preserves.

    By Hilbert's Theorem 90 these are all the elements with the norm of ``a``.
    """
    field = a.field
    sigma, n = field.sigma, field.relative_degree

    def orbit(c: FieldElement) -> list[FieldElement]:
        return list(itertools.accumulate(range(n - 1), lambda b, _: a * sigma(b), initial=c))

    basis = field.ideal(*orbit(field(1))).basis
    orbits = [orbit(c) for c in basis]
    bits = 128 + 4 * n * max(len(core(a).text) // field.degree, 16)
    norm = core(field(a.relative_norm()))
    sizes = [abs(row[0]) for row in inner.all_values(core(field), [norm], bits)]
    gram = pari(0)
    for k in range(n):
        rows = inner.all_values(core(field), [core(o[k]) for o in orbits], bits)
        pairs = zip(rows, sizes, strict=True)
        scaled = convert.from_rows([pari(row) / size ** (pari(k) / n) for row, size in pairs])
        gram += pari.real(scaled.mattranspose() * scaled.conj())
    integral = reduction.fixed_point(gram, bits)
    change = reduction.lll(integral + len(basis) * pari.matid(len(basis)))
    short = (inner.element(field, c) for c in pari([core(b).value for b in basis]) * change)
    return min([a, *(a * sigma(c) / c for c in short)], key=inner.simplicity)
