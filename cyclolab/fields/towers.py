"""Build fields on one another, and move elements between fields."""

from __future__ import annotations

import functools
import math
from typing import TYPE_CHECKING

from cyclolab.engine import convert, factoring, numerics
from cyclolab.engine.numerics import Approximation
from cyclolab.engine.session import Gen, pari
from cyclolab.errors import InputError
from cyclolab.fields import embeddings, naming
from cyclolab.fields import field as fields
from cyclolab.limits import check_degree

if TYPE_CHECKING:
    from cyclolab.fields.element import FieldElement
    from cyclolab.fields.field import NumberField


def _assemble(base: NumberField | None, modulus: Gen, *rest: object) -> NumberField:
    field = object.__new__(fields.NumberField)
    field._assemble(modulus, (base, convert.to_text(modulus), *rest))
    return field


@functools.cache
def rationals() -> NumberField:
    """Q."""
    return _assemble(None, pari.x, 1, naming.by_letter("x"), None, None)


def simple_extension(
    base: NumberField,
    polynomial: Gen,
    name: naming.Naming,
    root: embeddings.RootChoice = None,
    tower: NumberField | None = None,
) -> NumberField:
    """The field of a polynomial in x that is known to be irreducible over the base."""
    n = int(polynomial.poldegree())
    check_degree(n * base.degree)
    monic = polynomial / pari.pollead(polynomial)
    scale = _integral_scale(base, monic)
    modulus = pari.subst(monic, pari.x, pari.x / scale) * scale**n
    modulus = base._absolute.reduce(pari.simplify(pari.liftall(modulus)))
    return _assemble(base, modulus, scale, name, root, tower)


