"""NumPy's and MATLAB's files."""

import io
import re
import struct
import warnings
import zlib
from typing import Any

import numpy as np

from cyclolab.arrays import Array, finite
from cyclolab.errors import CyclolabError, InputError, TooLarge
from cyclolab.files.matrices.cells import rounded
from cyclolab.matrices.contents import MAX_ENTRIES, Contents, check_size

_MAT_HEADER, _COMPRESSED = 128, 15
_MOST_UNPACKED = 20 * MAX_ENTRIES


def _numbers(array: Any) -> Array:
    """Integers stay exact."""
    if array.dtype.kind not in "biufc":
        raise InputError(f"the array holds {array.dtype.name}, not numbers")
    check_size(array.shape)
    return np.asarray(
        array.astype(object) if array.dtype.kind in "iu" else finite(array, "the array")
    )


def from_npy(data: bytes) -> Contents:
    """The array of a .npy file. A pickle in it is never loaded."""
    stream = io.BytesIO(data)
    try:
        version = np.lib.format.read_magic(stream)
        formats = np.lib.format
        header = (
            formats.read_array_header_1_0 if version == (1, 0) else formats.read_array_header_2_0
        )
        shape, _, dtype = header(stream)
        check_size(shape)
        _numbers(np.zeros(1, dtype if dtype.itemsize <= 32 else object))
        return Contents(_numbers(np.load(io.BytesIO(data), allow_pickle=False)))
    except CyclolabError:
        raise
    except Exception as error:  # NumPy raises many kinds on a damaged header.
        raise InputError(f"it is a damaged NumPy file ({error})") from None


def _check_unpacked_size(data: bytes) -> None:
    order, start, total = "<" if data[126:128] == b"IM" else ">", _MAT_HEADER, 0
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
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            found = loadmat(io.BytesIO(data))
    except CyclolabError:
        raise
    except Exception as error:  # SciPy raises many kinds on a damaged file.
        raise InputError(f"it is a damaged MATLAB file ({error})") from None
    return {name: value for name, value in found.items() if not name.startswith("__")}


def _stack(value: Any) -> Array:
    """A variable as an array. A cell array of matrices has them on its last axis."""
    if not isinstance(value, np.ndarray):
        raise InputError("a sparse matrix is not read: save it with full()")
    if value.dtype.kind != "O":
        return _numbers(value)
    cells = [_stack(cell) for cell in value.ravel()]
    if len({cell.shape for cell in cells}) != 1 or value.size != max(value.shape):
        raise InputError("a cell array must be a list of matrices of one shape")
    return alike(cells, axis=-1)


def alike(arrays: list[Array], axis: int = 0) -> Array:
    """Arrays of one shape in a stack, which is exact only if all of them are."""
    is_exact = all(array.dtype == object for array in arrays)
    return np.stack([array if is_exact else rounded(array) for array in arrays], axis)


def from_mat(data: bytes) -> Contents:
    """The one array of a .mat file, or its A and B."""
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
    if set(arrays) == {"A", "B"} and arrays["A"].shape == arrays["B"].shape:
        return Contents(
            alike([arrays["A"], arrays["B"]]), "pair", alphabet, version is not None, not is_scipy
        )
    if len(arrays) != 1:
        found = ", ".join(arrays) or "nothing"
        raise InputError(
            f"it must hold one array, or A and B of one shape, and it holds {found:.80}"
        )
    ((name, array),) = arrays.items()
    is_generator = name == "R" and array.ndim == 2
    return Contents(array, "generator" if is_generator else "", alphabet, is_matlab=True, base=base)
