"""The syntax tree of a formula, and its evaluation in any ring."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple, NoReturn, Protocol, TypeVar

from cyclolab.errors import InputError
from cyclolab.pickles import Stored

Kind = (
    Literal["number", "name", "sum", "product", "power", "root", "unity", "cos", "sin", "indexed"]
    | Literal["call", "map", "matrix", "row", "entry", "numeral"]
)
T = TypeVar("T")

BUILDERS = ("diag", "kron", "zeros", "eye")
"""The calls that build a matrix from a list of arguments."""
CLOSERS = {"(": ")", "[": "]", "{": "}"}
_STEPS = dict.fromkeys(CLOSERS, 1) | dict.fromkeys(CLOSERS.values(), -1)


class Token(NamedTuple):
    """``kind`` is "number", "name", "function", "end", a keyword or the sign itself."""

    kind: str
    text: str
    position: int


class Cursor:
    """A place among the tokens of a text, which close with "end". Each parser is one."""

    def __init__(self, text: str, tokens: list[Token]) -> None:
        self.text = text
        self.tokens = tokens
        self.index = 0

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[min(self.index + ahead, len(self.tokens) - 1)]

    def take(self) -> Token:
        token = self.peek()
        self.index += 1
        return token

    def accept(self, kind: str, then: str | None = None) -> bool:
        """Pass over a token of this kind, or over two of these kinds, and say if they were next."""
        if self.peek().kind != kind or (then and self.peek(1).kind != then):
            return False
        self.index += 2 if then else 1
        return True

    def expect(self, kind: str) -> None:
        if not self.accept(kind):
            self.fail(f"unexpected {self.peek().text!r}" if kind == "end" else f"expected {kind!r}")

    def separated(self, read: Callable[[], T], kind: str = ",") -> list[T]:
        """One or more of what ``read`` finds, with a token of this kind between each two."""
        found = [read()]
        while self.accept(kind):
            found.append(read())
        return found

    def fail(self, problem: str, position: int | None = None) -> NoReturn:
        """Raise an error that points at a position, or else at the next token."""
        raise error_at(self.text, self.peek().position if position is None else position, problem)


def depths(signs: Iterable[str]) -> Iterator[int]:
    """How many brackets are open after each of some characters, or kinds of token."""
    return itertools.accumulate(_STEPS.get(sign, 0) for sign in signs)


@dataclass(frozen=True)
class Node(Stored):
    """One node of a formula.

    ``value`` is the number itself, the exponent of a power, the index of a root, or an angle in
    turns: ``unity`` is exp(2πi·value) and ``cos`` is cos(2π·value). A fractional power is the
    principal one, whereas an odd ``root`` of a negative number is real. An ``indexed`` root is
    SymPy's ``CRootOf``: its children are the coefficients of an irreducible polynomial, from the
    constant one up, and ``value`` is its index.

    The other kinds occur in matrices only. A ``call`` applies the function ``name``, and a ``map``
    the user's automorphism of that name to the power ``value``. An ``entry`` marks a position.
    A ``numeral`` is a whole entry, and its ``name`` is the text of it.
    """

    kind: Kind
    value: Fraction = Fraction(0)
    children: tuple[Node, ...] = ()
    name: str = ""
    position: int = field(default=0, compare=False)

    def names(self) -> list[str]:
        """The names in the formula, each once, in order of appearance."""
        return list(dict.fromkeys(node.name for node in nodes(self) if node.kind == "name"))

    def degree(self, name: str) -> int | None:
        """The degree in a letter before anything cancels, or None if it is no polynomial in it."""
        if self.kind == "name":
            return int(self.name == name)
        degrees = [child.degree(name) for child in self.children]
        known = [degree for degree in degrees if degree is not None]
        if None in degrees:
            return None
        if not any(known):
            return 0
        if self.kind in ("sum", "product"):
            return max(known) if self.kind == "sum" else sum(known)
        is_natural = self.kind == "power" and self.value.denominator == 1 and self.value >= 0
        return known[0] * self.value.numerator if is_natural else None


def nodes(*trees: Node) -> Iterator[Node]:
    """All nodes of some trees, each before its children."""
    for node in trees:
        yield node
        yield from nodes(*node.children)


def number(value: Fraction | int) -> Node:
    """The node of a rational number."""
    return Node("number", Fraction(value))


def sum_of(*terms: Node) -> Node:
    """The node of a sum."""
    return Node("sum", children=terms)


def product_of(*factors: Node) -> Node:
    """The node of a product."""
    return Node("product", children=factors)


def negative(node: Node) -> Node:
    """The node of minus a formula."""
    if node.kind == "number":
        return number(-node.value)
    return Node("product", children=(number(-1), node), position=node.position)


def inverse(node: Node) -> Node:
    """The node of one over a formula."""
    return Node("power", Fraction(-1), (node,), position=node.position)


def call(name: str, *arguments: Node, position: int = 0) -> Node:
    """The node of a function."""
    return Node("call", children=arguments, name=name, position=position)


def matrix(rows: Sequence[Sequence[Node]], position: int = 0) -> Node:
    """The node of a matrix."""
    children = tuple(Node("row", children=tuple(row)) for row in rows)
    return Node("matrix", children=children, position=position)


def bare(entry: Node) -> Node:
    """An entry without the mark of its position."""
    return entry.children[0] if entry.kind == "entry" else entry


CONSTANTS = {"i": Fraction(1, 4), "j": Fraction(1, 3), "omega": Fraction(1, 3)}
"""The letters that stand for roots of unity, with their angles in turns."""


def constant(name: str) -> Node | None:
    """The root of unity that a letter stands for, in either case."""
    turn = CONSTANTS.get(name.lower())
    return None if turn is None else Node("unity", turn)


class RingOperations(Protocol[T]):
    """What `evaluate` needs of a ring."""

    def number(self, value: Fraction) -> T: ...
    def name(self, name: str) -> T: ...
    def add(self, a: T, b: T) -> T: ...
    def multiply(self, a: T, b: T) -> T: ...
    def power(self, a: T, exponent: int) -> T: ...

    def irrational(self, node: Node) -> T:
        """A radical, a root of unity, a cosine, a sine or an indexed root."""


def evaluate(node: Node, ring: RingOperations[T]) -> T:
    """The value of a formula in a ring."""
    if node.kind == "number":
        return ring.number(node.value)
    if node.kind == "name":
        return ring.name(node.name)
    if node.kind in ("sum", "product"):
        combine = ring.add if node.kind == "sum" else ring.multiply
        return functools.reduce(combine, (evaluate(child, ring) for child in node.children))
    if node.kind == "power" and node.value.denominator == 1:
        return ring.power(evaluate(node.children[0], ring), node.value.numerator)
    return ring.irrational(node)


def error_at(text: str, position: int, problem: str) -> InputError:
    """An error that points at a place in the text, on one line."""
    start, end = position - 30, position + 30
    before = f"…{text[start:position]}" if start > 0 else text[:position]
    after = f"{text[position:end]}…" if end < len(text) else text[position:]
    shown = "".join(c if c.isprintable() else " " for c in f"{before}▸{after}")
    place = f"at character {position + 1}"
    if "\n" in text.strip():
        line, column = text.count("\n", 0, position) + 1, position - text.rfind("\n", 0, position)
        place = f"in line {line} at character {column}"
    return InputError(f"{problem}, {place}: {shown}")
