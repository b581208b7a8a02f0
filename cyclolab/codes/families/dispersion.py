"""Trace-orthonormal codes, with the misprints that docs/papers.md lists corrected.

The codes are from Zhang, Wong and Davidson, "Information Lossless Full Rate Full Diversity
Cyclotomic Linear Dispersion Codes".
"""

import itertools
import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeAlias

from cyclolab.codes.core.arguments import read_kind
from cyclolab.codes.core.code import SpaceTimeCode, code_of, of_matrices
from cyclolab.codes.core.model import Argument, Code
from cyclolab.codes.core.spans import Sparse
from cyclolab.codes.core.sparse import ExactMatrices
from cyclolab.discrete.alphabets import ORDER, Kind
from cyclolab.engine import guarded
from cyclolab.errors import InputError
from cyclolab.fields import RootSum, Scalar, cyclotomic_field, matrix_entries
from cyclolab.inputs.limits import whole_number
from cyclolab.lattices.constructions.cyclotomic import check_primes_divide
from cyclolab.lattices.core.coordinates import Coordinates

Matrix: TypeAlias = Sequence[Sequence[Scalar]]

MAX_ANTENNAS = 12
MAX_CHANNEL_USES = 32
_TOP_LAYER = Argument(
    True,
    "the layers' roots of unity have too high a degree to cancel, so the last non-zero layer's "
    "product survives in the determinant",
)


def _threaded(matrices: Sequence[Matrix]) -> list[Sparse]:
    """Theorem 1: column n of matrix m lies along diagonals, shifted down by m rows."""
    M = len(matrices)
    return [
        {((t + m) % M, t): row[n] for t, row in enumerate(matrix) if row[n]}
        for m, matrix in enumerate(matrices)
        for n in range(len(matrix))
    ]


def _threaded_matrices(
    x: Sequence[Matrix], y: Sequence[Matrix], weight: Scalar, omega: Scalar, kind: Kind
) -> ExactMatrices:
    """The code with the matrices x threaded for the symbols, and any y for their conjugates."""
    M, T = len(x), len(x[0])
    b = _threaded(y) if y else [Sparse()] * (M * T)
    return ExactMatrices(
        shape=(M, T), kind=kind, a=_threaded(x), b=b, weights=[weight] * M, omega=omega
    )


def _parameters(M: int, L: int, alphabet: str | None) -> tuple[int, int, Kind]:
    M, L = whole_number(M, "M", 1, MAX_ANTENNAS), whole_number(L, "L", 1, 1000)
    check_primes_divide(M, L)
    kind = read_kind(alphabet or next(k for k, order in ORDER.items() if L % order == 0))
    if L % ORDER[kind]:
        raise InputError(
            f"{kind} symbols do not lie in Z[ζ_{L}]: use L = {math.lcm(L, ORDER[kind])}"
        )
    return M, L, kind


