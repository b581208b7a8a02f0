"""Rotations of Zⁿ from the eigenvectors of symmetric or Hermitian matrices (after Krüskemper)."""

from collections.abc import Sequence

from cyclolab.engine import Gen, convert, core, guarded, pari
from cyclolab.errors import InputError
from cyclolab.fields import NumberField, inner, matrix_entries
from cyclolab.inputs.limits import whole_number
from cyclolab.lattices.constructions import rotated
from cyclolab.lattices.core.ideal_lattice import IdealLattice
from cyclolab.lattices.core.module import Hints, Module


def from_matrix(
    matrix: Gen, witness: Sequence[Gen | int] | None, base: NumberField | None = None
) -> IdealLattice:
    """The rotation of a matrix A. A ``witness`` is a vector of small product: no other is sought.

    Zⁿ is a module over Z[x]/(f) with x acting as A. Taking a vector u to 1 puts it inside the
    field, and the dot product becomes Tr(α·a·b) for the α with Tr(α·xᵏ) = u·Aᵏ·u. The same holds
    for a Hermitian matrix over the integers of a ``base``, with conj(b) and conj(u).
    """
    base = base or inner.rationals()
    n, f = len(matrix), convert.plain(pari.charpoly(matrix))
    if not pari.polisirreducible(f):
        polynomial = inner.write_polynomial(core(inner.rationals()), f, "x")
        raise InputError(
            f"the characteristic polynomial {polynomial} is reducible, so the rotation would "
            "not have full diversity"
        )
    field = inner.extension(base, f, "x")
    u = witness or [1] + [0] * (n - 1)
    orbit = [pari.Col(list(u))]  # u, A·u, …, Aⁿ⁻¹·u
    while len(orbit) < n:
        orbit.append(matrix * orbit[-1])
    powers = pari.matconcat(orbit)
    basis = [inner.element(field, convert.polynomial(column, pari.x)) for column in powers**-1]
    # Σ Tr(α·xᵏ)/X^(k+1) = g(X)/f(X), where g = α·f' by Euler's formula.
    moments = pari.Pol(convert.plain(inner.conjugated(pari(list(u)), base) * powers), pari.x)
    alpha = inner.element(field, f * moments // pari.x**n) / inner.element(field, f.deriv())
    module = Module.of(basis, alpha, Hints((field(1),), settled=True) if witness else None)
    kind = "symmetric" if base.degree == 1 else "Hermitian"
    return rotated.checked_cubic(module, f"the eigenvectors of a {kind} matrix")


@guarded
def matrix_rotation(matrix: matrix_entries.MatrixLike) -> IdealLattice:
    """The rotated Zⁿ whose generator matrix has the unit eigenvectors of a matrix as its rows.

    Let A be the matrix, and f its characteristic polynomial, with the discriminant disc f. The
    result is an `IdealLattice` in the field Q[x]/(f). The components of the point with coordinates
    u have the product |det(u, Au, …, Aⁿ⁻¹u)|/√disc f in absolute value. So the product distance is
    at least 1/√disc f.

    Args:
        matrix: The symmetric n×n integer matrix A, as nested lists or a NumPy or SymPy matrix.

    Raises:
        InputError: If the matrix is not square, integral and symmetric, or f is reducible over Q.
        LimitExceeded: If n is above 128.

    >>> cl.matrix_rotation([[0, 1], [1, 1]]).product_distance()
    sqrt(5)/5 (exact)
    """
    rows = matrix_entries.read_square(matrix, "integers", rotated.MAX_DIMENSION)
    exact = convert.from_rows(
        [[whole_number(c, "an entry of the matrix", None) for c in row] for row in rows]
    )
    if exact != exact.mattranspose():
        raise InputError("the matrix must be symmetric")
    return from_matrix(exact, None)
