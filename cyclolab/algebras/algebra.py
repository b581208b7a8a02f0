"""Simple algebras: what every one can be asked, however it is given."""

from __future__ import annotations

import itertools
import operator
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from cyclolab import pickles
from cyclolab.algebras.core.layered import LayeredModel
from cyclolab.algebras.core.simple import SimpleTable
from cyclolab.algebras.core.stored import StoredTable
from cyclolab.algebras.element import AlgebraElement, AlgebraElementLike, column_of, read_element
from cyclolab.algebras.order import Order, checked_order
from cyclolab.engine import Public, core, guarded_class, pari
from cyclolab.errors import InputError
from cyclolab.fields import (
    ElementLike,
    FieldElement,
    Ideal,
    Number,
    NumberField,
    PrimeIdeal,
    inner,
    prime_of,
)
from cyclolab.notation import writing
from cyclolab.notation.tree import Node
from cyclolab.notation.writing import Style

Kind = TypeVar("Kind", bound="Algebra")

__getattr__ = pickles.moved("CyclicAlgebra")


@guarded_class
class Algebra(Public):
    """A simple algebra of finite dimension over its centre, which is a number field F.

    It is an algebra of square matrices over a division algebra. This class is the base of
    `CyclicAlgebra`, and of the `CodeAlgebra` that a code generates. Call one for an
    `AlgebraElement`.

    An algebra with no cyclic form is known by its multiplication table, on a basis 1, e₁, e₂, …
    over F. Its elements are written in those letters, as in ``A("1 + e_1*e_2")``.

    Attributes:
        centre: F, a `NumberField`.
        degree: The square root n of its dimension over the centre. A field has degree 1.
        index: The degree of the division algebra over which it is an algebra of matrices.

    >>> isinstance(cl.quaternion_algebra("Q", -1, -1), cl.Algebra)
    True
    >>> cl.named_code("silver").underlying_algebra().maximal_order().discriminant
    (4)
    """

    centre: NumberField
    degree: int
    index: int
    _table: StoredTable | None = None

    def __init__(self) -> None:
        raise InputError(
            "an algebra comes from CyclicAlgebra, quaternion_algebra, division_algebra or a code's "
            "underlying_algebra()"
        )

    @property
    def is_division(self) -> bool:
        """Whether every non-zero element has an inverse, which is when `index` equals `degree`.

        >>> cl.CyclicAlgebra("Q(i)", -1).is_division
        True
        """
        return self.index == self.degree

    def element(self, coefficients: Sequence[ElementLike]) -> AlgebraElement:
        """The element with given coefficients.

        In a `CyclicAlgebra` of degree n it is x₀ + x₁·e + … + xₙ₋₁·eⁿ⁻¹, with the xₖ in K. In an
        algebra with no cyclic form it is x₀ + x₁·e₁ + x₂·e₂ + …, with n² of the xₖ in the centre.

        Args:
            coefficients: The list x₀, x₁, …, as text or exact numbers. Those left out at the end
                are zero.

        Raises:
            InputError: If ``coefficients`` is no list of such numbers, or is too long.

        >>> cl.CyclicAlgebra("Q(i)", -1).element(["1 + i", 2]).reduced_norm()
        6
        """
        return AlgebraElement(self, coefficients)

    def __call__(self, value: AlgebraElementLike) -> AlgebraElement:
        """An element from its text, a number, or the list of its coefficients.

        >>> cl.CyclicAlgebra("Q(i)", -1)("e*i + i*e + 1/e")
        -e
        """
        return read_element(self._presentation, value)

    def order(self, generators: Iterable[AlgebraElementLike]) -> Order:
        """The `Order` that some elements generate as a ring, with the integers of the centre.

        Args:
            generators: A list of elements of the algebra, in any form that calling it takes.

        Raises:
            InputError: If ``generators`` is not a list of elements of the algebra, or if their ring
                is no order, because it has an element that is not integral or does not span the
                algebra.
            LimitExceeded: If the dimension of the algebra over Q is above 1024.

        >>> cl.CyclicAlgebra("Q(i)", -1).order(["2i", "e"]).discriminant
        (256)
        """
        return Order(self, generators)

    def maximal_order(self) -> Order:
        """A maximal order. In a cyclic algebra it contains `CyclicAlgebra.natural_order`.

        It is checked to be a ring with the discriminant that the local indices give, which proves
        that it is maximal. Which maximal order it is may differ between versions of PARI.

        Raises:
            LimitExceeded: If the dimension of the algebra over Q is above 1024. With no cyclic
                form, also if a composite number of over 50 digits would have to be factored.

        References:
            Ivanyos and Rónyai, "Finding maximal orders in semisimple algebras over Q".

        >>> cl.CyclicAlgebra("Q(zeta9)", -1).maximal_order().discriminant
        (387420489)
        """
        return self._presentation._maximal_order

    @property
    def maximal_order_discriminant(self) -> Ideal:
        """The discriminant that all maximal orders share, as an `Ideal` of the centre.

        It is the product of 𝔭^(n²(1 - 1/m)) over the prime ideals 𝔭 of the centre, where n is
        `degree` and m is the local index at 𝔭, the denominator of the Hasse invariant there. The
        normalisation is that of `Order.discriminant`.

        >>> cl.CyclicAlgebra("Q(i)", -1).maximal_order_discriminant
        (4)
        """
        n, result = self.degree, self.centre.ideal(1)
        for prime, index in self._presentation._prime_indices.items():
            result *= (prime ** (n - n // index)) ** n
        return result

    # What follows is the general method. A subclass overrides what its own form gives faster.

    @property
    def _presentation(self) -> Algebra:
        """The algebra to which the elements and the orders belong. Ask it for what follows."""
        return self

    @cached_property
    def _simple(self) -> SimpleTable:
        if self.degree == 1:
            return SimpleTable.of_field(self.centre)
        if self._table is None:
            raise InputError("this algebra was stored without its table: ask its code for it again")
        return self._table.simple

    @cached_property
    def _core(self) -> LayeredModel:
        return self._simple.layered

    @property
    def _prime_indices(self) -> dict[PrimeIdeal, int]:
        """The local indices at some primes of the centre, among which are all that ramify."""
        indices = self._simple.maximal_order.indices if self.index > 1 else []
        return {prime_of(self.centre, P.prime): index for P, index in indices}

    @cached_property
    def _maximal_order(self) -> Order:
        return checked_order(
            self, self._simple.maximal_order.order, self.maximal_order_discriminant
        )

    @property
    def _scalars(self) -> NumberField:
        """The field of the coefficients of an element."""
        return self.centre

    def _rows(self, x: AlgebraElement) -> list[list[FieldElement]]:
        """The matrix whose row k has the coefficients of bₖ·x, for the basis bₖ of the model."""
        model = self._simple.layered
        products = model.right(column_of(x)) * model.units
        return [list(map(inner.public, model.coefficients(column))) for column in products]

    def _reduced_trace(self, x: AlgebraElement) -> FieldElement:
        trace = self._core.reduced_traces(pari.matconcat([column_of(x)]))[0]
        return inner.from_coordinates(self.centre, trace)

    def _reduced_norm(self, x: AlgebraElement) -> FieldElement:
        """The last elementary symmetric function of the eigenvalues, by Newton's identities."""
        sums = [(-((-x) ** k)).reduced_trace() for k in range(1, self.degree + 1)]
        elementary = [self.centre(1)]
        for k in range(1, self.degree + 1):
            terms = map(operator.mul, sums, reversed(elementary))
            elementary.append(sum(terms, self.centre(0)) / k)
        return elementary[-1]

    # Text

    @property
    def _numbers(self) -> NumberField:
        """The field of the numbers in the text of an element."""
        return self._scalars

    @property
    def _letters(self) -> dict[str, AlgebraElement]:
        """The elements that have a letter and are no numbers."""
        taken = inner.taken_letters(core(self.centre))
        names = (f"e_{k}" for k in itertools.count(1) if f"e_{k}" not in taken)
        return {next(names): AlgebraElement(self, [0] * k + [1]) for k in range(1, self.degree**2)}

    def _coordinates(self, x: AlgebraElement) -> list[Number]:
        """The coefficients in the centre on 1 and the letters."""
        return list(map(core, x.coefficients))

    def _as_written(self, echelon: list[AlgebraElement]) -> list[AlgebraElement]:
        """A Z-basis that is in echelon form on the layers, brought to that form on the letters."""
        return echelon

    def _write(self, x: AlgebraElement, style: Style) -> str:
        """An element as a combination of 1 and the letters."""
        letters = [Node("name", name=name) for name in self._letters]
        terms: dict[tuple[int, ...], Fraction] = {}
        for k, number in enumerate(self._coordinates(x)):
            exponents = [int(k == m + 1) for m in range(len(letters))]
            terms |= {(*key, *exponents): c for key, c in inner.terms(number).items()}
        all_letters = [*core(self._numbers).letters, *letters]
        return writing.polynomial(terms, all_letters, style, rising=len(letters))

    def _name(self, style: Style) -> str:
        kind = writing.words(f"a simple algebra of degree {self.degree} over ", style)
        return kind + inner.name(self.centre, style)

    def _where(self, style: Style) -> str:
        """What the letters in the name stand for, if that is short."""
        field = core(self._numbers)
        if len(text := inner.where(field)) > 110:
            return ""
        return text if style == "text" else inner.where(field, style)


def algebra_of(
    kind: type[Kind], centre: NumberField, *, degree: int, index: int, table: StoredTable | None
) -> Kind:
    """An algebra of some subclass, whose degree and index are known."""
    algebra = object.__new__(kind)
    algebra.centre, algebra.degree, algebra.index, algebra._table = centre, degree, index, table
    return algebra


def name_of(algebra: Algebra) -> str:
    """An algebra's name, without its index."""
    return algebra._name("text")
