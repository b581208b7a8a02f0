"""Orders of any algebra, as users get them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import cyclolab as cl
from cyclolab import progress
from cyclolab.algebras.core.lattice import ZLattice
from cyclolab.algebras.core.least_order import least_order
from cyclolab.algebras.element import (
    AlgebraElement,
    AlgebraElementLike,
    are_same,
    column_of,
    presentation,
)
from cyclolab.engine import Exact, Gen, Public, convert, core, guarded_class
from cyclolab.errors import CyclolabError, InputError
from cyclolab.fields import Ideal, NotInField, Number, ideal_of, inner
from cyclolab.notation import pasted, writing


@dataclass(frozen=True, eq=False, kw_only=True)
class OrderModel(Exact):
    """The span of ``entries`` over ``scale``, on the integral ``basis`` that PARI had then."""

    algebra: cl.Algebra
    basis: str
    entries: str
    scale: int

    @staticmethod
    def of(algebra: cl.Algebra, lattice: ZLattice) -> OrderModel:
        basis, entries = core(algebra).field.model.basis_text, convert.matrix_text(lattice.matrix)
        order = OrderModel(algebra=algebra, basis=basis, entries=entries, scale=int(lattice.scale))
        vars(order)["lattice"] = lattice
        return order

    @cached_property
    def lattice(self) -> ZLattice:
        model = core(self.algebra)
        matrix = model.from_basis(self.basis, convert.matrix_from_text(self.entries))
        return ZLattice.spanned(model, matrix / self.scale)

    @cached_property
    def discriminant(self) -> Gen:
        return core(self.algebra).discriminant(self.lattice)

    @cached_property
    def echelon_basis(self) -> list[tuple[Number, ...]]:
        """The Z-basis in Hermite form on the monomials in the user's letters, by coefficients."""
        model = core(self.algebra)
        change = inner.monomial_matrix(model.field, model.nf.nf_get_zk())
        echelon = convert.centred(convert.rational_hnf(model.on_layers(change, self.lattice.basis)))
        layers = [inner.from_monomials(model.field, rows) for rows in model.layers(echelon)]
        return list(zip(*layers, strict=True))


