"""Run through all differences of a constellation in compiled code."""

import contextlib
import itertools
import math
from collections.abc import Iterator

import numpy as np

from cyclolab.inputs.arrays import Array
from cyclolab.running.compiled import compiled, in_order

_TASK_SIZE = 3 * 10**6
_NEGLIGIBLE = 1e-120
"""With rows no longer than 1, underflow changes a volume by less than this."""


@compiled
def _volume(word: Array) -> float:
    """√det(X·Xᴴ) by modified Gram-Schmidt, which overwrites X."""
    rows, columns = word.shape
    product = 1.0
    for r in range(rows):
        size = 0.0
        for c in range(columns):
            size += word[r, c].real ** 2 + word[r, c].imag ** 2
        if size < _NEGLIGIBLE**2 * 1e-10:
            return 0.0
        product *= size
        for s in range(r + 1, rows):
            inner = 0j
            for c in range(columns):
                inner += word[s, c] * word[r, c].conjugate()
            inner *= 1 / size
            for c in range(columns):
                word[s, c] -= inner * word[r, c]
    return float(np.sqrt(product))


@compiled
def _volumes(head: Array, tails: Array, volumes: Array) -> None:
    """Fill in the volume of head + tail for each tail."""
    if head.shape == (2, 2):  # The formula is 10 times as fast as Gram-Schmidt.
        a, b, c, d = head[0, 0], head[0, 1], head[1, 0], head[1, 1]
        for t in range(len(tails)):
            z = (a + tails[t, 0, 0]) * (d + tails[t, 1, 1])
            z -= (b + tails[t, 0, 1]) * (c + tails[t, 1, 0])
            volumes[t] = np.sqrt(z.real**2 + z.imag**2)
        return
    word = np.empty_like(head)
    for t in range(len(tails)):
        for row in range(word.shape[0]):
            for column in range(word.shape[1]):
                word[row, column] = head[row, column] + tails[t, row, column]
        volumes[t] = _volume(word)


@compiled
def all_volumes(heads: Array, tails: Array) -> Array:
    """The volume of head + tail, with a row for each head and a column for each tail."""
    volumes = np.empty((len(heads), len(tails)))
    for h in range(len(heads)):
        _volumes(heads[h], tails, volumes[h])
    return volumes


@compiled
def _scan(
    heads: Array, tails: Array, sizes: tuple[Array, Array], first: int, ceiling: float, slack: float
) -> tuple[Array, float]:
    """The pairs (head, tail), as flat indices, that may have the least volume, and a new ceiling.

    Tails start at ``first``. The error in a volume is below ``slack`` times the product of the
    rows' ``sizes``, which bound their lengths before anything cancels and are at most 1.
    """
    found, lows = np.empty(len(heads) * len(tails), np.int64), np.empty(len(heads) * len(tails))
    count, volumes = 0, np.empty(len(tails))
    for h in range(len(heads)):
        _volumes(heads[h], tails, volumes)
        for t in range(first, len(tails)):
            if volumes[t] <= ceiling + 2 * slack:
                error = slack
                for row in range(heads.shape[1]):
                    error *= sizes[0][h, row] + sizes[1][t, row]
                error += _NEGLIGIBLE
                if volumes[t] - error <= ceiling:
                    ceiling = min(ceiling, volumes[t] + error)
                    found[count], lows[count] = h * len(tails) + t, volumes[t] - error
                    count += 1
    return found[:count][lows[:count] <= ceiling], ceiling


def _sums(parts: Array, indices: Array) -> Array:
    """The sum over the symbols, for each row of indices into the differences."""
    return np.asarray(parts[np.arange(indices.shape[1]), indices].sum(axis=1))


def _slack(basis: Array) -> float:
    """The error in a volume, over the product of bounds on the lengths of its rows."""
    # Gram-Schmidt is backward stable, and a volume changes by at most the error in a row times
    # the lengths of the others. The constant is generous.
    symbols, _, rows, columns = basis.shape
    return float(16 * (symbols + rows * columns) * rows * np.finfo(float).eps)


def enclosure(basis: Array, vector: Array) -> tuple[float, float]:
    """Bounds on the volume of one codeword."""
    word = np.tensordot(vector, basis, 2)
    sizes = np.tensordot(abs(vector), np.linalg.norm(basis, axis=3), 2)
    volume = all_volumes(word[None], 0 * word[None])[0, 0]
    error = _slack(basis) * math.prod(sizes.tolist()) + _NEGLIGIBLE
    return float(volume - error), float(volume + error)


def near_minimal(basis: Array, differences: Array, ceiling: float) -> Iterator[Array]:
    """Rows of indices into the differences, for all that floating point cannot rule out.

    The difference (a, b) in symbol k has the codeword a·basis[k, 0] + b·basis[k, 1]. Difference 0
    is zero. Of v and -v one may be skipped, and so is a volume √det(X·Xᴴ) above the ceiling.
    """
    symbols, size = len(basis), len(differences)
    sizes = np.einsum("du,kur->kdr", abs(differences), np.linalg.norm(basis, axis=3))
    # Scale each row by a power of 2, so that it is no longer than 1 in any codeword.
    exponents = np.frexp(sizes.max(axis=1).sum(axis=0))[1]
    scales = np.ldexp(1.0, -exponents)
    parts, sizes = np.einsum("du,kurc,r->kdrc", differences, basis, scales), sizes * scales
    slack = _slack(basis)
    bound = float(np.ldexp(ceiling, -exponents.sum())) * (1 + 1e-12) + _NEGLIGIBLE

    # The last symbols make a table of tails, to which each choice of the others is added as a head.
    length = max(k for k in range(1, symbols + 1) if k == 1 or size**k <= 60_000)
    tails = np.array(list(itertools.product(range(size), repeat=length)))
    tail_words, tail_sizes = (_sums(table[symbols - length :], tails) for table in (parts, sizes))
    is_negative = [tuple(difference) < (0, 0) for difference in differences]
    every = itertools.product(range(size), repeat=symbols - length)
    zero = [next(every)]
    heads = (head for head in every if not is_negative[next(k for k in head if k)])
    most = _TASK_SIZE // len(tails) + 1
    chunks = itertools.chain([zero], iter(lambda: list(itertools.islice(heads, most)), []))

    def scan(chunk: list[tuple[int, ...]]) -> tuple[Array, float]:
        indices = np.array(chunk, dtype=np.intp).reshape(len(chunk), symbols - length)
        words, both = _sums(parts, indices), (_sums(sizes, indices), tail_sizes)
        found, lowered = _scan(words, tail_words, both, 1 if chunk is zero else 0, bound, slack)
        head, tail = np.divmod(found, len(tails))
        return np.hstack([indices.astype(np.int16)[head], tails.astype(np.int16)[tail]]), lowered

    # Each task reads the bound as it starts, so later ones gain from what earlier ones found.
    with contextlib.closing(in_order(scan, ((chunk,) for chunk in chunks), None)) as results:
        for found, lowered in results:
            bound = min(bound, lowered)
            yield found
