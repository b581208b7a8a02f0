"""Elements of number fields."""

from __future__ import annotations

import cmath
import numbers
import operator
from abc import abstractmethod
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, NoReturn, Self, TypeAlias

import cyclolab as cl
from cyclolab.engine import Gen, Public, convert, guarded, guarded_class, pari
from cyclolab.errors import InputError
from cyclolab.fields.core import coercion, display, embeddings
from cyclolab.fields.core.model import Field, Number, assembled
from cyclolab.fields.theory import conjugates, nth_roots
from cyclolab.inputs.limits import MAX_EXPONENT, MAX_PRECISION, whole_number
from cyclolab.notation import pasted, writing
from cyclolab.notation.symbolic import ExactNumber, is_exact_number
from cyclolab.values.base import Value, is_pari
from cyclolab.values.bounded import as_number
from cyclolab.values.habits import Powered


class FieldOperators(Powered):
    """The four operations on a value that PARI holds, with the other operand on either side."""

    @abstractmethod
    def _combine(self, other: object, operation: Callable[[Gen, Gen], Gen]) -> Self:
        """The result of an operation on PARI's values of this and the other. It must be guarded."""

    def __add__(self, other: Self | Operand) -> Self:
        return self._combine(other, operator.add)

    def __sub__(self, other: Self | Operand) -> Self:
        return self._combine(other, operator.sub)

    def __mul__(self, other: Self | Operand) -> Self:
        return self._combine(other, operator.mul)

    def __truediv__(self, other: Self | Operand) -> Self:
        return self._combine(other, convert.quotient)

    def __rsub__(self, other: Operand) -> Self:
        return self._combine(other, lambda a, b: b - a)

    def __rtruediv__(self, other: Operand) -> Self:
        return self._combine(other, lambda a, b: convert.quotient(b, a))

    __radd__ = __add__
    __rmul__ = __mul__


