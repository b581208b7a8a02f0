"""Roots of unity, cosines and radicals: their polynomials, and their places in a field."""

import math
from fractions import Fraction

from cyclolab.engine import Gen, Routines, convert, pari
from cyclolab.errors import TooLarge
from cyclolab.fields.core import embeddings, naming, towers
from cyclolab.fields.core.model import Atom, Field, Naming, Number, store
from cyclolab.inputs.limits import MAX_DEGREE, check_degree
from cyclolab.notation.tree import Node, number

_GP = Routines(__file__)


def cosine_polynomial(order: int) -> Gen:
    """The minimal polynomial of 2cos(2π/order).

    The cyclotomic polynomial is palindromic, so it is z^m times a polynomial in z + 1/z, and
    z^k + z^-k obeys Chebyshev's recurrence. PARI's ``minpoly`` is 16 times slower in degree 128.
    """
    if order <= 2:
        return pari.x - (2 if order == 1 else -2)
    terms = pari.Vecrev(pari.polcyclo(order))
    middle = len(terms) // 2
    result = terms[middle]
    previous, current = pari(2), pari.x
    for k in range(1, middle + 1):
        result += terms[middle + k] * current
        previous, current = current, pari.x * current - previous
    return result


def polynomial_of(atom: Atom, field: Field) -> Gen:
    """A squarefree polynomial over the field of which the atom is a root."""
    kind, fraction = atom.node.kind, atom.node.value
    if kind == "indexed":
        check_degree(len(atom.node.children) - 1)
        terms = (convert.from_fraction(c.value) for c in atom.node.children)
        polynomial = convert.polynomial(terms, pari.x)
        return polynomial / pari.pollead(polynomial)
    if atom.radicand is not None:
        index = fraction.numerator if kind == "root" else fraction.denominator
        check_degree(index)
        return pari.x**index - towers.lift(field, atom.radicand).absolute
    order = fraction.denominator
    if order > 16 * MAX_DEGREE:
        raise TooLarge(f"an angle of that order has a degree above the limit of {MAX_DEGREE}")
    check_degree(int(pari.eulerphi(order)) // (2 if kind == "cos" else 1))
    return cosine_polynomial(order) if kind == "cos" else pari.polcyclo(order)


_found = store("atoms", dict[Node, Number | None])
"""The atoms that were sought in a field, as its numbers. None marks one that is not in it."""


def find(field: Field, atom: Atom) -> Number | None:
    """The atom as an element of the field, if it is one."""
    if atom.node not in _found(field):
        _found(field)[atom.node] = _by_name(field, atom) or _by_search(field, atom)
    return _found(field)[atom.node]


def _by_name(field: Field, atom: Atom) -> Number | None:
    """The atom, where it is a generator or a power of a generating root of unity."""
    for level in field.levels:
        formula = level.naming.definition
        if formula == atom.node and not formula.names():
            value = towers.lift(field, level.generator).value
            return field.element(value * (2 if formula.kind == "cos" else 1))
        if formula and formula.kind == "unity" and atom.node.kind in ("unity", "cos"):
            exponent = towers.multiple_of_turn(atom.node.value, formula.value)
            if exponent is not None:
                zeta = towers.lift(field, level.generator).value ** exponent
                bar = zeta ** (formula.value.denominator - 1) if atom.node.kind == "cos" else 0
                return field.element(zeta + bar)
        if formula and (found := _by_angle(atom, level, formula)) is not None:
            return towers.lift(field, found)
    return None


def _by_angle(atom: Atom, level: Field, formula: Node) -> Number | None:
    """A cosine in the field of a cosine, or a square root in that of a root of unity."""
    if formula.kind == "unity":
        return _gauss_sum(atom, level, formula.value)
    # The t of a formula cos(2πt) or 2cos(2πt).
    cosines = (node for node in (formula, *formula.children) if node.kind == "cos")
    turn = next((cosine.value for cosine in cosines if formula in (cosine, twice(cosine))), None)
    if atom.node.kind != "cos" or not turn:
        return None
    double = level.generator.value * (2 if formula.kind == "cos" else 1)
    # Half a turn changes the sign.
    for sign, target in ((1, atom.node.value), (-1, atom.node.value + Fraction(1, 2))):
        if (k := towers.multiple_of_turn(target, turn)) is not None:
            return level.element(sign * _GP.multiple_angle(k, double))
    return None


def _rational_radicand(atom: Atom) -> Fraction | None:
    """The a of √a, if that is a rational whose square factors are plain to see."""
    index = atom.node.value if atom.node.kind == "root" else 1 / (atom.node.value or 1)
    radicand = atom.radicand.rational if atom.radicand is not None and index == 2 else None
    return radicand if radicand and abs(radicand.numerator) * radicand.denominator < 2**32 else None


def _gauss_sum(atom: Atom, level: Field, turn: Fraction) -> Number | None:
    """The square root of a rational number, in the field of the root of unity exp(2πi·turn)."""
    if not (radicand := _rational_radicand(atom)):
        return None
    whole = radicand.numerator * radicand.denominator
    primes = [p for p, e in convert.factor_cheaply(abs(whole)) if e % 2]
    squarefree = math.prod(primes) * (1 if whole > 0 else -1)
    d = squarefree if squarefree % 4 == 1 else 4 * squarefree
    if d == 1 or (step := towers.multiple_of_turn(Fraction(1, abs(d)), turn)) is None:
        return None
    zeta = level.generator.value**step
    root = pari.powers(zeta, abs(d) - 1) * pari.Col([pari.kronecker(d, k) for k in range(abs(d))])
    return level.element(root * math.isqrt(4 * whole // d) / (2 * radicand.denominator))


def _by_search(field: Field, atom: Atom) -> Number | None:
    """The atom, if it is among the roots of its polynomial in the field."""
    polynomial = polynomial_of(atom, field)
    if atom.radicand is None and field.degree % int(polynomial.poldegree()):
        return None
    if polynomial.poldegree() == 1:
        return field.from_absolute(pari.x - polynomial)
    radicand = _rational_radicand(atom)
    is_surd = radicand and not convert.from_fraction(radicand).issquare()
    if is_surd and towers.generating_unity(field):
        return None  # It would have been found as a Gauss sum.
    may_be_below = field.base.degree > 1 and (
        atom.radicand is None or atom.radicand.rational is not None
    )
    if may_be_below and (below := find(field.base, atom)) is not None:
        return towers.lift(field, below)
    return towers.locate(field, polynomial, lambda b: embeddings.atom_value(atom, b))


def adjoin(field: Field, atom: Atom, name: Naming | None = None) -> Number:
    """The atom, in the field or in the extension that it generates."""
    if (known := find(field, atom)) is not None:
        return known
    polynomial = polynomial_of(atom, field)
    if polynomial.poldegree() > 2 and (field.degree > 1 or atom.radicand is not None):
        polynomial = towers.factor_at(field, polynomial, lambda b: embeddings.atom_value(atom, b))
    formula = atom.node if atom.node.kind == "unity" else None
    name = name or naming.by_letter(naming.unused_letter(field, "radical"), formula)
    extension = towers.simple_extension(field, polynomial, name, atom)
    _found(extension)[atom.node] = extension.generator
    return extension.generator


def unity(order: int) -> Atom:
    """exp(2πi/order)."""
    return Atom(Node("unity", Fraction(1, order) % 1))


def double_cosine(node: Node) -> Atom:
    """Twice a cosine or a sine, as 2cos(2πt) with t from 0 to 1/2."""
    turn = (node.value if node.kind == "cos" else Fraction(1, 4) - node.value) % 1
    return Atom(Node("cos", min(turn, 1 - turn)))


def twice(cosine: Node) -> Node:
    """The formula 2cos(2πt), from that of cos(2πt)."""
    return Node("product", children=(number(2), cosine))
