"""The product distance and the product kissing number of a finite constellation."""

import functools
import itertools
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

import mpmath
import numpy as np

from cyclolab.discrete.alphabets import UNITS, Alphabet, Kind, Point, Vector, maximal, within
from cyclolab.engine import numerics
from cyclolab.errors import InputError
from cyclolab.fields import FieldElement, inner, is_less
from cyclolab.inputs.arrays import Array
from cyclolab.lattices.core import descent, products
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.form import Form
from cyclolab.lattices.core.module import Bounds, FieldForm

MOST_DIFFERENCES = 2 * 10**8
SEARCHED = "sparse ones were searched, and those near the best of them"
_BLOCK, _DESCENT_WORK = 2**14, 10**7
_LOG_ERROR = 1e-9


def coordinates_for(model: Form, alphabet: Alphabet) -> tuple[Alphabet, Coordinates]:
    """The set that each coordinate ranges over. A real lattice takes one rail of a QAM."""
    own = model.coordinates
    if own is not None and own.omega is None:
        if (rail := alphabet.rail()) is None:
            raise InputError(f"a real lattice takes PAM or square QAM, not {alphabet.name}")
        return rail, own
    if own is None or alphabet.kind not in ("PAM", own.kind):
        raise InputError(f"the coordinates of this lattice do not hold {alphabet.name}")
    return alphabet, own


def _blocks(differences: list[Point], rank: int) -> Iterator[Array]:
    """All non-zero vectors of differences whose leading non-zero coordinate is positive."""
    tail = max(k for k in range(1, rank + 1) if k == 1 or len(differences) ** k <= _BLOCK)
    tails = list(itertools.product(differences, repeat=tail))
    block = np.zeros((len(tails), rank, 2))
    block[:, rank - tail :] = tails
    yield block[[_is_positive(vector) for vector in tails]]
    for head in filter(_is_positive, itertools.product(differences, repeat=rank - tail)):
        block[:, : rank - tail] = head
        yield block


def _is_positive(vector: Vector) -> bool:
    return next((d for d in vector if d != (0, 0)), (0, 0)) > (0, 0)


def _intervals(images: Array, blocks: Iterable[Array], coordinates: Coordinates) -> list[Array]:
    """The vectors that floating point cannot rule out, and bounds on their products' logarithms."""
    slack = 8 * (images.shape[1] + 2) * np.finfo(float).eps
    moduli = np.abs(images).T
    weights = np.array([1, abs(coordinates.numerical((0, 1)))])
    ceiling, kept = np.inf, []
    for block in blocks:
        sizes = np.abs(coordinates.numerical(block) @ images.T)
        # One error for the whole block discards most of it. Underflow here only keeps more.
        reach = max(block.max(), -block.min()) * weights.sum() * moduli.sum(axis=0)
        rough = (np.maximum(sizes - slack * reach, 0) / reach).prod(axis=1)
        near = rough <= np.exp(min(ceiling - np.log(reach).sum(), 0)) * (1 + _LOG_ERROR) + 1e-290
        if near.any():
            errors = slack * (np.abs(block[near]) @ weights) @ moduli
            # A sum of logarithms can neither overflow nor underflow. 1e-290 covers entries that do.
            with np.errstate(divide="ignore"):
                low = np.log(np.maximum(sizes[near] - errors - 1e-290, 0)).sum(axis=1) - _LOG_ERROR
            high = np.log(sizes[near] + errors + 1e-290).sum(axis=1) + _LOG_ERROR
            ceiling = min(ceiling, high.min())
            parts = block[near].astype(np.int32), low, high
            kept.append([part[low <= ceiling] for part in parts])
    vectors, low, high = map(np.concatenate, zip(*kept, strict=True))
    return [part[low <= ceiling] for part in (vectors, low, high)]


