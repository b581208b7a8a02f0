"""Read a whole text that holds matrices of numbers, whether it is a string or a file."""

import re
import string
import unicodedata
from dataclasses import dataclass, field
from typing import Literal

from cyclolab import storage
from cyclolab.errors import InputError
from cyclolab.limits import whole_number
from cyclolab.notation.matrices import statements, titles
from cyclolab.notation.matrices.formulas import Formula, Source, defined_inline, scalar
from cyclolab.notation.matrices.parsing import matrix
from cyclolab.notation.matrices.scanning import RING, with_plain_separators
from cyclolab.notation.matrices.tables import Block, Table
from cyclolab.notation.matrices.titles import Line
from cyclolab.notation.tree import Node, error_at

Side = Literal["rows", "columns"]

_ECHO = re.compile(
    r"^(?:gram = Mat\(.*\);|(?:Exactly,|Its Gram matrix is exactly) \\\[.*\\\])(?=[ \t]*$)",
    re.MULTILINE,
)
_OUR_GENERATOR = re.compile(r"^(?:R = Mat\(|\\\[ R = )", re.MULTILINE)
_FPLLL = re.compile(r"^\[\[[-0-9 ]++\](?:\n?\[[-0-9 ]++\])++\s*\]", re.MULTILINE)
_OWN_SYMBOL = re.compile(r"[\[{(][^\n]{0,200}?(?<![A-Za-z])s(?:[₀-₉]|\}?_?\{?[0-9])")
_SYMBOL = re.compile(
    r"(?<![A-Za-z\\])(?![deDE][0-9])([A-Za-z])\}?(?:\^\{?(?:\*|\\ast|\\star)\}?)?[_(\[]?\{?([0-9]{1,9}+)(?![})]?\s*:?=)(?<![ijI]\(\d)"
)
_COLOUR = re.compile(r"\x1b\[[0-9;]{0,20}m")
_MAGMA = re.compile(rf"\w\s*:=|\(\s*{RING}|LatticeWithBasis")


@dataclass
class Document:
    """The matrices of a text, in order.

    ``source`` is the text that the positions refer to, and ``words`` has all titles, comments and
    labels. ``side`` says where the program that writes so keeps a basis, and
    ``is_printed_by_rows`` that only the layout of its lines shows this. ``size`` is what a line
    above the matrices states. ``echo`` is the line in which `export` repeats a lattice exactly.
    ``numerals`` has the numbers and letters as they are spelt.
    """

    parts: list[Formula]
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


def _part(block: Block) -> Formula:
    body = matrix(block.rows)
    if block.factor is None:
        return Formula(block.label, body, [])
    label, _, factor = block.factor.words.rpartition("=")
    try:
        if not re.fullmatch(r"\s*(?:[^\W\d_][\w(:,){} ]*)?", label):
            raise InputError("only a name may stand before =")
        if not re.search(r"(?:[*×·]|\\cdot|\\times)\Z", factor):
            raise InputError("only a factor with * after it may stand above a table")
        product = Node("product", children=(scalar(f"{factor} 1"), body))
    except InputError as error:
        raise block.factor.fault(f"is no factor of the table: {error}") from None
    return Formula(label.strip() or block.label, product, [])


def _size_of_octave(text: str) -> tuple[int, int] | None:
    """What Octave's comments state."""
    if (stated(text, "type") or "").startswith(("sparse", "diagonal", "permutation")):
        raise InputError("Octave's sparse forms are not read: save the matrix with full()")
    rows, columns = stated(text, "rows") or "", stated(text, "columns") or ""
    if re.fullmatch("[0-9]{1,9} [0-9]{1,9}", f"{rows} {columns}") and text.count("# rows:") == 1:
        return int(rows), int(columns)
    return None


def _from_table(text: str) -> Document:
    table = Table(text)
    spelt = [node.name for block in table.blocks for row in block.rows for node in row]
    spelt += [block.factor.words.rpartition("=")[2] for block in table.blocks if block.factor]
    parts = list(map(_part, table.blocks))
    return Document(
        parts, words=text, is_table=True, size=table.size or _size_of_octave(text), numerals=spelt
    )


def _from_brackets(text: str, above: list[Line], defined: dict[str, bool]) -> Document:
    """``above`` has the lines before the one on which the first matrix opens."""
    filled = [line for line in above if not line.is_decoration]
    document, start = Document([], words=text), len(above)
    for line, following in zip(filled, [*filled[1:], None], strict=False):
        if line.size and not (following and titles.begins_formula(following, defined)):
            document.size = line.size
        elif titles.begins_formula(line, defined):
            start = line.number - 1
            break
        else:
            titles.check_title(line, is_doubtful=bool(re.search(r"[0-9]\s*[\]}]\W*$", line.words)))
    head = sum(len(line.text) + 1 for line in above[:start])
    body = text[head:]
    if "\\begin" not in body:  # Mathematica and Magma break a long number so.
        body = body.replace("\\\n", "")
    source = Source(blanked(text[:head]) + with_plain_separators(body), defined, has_symbols=False)
    if source.text.count('"') % 2:
        raise error_at(source.text, source.text.rindex('"'), "this quote is not closed")
    tokens, is_by_rows = statements.with_rows_joined(source.text, source.tokens())
    document.parts = source.formulas(statements.several(source.text, tokens))
    document.source, document.is_printed_by_rows = (
        source.text,
        is_by_rows or bool(_FPLLL.search(text)),
    )
    if document.is_printed_by_rows or _MAGMA.search(body):
        document.side = "rows"
    for before, token in zip([tokens[-1], *tokens], tokens, strict=False):
        if token.kind == "name" and before.kind == "number":
            document.numerals[-1] += token.text
        elif token.kind in ("number", "numeral", "name"):
            document.numerals.append(token.text)
    return document


def read(text: str) -> Document:
    """Matrices in brackets if a line opens one, and else a table."""
    whole_number(len(text), "the length of the text", 0, storage.MAX_FILE_BYTES)
    text = _COLOUR.sub("", storage.with_unix_newlines(text)).replace("\xa0", " ")
    echo = _ECHO.search(text) if _OUR_GENERATOR.search(text) else None
    if echo:
        text = text[: echo.start()] + blanked(echo[0]) + text[echo.end() :]
    lines, defined = titles.lines_of(text), defined_inline(text)
    first = next((line for line in lines if titles.opens_matrix(line, defined)), None)
    if first is None:
        return _from_table(text)
    document = _from_brackets(text, lines[: first.number - 1], defined)
    document.echo = echo[0] if echo else ""
    return document


def has_symbols(text: str) -> bool:
    """Whether the text is a codeword: it names its symbols, or its formula has numbered letters
    that nothing defines."""
    if stated(text, "symbols") or stated(text, "format"):
        return True
    lines, defined = titles.lines_of(text), defined_inline(text)
    for line in lines:
        if titles.opens_matrix(line, [*defined, *string.ascii_letters]) or _OWN_SYMBOL.search(
            line.text
        ):
            if line.is_decoration:
                continue
            body = "\n".join(
                other.text.partition("%")[0]
                for other in lines[line.number - 1 :]
                if not other.is_decoration
            )
            return any(
                f"{m[1]}_{m[2]}" not in defined
                for m in _SYMBOL.finditer(unicodedata.normalize("NFKC", _ECHO.sub("", body)))
            )
    return False
