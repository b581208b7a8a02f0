"""How far some doubles can be trusted, judged by the doubles alone. Nothing here needs PARI."""

import math
from decimal import Decimal

import numpy as np

from cyclolab.inputs.arrays import Array

_ROUNDINGS = 4 * np.finfo(float).eps
_SAMPLE = 2000


def tolerance(values: Array) -> float:
    """The error to allow in each real and imaginary part.

    It is a few roundings of the largest, in single precision if all are singles. If none has all
    of its decimal digits, it is half a unit in the last place that the largest would have had.
    Short binary fractions, such as 1 and 0.5, count as given in full.
    """
    parts = np.unique(abs(np.concatenate([values.real.ravel(), values.imag.ravel()])))
    largest = float(parts[-1])
    least = float(largest * _ROUNDINGS)
    parts = parts[parts > least][-_SAMPLE:]
    mantissas = np.frexp(parts)[0]
    if not (np.ldexp(mantissas, 8) % 1).any():
        return least
    digits = max(len(Decimal(repr(part)).normalize().as_tuple().digits) for part in parts.tolist())
    if digits > 9 and not (np.ldexp(mantissas, 24) % 1).any():
        return largest * 2 * float(np.finfo(np.float32).eps)
    return least + 0.5 * 10.0 ** (math.floor(math.log10(largest)) + 1 - digits)


def is_dependent(matrices: Array, error: float, *, over_reals: bool) -> bool:
    """Whether some matrices are linearly dependent, to within the error in their entries."""
    rows = np.ascontiguousarray(matrices, complex).reshape(len(matrices), -1)
    rows = rows.view(float) if over_reals else rows
    sizes = abs(rows).max(axis=1, keepdims=True)
    if len(rows) > rows.shape[1] or not sizes.all():
        return True
    singular = np.linalg.svdvals(rows / sizes)
    reach = math.sqrt(2 * rows.size) * error / sizes.max()
    return bool(singular[-1] <= min(reach, singular[0] / 100))


def is_real_basis(stack: Array) -> bool:
    """Whether matrices can carry real symbols, but no complex ones."""
    error = tolerance(stack)
    over_c = is_dependent(stack, error, over_reals=False)
    return over_c and not is_dependent(stack, error, over_reals=True)
