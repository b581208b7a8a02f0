"""Reduction and enumeration for positive definite quadratic forms over Z."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from cyclolab.engine.convert import columns, denominator, from_fraction, size_in_bits, to_fraction
from cyclolab.engine.session import Gen, pari


def lll(gram: Gen) -> Gen:
    """The unimodular change of basis that reduces a rational Gram matrix."""
    return pari.qflllgram(gram * denominator(gram))


def norm_of(gram: Gen, vector: Gen) -> Gen:
    """The value of the form at a vector."""
    return pari.qfeval(gram, vector)


def transformed(gram: Gen, basis: Gen) -> Gen:
    """The Gram matrix of the columns of ``basis``."""
    return basis.mattranspose() * gram * basis


def _enumerate(gram: Gen, bound: Gen, most: int | None) -> Gen:
    """PARI's enumeration of a reduced integral form, in doubles only while they are exact."""
    bits = max(size_in_bits(gram), size_in_bits(bound))
    if bits < 20:
        return pari.qfminim(gram, bound, most)
    # Norms are integers, so half a unit of slack covers the rounding and adds no vector.
    return pari.qfminim(gram, bound + pari(1) / 2, most, 2, precision=128 + 2 * bits)


def _integral(gram: Gen, bound: Fraction) -> tuple[Gen, Gen, Gen]:
    change, scale = lll(gram), denominator(gram)
    return change, transformed(gram, change) * scale, pari.floor(from_fraction(bound) * scale)


def short_vectors(gram: Gen, bound: Fraction, most: int | None = None) -> list[Gen]:
    """The non-zero vectors of norm at most ``bound``, one of each pair ±v."""
    change, reduced, limit = _integral(gram, bound)
    if limit < 1:
        return []
    found = _enumerate(reduced, limit, most)[2]
    return columns(change * found) if len(found) else []


def count_vectors(gram: Gen, bound: Fraction) -> int:
    """The number of non-zero vectors of norm at most ``bound``."""
    _, reduced, limit = _integral(gram, bound)
    return int(_enumerate(reduced, limit, 0)[0]) if limit >= 1 else 0


def shortest_vector(gram: Gen) -> Gen:
    """A non-zero vector of least norm."""
    step = Fraction(1, denominator(gram))
    best = min(columns(lll(gram)), key=lambda v: norm_of(gram, v))
    while shorter := short_vectors(gram, to_fraction(norm_of(gram, best)) - step, 1000):
        best = min(shorter, key=lambda v: norm_of(gram, v))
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
        points = [
            v for v in _ball(reduced, centre, outer) if norm_of(reduced, v) > from_fraction(inner)
        ]
        if points:
            yield [change * v for v in points]
        inner, outer = outer, Fraction(-(-outer * (n + 2) // n))


def _ball(gram: Gen, centre: Gen, bound: Fraction) -> list[Gen]:
    """The points of ``centre`` + Zⁿ up to a norm, as short vectors in one more dimension."""
    n = len(gram)
    if not centre:
        return [w for v in short_vectors(gram, bound) for w in (v, -v)]
    basis = pari.concat(pari.matid(n), centre)
    lifted = transformed(gram, basis) + pari.matdiagonal([0] * n + [from_fraction(bound / 2)])
    return [basis * v * v[n] for v in short_vectors(lifted, 3 * bound / 2) if v[n]]
