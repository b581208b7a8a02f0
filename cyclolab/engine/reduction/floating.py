"""LLL over Z, Z[i] or Z[j] in floating point, for hundreds of vectors.

Rounding can only make the result less reduced: the change of basis is exact and unimodular.

It stands beside the exact LLL of `hermitian` because it is 400 times as fast on 36 vectors, and
takes irrational ones. It cannot replace that: its result depends on rounding, and one call gains
some 20 bits at most.
"""

import functools
from typing import Any

import numpy as np

from cyclolab.inputs.arrays import Array
from cyclolab.running.compiled import compiled

_MOST_VECTORS_UNCOMPILED = 16
_DEPTH = 40
_PENALTY = 2.0**-20
_EXACT = 2.0**52
_compiled_once = functools.cache(compiled)


def _lll(triangle: Array, change: Array, omega: complex) -> None:
    """Reduce the rows of a lower triangular matrix in place.

    Row k of ``change`` follows row k. It holds the a and then the b of coefficients a + b·ω. A
    vector moves to the place where that lowers the potential most, as in Fontein, Schneider and
    Wagner, "PotLLL: a polynomial time version of LLL with deep insertions".
    """
    size, trace = len(triangle), 2 * omega.real
    largest = np.ones(size)  # The greatest |a| + |b| in each row of the change.
    k = 1
    while k < size:
        place, gain, least = k, 1.0, 0.99
        length = triangle[k, k].real ** 2 + triangle[k, k].imag ** 2
        # Size-reduce vector k, and note by what factor each place would lower the potential.
        for m in range(k - 1, -1, -1):
            pivot = triangle[m, m].real ** 2 + triangle[m, m].imag ** 2
            z = triangle[k, m] * triangle[m, m].conjugate() * (1 / pivot)
            b = np.rint(z.imag / omega.imag) if omega.imag else 0.0
            a = np.rint(z.real - b * omega.real)
            if a or b:
                if 2 * (abs(a) + abs(b)) * largest[m] + largest[k] > _EXACT:
                    return  # The coefficients would no longer be exact in doubles.
                for c in range(m + 1):
                    triangle[k, c] -= (a + b * omega) * triangle[m, c]
                largest[k] = 0.0
                for c in range(size):
                    first, second = change[m, c], change[m, size + c]
                    change[k, c] -= a * first - b * second
                    change[k, size + c] -= b * first + (a + trace * b) * second
                    largest[k] = max(largest[k], abs(change[k, c]) + abs(change[k, size + c]))
            length += triangle[k, m].real ** 2 + triangle[k, m].imag ** 2
            gain *= length / pivot
            if gain < least and k - m <= _DEPTH:
                place, least = m, gain
        for m in range(k, place, -1):
            # Exchange two vectors, and rotate their plane to restore the triangle.
            largest[m - 1], largest[m] = largest[m], largest[m - 1]
            for c in range(2 * size):
                change[m - 1, c], change[m, c] = change[m, c], change[m - 1, c]
            for c in range(m + 1):
                triangle[m - 1, c], triangle[m, c] = triangle[m, c], triangle[m - 1, c]
            left, right = triangle[m - 1, m - 1], triangle[m - 1, m]
            scale = (left.real**2 + left.imag**2 + right.real**2 + right.imag**2) ** -0.5
            left, right = left * scale, right * scale
            for r in range(m - 1, size):
                x, y = triangle[r, m - 1], triangle[r, m]
                triangle[r, m - 1] = x * left.conjugate() + y * right.conjugate()
                triangle[r, m] = y * left - x * right
        k = k + 1 if place == k else max(place, 1)


def reducing_change(vectors: Array, omega: complex | None) -> tuple[Array, Array]:
    """Integer matrices a and b for which the rows of (a + b·ω)·vectors are shorter.

    Large coefficients are penalised, so a very skew basis needs several calls.
    """
    size = len(vectors)
    scaled = vectors / np.abs(vectors).max()
    if omega is None:
        scaled = np.hstack([scaled.real, scaled.imag])
    upper: Any = np.linalg.qr(np.hstack([scaled, _PENALTY * np.eye(size)]).T, mode="r")
    triangle, change = upper.T.astype(complex, order="C"), np.eye(size, 2 * size)
    # The trace of ω enters the exact arithmetic.
    exact = complex(round(2 * omega.real) / 2, omega.imag) if omega else 0j
    reduce = _lll if size <= _MOST_VECTORS_UNCOMPILED else _compiled_once(_lll)
    reduce(triangle, change, exact)
    return change[:, :size].astype(np.int64), change[:, size:].astype(np.int64)
