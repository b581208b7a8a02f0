"""The compiled decoder for the points of a box, whose coordinates have steps of 2 up to a top.

Let G be the Gram matrix of a system's columns, ρ a ridge, and P the inverse of G + ρ·I. Up to one
constant, the squared distance of x is (x - c)·P⁻¹·(x - c) + ρ·Σ(topₖ² - xₖ²), for a centre c. Read
P as a covariance: once some coordinates are fixed, each other has a conditional centre and
variance, and fixing it adds (x - centre)²/variance.

So the order of the coordinates can follow what was received. The next is the one whose second best
value costs most (Su and Wassell, "A New Ordering for Efficient Sphere Decoding"). Then the best
values are nearly always the answer, and often every other branch is dead at once.

``work[row, column]`` is a pack, with a different system in each lane. The leading n rows have the
lower triangle of a symmetric matrix.
"""

import math
from typing import Any

import numpy as np

from cyclolab.channel.packs import LANES, Pack, floor, if_less, load, pack, store
from cyclolab.inputs.arrays import Array
from cyclolab.running.compiled import compiled

# The rows of the work array below the matrix. For each coordinate: its centre, given those before;
# its top; its place in the system; the column that it came from; its value; its centre at first.
_CENTRE, _TOP, _PLACE, _SOURCE, _VALUE, _FREE_CENTRE = range(6)
# The figures of each lane: ρ; the trace of G times the largest variance, and times |c|²; the
# distance of the nearest values; and the least distance of any other branch.
_RIDGE, _CONDITION, _REACH, _DISTANCE, _RIVAL = range(5)
_RIDGE_FOR_TWO_LEVELS, _RIDGE_FOR_MORE = 0.04, 0.02
_EPSILON = 2.0**-52
_PATIENCE, _SHRINK, _GROWTH = 16, 2.0, 1.2


@compiled
def _gram(words: Array, columns: Array, work: Array) -> None:
    """Fill ``work`` with the products of the columns, in row n with what was received."""
    n, entries = work.shape[1], columns.reshape(-1, LANES)
    for w in range(len(words)):
        for entry in range(words.shape[1]):
            entries[entry, w] = words[w, entry]
    for i in range(n + 1):
        for j in range(min(i + 1, n)):
            total = pack(0.0)
            for r in range(columns.shape[1]):
                total += load(columns, i, r) * load(columns, j, r)
            store(work, i, j, total)


@compiled
def _invert(work: Array, ridge: float, figures: Array, pivots: Array) -> None:
    """Add the ridge, and sweep each coordinate in turn. That leaves P, and the centre in row n."""
    n, trace, largest, length = work.shape[1], pack(0.0), pack(0.0), pack(0.0)
    for k in range(n):
        trace += load(work, k, k)
    store(figures, 0, _RIDGE, ridge / n * trace)
    for k in range(n):
        scale = 1.0 / (load(work, k, k) + load(figures, 0, _RIDGE))
        for i in range(n + 1):
            store(pivots, 0, i, load(work, max(i, k), min(i, k)))
        for i in range(n + 1):
            factor = load(pivots, 0, i) * scale
            if i != k:
                for j in range(min(i + 1, n)):
                    store(work, i, j, load(work, i, j) - factor * load(pivots, 0, j))
            store(work, max(i, k), min(i, k), factor)
        store(work, k, k, 0.0 - scale)
    for i in range(n):
        for j in range(i + 1):
            store(work, i, j, 0.0 - load(work, i, j))
        centre = load(work, n, i)
        largest, length = max(largest, load(work, i, i)), length + centre * centre
        store(work, n + _FREE_CENTRE, i, centre)
    store(figures, 0, _CONDITION, trace * largest)
    store(figures, 0, _REACH, trace * length)


@compiled
def _nearest(centre: Pack, top: Pack) -> Pack:
    """The value from -top to top, in steps of 2, that is nearest to the centre."""
    return min(max(2.0 * floor((centre + top + 1.0) * 0.5) - top, 0.0 - top), top)


@compiled
def _second_gap(centre: Pack, top: Pack) -> Pack:
    """The distance from the centre to the second nearest value."""
    return max(2.0 - abs(centre - _nearest(centre, top)), abs(centre) - top + 2.0)


@compiled
def _bring_safest_forward(work: Array, k: int) -> None:
    """In each lane, exchange coordinate k with the later one whose second value costs most.

    The columns before k stay as they are, since only a search needs them.
    """
    n, best, source = work.shape[1], pack(-1.0), pack(k)
    for j in range(k, n):
        gap = _second_gap(load(work, n, j), load(work, n + _TOP, j))
        score = gap * gap / load(work, j, j)
        best, source = max(score, best), if_less(best, score, j, source)
    store(work, n + _SOURCE, k, source)
    for w in range(LANES):
        p: Any = np.uint32(work[n + _SOURCE, k, w])
        # The unsigned indices spare a test for negative ones, and the extremes a branch.
        for i in range(np.uint32(k + 1), np.uint32(n + _PLACE + 1)):
            row, column = max(i, p), min(i, p)
            work[i, k, w], work[row, column, w] = work[row, column, w], work[i, k, w]
        # That has also exchanged entry (p, k), which should stay, with the diagonal entry of p.
        work[k, k, w], work[p, p, w], work[p, k, w] = work[p, k, w], work[k, k, w], work[p, p, w]


