"""Arithmetic in one field that grows to hold whatever numbers a computation meets."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NoReturn, TypeVar

from cyclolab.engine import Gen, convert, numerics, pari
from cyclolab.errors import InputError, TooLarge
from cyclolab.fields.core import atoms, coercion, display, embeddings, naming, towers
from cyclolab.fields.core.model import Atom, Field, Number
from cyclolab.fields.theory import conjugates
from cyclolab.inputs.limits import MAX_DEGREE
from cyclolab.notation import symbolic, writing
from cyclolab.notation.parser import parse
from cyclolab.notation.tree import Node, constant, evaluate

T = TypeVar("T")

_MOST_DEGREE_TO_FACTOR = 48


class FieldTooLarge(TooLarge):
    """The numbers need a field of too high a degree."""


class _Grown(Exception):
    """The field was extended, so the values that were computed in it are out of date."""


class Growing(coercion.Arithmetic):
    """A ring for `tree.evaluate`, whose values are PARI's. Use it through `settle`.

    ``most_degree`` limits the extensions that take factoring, which are all but that of Q.
    That one may be four times as large.
    """

    def __init__(self, most_degree: int = MAX_DEGREE) -> None:
        self.field = towers.rationals()
        self._most_degree = most_degree
        self._known: dict[object, Gen] = {}
        self._angles: list[Node] = []
        self._angle_degree = 1
        self._roots: dict[tuple[object, ...], Number] = {}

    def settle(self, compute: Callable[[], T]) -> T:
        """The result of a computation, which starts again whenever it extends the field.

        An extension at least doubles the degree, so there are few. The last field is closed under
        complex conjugation.
        """
        while True:
            try:
                result = compute()
                self._close()
                return result
            except _Grown:
                self._known.clear()

    def _check_degree(self, degree: int) -> None:
        is_new = degree > self.field.degree
        if is_new and degree > self._most_degree * (1 if self.field.degree > 1 else 4):
            raise FieldTooLarge(f"the entries need a field of a degree above {self._most_degree}")

    def _grow(self, field: Field) -> NoReturn:
        self._check_degree(field.degree)
        self.field = field
        raise _Grown

    def _close(self) -> None:
        if (closed := conjugates.closed_under_conjugation(self.field)) is not self.field:
            self._grow(closed)

    def _here(self, found: Number) -> Gen:
        """The value of a number of the field. One of an extension makes the field grow to that."""
        if found.field is not self.field:
            self._grow(found.field)
        return found.value

    def name(self, name: str) -> Gen:
        if (node := constant(name)) is None:
            raise InputError(f"{writing.letter(name)} is not defined in Q (its letters: none)")
        return self.atom(node, None)

    def irrational(self, node: Node) -> Gen:
        if node.kind == "indexed":
            coefficients = [self.number(c.value) for c in node.children]
            return self.root(coefficients, complex(*symbolic.value_of_root(node)), "theta")
        return self.atom(node, evaluate(node.children[0], self) if node.children else None)

    def atom(self, node: Node, radicand: Gen | None) -> Gen:
        """A root of unity, a cosine, a sine, or a radical whose radicand has this value."""
        inside = None if radicand is None else self.field.element(radicand)
        if (key := (node.kind, node.value, inside and inside.text)) not in self._known:
            self._known[key] = self._new_atom(node, inside)
        return self._known[key]

    def _new_atom(self, node: Node, radicand: Number | None) -> Gen:
        exponent = node.value.numerator
        if node.kind in ("cos", "sin"):
            double = atoms.double_cosine(node)
            return self._adjoin(double, atoms.twice(double.node)) / 2
        if radicand is None:
            zeta = atoms.unity(node.value.denominator)
            return self._adjoin(zeta, zeta.node) ** exponent
        if not radicand:
            return self.power(radicand.value, exponent)
        # The radicand is written in the field's own letters, as the field remembers its atoms.
        inside = (parse(display.number_text(radicand, "ascii"), trusted=True),)
        is_root = node.kind == "root"
        index = exponent if is_root else node.value.denominator
        root = Node("root", Fraction(index), inside)
        if not is_root and index != 2:
            root = Node("power", Fraction(1, index), inside)
        return self.power(self._adjoin(Atom(root, radicand), root), 1 if is_root else exponent)

    def _adjoin(self, atom: Atom, formula: Node) -> Gen:
        if atom.radicand is None and atom.node.value.denominator > MAX_DEGREE:
            try:
                atoms.polynomial_of(atom, self.field)
            except TooLarge as error:
                raise FieldTooLarge(str(error)) from None
        if atom.radicand is None:
            self.expect(atom.node)
        return self._here(atoms.adjoin(self.field, atom, naming.for_number(self.field, formula)))

    def expect(self, angle: Node) -> None:
        """Note that a root of unity or a cosine will be needed.

        If the angles so far fill a large cyclotomic field, all starts again from that, as
        factoring over a part of it would take minutes.
        """
        if angle in self._angles:
            return
        self._angles.append(angle)
        order = math.lcm(*(node.value.denominator for node in self._angles))
        if order <= _MOST_DEGREE_TO_FACTOR:
            return
        degree = _degree_of_angles(self._angles)
        self._check_degree(degree)
        is_real = all(a.kind == "cos" or a.value.denominator <= 2 for a in self._angles)
        is_whole = degree * (2 if is_real else 1) == pari.eulerphi(order)
        if is_whole and degree > max(_MOST_DEGREE_TO_FACTOR, self._angle_degree):
            self._angle_degree = degree
            self.field = ground = towers.rationals()
            node = Node("cos" if is_real else "unity", Fraction(1, order))
            formula = atoms.twice(node) if is_real else node
            self._grow(atoms.adjoin(ground, Atom(node), naming.for_number(ground, formula)).field)

    def conjugate(self, a: Gen) -> Gen:
        self._close()
        return conjugates.conjugate(self.field.element(a)).value

    def element(self, given: Number) -> Gen:
        """The value here of a number of any field."""
        if given.rational is None and (unity := towers.generating_unity(given.field)) is not None:
            self.expect(unity)
        if (found := towers.find(self.field, given)) is None:
            self._grow(towers.stacked_field(self.field, given.field))
        return found.value

    def root(self, coefficients: Sequence[Gen], near: complex, letter: str) -> Gen:
        """The root of a polynomial, given from its constant term up, that is clearly nearest."""
        # Coefficients change their form as the field grows, but not their values.
        values = (embeddings.value(self.field.element(c), 64) for c in coefficients)
        if (key := (near, *map(numerics.to_complex, values))) not in self._roots:
            self._roots[key] = found = self._new_root(coefficients, near, letter)
            self._here(found)
        return towers.lift(self.field, self._roots[key]).value

    def _new_root(self, coefficients: Sequence[Gen], near: complex, letter: str) -> Number:
        field = self.field
        polynomial = convert.polynomial((field.element(c).absolute for c in coefficients), pari.x)
        polynomial = polynomial // pari.gcd(polynomial, polynomial.deriv())

        def point(bits: int) -> Gen:
            found = numerics.isolated_roots(
                lambda b: embeddings.embedded(field, [polynomial], b)[0], bits
            )
            return found[nearest_root(list(map(numerics.to_complex, found)), near)]

        point(64)  # This refuses an unclear root, before anything is factored.
        return towers.adjoin_root(field, polynomial, point, letter)


def _degree_of_angles(angles: Sequence[Node]) -> int:
    """The degree of the field of some roots of unity and cosines, by the exponents that fix it."""
    order, fixing = 1, {0}
    for node in angles:
        m = node.value.denominator
        common = math.gcd(order, m)
        signs = (1, -1) if node.kind == "cos" else (1,)
        pairs = (
            (pari.Mod(a, order), pari.Mod(s, m))
            for a in fixing
            for s in signs
            if (a - s) % common == 0
        )
        fixing = {int(pari.chinese(*pair).lift()) for pair in pairs}
        order = math.lcm(order, m)
    return int(pari.eulerphi(order)) // len(fixing)


def nearest_root(roots: Sequence[complex], near: complex) -> int:
    """The index of the root that a rounded value stands for."""
    (gap, index), *others = sorted((abs(z - near), k) for k, z in enumerate(roots))
    if gap > 0.1 * max(abs(near), 1) or (others and others[0][0] <= 2 * gap):
        raise InputError(f"{near.real if not near.imag else near:g} does not single out a root")
    return index
