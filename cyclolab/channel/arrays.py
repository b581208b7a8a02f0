"""Check the arrays that users give."""

from __future__ import annotations

from typing import Any

import numpy as np

from cyclolab.errors import InputError

_LARGEST = 1e100


def finite(value: Any, name: str) -> Any:
    """A complex array whose products cannot overflow."""
    try:
        if isinstance(value, str) or value is None:
            raise TypeError
        array = np.asarray(value, dtype=complex)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be an array of numbers, not {value!r:.60}") from None
    if array.size and not np.abs(array).max() < _LARGEST:
        raise InputError(f"{name} must hold finite numbers below {_LARGEST:g}, and no NaN")
    return array


def decibels(value: Any, name: str) -> Any:
    """A real array of levels in dB."""
    array = finite(value, name)
    if array.imag.any() or (np.abs(array) > 300).any():
        raise InputError(f"{name} must be real numbers between -300 and 300")
    return array.real


def is_fading(channel: Any) -> bool:
    """Whether a channel's name means Rayleigh fading, and not noise alone."""
    names = {"rayleigh": True, "gaussian": False, "awgn": False}
    if str(channel).lower() not in names:
        raise InputError(f'channel must be "rayleigh" or "gaussian", not {channel!r:.40}')
    return names[str(channel).lower()]
