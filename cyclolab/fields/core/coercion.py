"""Turn what a user gives into an element."""

import contextlib
import functools
import numbers
import operator
from collections.abc import Collection
from fractions import Fraction
from typing import cast

from cyclolab.engine import Gen, convert, foreign
from cyclolab.errors import InputError, LimitExceeded
from cyclolab.fields.core import atoms, display, from_pari, naming, towers
from cyclolab.fields.core.model import Atom, Field, Number
from cyclolab.notation import parser, writing
from cyclolab.notation.pasted import naming_words, parse, parse_generators
from cyclolab.notation.symbolic import as_fraction, from_sympy, is_sympy
from cyclolab.notation.tree import Node, constant, evaluate
from cyclolab.values.base import is_pari
from cyclolab.values.bounded import as_number


class NotInField(InputError):
    """A well-formed number lies outside the field."""


class Arithmetic:
    """The rational operations of a ring for `tree.evaluate` whose values are PARI's."""

    number = staticmethod(convert.from_fraction)
    add = staticmethod(operator.add)

    def multiply(self, a: Gen, b: Gen) -> Gen:
        return convert.check_size(a * b)

    def power(self, a: Gen, exponent: int) -> Gen:
        return convert.bounded_power(a, exponent)


class _Numbers:
    """Evaluates a formula in a field, which with ``grow`` is extended as far as needed."""

    def __init__(self, field: Field, *, grow: bool = False) -> None:
        self.field, self._grow, self._names = field, grow, naming.letter_names(field)

    def number(self, value: Fraction) -> Number:
        return self.field.element(convert.from_fraction(value))

    def name(self, name: str) -> Number:
        if (level := level_named(self._names, name)) is not None:
            return towers.lift(self.field, level.generator)
        if (node := constant(name)) is not None:
            return self.irrational(node)
        known = ", ".join(writing.formula(s) for s in self.field.letters) or "none"
        raise InputError(
            f"{writing.letter(name)} is not defined in {self.field.name()} (its letters: {known})"
        )

    def add(self, a: Number, b: Number) -> Number:
        a, b = in_one_field(a, b)
        return a.field.element(a.value + b.value)

    def multiply(self, a: Number, b: Number) -> Number:
        a, b = in_one_field(a, b)
        return a.field.element(convert.check_size(a.value * b.value))

    def power(self, a: Number, exponent: int) -> Number:
        return a.field.element(convert.bounded_power(a.value, exponent))

    def irrational(self, node: Node) -> Number:
        if node.kind in ("cos", "sin"):
            double = self._atom(atoms.double_cosine(node), node)
            return double.field.element(double.value / 2)
        if node.kind in ("unity", "indexed"):
            return self._atom(Atom(node), node)
        radicand = evaluate(node.children[0], self)
        if node.kind == "root":
            return self._atom(Atom(node, radicand), node) if radicand else radicand
        root = Node("power", Fraction(1, node.value.denominator), node.children)
        base = self._atom(Atom(root, radicand), node) if radicand else radicand
        return self.power(base, node.value.numerator)

    def _atom(self, atom: Atom, written: Node) -> Number:
        found = (atoms.adjoin if self._grow else atoms.find)(self.field, atom)
        if found is None:
            message = f"{writing.formula(written)} is not in {self.field.name()}"
            if written == constant("j"):
                message += ": here j is exp(2πi/3), and the square root of -1 is i"
            raise NotInField(message)
        self.field = found.field
        return found


def in_one_field(a: Number, b: Number) -> tuple[Number, Number]:
    """Both numbers in the field of one of them, the larger if possible."""
    if a.field is b.field:
        return a, b
    for field in sorted((a.field, b.field), key=lambda field: -field.degree):
        first, second = towers.find(field, a), towers.find(field, b)
        if first is not None and second is not None:
            return first, second
    raise InputError(
        f"{display.number_text(a)} of {a.field.name()} and {display.number_text(b)} of "
        f"{b.field.name()} lie in different fields: take both into the compositum"
    )


def level_named(names: dict[str, Field], name: str) -> Field | None:
    """The level that a letter generates. Case matters only where the field has both cases."""
    return names.get(name) or next((f for n, f in names.items() if n.lower() == name.lower()), None)


