"""A lattice, and all that its Gram matrix determines."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any, Self, TypeVar, cast

from cyclolab.discrete.alphabets import RINGS
from cyclolab.engine import Gen, convert, foreign, guarded_class, numerics, pari
from cyclolab.errors import InputError
from cyclolab.fields import exact
from cyclolab.inputs.arrays import Array
from cyclolab.inputs.limits import MAX_PRECISION, whole_number
from cyclolab.lattices.core import arguments, bases, coercion, metric
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.form import Approximated, Form, GramMatrix
from cyclolab.lattices.core.generator_forms import RoundedGenerator
from cyclolab.lattices.core.invariants import Invariants
from cyclolab.showing import plots
from cyclolab.values.results import Prose

L = TypeVar("L", bound="Lattice")


@guarded_class
class Lattice(Invariants, Prose):
    """A lattice, given by an exact, positive definite Gram matrix.

    The Gram matrix G holds the inner products of the basis vectors ν₁, …, νₙ. A point is Σ uₖ·νₖ,
    and the uₖ are its coordinates. Its squared length is uᵀ·G·conj(u).

    If G is rational, the coordinates are in Z. If G is Hermitian over an imaginary quadratic field,
    they are that field's integers, such as Z[i], or Z[j] with j = exp(2πi/3). Such a complex
    lattice counts as its `real_lattice`, of dimension 2n, in `minimum`, `theta_series` and the
    other measures of length.

    `IdealLattice` makes a lattice from a number field, and `MatrixLattice` from a generator matrix.

    Args:
        gram: The matrix G, as nested lists or a NumPy or SymPy matrix. Entries are text, integers,
            fractions, SymPy numbers or field elements. It may also be text such as
            ``"[2, -1; -1, 2]"``, a name that `named_lattice` knows, or a lattice.

    Raises:
        InputError: If the matrix is not square, not symmetric or Hermitian, or not positive
            definite; if an entry is a float, or the entries lie neither in Q nor in one imaginary
            quadratic field; or if the name is unknown.
        LimitExceeded: If the dimension is above 512.

    Attributes:
        construction: How the lattice was made, in a few words.

    >>> A2 = cl.Lattice([[2, -1], [-1, 2]])
    >>> A2.determinant == 3, A2.minimum(), A2.kissing_number()
    (True, 2 (exact), 6)
    """

    def __init__(self, gram: coercion.LatticeLike) -> None:
        self._core, self.construction = coercion.read(gram)

    def _with(self, form: Form, construction: str) -> Self:
        """A lattice of this class, or for a user's subclass, of the nearest class of ours."""
        own = next(kind for kind in type(self).__mro__ if kind.__module__.startswith("cyclolab."))
        return cast(Self, lattice_of(form, construction, own))

    @property
    def dimension(self) -> int:
        """The number of basis vectors. For a complex lattice it is half the real dimension.

        >>> cl.rotation(5).dimension
        5
        """
        return self._core.rank

    @property
    def is_exact(self) -> bool:
        """Whether the lattice is held exactly, and not in floating point.

        Only a `MatrixLattice` can be in floating point.

        >>> cl.rotation(2).is_exact, cl.MatrixLattice([[0.1]]).is_exact
        (True, False)
        """
        return not isinstance(self._core, RoundedGenerator)

    @cached_property
    def gram(self) -> Any:
        """The Gram matrix, of the inner products of the basis vectors, as a SymPy matrix.

        It is exact if the lattice is. For an `IdealLattice` with the basis ν₁, …, νₙ and the form
        Tr(α·x·conj(y)), entry (k, l) is Tr(α·νₖ·conj(νₗ)).

        Raises:
            LimitExceeded: If the lattice lies in a field that is neither totally real nor CM, and
                the entries may have a degree above 105 over Q.

        >>> cl.IdealLattice(cl.NumberField("x^2 - x - 1")).gram.tolist()
        [[2, 1], [1, 3]]
        """
        return foreign.sympy_matrix(self._core.table())

    @cached_property
    def determinant(self) -> Any:
        """The determinant of the Gram matrix. For a real lattice it is the squared volume.

        It is exact, as a Fraction or a SymPy number. It is an `Estimate` for a lattice in floating
        point, and may be one for a lattice of less than full rank in a field that is neither
        totally real nor CM.

        Raises:
            LimitExceeded: If it is an estimate, and is too large for a float.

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
        """Whether the lattice equals its `dual`.

        That is, the entries of the Gram matrix are algebraic integers and its determinant is a
        unit.

        Raises:
            InputError: If the lattice is in floating point.

        >>> cl.IdealLattice(cl.NumberField("Q(i)"), alpha="1/2").is_unimodular
        True
        """
        return bases.is_unimodular(self._core)

    @cached_property
    def is_cubic(self) -> bool:
        """Whether the lattice has an orthonormal basis, as a rotated Zⁿ, Z[i]ⁿ or Z[j]ⁿ has.

        The present basis need not be orthonormal. `reduce` finds one that is.

        Raises:
            InputError: If the lattice is in floating point.

        >>> cl.IdealLattice(cl.NumberField("x^2 - x - 1"), alpha="(2 + x)/5").is_cubic
        True
        """
        return bases.is_orthonormal(self._core) or bases.orthonormal_basis(self._core) is not None

    def reduce(self) -> Self:
        """The same lattice on an orthonormal basis if it has one, else on an LLL-reduced one.

        A complex lattice is reduced over its own ring of coordinates. A real lattice in floating
        point is only LLL-reduced.

        Raises:
            InputError: If the lattice is complex and in floating point; or if its basis is not
                orthonormal already, and the coordinates are not integers of Q or of an imaginary
                quadratic field.

        >>> cl.IdealLattice(cl.NumberField("x^2 - x - 1"), alpha="(2 + x)/5").reduce().gram.tolist()
        [[1, 0], [0, 1]]
        """
        if bases.is_orthonormal(self._core):
            return self
        return self._with(bases.reduced(self._core), self.construction)

    def dual(self) -> Self:
        """The dual lattice, on the dual basis.

        It holds the vectors of the lattice's span whose inner product with every lattice point is
        an integer: of Z, or for a complex lattice of its field. Its Gram matrix is the inverse of
        `gram`. For an `IdealLattice` the field and α stay the same. If that field is neither
        totally real nor CM, the result is a mirror image of the dual.

        Raises:
            InputError: If the lattice is in floating point, and its basis is so near to dependent
                that the lengths in the dual would be lost in the error.

        >>> cl.IdealLattice(cl.NumberField("Q(i)")).dual().basis
        (1/2, i/2)
        """
        if bases.is_orthonormal(self._core):
            return self
        return self._with(self._core.dual(), f"the dual of {self.construction}")

    def real_lattice(self) -> Lattice:
        """A complex lattice as a real one of twice the dimension. A real one is returned as it is.

        Let ν₁, …, νₙ be the basis and Z + Z·ω the coordinates, with ω = i for Z[i] and ω = j for
        Z[j]. The result has the basis ν₁, …, νₙ, ω·ν₁, …, ω·νₙ. Its inner product is the real part
        of the Hermitian one, so lengths do not change.

        Raises:
            InputError: If the lattice is complex and in floating point, or the coordinates are not
                integers of Q or of an imaginary quadratic field.

        >>> cl.rotation(1, base="Q(j)").real_lattice().gram.tolist()
        [[1, -1/2], [-1/2, 1]]
        """
        if self._core.coordinates == Coordinates():
            return self
        form = GramMatrix.of(bases.real_gram(self._core))
        return lattice_of(form, f"the real lattice of {self.construction}")

    def closest_vector(
        self, point: arguments.PointLike, *, embedded: bool = False
    ) -> tuple[Any, ...]:
        """The coordinates of a lattice point that is nearest to a given point.

        Ties go to any one of the nearest points. The search is exact if the Gram matrix is exact
        and rational, or Hermitian. Otherwise the point is nearest to within the rounding.

        Args:
            point: A list or array of numbers, which are the point's coordinates on the lattice's
                basis. They may be text, and a float stands for the decimal that it prints as.
            embedded: If True, ``point`` is instead a vector in the space of `generator_matrix`, as
                ``R @ u`` is. Its coordinates on the basis are first found to 128 bits.

        Raises:
            InputError: If the point has the wrong length, is not finite, or is complex while the
                lattice is real.
            LimitExceeded: If the search would take more than 10⁸ steps.

        >>> cl.named_lattice("A2").closest_vector(["11/20", "3/10"])
        (0, 0)
        >>> L = cl.rotation(3)
        >>> L.closest_vector(L.generator_matrix() @ [2, -1, 5] + 0.1, embedded=True)
        (2, -1, 5)
        """
        return metric.closest_vector(self._core, arguments.coordinates(self._core, point, embedded))

    # Numbers

    def generator_matrix(self, bits: int | None = None) -> Any:
        """The matrix R with the basis in its columns, so that coordinates u give the point R·u.

        The Gram matrix is Rᵀ·conj(R). R is real if the coordinates are in Z. For a lattice that is
        given by its Gram matrix, R is upper triangular with a positive diagonal.

        For an `IdealLattice` with the basis ν₁, …, νₙ and the form Tr(α·x·conj(y)), entry (r, k) is
        √σᵣ(α)·σᵣ(νₖ), where the σᵣ are the embeddings of the field over its base. In a cyclic field
        they are the powers 1, σ, σ², … of `NumberField.sigma`, unless the construction has an order
        of its own. Over Z a pair of complex embeddings gives two rows, which hold √2 times the real
        and the imaginary part.

        Args:
            bits: The precision of the entries in bits. None gives double precision.

        Returns:
            A NumPy array, or with ``bits`` an mpmath matrix.

        Raises:
            InputError: If ``bits`` is not a whole number of at least 1.
            LimitExceeded: If ``bits`` is above 1 000 000.

        >>> cl.rotation(2, method="cyclotomic").generator_matrix().round(4)
        array([[-0.5257, -0.8507],
               [-0.8507,  0.5257]])
        """
        if bits is None:
            return self._array.copy()
        from cyclolab.showing import precise

        bits = whole_number(bits, "bits", 1, MAX_PRECISION)
        return precise.shown(numerics.to_mpmath_matrix(self._core.matrix(bits)), bits)

    @cached_property
    def _array(self) -> Array:
        array = numerics.to_array(self._core.matrix(64))
        return array if self._core.coordinates == Coordinates() else array.astype(complex)

    def plot(self, ax: plots.Axes | None = None) -> plots.Axes:
        """Draw the points of a lattice in the real plane, and return the Matplotlib axes.

        Args:
            ax: The Matplotlib axes to draw on. None makes a new figure.

        Raises:
            InputError: If the generator matrix is not real and 2×2.

        >>> cl.rotation(2).plot().get_xlabel()
        'first coordinate'
        """
        matrix = self.reduce().generator_matrix()
        if matrix.shape != (2, 2) or matrix.dtype == complex:
            raise InputError("only a real lattice with a 2×2 generator matrix lies in a plane")
        return plots.plane_lattice(
            matrix, ("first coordinate", "second coordinate"), self._title(), ax
        )

    def certificate(self) -> dict[str, Any]:
        """Refuse to give a certificate, as only an `IdealLattice` has one.

        A certificate is about a basis in a number field. `realize_lattice` looks for such a basis,
        and `IdealLattice.certificate` then applies.

        Raises:
            InputError: If the lattice is not an `IdealLattice`.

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

    def __pari__(self) -> Gen:
        """The Gram matrix."""
        return pari(self.gram)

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
