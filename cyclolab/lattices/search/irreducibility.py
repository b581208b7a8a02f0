"""A compiled test that a matrix's characteristic polynomial is irreducible, by its factors mod p.

Polynomials are arrays with the constant term leading.
"""

import numpy as np

from cyclolab.inputs.arrays import Array
from cyclolab.running.compiled import compiled

_PRIMES = np.array([251, 257, 263, 269, 271, 277, 281, 283, 293, 307, 311, 313, 317, 331])


@compiled
def _inverse(a: int, p: int) -> int:
    """The inverse modulo p, as the power p - 2. Numba has no ``pow`` with a modulus."""
    result, exponent = 1, p - 2
    while exponent:
        result = result * a % p if exponent & 1 else result
        a, exponent = a * a % p, exponent >> 1
    return result


@compiled
def _times(vector: Array, matrix: Array, p: int) -> Array:
    product = np.zeros(len(vector), np.int64)
    for r in range(len(vector)):
        for c in range(len(vector)):
            product[c] += vector[r] * matrix[r, c]
    return product % p


@compiled
def _trimmed(f: Array, p: int) -> Array:
    """The polynomial modulo p, without its leading zeros. It is changed in place."""
    length = len(f)
    for k in range(length):
        f[k] %= p
    while length and f[length - 1] == 0:
        length -= 1
    return f[:length]


@compiled
def _remainder(f: Array, g: Array, p: int) -> Array:
    f, degree, scale = f.copy(), len(g) - 1, _inverse(g[-1], p)
    for k in range(len(f) - 1, degree - 1, -1):
        factor = p - f[k] % p * scale % p
        for m in range(degree):
            f[k - degree + m] += factor * g[m]
    return _trimmed(f[:degree], p)


@compiled
def _common_degree(f: Array, g: Array, p: int) -> int:
    while len(g):
        f, g = g, _remainder(f, g, p)
    return len(f) - 1


@compiled
def _recurrence(matrix: Array, p: int) -> Array:
    """The least polynomial that the sequence u·Aᵏ·u obeys, by Berlekamp and Massey."""
    n = len(matrix)
    vector = np.array([(k**3 + 7 * k + 1) % p for k in range(n)])
    terms = np.zeros(2 * n, np.int64)
    for k in range(n):
        following = _times(vector, matrix, p)
        terms[2 * k] = (vector * vector).sum() % p
        terms[2 * k + 1] = (vector * following).sum() % p
        vector = following
    current, previous = np.zeros(2 * n + 1, np.int64), np.zeros(2 * n + 1, np.int64)
    current[0] = previous[0] = 1
    length, gap, last = 0, 1, 1
    for k in range(2 * n):
        error = (current[: length + 1] * terms[k - length : k + 1][::-1]).sum() % p
        if error:
            saved, factor = current.copy(), error * _inverse(last, p)
            for r in range(gap, len(current)):
                current[r] = (current[r] - factor * previous[r - gap]) % p
            if 2 * length <= k:
                length, previous, last, gap = k + 1 - length, saved, error, 0
        gap += 1
    return current[: length + 1][::-1].copy()


@compiled
def _factor_degrees(f: Array, p: int) -> Array:
    """How many irreducible factors of each degree a squarefree polynomial has."""
    n = len(f) - 1
    power = np.zeros(p + 1, np.int64)
    power[p] = 1
    step, power = _remainder(power, f, p), power[p:].copy()
    frobenius = np.zeros((n, n), np.int64)
    for k in range(n):
        product = np.zeros(2 * n, np.int64)
        for a in range(len(power)):
            frobenius[k, a] = power[a]
            for b in range(len(step)):
                product[a + b] += power[a] * step[b]
        power = _remainder(product, f, p)
    counts, image, left = np.zeros(n + 1, np.int64), frobenius[1].copy(), n
    for degree in range(1, n + 1):
        if 2 * degree > left:
            break
        moved = image.copy()
        moved[1] -= 1
        found = _common_degree(f, _trimmed(moved, p), p)
        for d in range(1, degree):
            found -= d * counts[d] if degree % d == 0 else 0
        counts[degree] = found // degree
        left -= found
        image = _times(image, frobenius, p)
    counts[left] += 1
    return counts


@compiled
def _excludes_the_rest(f: Array, p: int, excluded: Array) -> bool:
    """Mark the degrees that no factor of f modulo p has, and say whether all are marked."""
    n, slope = len(excluded) - 1, f[1:] * np.arange(1, len(f))
    if len(f) <= n or _common_degree(f, _trimmed(slope, p), p):
        return False
    counts, sums = _factor_degrees(f, p), np.zeros(n + 1, np.int64)
    sums[0] = 1
    for degree in range(1, n + 1):
        for _ in range(counts[degree]):
            for total in range(n, degree - 1, -1):
                sums[total] |= sums[total - degree]
    for degree in range(1, n):
        excluded[degree] |= 1 - sums[degree]
    return bool(excluded[1:n].all())


@compiled
def is_shown_irreducible(matrix: Array) -> bool:
    """Whether a few primes leave no degree that a proper factor could have."""
    excluded = np.zeros(len(matrix) + 1, np.int64)
    for p in _PRIMES:  # noqa: SIM110 (Numba has no generator expressions)
        if _excludes_the_rest(_recurrence(matrix, p), p, excluded):
            return True
    return False


@compiled
def are_shown_conjugate(roots: Array, stretch: float) -> bool:
    """Whether a few primes show the integer polynomial irreducible that has the roots given.

    The roots are first multiplied by ``stretch``.
    """
    f = np.zeros(len(roots) + 1)
    f[0] = 1
    for root in roots:
        for k in range(len(roots), 0, -1):
            f[k] = f[k - 1] - stretch * root * f[k]
        f[0] *= -stretch * root
    whole = np.rint(f).astype(np.int64)
    excluded = np.zeros(len(f), np.int64)
    for p in _PRIMES:  # noqa: SIM110
        if _excludes_the_rest(_trimmed(whole.copy(), p), p, excluded):
            return True
    return False
