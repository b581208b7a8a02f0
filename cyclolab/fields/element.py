"""Elements of number fields."""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from cyclolab.engine import convert
from cyclolab.engine.exact import Exact
from cyclolab.engine.session import Gen, guarded_class, pari
from cyclolab.errors import DivisionByZero, InputError, TooLarge
from cyclolab.fields import embeddings, naming, reading, towers
from cyclolab.limits import MAX_BITS, MAX_PRECISION, whole_number
from cyclolab.notation import writing
from cyclolab.notation.symbolic import as_fraction, is_sympy

if TYPE_CHECKING:
    from cyclolab.fields.field import NumberField


@guarded_class
class FieldElement(Exact):
    """An algebraic number in a field, made by calling the field.

    It mixes with exact numbers of Python, NumPy, gmpy2 and SymPy, and with elements of subfields.
    What it prints, its field reads back.

    Attributes:
        field: The field that it was made in.

    >>> K = cl.NumberField("x^2 - x - 1")
    >>> a = K("2x - 1")
    >>> a**2, 1 / a, float(a)
    (5, (2x - 1)/5, 2.23606797749979)
    """

    field: NumberField
    _value: Gen

    # Makes SymPy's numbers hand a mixed operation to our reflected methods.
    _op_priority = 1000.0

    def __init__(self, field: NumberField, value: Any) -> None:
        self.__dict__.update(field(value).__dict__)

    @staticmethod
    def _wrap(field: NumberField, value: Gen) -> FieldElement:
        self = object.__new__(FieldElement)
        self._set(field=field, _value=value, _definition=(field, convert.to_text(value)))
        return self

    def _build(self, *definition: Any) -> None:
        field, text = definition
        polynomial = field.base._absolute.reduce(convert.from_text(text))
        self._set(field=field, _value=pari.Mod(polynomial, field._modulus))

    @cached_property
    def _absolute(self) -> Gen:
        """The element as a coefficient of a polynomial over its field."""
        return self.field._absolute.from_relative(self._value)

    @property
    def _polynomial(self) -> Gen:
        return self._value.lift()

    @cached_property
    def _rational(self) -> Fraction | None:
        plain = pari.simplify(pari.liftall(self._value))
        return None if plain.type() == "t_POL" else convert.to_fraction(plain)

    def _text(self, style: writing.Style = "text") -> str:
        return writing.polynomial(naming.terms(self), naming.letters(self.field), style)

    @property
    def _simplicity(self) -> tuple[int, int, str]:
        """A sort key that puts first what is short to write, the same on every PARI."""
        text = self._text("ascii")
        return len(text.replace("theta", "t")), text.count("-"), text

    # Arithmetic

    def _combine(self, other: Any, operation: Callable[[Gen, Gen], Gen]) -> FieldElement:
        if isinstance(other, FieldElement):
            a, b = towers.in_one_field(self, other)
        elif as_fraction(other) is not None or is_sympy(other):
            a, b = self, reading.read_element(self.field, other)
        else:
            return NotImplemented  # type: ignore[no-any-return]
        return a.field._element(operation(a._value, b._value))

    def __add__(self, other: Any) -> FieldElement:
        return self._combine(other, operator.add)

    def __sub__(self, other: Any) -> FieldElement:
        return self._combine(other, operator.sub)

    def __mul__(self, other: Any) -> FieldElement:
        return self._combine(other, operator.mul)

    def __truediv__(self, other: Any) -> FieldElement:
        return self._combine(other, _divide)

    def __rsub__(self, other: Any) -> FieldElement:
        return self._combine(other, lambda a, b: b - a)

    def __rtruediv__(self, other: Any) -> FieldElement:
        return self._combine(other, lambda a, b: _divide(b, a))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> FieldElement:
        return self.field._element(-self._value)

    def __pos__(self) -> FieldElement:
        return self

    def __pow__(self, exponent: int) -> FieldElement:
        exponent = whole_number(exponent, "the exponent", None)
        base = _divide(pari(1), self._value) if exponent < 0 else self._value
        return self.field._element(bounded_power(base, abs(exponent)))

    def __eq__(self, other: object) -> bool:
        if not (
            isinstance(other, FieldElement) or is_sympy(other) or as_fraction(other) is not None
        ):
            return NotImplemented
        found = reading.find_element(self.field, other)
        return found is not None and not self._value - found._value

    def __hash__(self) -> int:
        if self._rational is not None:
            return hash(self._rational)
        # Mean values of the conjugates do not depend on the field that holds the number.
        return hash((self.trace() / self.field.degree, (self * self).trace() / self.field.degree))

    def __bool__(self) -> bool:
        return bool(self._value)

    # Maps

    def relative_norm(self) -> FieldElement:
        """The product of the conjugates over the base, an element of the base.

        >>> cl.NumberField("Q(i)").extension("x^2 - x - 1")("1 + i - ix").relative_norm()
        2 + i
        """
        return self.field.base._from_absolute(pari.norm(self._value))

    def relative_trace(self) -> FieldElement:
        """The sum of the conjugates over the base, an element of the base.

        >>> cl.NumberField("Q(i)").extension("x^2 - x - 1")("ix").relative_trace()
        i
        """
        return self.field.base._from_absolute(pari.trace(self._value))

    def norm(self) -> Fraction:
        """The product of the conjugates over Q.

        >>> cl.NumberField("Q(i)")("2 + i").norm() == 5
        True
        """
        return self._down(pari.norm)

    def trace(self) -> Fraction:
        """The sum of the conjugates over Q.

        >>> cl.NumberField("Q(i)")("2 + i").trace() == 4
        True
        """
        return self._down(pari.trace)

    def _down(self, step: Callable[[Gen], Gen]) -> Fraction:
        value, base = step(self._value), self.field.base
        if base.degree > 1:
            value = step(pari.Mod(pari.liftall(value), base._absolute.polynomial))
        return convert.to_fraction(value)

    @cached_property
    def _minimal_polynomial(self) -> Gen:
        if self._rational is not None:
            return pari.x - convert.from_fraction(self._rational)
        characteristic = self.field._absolute.characteristic_polynomial(self._absolute)
        squarefree = characteristic / pari.gcd(characteristic, characteristic.deriv())
        return squarefree / pari.pollead(squarefree)

    def minimal_polynomial(self) -> Any:
        """The monic polynomial of least degree over Q with this root, as a SymPy ``Poly`` in x.

        >>> K = cl.NumberField("Q(sqrt(2), sqrt(3))")
        >>> K("sqrt(2) + sqrt(3)").minimal_polynomial().as_expr()
        x**4 - 10*x**2 + 1
        """
        import sympy

        terms = [convert.to_fraction(c) for c in pari.Vec(self._minimal_polynomial)]
        return sympy.Poly(terms, sympy.Symbol("x"))

    @property
    def is_integral(self) -> bool:
        """Whether this is an algebraic integer.

        >>> cl.NumberField("x^2 - 5")("(1 + x)/2").is_integral
        True
        """
        return convert.denominator(self._minimal_polynomial) == 1

    @property
    def is_totally_positive(self) -> bool:
        """Whether every conjugate is real and positive.

        >>> cl.NumberField("x^2 - 2")("1 + x").is_totally_positive
        False
        """
        f = self._minimal_polynomial
        # A polynomial with real roots only has them all positive when its signs alternate.
        alternates = all(c * (-1) ** k > 0 for k, c in enumerate(pari.Vec(f)))
        return alternates and bool(pari.polsturm(f) == f.poldegree())

    def conjugate(self) -> FieldElement:
        """The complex conjugate.

        >>> cl.NumberField("Q(i)")("2 + i").conjugate()
        2 - i
        """
        return self if self._rational is not None else self.field.complex_conjugation(self)

    # Numbers

    def embeddings(self, bits: int = 53) -> list[Any]:
        """The images under all embeddings in C, the real embeddings first.

        The order is the same for all elements of a field. For a polynomial over Q it is that of
        its roots by rising real part. They are Python numbers up to 53 bits, else mpmath's.

        >>> cl.NumberField("x^2 - 2")("1 + x").embeddings()
        [-0.41421356237309503, 2.414213562373095]
        """
        bits = whole_number(bits, "bits", 1, MAX_PRECISION)
        found = embeddings.all_values(self.field, [self], max(bits, 64))
        return [embeddings.to_number(row[0], bits) for row in found]

    def numeric(self, bits: int = 53) -> Any:
        """The value as a Python number, or above 53 bits as an mpmath number.

        >>> cl.NumberField("Q(i)")("2 + i").numeric()
        (2+1j)
        """
        bits = whole_number(bits, "bits", 1, MAX_PRECISION)
        return embeddings.to_number(embeddings.value(self, max(bits, 64)), bits)

    def __complex__(self) -> complex:
        return complex(self.numeric())

    def __float__(self) -> float:
        if not embeddings.is_real(self):
            raise TypeError(f"{self} is not real: use complex()")
        return complex(self).real

    def to_sympy(self) -> Any:
        """The number as an exact SymPy expression.

        >>> cl.NumberField("Q(j)")("1 + 2j").to_sympy()
        sqrt(3)*I
        """
        import sympy

        if self._rational is not None:
            return sympy.Rational(self._rational.numerator, self._rational.denominator)
        generators = [level._generator_in_sympy() for level in naming.levels(self.field)]
        summands = (
            sympy.Rational(c.numerator, c.denominator) * sympy.Mul(*map(pow, generators, key))
            for key, c in naming.terms(self).items()
        )
        return sympy.Add(*map(sympy.expand_mul, summands))

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def __pari__(self) -> Gen:
        """The element modulo the polynomial of ``field.__pari__()``."""
        return pari.Mod(pari.liftall(self._absolute), self.field._absolute.polynomial)

    def __repr__(self) -> str:
        return self._text()

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._text('latex')}$"


def _divide(a: Gen, b: Gen) -> Gen:
    if not b:
        raise DivisionByZero("division by zero")
    return a / b


def check_size(value: Gen) -> Gen:
    """Refuse a result that is too long to work with."""
    if 8 * pari.sizebyte(value) > MAX_BITS:
        raise TooLarge(f"the result would be longer than the limit of {MAX_BITS} bits")
    return value


def bounded_power(value: Gen, exponent: int) -> Gen:
    """A power by squaring, which stops as soon as it grows past the limit."""
    result = value**0
    for digit in bin(exponent)[2:]:
        result = check_size(result * result * value if digit == "1" else result * result)
    return result


def nonzero(element: FieldElement, name: str) -> FieldElement:
    """Refuse zero, naming the argument."""
    if not element:
        raise InputError(f"{name} must not be zero")
    return element
