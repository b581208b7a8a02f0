"""The diversity and the least product among the short points of a generator matrix."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cyclolab.discrete.alphabets import UNITS, Kind, Vector
from cyclolab.errors import LimitExceeded
from cyclolab.inputs.arrays import Array
from cyclolab.lattices.core import bases, products
from cyclolab.lattices.core.generator_forms import ExactGenerator, RoundedGenerator
from cyclolab.values.results import Estimate

_MOST_POINTS, _MOST_REACH = 400_000, 8
_CHANCE = 1e-3


class Sample(NamedTuple):
    """What ``count`` points showed. ``vector`` has the least product.

    ``logarithm`` is that of the product, and ``ceiling`` that of the most that it could be.
    """

    kind: Kind
    count: int  # type: ignore[assignment]
    diversity: int
    logarithm: float
    ceiling: float
    vector: Vector

    def product(self) -> Estimate:
        if not -700 < self.ceiling < 700:
            raise LimitExceeded("the product is beyond the range of a float: scale the matrix")
        value, rounding = math.exp(self.logarithm), 4 * math.ulp(self.ceiling)
        return Estimate(value, math.exp(self.ceiling) * (1 + rounding) - value)


def _blocks(rank: int, kind: Kind) -> Iterator[Array]:
    """Sparse vectors of units, then in a low dimension all with small coordinates."""
    yield from products.sparse_vectors(rank, UNITS[kind], _MOST_POINTS // 2)
    parts = 1 if kind == "PAM" else 2
    reach = min(int((_MOST_POINTS ** (1 / (rank * parts)) - 1) / 2), _MOST_REACH)
    if reach > 1:
        box = np.indices((2 * reach + 1,) * (rank * parts)).reshape(rank * parts, -1).T - reach
        block = np.zeros((len(box) // 2, rank, 2), np.int8)
        block[:, :, :parts] = box[len(box) // 2 + 1 :].reshape(-1, rank, parts)
        heights = abs(block).max(axis=(1, 2))
        yield from (block[heights == height] for height in range(2, reach + 1))


def of(
    form: ExactGenerator | RoundedGenerator, array: Array, blocks: Sequence[Array] = ()
) -> Sample:
    """The sample of the short points of a generator matrix, or of the given ``blocks`` of vectors.

    A coordinate counts as zero if it is within its error of it, and that is no accident. Products
    are ranked by their upper bounds, so that rounding cannot pass for a small one.
    """
    ring = bases.discrete_coordinates(form)
    kind = ring.kind or "PAM"
    scale, n = float(abs(array).max()), len(array)
    error = 2 * form.error / scale if isinstance(form, RoundedGenerator) else 1e-14
    rows = array / scale
    spread = float(np.sqrt((abs(rows) ** 2).mean()))
    count, zeros = 0, 0
    ceiling, logarithm, vector = math.inf, 0.0, np.zeros(0)
    for block in blocks or _blocks(form.rank, kind):
        points = ring.numerical(block)
        sizes, errors = abs(points @ rows.T), error * abs(points).sum(axis=1, keepdims=True)
        count += len(block)
        small = (sizes <= errors).sum(axis=1)
        most, share = int(small.max()), float(errors.max()) / spread
        is_plain = count == form.rank and (sizes == 0).sum(axis=1).max() == most
        if most > zeros and (is_plain or count * math.comb(n, most) * share**most < _CHANCE):
            zeros = most
        highs = np.log(sizes + errors).sum(axis=1)
        k = np.argmin(highs.round(6))
        if highs[k] < ceiling - 1e-6:
            with np.errstate(divide="ignore"):
                ceiling, logarithm, vector = (
                    float(highs[k]),
                    float(np.log(sizes[k]).sum()),
                    block[k],
                )
    shift = n * math.log(scale)
    return Sample(
        kind, count, n - zeros, logarithm + shift, ceiling + shift, products.as_vector(vector)
    )
