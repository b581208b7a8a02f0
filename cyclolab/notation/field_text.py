"""Read the description of a field: a polynomial, an equation or a list of generators."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from cyclolab.notation.parser import Parser
from cyclolab.notation.tree import Node, negative


class Step(NamedTuple):
    """One thing to adjoin. ``name`` is set by text such as ``t = sqrt(2)``."""

    formula: Node
    name: str | None = None
    is_equation: bool = False


def parse_field(text: str, names: Iterable[str] = ()) -> list[Step]:
    """The steps that build the field, in order. There are none for Q."""
    parser = Parser(text, names)
    _skip_label(parser)
    if not _is_rationals(parser, 0):
        steps = _steps(parser)
    else:
        parser.take()
        steps = []
        while (bracket := parser.peek().kind) in ("(", "["):
            parser.take()
            group = _steps(parser)
            parser.expect(")" if bracket == "(" else "]")
            # In Q[x]/(f) the polynomial takes the place of the letter.
            steps += [_step(parser)] if len(group) == 1 and parser.accept("/") else group
    parser.expect("end")
    return steps


def _is_rationals(parser: Parser, ahead: int) -> bool:
    following = parser.peek(ahead + 1).kind
    return parser.peek(ahead).text in ("Q", "q") and following in ("(", "[", "end")


def _skip_label(parser: Parser) -> None:
    """Pass over the ``K =`` of ``K = Q(i)`` and the ``f(x) =`` of ``f(x) = x^2 + 1``."""
    kinds = [parser.peek(k).kind for k in range(5)]
    if kinds[:2] == ["name", "="] and _is_rationals(parser, 2):
        parser.index += 2
    elif kinds == ["name", "(", "name", ")", "="] and parser.peek().text not in ("Q", "i", "j"):
        label = parser.peek().text
        if all(token.text != label for token in parser.tokens[1:]):
            parser.index += 5


def _steps(parser: Parser) -> list[Step]:
    steps = [_step(parser)]
    while parser.accept(","):
        steps.append(_step(parser))
    return steps


def _step(parser: Parser) -> Step:
    left = parser.formula()
    if not parser.accept("="):
        return Step(left)
    right = parser.formula()
    if left.kind == "name" and left.name not in right.names():
        return Step(right, name=left.name)
    return Step(Node("sum", children=(left, negative(right))), is_equation=True)
