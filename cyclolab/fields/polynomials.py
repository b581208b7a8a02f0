"""Polynomials over a field: their roots and factors."""

from __future__ import annotations

import functools
from collections import Counter
from typing import Any, TypeAlias, cast

import cyclolab as cl
from cyclolab.engine import Gen, Public, convert, guarded, guarded_class, pari
from cyclolab.errors import InputError
from cyclolab.fields.core import definitions, display, naming, towers
from cyclolab.fields.core.model import assembled
from cyclolab.fields.element import (
    ElementLike,
    FieldElement,
    Operand,
    nonzero,
    public_element,
    require_field,
    unwrapped,
)
from cyclolab.fields.listings import Factors, Listing
from cyclolab.inputs.limits import check_degree, whole_number
from cyclolab.notation import writing
from cyclolab.notation.symbolic import is_exact_number, is_sympy
from cyclolab.values.base import is_pari
from cyclolab.values.habits import Powered


@guarded_class
class Polynomial(Public, Powered, writing.Written):
    """A polynomial in one variable over a number field.

    The factors from `NumberField.factor_polynomial` are of this class, and `NumberField.extension`
    takes one. ``f(a)`` is the value at an element, which may be given as text. ``f * g`` multiplies
    by a polynomial or a non-zero number, ``f**k`` is a power for k ≥ 0, and ``==`` compares
    coefficients. There is no addition.

    Args:
        field: The `NumberField` of the coefficients.
        polynomial: Text or a SymPy expression, in a letter that the field does not use, or another
            `Polynomial`.

    Raises:
        InputError: If the polynomial is constant, has several unknowns, or has a coefficient
            outside the field.
        LimitExceeded: If its degree is above 512.

    Attributes:
        field: The field of its coefficients.

    >>> f = cl.Polynomial(cl.NumberField("Q(i)"), "t^2 - i")
    >>> f("1 + i"), f * f
    (i, t⁴ - 2i·t² - 1)
    """

    field: cl.NumberField
    _core: definitions.Coefficients

    def __init__(self, field: cl.NumberField, polynomial: PolynomialLike) -> None:
        vars(self).update(vars(_public(field, *_read(require_field(field), polynomial))))

    @property
    def degree(self) -> int:
        """The highest power of the variable that has a non-zero coefficient.

        >>> cl.Polynomial(cl.NumberField("Q(i)"), "t^2 - i").degree
        2
        """
        return len(self._core.numbers) - 1

    @property
    def coefficients(self) -> tuple[FieldElement, ...]:
        """The coefficients from the constant one up, so that item k belongs to the k-th power.

        >>> cl.Polynomial(cl.NumberField("Q(i)"), "t^2 - i").coefficients
        (-i, 0, 1)
        """
        return tuple(public_element(self.field, c) for c in self._core.numbers)

    def __call__(self, value: ElementLike) -> FieldElement:
        point = value if isinstance(value, FieldElement) else self.field(value)
        return functools.reduce(lambda total, c: total * point + c, reversed(self.coefficients))

    def __mul__(self, other: Polynomial | Operand) -> Polynomial:
        own = self.field._core
        if isinstance(other, Polynomial):
            check_degree(self.degree + other.degree)
            factor = other._core.over(own)
        elif isinstance(other, FieldElement) or is_exact_number(other):
            factor = nonzero(self.field(other), "a polynomial's factor")._core.absolute
        else:
            return NotImplemented
        return _public(self.field, self._core.over(own) * factor, self._core.letter)

    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> Polynomial:
        exponent = whole_number(exponent, "the exponent", 0)
        check_degree(self.degree * exponent)
        power = convert.bounded_power(self._core.over(self.field._core), exponent)
        return _public(self.field, power, self._core.letter)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Polynomial):
            return self.coefficients == other.coefficients
        if (is_sympy(other) and cast(Any, other).free_symbols) or (is_pari(other) and self.degree):
            try:
                return self == Polynomial(self.field, cast(PolynomialLike, other))
            except InputError:
                return False
        is_equal = self.coefficients[0].__eq__(other)
        return is_equal if is_equal is NotImplemented else is_equal and not self.degree

    def __hash__(self) -> int:
        return hash(self.coefficients if self.degree else self.coefficients[0])

    def _is_written(self, text: str) -> bool:
        return self == Polynomial(self.field, text)

    def __pari__(self) -> Gen:
        """The polynomial in x, with coefficients as `FieldElement` gives them to PARI."""
        polynomial = convert.polynomial((c.__pari__() for c in self.coefficients), pari.x)
        return convert.plain(polynomial) if self.field.degree == 1 else polynomial

    def to_sympy(self) -> Any:
        """The polynomial as a SymPy ``Poly``.

        >>> cl.Polynomial(cl.NumberField("Q(i)"), "t^2 - i").to_sympy().as_expr()
        t**2 - I
        """
        return display.polynomial_in_sympy(self._core.numbers, self._core.letter)

    @guarded
    def _text(self, style: writing.Style = "text") -> str:
        return display.polynomial_text(self._core.numbers, self._core.letter, style)


