"""The codewords of least energy in any code: the points of its lattice in a ball."""

import math
from collections.abc import Iterator
from fractions import Fraction

import mpmath
import numpy as np

from cyclolab import progress
from cyclolab.codes.core.model import Matrices
from cyclolab.codes.core.sparse import SparseMatrices
from cyclolab.codes.families.diagonal import DiagonalMatrices
from cyclolab.discrete.alphabets import OMEGA
from cyclolab.engine import Gen, convert, core, forms, numerics, pari
from cyclolab.errors import InputError, LimitExceeded
from cyclolab.fields.scalars import rational_ratio
from cyclolab.inputs.arrays import Array
from cyclolab.lattices.core import bases
from cyclolab.lattices.core.gram import sizes
from cyclolab.running.compiled import compiled
from cyclolab.values.results import Estimate

_GUARD, _MOST_BITS = 70, 2**13
_ENTRIES_IN_A_BLOCK, _STEPS_AT_ONCE, _MOST_STEPS = 2**22, 10**7, 10**9
_TIE = 2.0**-36
"""Energies that differ by less than this share of the greatest may count as equal."""
_PRIME = 2**31 - 1
_MOST_RANK_FOR_EXACT_ENERGY = 32


def _fixed_point(matrices: Matrices, bits: int) -> Gen:
    """The real basis in columns of integers, with its largest entry near 2^bits."""
    if matrices.is_exact:
        a, b = matrices.entries(bits + _GUARD)
    else:
        a, b = map(np.frompyfunc(mpmath.mpc, 1, 1), (matrices.doubles.a, matrices.doubles.b))
    ring = matrices.coordinates
    with mpmath.workprec(bits + _GUARD):
        units = [mpmath.mpf(1), *([ring.omega.numeric(bits + _GUARD)] if ring.omega else [])]
        words = [
            (x * u + y * u.conjugate()).ravel() for x, y in zip(a, b, strict=True) for u in units
        ]
        scale = mpmath.ldexp(1, bits) / (max(abs(z) for word in words for z in word) or 1)
        parts = ([part * scale for z in word for part in (z.real, z.imag)] for word in words)
        return convert.from_columns([list(map(int, column)) for column in parts])


def _reduced(matrices: Matrices) -> tuple[Gen, Gen]:
    """A reducing change of basis, and then a multiple of the Gram matrix to far beyond doubles."""
    if fault := matrices.why_no_lattice():
        raise InputError(f"the codewords have no order by energy, as {fault}")
    for bits in (2**k for k in range(7, _MOST_BITS.bit_length())):
        basis = _fixed_point(matrices, bits)
        if pari.matrank(basis) == len(basis):
            change = pari.qflll(basis)
            gram = forms.transformed(basis.mattranspose() * basis, change)
            error = convert.size_in_bits(change) + _GUARD + len(basis).bit_length()
            if min(sizes.diagonal(gram)) > 4**error:
                return change, gram
    raise LimitExceeded("the energies of the code's symbols differ too widely to be compared")


@compiled
def _walk(
    lengths: Array, mu: Array, bound: float, path: Array, k: int, found: Array
) -> tuple[int, int]:
    """Go on with the enumeration of Fincke and Pohst from level k, for a bounded time.

    ``path`` has for each level the coordinate, its centre, and the norm of the levels above. Each
    vector goes into a row of ``found``, with its norm last. It returns the level and their number.
    """
    n, count = len(lengths), 0
    x, centres, norms = path[0], path[1], path[2]
    for _ in range(_STEPS_AT_ONCE):
        if k == n or count == len(found):
            break
        x[k] += 1
        norm = norms[k] + lengths[k] * (x[k] - centres[k]) ** 2
        if norm > bound:
            k += x[k] > centres[k]
        elif k:
            k, centre = k - 1, 0.0
            for m in range(k + 1, n):
                centre -= mu[k, m] * x[m]
            # While all above is zero, only the positive side is taken.
            least = np.ceil(centre - math.sqrt((bound - norm) / lengths[k])) if norm else 0.0
            x[k], centres[k], norms[k] = least - 1, centre, norm
        elif norm:
            for m in range(n):
                found[count, m] = x[m]
            found[count, n], count = norm, count + 1
    return k, count


