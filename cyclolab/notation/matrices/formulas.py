"""From text to the trees of its formulas, for matrices in symbols and in numbers alike."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from cyclolab.errors import InputError
from cyclolab.notation import lexer
from cyclolab.notation.matrices import statements
from cyclolab.notation.matrices.model import Definition, letters
from cyclolab.notation.matrices.parsing import MatrixParser
from cyclolab.notation.matrices.scanning import AND, COMMENT, Scanner, is_latex, is_python
from cyclolab.notation.tree import Node, Token, constant, error_at, nodes

_RESERVED = (
    *lexer.FUNCTIONS,
    *"pi where over conj conjugate re real im imag abs diag log ln cosh sinh tanh".split(),
    *"atan arctan acos arccos asin arcsin".split(),
)
_WHERE = r"(?<![A-Za-z])where\b\}?"
_DEFINED = re.compile(
    rf"(?:^|{_WHERE}|{AND}|[,;])[\s$]*+(?!{AND})((?:(?!{_WHERE})[^,;=:≈$]){{1,60}}?)\s*([=:≈]|\\approx|near)"
)


class Formula(NamedTuple):
    """A statement: its label or "", its tree, and the letters that it defines after "where"."""

    label: str
    body: Node
    definitions: list[Definition]


@dataclass(frozen=True)
class Source:
    """Some text. ``defined`` has the letters that have a meaning, and whether each is a map."""

    text: str
    defined: Mapping[str, bool]
    has_symbols: bool

    def tokens(self, *, is_definition: bool = False) -> list[Token]:
        words = list(filter(_is_word, self.defined))
        options = {"has_symbols": self.has_symbols, "is_definition": is_definition}
        return lexer.scan(self.text, scanner=Scanner(self.text, words, **options))

    def parser(self, tokens: list[Token], in_latex: bool) -> MatrixParser:
        options = {"has_symbols": self.has_symbols, "is_latex": in_latex}
        return MatrixParser(self.text, tokens, self.defined, **options)

    def _whole(self) -> MatrixParser:
        """A parser for text that has no label."""
        statement = statements.single(self.text, self.tokens(is_definition=True))
        return self.parser(statement.tokens, is_latex(self.text))

    def expression(self) -> Node:
        """The text as one formula and nothing else."""
        parser = self._whole()
        node = parser.formula()
        parser.expect("end")
        return node

    def meaning(self, name: str) -> Definition:
        """The text as the definition of a letter."""
        parser = self._whole()
        definition = parser.meaning(name)
        parser.expect("end")
        return definition

    def formulas(self, found: list[statements.Statement]) -> list[Formula]:
        """The trees of the text's statements."""
        result, in_latex = [], is_latex(self.text)
        is_entrywise = is_python(self.text) or "{{" in self.text
        is_entrywise &= not re.search(r"@|\}\s*\.\s*\{|\\", self.text)
        for label, tokens in found:
            parser = self.parser(tokens, in_latex)
            body = parser.formula()
            definitions = parser.definitions() if parser.accept("where") else []
            parser.expect("end")
            if is_entrywise:
                self._check_entrywise(body)
            result.append(Formula(label, body, definitions))
        return result

    def _check_entrywise(self, body: Node) -> None:
        """NumPy and Mathematica multiply and raise arrays entry by entry."""
        for node in nodes(body):
            matrices = [part for part in node.children if part.kind == "matrix"]
            if len(matrices) > {"product": 1, "power": 0}.get(node.kind, len(matrices)):
                problem = "here * or ^ would work entry by entry: write @ for a product of matrices"
                raise error_at(self.text, matrices[-1].position, problem)


def _is_word(name: str) -> bool:
    stem, _, index = name.partition("_")
    return not ((len(stem) == 1 or stem in lexer.GREEK) and (not index or index.isdigit()))


def is_constant(name: str) -> bool:
    """Whether a letter has a meaning without a definition."""
    return name == "pi" or constant(name) is not None


def scalar(text: str) -> Node:
    """The tree of one number."""
    node = Source(text, {}, has_symbols=False).expression()
    if not all(map(is_constant, letters(node))) or any(n.kind == "matrix" for n in nodes(node)):
        raise InputError(f"{text!r:.60} is not a number")
    return node


def canonical(text: object) -> str:
    """The name of a letter however it is spelt: x_1 for x1 or x₁, and theta_bar for θ̄."""
    if not isinstance(text, str) or text.strip().lower() in _RESERVED:
        raise InputError(f"{text!r:.40} cannot name a symbol or a number")
    try:
        node = Source(text, {}, has_symbols=True).expression()
    except InputError:
        node = Node("number")
    if node.kind == "call" and node.name == "bar" and node.children[0].kind == "name":
        return f"{node.children[0].name}_bar"
    if node.kind == "name":
        return node.name
    if not re.fullmatch(r"[^\W\d_]\w*", text.strip()):
        raise InputError(f"{text!r:.40} cannot name a symbol or a number: use letters and digits")
    return text.strip()


def defined_inline(text: str) -> dict[str, bool]:
    """The letters that the text defines after "where", and whether each is a map."""
    found, parts = {}, re.split(_WHERE, COMMENT.sub("", text), maxsplit=1)
    for name, sign in _DEFINED.findall("".join(parts[1:])):
        try:
            found[canonical(name)] = sign == ":"
        except InputError:
            continue  # An equation, not a letter.
    return found