@compiled
def _descend(work: Array, tops: Array, figures: Array, pivots: Array) -> None:
    """Fix each coordinate at its nearest value, and note the least distance of any other branch.

    The diagonal becomes 1/variance. Entry (i, k) becomes the shift of centre i for each unit by
    which coordinate k is off its own.
    """
    n, distance, rival = work.shape[1], pack(0.0), pack(math.inf)
    for k in range(n):
        store(work, n + _TOP, k, tops[k])
        store(work, n + _PLACE, k, k)
    for k in range(n):
        if k < n - 1:
            _bring_safest_forward(work, k)
        centre, top, weight = load(work, n, k), load(work, n + _TOP, k), 1.0 / load(work, k, k)
        value, gap = _nearest(centre, top), _second_gap(centre, top)
        rival = min(rival, distance + gap * gap * weight)
        distance += (centre - value) * (centre - value) * weight
        distance += load(figures, 0, _RIDGE) * (top * top - value * value)
        store(work, k, k, weight)
        store(work, n + _VALUE, k, value)
        store(pivots, 0, n, centre - value)
        for i in range(k + 1, n):
            store(pivots, 0, i, load(work, i, k))
            store(work, i, k, load(work, i, k) * weight)
        for i in range(k + 1, n + 1):
            factor = load(pivots, 0, i)
            for j in range(k + 1, min(i + 1, n)):
                store(work, i, j, load(work, i, j) - factor * load(work, j, k))
    store(figures, 0, _DISTANCE, distance)
    store(figures, 0, _RIVAL, rival)


@compiled
def _margin(distance: float, condition: float, reach: float) -> float:
    """A bound on the rounding error of a distance, as P and the centre come from an inverse."""
    return 4 * _EPSILON * condition**2 * (distance + math.sqrt(distance * reach) + _EPSILON * reach)


@compiled
def _take_lane(work: Array, w: int, system: Array) -> None:
    """Copy one lane, with the exchanges that its earlier columns and its free centres lack."""
    n = work.shape[1]
    for k in range(n):
        for i in range(k, n + _FREE_CENTRE):
            system[i, k] = work[i, k, w]
        system[n + _FREE_CENTRE, k] = work[n + _FREE_CENTRE, int(work[n + _PLACE, k, w]), w]
    for k in range(1, n - 1):
        p = np.uint32(system[n + _SOURCE, k])
        for j in range(k):
            system[k, j], system[p, j] = system[p, j], system[k, j]


