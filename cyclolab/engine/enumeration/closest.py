"""The lattice points nearest to a point, by Schnorr and Euchner's search in exact integers.

PARI can only list a ball in one more dimension, as `shells` does. That takes 5 times as long in E8,
and 200 times as long in D24.
"""

import math
import operator
from collections.abc import Sequence
from fractions import Fraction

from cyclolab.engine import Gen, convert, forms, pari
from cyclolab.errors import LimitExceeded
from cyclolab.running.interrupts import check_time

MOST_STEPS = 10**8


class Search:
    """The form on a reduced basis as a sum of squares, Σ wₖ·(Σ cₖₗ·xₗ)² over l ≥ k, in integers."""

    def __init__(self, gram: Gen) -> None:
        squares = convert.rows(forms.completed_squares(gram))
        rows = [pari([1, *list(row)[k + 1 :]]) for k, row in enumerate(squares)]
        self._rows = [list(map(int, row * convert.denominator(row))) for row in rows]
        weights = pari([squares[k][k] / row[0] ** 2 for k, row in enumerate(self._rows)])
        self._weights = list(map(int, weights * convert.denominator(weights)))

    def nearest(self, point: Sequence[Fraction], most: int = 1) -> list[list[int]]:
        """The coordinates of the nearest points. Of equally near ones, ``most`` are kept."""
        n, scale = len(point), math.lcm(*(c.denominator for c in point))
        target = [int(c * scale) for c in point]
        rows, weights = self._rows, self._weights
        # At level k, ``offsets`` holds scale·(x - point) from k on, and ``spent`` the sum above k.
        offsets, spent = [0] * n, [0] * (n + 1)
        x, shifts, moves = [0] * n, [0] * n, [0] * n
        found: list[list[int]] = []
        least, k, is_new = -1, n - 1, True
        for step in range(MOST_STEPS):
            stride = rows[k][0] * scale
            if is_new:  # Begin a level at its best value, and then go out on both sides in turn.
                offsets[k] = -target[k]
                shifts[k] = sum(map(operator.mul, rows[k], offsets[k:]))
                x[k] = (stride - 2 * shifts[k]) // (2 * stride)
                moves[k] = 1 if x[k] * stride + shifts[k] <= 0 else -1
            else:
                x[k] += moves[k]
                moves[k] = -moves[k] - (1 if moves[k] > 0 else -1)
            total = spent[k + 1] + weights[k] * (x[k] * stride + shifts[k]) ** 2
            is_new = False
            if found and (total > least or (total == least and len(found) == most)):
                k += 1
                if k == n:
                    return found
            elif k:
                offsets[k], spent[k] = x[k] * scale - target[k], total
                k, is_new = k - 1, True
            elif total == least:
                found.append(x.copy())
            else:
                found, least = [x.copy()], total
            if step % 2**16 == 0:
                check_time()
        raise LimitExceeded(f"the search for the closest vector passed {MOST_STEPS} steps")
