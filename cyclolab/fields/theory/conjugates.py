"""Complex conjugation, and the fields that hold the conjugates of a field."""

import functools

from cyclolab.engine import Gen, cached, convert, pari
from cyclolab.engine.numerics import Approximation
from cyclolab.errors import InputError
from cyclolab.fields.core import embeddings, naming, towers
from cyclolab.fields.core.integers import is_rational
from cyclolab.fields.core.model import Field, Number
from cyclolab.fields.theory import maps
from cyclolab.fields.theory.maps import FieldMap


@cached
def conjugation(field: Field) -> FieldMap | None:
    """Complex conjugation, or None if it does not take the field to itself."""
    x, y = field.x, field.base.y
    if field.degree == 1 or (field.base.degree == 1 and field.model.is_totally_real):
        return FieldMap(x)
    if field.tower is not None and (inner := conjugation(field.tower)) is not None:
        return FieldMap.of(field, inner)
    below = conjugation(field.base)
    base_image = towers.lift(field, below(y)) if below else _conjugate_in(towers.lift(field, y))
    formula = field.naming.definition
    if formula is not None and formula.kind == "unity":
        image: Number | None = field.element(field.scale**2 / x.value)  # x is the scale times it.
    elif is_rational(field.modulus) and _has_only_real_roots(field.modulus):
        image = x
    else:
        image = _conjugate_in(x)
    return None if image is None or base_image is None else FieldMap.moving_base(image, base_image)


def require_conjugation(field: Field) -> FieldMap:
    """Complex conjugation, or an error that says how to get it."""
    if (bar := conjugation(field)) is None:
        raise InputError(
            f"complex conjugation does not take {field.name()} to itself: "
            "use a field that also holds the conjugate of its generator"
        )
    return bar


def conjugate(number: Number) -> Number:
    """The complex conjugate, in the same field."""
    return number if number.rational is not None else require_conjugation(number.field)(number)


def _has_only_real_roots(polynomial: Gen) -> bool:
    return pari.polsturm(convert.plain(polynomial)) == polynomial.poldegree()


def _conjugate_point(number: Number) -> Approximation:
    return lambda bits: embeddings.value(number, bits).conj()


def _conjugate_in(number: Number) -> Number | None:
    """The complex conjugate of a number, if that lies in its field."""
    if embeddings.is_real(number):
        return number
    return towers.locate(number.field, number.minimal_polynomial, _conjugate_point(number))


def conjugation_is_central(field: Field) -> bool:
    """Whether conjugation is one automorphism at all places: its fixed field is totally real."""
    if maps.cyclotomic_order(field):
        return True
    if (bar := conjugation(field)) is None:
        return False
    # y + ȳ and y·ȳ generate the fixed field.
    y, image = field.y.value, bar(field.y).value
    generators = map(field.element, (y + image, y * image))
    return all(_has_only_real_roots(a.minimal_polynomial) for a in generators)


def closed_under_conjugation(field: Field) -> Field:
    """The field that a field and its complex conjugate generate."""
    if conjugation(field) is not None:
        return field
    for generator in [level.generator for level in field.levels]:
        factor = towers.factor_at(field, generator.minimal_polynomial, _conjugate_point(generator))
        if factor.poldegree() > 1:
            name = naming.by_letter(naming.unused_letter(field, "eta"))
            root = embeddings.near_conjugate(generator)
            field = towers.simple_extension(field, factor, name, root)
    return field


def automorphism_images(field: Field, indices: list[int]) -> list[Number]:
    """The images of y under some of the embeddings, in one field that holds them all."""

    def value(index: int, bits: int) -> Gen:
        return embeddings.all_y(field, bits)[index]

    polynomial = pari.subst(field.model.polynomial, pari.y, pari.x)
    host, found = field, []
    for index in indices:
        found.append(towers.adjoin_root(host, polynomial, functools.partial(value, index), "eta"))
        host = found[-1].field
    return [towers.lift(host, y) for y in found]