@guarded_class
class FieldElement(Public, FieldOperators, writing.Written):
    """An exact element of a number field. Calling a `NumberField` makes one, as in ``K("x + 1")``.

    Elements take ``+``, ``-``, ``*``, ``/`` and ``==``, and ``**`` with an integer exponent. The
    other operand may be an element of a subfield, or an exact number of Python, NumPy, gmpy2 or
    SymPy, but not text or a float. Division by zero is an `InputError` that is also a
    ``ZeroDivisionError``.

    Every field lies in C, so an element has one value. ``complex(a)`` gives it, and so does
    ``float(a)`` if it is real. The field reads back what an element prints.

    Attributes:
        field: The field that it was made in. Norms, traces and roots refer to this field.

    >>> K = cl.NumberField("x^2 - x - 1")
    >>> a = K("2x - 1")
    >>> a**2, 1 / a, float(a)
    (5, (2x - 1)/5, 2.23606797749979)
    """

    field: cl.NumberField
    _core: Number

    # Makes SymPy's numbers hand a mixed operation to our reflected methods.
    _op_priority = 1000.0

    def __init__(self, field: cl.NumberField, value: ElementLike) -> None:
        self.field, self._core = field, require_field(field)(value)._core

    # Arithmetic

    @guarded
    def _combine(self, other: object, operation: Callable[[Gen, Gen], Gen]) -> FieldElement:
        field, a = self.field, self._core
        if isinstance(other, FieldElement):
            a, b = coercion.in_one_field(a, other._core)
            field = field if a.field is field._core else other.field
        elif is_exact_number(other):
            b = coercion.read_element(a.field, other)
        else:
            return NotImplemented  # type: ignore[no-any-return]
        return public_element(field, a.field.element(operation(a.value, b.value)))

    def __neg__(self) -> FieldElement:
        return element(self.field, -self._core.value)

    def __pos__(self) -> FieldElement:
        return self

    def __pow__(self, exponent: int) -> FieldElement:
        exponent = whole_number(exponent, "the exponent", None)
        return element(self.field, convert.bounded_power(self._core.value, exponent))

    def __mod__(self, other: object) -> NoReturn:
        raise TypeError("the remainder modulo an ideal I is written I.reduce(a)")

    def __eq__(self, other: object) -> bool:
        if (number := comparable(other)) is None:
            return NotImplemented
        return coercion.find_element(self._core.field, unwrapped(number)) == self._core

    def _is_written(self, text: str) -> bool:
        return coercion.find_element(self._core.field, text) == self._core

    def __hash__(self) -> int:
        if self._core.rational is not None:
            return hash(self._core.rational)
        # Mean values of the conjugates do not depend on the field that holds the number.
        return hash((self.trace() / self.field.degree, (self * self).trace() / self.field.degree))

    def __bool__(self) -> bool:
        return bool(self._core.value)

    # Maps

    def relative_norm(self) -> FieldElement:
        """The norm from the element's field K down to the base F, as an element of F.

        It is the product of the element's images under the [K : F] embeddings of K in C that fix F.

        >>> cl.NumberField("Q(i)").extension("x^2 - x - 1")("1 + i - ix").relative_norm()
        2 + i
        """
        return from_absolute(self.field.base, pari.norm(self._core.value))

    def relative_trace(self) -> FieldElement:
        """The trace from the element's field K down to the base F, as an element of F.

        It is the sum of the element's images under the [K : F] embeddings of K in C that fix F.

        >>> cl.NumberField("Q(i)").extension("x^2 - x - 1")("ix").relative_trace()
        i
        """
        return from_absolute(self.field.base, pari.trace(self._core.value))

    def norm(self) -> Fraction:
        """The norm from the element's field K down to Q, as a ``Fraction``.

        It is the product of the element's images under all [K : Q] embeddings of K in C.

        >>> cl.NumberField("Q(i)")("2 + i").norm() == 5
        True
        """
        return self._core.down(pari.norm)

    def trace(self) -> Fraction:
        """The trace from the element's field K down to Q, as a ``Fraction``.

        It is the sum of the element's images under all [K : Q] embeddings of K in C.

        >>> cl.NumberField("Q(i)")("2 + i").trace() == 4
        True
        """
        return self._core.down(pari.trace)

    def minimal_polynomial(self) -> Any:
        """The monic polynomial of least degree over Q with this root, as a SymPy ``Poly`` in x.

        >>> K = cl.NumberField("Q(sqrt(2), sqrt(3))")
        >>> K("sqrt(2) + sqrt(3)").minimal_polynomial().as_expr()
        x**4 - 10*x**2 + 1
        """
        return embeddings.sympy_polynomial(self._core)

    @property
    def is_integral(self) -> bool:
        """Whether this is an algebraic integer, a root of a monic polynomial over Z.

        >>> cl.NumberField("x^2 - 5")("(1 + x)/2").is_integral
        True
        """
        return self._core.is_integral

    @property
    def is_totally_positive(self) -> bool:
        """Whether the image under every embedding of the field in C is real and positive.

        >>> cl.NumberField("x^2 - 2")("1 + x").is_totally_positive
        False
        """
        f = self._core.minimal_polynomial
        # A polynomial with real roots only has them all positive when its signs alternate.
        alternates = all(c * (-1) ** k > 0 for k, c in enumerate(pari.Vec(f)))
        return alternates and bool(pari.polsturm(f) == f.poldegree())

    @property
    def is_unit(self) -> bool:
        """Whether this and its inverse are algebraic integers.

        >>> cl.NumberField("x^2 - 2")("1 + x").is_unit
        True
        """
        return abs(self.norm()) == 1 and self.is_integral

    def is_power(self, n: int = 2) -> bool:
        """Whether this is the n-th power of an element of its field.

        Args:
            n: A positive integer. The default asks whether this is a square.

        Raises:
            InputError: If ``n`` is not a positive integer.
            LimitExceeded: If ``n`` is above 100 000.

        >>> cl.NumberField("Q(i)")("2i").is_power()
        True
        """
        return bool(nth_roots.roots(self._core, whole_number(n, "n", 1, MAX_EXPONENT)))

    def root(self, n: int = 2) -> FieldElement:
        """An n-th root of this element in its field.

        Of the roots in the field it is the largest real one, else the nearest in angle to the
        positive real axis. Of two that are equally near, it is the upper one.

        Args:
            n: A positive integer. The default gives a square root.

        Raises:
            InputError: If the field has no such root, or ``n`` is not a positive integer.
            LimitExceeded: If ``n`` is above 100 000.

        >>> cl.NumberField("Q(i)")("2i").root()
        1 + i
        """
        n = whole_number(n, "n", 1, MAX_EXPONENT)
        if not (found := nth_roots.roots(self._core, n)):
            raise InputError(f"{self} has no root of index {n} in {self._core.field.name()}")
        return public_element(self.field, nth_roots.principal(found))

    def coordinates(self, basis: Iterable[ElementLike] | None = None) -> tuple[FieldElement, ...]:
        """The coefficients of this element on a basis of its field K over the base F.

        Args:
            basis: A list of n = [K : F] elements of K, or their texts. The default is 1, θ, …,
                θⁿ⁻¹, where θ is `NumberField.generator`.

        Returns:
            A tuple of n elements of F, in the order of the basis.

        Raises:
            InputError: If ``basis`` is not a list of n elements of K that are independent over F.

        >>> K = cl.NumberField("x^2 - 5")
        >>> K("x").coordinates(), K("x").coordinates(K.integral_basis)
        ((0, 1), (-1, 2))
        """
        field, own = self.field, self._core.field
        n = own.relative_degree
        column = convert.coefficients(self._core.polynomial, pari.x, n)
        if basis is None:
            return tuple(from_absolute(field.base, c * own.scale**k) for k, c in enumerate(column))
        listed = pasted.items(basis)
        if isinstance(listed, str) or not isinstance(listed, Iterable):
            raise InputError(f"basis must be a list of elements, not {basis!r:.60}")
        vectors = [field(b)._core.polynomial for b in listed]
        if len(vectors) != n:
            hint = (
                ': for coordinates over Q, use field.over("Q")'
                if len(vectors) == own.degree
                else ""
            )
            raise InputError(
                f"a basis over {own.base.name()} has {n} elements, not {len(vectors)}{hint}"
            )
        matrix = convert.coefficient_matrix(vectors, pari.x, n)
        if pari.matrank(matrix) < n:
            raise InputError(
                f"the elements are dependent over {own.base.name()}, so they are no basis"
            )
        return tuple(from_absolute(field.base, c) for c in pari.matsolve(matrix, pari.Col(column)))

    def conjugate(self) -> FieldElement:
        """The complex conjugate, as an element of the same field.

        Raises:
            InputError: If the element is not rational, and complex conjugation does not take its
                field to itself.

        >>> cl.NumberField("Q(i)")("2 + i").conjugate()
        2 - i
        """
        return public_element(self.field, conjugates.conjugate(self._core))

    # Numbers

    def embeddings(self, bits: int = 53) -> list[Any]:
        """The numerical images of this element under all embeddings of its field in C.

        The real embeddings come first. The others follow, each next to its complex conjugate. The
        order is the same for all elements of a field. For a field given by one polynomial over Q,
        each of the two groups goes by the rising real part of the root.

        Args:
            bits: The relative precision, in bits. The default is double precision.

        Returns:
            A list as long as the degree over Q. It holds ``float`` and ``complex`` values up to 53
            bits, and mpmath numbers above that.

        Raises:
            InputError: If ``bits`` is not a positive integer.
            LimitExceeded: If ``bits`` is above 10⁶, or is at most 53 and a value is too large for a
                ``float``.

        >>> cl.NumberField("x^2 - 2")("1 + x").embeddings()
        [-0.41421356237309503, 2.414213562373095]
        """
        bits = whole_number(bits, "bits", 1, MAX_PRECISION)
        found = embeddings.all_values(self._core.field, [self._core], max(bits, 64))
        return [embeddings.to_number(row[0], bits) for row in found]

    def numeric(self, bits: int = 53) -> Any:
        """The numerical value of this element as a complex number.

        Args:
            bits: The relative precision, in bits. The default is double precision.

        Returns:
            Up to 53 bits, a ``float`` if the value is real and otherwise a ``complex``. Above that,
            an mpmath number.

        Raises:
            InputError: If ``bits`` is not a positive integer.
            LimitExceeded: If ``bits`` is above 10⁶, or is at most 53 and the value is too large for
                a ``float``.

        >>> cl.NumberField("Q(i)")("2 + i").numeric()
        (2+1j)
        """
        bits = whole_number(bits, "bits", 1, MAX_PRECISION)
        return embeddings.to_number(embeddings.value(self._core, max(bits, 64)), bits)

    def __complex__(self) -> complex:
        return complex(self.numeric())

    def __float__(self) -> float:
        if not embeddings.is_real(self._core):
            raise TypeError(f"{self} is not real: use complex()")
        return complex(self).real

    def to_sympy(self) -> Any:
        """The number as an exact SymPy expression.

        >>> cl.NumberField("Q(j)")("1 + 2j").to_sympy()
        sqrt(3)*I
        """
        return display.to_sympy(self._core)

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def __pari__(self) -> Gen:
        """The element modulo the polynomial of ``field.__pari__()``."""
        return pari.Mod(pari.liftall(self._core.absolute), self._core.field.model.polynomial)

    @guarded
    def _text(self, style: writing.Style = "text") -> str:
        return display.number_text(self._core, style)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._text('latex')}$"


