"""All monic integer polynomials with real roots and a given sum of squares, after Rolle and Hunter.

The derivatives of such a polynomial have real roots too. So the roots of one derivative confine the
next coefficient to an interval. Coefficients are in rows, the leading one first. This uses floats
and no PARI, and only proposes polynomials.
"""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from cyclolab.inputs.arrays import Array
from cyclolab.running.compiled import compiled

_BATCH = 5000
_SLACK = 1e-9


@compiled
def _value(f: Array, x: float) -> tuple[float, float]:
    """The value and the slope of a polynomial at a point."""
    value, slope = 0.0, 0.0
    for c in f:
        value, slope = value * x + c, slope * x + value
    return value, slope


@compiled
def _root(f: Array, low: float, high: float, sign: int) -> float:
    """The root in an interval, across which f goes to this sign."""
    x = (low + high) / 2
    for _ in range(80):
        value, slope = _value(f, x)
        low, high = (low, x) if value * sign > 0 else (x, high)
        newton = x - value / slope
        if abs(newton - x) < 1e-13:
            return newton
        x = newton if low < newton < high else (low + high) / 2
    return x


@compiled
def _extended(heads: Array, roots: Array, weights: Array, reach: float) -> tuple[Array, Array]:
    """Each head with each next coefficient that keeps the roots real, and the new roots.

    The ``weights`` turn k + 1 coefficients into those of the derivative of degree k.
    """
    count, k = heads.shape
    f, ranges, total = np.zeros(k + 1), np.zeros((count, 2), np.int64), 0
    for row in range(count):
        low, high = -math.inf, math.inf
        for m in range(k):
            f[m] = heads[row, m] * weights[m]
        for m in range(k - 1):
            limit = -_value(f, roots[row, m])[0]
            low, high = (max(low, limit), high) if (k - m) % 2 else (low, min(high, limit))
        ranges[row, 0], ranges[row, 1] = math.ceil(low + _SLACK), math.floor(high - _SLACK) + 1
        total += max(ranges[row, 1] - ranges[row, 0], 0)
    longer, found, at = np.empty((total, k + 1), np.int64), np.empty((total, k)), 0
    for row in range(count):
        for last in range(ranges[row, 0], ranges[row, 1]):
            for m in range(k + 1):
                longer[at, m] = heads[row, m] if m < k else last
                f[m] = longer[at, m] * weights[m]
            for m in range(k):
                low = roots[row, m - 1] if m else -reach
                high = roots[row, m] if m < k - 1 else reach
                found[at, m] = _root(f, low, high, 1 if (k - m) % 2 else -1)
            at += 1
    return longer, found


@compiled
def _is_promising(roots: Array, p: int, least_power: int, bound: float) -> bool:
    """Whether the discriminant has p to the least power, and the rest of it is below the bound.

    That rest is without the squares that an index may be.
    """
    n, discriminant = len(roots), 1.0
    for k in range(n):
        if abs(roots[k] - round(roots[k])) < _SLACK:
            return False
        for m in range(k):
            discriminant *= (roots[k] - roots[m]) ** 2
    if not 0.5 < discriminant < 2.0**62:
        return False
    rest, power, q = round(discriminant), 0, 2
    while rest % p == 0:
        rest, power = rest // p, power + 1
    while q * q * float(n) ** n <= discriminant and q * q <= rest:
        while rest % (q * q) == 0:
            rest //= q * q
        q += 1 + q % 2
    return power >= least_power and rest < bound


@compiled
def _promising(roots: Array, p: int, least_power: int, bound: float) -> Array:
    return np.array([_is_promising(row, p, least_power, bound) for row in roots], np.bool_)


def polynomials(n: int, squares: int, p: int, least_power: int, bound: float) -> Iterator[Array]:
    """Batches of the polynomials of degree n ≥ 3 whose roots' squares have the sum ``squares``.

    Their trace is from -n/2 to 0. Only those are kept whose discriminant has p to the
    ``least_power``, and a squarefree part below the ``bound`` if p is left out.
    """
    reach = math.sqrt(squares) + 1

    def below(heads: Array, roots: Array) -> Iterator[Array]:
        if (k := heads.shape[1]) > n:
            yield heads[worker.submit(_promising, roots, p, least_power, bound).result()]
            return
        weights = np.array([math.comb(n - m, k - m) for m in range(k + 1)], float)
        longer, found = worker.submit(_extended, heads, roots, weights, reach).result()
        for start in range(0, len(longer), _BATCH):
            yield from below(longer[start : start + _BATCH], found[start : start + _BATCH])

    # Numba turns an interrupt that arrives as it returns an array into a SystemError. Only the
    # main thread gets interrupts.
    with ThreadPoolExecutor(1) as worker:
        for trace in range(squares % 2, n // 2 + 1, 2):
            if trace**2 < n * squares:
                head = [1, trace, (trace**2 - squares) // 2]
                roots = np.sort(np.roots([math.comb(n, 2), (n - 1) * head[1], head[2]]).real)
                yield from below(np.array([head]), roots[None])
