"""NumPy arrays: their type, and the check on those that users give. NumPy loads on first use."""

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
    """NumPy would take the columns of one of PARI's matrices for rows."""
    if isinstance(value, list | tuple) and any(map(is_pari, value)):
        return list(map(by_rows, value))
    if not is_pari(value):
        return value
    if value.type() == "t_MAT":
        return list(map(by_rows, value.mattranspose()))
    return list(map(by_rows, value)) if value.type() in ("t_VEC", "t_COL") else complex(value)


def finite(value: object, name: str) -> Array:
    """A complex array whose products cannot overflow."""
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
