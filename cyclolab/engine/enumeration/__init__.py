"""The short vectors of a positive definite form, for all but the decoders and the checker.

This module lists and counts them exactly, with PARI. `closest` finds the points that are nearest to
a given one, and `streaming` runs through a very large ball in double precision.
"""

import math
from collections.abc import Iterator
from fractions import Fraction

from cyclolab.engine.convert import columns, from_fraction, size_in_bits, to_fraction
from cyclolab.engine.forms import norm_of, norm_step, transformed
from cyclolab.engine.reduction import lll
from cyclolab.engine.routines import Routines
from cyclolab.engine.session import Gen, pari

_GP = Routines(__file__)


def fits_doubles(reduced: Gen, bound: Fraction) -> bool:
    """Whether PARI enumerates a reduced form up to a bound reliably in double precision."""
    scale = pari.content(reduced)
    return max(size_in_bits(reduced / scale), size_in_bits(from_fraction(bound) / scale)) < 20


def short_matrix(gram: Gen, bound: Fraction, most: int | None = None) -> Gen:
    """The non-zero vectors of norm at most ``bound`` in columns, one of each pair ±v.

    With ``most`` only some are returned, but none only if there are none.
    """
    change, scale = lll(gram), 1 / pari.content(gram)
    limit = pari.floor(from_fraction(bound) * scale)
    if limit < 1:
        return pari.matrix(len(gram), 0)
    found = _enumerated(transformed(gram, change) * scale, limit, most)
    return found if not len(found) or change == pari.matid(len(gram)) else change * found


def _enumerated(reduced: Gen, limit: Gen, most: int | None) -> Gen:
    """The `short_matrix` of a reduced, integral form.

    PARI enumerates in floating point with a tolerance, so it may give longer vectors too.
    """
    if fits_doubles(reduced, to_fraction(limit)):
        _, longest, found = pari.qfminim(reduced, limit, most)
        if longest <= limit:
            return found
    else:
        # Norms are integers, so half a unit of slack covers the rounding.
        bits = 128 + 2 * max(size_in_bits(reduced), size_in_bits(limit))
        found = pari.qfminim(reduced, limit + pari(1) / 2, most, 2, precision=bits)[2]
    kept = _GP.within(reduced, found, limit)
    if most is None or len(kept) or len(found) < most:
        return kept
    return _enumerated(reduced, limit, 16 * most)


def short_vectors(gram: Gen, bound: Fraction, most: int | None = None) -> list[Gen]:
    """The columns of `short_matrix`, as a list."""
    return columns(short_matrix(gram, bound, most))


def count_vectors(gram: Gen, bound: Fraction) -> int:
    """The number of non-zero vectors of norm at most ``bound``."""
    return 2 * len(short_matrix(transformed(gram, lll(gram)), bound))


def count_by_norm(even: Gen, last: int) -> dict[int, int]:
    """For each m ≤ ``last``, the number of vectors of norm 2m in an even form, unless it is 0.

    No vector is stored. The form must be reduced, and pass `fits_doubles`.
    """
    pairs = pari.qfrep(even, last, 1)
    return {0: 1} | {m: 2 * int(count) for m, count in enumerate(pairs, 1) if count}


def shortest_vector(gram: Gen) -> Gen:
    """A non-zero vector of least norm."""
    shorter = columns(lll(gram))
    while shorter:
        best = min(shorter, key=lambda v: norm_of(gram, v))
        shorter = short_vectors(gram, to_fraction(norm_of(gram, best)) - norm_step(gram), 1000)
    return best


def shells(gram: Gen, offset: Gen | None = None) -> Iterator[list[Gen]]:
    """The non-zero points of ``offset`` + Zⁿ outwards, in lists that are each a whole shell."""
    n = len(gram)
    change = lll(gram)
    reduced = transformed(gram, change)
    centre = pari.Col([0] * n) if offset is None else pari.matsolve(change, offset)
    centre -= pari.round(centre)
    inner = Fraction(0)
    outer = to_fraction(min(reduced[k, k] for k in range(n)))
    while True:
        least = from_fraction(inner)
        points = [v for v in _ball(reduced, centre, outer) if norm_of(reduced, v) > least]
        if points:
            yield [change * v for v in points]
        inner, outer = outer, Fraction(math.ceil(outer * (n + 2) / n))


def _ball(gram: Gen, centre: Gen, bound: Fraction) -> list[Gen]:
    """The points of ``centre`` + Zⁿ up to a norm, as short vectors in one more dimension."""
    n = len(gram)
    if not centre:
        return [w for v in short_vectors(gram, bound) for w in (v, -v)]
    basis = pari.concat(pari.matid(n), centre)
    lifted = transformed(gram, basis) + pari.matdiagonal([0] * n + [from_fraction(bound / 2)])
    return [basis * v * v[n] for v in short_vectors(lifted, 3 * bound / 2) if v[n]]
