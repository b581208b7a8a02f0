"""The product distance and the product kissing number of a finite constellation."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from typing import Any

from cyclolab.alphabets import Alphabet, Point, Vector
from cyclolab.engine import numerics
from cyclolab.errors import InputError
from cyclolab.fields.element import FieldElement
from cyclolab.lattices import coordinates as rings
from cyclolab.lattices import products
from cyclolab.lattices.coordinates import Coordinates
from cyclolab.lattices.module import Model

MOST_DIFFERENCES = 2 * 10**8
_BLOCK = 2**14


def coordinates_for(model: Model, alphabet: Alphabet) -> tuple[Alphabet, Coordinates]:
    """The set that each coordinate ranges over. A real lattice takes one rail of a QAM."""
    own = model.coordinates
    if own is not None and own.omega is None:
        if (rail := alphabet.rail()) is None:
            raise InputError(f"a real lattice takes PAM or square QAM, not {alphabet.name}")
        return rail, own
    if own is None or alphabet.kind not in ("PAM", own.kind):
        raise InputError(f"the coordinates of this lattice do not hold {alphabet.name}")
    return alphabet, own


def _blocks(differences: list[Point], rank: int) -> Iterator[Any]:
    """All non-zero vectors of differences whose leading non-zero coordinate is positive."""
    import numpy as np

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


def screened(
    model: Model, blocks: Iterable[Any], coordinates: Coordinates, reach: float
) -> tuple[FieldElement, list[Vector]]:
    """The least squared product among vectors of modulus up to ``reach``, and those that attain it.

    Floating point only discards the vectors whose product is too large by more than its error.
    """
    import numpy as np

    images = numerics.to_array(model.images(64))
    error = 8 * model.rank * np.finfo(float).eps * reach * np.abs(images).sum(axis=1)
    ceiling, kept = np.inf, dict[tuple[Point, ...], float]()
    for block in blocks:
        sizes = np.abs(coordinates.numerical(block) @ images.T)
        low = np.maximum(sizes - error, 0).prod(axis=1) * (1 - 1e-12)
        ceiling = min(ceiling, (sizes[np.argmin(low)] + error).prod())
        near = low <= ceiling
        kept |= dict(zip(map(tuple, map(products.as_vector, block[near])), low[near], strict=True))
    found = [
        (model.product_squared(v, coordinates), list(v))
        for v, low in kept.items()
        if low <= ceiling
    ]
    least = found[0][0]
    for value, _ in found:
        least = value if products.is_less(value, least) else least
    return least, [v for value, v in found if value == least]


def minimal_differences(
    model: Model, alphabet: Alphabet, coordinates: Coordinates
) -> tuple[FieldElement, list[Vector]]:
    """The least squared product over the differences, and one of each pair ±d that attains it."""
    differences = alphabet.differences()
    return screened(
        model,
        _blocks(differences, model.rank),
        coordinates,
        abs(coordinates.numerical(differences[-1])),
    )


def is_small(model: Model, alphabet: Alphabet) -> bool:
    """Whether all differences can be searched."""
    return bool(len(alphabet.differences()) ** model.rank <= MOST_DIFFERENCES)


def least_product(model: Model, alphabet: Alphabet, coordinates: Coordinates) -> products.Bounds:
    """The least squared product over the differences, or bounds if there are too many."""
    import numpy as np

    bounds, differences = model.least_product(coordinates, False), alphabet.differences()
    fits = set(bounds.vector) <= set(differences)
    if fits and bounds.upper == bounds.lower:
        return bounds
    if is_small(model, alphabet):
        least, vectors = minimal_differences(model, alphabet, coordinates)
        return products.Bounds(
            bounds.floor,
            least,
            least,
            vectors[0],
            f"all differences of {alphabet.name} were searched",
        )
    images = numerics.to_array(model.images(64))
    units = [u for u in rings.of_kind(alphabet.kind).units if u in differences]
    vectors = [bounds.vector] if fits else []
    for block in products.sparse_vectors(model.rank, units, 10**6):
        best = np.argmin(np.abs(coordinates.numerical(block) @ images.T).prod(axis=1))
        vectors.append(products.as_vector(block[best]))
    upper, vector = min(
        ((model.product_squared(v, coordinates), v) for v in vectors),
        key=lambda pair: complex(pair[0]).real,
    )
    note = (
        f"{alphabet.name} has more than {MOST_DIFFERENCES} differences here, so only sparse ones "
        "were searched"
    )
    return bounds._replace(upper=upper, vector=vector, note=note)
