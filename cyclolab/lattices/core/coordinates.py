"""The numbers Z + Z·ω that multiply the basis vectors of a lattice."""

from __future__ import annotations

import functools
import math
from fractions import Fraction
from typing import Any, NamedTuple

from cyclolab import alphabets
from cyclolab.alphabets import Kind, Point, Vector
from cyclolab.engine import convert
from cyclolab.engine.objects import cached, core
from cyclolab.engine.session import Gen, pari
from cyclolab.fields import inner
from cyclolab.fields.core import towers
from cyclolab.fields.cyclotomic import (
    cyclotomic_field,
    root_of_unity,
)
from cyclolab.fields.element import FieldElement
from cyclolab.fields.field import NumberField, public_field


class Coordinates(NamedTuple):
    """Z + Z·ω, or Z if ``omega`` is None."""

    omega: FieldElement | None = None

    @property
    def kind(self) -> Kind | None:
        """The family of constellations that these numbers hold."""
        omega = self.omega
        if omega is None:
            return "PAM"
        if omega * omega == -1:
            return "QAM"
        return "HEX" if omega * omega + omega == -1 else None

    @property
    def is_ring(self) -> bool:
        """Whether the numbers are closed under products, and so have moduli of 1 or more."""
        return self.omega is None or core(self.omega).minimal_polynomial.poldegree() == 2

    @property
    def units(self) -> list[Point]:
        """The numbers to try in a search, ±1 leading."""
        return alphabets.UNITS[self.kind or "QAM"]

    def number(self, point: Point) -> FieldElement | int:
        return point[0] if self.omega is None else point[0] + point[1] * self.omega

    def numerical(self, points: Any) -> Any:
        """An array of pairs (a, b) in its last axis, as complex numbers."""
        import numpy as np

        array = np.asarray(points, dtype=float)
        return (
            array[..., 0]
            if self.omega is None
            else array[..., 0] + _value(self.omega) * array[..., 1]
        )

    def witness(self, vector: Vector) -> tuple[Any, ...]:
        """A vector for the user: ints, and SymPy numbers where it is not real."""
        omega = self.omega.to_sympy() if self.omega is not None and any(b for _, b in vector) else 0
        return tuple(a + b * omega if b else a for a, b in vector)

    def parts(self, value: FieldElement) -> tuple[Fraction, Fraction] | None:
        """The rational a and b for which the value is a + b·ω, if there are such."""
        if (rational := core(value).rational) is not None:
            return rational, Fraction(0)
        if self.omega is None or self.omega not in value.field:
            return None
        slope = (value - value.conjugate()) / (self.omega - self.omega.conjugate())
        a, b = core(value - slope * self.omega).rational, core(slope).rational
        return None if a is None or b is None else (a, b)

    def point(self, value: FieldElement) -> Point | None:
        """The integers a and b for which the value is a + b·ω, if there are such."""
        parts = self.parts(value)
        if parts is None or any(part.denominator != 1 for part in parts):
            return None
        return int(parts[0]), int(parts[1])


@functools.lru_cache(maxsize=16)
def _value(omega: FieldElement) -> complex:
    return complex(omega)


@functools.cache
def of_kind(kind: Kind) -> Coordinates:
    """Z, Z[i] or Z[j]."""
    return Coordinates(
        None if kind == "PAM" else cyclotomic_field(4 if kind == "QAM" else 3).generator
    )


def of_base(base: NumberField) -> Coordinates | None:
    """The ring of integers of the base, if it is discrete."""
    if base.degree == 1:
        return Coordinates()
    if base.signature != (0, 1):
        return None
    return Coordinates(root_of_unity(base, 4) or root_of_unity(base, 3) or base.integral_basis[1])


def kind_within(field: NumberField) -> Kind:
    """The family of constellations that lies in a field, QAM before HEX."""
    return "QAM" if root_of_unity(field, 4) else "HEX" if root_of_unity(field, 3) else "PAM"


@cached
def holding(base: NumberField, coordinates: Coordinates) -> NumberField:
    """The field that the base and the coordinates generate."""
    omega = coordinates.omega
    if omega is None or omega in base:
        return base
    return public_field(towers.stack(core(base), core(omega.field)))


def exact(value: Any) -> Any:
    """A real number for the user: a Fraction if it is rational, else a SymPy expression."""
    if isinstance(value, Fraction):
        return value
    expression = value.to_sympy()
    if expression.is_Rational and (
        not isinstance(value, FieldElement) or core(value).rational is not None
    ):
        return Fraction(int(expression.p), int(expression.q))
    return expression if expression.is_real else expression.as_real_imag()[0]


def square_root(value: Any) -> Any:
    """The square root of a real number that is not negative, in SymPy."""
    import sympy

    number = exact(value)
    if not isinstance(number, Fraction) or not number:
        return sympy.sqrt(number)
    factors = convert.factor_cheaply(number.numerator * number.denominator)
    outside, inside = (
        math.prod(p ** (e // 2) for p, e in factors),
        math.prod(p for p, e in factors if e % 2),
    )
    scale = sympy.Rational(outside, number.denominator)
    # SymPy overflows when it looks for square factors in a number beyond double precision.
    is_long = inside.bit_length() > 1000
    return sympy.Mul(scale, sympy.sqrt(inside, evaluate=not is_long), evaluate=not is_long)


def moved(matrix: Gen, source: NumberField, target: NumberField) -> Gen:
    """A matrix or polynomial over one field, over another that holds it."""
    if source.degree == 1 or source is target:
        return matrix
    return pari.subst(
        pari.liftall(matrix), pari.y, core(target(inner.from_absolute(source, pari.y))).absolute
    )


def conjugated(matrix: Gen, field: NumberField) -> Gen:
    """The complex conjugate of a matrix over a field."""
    if field.degree == 1:
        return matrix
    return pari.subst(
        pari.liftall(matrix), pari.y, core(inner.from_absolute(field, pari.y).conjugate()).absolute
    )


def as_rational(matrix: Gen) -> Gen | None:
    """A matrix over a field as one over Q, if it is."""
    plain = convert.plain(matrix)
    return (
        None
        if any(c.type() == "t_POL" for column in convert.columns(plain) for c in column)
        else plain
    )
