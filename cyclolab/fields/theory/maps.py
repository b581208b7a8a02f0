"""Automorphisms, as the images of x and of the base's y."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from cyclolab.engine import Exact, Gen, cached, convert, pari
from cyclolab.fields.core import towers
from cyclolab.fields.core.model import Field, Number


@dataclass(frozen=True)
class FieldMap(Exact):
    """The substitution x ↦ ``image``, and y ↦ ``base_image`` unless the base is fixed."""

    image: Number
    base_image: Number | None = None

    @staticmethod
    def moving_base(image: Number, base_image: Number) -> FieldMap:
        field = image.field
        is_fixed = field.base.degree == 1 or base_image == towers.lift(field, field.base.y)
        return FieldMap(image, None if is_fixed else base_image)

    @cached_property
    def _matrix(self) -> tuple[Gen, int]:
        """The powers of the image in columns, as an integral matrix and its denominator."""
        field, n = self.image.field, self.image.field.relative_degree
        powers = pari.powers(self.image.value, n - 1)
        matrix = convert.coefficient_matrix((a.lift() for a in powers), pari.x, n)
        scale = convert.denominator(matrix)
        return field.base.model.reduce(convert.plain(matrix * scale)), scale

    def _substitute(self, polynomial: Gen) -> Number:
        (matrix, below), scale = self._matrix, convert.denominator(polynomial)
        column = pari.Col(convert.coefficients(polynomial * scale, pari.x, len(matrix)))
        image = convert.polynomial(matrix * column, pari.x) / (scale * below)
        return self.image.field.element(image)

    def __call__(self, number: Number) -> Number:
        field = self.image.field
        polynomial = towers.lift(field, number).polynomial
        if self.base_image is None:
            return self._substitute(polynomial)
        if pari.poldegree(below := self.base_image.polynomial, pari.x) <= 0:
            # The base goes to itself, so the coefficients can move on their own.
            y = pari.polcoef(below, 0, pari.x)
            return self._substitute(pari.subst(pari.liftall(polynomial), pari.y, y))
        total, x, y = pari(0), self.image.value, self.base_image.value
        for c in reversed(convert.coefficients(polynomial, pari.x, field.relative_degree)):
            total = total * x + pari.subst(pari.liftall(c), pari.y, y)
        return field.element(total)

    def __mul__(self, other: FieldMap) -> FieldMap:
        field = self.image.field
        return FieldMap.moving_base(self(other(field.x)), self(other(field.base.y)))

    @cached_property
    def powers(self) -> list[FieldMap]:
        """The distinct powers, from the identity on."""
        powers = [FieldMap(self.image.field.x)]
        while (following := self * powers[-1]) != powers[0]:
            powers.append(following)
        return powers

    def on_generators(self) -> list[Number]:
        return [self(level.generator) for level in self.image.field.levels]


@cached
def images_over_base(field: Field) -> list[Number]:
    """The images of x under the automorphisms that fix the base, in PARI's order."""
    if field.base.degree == 1:
        return [field.element(root) for root in pari.nfgaloisconj(field.modulus)]
    return [s.image for s in over_rationals(field) if s.base_image is None]


def over_rationals(field: Field) -> list[FieldMap]:
    """All automorphisms, in PARI's order."""
    model = field.model
    pair = [pari.liftall(a.absolute) for a in (field.x, towers.lift(field, field.base.y))]
    return [
        FieldMap.moving_base(*(field.from_absolute(pari.subst(a, pari.y, y)) for a in pair))
        for y in map(model.reduce, pari.nfgaloisconj(model.polynomial))
    ]
