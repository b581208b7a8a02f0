"""A lattice, and all that its Gram matrix determines."""

import itertools
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

from cyclolab import plots
from cyclolab.alphabets import RINGS
from cyclolab.arrays import Array
from cyclolab.engine import Public, convert, forms, guarded_class, numerics, pari
from cyclolab.errors import InputError
from cyclolab.fields import entries, inner
from cyclolab.fields.field import NumberField
from cyclolab.fields.scalars import exact
from cyclolab.lattices.core import reduction
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.form import Form, GramMatrix
from cyclolab.limits import MAX_DEGREE, MAX_PRECISION, whole_number
from cyclolab.results import Minimum


@guarded_class
class Lattice(Public):
    """The lattice with an exact, positive definite Gram matrix.

    Entries are text, integers, fractions, SymPy numbers or field elements. If all are rational
    the coordinates are in Z. A Hermitian matrix over an imaginary quadratic field, such as Q(i),
    has that field's integers as coordinates.

    Attributes:
        construction: How the lattice was made, in a few words.

    >>> A2 = cl.Lattice([[2, -1], [-1, 2]])
    >>> A2.determinant == 3, A2.minimum(), A2.kissing_number()
    (True, 2 (exact), 6)
    """

    construction: str
    _core: Form

    def __init__(self, gram: entries.MatrixLike) -> None:
        given = entries.read_square(gram, "exact numbers", MAX_DEGREE)
        field, (rows,) = entries.in_one_field([given])
        irrational = next((a for r in rows for a in r if a not in NumberField()), None)
        if field.degree > 2 or irrational is None:
            # Entries that were made in a large field may generate a small one.
            small = NumberField(irrational or "Q")
            if all(a in small for row in rows for a in row):
                rows = [list(map(small, row)) for row in rows]
        self._core, self.construction = GramMatrix(tuple(map(tuple, rows))), "a given Gram matrix"
        if self._core.coordinates is None:
            raise InputError(
                "a Gram matrix must be rational or lie in an imaginary quadratic field, and its "
                f"entries come from {field}"
            )
        for r, c in itertools.combinations_with_replacement(range(len(rows)), 2):
            if rows[r][c] != rows[c][r].conjugate():
                raise InputError(
                    f"a Gram matrix must be symmetric or Hermitian, and entry ({r + 1}, {c + 1}) "
                    f"is {rows[r][c]} whereas entry ({c + 1}, {r + 1}) is {rows[c][r]}"
                )
        real = reduction.real_gram(self._core)
        if pari.qfsign(real)[0] < len(real):
            raise InputError("a Gram matrix must be positive definite, and this one is not")

    def _with(self, form: Form, construction: str) -> Self:
        own = next(kind for kind in type(self).__mro__ if kind.__module__.startswith("cyclolab."))
        result: Self = object.__new__(own)
        result._core, result.construction = form, construction
        return result

    @property
    def dimension(self) -> int:
        """The number of basis vectors.

        >>> cl.rotation(5).dimension
        5
        """
        return self._core.rank

    @cached_property
    def gram(self) -> Any:
        """The Gram matrix, exact, in SymPy. For an ideal lattice it holds the Tr(α·νₖ·conj(νₗ)).

        >>> cl.IdealLattice(cl.NumberField("x^2 - x - 1")).gram.tolist()
        [[2, 1], [1, 3]]
        """
        import sympy

        base, rows = self._core.base, convert.rows(self._core.gram)
        table = [[inner.from_absolute(base, c).to_sympy() if c else 0 for c in row] for row in rows]
        return sympy.ImmutableMatrix(table)

    @cached_property
    def determinant(self) -> Any:
        """The determinant of the Gram matrix.

        >>> cl.IdealLattice(cl.NumberField("x^2 - x - 1")).determinant == 5
        True
        """
        return exact(self._core.determinant())

    @cached_property
    def is_unimodular(self) -> bool:
        """Whether the lattice equals its dual.

        >>> cl.IdealLattice(cl.NumberField("Q(i)"), alpha="1/2").is_unimodular
        True
        """
        return reduction.is_unimodular(self._core)

    @cached_property
    def is_cubic(self) -> bool:
        """Whether the lattice has an orthonormal basis. `reduce` finds it.

        >>> cl.IdealLattice(cl.NumberField("x^2 - x - 1"), alpha="(2 + x)/5").is_cubic
        True
        """
        form = self._core
        return reduction.is_identity(form.gram) or reduction.orthonormal_basis(form) is not None

    def reduce(self) -> Self:
        """The same lattice on an orthonormal basis if it has one, else on an LLL-reduced one.

        >>> cl.IdealLattice(cl.NumberField("x^2 - x - 1"), alpha="(2 + x)/5").reduce().gram.tolist()
        [[1, 0], [0, 1]]
        """
        if reduction.is_identity(self._core.gram):
            return self
        return self._with(reduction.reduced(self._core), self.construction)

    def dual(self) -> Self:
        """The dual lattice under the same form, on the dual basis.

        >>> cl.IdealLattice(cl.NumberField("Q(i)")).dual().basis
        (1/2, i/2)
        """
        if reduction.is_identity(self._core.gram):
            return self
        return self._with(self._core.dual(), f"the dual of {self.construction}")

    # Distances

    def minimum(self) -> Minimum[Fraction]:
        """The least squared length of a non-zero point, with its coordinates as the witness.

        >>> cl.IdealLattice(cl.NumberField("Q(j)")).minimum()
        2 (exact)
        """
        gram = reduction.real_gram(self._core)
        vector = forms.shortest_vector(gram)
        value = convert.to_fraction(forms.norm_of(gram, vector))
        pairs = reduction.as_pairs(vector, self.dimension)
        witness = reduction.discrete_coordinates(self._core).witness(pairs)
        return Minimum(value, value, witness, "by enumeration")

    def kissing_number(self) -> int:
        """The number of points of least non-zero length.

        >>> cl.IdealLattice(cl.NumberField("Q(j)")).kissing_number()
        6
        """
        return forms.count_vectors(reduction.real_gram(self._core), self.minimum().lower)

    # Numbers

    def generator_matrix(self, bits: int | None = None) -> Any:
        """The matrix R with the embedded basis in its columns: a point is ``R @ u``.

        It is a NumPy array, or with ``bits`` an mpmath matrix of that accuracy. Over Z it is real.
        In an ideal lattice row r is √σᵣ(α)·σᵣ(ν), the σᵣ being the powers of σ in a cyclic field.
        For a bare Gram matrix, R is upper triangular with a positive diagonal.

        >>> cl.rotation(2, method="cyclotomic").generator_matrix().round(4)
        array([[-0.5257, -0.8507],
               [-0.8507,  0.5257]])
        """
        if bits is None:
            return self._array.copy()
        matrix = self._core.matrix(whole_number(bits, "bits", 1, MAX_PRECISION))
        return numerics.to_mpmath_matrix(matrix)

    @cached_property
    def _array(self) -> Array:
        array = numerics.to_array(self._core.matrix(64))
        return array if self._core.coordinates == Coordinates() else array.astype(complex)

    def plot(self, ax: plots.Axes | None = None) -> plots.Axes:
        """Draw a lattice in the real plane, and return the Matplotlib axes.

        >>> cl.rotation(2).plot().get_xlabel()
        'first coordinate'
        """
        matrix = self.reduce().generator_matrix()
        if matrix.shape != (2, 2) or matrix.dtype == complex:
            raise InputError("only a real lattice of dimension 2 lies in a plane")
        labels = ("first coordinate", "second coordinate")
        return plots.plane_lattice(matrix, labels, self._title(), ax)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Lattice):
            return NotImplemented
        return self._core == other._core and self._core.coordinates == other._core.coordinates

    def __hash__(self) -> int:
        return hash(("Lattice", self.dimension))

    def _title(self) -> str:
        return f"Lattice of determinant {self.determinant}"

    def _size(self) -> str:
        coordinates = self._core.coordinates
        ring = RINGS.get(coordinates.kind if coordinates else None)
        return f"dimension {self.dimension}" + (f" over {ring}" if ring else "")

    def __repr__(self) -> str:
        return f"lattice of {self._size()}: {self.construction}"
