"""Read the numbers and polynomials of a certificate, within strict limits."""

import itertools
from fractions import Fraction

from gmpy2 import mpq

from cyclolab.checker.arithmetic import Invalid, Number, multiply, require
from cyclolab.errors import InputError
from cyclolab.notation import writing
from cyclolab.notation.parser import parse
from cyclolab.notation.tree import CONSTANTS, Node, evaluate

MAX_DEGREE = 128
MAX_BITS = 60_000
_MAX_WORK = 600_000


class Base:
    """Q, Q(i) or Q(j), as a ring of polynomials in x for the parser's trees."""

    def __init__(self, name: object) -> None:
        require(name in ("Q", "Q(i)", "Q(j)"), 'base must be "Q", "Q(i)" or "Q(j)"')
        self.letter = {"Q(i)": "i", "Q(j)": "j"}.get(str(name))
        self.one = Number(mpq(1), mpq(0), int(self.letter == "j"))
        self._work = 0

    def polynomial(self, text: object, key: str) -> list[Number]:
        """The polynomial under a key, with a non-zero top coefficient unless it is zero."""
        if not isinstance(text, str):
            raise Invalid(f"{key} must be text")
        try:
            f = evaluate(parse(text), self)
        except InputError as error:
            raise Invalid(f"{key}: {error}") from None
        while len(f) > 1 and not f[-1]:
            f.pop()
        return f

    def written(self, f: list[Number]) -> str:
        """A polynomial in plain characters, so that what is read is what was checked."""
        terms: writing.Terms = {
            (m, k): Fraction(int(part.numerator), int(part.denominator))
            for k, c in enumerate(f)
            for m, part in enumerate((c.a, c.b))
            if part
        }
        letters = [Node("unity", CONSTANTS[self.letter or "i"]), Node("name", name="x")]
        return writing.polynomial(terms, letters, "ascii")

    def constant(self, text: object, key: str) -> Number:
        """The non-zero number under a key."""
        f = self.polynomial(text, key)
        require(len(f) == 1 and f[0], f"{key} must be a non-zero element of the base")
        return f[0]

    def integer(self, text: object, key: str) -> Number:
        """The non-zero integer of the base under a key."""
        value = self.constant(text, key)
        require(value.denominator() == 1, f"{key} must be an integer of the base")
        return value

    def norm(self, value: Number) -> int:
        """The number of residues modulo an integer."""
        return int(value.modulus_squared() if self.letter else abs(value.a))

    def number(self, value: Fraction) -> list[Number]:
        return self._bounded([self.one.of(mpq(value.numerator, value.denominator))])

    def name(self, name: str) -> list[Number]:
        require(name in ("x", self.letter), f"the letter {name} has no meaning over this base")
        zero = self.one.of(mpq(0))
        return [zero, self.one] if name == "x" else [Number(mpq(0), mpq(1), self.one.t)]

    def add(self, a: list[Number], b: list[Number]) -> list[Number]:
        zero = self.one.of(mpq(0))
        return self._bounded([c + d for c, d in itertools.zip_longest(a, b, fillvalue=zero)])

    def multiply(self, a: list[Number], b: list[Number]) -> list[Number]:
        require(len(a) + len(b) - 2 <= MAX_DEGREE, f"a degree is above the limit of {MAX_DEGREE}")
        self._work += (
            sum(map(bool, a)) * sum(map(bool, b)) * (1 + max(c.bits() for c in a + b) // 64)
        )
        return self._bounded(multiply(a, b))

    def power(self, a: list[Number], exponent: int) -> list[Number]:
        require(exponent >= 0 or len(a) == 1, "a polynomial cannot divide by x")
        base, result = a if exponent >= 0 else [self.one / a[0]], [self.one]
        for digit in bin(abs(exponent))[2:]:
            result = self.multiply(result, result)
            result = self.multiply(result, base) if digit == "1" else result
        return result

    def irrational(self, node: Node) -> list[Number]:
        raise Invalid("only x, rational numbers and the letter of the base may appear")

    def _bounded(self, f: list[Number]) -> list[Number]:
        self._work += len(f)
        require(self._work <= _MAX_WORK, "the formulas are too long to expand")
        require(
            all(c.bits() <= MAX_BITS for c in f if c), f"a number is longer than {MAX_BITS} bits"
        )
        return f
