"""The lattice of a module in a field, which every construction returns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from cyclolab import alphabets
from cyclolab.certifying import checked
from cyclolab.engine import guarded_class, pari
from cyclolab.errors import InputError, LimitExceeded
from cyclolab.fields import inner
from cyclolab.fields.element import ElementLike, FieldElement
from cyclolab.fields.field import FieldLike, NumberField
from cyclolab.fields.ideal import Ideal
from cyclolab.fields.scalars import square_root
from cyclolab.lattices.core import certificates, finite, products, reduction
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.lattice import Lattice, lattice_of
from cyclolab.lattices.core.mixed import Mixed
from cyclolab.lattices.core.module import Hints, Module, Origin, free_basis, read_alpha
from cyclolab.notation import writing
from cyclolab.notation.writing import written
from cyclolab.results import Minimum


@guarded_class
class IdealLattice(Lattice):
    """An ideal with the form Tr(α·x·conj(y)), the trace going down to the field's base.

    α is totally positive, and coordinates are integers of the base. A field stands for its ring
    of integers. To a `Lattice` this adds the product distance.

    A field over Q that is not totally real or CM gets the form Σ σ(α)·σ(x)·conj(σ(y)), which is
    irrational. Lengths are still compared exactly, but theta series and isometries are refused.

    >>> K = cl.NumberField("Q(zeta20)")
    >>> E8 = cl.IdealLattice(K.ideal(5, "zeta20 - 2"), alpha="1/10")
    >>> E8.is_unimodular, E8.is_cubic, E8.minimum(), E8.kissing_number()
    (True, False, 2 (exact), 240)
    """

    _core: Origin

    def __init__(self, ideal: Ideal | NumberField | str, alpha: ElementLike = 1) -> None:
        if isinstance(ideal, NumberField | str):
            ideal = NumberField(ideal).ideal(1)
        if not isinstance(ideal, Ideal):
            raise InputError(f"expected an ideal, such as field.ideal(…), not {ideal!r:.60}")
        alpha = read_alpha(ideal.field, alpha)
        self._core = _module(free_basis(ideal), alpha, ideal)
        self.construction = "an ideal lattice"

    @classmethod
    def from_basis(
        cls, field: FieldLike, basis: Sequence[ElementLike], alpha: ElementLike = 1
    ) -> IdealLattice:
        """The lattice on elements that are independent over the base.

        They need not span an ideal. Fewer than the degree give a lattice of lower rank.

        >>> cl.IdealLattice.from_basis("x^2 - x - 1", [1, "x"], alpha="(3 - x)/5").gram.tolist()
        [[1, 0], [0, 1]]
        """
        field = NumberField(field)
        alpha, n = read_alpha(field, alpha), field.relative_degree
        if isinstance(basis, str) or not hasattr(basis, "__len__") or not 1 <= len(basis) <= n:
            raise InputError(
                f"a basis in {inner.name(field)} is a list of {n} elements, or of fewer for a "
                "lower rank"
            )
        module = _module([field(a) for a in basis], alpha)
        if pari.matrank(module.coefficients) < len(basis):
            raise InputError("the basis is linearly dependent over the base")
        return ideal_lattice(module, "a lattice on a given basis", cls)

    @property
    def field(self) -> NumberField:
        """The field of the basis.

        >>> cl.rotation(3).field.discriminant
        49
        """
        return self._core.module.field

    @property
    def basis(self) -> tuple[FieldElement, ...]:
        """The basis ν₁, …, νₙ over the integers of the base.

        >>> cl.IdealLattice(cl.NumberField("Q(i)")).basis
        (1, i)
        """
        return self._core.basis

    @property
    def alpha(self) -> FieldElement:
        """The totally positive α of the form.

        >>> cl.perfect_code(4).lattice.alpha
        1/15
        """
        return self._core.module.alpha

    @property
    def ideal(self) -> Ideal:
        """The ideal that the basis generates.

        >>> cl.perfect_code(4).lattice.ideal.norm()
        45
        """
        return self._core.module.ideal

    @property
    def diversity(self) -> int:
        """The least number of non-zero coordinates that a non-zero point has.

        >>> cl.IdealLattice(cl.NumberField("Q(zeta8)")).diversity
        2
        """
        return self._core.diversity

    def product_distance(
        self, constellation: str | None = None, *, certify: bool = False
    ) -> Minimum[Any]:
        """The least product of the moduli of a non-zero point's coordinates.

        The two real coordinates of a complex place count as one complex one. In a field that has
        real places too that one counts twice, as in the norm: once would give the infimum 0.
        With a ``constellation`` such as ``"4-PAM"`` the points are its differences, at unit
        spacing. If the bounds do not meet, ``certify`` lets the class group close them.

        >>> cl.rotation(3).product_distance()
        1/7 (exact)
        """
        model = self._core
        if constellation is None:
            coordinates = reduction.discrete_coordinates(model)
            bounds = products.least_product(model, coordinates, bool(certify))
        else:
            alphabet, coordinates = finite.coordinates_for(model, alphabets.named(constellation))
            bounds = finite.least_product(model, alphabet, coordinates)
        lower, upper = square_root(bounds.lower), square_root(bounds.upper)
        return Minimum(lower, upper, coordinates.witness(bounds.vector), bounds.note)

    def product_kissing_number(self, constellation: str) -> int:
        """The number of differences of a finite constellation that attain its product distance.

        >>> cl.rotation(2).product_kissing_number("2-PAM")
        8
        """
        alphabet, coordinates = finite.coordinates_for(self._core, alphabets.named(constellation))
        if not finite.is_small(self._core, alphabet):
            raise LimitExceeded(
                f"{alphabet.name} has more than {finite.MOST_DIFFERENCES} differences in "
                f"dimension {self.dimension}"
            )
        return 2 * len(finite.minimal_differences(self._core, alphabet, coordinates)[1])

    def certificate(self) -> dict[str, Any]:
        """Evidence for the Gram matrix, α and the product distance, for `check_certificate`.

        It is in plain JSON values. Where the floor from norms is not attained it states two
        bounds, even if the class group shows the upper one to be the minimum.

        >>> c = cl.rotation(3).certificate()
        >>> c["product_distance_squared"], cl.check_certificate(c).is_valid
        ('1/49', True)
        """
        return checked(certificates.evidence(self._core))

    @property
    def merit(self) -> Any:
        """The product distance over the square root of the real lattice's volume, in SymPy.

        It compares complex lattices over different coordinates at equal energy. It is an error
        if the product distance is only bounded.

        >>> cl.cyclotomic_lattice(6, 2).merit
        sqrt(3)/3
        """
        import sympy

        if not self._core.is_full or isinstance(self._core, Mixed):
            raise InputError("the merit needs a lattice of full rank in a totally real or CM field")
        distance, omega = self.product_distance(), reduction.discrete_coordinates(self._core).omega
        if not distance.is_exact:
            raise InputError(
                f"the merit is not known, as the product distance is {distance}: see "
                "product_distance()"
            )
        cell = 1 if omega is None else sympy.im(omega.to_sympy())
        volume = square_root(self._core.determinant())
        return distance.lower / volume / sympy.sqrt(abs(cell)) ** self.dimension

    @property
    def m(self) -> int | None:
        """The m of a cyclotomic lattice G_(m,n), else None.

        >>> cl.cyclotomic_lattice(6, 5).m
        6
        """
        return getattr(self._core, "m", None)

    @property
    def n(self) -> int | None:
        """The n of a cyclotomic lattice G_(m,n), else None.

        >>> cl.cyclotomic_lattice(6, 5).n
        5
        """
        return getattr(self._core, "n", None)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, IdealLattice):
            return NotImplemented
        a, b = self._core, other._core
        is_alike = (a.rank, a.base, a.coordinates) == (b.rank, b.base, b.coordinates)
        return a is b or (is_alike and (self.alpha, self.basis) == (other.alpha, other.basis))

    def __hash__(self) -> int:
        return hash(("IdealLattice", self.dimension))

    def _size(self) -> str:
        return f"{super()._size()} and diversity {self.diversity}"

    def _title(self) -> str:
        return f"Lattice in ${inner.name(self.field, 'latex')}$"

    def _repr_latex_(self) -> str | None:
        if self.dimension > 8:
            return None
        lines = [rf"\text{{{self}}}", rf"\displaystyle \alpha = {written(self.alpha, 'latex')}"]
        lines += [rf"\nu_{{{k}}} = {written(a, 'latex')}" for k, a in enumerate(self.basis, 1)]
        return writing.latex_array(lines, "l") if max(map(len, lines)) < 300 else None


def _module(basis: list[FieldElement], alpha: FieldElement, ideal: Ideal | None = None) -> Module:
    if alpha.field.is_totally_real or alpha.field.is_cm:
        return Module.of(basis, alpha, ideal=ideal)
    return Mixed(tuple(basis), alpha, Hints(), ideal, Coordinates())


def ideal_lattice(
    origin: Origin, construction: str, kind: type[IdealLattice] = IdealLattice
) -> IdealLattice:
    """The lattice that a construction has made in a field."""
    return lattice_of(origin, construction, kind)
