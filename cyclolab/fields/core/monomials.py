"""Coordinates on the monomials in the user's generators, 1 leading and the top letter slowest."""

from collections.abc import Sequence

from cyclolab.engine import Gen, Routines, cached, convert, pari
from cyclolab.engine.session import Value
from cyclolab.fields.core import towers
from cyclolab.fields.core.model import Field, Number

_GP = Routines(__file__)


@cached
def _change(field: Field) -> Gen:
    """The matrix whose columns are the powers of y on the monomials."""
    n = field.degree
    if field.base.degree == 1:
        if field.tower is not None:
            return _change(field.tower)
        return pari.matdiagonal(pari.powers(field.scale, n - 1))
    if field.tower is not None:
        return matrix(field.tower, pari.powers(towers.into_tower(field.y).absolute, n - 1))
    return _from_relative(field, pari.powers(field.y.value, n - 1))


def _from_relative(field: Field, values: Value) -> Gen:
    """The coordinates of polynomials in x over a base that is not Q."""
    base, k = field.base, field.relative_degree
    over_base = convert.bivariate_matrix(values, k, base.degree)
    blocks = [_change(base) * field.scale**j for j in range(k)]
    return pari.matconcat(pari.matdiagonal(blocks)) * over_base


def matrix(field: Field, polynomials: Gen) -> Gen:
    """The coordinates of polynomials in y, one column for each."""
    plain = convert.plain(polynomials)
    return _change(field) * convert.coefficient_matrix(plain, pari.y, field.degree)


def columns(elements: Sequence[Number]) -> Gen:
    """The coordinates of some numbers of one field."""
    field = elements[0].field
    if field.base.degree == 1 or field.tower is not None:
        return matrix(field, pari([a.absolute for a in elements]))
    # In degree 24 and 48 this is 6 times as fast as the way through the absolute model.
    return _from_relative(field, [a.value for a in elements])


def column(number: Number) -> Gen:
    """The coordinates of a number."""
    return matrix(number.field, pari([number.absolute]))[0]


@cached
def _values(field: Field) -> tuple[Gen, int]:
    """The monomials as values in the field: their numerators, and their common denominator."""
    values = pari([1])
    for level, generator in zip(field.levels, towers.tower_generators(field), strict=True):
        powers = pari.powers(generator.value, level.relative_degree - 1)
        values = pari.concat([values * power for power in powers])
    scale = convert.denominator(values)
    return values * scale, scale


def numbers(field: Field, columns: Gen) -> tuple[Number, ...]:
    """The numbers whose coordinates are the columns of a matrix."""
    if field.base.degree == 1 and field.tower is None and field.scale == 1:
        # The monomials are the powers of x. This is 7 times as fast in degree 30.
        return tuple(field.element(pari.Polrev(column, pari.x)) for column in columns)
    values, scale = _values(field)
    return tuple(map(field.element, _GP.combinations(values, columns, scale)))


def number(field: Field, coordinates: Gen) -> Number:
    """The number with these coordinates."""
    return numbers(field, pari.matconcat([coordinates]))[0]


@cached
def multiplications(field: Field) -> Gen:
    """The matrix of multiplication by each monomial, with its columns joined into one."""
    found = [pari.matid(field.degree)]
    basis = numbers(field, found[0])
    for level, generator in zip(field.levels, towers.tower_generators(field), strict=True):
        step = columns([field.element(a.value * generator.value) for a in basis])
        powers = pari.powers(step, level.relative_degree - 1)
        found = [power * lower for power in powers for lower in found]
    return convert.flattened(pari(found))
