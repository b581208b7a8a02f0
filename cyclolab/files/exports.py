"""Write generator and dispersion matrices for other programs."""

import io
import json
import math
from collections.abc import Callable
from typing import Any

import mpmath
import numpy as np

from cyclolab.codes.core.code import SpaceTimeCode, formula_of
from cyclolab.engine import core, guarded
from cyclolab.errors import InputError
from cyclolab.files import exact
from cyclolab.lattices.core.lattice import Lattice
from cyclolab.matrices.contents import CODE_CONVENTION, LATTICE_CONVENTION, OTHER_BASE
from cyclolab.storage import disk

FORMAT = 1


@guarded
def _base_of(lattice: Lattice) -> dict[str, str]:
    """The base that a lattice's file must state, if any.

    A reader takes a real matrix over Q and a complex one over Q(i), unless it is told.
    """
    coordinates = core(lattice).coordinates
    if coordinates is None or coordinates.omega is None:
        return {}
    kind, base = coordinates.kind or "", coordinates.omega.field
    if kind == "QAM" and lattice.generator_matrix().imag.any():
        return {}
    other = f"Q(sqrt({base.discriminant}))" if base.degree == 2 else OTHER_BASE
    return {"base": {"QAM": "Q(i)", "HEX": "Q(j)"}.get(kind, other)}


class _Arrays:
    """A lattice's matrix R, or a code's stacks A and B, with the way to write one number.

    ``named`` has those arrays, and ``labelled`` each single matrix by its label in LaTeX.
    """

    def __init__(self, subject: Lattice | SpaceTimeCode, bits: int | None) -> None:
        self.subject, self.bits = subject, bits
        if isinstance(subject, Lattice):
            R = subject.generator_matrix(bits)
            self.named = self.labelled = {"R": R if bits is None else np.array(R.tolist())}
            self.is_complex = np.iscomplexobj(subject.generator_matrix())
            self.convention = LATTICE_CONVENTION
            self.stated = _base_of(subject)
        else:
            self.named = dict(zip("AB", subject.dispersion_matrices(bits), strict=True))
            self.labelled = {
                f"{name}_{{{k}}}": matrix
                for name, stack in self.named.items()
                for k, matrix in enumerate(stack, 1)
            }
            self.is_complex = True
            # A square QAM code is what a reader assumes, so its files need say nothing.
            is_assumed = subject.alphabet == "QAM" and subject.shape[0] == subject.shape[1]
            self.stated = {} if is_assumed else {"alphabet": subject.alphabet}
            self.convention = CODE_CONVENTION

    def real(self, value: Any) -> str:
        """A real number in enough digits to give it back."""
        if self.bits is None:
            return repr(float(value) + 0.0)
        return str(mpmath.nstr(mpmath.mpmathify(value), math.ceil(self.bits * math.log10(2)) + 2))

    def number(self, value: Any, unit: str, real: Callable[[Any], str] | None = None) -> str:
        """An entry as text, with this imaginary unit, and with its parts written by ``real``."""
        real = real or self.real
        if not self.is_complex:
            return real(value)
        imaginary = real(value.imag)
        return f"{real(value.real)}{'' if imaginary.startswith('-') else '+'}{imaginary}{unit}"

    def comments(self, mark: str) -> list[str]:
        """The lines at the head of a text format."""
        stated = (f"{key}: {value}" for key, value in self.stated.items())
        return [f"{mark} {line}" for line in (self.convention, *stated)]

    def exactly(self, write: Callable[[Lattice], str]) -> list[str]:
        """The line that defines a lattice exactly, if there is one."""
        line = write(self.subject) if isinstance(self.subject, Lattice) else ""
        return [line] if line else []


def _npy(arrays: _Arrays) -> bytes:
    buffer, named = io.BytesIO(), arrays.named
    np.save(buffer, named["R"] if "R" in named else np.stack([named["A"], named["B"]]))
    return buffer.getvalue()


def _mat(arrays: _Arrays) -> bytes:
    from scipy.io import savemat

    stated = {"format": FORMAT, **arrays.stated} if arrays.stated else {}
    buffer = io.BytesIO()
    savemat(buffer, arrays.named | stated)
    return buffer.getvalue()


def _csv(arrays: _Arrays) -> str:
    """Empty lines part the matrices if they are not square, as nothing else tells their height."""
    blocks = []
    for matrix in arrays.labelled.values():
        rows = (",".join(arrays.number(entry, "j") for entry in row) for row in matrix)
        blocks.append("\n".join(rows) + "\n")
    return ("" if len(matrix) == matrix.shape[1] else "\n").join(blocks)


def _json(arrays: _Arrays) -> str:
    def nested(value: Any, part: str) -> Any:
        if getattr(value, "ndim", 0):
            return [nested(item, part) for item in value]
        text = arrays.real(getattr(value, part))
        return text if arrays.bits else float(text)

    def encoded(array: Any) -> Any:
        if not arrays.is_complex:
            return nested(array, "real")
        return {part: nested(array, part) for part in ("real", "imag")}

    named = {"generator_matrix" if n == "R" else n: encoded(a) for n, a in arrays.named.items()}
    head = {"format": FORMAT, "convention": arrays.convention, **arrays.stated}
    return json.dumps(head | named) + "\n"