Operand: TypeAlias = FieldElement | ExactNumber
ElementLike: TypeAlias = Operand | str


def public_element(field: cl.NumberField, number: Number) -> FieldElement:
    """A number of the field's core, for users."""
    return assembled(FieldElement, field=field, _core=number)


def require_field(field: cl.NumberField) -> cl.NumberField:
    """Refuse anything but a field, for the classes below it, which cannot make one from text."""
    if not isinstance(getattr(field, "_core", None), Field):
        raise InputError(f"expected a field, as cl.NumberField(…) makes it, not {field!r:.60}")
    return field


def comparable(value: object) -> object:
    """What ``==`` takes a number for, or None if it is none. A float is its exact value."""
    value = as_number(value)
    if isinstance(value, FieldElement) or is_exact_number(value) or is_pari(value):
        return value
    if not isinstance(value, numbers.Complex):
        return None
    if not cmath.isfinite(point := complex(value)) or point != value:
        return None
    real, imaginary = Fraction(point.real), Fraction(point.imag)
    return f"{real} + ({imaginary})*sqrt(-1)" if imaginary else real


def member(field: Field, value: object) -> Number | None:
    """What ``in`` finds in a field. It refuses a rounded number, and a result that is no number."""
    if isinstance(value := as_number(value), numbers.Complex) and not is_exact_number(value):
        point = complex(value)
        if not (point.real.is_integer() and point.imag.is_integer()):
            return coercion.read_element(field, value)
        value = comparable(value)
    elif isinstance(value, Value) and not isinstance(value, FieldElement):
        return coercion.read_element(field, value)
    return coercion.find_element(field, unwrapped(value))


def unwrapped(value: object) -> object:
    """The core of an element, and any other input as it is."""
    return value._core if isinstance(value, FieldElement) else value


def element(field: cl.NumberField, value: Gen) -> FieldElement:
    """The element for a polynomial in x over the base, or a coefficient of one."""
    return public_element(field, field._core.element(value))


def from_absolute(field: cl.NumberField, value: Gen) -> FieldElement:
    """The element for a polynomial in y."""
    return public_element(field, field._core.from_absolute(value))


def nonzero(element: FieldElement, name: str) -> FieldElement:
    """Refuse zero, naming the argument."""
    if not element:
        raise InputError(f"{name} must not be zero")
    return element
