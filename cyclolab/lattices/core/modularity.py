"""The isometry that makes an ideal lattice modular in Arakelov's sense: a multiplication."""

from cyclolab.engine import Gen, convert, core, pari
from cyclolab.fields import FieldElement, NumberField, inner
from cyclolab.lattices.core import bases
from cyclolab.lattices.core.form import Form
from cyclolab.lattices.core.module import Module


def similarity(field: NumberField, level: int) -> FieldElement | None:
    """A β with β·conj(β) = level, of which conj(β) is a multiple by a root of unity."""
    roots = inner.roots_of_unity(core(field))[:2]
    squares = (level * inner.element(field, root) for root in roots)
    return next((a.root() for a in squares if a.is_power()), None)


def is_arakelov_modular(form: Form, level: int) -> bool:
    """Whether the lattice divided by the β of `similarity` lies in its dual.

    With the right determinant it then is the dual.
    """
    if not isinstance(form, Module) or not form.is_full or form.coordinates is None:
        return False
    if (beta := similarity(form.field, level)) is None:
        return False
    basis, omega = list(form.basis), form.coordinates.omega
    if omega is not None:
        if omega not in form.field:
            return False
        basis += [a * omega for a in basis]
    conjugates = [form.alpha * a.conjugate() for a in basis]
    energy = convert.to_fraction(bases.real_gram(form)[0, 0])
    factor = energy / (basis[0] * conjugates[0]).trace() / beta
    return convert.denominator(_traces([a * factor for a in basis], conjugates)) == 1


def _traces(left: list[FieldElement], right: list[FieldElement]) -> Gen:
    """The matrix of the traces to Q of all products."""
    field = left[0].field
    n = field.degree
    a, b = (
        convert.coefficient_matrix((convert.plain(core(c).absolute) for c in side), pari.y, n)
        for side in (left, right)
    )
    return a.mattranspose() * inner.model(field).trace_form() * b
