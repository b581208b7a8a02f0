"""NumPy arrays: their type, and the checks on those that users give. NumPy loads on first use."""

from typing import TYPE_CHECKING, Any

from cyclolab.errors import InputError
from cyclolab.values.base import is_pari

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array = NDArray[Any]
else:
    Array = Any

_LARGEST = 1e100


def by_rows(value: Any) -> Any:
    """The value with PARI's objects in it as lists of complex numbers, a matrix by its rows.

    NumPy would take the columns of one of PARI's matrices for rows. `engine.foreign.plain` keeps
    the entries exact, but it starts the engine, which the channel must do without.
    """
    if isinstance(value, list | tuple) and any(map(is_pari, value)):
        return list(map(by_rows, value))
    if not is_pari(value):
        return value
    if value.type() == "t_MAT":
        return list(map(by_rows, value.mattranspose()))
    return list(map(by_rows, value)) if value.type() in ("t_VEC", "t_COL") else complex(value)


def finite(value: object, name: str) -> Array:
    """The value as a complex array, whose entries are too small for a product to overflow."""
    import numpy as np

    try:
        if isinstance(value, str) or value is None:
            raise TypeError
        array = np.asarray(by_rows(value), dtype=complex)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be an array of numbers, not {value!r:.60}") from None
    if array.size and not np.abs(array).max() < _LARGEST:
        raise InputError(f"{name} must hold finite numbers below {_LARGEST:g}, and no NaN")
    return array


def decibels(value: object, name: str) -> Array:
    """A real array of levels in dB."""
    array = finite(value, name)
    if array.imag.any() or (abs(array) > 300).any():
        raise InputError(f"{name} must be real numbers between -300 and 300")
    return array.real
