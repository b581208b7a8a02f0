"""Numbers in nested brackets: Mathematica, Python, GP and JSON."""

import re
from dataclasses import replace
from typing import Any

from cyclolab.arrays import Array, finite
from cyclolab.errors import InputError
from cyclolab.files.matrices import binary, cells
from cyclolab.matrices.contents import Contents
from cyclolab.notation.pasted import unpadded

_MOST_DEPTH = 6
START = re.compile(
    r"""^[ \t"']*(?:(\w+)[ \t]*=\s*)?(?:Mat\(|(?:np\.)?array\()?"""
    r"""(?=[\[{][\s\[{"]*(?:Mat\(|[-−+(.0-9]|[A-Za-z]+[\[(]|[iI]\b))""",
    re.MULTILINE,
)
"""The beginning of a list at the start of a line, with any name that it is assigned to."""


def _flattened(value: Any, depth: int = 0) -> tuple[list[str], tuple[int, ...]]:
    """The cells of nested lists in order, and their shape."""
    if not isinstance(value, list):
        return [str(value)], ()
    if not value or depth > _MOST_DEPTH:
        raise InputError("a list is empty, or is nested too deeply")
    parts = [_flattened(item, depth + 1) for item in value]
    for number, (_, shape) in enumerate(parts, 1):
        if shape != parts[0][1]:
            first, this = ("×".join(map(str, s)) or "1" for s in (parts[0][1], shape))
            raise InputError(
                f"it is ragged: item {number} of a list has {this} entries, and item 1 has {first}"
            )
    return [cell for found, _ in parts for cell in found], (len(value), *parts[0][1])


def _cells(text: str, has_commas: bool) -> list[str]:
    if has_commas:
        return [text.strip()] if text.strip() else []
    return cells.between_spaces(unpadded(text))


def _list_at(text: str, start: int) -> tuple[list[Any], int]:
    """The nested lists that begin at a place, and where they end."""
    is_braces = text[start] == "{"
    commas = ";" if is_braces and ";" in text.rstrip("; \n") else ",\t" if is_braces else ",;"
    marks = re.compile(f"[{{}}|{commas}]" if is_braces else rf"[\[\]{commas}]")
    stack: list[list[list[Any]]] = [[[]]]  # Each open list is a list of rows.
    last, has_commas = (
        start,
        bool(re.search(r"[,|]" if not is_braces else r"[,;|\t]", text[start:])),
    )
    for mark in marks.finditer(text, start):
        cell, last = text[last : mark.start()].strip(" \n\t\"'"), mark.end()
        rows = stack[-1]
        if cell not in ("", "Mat(", ")"):
            # Only the outermost brackets are MATLAB's, in which a new line begins a row.
            first, *others = cell.split("\n") if len(stack) == 2 and not is_braces else [cell]
            rows[-1] += _cells(first, has_commas)
            rows += [_cells(line, has_commas) for line in others]
        if mark[0] in "[{":
            stack.append([[]])
        elif mark[0] in "]}":
            rows = [row for row in stack.pop() if row]
            is_matrix = len(rows) != 1 or (
                text.startswith(")", last) and isinstance(rows[0][0], str)
            )
            stack[-1][-1].append(rows if is_matrix else rows[0])
            if len(stack) == 1:
                return stack[0][0][0], last
        elif mark[0] == ";" and not is_braces:
            rows.append([])
    raise InputError("a bracket is not closed")


def read(text: str) -> Contents:
    """The one list of a file, or its A and B. Lines above it are a title."""
    text = re.sub(
        r"\(\*.*?\*\)|^[ \t]*(?:\\\\|[%#]|//)[^\n]*", "", text, flags=re.DOTALL | re.MULTILINE
    )
    text, arrays, end = text.replace("\\\n", ""), dict[str, Array](), 0
    while match := START.search(text, end):
        before = text[end : match.start()].strip(" \n\t;,)\"'")
        if before and (arrays or before[-1] in "*/+-("):
            raise InputError(
                f"{before[-40:]!r} stands before the matrices: put any factor into them"
            )
        value, end = _list_at(text, match.end())
        if (match[1] or "") in arrays:
            raise InputError("it holds several lists: put them into one")
        arrays[match[1] or ""] = cells.array_of(*_flattened(value))
    if rest := text[end:].strip(" \n\t;,)\"'"):
        raise InputError(f"{rest!r:.40} follows the matrices: put any factor into them")
    return _named(arrays)


def _named(arrays: dict[str, Array], alphabet: str | None = None) -> Contents:
    if set(arrays) == {"A", "B"} and arrays["A"].shape == arrays["B"].shape:
        return Contents(binary.alike([arrays["A"], arrays["B"]]), "pair", alphabet, is_ours=True)
    if len(arrays) != 1:
        raise InputError("it must hold one list, or A and B of one shape")
    ((name, array),) = arrays.items()
    return Contents(array, "generator" if name in ("R", "generator_matrix") else "", alphabet)


def from_json(value: dict[str, Any]) -> Contents:
    """The arrays of a JSON object, as `export` writes it."""

    def array(part: Any) -> Array:
        if not isinstance(part, dict):
            return cells.array_of(*_flattened(part))
        if set(part) != {"real", "imag"}:
            raise InputError("a complex array must have the keys real and imag")
        real, imag = (cells.rounded(array(part[key])) for key in ("real", "imag"))
        if real.shape != imag.shape:
            raise InputError("the real and imaginary parts have different shapes")
        return finite(real + 1j * imag, "the array")

    if str(value.get("format", 1)) != "1":
        raise InputError(f"format {value['format']!r:.20} is not known to this release")
    known = ("A", "B", "generator_matrix")
    if unknown := set(value) - {*known, "format", "convention", "alphabet", "base"}:
        raise InputError(
            f"the key {min(unknown)!r:.40} is unknown: expected A and B, or generator_matrix"
        )
    arrays = {key: array(value[key]) for key in known if key in value}
    base = None if value.get("base") is None else str(value["base"])
    return replace(_named(arrays, value.get("alphabet")), base=base)