@guarded_class
class Order(Public, writing.Written):
    """An order of an algebra: a subring that is also a lattice of full rank.

    It contains the ring of integers of the centre. `Algebra.maximal_order`, `Algebra.order` and
    `CyclicAlgebra.natural_order` return one, and `order_code` makes a space-time code of it.

    ``a in O`` tests an element or its text. ``==`` compares orders, and ``<=``, ``<``, ``>=`` and
    ``>`` test inclusion between orders of one algebra.

    Args:
        algebra: An `Algebra`, such as a `CyclicAlgebra` or a `QuaternionAlgebra`.
        generators: A list of elements of the algebra, in any form that calling it takes. The order
            is the least ring that contains them and the integers of the centre.

    Raises:
        InputError: If ``algebra`` is no algebra, or ``generators`` is not a list of its elements.
            Also if their ring has an element that is not integral, or does not span the algebra.
        LimitExceeded: If the dimension of the algebra over Q is above 1024.

    >>> H = cl.quaternion_algebra("Q", -1, -1)
    >>> hurwitz = H.order(["i", "(1 + i + j + k)/2"])
    >>> hurwitz
    a maximal order of rank 4 and discriminant (4) in (-1, -1) over Q
    >>> "j" in hurwitz, "j/2" in hurwitz, H.natural_order() <= hurwitz
    (True, False, True)
    """

    _core: OrderModel

    def __init__(self, algebra: cl.Algebra, generators: Iterable[AlgebraElementLike]) -> None:
        algebra = presentation(algebra, "an order")
        generators = pasted.items(generators)
        if isinstance(generators, str) or not isinstance(generators, Iterable):
            raise InputError(
                f"an order needs a list of generators, not {type(generators).__name__}"
            )
        columns = [column_of(algebra(a)) for a in generators]
        self._core = OrderModel.of(algebra, least_order(core(algebra), columns))

    @property
    def algebra(self) -> cl.Algebra:
        """The algebra that this is an order of.

        >>> cl.densest_code(2).order.algebra.is_division
        True
        """
        return self._core.algebra

    @cached_property
    def basis(self) -> tuple[AlgebraElement, ...]:
        """A Z-basis of the order, which begins with 1.

        It has n²·[F : Q] elements, where n is the degree of the algebra and F is its centre. It is
        in echelon form on the monomials in the letters of the algebra.

        >>> cl.quaternion_algebra("Q", -1, -1).maximal_order().basis
        (1, i, j, (1 + i + j + k)/2)
        """
        rows = self._core.echelon_basis
        elements = [AlgebraElement(self.algebra, list(map(inner.public, row))) for row in rows]
        return tuple(self.algebra._as_written(elements))

    @cached_property
    def discriminant(self) -> Ideal:
        """The discriminant over the integers of the centre, as an `Ideal` of the centre.

        Let n be the degree of the algebra, and Trd its reduced trace. The ideal is generated by the
        determinants det(Trd(aₖ·aₗ)), for all choices of n² elements aₖ of the order. It is the n-th
        power of the reduced discriminant.

        >>> cl.CyclicAlgebra("Q(i)", -1).natural_order().discriminant
        (16)
        """
        return ideal_of(self.algebra.centre, self._core.discriminant)

    @property
    def is_maximal(self) -> bool:
        """Whether no larger order contains this one.

        That is so exactly if its discriminant is `Algebra.maximal_order_discriminant`.

        >>> cl.CyclicAlgebra("Q(i)", -1).natural_order().is_maximal
        False
        """
        return self.discriminant == self.algebra.maximal_order_discriminant

    def __contains__(self, value: AlgebraElementLike) -> bool:
        try:
            return self._core.lattice.holds(column_of(self.algebra(value)))
        except NotInField:
            return False

    def __le__(self, other: Order) -> bool:
        if not isinstance(other, Order):
            return NotImplemented
        if not are_same(self.algebra, other.algebra):
            raise InputError("the orders lie in different algebras")
        if core(self.algebra).field.key != core(other.algebra).field.key:
            return all(a in other for a in self.basis)
        return self._core.lattice <= other._core.lattice

    def __lt__(self, other: Order) -> bool:
        return self <= other and self != other if isinstance(other, Order) else NotImplemented

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Order):
            return NotImplemented
        is_alike = are_same(self.algebra, other.algebra) and self.discriminant == other.discriminant
        return is_alike and self <= other

    def __hash__(self) -> int:
        return hash(("Order", self.algebra))

    def _text(self, style: writing.Style = "text") -> str:
        kind = "a maximal order" if self.is_maximal else "an order, not maximal,"
        rank = core(self.algebra).dimension
        opening = writing.words(f"{kind} of rank {rank} and discriminant ", style)
        ideal = writing.written(self.discriminant, style)
        algebra = self.algebra._name(style) + self.algebra._where(style)
        return opening + ideal + writing.words(" in ", style) + algebra


def public_order(algebra: cl.Algebra, lattice: ZLattice) -> Order:
    """The order for users that a lattice is known to be."""
    order = object.__new__(Order)
    order._core = OrderModel.of(algebra, lattice)
    return order


def checked_order(algebra: cl.Algebra, lattice: ZLattice, discriminant: Ideal | None) -> Order:
    """The order for users, once a lattice is seen to be a ring of this discriminant."""
    order, model = public_order(algebra, lattice), core(algebra)
    with progress.step(f"checking an order of rank {model.dimension}", model.dimension > 300):
        is_stated = discriminant is None or core(order).discriminant == core(discriminant).hnf
        if not (is_stated and model.is_ring(lattice)):
            raise CyclolabError("an order failed its check: please report this input")
    return order
