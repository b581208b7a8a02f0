"""How large an enumeration would be, and the refusal of one that could not finish."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from cyclolab import progress
from cyclolab.engine import Gen, convert, enumeration, forms, numerics, pari, reduction
from cyclolab.errors import LimitExceeded
from cyclolab.inputs.arrays import Array

MOST_STEPS = 10**10
MOST_COORDINATES = 10**8
"""The most coordinates in a list of vectors."""
_STRATA, _DRAWS = 48, 2
_QUICK_SAMPLE, _FULL_SAMPLE, _STEPS_WORTH_A_FULL_SAMPLE = 24, 500, 10**6
_HUGE = 1e100


class Size(NamedTuple):
    """About how many points a ball holds, and how many steps it takes to visit them."""

    points: float
    steps: float


def _logarithms(gram: Gen) -> tuple[list[float], Gen]:
    """The logarithms of the squared Gram-Schmidt lengths, and the `completed_squares`."""
    squares = forms.completed_squares(numerics.rounded(gram, 128 + 2 * len(gram)))
    one = numerics.rounded(pari(1), 64)
    return [float(pari.log(squares[k, k] * one)) for k in range(len(gram))], squares


def of_ball(gram: Gen, bound: Fraction, *, roughly: bool = False) -> Size:
    """The size of the search on a reduced basis. It is seldom off by more than a factor of 5."""
    if bound <= 0:
        return Size(1, 1)
    n = len(gram)
    logarithms, squares = _logarithms(gram)
    log_bound = math.log(bound.numerator) - math.log(bound.denominator)
    lengths = np.exp(np.clip(np.array(logarithms) - log_bound, -460, 460))
    log_box = float(np.log(1 + 2 / np.sqrt(lengths)).sum())
    if log_box < math.log(2000):
        return Size(math.exp(log_box), n * math.exp(log_box))
    mu = [np.array([float(squares[r, k]) for r in range(k)]) for k in range(n)]
    size = _sampled(lengths, mu, _QUICK_SAMPLE)
    is_worth_more = not roughly and _STEPS_WORTH_A_FULL_SAMPLE < size.steps < _HUGE and n <= 64
    return _sampled(lengths, mu, _FULL_SAMPLE) if is_worth_more else size


def _sampled(lengths: Array, mu: list[Array], sample: int) -> Size:
    """The search tree of the unit ball, from a weighted sample of each of its levels.

    The volume of the ball alone is far off for a small radius or an uneven basis. So the sample
    is stratified by the radius that is left, and always has the branch that stays at zero.
    """
    generator, steps = np.random.default_rng(1), 0.0
    # For each node: the squared radius that is left, how many nodes it stands for, and its centres.
    left, weights, centres = np.ones(1), np.ones(1), np.zeros((1, len(lengths)))
    for k in reversed(range(len(lengths))):
        # Take the child that is nearest to the centre, and draw a few to stand for the others.
        centre, reach = centres[:, k], np.sqrt(np.maximum(left + 1e-9, 0) / lengths[k])
        low, nearest = np.ceil(centre - reach), np.rint(centre)
        counts = np.maximum(np.floor(centre + reach) - low + 1, 0)
        others = low + np.floor(generator.random((_DRAWS, len(left))) * (counts - 1))
        # A draw skips the nearest child, so those from there on move up by one.
        chosen = np.concatenate([nearest, *(others + (others >= nearest))])
        shares = np.concatenate([counts > 0, np.tile(np.maximum(counts - 1, 0) / _DRAWS, _DRAWS)])
        parents = np.tile(np.arange(len(left)), _DRAWS + 1)[shares > 0]
        chosen, weights = chosen[shares > 0], weights[parents] * shares[shares > 0]
        left = np.maximum(left[parents] - lengths[k] * (chosen - centre[parents]) ** 2, 0)
        points = float(weights.sum())
        steps += points
        if points > _HUGE:
            return Size(math.inf, math.inf)
        # Thin the level out to about ``sample`` nodes in each stratum.
        strata = (left * _STRATA).astype(int)
        chances = np.minimum(sample * weights / np.bincount(strata, weights)[strata], 1)
        kept = (generator.random(len(left)) < chances) | (left == 1)
        left, weights = left[kept], (weights / np.where(left == 1, 1, chances))[kept]
        centres = centres[parents[kept], :k] - np.outer(chosen[kept], mu[k])
    return Size(points, steps / 2)


def typical_minimum(gram: Gen) -> Fraction:
    """The squared radius of a ball whose volume is that of the lattice's cell."""
    n = len(gram)
    log_ball = n / 2 * math.log(math.pi) - math.lgamma(n / 2 + 1)
    exponent, rest = divmod((sum(_logarithms(gram)[0]) - 2 * log_ball) / n, math.log(2))
    return Fraction(math.exp(rest)) * Fraction(2) ** int(exponent)


def about(count: float) -> str:
    """A rough count in words."""
    if count > _HUGE:
        return f"more than {_HUGE:.0e}".replace("+", "")
    if count < 1000:
        return f"about {count:.0f}"
    return f"about {count:.1e}".replace("+0", "").replace("+", "")


@contextmanager
def allowed(size: Size, doing: str, most: float = MOST_STEPS) -> Iterator[None]:
    """The step that makes an enumeration, unless that is too large."""
    if size.steps > most:
        raise LimitExceeded(
            f"{doing} would take {about(size.steps)} steps of enumeration, through "
            f"{about(size.points)} vectors, and the limit is {most:.0e} steps".replace("+", "")
        )
    with progress.step(doing, size.steps > 10**7):
        yield


def listed(gram: Gen, bound: Fraction, doing: str, size: Size | None = None) -> Gen:
    """The non-zero vectors up to a norm in columns, one of each pair ±v, if they are few enough."""
    reduced = reduction.reduced(gram)
    size = size or of_ball(reduced, bound)
    most = MOST_COORDINATES // max(len(gram), 20)
    if size.points > most:
        raise LimitExceeded(
            f"{doing} would need a list of {about(size.points)} vectors, and the limit in this "
            f"dimension is {most}"
        )
    # With long entries each step is in multiple precision.
    with allowed(
        size, doing, MOST_STEPS / (1 if enumeration.fits_doubles(reduced, bound) else 100)
    ):
        return enumeration.short_matrix(gram, bound)


def diagonal(gram: Gen) -> list[Fraction]:
    """The squared lengths of the basis."""
    return [convert.to_fraction(gram[k, k]) for k in range(len(gram))]
