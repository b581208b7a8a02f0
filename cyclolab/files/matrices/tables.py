"""Numbers in columns: CSV with any separator, or plain text, with titles and labels."""

import csv
import re
from typing import NamedTuple

from cyclolab.errors import InputError
from cyclolab.files.matrices import cells
from cyclolab.matrices.contents import Contents, Role

_COMMENT = re.compile(r"""["']?\s*(?:%|#(?![A-Z/0]+[!?]|N/A)|//|\\\\|sep=)""")
_LABEL = re.compile(r"(?:\w{3,} )?([^\W\d_]+)[\s_{(:,]*\d*[})]?\s*[=:]?")
_IN_BRACKETS = re.compile(r"\([0-9.]+\)")  # A spreadsheet may write a negative number so.
_UNSPLIT = re.compile(r"[0-9]\.[0-9]+[,;|]-?[0-9]+\.")
_SEPARATORS = (";", "\t", "|", ",", " ")


class _Block(NamedTuple):
    label: str
    rows: list[list[str]]


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        return cells.between_spaces(line.rstrip(";"))
    try:
        found = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(str(error)) from None
    while found and not found[-1].strip():
        found.pop()
    return [part.strip().lstrip("'") for part in found]


def _blocks(lines: list[str], separator: str) -> list[_Block]:
    """The runs of rows of numbers, each with the line of words above it."""
    blocks, width = [_Block("", [])], 0
    for number, line in enumerate(lines, 1):
        row = [] if _COMMENT.match(line) else _split(line, separator)
        faulty = [
            k
            for k, cell in enumerate(row)
            if cells.read(cell) is None or _IN_BRACKETS.fullmatch(cell)
        ]
        if row and not faulty:
            if len(row) != (width := width or len(row)):
                raise _Fault(number, f"has {len(row)} numbers, and the rows above have {width}")
            blocks[-1].rows.append(row)
            continue
        words = line.strip(" \t,;|\"'%#")
        has_word = re.search(r"(?<![0-9.])(?!nan|inf)\b[^\W\d_]{2}", words, re.IGNORECASE)
        is_title = (
            not width and has_word and (faulty[:1] == [0] or not re.search(r"[0-9][.,][0-9]", line))
        )
        is_title = is_title and 2 * len(faulty) >= len(row)
        is_note = len(faulty) == len(row) and not re.search(r"(?i)[0-9]\.[0-9]|\b(nan|inf)\b", line)
        is_note = is_note and (len(row) != width or bool(re.search(r"[^\W\d_]{3} ", line)))
        if row and not (is_title or is_note or _LABEL.fullmatch(words)):
            raise _Fault(
                number, f"has {row[faulty[0]]!r:.40} in column {faulty[0] + 1}, not a number"
            )
        if words or blocks[-1].rows:
            blocks.append(_Block(words, []))
    return [block for block in blocks if block.rows]


class _Fault(Exception):
    """The number of a line, and what is wrong with it."""


def _likeliest_blocks(lines: list[str]) -> list[_Block]:
    """Those of the separator that reads the whole table. Else the fault that is met latest."""
    faults, readings = list[_Fault](), []
    for separator in (s for s in _SEPARATORS if s == " " or any(s in line for line in lines)):
        try:
            readings.append(_blocks(lines, separator))
        except _Fault as fault:
            faults.append(fault)
    best = max(readings, key=lambda blocks: sum(len(block.rows) for block in blocks), default=[])
    if best:
        return best
    if not faults:
        raise InputError("it holds no numbers, and no code")
    number, problem = max(faults, key=lambda f: (not _UNSPLIT.search(f.args[1]), f.args[0])).args
    raise InputError(f"line {number} {problem}")


def _under_header(blocks: list[_Block]) -> list[_Block]:
    """Drop a header that numbers the columns, and join columns that are headed re and im."""
    (label, (first, *rows)), *others = blocks
    is_decimal = rows and all("." in cell for row in rows for cell in row)
    if is_decimal and first == list(map(str, range(len(first)))):
        blocks = [_Block(label, rows), *others]
    heads = re.findall(r"(?<![a-z])(re|im)(?:al|ag|aginary)?(?![a-z])", label.lower())
    if heads == ["re", "im"] * (len(first) // 2) and len(first) % 2 == 0:
        return [
            _Block(
                "",
                [
                    [f"{a}+{b}j" for a, b in zip(row[::2], row[1::2], strict=True)]
                    for row in block.rows
                ],
            )
            for block in blocks
        ]
    if any(re.search(r"(?i)\b(im|imag|imaginary)\b", block.label) for block in blocks):
        raise InputError("its real and imaginary parts stand apart: write each entry as a+bi")
    return blocks


def read(text: str) -> Contents:
    """One table, or a stack of them if empty lines or labels part it evenly."""
    blocks = _under_header(_likeliest_blocks([line.strip(" ") for line in text.split("\n")]))
    letters = [match[1] if (match := _LABEL.fullmatch(b.label)) else "" for b in blocks]
    if is_pair := "A" in letters and "B" in letters:
        if set(letters) != {"A", "B"} or 2 * letters.count("A") != len(letters):
            raise InputError("it must have as many matrices B as matrices A, and no others")
        blocks = [b for side in "AB" for b, k in zip(blocks, letters, strict=True) if k == side]
    heights, width = {len(block.rows) for block in blocks}, len(blocks[0].rows[0])
    flat = [cell for block in blocks for row in block.rows for cell in row]
    is_ours = cells.is_exported(flat)
    is_meant = is_pair or (len(heights) == 1 and is_ours)
    is_one = len(heights) > 1 and len(flat) == width**2
    is_run = max(heights) > width > 1 and not any(height % width for height in heights)
    if (is_one or is_run) and not is_meant:
        # This is one square matrix or runs of them, and the gaps mean nothing.
        blocks = [_Block("", [row for block in blocks for row in block.rows])]
        heights = {len(blocks[0].rows)}
    if len(heights) > 1:
        raise InputError(
            f"empty lines or words part it into blocks of {min(heights)} to {max(heights)} rows: "
            "part it after every matrix, or nowhere"
        )
    shape: tuple[int, ...] = (len(blocks), heights.pop(), width)
    if is_pair:
        return Contents(cells.array_of(flat, (2, shape[0] // 2, *shape[1:])), "pair", is_ours=True)
    if shape[0] == 1 or (shape[1] == 1 and not is_ours):
        shape = (shape[0] * shape[1], width)
    array = cells.array_of(flat, shape)
    role: Role = "generator" if letters == ["R"] else ""
    return Contents(array, role, is_ours=is_ours, is_table=True)
