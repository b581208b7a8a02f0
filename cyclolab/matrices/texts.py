"""The contents of a text with matrices of numbers, whether it is a string or a file."""

import functools
import json
import re
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from cyclolab.discrete.alphabets import Kind
from cyclolab.errors import InputError
from cyclolab.inputs import ambiguity
from cyclolab.inputs.ambiguity import Reading
from cyclolab.inputs.arrays import Array, finite
from cyclolab.matrices import exported
from cyclolab.matrices.contents import (
    Contents,
    Role,
    alike,
    is_hermitian,
    mentions,
    rounded,
    says_gram,
    written_shape,
)
from cyclolab.matrices.values import DocumentValues, stack
from cyclolab.notation.matrices import documents
from cyclolab.notation.matrices.documents import Document, stated
from cyclolab.notation.matrices.model import Side
from cyclolab.storage import disk

_NAME = re.compile(
    r"(?:\w{3,} )?(?:\\[a-z]+\W*)?([^\W\d_]+(?:_[^\W\d_]+)*)\}?[\s_{(:,]*(\d{0,9})[})]?\s*:?=?"
)
_BASIS_IN = re.compile(
    r"(?:basis|vector|generator)s? (?:\w+ )?(?:per|in|as|are)(?: the| each)? (row|line|column)"
    r"|\b(row|column)(?:s? (?:are|is|form|hold) (?:\w+ ){0,2}(?:basis|generator)"
    r"|[ -](?:vectors|basis))",
    re.IGNORECASE,
)
_SIZE_IN_A_TITLE = re.compile(r"(?:\b(?=\d+ ?[x×])|shape\W+)(\d{1,9}) ?[x×,] ?(\d{1,9})\b")
_OF_A_GENERATOR = ("R", "generator_matrix")
_ARRAYS_OF_JSON = ("A", "B", "generator_matrix", "gram", "gram_matrix")


def _names(document: Document) -> list[tuple[str, str]]:
    """The letters and the number in each label."""
    matches = (_NAME.fullmatch(part.label) for part in document.parts)
    return [(match[1], match[2]) if match else ("", "") for match in matches]


def _check_numbering(names: list[tuple[str, str]]) -> None:
    by_letters = defaultdict[str, list[int]](list)
    for letters, number in names:
        by_letters[letters].append(int(number or -1))
    for letters, numbers in by_letters.items():
        if min(numbers) >= 0 and numbers != list(range(numbers[0], numbers[0] + len(numbers))):
            subject = f"the list of matrices {letters}"
            ambiguity.query(
                subject, "it stands", "out of order or not whole", "number them in order"
            )


def _pair(arrays: list[Array], letters: list[str]) -> Array:
    """The stack of the matrices A, and that of the matrices B."""
    sides = [[a for a, k in zip(arrays, letters, strict=True) if k == side] for side in "AB"]
    if len(sides[0]) != len(sides[1]) or 2 * len(sides[0]) != len(arrays):
        raise InputError("it must have as many matrices B as matrices A, and no others")
    both = stack([stack(side) for side in sides])
    return both[:, 0] if both.ndim == 5 and both.shape[1] == 1 else both


def _of_table(arrays: list[Array], is_ours: bool) -> Contents:
    """One table, or a stack of them if empty lines or labels part it evenly."""
    whole = np.concatenate(arrays)
    heights, width = set(map(len, arrays)), whole.shape[1]
    is_even = len(heights) == 1
    is_one = len(arrays) == 1 or (heights == {1} and not is_ours)
    is_one |= not is_even and len(whole) == width
    is_run = max(heights) > width > 1 and not any(height % width for height in heights)
    if is_one or (is_run and not (is_even and is_ours)):
        height = max(heights) if is_even and not is_one else None
        return Contents(whole, is_ours=is_ours, is_table=True, height=height)
    if not is_even:
        raise InputError(
            f"empty lines or words part it into blocks of {min(heights)} to {max(heights)} rows: "
            "part it after every matrix, or nowhere"
        )
    return Contents(np.stack(arrays), is_ours=is_ours, is_table=True, is_listed=True)


def _together(document: Document, arrays: list[Array]) -> Contents:
    """The parts of a document as one array."""
    names = _names(document)
    _check_numbering(names)
    letters = [name for name, _ in names]
    if "A" in letters and "B" in letters:
        return Contents(_pair(arrays, letters), "pair", is_ours=True)
    if document.is_table:
        found = _of_table(arrays, exported.is_complex_csv(document))
    elif len(arrays) == 1:
        found = Contents(arrays[0])
    elif len(set(letters[1:]) | set(filter(None, letters))) > 1 and any(letters[1:]):
        raise InputError("it must hold one list of matrices, or A and B of one shape")
    else:
        bare = [part.body.kind == "matrix" for part in document.parts]
        if not any(letters[1:]) and bare.count(False) == 1 and not (bare[0] and bare[-1]):
            raise InputError("a factor may belong to one matrix or to all: put them into one list")
        found = Contents(stack(arrays), is_listed=True)
    is_named = letters[0] in _OF_A_GENERATOR and not any(letters[1:])
    return replace(found, role="generator") if is_named and found.array.ndim == 2 else found


