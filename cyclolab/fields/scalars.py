"""Exact algebraic numbers, whether field elements or sums of roots of unity."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, Protocol

from cyclolab.engine import Gen, convert, numerics
from cyclolab.fields.core import determinants, display
from cyclolab.fields.element import FieldElement, public_element
from cyclolab.fields.field import NumberField
from cyclolab.fields.root_sums import RootSum, determinant_by_minors


class Scalar(Protocol):
    """A `FieldElement` or a `RootSum`. Each mixes with its own kind and with rationals."""

    def __add__(self, other: Any, /) -> Scalar: ...
    def __sub__(self, other: Any, /) -> Scalar: ...
    def __mul__(self, other: Any, /) -> Scalar: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __neg__(self) -> Scalar: ...
    def conjugate(self) -> Scalar: ...
    def numeric(self, bits: int) -> Any: ...
    def to_sympy(self) -> Any: ...


def terms(value: Scalar) -> Mapping[Any, int | Fraction]:
    """The non-zero coefficients on a basis over Q."""
    if isinstance(value, FieldElement):
        return display.terms(value._core)
    assert isinstance(value, RootSum)
    return value.on_basis


def determinant(rows: Sequence[Sequence[Any]]) -> Scalar:
    """The determinant of a square matrix of scalars of one kind."""
    if isinstance(rows[0][0], RootSum):
        return determinant_by_minors(rows)
    number = determinants.determinant([[a._core for a in row] for row in rows])
    return public_element(rows[0][0].field, number)


def determinant_over(field: NumberField, matrix: Gen) -> FieldElement:
    """The determinant of a PARI matrix over a field, such as a Gram matrix over its base."""
    return public_element(field, determinants.from_absolute(field._core, matrix))


def weighted_numbers(
    weights: Sequence[Scalar], entries: Iterable[tuple[int, Scalar]], bits: int | None
) -> list[Any]:
    """√weights[r]·a for each entry (r, a), in mpmath to this relative accuracy, or else in SymPy.

    A scalar that stands in many places is converted once.
    """
    import mpmath

    # The spare bits keep a real or imaginary part that is far smaller than the other.
    working = (bits or 53) + numerics.SPARE
    known: dict[int, Any] = {}

    def number(a: Scalar) -> Any:
        if id(a) not in known:
            known[id(a)] = a.numeric(working) if bits else a.to_sympy()
        return known[id(a)]

    with mpmath.workprec(working):
        roots = [mpmath.sqrt(w.real) if bits else w ** Fraction(1, 2) for w in map(number, weights)]
        return [roots[r] * number(a) for r, a in entries]


def is_less(a: Scalar, b: Scalar) -> bool:
    """Compare two real numbers exactly: a value that is not zero has a sure sign."""
    difference = a - b
    return bool(difference) and bool(difference.numeric(64).real < 0)


def rational_ratio(a: Scalar, b: Scalar) -> Fraction | None:
    """a/b if that is rational, for a b that is not zero."""
    key, below = next(iter(terms(b).items()))
    ratio = Fraction(terms(a).get(key, 0)) / below
    return ratio if a == b * ratio else None


def exact(value: Scalar | Fraction) -> Any:
    """A real number for the user: a Fraction if it is rational, else a SymPy expression."""
    if isinstance(value, Fraction):
        return value
    inner: Any = value._core if isinstance(value, FieldElement) else value
    if inner.rational is not None:
        return inner.rational
    expression = value.to_sympy()
    return expression if expression.is_real else expression.as_real_imag()[0]


def exact_power(value: Scalar, exponent: Fraction) -> Any:
    """A power of a real number that is not negative, in SymPy."""
    import sympy

    return sympy.Pow(exact(value), exponent)


def square_root(value: Scalar | Fraction) -> Any:
    """The square root of a real number that is not negative, in SymPy."""
    import sympy

    number = exact(value)
    if not isinstance(number, Fraction) or not number:
        return sympy.sqrt(number)
    factors = convert.factor_cheaply(number.numerator * number.denominator)
    scale = sympy.Rational(math.prod(p ** (e // 2) for p, e in factors), number.denominator)
    inside = math.prod(p for p, e in factors if e % 2)
    # SymPy overflows when it looks for square factors in a number beyond double precision.
    is_long = inside.bit_length() > 1000
    return sympy.Mul(scale, sympy.sqrt(inside, evaluate=not is_long), evaluate=not is_long)
