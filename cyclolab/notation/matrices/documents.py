"""Read a whole text that holds matrices of numbers, whether it is a string or a file."""

import itertools
import re
import unicodedata
from dataclasses import dataclass, field
from string import ascii_letters

from cyclolab.errors import InputError
from cyclolab.inputs.limits import whole_number
from cyclolab.notation.matrices import statements, tables, titles
from cyclolab.notation.matrices.formulas import LabelledFormula, Source, defined_inline
from cyclolab.notation.matrices.model import Side
from cyclolab.notation.matrices.scanning import DECORATION, RING, with_plain_separators
from cyclolab.notation.matrices.titles import Line
from cyclolab.notation.tree import Token, error_at
from cyclolab.storage import disk

_ECHO = re.compile(
    r"^(?:gram = Mat\(.*\);|(?:Exactly,|Its Gram matrix is exactly) \\\[.*\\\])(?=[ \t]*$)",
    re.MULTILINE,
)
_OUR_GENERATOR = re.compile(r"^(?:R = Mat\(|\\\[ R = )", re.MULTILINE)
_FPLLL = re.compile(r"^\[\[[-0-9 ]++\](?:\n?\[[-0-9 ]++\])++\s*\]", re.MULTILINE)
_OWN_SYMBOL = re.compile(r"[\[{(][^\n]{0,200}?(?<![A-Za-z])s(?:[₀-₉]|\}?_?\{?[0-9])")
_NUMBERED = re.compile(
    r"(?<![A-Za-z\\])(?!(?<=[0-9. ])[deDE][0-9])([A-Za-z])"  # A letter that marks no exponent,
    r"\}?(?:\^\{?(?:\*|\\ast|\\star)\}?)?(?:_\{?|(?<=s)[(\[])?([0-9]{1,9}+)"  # with a number,
    r"(?![})]?\s*:?=)"  # that is no label.
)
_END_OF_A_ROW = re.compile(r"[0-9]\s*+[\]}]\W*+$")
_COLOUR = re.compile(r"\x1b\[[0-9;]{0,20}m")
_MAGMA = re.compile(rf":=\s*(?:\[\s*\[|Matrix\(|Lattice)|\(\s*{RING}|LatticeWithBasis")


@dataclass
class Document:
    """The matrices of a text, in order.

    ``source`` is the text that the positions refer to, and ``words`` has all titles, comments and
    labels. ``side`` says where the program that writes so keeps a basis, and
    ``is_printed_by_rows`` that only the layout of its lines shows this. ``size`` is what a line
    above the matrices states. ``echo`` is the line in which `export` repeats a lattice exactly.
    ``numerals`` has the numbers and letters as they are spelt.
    """

    parts: list[LabelledFormula]
    source: str = ""
    words: str = ""
    is_table: bool = False
    side: Side | None = None
    is_printed_by_rows: bool = False
    size: tuple[int, ...] | None = None
    echo: str = ""
    numerals: list[str] = field(default_factory=list)


def blanked(text: str) -> str:
    """Spaces in place of some text, so that positions stay."""
    return re.sub(r"[^\n]", " ", text)


def stated(text: str, key: str) -> str | None:
    """The value that a comment such as "% alphabet: HEX" gives."""
    match = re.search(rf"^(?:%|\\\\|#) *{key}: *(.*\S)", text, re.MULTILINE)
    return match[1] if match else None


def _size_of_octave(text: str) -> tuple[int, int] | None:
    """The numbers of rows and columns that Octave's comments state."""
    if (stated(text, "type") or "").startswith(("sparse", "diagonal", "permutation")):
        raise InputError("Octave's sparse forms are not read: save the matrix with full()")
    rows, columns = stated(text, "rows") or "", stated(text, "columns") or ""
    if re.fullmatch("[0-9]{1,9} [0-9]{1,9}", f"{rows} {columns}") and text.count("# rows:") == 1:
        return int(rows), int(columns)
    return None


