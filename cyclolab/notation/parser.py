"""Turn text into a syntax tree. Nothing in the text is ever run."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Literal

from gmpy2 import mpz

from cyclolab.errors import TooLarge
from cyclolab.inputs.limits import MAX_NESTING, MAX_TEXT, whole_number
from cyclolab.notation.constants import checked_exponent, multiple_of
from cyclolab.notation.lexer import Scanner, tokenize
from cyclolab.notation.tree import (
    CLOSERS,
    Cursor,
    Node,
    Token,
    error_at,
    inverse,
    negative,
    nodes,
    number,
    product_of,
)

_ROOT_INDEX = {"sqrt": 2, "cbrt": 3, "fourthroot": 4}
_GAP = re.compile(r"[\n\r\t\v\f\x1c-\x1f\x85\u2028\u2029]|\\q?quad")


def parse(text: str, names: Iterable[str] = (), *, trusted: bool = False) -> Node:
    """The tree of one formula. Only ``trusted`` text may pass the limit on length."""
    return Parser(text, names, trusted=trusted).whole()


def query_decimal_j(text: str) -> None:
    """Refuse a number as Python and engineers write it, where j would be taken as exp(2πi/3).

    This is the rule for a lone number, which has no other evidence. A codeword has its alphabet
    (`codewords.check_j`), and a matrix its other entries (`DocumentValues.readings_of_j`).
    """
    found = re.search(r"[0-9]\s*[jJ](?![A-Za-z_])", text)
    if found and re.search(r"\.[0-9]|(?<![\w^/])[01]j", text):
        problem = (
            "after a decimal number, or in 1j, j has two readings: write i for the square root "
            "of -1, or omega for exp(2πi/3)"
        )
        raise error_at(text, found.end() - 1, problem)


class Parser(Cursor):
    """A recursive-descent parser with one method for each level of precedence.

    With ``in_list`` a line break may part two formulas, so it is not taken for a product.
    """

    in_list = False

    def __init__(
        self,
        text: str,
        names: Iterable[str] = (),
        *,
        trusted: bool = False,
        scanner: Scanner | None = None,
        tokens: list[Token] | None = None,
    ) -> None:
        if not (trusted or tokens):
            whole_number(len(text), "the length of the text", 0, MAX_TEXT)
        super().__init__(text, tokens or tokenize(text, names, scanner))
        self.depth = 0

    def whole(self) -> Node:
        """One formula, after which the text must end."""
        node = self.formula()
        self.expect("end")
        return node

    def formula(self) -> Node:
        """A sum in which π stands only inside angles."""
        node = self.sum()
        if stray := next((part for part in nodes(node) if part.name == "pi"), None):
            self.fail("π is not algebraic: use it inside cos(…), sin(…) or exp(…)", stray.position)
        return node

    def sum(self) -> Node:
        terms = [self.product()]
        while self.peek().kind in ("+", "-"):
            minus = self.take().kind == "-"
            terms.append(negative(self.product()) if minus else self.product())
        return _join("sum", terms)

    def product(self) -> Node:
        factors = [self.signed(self.power)]
        after_division = False
        while True:
            token = self.peek()
            if self.accept("*"):
                self._check_star(token)
                factors.append(self.signed(self.power))
            elif self.accept("/"):
                factors.append(inverse(self.signed(self.power)))
            elif token.kind in ("name", "function", "number", *CLOSERS):
                self.check_implicit_product(factors, after_division)
                factors.append(self.power())
            else:
                return _join("product", factors)
            after_division = token.kind == "/"

    def _check_star(self, star: Token) -> None:
        """Refuse a star that may mark a conjugate, as in x* + 1."""
        sign, around = self.peek(), self.text[star.position - 1 : star.position + 2]
        is_attached = star.text in "*∗" and not around[:1].isspace()
        if is_attached and (sign.kind == "+" or (sign.kind == "-" and around[-1:].isspace())):
            self.fail("this * may be a product or a conjugate: put a factor in ( )", star.position)

    def check_implicit_product(self, factors: list[Node], after_division: bool) -> None:
        """Refuse the juxtapositions that readers take in different ways."""
        token, previous = self.peek(), self.tokens[self.index - 1]
        if token.kind == "number" and previous.kind == "name":
            a, k = previous.text, token.text[:20]
            self.fail(f"{a}{k} is ambiguous: write {a}^{k}, {k}*{a} or {a}_{k}")
        if token.kind == "number" and previous.kind == "number":
            self.fail("expected an operator between the two numbers")
        if token.text.startswith("."):
            self.fail("this dot may be a product or a decimal point: write * or 0.")
        if token.text == "frac" and previous.kind == factors[-1].kind == "number":
            kinds = [self.peek(k).kind for k in range(1, 7)]
            if kinds == ["{", "number", "}"] * 2 or kinds[0] == "number":
                self.fail("a mixed number is ambiguous: write + or * before it")
        if self.in_list and _GAP.search(self.text, previous.position, token.position):
            self.fail("the gap may part two formulas or two factors: write a comma or *")
        if after_division:
            fraction = factors[-2].kind == factors[-1].children[0].kind == "number"
            if not (fraction and token.kind == "name"):
                self.fail("a/bc is ambiguous: write a/(bc) or (a/b)c")

    def signed(self, read: Callable[[], Node]) -> Node:
        """Any number of signs, applied to what ``read`` finds after them."""
        is_negative = False
        while self.peek().kind in ("+", "-"):
            is_negative ^= self.take().kind == "-"
        return negative(read()) if is_negative else read()

    def power(self) -> Node:
        self.descend()
        node = self.atom()
        if self.accept("^"):
            node = self.raised(node, self.peek().position, self.signed(self.power))
        self.depth -= 1
        return node

    def descend(self) -> None:
        """Go one level down. The innermost power and its exponent are two, with no bracket."""
        self.depth += 1
        if self.depth > MAX_NESTING + 2:
            raise TooLarge(f"the formula is nested more deeply than the limit of {MAX_NESTING}")

    def raised(self, base: Node, position: int, exponent: Node) -> Node:
        if base.name.lower() == "e" and "pi" in exponent.names():
            return self._exponential(exponent, position)
        value = multiple_of(exponent)
        if value is None:
            self.fail("an exponent must be a rational number", position)
        return Node("power", checked_exponent(value), (base,), position=base.position)

    def atom(self) -> Node:
        token = self.take()
        if token.kind == "number":
            whole, _, decimals = token.text.partition(".")
            return number(Fraction(int(mpz(whole + decimals, 10)), 10 ** len(decimals)))
        if token.kind in CLOSERS:
            node = self.sum()
            self.expect(CLOSERS[token.kind])
            return node
        if token.kind == "name":
            return replace(self.letter(token), position=token.position)
        if token.kind == "function":
            return replace(self.function(token), position=token.position)
        self.fail("expected a number, a letter or a bracket", token.position)

    def letter(self, token: Token) -> Node:
        if token.text == "zeta" and self._has_order():
            self.accept("_")
            return Node("unity", Fraction(1, self.natural("the order of ζ")) % 1)
        return Node("name", name=self.subscripted(token.text))

    def subscripted(self, name: str) -> str:
        """A name with the subscript that comes next, if one does."""
        return f"{name}_{self.natural('a subscript', least=0)}" if self.accept("_") else name

    def _has_order(self) -> bool:
        kinds = [self.peek(k).kind for k in range(3)]
        return kinds[0] in ("_", "number") or kinds == ["(", "number", ")"]

    def natural(self, what: str, least: int = 1, *, may_be_sum: bool = False) -> int:
        """The whole number that comes next, as an argument or else as a whole formula."""
        position = self.peek().position
        value = multiple_of(self.formula() if may_be_sum else self.argument())
        if value is None or value.denominator != 1 or value < least:
            self.fail(f"{what} must be a whole number from {least} up", position)
        return value.numerator

    def point(self) -> complex:
        """The value of the next token, which is of the kind "≈"."""
        return complex("".join(self.take().text.split()).replace("i", "j"))

    def argument(self) -> Node:
        """What a function or a subscript takes: one atom, with any signs."""
        self.descend()
        node = self.signed(self.atom)
        self.depth -= 1
        return node

    def function(self, token: Token) -> Node:
        if token.text == "frac":
            return product_of(self._tex_argument(), inverse(self._tex_argument()))
        if token.text == "root":
            self.expect("(")
            radicand = self.sum()
            self.expect(",")
            index = self.natural("the index of a root")
            self.expect(")")
            return _root(radicand, index)
        if token.text in _ROOT_INDEX:
            indexed = token.text == "sqrt" and self.peek().kind == "[" and self.has_index(token)
            index = self.natural("the index of a root") if indexed else _ROOT_INDEX[token.text]
            return _root(self.argument(), index)
        position = self.peek().position
        if token.text == "exp":
            return self._exponential(self.argument(), position)
        is_bare = self.peek().kind not in CLOSERS and self.peek().text != "frac"
        half_turns = multiple_of(self.argument(), pi=1)
        if half_turns is None or (is_bare and self.peek().kind in ("/", "*", "^")):
            self.fail(f"{token.text} needs a rational multiple of π in brackets", position)
        cos, sin = Node("cos", half_turns / 2), Node("sin", half_turns / 2)
        return {"cos": cos, "sin": sin, "tan": product_of(sin, inverse(cos))}[token.text]

    def has_index(self, root: Token) -> bool:
        """Whether the [ after a root opens its index, as in LaTeX, or its radicand."""
        first, following = self.text[root.position], self.peek(3).kind
        if first == "\\" or following == "{":
            return True
        is_followed = following in ("(", "number", "name", "function")
        if first != "S" and self.peek(2).kind == "]" and is_followed:
            self.fail("[ ] may hold the index or the radicand: write root(a, n) or sqrt(a)*b")
        return False

    def _tex_argument(self) -> Node:
        """An argument of a fraction. TeX takes one digit only where there are no braces."""
        token = self.peek()
        if token.kind == "number" and token.text.isdigit() and len(token.text) > 1:
            self.tokens[self.index] = Token("number", token.text[1:], token.position + 1)
            return number(int(token.text[0]))
        return self.argument()

    def _exponential(self, exponent: Node, position: int) -> Node:
        half_turns = multiple_of(exponent, pi=1, imaginary=1)
        if half_turns is None:
            hint = (
                " (j is exp(2πi/3); the square root of -1 is i)" if "j" in exponent.names() else ""
            )
            self.fail(f"exp needs a rational multiple of πi{hint}", position)
        return Node("unity", half_turns / 2 % 1)


def _root(radicand: Node, index: int) -> Node:
    return Node("root", 1 / checked_exponent(Fraction(1, index)), (radicand,))


def _join(kind: Literal["sum", "product"], parts: list[Node]) -> Node:
    if len(parts) == 1:
        return parts[0]
    return Node(kind, children=tuple(parts), position=parts[0].position)
