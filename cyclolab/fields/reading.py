"""Turn what a user gives into an element."""

from __future__ import annotations

import numbers
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from cyclolab.engine import convert
from cyclolab.errors import InputError, LimitExceeded
from cyclolab.fields import atoms, naming, towers
from cyclolab.fields import element as elements
from cyclolab.fields.embeddings import Atom
from cyclolab.notation import writing
from cyclolab.notation.parser import parse, query_decimal_j
from cyclolab.notation.symbolic import as_fraction, from_sympy, is_sympy
from cyclolab.notation.tree import Node, constant, evaluate

if TYPE_CHECKING:
    from cyclolab.fields.element import FieldElement
    from cyclolab.fields.field import NumberField


class NotInField(InputError):
    """A well-formed number lies outside the field."""


class _Numbers:
    """Evaluates a formula in a field, which with ``grow`` is extended as far as needed."""

    def __init__(self, field: NumberField, *, grow: bool = False) -> None:
        self.field, self._grow, self._names = field, grow, naming.names(field)

    def number(self, value: Fraction) -> FieldElement:
        return self.field._element(convert.from_fraction(value))

    def name(self, name: str) -> FieldElement:
        if (level := level_named(self._names, name)) is not None:
            return self.field(level.generator)
        if (node := constant(name)) is not None:
            return self.irrational(node)
        known = ", ".join(writing.formula(s) for s in naming.letters(self.field)) or "none"
        raise InputError(
            f"{writing.letter(name)} is not defined in {self.field._name()} (its letters: {known})"
        )

    def add(self, a: FieldElement, b: FieldElement) -> FieldElement:
        return a + b

    def multiply(self, a: FieldElement, b: FieldElement) -> FieldElement:
        result = a * b
        elements.check_size(result._value)
        return result

    def power(self, a: FieldElement, exponent: int) -> FieldElement:
        return a**exponent

    def irrational(self, node: Node) -> FieldElement:
        if node.kind in ("cos", "sin"):
            turn = (node.value if node.kind == "cos" else Fraction(1, 4) - node.value) % 1
            return self._atom(Atom(Node("cos", min(turn, 1 - turn))), node) / 2
        if node.kind == "unity":
            return self._atom(Atom(node), node)
        radicand = evaluate(node.children[0], self)
        if node.kind == "root":
            return self._atom(Atom(node, radicand), node) if radicand else radicand
        root = Node("power", Fraction(1, node.value.denominator), node.children)
        return (
            self._atom(Atom(root, radicand), node) if radicand else radicand
        ) ** node.value.numerator

    def _atom(self, atom: Atom, written: Node) -> FieldElement:
        found = (atoms.adjoin if self._grow else atoms.find)(self.field, atom)
        if found is None:
            message = f"{writing.formula(written)} is not in {self.field._name()}"
            if written == constant("j"):
                message += ": here j is exp(2πi/3), and the square root of -1 is i"
            raise NotInField(message)
        self.field = found.field
        return found


def level_named(names: dict[str, NumberField], name: str) -> NumberField | None:
    """The level of a letter. Its case matters only where the field has both."""
    return names.get(name) or next((f for n, f in names.items() if n.lower() == name.lower()), None)


def tree_of(value: Any, names: Any = ()) -> Node:
    """The syntax tree of text, a SymPy expression or an exact number."""
    if isinstance(value, str):
        return parse(value, names)
    if (rational := as_fraction(value)) is not None:
        return Node("number", rational)
    if is_sympy(value):
        return from_sympy(value)
    if isinstance(value, numbers.Complex):
        raise InputError(
            f"{value!r} is a floating-point number: give it exactly, as text or a Fraction"
        )
    raise InputError(f"expected text or an exact number, not {type(value).__name__} {value!r:.60}")


def check_j(field: NumberField, text: str, *, may_grow: bool = False) -> None:
    """Query a + bj with decimals, unless j is a letter of the field or i cannot be meant."""
    is_suspect = "." in text and "j" in text.lower()
    if not is_suspect or any(s.name == "j" or s == constant("j") for s in naming.letters(field)):
        return
    if may_grow or atoms.root_of_unity(field, 4):
        query_decimal_j(text)


def _check_cases(field: NumberField, node: Node) -> None:
    """Refuse x and X in one formula, where the field has only one of them."""
    names, seen = naming.names(field), dict[int, str]()
    for name in node.names():
        if (level := level_named(names, name)) and seen.setdefault(id(level), name) != name:
            raise InputError(
                f"{seen[id(level)]} and {name} would be read as one letter of {field._name()}"
            )


def evaluate_in(field: NumberField, node: Node) -> FieldElement:
    """The value of a formula, which must lie in the field."""
    _check_cases(field, node)
    try:
        return evaluate(node, _Numbers(field))
    except NotInField:
        # The whole may lie in the field though its parts do not, as (1 + i)/√2 in Q(ζ₈)
        # does, or i√3 in Q(j).
        if node.kind not in ("sum", "product", "power", "root"):
            raise
        found = towers.find(field, algebraic_number(field, node))
        if found is None:
            raise
        return found


def algebraic_number(field: NumberField, node: Node) -> FieldElement:
    """The value of a formula in the field's letters, in whatever field holds it."""
    names = naming.names(field)
    uses_field = any(level_named(names, name) or not constant(name) for name in node.names())
    return evaluate(node, _Numbers(field if uses_field else towers.rationals(), grow=True))


def read_element(field: NumberField, value: Any) -> FieldElement:
    """``value`` as an element of the field."""
    if isinstance(value, elements.FieldElement):
        if (found := towers.find(field, value)) is None:
            raise NotInField(f"{value} is not in {field._name()}")
        return found
    if (rational := as_fraction(value)) is not None:
        return field._element(convert.from_fraction(rational))
    if is_sympy(value):
        value = _without_indexed_roots(field, value)
    if isinstance(value, str):
        check_j(field, value)
    return evaluate_in(field, tree_of(value, naming.names(field) if isinstance(value, str) else ()))


def _without_indexed_roots(field: NumberField, expression: Any) -> Any:
    """Put letters back for the generators that `to_sympy` wrote as indexed roots."""
    import sympy

    if not expression.has(sympy.CRootOf):
        return expression
    named = naming.names(field).items()
    return expression.xreplace({f._generator_in_sympy(): sympy.Symbol(n) for n, f in named})


def find_element(field: NumberField, value: Any) -> FieldElement | None:
    """``value`` as an element of the field, or None if it is not one."""
    try:
        return read_element(field, value)
    except InputError as error:
        if isinstance(error, LimitExceeded) or (
            isinstance(value, str) and not isinstance(error, NotInField)
        ):
            raise
        return None
