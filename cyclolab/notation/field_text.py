"""Read the description of a field: a polynomial, an equation or a list of generators."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import gmpy2

from cyclolab.notation import writing
from cyclolab.notation.constants import multiple_of
from cyclolab.notation.pasted import PastedParser
from cyclolab.notation.tree import CLOSERS, Node, negative, number, sum_of


@dataclass(frozen=True)
class Adjunction:
    """One thing to adjoin.

    ``name`` is set by text such as ``t = sqrt(2)``, ``unknown`` where the text says in which
    letter the formula is a polynomial, and ``near`` where it says which root is meant.
    ``is_listed`` marks what stands in the brackets of ``Q(…)``, where numbers are expected.
    """

    formula: Node
    name: str | None = None
    is_equation: bool = False
    unknown: str | None = None
    near: complex | None = None
    is_listed: bool = False


class FieldText(NamedTuple):
    """The steps that build the field, in order, after those of the base if "over" names one."""

    steps: list[Adjunction]
    base: list[Adjunction] | None = None


def parse_field(text: str, names: Collection[str] = ()) -> FieldText:
    """What the text says of a field. There are no steps for Q."""
    parser = PastedParser(text, names)
    parser.in_list = True
    steps = _field(parser)
    base = _field(parser) if parser.accept("over") or parser.accept("/") else None
    steps = [step for step in steps if step not in (base or ())]
    if parser.peek(1).kind == "where":
        parser.expect(",")
    if parser.accept("where"):
        _define_letters(parser, base or [], steps)
    parser.expect("end")
    return FieldText(steps, base)


def _field(parser: PastedParser) -> list[Adjunction]:
    variable = _label(parser)
    if parser.peek().kind == "field":
        return _named_field(parser)
    if not _is_rationals(parser, 0):
        position = parser.peek().position
        first, *rest = _steps(parser)
        return [_polynomial_in(parser, first, variable, position) if variable else first, *rest]
    parser.take()
    steps: list[Adjunction] = []
    while parser.peek().kind in ("(", "["):
        closer = CLOSERS[parser.take().kind]
        group = _steps(parser)
        parser.expect(closer)
        slash = parser.peek().position
        is_over_a_base = parser.peek().kind == "/" and _is_rationals(parser, 1)
        if is_over_a_base or not parser.accept("/"):
            steps += [replace(step, is_listed=True) for step in group]
        elif len(group) > 1 or group[0] != Adjunction(Node("name", name=group[0].formula.name)):
            parser.fail('/ follows one letter, as in Q[x]/(f); for a base write "over"', slash)
        else:
            steps.append(_polynomial_in(parser, _step(parser), group[0].formula.name, slash + 1))
    return steps


def _named_field(parser: PastedParser) -> list[Adjunction]:
    """A field as Sage, Magma or GP makes it."""
    kind = parser.take().text
    parser.expect("(")
    if kind == "cyclotomic field":
        steps = [Adjunction(parser.root_of_unity(), is_listed=True)]
    elif kind == "quadratic field":
        position = parser.peek().position
        square = multiple_of(parser.formula())
        if square is None or gmpy2.is_square(square.numerator * square.denominator):
            parser.fail("a quadratic field needs a rational number that is no square", position)
        steps = [Adjunction(Node("root", Fraction(2), (number(square),)), is_listed=True)]
    else:
        steps = [_step(parser)] if kind == "number field" else []
    if kind == "number field" and [parser.peek(k).text for k in range(3)] == [",", "1", ")"]:
        parser.index += 2  # The flag of bnfinit, which asks for more data on the same field.
    if parser.peek().kind == ",":
        parser.fail("give one argument: a generator has the letter of its polynomial")
    parser.expect(")")
    return steps


def _polynomial_in(
    parser: PastedParser, step: Adjunction, letter: str, position: int
) -> Adjunction:
    if step.name or letter not in step.formula.names():
        parser.fail(f"expected a polynomial in {writing.letter(letter)}", position)
    return replace(step, unknown=letter)


def _is_rationals(parser: PastedParser, ahead: int) -> bool:
    following = parser.peek(ahead + 1).kind
    return parser.peek(ahead).text in ("Q", "q") and following in ("(", "[", "end", "where", ",")


def _label(parser: PastedParser) -> str | None:
    """Pass over the ``K =`` of ``K = Q(i)``, or the ``f(x) =`` of a polynomial and give its x."""
    kinds = [parser.peek(k).kind for k in range(5)]
    label, variable = parser.peek().text, parser.peek(2).text
    if kinds[:2] == ["name", "="] and (kinds[2] == "field" or _is_rationals(parser, 2)):
        parser.index += 2
    elif (
        kinds == ["name", "(", "name", ")", "="]
        and label not in ("Q", "i", "j")
        and all(token.text != label for token in parser.tokens[parser.index + 1 :])
        and not _is_rationals(parser, 5)
    ):
        parser.index += 5
        return variable
    return None


def _steps(parser: PastedParser) -> list[Adjunction]:
    steps = [_step(parser)]
    while parser.peek().kind == "," and parser.peek(1).kind != "where":
        comma = parser.take().position
        steps.append(_step(parser))
        _check_comma(parser, comma, steps[-2].formula, steps[-1].formula)
    return steps


def _check_comma(parser: PastedParser, comma: int, left: Node, right: Node) -> None:
    """Refuse a comma between digits where the text also makes sense with one number there."""
    sides = parser.text[comma - 1 : comma + 2 : 2]
    shared = set(left.names()) & set(right.names())
    if sides.isascii() and sides.isdigit() and (shared or "number" in (left.kind, right.kind)):
        parser.fail(
            "this comma may be part of a number or may part two formulas: "
            "write a decimal point, or put a space after it",
            comma,
        )


def _step(parser: PastedParser) -> Adjunction:
    left = parser.formula()
    if not parser.accept("="):
        return Adjunction(left)
    right = parser.formula()
    if left.kind == "name" and left.name not in right.names():
        return Adjunction(right, name=left.name)
    return Adjunction(sum_of(left, negative(right)), is_equation=True)


def _define_letters(parser: PastedParser, *groups: list[Adjunction]) -> None:
    """Put each clause after "where" in the place of the last open letter that it holds."""
    letters = {
        step.formula.name: (group, k)
        for group in groups
        for k, step in enumerate(group)
        if step.formula.kind == "name" and not step.name
    }
    while True:
        position = parser.peek().position
        clause = _step(parser)
        held = [clause.name] if clause.name else clause.formula.names()
        letter = next((name for name in reversed(letters) if name in held), None)
        if letter is None or not (clause.name or clause.is_equation):
            parser.fail("expected an equation for a letter of the field", position)
        if clause.is_equation:
            clause = replace(clause, unknown=letter, near=_approximation(parser, letter))
        group, k = letters.pop(letter)
        group[k] = clause
        if not parser.accept(","):
            return


def _approximation(parser: PastedParser, letter: str) -> complex | None:
    """The value in a following ``, x ≈ 1.26``."""
    start = parser.index
    if parser.accept(",") and parser.formula().name == letter and parser.peek().kind == "≈":
        return parser.point()
    parser.index = start
    return None
