"""Put the user's exact matrix entries into one field that is closed under conjugation."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from cyclolab.errors import InputError
from cyclolab.fields import embeddings, galois, naming, reading, towers
from cyclolab.fields.element import FieldElement
from cyclolab.fields.field import NumberField
from cyclolab.notation.parser import query_decimal_j
from cyclolab.notation.symbolic import as_fraction

Rows = list[list[Any]]


def read_matrices(matrices: Any, name: str) -> list[Rows]:
    """A non-empty list of matrices of one shape, as nested lists."""

    def listed(value: Any) -> list[Any]:
        value = value.tolist() if hasattr(value, "tolist") else value
        if isinstance(value, str) or not isinstance(value, Sequence) or not value:
            raise InputError(f"{name} must be a list of matrices, each a list of rows")
        return list(value)

    result = [[listed(row) for row in listed(matrix)] for matrix in listed(matrices)]
    if len({(len(matrix), len(row)) for matrix in result for row in matrix}) > 1:
        raise InputError(f"the matrices in {name} must all have the same shape")
    return result


def closed(field: NumberField) -> NumberField:
    """The field that a field and its complex conjugate generate."""
    for level in naming.levels(field) if galois.conjugation(field) is None else ():
        generator = level.generator

        def conjugate(bits: int, generator: FieldElement = generator) -> Any:
            return embeddings.value(generator, bits).conj()

        factor = towers.factor_at(field, generator._minimal_polynomial, conjugate)
        if factor.poldegree() > 1:
            name = naming.by_letter(naming.unused(field, "eta"))
            field = towers.simple_extension(
                field, factor, name, embeddings.near_conjugate(generator)
            )
    return field


def in_one_field(matrices: list[Rows], extra: Sequence[Any] = ()) -> tuple[NumberField, list[Rows]]:
    """The matrices with their entries in one field, which also holds the ``extra`` numbers."""
    field, numbers = towers.rationals(), {}
    for value in (*extra, *(entry for matrix in matrices for row in matrix for entry in row)):
        if _key(value) in numbers:
            continue
        if isinstance(value, str):
            query_decimal_j(value)
        tree = None if isinstance(value, FieldElement) else reading.tree_of(value)
        numbers[_key(value)] = number = (
            value if tree is None else reading.algebraic_number(towers.rationals(), tree)
        )
        if number not in field:
            field = (
                towers.stack(field, number.field)
                if tree is None
                else towers.adjoin(field, number, naming.for_number(field, tree))
            )
    field = closed(field)
    elements = {key: field(number) for key, number in numbers.items()}
    return field, [
        [[elements[_key(entry)] for entry in row] for row in matrix] for matrix in matrices
    ]


def _key(value: Any) -> Any:
    if (rational := as_fraction(value)) is not None:
        return (rational,)
    return value if isinstance(value, str) else id(value)
