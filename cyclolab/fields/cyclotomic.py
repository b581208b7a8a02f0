"""Cyclotomic fields and their real subfields, built without factoring."""

from fractions import Fraction

from cyclolab.engine import core, pari
from cyclolab.fields import inner
from cyclolab.fields.core import atoms, naming, towers
from cyclolab.fields.core.model import Atom, Naming
from cyclolab.fields.element import FieldElement
from cyclolab.fields.field import NumberField, public_field
from cyclolab.notation.tree import Node


def root_of_unity(field: NumberField, order: int) -> FieldElement | None:
    """exp(2πi/order) in the field, if it is there."""
    found = atoms.find(core(field), atoms.unity(order))
    return None if found is None else inner.public(found)


def cyclotomic_field(order: int) -> NumberField:
    """Q(exp(2πi/order))."""
    zeta = atoms.unity(order)
    return public_field(atoms.adjoin(towers.rationals(), zeta, Naming(zeta.node, zeta.node)).field)


def cyclotomic_base(order: int) -> NumberField:
    """Q(exp(2πi/order)), written Q(j) for the order 6."""
    return cyclotomic_field(3 if order == 6 else order)


def cyclotomic_extension(base_order: int, order: int) -> NumberField:
    """Q(ζ_order) over Q(ζ_base_order): ζ is the common root of Φ and x^n - ζ_base_order."""
    base, zeta = cyclotomic_base(base_order), atoms.unity(order)
    below = core(base(cyclotomic_field(base_order).generator)).absolute
    binomial = pari.x ** (order // base_order) - below
    polynomial = pari.gcd(atoms.polynomial_of(zeta, core(base)) % binomial, binomial)
    return inner.extension(base, polynomial, Naming(zeta.node, zeta.node), zeta)


def gaussian_period(order: int, subgroup: list[int]) -> Naming:
    """θ = Σ ζ^h over a subgroup that holds -1, written with cosines."""
    turns = sorted({Fraction(min(h, order - h), order) for h in subgroup})
    terms = tuple(atoms.twice(Node("cos", turn)) for turn in turns)
    return naming.by_letter("theta", terms[0] if len(terms) == 1 else Node("sum", children=terms))


def cosine_field(order: int) -> tuple[NumberField, list[FieldElement]]:
    """Q(2cos(2π/order)), and 2cos(2πk/order) in it for k from 0 to the degree."""
    atom = Atom(Node("cos", Fraction(1, order)))
    polynomial = atoms.polynomial_of(atom, towers.rationals())
    field = inner.extension(inner.rationals(), polynomial, gaussian_period(order, [1]), atom)
    cosines = [field(2), field.generator]
    while len(cosines) <= field.degree:
        cosines.append(field.generator * cosines[-1] - cosines[-2])
    return field, cosines
