"""Build fields on one another, and move elements between fields."""

import functools
import math
from collections.abc import Callable
from contextlib import AbstractContextManager
from fractions import Fraction

from cyclolab import progress
from cyclolab.engine import Gen, cached, convert, factoring, numerics, pari
from cyclolab.engine.numerics import Approximation
from cyclolab.fields.core import embeddings, naming
from cyclolab.fields.core.model import Field, Naming, Number, RootChoice, assembled, store
from cyclolab.inputs.limits import check_degree
from cyclolab.notation.tree import Node

_LEAST_SIZE_TO_GUESS = 256


@functools.cache
def rationals() -> Field:
    """Q."""
    return Field(below=None, text="x", relative_degree=1, scale=1, naming=naming.by_letter("x"))


def simple_extension(
    base: Field,
    polynomial: Gen,
    name: Naming,
    root: RootChoice = None,
    tower: Field | None = None,
) -> Field:
    """The field of a polynomial in x that is known to be irreducible over the base."""
    n = int(polynomial.poldegree())
    check_degree(n * base.degree)
    monic = polynomial / pari.pollead(polynomial)
    scale = _integral_scale(base, monic)
    modulus = pari.subst(monic, pari.x, pari.x / scale) * scale**n
    modulus = base.model.reduce(convert.plain(modulus))
    return assembled(
        Field,
        below=base,
        text=convert.to_text(modulus),
        relative_degree=n,
        scale=scale,
        naming=name,
        root=root,
        tower=tower,
        modulus=modulus,
    )


