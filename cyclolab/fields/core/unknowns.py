"""Decide whether a step of a definition is a number or a polynomial, and in which letter."""

import re
from collections.abc import Container

from cyclolab.errors import InputError
from cyclolab.fields.core import coercion, display, naming
from cyclolab.fields.core.model import Field
from cyclolab.notation import writing
from cyclolab.notation.field_text import Adjunction
from cyclolab.notation.tree import Node, constant

_VARIABLES = ("x", "y", "t", "X", "Y", "T")
_NAMES_OF_NUMBERS = ("phi", "zeta", "omega")


def of_step(base: Field, step: Adjunction, earlier: Container[str]) -> str | None:
    """The letter in which a step is a polynomial, or None if it is a number.

    ``earlier`` holds the unknowns of the steps before it, which may serve again.
    """
    formula, known, taken = step.formula, naming.letter_names(base), naming.taken_letters(base)
    if "theta" in known and naming.is_constant(known["theta"]):
        del known["theta"]
    new = [name for name in formula.names() if name not in taken]
    free = [name for name in new if not constant(name) and name not in known]
    if step.unknown:
        if step.unknown in taken and step.unknown not in earlier:
            raise _taken(base, formula)
        free = [step.name or step.unknown, *(name for name in free if name != step.unknown)]
    if len(free) > 1 or (free and step.name):
        # A letter of the base in the other case is not new.
        free = [n for n in free if n == step.unknown or not coercion.level_named(known, n)]
    if len(free) > 1 or (free and step.name):
        letters = " and ".join(map(writing.letter, [*filter(None, [step.name]), *free]))
        raise InputError(f"a polynomial over {base.name()} has one new letter, not {letters}")
    if free or step.name:
        return free[0] if free else None
    again = [n for n in formula.names() if n in earlier and _is_polynomial(step, n)]
    if len(again) == 1:
        return again[0]
    if formula.kind == "sum" and (letter := _constant_as_unknown(base, step, new)):
        return letter
    if step.is_equation:
        raise InputError(f"the equation has no new letter over {base.name()}")
    return None


def _is_polynomial(step: Adjunction, name: str) -> bool:
    """Whether a step is written as a polynomial in a letter, of degree 2 or more."""
    return (step.formula.degree(name) or 0) > 1 and _has_sum(step.formula)


def _has_sum(node: Node) -> bool:
    return node.kind == "sum" or (node.kind == "product" and any(map(_has_sum, node.children)))


def _constant_as_unknown(base: Field, step: Adjunction, new: list[str]) -> str | None:
    """The j of j² + j + 1, or the θ of θ² - θ - 1 where θ is also a second name of a number."""
    known, formula = naming.letter_names(base), step.formula

    def is_in_base(name: str) -> bool:
        return coercion.find_element(base, name) is not None

    raised = [n for n in new if _has_power_of(formula, n) and (n in known or not is_in_base(n))]
    if len(raised) != 1 or not all(is_in_base(name) for name in new if name not in raised):
        return None
    if step.is_listed and not step.is_equation and coercion.algebraic_number(base, formula):
        written, letter = writing.formula(formula), writing.letter(raised[0])
        raise InputError(
            f"{written} may be a number or a polynomial in {letter}: "
            f"write t = {written} for the number, or {written} = 0"
        )
    return raised[0]


def _has_power_of(node: Node, name: str) -> bool:
    """Whether a whole power of a letter, from its square up, stands within sums and products."""
    if node.kind == "power":
        return node.children[0].name == name and node.value.denominator == 1 and node.value > 1
    return node.kind in ("sum", "product") and any(_has_power_of(c, name) for c in node.children)


def check_linear(base: Field, step: Adjunction, letter: str, is_alone: bool) -> None:
    """Refuse a linear polynomial that is more likely a number with an undefined letter in it."""
    if step.is_equation or step.unknown or step.formula.degree(letter) != 1:
        return
    stem, _, order = letter.partition("_")
    if _has_sum(step.formula):
        is_definition = stem not in _NAMES_OF_NUMBERS and not _is_scientific(step.formula)
    else:
        is_definition = stem in _VARIABLES and is_alone and (base.degree == 1 or letter == "x")
    if is_definition and not step.is_listed:
        return
    shown = writing.letter(letter)
    advice = f"zeta{order} for a root of unity" if order else f"{shown} = … to define it"
    raise InputError(
        f"{shown} is not defined, and as a polynomial {writing.formula(step.formula)} adds "
        f"nothing: write {advice}, or give its polynomial"
    )


def _is_scientific(formula: Node) -> bool:
    """Whether a formula could be a number such as 1e-3."""
    return bool(re.fullmatch(r"-?[0-9/()]+\*[eE] [-+] [0-9]+", writing.formula(formula, "ascii")))


def check_idle(base: Field, formula: Node, is_alone: bool) -> None:
    """Refuse a number that adds nothing to the base, if it looks meant as something else."""
    letters = [name for name in formula.names() if not constant(name)]
    if "theta" in letters and "theta" not in naming.taken_letters(base):
        theta = display.number_text(coercion.read_element(base, "theta"))
        raise InputError(
            f"θ is not defined, except as a second name of {theta}: "
            "write θ = … to define it, or give its polynomial"
        )
    least = 1 if is_alone and formula.kind == "sum" else 2
    if _has_sum(formula) and any((formula.degree(name) or 0) >= least for name in letters):
        raise _taken(base, formula)


def _taken(base: Field, formula: Node) -> InputError:
    return InputError(
        f"{writing.formula(formula)} has no new letter: those of {base.name()} are "
        "taken, so write the polynomial in another"
    )
