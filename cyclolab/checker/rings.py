"""Q with some letters adjoined in turn, each as a root of a monic polynomial."""

import functools
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias, TypeVar

from flint import fmpq_mat, fmpq_mpoly_ctx, fmpq_poly, fmpz

from cyclolab.checker.faults import require
from cyclolab.checker.linear import Matrix, Rational, affordable

T = TypeVar("T")
Number: TypeAlias = Any
"""A rational polynomial in the letters. As a number of a ring it is reduced."""

MAX_LETTERS = 8
MAX_BITS = 60_000

# In this order a later letter leads, so a remainder lowers the degree in the latest letter.
# So our letter k is FLINT's variable MAX_LETTERS - 1 - k.
_POLYNOMIALS = fmpq_mpoly_ctx.get(("letter", MAX_LETTERS), "lex")
LETTERS: tuple[Number, ...] = _POLYNOMIALS.gens()[::-1]
ZERO: Number = _POLYNOMIALS.constant(0)
ONE: Number = _POLYNOMIALS.constant(1)


def degree(f: Number, letter: int) -> int:
    """The degree in one letter, and -1 for zero."""
    return int(f.degrees()[-1 - letter])


def coefficients(f: Number, letter: int) -> list[Number]:
    """The polynomials that multiply the powers of one letter, from the 0-th up."""
    found = []
    while f:
        f, rest = divmod(f, LETTERS[letter])
        found.append(rest)
    return found


def in_one_letter(f: Number, letter: int) -> Any:
    """A polynomial that holds no other letter than this, as FLINT's type for such."""
    return fmpq_poly([c.leading_coefficient() for c in coefficients(f, letter)])


def denominator(a: Number) -> Any:
    """The least common denominator of the coefficients."""
    return functools.reduce(fmpz.lcm, (c.q for c in a.coeffs()), fmpz(1))


def bits(a: Number) -> int:
    """The length of the longest numerator, or of the common denominator."""
    return int(max([denominator(a).bit_length(), *(c.p.bit_length() for c in a.coeffs())]))


def rational(a: Number) -> Rational | None:
    """The value of a constant, and None for any other polynomial."""
    return a.leading_coefficient() if a.is_constant() else None


def fraction(value: Rational) -> Fraction:
    """One of FLINT's rationals as Python's."""
    return Fraction(int(value.p), int(value.q))


def repeated(combine: Callable[[T, T], T], a: T, count: int) -> T:
    """The sum or the product of one or more copies of a, by doubling or squaring."""
    result = a
    for digit in bin(count)[3:]:
        result = combine(result, result)
        result = combine(result, a) if digit == "1" else result
    return result


def monomials_times(
    first: T, letters: Sequence[T], degrees: Sequence[int], multiply: Callable[[T, T], T]
) -> list[T]:
    """``first`` times each monomial in the letters below these degrees, the earlier fastest."""
    found = [first]
    for letter, n in zip(letters, degrees, strict=True):
        for k in range(len(found) * (n - 1)):
            found.append(multiply(found[k], letter))
    return found


class Ring:
    """Q with a root of each monic polynomial, which is one in its own letter and the earlier ones.

    The basis over Q is the monomials below the polynomials' degrees, earlier letters fastest.
    No product may have numbers of more than ``most_bits``, which bounds the work.
    """

    def __init__(self, names: Sequence[str] = (), polynomials: Sequence[Number] = ()) -> None:
        self.names, self.polynomials = tuple(names), tuple(polynomials)
        self.degrees = [degree(f, k) for k, f in enumerate(polynomials)]
        self.monomials = monomials_times(ONE, LETTERS[: len(names)], self.degrees, operator.mul)
        self._positions = {m.monomial(0): k for k, m in enumerate(self.monomials)}
        self.dimension = len(self.monomials)
        self.most_bits = min(MAX_BITS, 2**25 // self.dimension**2)

    def reduced(self, a: Number) -> Number:
        """The remainder of a polynomial modulo the ring's equations."""
        for f in reversed(self.polynomials):
            a %= f
        return a

    def bounded(self, a: Number) -> Number:
        """The number, unless it is past the limit of length."""
        require(bits(a) <= self.most_bits, f"a number is longer than {self.most_bits} bits")
        return a

    def product(self, a: Number, b: Number) -> Number:
        return self.bounded(self.reduced(a * b))

    @property
    def letters(self) -> list[Number]:
        return [self.reduced(letter) for letter in LETTERS[: len(self.names)]]

    def columns(self, numbers: Sequence[Number]) -> Matrix:
        """The matrix whose columns are the coordinates of some numbers."""
        matrix = fmpq_mat(self.dimension, len(numbers))
        for k, a in enumerate(numbers):
            for monomial, c in a.terms():
                matrix[self._positions[monomial], k] = c
        return matrix

    def numbers(self, matrix: Matrix) -> list[Number]:
        """The numbers whose coordinates are the columns of a matrix."""
        columns = matrix.transpose().tolist()
        return [_POLYNOMIALS.from_dict(dict(zip(self._positions, c, strict=True))) for c in columns]

    def multiples(self, a: Number, letters: Sequence[Number] | None = None) -> list[Number]:
        """A number times each monomial, in the ring's own letters or in these values for them."""
        return monomials_times(a, letters or self.letters, self.degrees, self.product)

    def times(self, a: Number) -> Matrix:
        """The matrix of multiplication by a number."""
        return self.columns(self.multiples(a))

    def norm(self, a: Number) -> Rational:
        """The absolute value of the norm down to Q."""
        return abs(affordable(self.times(a)).det())

    def inverse(self, a: Number) -> Number:
        if rational(a):
            return 1 / a.leading_coefficient() * ONE
        matrix = affordable(self.times(a))
        require(matrix.det(), "division by zero")
        return self.numbers(matrix.solve(self.columns([ONE])))[0]

    def mapped(self, matrix: Matrix, a: Number) -> Number:
        """The image of a number under a linear map."""
        return self.numbers(matrix * self.columns([a]))[0]

    def homomorphism(self, images: Sequence[Number], fault: str) -> Matrix:
        """The matrix of the map with these images of the letters, which must obey their equations.

        It is enough that a letter's n-th power, once reduced, goes to that of its image.
        """
        matrix = self.columns(self.multiples(ONE, images))
        for letter, image, n in zip(LETTERS, images, self.degrees, strict=False):
            power = self.product(image, self.mapped(matrix, letter ** (n - 1)))
            require(power == self.mapped(matrix, self.reduced(letter**n)), fault)
        return matrix

    @functools.cached_property
    def trace_form(self) -> Matrix:
        """The matrix of Tr(a·b) down to Q.

        By Euler's formula, a trace is the last coordinate after multiplying by the derivatives.
        """
        derivatives = (f.derivative(MAX_LETTERS - 1 - k) for k, f in enumerate(self.polynomials))
        different = functools.reduce(self.product, derivatives, ONE)
        traces = fmpq_mat(self.times(different).tolist()[-1:])
        steps = [self.times(letter) for letter in self.letters]
        rows = monomials_times(traces, steps, self.degrees, operator.mul)
        return fmpq_mat([row.entries() for row in rows])

    def is_field(self) -> bool:
        """Whether some number has an irreducible characteristic polynomial.

        False may also mean that none of the few that are tried generates the ring.
        """
        for step in range(1, 8):
            a = sum((step**k * letter for k, letter in enumerate(self.letters)), ZERO)
            factors = affordable(self.times(a)).charpoly().factor()[1]
            if len(factors) > 1 or factors[0][1] == 1:
                return len(factors) == 1
        return False
