"""Anneal graphs with complex weights towards a CM field of small relative discriminant.

As in `annealing`, a graph stands for a matrix A, which is now Hermitian over Z[i] or Z[j]. Its
characteristic polynomial f is rational, and a point u has the squared product
|det(u, Au, …, Aⁿ⁻¹u)|²/disc f. Where 2 or 3 ramifies, all those determinants may share a factor.
That is how a complex rotation beats a real one, so disc f is divided by their greatest common one.
"""

import math
from functools import partial

import numpy as np

from cyclolab.inputs.arrays import Array
from cyclolab.lattices.search.annealing import _below, _log_differences, _proposal, best_from_a_path
from cyclolab.lattices.search.irreducibility import are_shown_conjugate
from cyclolab.running.compiled import compiled

_TRIALS = 40
_LOG_OF_SURE_INTEGERS = 24.0


@compiled
def _spectrum(a: Array, edges: Array, loops: Array, cosines: Array) -> tuple[float, Array, Array]:
    """The logarithm of the discriminant's norm, and the eigenvalues and vectors of each conjugate.

    It is infinite where an eigenvalue is repeated, or is a cosine and so shows a proper factor.
    """
    m, total = len(a), 0.0
    matrix = np.empty((m, m), np.complex128)
    roots, vectors = np.empty((len(edges), m)), np.empty((len(edges), m, m), np.complex128)
    for s in range(len(edges)):
        for r in range(m):
            matrix[r, r] = loops[s, a[r, r]]
            for c in range(r):
                matrix[r, c], matrix[c, r] = edges[s, a[r, c]], edges[s, a[r, c]].conjugate()
        values, columns = np.linalg.eigh(matrix)
        for r in range(m):  # Numba takes seconds to compile an assignment of a whole array.
            roots[s, r] = values[r]
            for c in range(m):
                vectors[s, r, c] = columns[r, c]
        total += _log_differences(values, cosines)
        if total == math.inf:
            break
    return total, roots, vectors


@compiled
def _value(
    log_discriminant: float, vectors: Array, edges: Array, limit: float, rng: np.random.Generator
) -> float:
    """The logarithm of disc f over the common factor, or any value above a limit that it passes.

    The factor is sought among the squared determinants of the basis vectors, and then of random
    vectors with two and with three non-zero coordinates.
    """
    m, common, sure = vectors.shape[1], 0, 0
    for trial in range(m + _TRIALS):
        u, v, w = (trial, 0, 0) if trial < m else (_below(m, rng), _below(m, rng), _below(m, rng))
        second = 0 if trial < m else 1 + _below(edges.shape[1] - 1, rng)
        third = 0 if trial < m + _TRIALS // 2 else 1
        product = 1.0
        for s in range(len(edges)):
            for k in range(m):
                z = (
                    vectors[s, u, k]
                    + edges[s, second] / edges[s, 1] * vectors[s, v, k]
                    + third * vectors[s, w, k]
                )
                product *= z.real**2 + z.imag**2
        size = log_discriminant + math.log(product + 1e-300)
        if -1 < size < _LOG_OF_SURE_INTEGERS:
            common, sure = math.gcd(common, round(math.exp(size))), sure + 1
            if common == 1 or (common and log_discriminant - math.log(common) >= limit):
                return log_discriminant - math.log(common)
    # What a few determinants share may be an accident, and the annealing would seek those out.
    return log_discriminant - (math.log(common) if sure >= m + _TRIALS // 2 else 0)


@compiled
def _anneal(
    edges: Array,
    loops: Array,
    stretch: float,
    a: Array,
    cosines: Array,
    temperatures: Array,
    rng: np.random.Generator,
) -> list[tuple[float, Array]]:
    """The graphs that were each the best so far, or among the best few, with their values."""
    verdicts, visited = {0: False}, [(math.inf, a)]
    current = least = math.inf
    for temperature in temperatures:
        trial = _proposal(a, edges.shape[1] // 2, rng)
        limit = current - temperature * math.log(1 - rng.random())
        size, roots, vectors = _spectrum(trial, edges, loops, cosines)
        value = size if size == math.inf else _value(size, vectors, edges, limit, rng)
        if not value < limit:
            continue
        key = int(value * 1e7)
        is_new = key not in verdicts or not verdicts[key]
        if is_new:
            verdicts[key] = are_shown_conjugate(roots.ravel(), stretch)
        if verdicts[key]:
            a, current, least = trial, value, min(least, value)
            if is_new and value < least + 3:
                visited.append((value, trial))
    return visited[1:]


def _expanded(graph: Array, edges: Array, loops: Array) -> Array:
    """The Hermitian matrix of a graph."""
    m, d = len(graph), edges.shape[1]
    blocks = edges[np.tril(graph, -1)]
    blocks = blocks + blocks.transpose(1, 0, 3, 2).conj()
    blocks[np.arange(m), np.arange(m)] = loops[np.diag(graph)]
    return np.asarray(blocks.transpose(0, 2, 1, 3).reshape(m * d, m * d))


def anneal(
    weights: Array, log_base: float, n: int, seed: int, number: int, *, twist: complex
) -> list[tuple[float, list[list[complex]]]]:
    """One round from a path: its best matrices, each with -2·log of its likely product distance.

    ``weights`` are the matrices of some integers of a field, whose own figure is ``log_base``.
    ``twist`` is 1 over Q(i), and √-3 over Q(j).

    The common factor is greatest if the matrix is alternating modulo the prime that ramifies, so
    two rounds in three keep to such matrices. Over Q(i) they are those with an even diagonal. Over
    Q(j) they are skew-Hermitian, and √-3 times one is the Hermitian matrix.
    """
    rng, d = np.random.default_rng([seed, n, number]), weights.shape[1]
    m, edges = n // d, np.concatenate([0 * weights[:1], weights, -weights[::-1]])
    is_alternating = rng.random() < 2 / 3
    stretch = abs(twist) if is_alternating else 1.0
    edges = edges * (twist / stretch if is_alternating else 1)
    adjoints = edges.transpose(0, 2, 1).conj()
    is_real = np.isclose(edges, adjoints).all(axis=(1, 2), keepdims=True)
    loops = np.where(is_real & (twist != 1 or not is_alternating), edges, edges + adjoints)
    # The weights are normal and commute, so the eigenvectors of a generic combination serve all.
    generic = np.tensordot(np.exp(1j * np.sqrt(np.arange(2, len(weights) + 2))), weights, 1)
    vectors = np.linalg.eigh(generic + generic.conj().T)[1]
    of_edges, of_loops = (
        np.ascontiguousarray(np.einsum("rs,krc,cs->sk", vectors.conj(), blocks, vectors))
        for blocks in (edges, loops)
    )
    walk = partial(_anneal, of_edges, of_loops, stretch)
    best = best_from_a_path(walk, n, d, rng.uniform(0.03, 0.15), 8e6, rng)
    return [
        (value + m * log_base, (stretch * _expanded(g, edges, loops)).tolist()) for value, g in best
    ]
