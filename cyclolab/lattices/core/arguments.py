"""Bounds, deviations and points as users give them."""

import math
import numbers
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from cyclolab.engine import Gen, convert, core, pari
from cyclolab.errors import InputError
from cyclolab.fields import ElementLike, FieldElement, matrix_entries
from cyclolab.lattices.core import bases, metric
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.form import Form
from cyclolab.notation.symbolic import is_sympy
from cyclolab.values.base import is_pari
from cyclolab.values.bounded import as_number

NumberLike: TypeAlias = ElementLike | complex
PointLike: TypeAlias = Sequence[NumberLike] | matrix_entries.MatrixLike | str

_BITS = 256


class _Number(NamedTuple):
    """A complex number, to 256 bits after the point if it is not rational, and its exact value."""

    real: Fraction
    imag: Fraction
    element: FieldElement | None = None


def _decimal(value: object, name: str) -> Fraction:
    """A float stands for the decimal that it prints as, so 0.3 is 3/10."""
    try:
        return Fraction(str(value))
    except ValueError:
        raise InputError(f"{name} must be finite, not {value}") from None


def _number(value: Any, name: str) -> _Number:
    value = matrix_entries.as_lists(value) if is_pari(value) else as_number(value)
    if isinstance(value, bool | list | tuple) or value is None:
        raise InputError(f"{name} must be a number, not {value!r:.40}")
    if is_sympy(value) and value.is_number and (value.is_Float or not value.is_algebraic):
        whole = len(str(int(abs(value)))) if value.is_finite else 0
        parts = (value if value.is_Float else value.evalf(80 + whole)).as_real_imag()
        return _Number(_decimal(parts[0], name), _decimal(parts[1], name))
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Rational):
        return _Number(_decimal(value.real, name), _decimal(value.imag, name))
    element = matrix_entries.number(value)
    if (rational := core(element).rational) is not None:
        return _Number(rational, Fraction(0), element)
    near = element.numeric(_BITS + int(abs(element.numeric(64))).bit_length())
    return _Number(convert.mpmath_fraction(near.real), convert.mpmath_fraction(near.imag), element)


def real_number(value: NumberLike, name: str, *, may_be_zero: bool = False) -> Fraction:
    """A positive number. An irrational one is rounded."""
    number = _number(value, name)
    if number.imag or number.real < 0 or not (number.real or may_be_zero):
        wanted = "zero or a positive number" if may_be_zero else "a positive number"
        raise InputError(f"{name} must be {wanted}, not {value!r:.40}")
    return number.real


def irrational(value: NumberLike) -> FieldElement | None:
    """The exact value of a bound that `real_number` rounds, if it is algebraic."""
    element = _number(value, "the bound").element
    return None if element is None or core(element).rational is not None else element


def tolerance(value: NumberLike | None) -> float | None:
    """A relative error that floats can honour."""
    if value is None:
        return None
    number = real_number(value, "the tolerance")
    if not Fraction(1, 10**10) <= number <= Fraction(1, 10):
        raise InputError(f"the tolerance must lie between 1e-10 and 0.1, not {value}")
    return float(number)


def _parts(number: _Number, coordinates: Coordinates) -> tuple[Fraction, Fraction]:
    """The a and b of a + b·ω, which are exact if they are rational."""
    real, imaginary, element = number
    omega = coordinates.omega
    if not imaginary:
        return real, imaginary
    if omega is None:
        raise InputError("the lattice is real, so the point must be")
    if element is not None and element in omega.field:
        parts = coordinates.parts(omega.field(element))
        if parts is not None:
            return parts
    w = omega.numeric(_BITS + math.ceil(abs(imaginary)).bit_length())
    b = imaginary / convert.mpmath_fraction(w.imag)
    return real - b * convert.mpmath_fraction(w.real), b


def _numbers(point: PointLike, length: int) -> list[_Number]:
    values = matrix_entries.as_lists(point)
    if isinstance(values, str):
        values = [part for part in values.strip(" ()[]{}").split(",") if part.strip()]
    if not isinstance(values, list | tuple) or len(values) != length:
        raise InputError(f"the point must be a list of {length} coordinates, not {point!r:.60}")
    entries = (v[0] if isinstance(v, list) and len(v) == 1 else v for v in values)
    return [_number(entry, "a coordinate of the point") for entry in entries]


def _projected(form: Form, point: PointLike) -> list[_Number]:
    """The coordinates of the nearest point in the span, at a precision that suits the basis."""
    given = _numbers(point, len(form.matrix(64)[0]))
    target = pari.Col(
        [convert.from_fraction(z.real) + convert.from_fraction(z.imag) * pari.I() for z in given]
    )
    gram = metric.nearby(form).gram
    inverse = gram**-1
    condition = convert.size_in_bits(pari.trace(gram) * pari.trace(inverse))
    reach = convert.size_in_bits(1 + pari.norml2(target) * pari.trace(inverse))
    matrix = form.matrix(_BITS + 2 * condition + reach)
    adjoint = matrix.conj().mattranspose()

    def fraction(part: Gen) -> Fraction:
        return Fraction(int(pari.shift(part, 128).round(True)[0]), 2**128)

    found = pari.matsolve(adjoint * matrix, adjoint * target)
    return [_Number(fraction(z.real()), fraction(z.imag())) for z in found]


def coordinates(form: Form, point: PointLike, is_embedded: bool) -> list[Fraction]:
    """The coordinates on the real lattice's basis of a point.

    The point is given on the lattice's own basis, or if ``is_embedded`` as a vector of its space.
    """
    ring = bases.discrete_coordinates(form)
    given = _projected(form, point) if is_embedded else _numbers(point, form.rank)
    first, second = zip(*(_parts(number, ring) for number in given), strict=True)
    return list(first if ring.omega is None else first + second)
