"""The minimum product distance of an infinite lattice: a floor from norms, and a witness."""

import functools
import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

import numpy as np

from cyclolab.discrete.alphabets import Point, Vector
from cyclolab.engine import Gen, cached, convert, core, numerics, pari, reduction
from cyclolab.fields import (
    FieldElement,
    Ideal,
    NumberField,
    Scalar,
    determinant_over,
    exact,
    ideal_of,
    inner,
    is_less,
)
from cyclolab.inputs.arrays import Array
from cyclolab.lattices.core import bases
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.module import Bounds, FieldForm, Module

BY_NORMS = "the norm of the ideal bounds every product"
_MOST_SPARSE = 200_000
_CHEAP_LOG_DISCRIMINANT = 60
_MOST_RANK_FOR_STRETCHING, _STRETCHES = 8, 64


def sparse_vectors(rank: int, units: list[Point], most: int) -> Iterator[Array]:
    """Arrays of vectors with one, two, … unit coordinates, the first of which is 1."""
    total = 0
    for weight in range(1, rank + 1):
        total += math.comb(rank, weight) * len(units) ** (weight - 1)
        if total > most:
            return
        values = np.array([[(1, 0), *rest] for rest in itertools.product(units, repeat=weight - 1)])
        places = np.array(list(itertools.combinations(range(rank), weight)))
        for chunk in np.array_split(places, math.ceil(len(places) * len(values) / 20_000)):
            block = np.zeros((len(chunk), len(values), rank, 2), dtype=np.int8)
            for k in range(weight):
                block[np.arange(len(chunk)), :, chunk[:, k]] = values[:, k]
            if len(chunk):
                yield block.reshape(-1, rank, 2)


def as_vector(array: Array) -> Vector:
    """An array of pairs as a list of pairs of ints."""
    return [(int(a), int(b)) for a, b in array]


def least_among(
    vectors: Iterable[Vector],
    value_of: Callable[[Vector], Scalar],
    floor: Fraction | Scalar,
    best: tuple[Scalar, Vector] | None = None,
) -> tuple[Scalar, Vector]:
    """The least exact value and the earliest vector that has it. None is tried past the floor."""
    if best is not None and best[0] == floor:
        return best
    for vector in vectors:
        value = value_of(vector)
        if best is None or is_less(value, best[0]):
            best = value, vector
        if best[0] == floor:
            break
    assert best is not None
    return best


def _index_floor(module: Module) -> Fraction | None:
    """1/[M : Z[x]] if the module M is one over Z[x], and else None.

    It bounds the norms from below, as |N(a)| = [M : a·Z[x]] / [M : Z[x]] for each a in M.
    """
    x = inner.element(module.field, pari.x)
    if not module.is_full or convert.denominator(module.multiplication(x)) != 1:
        return None
    return abs(determinant_over(module.base, module.coefficients).norm())


def _has_cheap_maximal_order(field: NumberField) -> bool:
    return field.degree <= 32 and all(part < 10**45 for part in inner.model(field).integers.parts)


@cached
def norm_floor(module: Module) -> Fraction:
    """A lower bound for |N(a)| on the module, without the maximal order where that is possible."""
    if module.known_ideal is not None:
        return Fraction(module.known_ideal.norm())
    floor = _index_floor(module)
    norms = ((abs(a.norm()), a) for a in module.hints.witnesses or module.basis)
    least, best = min(norms, key=lambda pair: pair[0])
    if least == floor:
        return least
    inverse = 1 / best
    if all((a * inverse).is_integral for a in module.basis):
        return least
    if floor is None or _has_cheap_maximal_order(module.field):
        return Fraction(module.ideal.norm())
    return floor


def from_norm(module: Module, norm: Fraction) -> Fraction:
    """The squared product of a point whose element has this absolute norm."""
    square = norm**2 if module.field.signature[0] else norm
    return inner.rational(module.alpha_product) * square


def _norms_bound_products(module: Module, coordinates: Coordinates) -> bool:
    """Whether the product of a point is a norm to Z or to an imaginary quadratic order."""
    own = Coordinates.of_base(module.field.base)
    if own is None or not coordinates.is_ring:
        return False
    if module.field.is_totally_real or coordinates.omega is None:
        return True
    return own.omega is not None and coordinates.omega in module.field.base


@cached
def least_product(origin: FieldForm, coordinates: Coordinates, certify: bool) -> Bounds:
    """Bounds on the least squared product. The search stops as soon as they meet."""
    if (known := origin.known_product(coordinates, certify)) is not None:
        return known
    module = origin.module
    bounded = _norms_bound_products(module, coordinates)
    floor = from_norm(module, norm_floor(module)) if bounded else Fraction(0)
    note = BY_NORMS if bounded else "the products are not norms, so no lower bound is known"
    product = functools.partial(module.product_squared, coordinates=coordinates)
    best = Bounds(floor, floor, *least_among(candidates(module, coordinates), product, floor), note)
    if best.upper == floor or not bounded or (module.hints.settled and not certify):
        return best
    if (certify or _has_cheap_class_group(module.field)) and _is_ideal(module):
        element, norm = next(_elements_by_norm(module.ideal))
        if (found := _point_among_associates(module, element, coordinates)) is not None:
            best = replace(best, upper=product(found), vector=found)
            return best if norm == 1 else _by_class_group(module, best, certify)
    further = _along_the_axes(module, coordinates)
    upper, vector = least_among(further, product, floor, (best.upper, best.vector))
    return replace(best, upper=upper, vector=vector)


