"""The lattice that every construction returns."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from cyclolab import alphabets, plots
from cyclolab.engine import convert, forms, numerics
from cyclolab.engine.exact import Exact
from cyclolab.engine.session import guarded_class, pari
from cyclolab.errors import InputError, LimitExceeded
from cyclolab.fields import inner
from cyclolab.fields.element import FieldElement
from cyclolab.fields.field import NumberField
from cyclolab.fields.ideal import Ideal
from cyclolab.lattices.core import coordinates as rings
from cyclolab.lattices.core import finite, reduction
from cyclolab.lattices.core.module import Model, Module, free_basis, read_alpha
from cyclolab.limits import MAX_PRECISION, whole_number
from cyclolab.notation import writing
from cyclolab.notation.writing import written
from cyclolab.results import Minimum


@guarded_class
class IdealLattice(Exact):
    """An ideal with the form Tr(α·x·conj(y)), the trace going down to the field's base.

    The field must be totally real or CM, and α totally positive. Coordinates are integers of the
    base. A field stands for its ring of integers.

    Attributes:
        construction: How the lattice was made, in a few words.

    >>> K = cl.NumberField("Q(zeta20)")
    >>> E8 = cl.IdealLattice(K.ideal(5, "zeta20 - 2"), alpha="1/10")
    >>> E8.is_unimodular, E8.is_cubic, E8.minimum(), E8.kissing_number()
    (True, False, 2 (exact), 240)
    """

    construction: str
    _model: Model

    def __init__(self, ideal: Ideal | NumberField, alpha: Any = 1) -> None:
        if isinstance(ideal, NumberField):
            ideal = ideal.ideal(1)
        if not isinstance(ideal, Ideal):
            raise InputError(f"expected an ideal, such as field.ideal(…), not {ideal!r:.60}")
        alpha = read_alpha(ideal.field, alpha)
        self._define(Module.of(free_basis(ideal), alpha, ideal=ideal), "an ideal lattice")

    @classmethod
    def from_basis(
        cls, field: NumberField | str, basis: Sequence[Any], alpha: Any = 1
    ) -> IdealLattice:
        """The lattice on a given basis of the field over its base. It need not span an ideal.

        >>> cl.IdealLattice.from_basis("x^2 - x - 1", [1, "x"], alpha="(3 - x)/5").gram.tolist()
        [[1, 0], [0, 1]]
        """
        field = NumberField(field)
        alpha, n = read_alpha(field, alpha), field.relative_degree
        if isinstance(basis, str) or not hasattr(basis, "__len__") or len(basis) != n:
            raise InputError(
                f"a basis of {inner.name(field)} over its base is a list of {n} elements"
            )
        module = Module.of([field(a) for a in basis], alpha)
        if not pari.matdet(module.coefficients):
            raise InputError("the basis is linearly dependent over the base")
        return cls._make(module, "a lattice on a given basis")

    def _build(self, *definition: Any) -> None:
        self._set(_model=definition[0], construction=definition[1])

    def _rebased(self, module: Module) -> IdealLattice:
        return IdealLattice._make(module, self.construction)

    # Exact data

    @property
    def field(self) -> NumberField:
        """The field of the basis.

        >>> cl.rotation(3).field.discriminant
        49
        """
        return self._model.module.field

    @property
    def basis(self) -> tuple[FieldElement, ...]:
        """The basis ν₁, …, νₙ over the integers of the base.

        >>> cl.IdealLattice(cl.NumberField("Q(i)")).basis
        (1, i)
        """
        return self._model.basis

    @property
    def alpha(self) -> FieldElement:
        """The totally positive α of the form.

        >>> cl.perfect_code(4).lattice.alpha
        1/15
        """
        return self._model.module.alpha

    @property
    def ideal(self) -> Ideal:
        """The ideal that the basis generates.

        >>> cl.perfect_code(4).lattice.ideal.norm()
        45
        """
        return self._model.module.ideal

    @property
    def dimension(self) -> int:
        """The number of basis vectors.

        >>> cl.rotation(5).dimension
        5
        """
        return self._model.rank

    @cached_property
    def gram(self) -> Any:
        """The matrix of the Tr(α·νₖ·conj(νₗ)), exact, in SymPy.

        >>> cl.IdealLattice(cl.NumberField("x^2 - x - 1")).gram.tolist()
        [[2, 1], [1, 3]]
        """
        import sympy

        base, rows = self._model.base, convert.columns(self._model.gram.mattranspose())
        return sympy.ImmutableMatrix(
            [[inner.from_absolute(base, c).to_sympy() if c else 0 for c in row] for row in rows]
        )

    @cached_property
    def determinant(self) -> Any:
        """The determinant of the Gram matrix.

        >>> cl.IdealLattice(cl.NumberField("x^2 - x - 1")).determinant == 5
        True
        """
        return rings.exact(self._model.determinant())

    @property
    def diversity(self) -> int:
        """The least number of non-zero coordinates that a non-zero point has.

        >>> cl.IdealLattice(cl.NumberField("Q(zeta8)")).diversity
        2
        """
        return self._model.diversity

    @cached_property
    def is_unimodular(self) -> bool:
        """Whether the lattice equals its dual.

        >>> cl.IdealLattice(cl.NumberField("Q(i)"), alpha="1/2").is_unimodular
        True
        """
        return reduction.is_unimodular(self._model)

    @cached_property
    def is_cubic(self) -> bool:
        """Whether the lattice has an orthonormal basis. `reduce` finds it.

        >>> cl.IdealLattice(cl.NumberField("x^2 - x - 1"), alpha="(2 + x)/5").is_cubic
        True
        """
        if reduction.is_identity(self._model.gram):
            return True
        return self.is_unimodular and reduction.orthonormal_basis(self._model.module) is not None

    def reduce(self) -> IdealLattice:
        """The same lattice on an orthonormal basis if it has one, else on an LLL-reduced one.

        >>> cl.IdealLattice(cl.NumberField("x^2 - x - 1"), alpha="(2 + x)/5").reduce().gram.tolist()
        [[1, 0], [0, 1]]
        """
        if reduction.is_identity(self._model.gram):
            return self
        return self._rebased(reduction.reduced(self._model.module))

    def dual(self) -> IdealLattice:
        """The dual lattice under the same form, on the dual basis.

        >>> cl.IdealLattice(cl.NumberField("Q(i)")).dual().basis
        (1/2, i/2)
        """
        if reduction.is_identity(self._model.gram):
            return self
        module = self._model.module
        basis = module.combinations(rings.conjugated(module.gram**-1, self._model.base))
        dual = Module.of(
            basis,
            module.alpha,
            module.hints._replace(witnesses=(), settled=False),
            None,
            module.coordinates,
        )
        return IdealLattice._make(dual, f"the dual of {self.construction}")

    # Distances

    def minimum(self) -> Minimum[Fraction]:
        """The least squared length of a non-zero point, with its coordinates as the witness.

        >>> cl.IdealLattice(cl.NumberField("Q(j)")).minimum()
        2 (exact)
        """
        gram = reduction.real_gram(self._model)
        vector = forms.shortest_vector(gram)
        value = convert.to_fraction(forms.norm_of(gram, vector))
        witness = reduction.discrete_coordinates(self._model).witness(
            reduction.as_pairs(vector, self.dimension)
        )
        return Minimum(value, value, witness, "by enumeration")

    def kissing_number(self) -> int:
        """The number of points of least non-zero length.

        >>> cl.IdealLattice(cl.NumberField("Q(j)")).kissing_number()
        6
        """
        return forms.count_vectors(reduction.real_gram(self._model), self.minimum().lower)

    def product_distance(
        self, constellation: str | None = None, *, certify: bool = False
    ) -> Minimum[Any]:
        """The least product of the moduli of a non-zero point's coordinates.

        Where the diversity is half the dimension, two real coordinates count as one complex one.
        With a ``constellation`` such as ``"4-PAM"`` the points are its differences, at unit
        spacing. If the bounds do not meet, ``certify`` lets the class group close them.

        >>> cl.rotation(3).product_distance()
        1/7 (exact)
        """
        model = self._model
        if constellation is None:
            coordinates = reduction.discrete_coordinates(model)
            bounds = model.least_product(coordinates, bool(certify))
        else:
            alphabet, coordinates = finite.coordinates_for(model, alphabets.named(constellation))
            bounds = finite.least_product(model, alphabet, coordinates)
        return Minimum(
            rings.square_root(bounds.lower),
            rings.square_root(bounds.upper),
            coordinates.witness(bounds.vector),
            bounds.note,
        )

    @property
    def _least_product(self) -> Any:
        return self._model.least_product(reduction.discrete_coordinates(self._model), False)

    def product_kissing_number(self, constellation: str) -> int:
        """The number of differences of a finite constellation that attain its product distance.

        >>> cl.rotation(2).product_kissing_number("2-PAM")
        8
        """
        alphabet, coordinates = finite.coordinates_for(self._model, alphabets.named(constellation))
        if not finite.is_small(self._model, alphabet):
            raise LimitExceeded(
                f"{alphabet.name} has more than {finite.MOST_DIFFERENCES} differences in "
                f"dimension {self.dimension}"
            )
        return 2 * len(finite.minimal_differences(self._model, alphabet, coordinates)[1])

    @property
    def merit(self) -> Any:
        """The product distance over the square root of the real lattice's volume, in SymPy.

        It compares complex lattices over different coordinates at equal energy. It is an error
        if the product distance is only bounded.

        >>> cl.cyclotomic_lattice(6, 2).merit
        sqrt(3)/3
        """
        import sympy

        distance, omega = self.product_distance(), reduction.discrete_coordinates(self._model).omega
        if not distance.is_exact:
            raise InputError(
                f"the merit is not known, as the product distance is {distance}: see "
                "product_distance()"
            )
        cell = 1 if omega is None else sympy.im(omega.to_sympy())
        return (
            distance.lower
            / rings.square_root(self._model.determinant())
            / sympy.sqrt(abs(cell)) ** self.dimension
        )

    @property
    def m(self) -> int | None:
        """The m of a cyclotomic lattice G_(m,n), else None.

        >>> cl.cyclotomic_lattice(6, 5).m
        6
        """
        return self._model.parameters.get("m")

    @property
    def n(self) -> int | None:
        """The n of a cyclotomic lattice G_(m,n), else None.

        >>> cl.cyclotomic_lattice(6, 5).n
        5
        """
        return self._model.parameters.get("n")

    # Numbers

    def generator_matrix(self, bits: int | None = None) -> Any:
        """The matrix R with the embedded basis in its columns: a point is ``R @ u``.

        It is a NumPy array, or with ``bits`` an mpmath matrix of that accuracy. Row r is
        √σᵣ(α)·σᵣ(ν), the σᵣ being the powers of σ in a cyclic field. Over Z it is real.

        >>> cl.rotation(2, method="cyclotomic").generator_matrix().round(4)
        array([[-0.5257, -0.8507],
               [-0.8507,  0.5257]])
        """
        if bits is None:
            return self._array.copy()
        return numerics.to_mpmath_matrix(
            self._model.matrix(whole_number(bits, "bits", 1, MAX_PRECISION))
        )

    @cached_property
    def _array(self) -> Any:
        array = numerics.to_array(self._model.matrix(64))
        return array if self._model.coordinates == rings.Coordinates() else array.astype(complex)

    def plot(self, ax: Any = None) -> Any:
        """Draw a lattice in the real plane, and return the Matplotlib axes.

        >>> cl.rotation(2).plot().get_xlabel()
        'first coordinate'
        """
        matrix = self.reduce().generator_matrix()
        if matrix.shape != (2, 2) or matrix.dtype == complex:
            raise InputError("only a real lattice of dimension 2 lies in a plane")
        labels = ("first coordinate", "second coordinate")
        return plots.plane_lattice(
            matrix, labels, f"Lattice in ${inner.name(self.field, 'latex')}$", ax
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, IdealLattice):
            return NotImplemented
        a, b = self._model, other._model
        return a is b or (
            a.rank == b.rank
            and a.base == b.base
            and a.coordinates == b.coordinates
            and (self.alpha, self.basis) == (other.alpha, other.basis)
        )

    def __hash__(self) -> int:
        return hash(("IdealLattice", self.dimension))

    def __repr__(self) -> str:
        coordinates = self._model.coordinates
        kind = coordinates.kind if coordinates else None
        ring = {"PAM": " over Z", "QAM": " over Z[i]", "HEX": " over Z[j]", None: ""}[kind]
        return (
            f"lattice of dimension {self.dimension}{ring} and diversity {self.diversity}: "
            f"{self.construction}"
        )

    def _repr_latex_(self) -> str | None:
        if self.dimension > 8:
            return None
        lines = [rf"\text{{{self}}}", rf"\displaystyle \alpha = {written(self.alpha, 'latex')}"]
        lines += [rf"\nu_{{{k}}} = {written(a, 'latex')}" for k, a in enumerate(self.basis, 1)]
        return writing.latex_array(lines, "l") if max(map(len, lines)) < 300 else None
