"""Load a lattice from a file that holds its generator matrix or its Gram matrix."""

from cyclolab.engine import guarded
from cyclolab.errors import InputError
from cyclolab.fields import FieldLike
from cyclolab.files import binary
from cyclolab.files.toml_files import naming
from cyclolab.inputs import ambiguity
from cyclolab.lattices.constructions import generator_input, layouts
from cyclolab.lattices.constructions.matrix_lattice import MatrixLattice
from cyclolab.lattices.core import coercion
from cyclolab.lattices.core.lattice import Lattice, lattice_of
from cyclolab.matrices import texts
from cyclolab.storage import disk


@guarded
def load_lattice(
    path: disk.PathLike, layout: str | None = None, base: FieldLike | None = None
) -> Lattice:
    """Read a lattice from a file that holds its generator matrix or its Gram matrix.

    Args:
        path: A file that `export` wrote for a lattice, or one matrix in .npy, .mat or text.
            Decimals give a lattice in floating point, unless all are integers or halves.
        layout: ``"rows"`` or ``"columns"``, for where the basis vectors are, or ``"gram"``. None
            goes by the file's titles, variable, name and format. If they do not tell, it guesses,
            with an `AmbiguousInput` warning.
        base: ``"Q"``, ``"Q(i)"`` or ``"Q(j)"``, whose integers are the coordinates. None takes what
            the file states, else Q for a real matrix and Q(i) for a complex one.

    Returns:
        A `MatrixLattice`, or a plain `Lattice` for a Gram matrix. Its ``construction`` says how
        the file was read.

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
    layouts.check_layout(layout)
    data, name = disk.read_bytes(path), disk.as_path(path).name
    with ambiguity.held(), naming(path):
        contents = binary.read(data, name, layout) or texts.from_text(
            disk.decoded(data), name, layout, generator_input.kind_of(base)
        )
        if contents.role != "gram":
            form, side, remark = generator_input.of_contents(contents, name, layout, base)
            return lattice_of(form, f"the {side} of {name}{remark}", MatrixLattice)
        if base is not None:
            raise InputError("it holds a Gram matrix, whose entries tell the base")
        gram = coercion.gram_matrix(generator_input.exact_if_whole(contents.array))
        return lattice_of(gram, f"the Gram matrix in {name}")
