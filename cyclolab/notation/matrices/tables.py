"""Numbers in columns without brackets: runs of rows, with words and factors between them."""

import re
from dataclasses import dataclass, field

from cyclolab.errors import InputError
from cyclolab.notation.matrices import headers, titles
from cyclolab.notation.matrices.cells import Grid
from cyclolab.notation.matrices.formulas import LabelledFormula, scalar
from cyclolab.notation.matrices.titles import Line
from cyclolab.notation.tree import Node, matrix, product_of

# A label and the number of an equation fill a line here, and have other forms than in a formula.
_LABEL = re.compile(r"(?:\w{3,} )?[^\W\d_]+[\s_{(:,]*\d*[})]?\s*[=:]?|, , \d+|\[\[\d+\]\]")
_NUMBER_OF_AN_EQUATION = re.compile(r"\([0-9.]{1,6}[a-z]?\)")
_FACTOR = re.compile(r"(?:(?P<label>[^\W\d_][\w(:,){} ]*)=)?(?P<factor>[^=]*(?:[*×·]|\\cdot))")
_NAME_OF_A_COLUMN = re.compile(r"[^\W\d][\w .:()]*|\[,[0-9]+\]")
_SETTING = re.compile(r"[^\W\d]\w* ?= ?\S")
_TWO_LETTERS, _LETTER = re.compile(r"(?<![0-9.])\b[^\W\d_]{2}"), re.compile(r"[^\W\d_]")
_DECIMAL = re.compile(r"[0-9][.,][0-9]")
_NO_WORDS = re.compile(
    r"(?i)\b(?:nan|inf)\b"  # A number that failed,
    r"|^[.…⋮⋱\s,]{2,}$|^[…⋮]$"  # or rows that were left out.
)
_MORE_THAN_A_NAME = re.compile(r"(?:\S{1,99}[\^'’]|\d|inv\(|conj\(|transpose\()\S{0,99} ?=")
_PART = re.compile(r"(?<![a-z])(re|im)(?:al|ag|aginary)?(?![a-z])")


@dataclass
class Block:
    """A run of rows, with the words above it, and any factor as text and as the tree ``scale``."""

    label: str = ""
    factor: str = ""
    scale: Node | None = None
    rows: list[list[Node]] = field(default_factory=list)

    def formula(self) -> LabelledFormula:
        body = matrix(self.rows)
        return LabelledFormula(self.label, product_of(self.scale, body) if self.scale else body, [])


def _check_words(grid: Grid, line: Line, width: int, is_above: bool, lacks_a_row: bool) -> None:
    """Refuse or query a title, a header, a label or a note that may be a row with a slip in it.

    The rows have this ``width``. The table ``lacks_a_row`` if one more would fill square matrices.
    """
    cells, words = grid.cells[line], line.words
    if _MORE_THAN_A_NAME.fullmatch(words):
        raise line.fault("has more than a name before =: write the matrix itself, with any factor")
    faulty = [k for k, cell in enumerate(cells) if grid.entry(cell) is None]
    has_word, is_label = titles.WORD.search(words), _LABEL.fullmatch(words)
    are_names = len(set(cells)) == width and all(map(_NAME_OF_A_COLUMN.fullmatch, cells))
    is_header = is_above and are_names and len(faulty) == width
    if len(faulty) < len(cells):  # Only a title may have numbers among its words.
        is_prose = _TWO_LETTERS.search(words) and 2 * len(faulty) >= len(cells)
        begins_as_a_row = faulty[0] > 0 and _DECIMAL.search(words)
        are_words = is_above and ((is_prose and not begins_as_a_row) or _SETTING.match(words))
    elif len(cells) == width:
        are_words = is_header or (is_above and not lacks_a_row) or (has_word and " " in words)
    else:
        are_words = has_word or not re.search(r"[0-9]\.[0-9]", words)
    if _NO_WORDS.search(words) or not (are_words or is_label):
        raise line.fault(f"has {cells[faulty[0]]!r:.40} in column {faulty[0] + 1}, not a number")
    is_as_wide = len(cells) > 1 and abs(len(cells) - width) < 2
    is_like_a_row = is_as_wide and lacks_a_row and not (is_header or words.endswith("="))
    is_named = has_word or is_label or (is_above and _LETTER.search(words))
    is_plain = is_named or _NUMBER_OF_AN_EQUATION.fullmatch(words) or titles.DATE.fullmatch(words)
    titles.check_title(line, is_doubtful=is_like_a_row or not is_plain)


