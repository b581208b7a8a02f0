"""Turn what a user gives into a field."""

from __future__ import annotations

import cmath
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from cyclolab.engine import convert
from cyclolab.engine.session import Gen, pari
from cyclolab.errors import DivisionByZero, InputError
from cyclolab.fields import element as elements
from cyclolab.fields import field as fields
from cyclolab.fields import naming, reading, towers
from cyclolab.limits import check_degree
from cyclolab.notation import writing
from cyclolab.notation.field_text import Step, parse_field
from cyclolab.notation.symbolic import as_fraction
from cyclolab.notation.tree import Node, constant, evaluate

if TYPE_CHECKING:
    from cyclolab.fields.field import NumberField


class _Polynomials:
    """Evaluates a formula as a polynomial over a field, with x for one letter."""

    def __init__(self, base: NumberField, letter: str) -> None:
        self._base, self._letter = base, letter

    def coefficient(self, node: Node) -> Gen:
        return reading.evaluate_in(self._base, node)._absolute

    def number(self, value: Fraction) -> Gen:
        return convert.from_fraction(value)

    def name(self, name: str) -> Gen:
        return pari.x if name == self._letter else self.coefficient(Node("name", name=name))

    def add(self, a: Gen, b: Gen) -> Gen:
        return a + b

    def multiply(self, a: Gen, b: Gen) -> Gen:
        check_degree(_degree(a) + _degree(b))
        return elements.check_size(a * b)

    def power(self, a: Gen, exponent: int) -> Gen:
        if exponent < 0 and _degree(a):
            raise InputError(f"a polynomial cannot divide by {writing.letter(self._letter)}")
        if exponent < 0 and not a:
            raise DivisionByZero("division by zero")
        check_degree(_degree(a) * exponent)
        return elements.bounded_power(a if exponent >= 0 else 1 / a, abs(exponent))

    def irrational(self, node: Node) -> Gen:
        if self._letter in node.names():
            raise InputError(
                f"a polynomial cannot have {writing.letter(self._letter)} under a root"
            )
        return self.coefficient(node)


def _degree(polynomial: Gen) -> int:
    return int(pari.poldegree(polynomial, pari.x)) if polynomial else 0


def read_field(base: NumberField | None, definition: Any, root: Any) -> NumberField:
    """The extension of the base, or of Q, that a definition describes."""
    if isinstance(definition, fields.NumberField | elements.FieldElement) and root is not None:
        raise InputError("root= chooses a root of a polynomial, and none was given")
    if base is None and isinstance(definition, fields.NumberField):
        return definition
    ground = base or towers.rationals()
    if isinstance(definition, elements.FieldElement):
        return towers.adjoin(ground, definition, naming.by_letter(naming.unused(ground, "theta")))
    if isinstance(definition, fields.NumberField):
        tower = towers.stack(ground, definition)
    else:
        tower = _climb_steps(ground, _steps(ground, definition), _near(root))
    if tower is ground and base is not None:
        return towers.adjoin(base, base(1), naming.by_letter(naming.unused(base, "theta")))
    return towers.flatten(tower, ground)


def _steps(base: NumberField, definition: Any) -> list[Step]:
    if isinstance(definition, str):
        return parse_field(definition, naming.names(base))
    if isinstance(definition, list | tuple):
        if all(as_fraction(item) is not None for item in definition):
            raise InputError("give a polynomial as text or in SymPy, not as a list of coefficients")
        return [step for item in definition for step in _steps(base, item)]
    return [Step(reading.tree_of(definition))]


def _near(root: Any) -> complex | None:
    if root is None:
        return None
    try:
        point = complex(root)
    except (TypeError, ValueError, OverflowError):
        point = cmath.nan
    if not cmath.isfinite(point):
        raise InputError(f"root must be a finite real or complex number, not {root!r}")
    return point


