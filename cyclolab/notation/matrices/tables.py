"""Numbers in columns without brackets: CSV or plain text, with titles, labels and headers."""

import functools
import itertools
import re
from dataclasses import dataclass, field

from cyclolab import readings, sheets
from cyclolab.errors import InputError, LimitExceeded
from cyclolab.notation.matrices import numerals, titles
from cyclolab.notation.matrices.formulas import scalar
from cyclolab.notation.matrices.titles import COMMENT, Line
from cyclolab.notation.tree import Node
from cyclolab.readings import Reading

_NUMERAL = re.compile(numerals.PADDED_NUMERAL)
_PAIR = re.compile(rf"\(([-+]?{numerals.REAL}), ?([-+]?{numerals.REAL})\)")
_IN_BRACKETS = re.compile(r"\([0-9.]+\)")  # A spreadsheet may write a negative number so.
_LABEL = re.compile(r"(?:\w{3,} )?[^\W\d_]+[\s_{(:,]*\d*[})]?\s*[=:]?|, , \d+|\[\[\d+\]\]")
_NUMBERED = re.compile(r"(\D*)(\d{1,9})(\D*)")
_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2},[0-9]{3}")
_PART = re.compile(r"(?<![a-z])(re|im)(?:al|ag|aginary)?(?![a-z])")
_NAME_OF_A_COLUMN = re.compile(r"[^\W\d][\w .:()]*|\[,[0-9]+\]")
_SETTING = re.compile(r"[^\W\d]\w* ?= ?\S")
_NO_TITLE = re.compile(
    r"(?i)\b(?:nan|inf)\b|^[.…⋮⋱\s,]{2,}$|^[…⋮]$"
    r"|^\S+[\^'’]\S* ?=$|^(?:\d|inv\(|conj\(|transpose\()\S* ?=$"
)
_EQUATION = re.compile(r"\([0-9.]{1,6}[a-z]?\)")
_REMARK = re.compile(r"(?<=[0-9ij)] ) *[#%] ")
_COLUMNS = re.compile(r"Columns? ([0-9]{1,9})(?: (?:through|and) [0-9]+)?:?")
_LONG = 6
"""The decimals that show a number to be rounded."""


def _entry(cell: str) -> Node | None:
    """The formula in a cell, or None if it holds no number."""
    if pair := _PAIR.fullmatch(cell):  # As in C++.
        cell = f"{pair[1]}+{pair[2].lstrip('+')}i"
    elif "(" not in cell and "[" not in cell:
        cell = cell.replace(",", ".", 2)
    if _NUMERAL.fullmatch(cell) and not cell.endswith(","):
        return Node("numeral", name=cell)
    if _IN_BRACKETS.fullmatch(cell) or re.search(r"[;|\t%#\"=]|\.\Z|\.[0-9]*\.", cell):
        return None
    try:
        return Node("entry", children=(scalar(cell),), name=cell)
    except LimitExceeded:
        raise
    except InputError:
        return None


@dataclass
class Block:
    """A run of rows, with the words above it and any line that gives it a factor."""

    label: str = ""
    factor: Line | None = None
    rows: list[list[Node]] = field(default_factory=list)


def _is_numbering(cells: list[str]) -> bool:
    """Whether they count from 0 or 1, as 0, 1, 2 or V1, V2, V3 do."""
    if not (first := _NUMBERED.fullmatch(cells[0])) or int(first[2]) > 1:
        return False
    return cells == [f"{first[1]}{k}{first[3]}" for k, _ in enumerate(cells, int(first[2]))]


