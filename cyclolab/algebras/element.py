"""Elements of cyclic algebras."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from cyclolab.engine import convert
from cyclolab.engine.exact import Exact
from cyclolab.engine.session import Gen, guarded_class, pari
from cyclolab.errors import DivisionByZero, InputError
from cyclolab.fields import naming, reading
from cyclolab.fields.element import FieldElement, check_size
from cyclolab.limits import whole_number
from cyclolab.notation import writing
from cyclolab.notation.symbolic import as_fraction, is_sympy
from cyclolab.notation.tree import Node

if TYPE_CHECKING:
    from cyclolab.algebras.algebra import CyclicAlgebra


def layout(
    layers: Sequence[FieldElement], sigma: Callable[[Any], Any], gamma: FieldElement
) -> list[list[FieldElement]]:
    """The matrix with σʳ(x_(c-r)) in row r and column c, times γ below the diagonal."""
    n, rows, current = len(layers), [], list(layers)
    for r in range(n):
        rows.append([current[c - r] * gamma if c < r else current[c - r] for c in range(n)])
        current = [sigma(a) if a else a for a in current]
    return rows


@guarded_class
class AlgebraElement(Exact):
    """An element Σ xₖ·eᵏ of a cyclic algebra, made by ``algebra.element``.

    Attributes:
        algebra: Its algebra.
        coefficients: x₀, …, x_(n-1).

    >>> H = cl.CyclicAlgebra("Q(i)", -1)
    >>> i, e = H.element(["i"]), H.element([0, 1])
    >>> e * i, e**2, (1 + e).inverse()
    (-i·e, -1, (-e + 1)/2)
    """

    algebra: CyclicAlgebra
    coefficients: tuple[FieldElement, ...]

    def __init__(self, algebra: CyclicAlgebra, coefficients: Sequence[Any]) -> None:
        n = algebra.degree
        if (
            isinstance(coefficients, str)
            or not hasattr(coefficients, "__len__")
            or len(coefficients) > n
        ):
            raise InputError(
                f"an element needs a list of at most {n} coefficients, not {coefficients!r:.80}"
            )
        self._define(
            algebra, tuple(map(algebra.field, [*coefficients, *[0] * (n - len(coefficients))]))
        )

    def _build(self, *definition: Any) -> None:
        self._set(algebra=definition[0], coefficients=definition[1])

    @cached_property
    def _rows(self) -> list[list[FieldElement]]:
        return layout(self.coefficients, self.algebra.sigma, self.algebra.gamma)

    @cached_property
    def _matrix(self) -> Gen:
        return convert.from_rows([[a._value for a in row] for row in self._rows])

    def _from_row(self, row: Gen) -> AlgebraElement:
        """The element whose matrix has this top row."""
        return AlgebraElement._make(self.algebra, tuple(map(self.algebra.field._element, row)))

    @property
    def _row(self) -> Gen:
        return pari([a._value for a in self.coefficients])

    def _combine(
        self, other: Any, operation: Callable[[AlgebraElement], AlgebraElement]
    ) -> AlgebraElement:
        if isinstance(other, AlgebraElement):
            if other.algebra != self.algebra:
                raise InputError("the elements lie in different algebras")
            return operation(
                other if other.algebra is self.algebra else self.algebra.element(other.coefficients)
            )
        if isinstance(other, FieldElement) or is_sympy(other) or as_fraction(other) is not None:
            return operation(self.algebra.element([other]))
        return NotImplemented  # type: ignore[no-any-return]

    def __add__(self, other: Any) -> AlgebraElement:
        return self._combine(other, lambda b: self._from_row(self._row + b._row))

    def __sub__(self, other: Any) -> AlgebraElement:
        return self._combine(other, lambda b: self._from_row(self._row - b._row))

    def __rsub__(self, other: Any) -> AlgebraElement:
        return self._combine(other, lambda b: b - self)

    def __mul__(self, other: Any) -> AlgebraElement:
        return self._combine(other, lambda b: self._from_row(self._row * b._matrix))

    def __rmul__(self, other: Any) -> AlgebraElement:
        return self._combine(other, lambda b: b * self)

    def __truediv__(self, other: Any) -> AlgebraElement:
        return self._combine(other, lambda b: self * b.inverse())

    def __rtruediv__(self, other: Any) -> AlgebraElement:
        return self._combine(other, lambda b: b * self.inverse())

    __radd__ = __add__

    def __neg__(self) -> AlgebraElement:
        return self._from_row(-self._row)

    def __pow__(self, exponent: int) -> AlgebraElement:
        exponent = whole_number(exponent, "the exponent", None)
        base, result = self.inverse() if exponent < 0 else self, self.algebra.element([1])
        for digit in bin(abs(exponent))[2:]:
            result = result * result * base if digit == "1" else result * result
            check_size(result._row)
        return result

    def inverse(self) -> AlgebraElement:
        """The inverse. Zero and the zero divisors have none.

        >>> cl.CyclicAlgebra("Q(i)", -1).element([0, 1]).inverse()
        -e
        """
        if not self.reduced_norm():
            raise DivisionByZero(f"{self} has reduced norm 0, so it has no inverse")
        unit = pari.Col([1] + [0] * (self.algebra.degree - 1))
        return self._from_row(pari.matsolve(self._matrix.mattranspose(), unit))

    def matrix(self) -> Any:
        """The n×n matrix over K, laid out as a codeword, as a NumPy array of field elements.

        Row r holds σʳ of the coefficients, shifted by r, with γ on those that wrap around.
        The matrix of a product is the product (``@``) of the matrices.

        >>> cl.CyclicAlgebra("Q(i)", -1).element(["i", 2]).matrix().tolist()
        [[i, 2], [-2, -i]]
        """
        import numpy as np

        return np.array(self._rows, dtype=object)

    def reduced_norm(self) -> FieldElement:
        """The determinant of the matrix, an element of the base.

        >>> cl.CyclicAlgebra("Q(i)", -1).element(["1 + i", "1 + i"]).reduced_norm()
        4
        """
        field = self.algebra.field
        return field.base(field._element(pari.matdet(self._matrix)))

    def reduced_trace(self) -> FieldElement:
        """The trace of the matrix, an element of the base.

        >>> cl.CyclicAlgebra("Q(i)", -1).element(["1 + i", 5]).reduced_trace()
        2
        """
        return self.coefficients[0].relative_trace()

    def __bool__(self) -> bool:
        return any(self.coefficients)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, AlgebraElement):
            return self.algebra == other.algebra and self.coefficients == other.coefficients
        if isinstance(other, str):
            return NotImplemented
        return (
            not any(self.coefficients[1:])
            and reading.find_element(self.algebra.field, other) == self.coefficients[0]
        )

    def __hash__(self) -> int:
        return hash(self.coefficients if any(self.coefficients[1:]) else self.coefficients[0])

    def _text(self, style: writing.Style = "text") -> str:
        field = self.algebra.field
        terms = {
            (*key, k): c
            for k, a in enumerate(self.coefficients)
            for key, c in naming.terms(a).items()
        }
        return writing.polynomial(
            terms, [*naming.letters(field), Node("name", name=naming.unused(field, "e"))], style
        )

    def __repr__(self) -> str:
        return self._text()

    def _repr_latex_(self) -> str:
        return f"${self._text('latex')}$"
