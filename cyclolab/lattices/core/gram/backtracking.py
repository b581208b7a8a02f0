"""A plain search for isometries among very many short vectors, which gives up early.

It gives images to the basis one vector at a time, and keeps for each of the others the vectors that
still have the right products. In a lattice as symmetric as Leech's nearly every choice works, and
this is far quicker than PARI's preparations. All arithmetic is in exact machine integers.
"""

import numpy as np

from cyclolab.engine import Gen, convert, enumeration
from cyclolab.inputs.arrays import Array
from cyclolab.lattices.core.gram import sizes
from cyclolab.running.interrupts import check_time

_MOST_CHOICES = 30_000
_MOST_COORDINATE = 2**10

Candidates = dict[int, Array]


class GaveUp(Exception):
    """The search was too long, and says nothing."""


class _Search:
    """The candidates for the image of each basis vector are indices into ``vectors``."""

    def __init__(self, source: Gen, target: Gen) -> None:
        self.source, self.target = (
            np.array(convert.to_lists(g), np.int64) for g in (source, target)
        )
        longest = max(sizes.diagonal(source))
        half = np.array(convert.to_lists(enumeration.short_matrix(target, longest)))
        if abs(half).max() > _MOST_COORDINATE or len(source) > 64:
            raise GaveUp
        self.vectors, self.choices = np.vstack([half, -half]), 0
        norms = (self.vectors @ self.target * self.vectors).sum(axis=1)
        self.start = {k: np.flatnonzero(norms == m) for k, m in enumerate(self.source.diagonal())}

    def narrowed(self, candidates: Candidates, k: int, image: int) -> Candidates | None:
        """The candidates for the others once vector k has an image, or None if one has none."""
        self.choices += 1
        if self.choices > _MOST_CHOICES:
            raise GaveUp
        check_time()
        form, rest = self.target @ self.vectors[image], {}
        is_dense = sum(map(len, candidates.values())) > len(self.vectors)
        products = self.vectors @ form if is_dense else None
        for m, indices in candidates.items():
            if m != k:
                own = self.vectors[indices] @ form if products is None else products[indices]
                rest[m] = indices[own == self.source[k, m]]
                if not len(rest[m]):
                    return None
        return rest

    def completed(self, candidates: Candidates | None) -> dict[int, int] | None:
        """Images for all that lack one, or None if there are none."""
        if not candidates:
            return None if candidates is None else {}
        k = min(candidates, key=lambda m: len(candidates[m]))
        for image in candidates[k].tolist():
            if (images := self.completed(self.narrowed(candidates, k, image))) is not None:
                return images | {k: image}
        return None

    def matrix(self, images: dict[int, int]) -> Array:
        """The matrix with the images of the basis in its rows."""
        return self.vectors[[images[k] for k in sorted(images)]]


def isometry(source: Gen, target: Gen) -> Gen | None:
    """A T with Tᵀ·target·T = source, for integral forms of one determinant, or None."""
    search = _Search(source, target)
    images = search.completed(search.start)
    return None if images is None else convert.from_columns(search.matrix(images).tolist())


def automorphism_order(gram: Gen) -> int:
    """The product of the orbit of each basis vector under what fixes those before it."""
    from scipy.sparse import coo_array, csgraph

    search, n = _Search(gram, gram), len(gram)
    # A vector is looked up by a random linear key, which must tell all of them apart.
    weights = np.random.default_rng(1).integers(-(2**62), 2**62, n)
    keys = search.vectors @ weights
    if len(np.unique(keys)) < len(keys):
        raise GaveUp
    index = dict(zip(keys.tolist(), range(len(keys)), strict=True))
    # Fix the basis vectors one by one, and note each with its candidates and those before it.
    levels, fixed, candidates = [], dict[int, int](), search.start
    while candidates:
        k = min(candidates, key=lambda m: len(candidates[m]))
        levels.append((k, candidates, fixed))
        fixed = fixed | {k: index[int(weights[k])]}
        candidates = search.narrowed(candidates, k, fixed[k]) or {}

    def orbits(points: Array, generators: list[Array]) -> Array:
        """A label for the orbit of each point."""
        own, count = keys[points], len(points)
        order = np.argsort(own)
        moved = (search.vectors[points] @ (g @ weights) for g in generators)
        ends = np.concatenate([order, *(order[np.searchsorted(own[order], m)] for m in moved)])
        starts = np.concatenate([order, *[np.arange(count)] * len(generators)])
        graph = coo_array((np.ones(len(ends)), (starts, ends)), (count, count))
        return np.asarray(csgraph.connected_components(graph, directed=False)[1])

    order, generators = 1, list[Array]()
    for k, candidates, before in reversed(levels):
        points = candidates[k]
        # The basis vector leads, then the points that it is known not to reach.
        settled, labels = [int(np.searchsorted(points, fixed[k]))], orbits(points, generators)
        while not np.isin(labels, labels[settled]).all():
            unsettled = int(np.isin(labels, labels[settled]).argmin())
            image = int(points[unsettled])
            if (rest := search.completed(search.narrowed(candidates, k, image))) is None:
                settled.append(unsettled)
            else:
                generators.append(search.matrix(before | {k: image} | rest))
                labels = orbits(points, generators)
        order *= int((labels == labels[settled[0]]).sum())
    return order
