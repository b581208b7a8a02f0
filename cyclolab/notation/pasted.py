"""Read what is pasted from our own output, or from Sage, Magma, GP and SymPy.

The checker of certificates keeps to the plain `Parser`, which knows none of this.
"""

import contextlib
import itertools
import re
from collections.abc import Collection, Iterator
from fractions import Fraction
from typing import TypeVar

from cyclolab.errors import InputError, LimitExceeded
from cyclolab.inputs.limits import MAX_DEGREE, check_degree, whole_number
from cyclolab.notation import angles, lexer, symbolic
from cyclolab.notation.parser import Parser
from cyclolab.notation.tree import (
    Node,
    Token,
    call,
    constant,
    depths,
    error_at,
    inverse,
    number,
    product_of,
    sum_of,
)
from cyclolab.values import habits

T = TypeVar("T")

_KINDS = {
    "cyclotomic": "polcyclo CyclotomicPolynomial cyclotomic_polynomial cyclotomic_poly",
    "unity": "RootOfUnity",
    "fraction": "Fraction Rational",
    "indexed": "CRootOf ComplexRootOf",
    "atan": "atan arctan",
    "acos": "acos arccos",
    "asin": "asin arcsin",
    "cyclotomic field": "CyclotomicField cyclotomic_field",
    "quadratic field": "QuadraticField quadratic_field",
    "number field": "NumberField number_field nfinit bnfinit",
    "rational field": "RationalField Rationals",
}
_MEANING = {word: kind for kind, words in _KINDS.items() for word in words.split()}
# With π in its argument, acos(…) is the letter a times a cosine.
_PRODUCT = r"a(?:cos|sin|tan)\([^()]*(?:pi|π)"
_CALL = re.compile(rf"(?<![A-Za-z])(?!{_PRODUCT})({'|'.join(_MEANING)}) ?(?=\()")
_LABEL = re.compile(r"\s*(?:([αγ]|[ν𝔭][₀-₉]*)\s*=|I\s*=(?=\s*\()|σ\s*:)")
_WRAPPERS = re.compile(
    r"^\s*Poly(?=\()|, \w+, domain='[^']*'(?=\)\s*$)|(?:\(exact\)|p = \d+ +e = \d+ +f = \d+)\s*$"
)
_WORD = re.compile(r"(?<![\\A-Za-z{])[A-Za-z][A-Za-z_]+[A-Za-z]")
_DECLARATION = re.compile(r"\s*\w+\.?<(\w+)>\s*:?=")


def scan_call(text: str, position: int) -> lexer.Found | None:
    """The token of a function of another system, as a `lexer.Scanner` gives it."""
    if match := _CALL.match(text, position):
        kind = _MEANING[match[1]]
        return [("field" if kind.endswith("field") else "function", kind)], match.end()
    return None


def _blank(match: re.Match[str]) -> str:
    """Spaces in place of the match, so that errors still point at the right character."""
    return " " * len(match[0])


class CallingParser(Parser):
    """A parser that also reads the functions of Sage, Magma, GP and SymPy."""

    _is_in_angle = False

    def function(self, token: Token) -> Node:
        if token.text in angles.ARCS:
            if not self._is_in_angle:
                self.fail("an arc is not algebraic: use it inside cos(…) or sin(…)", token.position)
            return self._call(token, is_angle=False)
        if token.text in ("cos", "sin", "tan", "exp") and self._has_arc():
            if (value := angles.algebraic(self._call(token, is_angle=True))) is None:
                self.fail("the angle must be a rational combination of π and arcs", token.position)
            return value
        if token.text not in _KINDS:
            return super().function(token)
        self.expect("(")
        match token.text:
            case "fraction":
                node = product_of(self.formula(), inverse(self._next_argument()))
            case "unity":
                node = self.root_of_unity()
            case "cyclotomic":
                order = self.natural("the order", may_be_sum=True)
                letter = self._next_argument() if self.peek().kind == "," else None
                node = _cyclotomic_polynomial(order, letter or Node("name", name="x"))
            case _:
                polynomial = self.formula()
                self.expect(",")
                node = symbolic.indexed_root(polynomial, self.natural("the index", least=0))
        self.expect(")")
        return node

    def _call(self, token: Token, *, is_angle: bool) -> Node:
        outside, self._is_in_angle = self._is_in_angle, is_angle
        argument = self.argument()
        self._is_in_angle = outside
        return call(token.text, argument)

    def root_of_unity(self) -> Node:
        """The primitive root whose order comes next."""
        return Node("unity", Fraction(1, self.natural("the order", may_be_sum=True)) % 1)

    def _next_argument(self) -> Node:
        self.expect(",")
        return self.formula()

    def _has_arc(self) -> bool:
        """Whether the brackets that open here hold an inverse trigonometric function."""
        levels = depths(self.tokens[k].kind for k in range(self.index, len(self.tokens)))
        inside = itertools.takewhile(lambda level: level > 0, levels)
        return any(self.peek(k).text in angles.ARCS for k, _ in enumerate(inside))


