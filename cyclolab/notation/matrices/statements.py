"""Part tokens into statements, and account for what stands around a displayed formula."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from cyclolab.inputs import ambiguity
from cyclolab.notation import lexer
from cyclolab.notation.layout import without_layout
from cyclolab.notation.matrices.brackets import ENDS, STARTS, gap
from cyclolab.notation.tree import CLOSERS, Token, depths, error_at

_PUNCTUATION = (".", ",", ";")
_ROWS = {"]": re.compile(r"(?!\s*[\[{])[^;\n]+"), ")": re.compile(r" *[-0-9/]+ [-0-9/ ]+")}
"""What a printed row holds, by the bracket that closes it. Magma has the round ones."""
_SET_APART = re.compile(r"(?:[.,;\t\n]|  |\\q?quad|\\eqno|\\hfill|\\\]|\$)\s*\Z")


class Statement(NamedTuple):
    """The tokens of one formula, which close with "end", and the label before it or ""."""

    label: str
    tokens: list[Token]


def _with_depths(tokens: list[Token]) -> Iterator[tuple[Token, int]]:
    """Each token, and how many brackets are open before it."""
    return zip(tokens, [0, *depths(token.kind for token in tokens)], strict=False)


def _without_displays(text: str, tokens: list[Token]) -> list[Token]:
    """The tokens without environments such as ``equation``, which must close."""
    opened = list[Token]()
    for token in tokens:
        if token.kind == "display" and token.text == "\\begin":
            opened.append(token)
        elif token.kind == "display" and not (opened and opened.pop()):
            raise error_at(text, token.position, "this environment has no beginning")
    if opened:
        raise error_at(text, opened[-1].position, "this environment is not closed")
    return [token for token in tokens if token.kind != "display"]


def _is_equation_number(text: str, before: list[Token], tag: Token, after: Token) -> bool:
    """Whether a number in brackets is set apart after a formula, or stands before its label."""
    if not before:
        if after.kind != "label":
            ambiguity.query(tag.text, "a factor", "the number of an equation", "leave it out")
        return after.kind == "label"
    is_complete = before[-1].kind in (*ENDS, *_PUNCTUATION, "math", "tie")
    is_complete &= before[-1].text != "zeta"
    if not is_complete or after.kind in ("+", "-", "*", "/", "^", "[", "{"):
        return False
    space = text[max(tag.position - 40, 0) : tag.position]
    if _SET_APART.search(space):
        return True
    if not space.endswith((" ", "~")):
        return False
    ambiguity.query(tag.text, "the number of an equation", "a factor", "write * before it")
    return True


def _without_tags(text: str, tokens: list[Token]) -> list[Token]:
    """The tokens without the numbers of equations. Any other "tag" becomes a factor."""
    kept = list[Token]()
    for k, (token, depth) in enumerate(_with_depths(tokens)):
        if token.kind != "tag":
            kept.append(token)
        elif depth or not _is_equation_number(text, kept, token, tokens[k + 1]):
            plain = lexer.tokenize(token.text)[:-1]
            kept += [part._replace(position=token.position + part.position) for part in plain]
        elif kept and kept[-1].kind == "tie":
            kept.pop()
    return kept


def _without_punctuation(tokens: list[Token]) -> list[Token]:
    """The tokens without the full stop, comma or semicolon at their end."""
    end = len(tokens)
    while end and tokens[end - 1].kind in (*_PUNCTUATION, "math"):
        end -= 1
    return tokens[:end] + [token for token in tokens[end:] if token.kind == "math"]


def _statement(text: str, tokens: list[Token], end: int) -> Statement:
    """The statement of some tokens. Only a mark such as $ may stand before its label."""
    first = next((token for token in tokens if token.kind != "math"), None)
    if stray := next((t for t in tokens if t.kind == "label" and t is not first), None):
        problem = "only one name may stand before =: factors go after it, letters after where"
        raise error_at(text, stray.position, problem)
    label = first.text if first and first.kind == "label" else ""
    tokens = [token for token in tokens if token.kind != "label"]
    where = next((k for k, token in enumerate(tokens) if token.kind == "where"), len(tokens))
    tokens = _without_punctuation(tokens[:where]) + _without_punctuation(tokens[where:])
    return Statement(label, without_layout(text, [*tokens, Token("end", "", end)]))


def single(text: str, tokens: list[Token]) -> Statement:
    """All the tokens as one statement."""
    return _statement(text, _without_tags(text, _without_displays(text, tokens))[:-1], len(text))


def _is_new_line(text: str, before: Token, token: Token) -> bool:
    """Whether a line break parts two formulas. In LaTeX only an empty line does."""
    if before.kind not in (*ENDS, "math") or token.kind not in (*STARTS, "math", "size"):
        return False
    least = 2 if before.text == "\\end" else 1
    return gap(text, before, token).count("\n") >= least


def _printed_rows(text: str, tokens: list[Token]) -> list[range]:
    """The indices of the outermost brackets that hold one row, and end their line."""
    rows, start = [], 0
    for k, (token, depth) in enumerate(_with_depths(tokens)):
        if token.kind in CLOSERS and depth == 0:
            start = k
        elif token.kind in _ROWS and depth == 1:
            inside = text[tokens[start].position + 1 : token.position]
            if _ROWS[token.kind].fullmatch(inside) and tokens[start - 1].kind != "function":
                rows.append(range(start, k + 1))
    return rows


def with_rows_joined(text: str, tokens: list[Token]) -> tuple[list[Token], bool]:
    """The tokens with brackets around the rows that stand one below the other.

    The second result says whether the rows are on successive lines, as Sage and Magma print a
    matrix. GP puts empty lines between the rows.
    """
    rows = _printed_rows(text, tokens)
    breaks = [
        gap(text, tokens[a[-1]], tokens[b[0]]).count("\n") if a.stop == b.start else 0
        for a, b in itertools.pairwise(rows)
    ]
    is_close = 1 in breaks
    joins = [False, *(count == 1 if is_close else count > 1 for count in breaks), False]
    result, end = list[Token](), 0
    for row, is_continued, goes_on in zip(rows, joins, joins[1:], strict=False):
        if is_continued or goes_on:
            first, *inside, last = tokens[row.start : row.stop]
            result += tokens[end : row.start]
            if not is_continued:
                result.append(Token("[", "[", first.position))
            result += [first._replace(kind="[", text="["), *inside, last._replace(kind="]")]
            if not goes_on:
                result.append(last._replace(kind="]"))
            end = row.stop
    return result + tokens[end:], is_close


def several(text: str, tokens: list[Token]) -> list[Statement]:
    """The statements. One that holds a matrix ends at a label, a line break or punctuation."""
    tokens = _without_tags(text, _without_displays(text, tokens))
    starts = [0]
    is_in_math = has_matrix = False
    for k, (token, depth) in enumerate(_with_depths(tokens[:-1])):
        if token.kind == "where":
            break
        if has_matrix and not depth and not is_in_math:
            before = tokens[k - 1]
            is_parted = before.kind in _PUNCTUATION and token.kind not in _PUNCTUATION
            if is_parted or token.kind == "label" or _is_new_line(text, before, token):
                starts.append(k)
                has_matrix = False
        is_in_math ^= token.kind == "math"
        has_matrix |= token.text in ("[", "\\begin", "matrix", "diag", "eye", ";", ",")
        has_matrix |= token.kind == "{" == tokens[k + 1].kind
    return [
        _statement(text, tokens[start:end], tokens[end].position)
        for start, end in itertools.pairwise([*starts, len(tokens) - 1])
    ]
