"""The numbers Z + Z·ω that multiply the basis vectors of a lattice."""

from __future__ import annotations

import functools
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from cyclolab.discrete.alphabets import ORDER, UNITS, Kind, Point, Vector
from cyclolab.engine import cached, core
from cyclolab.fields import (
    FieldElement,
    NumberField,
    cyclotomic_field,
    inner,
    public_field,
    root_of_unity,
)
from cyclolab.pickles import Stored


@dataclass(frozen=True)
class Coordinates(Stored):
    """Z + Z·ω, or Z if ``omega`` is None."""

    omega: FieldElement | None = None

    @staticmethod
    @functools.cache
    def of_kind(kind: Kind) -> Coordinates:
        """Z, Z[i] or Z[j]."""
        order = ORDER[kind]
        return Coordinates(cyclotomic_field(order).generator if order > 1 else None)

    @staticmethod
    def of_base(base: NumberField) -> Coordinates | None:
        """The ring of integers of the base, if it is discrete."""
        if base.degree == 1:
            return Coordinates()
        if base.signature != (0, 1):
            return None
        unit = root_of_unity(base, 4) or root_of_unity(base, 3)
        return Coordinates(unit or base.integral_basis[1])

    @property
    def field(self) -> NumberField:
        """The field that ω was made in."""
        return NumberField() if self.omega is None else self.omega.field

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
        return UNITS[self.kind or "QAM"]

    def number(self, point: Point) -> FieldElement | int:
        """The number a + b·ω of a pair (a, b)."""
        return point[0] if self.omega is None else point[0] + point[1] * self.omega

    def times(self, s: Point, t: Point) -> Point:
        """The product of two of the numbers, which must be a ring unless one of the two is real."""
        (a, b), (c, d) = s, t
        if self.omega is None or not b * d:
            return a * c, a * d + b * c
        norm, trace = int(self.omega.norm()), int(self.omega.trace())
        return a * c - norm * b * d, a * d + b * c + trace * b * d

    def numerical(self, points: Any) -> Any:
        """An array of pairs (a, b) in its last axis, as complex numbers."""
        array = np.asarray(points, dtype=float)
        return array[..., 0] if self.omega is None else array[..., 0] + self._omega * array[..., 1]

    @functools.cached_property
    def _omega(self) -> complex:
        return complex(self.number((0, 1)))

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


def kind_within(field: NumberField) -> Kind:
    """The family of constellations that lies in a field, QAM before HEX."""
    return next(kind for kind, order in ORDER.items() if root_of_unity(field, order))


@cached
def holding(base: NumberField, coordinates: Coordinates) -> NumberField:
    """The field that the base and the coordinates generate."""
    omega = coordinates.omega
    if omega is None or omega in base:
        return base
    return public_field(inner.stacked_field(core(base), core(omega.field)))
