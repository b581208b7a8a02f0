"""The numbers of a codeword: exact while they are algebraic, and else in floating point."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import mpmath

from cyclolab.engine import Gen, convert, pari
from cyclolab.errors import DivisionByZero, InputError, TooLarge
from cyclolab.fields import Growing, nearest_root
from cyclolab.notation.angles import ARCS
from cyclolab.notation.tree import Node

BITS = 400
"""The precision of the floating-point numbers, so that cancellation leaves 53 good bits."""
NOISE = 2.0**-300
"""What is smaller at that precision is taken for zero."""
_FUNCTIONS = {
    name: getattr(mpmath, name)
    for name in (*ARCS, *"exp cos sin tan cosh sinh tanh log power".split())
}
_LARGEST_ARGUMENT = 10**4


class NotAlgebraic(Exception):
    """A number is transcendental, or is known by its digits only."""


class ExactNumbers(Growing):
    """Algebraic numbers in one growing field."""

    def function(self, name: str, arguments: Sequence[Gen]) -> Gen:
        raise NotAlgebraic

    def inexact(self, value: complex) -> Gen:
        raise NotAlgebraic

    def is_zero(self, a: Gen) -> bool:
        return not a

    def is_rational(self, a: Gen) -> bool:
        return self.field.element(a).rational is not None

    def are_conjugate(self, a: Gen, b: Gen) -> bool:
        polynomial = self.field.element(a).minimal_polynomial
        return not pari.subst(polynomial, pari.x, self.field.element(b).absolute)


def _exactly(z: Any) -> Gen:
    """A complex number of mpmath as one of PARI with rational parts."""
    real, imaginary = (convert.from_fraction(convert.mpmath_fraction(t)) for t in (z.real, z.imag))
    return real + imaginary * pari.I()


class RoundedNumbers:
    """mpmath's numbers, to be used at the precision `BITS`."""

    def number(self, value: Fraction) -> Any:
        return mpmath.mpc(value.numerator) / value.denominator

    def multiply(self, a: Any, b: Any) -> Any:
        return a * b

    def power(self, a: Any, exponent: int) -> Any:
        if exponent < 0 and self.is_zero(a):
            raise DivisionByZero("division by zero")
        if abs(mpmath.mag(a) if a else 0) * abs(exponent) > 10**6:
            raise TooLarge("a power is far beyond double precision")
        return a**exponent

    def atom(self, node: Node, radicand: Any) -> Any:
        """A root of unity, a cosine, a sine, or a radical whose radicand has this value."""
        value = self.number(node.value)
        if radicand is None:
            wave = {"unity": mpmath.expjpi, "cos": mpmath.cospi, "sin": mpmath.sinpi}[node.kind]
            return mpmath.mpc(wave(2 * value.real))
        if abs(radicand.imag) <= NOISE * abs(radicand):
            radicand = mpmath.mpc(radicand.real)
            if node.kind == "root" and node.value % 2 and radicand.real < 0:
                return -((-radicand) ** (1 / value))
        if node.kind == "root":
            return radicand ** (1 / value)
        return self.power(
            radicand ** (mpmath.mpf(1) / node.value.denominator), node.value.numerator
        )

    def conjugate(self, a: Any) -> Any:
        return a.conjugate()

    def root(self, coefficients: Sequence[Any], near: complex, letter: str) -> Any:
        """The root of a polynomial, given from its constant term up, that is clearly nearest."""
        polynomial = convert.polynomial(map(_exactly, coefficients), pari.x)
        found = pari.polroots(polynomial, precision=BITS)
        roots = [mpmath.mpc(convert.to_mpmath(z)) for z in found]
        return roots[nearest_root(list(map(complex, roots)), near)]

    def function(self, name: str, arguments: Sequence[Any]) -> Any:
        if name not in ("log", *ARCS) and abs(arguments[-1]) > _LARGEST_ARGUMENT:
            raise TooLarge(f"the argument of {name} is above the limit of {_LARGEST_ARGUMENT}")
        if not mpmath.isfinite(value := mpmath.mpc(_FUNCTIONS[name](*arguments))):
            raise InputError(f"{name} is infinite there")
        return value

    def inexact(self, value: complex) -> Any:
        """A number that is known by its digits, such as a double or π."""
        return mpmath.mpc(value)

    def is_zero(self, a: Any) -> bool:
        return bool(abs(a) <= NOISE)

    def is_rational(self, a: Any) -> bool:
        """Whether it is a fraction whose denominator divides lcm(1, …, 16)."""
        return self.is_zero(a - mpmath.nint(a.real * 720720) / 720720)

    def are_conjugate(self, a: Any, b: Any) -> bool:
        """Digits cannot tell, so the user's word is taken."""
        return True


Arithmetic: TypeAlias = ExactNumbers | RoundedNumbers
"""The two have the same operations, and their values add and multiply by the usual operators."""