def _take_factor(line: Line, block: Block) -> None:
    """Give a block the factor on a line that ends in an operator."""
    if (match := _FACTOR.fullmatch(line.words)) is None:
        raise line.fault("is no factor of the table: write a name, =, the factor and *")
    try:
        block.scale = scalar(f"{match['factor']} 1")
    except InputError as error:
        raise line.fault(f"is no factor of the table: {error}") from None
    block.label, block.factor = (match["label"] or block.label).strip(), match["factor"]


def _blocks(grid: Grid, rows: list[Line]) -> list[Block]:
    """The runs of rows. Any line that is no row ends one."""
    width = len(grid.cells[rows[0]]) if rows else 0
    lacks_a_row = bool(rows) and (len(rows) + 1) % width == 0
    blocks = [Block()]
    for line in grid.lines:
        cells = grid.cells.get(line, [])
        if grid.are_numbers(cells):
            if len(cells) != width:
                raise line.fault(f"has {len(cells)} numbers, and the rows above have {width}")
            blocks[-1].rows.append(list(filter(None, map(grid.entry, cells))))
            continue
        if blocks[-1].rows:
            blocks.append(Block())
        if cells and blocks[-1].factor:
            raise line.fault("stands between a factor and its table")
        if cells and line.goes_on:
            _take_factor(line, blocks[-1])
        elif cells or (titles.COMMENT_LINE.match(line.text) and not blocks[-1].factor):
            if cells:
                _check_words(grid, line, width, len(blocks) == 1, lacks_a_row)
            blocks[-1].label = line.words.strip("%# ")
    if not rows:
        raise InputError("it holds no numbers in rows, and no matrix in a form that is read")
    if not (last := blocks[-1]).rows and (last.factor or last.label.endswith("=")):
        raise InputError(f"it is cut short: no numbers follow {last.factor or last.label!r:.40}")
    return [block for block in blocks if block.rows]


def _join_parts(grid: Grid, blocks: list[Block], header: str) -> None:
    """Make one column of each two that are headed re and im."""
    width = len(blocks[0].rows[0])
    if width % 2 or _PART.findall(header.lower()) != ["re", "im"] * (width // 2):
        if any(re.search(r"(?i)\b(im|imag|imaginary)\b", block.label) for block in blocks):
            raise InputError("its real and imaginary parts stand apart: write entries as a+bi")
        return

    def joined(real: Node, imaginary: Node) -> Node:
        a, b = real.name, imaginary.name
        if (node := grid.entry(f"({a},{b})") or grid.entry(f"({a})+({b})*i")) is None:
            raise InputError(f"{a!r:.40} and {b!r:.40} are not the parts of a number")
        return node

    for block in blocks:
        block.label, block.rows = "", [list(map(joined, r[::2], r[1::2])) for r in block.rows]


def read(text: str, may_be_tall: bool) -> tuple[list[Block], tuple[int, ...] | None]:
    """The blocks of a table, and the size that a line above them states."""
    grid = Grid(text)
    names = headers.take_names(grid)
    size = headers.take_size(grid, may_be_tall)
    if not names and not size:
        headers.take_numbering(grid, may_be_tall)
    rows = grid.rows()
    blocks = _blocks(grid, rows)
    _join_parts(grid, blocks, " ".join(names) or blocks[0].label)
    grid.check_commas(rows)
    grid.check_end(rows)
    return blocks, size
