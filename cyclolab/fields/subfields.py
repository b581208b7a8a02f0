"""Subfields of a field, and the cyclic subfields of cyclotomic fields."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cyclolab.engine.session import Gen, guarded, pari
from cyclolab.fields import naming, towers
from cyclolab.limits import MAX_DEGREE, whole_number

if TYPE_CHECKING:
    from cyclolab.fields.field import NumberField

_MOST_DEGREE_FOR_CANONICAL_POLYNOMIAL = 12


def _in_order(found: list[NumberField]) -> list[NumberField]:
    def key(field: NumberField) -> tuple[int, int, int, str, float, float]:
        z = complex(field.generator)
        d = field.discriminant
        return field.degree, abs(d), d, field._key[1], -z.real, -z.imag

    return sorted(found, key=key)


def subfields(field: NumberField, degree: int | None) -> list[NumberField]:
    """The subfields, each by a small polynomial and with the root that lies in the field."""
    if degree is not None and field.degree % whole_number(degree, "degree"):
        return []
    if field.degree == 1:
        return [towers.rationals()]
    model, found = field._absolute, []
    for polynomial, root in pari.nfsubfields(model.polynomial, degree or 0):
        if polynomial.poldegree() == 1:
            found.append(towers.rationals())
            continue
        small, old = _reduced(polynomial)
        generator = pari.subst(pari.modreverse(old).lift(), pari.y, model.reduce(root))
        name, number = naming.by_letter("x"), field._from_absolute(generator)
        found.append(
            towers.simple_extension(
                towers.rationals(), pari.subst(small, pari.y, pari.x), name, number
            )
        )
    return _in_order(found)


def _reduced(polynomial: Gen) -> Gen:
    canonical = polynomial.poldegree() <= _MOST_DEGREE_FOR_CANONICAL_POLYNOMIAL
    return (pari.polredabs if canonical else pari.polredbest)(polynomial, 1)


@guarded
def cyclic_subfields(order: int, degree: int) -> list[NumberField]:
    """The subfields of Q(ζ_order) that are cyclic of this degree over Q, by discriminant.

    For a prime order there is one for each degree that divides order - 1.

    >>> cl.cyclic_subfields(13, 3)
    [Q(x), where x³ + x² - 4x + 1 = 0]
    >>> [K.discriminant for K in cl.cyclic_subfields(63, 3)]
    [49, 81, 3969, 3969]
    """
    order = whole_number(order, "the order", 1, 10**7)
    degree = whole_number(degree, "the degree", 1, MAX_DEGREE)
    if degree == 1:
        return [towers.rationals()]
    found = pari.polsubcyclo(order, degree) if pari.eulerphi(order) % degree == 0 else pari([])
    polynomials = [found] if found.type() == "t_POL" else found
    name = naming.by_letter("x")
    fields = [towers.simple_extension(towers.rationals(), f, name) for f in polynomials]
    cyclic = [field for field in fields if field.is_cyclic]
    return _in_order(cyclic) if len(cyclic) > 1 else cyclic