def _integral_scale(base: NumberField, monic: Gen) -> int:
    """A small d for which d·(a root) has a polynomial with coefficients in Z[y]."""
    scale = 1
    for k, c in enumerate(pari.Vec(monic)):
        missing = convert.denominator(c * scale**k)
        if missing > 1:
            scale *= math.prod(p ** -(-e // k) for p, e in convert.factor_cheaply(missing))
    return scale


def factors(field: NumberField, polynomial: Gen) -> list[tuple[Gen, int]]:
    """The monic irreducible factors over the field of a polynomial in x, with multiplicities."""
    plain = pari.simplify(pari.liftall(polynomial))
    model = field._absolute
    found = pari.factor(plain) if field.degree == 1 else factoring.factors(model.polynomial, plain)
    reduced = [model.reduce(pari.liftall(f)) for f in found[0]]
    return [(f / pari.pollead(f), int(e)) for f, e in zip(reduced, found[1], strict=True)]


def roots_in(field: NumberField, polynomial: Gen) -> list[Gen]:
    """The roots in the field of a polynomial in x, in its absolute model."""
    plain = pari.simplify(pari.liftall(polynomial))
    model = field._absolute
    found = (
        pari.nfroots(None, plain) if field.degree == 1 else factoring.roots(model.polynomial, plain)
    )
    return [model.reduce(pari.liftall(root)) for root in found]


def factor_at(field: NumberField, polynomial: Gen, point: Approximation) -> Gen:
    """The irreducible factor over the field of which the point is a root."""
    return _vanishing(field, [f for f, _ in factors(field, polynomial)], point)


def _vanishing(field: NumberField, candidates: list[Gen], point: Approximation) -> Gen:
    if len(candidates) == 1:
        return candidates[0]
    return candidates[
        numerics.vanishing(lambda b: embeddings.embedded(field, candidates, b), point)
    ]


def locate(field: NumberField, polynomial: Gen, point: Approximation) -> FieldElement | None:
    """The element of the field at a root of a squarefree polynomial, if there is one."""
    linear = [pari.x - root for root in roots_in(field, polynomial)]
    rest = functools.reduce(lambda f, g: f // g, linear, polynomial)
    found = _vanishing(field, [*linear, rest] if rest.poldegree() > 0 else linear, point)
    return None if found is rest else field._from_absolute(pari.x - found)


def adjoin(base: NumberField, number: FieldElement, name: naming.Naming) -> NumberField:
    """The extension of the base by a number that lies in some other field."""
    polynomial = number._minimal_polynomial
    if base.degree > 1:
        polynomial = factor_at(base, polynomial, lambda b: embeddings.value(number, b))
    return simple_extension(base, polynomial, name, number)


def flatten(tower: NumberField, base: NumberField) -> NumberField:
    """A tower as a simple extension of one of the fields below it."""
    if tower.base._key == base._key:
        return tower
    primitive = tower._from_absolute(pari.y)
    polynomial = pari.subst(tower._absolute.polynomial, pari.y, pari.x)
    if base.degree > 1:
        polynomial = factor_at(base, polynomial, lambda b: embeddings.value(primitive, b))
    return simple_extension(base, polynomial, naming.by_letter("x"), primitive, tower)


def into_tower(element: FieldElement) -> FieldElement:
    """An element of a flattened tower, in the tower."""
    field, tower = element.field, element.field._tower
    assert tower is not None
    value = pari.liftall(element._value)
    if field.base.degree > 1:
        image = _image_of_generator(field.base, tower)
        assert image is not None
        value = pari.subst(value, pari.y, image)
    return tower._from_absolute(
        pari.subst(value, pari.x, tower._absolute.reduce(pari.y) * field._scale)
    )


def compositum(first: NumberField, second: NumberField) -> NumberField:
    """The field that both generate, over the base of the first and in the letters of both."""
    return flatten(stack(first._tower or first, second), first.base)


def stack(lower: NumberField, other: NumberField) -> NumberField:
    """``lower`` with each generator of ``other`` that it lacks adjoined in turn."""
    tower = lower
    for level in naming.levels(other):
        if find(tower, level.generator) is None:
            symbol, formula = level._naming
            name = level._naming
            if symbol.name:
                portable = formula if formula and not formula.names() else None
                name = naming.by_letter(naming.unused(tower, symbol.name), portable)
            tower = adjoin(tower, level.generator, name)
            if level.base.degree == 1:
                tower._memo["image", level._key] = (tower.generator * level._scale)._absolute
    return tower


def _is_below(lower: NumberField, field: NumberField) -> bool:
    """Whether ``field`` was built on ``lower``."""
    if lower._key == field._key:
        return True
    return field.base is not field and _is_below(lower, field._tower or field.base)


def _climb(field: NumberField, element: FieldElement) -> FieldElement:
    """An element of a field on which ``field`` was built."""
    if element.field._key == field._key:
        return element if element.field is field else field._element(element._value)
    if field._tower is not None and not _is_below(element.field, field.base):
        value = pari.liftall(_climb(field._tower, element)._absolute)
        return field._element(pari.subst(value, pari.y, pari.x / field._scale))
    return field._element(_climb(field.base, element)._absolute)


def _image_of_generator(source: NumberField, field: NumberField) -> Gen | None:
    """The y of ``source`` in the absolute model of ``field``, if it is a subfield."""
    key = ("image", source._key)
    if key not in field._memo:
        generator = source._from_absolute(pari.y)
        lower = _lower_field_with(key, field)
        if lower is not None:
            generator = lower._from_absolute(lower._memo[key])
        image = (
            _climb(field, generator)
            if _is_below(generator.field, field)
            else _search(field, generator)
        )
        field._memo[key] = None if image is None else image._absolute
    found: Gen | None = field._memo[key]
    return found


def _lower_field_with(key: object, field: NumberField) -> NumberField | None:
    """A field below this one that has already found the image with this key."""
    while field.base is not field:
        field = field._tower or field.base
        if field._memo.get(key) is not None:
            return field
    return None


def _search(field: NumberField, element: FieldElement) -> FieldElement | None:
    polynomial = element._minimal_polynomial
    if field.degree % int(polynomial.poldegree()):
        return None
    return locate(field, polynomial, lambda b: embeddings.value(element, b))


def is_subfield(source: NumberField, field: NumberField) -> bool:
    """Whether ``source`` lies in ``field``, as sets of complex numbers."""
    if source.degree == 1 or _is_below(source, field):
        return True
    return field.degree % source.degree == 0 and _image_of_generator(source, field) is not None


def find(field: NumberField, element: FieldElement) -> FieldElement | None:
    """The element of ``field`` that equals one of any field, if there is one."""
    source = element.field
    if _is_below(source, field):
        return _climb(field, element)
    if element._rational is not None:
        return field._element(convert.from_fraction(element._rational))
    if source._tower is not None and _is_below(field, source._tower):
        return find(field, into_tower(element))
    if pari.poldegree(element._polynomial, pari.x) <= 0:
        return find(field, source.base._from_absolute(pari.polcoef(element._polynomial, 0, pari.x)))
    if field.degree % source.degree == 0 and (y := _image_of_generator(source, field)) is not None:
        # Powers of the image are far smaller over the base than in the absolute model.
        key = ("relative image", source._key)
        if key not in field._memo:
            field._memo[key] = field._from_absolute(y)._value
        return field._element(pari.subst(pari.liftall(element._absolute), pari.y, field._memo[key]))
    return _search(field, element)


def in_one_field(a: FieldElement, b: FieldElement) -> tuple[FieldElement, FieldElement]:
    """Both elements in the field of one of them, the larger if possible."""
    if a.field is b.field:
        return a, b
    larger_first = (a.field, b.field) if a.field.degree >= b.field.degree else (b.field, a.field)
    for field in larger_first:
        first, second = find(field, a), find(field, b)
        if first is not None and second is not None:
            return first, second
    raise InputError(
        f"{a} of {a.field._name()} and {b} of {b.field._name()} lie in different fields: "
        "take both into the compositum"
    )