def _integral_scale(base: Field, monic: Gen) -> int:
    """A small d for which d·(a root) has a polynomial with coefficients in Z[y]."""
    scale = 1
    for k, c in enumerate(pari.Vec(monic)):
        missing = convert.denominator(c * scale**k)
        if missing > 1:
            scale *= math.prod(p ** -(-e // k) for p, e in convert.factor_cheaply(missing))
    return scale


def _factoring(field: Field, polynomial: Gen) -> AbstractContextManager[None]:
    n = int(pari.poldegree(polynomial, pari.x))
    doing = f"factoring a polynomial of degree {n} over a field of degree {field.degree}"
    return progress.step(doing, field.degree > 1 and n * field.degree > 250)


def polynomial_factors(field: Field, polynomial: Gen) -> list[tuple[Gen, int]]:
    """The monic irreducible factors over the field of a polynomial in x, with multiplicities."""
    plain, modulus = convert.plain(polynomial), field.model.polynomial
    with _factoring(field, plain):
        found = factoring.factors(modulus, plain) if field.degree > 1 else pari.factor(plain)
    reduced = [field.model.reduce(pari.liftall(f)) for f in found[0]]
    return [(f / pari.pollead(f), int(e)) for f, e in zip(reduced, found[1], strict=True)]


def roots_in(field: Field, polynomial: Gen) -> list[Gen]:
    """The roots in the field of a polynomial in x, in its absolute model."""
    plain, modulus = convert.plain(polynomial), field.model.polynomial
    with _factoring(field, plain):
        found = factoring.roots(modulus, plain) if field.degree > 1 else pari.nfroots(None, plain)
    return [field.model.reduce(pari.liftall(root)) for root in found]


def factor_at(field: Field, polynomial: Gen, point: Approximation) -> Gen:
    """The irreducible factor over the field of which the point is a root."""
    return _vanishing(field, [f for f, _ in polynomial_factors(field, polynomial)], point)


def over_base(base: Field, polynomial: Gen, point: Approximation) -> Gen:
    """The minimal polynomial over a base of the number at a point, from its one over Q."""
    return factor_at(base, polynomial, point) if base.degree > 1 else polynomial


def _vanishing(field: Field, candidates: list[Gen], point: Approximation) -> Gen:
    """The one polynomial among the candidates that is zero at the point."""
    if len(candidates) == 1:
        return candidates[0]
    return candidates[
        numerics.vanishing(lambda b: embeddings.embedded(field, candidates, b), point)
    ]


def locate(field: Field, polynomial: Gen, point: Approximation) -> Number | None:
    """The element of the field at a root of a squarefree polynomial, if there is one."""
    plain = _plain_roots(field, polynomial)
    if plain and (found := _among(field, polynomial, plain, point)) is not None:
        return found
    return _among(field, polynomial, roots_in(field, polynomial), point)


def _plain_roots(field: Field, polynomial: Gen) -> list[Gen]:
    """The roots among the field's generators and their negatives, if factoring would be slow."""
    if field.degree * polynomial.poldegree() < _LEAST_SIZE_TO_GUESS:
        return []
    guesses = {a.text: a.absolute for a in (field.y, field.generator, *tower_generators(field))}
    signed = {str(b): b for a in guesses.values() for b in (a, -a)}
    return [a for a in signed.values() if not pari.subst(polynomial, pari.x, a)]


def _among(field: Field, polynomial: Gen, roots: list[Gen], point: Approximation) -> Number | None:
    """Of some roots of a squarefree polynomial, the one at the point, if any is."""
    linear = [pari.x - root for root in roots]
    rest = functools.reduce(lambda f, g: f // g, linear, polynomial)
    found = _vanishing(field, [*linear, rest] if rest.poldegree() > 0 else linear, point)
    return None if found is rest else field.from_absolute(pari.x - found)


def minimal_polynomial(base: Field, number: Number) -> Gen:
    """The monic polynomial over the base of a number that lies in some other field."""
    if number.field is base:
        return pari.x - number.absolute
    return over_base(base, number.minimal_polynomial, lambda b: embeddings.value(number, b))


def adjoin(base: Field, number: Number, name: Naming) -> Field:
    """The extension of the base by a number that lies in some other field."""
    return simple_extension(base, minimal_polynomial(base, number), name, number)


def adjoin_root(field: Field, polynomial: Gen, point: Approximation, letter: str) -> Number:
    """The root of a polynomial at a point: in the field, or as the generator of an extension."""
    factor = factor_at(field, polynomial, point)
    if factor.poldegree() == 1:
        return field.from_absolute(-factor[0])
    name = naming.by_letter(naming.unused_letter(field, letter))
    return simple_extension(field, factor, name, embeddings.near(point(64))).generator


def flatten(tower: Field, base: Field) -> Field:
    """A tower as a simple extension of one of the fields below it."""
    if tower.base.key == base.key:
        return tower
    absolute = pari.subst(tower.model.polynomial, pari.y, pari.x)
    polynomial = over_base(base, absolute, lambda b: embeddings.value(tower.y, b))
    return simple_extension(base, polynomial, naming.by_letter("x"), tower.y, tower)


def into_tower(element: Number) -> Number:
    """An element of a flattened tower, in the tower."""
    field, tower = element.field, element.field.tower
    assert tower is not None
    value = pari.liftall(element.value)
    if field.base.degree == 1:
        return tower.from_absolute(convert.renamed(pari.simplify(value), pari.y))
    image = _image_of_generator(field.base, tower)
    assert image is not None
    value = pari.subst(value, pari.y, image.absolute)
    return tower.from_absolute(pari.subst(value, pari.x, tower.model.reduce(pari.y) * field.scale))


def compositum(first: Field, second: Field) -> Field:
    """The field that both generate, over the base of the first and in the letters of both."""
    return flatten(stacked_field(first.tower or first, second), first.base)


def stacked_field(lower: Field, other: Field) -> Field:
    """``lower`` with each generator of ``other`` that it lacks adjoined in turn."""
    tower = lower
    for level in other.levels:
        origin = _in_host(level) or level.generator
        if _is_below(origin.field, tower) or _is_below(level, tower):
            continue
        polynomial = minimal_polynomial(tower, level.generator)
        if polynomial.poldegree() > 1:
            name, formula = level.naming, level.naming.definition
            if name.symbol.name:
                portable = formula if formula and not formula.names() else None
                name = naming.by_letter(naming.unused_letter(tower, name.symbol.name), portable)
            tower = simple_extension(tower, polynomial, name, level.generator)
            if level.base.degree == 1:
                _images(tower)[level.key] = tower.element(tower.generator.value * level.scale)
    return tower


def lift(field: Field, number: Number) -> Number:
    """A number in a field that is known to hold it."""
    found = find(field, number)
    assert found is not None
    return found


@cached
def tower_generators(field: Field) -> list[Number]:
    """The generators of all levels, in the field."""
    return [lift(field, level.generator) for level in field.levels]


def lift_polynomial(field: Field, source: Field, polynomial: Gen) -> Gen:
    """A matrix or a polynomial over one field, over another that holds it."""
    if source.degree == 1 or source is field:
        return polynomial
    return pari.subst(pari.liftall(polynomial), pari.y, lift(field, source.y).absolute)


def restrictions(field: Field, subfield: Field) -> list[int]:
    """For each embedding of a field in C, the index of the embedding that it is on a subfield."""
    points = embeddings.all_y(subfield, 64)
    rows = embeddings.all_values(field, [lift(field, subfield.y)], embeddings.precision_of(points))
    return [numerics.nearest(points, row[0]) for row in rows]


def _is_below(lower: Field, field: Field) -> bool:
    """Whether ``field`` was built on ``lower``."""
    beneath = field.tower or field.below
    return lower.key == field.key or (beneath is not None and _is_below(lower, beneath))


def _climb(field: Field, element: Number) -> Number:
    """An element of a field on which ``field`` was built, as an element of ``field``."""
    if element.field.key == field.key:
        return element if element.field is field else field.element(element.value)
    if field.tower is not None and not _is_below(element.field, field.base):
        value = pari.liftall(_climb(field.tower, element).absolute)
        return field.element(pari.subst(value, pari.y, pari.x / field.scale))
    return field.element(_climb(field.base, element).absolute)


_images = store("images", dict[object, Number | None])
"""The y of other fields as numbers of this one, by their keys. None marks no subfield."""


promised = store("promised images", dict[object, Callable[[], Number]])
"""The ways to the y of fields that are known to lie in this one, by their keys."""


def _image_of_generator(source: Field, field: Field) -> Number | None:
    """The y of ``source`` in ``field``, if it is a subfield."""
    known, key = _images(field), source.key
    if key in promised(field) and key not in known:
        known[key] = promised(field)[key]()
    if key not in known:
        lower, y = field, None  # A field further down may know the image.
        while y is None and lower.below is not None:
            lower = lower.tower or lower.below
            y = _images(lower).get(key)
        y = source.y if y is None else y
        known[key] = _climb(field, y) if _is_below(y.field, field) else _search(field, y)
    return known[key]


@cached
def _in_host(field: Field) -> Number | None:
    """The y of a field that was made from a number of another, as a number of that one."""
    if not isinstance(root := field.root, Number) or field.tower is not None:
        return None
    host, x = root.field, root.value * field.scale
    if field.base.degree == 1:
        return host.element(x)
    if not is_subfield(field.base, host):
        return None
    return host.element(x + field.model.shift * lift(host, field.base.y).value)


@cached
def _powers(y: Number, count: int) -> Gen:
    powers = pari.liftall(pari.powers(y.absolute, count - 1))
    return convert.coefficient_matrix(powers, pari.y, y.field.degree)


def _combination(field: Field, y: Number, element: Number) -> Number | None:
    """The element in ``field``, whose y is given as a number of the element's own field."""
    column = convert.coefficient_matrix([convert.plain(element.absolute)], pari.y, y.field.degree)
    found = pari.matinverseimage(_powers(y, field.degree), column[0])
    return field.from_absolute(convert.polynomial(found, pari.y)) if len(found) else None


def generating_unity(field: Field) -> Node | None:
    """The root of unity by which a field is defined over Q, if it is."""
    formula = field.naming.definition if field.levels == [field] else None
    return formula if formula is not None and formula.kind == "unity" else None


def multiple_of_turn(target: Fraction, turn: Fraction) -> int | None:
    """The k for which k·turn is the target, up to whole turns."""
    steps = target * turn.denominator
    if steps.denominator > 1:
        return None
    return int(steps) * pow(turn.numerator, -1, turn.denominator) % turn.denominator


def _search(field: Field, element: Number) -> Number | None:
    """Find a number by linear algebra in a field that is known to hold both, else by factoring."""
    host, origin = _in_host(field), _in_host(element.field)
    if origin is not None and (
        _is_below(origin.field, field) or (host is not None and _is_below(origin.field, host.field))
    ):
        element = element.at(origin)
        if _is_below(element.field, field):
            return _climb(field, element)
    if host is not None and _is_below(element.field, host.field):
        return _combination(field, host, _climb(host.field, element))
    if (back := _images(element.field).get(field.key)) is not None:
        return _combination(field, back, element)
    if (inner := generating_unity(element.field)) and (outer := generating_unity(field)):
        exponent = multiple_of_turn(inner.value, outer.value)
        if exponent is not None:
            zeta = tower_generators(field)[0].value ** exponent * element.field.scale
            return field.element(pari.subst(element.polynomial, pari.x, zeta))
    polynomial = element.minimal_polynomial
    if field.degree % int(polynomial.poldegree()):
        return None
    return locate(field, polynomial, lambda b: embeddings.value(element, b))


def is_same(first: Field, second: Field) -> bool:
    """Whether two fields are one set of complex numbers. The search is in the simpler of them."""
    if first.key == second.key or first.degree != second.degree:
        return first.degree == second.degree
    simpler, other = sorted((first, second), key=lambda f: pari.sizebyte(f.model.polynomial))
    return is_subfield(other, simpler)


def is_subfield(source: Field, field: Field) -> bool:
    """Whether ``source`` lies in ``field``, as sets of complex numbers."""
    if source.degree == 1 or _is_below(source, field) or source.key in promised(field):
        return True
    return field.degree % source.degree == 0 and _image_of_generator(source, field) is not None


def find(field: Field, element: Number) -> Number | None:
    """The element of ``field`` that equals one of any field, if there is one."""
    if (source := element.field) is field:
        return element
    if _is_below(source, field):
        return _climb(field, element)
    if element.rational is not None:
        return field.element(convert.from_fraction(element.rational))
    if source.tower is not None and _is_below(field, source.tower):
        return find(field, into_tower(element))
    if pari.poldegree(element.polynomial, pari.x) <= 0:
        return find(field, source.base.from_absolute(pari.polcoef(element.polynomial, 0, pari.x)))
    if field.degree % source.degree == 0 and (y := _image_of_generator(source, field)) is not None:
        # Powers of the image are far smaller over the base than in the absolute model.
        return element.at(y)
    return _search(field, element)
