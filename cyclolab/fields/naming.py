"""The user's letters: what a field's generators are called, and elements in terms of them."""

from __future__ import annotations

import itertools
from collections.abc import Container
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from cyclolab.engine import convert
from cyclolab.engine.session import Gen, pari
from cyclolab.fields import embeddings, towers
from cyclolab.notation import writing
from cyclolab.notation.tree import Node, constant
from cyclolab.notation.writing import Style as Style

if TYPE_CHECKING:
    from cyclolab.fields.element import FieldElement
    from cyclolab.fields.field import NumberField


class Naming(NamedTuple):
    """How a generator prints, and the formula that defined it if it was given as a number."""

    symbol: Node
    definition: Node | None = None


def by_letter(name: str, definition: Node | None = None) -> Naming:
    """The naming of a generator that has a letter."""
    return Naming(Node("name", name=name), definition)


def for_number(base: NumberField, formula: Node) -> Naming:
    """Roots of unity and plain radicals print as themselves. Any other number is θ."""
    formula = constant(formula.name) or formula if formula.name not in names(base) else formula
    radicand = formula.children[0] if formula.kind in ("root", "power") else None
    if radicand is not None and radicand.kind == "number" and radicand.value.denominator == 1:
        if formula.kind == "power" and formula.value == Fraction(1, 2):
            formula = Node("root", Fraction(2), (radicand,))
        if formula.kind == "root" and formula.value in (2, 3):
            return Naming(formula, formula)
    if formula.kind == "unity" and formula.value.numerator == 1:
        return Naming(formula, formula)
    return by_letter(unused(base, "theta"), formula)


def taken(field: NumberField) -> set[str]:
    """The letters that the field prints."""
    return {symbol.name for symbol in letters(field)}


def unused(field: NumberField, name: str, reserved: Container[str | None] = ()) -> str:
    """``name``, or if the field has that letter, it with a subscript that is not ``reserved``."""
    stem = name.partition("_")[0]
    numbered = (f"{stem}_{k}" for k in itertools.count(2) if f"{stem}_{k}" not in reserved)
    return next(n for n in itertools.chain([name], numbered) if n not in taken(field))


def levels(field: NumberField) -> list[NumberField]:
    """The simple extensions from Q up to the field, one for each generator."""
    if field._tower is not None:
        return levels(field._tower)
    return [] if field.base is field else [*levels(field.base), field]


def letters(field: NumberField) -> list[Node]:
    """The symbols of the generators, from the bottom of the tower."""
    return [level._naming.symbol for level in levels(field)]


def names(field: NumberField) -> dict[str, NumberField]:
    """The level that each letter generates.

    The last generator given as a number is also θ, unless it is an i or j lower in the tower.
    """
    chain = levels(field)
    numbers = [f for f in chain if f._naming.definition and not f._naming.symbol.name]
    has_alias = numbers and (numbers[-1] is chain[-1] or not is_constant(numbers[-1]))
    found = {"theta": numbers[-1]} if has_alias else {}
    return found | {f._naming.symbol.name: f for f in chain if f._naming.symbol.name}


def is_constant(level: NumberField) -> bool:
    """Whether a level's generator prints as i or j."""
    return level._naming.symbol in (constant("i"), constant("j"))


def terms(element: FieldElement) -> dict[tuple[int, ...], Fraction]:
    """The non-zero coefficients of an element, by the exponents of the generators."""
    field = element.field
    if field._tower is not None:
        return terms(towers.into_tower(element))
    if not element:
        return {}
    if field.base is field:
        return {(): convert.to_fraction(element._value)}
    result = {}
    for k, c in enumerate(convert.coefficients(element._polynomial, pari.x, field.relative_degree)):
        if c:
            for key, value in _coefficient_terms(field.base, c * field._scale**k).items():
                result[(*key, k)] = value
    return result


def _coefficient_terms(base: NumberField, value: Gen) -> dict[tuple[int, ...], Fraction]:
    if base.base is base:
        return {(): convert.to_fraction(value)}
    return terms(base._from_absolute(value))


def coordinates(element: FieldElement) -> list[Gen]:
    """The coefficients of an element on all monomials in the generators, 1 leading."""
    ranges = [range(level.relative_degree) for level in reversed(levels(element.field))]
    known = terms(element)
    return [convert.from_fraction(known.get(key[::-1], 0)) for key in itertools.product(*ranges)]


def variable(field: NumberField) -> str:
    """The letter in which to write the field's polynomial."""
    has_letter = field._tower is None and field._naming.definition is None
    return field._naming.symbol.name if has_letter else unused(field.base, "x")


def monic_coefficients(field: NumberField) -> list[FieldElement]:
    """The coefficients of the generator's minimal polynomial, the constant one leading."""
    n = field.relative_degree
    scaled = convert.coefficients(field._modulus, pari.x, n + 1)
    return [field.base._from_absolute(c / field._scale ** (n - k)) for k, c in enumerate(scaled)]


def write_polynomial(base: NumberField, polynomial: Gen, name: str, style: Style = "text") -> str:
    """A polynomial in x over ``base``, in the letter ``name`` and without denominators."""
    found = {
        (*key, k): value
        for k, c in enumerate(pari.Vecrev(polynomial))
        for key, value in terms(base._from_absolute(c)).items()
    }
    scale = int(pari.lcm([c.denominator for c in found.values()]))
    symbols = [*letters(base), Node("name", name=name)]
    return writing.expanded({key: c * scale for key, c in found.items()}, symbols, style)


def defining_polynomial(field: NumberField, name: str, style: Style = "text") -> str:
    """The minimal polynomial of the generator over the base."""
    polynomial = pari.subst(field._modulus, pari.x, field._scale * pari.x)
    return write_polynomial(field.base, polynomial / pari.pollead(polynomial), name, style)


def short_name(field: NumberField, style: Style = "text") -> str:
    """A name such as Q(j, θ)."""
    symbols = ", ".join(writing.formula(symbol, style) for symbol in letters(field))
    return (r"\mathbb{Q}" if style == "latex" else "Q") + (f"({symbols})" if symbols else "")


def _approximation(level: NumberField) -> str:
    """The generator to six digits, or to as many more as tell it from its conjugates."""
    z = complex(level.generator)
    for digits in range(6, 18):
        text = f"{z.real:.{digits}g}" + (f"{z.imag:+.{digits}g}i" if z.imag else "")
        if embeddings.is_nearest(level, complex(text.replace("i", "j"))):
            break
    return text


def definitions(field: NumberField, style: Style = "text") -> list[str]:
    """An equation for each letter of the field."""
    found = []
    for level in levels(field):
        symbol, formula = level._naming
        if formula is None:
            equation = f"{defining_polynomial(level, symbol.name, style)} = 0"
            if level._root is not None:
                about = r"\approx" if style == "latex" else "≈" if style == "text" else "near"
                equation += f", {writing.formula(symbol, style)} {about} {_approximation(level)}"
            found.append(equation)
        elif symbol.name:
            found.append(f"{writing.formula(symbol, style)} = {writing.formula(formula, style)}")
    return found


def description(field: NumberField, style: Style = "text") -> str:
    """The name, the base if it is not Q, and what the letters mean."""
    over, where = (
        (r"\text{ over }", r"\text{, where }") if style == "latex" else (" over ", ", where ")
    )
    text = short_name(field, style)
    if field.base.degree > 1:
        text += over + short_name(field.base, style)
    equations = definitions(field, style)
    return text + (
        where + (r",\ " if style == "latex" else ", ").join(equations) if equations else ""
    )
