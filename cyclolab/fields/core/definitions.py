"""Turn what a user gives into a field."""

import cmath
import re
from dataclasses import dataclass, replace
from typing import Any, cast

from cyclolab.engine import Exact, Gen, convert, pari
from cyclolab.errors import InputError
from cyclolab.fields.core import coercion, display, embeddings, naming, towers, unknowns
from cyclolab.fields.core.model import Field, Number
from cyclolab.inputs.limits import check_degree
from cyclolab.notation import writing
from cyclolab.notation.field_text import Adjunction, FieldText, parse_field
from cyclolab.notation.parser import parse
from cyclolab.notation.pasted import python_number
from cyclolab.notation.symbolic import as_fraction, stated_unknown
from cyclolab.notation.tree import Node, constant, evaluate, negative, number
from cyclolab.values.base import is_pari


class _Polynomials(coercion.Arithmetic):
    """Evaluates a formula as a polynomial over a field, with x for one letter."""

    def __init__(self, base: Field, letter: str) -> None:
        self._base, self._letter = base, letter

    def coefficient(self, node: Node) -> Gen:
        return coercion.evaluate_in(self._base, node).absolute

    def name(self, name: str) -> Gen:
        return pari.x if name == self._letter else self.coefficient(Node("name", name=name))

    def multiply(self, a: Gen, b: Gen) -> Gen:
        check_degree(_degree(a) + _degree(b))
        return super().multiply(a, b)

    def power(self, a: Gen, exponent: int) -> Gen:
        if exponent < 0 and _degree(a):
            raise InputError(f"a polynomial cannot divide by {writing.letter(self._letter)}")
        check_degree(_degree(a) * exponent)
        return super().power(a, exponent)

    def irrational(self, node: Node) -> Gen:
        if self._letter in node.names():
            raise InputError(
                f"a polynomial cannot have {writing.letter(self._letter)} under a root"
            )
        return self.coefficient(node)


def _degree(polynomial: Gen) -> int:
    return int(pari.poldegree(polynomial, pari.x)) if polynomial else 0


@dataclass(frozen=True)
class Coefficients(Exact):
    """A polynomial in a letter, by its coefficients from the constant one up."""

    numbers: tuple[Number, ...]
    letter: str

    def over(self, field: Field) -> Gen:
        """The polynomial in x, over a field that must hold the coefficients."""
        return convert.polynomial(
            (coercion.read_element(field, c).absolute for c in self.numbers), pari.x
        )


def read_polynomial(field: Field, value: object) -> tuple[Gen, str]:
    """A polynomial over the field that is not constant, in x, and the letter that it was given in.

    A letter that is the unknown beyond doubt, as in a SymPy ``Poly``, may also be the field's.
    """
    if isinstance(value, Coefficients):
        if len(value.numbers) < 2:
            raise InputError("the polynomial is constant")
        return value.over(field), value.letter
    if isinstance(value, Number | Field):
        raise InputError("expected a polynomial, as text or in SymPy")
    steps, below = _description(field, value)
    if len(steps) != 1 or below is not None or steps[0].near is not None or steps[0].is_listed:
        raise InputError(f"expected one polynomial, not {value!r:.60}")
    step = steps[0]
    if step.name:  # The equation t = 2.
        step = Adjunction(
            Node("sum", children=(Node("name", name=step.name), negative(step.formula)))
        )
    if (letter := step.unknown or unknowns.of_step(field, step, ())) is None:
        raise InputError(
            f"{writing.formula(step.formula)} is constant, as it has no unknown over "
            f"{field.name()}: use a letter that is not the field's, "
            f"such as {naming.fresh_letter(field)}"
        )
    return _polynomial(field, step, letter, "it has no roots or factors"), letter


