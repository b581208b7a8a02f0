"""Forms with small entries that have the same isometries as a very uneven or very long one.

PARI's search lists all vectors up to the longest of a basis, in machine integers. Take instead a
finite set V that spans the space and that every isometry keeps, as in Dutour Sikirić, Haensch,
Voight and van Woerden, "A canonical form for positive definite matrices". Let S = Σ v·vᵀ, and let
F(d) = Σ v·wᵀ over the pairs with the product d. These are forms on the dual with small entries,
and as S·G·S = Σ d·F(d), a matrix that keeps them all keeps the Gram matrix G.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from cyclolab.engine import Gen, convert, enumeration, forms, pari, reduction
from cyclolab.engine.enumeration.closest import Search
from cyclolab.lattices.core.gram import sizes

_MOST_PAIRS = 800


class Balanced(NamedTuple):
    """Forms on the dual, a positive definite one leading, and what each of them stands for."""

    forms: list[Gen]
    labels: tuple[object, ...]


def _layers(gram: Gen) -> list[tuple[Gen, int]] | None:
    """V up to signs, in layers, each with the rank that it adds. None if it is too large.

    A layer is the shortest vectors modulo the span of those before, each lifted to its shortest.
    """
    layers: list[tuple[Gen, int]] = []
    room = _MOST_PAIRS
    # Together these are a basis. The columns of ``below`` span the layers so far.
    below, above = pari.matrix(len(gram), 0), pari.matid(len(gram))
    while len(above):
        projected = above
        if layers:
            inside = forms.transformed(gram, below)
            shadows = inside**-1 * below.mattranspose() * gram * above
            projected = above - below * shadows
        quotient = forms.transformed(gram, projected)
        least = convert.to_fraction(forms.norm_of(quotient, enumeration.shortest_vector(quotient)))
        if sizes.of_ball(reduction.reduced(quotient), least).points > 20 * _MOST_PAIRS:
            return None
        shortest = sizes.listed(quotient, least, "the search for an isometry")
        if len(shortest) > room:
            return None
        vectors = convert.columns(above * shortest)
        if layers:
            search = Search(inside)
            vectors = [
                v - below * pari.Col(near)
                for v, point in zip(vectors, shadows * shortest, strict=True)
                for near in search.nearest(list(map(convert.to_fraction, point)), room + 1)
            ]
        room -= len(vectors)
        if room < 0:
            return None
        # The columns of this change that lead span the layer's part of the quotient.
        normals = pari.matkerint(shortest.mattranspose())
        rank = len(above) - len(normals)
        change = above * pari.mathnf(normals.mattranspose(), 1)[1] if len(normals) else above
        below = reduction.reduced_basis(
            gram, pari.matconcat([*below, *convert.columns(change)[:rank]])
        )
        above = pari.matconcat(convert.columns(change)[rank:])
        layers.append((pari.matconcat(vectors), rank))
    return layers


def balanced(gram: Gen) -> Balanced | None:
    """The forms S and F(d) of a reduced Gram matrix, or None if V is too large.

    Isometric lattices have equal labels.
    """
    gram = gram / pari.content(gram)
    if (layers := _layers(gram)) is None:
        return None
    crowding = [Fraction(len(layer), rank) for layer, rank in layers]
    squares = [layer * layer.mattranspose() for layer, _ in layers]
    even = pari.vecsum(
        [round(max(crowding) / c) * s for c, s in zip(crowding, squares, strict=True)]
    )
    vectors = pari.matconcat([layer for layer, _ in layers])
    products = convert.to_lists(forms.transformed(gram, vectors))
    values = sorted({abs(d) for row in products for d in row} - {0})
    places = {sign * d: sign * k for k, d in enumerate(values, 1) for sign in (1, -1)} | {0: 0}
    codes = np.array([[places[d] for d in row] for row in products])
    v = np.array(convert.to_lists(vectors))
    # With w goes -w, so F(d) = -F(-d) has the pairs of product -d with a minus.
    sums = []
    for k in range(1, len(values) + 1):
        rows, columns = np.nonzero(abs(codes) == k)
        sums.append(
            convert.from_rows((v[rows].T * np.sign(codes[rows, columns]) @ v[columns]).tolist())
        )
    candidates = [even, *squares, *sums]
    chosen: list[int] = []
    for k in range(len(candidates)):
        trial = convert.flattened(pari([candidates[m] for m in (*chosen, k)]))
        if pari.matrank(trial) > len(chosen):
            chosen.append(k)
    return Balanced([candidates[k] for k in chosen], (crowding, values, chosen))
