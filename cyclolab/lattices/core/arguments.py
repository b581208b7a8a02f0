"""Bounds, deviations and points as users give them."""

import math
import numbers
from fractions import Fraction

import numpy as np

from cyclolab.arrays import Array, finite
from cyclolab.engine import core
from cyclolab.errors import InputError
from cyclolab.fields import entries
from cyclolab.fields.element import FieldElement
from cyclolab.lattices.core import reduction
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.form import Form

_BITS = 256


def _is_float(value: object) -> bool:
    return isinstance(value, numbers.Complex) and not isinstance(value, numbers.Rational)


def _decimal(value: float, name: str) -> Fraction:
    """A float stands for the decimal that it prints as, so 0.3 is 3/10."""
    if not math.isfinite(value):
        raise InputError(f"{name} must be finite, not {value}")
    return Fraction(repr(float(value)))


def _element(value: object, name: str) -> FieldElement:
    if isinstance(value, bool) or value is None or isinstance(value, list | tuple):
        raise InputError(f"{name} must be a number, not {value!r:.40}")
    return entries.number(value)


def _near(value: object) -> Fraction:
    """An mpmath real, exactly."""
    mantissa, exponent = value.man_exp  # type: ignore[attr-defined]
    return int(mantissa) * Fraction(2) ** int(exponent) * (-1 if value < 0 else 1)  # type: ignore[operator]


def real_number(value: object, name: str, *, may_be_zero: bool = False) -> Fraction:
    """A positive number. An irrational one is rounded to 256 bits."""
    number: Fraction | None
    if _is_float(value) or getattr(value, "is_Float", False):
        z = complex(value)  # type: ignore[call-overload]
        number = None if z.imag else _decimal(z.real, name)
    elif (number := core(element := _element(value, name)).rational) is None:
        near = element.numeric(_BITS)
        number = None if near.imag else _near(near.real)
    if number is None or number < 0 or not (number or may_be_zero):
        raise InputError(
            f"{name} must be {'zero or ' * may_be_zero}a positive number, not {value!r:.40}"
        )
    return number


def tolerance(value: object) -> float | None:
    """A relative error that floats can honour."""
    number = None if value is None else float(real_number(value, "the tolerance"))
    if number is not None and not 1e-10 <= number <= 0.1:
        raise InputError(f"the tolerance must lie between 1e-10 and 0.1, not {value}")
    return number


def _parts(value: object, coordinates: Coordinates) -> tuple[Fraction, Fraction]:
    """The a and b of a + b·ω, which are exact if they are rational."""
    name, omega = "a coordinate of the point", coordinates.omega
    if _is_float(value) or getattr(value, "is_Float", False):
        z = complex(value)  # type: ignore[call-overload]
        real, imaginary = _decimal(z.real, name), _decimal(z.imag, name)
    else:
        element = _element(value, name)
        if omega is not None and element in omega.field:
            element = omega.field(element)
        if (parts := coordinates.parts(element)) is not None:
            return parts
        near = element.numeric(_BITS)
        real, imaginary = _near(near.real), _near(near.imag)
    if not imaginary:
        return real, imaginary
    if omega is None:
        raise InputError(f"the lattice is real, so {name} cannot be {value}")
    w = omega.numeric(_BITS)
    b = imaginary / _near(w.imag)
    return real - b * _near(w.real), b


def _listed(point: object, length: int) -> list[object]:
    values = point.tolist() if hasattr(point, "tolist") else point
    if isinstance(values, str):
        values = [part for part in values.strip(" ()[]{}").split(",") if part.strip()]
    if isinstance(values, list | tuple):
        values = [v[0] if isinstance(v, list) and len(v) == 1 else v for v in values]
    if not isinstance(values, list) or len(values) != length:
        raise InputError(f"the point must be a list of {length} coordinates, not {point!r:.60}")
    return values


def coordinates(form: Form, point: object) -> list[Fraction]:
    """A point that is given on the lattice's basis, on that of its real lattice."""
    ring = reduction.discrete_coordinates(form)
    parts = [_parts(value, ring) for value in _listed(point, form.rank)]
    return [pair[k] for k in range(1 if ring.omega is None else 2) for pair in parts]


def projected(generator: Array, point: object) -> list[object]:
    """The coordinates of the nearest point to a given one in the span of the columns."""
    values = _listed(point, len(generator))
    target = finite([entries.number(v) if isinstance(v, str) else v for v in values], "the point")
    found: list[object] = np.linalg.lstsq(generator, target, rcond=0)[0].tolist()
    return found
