"""NumPy's and MATLAB's files."""

import io
import re
import struct
import warnings
import zlib
from dataclasses import replace
from typing import Any

import numpy as np
import numpy.lib.format as npy

from cyclolab.errors import CyclolabError, InputError, TooLarge
from cyclolab.inputs.arrays import Array, finite
from cyclolab.matrices.contents import (
    MAX_ENTRIES,
    Contents,
    alike,
    check_size,
    is_hermitian,
    says_gram,
)

_MAT_HEADER, _COMPRESSED = 128, 15
_MOST_UNPACKED = 20 * MAX_ENTRIES


def _numbers(array: Any) -> Array:
    """The array with complex entries, or with Python's own integers, which stay exact."""
    if array.dtype.kind not in "biufc":
        raise InputError(f"the array holds {array.dtype.name}, not numbers")
    check_size(array.shape)
    return np.asarray(array, object) if array.dtype.kind in "iu" else finite(array, "the array")


def _from_npy(data: bytes) -> Contents:
    """The array of a .npy file. A pickle in it is never loaded."""
    stream = io.BytesIO(data)
    try:
        if npy.read_magic(stream) == (1, 0):
            shape, _, dtype = npy.read_array_header_1_0(stream)
        else:
            shape, _, dtype = npy.read_array_header_2_0(stream)
        # Refuse a size or a type before anything of it is loaded.
        check_size(shape)
        _numbers(np.zeros(1, dtype if dtype.itemsize <= 32 else object))
        stream.seek(0)
        array = np.load(stream, allow_pickle=False)
        if stream.read(1):
            raise InputError("it holds more than one array")
        return Contents(_numbers(array), is_ours=array.ndim == 2 and dtype in (float, complex))
    except CyclolabError:
        raise
    except Exception as error:  # NumPy raises many kinds on a damaged header.
        raise InputError(f"it is a damaged NumPy file ({error})") from None


def _check_unpacked_size(data: bytes) -> None:
    """Refuse a .mat file whose compressed parts unpack to more than the limit."""
    order = "<" if data[126:128] == b"IM" else ">"
    start, total = _MAT_HEADER, 0
    while start + 8 <= len(data):
        kind, size = struct.unpack_from(f"{order}II", data, start)
        part, start = data[start + 8 : start + 8 + size], start + 8 + size
        if kind == _COMPRESSED:
            total += len(zlib.decompressobj().decompress(part, _MOST_UNPACKED + 1))
        if total > _MOST_UNPACKED:
            raise TooLarge(f"it unpacks to more than the limit of {_MOST_UNPACKED} bytes")


def _variables(data: bytes) -> dict[str, Any]:
    from scipy.io import loadmat

    if data.startswith(b"MATLAB 7.3"):
        raise InputError("MATLAB's format 7.3 is not read: save it with the option -v7")
    try:
        _check_unpacked_size(data)
        with warnings.catch_warnings(action="error"):
            found = loadmat(io.BytesIO(data))
    except CyclolabError:
        raise
    except Exception as error:  # SciPy raises many kinds on a damaged file.
        raise InputError(f"it is a damaged MATLAB file ({error})") from None
    return {name: value for name, value in found.items() if not name.startswith("__")}


def _stack(value: Any) -> Array:
    """A variable as an array. A cell array of matrices has them on its leading axis."""
    if not isinstance(value, np.ndarray):
        raise InputError("a sparse matrix is not read: save it with full()")
    if value.dtype.kind != "O":
        return _numbers(value)
    cells = [_stack(cell) for cell in value.ravel()]
    if len({cell.shape for cell in cells}) != 1 or value.size != max(value.shape):
        raise InputError("a cell array must be a list of matrices of one shape")
    return alike(cells)


def _from_mat(data: bytes) -> tuple[Contents, str]:
    """The one array of a .mat file, or its A and B, and the name of the variable."""
    variables = _variables(data)
    version = variables.pop("format", None)
    if version is not None and np.ravel(version).tolist() != [1]:
        raise InputError(f"format {np.ravel(version)} is not known to this release")
    stated = (variables.pop(name, None) for name in ("alphabet", "base"))
    alphabet, base = (
        None if text is None else "".join(map(str, np.ravel(text))) for text in stated
    )
    arrays = {name: _stack(value) for name, value in variables.items()}
    is_scipy = re.search(rb"Platform: (posix|nt)\b", data[:_MAT_HEADER]) is not None
    is_listed = any(value.dtype.kind == "O" for value in variables.values())
    if set(arrays) == {"A", "B"} and arrays["A"].shape == arrays["B"].shape:
        both = alike([arrays["A"], arrays["B"]])
        is_square = both.ndim == 4 and both.shape[-1] == both.shape[-2]
        is_ours = version is not None or (is_scipy and is_square)
        return Contents(
            both, "pair", alphabet, is_ours=is_ours, is_matlab=not is_scipy, is_listed=is_listed
        ), ""
    if len(arrays) != 1:
        names = ", ".join(arrays) or "nothing"
        raise InputError(
            f"it must hold one array, or A and B of one shape, and it holds {names:.80}"
        )
    ((name, array),) = arrays.items()
    found = Contents(array, "", alphabet, base, is_matlab=True, is_listed=is_listed)
    if name == "R" and array.ndim == 2:
        return replace(found, role="generator"), "generator"
    return found, name


def read(data: bytes, name: str, layout: str | None) -> Contents | None:
    """The contents of NumPy's or MATLAB's file with this name, or None for any other file."""
    if data.startswith(b"\x93NUMPY"):
        found, variable = _from_npy(data), ""
    elif data.startswith(b"MATLAB") and data[126:128] in (b"IM", b"MI"):
        found, variable = _from_mat(data)
    elif data.startswith((b"PK\x03\x04", b"\x89HDF", b"\xd0\xcf\x11\xe0")):
        raise InputError("archives and spreadsheets are not read: save it as .npy, .mat or CSV")
    else:
        return None
    if layout is None and found.array.ndim == 2:
        is_gram = says_gram(variable, name, lambda: is_hermitian(found.array))
    else:
        is_gram = layout == "gram"
    return replace(found, role="gram") if is_gram else found
