"""The compiled sphere decoder for any symbols: a sorted QR decomposition, then a search.

A system is an array of shape (n + 1, m): the n real columns of the channel, then what was received.
"""

import math

import numpy as np

from cyclolab.channel.trees import Tree
from cyclolab.inputs.arrays import Array
from cyclolab.running.compiled import compiled

# The rows of a column in the work array: its group, its remaining norm, the norm below which it
# counts as dependent, and then its entries.
_GROUP, _NORM, _FLOOR, _ENTRIES = range(4)
_WORK_ENTRIES = 45_000
_NEGLIGIBLE = 1e-28
_TINY, _SLACK = 1e-300, 1e-10
_RIDGE = 0.02
_RIDGE_FROM = 12
_PATIENCE = 4
_SHRINK = 4.0
_GROWTH = 1.15


@compiled
def through_antennas(channels: Array, basis: Array, systems: Array) -> None:
    """Fill the columns of each system, seen as complex, with H·basis[k].

    With NumPy's product in its place, simulating a 2×2 code takes 1.17 times as long.
    """
    receivers, antennas, uses = channels.shape[1], basis.shape[1], basis.shape[2]
    for word in range(len(channels)):
        for k in range(len(basis)):
            for r in range(receivers):
                for t in range(uses):
                    total = 0j
                    for a in range(antennas):
                        total += channels[word, r, a] * basis[k, a, t]
                    systems[word, k, r * uses + t] = total


@compiled
def transmit(systems: Array, coordinates: Array, noise: Array, deviation: float) -> None:
    """Fill in what each system receives."""
    n = coordinates.shape[1]
    for word in range(len(systems)):
        for r in range(systems.shape[2]):
            total = deviation * noise[word, r]
            for k in range(n):
                total += systems[word, k, r] * coordinates[word, k]
            systems[word, n, r] = total


@compiled
def _bring_weakest_forward(work: Array, k: int, size: int, scratch: Array) -> None:
    """In each lane, exchange the group of columns at k with the later one of least norm."""
    n, rows, lanes = work.shape[0] - 1, work.shape[1] - work.shape[0] + 1 + k, work.shape[2]
    total, least, weakest = scratch[0], scratch[1], scratch[2]
    for first in range(k, n, size):
        for w in range(lanes):
            total[w] = 0
        for c in range(first, first + size):
            for w in range(lanes):
                total[w] += work[c, _NORM, w]
        for w in range(lanes):
            is_weaker = first == k or total[w] < least[w]
            weakest[w] = first if is_weaker else weakest[w]
            least[w] = total[w] if is_weaker else least[w]
    for first in range(k + size, n, size):
        for c in range(size):
            for r in range(rows):
                front, back = work[k + c, r], work[first + c, r]
                for w in range(lanes):
                    a, b, is_chosen = front[w], back[w], weakest[w] == first
                    front[w], back[w] = b if is_chosen else a, a if is_chosen else b


@compiled
def _triangulate(work: Array, size: int, scratch: Array) -> None:
    """Modified Gram-Schmidt, weakest group first, so that the search starts on the strong ones.

    ``work[column, row, lane]`` holds a different system in each lane, so that the innermost loops
    run on the processor's vector units. The last n rows become the triangular factor.
    """
    n, lanes = work.shape[0] - 1, work.shape[2]
    end, inner = work.shape[1] - n, scratch[0]
    for k in range(n):
        if k % size == 0:
            _bring_weakest_forward(work, k, size, scratch)
        for c in range(k, n + 1):
            for w in range(lanes):
                inner[w] = 0
            for r in range(_ENTRIES, end):
                own, other = work[k, r], work[c, r]
                for w in range(lanes):
                    inner[w] += own[w] * other[w]
            factor, norm, floor = work[c, end + k], work[c, _NORM], work[k, _FLOOR]
            if c == k:
                for w in range(lanes):
                    factor[w] = math.sqrt(inner[w]) if inner[w] > floor[w] else 0.0
                    inner[w] = 1 / factor[w] if factor[w] > 0 else 0.0
                for r in range(_ENTRIES, end):
                    own = work[k, r]
                    for w in range(lanes):
                        own[w] *= inner[w]
                continue
            for w in range(lanes):
                factor[w] = inner[w]
                norm[w] -= inner[w] * inner[w]
            for r in range(_ENTRIES, end):
                own, other = work[k, r], work[c, r]
                for w in range(lanes):
                    other[w] -= inner[w] * own[w]


@compiled
def _load(work: Array, systems: Array, size: int) -> None:
    """Put a system in each lane. The search runs backwards, so each group is reversed."""
    n = work.shape[0] - 1
    for k in range(n + 1):
        source = k + size - 1 - 2 * (k % size) if k < n else n
        group = k // size
        for w in range(len(systems)):
            total = 0.0
            for r in range(systems.shape[2]):
                work[k, _ENTRIES + r, w] = systems[w, source, r]
                total += systems[w, source, r] ** 2
            work[k, _GROUP, w], work[k, _NORM, w] = group, total
            work[k, _FLOOR, w] = _NEGLIGIBLE * total


@compiled
def _distance(work: Array, w: int, size: int, point: Array, x: Array) -> float:
    """A little more than the squared distance of a point in one lane. ``x`` is scratch."""
    n, top = work.shape[0] - 1, work.shape[1] - work.shape[0] + 1
    total = 0.0
    for k in range(n - 1, -1, -1):
        x[k] = point[int(work[k, _GROUP, w]) * size + size - 1 - k % size]
        offset, scale = work[n, top + k, w], abs(work[n, top + k, w])
        for c in range(k, n):
            offset -= work[c, top + k, w] * x[c]
            scale += abs(work[c, top + k, w] * x[c])
        total += (abs(offset) + _SLACK * scale) ** 2
    return total