@compiled
def _is_hole(holes: Array, place: int, value: float, other: float) -> bool:
    """Whether no symbol has this value at a place, and the other at its second place."""
    u, v = (other, value) if place % 2 else (value, other)
    return bool(holes[int(u + holes.shape[0] - 1) // 2, int(v + holes.shape[1] - 1) // 2])


@compiled
def _distance(system: Array, ridge: float, point: Array, offsets: Array) -> float:
    """The squared distance of a point of the box, given in the system's own order."""
    n, total = len(point), 0.0
    for k in range(n):
        value, centre = point[int(system[n + _PLACE, k])], system[n + _FREE_CENTRE, k]
        for j in range(k):
            centre += system[k, j] * offsets[j]
        offsets[k] = value - centre
        total += offsets[k] ** 2 * system[k, k] + ridge * (system[n + _TOP, k] ** 2 - value**2)
    return total


@compiled
def _search(
    system: Array,
    figures: Array,
    holes: Array,
    known: float,
    state: Array,
    cursors: Array,
    stop: Array,
) -> bool:
    """Put the best values in one system's row for them. False if a rival is within rounding.

    It is depth first, nearest value first, below the ``known`` distance of some point. ``cursors``
    comes from outside so that the compiler must read ``stop`` again at each step.
    """
    n = system.shape[1]
    ridge, condition, reach = figures[_RIDGE], figures[_CONDITION], figures[_REACH]
    x, offsets, centres, distances, steps = state[0], state[1], state[2], state[3], cursors[2]
    for k in range(n):
        steps[int(system[n + _PLACE, k])] = k
    margin = _margin(known, condition, reach) if known < math.inf else 0.0
    radius = ceiling = known + 2 * margin
    best, second, k, is_descent, patience = math.inf, math.inf, 0, True, _PATIENCE * n * n
    while not stop[0]:
        patience -= 1
        if k < 0 and (best + margin <= radius or radius >= ceiling):
            break
        if k < 0 or (patience == 0 and min(ceiling, best) < math.inf):
            # A long search starts again with small spheres, until one holds a point.
            ceiling = min(ceiling, best + 2 * margin)
            radius = ceiling / _SHRINK if patience == 0 else min(radius * _GROWTH, ceiling)
            best, second, k, is_descent, patience = math.inf, math.inf, 0, True, -1
        top = system[n + _TOP, k]
        if is_descent:
            centre = system[n + _FREE_CENTRE, k]
            for j in range(k):
                centre += system[k, j] * offsets[j]
            nearest = int(min(max(2 * np.floor((centre + top + 1) * 0.5) - top, -top), top))
            centres[k], cursors[0, k], cursors[1, k] = centre, nearest - 2, nearest
        # Take the nearer of the two next values on either side of the centre.
        below, above = cursors[0, k], cursors[1, k]
        down = centres[k] - below if below >= -top else math.inf
        up = abs(above - centres[k]) if above <= top else math.inf
        distance, is_descent = distances[k] + min(down, up) ** 2 * system[k, k], False
        if not distance < radius:
            k -= 1
            continue
        x[k] = below if down < up else above
        # Move the cursor of the value that was taken. Truth values as numbers spare a branch.
        cursors[0, k], cursors[1, k] = below - 2 * (down < up), above + 2 * (down >= up)
        if len(holes):
            place = int(system[n + _PLACE, k])
            if steps[place ^ 1] < k and _is_hole(holes, place, x[k], x[steps[place ^ 1]]):
                continue
        distance += ridge * (top * top - x[k] * x[k])
        if distance < radius and k < n - 1:
            offsets[k], distances[k + 1], k, is_descent = x[k] - centres[k], distance, k + 1, True
        elif distance < radius:
            second = min(second, max(best, distance))
            margin = max(margin, _margin(distance, condition, reach))
            if distance < best:
                best, radius = distance, min(radius, distance + margin)
                for j in range(n):
                    system[n + _VALUE, j] = x[j]
            if second <= best + margin:
                return False
    return bool(best < math.inf)


@compiled
def _solve(
    words: Array,
    tops: Array,
    holes: Array,
    ridge: float,
    guesses: Array,
    packs: tuple[Array, Array, Array, Array],
    cursors: Array,
    levels: Array,
    stop: Array,
) -> None:
    """Fill in the levels, a pack of words at a time. Only a word with a live rival is searched."""
    columns, work, pivots, figures = packs
    n = len(tops)
    # These hold the one lane that is being searched.
    system, state, point = np.zeros(work.shape[:2]), np.zeros((4, n)), np.zeros(n)
    for start in range(0, len(words), LANES):
        _gram(words[start : start + LANES], columns, work)
        _invert(work, ridge, figures, pivots)
        _descend(work, tops, figures, pivots)
        for w in range(min(LANES, len(words) - start)):
            for k in range(n):
                point[np.uint32(work[n + _PLACE, k, w])] = work[n + _VALUE, k, w]
            known = figures[0, _DISTANCE, w]
            margin = _margin(known, figures[0, _CONDITION, w], figures[0, _REACH, w])
            is_decided = is_finite = known + margin < math.inf
            if is_finite and len(holes):
                for k in range(0, n, 2):
                    known = math.inf if _is_hole(holes, k, point[k], point[k + 1]) else known
            if is_finite and not figures[0, _RIVAL, w] > known + margin:
                _take_lane(work, w, system)
                own = figures[0, :, w]
                if guesses.shape[1]:
                    known = min(known, _distance(system, own[_RIDGE], guesses[start + w], state[1]))
                is_decided = _search(system, own, holes, known, state, cursors, stop)
                for k in range(n):
                    point[int(system[n + _PLACE, k])] = system[n + _VALUE, k]
            for k in range(n):
                levels[start + w, k] = int(point[k] + tops[k]) >> 1 if is_decided else -1


def _packs(rows: int, columns: int) -> Array:
    """Zeros that begin on a line of the cache, so that no pack straddles two."""
    spare = np.zeros((rows * columns + 1) * LANES)
    start = -spare.ctypes.data % 64 // 8
    return spare[start : start + rows * columns * LANES].reshape(rows, columns, LANES)


def solve(systems: Array, tops: Array, holes: Array, guesses: Array, stop: Array) -> Array:
    """The maximum-likelihood levels in a `Box`, or a row of -1 where a rival is within rounding.

    ``holes`` marks the cells of a symbol's rectangle that are empty, and has no entries if none is.
    ``guesses`` has a row for each system: a point whose distance bounds the search, or nothing.
    """
    words, n, top = len(systems), len(tops), tops.max()
    # With two levels the compensation is 0, so a larger ridge costs little.
    ridge = _RIDGE_FOR_TWO_LEVELS if top == 1 else _RIDGE_FOR_MORE / top**2
    columns, work = _packs(n + 1, systems.shape[2]), _packs(n + _FREE_CENTRE + 1, n)
    packs = columns, work, _packs(1, n + 1), _packs(1, _RIVAL + 1)
    levels = np.empty((words, n), np.int64)
    _solve(
        systems.reshape(words, -1),
        tops,
        holes,
        ridge,
        guesses,
        packs,
        np.zeros((3, n), np.int64),
        levels,
        stop,
    )
    return levels
