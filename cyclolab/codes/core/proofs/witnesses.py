"""Search a square code for small determinants, however its basis and its antennas are skewed.

The determinant of P·X·Q is that of X if P and Q have determinant 1, but the energy differs. So
each such pair gives another reduced basis, whose short codewords are worth trying.
"""

import contextlib
import itertools
from collections.abc import Iterator
from typing import NamedTuple

import mpmath
import numpy as np

from cyclolab import progress
from cyclolab.codes.core.sparse import SparseMatrices
from cyclolab.discrete.alphabets import Vector
from cyclolab.engine import cached, convert, reduction
from cyclolab.inputs import digits
from cyclolab.inputs.arrays import Array

_BALANCINGS, TWISTS = 6, 40
_MOST_STRETCH, _MOST_RANK_TO_STRETCH = 5, 8
_MOST_SIZE_IN_MPMATH, _BITS = 6, 1000
_WORK = 6 * 10**4


def _balanced(basis: Array) -> Array:
    """P·X·Q, for a P and a Q of determinant 1 that even out the energies of rows and columns."""
    for _ in range(8):
        left, sizes, _ = np.linalg.svd(np.hstack(list(basis)), full_matrices=False)
        sizes = np.maximum(sizes, sizes[0] * 1e-14)
        weights = np.exp(np.log(sizes).mean()) / sizes
        basis = (weights[:, None] * left.conj().T @ basis).swapaxes(1, 2)
    return basis


def _reducing(basis: Array) -> Array:
    """The rows of a change of basis that reduces the energies."""
    real = np.ascontiguousarray(basis).reshape(len(basis), -1).view(float)
    whole = np.hstack([np.rint(real * (2.0**44 / abs(real).max())), np.eye(len(basis))])
    change = reduction.lll_of_columns(convert.from_columns(whole.astype(np.int64).tolist()))
    return np.array(convert.to_lists(change), dtype=object)


def _short_sums(rank: int, most: int) -> Array:
    """One of ±v for the vectors of a box, or in a high rank for those with a few entries ±1."""
    reach = min(int((2 * most) ** (1 / rank) - 1) // 2, 30)
    if reach > 1:
        side = range(-reach, reach + 1)
        box = np.array(list(itertools.product(side, repeat=rank)), float)
        half = box[len(box) // 2 + 1 :]
        return np.take(half, np.argsort(abs(half).sum(axis=1), kind="stable"), axis=0)
    found = list[Array]()
    for weight in range(1, rank + 1):
        signs = np.array([(1, *rest) for rest in itertools.product((1, -1), repeat=weight - 1)])
        for places in itertools.combinations(range(rank), weight):
            found.append(np.zeros((len(signs), rank)))
            found[-1][:, places] = signs
            most -= len(signs)
            if most <= 0:
                return np.vstack(found)
    return np.vstack(found)


def _is_skew(basis: Array, ratio: float) -> bool:
    """Whether the matrices all but annihilate one vector, from the left or from the right."""
    sides = np.linalg.svdvals(np.hstack([*basis])), np.linalg.svdvals(np.vstack([*basis]))
    return any(sizes[-1] <= sizes[0] * ratio for sizes in sides)


def _in_doubles(matrices: SparseMatrices) -> Array:
    """The real basis of some P·X·Q. A skew that doubles cannot bear is undone with more digits."""
    n, basis = matrices.shape[0], matrices.balanced_basis
    if not _is_skew(basis, 1e-4) or n > _MOST_SIZE_IN_MPMATH:
        return basis
    with mpmath.workprec(_BITS), contextlib.suppress(ValueError, ZeroDivisionError):
        words = [mpmath.zeros(n) for _ in basis]
        for word, matrix in zip(words, matrices.real_basis, strict=True):
            for place, entry in matrix.items():
                word[place] = entry.numeric(_BITS)
        for _ in range(4):
            energy = sum((word * word.H for word in words), mpmath.zeros(n))
            whitening = mpmath.cholesky((energy + energy.H) / 2, tol=0) ** -1
            words = [(whitening * word).T for word in words]
        basis = np.array([word.tolist() for word in words], complex)
    return basis


class Reduced(NamedTuple):
    """A basis of P·X·Q in doubles, and the real symbols of each of its matrices in a row."""

    basis: Array
    symbols: Array


@cached
def reduced(matrices: SparseMatrices) -> Reduced:
    """A basis of little energy. It is the given one, unless that is much worse or no lattice's."""
    basis = _in_doubles(matrices)
    given = Reduced(basis, np.eye(len(basis), dtype=int).astype(object))
    tolerance = abs(basis).max() * 1e-15
    if digits.is_dependent(basis, tolerance, over_reals=True) or _is_skew(basis, 1e-14):
        return given
    given = best = given._replace(basis=_balanced(basis))
    for _ in range(_BALANCINGS):
        change = _reducing(best.basis)
        basis = _balanced(np.tensordot(change.astype(float), best.basis, 1))
        best = Reduced(basis, change @ best.symbols)
    energies = (np.linalg.norm(r.basis, axis=(1, 2)).clip(1e-300) for r in (given, best))
    before, after = (np.log(sizes).mean() for sizes in energies)
    return best if after < before - 1 else given


def small_determinants(matrices: SparseMatrices, twists: int) -> Iterator[Vector]:
    """Vectors, each of which seems to have a smaller determinant than those before."""
    basis, symbols = reduced(matrices)
    n = matrices.shape[0]
    sums = _short_sums(len(basis), _WORK // n)
    draw, least = np.random.default_rng(1), np.inf
    for step in range(twists):
        progress.pulse()
        left, right = draw.normal(size=(2, n, n, 2)).view(complex)[..., 0]
        if len(basis) <= _MOST_RANK_TO_STRETCH:  # A box soon holds all that is near.
            left *= np.exp(draw.uniform(-1, 1, (n, 1)) * _MOST_STRETCH * step / TWISTS)
        change = _reducing(left @ basis @ right if step else basis)
        words = np.tensordot(sums, np.tensordot(change.astype(float), basis, 1), 1)
        sizes = np.linalg.slogdet(words)[1].round(6)
        k = np.argmin(sizes)
        if sizes[k] < least:
            least = sizes[k]
            yield matrices.from_real(sums[k].astype(int).astype(object) @ change @ symbols)