def _from_table(text: str, may_be_tall: bool) -> Document:
    blocks, size = tables.read(text, may_be_tall)
    spelt = [entry.name for block in blocks for row in block.rows for entry in row]
    spelt += [block.factor for block in blocks if block.factor]
    parts = [block.formula() for block in blocks]
    return Document(
        parts, words=text, is_table=True, size=size or _size_of_octave(text), numerals=spelt
    )


def _head(above: list[Line], defined: dict[str, bool]) -> tuple[int, tuple[int, ...] | None]:
    """How many characters above a matrix are no part of its formula, and any size among them."""
    filled = [line for line in above if not line.is_decoration]
    size = None
    for line, following in itertools.zip_longest(filled, filled[1:]):
        if line.size and not (following and titles.begins_formula(following, defined)):
            size = line.size
        elif titles.begins_formula(line, defined):
            above = above[: line.number - 1]
            break
        else:
            titles.check_title(line, is_doubtful=bool(_END_OF_A_ROW.search(line.words)))
    return sum(len(line.text) + 1 for line in above), size


def _spelt(tokens: list[Token]) -> list[str]:
    """The spellings of the numbers and letters. A letter stays with the number before it."""
    found = list[str]()
    for before, token in itertools.pairwise([tokens[-1], *tokens]):
        if token.kind == "name" and before.kind == "number":
            found[-1] += token.text
        elif token.kind in ("number", "numeral", "name"):
            found.append(token.text)
    return found


def _from_brackets(text: str, above: list[Line], defined: dict[str, bool], echo: str) -> Document:
    """The document of matrices in brackets. ``above`` has the lines before the first opens."""
    head, size = _head(above, defined)
    body = with_plain_separators(text[head:])
    if "\\begin" not in body:  # Mathematica and Magma break a long number so.
        body = body.replace("\\\n", "")
    source = Source(blanked(text[:head]) + body, defined, has_symbols=False)
    if body.count('"') % 2:
        raise error_at(source.text, source.text.rindex('"'), "this quote is not closed")
    tokens, is_by_rows = statements.with_rows_joined(source.text, source.tokens())
    is_by_rows = is_by_rows or bool(_FPLLL.search(text))
    return Document(
        source.formulas(statements.several(source.text, tokens)),
        source.text,
        words=text,
        side="rows" if is_by_rows or _MAGMA.search(body) else None,
        is_printed_by_rows=is_by_rows,
        size=size,
        echo=echo,
        numerals=_spelt(tokens),
    )


def read(text: str, *, may_be_tall: bool = True) -> Document:
    """The document in a text: matrices in brackets if a line opens one, and else a table.

    Unless it ``may_be_tall``, a first row that would make it so is a size or a header.
    """
    whole_number(len(text), "the length of the text", 0, disk.MAX_FILE_BYTES)
    text = _COLOUR.sub("", disk.with_unix_newlines(text)).replace("\xa0", " ")
    echo = _ECHO.search(text) if _OUR_GENERATOR.search(text) else None
    if echo:
        text = text[: echo.start()] + blanked(echo[0]) + text[echo.end() :]
    lines, defined = titles.lines_of(text), defined_inline(text)
    first = next((line for line in lines if titles.opens_matrix(line, defined)), None)
    if first is None:
        return _from_table(text, may_be_tall)
    return _from_brackets(text, lines[: first.number - 1], defined, echo[0] if echo else "")


def has_symbols(text: str) -> bool:
    """Whether a file is a codeword: it says so, or its formula has undefined numbered letters."""
    if stated(text, "symbols") or stated(text, "format"):
        return True

    def is_title(line: Line) -> bool:
        return not (titles.opens_matrix(line, ascii_letters) or _OWN_SYMBOL.search(line.text))

    lines = (line for line in titles.lines_of(_ECHO.sub("", text)) if not line.is_decoration)
    formula = "\n".join(line.text for line in itertools.dropwhile(is_title, lines))
    numbered = _NUMBERED.findall(unicodedata.normalize("NFKC", DECORATION.sub("", formula)))
    return bool({f"{letter}_{number}" for letter, number in numbered} - set(defined_inline(text)))