def _latex(arrays: _Arrays) -> str:
    def real(value: Any) -> str:
        digits, _, exponent = arrays.real(value).partition("e")
        return rf"{digits}\cdot 10^{{{int(exponent)}}}" if exponent else digits

    blocks = arrays.comments("%")
    for label, matrix in arrays.labelled.items():
        rows = (" & ".join(arrays.number(entry, r"\,i", real) for entry in row) for row in matrix)
        body = " \\\\\n".join(rows)
        array = f"\\begin{{array}}{{{'r' * matrix.shape[1]}}}\n{body}\n\\end{{array}}"
        blocks.append(rf"\[ {label} = \left({array}\right) \]")
    return "\n".join(blocks + arrays.exactly(exact.latex_lattice)) + "\n"


def _gp(arrays: _Arrays) -> str:
    def written(array: Any) -> str:
        if array.ndim == 3:
            return f"[{', '.join(map(written, array))}]"
        rows = (", ".join(arrays.number(entry, "*I") for entry in row) for row in array)
        return f"Mat([{'; '.join(rows)}])"

    assignments = [f"{name} = {written(a)};" for name, a in arrays.named.items()]
    # The value of read() is that of the last assignment, so that stays the generator matrix.
    head = arrays.comments("\\\\") + arrays.exactly(exact.gp_lattice)
    return "\n".join(head + assignments) + "\n"


_WRITERS: dict[str, Callable[[_Arrays], str | bytes]] = {
    ".npy": _npy,
    ".mat": _mat,
    ".csv": _csv,
    ".json": _json,
    ".tex": _latex,
    ".gp": _gp,
}
_CODEWORDS = {".tex": exact.latex_codeword, ".toml": exact.toml_codeword}


def check_destination(path: disk.PathLike, bits: int | None = None) -> str:
    """Refuse a path that cannot be exported to with these bits, and else return its ending."""
    ending = disk.as_path(path).suffix.lower()
    endings = _WRITERS | _CODEWORDS
    if ending not in endings:
        raise InputError(f"cannot tell the format of {path}: end it in {', '.join(endings)}")
    if bits is not None and ending not in _WRITERS:
        raise InputError(f"{ending} holds an exact codeword, which has no number of bits")
    if bits is not None and ending in (".npy", ".mat"):
        raise InputError(
            f"{ending} holds double precision only: for {bits} bits use .csv, .json, .tex or .gp"
        )
    disk.check_writable(path)
    return ending


def export(
    subject: Lattice | SpaceTimeCode, path: disk.PathLike, *, bits: int | None = None
) -> None:
    """Write a lattice's generator matrix, or a code's dispersion matrices, to a file.

    These are the matrix R of `Lattice.generator_matrix`, or the arrays A and B of
    `SpaceTimeCode.dispersion_matrices`. In .npy the two arrays are stacked along a new first axis.
    Without ``bits``, LaTeX gets a code's exact codeword instead, if it has one that can be written
    out, and so does a .toml file. Beside a lattice's numbers, LaTeX gets its exact definition and
    GP its Gram matrix. `load_lattice` and `load_code` read the files back.

    Args:
        subject: A `Lattice` or a `SpaceTimeCode`.
        path: The file, which is replaced if it exists. Its ending chooses the format: .npy, .mat,
            .csv, .json, .tex, .gp or .toml.
        bits: The precision of the numbers in bits, for .csv, .json, .tex and .gp. None keeps all
            of double precision.

    Raises:
        InputError: If the subject is neither a lattice nor a code, the ending is unknown, or the
            file cannot be written; or if ``bits`` is given for another ending, or is above 53 for a
            code in floating point; or if .toml is asked of anything but a code with a formula.

    >>> import numpy, pathlib, tempfile
    >>> path = pathlib.Path(tempfile.mkdtemp(), "r3.npy")
    >>> cl.export(cl.rotation(3), path)
    >>> numpy.load(path).shape
    (3, 3)
    """
    if not isinstance(subject, Lattice | SpaceTimeCode):
        raise InputError(f"export takes a lattice or a code, not {subject!r:.60}")
    ending = check_destination(path, bits)
    is_codeword = ending in _CODEWORDS and bits is None
    if is_codeword and isinstance(subject, SpaceTimeCode) and (formula := formula_of(subject)):
        disk.write_atomically(path, _CODEWORDS[ending](formula, subject.alphabet))
    elif ending not in _WRITERS:
        raise InputError(
            f"{ending} holds the formula of a code, and this has none that can be written out: "
            "use another ending"
        )
    else:
        disk.write_atomically(path, _WRITERS[ending](_Arrays(subject, bits)))