class PastedParser(CallingParser):
    """A parser that reads the functions of other systems, and skips the labels that we print."""

    def __init__(self, text: str, names: Collection[str] = ()) -> None:
        label = _LABEL.match(text)
        if label and not (label[1] and _letter(label[1]) in names):
            text = _blank(label) + text[label.end() :]
        if declared := _DECLARATION.match(text):
            example = f'NumberField("{declared[1]}^2 + 1")'
            raise InputError(f"a generator has the letter of its polynomial: write {example}")
        if generator := re.search(r"(?<![A-Za-z])[A-Z]\.1(?![0-9])", text):
            raise error_at(text, generator.start(), "write the generator by its own letter")
        super().__init__(_WRAPPERS.sub(_blank, text), names, scanner=scan_call)


def _letter(printed: str) -> str:
    return "".join(token.text for token in lexer.tokenize(printed))


def _cyclotomic_polynomial(order: int, x: Node) -> Node:
    from flint import fmpz, fmpz_poly

    whole_number(order, "the order", 1, 16 * MAX_DEGREE)
    check_degree(int(fmpz(order).euler_phi()))
    terms = [
        product_of(number(int(c)), Node("power", Fraction(k), (x,)))
        for k, c in enumerate(fmpz_poly.cyclotomic(order).coeffs())
        if c
    ]
    return sum_of(*reversed(terms))


def parse(text: str, names: Collection[str] = ()) -> Node:
    """The tree of one formula."""
    return PastedParser(text, names).whole()


def parse_generators(text: str, names: Collection[str] = ()) -> list[Node]:
    """The formulas of a list in brackets, as an ideal prints, or else the one formula."""
    parser = PastedParser(text, names)
    if parser.accept("("):
        nodes = parser.separated(parser.formula)
        if len(nodes) > 1:
            parser.expect(")")
            parser.expect("end")
            return nodes
    return [parse(text, names)]


def parse_maps(text: str, names: Collection[str] = ()) -> list[tuple[Node, Node]]:
    """The pairs of ``a ↦ b, c ↦ d``, as an automorphism prints. Text with no arrow has none."""
    parser = PastedParser(text, names)
    if all(token.kind != "↦" for token in parser.tokens):
        return []

    def arrow() -> tuple[Node, Node]:
        source = parser.formula()
        parser.expect("↦")
        return source, parser.formula()

    pairs = parser.separated(arrow)
    parser.expect("end")
    return pairs


def items(value: T, brackets: tuple[str, ...] = ("()", "[]")) -> T | list[str]:
    """The texts of the items, if the value is the text of a tuple or a list. Else the value."""
    text = value.strip() if isinstance(value, str) else ""
    if text[:1] + text[-1:] not in brackets or min(depths(text[:-1])) < 1:
        return value
    commas = [k for k, level in enumerate(depths(text)) if level == 1 and text[k] == ","]
    *parts, last = (text[a + 1 : b].strip() for a, b in itertools.pairwise([0, *commas, -1]))
    return [*parts, last] if last else parts


def python_number(text: str) -> complex:
    """The value of a number as Python writes it, except that spaces may stand beside a sign."""
    return complex(re.sub(r"\s*([+-])\s*", r"\1", text))


@contextlib.contextmanager
def naming_words(value: object, names: Collection[str] = ()) -> Iterator[None]:
    """Where text fails for an unknown word, say so, and not what is wrong with its letters."""
    try:
        yield
    except InputError as error:
        if not isinstance(value, str) or isinstance(error, LimitExceeded):
            raise
        PastedParser(value, names)  # A fault in the characters comes first.
        if (word := _unknown_word(value, names)) is None:
            raise
        ours = habits.anywhere(word[0])
        advice = f"in Python, write {ours}" if ours else "a number has a name of one letter"
        problem = f"the word {word[0][:40]} is not known in a formula ({advice})"
        raise error_at(value, word.start(), problem) from None


def _unknown_word(text: str, names: Collection[str]) -> re.Match[str] | None:
    """A run of letters that cannot be a product, as two of them are defined nowhere."""
    known = {*"".join(names), *re.findall("[A-Za-z]", _WORD.sub(" ", text))}
    for word in _WORD.finditer(text):
        if word[0] not in (*_MEANING, "over", "where", "near", "exact", "assuming", "GRH", "Poly"):
            letters = set(lexer.WORDS.sub("", word[0])) - known - {"_"}
            if sum(not constant(letter) for letter in letters) > 1:
                return word
    return None
