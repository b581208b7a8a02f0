"""Run through all differences of a constellation in compiled code."""

from __future__ import annotations

import contextlib
import itertools
from typing import Any

import numpy as np

from cyclolab.compiled import compiled, in_order

_TASK_SIZE = 3 * 10**6


@compiled
def _volume(word: Any) -> float:
    """√det(X·Xᴴ) by modified Gram-Schmidt, which overwrites X."""
    rows, columns = word.shape
    product = 1.0
    for r in range(rows):
        size = 0.0
        for c in range(columns):
            size += word[r, c].real ** 2 + word[r, c].imag ** 2
        if size == 0:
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
def _volumes(head: Any, tails: Any, volumes: Any) -> None:
    """Fill in the volume of head + tail for each tail."""
    if head.shape == (2, 2):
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
def _scan(heads: Any, tails: Any, first: int, ceiling: float, error: float) -> Any:
    """The pairs (head, tail) whose sum may have the least volume. Tails start at ``first``."""
    found, volumes = [(0.0, 0, 0)], np.empty(len(tails))
    for h in range(len(heads)):
        _volumes(heads[h], tails, volumes)
        for t in range(first, len(tails)):
            if volumes[t] <= ceiling + error:
                ceiling = min(ceiling, volumes[t] + error)
                found.append((volumes[t], h, t))
    return [entry for entry in found[1:] if entry[0] <= ceiling + error]


def _sums(parts: Any, indices: Any) -> Any:
    """The codewords for rows of indices into the differences."""
    return parts[np.arange(indices.shape[1]), indices].sum(axis=1)


def near_minimal(parts: Any, negatives: Any, ceiling: float, error: float) -> list[tuple[int, ...]]:
    """The vectors whose volume is within the error of the least, by rising volume.

    ``parts[k, d]`` is the codeword of difference d in symbol k. Difference 0 is zero, and vectors
    whose leading non-zero symbol is among the ``negatives`` are skipped.
    """
    symbols, size = parts.shape[:2]
    length = max(k for k in range(1, symbols + 1) if k == 1 or size**k <= 60_000)
    tails = np.array(list(itertools.product(range(size), repeat=length)))
    tail_words = _sums(parts[symbols - length :], tails)
    every = itertools.product(range(size), repeat=symbols - length)
    zero = [next(every)]
    heads = (head for head in every if not negatives[next(k for k in head if k)])
    chunks = itertools.chain(
        [zero], iter(lambda: list(itertools.islice(heads, _TASK_SIZE // len(tails) + 1)), [])
    )
    bound = [ceiling]

    def scan(chunk: list[tuple[int, ...]]) -> list[tuple[float, tuple[int, ...]]]:
        words = _sums(parts, np.array(chunk, dtype=np.intp).reshape(len(chunk), symbols - length))
        found = _scan(words, tail_words, int(chunk is zero), bound[0], error)
        return [(volume, (*chunk[h], *map(int, tails[t]))) for volume, h, t in found]

    kept: list[tuple[float, tuple[int, ...]]] = []
    with contextlib.closing(in_order(scan, ((chunk,) for chunk in chunks), None)) as results:
        for found in results:
            bound[0] = min([bound[0], *(volume + error for volume, _ in found)])
            kept = [entry for entry in kept + found if entry[0] <= bound[0] + error]
    return [vector for _, vector in sorted(kept)]
