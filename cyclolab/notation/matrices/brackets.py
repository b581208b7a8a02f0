"""Tell which brackets hold a matrix, and write out the separators that white space stands for."""

from dataclasses import dataclass, field
from typing import Literal

from cyclolab.errors import TooLarge
from cyclolab.inputs import ambiguity
from cyclolab.inputs.limits import MAX_NESTING
from cyclolab.notation.matrices.scanning import Dialect
from cyclolab.notation.tree import CLOSERS, Token, error_at

Role = Literal["matrix", "list"]
"""A matrix holds entries in rows, and a list rows or matrices. Other brackets have no role."""

ENDS = ("name", "number", "numeral", "postfix", *CLOSERS.values())
STARTS = ("name", "number", "numeral", "function", *CLOSERS)
"""The kinds of token with which an entry can end, and those with which one can start."""


def gap(text: str, before: Token, token: Token) -> str:
    """The white space before a token. A line that ends in MATLAB's three dots goes on."""
    between = text[before.position : token.position].rstrip("\"'")
    between = between.removesuffix("np.").removesuffix("\\left")
    space = between[len(between.rstrip()) :]
    return space.replace("\n", " ") if between.rstrip().endswith("...") else space


@dataclass
class _Bracket:
    """What stands directly within a pair of brackets.

    ``start`` is the index of the ``opener``. ``marks`` has the separators by the index of the token
    after them: those that are written, a space, a tab or "⏎" for white space between two entries,
    and ",⏎" and "⏎-" for a line break that stands after a comma or before a sign.
    """

    start: int
    opener: Token
    is_argument: bool
    inner: list["_Bracket"] = field(default_factory=list)
    marks: dict[int, str] = field(default_factory=dict)
    has_entries: bool = False
    has_loose_sign: bool = False
    has_comma: bool = False
    has_semicolon: bool = False

    def note(self, text: str, tokens: list[Token], k: int) -> None:
        """Take note of the token with this index, and of the white space before it."""
        before, token = tokens[k - 1], tokens[k]
        if token.kind in (",", ";"):
            self.marks[k + 1] = token.kind
            self.has_comma |= token.kind == ","
            self.has_semicolon |= token.kind == ";"
            return
        self.has_entries |= token.kind not in CLOSERS
        is_sign = token.kind in ("+", "-")
        if before.kind not in (*ENDS, ",") or not (is_sign or token.kind in STARTS):
            return
        space = gap(text, before, token)
        if self.opener.text == "\\begin" and before.kind != ",":  # It may have lost its \\.
            has_backslash = text.endswith("\\" + space, 0, token.position)
            self.has_loose_sign |= is_sign and ("\n" in space or has_backslash)
        if before.kind == ",":
            self.marks[k] = ",⏎" if "\n" in space else ","
        elif is_sign and text[token.position + 1 : token.position + 2].isspace():
            if "\n" in space:
                self.marks[k] = "⏎-"
        elif space:
            self.has_loose_sign |= is_sign and self.opener.kind == "["
            blank = "\t" if "\t" in space else " "
            self.marks[k] = "⏎" if "\n" in space else blank

    def is_list(self, is_latex: bool) -> bool:
        """Whether it holds nothing but brackets, which are not mere factors or entries."""
        if self.has_entries or not self.inner or (self.has_comma and self.has_semicolon):
            return False
        if any(bracket.opener.text == "\\begin" for bracket in (self, *self.inner)):
            return False
        first, kind = self.inner[0], self.opener.kind
        if any(bracket.opener.kind != first.opener.kind for bracket in self.inner):
            return False
        if self.has_semicolon and first.has_semicolon:
            return False
        if first.has_comma or first.has_semicolon:
            return first.opener.kind in (kind, "(")
        is_braced = kind == "{" and (self.has_comma or not is_latex)
        return first.opener.kind == kind and (kind == "[" or is_braced)


def _outermost(text: str, tokens: list[Token]) -> list[_Bracket]:
    """The brackets, each with those inside it. All must close."""
    stack = [_Bracket(-1, tokens[-1], False)]
    for k, token in enumerate(tokens):
        if token.kind in CLOSERS.values():
            opener = stack.pop().opener
            if not stack:
                raise error_at(text, token.position, "this bracket closes nothing")
            is_paired = (opener.text == "\\begin") == (token.text == "\\end")
            if CLOSERS[opener.kind] != token.kind or not is_paired:
                raise error_at(text, opener.position, "this bracket is not closed")
            continue
        stack[-1].note(text, tokens, k)
        if token.kind in CLOSERS:
            if len(stack) > 2 * MAX_NESTING:
                raise TooLarge(f"brackets are nested more deeply than the limit of {MAX_NESTING}")
            before = tokens[k - 1]
            bracket = _Bracket(k, token, before.kind == "function" and before.text != "diag")
            stack[-1].inner.append(bracket)
            stack.append(bracket)
    if stack[1:]:
        raise error_at(text, stack[-1].opener.position, "this bracket is not closed")
    return stack[0].inner


