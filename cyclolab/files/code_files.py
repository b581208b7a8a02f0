"""Load a code from any file: a definition in TOML, a formula, or matrices."""

from typing import Any

import numpy as np

from cyclolab.codes.core.arguments import read_kind, read_matrices
from cyclolab.codes.core.code import SpaceTimeCode, code_of, of_matrices
from cyclolab.codes.core.doubles import Doubles
from cyclolab.codes.core.rounded import RoundedMatrices
from cyclolab.codes.families.formulas import formula_code, read_formula
from cyclolab.discrete.alphabets import Kind
from cyclolab.engine import guarded
from cyclolab.errors import InputError
from cyclolab.files import axes, binary, cyclic_files, toml_files
from cyclolab.files.toml_files import naming
from cyclolab.inputs import ambiguity, digits
from cyclolab.inputs.arrays import Array
from cyclolab.lattices.constructions import layouts
from cyclolab.matrices import texts
from cyclolab.matrices.contents import Contents, rounded, to_scale
from cyclolab.notation.matrices import documents
from cyclolab.storage import disk

_MOST_DEGREE_OF_AN_EXPORT, _MOST_DEGREE_OF_A_CLOSURE = 32, 8


def _from_toml(
    path: disk.PathLike, table: dict[str, Any], name: str, kind: Kind | None
) -> SpaceTimeCode:
    """The code of a cyclic algebra, or of a codeword, from the keys of its file."""
    if "codeword" not in table:
        code = cyclic_files.cyclic_code(path, table, name)
        if kind not in (None, code.alphabet):
            raise InputError(f"{path}: its base gives it {code.alphabet} symbols, not {kind}")
        return code
    with naming(path):
        where = table.get("where", {})
        if isinstance(where, dict):
            if stray := {"alphabet", "symbols", "codeword"} & set(where):
                raise InputError(f"the key {min(stray)!r} must stand above [where]")
            where = {key: toml_files.formula(value) for key, value in where.items()}
        own = read_kind(table.get("alphabet", "QAM"))
        kind = kind or own
        return formula_code(
            read_formula(table["codeword"], where, table.get("symbols"), kind), kind, name
        )


def _from_formula(text: str, name: str, kind: Kind | None) -> SpaceTimeCode:
    """The code of a codeword in text or LaTeX, whose comments may state more."""
    version, alphabet = documents.stated(text, "format"), documents.stated(text, "alphabet")
    if version not in (None, "2"):
        raise InputError(f"format {version:.20} is not known to this release")
    name += "" if kind or alphabet else "; QAM is assumed"
    kind = kind or read_kind(alphabet or "QAM")
    symbols = documents.stated(text, "symbols")
    formula = read_formula(text, None, symbols, kind)
    if version and not symbols and not formula.symbols[0].startswith("s_"):
        raise InputError("it is cut short: the definitions of its last letters are missing")
    # A diagonal code names all roots of a polynomial, and a field with them all is slow to build.
    roots = sum(definition.kind == "root" for definition in formula.codeword.definitions)
    most = _MOST_DEGREE_OF_AN_EXPORT if roots <= 3 else _MOST_DEGREE_OF_A_CLOSURE
    return formula_code(formula, kind, name, most if version else None)


def _pair(stacks: Array) -> tuple[Array, Array]:
    """The Aₖ and the Bₖ, which are zero if there is only one stack."""
    return stacks[0], stacks[1] if len(stacks) == 2 else np.zeros_like(stacks[0])


def _from_matrices(
    found: axes.Stacks, own: str | None, name: str, kind: Kind | None
) -> SpaceTimeCode:
    """The code of some matrices. Its alphabet is ``kind``, or else the file's ``own``."""
    stacks = found.stacks
    name += f", read as {found.words}"
    if kind is None and own is None:
        numbers = to_scale(stacks)
        basis = Doubles(*_pair(numbers)).on_parts(is_real=False)
        if digits.is_dependent(basis, digits.tolerance(numbers), over_reals=True):
            kind = "PAM"
            name += "; they are dependent over C, so a real basis with PAM symbols"
        else:
            kind = "QAM"
            name += "; QAM is assumed"
    kind = kind or read_kind(own)
    a, b = _pair(stacks)
    if stacks.dtype == object:
        return code_of(SpaceTimeCode, of_matrices(read_matrices(a, b, kind)), name)
    doubles = RoundedMatrices(Doubles(a.copy(), b.copy()), kind)
    return code_of(SpaceTimeCode, of_matrices(doubles), f"{name}; in floating point")


