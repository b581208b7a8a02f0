"""Automorphisms, as the images of x and of the base's y."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property, reduce

from cyclolab import progress
from cyclolab.engine import Exact, Gen, cached, convert, pari
from cyclolab.fields.core import towers
from cyclolab.fields.core.integers import is_rational
from cyclolab.fields.core.model import Field, Number, store
from cyclolab.fields.theory import small_primes


@dataclass(frozen=True)
class FieldMap(Exact):
    """The substitution x ↦ ``image``, and y ↦ ``base_image`` unless the base is fixed."""

    image: Number
    base_image: Number | None = None

    @staticmethod
    def moving_base(image: Number, base_image: Number) -> FieldMap:
        """The map with these images of x and of the base's y, which may yet fix the base."""
        field = image.field
        is_fixed = field.base.degree == 1 or base_image == towers.lift(field, field.base.y)
        return FieldMap(image, None if is_fixed else base_image)

    @staticmethod
    def of(field: Field, function: Callable[[Number], Number]) -> FieldMap:
        """The map that agrees with a function, whose values may be written in an equal field."""
        x, y = (towers.lift(field, function(a)) for a in (field.x, field.base.y))
        return FieldMap.moving_base(x, y)

    @cached_property
    def _matrix(self) -> tuple[Gen, int]:
        """The powers of the image in columns, as an integral matrix and its denominator."""
        field, n = self.image.field, self.image.field.relative_degree
        powers = pari.powers(self.image.value, n - 1)
        matrix = convert.coefficient_matrix((a.lift() for a in powers), pari.x, n)
        scale = convert.denominator(matrix)
        return field.base.model.reduce(convert.plain(matrix * scale)), scale

    def _substitute(self, polynomial: Gen) -> Number:
        if pari.poldegree(polynomial, pari.x) <= 1:
            return self.image.field.element(pari.subst(polynomial, pari.x, self.image.value))
        # From degree 30 on, one product in integers is 2 to 3 times as fast as that substitution.
        matrix, below = self._matrix
        scale = convert.denominator(polynomial)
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
        coefficients = convert.coefficients(polynomial, pari.x, field.relative_degree)
        moved = [pari.subst(pari.liftall(c), pari.y, self.base_image.value) for c in coefficients]
        return field.element(reduce(lambda total, c: total * self.image.value + c, reversed(moved)))

    def __mul__(self, other: FieldMap) -> FieldMap:
        return FieldMap.of(self.image.field, lambda a: self(other(a)))

    @cached_property
    def powers(self) -> list[FieldMap]:
        """The distinct powers, from the identity on."""
        powers = [FieldMap(self.image.field.x)]
        while len(powers) == 1 or powers[-1] != powers[0]:
            powers.append(self * powers[-1])
        return powers[:-1]

    @cached_property
    def on_generators(self) -> list[Number]:
        return list(map(self, towers.tower_generators(self.image.field)))


def cyclotomic_order(field: Field) -> int:
    """The m for which x is a primitive m-th root of unity over Q, else 0."""
    return field.model.integers.cyclotomic_order if field.base.degree == 1 else 0


known_symmetry = store("symmetry", list[Callable[[], list[Number]]])
"""A list that is empty unless the field was made as a Galois closure, which is never abelian.

Then its one item is a function that gives the images of x.
"""


def _searching(degree: int) -> AbstractContextManager[None]:
    return progress.step(f"finding automorphisms in degree {degree}", degree > 20)


def group_of(polynomial: Gen) -> Gen | None:
    """PARI's group of a polynomial over Z, if its method shows the field to be Galois."""
    with _searching(int(polynomial.poldegree())):
        group = pari.galoisinit(polynomial)
    return None if group.type() == "t_INT" else group


def as_permutations(group: Gen) -> list[list[int]]:
    """The elements of one of PARI's groups, on 0, 1, …."""
    return [[k - 1 for k in map(int, s)] for s in group[5]]


@cached
def rational_group(field: Field) -> Gen | None:
    """PARI's group, if the polynomial is rational and is shown to be Galois over Q."""
    return group_of(convert.plain(field.modulus)) if is_rational(field.modulus) else None


@cached
def images_over_base(field: Field) -> list[Number]:
    """The images of x under the automorphisms that fix the base, in any order."""
    if m := cyclotomic_order(field):
        powers = pari.powers(field.x.value, m - 1)
        return [field.element(powers[k]) for k in range(m) if math.gcd(k, m) == 1]
    if known := known_symmetry(field):
        with _searching(field.degree):
            return known[0]()
    if (group := rational_group(field)) is not None:
        return list(map(field.element, pari.galoispermtopol(group, group[5])))
    if small_primes.most_automorphisms(field) == 1:
        return [field.x]
    with _searching(field.degree):
        if field.base.degree == 1:
            return list(map(field.element, pari.nfgaloisconj(field.modulus)))
        if (group := group_of(field.model.polynomial)) is not None:
            found = _from_images_of_y(field, pari.galoispermtopol(group, group[5]))
            return [s.image for s in found if s.base_image is None]
        polynomial = towers.lift_polynomial(field, field.base, field.modulus)
        return list(map(field.from_absolute, towers.roots_in(field, polynomial)))


def _from_images_of_y(field: Field, images: Gen) -> list[FieldMap]:
    pair = [pari.liftall(a.absolute) for a in (field.x, towers.lift(field, field.base.y))]
    return [
        FieldMap.moving_base(*(field.from_absolute(pari.subst(a, pari.y, y)) for a in pair))
        for y in map(field.model.reduce, images)
    ]


def over_rationals(field: Field) -> list[FieldMap]:
    """All automorphisms, in PARI's order."""
    with _searching(field.degree):
        return _from_images_of_y(field, pari.nfgaloisconj(field.model.polynomial))


def permutations(field: Field, numbers: list[Number]) -> list[list[int]]:
    """The automorphisms of a Galois field with these images of x, on the roots modulo a prime."""
    images = pari([a.polynomial for a in numbers])
    denominator = convert.denominator(images)
    residues = next(
        r for r in small_primes.degree_one_primes(field) if denominator % r.p and r.splits()
    )
    reduced = residues(images)
    roots = pari.polrootsmod(residues.modulus.lift(), residues.p)
    index = {int(root.lift()): k for k, root in enumerate(roots)}
    rows = ([index[int(z.lift())] for z in pari.subst(reduced, pari.x, root)] for root in roots)
    return list(map(list, zip(*rows, strict=True)))
