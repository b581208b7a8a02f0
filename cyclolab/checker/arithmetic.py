"""Numbers of Q, Q(i) and Q(j), and polynomials over them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from gmpy2 import gcd, lcm, mpq, mpz


class Invalid(Exception):
    """The certificate fails, for the reason given."""


def require(condition: object, reason: str) -> None:
    """Reject the certificate unless the condition holds."""
    if not condition:
        raise Invalid(reason)


@dataclass(frozen=True, slots=True)
class Number:
    """a + b·w, where w² = -t·w - 1: t is 0 for i and 1 for j. Over Q, b is 0."""

    a: Any
    b: Any
    t: int

    def __add__(self, other: Number) -> Number:
        return Number(self.a + other.a, self.b + other.b, self.t)

    def __sub__(self, other: Number) -> Number:
        return Number(self.a - other.a, self.b - other.b, self.t)

    def __mul__(self, other: Number) -> Number:
        bb = self.b * other.b
        return Number(
            self.a * other.a - bb, self.a * other.b + self.b * other.a - self.t * bb, self.t
        )

    def __truediv__(self, other: Number) -> Number:
        require(other, "division by zero")
        conjugate = Number(other.a - other.t * other.b, -other.b, other.t)
        return (self * conjugate).times(1 / mpq(other.modulus_squared()))

    def __bool__(self) -> bool:
        return bool(self.a or self.b)

    def times(self, rational: Any) -> Number:
        return Number(self.a * rational, self.b * rational, self.t)

    def of(self, rational: Any) -> Number:
        """A rational number in the same field."""
        return Number(rational, mpz(0), self.t)

    def modulus_squared(self) -> Any:
        return self.a * self.a - self.t * self.a * self.b + self.b * self.b

    def denominator(self) -> Any:
        return lcm(self.a.denominator, self.b.denominator)

    def numerator(self) -> Number:
        """The number itself, which must be an integer, with integer parts."""
        return Number(mpz(self.a), mpz(self.b), self.t)

    def divides(self, other: Number) -> bool:
        return bool((other / self).denominator() == 1)

    def bits(self) -> int:
        parts = self.a.numerator, self.a.denominator, self.b.numerator, self.b.denominator
        return max(int(part.bit_length()) for part in parts)


def common_divisor(a: Number, b: Number) -> Number:
    """A greatest common divisor of two integers, by Euclid's algorithm."""
    while b:
        q = a / b
        a, b = b, a - b * Number((2 * q.a + 1) // 2, (2 * q.b + 1) // 2, q.t)
    return a


def remove(prime: Number, value: Number) -> tuple[int, Number]:
    """How often a non-unit divides a non-zero integer, and what is left."""
    if not prime.divides(value):
        return 0, value
    count, rest = remove(prime * prime, value)
    return (2 * count + 1, rest / prime) if prime.divides(rest) else (2 * count, rest)


def multiply(f: Sequence[Number], g: Sequence[Number]) -> list[Number]:
    """The product of two polynomials. A polynomial is a list with its constant term leading."""
    result = [f[0].of(mpz(0))] * (len(f) + len(g) - 1)
    terms = [(k, b) for k, b in enumerate(g) if b]
    for m, a in enumerate(f):
        for k, b in terms if a else ():
            result[m + k] += a * b
    return result


def remainder(f: Sequence[Number], monic: Sequence[Number]) -> list[Number]:
    """The n coefficients of f modulo a monic polynomial of degree n."""
    n = len(monic) - 1
    result = [*f, *[f[0].of(mpz(0))] * (n - len(f))]
    while len(result) > n:
        top = result.pop()
        for k in range(n) if top else ():
            result[k - n] -= top * monic[k]
    return result


@dataclass(frozen=True)
class Quotient:
    """A polynomial with integer coefficients over one positive denominator, in lowest terms."""

    top: list[Number]
    bottom: Any

    @staticmethod
    def of(f: Sequence[Number], bottom: Any = 1) -> Quotient:
        """The polynomial f/bottom."""
        scale = lcm(1, *(c.denominator() for c in f))
        top = [c.times(scale).numerator() for c in f]
        common = gcd(bottom * scale, *(part for c in top for part in (c.a, c.b)))
        return Quotient(
            [Number(c.a // common, c.b // common, c.t) for c in top], bottom * scale // common
        )


def combination(weights: Sequence[Number], bottom: Any, terms: Sequence[Quotient]) -> Quotient:
    """Σ weights[k]·terms[k], divided by ``bottom``."""
    common = lcm(1, *(term.bottom for term in terms))
    total = [weights[0].of(mpz(0))] * len(terms[0].top)
    for weight, term in zip(weights, terms, strict=True):
        factor = weight.times(common // term.bottom)
        total = [s + factor * c for s, c in zip(total, term.top, strict=True)]
    return Quotient.of(total, bottom * common)
