"""Numbers, polynomials and fields, written in the user's letters."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from cyclolab.engine import Gen, cached, convert, numerics, pari
from cyclolab.fields.core import embeddings, naming, towers
from cyclolab.fields.core.model import Field, Number
from cyclolab.notation import symbolic, writing
from cyclolab.notation.tree import Node
from cyclolab.notation.writing import Style

UNDER_GRH = " (assuming GRH)"
"""Follows the description of a field that is what was asked for only under that hypothesis."""
ADVICE_ON_BASE = ". To choose another base"


def terms(element: Number) -> dict[tuple[int, ...], Fraction]:
    """The non-zero coefficients of an element, by the exponents of the generators."""
    field = element.field
    if field.tower is not None:
        return terms(towers.into_tower(element))
    if not element:
        return {}
    if field.base is field:
        return {(): convert.to_fraction(element.value)}
    coefficients = convert.coefficients(element.polynomial, pari.x, field.relative_degree)
    return {
        (*key, k): value
        for k, c in enumerate(coefficients)
        if c
        for key, value in _coefficient_terms(field.base, c * field.scale**k).items()
    }


def _coefficient_terms(base: Field, value: Gen) -> dict[tuple[int, ...], Fraction]:
    """The `terms` of a non-zero polynomial in the y of the base."""
    if base.base is base:
        return {(): convert.to_fraction(value)}
    return terms(base.from_absolute(value))


def number_text(number: Number, style: Style = "text") -> str:
    """The number as it prints."""
    return writing.polynomial(terms(number), number.field.letters, style)


def simplicity(number: Number) -> tuple[int, int, str]:
    """A sort key that puts first what is short to write, the same on every PARI."""
    written = number_text(number, "ascii")
    return len(written.replace("theta", "t")), written.count("-"), written


def variable(field: Field) -> str:
    """The letter in which to write the field's polynomial."""
    has_letter = field.tower is None and field.naming.definition is None
    return field.naming.symbol.name if has_letter else naming.unused_letter(field.base, "x")


def polynomial_text(
    numbers: Sequence[Number], name: str, style: Style = "text", *, whole: bool = False
) -> str:
    """The polynomial with these coefficients, the constant one leading, in the letter ``name``.

    With ``whole`` it is multiplied by its common denominator.
    """
    found = {(*key, k): value for k, c in enumerate(numbers) for key, value in terms(c).items()}
    scale = math.lcm(*(c.denominator for c in found.values())) if whole else 1
    symbols = [*numbers[0].field.letters, Node("name", name=name)]
    return writing.expanded({key: c * scale for key, c in found.items()}, symbols, style)


def write_polynomial(base: Field, polynomial: Gen, name: str, style: Style = "text") -> str:
    """A non-zero polynomial in x over ``base``, in the letter ``name`` and without denominators."""
    return polynomial_text(
        list(map(base.from_absolute, pari.Vecrev(polynomial))), name, style, whole=True
    )


def defining_polynomial(field: Field, name: str, style: Style = "text") -> str:
    """The minimal polynomial of the generator over the base."""
    return write_polynomial(field.base, field.minimal_polynomial, name, style)


def _approximation(level: Field) -> str:
    """The generator to six digits, or to as many more as tell it from its conjugates."""
    z = numerics.to_complex(embeddings.value(level.generator, 64))
    # Where no double is near enough, a point on the far side from the next root will do.
    beside = [(z * (1 + 1e-6 * side), 10) for side in (1, -1, 1j, -1j)]
    for point, digits in [*((z, k) for k in range(6, 18)), *beside, (z, 17)]:
        text = f"{point.real:.{digits}g}" + (f"{point.imag:+.{digits}g}i" if point.imag else "")
        if embeddings.is_nearest(level, complex(text.replace("i", "j"))):
            break
    return text


def definitions(field: Field, style: Style = "text", *, located: bool = False) -> list[str]:
    """An equation for each letter of the field. ``located`` names even a conventional root."""
    found = []
    for level in field.levels:
        symbol, formula = level.naming.symbol, level.naming.definition
        if formula is None:
            equation = f"{defining_polynomial(level, symbol.name, style)} = 0"
            if level.root is not None or located:
                about = {"text": "≈", "ascii": "near", "latex": r"\approx"}[style]
                equation += f", {writing.formula(symbol, style)} {about} {_approximation(level)}"
            found.append(equation)
        elif symbol.name:
            found.append(f"{writing.formula(symbol, style)} = {writing.formula(formula, style)}")
    return found


def where(field: Field, style: Style = "text") -> str:
    """The clause that defines the field's letters, if any needs it."""
    equations = (r",\ " if style == "latex" else ", ").join(definitions(field, style))
    return writing.words(", where ", style) + equations if equations else ""


def advice_on_base(field: Field) -> str:
    """What to add to an error that a larger base might avoid."""
    letters = field.letters[: len(field.base.letters) + 1]
    is_plain = len(letters) < len(field.letters) and not any(symbol.name for symbol in letters)
    example = f'"Q({", ".join(writing.formula(a, "ascii") for a in letters)})"' if is_plain else "F"
    return f"{ADVICE_ON_BASE}, write K.over({example}), or --base on the command line"


def description(field: Field, style: Style = "text") -> str:
    """The name, the base if it is not Q, and what the letters mean."""
    over = writing.words(" over ", style) + field.base.name(style) if field.base.degree > 1 else ""
    return field.name(style) + over + where(field, style)


@cached
def _generator_in_sympy(level: Field) -> Any:
    """The formula of a generator, or else an indexed root."""
    formula = level.naming.definition
    if formula is None or formula.names():
        return embeddings.sympy_root(level.generator)
    return symbolic.to_sympy(formula, {})


def to_sympy(number: Number) -> Any:
    """The number as an exact SymPy expression."""
    import sympy

    if number.rational is not None:
        return sympy.Rational(number.rational.numerator, number.rational.denominator)
    generators = [_generator_in_sympy(level) for level in number.field.levels]
    summands = (
        sympy.Rational(c.numerator, c.denominator) * sympy.Mul(*map(pow, generators, key))
        for key, c in terms(number).items()
    )
    return sympy.Add(*map(sympy.expand_mul, summands))


def polynomial_in_sympy(numbers: Sequence[Number], letter: str) -> Any:
    """The SymPy ``Poly`` with these coefficients, the constant one leading."""
    import sympy

    return sympy.Poly([to_sympy(c) for c in reversed(numbers)], sympy.Symbol(letter))
