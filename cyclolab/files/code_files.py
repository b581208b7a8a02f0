"""Load a code from any file: a definition in TOML, a formula, or matrices."""

from typing import Any

import numpy as np

from cyclolab.codes.core.code import SpaceTimeCode, code_of, of_matrices, read_kind, read_matrices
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
from cyclolab.notation.matrices.documents import stated
from cyclolab.storage import disk

_MOST_DEGREE_OF_AN_EXPORT, _MOST_DEGREE_OF_A_CLOSURE = 32, 8


def _from_toml(path: disk.PathLike, table: dict[str, Any], kind: Kind | None) -> SpaceTimeCode:
    name = f"the code in {disk.as_path(path).name}"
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
    version, alphabet = stated(text, "format"), stated(text, "alphabet")
    if version not in (None, "2"):
        raise InputError(f"format {version:.20} is not known to this release")
    name += "" if kind or alphabet else "; QAM is assumed"
    kind = kind or read_kind(alphabet or "QAM")
    symbols = stated(text, "symbols")
    formula = read_formula(text, None, symbols, kind)
    if version and not symbols and not formula.symbols[0].startswith("s_"):
        raise InputError("it is cut short: the definitions of its last letters are missing")
    # A diagonal code names all roots of a polynomial, and a field with them all is slow to build.
    roots = sum(definition.kind == "root" for definition in formula.codeword.definitions)
    most = _MOST_DEGREE_OF_AN_EXPORT if roots <= 3 else _MOST_DEGREE_OF_A_CLOSURE
    return formula_code(formula, kind, name, most if version else None)


def _alphabet(stacks: Array) -> tuple[Kind, str]:
    """The alphabet of matrices that name none, and the reason."""
    numbers = to_scale(stacks)
    doubles = Doubles(numbers[0], numbers[1] if len(numbers) == 2 else numbers[0] * 0)
    if digits.is_dependent(
        doubles.on_parts(is_real=False), digits.tolerance(numbers), over_reals=True
    ):
        return "PAM", "they are dependent over C, so a real basis with PAM symbols"
    return "QAM", "QAM is assumed"


def _from_matrices(
    found: axes.Stacks, own: str | None, name: str, kind: Kind | None
) -> SpaceTimeCode:
    """``own`` is the alphabet that the file names, if any."""
    stacks, words, _ = found
    name += f", read as {words}"
    if kind is None and own is None:
        kind, reason = _alphabet(stacks)
        name += f"; {reason}"
    kind = kind or read_kind(own)
    a, b = stacks if len(stacks) == 2 else (stacks[0], np.zeros_like(stacks[0]))
    if stacks.dtype == object:
        return code_of(SpaceTimeCode, of_matrices(read_matrices(a, b, kind)), name)
    doubles = RoundedMatrices(Doubles(a.copy(), b.copy()), kind)
    return code_of(SpaceTimeCode, of_matrices(doubles), f"{name}; in floating point")


def _contents(
    path: disk.PathLike, layout: str | None, kind: Kind | None
) -> Contents | dict[str, Any] | str:
    """The matrices of a file, or its TOML, or the text of its formula."""
    data, file = disk.read_bytes(path), disk.as_path(path)
    with naming(path):
        if (contents := binary.read(data, file.name, layout)) is not None:
            return contents
    text = disk.decoded(data)
    if file.suffix.lower() == ".toml" or toml_files.is_toml(text):
        return toml_files.table(path, data)
    with naming(path):
        return (
            text if documents.has_symbols(text) else texts.from_text(text, file.name, layout, kind)
        )


def _code(
    path: disk.PathLike,
    contents: Contents | dict[str, Any] | str,
    kind: Kind | None,
    layout: str | None,
) -> SpaceTimeCode:
    if isinstance(contents, dict):
        return _from_toml(path, contents, kind)
    with naming(path):
        name = disk.as_path(path).name
        if isinstance(contents, str):
            return _from_formula(contents, f"the code in {name}", kind)
        return _from_matrices(axes.read(contents, layout, name), contents.alphabet, name, kind)


def _check_layout(path: disk.PathLike, contents: object, layout: str | None) -> None:
    if layout is not None and not isinstance(contents, Contents):
        raise InputError(f"{path} holds no array, so it has no layout")


@guarded
def for_simulation(path: disk.PathLike, layout: str | None = None) -> tuple[object, str, str]:
    """The code or the generator matrix in a file, the alphabet to use if none is named, and the
    words for how an array was read.

    Matrices come as bare arrays, which take any constellation, as their alphabet may be a guess.
    """
    _check_layout(path, contents := _contents(path, layout, None), layout)
    if not isinstance(contents, Contents):
        code = _code(path, contents, None, None)
        return code, code.alphabet, ""
    file, array = disk.as_path(path), contents.array
    with naming(path):
        is_bare = file.suffix.lower() == ".npy" and layout is None and not contents.role
        if array.ndim == 2 and is_bare:
            if len(array) >= array.shape[1]:
                layouts.side_of(contents, file.name, lambda _: "columns")
            return rounded(array), "QAM", "a lattice with its basis in the columns"
        if (found := axes.read(contents, layout, file.name)).generator is not None:
            return rounded(found.generator), "QAM", found.words
        code = _from_matrices(found, contents.alphabet, "", None)
        return code.dispersion_matrices(), code.alphabet, found.words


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
        contents = _contents(path, layout, kind)
        _check_layout(path, contents, layout)
        return _code(path, contents, kind, layout)
