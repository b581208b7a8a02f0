"""Look for a sum of small size, where there are too many sums to try them all.

A sum takes one term from each row of a table. Term 0 of a row is zero, and not all terms may be.
All sums with few non-zero terms are tried, and then the best of them descend term by term.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np

from cyclolab import progress
from cyclolab.discrete.alphabets import Point, Vector
from cyclolab.inputs.arrays import Array
from cyclolab.lattices.core.products import as_vector

Sizes: TypeAlias = Callable[[Array, Array], Array]
"""Takes two stacks, and gives the size of each of the first plus each of the second."""

_BLOCK = 2**18
_STARTS, _MOST_SWEEPS, _KEPT = 128, 24, 4
_COST_OF_A_CALL = 300
"""The time of one call of a `Sizes`, as the number of sums that could be tried in it."""


def _total(table: Array, choices: Array) -> Array:
    """The sum for each row of ``choices``, which names one term in each row of the table."""
    return np.asarray(sum(row[column] for row, column in zip(table, choices.T, strict=True)))


def _heads(shape: tuple[int, ...], places: tuple[int, ...], leading: list[int]) -> Array:
    """All choices with non-zero terms at these places, up to sign."""
    ranges = [leading, *[range(1, shape[1])] * (len(places) - 1)][: len(places)]
    values = np.array(list(itertools.product(*ranges)), int)
    choices = np.zeros((len(values), shape[0]), int)
    choices[:, places] = values
    return choices


def _small_supports(
    table: Array, leading: list[int], sizes: Sizes, budget: float
) -> Iterator[tuple[float, Array]]:
    """The best sum of each block, for as many non-zero terms as the budget allows."""
    count, others = len(table), table.shape[1] - 1
    for weight in range(1, count + 1):
        budget -= math.comb(count, weight) * others**weight / 2
        budget -= math.comb(count, weight - 1) * _COST_OF_A_CALL
        if budget < 0 and weight > 1:
            return
        for places in itertools.combinations(range(count - 1), weight - 1):
            progress.pulse()
            start = places[-1] + 1 if places else 0
            tails = table[start:, 1:].reshape(-1, *table.shape[2:])
            heads = _heads(table.shape, places, leading)
            blocks = min(len(heads) * len(tails) // _BLOCK + 1, len(heads))
            for block in np.array_split(heads, blocks):
                found = sizes(_total(table, block), tails)
                head, tail = np.unravel_index(found.argmin(), found.shape)
                best = block[head].copy()
                best[start + tail // others] = 1 + tail % others
                yield found[head, tail], best


def _descents(
    table: Array, choices: Array, sizes: Sizes, sweeps: int
) -> Iterator[tuple[float, Array]]:
    """Give each term in turn its best value. Every other sweep starts with a random step."""
    draw, everyone = np.random.default_rng(1), np.arange(len(choices))
    for sweep in range(sweeps):
        progress.pulse()
        if sweep % 2:
            places = draw.integers(len(table), size=len(choices))
            choices[everyone, places] = draw.integers(1, table.shape[1], size=len(choices))
        words = _total(table, choices)
        for place in draw.permutation(len(table)):
            words -= table[place, choices[:, place]]
            choices[:, place] = 0
            found = sizes(words, table[place])
            found[~choices.any(axis=1), 0] = np.inf
            choices[:, place] = found.argmin(axis=1)
            words += table[place, choices[:, place]]
        best = found.min(axis=1).argmin()
        yield found[best].min(), choices[best].copy()


def small_sums(basis: Array, differences: list[Point], sizes: Sizes, budget: int) -> list[Vector]:
    """A few vectors of differences whose sums seem the least, after about ``budget`` trials.

    ``basis[k]`` holds the two arrays that coordinate k gives for the differences 1 and ω.
    """
    points = np.array(differences)
    if (per_sweep := len(basis) * len(points)) > budget:
        return []
    table = np.einsum("du,ku...->kd...", points, basis)
    leading = [k for k, point in enumerate(differences) if point > (0, 0)]
    found = sorted(_small_supports(table, leading, sizes, 0.85 * budget), key=lambda f: f[0])
    count = min(_STARTS, budget // (16 * per_sweep) + 1)
    starts = np.array([c for _, c in itertools.islice(itertools.cycle(found), count)])
    found += _descents(table, starts, sizes, min(budget // (4 * count * per_sweep), _MOST_SWEEPS))
    best = dict.fromkeys(tuple(choices) for _, choices in sorted(found, key=lambda f: f[0]))
    return [as_vector(points[list(choices)]) for choices in itertools.islice(best, _KEPT)]