def _by_class_group(module: Module, best: Bounds, certify: bool) -> Bounds:
    """The bounds for a witness whose norm the class group shows to be the least."""
    if inner.model(module.field).proof(certify, if_cheap=True) == "proved":
        note = "the class group shows the least norm in the ideal"
        return replace(best, lower=exact(best.upper), note=note)
    remark = "assuming GRH the upper bound is the minimum, which certify=True proves"
    return replace(best, note=f"{best.note}; {remark}")


def _point_among_associates(
    module: Module, element: FieldElement, coordinates: Coordinates
) -> Vector | None:
    """The coordinates of the element, or of it times a root of unity where they must be real."""
    own = module.coordinates
    units = own.units if own is not None and own.kind else [(1, 0)]
    multiples = (element * (own or coordinates).number(unit) for unit in units)
    return next(filter(None, (module.vector_of(a, coordinates) for a in multiples)), None)


def best_sparse(
    images: Gen, coordinates: Coordinates, units: list[Point], most: int
) -> Iterator[Vector]:
    """From each block of sparse vectors, the one whose product looks least in floating point."""
    array, _ = numerics.to_scaled_array(images)
    for block in sparse_vectors(len(images), units, most):
        with np.errstate(divide="ignore"):
            sizes = np.log(np.abs(coordinates.numerical(block) @ array.T)).sum(axis=1)
        yield as_vector(block[np.argmin(np.round(sizes, 6))])


def candidates(module: Module, coordinates: Coordinates) -> Iterator[Vector]:
    """The construction's witnesses, then the best sparse vectors by floating point."""
    for element in module.hints.witnesses:
        if (vector := module.vector_of(element, coordinates)) is not None:
            yield vector
    yield [(1, 0)] + [(0, 0)] * (len(module.basis) - 1)
    if not module.hints.settled:
        yield from best_sparse(module.images(64), coordinates, coordinates.units, _MOST_SPARSE)


def _along_the_axes(module: Module, coordinates: Coordinates) -> Iterator[Vector]:
    """Points of small product far from the origin: short ones, once the axes are stretched.

    In the plane these are the convergents of a continued fraction.
    """
    real_rank = module.rank if coordinates.omega is None else 2 * module.rank
    if real_rank > _MOST_RANK_FOR_STRETCHING:
        return
    entries = [abs(z) for column in convert.columns(module.images(64)) for z in column]
    bits = 256 + 4 * convert.size_in_bits(max(entries) / min(entries))
    images = module.images(bits)
    if coordinates.omega is not None:
        images = pari.concat(images, images * inner.numerical_value(core(coordinates.omega), bits))
    generator, seen = np.random.default_rng(1), set[tuple[int, ...]]()
    for step in range(_STRETCHES):
        direction = generator.normal(size=len(images[0]))
        direction = (direction - direction.mean()) / (np.ptp(direction) or 1)
        found = set[tuple[int, ...]]()
        for sign in (1, -1):
            weights = [pari(2) ** round(sign * step * t) for t in direction]
            stretched = pari.matdiagonal(weights) * images
            change = reduction.lll_of_numerical(stretched, bits - 64)
            for short in best_sparse(stretched * change, Coordinates(), Coordinates().units, 200):
                vector = [int(c) for c in change * pari.Col([a for a, _ in short])]
                found.add(tuple(max(vector, [-c for c in vector])))
        yield from (bases.as_pairs(new, module.rank) for new in sorted(found - seen, reverse=True))
        seen |= found


def _has_cheap_class_group(field: NumberField) -> bool:
    is_small = field.degree <= 20 and _has_cheap_maximal_order(field)
    return is_small and math.log(abs(field.discriminant)) < _CHEAP_LOG_DISCRIMINANT


def _is_ideal(module: Module) -> bool:
    """Whether the module is the whole of the ideal that it generates."""
    coordinates = Coordinates.of_base(module.field.base)
    assert coordinates is not None
    return module.known_ideal is not None or all(
        module.vector_of(a, coordinates) is not None for a in module.ideal.basis
    )


def _elements_by_norm(ideal: Ideal) -> Iterator[tuple[FieldElement, int]]:
    """An a with (a) = I·J for each integral J that has one, and N(J), by rising norm.

    Every class holds an integral ideal, so there is a first. That none is missed rests on GRH.
    """
    for bound in (4**k for k in itertools.count()):
        by_norm = pari.ideallist(core(ideal).nf, bound)
        for norm in range(bound // 4 + 1, bound + 1):
            for cofactor in by_norm[norm - 1]:
                found = inner.small_generator(core(ideal * ideal_of(ideal.field, cofactor)), False)
                if found is not None:
                    yield inner.public(found), norm
