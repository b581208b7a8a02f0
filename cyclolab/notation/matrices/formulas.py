"""From text to the trees of its formulas, for matrices in symbols and in numbers alike."""

import contextlib
import re
from collections.abc import Mapping
from typing import NamedTuple

from cyclolab.errors import InputError
from cyclolab.notation import lexer
from cyclolab.notation.matrices import statements
from cyclolab.notation.matrices.model import Definition, letters
from cyclolab.notation.matrices.parsing import MatrixParser
from cyclolab.notation.matrices.scanning import AND, COMMENT, WHERE, MatrixScanner, dialect_of
from cyclolab.notation.tree import Node, Token, constant, error_at, nodes

_RESERVED = (
    *lexer.FUNCTIONS,
    *"pi where over conj conjugate re real im imag abs diag log ln cosh sinh tanh".split(),
    *"atan arctan acos arccos asin arcsin".split(),
)
_WHERE = rf"{WHERE}\}}?"
_DEFINED = re.compile(
    rf"(?:^|{_WHERE}|{AND}|[,;])[\s$]*+(?!{AND})((?:(?!{_WHERE})[^,;=:≈$]){{1,60}}?)\s*([=:≈]|\\approx|near)"
)


class LabelledFormula(NamedTuple):
    """A statement: its label or "", its tree, and the letters that it defines after "where"."""

    label: str
    body: Node
    definitions: list[Definition]


class Source:
    """Some text. ``defined`` has the letters that have a meaning, and whether each is a map."""

    def __init__(self, text: str, defined: Mapping[str, bool], *, has_symbols: bool) -> None:
        self.text, self._defined = text, defined
        self._dialect = dialect_of(text, has_symbols=has_symbols)

    def tokens(self, *, is_definition: bool = False) -> list[Token]:
        words = list(filter(_is_word, self._defined))
        scanner = MatrixScanner(self.text, words, self._dialect, is_definition=is_definition)
        return lexer.scan(self.text, scanner=scanner)

    def parser(self) -> MatrixParser:
        """A parser for the text as one formula or one definition, without a label."""
        statement = statements.single(self.text, self.tokens(is_definition=True))
        return MatrixParser(self.text, statement.tokens, self._defined, self._dialect)

    def formulas(self, found: list[statements.Statement]) -> list[LabelledFormula]:
        """The trees of the text's statements."""
        is_entrywise = self._dialect.is_python or "{{" in self.text
        is_entrywise &= not re.search(r"@|\}\s*\.\s*\{|\\", self.text)
        result = []
        for label, tokens in found:
            parser = MatrixParser(self.text, tokens, self._defined, self._dialect)
            body = parser.formula()
            definitions = parser.separated(parser.definition) if parser.accept("where") else []
            parser.expect("end")
            if is_entrywise:
                self._check_entrywise(body)
            result.append(LabelledFormula(label, body, definitions))
        return result

    def _check_entrywise(self, body: Node) -> None:
        """Refuse * and ^ on matrices, which NumPy and Mathematica work out entry by entry."""
        for node in nodes(body):
            matrices = [part for part in node.children if part.kind == "matrix"]
            if (node.kind == "product" and len(matrices) > 1) or (
                node.kind == "power" and matrices
            ):
                problem = "here * or ^ would work entry by entry: write @ for a product of matrices"
                raise error_at(self.text, matrices[-1].position, problem)


def _is_word(name: str) -> bool:
    """Whether a name is more than one letter with a number below it."""
    stem, _, index = name.partition("_")
    return not ((len(stem) == 1 or stem in lexer.GREEK) and (not index or index.isdigit()))


def scalar(text: str) -> Node:
    """The tree of one number."""
    node = Source(text, {}, has_symbols=False).parser().whole()
    is_constant = all(name == "pi" or constant(name) for name in letters(node))
    if not is_constant or any(n.kind == "matrix" for n in nodes(node)):
        raise InputError(f"{text!r:.60} is not a number")
    return node


def canonical(text: object) -> str:
    """The name of a letter however it is spelt: x_1 for x1 or x₁, and theta_bar for θ̄."""
    if not isinstance(text, str) or text.strip().lower() in _RESERVED:
        raise InputError(f"{text!r:.40} cannot name a symbol or a number")
    try:
        node = Source(text, {}, has_symbols=True).parser().whole()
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
    _, *clauses = re.split(_WHERE, COMMENT.sub("", text), maxsplit=1)
    found = {}
    for name, sign in _DEFINED.findall("".join(clauses)):
        with contextlib.suppress(InputError):  # An equation, not a letter.
            found[canonical(name)] = sign == ":"
    return found
