"""Elements of algebras."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Sequence, Sized
from functools import cached_property
from typing import TypeAlias, cast

import cyclolab as cl
from cyclolab.engine import Gen, Public, convert, core, guarded, guarded_class, pari
from cyclolab.errors import DivisionByZero, InputError
from cyclolab.fields import ElementLike, FieldElement, Operand, inner
from cyclolab.inputs.arrays import Array
from cyclolab.inputs.limits import whole_number
from cyclolab.notation import writing
from cyclolab.notation.symbolic import is_exact_number
from cyclolab.notation.tree import Node, constant
from cyclolab.values.habits import Powered


@guarded_class
class AlgebraElement(Public, Powered, writing.Written):
    """An element of an `Algebra`, such as x₀ + x₁·e + … + xₙ₋₁·eⁿ⁻¹ in a cyclic one (K/F, σ, γ).

    Calling the algebra makes one, as in ``A("1 + e")``, and so does `Algebra.element`.

    Elements take ``+``, ``-``, ``*``, ``/`` and ``==``, and ``**`` with an integer exponent. The
    other operand may also be an exact number of K, but not text. Multiplication does not commute,
    and ``a / b`` is a·b⁻¹.

    Attributes:
        algebra: Its algebra. For that of a code, it is the cyclic form if one was found.
        coefficients: The tuple x₀, …, xₙ₋₁ of elements of K. A quaternion too has two of them, not
            its four coefficients on 1, i, j and k. With no cyclic form, they are the n² numbers of
            the centre that multiply 1, e₁, e₂, …

    >>> H = cl.CyclicAlgebra("Q(i)", -1)
    >>> i, e = H.element(["i"]), H.element([0, 1])
    >>> e * i, e**2, (1 + e).inverse()
    (-i·e, -1, (-e + 1)/2)
    """

    algebra: cl.Algebra
    coefficients: tuple[FieldElement, ...]

    def __init__(self, algebra: cl.Algebra, coefficients: Sequence[ElementLike]) -> None:
        self.algebra = algebra = presentation(algebra, "an element")
        field = algebra._scalars
        length = algebra.degree**2 * algebra.centre.degree // field.degree
        is_list = isinstance(coefficients, Sized) and not isinstance(coefficients, str)
        if not is_list or len(coefficients) > length:
            advice = ": call the algebra to read text" if isinstance(coefficients, str) else ""
            raise InputError(
                f"an element needs a list of at most {length} coefficients, "
                f"not {coefficients!r:.80}{advice}"
            )
        zeros = [0] * (length - len(coefficients))
        self.coefficients = tuple(map(field, [*coefficients, *zeros]))

    @cached_property
    def _rows(self) -> list[list[FieldElement]]:
        """The matrix by which the element multiplies a row of coefficients from the right."""
        return self.algebra._rows(self)

    @cached_property
    def _matrix(self) -> Gen:
        return convert.from_rows([[core(a).value for a in row] for row in self._rows])

    def _from_row(self, row: Gen) -> AlgebraElement:
        """The element whose matrix has this top row."""
        result, field = object.__new__(AlgebraElement), self.algebra._scalars
        result.algebra = self.algebra
        result.coefficients = tuple(inner.element(field, a) for a in row)
        return result

    @property
    def _row(self) -> Gen:
        return pari([core(a).value for a in self.coefficients])

    def _combine(
        self, other: AlgebraElement | Operand, operation: Callable[[AlgebraElement], AlgebraElement]
    ) -> AlgebraElement:
        if isinstance(other, AlgebraElement):
            if not are_same(other.algebra, self.algebra):
                raise InputError("the elements lie in different algebras")
            return operation(read_element(self.algebra, other))
        if isinstance(other, FieldElement) or is_exact_number(other):
            return operation(self.algebra.element([other]))
        return NotImplemented  # type: ignore[no-any-return]

    def __add__(self, other: AlgebraElement | Operand) -> AlgebraElement:
        return self._combine(other, lambda b: self._from_row(self._row + b._row))

    def __sub__(self, other: AlgebraElement | Operand) -> AlgebraElement:
        return self._combine(other, lambda b: self._from_row(self._row - b._row))

    def __rsub__(self, other: AlgebraElement | Operand) -> AlgebraElement:
        return self._combine(other, lambda b: b - self)

    def __mul__(self, other: AlgebraElement | Operand) -> AlgebraElement:
        return self._combine(other, lambda b: self._from_row(self._row * b._matrix))

    def __rmul__(self, other: AlgebraElement | Operand) -> AlgebraElement:
        return self._combine(other, lambda b: b * self)

    def __truediv__(self, other: AlgebraElement | Operand) -> AlgebraElement:
        return self._combine(other, lambda b: self * b.inverse())

    def __rtruediv__(self, other: AlgebraElement | Operand) -> AlgebraElement:
        return self._combine(other, lambda b: b * self.inverse())

    __radd__ = __add__

    def __neg__(self) -> AlgebraElement:
        return self._from_row(-self._row)

    def __pow__(self, exponent: int) -> AlgebraElement:
        exponent = whole_number(exponent, "the exponent", None)
        base = self.inverse() if exponent < 0 else self
        result = self.algebra.element([1])
        for digit in bin(abs(exponent))[2:]:
            result = result * result * base if digit == "1" else result * result
            convert.check_size(result._row)
        return result

    def inverse(self) -> AlgebraElement:
        """The multiplicative inverse.

        Raises:
            InputError: If the reduced norm is 0, as it is for zero and the zero divisors. The error
                is also a ``ZeroDivisionError``.

        >>> cl.CyclicAlgebra("Q(i)", -1).element([0, 1]).inverse()
        -e
        """
        if not self.reduced_norm():
            raise DivisionByZero(f"{self} has reduced norm 0, so it has no inverse")
        unit = pari.Col([1], len(self.coefficients))
        return self._from_row(pari.matsolve(self._matrix.mattranspose(), unit))

    def matrix(self) -> Array:
        """The n×n matrix that represents this element, which is its codeword in a space-time code.

        Let the element be Σ xₖ·eᵏ in the algebra (K/F, σ, γ) of degree n. Counting from 0, row r
        has σʳ(xₖ) in column r + k modulo n, times γ if r + k ≥ n. The matrix of a product is the
        product (``@``) of the matrices.

        With no cyclic form, it is the n²×n² matrix over the centre that has in its rows the
        coefficients of x, e₁·x, e₂·x, …, for this element x.

        Returns:
            A NumPy array of exact elements of K, or of the centre.

        >>> cl.CyclicAlgebra("Q(i)", -1).element(["i", 2]).matrix().tolist()
        [[i, 2], [-2, -i]]
        """
        import numpy as np

        return np.array(self._rows, dtype=object)

    def reduced_norm(self) -> FieldElement:
        """The reduced norm, in the centre. In a cyclic algebra it is the determinant of `matrix`.

        >>> cl.CyclicAlgebra("Q(i)", -1).element(["1 + i", "1 + i"]).reduced_norm()
        4
        """
        return self.algebra._reduced_norm(self)

    def reduced_trace(self) -> FieldElement:
        """The reduced trace, in the centre. In a cyclic algebra it is the trace of `matrix`.

        >>> cl.CyclicAlgebra("Q(i)", -1).element(["1 + i", 5]).reduced_trace()
        2
        """
        return self.algebra._reduced_trace(self)

    def __bool__(self) -> bool:
        return any(self.coefficients)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, AlgebraElement):
            return are_same(self.algebra, other.algebra) and self.coefficients == other.coefficients
        first, *others = self.coefficients
        is_equal = first.__eq__(other)
        return is_equal if is_equal is NotImplemented else is_equal and not any(others)

    def __hash__(self) -> int:
        return hash(self.coefficients if any(self.coefficients[1:]) else self.coefficients[0])

    @guarded
    def _text(self, style: writing.Style = "text") -> str:
        return self.algebra._write(self, style)


AlgebraElementLike: TypeAlias = AlgebraElement | ElementLike | Sequence[ElementLike]


def presentation(algebra: cl.Algebra, what: str) -> cl.Algebra:
    """The algebra that holds the elements of a user's argument, which is needed for ``what``."""
    if not isinstance(algebra, cl.Algebra):
        raise InputError(f"{what} needs an algebra, not {type(algebra).__name__}")
    return algebra._presentation


