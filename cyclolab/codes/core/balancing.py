"""Exact matrices as doubles for the searches, scaled so that no determinant overflows."""

from collections.abc import Iterable, Sequence
from typing import Any

import mpmath
import numpy as np

from cyclolab.codes.core.spans import Sparse
from cyclolab.fields import Scalar
from cyclolab.inputs.arrays import Array


def _largest(pairs: Iterable[tuple[int, int]]) -> dict[int, int]:
    """The largest value that each key is paired with."""
    return dict(sorted(pairs))


def balanced(
    matrices: Sequence[Sparse], weights: Sequence[Scalar], shape: tuple[int, int]
) -> tuple[Array, Any]:
    """The matrices as a stack of doubles, and a factor in mpmath.

    Each entry is rounded once from its exact value. Rows, and the columns of square matrices, are
    divided by powers of 2 to have largest entries near 1. The factor turns det(X·Xᴴ) of a
    combination of the doubles into that of the exact matrices, with √weights[r] in row r.
    """
    distinct = {id(entry): entry for matrix in matrices for entry in matrix.values()}
    numbers = {key: entry.numeric(64) for key, entry in distinct.items() if entry}
    cells = [
        (k, r, c, numbers[id(entry)])
        for k, matrix in enumerate(matrices)
        for (r, c), entry in matrix.items()
        if id(entry) in numbers
    ]
    sizes = {(r, c, int(mpmath.mag(z))) for _, r, c, z in cells}
    rows = _largest((r, size) for r, _, size in sizes)
    columns = _largest((c, size - rows[r]) for r, c, size in sizes) if shape[0] == shape[1] else {}
    array = np.zeros((len(matrices), *shape), dtype=complex)
    with mpmath.workprec(64):
        for k, r, c, z in cells:
            array[k, r, c] = z * mpmath.ldexp(1, -rows[r] - columns.get(c, 0))
        weight = mpmath.fprod(w.numeric(64).real for w in weights)
    return array, mpmath.ldexp(weight, 2 * (sum(rows.values()) + sum(columns.values())))
