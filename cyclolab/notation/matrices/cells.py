"""Part the lines of a table into cells, and read the number in each."""

import functools
import itertools
import re

from cyclolab.errors import InputError, LimitExceeded
from cyclolab.inputs import ambiguity
from cyclolab.notation.matrices import numerals, titles
from cyclolab.notation.matrices.formulas import scalar
from cyclolab.notation.matrices.titles import Line
from cyclolab.notation.tree import Node
from cyclolab.storage import sheets

_NUMERAL = re.compile(numerals.PADDED_NUMERAL)
_PAIR = re.compile(rf"\(([-+]?{numerals.REAL}), ?([-+]?{numerals.REAL})\)")
_NO_FORMULA = re.compile(r"[;|\t%#\"=]|\.\Z|\.[0-9]*\.")
_IN_BRACKETS = re.compile(r"\([0-9.]+\)")  # A spreadsheet may write a negative number so.
_REMARK = re.compile(r"(?<=[0-9ij)] ) *[#%] ")
_COLUMNS = re.compile(r"Columns? ([0-9]{1,9})(?: (?:through|and) [0-9]+)?:?")
_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2},[0-9]{3}")
_DECIMALS = re.compile(r"(?<=\.)[0-9]*")
_SAMPLE_HEIGHT, _SAMPLE_WIDTH = 200, 500
_LONG = 6
"""The decimals that show a number to be rounded."""


def _entry(cell: str) -> Node | None:
    """The formula in a cell, with the cell as its name, or None if it holds no number."""
    if pair := _PAIR.fullmatch(cell):  # As in C++.
        cell = f"{pair[1]}+{pair[2].lstrip('+')}i"
    elif "(" not in cell and "[" not in cell:
        cell = cell.replace(",", ".", 2)
    if _NUMERAL.fullmatch(cell):
        return Node("numeral", name=cell)
    if _IN_BRACKETS.fullmatch(cell) or _NO_FORMULA.search(cell):
        return None
    try:
        return Node("entry", children=(scalar(cell),), name=cell)
    except LimitExceeded:
        raise
    except InputError:
        return None


class Grid:
    """The lines of a table.

    ``cells`` has the cells of each line that is no decoration, and ``entry`` reads one cell.
    """

    def __init__(self, text: str) -> None:
        self.lines = titles.lines_of(text)
        self.entry = functools.cache(_entry)
        filled = [line for line in self.lines if not line.is_decoration]
        sample = [line.text[:_SAMPLE_WIDTH] for line in filled[:_SAMPLE_HEIGHT]]
        self.delimiter = sheets.sniff(text, sample, lambda cell: self.are_numbers([cell]), " ")
        self.cells = {line: self._split(line) for line in filled}
        self._join_columns()
        self._drop_empty_columns()

    def are_numbers(self, cells: list[str]) -> bool:
        """Whether there are some cells, and each holds a number."""
        return bool(cells) and all(map(self.entry, cells))

    def is_row(self, line: Line) -> bool:
        return self.are_numbers(self.cells.get(line, []))

    def rows(self) -> list[Line]:
        return list(filter(self.is_row, self.cells))

    def _split(self, line: Line) -> list[str]:
        try:
            return sheets.cells_of(_REMARK.split(line.text)[0], self.delimiter)
        except InputError as error:
            if titles.WORD.search(line.text):  # A title may have a lone quote.
                return [line.text]
            raise line.fault(str(error)) from None

    def _join_columns(self) -> None:
        """Join the parts that MATLAB prints under lines such as "Columns 8 through 12"."""
        lines, left = list(self.cells), list[Line]()
        for k, line in enumerate(lines):
            if heading := _COLUMNS.fullmatch(line.words):
                below = (lines[m] for m in range(k + 1, len(lines)))
                part = list(itertools.takewhile(self.is_row, below))
                del self.cells[line]
                if heading[1] == "1":
                    left = part
                    continue
                is_next = left and int(heading[1]) == len(self.cells[left[0]]) + 1
                if not is_next or len(part) != len(left):
                    raise line.fault("begins columns that do not fit those above")
                for row, rest in zip(left, part, strict=True):
                    self.cells[row] += self.cells.pop(rest)

    def _drop_empty_columns(self) -> None:
        """Move a table to the left, as in a spreadsheet it need not begin in column A."""
        rows = [cells for cells in self.cells.values() if self.are_numbers(cells[-1:])]
        empty = min((next(k for k, cell in enumerate(row) if cell) for row in rows), default=0)
        for cells in self.cells.values():
            if not any(cells[:empty]):
                del cells[:empty]

    def check_commas(self, rows: list[Line]) -> None:
        """Query decimal commas that may group thousands, or part the entries of a matrix."""
        decimals = [c for line in rows for c in self.cells[line] if "," in c and "(" not in c]
        if decimals and all(map(_THOUSANDS.fullmatch, decimals)):
            other, how = "a mark of thousands", "leave it out"
        elif decimals and len(rows) == 1 and self.delimiter == ";":
            other, how = "a separator", "put the matrix in brackets"
        else:
            return
        ambiguity.query(f"the comma in {decimals[0]:.40}", "a decimal point", other, how)

    def check_end(self, rows: list[Line]) -> None:
        """Query a last number that is shorter than the others, if no line end follows it."""
        if not self.is_row(self.lines[-1]) or self.lines[-1].text[-1].isspace():
            return
        *others, last = (cell for line in rows for cell in self.cells[line])
        if not others or last in others:
            return
        *counts, own = (max(map(len, _DECIMALS.findall(c)), default=0) for c in (*others, last))
        if len(set(counts)) == 1 and len(counts) > 2:
            least = counts[0]
        else:
            least = min((count for count in counts if count >= _LONG), default=0) - 3
        lacks_j = all(cell.endswith("j") for cell in others) and not last.endswith("j")
        if own < least or lacks_j:
            how = "if it is whole, end the line"
            ambiguity.query(f"the last number, {last:.40},", "it stands", "cut short", how)
