"""Work out the exponents and angles in a formula, which must be constants."""

from fractions import Fraction
from typing import NamedTuple

from cyclolab.errors import DivisionByZero, TooLarge
from cyclolab.inputs.limits import MAX_EXPONENT, whole_number
from cyclolab.notation.tree import Node, evaluate

_MAX_BITS = 4096


class Monomial(NamedTuple):
    """The number coefficient · π^pi · i^imaginary, with ``imaginary`` 0 or 1."""

    coefficient: Fraction
    pi: int = 0
    imaginary: int = 0


class _NotAMonomial(Exception):
    """A value is no rational multiple of powers of π and i."""


class _Monomials:
    """The operations for `evaluate`. Any value of another form raises `_NotAMonomial`."""

    def number(self, value: Fraction, pi: int = 0, imaginary: int = 0) -> Monomial:
        _check_size(value, 1)
        return Monomial(value, pi, imaginary)

    def name(self, name: str) -> Monomial:
        if name == "pi":
            return Monomial(Fraction(1), pi=1)
        if name.lower() == "i":
            return Monomial(Fraction(1), imaginary=1)
        raise _NotAMonomial

    def add(self, a: Monomial, b: Monomial) -> Monomial:
        if a.coefficient and b.coefficient and a[1:] != b[1:]:
            raise _NotAMonomial
        _, pi, imaginary = a if a.coefficient else b
        return self.number(a.coefficient + b.coefficient, pi, imaginary)

    def multiply(self, a: Monomial, b: Monomial) -> Monomial:
        half_turns, imaginary = divmod(a.imaginary + b.imaginary, 2)
        return self.number(
            a.coefficient * b.coefficient * (-1) ** half_turns, a.pi + b.pi, imaginary
        )

    def power(self, a: Monomial, exponent: int) -> Monomial:
        if exponent < 0 and not a.coefficient:
            raise DivisionByZero("division by zero")
        _check_size(a.coefficient, abs(exponent))
        half_turns, imaginary = divmod(a.imaginary * exponent, 2)
        sign = -1 if half_turns % 2 else 1
        return Monomial(sign * a.coefficient**exponent, a.pi * exponent, imaginary)

    def irrational(self, node: Node) -> Monomial:
        raise _NotAMonomial


def _check_size(value: Fraction, exponent: int) -> None:
    if (max(abs(value.numerator), value.denominator).bit_length() - 1) * exponent > _MAX_BITS:
        raise TooLarge(f"an exponent or angle is far above the limit of {MAX_EXPONENT}")


def multiple_of(node: Node, pi: int = 0, imaginary: int = 0) -> Fraction | None:
    """The rational r for which the formula is r · π^pi · i^imaginary, if there is one."""
    try:
        value = evaluate(node, _Monomials())
    except _NotAMonomial:
        return None
    return value.coefficient if value[1:] == (pi, imaginary) or not value.coefficient else None


def checked_exponent(exponent: Fraction) -> Fraction:
    """Refuse an exponent that is past the limit."""
    whole_number(exponent.numerator, "the exponent", None, MAX_EXPONENT)
    whole_number(exponent.denominator, "the index of the root", 1, MAX_EXPONENT)
    return exponent