@compiled
def _search(
    work: Array,
    ridges: Array,
    guesses: Array,
    tree: Tree,
    peak: float,
    labels: Array,
    cursors: Array,
    stop: Array,
) -> None:
    """Find the labels of least distance in each lane, depth first and nearest value first.

    ``cursors`` comes from outside so that the compiler must read ``stop`` again at each step.
    """
    n, size, top = work.shape[0] - 1, tree.tables.shape[2], work.shape[1] - work.shape[0] + 1
    roots, starts, values, children = tree.roots, tree.starts, tree.values, tree.children
    is_first = np.arange(n) % size == size - 1
    x, centres, distances = np.zeros(n), np.zeros(n), np.zeros(n + 1)
    edges, nodes = np.zeros(n, np.uint32), np.zeros(n, np.uint32)
    for w in range(len(labels)):
        best, k, is_descent = math.inf, n - 1, True
        if guesses.shape[1]:
            best = _distance(work, w, size, guesses[w], x) + _TINY
            for c in range(n):
                best += ridges[w] * (peak - x[c] * x[c] + _SLACK * peak)
        radius, patience, is_trial = best, _PATIENCE * n * n, False
        while not stop[0]:
            patience -= 1
            if k == n and not (is_trial and radius < best):
                break
            if k == n or (not patience and not is_trial):
                # A long search starts again with small spheres, until one holds a point.
                radius = min(radius * _GROWTH + _TINY, best) if is_trial else best / _SHRINK
                k, is_descent, is_trial = n - 1, True, True
            slope = work[k, top + k, w]
            if is_descent:
                nodes[k] = roots[int(work[k, _GROUP, w])] if is_first[k] else children[edges[k + 1]]
                centre = work[n, top + k, w]
                for c in range(k + 1, n):
                    centre -= work[c, top + k, w] * x[c]
                # Count the values below the centre. Truth values as numbers spare a branch.
                above = starts[nodes[k]]
                for edge in range(above, starts[nodes[k] + 1]):
                    above += slope * values[edge] < centre
                centres[k], cursors[0, k], cursors[1, k] = centre, above - 1, above
            # Take the nearer of the two next values on either side of the centre.
            below, above = cursors[0, k], cursors[1, k]
            down = centres[k] - slope * values[below] if below >= starts[nodes[k]] else math.inf
            up = slope * values[above] - centres[k] if above < starts[nodes[k] + 1] else math.inf
            distance, is_descent = distances[k + 1] + min(down, up) ** 2, False
            if not distance < radius:
                k += 1
                continue
            edges[k] = below if down < up else above
            cursors[0, k], cursors[1, k] = below - (down < up), above + (down >= up)
            x[k] = values[edges[k]]
            distance += ridges[w] * (peak - x[k] * x[k])
            if distance < radius and k:
                distances[k], k, is_descent = distance, k - 1, True
            elif distance < radius:
                best = radius = distance
                for group in range(labels.shape[1]):
                    labels[w, int(work[group * size, _GROUP, w])] = children[edges[group * size]]


@compiled
def _solve(
    systems: Array,
    ridges: Array,
    guesses: Array,
    tree: Tree,
    peak: float,
    labels: Array,
    cursors: Array,
    stop: Array,
) -> None:
    """Fill in the labels, for as many systems at a time as fit in the cache."""
    n, size = systems.shape[1] - 1, tree.tables.shape[2]
    rows = _ENTRIES + systems.shape[2] + n
    # An odd multiple of 8 keeps the rows of a lane from competing for one set of the cache.
    lanes = min(_WORK_ENTRIES // (rows * (n + 1)) // 16 * 16 + 8, len(systems))
    work, scratch = np.zeros((n + 1, rows, lanes)), np.zeros((3, lanes))
    for start in range(0, len(systems), lanes):
        _load(work, systems[start : start + lanes], size)
        _triangulate(work, size, scratch)
        found = labels[start : start + lanes]
        _search(work, ridges[start:], guesses[start:], tree, peak, found, cursors, stop)


def solve(systems: Array, tree: Tree, guesses: Array, stop: Array) -> Array:
    """The maximum-likelihood labels of each system.

    ``guesses`` has a row for each system: a point whose distance bounds the search, or nothing.

    A large system, or one with fewer equations than unknowns, is ill-conditioned and prunes badly.
    So rows √ρ·I are added, and ρ·(peak - x²) for each coordinate, which together change every
    distance by one constant.
    """
    words, n, m = len(systems), systems.shape[1] - 1, systems.shape[2]
    ridges, peak = np.zeros(words), max(-tree.values.min(), tree.values.max()) ** 2
    if m < n or n >= _RIDGE_FROM:
        energies = (systems[:, :n] ** 2).sum(axis=(1, 2))
        ridges = _RIDGE * energies / n / peak
        padding = np.sqrt(ridges)[:, None, None] * np.eye(n + 1, n)
        systems = np.concatenate([systems, padding], axis=2)
    labels = np.zeros((words, len(tree.kinds)), np.int64)
    _solve(systems, ridges, guesses, tree, peak, labels, np.zeros((2, n), np.int64), stop)
    return labels
