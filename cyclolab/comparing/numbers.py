"""Decide whether a number of a certificate, at some values of its letters, is the user's."""

import functools
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import mpmath
from flint import acb, ctx

from cyclolab.checker import places, rings
from cyclolab.checker.rings import Number, Ring
from cyclolab.fields import Scalar

LEAST_BITS = 256


def allowed_error(tolerance: float, largest: float) -> float:
    """The distance to allow from a rounded entry. Two digits or fewer count as all."""
    return 1e-14 * largest + (1.5 * tolerance if tolerance < largest / 150 else 0)


def _middle(ball: Any) -> Any:
    """The centre of one of FLINT's complex balls, in mpmath."""
    parts = (part.mid().man_exp() for part in (ball.real, ball.imag))
    return mpmath.mpc(*(mpmath.mpf((int(digits), int(shift))) for digits, shift in parts))


class Values:
    """The numbers of a ring at one point, in mpmath."""

    def __init__(self, ring: Ring, point: places.Point, bits: int) -> None:
        self.ring, self.point, self.bits = ring, point, bits

    def __call__(self, a: Number) -> Any:
        with ctx.workprec(2 * self.bits):
            return _middle(places.value(a, self.point))

    def is_near(self, own: Any, given: Any, error: float = 0) -> bool:
        """Whether two values agree to within an error, or to half of the precision."""
        slack = mpmath.ldexp(abs(given), -self.bits // 2) if given else mpmath.ldexp(1, -self.bits)
        return bool(abs(own - given) <= error + slack)

    def is_exactly(self, a: Number, given: Scalar) -> bool:
        """Whether a is the given number: a root of its polynomial, and near to no other root."""
        if a.is_constant():
            return given == rings.fraction(a.leading_coefficient())
        value, near = self(a), given.numeric(self.bits)
        coefficients, roots = _polynomial(self.ring, a, self.bits)
        _, gap, *_ = sorted([*(abs(root - value) for root in roots), mpmath.inf])
        total = functools.reduce(lambda t, c: t * given + c, coefficients, given * 0)
        noise = mpmath.ldexp(abs(value), 32 - self.bits)
        return not total and bool(abs(value - near) + noise < gap / 4)

    def are(self, pairs: Sequence[tuple[Number, Scalar]]) -> bool:
        """Whether in each pair the certificate's number is exactly the given one."""
        are_near = all(self.is_near(self(a), given.numeric(self.bits)) for a, given in pairs)
        return are_near and all(self.is_exactly(a, given) for a, given in pairs)


def _polynomial(ring: Ring, a: Number, bits: int) -> tuple[list[int], list[Any]]:
    """The squarefree polynomial of a number, the leading coefficient first, and its roots."""
    f = ring.times(a).charpoly().numer()
    f //= f.gcd(f.derivative())
    with ctx.workprec(bits):
        roots = [_middle(acb(root)) for root, _ in f.complex_roots()]
    return [int(c) for c in reversed(f.coeffs())], roots


def at_all_points(
    ring: Ring, numbers: Iterable[Number], find: Callable[[], list[places.Point]] | None = None
) -> list[Values]:
    """The ring at each point, or at those found, with bits enough for terms that cancel.

    This raises mpmath's precision to those bits, so call it within ``mpmath.workprec``.
    """
    longest = max(map(rings.bits, [*ring.polynomials, *numbers]))
    bits = LEAST_BITS + 4 * longest + 2 * ring.dimension
    mpmath.mp.prec = max(mpmath.mp.prec, bits)
    found = places.settled(find or (lambda: places.points(ring)), 2 * bits)
    return [Values(ring, point, bits) for point in found]