def read_field(base: Field | None, definition: object, root: Any) -> Field:
    """The extension of the base, or of Q, that a definition describes."""
    if isinstance(definition, Field | Number) and root is not None:
        raise InputError("root= chooses a root of a polynomial, and none was given")
    if base is None and isinstance(definition, Field):
        return definition
    ground = base or towers.rationals()
    if isinstance(definition, Number):
        return towers.adjoin(
            ground, definition, naming.by_letter(naming.unused_letter(ground, "theta"))
        )
    if isinstance(definition, Coefficients):
        polynomial, letter = read_polynomial(ground, definition)
        return _extension(
            ground, polynomial, _point(root), letter, naming.unused_letter(ground, letter)
        )
    if isinstance(definition, Field):
        steps, tower = list[Adjunction](), towers.stacked_field(ground, definition)
    else:
        steps, below = _description(ground, definition)
        if below is not None:
            base = ground = towers.flatten(_climb(ground, below), ground)
        tower = _climb(ground, _with_root(steps, root))
    if tower is ground and base is not None:  # Nothing is new: the extension has degree 1.
        value = coercion.evaluate_in(base, steps[0].formula if len(steps) == 1 else number(1))
        formula = parse(
            display.number_text(value, "ascii"), naming.letter_names(base), trusted=True
        )
        return towers.adjoin(
            base, value, naming.by_letter(naming.unused_letter(base, "theta"), formula)
        )
    return towers.flatten(tower, ground)


def _description(base: Field, definition: object, *, is_item: bool = False) -> FieldText:
    """The steps of a definition: text, a list, one expression, or PARI's ``nf`` or ``bnf``."""
    if isinstance(definition, str):
        coercion.check_j(base, definition, may_grow=True)
        found = parse_field(definition.removesuffix(display.UNDER_GRH), naming.letter_names(base))
        if found.base is not None and (is_item or base.degree > 1):
            raise InputError(f'"over" names a base, and here the base is {base.name()} already')
        return found
    if is_pari(definition) and (vector := cast(Gen, definition)).type() == "t_VEC":
        is_nf = len(vector) == 9 and vector[1].type() == "t_VEC"
        is_bnf = len(vector) == 10 and vector[6].type() == "t_VEC"
        nf = vector[6] if is_bnf else vector
        definition = nf[0] if is_nf or is_bnf else list(vector)
    if isinstance(definition, list | tuple):
        if all(as_fraction(item) is not None for item in definition):
            raise InputError("give a polynomial as text or in SymPy, not as a list of coefficients")
        if any(isinstance(getattr(item, "_core", None), Number) for item in definition):
            raise InputError("a list holds text or SymPy numbers: adjoin an element with extension")
        parts = (_description(base, item, is_item=True).steps for item in definition)
        return FieldText([step for part in parts for step in part])
    formula = coercion.tree_of(definition, field=base)
    return FieldText([Adjunction(formula, unknown=stated_unknown(definition))])


def _point(root: Any) -> complex | None:
    """The argument ``root`` as a complex number, if it was given."""
    if root is None:
        return None
    try:
        is_text = isinstance(root, str)
        point = python_number(re.sub(r"\*?i", "j", root)) if is_text else complex(root)
    except (TypeError, ValueError, OverflowError):
        point = cmath.nan
    if not cmath.isfinite(point):
        raise InputError(f"root must be a finite real or complex number, not {root!r}")
    return point


def _with_root(steps: list[Adjunction], root: Any) -> list[Adjunction]:
    """The steps, of which the last stands for the root that is nearest to ``root``."""
    if (point := _point(root)) is None:
        return steps
    if not steps or steps[-1].near is not None:
        raise InputError("root= chooses a root of a polynomial, and none was given without one")
    return [*steps[:-1], replace(steps[-1], near=point)]