PolynomialLike: TypeAlias = Polynomial | ElementLike


class PolynomialFactorization(writing.Written, Factors[Polynomial]):
    """The factors of a polynomial over a field, as `NumberField.factor_polynomial` returns them.

    It is a list of pairs (monic irreducible `Polynomial`, exponent). It prints as an equation, with
    the leading coefficient, which is not in the list.

    >>> cl.NumberField("Q(i)").factor_polynomial("2t^3 + 2t")
    2t³ + 2t = 2t(t + i)(t - i)
    """

    _noun = "polynomials"
    _subject: Polynomial | None = None

    def __eq__(self, other: object) -> bool:
        if self._subject is None or isinstance(other, list):
            return super().__eq__(other)
        return self._subject == other

    def _text(self, style: writing.Style = "text") -> str:
        def enclosed(value: writing.Written) -> str:
            text = writing.written(value, style)
            if text.isalnum():
                return text
            return rf"\left({text}\right)" if style == "latex" else f"({text})"

        product = "".join(writing.power(enclosed(f), e, style) for f, e in self)
        if self._subject is None:
            return product
        lead = self._subject.coefficients[-1]
        if lead == 1 and [e for _, e in self] == [1]:
            return self._subject._text(style) + writing.words(" is irreducible", style)
        scalar = enclosed(lead)
        if lead in (1, -1):
            scalar = "" if lead == 1 else "-"
        elif scalar[-1].isalpha() and product[0].isalpha():
            scalar += "·" if style == "text" else " "
        return f"{self._subject._text(style)} = {scalar}{product}"

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._text('latex')}$"


def _read(field: cl.NumberField, polynomial: PolynomialLike) -> tuple[Gen, str]:
    inner = polynomial._core if isinstance(polynomial, Polynomial) else unwrapped(polynomial)
    value, letter = definitions.read_polynomial(field._core, inner)
    is_taken = letter in naming.taken_letters(field._core)
    return value, naming.fresh_letter(field._core) if is_taken else letter


def _public(field: cl.NumberField, value: Gen, letter: str) -> Polynomial:
    terms = convert.coefficients(value, pari.x, int(pari.poldegree(value, pari.x)) + 1)
    coefficients = definitions.Coefficients(tuple(map(field._core.from_absolute, terms)), letter)
    return assembled(Polynomial, field=field, _core=coefficients)


def roots(self: cl.NumberField, polynomial: PolynomialLike) -> Listing[FieldElement]:
    """The roots of a polynomial that lie in this field, each listed once.

    Args:
        polynomial: A polynomial or equation over this field, as text or in SymPy, in a letter that
            the field does not use. Or a `Polynomial`.

    Raises:
        InputError: If the polynomial is constant, has several unknowns, or has a coefficient
            outside the field.
        LimitExceeded: If its degree is above 512.

    >>> cl.NumberField("Q(zeta8)").roots("t^2 = 2")
    [ζ₈³ - ζ₈, -ζ₈³ + ζ₈]
    """
    found = map(self._core.from_absolute, towers.roots_in(self._core, _read(self, polynomial)[0]))
    return Listing(public_element(self, a) for a in sorted(found, key=display.simplicity))


def factor_polynomial(self: cl.NumberField, polynomial: PolynomialLike) -> PolynomialFactorization:
    """The factorisation of a polynomial into monic irreducible factors over this field.

    Args:
        polynomial: A polynomial or equation over this field, as text or in SymPy, in a letter that
            the field does not use. Or a `Polynomial`.

    Returns:
        A `PolynomialFactorization`, which is a list of pairs (factor, exponent) by rising degree.

    Raises:
        InputError: If the polynomial is constant, has several unknowns, or has a coefficient
            outside the field.
        LimitExceeded: If its degree is above 512.

    >>> cl.NumberField("Q(i)").factor_polynomial("t^4 + 1")
    t⁴ + 1 = (t² + i)(t² - i)
    """
    value, letter = _read(self, polynomial)
    pairs = [(_public(self, f, letter), e) for f, e in towers.polynomial_factors(self._core, value)]
    degrees = Counter(f.degree for f, _ in pairs)

    def key(pair: tuple[Polynomial, int]) -> tuple[int, int, str]:
        text = pair[0]._text("ascii") if degrees[pair[0].degree] > 1 else ""
        return pair[0].degree, len(text), text

    result = PolynomialFactorization(sorted(pairs, key=key))
    result._subject = _public(self, value, letter)
    return result
