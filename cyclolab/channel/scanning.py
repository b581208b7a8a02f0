"""Decode a sparse codebook by trying every codeword, in one product of matrices.

With less than one bit for each real coordinate a tree prunes almost nothing. But up to a constant,
‖Y - H·X‖² = ⟨Hᴴ·H, X·Xᴴ⟩ - 2·⟨Y, H·X⟩ is linear in X·Xᴴ and in the coordinates of X.
"""

import numpy as np

from cyclolab.inputs.arrays import Array

_DISTANCES_AT_ONCE = 2**21
_ROUNDING = 2.0**-44


def _squares(matrices: Array) -> Array:
    """A·Aᴴ for each A, as real vectors with the same inner products. A diagonal A is a vector."""
    if matrices.ndim == 2:
        return np.asarray(abs(matrices) ** 2)
    products = matrices @ matrices.conj().swapaxes(1, 2)
    return np.asarray((products.real + products.imag).reshape(len(matrices), -1))


def features(table: Array, basis: Array) -> Array:
    """For each codeword its coordinates and its X·Xᴴ, in a row."""
    return np.hstack([table, _squares(np.tensordot(table, basis, 1))])


def solve(systems: Array, channels: Array, codewords: Array, stop: Array) -> Array:
    """The maximum-likelihood label of each system, from the `features` of the codewords.

    Codewords that rounding cannot tell from the best are compared by their true distances.
    """
    n, labels = systems.shape[1] - 1, np.zeros((len(systems), 1), np.int64)
    gains = _squares(channels.conj().swapaxes(1, 2) if channels.ndim == 3 else channels)
    weights = np.hstack([-2 * (systems[:, :n] @ systems[:, n, :, None])[..., 0], gains])
    largest = np.maximum(codewords.max(axis=0), -codewords.min(axis=0))
    sizes = np.linalg.norm(largest[:n] @ abs(systems[:, :n]) + abs(systems[:, n]), axis=1) ** 2
    margins = _ROUNDING * (sizes + abs(gains) @ largest[n:])
    step = max(_DISTANCES_AT_ONCE // len(codewords), 1)
    for start in range(0, len(systems), step):
        if stop[0]:
            break
        for w, distances in enumerate(weights[start : start + step] @ codewords.T, start):
            close = np.flatnonzero(distances <= distances.min() + margins[w])
            if len(close) > 1:
                errors = codewords[close, :n] @ systems[w, :n] - systems[w, n]
                close = close[np.argsort((errors**2).sum(axis=1), kind="stable")]
            labels[w] = close[0]
    return labels
