"""Put the user's exact matrix entries into one field that is closed under conjugation."""

from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias, TypeVar

from cyclolab.engine import Gen, core, foreign
from cyclolab.errors import InputError
from cyclolab.fields.core import coercion
from cyclolab.fields.element import ElementLike, FieldElement, element
from cyclolab.fields.field import NumberField, public_field
from cyclolab.fields.growing_field import Growing
from cyclolab.inputs.limits import whole_number
from cyclolab.notation.parser import query_decimal_j
from cyclolab.notation.symbolic import as_fraction, is_sympy
from cyclolab.notation.tree import evaluate
from cyclolab.values.base import is_pari

T = TypeVar("T")
Rows: TypeAlias = list[list[T]]


class _HasRows(Protocol):
    def tolist(self) -> object: ...


MatrixLike: TypeAlias = Sequence[Sequence[ElementLike | complex]] | _HasRows
MatricesLike: TypeAlias = Sequence[MatrixLike] | _HasRows


def as_lists(value: Any) -> Any:
    """An array, a matrix or a vector of NumPy, SymPy, mpmath or PARI as nested lists, by rows."""
    if is_pari(value):
        return foreign.plain(value)
    return value.tolist() if hasattr(value, "tolist") else value


def read_matrices(matrices: object, name: str) -> list[Rows[object]]:
    """A non-empty list of matrices of one shape, as nested lists."""

    def listed(value: object) -> list[object]:
        value = as_lists(value)
        if isinstance(value, str) or not isinstance(value, Sequence) or not value:
            raise InputError(f"{name} must be a list of matrices, each a list of rows")
        return list(value)

    result = [[listed(row) for row in listed(matrix)] for matrix in listed(matrices)]
    if len({(len(matrix), len(row)) for matrix in result for row in matrix}) > 1:
        raise InputError(f"the matrices in {name} must all have the same shape")
    return result


def read_square(matrix: object, what: str, most: int) -> Rows[object]:
    """A square matrix of ``what`` from nested lists, NumPy or SymPy."""
    try:
        (rows,) = read_matrices([matrix], "")
    except InputError:
        rows = [[]]
    if len(rows) != len(rows[0]):
        raise InputError(f"expected a square matrix of {what}")
    whole_number(len(rows), "the dimension", 1, most)
    return rows


def evaluated(value: object, numbers: Growing) -> Gen:
    """An exact entry in a growing field."""
    if isinstance(value, FieldElement):
        return numbers.element(core(value))
    if isinstance(value, str):
        query_decimal_j(value)
    return evaluate(coercion.tree_of(value), numbers)


def number(value: object) -> FieldElement:
    """An exact entry, in whatever field holds it."""
    return value if isinstance(value, FieldElement) else in_one_field([[[value]]])[1][0][0][0]


def in_one_field(
    matrices: Sequence[Sequence[Sequence[object]]], extra: object = 0
) -> tuple[NumberField, list[Rows[FieldElement]]]:
    """The matrices with their entries in one field, which also holds the ``extra`` number."""
    values = (extra, *(entry for matrix in matrices for row in matrix for entry in row))
    distinct = {_key(value): value for value in values}
    numbers = Growing()
    found = numbers.settle(lambda: {key: evaluated(a, numbers) for key, a in distinct.items()})
    field = public_field(numbers.field)
    elements = {key: element(field, value) for key, value in found.items()}
    return field, [[[elements[_key(a)] for a in row] for row in m] for m in matrices]


def _key(value: object) -> object:
    """A key that equal entries share, as far as that shows without evaluating them."""
    if (rational := as_fraction(value)) is not None:
        return (rational,)
    return value if isinstance(value, str) or is_sympy(value) else id(value)
