"""Find the minimum determinant of a code: screen in floating point, and decide exactly."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

import mpmath
import numpy as np

from cyclolab.alphabets import Alphabet, Point, Vector, named
from cyclolab.codes.core.model import Code, Matrices
from cyclolab.codes.core.spans import FEW, Determinants
from cyclolab.codes.core.sparse import SparseMatrices
from cyclolab.engine import cached
from cyclolab.fields.scalars import Scalar
from cyclolab.lattices.core import products
from cyclolab.lattices.core.module import Bounds

MOST_WORK = 3 * 10**10
"""The default limit on an exhaustive search, in differences times M²·T."""
_SPARSE_WORK = 10**8
_BATCH = 4096
_MOST_ROWS_FOR_MINORS = 8


def _improved(code: Code, best: Bounds | None, vectors: Iterable[Vector]) -> Bounds:
    """The best of the vectors, stopping as soon as one attains the floor."""
    (floor, note), known = code.origin.floor, None if best is None else (best.upper, best.vector)
    found = products.least_among(vectors, code.matrices.determinant, floor, known)
    return Bounds(floor if isinstance(floor, Fraction) else Fraction(0), floor, *found, note)


def _sparse(matrices: Matrices, units: list[Point]) -> Iterator[Vector]:
    """Among the vectors with a few unit symbols, those that look better than all before."""
    assert isinstance(matrices, SparseMatrices)
    (rows, columns), basis = matrices.shape, matrices.balanced[0]
    record = np.inf
    most = max(_SPARSE_WORK // max(rows * rows * columns, 200), matrices.symbols)
    for block in products.sparse_vectors(matrices.symbols, units, most):
        words: Any = np.tensordot(block.astype(float), basis.view(float), 2).view(complex)
        if rows != columns:
            words = np.linalg.qr(words.swapaxes(1, 2), mode="r")
        sizes = np.linalg.slogdet(words)[1].round(6)
        k = np.argmin(sizes)
        if sizes[k] < record:
            record = sizes[k]
            yield products.as_vector(block[k])


def _unit_vector(matrices: Matrices) -> Vector:
    return [(1, 0)] + [(0, 0)] * (matrices.symbols - 1)


def _candidates(code: Code) -> Iterator[Vector]:
    """The vectors to try over all symbols, the cheapest first."""
    matrices = code.matrices
    yield _unit_vector(matrices)
    yield from code.origin.early_candidates()
    # A small code can afford the diagonal steps of 4-QAM too.
    is_small = matrices.kind == "QAM" and matrices.symbols <= 4
    steps = named("4-QAM").differences()[1:] if is_small else matrices.coordinates.units
    yield from _sparse(matrices, steps)
    if isinstance(matrices, SparseMatrices) and matrices.relation is not None:
        yield matrices.relation
    yield from code.origin.late_candidates()


@cached
def over_all_symbols(code: Code) -> Bounds:
    """Bounds over all symbols of the alphabet's ring."""
    if (own := code.origin.minimum(None)) is not None:
        return own
    best = _improved(code, None, _candidates(code))
    note = f"{best.note}; codewords with a few unit symbols were searched"
    return best if best.upper == best.lower else replace(best, note=note)


def over_constellation(code: Code, alphabet: Alphabet, most_work: int) -> Bounds:
    """The minimum over the differences of a constellation, or bounds if they are too many."""
    if (own := code.origin.minimum(alphabet)) is not None:
        return own
    matrices, differences = code.matrices, alphabet.differences()
    rows, columns = matrices.shape
    units = [unit for unit in matrices.coordinates.units if unit in differences]
    early = (v for v in code.origin.early_candidates() if set(v) <= set(differences))
    vectors = itertools.chain([_unit_vector(matrices)], early, _sparse(matrices, units))
    best = _improved(code, None, vectors)
    if best.upper == best.lower:
        return best
    if len(differences) ** matrices.symbols * rows * rows * columns > most_work:
        size = f"the {len(differences)}^{matrices.symbols} differences of {alphabet.name}"
        searched = "only those with a few unit symbols were searched"
        note = f"{best.note}; {size} are past the limit, so {searched}"
        return replace(best, note=note)
    best = _improved(code, best, _exhaustive(matrices, differences, best.upper))
    return replace(best, lower=best.upper, note=f"all differences of {alphabet.name} were searched")


def _exhaustive(matrices: Matrices, differences: list[Point], ceiling: Scalar) -> Iterator[Vector]:
    """Vectors of differences, among which is a minimal one if any is below the ceiling."""
    from cyclolab.codes.core import exhaustive

    assert isinstance(matrices, SparseMatrices)
    points, (basis, factor), exact = np.array(differences), matrices.balanced, None
    with mpmath.workprec(64):
        bound = float(mpmath.sqrt(ceiling.numeric(64).real / factor))
    for rows in exhaustive.near_minimal(basis, points, bound):
        for start in range(0, len(rows), _BATCH):
            vectors = points[rows[start : start + _BATCH]]
            if len(vectors) > FEW and matrices.shape[0] <= _MOST_ROWS_FOR_MINORS:
                exact = exact or Determinants(matrices.real_basis, matrices.shape, ceiling * 0)
                real = vectors[:, :, : matrices.real_parts]
                vectors = vectors[exact.contenders(real.reshape(len(vectors), -1))]
            yield from map(products.as_vector, vectors)