class Table:
    """The ``blocks`` of a text, and the ``size`` that a line above them states."""

    def __init__(self, text: str) -> None:
        lines, self._entry = titles.lines_of(text), functools.cache(_entry)
        sample = (line.text for line in lines if not line.is_decoration)
        self._delimiter = sheets.sniff(
            text, sample, lambda cell: self._entry(cell) is not None, " "
        )
        self._cells = {line: self._split(line) for line in lines if not line.is_decoration}
        self._join_columns()
        self._filled = list(self._cells)
        self.size: tuple[int, ...] | None = None
        self._header = ""
        self._drop_empty_columns()
        self._drop_names_of_rows()
        self._take_size()
        self._take_numbered_header()
        self.blocks = self._join_parts(self._blocks(lines))
        self._check_digits(lines[-1])

    def _split(self, line: Line) -> list[str]:
        try:
            return sheets.cells_of(_REMARK.split(line.text)[0], self._delimiter)
        except InputError as error:
            if titles.WORD.search(line.text):
                return [line.text]
            raise line.fault(str(error)) from None

    def _is_row(self, line: Line) -> bool:
        cells = self._cells.get(line)
        return bool(cells) and all(self._entry(cell) is not None for cell in cells or ())

    def _join_columns(self) -> None:
        """MATLAB prints a wide matrix in parts, under lines such as "Columns 8 through 12"."""
        first, part, headings, start = list[Line](), list[Line](), list[Line](), 0
        for line in [*self._cells, None]:
            heading = line and _COLUMNS.fullmatch(line.words)
            if line and headings and not heading and self._is_row(line):
                part.append(line)
                continue
            if headings[1:] and first:
                if len(part) != len(first) or start != len(self._cells[first[0]]) + 1:
                    raise headings[-1].fault("begins columns that do not fit those above")
                for row, rest in zip(first, part, strict=True):
                    self._cells[row] += self._cells.pop(rest)
            first, part = first or part, []
            if line and heading:
                start = int(heading[1])
                headings.append(line)
                del self._cells[line]
            else:
                first, headings = [], []

    def _drop_empty_columns(self) -> None:
        """A spreadsheet's table need not begin in its column A."""
        rows = [cells for cells in self._cells.values() if cells and self._entry(cells[-1])]
        empty = min((next(k for k, cell in enumerate(row) if cell) for row in rows), default=0)
        for cells in self._cells.values():
            if not any(cells[:empty]):
                del cells[:empty]

    def _has_numbers(self, line: Line) -> bool:
        """Whether all cells after the first are numbers."""
        return len(cells := self._cells[line]) > 1 and all(map(self._entry, cells[1:]))

    def _drop_names_of_rows(self) -> None:
        """The header of pandas or R has no name, or an empty one, above those of the rows."""
        for k, (top, first) in enumerate(itertools.pairwise(self._filled)):
            header = self._cells[top]
            has_corner = header[:1] in ([""], ["Unnamed: 0"], ["index"], ["id"])
            if not (names := header[has_corner:]) or not self._has_numbers(first):
                continue
            is_numbered, fits = _is_numbering(names), len(self._cells[first]) == len(names) + 1
            if not has_corner and not (fits and is_numbered and names[1:]):
                if self._is_row(top):
                    return
                continue
            below = list(filter(self._has_numbers, self._filled[k + 1 :]))
            labels = [self._cells[line][0] for line in below]
            are_labels = _is_numbering(labels) or (has_corner and not any(map(self._entry, labels)))
            if are_labels and is_numbered and not fits:
                raise first.fault(f"does not have the {len(names)} numbers that the header names")
            if are_labels and fits and (is_numbered or not all(map(self._entry, names))):
                for line in below:
                    del self._cells[line][0]
                del self._cells[top]
                self._header = " ".join(names)
            return

    def _take_size(self) -> None:
        """A line such as "8 8" above the rows is their size, if it cannot be one of them."""
        lines = [line for line in self._cells if line.size or self._is_row(line)]
        if len(lines) < 2 or (size := lines[0].size) is None:
            return
        top, *rows = lines
        height, width = len(rows), len(self._cells[rows[0]])
        subject = f"the line {top.words!r}"
        as_size = Reading(True, "the size of the matrix", "leave it out")
        as_row = Reading(False, "a row", "put the matrix in brackets")
        if not self._is_row(top):
            is_size = size in ((height, width), (height,))
        elif len(self._cells[top]) != width:
            # Whether it is the right size is seen when the matrices are put together.
            as_short_row = Reading(False, "a row that lacks an entry", "mend it")
            is_size = readings.choose(subject, as_size, *([as_short_row] if size == (2, 3) else []))
        elif size == (height, width) and height > 1:
            both = (as_size, as_row) if height == width else (as_row, as_size)
            is_size = readings.choose(subject, *both)
        else:
            is_size = False
        if is_size:
            self.size = size
            del self._cells[top]

    def _take_numbered_header(self) -> None:
        """pandas heads the columns 0, 1, 2, …, and counts the rows likewise."""
        rows = [line for line in self._filled if self._is_row(line)]
        if len(rows) < 2 or self.size or self._header:
            return
        first, *others = (self._cells[line] for line in rows)
        is_counted = _is_numbering([row[0] for row in (first, *others)])
        if is_counted and len(first) == len(rows) + 1 and (others[1:] or self._delimiter == ","):
            readings.query("the first column", "numbers", "the names of the rows", "delete it")
        if len(first) < 2 or len(others) < 2 or first != list(map(str, range(len(first)))):
            return
        as_header = Reading(True, "the header that pandas writes", "leave it out")
        as_row = Reading(False, "a row", "put the matrix in brackets")
        is_decimal = all("." in cell for row in others for cell in row)
        if not len(others) % len(first):
            both = [Reading(True, as_header.words, as_header.how, is_decimal), as_row]
        elif len(rows) > len(first) and not len(rows) % len(first) and not is_decimal:
            both = [as_row]
        else:
            both = [as_header, as_row] if is_decimal else [as_row, as_header]
        if readings.choose(f"the line {rows[0].words!r:.40}", *both):
            del self._cells[rows[0]]

    def _blocks(self, lines: list[Line]) -> list[Block]:
        widths = [len(self._cells[line]) for line in lines if self._is_row(line)]
        blocks, width = [Block()], widths[0] if widths else 0
        is_short = bool(widths) and (len(widths) + 1) % width == 0
        for line in lines:
            cells, block = self._cells.get(line, []), blocks[-1]
            row = [node for node in map(self._entry, cells) if node is not None]
            if cells and len(row) == len(cells):
                if len(row) != width:
                    raise line.fault(f"has {len(row)} numbers, and the rows above have {width}")
                block.rows.append(row)
                continue
            if block.rows:
                blocks.append(block := Block())
            if cells and block.factor:
                raise block.factor.fault("ends in an operator, and no numbers follow")
            if cells and line.goes_on:
                block.factor = line
            elif cells:
                self._check_words(line, width, len(blocks) == 1, is_short)
            if (cells or COMMENT.match(line.text)) and not block.factor:
                block.label = line.words.strip("%# ")
        if blocks[-1].factor and not blocks[-1].rows:
            raise blocks[-1].factor.fault("ends in an operator, and no numbers follow")
        if width and not blocks[-1].rows and blocks[-1].label.endswith("="):
            raise InputError(f"it is cut short: no numbers follow {blocks[-1].label!r:.40}")
        if not width:
            raise InputError("it holds no numbers in rows, and no matrix in a form that is read")
        return [block for block in blocks if block.rows]

    def _check_words(self, line: Line, width: int, is_above: bool, is_short: bool) -> None:
        """A title, a header, a label or a note must not be a row with a slip in it.

        ``is_short`` says that the table lacks a row to make square matrices.
        """
        cells, words = self._cells[line], line.words
        faulty = [k for k, cell in enumerate(cells) if self._entry(cell) is None]
        has_word, is_label = bool(titles.WORD.search(words)), bool(_LABEL.fullmatch(words))
        is_header = False
        if len(faulty) < len(cells):
            is_prose = re.search(r"(?<![0-9.])\b[^\W\d_]{2}", words) and 2 * len(faulty) >= len(
                cells
            )
            begins_as_a_row = faulty[0] > 0 and re.search(r"[0-9][.,][0-9]", words)
            is_words = is_above and bool(
                (is_prose and not begins_as_a_row) or _SETTING.match(words)
            )
        elif len(cells) == width:
            is_header = len(set(cells)) == width and all(map(_NAME_OF_A_COLUMN.fullmatch, cells))
            is_header &= is_above
            is_words = is_header or (is_above and not is_short) or (has_word and " " in words)
        else:
            is_words = has_word or not re.search(r"[0-9]\.[0-9]", words)
        if _NO_TITLE.search(words) or not (is_words or is_label):
            raise line.fault(
                f"has {cells[faulty[0]]!r:.40} in column {faulty[0] + 1}, not a number"
            )
        is_like_a_row = (
            abs(len(cells) - width) < 2 and len(cells) > 1 and is_short and not is_header
        )
        is_like_a_row &= not words.endswith("=")
        is_named = has_word or is_label or is_header or (is_above and re.search(r"[^\W\d_]", words))
        is_plain = is_named or _EQUATION.fullmatch(words) or titles.DATE.fullmatch(words)
        if width:
            titles.check_title(line, is_doubtful=is_like_a_row or not is_plain)

    def _join_parts(self, blocks: list[Block]) -> list[Block]:
        """Columns that are headed re and im in turn are one number."""
        heads, width = (
            _PART.findall((self._header or blocks[0].label).lower()),
            len(blocks[0].rows[0]),
        )
        if width % 2 or heads != ["re", "im"] * (width // 2):
            if any(re.search(r"(?i)\b(im|imag|imaginary)\b", block.label) for block in blocks):
                raise InputError("its real and imaginary parts stand apart: write entries as a+bi")
            return blocks

        def joined(real: Node, imaginary: Node) -> Node:
            node = self._entry(f"({real.name},{imaginary.name})")
            if (node := node or self._entry(f"({real.name})+({imaginary.name})*i")) is None:
                raise InputError(f"{real.name!r:.40} and {imaginary.name!r:.40} are no number")
            return node

        return [
            Block("", block.factor, [list(map(joined, row[::2], row[1::2])) for row in block.rows])
            for block in blocks
        ]

    def _check_digits(self, last: Line) -> None:
        """Query commas that may group thousands, and a last number that may be cut short."""
        cells = [cell for line, row in self._cells.items() if self._is_row(line) for cell in row]
        with_commas = [cell for cell in cells if "," in cell and "(" not in cell]
        if with_commas and all(map(_THOUSANDS.fullmatch, with_commas)):
            subject = f"the comma in {with_commas[0]}"
            readings.query(subject, "a decimal point", "a mark of thousands", "leave it out")
        elif (
            with_commas
            and self._delimiter == ";"
            and len(cells) == len(self._cells.get(self._filled[-1], ()))
        ):
            readings.query(
                "the line", "one row with decimal commas", "a matrix", "put it in brackets"
            )
        if not self._is_row(last) or not last.text[-1].strip() or cells[-1] in cells[:-1]:
            return
        decimals = [max(map(len, re.findall(r"(?<=\.)[0-9]*", cell)), default=0) for cell in cells]
        rounded = [count for count in decimals[:-1] if count >= _LONG]
        is_uniform = len(set(decimals[:-1])) == 1 and len(cells) > 3
        is_short = decimals[-1] < (decimals[0] if is_uniform else min(rounded, default=0) - 3)
        is_complex = len(cells) > 1 and all(cell.endswith("j") for cell in cells[:-1])
        if is_short or (is_complex and not cells[-1].endswith("j")):
            how = "if it is whole, end the line"
            readings.query(f"the last number, {cells[-1]:.40},", "it stands", "cut short", how)
