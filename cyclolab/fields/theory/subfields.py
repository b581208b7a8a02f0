"""Subfields of a field, and the cyclic subfields of cyclotomic fields."""

import itertools
import math
from collections import Counter

from cyclolab import progress
from cyclolab.engine import Gen, numerics, pari
from cyclolab.fields.core import embeddings, naming, towers
from cyclolab.fields.core.integers import Integers
from cyclolab.fields.core.model import Field, Naming
from cyclolab.fields.theory.maps import FieldMap, cyclotomic_order
from cyclolab.inputs.limits import whole_number

_MOST_DEGREE_FOR_CANONICAL_POLYNOMIAL = 12
_X = naming.by_letter("x")


def _in_order(found: list[Field]) -> list[Field]:
    """The fields by degree, discriminant, polynomial and root."""
    degrees = Counter(field.degree for field in found)
    polynomials = Counter(field.text for field in found)

    def key(field: Field) -> tuple[int, int, int, str, float, float]:
        # Only what may break a tie is computed.
        d = field.model.discriminant if degrees[field.degree] > 1 else 0
        is_tied = polynomials[field.text] > 1
        z = numerics.to_complex(embeddings.value(field.generator, 64)) if is_tied else 0j
        return field.degree, abs(d), d, field.text, -z.real, -z.imag

    return sorted(found, key=key)


def subfields(field: Field, degree: int | None) -> list[Field]:
    """The subfields, each by a small polynomial and with the root that lies in the field."""
    if degree is not None and field.degree % whole_number(degree, "degree"):
        return []
    if field.degree == 1:
        return [towers.rationals()]
    model = field.model
    with progress.step(f"finding the subfields in degree {field.degree}", field.degree > 24):
        pairs = pari.nfsubfields(model.polynomial, degree or 0)
        return _in_order(
            [_simplest(field, polynomial, model.reduce(root)) for polynomial, root in pairs]
        )


def _simplest(field: Field, polynomial: Gen, root: Gen, letter: Naming = _X) -> Field:
    """The subfield that a root of a monic integral polynomial in y generates, by a small one."""
    if polynomial.poldegree() == 1:
        return towers.rationals()
    small, old = pari.polredbest(polynomial, 1)
    if small.poldegree() <= _MOST_DEGREE_FOR_CANONICAL_POLYNOMIAL and Integers(small).is_factorable:
        small, between = pari.polredabs(small, 1)
        old = pari.subst(old.lift(), pari.y, between)
    generator = pari.subst(pari.modreverse(old).lift(), pari.y, root)
    return towers.simple_extension(
        towers.rationals(),
        pari.subst(small, pari.y, pari.x),
        letter,
        field.from_absolute(generator),
    )


def simplified(field: Field) -> Field:
    """The field over Q, by a small polynomial."""
    with progress.step(f"reducing a polynomial of degree {field.degree}", field.degree > 24):
        return _simplest(field, field.model.polynomial, field.y.absolute)


def _gaussian_period(field: Field, m: int, automorphisms: list[FieldMap]) -> tuple[Gen, Gen]:
    """A polynomial in y for a fixed field in Q(ζₘ), and its root: the trace of ζ_conductor."""
    powers = list(pari.powers(field.y.absolute, m - 1))
    exponents = [powers.index(s.image.absolute) for s in automorphisms]
    polynomial, conductor = pari.galoissubcyclo(m, exponents, 2)
    f = int(conductor)
    subgroup = fresh = {1 % f}
    while fresh:
        fresh = {h * k % f for h in fresh for k in exponents} - subgroup
        subgroup |= fresh
    period = sum((powers[m // f * h] for h in subgroup), pari(0))
    return pari.subst(polynomial, pari.x, pari.y), period


def fixed_field(field: Field, automorphisms: list[FieldMap], letter: Naming) -> Field:
    """The subfield that the automorphisms fix, over Q and by a small polynomial.

    The coefficients of ∏(t - σy), over the group that they generate, generate that subfield. So
    does the value at all but a few integers t, and most often the trace does.
    """
    if m := cyclotomic_order(field):
        return _simplest(field, *_gaussian_period(field, m, automorphisms), letter)
    orbit, frontier = {field.y.text: field.y}, [field.y]
    while frontier:
        images = (s(a) for a in frontier for s in automorphisms)
        frontier = list({b.text: b for b in images if b.text not in orbit}.values())
        orbit |= {b.text: b for b in frontier}
    conjugates = [a.value for a in orbit.values()]
    products = (math.prod((t - z for z in conjugates), start=pari(1)) for t in itertools.count())
    for value in itertools.chain([sum(conjugates, pari(0))], products):
        number = field.element(value)
        if number.minimal_polynomial.poldegree() * len(orbit) == field.degree:
            break
    polynomial = pari.subst(number.minimal_polynomial, pari.x, pari.y)
    return _simplest(field, polynomial, number.absolute, letter)


def inclusions(fields: list[Field]) -> list[tuple[int, int]]:
    """The pairs of indices (a, b) for which field a lies in field b, with none between."""
    pairs = itertools.permutations(enumerate(fields), 2)
    below = {(a, b) for (a, E), (b, F) in pairs if E.degree < F.degree and towers.is_subfield(E, F)}
    middles = range(len(fields))
    return sorted(
        (a, b) for a, b in below if not any((a, c) in below and (c, b) in below for c in middles)
    )


def with_cyclic_quotient(cycles: Gen, degree: int) -> list[Gen]:
    """The subgroups of a product of cyclic groups whose quotient is cyclic of this degree."""
    return [H for H in pari.subgrouplist(cycles, [degree]) if pari.matsnf(H)[0] == degree]


def periods(order: int, degree: int) -> list[Gen]:
    """The polynomials of Gaussian periods for the cyclic subfields of Q(ζ_order) of a degree."""
    if order < 3:
        return []
    group = pari.znstar(order, 1)
    subgroups = with_cyclic_quotient(group[1][1], degree)  # In GP this is group.cyc.
    with progress.step("computing Gaussian periods", order > 10**6 or degree > 64):
        return [pari.galoissubcyclo(group, subgroup) for subgroup in subgroups]


def of_cyclotomic_field(order: int, degree: int) -> list[Field]:
    """The subfields of Q(ζ_order) that are cyclic of this degree, by discriminant."""
    if degree == 1:
        return [towers.rationals()]
    return _in_order(
        [towers.simple_extension(towers.rationals(), f, _X) for f in periods(order, degree)]
    )
