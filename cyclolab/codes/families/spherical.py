"""The codewords of least energy in any code: the points of its lattice in a ball."""

import math
from fractions import Fraction

import numpy as np

from cyclolab.codes.core.model import Matrices
from cyclolab.codes.core.sparse import SparseMatrices
from cyclolab.codes.families.diagonal import DiagonalMatrices
from cyclolab.discrete.alphabets import OMEGA
from cyclolab.engine import Gen, convert, core, forms, pari, reduction
from cyclolab.engine.enumeration import streaming
from cyclolab.errors import InputError, LimitExceeded
from cyclolab.fields import inner, rational_ratio
from cyclolab.inputs.arrays import Array
from cyclolab.lattices.core import bases
from cyclolab.lattices.core.gram import sizes
from cyclolab.values.results import Estimate

_GUARD, _MOST_BITS = 70, 2**13
_MOST_STEPS = 10**9
_TIE = 2.0**-36
"""Energies that differ by less than this share of the greatest may count as equal."""
_PRIME = 2**31 - 1
_MOST_RANK_FOR_EXACT_ENERGY = 32


def _real_basis(matrices: Matrices, bits: int) -> Gen:
    """The codewords of the real symbols, each in a column, to this precision."""
    sides = (
        matrices.entries(bits) if matrices.is_exact else (matrices.doubles.a, matrices.doubles.b)
    )
    a, b = (
        convert.from_columns([map(convert.from_mpmath, word.flat) for word in side])
        for side in sides
    )
    omega = matrices.coordinates.omega
    units = [pari(1)] if omega is None else [pari(1), inner.numerical_value(core(omega), bits)]
    return pari.matconcat([x * u + y * u.conj() for x, y in zip(a, b, strict=True) for u in units])


def _reduced(matrices: Matrices) -> tuple[Gen, Gen]:
    """A reducing change of basis, and then a multiple of the Gram matrix to far beyond doubles."""
    if fault := matrices.why_no_lattice():
        raise InputError(f"the codewords have no order by energy, as {fault}")
    for bits in (2**k for k in range(7, _MOST_BITS.bit_length())):
        basis = reduction.fixed_point(_real_basis(matrices, bits + _GUARD), bits)
        if pari.matrank(basis) == len(basis):
            change = reduction.lll_of_columns(basis)
            gram = forms.transformed(basis.mattranspose() * basis, change)
            error = convert.size_in_bits(change) + _GUARD + len(basis).bit_length()
            if min(sizes.diagonal(gram)) > 4**error:
                return change, gram
    raise LimitExceeded("the energies of the code's symbols differ too widely to be compared")


def _least_pairs(change: Gen, gram: Gen, count: int) -> Array:
    """One of each of the least pairs ±v, on the reduced basis and by rising energy.

    Equal energies are ordered by a hash of the symbols. So the choice within the last shell favours
    no antenna, and does not depend on the reduced basis.
    """
    n, unit = len(gram), min(sizes.diagonal(gram))
    scaled = gram / convert.from_fraction(unit)
    weights = pari(np.random.default_rng(1).integers(_PRIME, size=n).tolist()) * change % _PRIME
    hashing = np.array(list(map(int, weights)))
    bound, growth = 1.0, 1 + 2 / min(n, 24)
    while True:
        size = sizes.of_ball(gram, unit * Fraction(bound), roughly=True)
        # A ball that seems far too small is not enumerated, so a refusal comes at once.
        if size.points >= count or size.steps > _MOST_STEPS:
            kept, norms = np.zeros((0, n)), np.zeros(0)
            with sizes.allowed(size, f"finding {2 * count} codewords of least energy", _MOST_STEPS):
                for rows, energies in streaming.half_ball(scaled, bound * (1 + 4 * _TIE)):
                    kept, norms = np.vstack([kept, rows]), np.append(norms, energies)
                    if len(kept) > 2 * count + streaming.ENTRIES_IN_A_BLOCK // n:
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
    """The mean of ‖X‖² over real symbols, as an `Estimate` unless it is known to be rational."""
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
        # The real lattice has all the a of the symbols a + b·ω, and then all the b.
        order = sorted(range(rank), key=lambda k: k % matrices.real_parts)
        arranged = convert.from_rows([[moments[k][m] for m in order] for k in order])
        return convert.to_fraction(pari.trace(gram * arranged)) / len(symbols)
    return _estimated_energy(matrices, moments, len(symbols))


def _estimated_energy(matrices: Matrices, moments: list[list[int]], count: int) -> Estimate:
    """The mean energy from doubles, with an error that allows for cancellation between symbols."""
    basis = matrices.doubles.on_ring(OMEGA[matrices.kind]).reshape(len(moments), -1)
    weights = np.array(moments, float) / count
    value = ((basis @ basis.conj().T).real * weights).sum()
    return Estimate(value, float((abs(basis) @ abs(basis).T * abs(weights)).sum() * 2.0**-46))