def _check_stated_size(document: Document, array: Array) -> None:
    for height, width in _SIZE_IN_A_TITLE.findall(document.words[:2000]):
        if document.is_table and array.shape[1:] == (int(width),) and len(array) < int(height):
            subject, how = f"the {written_shape(array)} table", f"a title says {height}×{width}"
            ambiguity.query(subject, "it stands", "cut short", how)
    if (size := document.size) is None or size in (array.shape, array.shape[-2:]):
        return
    if size == array.shape[:1] and (array.ndim > 2 or len(array) == array.shape[1]):
        return
    if document.is_table:
        raise InputError(
            f"the {' '.join(map(str, size))} above the rows is neither one of them nor their "
            f"size, which is {written_shape(array)}"
        )
    subject = f"the line {' '.join(map(str, size))!r}"
    ambiguity.query(
        subject, "a title", "a factor or a size that does not fit", "write * after a factor"
    )


def _stated_side(words: str) -> Side | None:
    """Where a title says that the basis is."""
    said = {(a or b).lower().replace("line", "row") for a, b in _BASIS_IN.findall(words)}
    if len(said) != 1:
        return None
    return "rows" if said == {"row"} else "columns"


def _as_gram(document: Document, values: DocumentValues, kind: Kind | None) -> list[Reading[Array]]:
    """The exact matrix for each reading of j that makes it Hermitian, or else for the usual one."""
    found = []
    for reading in values.readings_of_j(kind):
        arrays = values.arrays(is_j_i=reading.value, is_rounded=False)
        found.append(Reading(square(_together(document, arrays)), reading.words, reading.how))
    return [reading for reading in found if is_hermitian(reading.value)] or found[:1]


def _from_document(
    document: Document, name: str, layout: str | None, kind: Kind | None
) -> Contents:
    values = DocumentValues(document)
    labels = [letters for letters, _ in _names(document)]
    as_gram = functools.cache(lambda: _as_gram(document, values, kind))
    is_gram = layout == "gram"
    if layout is None:
        words = f"{document.words} generator" if labels[0] in _OF_A_GENERATOR else document.words
        is_gram = says_gram(words, name, lambda: is_hermitian(as_gram()[0].value))
    if is_gram:
        found = Contents(ambiguity.choose("j", *as_gram()), "gram")
    else:
        is_j_i = ambiguity.choose("j", *values.readings_of_j(kind))
        found = _together(document, values.arrays(is_j_i=is_j_i, is_rounded=values.are_rounded()))
    _check_stated_size(document, found.array)
    if found.array.ndim == 2 and exported.is_real_csv(document):
        found = replace(found, is_ours=True)
    exported.check_whole(document, found, labels[-1], has_layout=layout is not None)
    if side := _stated_side(document.words):
        return replace(found, side=side)
    return replace(found, side=document.side, is_side_of_format=document.is_printed_by_rows)


def square(contents: Contents) -> Array:
    """The array, in which gaps mean nothing if it is a table that makes one square matrix."""
    array, width = contents.array, contents.array.shape[-1]
    return array.reshape(width, width) if contents.is_table and array.size == width**2 else array


def _from_json(value: dict[str, Any], layout: str | None) -> Contents:
    """The arrays of a JSON object, as `export` writes it."""

    def array(part: Any, how: str | None) -> Array:
        if not isinstance(part, dict):
            text = json.dumps([[part]] if isinstance(part, str) else part, ensure_ascii=False)
            return from_text(text, layout=how, kind="QAM").array
        if set(part) != {"real", "imag"}:
            raise InputError("a complex array must have the keys real and imag")
        real, imaginary = (rounded(array(part[key], "columns")) for key in ("real", "imag"))
        if real.shape != imaginary.shape:
            raise InputError("the real and imaginary parts have different shapes")
        return finite(real + 1j * imaginary, "the array")

    if str(value.get("format", 1)) != "1":
        raise InputError(f"format {value['format']!r:.20} is not known to this release")
    if unknown := set(value) - {*_ARRAYS_OF_JSON, "format", "convention", "alphabet", "base"}:
        raise InputError(
            f"the key {min(unknown)!r:.40} is unknown: expected A and B, generator_matrix or gram"
        )
    keys = [key for key in _ARRAYS_OF_JSON if key in value]
    is_gram = layout == "gram" or (layout is None and keys in (["gram"], ["gram_matrix"]))
    arrays = [array(value[key], "gram" if is_gram else "columns") for key in keys]
    alphabet, base = (
        None if value.get(key) is None else str(value[key]) for key in ("alphabet", "base")
    )
    if keys == ["A", "B"] and arrays[0].shape == arrays[1].shape:
        return Contents(alike(arrays), "pair", alphabet, is_ours=True)
    if len(keys) != 1:
        raise InputError("it must hold one list, or A and B of one shape")
    role: Role = "generator" if keys == ["generator_matrix"] else ""
    return Contents(arrays[0], "gram" if is_gram else role, alphabet, base)


def from_text(
    text: str, name: str = "the matrix", layout: str | None = None, kind: Kind | None = None
) -> Contents:
    """The matrices in a text, with all that it says of them.

    ``name`` is the name of its file. ``layout`` and ``kind`` are what the user's arguments say.
    """
    if "\0" in text or text.count("\ufffd") > 20:
        raise InputError("it is neither text, nor a file of NumPy or MATLAB")
    if re.match(r'\s*\{\s*"[^"]*"\s*:', text):
        return _from_json(disk.parse_json(text, "it"), layout)
    alphabet, base = stated(text, "alphabet"), stated(text, "base")
    if kind is None and (base == "Q(j)" or alphabet == "HEX"):
        kind = "HEX"
    is_gram = layout == "gram" or (layout is None and mentions(f"{name} {text}") == ["gram"])
    document = documents.read(text, may_be_tall=not is_gram and layout != "rows")
    return replace(_from_document(document, name, layout, kind), alphabet=alphabet, base=base)
