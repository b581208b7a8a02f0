"""Find the minimum determinant of a code: screen in floating point, and decide exactly."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any, cast

import mpmath
import numpy as np

from cyclolab.codes.core.model import Code, Matrices
from cyclolab.codes.core.rounded import NO_PROOF, RoundedMatrices
from cyclolab.codes.core.spans import FEW, Determinants
from cyclolab.codes.core.sparse import SparseMatrices
from cyclolab.discrete.alphabets import Alphabet, Point, Vector, maximal, named, within
from cyclolab.engine import cached
from cyclolab.errors import InputError
from cyclolab.fields import Scalar, exact
from cyclolab.inputs.arrays import Array
from cyclolab.lattices.core import descent, products
from cyclolab.lattices.core.module import Bounds
from cyclolab.values.results import Minimum

MOST_WORK = 3 * 10**10
"""The default limit on an exhaustive search, in differences times M²·T."""
QUICK_WORK = 10**8
"""The limit on an exhaustive search where the minimum is only a part of the answer."""
_SPARSE_WORK, _DESCENT_WORK = 10**8, 25 * 10**7
_SEARCHED = "codewords with few symbols were searched, and those near the best of them"
_BATCH = 4096
_MOST_ROWS_FOR_MINORS = 8


def minimum(
    code: Code, alphabet: Alphabet | None, most_work: int, *, unit_volume: bool
) -> Minimum[Any]:
    """The minimum determinant for the user, over a constellation or else over all symbols."""
    matrices = code.matrices
    if alphabet is not None:
        bounds = _over_constellation(code, alphabet, most_work)
    else:
        bounds = _over_all_symbols(
            code, most_work if matrices.is_exact else min(most_work, QUICK_WORK)
        )
    lower, upper, note = exact(bounds.lower), exact(bounds.upper), bounds.note
    factor = matrices.volume_factor() if unit_volume else 1
    if factor == 0:
        raise InputError(f"the code has no volume, as {matrices.why_no_lattice()}")
    if unit_volume:
        scaled = lower / factor, upper / factor
        lower, upper = (Fraction(int(v.p), int(v.q)) if v.is_Rational else v for v in scaled)
    if isinstance(matrices, RoundedMatrices) and matrices.shape[0] <= matrices.shape[1]:
        import sympy

        # A Float equals no exact number, so these bounds never meet, not even at zero.
        lower, upper = sympy.S.Zero, sympy.Float(sympy.N(upper))
        error = sympy.Float(matrices.determinant_error(bounds.vector)) / factor
        error += upper * matrices.volume_error() if unit_volume else 0
        note = f"the least found, with a tolerance of {sympy.N(error, 1)}; {note}; {NO_PROOF}"
    return Minimum(lower, upper, matrices.coordinates.witness(bounds.vector), note)


def _improved(code: Code, best: Bounds | None, vectors: Iterable[Vector]) -> Bounds:
    """The best of the vectors, stopping as soon as one attains the floor.

    If there is no best so far, the codeword of the first symbol alone is tried before them.
    """
    floor, note = code.origin.floor
    if best is None:
        vectors = itertools.chain([[(1, 0)] + [(0, 0)] * (code.matrices.symbols - 1)], vectors)
    known = None if best is None else (best.upper, best.vector)
    found = products.least_among(vectors, code.matrices.determinant, floor, known)
    return Bounds(floor if isinstance(floor, Fraction) else Fraction(0), floor, *found, note)


def _remarked(best: Bounds, remark: str) -> Bounds:
    """The bounds with a remark on the search, unless they meet."""
    return best if best.upper == best.lower else replace(best, note=f"{best.note}; {remark}")


def _doubles(matrices: Matrices) -> Array:
    """The balanced basis. Matrices that have none leave their minimum to their origin."""
    return cast(SparseMatrices, matrices).balanced[0]


def _sparse(matrices: Matrices, units: list[Point]) -> Iterator[Vector]:
    """Among the vectors with a few unit symbols, the ones that look better than all before."""
    rows, columns = matrices.shape
    record = np.inf
    most = max(_SPARSE_WORK // max(rows * rows * columns, 200), matrices.symbols)
    for block in products.sparse_vectors(matrices.symbols, units, most):
        words: Any = np.tensordot(block.astype(float), _doubles(matrices).view(float), 2).view(
            complex
        )
        if rows != columns:
            words = np.linalg.qr(words.swapaxes(1, 2), mode="r")
        sizes = np.linalg.slogdet(words)[1].round(6)
        k = np.argmin(sizes)
        if sizes[k] < record:
            record = sizes[k]
            yield products.as_vector(block[k])


def _candidates(code: Code) -> Iterator[Vector]:
    """The vectors to try over all symbols, the cheapest first."""
    matrices = code.matrices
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
    return _remarked(best, "codewords with a few unit symbols were searched")


@cached
def _over_all_symbols(code: Code, most_work: int) -> Bounds:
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
    return _remarked(_improved(code, best, vectors), _SEARCHED)


def _over_constellation(code: Code, alphabet: Alphabet, most_work: int) -> Bounds:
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
    return _remarked(best, f"{size} of {alphabet.name} are past the limit, so only {_SEARCHED}")


def _records(matrices: Matrices, first: Vector, vectors: Iterable[Vector]) -> Iterator[Vector]:
    """Each new vector that doubles do not show to be worse than an earlier one."""
    from cyclolab.codes.core import exhaustive

    seen = {tuple(first)}
    _, ceiling = exhaustive.enclosure(_doubles(matrices), np.array(first, float))
    for vector in vectors:
        low, high = exhaustive.enclosure(_doubles(matrices), np.array(vector, float))
        if not low > ceiling and tuple(vector) not in seen:
            ceiling = min(ceiling, high)
            seen.add(tuple(vector))
            yield vector


def _work(matrices: Matrices, alphabet: Alphabet) -> int:
    """The work of a search through all differences."""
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
    return _improved(code, None, _sparse(code.matrices, list(units)))


@cached
def _among_units(code: Code, alphabet: Alphabet) -> Bounds:
    """The best of the origin's early candidates and of the vectors with a few unit symbols."""
    differences = set(alphabet.differences())
    early = (v for v in code.origin.early_candidates() if set(v) <= differences)
    best = _improved(code, None, early)
    if best.upper == best.lower:
        return best
    units = tuple(unit for unit in code.matrices.coordinates.units if unit in differences)
    return _improved(code, best, [_with_units(code, units).vector])


