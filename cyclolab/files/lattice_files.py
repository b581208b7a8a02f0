"""Load a lattice from a file that holds its generator matrix."""

import contextlib
import re
from dataclasses import replace

import numpy as np

from cyclolab import storage
from cyclolab.arrays import Array
from cyclolab.engine import convert, core, guarded
from cyclolab.errors import InputError
from cyclolab.fields.field import FieldLike
from cyclolab.files.matrices import axes, cells, reading
from cyclolab.files.toml_files import naming
from cyclolab.lattices.constructions.given import MatrixLattice, exact_if_whole, generated
from cyclolab.lattices.core.generator import ExactGenerator
from cyclolab.lattices.core.lattice import Lattice, lattice_of
from cyclolab.matrices.contents import OTHER_BASE, Contents

_LAYOUTS = ("columns", "rows")


def _plainness(array: Array, base: FieldLike | None) -> int:
    """2 if the columns have an integral Gram matrix, 1 for a multiple of a rational one, else 0."""
    with contextlib.suppress(InputError):
        form, _ = generated(array, base)
        if isinstance(form, ExactGenerator):
            return 1 + (convert.denominator(form.gram) == 1)
        return int(form.suggested is not None)
    return 0


def _inferred(contents: Contents, base: FieldLike | None) -> tuple[str, str]:
    """Where the basis is, and a remark if it might as well be on the other side."""
    array = contents.array
    if array.shape[0] != array.shape[1]:
        return _LAYOUTS[array.shape[0] < array.shape[1]], ""
    if contents.hint or contents.role == "generator" or (array == array.T).all():
        return contents.hint or "columns", ""
    numbers = cells.rounded(array)
    gram = numbers.conj().T @ numbers
    if abs(gram - gram[0, 0] * np.eye(len(gram))).max() < abs(gram[0, 0]) / 20:
        return _LAYOUTS[axes.rows_have_larger_products(numbers)], ""
    columns, rows = (_plainness(side, base) for side in (array, array.T))
    return _LAYOUTS[rows > columns], " by default, as the rows would do too" * (rows == columns)


@guarded
def load_lattice(
    path: storage.PathLike, layout: str | None = None, base: FieldLike | None = None
) -> Lattice:
    """Read a lattice from a file that holds its generator matrix.

    Args:
        path: A file that `export` wrote for a lattice, or one matrix in .npy, .mat, CSV, columns of
            text or Mathematica's braces. Decimals give a lattice in floating point, unless all are
            integers or halves.
        layout: ``"rows"`` or ``"columns"``, for where the basis vectors are. None infers it from
            the shape, the title and the entries, and takes the columns if nothing decides.
        base: ``"Q"``, ``"Q(i)"`` or ``"Q(j)"``, whose integers are the coordinates. None takes what
            the file states, else Q for a real matrix and Q(i) for a complex one.

    Returns:
        A `MatrixLattice`, or a plain `Lattice` if the file's title calls the matrix a Gram matrix.
        Its ``construction`` says how the file was read.

    Raises:
        InputError: If the file cannot be read or does not hold one matrix, the basis is linearly
            dependent, or the layout or the base is not one of those above.
        LimitExceeded: If the file is larger than 8 MB, or the matrix has more than 512 rows or
            columns.

    >>> import pathlib, tempfile
    >>> path = pathlib.Path(tempfile.mkdtemp(), "a2.txt")
    >>> _ = path.write_text("1 -1 0\\n0 1 -1")
    >>> cl.load_lattice(path)
    lattice of dimension 2 over Z: the rows of a2.txt
    """
    if layout not in (None, *_LAYOUTS):
        raise InputError(f"the layout of a lattice is rows or columns, not {layout!r:.40}")
    data = storage.read_bytes(path)
    with naming(path):
        binary = reading.from_binary(data)
        text = "" if binary else reading.without_exact_line(storage.decoded(data))
        contents = binary or reading.from_text(text)
        if contents.is_table and contents.array.size == (width := contents.array.shape[-1]) ** 2:
            contents = replace(contents, array=contents.array.reshape(width, width))
        if contents.array.ndim != 2:
            shape = "×".join(map(str, contents.array.shape))
            raise InputError(
                f"expected one generator matrix, and it holds an array of the shape {shape}"
            )
        name, base = storage.as_path(path).name, contents.base if base is None else base
        if base == OTHER_BASE:
            raise InputError(
                "its coordinates lie in none of Z, Z[i] and Z[j], so it cannot be read"
            )
        if re.search(r"(?i)\bgram\b", text) and not (
            layout or re.search("(?i)generat|basis", text)
        ):
            if base is not None:
                raise InputError("it holds a Gram matrix, whose entries tell the base")
            gram = core(Lattice(exact_if_whole(contents.array)))
            return lattice_of(gram, f"the Gram matrix in {name}")
        side, doubt = (layout, "") if layout else _inferred(contents, base)
        form, remark = generated(contents.array.T if side == "rows" else contents.array, base)
    return lattice_of(form, f"the {side} of {name}{doubt}{remark}", MatrixLattice)