def _read(path: disk.PathLike, layout: str | None, kind: Kind | None) -> Contents | SpaceTimeCode:
    """The array in a file, or the code that it defines in TOML or by a formula."""
    data, file = disk.read_bytes(path), disk.as_path(path)
    with naming(path):
        if (contents := binary.read(data, file.name, layout)) is not None:
            return contents
        text = disk.decoded(data)
        is_toml = file.suffix.lower() == ".toml" or toml_files.is_toml(text)
        if not is_toml and not documents.has_symbols(text):
            return texts.from_text(text, file.name, layout, kind)
    table = toml_files.table(path, data) if is_toml else None
    if layout is not None:
        raise InputError(f"{path} holds no array, so it has no layout")
    name = f"the code in {file.name}"
    if table is not None:
        return _from_toml(path, table, name, kind)
    with naming(path):
        return _from_formula(text, name, kind)


@guarded
def for_simulation(
    path: disk.PathLike, layout: str | None = None
) -> tuple[SpaceTimeCode | Array, str, str]:
    """What a file gives to simulate, its alphabet, and the words for how an array was read.

    Matrices come as bare arrays, which take any constellation, as their alphabet may be a guess.
    """
    contents = _read(path, layout, None)
    if isinstance(contents, SpaceTimeCode):
        return contents, contents.alphabet, ""
    file, array = disk.as_path(path), contents.array
    with naming(path):
        is_bare = file.suffix.lower() == ".npy" and layout is None and not contents.role
        if array.ndim == 2 and is_bare:
            if len(array) >= array.shape[1]:  # This warns if the rows may be meant.
                layouts.side_of(contents, file.name, lambda _: "columns")
            return rounded(array), "QAM", "a lattice with its basis in the columns"
        found = axes.read(contents, layout, file.name)
        if found.generator is not None:
            return rounded(found.generator), "QAM", found.words
        code = _from_matrices(found, contents.alphabet, "", None)
        return np.array(code.dispersion_matrices()), code.alphabet, found.words


@guarded
def load_code(
    path: disk.PathLike, alphabet: str | None = None, layout: str | None = None
) -> SpaceTimeCode:
    """Read a space-time code from a file.

    The form is told from what the file holds. A lone square matrix is taken as a lattice's
    generator matrix, and gives its diagonal code. Matrices with decimals give a code in floating
    point.

    Args:
        path: A TOML file with a ``codeword`` as in `code_from_formula`, or with the ``base``,
            ``extension`` and ``gamma`` of a cyclic algebra and optionally ``sigma``, ``basis`` and
            ``alpha``. Or a file that `export` wrote, a formula in text, or matrices in .npy, .mat,
            CSV, columns of text or Mathematica's braces.
        alphabet: ``"QAM"``, ``"HEX"`` or ``"PAM"``. None takes what the file states, else PAM for
            matrices that are linearly dependent over C, and else QAM.
        layout: How an array holds the matrices. For k matrices of size 2×2 it is ``"kx2x2"`` or
            ``"2x2xk"``, or ``"2xkx2x2"`` if those of the conjugated symbols follow. For a lattice
            it is ``"rows"`` or ``"columns"``. None infers it, with an `AmbiguousInput` warning
            if that is a guess.

    Returns:
        The code, whose ``construction`` says how the file was read. A faulty cyclic algebra or
        basis gives a `CodeDiagnosis`, not an error.

    Raises:
        InputError: If the file cannot be read or holds no code, the layout does not fit it, or the
            alphabet is unknown or is not that of a cyclic algebra's base.
        LimitExceeded: If the file is larger than 8 MB.

    >>> import pathlib, tempfile
    >>> path = pathlib.Path(tempfile.mkdtemp(), "golden.toml")
    >>> _ = path.write_text('base = "Q(i)"\\nextension = "x^2 - x - 1"\\ngamma = "i"')
    >>> cl.load_code(path).verify().is_perfect
    True
    """
    kind = None if alphabet is None else read_kind(alphabet)
    with ambiguity.held():
        contents = _read(path, layout, kind)
        if isinstance(contents, SpaceTimeCode):
            return contents
        name = disk.as_path(path).name
        with naming(path):
            return _from_matrices(axes.read(contents, layout, name), contents.alphabet, name, kind)