def tree_of(value: object, names: Collection[str] = (), field: Field | None = None) -> Node:
    """The syntax tree of text, an exact number, or an expression of SymPy or PARI.

    PARI's polmods are read in ``field``.
    """
    if isinstance(value := as_number(value), str):
        return parse(value, names)
    if is_pari(value):
        return foreign.to_tree(cast(Gen, value), functools.partial(_polmod_tree, field))
    if (rational := as_fraction(value)) is not None:
        return Node("number", rational)
    if is_sympy(value):
        return from_sympy(value)
    if isinstance(value, numbers.Complex):
        raise InputError(
            f"{value!r} is a floating-point number: give it exactly, as text or a Fraction"
        )
    advice = ": use its lift()" if hasattr(value, "lift") else ""
    raise InputError(
        f"expected text or an exact number, not {type(value).__name__} {value!r:.60}{advice}"
    )


def _polmod_tree(field: Field | None, value: Gen) -> Node:
    if field is None or (field.degree == 1 and value.mod().poldegree() > 1):
        raise InputError(
            f"{value} does not say which root of its modulus is meant: make the field K of "
            "that polynomial, and then call K on it"
        )
    number = read_element(field, value)
    return parser.parse(
        display.number_text(number, "ascii"), naming.letter_names(field), trusted=True
    )


def check_j(field: Field, text: str, *, may_grow: bool = False) -> None:
    """Query a + bj with decimals, unless j is a letter of the field or i cannot be meant."""
    if "j" not in text.lower() or any(s.name == "j" or s == constant("j") for s in field.letters):
        return
    try:
        parser.query_decimal_j(text)
    except InputError:
        if may_grow or atoms.find(field, atoms.unity(4)):
            raise


def _check_cases(field: Field, node: Node) -> None:
    """Refuse x and X in one formula, where the field has only one of them."""
    names = naming.letter_names(field)
    seen: dict[Field, str] = {}
    for name in node.names():
        if (level := level_named(names, name)) and seen.setdefault(level, name) != name:
            raise InputError(
                f"{seen[level]} and {name} would be read as one letter of {field.name()}"
            )


def evaluate_in(field: Field, node: Node) -> Number:
    """The value of a formula, which must lie in the field."""
    _check_cases(field, node)
    try:
        return evaluate(node, _Numbers(field))
    except NotInField:
        # The whole may lie in the field though its parts do not, as (1 + i)/√2 in Q(ζ₈)
        # does, or i√3 in Q(j).
        has_parts = node.kind in ("sum", "product", "power", "root")
        if not has_parts or (found := towers.find(field, algebraic_number(field, node))) is None:
            raise
        return found


def algebraic_number(field: Field, node: Node) -> Number:
    """The value of a formula in the field's letters, in whatever field holds it."""
    names = naming.letter_names(field)
    uses_field = any(level_named(names, name) or not constant(name) for name in node.names())
    if node.kind in ("cos", "sin"):
        with contextlib.suppress(NotInField):
            return evaluate(node, _Numbers(field))
    return evaluate(node, _Numbers(field if uses_field else towers.rationals(), grow=True))


def read_element(field: Field, value: object) -> Number:
    """``value`` as an element of the field."""
    if isinstance(value, Number):
        if (found := towers.find(field, value)) is None:
            if value.field.name() == field.name():
                source, target = display.description(value.field), display.description(field)
                raise NotInField(f"{display.number_text(value)} of {source}, is not in {target}")
            raise NotInField(f"{display.number_text(value)} is not in {field.name()}")
        return found
    if (rational := as_fraction(value)) is not None:
        return field.element(convert.from_fraction(rational))
    if is_pari(value) and (gen := cast(Gen, value)).type() == "t_POLMOD":
        return from_pari.polmod(field, gen, functools.partial(read_element, field))
    if is_pari(value) and gen.type() == "t_COL":
        return from_pari.column(field, gen)
    if not isinstance(value, str):
        return evaluate_in(field, tree_of(value, field=field))
    check_j(field, value)
    names = naming.letter_names(field)
    with naming_words(value, names):
        return evaluate_in(field, parse(value, names))


def lists_generators(field: Field, value: object) -> bool:
    """Whether a value is text such as (2, x), as an ideal prints."""
    return (
        isinstance(value, str)
        and "," in value
        and len(parse_generators(value, naming.letter_names(field))) > 1
    )


def find_element(field: Field, value: object) -> Number | None:
    """``value`` as an element of the field, or None if it is not one."""
    try:
        return read_element(field, value)
    except InputError as error:
        is_written = isinstance(value, str) or is_pari(value)
        if isinstance(error, LimitExceeded) or (is_written and not isinstance(error, NotInField)):
            raise
        return None