@cached
def _descended(code: Code, alphabet: Alphabet) -> list[Vector]:
    """The vectors that a descent finds, with most effort for small sets of the code's own kind."""
    from cyclolab.codes.core import exhaustive

    matrices = code.matrices
    is_main = alphabet.kind == matrices.kind and len(alphabet.points) <= 16
    work = _DESCENT_WORK if is_main else _DESCENT_WORK // 10
    budget = work // max(matrices.shape[0] ** 2 * matrices.shape[1], 64)
    return descent.small_sums(
        _doubles(matrices), alphabet.differences(), exhaustive.all_volumes, budget
    )


@cached
def _in_full(code: Code, alphabet: Alphabet) -> Bounds:
    best = _among_units(code, alphabet)
    best = _improved(code, best, _exhaustive(code.matrices, alphabet.differences(), best.upper))
    return replace(best, lower=best.upper, note=f"all differences of {alphabet.name} were searched")


def _exhaustive(matrices: Matrices, differences: list[Point], ceiling: Scalar) -> Iterator[Vector]:
    """Vectors of differences, among which is a minimal one if any is below the ceiling."""
    from cyclolab.codes.core import exhaustive

    assert isinstance(matrices, SparseMatrices)
    basis, factor = matrices.balanced
    points = np.array(differences)
    batched = None
    with mpmath.workprec(64):
        bound = float(mpmath.sqrt(ceiling.numeric(64).real / factor))
    for rows in exhaustive.near_minimal(basis, points, bound):
        for start in range(0, len(rows), _BATCH):
            vectors = points[rows[start : start + _BATCH]]
            if len(vectors) > FEW and matrices.shape[0] <= _MOST_ROWS_FOR_MINORS:
                batched = batched or Determinants(matrices.real_basis, matrices.shape, ceiling * 0)
                real = vectors[:, :, : matrices.real_parts]
                vectors = vectors[batched.contenders(real.reshape(len(vectors), -1))]
            yield from map(products.as_vector, vectors)
