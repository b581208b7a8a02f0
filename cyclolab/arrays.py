"""NumPy arrays: their type, and the check on those that users give. NumPy loads on first use."""

from typing import TYPE_CHECKING, Any

from cyclolab.errors import InputError

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array = NDArray[Any]
else:
    Array = Any

_LARGEST = 1e100


def finite(value: object, name: str) -> Array:
    """A complex array whose products cannot overflow."""
    import numpy as np

    try:
        if isinstance(value, str) or value is None:
            raise TypeError
        array = np.asarray(value, dtype=complex)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be an array of numbers, not {value!r:.60}") from None
    if array.size and not np.abs(array).max() < _LARGEST:
        raise InputError(f"{name} must hold finite numbers below {_LARGEST:g}, and no NaN")
    return array
