"""The real lattice of a form, and its reduced and orthonormal bases."""

from collections.abc import Iterable
from fractions import Fraction
from typing import TypeVar

from cyclolab.discrete.alphabets import Vector
from cyclolab.engine import Gen, convert, core, enumeration, pari, reduction
from cyclolab.engine.reduction import hermitian
from cyclolab.errors import InputError
from cyclolab.fields import FieldElement, inner
from cyclolab.lattices.core.coordinates import Coordinates, holding
from cyclolab.lattices.core.form import Approximated, Form
from cyclolab.lattices.core.module import Module

F = TypeVar("F", Module, Form)


def discrete_coordinates(form: Form) -> Coordinates:
    """The coordinates of a form. A lattice that is not discrete is refused."""
    if form.coordinates is None:
        raise InputError(
            f"the integers of {inner.name(form.base)} are not discrete in C, so the lattice "
            "has no shortest vectors: use Q or an imaginary quadratic field as the base"
        )
    return form.coordinates


def real_gram(form: Form, coordinates: Coordinates | None = None) -> Gen:
    """The rational Gram matrix of the real lattice on ν₁, …, νₙ and ω·ν₁, …, ω·νₙ."""
    coordinates = coordinates or discrete_coordinates(form)
    if coordinates.omega is None and form.base.degree == 1:
        return form.gram
    if coordinates.omega is None:
        raise InputError("a complex lattice needs complex coordinates here")
    scalars = holding(form.base, coordinates)
    gram, omega = inner.moved(form.gram, form.base, scalars), scalars(coordinates.omega)
    w, bar = core(omega).absolute, core(omega.conjugate()).absolute
    blocks = pari.matconcat(convert.from_rows([[gram, gram * bar], [gram * w, gram * w * bar]]))
    real = convert.plain(blocks + inner.conjugated(blocks, scalars))
    if any(entry.type() == "t_POL" for column in real for entry in column):
        raise InputError(
            f"with coordinates in Z + Z·{omega} the lengths are irrational, which is not supported"
        )
    return real / 2


def as_pairs(vector: Iterable[Gen | int], rank: int) -> Vector:
    """A vector of the real lattice as coordinates a + b·ω."""
    parts = [*map(int, vector), *[0] * rank]
    return list(zip(parts[:rank], parts[rank:], strict=False))


def over_base(form: Form, vectors: Iterable[Gen]) -> Gen:
    """Vectors of the real lattice, as the columns of a matrix over the form's base."""
    omega = core(form.base(discrete_coordinates(form).number((0, 1)))).absolute
    pairs = (as_pairs(vector, form.rank) for vector in vectors)
    return convert.from_columns([[a + b * omega for a, b in column] for column in pairs])


def is_identity(gram: Gen) -> bool:
    """Whether a Gram matrix is that of an orthonormal basis."""
    return not pari.liftall(gram - pari.matid(len(gram)))


def is_orthonormal(form: Form) -> bool:
    """Whether the form's basis is known to be orthonormal."""
    return not isinstance(form, Approximated) and is_identity(form.gram)


def is_unimodular(form: Form) -> bool:
    """Whether the form is integral over the base, with a unit as its determinant."""
    if form.is_irrational:
        return False
    if is_identity(form.gram):
        return True
    entries = pari.concat(pari.Vec(form.gram))
    nf = inner.model(form.base).nf
    integral = all(convert.denominator(pari.nfalgtobasis(nf, c)) == 1 for c in entries)
    return integral and abs(form.determinant().norm()) == 1


def _hermitian_lll(gram: Gen, omega: FieldElement) -> Gen:
    """The reducing change of basis over Z[ω], for a form over the field of ω.

    The form is carried to PARI's quadratic numbers, where ω is ``w``, and the change back again.
    """
    trace = int(omega.trace())
    w = pari.quadgen(trace**2 - 4 * int(omega.norm()))
    w += (trace - pari.trace(w)) / 2
    parts_of_y = Coordinates(omega).parts(inner.from_absolute(omega.field, pari.y))
    assert parts_of_y is not None
    a, b = map(convert.from_fraction, parts_of_y)
    change = hermitian.lll(pari.subst(pari.liftall(gram), pari.y, a + b * w), w)
    return pari.real(change) + pari.imag(change) * (core(omega).absolute - pari.real(w))


def lll(form: Form) -> Gen:
    """The change to an LLL-reduced basis."""
    coordinates, base = discrete_coordinates(form), form.base
    if base.degree == 1:
        return reduction.lll(form.nearby.gram if isinstance(form, Approximated) else form.gram)
    if coordinates.omega and coordinates.is_ring and coordinates.omega in base:
        return _hermitian_lll(form.gram, base(coordinates.omega))
    raise InputError("reduction needs coordinates in Z, or in the integers of the base")


def orthonormal_basis(form: Form) -> Gen | None:
    """The change to an orthonormal basis, or None if there is none.

    In an integral lattice two vectors of norm 1 are orthogonal or unit multiples of each other.
    So the lattice is cubic exactly when they span it. LLL alone can miss some.
    """
    if not is_unimodular(form):
        return None
    vectors = enumeration.short_vectors(real_gram(form), Fraction(1))
    if len(vectors) < form.rank:
        return None
    matrix = over_base(form, vectors)
    independent = pari.matindexrank(matrix)[1]
    return convert.submatrix(matrix, None, independent) if len(independent) == form.rank else None


def reduced(form: F) -> F:
    """The form on an orthonormal basis if it has one, else on an LLL-reduced one."""
    form = form.rebased(lll(form))
    change = None if isinstance(form, Approximated) else orthonormal_basis(form)
    return form if change is None else form.rebased(change, simplify=True)
