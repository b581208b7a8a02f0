"""Check the arrays that users give."""

import numpy as np

from cyclolab.errors import InputError
from cyclolab.inputs.arrays import Array, finite


def decibels(value: object, name: str) -> Array:
    """A real array of levels in dB."""
    array = finite(value, name)
    if array.imag.any() or (np.abs(array) > 300).any():
        raise InputError(f"{name} must be real numbers between -300 and 300")
    return array.real


def is_fading(channel: object) -> bool:
    """Whether a channel's name means Rayleigh fading, and not noise alone."""
    names = {"rayleigh": True, "gaussian": False, "awgn": False}
    if str(channel).lower() not in names:
        raise InputError(f'channel must be "rayleigh" or "gaussian", not {channel!r:.40}')
    return names[str(channel).lower()]
