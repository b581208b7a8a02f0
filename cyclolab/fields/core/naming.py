"""The user's letters: what a field's generators are called."""

import itertools
from collections.abc import Container
from fractions import Fraction

from cyclolab.fields.core.model import Field, Naming
from cyclolab.notation.angles import OF_AN_ARC
from cyclolab.notation.tree import Node, constant, nodes


def by_letter(name: str, definition: Node | None = None) -> Naming:
    """The naming of a generator that has a letter.

    A definition that holds an indexed root or an arc is dropped: the polynomial is printed instead.
    """
    if definition and any(n.kind == "indexed" or n.name == OF_AN_ARC for n in nodes(definition)):
        definition = None
    return Naming(Node("name", name=name), definition)


def for_number(base: Field, formula: Node) -> Naming:
    """The naming of a number: roots of unity and plain radicals are themselves, others θ."""
    if formula.name not in letter_names(base):
        formula = constant(formula.name) or formula
    radicand = formula.children[0] if formula.kind in ("root", "power") else None
    if radicand is not None and radicand.kind == "number" and radicand.value.denominator == 1:
        if formula.kind == "power" and formula.value == Fraction(1, 2):
            formula = Node("root", Fraction(2), (radicand,))
        if formula.kind == "root" and formula.value in (2, 3):
            return Naming(formula, formula)
    if formula.kind == "unity" and formula.value.numerator == 1:
        return Naming(formula, formula)
    return by_letter(unused_letter(base, "theta"), formula)


def taken_letters(field: Field) -> set[str]:
    """The letters that the field prints."""
    return {symbol.name for symbol in field.letters}


def unused_letter(field: Field, name: str, reserved: Container[str | None] = ()) -> str:
    """``name``, or if the field has that letter, it with a subscript that is not ``reserved``."""
    stem = name.partition("_")[0]
    numbered = (f"{stem}_{k}" for k in itertools.count(2) if f"{stem}_{k}" not in reserved)
    return next(n for n in itertools.chain([name], numbered) if n not in taken_letters(field))


def fresh_letter(field: Field) -> str:
    """A letter for a new generator, which in neither case is one of the field's."""
    used = {name.lower() for name in taken_letters(field)}
    return next((letter for letter in "xytzuvw" if letter not in used), unused_letter(field, "x"))


def letter_names(field: Field) -> dict[str, Field]:
    """The level that each letter generates.

    The last generator given as a number is also θ, unless it is an i or j lower in the tower.
    """
    chain = field.levels
    numbers = [f for f in chain if f.naming.definition and not f.naming.symbol.name]
    has_alias = numbers and (numbers[-1] is chain[-1] or not is_constant(numbers[-1]))
    found = {"theta": numbers[-1]} if has_alias else {}
    return found | {f.naming.symbol.name: f for f in chain if f.naming.symbol.name}


def is_constant(level: Field) -> bool:
    """Whether a level's generator prints as i or j."""
    return level.naming.symbol in (constant("i"), constant("j"))