def _climb(base: Field, steps: list[Adjunction]) -> Field:
    """The tower that adjoins each step in turn."""
    tower = base
    is_alone = len(steps) == 1
    written = {name for step in steps for name in (*step.formula.names(), step.name)}
    # For each unknown so far, the field that it was first used over.
    beneath: dict[str, Field] = {}
    repeated: set[str] = set()
    for step in steps:
        letter = unknowns.of_step(tower, step, beneath)
        if unclear := [n for n in step.formula.names() if n in repeated and n != letter]:
            raise InputError(
                f"{writing.letter(unclear[0])} is the unknown of several polynomials, so it is "
                f"unclear which root {writing.formula(step.formula)} means: "
                "give each its own letter"
            )
        if letter is None:
            tower = _number_extension(tower, step, is_alone)
        elif letter in beneath:
            repeated.add(letter)
            name = naming.unused_letter(tower, letter, written)
            tower = _further_root(tower, beneath[letter], step, letter, name)
        else:
            beneath[letter] = tower
            unknowns.check_linear(tower, step, letter, is_alone)
            tower = _extension(tower, _polynomial(tower, step, letter), step.near, letter, letter)
    return tower


def _number_extension(base: Field, step: Adjunction, is_alone: bool) -> Field:
    """The base with a number adjoined, or the base itself if that adds neither field nor name."""
    formula = step.formula
    if step.near is not None:
        raise InputError("root= chooses a root of a polynomial, and none was given")
    if step.name in naming.taken_letters(base):
        raise InputError(
            f"{writing.letter(step.name)} already names a generator: use another letter"
        )
    name = naming.by_letter(step.name, formula) if step.name else naming.for_number(base, formula)
    extension = towers.adjoin(base, coercion.algebraic_number(base, formula), name)
    if extension.relative_degree > 1 or step.name:
        return extension
    unknowns.check_idle(base, formula, is_alone)
    return base


def _polynomial(base: Field, step: Adjunction, letter: str, so: str = "it defines no field") -> Gen:
    try:
        polynomial = evaluate(step.formula, _Polynomials(base, letter))
    except coercion.NotInField as error:
        raise InputError(
            f"{error}. The coefficients must lie in {base.name()}: extend it"
        ) from None
    if _degree(polynomial) < 1:
        raise InputError(f"{writing.formula(step.formula)} is constant, so {so}")
    return polynomial


def _further_root(tower: Field, lower: Field, step: Adjunction, letter: str, name: str) -> Field:
    """Adjoin the root that a polynomial has on its own, though the tower may split it."""
    if not all(
        n == letter or constant(n) or n in naming.letter_names(lower) for n in step.formula.names()
    ):
        lower = tower
    try:
        polynomial = _polynomial(lower, step, letter)
    except InputError:
        lower, polynomial = tower, _polynomial(tower, step, letter)
    alone = _extension(lower, polynomial, step.near, letter, name)
    if lower is tower:
        return alone
    polynomial = _polynomial(tower, step, letter)
    factor = towers.factor_at(tower, polynomial, lambda b: embeddings.value(alone.generator, b))
    if _degree(factor) == 1:
        return tower
    is_conventional = _degree(factor) == _degree(polynomial) and step.near is None
    root = None if is_conventional else alone.generator
    return towers.simple_extension(tower, factor, naming.by_letter(name), root)


def _extension(base: Field, polynomial: Gen, near: complex | None, letter: str, name: str) -> Field:
    """The field of a polynomial, which is written in ``letter`` and whose root gets ``name``."""
    check_degree(_degree(polynomial) * base.degree)
    found = towers.polynomial_factors(base, polynomial)
    if len(found) > 1 or found[0][1] > 1:
        written = [(f.poldegree(), display.write_polynomial(base, f, letter), e) for f, e in found]
        written.sort(key=lambda factor: (factor[0], factor[1].replace("+", "~")))
        parts = "".join(writing.power(f"({f})", e) for _, f, e in written)
        raise InputError(
            f"{display.write_polynomial(base, polynomial, letter)} is reducible over "
            f"{base.name()}: it is {parts}. Use one of the factors"
        )
    field = towers.simple_extension(base, polynomial, naming.by_letter(name), near)
    if near is not None and not embeddings.is_nearest(field, near):
        raise InputError(
            f"{near:g} is equally near to two roots of "
            f"{display.write_polynomial(base, polynomial, letter)}: give a point nearer to one"
        )
    return field
