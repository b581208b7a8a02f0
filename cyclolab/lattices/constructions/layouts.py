"""Decide whether a generator matrix has its basis in the rows or in the columns."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cyclolab.discrete.alphabets import UNITS
from cyclolab.errors import InputError
from cyclolab.inputs.ambiguity import Reading, choose
from cyclolab.inputs.arrays import Array
from cyclolab.lattices.core import products
from cyclolab.matrices.contents import Contents, to_scale

_SHORT_VECTORS, _ROUNDING = 20_000, 1e-14


def check_layout(layout: object) -> None:
    """Refuse a layout that no lattice has."""
    if layout not in (None, "columns", "rows", "gram"):
        raise InputError(f"the layout of a lattice is rows or columns, or gram, not {layout!r:.40}")


def _least_product(generator: Array) -> float:
    """The logarithm of the least product of coordinates among short vectors, which may be -∞."""
    generator = generator / (abs(generator).max() or 1)
    if abs(generator).min() < _ROUNDING:  # A basis vector shows it, with no search.
        return -math.inf
    blocks = products.sparse_vectors(len(generator), UNITS["PAM"], _SHORT_VECTORS)
    sizes = np.vstack([abs(block[:, :, 0] @ generator.T) for block in blocks])
    return -math.inf if sizes.min() < _ROUNDING else float(np.log(sizes).sum(axis=1).min())


def by_products(matrix: Array) -> str:
    """The side of a rotation's basis: the columns, unless the rows give far larger products."""
    matrix = to_scale(matrix)
    return "rows" if _least_product(matrix.T) > _least_product(matrix) + 1 else "columns"


def side_of(
    contents: Contents, subject: str, guess: Callable[[Array], str | None]
) -> tuple[str, str]:
    """Where the basis is, and a remark if it might as well be on the other side.

    If nothing tells, ``guess`` chooses for a square matrix, and there is a warning.
    """
    array = contents.array
    height, width = array.shape
    if contents.side is not None:
        return contents.side, ""
    if height < width:
        return "rows", ""
    if contents.role == "generator" or (height == width and (array == array.T).all()):
        return "columns", ""
    likelier = guess(array) if height == width else "columns"
    columns = Reading("columns", "a basis in its columns", 'give layout="columns"')
    rows = Reading("rows", "a basis in its rows", 'give layout="rows"')
    if likelier == "rows":
        return choose(subject, rows, columns), ""
    if height > width:
        words = f"{height} dependent generators in its rows"
        rows = Reading("rows", words, 'reduce them to a basis, and give layout="rows"')
    remark = "" if likelier else " by default, as the rows would do too"
    return choose(subject, replace(columns, is_evident=contents.is_ours), rows), remark
