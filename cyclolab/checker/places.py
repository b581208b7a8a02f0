"""The complex values that the letters of a ring can have, in ball arithmetic."""

import contextlib
import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, TypeVar

from flint import acb, acb_poly, arb, ctx

from cyclolab.checker import rings
from cyclolab.checker.faults import Invalid, listed, require, with_keys
from cyclolab.checker.formulas import Reader
from cyclolab.checker.linear import Matrix
from cyclolab.checker.rings import Number, Ring

T = TypeVar("T")
Point: TypeAlias = tuple[Any, ...]
"""A ball for each letter."""

_PRECISIONS = [2**k for k in range(8, 19)]
_AGREEING_BITS = 30


def value(a: Number, point: Point) -> Any:
    """A number at a point. It may leave out letters that the number lacks."""
    total = acb(0)
    for monomial, coefficient in a.terms():
        powers = (z ** int(k) for z, k in zip(point, reversed(monomial), strict=False))
        total += math.prod(powers, start=acb(coefficient))
    return total


def points(ring: Ring) -> list[Point]:
    """All solutions of the equations, in disjoint balls. A `ValueError` asks for more bits."""
    found: list[Point] = [()]
    for letter, f in enumerate(ring.polynomials):
        terms = rings.coefficients(f, letter)
        found = [(*p, z) for p in found for z in _roots([value(a, p) for a in terms])]
    return found


def _roots(coefficients: Sequence[Any]) -> list[Any]:
    if len(coefficients) == 2:
        return [-coefficients[0]]
    polynomial = acb_poly(coefficients)
    tolerance = polynomial.root_bound().upper() * arb(2) ** (-3 * ctx.prec // 4)
    return list(polynomial.roots(tol=tolerance, maxprec=4 * ctx.prec))


def settled(compute: Callable[[], T], least: int = 0) -> T:
    """The result at the least precision at which there is no `ValueError`."""
    for precision in (bits for bits in _PRECISIONS if bits >= least):
        with ctx.workprec(precision), contextlib.suppress(ValueError):
            return compute()
    raise Invalid("the roots of the field's polynomials are too close to tell apart")


def _only(point: Sequence[Any], candidates: list[Point]) -> Point:
    """The solution that lies in these balls, which are known to hold one."""
    (found,) = (p for p in candidates if all(map(acb.overlaps, p, point)))
    return found


def allowed(ring: Ring, bar: Matrix, roots: list[list[Any]] | None) -> list[Point]:
    """The points at which i and j are as usual, and the stated conjugates are the true ones.

    If ``roots`` are stated, only the point that they name is left.
    """
    everywhere, images = points(ring), [ring.mapped(bar, a) for a in ring.letters]

    def has_conjugates(point: Point) -> bool:
        stated = _only([value(a, point) for a in images], everywhere)
        return stated is _only([z.conjugate() for z in point], everywhere)

    found = [point for point in everywhere if is_usual(point, ring) and has_conjugates(point)]
    return [_named(found, roots)] if found and roots else found


def is_usual(point: Point, ring: Ring) -> bool:
    """Whether the letters i and j lie in the upper half plane."""
    return all(z.imag > 0 for name, z in zip(ring.names, point, strict=True) if name in ("i", "j"))


def read_roots(stated: Any, ring: Ring, reader: Reader) -> list[list[Any]]:
    """The real and imaginary parts that are stated for each letter."""
    table = with_keys(stated, " ".join(ring.names), "roots")
    pairs = (reader.elements(listed(table[a], 2, "a root"), 2, "roots", Ring()) for a in ring.names)
    return [[part.leading_coefficient() for part in pair] for pair in pairs]


def _named(candidates: list[Point], parts: list[list[Any]]) -> Point:
    """The point that agrees with the stated one to nine digits, and is far the nearest to it."""
    for letter, pair in enumerate(parts):
        gaps = [abs(point[letter] - acb(*pair)) for point in candidates]
        least = min(gap.upper() for gap in gaps)
        candidates = [p for p, gap in zip(candidates, gaps, strict=True) if not gap > 2 * least]
        is_near = least <= (abs(acb(*pair)) if any(pair) else 1) * arb(2) ** -_AGREEING_BITS
        require(is_near, "roots are not near to numbers with these equations and conjugates")
    if len(candidates) > 1:
        raise ValueError
    return candidates[0]


def decimal(z: Any) -> str:
    """Six digits of a ball that does not hold 0. A `ValueError` asks for more bits."""
    if z.rel_accuracy_bits() < 40:
        raise ValueError
    real, imaginary = (x.str(6, radius=False) for x in (z.real.mid(), abs(z.imag).mid()))
    if z.imag.contains(0):
        return str(real)
    sign = "+" if z.imag > 0 else "-"
    return f"{sign.strip('+')}{imaginary}i" if z.real.contains(0) else f"{real} {sign} {imaginary}i"
