"""Roots of unity, cosines and radicals: their polynomials, and their places in a field."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from cyclolab.engine.session import Gen, pari
from cyclolab.errors import TooLarge
from cyclolab.fields import naming, towers
from cyclolab.fields.embeddings import Atom
from cyclolab.limits import MAX_DEGREE, check_degree
from cyclolab.notation.tree import Node

if TYPE_CHECKING:
    from cyclolab.fields.element import FieldElement
    from cyclolab.fields.field import NumberField


def cosine_polynomial(order: int) -> Gen:
    """The minimal polynomial of 2cos(2π/order).

    The cyclotomic polynomial is palindromic, so it is z^m times a polynomial in z + 1/z, and
    z^k + z^-k obeys Chebyshev's recurrence.
    """
    if order <= 2:
        return pari.x - (2 if order == 1 else -2)
    terms = pari.Vecrev(pari.polcyclo(order))
    middle = len(terms) // 2
    result, previous, current = terms[middle], pari(2), pari.x
    for k in range(1, middle + 1):
        result += terms[middle + k] * current
        previous, current = current, pari.x * current - previous
    return result


def polynomial_of(atom: Atom, field: NumberField) -> Gen:
    """A squarefree polynomial over the field of which the atom is a root."""
    kind, fraction = atom.node.kind, atom.node.value
    if atom.radicand is not None:
        index = fraction.numerator if kind == "root" else fraction.denominator
        check_degree(index)
        return pari.x**index - field(atom.radicand)._absolute
    order = fraction.denominator
    if order > 16 * MAX_DEGREE:
        raise TooLarge(f"an angle of that order has a degree above the limit of {MAX_DEGREE}")
    check_degree(int(pari.eulerphi(order)) // (2 if kind == "cos" else 1))
    return cosine_polynomial(order) if kind == "cos" else pari.polcyclo(order)


def find(field: NumberField, atom: Atom) -> FieldElement | None:
    """The atom as an element of the field, if it is one."""
    key = ("atom", atom.node)
    if key not in field._memo:
        field._memo[key] = _by_name(field, atom) or _by_search(field, atom)
    found: FieldElement | None = field._memo[key]
    return found


def _by_name(field: NumberField, atom: Atom) -> FieldElement | None:
    """The atom, where it is a generator or a power of a generating root of unity."""
    for level in naming.levels(field):
        formula = level._naming.definition
        if formula == atom.node and not formula.names():
            return field(level.generator) * (2 if formula.kind == "cos" else 1)
        if formula and formula.kind == "unity" and atom.radicand is None:
            order = formula.value.denominator
            steps = atom.node.value * order
            if steps.denominator == 1:
                zeta = field(level.generator) ** (
                    int(steps) * pow(formula.value.numerator, -1, order) % order
                )
                return zeta + zeta ** (order - 1) if atom.node.kind == "cos" else zeta
    return None


def _by_search(field: NumberField, atom: Atom) -> FieldElement | None:
    polynomial = polynomial_of(atom, field)
    if atom.radicand is None and field.degree % int(polynomial.poldegree()):
        return None
    if polynomial.poldegree() == 1:
        return field._from_absolute(pari.x - polynomial)
    if field.base.degree > 1 and (atom.radicand is None or atom.radicand._rational is not None):
        below = find(field.base, atom)
        if below is not None:
            return field(below)
    return towers.locate(field, polynomial, atom.value)


def adjoin(field: NumberField, atom: Atom) -> FieldElement:
    """The atom, in the field or in the extension that it generates."""
    if (known := find(field, atom)) is not None:
        return known
    polynomial = polynomial_of(atom, field)
    if field.degree > 1 or atom.radicand is not None:
        polynomial = towers.factor_at(field, polynomial, atom.value)
    formula = atom.node if atom.node.kind == "unity" else None
    name = naming.by_letter(naming.unused(field, "radical"), formula)
    extension = towers.simple_extension(field, polynomial, name, atom)
    extension._memo["atom", atom.node] = extension.generator
    return extension.generator


def root_of_unity(field: NumberField, order: int) -> FieldElement | None:
    """exp(2πi/order) in the field, if it is there."""
    return find(field, Atom(Node("unity", Fraction(1, order) % 1)))


def cyclotomic_field(order: int) -> NumberField:
    """Q(exp(2πi/order))."""
    node = Node("unity", Fraction(1, order) % 1)
    if order <= 2:
        return towers.rationals()
    polynomial = polynomial_of(Atom(node), towers.rationals())
    return towers.simple_extension(
        towers.rationals(), polynomial, naming.Naming(node, node), Atom(node)
    )


def cyclotomic_base(order: int) -> NumberField:
    """The same field, but written Q(j) for the order 6."""
    return cyclotomic_field(3 if order == 6 else order)


def cyclotomic_extension(base_order: int, order: int) -> NumberField:
    """Q(ζ_order) over Q(ζ_base_order): ζ is the common root of Φ and x^n - ζ_base_order."""
    base, node = cyclotomic_base(base_order), Node("unity", Fraction(1, order) % 1)
    binomial = (
        pari.x ** (order // base_order) - base(cyclotomic_field(base_order).generator)._absolute
    )
    polynomial = pari.gcd(polynomial_of(Atom(node), base) % binomial, binomial)
    return towers.simple_extension(base, polynomial, naming.Naming(node, node), Atom(node))


def gaussian_period(order: int, subgroup: list[int]) -> Node:
    """The formula Σ ζ^h over a subgroup that holds -1, written with cosines."""
    turns = sorted({Fraction(min(h, order - h), order) for h in subgroup})
    two = Node("number", Fraction(2))
    cosines = [Node("product", children=(two, Node("cos", turn))) for turn in turns]
    return cosines[0] if len(cosines) == 1 else Node("sum", children=tuple(cosines))
