"""Parse the name of a lattice, such as E8, A₃* or D16+ ⊕ A1^2."""

import re
import unicodedata
from typing import NamedTuple

from cyclolab.inputs.limits import MAX_DEGREE, MAX_NESTING, whole_number
from cyclolab.notation.tree import Cursor, Token

_MOST_LENGTH = 10_000
_SUPERSCRIPT = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_DIRECT_POWER = re.compile(r"\^\{\s*(?:\\oplus|⊕)")
_SPELLINGS = {
    **dict.fromkeys(["∗", "\\ast", "\\star"], "*"),
    **dict.fromkeys(["⊥", "\\oplus", "\\perp"], "⊕"),
    "λ": "lambda",
    "{": "(",
    "}": ")",
}
_DECORATION = r"[\s$]|\\(?:mathbb|mathbf|mathrm|mathsf|text|[,; ])|lattice\s*$"
_WORD = r"\\?(?:coxeter ?[-–] ?todd|(?:(?!lattice\s*$)[a-z])+)|λ"
# Every character is decoration or a part of a token, which may stand in braces of its own.
_TOKEN = re.compile(rf"{_DECORATION}|(\{{\s*)?(?P<token>{_WORD}|[0-9]+|\S)(?(1)\s*\}})")


class Term(NamedTuple):
    """One summand: a ``family`` such as "d" with its index, or a word such as "leech"."""

    family: str
    number: int | None
    is_glued: bool = False
    is_dual: bool = False


def _token(match: re.Match[str]) -> Token:
    spelling = _SPELLINGS.get(match["token"], match["token"])
    if re.match(r"\\?[a-z]", spelling):
        return Token("word", re.sub(r"[\\ ]", "", spelling).replace("–", "-"), match.start())
    is_number = spelling.isascii() and spelling.isdigit()
    return Token("number" if is_number else spelling, spelling, match.start())


class _Parser(Cursor):
    def __init__(self, text: str) -> None:
        raised = _SUPERSCRIPT.sub(r"^{\g<0>}", _DIRECT_POWER.sub("^{", text))
        plain = unicodedata.normalize("NFKC", raised).lower()
        tokens = [_token(match) for match in _TOKEN.finditer(plain) if match["token"]]
        super().__init__(plain, [*tokens, Token("end", "", len(plain))])

    @property
    def number(self) -> int:
        """The value of the token that was last accepted."""
        return int(self.tokens[self.index - 1].text.lstrip("0")[:20] or 0)

    def is_at_term(self, ahead: int = 0) -> bool:
        return self.peek(ahead).kind in ("word", "(")

    def sum(self, depth: int = 0) -> list[Term]:
        """Summands stand between signs, or side by side as in the names of Niemeier's lattices."""
        whole_number(depth, "the nesting", 0, MAX_NESTING)
        terms = self.power(depth)
        while self.accept("+") or self.accept("⊕") or self.is_at_term():
            terms += self.power(depth)
            whole_number(len(terms), "the number of summands", 1, MAX_DEGREE)
        return terms

    def power(self, depth: int) -> list[Term]:
        if self.accept("("):
            terms = self.sum(depth + 1)
            self.expect(")")
        else:
            terms = [self.term()]
        is_dual, copies = self.star(), 1
        if self.accept("^", "number"):
            copies = whole_number(self.number, "the power", 1)
            is_dual = is_dual or self.star()
        whole_number(copies * len(terms), "the number of summands", 1, MAX_DEGREE)
        return [term._replace(is_dual=term.is_dual != is_dual) for term in terms] * copies

    def star(self) -> bool:
        """Pass over the star of a dual, if one follows."""
        if self.accept("^", "*"):
            return True
        is_found = self.accept("*")
        if is_found and self.is_at_term():
            self.fail("this * may mark a dual or a product: write + for an orthogonal sum")
        return is_found

    def term(self) -> Term:
        """A word that lacks a subscript has its index above, as in Z^4."""
        if self.peek().kind != "word":
            self.fail("expected a name such as E8")
        family = self.take().text
        has_index = self.accept("number") or self.accept("_", "number")
        if not has_index and family not in ("leech", "coxeter-todd"):
            has_index = self.accept("^", "number")
        return Term(family, self.number if has_index else None, self.glue())

    def glue(self) -> bool:
        """Whether the + of Dn+ follows. Before a summand, a + is the sign of the sum."""
        if self.accept("^", "+"):
            return True
        if self.peek().kind != "+" or not self.is_at_term(1):
            return self.accept("+")
        position = self.peek().position
        if re.fullmatch(r"\S\+\s", self.text[position - 1 : position + 2]):
            self.fail("this + may be that of Dn+ or of a sum: write D16+ + E8, or D16 + E8")
        return False


def parse(text: str) -> list[Term]:
    """The orthogonal summands, each as often as it occurs."""
    whole_number(len(text), "the length of the name", 0, _MOST_LENGTH)
    parser = _Parser(text)
    terms = parser.sum()
    if not parser.accept("end"):
        parser.fail("this is no part of a name")
    return terms
