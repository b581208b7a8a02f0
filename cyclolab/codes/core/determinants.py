"""Find the minimum determinant of a code: screen in floating point, and decide exactly."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from typing import Any

from cyclolab.alphabets import Alphabet, Point, Vector, named
from cyclolab.codes.core.matrices import Matrices
from cyclolab.codes.core.spans import FEW, Determinants
from cyclolab.codes.core.structure import Least, Structure
from cyclolab.lattices.core import products

MOST_WORK = 3 * 10**10
"""The default limit on an exhaustive search, in differences times M²·T."""
_SPARSE_WORK = 10**8
_BATCH = 4096
_MOST_ROWS_FOR_MINORS = 8


def _improved(structure: Structure, best: Least | None, vectors: Iterable[Vector]) -> Least:
    """The best of the vectors, stopping as soon as one attains the floor."""
    floor, note = structure.floor()
    known = None if best is None else (best.upper, best.vector)
    return Least(floor, *products.least_among(vectors, structure.determinant, floor, known), note)


def _sparse(structure: Structure, units: list[Point]) -> Iterator[Vector]:
    """Among the vectors with a few unit symbols, those that look better than all before."""
    import numpy as np

    assert isinstance(structure, Matrices)
    (rows, columns), basis = structure.shape, structure.balanced[0]
    record = np.inf
    most = max(_SPARSE_WORK // max(rows * rows * columns, 200), structure.symbols)
    for block in products.sparse_vectors(structure.symbols, units, most):
        words: Any = np.tensordot(block.astype(float), basis.view(float), 2).view(complex)
        if rows != columns:
            words = np.linalg.qr(words.swapaxes(1, 2), mode="r")
        sizes = np.linalg.slogdet(words)[1].round(6)
        k = np.argmin(sizes)
        if sizes[k] < record:
            record = sizes[k]
            yield products.as_vector(block[k])


def _unit_vector(structure: Structure) -> list[Vector]:
    return [[(1, 0)] + [(0, 0)] * (structure.symbols - 1)]


def over_all_symbols(structure: Structure) -> Least:
    """Bounds over all symbols of the alphabet's ring."""
    if (own := structure.own_minimum(None)) is not None:
        return own
    # A small code can afford the diagonal steps of 4-QAM too.
    is_small = structure.kind == "QAM" and structure.symbols <= 4
    values = named("4-QAM").differences()[1:] if is_small else structure.coordinates.units
    stages = (
        _unit_vector(structure),
        structure.early_candidates(),
        _sparse(structure, values),
        structure.late_candidates(),
    )
    best = _improved(structure, None, itertools.chain(*stages))
    return (
        best
        if best.upper == best.lower
        else best._replace(note=f"{best.note}; codewords with a few unit symbols were searched")
    )


def over_constellation(structure: Structure, alphabet: Alphabet, most_work: int) -> Least:
    """The minimum over the differences of a constellation, or bounds if they are too many."""
    if (own := structure.own_minimum(alphabet)) is not None:
        return own
    differences, (rows, columns) = alphabet.differences(), structure.shape
    units = [unit for unit in structure.coordinates.units if unit in differences]
    early = (v for v in structure.early_candidates() if set(v) <= set(differences))
    best = _improved(
        structure, None, itertools.chain(_unit_vector(structure), early, _sparse(structure, units))
    )
    if best.upper == best.lower:
        return best
    count = len(differences) ** structure.symbols
    if count * rows * rows * columns > most_work:
        size = f"{len(differences)}^{structure.symbols}"
        return best._replace(
            note=(
                f"{best.note}; the {size} differences of {alphabet.name} are past the limit, so "
                "only those with a few unit symbols were searched"
            )
        )
    best = _improved(structure, best, _exhaustive(structure, differences, best.upper))
    return best._replace(lower=best.upper, note=f"all differences of {alphabet.name} were searched")


def _exhaustive(structure: Structure, differences: list[Point], ceiling: Any) -> Iterator[Vector]:
    """Vectors of differences, among which is a minimal one if any is below the ceiling."""
    import mpmath
    import numpy as np

    from cyclolab.codes.core import exhaustive

    assert isinstance(structure, Matrices)
    points, (basis, factor), exact = np.array(differences), structure.balanced, None
    with mpmath.workprec(64):
        bound = float(mpmath.sqrt(ceiling.numeric(64).real / factor))
    for rows in exhaustive.near_minimal(basis, points, bound):
        for start in range(0, len(rows), _BATCH):
            vectors = points[rows[start : start + _BATCH]]
            if len(vectors) > FEW and structure.shape[0] <= _MOST_ROWS_FOR_MINORS:
                exact = exact or Determinants(structure.real_basis, structure.shape, ceiling * 0)
                real = vectors[:, :, : structure.real_parts]
                vectors = vectors[exact.contenders(real.reshape(len(vectors), -1))]
            yield from map(products.as_vector, vectors)
