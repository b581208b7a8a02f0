"""Read the formulas of a certificate within strict limits, and write what was read."""

import hashlib
import math
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from flint import fmpq

from cyclolab.checker import rings
from cyclolab.checker.faults import Invalid, as_text, listed, require, with_keys, within_limit
from cyclolab.checker.linear import Matrix, Rational
from cyclolab.checker.rings import LETTERS, MAX_LETTERS, ONE, Number, Ring
from cyclolab.checker.sizes import MAX_DEGREE, MAX_DIMENSION
from cyclolab.errors import InputError
from cyclolab.notation import writing
from cyclolab.notation.parser import parse
from cyclolab.notation.tree import Node, constant, evaluate

_MOST_SHOWN = 1000
_FREE_WORK = 2_400_000
_ROOTS_OF_UNITY = {"i": 0, "j": 1}
"""The t in the equation w² + t·w + 1 = 0 that each of these letters must have."""


class Reader:
    """Expands the formulas of one certificate, with work in proportion to their length.

    With ``full`` it shows all that it has read, however long.
    """

    def __init__(self, *, full: bool = False) -> None:
        self._full = full
        self._work = _FREE_WORK
        # The ring and the letters of the formula that is being read.
        self._ring, self._names = Ring(), tuple[str, ...]()

    def polynomial(self, text: Any, key: str, ring: Ring, letter: str | None = None) -> Number:
        """A number of the ring, or a polynomial over it in one more letter."""
        text = as_text(text, key)
        self._ring, self._names = ring, (*ring.names, letter) if letter else ring.names
        try:
            return evaluate(parse(text), self)
        except (InputError, Invalid) as error:
            raise Invalid(f"{key}: {error}") from None

    def element(self, text: Any, key: str, ring: Ring) -> Number:
        """A number of the ring, in a text that is not far longer than such a number needs."""
        signs = len(re.sub("[0-9]+", "", as_text(text, key)))
        require(signs <= 40 * ring.dimension + 2000, f"{key} is too long")
        self._work += (20 + ring.dimension // 4) * signs + len(text)
        return self.polynomial(text, key, ring)

    def elements(self, texts: Any, count: int, key: str, ring: Ring) -> list[Number]:
        return [self.element(text, key, ring) for text in listed(texts, count, key)]

    def symbols(self, texts: Any, count: int, ring: Ring) -> list[Number]:
        """A witness: numbers with integer coefficients, not all zero."""
        found = self.elements(texts, count, "witness", ring)
        is_whole = all(rings.denominator(s) == 1 for s in found)
        require(is_whole and any(found), "witness must be integers, not all zero")
        return found

    def bounds(self, text: Any, key: str, ring: Ring) -> tuple[Number, Number]:
        """The two values of "between a and b", or else one value twice."""
        lower = upper = as_text(text, key)
        if text.startswith("between "):
            lower, _, upper = text.removeprefix("between ").partition(" and ")
        return self.element(lower, key, ring), self.element(upper, key, ring)

    def adjoined(self, ring: Ring, letter: str, f: Number, key: str) -> Ring:
        """The ring with a root of f, which is made monic."""
        terms = rings.coefficients(f, len(ring.names))
        require(len(terms) > 1, f"{key} must be a polynomial in {letter}")
        monic = ring.reduced(f * ring.inverse(terms[-1]))
        if letter in _ROOTS_OF_UNITY:
            w = LETTERS[len(ring.names)]
            is_usual = monic == w**2 + _ROOTS_OF_UNITY[letter] * w + 1
            require(is_usual, f"{key} gives the letter {letter} another meaning than the usual")
        return Ring((*ring.names, letter), (*ring.polynomials, monic))

    def tower(self, text: Any, key: str, ring: Ring) -> Ring:
        """The ring with a root of each polynomial of a list. Each must have one new letter."""
        for part in as_text(text, key).split(","):
            new = set(re.findall("[a-z]", part)) - set(ring.names)
            require(len(new) == 1, f"each polynomial of {key} must have one new letter")
            require(len(ring.names) < MAX_LETTERS, f"{key} has too many letters")
            require(len(re.sub("[0-9]+", "", part)) <= 20_000, f"{key} is too long")
            (letter,) = new
            f = self.polynomial(part, key, ring, letter)
            dimension = ring.dimension * rings.degree(f, len(ring.names))
            within_limit(dimension, MAX_DIMENSION, f"the degree of {key}")
            ring = self.adjoined(ring, letter, f, key)
            ring.bounded(ring.polynomials[-1])
        return ring

    def conjugation(self, images: Any, ring: Ring) -> Matrix:
        """The homomorphism that gives each letter its stated conjugate, and is its own inverse."""
        stated = with_keys(images, " ".join(ring.names), "conjugates")
        values = [self.element(stated.get(name, "0"), "conjugates", ring) for name in ring.names]
        bar = ring.homomorphism(values, "the conjugates do not satisfy the letters' equations")
        returns = [ring.mapped(bar, a) for a in values] == ring.letters
        require(returns, "conjugating twice does not give the letters back")
        return bar

    def shown(self, text: str) -> str:
        """The text, or a fingerprint of it if it would fill the screen."""
        return text if self._full or len(text) <= _MOST_SHOWN else _left_out(text)

    def written_list(self, numbers: Sequence[Number], names: Sequence[str]) -> str:
        """Numbers between commas, or a fingerprint of them if they would fill the screen."""
        # What is surely too long is not written out at all.
        size = sum(len(a) * math.ceil(rings.bits(a) / 8) for a in numbers)
        if size > _MOST_SHOWN and not self._full:
            return _left_out(", ".join(map(str, [*names, *numbers])))
        return self.shown(", ".join(written(a, names) for a in numbers))

    # What `evaluate` needs.

    def number(self, value: Fraction) -> Number:
        return self._counted(ONE * fmpq(value.numerator, value.denominator))

    def name(self, name: str) -> Number:
        require(name in self._names, f"the letter {name} has no meaning here")
        return self._ring.reduced(LETTERS[self._names.index(name)])

    def add(self, a: Number, b: Number) -> Number:
        return self._counted(a + b)

    def multiply(self, a: Number, b: Number) -> Number:
        self._spend(len(a) * len(b) * (1 + max(rings.bits(a), rings.bits(b)) // 64))
        product = self._counted(self._ring.reduced(a * b))
        is_low = max(product.degrees()) <= max([MAX_DEGREE, *self._ring.degrees])
        require(is_low, f"a degree is above the limit of {MAX_DEGREE}")
        return product

    def power(self, a: Number, exponent: int) -> Number:
        if exponent < 0:
            is_free = max(a.degrees()[: MAX_LETTERS - len(self._ring.names)], default=0) > 0
            require(not is_free, f"a polynomial cannot divide by {self._names[-1:]}")
            self._spend(0 if a.is_constant() else self._ring.dimension**3 * rings.bits(a) // 64)
            a = self._counted(self._ring.inverse(a))
        return rings.repeated(self.multiply, a, abs(exponent)) if exponent else ONE

    def irrational(self, node: Node) -> Number:
        raise Invalid("only rational numbers and the letters of the field may appear")

    def _spend(self, work: int) -> None:
        self._work -= work
        require(self._work >= 0, "the formulas are too long to expand")

    def _counted(self, a: Number) -> Number:
        """A number, after its terms are paid for and its length is held to the limit."""
        self._spend(len(a))
        return self._ring.bounded(a)


def _left_out(text: str) -> str:
    fingerprint = hashlib.sha256(text.encode()).hexdigest()[:16]
    return f"as in the file (too long to show without --full; fingerprint {fingerprint})"


def free_letters(preferred: str, names: Sequence[str]) -> list[str]:
    """The preferred letters that are not among the names, so that each has one meaning."""
    return [letter for letter in preferred if letter not in names]


def rational_bounds(bounds: tuple[Number, Number]) -> tuple[Rational, Rational]:
    """The values of bounds that were read in the ring of no letters. The lower is not negative."""
    lower, upper = (bound.leading_coefficient() for bound in bounds)
    require(lower >= 0, "a lower bound must not be negative")
    return lower, upper


def written(a: Number, names: Sequence[str] = ()) -> str:
    """A number in plain characters, so that what is read is what was checked."""
    terms = {
        tuple(map(int, monomial[::-1][: len(names)])): rings.fraction(c)
        for monomial, c in (a * ONE).terms()
    }
    letters = [constant(name) or Node("name", name=name) for name in names]
    return writing.polynomial(terms, letters, "ascii")


def written_bounds(bounds: tuple[Number, Number], names: Sequence[str] = ()) -> str:
    """One value, or the two between which it lies."""
    lower, upper = (written(bound, names) for bound in bounds)
    return f"exactly {lower}" if lower == upper else f"between {lower} and {upper}"