def _half_ball(lengths: Array, mu: Array, bound: float) -> Iterator[tuple[Array, Array]]:
    """Blocks of the non-zero vectors up to a norm, one of each pair ±v, with their norms."""
    n = len(lengths)
    path, found, k = np.zeros((3, n)), np.zeros((_ENTRIES_IN_A_BLOCK // n, n + 1)), n - 1
    path[0, k] = -1
    while k < n:
        progress.pulse()
        k, count = _walk(lengths, mu, bound, path, k, found)
        yield found[:count, :n], found[:count, n]


def _least_pairs(change: Gen, gram: Gen, count: int) -> Array:
    """One of each of the least pairs ±v, on the reduced basis and by rising energy.

    Equal energies are ordered by a hash of the symbols. So the choice within the last shell favours
    no antenna, and does not depend on the reduced basis.
    """
    n, unit = len(gram), min(sizes.diagonal(gram))
    squares = forms.completed_squares(
        numerics.rounded(gram / convert.from_fraction(unit), 128 + 2 * n)
    )
    lengths = np.array([float(min(squares[k, k], pari(10) ** 100)) for k in range(n)])
    mu = np.array([[float(squares[r, c]) if r < c else 0 for c in range(n)] for r in range(n)])
    weights = pari(np.random.default_rng(1).integers(_PRIME, size=n).tolist()) * change % _PRIME
    hashing, bound, growth = np.array(list(map(int, weights))), 1.0, 1 + 2 / min(n, 24)
    while True:
        kept, norms = np.zeros((0, n)), np.zeros(0)
        # A ball that seems far too small is not enumerated, so a refusal comes at once.
        while (
            size := sizes.of_ball(gram, unit * Fraction(bound), roughly=True)
        ).points < count and size.steps <= _MOST_STEPS:
            bound *= growth
        with sizes.allowed(size, f"finding {2 * count} codewords of least energy", _MOST_STEPS):
            for rows, energies in _half_ball(lengths, mu, bound * (1 + 4 * _TIE)):
                kept, norms = np.vstack([kept, rows]), np.append(norms, energies)
                if len(kept) > 2 * count + _ENTRIES_IN_A_BLOCK // n:
                    kept, norms = _first(kept, norms, hashing, bound, count)
        if len(kept) >= count:
            return _first(kept, norms, hashing, bound, count)[0].astype(np.int64)
        bound *= growth


def _first(
    rows: Array, norms: Array, hashing: Array, bound: float, count: int
) -> tuple[Array, Array]:
    """The least of some vectors, each with the sign that gives it the smaller hash."""
    hashes = rows.astype(np.int64) @ hashing % _PRIME
    by_norm = np.argsort(norms)
    shells = np.empty(len(norms), np.int64)
    shells[by_norm] = np.cumsum(np.diff(norms[by_norm], prepend=0) > _TIE * bound)
    chosen = np.lexsort((np.minimum(hashes, _PRIME - hashes), shells))[:count]
    return rows[chosen] * np.where(2 * hashes[chosen] < _PRIME, 1, -1)[:, None], norms[chosen]


def least_symbols(matrices: Matrices, count: int) -> Array:
    """The real symbols of that many codewords by rising energy: 0, and then pairs ±v."""
    change, gram = _reduced(matrices)
    half = _least_pairs(change, gram, count // 2)
    if convert.size_in_bits(change) + math.log2(abs(half).sum(axis=1).max()) > 52:
        raise LimitExceeded("the symbols of the least codewords are too large for double precision")
    half = half @ np.array(convert.to_lists(change), np.int64)
    return np.vstack([0 * half[:1], np.stack([half, -half], axis=1).reshape(count, -1)[:-1]])


def mean_energy(matrices: Matrices, symbols: Array) -> Fraction | Estimate:
    """The mean of ‖X‖² over real symbols. Unless it is known to be rational, an `Estimate`."""
    # Doubles multiply quickly, and exactly while the sums stay short.
    kind = float if len(symbols) * float(abs(symbols).max()) ** 2 < 2**52 else object
    moments = [list(map(int, row)) for row in symbols.T.astype(kind) @ symbols.astype(kind)]
    rank = len(moments)
    if matrices.is_isometry:
        shared = sum(moments[k][k + 1] for k in range(0, rank, 2)) if matrices.kind == "HEX" else 0
        return Fraction(sum(moments[k][k] for k in range(rank)) - shared, len(symbols))
    if (
        isinstance(matrices, SparseMatrices)
        and matrices.is_exact
        and rank <= _MOST_RANK_FOR_EXACT_ENERGY
    ):
        total = matrices.total_energy(moments)
        if (whole := rational_ratio(total, total * 0 + 1)) is not None:
            return whole / len(symbols)
    if isinstance(matrices, DiagonalMatrices) and core(matrices.lattice).base.degree <= 2:
        gram = bases.real_gram(core(matrices.lattice), matrices.coordinates)
        order = [
            k for part in range(matrices.real_parts) for k in range(part, rank, matrices.real_parts)
        ]
        arranged = convert.from_rows([[moments[k][m] for m in order] for k in order])
        return convert.to_fraction(pari.trace(gram * arranged)) / len(symbols)
    return _estimated_energy(matrices, moments, len(symbols))


def _estimated_energy(matrices: Matrices, moments: list[list[int]], count: int) -> Estimate:
    """From the entries in doubles. The error allows for cancellation between the symbols."""
    basis = matrices.doubles.on_ring(OMEGA[matrices.kind]).reshape(len(moments), -1)
    weights = np.array(moments, float) / count
    value = ((basis @ basis.conj().T).real * weights).sum()
    return Estimate(value, float((abs(basis) @ abs(basis).T * abs(weights)).sum() * 2.0**-46))
