"""The lattice of a module in a field, which every construction returns."""

from __future__ import annotations

from collections.abc import Sequence, Sized
from typing import Any

from cyclolab.certifying.envelope import checked
from cyclolab.discrete import alphabets
from cyclolab.engine import core, guarded_class, pari
from cyclolab.errors import InputError, LimitExceeded
from cyclolab.fields import (
    ElementLike,
    FieldElement,
    FieldLike,
    Ideal,
    NumberField,
    inner,
    square_root,
)
from cyclolab.lattices.core import bases, certificates, finite, products
from cyclolab.lattices.core.lattice import Lattice, lattice_of
from cyclolab.lattices.core.mixed_signature import Mixed
from cyclolab.lattices.core.module import FieldForm, Module, free_basis, read_alpha
from cyclolab.notation import pasted, writing
from cyclolab.values.results import Minimum


@guarded_class
class IdealLattice(Lattice):
    """An ideal I of a number field K, with the inner product Tr(α·x·conj(y)).

    Here x and y lie in I, and Tr is the trace from K down to its base field. The element α of K is
    totally positive: every embedding takes it to a positive real number. The coordinates of a point
    are integers of the base, so over Q(i) or Q(j) the lattice is complex.

    The embeddings of K place the lattice in space, as `Lattice.generator_matrix` describes.
    So to a `Lattice` this class adds `diversity` and `product_distance`, which govern the error
    rate on a fading channel.

    K is usually totally real or CM (a totally imaginary quadratic extension of a totally real
    field). Any other field over Q gets the inner product Σ σ(α)·σ(x)·conj(σ(y)), summed over its
    embeddings σ, which is irrational in general. Lengths are still compared exactly, but theta
    series and isometries are refused.

    Args:
        ideal: The ideal I, which may be fractional. A `NumberField`, or text for one, stands for
            its ring of integers.
        alpha: The element α, as a field element, a rational number or text.

    Raises:
        InputError: If α is not a totally positive element of K; if the base is larger than Q and K
            is neither totally real nor CM; or if I has no basis over the integers of the base.

    References:
        Bayer-Fluckiger, Oggier and Viterbo, "New Algebraic Constructions of Rotated Zⁿ-Lattice
        Constellations for the Rayleigh Fading Channel".

    >>> K = cl.NumberField("Q(zeta20)")
    >>> E8 = cl.IdealLattice(K.ideal(5, "zeta20 - 2"), alpha="1/10")
    >>> E8.is_unimodular, E8.is_cubic, E8.minimum(), E8.kissing_number()
    (True, False, 2 (exact), 240)
    """

    _core: FieldForm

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
        """The lattice on given elements of a field, with the inner product Tr(α·x·conj(y)).

        The trace goes down to the field's base. The elements need not span an ideal.

        Args:
            field: A `NumberField`, or text for one.
            basis: A list of field elements, numbers or texts, linearly independent over the base.
                Fewer than the degree over the base give a lattice of lower rank.
            alpha: The totally positive element α, in the same forms.

        Raises:
            InputError: If the basis is empty, too long or linearly dependent; if an element is not
                in the field; or if α is not totally positive.

        >>> cl.IdealLattice.from_basis("x^2 - x - 1", [1, "x"], alpha="(3 - x)/5").gram.tolist()
        [[1, 0], [0, 1]]
        """
        field = NumberField(field)
        alpha = read_alpha(field, alpha)
        basis, n = pasted.items(basis), field.relative_degree
        if isinstance(basis, str) or not isinstance(basis, Sized) or not 1 <= len(basis) <= n:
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
        """The number field of the lattice, over its base.

        Raises:
            LimitExceeded: If this is a `cyclotomic_lattice` whose field has a degree above 512.

        >>> cl.rotation(3).field.discriminant
        49
        """
        return self._core.module.field

    @property
    def basis(self) -> tuple[FieldElement, ...]:
        """The basis ν₁, …, νₙ of the lattice, as field elements.

        Raises:
            LimitExceeded: If this is a `cyclotomic_lattice` whose field has a degree above 512.

        >>> cl.IdealLattice(cl.NumberField("Q(i)")).basis
        (1, i)
        """
        return self._core.basis

    @property
    def alpha(self) -> FieldElement:
        """The totally positive element α in the inner product Tr(α·x·conj(y)).

        Raises:
            LimitExceeded: If this is a `cyclotomic_lattice` whose field has a degree above 512.

        >>> cl.perfect_code(4).lattice.alpha
        1/15
        """
        return self._core.module.alpha

    @property
    def ideal(self) -> Ideal:
        """The fractional ideal that the basis generates.

        A lattice from `from_basis` may be only a part of it.

        Raises:
            LimitExceeded: If this is a `cyclotomic_lattice` whose field has a degree above 512.

        >>> cl.perfect_code(4).lattice.ideal.norm()
        45
        """
        return self._core.module.ideal

    @property
    def diversity(self) -> int:
        """The least number of non-zero components that a non-zero point has in space.

        The components are the point's images under the embeddings of the field over its base. Over
        Q a pair of complex conjugate embeddings counts once. So a totally real field of degree n
        gives n, and a CM field of degree n over Q gives n/2.

        >>> cl.IdealLattice(cl.NumberField("Q(zeta8)")).diversity
        2
        """
        return self._core.diversity

    def product_distance(
        self, constellation: str | None = None, *, certify: bool = False
    ) -> Minimum[Any]:
        """The least product |x₁·x₂·…| of the components of a non-zero lattice point x.

        The components are the entries of R·u, for the generator matrix R and the coordinates u.
        The product is not squared, no root is taken, and the lattice is not rescaled.

        Over Q, the two real entries of a complex embedding count as one complex component. In a
        field that has real embeddings too that one counts twice, as in the norm: once would give
        the infimum 0.

        Args:
            constellation: A name such as ``"4-PAM"`` or ``"16-QAM"``. Each coordinate then ranges
                over the differences of its points, at unit spacing. A real lattice takes a square
                QAM as the PAM set along one axis. None takes the whole lattice.
            certify: If True and the bounds for the whole lattice do not meet, compute and prove the
                class group in order to close them, however long that takes.

        Returns:
            A `Minimum` with exact SymPy bounds. They may differ if no point attains the bound from
            the norm of the ideal, or if the constellation gives more than 2·10⁸ vectors of
            differences.

        Raises:
            InputError: If the constellation is unknown or does not lie among the lattice's
                coordinates, or the lattice is not discrete, as over the base Q(√2).

        >>> cl.rotation(3).product_distance()
        1/7 (exact)
        """
        model = self._core
        if constellation is None:
            coordinates = bases.discrete_coordinates(model)
            bounds = products.least_product(model, coordinates, bool(certify))
        else:
            alphabet, coordinates = finite.coordinates_for(model, alphabets.named(constellation))
            bounds = finite.least_product(model, alphabet, coordinates)
        lower, upper = square_root(bounds.lower), square_root(bounds.upper)
        return Minimum(lower, upper, coordinates.witness(bounds.vector), bounds.note)

    def product_kissing_number(self, constellation: str) -> int:
        """The number of differences of a finite constellation that attain its product distance.

        The differences are the non-zero vectors u that `product_distance` ranges over. Both u and
        -u count, and each counts once, however many pairs of points have it.

        Args:
            constellation: A name such as ``"4-PAM"`` or ``"16-QAM"``, as in `product_distance`.

        Raises:
            InputError: If the constellation is unknown or does not lie among the lattice's
                coordinates.
            LimitExceeded: If there are more than 2·10⁸ vectors of differences.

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
        """Evidence for the Gram matrix and the product distance, for `check_certificate`.

        It states the field, α, the basis, the Gram matrix and the squared product distance. If no
        point attains the lower bound from the norm of the ideal it states two bounds, even where
        the class group shows the upper one to be the minimum.

        Returns:
            A dict of plain JSON values.

        Raises:
            InputError: If the field is neither totally real nor CM, the basis does not span it, or
                the coordinates are not the integers of Q or of an imaginary quadratic base; or if
                the evidence is past the checker's limits.

        >>> c = cl.rotation(3).certificate()
        >>> c["product_distance_squared"], cl.check_certificate(c).is_valid
        ('1/49', True)
        """
        return checked(certificates.evidence(self._core))

    @property
    def merit(self) -> Any:
        """The product distance, normalised to compare lattices at equal energy.

        Let d be the `product_distance`, and V the volume of `Lattice.real_lattice`. For a real
        lattice in a totally real field the merit is d/V. For any other the product has half as
        many factors as the space has dimensions, and the merit is d/√V. Either way, scaling the
        lattice does not change it. It is an exact SymPy number.

        Raises:
            InputError: If the product distance is only bounded, the basis does not span the field,
                or the field is neither totally real nor CM.

        References:
            Wang, Liao, Wang and Xia, "Systematic and Optimal Cyclotomic Lattices and Diagonal
            Space-Time Block Code Designs".

        >>> cl.cyclotomic_lattice(6, 2).merit
        sqrt(3)/3
        """
        import sympy

        if not self._core.is_full or isinstance(self._core, Mixed):
            raise InputError("the merit needs a lattice of full rank in a totally real or CM field")
        distance = self.product_distance()
        if not distance.is_exact:
            raise InputError(
                f"the merit is not known, as the product distance is {distance}: see "
                "product_distance()"
            )
        omega = bases.discrete_coordinates(self._core).omega
        cell = 1 if omega is None else sympy.im(omega.to_sympy())
        volume = square_root(self._core.determinant())
        if omega is None and not self.field.is_totally_real:  # The product has n/2 factors.
            volume = sympy.sqrt(volume)
        return distance.lower / volume / sympy.sqrt(abs(cell)) ** self.dimension

    @property
    def m(self) -> int | None:
        """The argument m if the lattice is ``cyclotomic_lattice(m, n)``, else None.

        >>> cl.cyclotomic_lattice(6, 5).m
        6
        """
        return self._core.m

    @property
    def n(self) -> int | None:
        """The argument n if the lattice is ``cyclotomic_lattice(m, n)``, else None.

        It is not the `Lattice.dimension`.

        >>> cl.cyclotomic_lattice(6, 5).n
        5
        """
        return self._core.n

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, IdealLattice):
            return NotImplemented
        a, b = self._core, other._core
        is_alike = (a.rank, a.base, a.coordinates) == (b.rank, b.base, b.coordinates)
        return a is b or (is_alike and (self.alpha, self.basis) == (other.alpha, other.basis))

    __hash__ = Lattice.__hash__

    def _size(self) -> str:
        return f"{super()._size()} and diversity {self.diversity}"

    def _title(self) -> str:
        field = str(self.field)
        return f"Lattice in {field}" if len(field) <= 45 else super()._title()

    def _repr_latex_(self) -> str | None:
        if self.dimension > 8:
            return None
        lines = [
            rf"\text{{{self}}}",
            r"\text{in }" + inner.description(core(self.field), "latex"),
            rf"\displaystyle \alpha = {writing.written(self.alpha, 'latex')}",
            *(rf"\nu_{{{k}}} = {writing.written(a, 'latex')}" for k, a in enumerate(self.basis, 1)),
        ]
        return writing.latex_array(lines, "l") if max(map(len, lines)) < 300 else None


def _module(basis: list[FieldElement], alpha: FieldElement, ideal: Ideal | None = None) -> Module:
    kind = Module if alpha.field.is_totally_real or alpha.field.is_cm else Mixed
    return kind.of(basis, alpha, ideal=ideal)


def ideal_lattice(
    origin: FieldForm, construction: str, kind: type[IdealLattice] = IdealLattice
) -> IdealLattice:
    """The lattice that a construction has made in a field."""
    return lattice_of(origin, construction, kind)
