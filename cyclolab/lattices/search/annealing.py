"""Anneal weighted graphs towards a characteristic polynomial of small discriminant.

The weights are small integers of a totally real field F that has a cubic lattice. Each acts on
that lattice by a symmetric matrix, so a graph on m vertices is a symmetric integer matrix of size
m·[F : Q]. A graph holds signed indices into the list of weights, in which 1 has the index 1.

This runs in workers, so it uses no PARI. Its finds are only proposals, to be verified exactly.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from cyclolab.inputs.arrays import Array
from cyclolab.lattices.search.irreducibility import is_shown_irreducible
from cyclolab.running.compiled import compiled

_KEPT = 4


@compiled
def _below(count: int, rng: np.random.Generator) -> int:
    return int(rng.random() * count)


@compiled
def _neighbour(a: Array, v: int, rng: np.random.Generator) -> int:
    """A random neighbour of a vertex, or the vertex if it has none."""
    chosen, seen = v, 0
    for w in range(len(a)):
        if w != v and a[v, w]:
            seen += 1
            chosen = w if rng.random() * seen < 1 else chosen
    return chosen


@compiled
def _join(a: Array, v: int, w: int, weight: int) -> None:
    a[v, w] = a[w, v] = weight


@compiled
def _move_vertex(a: Array, v: int, w: int, weight: int, rng: np.random.Generator) -> None:
    """Take v out, closing the gap, and put it in beside w: on an edge, as a leaf, or across two."""
    first = _neighbour(a, v, rng)
    _join(a, v, first, 0)
    second = _neighbour(a, v, rng)
    if first != v and second != v and not a[first, second]:
        _join(a, first, second, a[v, second])
    a[v, :] = a[:, v] = 0
    u, way = _neighbour(a, w, rng), rng.random()
    _join(a, v, w, 1)
    if way < 0.55 and u != w:
        _join(a, v, u, a[u, w])
        _join(a, u, w, 0)
    elif way < 0.7:
        _join(a, v, _neighbour(a, u, rng), weight)
    if rng.random() < 0.15:
        a[v, v] = weight


@compiled
def _mutate(a: Array, weights: int, rng: np.random.Generator) -> None:
    """Change a loop or an edge, or move a loop or a vertex."""
    v, w, choice = _below(len(a), rng), _below(len(a), rng), rng.random()
    weight = (1 if rng.random() < 0.5 else 1 + _below(weights, rng)) * (2 * _below(2, rng) - 1)
    if choice < 0.15:
        a[v, v] = 0 if a[v, v] and rng.random() < 0.6 else weight
    elif choice < 0.25:
        for _ in range(2 * len(a)):
            v = v if a[v, v] else _below(len(a), rng)
        w = _neighbour(a, v, rng) if rng.random() < 0.5 else w
        a[v, v], a[w, w] = a[w, w], a[v, v]
    elif choice < 0.45:
        if rng.random() < 0.8:
            w = v
            for _ in range(1 + _below(3, rng)):
                w = _neighbour(a, w, rng)
        _join(a, v, w, 0 if a[v, w] and rng.random() < 0.5 else weight)
    elif choice < 0.55:
        _join(a, v, _neighbour(a, v, rng), 0)
        _join(a, v, w, weight)
    elif v != w:
        _move_vertex(a, v, w, weight, rng)


@compiled
def _proposal(a: Array, weights: int, rng: np.random.Generator) -> Array:
    """A copy of the graph after one or more changes."""
    trial = a.copy()
    _mutate(trial, weights, rng)
    while rng.random() < 0.35:
        _mutate(trial, weights, rng)
    return trial


@compiled
def _log_differences(roots: Array, cosines: Array) -> float:
    """The logarithm of the discriminant of some sorted eigenvalues.

    It is infinite where one is repeated, or is a cosine and so shows a proper factor.
    """
    total = 0.0
    for k in range(len(roots)):
        nearest = cosines[np.searchsorted(cosines, roots[k] - 1e-11)]
        if nearest < roots[k] + 1e-11 or (k and roots[k] - roots[k - 1] < 1e-9):
            return math.inf
        product = 1.0
        for r in range(k):
            product *= roots[k] - roots[r]
        total += 2 * math.log(product)
    return total


@compiled
def _log_discriminant(a: Array, conjugates: Array, cosines: Array) -> float:
    """The logarithm of the norm of the discriminant over F, or infinity if it shows a factor."""
    m, total = len(a), 0.0
    for values in conjugates:
        matrix = values[a.ravel()].reshape(m, m)
        total += _log_differences(np.linalg.eigvalsh(matrix), cosines)
        if total == math.inf:
            break
    return total


@compiled
def _expanded(a: Array, blocks: Array) -> Array:
    """The integer matrix of a graph."""
    d = blocks.shape[1]
    matrix = np.empty((len(a) * d, len(a) * d), np.int64)
    for r in range(len(matrix)):
        for c in range(len(matrix)):
            matrix[r, c] = blocks[a[r // d, c // d], r % d, c % d]
    return matrix


@compiled
def _anneal(
    blocks: Array,
    conjugates: Array,
    a: Array,
    cosines: Array,
    temperatures: Array,
    rng: np.random.Generator,
) -> list[tuple[float, Array]]:
    """The graphs that were each the best so far, or among the best few, with their values."""
    verdicts, visited = {0: False}, [(math.inf, a)]
    current = least = math.inf
    for temperature in temperatures:
        trial = _proposal(a, len(blocks) // 2, rng)
        value = _log_discriminant(trial, conjugates, cosines)
        if not value < current - temperature * math.log(1 - rng.random()):
            continue
        key = int(value * 1e7)
        is_new = key not in verdicts
        if is_new:
            verdicts[key] = is_shown_irreducible(_expanded(trial, blocks))
        if verdicts[key]:
            a, current, least = trial, value, min(least, value)
            if is_new and value < least + 3:
                visited.append((value, trial))
    return visited[1:]


def _cosines(n: int) -> Array:
    """The numbers 2cos(2πk/m) of degree below n, and small integers, sorted."""
    coprime = [np.flatnonzero(np.gcd(np.arange(m), m) == 1) / m for m in range(1, 8 * n)]
    turns = np.concatenate([t for t in coprime if len(t) < 2 * n])
    return np.unique(np.concatenate([2 * np.cos(2 * np.pi * turns), np.arange(-9, 10), [np.inf]]))


def best_from_a_path(
    walk: Callable[..., list[tuple[float, Array]]],
    n: int,
    d: int,
    heat: float,
    work: float,
    rng: np.random.Generator,
) -> list[tuple[float, Array]]:
    """The best graphs, with their values, that a walk meets as it cools from n·``heat`` to a third.

    It starts from a path with a loop at one end, and its weights have the degree d. The number of
    steps is ``work`` over the cost of one.
    """
    m, hot = n // d, n * heat
    start = np.eye(m, k=1, dtype=np.int64) + np.eye(m, k=-1, dtype=np.int64)
    start[0, 0] = 1
    temperatures = np.geomspace(hot, hot / 3, int(work / (n * m + 100 * d)))
    return sorted(walk(start, _cosines(n), temperatures, rng), key=lambda pair: pair[0])[:_KEPT]


def anneal(
    weights: Array, log_base: float, n: int, seed: int, number: int, effort: float = 1.0
) -> list[tuple[float, list[list[int]]]]:
    """One round from a path: its best matrices, each with the log-discriminant of its order.

    ``weights`` are the weights' matrices, and ``log_base`` is the log-discriminant of F.
    """
    rng, d = np.random.default_rng([seed, n, number]), weights.shape[1]
    m, blocks = n // d, np.concatenate([0 * weights[:1], weights, -weights[::-1]])
    # The weights commute, so the eigenvectors of a generic combination serve them all.
    vectors = np.linalg.eigh(np.tensordot(np.sqrt(np.arange(2, len(weights) + 2)), weights, 1))[1]
    conjugates = np.ascontiguousarray(np.einsum("rs,krc,cs->sk", vectors, blocks, vectors))
    walk = partial(_anneal, blocks, conjugates)
    best = best_from_a_path(walk, n, d, rng.uniform(0.02, 0.09), effort * 2e7, rng)
    return [(value + m * log_base, _expanded(graph, blocks).tolist()) for value, graph in best]
