"""Find the minimum determinant of a code: screen in floating point, and decide exactly."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

import mpmath
import numpy as np

from cyclolab.codes.core.model import Code, Matrices
from cyclolab.codes.core.rounded import RoundedMatrices
from cyclolab.codes.core.spans import FEW, Determinants
from cyclolab.codes.core.sparse import SparseMatrices
from cyclolab.discrete.alphabets import Alphabet, Point, Vector, maximal, named, within
from cyclolab.engine import cached
from cyclolab.fields.scalars import Scalar
from cyclolab.lattices.core import descent, products
from cyclolab.lattices.core.module import Bounds

MOST_WORK = 3 * 10**10
"""The default limit on an exhaustive search, in differences times M²·T."""
QUICK_WORK = 10**8
"""That limit where the minimum is only a part of the answer."""
_SPARSE_WORK, _DESCENT_WORK = 10**8, 25 * 10**7
_SEARCHED = "codewords with few symbols were searched, and those near the best of them"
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
def at_a_glance(code: Code) -> Bounds:
    """Bounds over all symbols, from the theorems and the candidates that they suggest."""
    if (own := code.origin.minimum(None)) is not None:
        return own
    best = _improved(code, None, _candidates(code))
    note = f"{best.note}; codewords with a few unit symbols were searched"
    return best if best.upper == best.lower else replace(best, note=note)


@cached
def over_all_symbols(code: Code, most_work: int) -> Bounds:
    """Bounds over all symbols of the ring. No constellation has a lower upper bound."""
    best = at_a_glance(code)
    if best.upper == best.lower or code.origin.minimum(None) is not None:
        return best
    found = _in_constellations(code, within(code.matrices.kind), most_work)
    vectors = _records(code.matrices, best.vector, found)
    if isinstance(rounded := code.matrices, RoundedMatrices):
        # Large symbols magnify the rounding, which must not pass for a smaller determinant.
        ceiling = best.upper.numeric(64).real
        vectors = (
            v
            for v in vectors
            if rounded.determinant(v).numeric(64).real + rounded.determinant_error(v) < ceiling
        )
    best = _improved(code, best, vectors)
    return best if best.upper == best.lower else replace(best, note=f"{best.note}; {_SEARCHED}")


def over_constellation(code: Code, alphabet: Alphabet, most_work: int) -> Bounds:
    """The minimum over the differences of a constellation, or bounds if they are too many.

    The search covers all that is done for the smaller constellations, so the bound cannot rise.
    """
    if (own := code.origin.minimum(alphabet)) is not None:
        return own
    best = _among_units(code, alphabet)
    if best.upper == best.lower:
        return best
    if _work(code.matrices, alphabet) <= most_work:
        return _in_full(code, alphabet)
    if not code.origin.full_diversity().holds:
        singular = at_a_glance(code)
        if not singular.upper and set(singular.vector) <= set(alphabet.differences()):
            return singular
    found = _in_constellations(code, within(alphabet), most_work)
    best = _improved(code, best, _records(code.matrices, best.vector, found))
    size = f"the {len(alphabet.differences())}^{code.matrices.symbols} differences"
    note = f"{best.note}; {size} of {alphabet.name} are past the limit, so only {_SEARCHED}"
    return best if best.upper == best.lower else replace(best, note=note)


def _records(matrices: Matrices, first: Vector, vectors: Iterable[Vector]) -> Iterator[Vector]:
    """Each new vector that doubles do not show to be worse than an earlier one."""
    from cyclolab.codes.core import exhaustive

    assert isinstance(matrices, SparseMatrices)
    basis, seen = matrices.balanced[0], {tuple(first)}
    ceiling = exhaustive.enclosure(basis, np.array(first, float))[1]
    for vector in vectors:
        low, high = exhaustive.enclosure(basis, np.array(vector, float))
        if not low > ceiling and tuple(vector) not in seen:
            ceiling = min(ceiling, high)
            seen.add(tuple(vector))
            yield vector


def _work(matrices: Matrices, alphabet: Alphabet) -> int:
    """That of a search through all differences."""
    rows, columns = matrices.shape
    return int(len(alphabet.differences()) ** matrices.symbols * rows * rows * columns)


def _in_constellations(code: Code, alphabets: list[Alphabet], most_work: int) -> Iterator[Vector]:
    """The best vectors that are found in each of some constellations."""
    small = [a for a in alphabets if _work(code.matrices, a) <= most_work]
    largest = maximal(small)
    for alphabet in alphabets:
        if alphabet not in small:
            yield _among_units(code, alphabet).vector
            yield from _descended(code, alphabet)
        elif alphabet in largest:
            yield _in_full(code, alphabet).vector


@cached
def _with_units(code: Code, units: tuple[Point, ...]) -> Bounds:
    vectors = itertools.chain([_unit_vector(code.matrices)], _sparse(code.matrices, list(units)))
    return _improved(code, None, vectors)


@cached
def _among_units(code: Code, alphabet: Alphabet) -> Bounds:
    """The best of the origin's early candidates and of the vectors with a few unit symbols."""
    differences = set(alphabet.differences())
    early = (v for v in code.origin.early_candidates() if set(v) <= differences)
    best = _improved(code, None, itertools.chain([_unit_vector(code.matrices)], early))
    if best.upper == best.lower:
        return best
    units = tuple(unit for unit in code.matrices.coordinates.units if unit in differences)
    return _improved(code, best, [_with_units(code, units).vector])


@cached
def _descended(code: Code, alphabet: Alphabet) -> list[Vector]:
    """Most of the effort goes to the small constellations of the code's own kind."""
    from cyclolab.codes.core import exhaustive

    matrices = code.matrices
    assert isinstance(matrices, SparseMatrices)
    is_main = alphabet.kind == matrices.kind and len(alphabet.points) <= 16
    work = _DESCENT_WORK if is_main else _DESCENT_WORK // 10
    budget = work // max(matrices.shape[0] ** 2 * matrices.shape[1], 64)
    basis, differences = matrices.balanced[0], alphabet.differences()
    return descent.small_sums(basis, differences, exhaustive.all_volumes, budget)


@cached
def _in_full(code: Code, alphabet: Alphabet) -> Bounds:
    best = _among_units(code, alphabet)
    best = _improved(code, best, _exhaustive(code.matrices, alphabet.differences(), best.upper))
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
