"""A field written as the checker reads it: letters, each a root of a polynomial in those before."""

import math
from collections.abc import Sequence
from fractions import Fraction

import mpmath

from cyclolab.engine import Exact, Gen, convert, core, numerics, pari
from cyclolab.errors import InputError
from cyclolab.fields import FieldElement, NumberField, inner, root_of_unity
from cyclolab.notation import writing
from cyclolab.notation.tree import Node, constant

FIELD_LETTERS = "xzwvuts"
_ROOTS_OF_UNITY = {-4: ("i", 4), -3: ("j", 3)}
"""The letter and its order, by the discriminant of the field that it generates."""


class Letters(Exact):
    """The letters that have been adjoined to Q so far, within a field. All text is ASCII."""

    def __init__(self, field: NumberField) -> None:
        self.field = field
        self.values: dict[str, FieldElement] = {}
        self.polynomials: list[str] = []
        self._monomials: dict[tuple[int, ...], FieldElement] = {(): field(1)}
        self._span(self._coordinates([field(1)]))

    def _span(self, columns: Gen) -> None:
        """Keep the monomials' coordinates, some rows that tell them apart, and their inverse."""
        self._columns, self._rows = columns, pari.matindexrank(columns)[0]
        self._inverse = convert.submatrix(columns, self._rows, None) ** -1

    def _coordinates(self, elements: Sequence[FieldElement]) -> Gen:
        return inner.monomial_columns([core(self.field(a)) for a in elements])

    def adjoin(self, name: str, a: FieldElement) -> None:
        """Give a number the next letter."""
        a, known = self.field(a), len(self._monomials)
        # The monomials so far, times 1, a, a², …. Their rank shows the degree of a.
        larger = list(self._monomials.values())
        while len(larger) < self.field.degree:
            larger += [b * a for b in larger[-known:]]
        columns = self._coordinates(larger)
        degree = int(pari.matrank(columns)) // known
        keys = [(*key, k) for k in range(degree) for key in self._monomials]
        leading = (0,) * len(self.values) + (degree,)
        self.values[name] = a
        self._monomials = dict(zip(keys, larger, strict=False))
        self._span(convert.submatrix(columns, None, list(range(1, len(keys) + 1))))
        (lower,) = self._terms([-(a**degree)])
        terms = lower | {leading: Fraction(1)}
        scale = math.lcm(*(c.denominator for c in terms.values()))
        whole = {key: c * scale for key, c in terms.items()}
        self.polynomials.append(writing.expanded(whole, self._symbols, "ascii"))

    def complete(self, names: str, *, at_least: int) -> None:
        """Adjoin those of the field's own generators that are lacking, or 1 for want of letters."""
        free = (name for name in names if name not in self.values)
        for a in map(inner.public, inner.tower_generators(core(self.field))):
            if not len(pari.matinverseimage(self._columns, self._coordinates([a])[0])):
                usual = (name for name, order in _ROOTS_OF_UNITY.values() if _is_root(a, order))
                if (letter := next(usual, None) or next(free, None)) is None:
                    raise InputError(
                        "there is no certificate, as the field has too many generators"
                    )
                self.adjoin(letter, a)
        if len(self.values) < at_least:
            self.adjoin(next(free), self.field(1))

    @property
    def _symbols(self) -> list[Node]:
        return [constant(name) or Node("name", name=name) for name in self.values]

    def _terms(self, elements: Sequence[FieldElement]) -> list[dict[tuple[int, ...], Fraction]]:
        """For each element, its non-zero coefficients by the exponents of the letters."""
        solved = self._inverse * convert.submatrix(self._coordinates(elements), self._rows, None)
        return [
            {
                key: convert.to_fraction(c)
                for key, c in zip(self._monomials, column, strict=True)
                if c
            }
            for column in solved
        ]

    def texts(self, elements: Sequence[FieldElement]) -> list[str]:
        """Some numbers that the letters generate, written as polynomials in the letters."""
        return [
            writing.polynomial(terms, self._symbols, "ascii") for terms in self._terms(elements)
        ]

    def text(self, a: FieldElement) -> str:
        return self.texts([a])[0]

    def conjugates(self) -> dict[str, str]:
        """The complex conjugate of each letter."""
        images = self.texts([a.conjugate() for a in self.values.values()])
        return dict(zip(self.values, images, strict=True))

    def roots(self) -> dict[str, list[str]]:
        """The real and imaginary parts of each letter, to digits that single it out."""
        return {name: _parts(a) for name, a in self.values.items()}


def _parts(a: FieldElement) -> list[str]:
    """The real and imaginary parts, to digits that tell a number from its conjugates."""
    for bits in numerics.rising(64):
        with mpmath.workprec(bits):
            z, values = a.numeric(bits), a.embeddings(bits)
            alike = sum(abs(value - z) <= mpmath.ldexp(abs(z), 16 - bits) for value in values)
        if alike * core(a).minimal_polynomial.poldegree() <= len(values):
            break
    digits = {"n": bits // 3, "min_fixed": -math.inf, "max_fixed": math.inf}
    return [mpmath.nstr(part, **digits) for part in (z.real, z.imag)]


def _is_root(a: FieldElement, order: int) -> bool:
    return bool(a**order == 1 and a == root_of_unity(a.field, order))


def integer_generator(base: NumberField) -> tuple[str, FieldElement]:
    """The letter and the value of a generator of the ring of integers of a base that is not Q."""
    if base.degree == 2 and base.discriminant in _ROOTS_OF_UNITY:
        name, order = _ROOTS_OF_UNITY[base.discriminant]
        return name, base(root_of_unity(base, order) or 0)
    if (found := inner.monogenic_generator(core(base))) is not None:
        return "y", inner.public(found)
    p = inner.common_index_divisor(core(base))
    reason = f"there is none, as {p} divides the index of every Z[y]" if p else "none was found"
    raise InputError(
        f"there is no certificate for this base, {inner.name(base)}: the checker needs a y for "
        f"which Z[y] is the ring of integers, and {reason}. explain() gives the argument over any "
        "base"
    )


def over_base(field: NumberField, base: NumberField) -> tuple[str, Letters]:
    """The name of a subfield in a certificate, and the letter of its ring of integers."""
    letters = Letters(field)
    if base.degree == 1:
        return "Q", letters
    name, value = integer_generator(base)
    letters.adjoin(name, value)
    return letters.polynomials[0] if name == "y" else f"Q({name})", letters