def _widths(separators: list[str]) -> list[int]:
    """The lengths of the rows that these commas and semicolons make."""
    return [len(row) + 1 for row in "".join(separators).split(";")]


class Arrangement:
    """``tokens`` has all separators written out, and ``roles`` the brackets by their indices."""

    def __init__(self, text: str, tokens: list[Token], dialect: Dialect) -> None:
        self._dialect, self._given = dialect, tokens
        # These two are by the indices of the given tokens.
        self._roles, self._separators = dict[int, Role](), dict[int, str]()
        for bracket in _outermost(text, tokens):
            self._arrange(bracket, None, is_in_matrix=False)
        self.tokens, self.roles = list[Token](), dict[int, Role]()
        for k, token in enumerate(tokens):
            if separator := self._separators.get(k):
                if self.tokens[-1].kind == ",":
                    self.tokens.pop()
                self.tokens.append(Token(separator, separator, token.position))
            if k in self._roles:
                self.roles[len(self.tokens)] = self._roles[k]
            self.tokens.append(token)

    def _arrange(self, bracket: _Bracket, rows: _Bracket | None, is_in_matrix: bool) -> None:
        """Give a bracket and those in it their roles. ``rows`` is any list that holds it."""
        if bracket.is_list(self._dialect.is_latex):
            self._roles[bracket.start] = "list"
            for item in bracket.inner:
                self._arrange(item, bracket, is_in_matrix)
            return
        is_matrix = bool(rows) or bracket.has_comma or bracket.has_semicolon
        is_matrix |= bracket.opener.text == "\\begin"
        is_free = not (is_in_matrix or bracket.is_argument)
        if is_matrix or is_free:
            separators = self._between_entries(bracket, rows)
            self._separators |= separators
            is_matrix |= bool(separators)
            is_one_row = not (rows or separators or bracket.has_semicolon or bracket.is_argument)
            if (
                is_one_row
                and bracket.has_comma
                and bracket.has_loose_sign
                and self._dialect.has_symbols
            ):
                how = "write a separator, or a space after the sign"
                ambiguity.query(
                    "a sign after a space", "that of a sum", "that of a new entry or row", how
                )
        if is_matrix:
            self._roles[bracket.start] = "matrix"
        is_call = bracket.is_argument and bracket.opener.kind == "("
        for inner in bracket.inner:
            self._arrange(inner, None, is_in_matrix or (is_matrix and not is_call))

    def _between_entries(self, bracket: _Bracket, rows: _Bracket | None) -> dict[int, str]:
        """The separators that white space stands for, by the index of the token after them.

        As in MATLAB, a line break ends a row, and a space ends an entry if no comma does.
        """
        kind, marks = bracket.opener.kind, bracket.marks
        if kind != "[":
            if self._dialect.has_symbols or self._dialect.is_latex or bracket.is_argument:
                return {}
            is_among_rows = bracket.has_semicolon or (rows is not None and not rows.has_comma)
            if is_among_rows and not bracket.has_comma:
                return {k: "," for k, mark in marks.items() if mark in (" ", "\t", "⏎")}
            return {k: "," for k, mark in marks.items() if mark == "\t" and kind == "{"}
        meanings = {} if bracket.has_comma else {" ": ",", "\t": ","}
        if rows is not None and not bracket.has_semicolon:  # NumPy wraps a long row.
            meanings["⏎"] = ","
        else:
            meanings["⏎"] = ";"
            if self._ends_rows(bracket, meanings):
                meanings |= {",⏎": ";", "⏎-": ";"}
        return {k: meanings[mark] for k, mark in marks.items() if mark in meanings}

    def _ends_rows(self, bracket: _Bracket, meanings: dict[str, str]) -> bool:
        """Whether a line break after a comma, or before a sign, ends a row or only wraps one."""
        if not {",⏎", "⏎-"} & set(bracket.marks.values()):
            return False
        # A separator before the closing bracket parts nothing.
        marks = [m for k, m in bracket.marks.items() if self._given[k].kind not in CLOSERS.values()]
        written = meanings | {",": ",", ";": ";"}
        broken, wrapped = (
            _widths([(written | soft).get(mark, "") for mark in marks])
            for soft in ({",⏎": ";", "⏎-": ";"}, {",⏎": ","})
        )
        is_even = len(set(broken)) == 1 and broken[0] > 1
        if len(set(wrapped)) > 1 or (is_even and len(wrapped) == 1):
            return is_even
        if is_even or (len(wrapped) == 1 and len(set(broken)) > 1):
            how = "write ; there"
            ambiguity.query("a line break in the matrix", "a wrapped line", "the end of a row", how)
        return False
