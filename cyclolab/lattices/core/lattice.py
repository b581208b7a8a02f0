"""A lattice, and all that its Gram matrix determines."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any, Self, TypeVar, cast

from cyclolab import plots
from cyclolab.alphabets import RINGS
from cyclolab.arrays import Array
from cyclolab.engine import convert, guarded_class, numerics, pari
from cyclolab.errors import InputError
from cyclolab.fields import entries, inner
from cyclolab.fields.scalars import exact
from cyclolab.lattices.core import arguments, metric, reading, reduction
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.form import Approximated, Form, GramMatrix
from cyclolab.lattices.core.generator import RoundedGenerator
from cyclolab.lattices.core.invariants import Invariants
from cyclolab.limits import MAX_PRECISION, whole_number


@guarded_class
class Lattice(Invariants):
    """The lattice with an exact, positive definite Gram matrix.

    Entries are text, integers, fractions, SymPy numbers or field elements. If all are rational
    the coordinates are in Z. A Hermitian matrix over an imaginary quadratic field, such as Q(i),
    has that field's integers as coordinates. Text may also hold the whole matrix, or a name.

    Attributes:
        construction: How the lattice was made, in a few words.

    >>> A2 = cl.Lattice([[2, -1], [-1, 2]])
    >>> A2.determinant == 3, A2.minimum(), A2.kissing_number()
    (True, 2 (exact), 6)
    """

    construction: str
    _core: Form

    def __init__(self, gram: entries.MatrixLike | str) -> None:
        self._core, self.construction = reading.read(gram)

    def _with(self, form: Form, construction: str) -> Self:
        own = next(kind for kind in type(self).__mro__ if kind.__module__.startswith("cyclolab."))
        return cast(Self, lattice_of(form, construction, own))

    @property
    def dimension(self) -> int:
        """The number of basis vectors.

        >>> cl.rotation(5).dimension
        5
        """
        return self._core.rank

    @property
    def is_exact(self) -> bool:
        """Whether the lattice is given exactly, and not by floating-point numbers.

        >>> cl.rotation(2).is_exact, cl.MatrixLattice([[0.1]]).is_exact
        (True, False)
        """
        return not isinstance(self._core, RoundedGenerator)

    @cached_property
    def gram(self) -> Any:
        """The Gram matrix, exact, in SymPy. For an ideal lattice it holds the Tr(α·νₖ·conj(νₗ)).

        >>> cl.IdealLattice(cl.NumberField("x^2 - x - 1")).gram.tolist()
        [[2, 1], [1, 3]]
        """
        import sympy

        if isinstance(self._core, Approximated):
            return sympy.ImmutableMatrix(self._core.table())
        base, rows = self._core.base, convert.rows(self._core.gram)
        table = [[inner.from_absolute(base, c).to_sympy() if c else 0 for c in row] for row in rows]
        return sympy.ImmutableMatrix(table)

    @cached_property
    def determinant(self) -> Any:
        """The determinant of the Gram matrix.

        >>> cl.IdealLattice(cl.NumberField("x^2 - x - 1")).determinant == 5
        True
        """
        form = self._core
        if not isinstance(form, Approximated) or form.is_irrational:
            return exact(form.determinant())
        gram, error = form.nearby
        square = convert.to_fraction(pari.matdet(gram)) ** (2 * form.rank // len(gram))
        if len(gram) > form.rank:  # The real lattice has the square, times that of its cells.
            square /= Fraction(-form.base.discriminant, 4) ** form.rank
        return metric.square_root_within(square, form.rank, error)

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
        return reduction.is_orthonormal(form) or reduction.orthonormal_basis(form) is not None

    def reduce(self) -> Self:
        """The same lattice on an orthonormal basis if it has one, else on an LLL-reduced one.

        >>> cl.IdealLattice(cl.NumberField("x^2 - x - 1"), alpha="(2 + x)/5").reduce().gram.tolist()
        [[1, 0], [0, 1]]
        """
        if reduction.is_orthonormal(self._core):
            return self
        return self._with(reduction.reduced(self._core), self.construction)

    def dual(self) -> Self:
        """The dual lattice under the same form, on the dual basis.

        >>> cl.IdealLattice(cl.NumberField("Q(i)")).dual().basis
        (1/2, i/2)
        """
        if reduction.is_orthonormal(self._core):
            return self
        return self._with(self._core.dual(), f"the dual of {self.construction}")

    def real_lattice(self) -> Lattice:
        """A Hermitian lattice as the real one with the form Re h, on ν₁, …, νₙ, ω·ν₁, …, ω·νₙ.

        Its coordinates are Z + Z·ω. A lattice over Z is returned as it is.

        >>> cl.rotation(1, base="Q(j)").real_lattice().gram.tolist()
        [[1, -1/2], [-1/2, 1]]
        """
        if self._core.coordinates == Coordinates():
            return self
        form = GramMatrix.of(reduction.real_gram(self._core))
        return lattice_of(form, f"the real lattice of {self.construction}")

    def closest_vector(self, point: object, *, embedded: bool = False) -> tuple[Any, ...]:
        """The coordinates of a lattice point that is nearest to a given point. Ties go to any one.

        The point is given on the lattice's basis too, and the search is exact. With ``embedded``
        it is a point of the space of `generator_matrix`, whose coordinates are found to 128 bits.

        >>> cl.named_lattice("A2").closest_vector(["11/20", "3/10"])
        (0, 0)
        >>> L = cl.rotation(3)
        >>> L.closest_vector(L.generator_matrix() @ [2, -1, 5] + 0.1, embedded=True)
        (2, -1, 5)
        """
        return metric.closest_vector(self._core, arguments.coordinates(self._core, point, embedded))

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

    def certificate(self) -> dict[str, Any]:
        """Only an `IdealLattice` has one, as it is about a basis in a field.

        >>> cl.realize_lattice("A2", "Q(j)").certificate()["product_distance_squared"]
        '2'
        """
        raise InputError(
            "a certificate is about a basis in a field, and this lattice has none: "
            "realize_lattice(lattice, field) looks for one"
        )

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


def lattice_of(form: Form, construction: str, kind: type[L] = Lattice) -> L:  # type: ignore[assignment]
    """The lattice that a construction has made."""
    result = object.__new__(kind)
    result._core, result.construction = form, construction
    return result


L = TypeVar("L", bound=Lattice)
