"""Check and convert what users pass to a code: its alphabet, its matrices and its symbols."""

import numbers

import numpy as np

from cyclolab.codes.core.doubles import Doubles
from cyclolab.codes.core.rounded import RoundedMatrices
from cyclolab.codes.core.sparse import ExactMatrices, sparse
from cyclolab.discrete.alphabets import OMEGA, Kind
from cyclolab.errors import InputError
from cyclolab.fields import matrix_entries
from cyclolab.inputs.arrays import Array, by_rows, finite
from cyclolab.lattices.core.coordinates import Coordinates


def read_kind(alphabet: object) -> Kind:
    """The name of a family of constellations."""
    if (kind := str(alphabet).upper()) not in OMEGA:
        raise InputError(f'alphabet must be "QAM", "HEX" or "PAM", not {alphabet!r:.40}')
    return kind


def read_matrices(
    A: matrix_entries.MatricesLike, B: matrix_entries.MatricesLike | None, kind: Kind
) -> ExactMatrices | RoundedMatrices:
    """Exact matrices, or numerical ones if any entry is in floating point."""
    a = matrix_entries.read_matrices(A, "A")
    count, shape = len(a), (len(a[0]), len(a[0][0]))
    b = [[[0] * shape[1]] * shape[0]] * count if B is None else matrix_entries.read_matrices(B, "B")
    if (len(b), len(b[0]), len(b[0][0])) != (count, *shape):
        raise InputError("B must have as many matrices as A, of the same shape")
    values = [value for matrix in (*a, *b) for row in matrix for value in row]
    if any(isinstance(v, numbers.Complex) and not isinstance(v, numbers.Rational) for v in values):
        rounded = [
            v if isinstance(v, numbers.Complex) else matrix_entries.number(v) for v in values
        ]
        stacks = finite(rounded, "a matrix").reshape(2, count, *shape)
        return RoundedMatrices(Doubles(*stacks), kind)
    omega = Coordinates.of_kind(kind).number((0, 1))
    field, both = matrix_entries.in_one_field([*a, *b], omega)
    plain, barred = ([sparse(m) for m in half] for half in (both[:count], both[count:]))
    return ExactMatrices(
        shape=shape, kind=kind, a=plain, b=barred, weights=[field(1)] * shape[0], omega=field(omega)
    )


def read_symbols(symbols: object, count: int) -> Array:
    """An array of finite complex numbers, with the ``count`` symbols of a word in its last axis."""
    try:
        array = np.asarray(by_rows(symbols), dtype=complex)
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            "symbols must be an array of complex numbers in double precision"
        ) from None
    if array.shape[-1:] != (count,):
        raise InputError(f"the last axis must hold {count} symbols, and the shape is {array.shape}")
    if not np.isfinite(array).all():
        raise InputError("symbols must be finite numbers in double precision")
    return array