def are_same(first: cl.Algebra, second: cl.Algebra) -> bool:
    """Whether two algebras share their elements. Those of codes can be equal with other tables."""
    return first is second or (first == second and first._table == second._table)


def column_of(x: AlgebraElement) -> Gen:
    """An element in the model of its algebra."""
    return core(x.algebra).column(list(map(core, x.coefficients)))


def read_element(algebra: cl.Algebra, value: AlgebraElementLike) -> AlgebraElement:
    """An element from anything that denotes one."""
    if isinstance(value, AlgebraElement):
        if value.algebra is algebra:
            return value
        if not are_same(value.algebra, algebra):
            raise InputError(f"{value} lies in another algebra")
        return AlgebraElement(algebra, value.coefficients)
    if isinstance(value, list | tuple):
        return algebra.element(value)
    if isinstance(value, str):
        return _from_text(algebra, value)
    return AlgebraElement(algebra, [cast(ElementLike, value)])


def _from_text(algebra: cl.Algebra, text: str) -> AlgebraElement:
    """The element that a formula denotes. Its products keep their order."""
    field, letters = core(algebra._numbers), algebra._letters

    def evaluate(node: Node) -> AlgebraElement:
        if letters.keys().isdisjoint(node.names()):
            return AlgebraElement(algebra, [inner.public(inner.evaluate_in(field, node))])
        if node.kind == "name":
            return letters[node.name]
        if node.kind in ("sum", "product"):
            operation = operator.add if node.kind == "sum" else operator.mul
            return functools.reduce(operation, map(evaluate, node.children))
        if node.kind == "power" and node.value.denominator == 1:
            return evaluate(node.children[0]) ** node.value.numerator
        raise InputError(f"{writing.formula(node)} has no meaning in an algebra")

    names = inner.letter_names(field)
    tree = inner.tree_of(text, {*names, *letters})
    # In a quaternion algebra an i or j that is not in the centre was meant as a generator.
    is_quaternion = algebra._numbers is not algebra._scalars
    for name in tree.names():
        is_number = constant(name) and (not is_quaternion or name in algebra._numbers)
        if not (name in letters or inner.level_named(names, name) or is_number):
            known = ", ".join([*map(writing.formula, field.letters), *map(writing.letter, letters)])
            raise InputError(
                f"{writing.letter(name)} is not defined in the algebra (its letters: {known})"
            )
    return evaluate(tree)
