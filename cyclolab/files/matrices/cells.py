"""One number of a text file, where i, j and I after a number all mean the square root of -1."""

import functools
import re
from collections.abc import Sequence

import numpy as np

from cyclolab.arrays import Array, finite
from cyclolab.errors import InputError
from cyclolab.fields import entries
from cyclolab.matrices.contents import check_size
from cyclolab.notation.parser import parse

_REAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?"
_COMPLEX = re.compile(rf"[+-]?{_REAL}|(?:[+-]?{_REAL}(?=[+-]))?[+-]?(?:{_REAL})?j")
_PYTHON = r"[0-9]+(?:\.[0-9]+(?:e[+-][0-9]+)?|e[+-][0-9]+)"
_EXPORTED = re.compile(rf"-?{_PYTHON}[+-]{_PYTHON}j", re.IGNORECASE)


def _plain(cell: str) -> str:
    """A number as Python would write it, if it is one."""
    text = re.sub(rf"^\(([+-]?{_REAL}), ?([+-]?{_REAL})\)$", r"\1+\2j", cell.strip())  # As in C++.
    text = re.sub(r"`[0-9.]*", "", text.replace("−", "-").replace(",", "."))
    text = re.sub(r"(?<=[0-9.])(?: ?[eEdD]|\*\^)(?=[+-]?[0-9])", "e", text)
    text = re.sub(r"(?<=[0-9.])\s*\*?\s*(?:im|[ijIJ])\b", "j", text)
    text = re.sub(r"\s*\+\s*-", "-", re.sub(r"\s*([+-])\s*", r"\1", text))
    text = re.sub(r"^\((.*)\)$", r"\1", text) if text.count("(") == 1 else text
    return re.sub(r"(?<![\w*])[iI]$", "j", text)


@functools.lru_cache(4096)
def read(cell: str) -> complex | str | None:
    """A decimal as a complex number, an exact number as text for our parser, and else None."""
    if _EXPORTED.fullmatch(cell):
        return complex(cell)
    if _COMPLEX.fullmatch(text := _plain(cell)) and cell.strip(" +-") != "j":
        return complex(text) if re.search("[.e]", text) else text.replace("j", "i")
    text = re.sub(r"(?<=[0-9.])\s*\*?\s*[jJ]\b", "i", cell)
    try:
        names = parse(text).names()
    except InputError:
        return None
    return text if set(names) <= {"i", "I"} else None


def between_spaces(line: str) -> list[str]:
    """The cells of a line. As in MATLAB, a sign with spaces on both sides joins two parts."""
    signs = r"(?<=\S)\s+([+-])\s+|\s+(\+)(?=[0-9.e+-]+[ij]\b)"
    return [part.strip("\"'") for part in re.sub(signs, r"\1\2", line.replace("−", "-")).split()]


def is_exported(cells: Sequence[str]) -> bool:
    """Whether all are complex numbers in the form that `export` gives them."""
    return all(map(_EXPORTED.fullmatch, cells))


def array_of(cells: Sequence[str], shape: tuple[int, ...]) -> Array:
    """The numbers, which are exact if none has a decimal point."""
    check_size(shape)
    values = list(map(read, cells))
    if None in values:
        raise InputError(f"{cells[values.index(None)].strip()!r:.60} is not a number")
    formulas = {value for value in values if isinstance(value, str)}
    if all(isinstance(value, str) and "." not in value for value in values):
        return np.array(values, object).reshape(shape)
    known = dict(zip(formulas, rounded(np.array(list(formulas), object)), strict=True))
    return finite([known[v] if isinstance(v, str) else v for v in values], "the file").reshape(
        shape
    )


def rounded(array: Array) -> Array:
    """Any array of entries in double precision."""
    if array.dtype != object:
        return array

    def double(value: object) -> complex:
        if isinstance(value, str) and _COMPLEX.fullmatch(text := value.replace("i", "j")):
            return complex(text)
        return complex(value if isinstance(value, int) else entries.number(value))

    known = {value: double(value) for value in set(array.flat)}
    return np.array([known[value] for value in array.flat], complex).reshape(array.shape)