def screened(
    model: FieldForm, blocks: Iterable[Array], coordinates: Coordinates, floor: Fraction
) -> tuple[FieldElement, Array]:
    """The least squared product among some vectors, and the array of those that attain it.

    Floating point only discards a vector whose product is too large by more than its error. Every
    squared product is a whole multiple of ``floor``, so the bounds also prove ties.
    """
    images, exponent = numerics.to_scaled_array(model.images(64))
    vectors, low, high = _intervals(images, blocks, coordinates)

    def logarithm(square: Fraction) -> float:
        with mpmath.workprec(128):
            value = mpmath.ldexp(mpmath.mpf(square.numerator) / square.denominator, -2 * exponent)
            return float(mpmath.log(value) / 2)

    least = model.product_squared(products.as_vector(vectors[np.argmin(high)]), coordinates)
    is_tie = np.zeros(len(vectors), dtype=bool)
    if floor:
        below, above = (logarithm(inner.rational(least) + step) for step in (-floor, floor))
        is_tie = (below < low) & (high < above)
    for k in np.flatnonzero(~is_tie):
        value = model.product_squared(products.as_vector(vectors[k]), coordinates)
        if is_less(value, least):
            least = value
            is_tie[:] = False
        is_tie[k] = value == least
    return least, vectors[is_tie]


def minimal_differences(
    model: FieldForm, alphabet: Alphabet, coordinates: Coordinates
) -> tuple[FieldElement, Array]:
    """The least squared product over the differences, and one of each pair ±d that attains it."""
    floor = products.least_product(model, coordinates, False).floor
    return screened(model, _blocks(alphabet.differences(), model.rank), coordinates, floor)


def is_small(model: Form, alphabet: Alphabet, most: int = MOST_DIFFERENCES) -> bool:
    """Whether all differences can be searched."""
    return bool(len(alphabet.differences()) ** model.rank <= most)


def least_product(model: FieldForm, alphabet: Alphabet, coordinates: Coordinates) -> Bounds:
    """The least squared product over the differences, or bounds if there are too many."""
    bounds = products.least_product(model, coordinates, False)
    fits = set(bounds.vector) <= set(alphabet.differences())
    if fits and bounds.upper == bounds.lower:
        return bounds
    if is_small(model, alphabet):
        least, vectors = minimal_differences(model, alphabet, coordinates)
        note = f"all differences of {alphabet.name} were searched"
        return Bounds(bounds.floor, least, least, products.as_vector(vectors[0]), note)
    product = functools.partial(model.product_squared, coordinates=coordinates)
    found = _in_smaller_sets(model, alphabet, coordinates)
    tried = itertools.chain([bounds.vector], found) if fits else found
    upper, vector = products.least_among(tried, product, bounds.floor)
    note = f"{alphabet.name} has more than {MOST_DIFFERENCES} differences here, so only {SEARCHED}"
    return replace(bounds, upper=upper, vector=vector, note=note)


def _in_smaller_sets(
    model: FieldForm, alphabet: Alphabet, coordinates: Coordinates
) -> Iterator[Vector]:
    """The best vectors that are found for each set within this one, so no bound rises with it."""
    images = model.images(64)
    yield [(1, 0)] + [(0, 0)] * (model.rank - 1)
    for kind in dict.fromkeys((alphabet.kind, "PAM")):
        units = [u for u in UNITS[kind] if u in alphabet.differences()]
        yield from products.best_sparse(images, coordinates, units, 10**6)
    yield from contenders(numerics.to_scaled_array(images)[0], alphabet, coordinates)


@np.errstate(divide="ignore")
def _log_products(heads: Array, tails: Array) -> Array:
    """The logarithm of the product of the components, for each head plus each tail."""
    pairs = zip(heads.T, tails.T, strict=True)
    return np.asarray(sum(np.log(abs(head[:, None] + tail)) for head, tail in pairs))


def contenders(
    images: Array, alphabet: Alphabet | Kind, coordinates: Coordinates, most: int = MOST_DIFFERENCES
) -> Iterator[Vector]:
    """Vectors of differences with small products. Up to ``most``, a least one is among them."""
    rank, smaller = images.shape[1], within(alphabet)
    few = [a for a in smaller if len(a.differences()) ** rank <= most]
    basis = np.stack([images.T, images.T * coordinates.numerical((0, 1))], axis=1)
    budget = _DESCENT_WORK // len(images)
    for a in smaller:
        if a not in few:
            yield from descent.small_sums(basis, a.differences(), _log_products, budget)
    for a in maximal(few):
        vectors, _, high = _intervals(images, _blocks(a.differences(), rank), coordinates)
        yield from map(products.as_vector, vectors[np.argsort(high, kind="stable")])
