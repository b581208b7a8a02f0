"""Read a table and its cells, as a spreadsheet in any locale may have saved them."""

import contextlib
import csv
import io
import itertools
import math
import re
from collections.abc import Callable, Collection, Sequence
from decimal import Decimal
from typing import NamedTuple

from cyclolab.errors import InputError

_TRUE = "1 true yes wahr vrai vero verdadero verdadeiro waar sant sann sand tosi prawda pravda igaz"
_FALSE = "0 false no falsch faux falso onwaar falskt usann falsk epätosi fałsz nepravda hamis"
_TRUTHS = {
    **dict.fromkeys([*_TRUE.split(), "истина", "αληθές"], True),
    **dict.fromkeys([*_FALSE.split(), "ложь", "ψευδές"], False),
}
_PLAIN = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([.,'’\s])[0-9]{3}(?:\2[0-9]{3})*)((?!\2)[.,][0-9]*)?")
_JOINT = re.compile(r"(?<=\S)\s++([+-])\s+|(?<=\S)\s++(\+)(?=[0-9.e+-]{1,99}[ij]\b)")
_END = "\ufffe"


class Cell(NamedTuple):
    """A value, where it stands, and the decimal mark of its file if that is known.

    Only a cell of a CSV file is ``is_escaped``: there an apostrophe in front marks text.
    """

    value: object
    place: str
    mark: str | None
    is_escaped: bool = False

    def fault(self, problem: str) -> InputError:
        """The error that names this cell."""
        found = {"": "nothing", "None": "null"}.get(str(self.value), f"{self.value!r:.60}")
        return InputError(f"{self.place} holds {found}, but {problem}")

    def text(self) -> str:
        """The cell as text."""
        if type(self.value) not in (str, int, float):
            raise self.fault("it must be text")
        return str(self.value).removeprefix("'") if self.is_escaped else str(self.value)

    def keyword(self) -> str:
        """The cell as text in which spaces at the ends mean nothing."""
        return self.text().strip()

    @property
    def _bare(self) -> str:
        return str(self.value).strip().removeprefix("'").replace("−", "-")

    def truth(self) -> bool:
        """The cell as true or false."""
        word = re.sub(r"[.,]0*$", "", self._bare.lower())
        if word not in _TRUTHS:
            raise self.fault("it must be true or false")
        return _TRUTHS[word]

    @property
    def is_number(self) -> bool:
        return bool(_PLAIN.fullmatch(self._bare) or _GROUPED.fullmatch(self._bare))

    def real(self) -> float:
        """The cell as a finite number, with either decimal mark."""
        text = self._bare.replace(",", ".")
        if not _PLAIN.fullmatch(text) or not math.isfinite(float(text)):
            raise self.fault("it must be a number")
        return float(text)

    def whole(self, least: int = 0, most: float = math.inf) -> int:
        """The cell as a whole number, which may be written as 1.00E+07 or 10,000,000."""
        text = self._bare
        if (grouped := _GROUPED.fullmatch(text)) and grouped[2] != self.mark:
            digits = grouped[1].replace(grouped[2], "")
            if self.mark is None and _PLAIN.fullmatch(text):
                raise self.fault(f"that may be {digits} or {Decimal(text.replace(',', '.'))}")
            text = digits + (grouped[3] or "")
        number = Decimal(text.replace(",", ".")) if _PLAIN.fullmatch(text) else None
        if number is None or number != number.to_integral_value() or not least <= number <= most:
            limit = "up" if most > 2**62 else f"to {most}"
            raise self.fault(f"it must be a whole number from {least} {limit}")
        return int(number)


def _rows(text: str, delimiter: str, is_spaced: bool = False) -> list[list[str]]:
    """The cells of each row. A cell in quotes may hold the delimiter and line breaks."""
    lines = itertools.chain(io.StringIO(text), [_END])
    try:
        *rows, last = csv.reader(lines, delimiter=delimiter, skipinitialspace=is_spaced)
    except csv.Error:
        raise InputError("has a cell that is too long") from None
    if last != [_END]:
        raise InputError("ends inside quotes, so it is cut short")
    return rows


def cells_of(line: str, delimiter: str) -> list[str]:
    """The cells of one line, up to the last that is filled, and without a spreadsheet's apostrophe.

    Between spaces, as in MATLAB, a sign with spaces on both sides joins two parts.
    """
    line = line.strip(" ").replace("−", "-").removesuffix(";")
    if delimiter == " ":
        return [cell.strip("\"'") for cell in _JOINT.sub(r"\1\2", line).split()]
    cells = next(iter(_rows(line, delimiter, True)), []) if '"' in line else line.split(delimiter)
    while cells and not cells[-1].strip():
        cells.pop()
    return [cell.strip().lstrip("'") for cell in cells]


def sniff(
    text: str, lines: Sequence[str], is_expected: Callable[[str], bool], others: str = ""
) -> str:
    """The delimiter that parts most of the lines wholly into expected cells.

    Failing that, it is the one that gives the most such cells. A line "sep=:" may name one,
    and ``others`` has further ones to try.
    """
    stated = re.match(r'\s*"?sep=([^"\n])', text, re.IGNORECASE)
    usual = [sign for sign in ";\t|," if any(sign in line for line in lines)]

    def score(delimiter: str) -> tuple[int, int]:
        whole = expected = 0
        for line in lines:
            with contextlib.suppress(InputError):
                verdicts = [is_expected(cell) for cell in cells_of(line, delimiter) if cell]
                whole += 1 if len(verdicts) > 1 and all(verdicts) else 0
                expected += sum(verdicts)
        return whole, expected

    return max([*usual, *(stated[1] if stated else ""), *others] or ",", key=score)


def _names(row: list[str]) -> list[str]:
    return [re.sub(r"[\s-]+", "_", cell.strip().strip("\ufeff").lower()) for cell in row]


def _is_unfinished(row: list[str], width: int) -> bool:
    """Whether a row of numbers lacks cells, or breaks off after its last delimiter."""
    is_short = len(row) < width or (not row[-1] and all(row[:-1]))
    return is_short and any(_PLAIN.fullmatch(cell) or cell == "-" for cell in row)


def read_table(
    text: str, wanted: Collection[str], decimals: Collection[str]
) -> list[dict[str, Cell]]:
    """The rows under the header, by the wanted names. Blank rows and notes are passed over.

    The columns named in ``decimals`` show which decimal mark the file has.
    """
    delimiter = sniff(text, text.split("\n"), lambda cell: _names([cell])[0] in wanted)
    try:
        rows = _rows(text, delimiter) or [[]]
    except InputError as error:
        raise InputError(f"it {error}") from None
    # The header is the first row with over half of the wanted names, or else with the most.
    counts = [min(len(set(wanted) & set(_names(row))), len(wanted) // 2 + 1) for row in rows]
    top = counts.index(max(counts))
    if all(name.startswith(" ") for name in rows[top][1:]):
        rows = _rows(text, delimiter, is_spaced=True)
    header, *body = rows[top:] or [[]]
    names = _names(header)
    for name in wanted:
        if names.count(name) != 1:
            raise InputError(f"the column {name!r} is {'repeated' if name in names else 'missing'}")
    if body and not text.endswith("\n") and _is_unfinished(body[-1], len(names)):
        raise InputError(f"it is cut short: it ends inside row {top + len(body) + 1}")
    body = [row + [""] * (len(names) - len(row)) for row in body]
    fractions = (row[k] for row in body for k, name in enumerate(names) if name in decimals)
    marks = {sign for cell in fractions if _PLAIN.fullmatch(cell) for sign in ".," if sign in cell}
    mark = marks.pop() if len(marks) == 1 else None
    found = []
    for number, row in enumerate(body, top + 2):
        cells = {
            name: Cell(row[names.index(name)], f"row {number}, column {name}", mark, True)
            for name in wanted
        }
        filled = [cell for cell in cells.values() if str(cell.value).strip()]
        if all(name in _names(row) for name in wanted):
            raise InputError(f"row {number} is a second header, and a file holds one table")
        if any(cell.is_number for cell in filled) or 2 * len(filled) > len(wanted):
            found.append(cells)
    if not found:
        raise InputError("there is no row under the header")
    return found