def _climb_steps(base: NumberField, steps: list[Step], root: complex | None) -> NumberField:
    tower, used_root = base, False
    for k, step in enumerate(steps):
        letter = _unknown(tower, step)
        if letter is not None:
            used_root = k == len(steps) - 1
            tower = _polynomial_extension(tower, step, letter, root if used_root else None)
            continue
        if step.name in naming.taken(tower):
            raise InputError(
                f"{writing.letter(step.name)} already names a generator: use another letter"
            )
        formula = step.formula
        name = (
            naming.by_letter(step.name, formula) if step.name else naming.for_number(tower, formula)
        )
        extension = towers.adjoin(tower, reading.algebraic_number(tower, formula), name)
        if extension.relative_degree > 1 or step.name:
            tower = extension
        elif len(steps) == 1 and _is_polynomial_in_old_letter(tower, formula):
            raise InputError(
                f"{writing.formula(formula)} has no new letter: those of {tower._name()} are "
                "taken, so write the polynomial in another"
            )
    if root is not None and not used_root:
        raise InputError("root= chooses a root of a polynomial, and none was given")
    return tower


def _is_polynomial_in_old_letter(field: NumberField, formula: Node) -> bool:
    return formula.kind == "sum" and any(not constant(name) for name in formula.names())


def _unknown(base: NumberField, step: Step) -> str | None:
    """The letter in which a step is a polynomial, or None if it is a number."""
    known, taken = naming.names(base), naming.taken(base)
    new = [name for name in step.formula.names() if name not in taken]
    free = [name for name in new if not constant(name) and name not in known]
    if len(free) > 1 or (free and step.name):
        free = [name for name in free if not reading.level_named(known, name)]
    if len(free) > 1 or (free and step.name):
        letters = " and ".join(map(writing.letter, [*filter(None, [step.name]), *free]))
        raise InputError(f"a polynomial over {base._name()} has one new letter, not {letters}")
    if free:
        return free[0]
    # In j² + j + 1 the letter is the unknown, though elsewhere it is a constant. So is θ in
    # θ² - θ - 1 over Q(i), though it is also a second name of i.
    raised = [
        name
        for name in new
        if _has_power_of(step.formula, name) and (name in known or name not in base)
    ]
    if (
        len(raised) == 1
        and not step.name
        and all(name in base for name in new if name not in raised)
    ):
        return raised[0]
    if step.is_equation:
        raise InputError(f"the equation has no new letter over {base._name()}")
    return None


def _has_power_of(formula: Node, name: str) -> bool:
    def has_power(node: Node) -> bool:
        if node.kind == "power":
            return node.children[0].name == name and node.value.denominator == 1 and node.value > 1
        return node.kind in ("sum", "product") and any(map(has_power, node.children))

    return formula.kind == "sum" and has_power(formula)


def _polynomial_extension(
    base: NumberField, step: Step, letter: str, root: complex | None
) -> NumberField:
    try:
        polynomial = evaluate(step.formula, _Polynomials(base, letter))
    except reading.NotInField as error:
        raise InputError(f"{error}. The coefficients must lie in the base: extend it") from None
    if _degree(polynomial) < 1:
        raise InputError(f"{writing.formula(step.formula)} is constant, so it defines no field")
    check_degree(_degree(polynomial) * base.degree)
    found = towers.factors(base, polynomial)
    if len(found) > 1 or found[0][1] > 1:
        written = sorted(
            (f.poldegree(), naming.write_polynomial(base, f, letter), e) for f, e in found
        )
        parts = "".join(
            writing.power(f"({f})", e) for _, f, e in sorted(written, key=_factor_order)
        )
        raise InputError(
            f"{naming.write_polynomial(base, polynomial, letter)} is reducible over "
            f"{base._name()}: it is {parts}. Use one of the factors"
        )
    return towers.simple_extension(base, polynomial, naming.by_letter(letter), root)


def _factor_order(factor: tuple[Gen, str, int]) -> tuple[Gen, str]:
    return factor[0], factor[1].replace("+", "~")
