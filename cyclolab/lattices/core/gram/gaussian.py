"""Sums of a Gaussian over a lattice: the flatness factor and the secrecy gain.

By Banaszczyk's lemma, in dimension n the terms of Σ exp(-t·|x|²) with t·|x|² > u are at most the
share (2e·u/n)^(n/2)·exp(-u) of the whole, if u ≥ n/2. All errors here follow from that.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeVar

import mpmath
import numpy as np

from cyclolab.engine import Gen, convert, pari, reduction
from cyclolab.errors import LimitExceeded
from cyclolab.inputs.arrays import Array
from cyclolab.lattices.core.gram import sizes, splitting, theta
from cyclolab.values.results import Estimate

T = TypeVar("T")

_TOLERANCES = (1e-14, 1e-10, 1e-7, 1e-5, 1e-3)
_QUICK_STEPS = 10**8
_BITS = 160
_FINEST_SUPREMUM = 1e-11
_LOG_OF_NOTHING = -760


def _real(value: Fraction | Gen) -> Any:
    ratio = value if isinstance(value, Fraction) else convert.to_fraction(value)
    return mpmath.mpf(ratio.numerator) / ratio.denominator


def _radius(n: int, rate: Any, log_share: float) -> Fraction:
    """A squared length beyond which the terms of Σ exp(-rate·|x|²) are at most a given share."""
    u = n / 2 - log_share
    for _ in range(40):
        u = n / 2 * math.log(2 * math.e * u / n) - log_share + 1e-3
    return convert.mpmath_fraction(u / rate)


def _affordable(
    plan: Callable[[float], tuple[float, T]], tolerance: float | None
) -> tuple[float, T]:
    """The tolerance that was asked for, or else the finest that takes seconds, with its plan.

    For a tolerance, ``plan`` gives the number of steps and how it would be reached.
    """
    for level in _TOLERANCES if tolerance is None else (tolerance / 4,):
        steps, found = plan(level)
        if steps <= _QUICK_STEPS:
            break
    if steps > sizes.MOST_STEPS:
        raise LimitExceeded(
            f"a relative accuracy of {tolerance or level:g} would take {sizes.about(steps)} steps "
            f"of enumeration, and the limit is {sizes.MOST_STEPS:.0e}".replace("+", "")
        )
    return level, found


def _flatness(gram: Gen, variance: Any, tolerance: float | None) -> tuple[Any, float]:
    """The factor of one summand and its relative error, from the quicker of it and its dual."""
    n, dual = len(gram), gram**-1
    rate, dual_rate = 1 / (2 * variance), 2 * mpmath.pi**2 * variance
    shortest = _real(min(sizes.diagonal(reduction.reduced(dual))))
    # The factor is at least this term of the sum over the dual. Doubles hold nothing smaller.
    log_least = float(max(-dual_rate * shortest, _LOG_OF_NOTHING))

    def plan(level: float) -> tuple[float, tuple[bool, Fraction]]:
        direct, other = (_radius(n, t, math.log(level / 2) + log_least) for t in (rate, dual_rate))
        by_dual = theta.cost(dual, other)
        by_lattice = theta.cost(gram, direct) if log_least > -50 else math.inf
        return (by_dual, (True, other)) if by_dual <= by_lattice else (by_lattice, (False, direct))

    level, (is_dual, bound) = _affordable(plan, tolerance)
    form, t = (dual, dual_rate) if is_dual else (gram, rate)
    terms = theta.series(form, bound)
    total = mpmath.fsum(count * mpmath.exp(-t * _real(m)) for m, count in terms.items() if m)
    if is_dual:
        return total, level
    volume = mpmath.sqrt(_real(pari.matdet(gram)) * (rate / mpmath.pi) ** n)
    return volume * (1 + total) - 1, level


def flatness_factor(gram: Gen, variance: Fraction, tolerance: float | None) -> Estimate:
    """Σ exp(-2π²σ²·|y|²) over the non-zero y of the dual. Over summands, 1 plus that multiplies."""
    parts = splitting.counted(gram, splitting.visible_summands(gram))
    each = tolerance and tolerance / sum(count for _, count in parts)
    with mpmath.workprec(_BITS):
        found = [(*_flatness(part, _real(variance), each), count) for part, count in parts]
        low, high = (
            mpmath.expm1(sum(c * mpmath.log1p(e * (1 + side * level)) for e, level, c in found))
            for side in (0, 1)
        )
        if high > 1e300:
            raise LimitExceeded(
                f"the flatness factor is {mpmath.nstr(low, 6)}, too large for a float"
            )
        return Estimate(float(low), float(high - low) + 2 * math.ulp(float(low)))


def unimodular_gain(gram: Gen, weak: bool) -> Fraction | None:
    """The secrecy gain of a multiple of a unimodular lattice, where it is rational.

    Its theta series over that of Zⁿ is a polynomial P in w = Δ₈/θ₃⁸, of degree at most n/8 (Hecke).
    On the imaginary axis w rises from 0 to 1/64 at the point of symmetry, and falls again.
    """
    n, whole = len(gram), gram / pari.content(gram)
    if pari.matdet(whole) != 1:
        return None
    degree, q = n // 8, pari.x
    terms = theta.series(whole, Fraction(degree))
    cut = pari.Ser([1] + [0] * degree, q)  # A factor that drops the powers above the degree.
    squares = cut * (1 + 2 * sum(q ** (k * k) for k in range(1, degree + 1)))
    factors = ((1 - q ** (2 * m - 1)) * (1 - q ** (4 * m)) for m in range(1, degree + 1))
    w = q * math.prod(factors, start=cut) ** 8 / squares**8
    rest, polynomial = sum(c * q ** int(m) for m, c in terms.items()) / squares**n, pari(0)
    for r in range(degree + 1):
        coefficient = pari.polcoef(rest, r, q)
        rest -= coefficient * w**r
        polynomial += coefficient * q**r
    end = pari(1) / 64
    at_symmetry = pari.subst(polynomial, q, end)
    least = at_symmetry if weak else min(at_symmetry, pari(1))
    # Unless the polynomial stays above its value at an end, the gain lies at an irrational point.
    if not weak and (excess := polynomial - least):
        ends = sum(not pari.subst(excess, q, point) for point in (pari(0), end))
        inside = pari.polsturm(excess / pari.gcd(excess, excess.deriv()), [0, end]) - ends
        if inside or pari.subst(excess, q, end / 2) < 0:
            return None
    return 1 / convert.to_fraction(least)


class _LogTheta:
    """log Σ exp(-π·y·|x|²) for y ≥ 1, once a lattice is scaled to the volume 1. It is convex."""

    def __init__(self, gram: Gen, tolerance: float | None) -> None:
        rate = mpmath.pi / mpmath.root(_real(pari.matdet(gram)), len(gram))
        parts = splitting.counted(gram, splitting.visible_summands(gram))
        number = sum(count for _, count in parts)

        def plan(level: float) -> tuple[float, list[Fraction]]:
            bounds = [_radius(len(part), rate, math.log(level / number)) for part, _ in parts]
            return sum(map(theta.cost, (part for part, _ in parts), bounds)), bounds

        self.error, bounds = _affordable(plan, tolerance)
        self._sums = []
        for (part, count), bound in zip(parts, bounds, strict=True):
            terms = theta.series(part, bound)
            exponents = np.array([float(rate * _real(m)) for m in terms])
            self._sums.append((count, exponents, np.array(list(terms.values()), float)))

    def __call__(self, points: Array) -> tuple[Array, Array]:
        """The values of the function at some points y, and its slopes there."""
        values, slopes = np.zeros(len(points)), np.zeros(len(points))
        for count, exponents, numbers in self._sums:
            blocks = 1 + len(points) * len(numbers) // 2**20
            for rows in np.array_split(np.arange(len(points)), blocks):
                terms = np.exp(-np.outer(points[rows], exponents)) * numbers
                values[rows] += count * np.log(terms.sum(axis=1))
                slopes[rows] -= count * (terms @ exponents) / terms.sum(axis=1)
        return values, slopes


def _supremum(cubic: _LogTheta, own: _LogTheta, gap: float) -> float:
    """The supremum of ``cubic`` less ``own`` for y ≥ 1, to within a gap.

    On an interval the one lies below its chord and the other above a tangent, so an interval is
    halved only while that leaves room for a greater value. Past y = 16 that is below 1e-18.
    """
    starts, width, best = np.arange(1.0, 16.0), 1.0, 0.0
    while len(starts):
        values, slopes = own(starts + width / 2)
        left, middle, right = (cubic(starts + width * share)[0] for share in (0, 0.5, 1))
        best = max(best, float((middle - values).max()))
        ceilings = np.maximum(left + slopes * width / 2, right - slopes * width / 2) - values
        starts, width = starts[ceilings > best + gap], width / 2
        starts = np.concatenate([starts, starts + width])
    return best


def secrecy_gain(gram: Gen, weak: bool, tolerance: float | None) -> Estimate:
    """The greatest ratio of the theta function of Zⁿ to the lattice's, at equal volume.

    By Poisson's formula the ratio at 1/y is that of the dual at y. ``weak`` takes y = 1.
    """
    with mpmath.workprec(_BITS):
        cubic = _LogTheta(pari.matid(len(gram)), _TOLERANCES[0])
        sides = [_LogTheta(form, tolerance) for form in ([gram] if weak else [gram, gram**-1])]
    error = max(side.error for side in sides) + 1e-14 * len(gram)
    logarithm = max(float((cubic(np.ones(1))[0] - side(np.ones(1))[0])[0]) for side in sides)
    if not weak:
        gap = max(error, _FINEST_SUPREMUM)
        error += gap
        logarithm = max(logarithm, *(_supremum(cubic, side, gap) for side in sides))
    return Estimate(math.exp(logarithm), math.exp(logarithm) * math.expm1(1.01 * error))
