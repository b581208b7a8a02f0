"""Find a small element of a given norm, once it is known that there is one."""

import itertools

from cyclolab.engine import convert, core, pari, reduction
from cyclolab.errors import CyclolabError
from cyclolab.fields import inner
from cyclolab.fields.element import FieldElement
from cyclolab.fields.field import NumberField
from cyclolab.fields.inner import Number, small_integers

_SMALL_ELEMENTS = 400
_MOST_DEGREE_TO_ENUMERATE = 24


def small_preimage(field: NumberField, gamma: FieldElement) -> FieldElement:
    """An element of norm γ, checked exactly."""
    own, found = core(field), _by_search(field, gamma)
    if found is None and (
        solution := inner.easy_norm_witness(own, core(gamma)) or _solved(field, gamma)
    ):
        found = inner.public(solution)
        found = _reduced(found) if own.model.integers.is_factorable else found
    if found is None or found.relative_norm() != gamma:
        raise CyclolabError("the solution of the norm equation is wrong: please report this input")
    return found


def _solved(field: NumberField, gamma: FieldElement) -> Number | None:
    own = core(field)
    if inner.is_conic_worthwhile(own):
        return inner.solve_conic(own, core(gamma))
    rest, root = inner.without_powers(core(gamma), field.relative_degree)
    found = inner.among_s_units(own, rest)
    return found and own.element(found.value * convert.from_fraction(root))


def _by_search(field: NumberField, gamma: FieldElement) -> FieldElement | None:
    """An n-th root in the base, or a quotient of two small integers."""
    base = field.base
    if (root := inner.root_in_base(core(field), core(gamma))) is not None:
        return inner.public(root)
    shifts = [field(0), *map(field, itertools.islice(small_integers(base), 40))]
    small = [*shifts[1:], *(field.generator + c for c in shifts)]
    if field.degree <= _MOST_DEGREE_TO_ENUMERATE and inner.model(field).integers.is_factorable:
        small += itertools.islice(small_integers(field), _SMALL_ELEMENTS)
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
    integral = pari.shift(gram, bits - convert.size_in_bits(gram)).round(True)[0]
    change = reduction.lll(integral + len(basis) * pari.matid(len(basis)))
    short = (inner.element(field, c) for c in pari([core(b).value for b in basis]) * change)
    return min([a, *(a * sigma(c) / c for c in short)], key=inner.simplicity)
