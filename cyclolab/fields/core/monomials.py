"""Coordinates on the monomials in the user's generators, 1 leading and the top letter slowest."""

import itertools

from cyclolab.engine import Gen, cached, convert, pari
from cyclolab.fields.core import display, towers
from cyclolab.fields.core.model import Field, Number


def _by_terms(element: Number) -> list[Gen]:
    ranges = [range(level.relative_degree) for level in reversed(element.field.levels)]
    known = display.terms(element)
    return [convert.from_fraction(known.get(key[::-1], 0)) for key in itertools.product(*ranges)]


@cached
def _change(field: Field) -> Gen:
    """The columns are the powers of y on the monomials."""
    n = field.degree
    if field.base.degree == 1:
        if field.tower is not None:
            return _change(field.tower)
        return pari.matdiagonal(pari.powers(field.scale, n - 1))
    top = field.tower or field
    powers = pari.powers(towers.lift(top, field.y).value, n - 1)
    return convert.from_columns([_by_terms(top.element(power)) for power in powers])


def matrix(field: Field, polynomials: Gen) -> Gen:
    """The coordinates of polynomials in y, one column for each."""
    plain = convert.plain(polynomials)
    return _change(field) * convert.coefficient_matrix(plain, pari.y, field.degree)


def column(number: Number) -> Gen:
    """The coordinates of a number."""
    return matrix(number.field, pari([number.absolute]))[0]


def number(field: Field, coordinates: Gen) -> Number:
    """The number with these coordinates."""
    if field.tower is not None:
        return towers.lift(field, number(field.tower, coordinates))
    d = field.base.degree
    if d > 1:
        parts = (coordinates[k : k + d] for k in range(0, field.degree, d))
        coordinates = pari([number(field.base, part).absolute for part in parts])
    polynomial = pari.Polrev(coordinates, pari.x)
    return field.element(
        pari.subst(polynomial, pari.x, pari.x / field.scale) if field.scale > 1 else polynomial
    )