def _roots_of_unity(order: int) -> Callable[[int, int], Scalar]:
    """The function (k, n) ↦ exp(2πik/n), for the divisors n of the order."""
    return lambda k, n: RootSum(order, [(k * order // n, 1)])


def _rotation(M: int, L: int, root: Callable[[int, int], Scalar]) -> Matrix:
    """√M times the matrix of Theorem 3."""
    return [[root((1 + r * L) * k, L * M) for k in range(M)] for r in range(M)]


def _kron(u: Sequence[Sequence[Scalar | int]], v: Matrix, factor: Scalar) -> Matrix:
    return [[factor * a * b for a in left for b in right] for left in u for right in v]


def _check_unitary(matrix: Matrix, name: str) -> None:
    bars = [[entry.conjugate() for entry in row] for row in matrix]
    for (r, row), (s, bar) in itertools.product(enumerate(matrix), enumerate(bars)):
        if len(row) != len(matrix) or sum(map(operator.mul, row, bar)) != (1 if r == s else 0):
            raise InputError(f"{name} is not unitary: see its rows {r + 1} and {s + 1}")


@guarded
def linear_code(
    M: int,
    L: int,
    K: int = 1,
    *,
    unitary: matrix_entries.MatrixLike | None = None,
    alphabet: str | None = None,
) -> SpaceTimeCode:
    """A trace-orthonormal code for M antennas and K·M channel uses, with no conjugated symbols.

    It is the code of Theorem 4 of the paper below, with K·M² symbols. It has full diversity for
    symbols in Z[ζ_L], where ζ_L = exp(2πi/L). With complex symbols it has full rate and is
    information lossless. No positive lower bound on its determinants is claimed.

    Args:
        M: The number of transmit antennas, from 1 to 12. Each of its primes must divide L.
        L: The order of the root of unity ζ_L, from 1 to 1000.
        K: The number of channel uses for each antenna. K·M is at most 32.
        unitary: The K×K unitary matrix that the construction uses, with exact entries. None takes
            the DFT matrix.
        alphabet: ``"QAM"``, ``"HEX"`` or ``"PAM"``. None means QAM if 4 divides L, else HEX if 3
            does, and else PAM.

    Raises:
        InputError: If a prime of M does not divide L, the alphabet does not lie in Z[ζ_L], or
            ``unitary`` is not an exact unitary K×K matrix.
        LimitExceeded: If M, L or K·M is above its limit.

    References:
        Zhang, Wong and Davidson, "Information Lossless Full Rate Full Diversity Cyclotomic Linear
        Dispersion Codes".

    >>> cl.linear_code(3, 12).is_information_lossless
    True
    """
    M, L, kind = _parameters(M, L, alphabet)
    K = whole_number(K, "K", 1, MAX_CHANNEL_USES // M)
    order = L * M**3
    if unitary is None:
        root = _roots_of_unity(math.lcm(order, K))
        u: Matrix = [[root(-r * c, K) for c in range(K)] for r in range(K)]
    else:
        zeta = cyclotomic_field(order).generator if order > 2 else (-1) ** (L - 1)
        given = matrix_entries.read_matrices([unitary], "unitary")
        field, (u,) = matrix_entries.in_one_field(given, zeta)
        if len(u) != K:
            raise InputError(f"unitary must be a {K}×{K} matrix, as K = {K}")
        _check_unitary(u, "unitary")

        def root(k: int, n: int, /) -> Scalar:
            return field(zeta) ** (k * order // n)

    # The DFT matrix has yet to be divided by √K, as the rotation has by √M.
    weight = root(0, 1) * Fraction(1, M * K if unitary is None else M)
    layers = [_kron(u, _rotation(M, L, root), root(m, order)) for m in range(M)]
    matrices = _threaded_matrices(layers, [], weight, root(1, ORDER[kind]), kind)
    name = f"the trace-orthonormal linear code for L = {L}"
    return code_of(SpaceTimeCode, Code(matrices, _TOP_LAYER), name)


@guarded
def dispersion_code(M: int, L: int, *, alphabet: str | None = None) -> SpaceTimeCode:
    """A linear dispersion code for M antennas that uses the symbols and their conjugates.

    It is the code of Theorem 5 of the paper below: M×M for an even M, and M×2M for an odd one. It
    has full diversity for symbols in Z[ζ_L], where ζ_L = exp(2πi/L). With QAM or HEX symbols it is
    also trace-orthonormal, of full rate and information lossless. Its determinants have no known
    positive lower bound.

    Args:
        M: The number of transmit antennas, from 1 to 12. Each of its primes must divide L.
        L: The order of the root of unity ζ_L, from 1 to 1000.
        alphabet: ``"QAM"``, ``"HEX"`` or ``"PAM"``. None means QAM if 4 divides L, else HEX if 3
            does, and else PAM.

    Raises:
        InputError: If a prime of M does not divide L, or the alphabet does not lie in Z[ζ_L].
        LimitExceeded: If M or L is above its limit.

    References:
        Zhang, Wong and Davidson, "Information Lossless Full Rate Full Diversity Cyclotomic Linear
        Dispersion Codes".

    >>> cl.dispersion_code(3, 3).shape
    (3, 6)
    """
    M, L, kind = _parameters(M, L, alphabet)
    size = M if M % 2 else M // 2
    root = _roots_of_unity(4 * L * M**3)
    rotation = _rotation(size, L, root)
    bar = [[entry.conjugate() for entry in row] for row in rotation]
    twists = [root(1, 2 * L * M), *(root(m, 4 * L * M**3) for m in range(1, M))]
    x = [_kron([[1, 1], [1, 1]], rotation, twist) for twist in twists]
    y = [_kron([[1, -1], [-1, 1]], bar, twist.conjugate()) for twist in twists]
    quality = "" if kind == "PAM" else "trace-orthonormal "
    name = f"the {quality}linear dispersion code for L = {L}"
    weight = root(0, 1) * Fraction(1, 4 * size)
    matrices = _threaded_matrices(x, y, weight, root(1, ORDER[kind]), kind)
    return code_of(SpaceTimeCode, Code(matrices, _TOP_LAYER), name)


@guarded
def dispersion_example() -> SpaceTimeCode:
    """The 2×2 linear dispersion code of Example 1 of Zhang, Wong and Davidson.

    It has four QAM symbols, and uses their conjugates and the angles 2π/3 and 5π/12. It has full
    diversity, but its minimum determinant falls from 4-QAM to 16-QAM to 64-QAM.

    References:
        Zhang, Wong and Davidson, "Information Lossless Full Rate Full Diversity Cyclotomic Linear
        Dispersion Codes".

    >>> round(float(cl.dispersion_example().minimum_determinant("4-QAM").lower) ** 0.5, 6)
    0.183013
    """
    root = _roots_of_unity(24)
    theta, phi = root(1, 3), root(5, 24)
    places = [
        ((0, 0), (1, 1), theta),
        ((0, 1), (1, 0), phi),
        ((1, 0), (0, 1), phi),
        ((1, 1), (0, 0), theta),
    ]
    a: list[Sparse] = [{real: turn, imaginary: turn} for real, imaginary, turn in places]
    b: list[Sparse] = [{p: turn.conjugate(), q: -turn.conjugate()} for p, q, turn in places]
    theorem = (
        "the determinant is a·ζ₃ + b·ζ₃² with a and b in Q(i), and both vanish only at zero, as "
        "i is no square"
    )
    weights = [root(0, 1) * Fraction(1, 4)] * 2
    matrices = ExactMatrices(shape=(2, 2), kind="QAM", a=a, b=b, weights=weights, omega=root(1, 4))
    code = Code(matrices, Argument(True, theorem))
    return code_of(SpaceTimeCode, code, "the example of a linear dispersion code")


@guarded
def v_structured_code(
    matrices: matrix_entries.MatricesLike, *, conjugate: bool = False, alphabet: str = "QAM"
) -> SpaceTimeCode:
    """The trace-orthonormal M×T code of M unitary matrices that are V-structured.

    A T×T matrix is V-structured if M divides T and, in each column and for each r ≤ M, the squared
    moduli in the rows r, r + M, r + 2M, … sum to 1/M. Each column of each matrix carries one
    symbol. Counting from 0, entry t of a column of matrix m goes to antenna t + m modulo M in
    channel use t. These are Theorems 1 and 2 of the paper below. Full diversity does not follow,
    but `SpaceTimeCode.verify` examines it.

    Args:
        matrices: A list of M such matrices, with exact entries.
        conjugate: If True, each matrix is instead [[X, Y], [conj(Y), conj(X)]] with T×T blocks. X
            then carries the symbols and Y their conjugates, and the sums run over a column of X and
            the same column of Y together. With PAM symbols the code need not then be
            trace-orthonormal.
        alphabet: ``"QAM"``, ``"HEX"`` or ``"PAM"``.

    Raises:
        InputError: If an entry is a float, M does not divide T, or a matrix is not unitary, not
            V-structured, or not of the form that ``conjugate`` needs.

    References:
        Zhang, Wong and Davidson, "Information Lossless Full Rate Full Diversity Cyclotomic Linear
        Dispersion Codes".

    >>> h = [["1/sqrt(2)", "1/sqrt(2)"], ["1/sqrt(2)", "-1/sqrt(2)"]]
    >>> cl.v_structured_code([h, h]).is_trace_orthonormal
    True
    """
    kind, given = read_kind(alphabet), matrix_entries.read_matrices(matrices, "matrices")
    blocks = 2 if conjugate else 1
    M, T = len(given), len(given[0]) // blocks
    if not T or len(given[0]) % (blocks * M):
        raise InputError(f"with {M} matrices, their size must be a multiple of {blocks * M}")
    omega = Coordinates.of_kind(kind).number((0, 1))
    field, exact = matrix_entries.in_one_field(given, omega)
    for number, v in enumerate(exact, 1):
        _check_unitary(v, f"matrix {number}")
        if conjugate and any(
            v[T + r][(T + c) % (2 * T)] != v[r][c].conjugate()
            for r in range(T)
            for c in range(2 * T)
        ):
            raise InputError(f"matrix {number} is not of the form [[X, Y], [conj Y, conj X]]")
        for r, n in itertools.product(range(M), range(T)):
            cells = itertools.product(range(r, T, M), range(n, len(v), T))
            total = sum(v[t][c] * v[t][c].conjugate() for t, c in cells)
            if total != Fraction(1, M):
                raise InputError(
                    f"matrix {number} is not V-structured: in column {n + 1}, the rows "
                    f"{r + 1}, {r + 1 + M}, … have energy {total}, not 1/{M}"
                )
    x = [[row[:T] for row in v[:T]] for v in exact]
    y = [[row[T:] for row in v[:T]] for v in exact if conjugate]
    threaded = _threaded_matrices(x, y, field(1), field(omega), kind)
    return code_of(SpaceTimeCode, of_matrices(threaded), "V-structured matrices")
