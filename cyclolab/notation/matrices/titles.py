"""Tell the lines of words around a matrix from those that belong to it."""

import itertools
import re
from collections.abc import Collection
from typing import NamedTuple

from cyclolab.errors import InputError
from cyclolab.inputs import ambiguity
from cyclolab.notation.matrices.formulas import Source
from cyclolab.notation.matrices.scanning import ENVIRONMENT, HASH, WRAPPER
from cyclolab.notation.tree import constant

COMMENT_LINE = re.compile(rf"""\s*+["']?\s*+(?:%(?![0-9]+ =)|{HASH}|//|\\\\|sep=|\(\*.*\*\)\s*$)""")
"""The start of a line that is all comment, even in a spreadsheet's quotes. GP's %1 = is a label."""
WORD = re.compile(r"(?<![\\\w.])(?!(?i:nan|inf|infinity|null|sqrt|cos|sin|exp)\b)[^\W\d_]{3}")
_RULE = re.compile(r"(?=.*[-=_*—─]{3})[-=_*+|:—─\s]++|```\w*")
_OPERATOR_AT_THE_END = re.compile(r"(?:[×·/(]|\\cdot|\\times|[\s\d)\]}][-+*])\s*\Z")
_NAME_OF_A_LATTICE = re.compile(r"(?<![\w/])[A-Z]_?\d+[*+]\s*\Z")
DATE = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}")
_SIZE = re.compile(r"[0-9]{1,7}(?:(?:\s+|\s*[,;x×]\s*)[0-9]{1,7}){0,2}")
_SCALED = re.compile(
    r"\b(?i:times|multipl|divide|scale|factor|transpose|denominator)"
    r"|^[ABGRX] ?= ?\S+\Z|=\s*[^=,;\s]*(?:sqrt|√|[/.][0-9])\S*\Z"
)
_MATRIX = re.compile(
    rf"{ENVIRONMENT}|{WRAPPER}|\[\s*\[(?!\d+\]\]\s*$)|\{{\s*\{{|[\[{{][^\]}};]{{1,999}};"
)
_OPENER = re.compile(
    r"(?:\\left|(?<![A-Za-z_^\\]))\[(?!,[0-9]+\]|[0-9]+,\]|\[?[0-9]+\]\]\s*$)\s*[A-Za-z]*"
    r"|(?<![A-Za-z_^\\}\]])\{\s*[A-Za-z]*|\b(?:diag|kron|eye)\(|^\s*\([^()]{1,999};[^()]*\)\s*$"
    r"|^\s*\( *-?[0-9]++(?:/[0-9]++)?(?: +-?[0-9]++(?:/[0-9]++)?)++ *\)\s*$"
)
_FORMULA = re.compile(r"sqrt|√|\.\.\.|…|[0-9]/[^0-9]")
_TRANSPOSED = re.compile(r"^\w(?:\^\{?[TH]\}?|'|ᵀ) ?\*? ?\w?\s*=?$")
_MOST_LENGTH = 2000


class Line(NamedTuple):
    """A line of text, and its number from 1."""

    number: int
    text: str

    @property
    def words(self) -> str:
        """The line without the quotes and the empty cells that a spreadsheet adds."""
        return self.text.strip(" \t,;|\"'")

    @property
    def is_decoration(self) -> bool:
        """Whether it is empty, a comment or a rule."""
        return not self.words or bool(COMMENT_LINE.match(self.text) or _RULE.fullmatch(self.words))

    @property
    def size(self) -> tuple[int, ...] | None:
        """The size that a line such as "8 8" states."""
        if not _SIZE.fullmatch(self.words):
            return None
        return tuple(map(int, re.findall("[0-9]+", self.words)))

    @property
    def goes_on(self) -> bool:
        """Whether it ends in an operator, so that what follows belongs to it."""
        end = self.words[-80:]
        return bool(_OPERATOR_AT_THE_END.search(end)) and not _NAME_OF_A_LATTICE.search(end)

    def fault(self, problem: str) -> InputError:
        return InputError(f"line {self.number} {problem}")


def lines_of(text: str) -> list[Line]:
    return [Line(number, line) for number, line in enumerate(text.split("\n"), 1)]


def is_mathematics(text: str, known: Collection[str]) -> bool:
    """Whether some text has only numbers, functions, known letters and marks, after any label."""
    try:
        tokens = Source(text[:_MOST_LENGTH], {}, has_symbols=False).tokens()
    except InputError:
        return False
    stems = {name.partition("_")[0] for name in (*known, "pi", "zeta")}
    return all(
        token.text in stems or constant(token.text) or (token.text in "eE" and after.kind == "^")
        for token, after in itertools.pairwise(tokens)
        if token.kind == "name"
    )


def opens_matrix(line: Line, known: Collection[str]) -> bool:
    """Whether a matrix in brackets begins here. In a title a bracket stands among words."""
    if line.is_decoration:
        return False
    if _MATRIX.search(line.text):
        return True
    opener = _OPENER.search(line.text)
    if opener is None:
        return False
    head = line.text[: opener.end()]
    is_title = WORD.search(head) and not is_mathematics(head, known)
    return not is_title and not re.search(r":\s*\[", head)


def begins_formula(line: Line, known: Collection[str]) -> bool:
    """Whether a line above a matrix is a part of its formula, such as a factor or "R ="."""
    if line.goes_on:
        return True
    if DATE.fullmatch(line.words) or re.search(r"[=:]\s*[^\s\\=]", line.words):
        return False
    return is_mathematics(line.words, known) and not line.words.endswith(":")


def check_title(line: Line, *, is_doubtful: bool = False) -> None:
    """Query a line of words that may be data with a slip, or be meant to change the matrix."""
    words = line.words[-200:]
    if not WORD.search(words):
        is_doubtful |= bool(_FORMULA.search(words))
    is_doubtful |= bool(_SCALED.search(words) and re.search(r"(?i)[\d=]|transp", words))
    is_doubtful |= bool(_TRANSPOSED.search(words))
    if is_doubtful:
        subject = f"line {line.number}, {line.words!r:.60},"
        how = "a factor needs * after it, and a comment % before it"
        ambiguity.query(subject, "a note", "a part of the matrix", how)
