"""All the vectors in a very large ball, in blocks and in double precision. It loads Numba.

On a form with long entries PARI works in multiple precision, and takes 50 to 80 times as long to
list the same 10⁴ to 10⁶ vectors. It also needs memory for all of them at once.
"""

import math
from collections.abc import Iterator

import numpy as np

from cyclolab import progress
from cyclolab.engine import Gen, forms, numerics, pari
from cyclolab.inputs.arrays import Array
from cyclolab.running.compiled import compiled

ENTRIES_IN_A_BLOCK = 2**22
_STEPS_AT_ONCE = 10**7


@compiled
def _walk(
    lengths: Array, mu: Array, bound: float, path: Array, k: int, found: Array
) -> tuple[int, int]:
    """Go on with the enumeration of Fincke and Pohst from level k, for a bounded time.

    ``path`` has for each level the coordinate, its centre, and the norm of the levels above. Each
    vector goes into a row of ``found``, with its norm last. The level that was reached is returned,
    with the number of vectors.
    """
    n, count = len(lengths), 0
    x, centres, norms = path[0], path[1], path[2]
    for _ in range(_STEPS_AT_ONCE):
        if k == n or count == len(found):
            break
        x[k] += 1
        norm = norms[k] + lengths[k] * (x[k] - centres[k]) ** 2
        if norm > bound:
            if x[k] > centres[k]:
                k += 1
        elif k:
            k, centre = k - 1, 0.0
            for m in range(k + 1, n):
                centre -= mu[k, m] * x[m]
            # While all above is zero, only the positive side is taken.
            least = np.ceil(centre - math.sqrt((bound - norm) / lengths[k])) if norm else 0.0
            x[k], centres[k], norms[k] = least - 1, centre, norm
        elif norm:
            for m in range(n):
                found[count, m] = x[m]
            found[count, n] = norm
            count += 1
    return k, count


def half_ball(reduced: Gen, bound: float) -> Iterator[tuple[Array, Array]]:
    """Blocks of the non-zero vectors up to a norm in rows, one of each pair ±v, with their norms.

    The Gram matrix is reduced, and its least diagonal entry near 1. Each block overwrites the last.
    """
    n = len(reduced)
    squares = forms.completed_squares(numerics.rounded(reduced, 128 + 2 * n))
    lengths = np.array([float(min(squares[k, k], pari(10) ** 100)) for k in range(n)])
    mu = np.array([[float(squares[r, c]) if r < c else 0 for c in range(n)] for r in range(n)])
    path, found = np.zeros((3, n)), np.zeros((ENTRIES_IN_A_BLOCK // n, n + 1))
    k = n - 1
    path[0, k] = -1
    while k < n:
        progress.pulse()
        k, count = _walk(lengths, mu, bound, path, k, found)
        yield found[:count, :n], found[:count, n]
