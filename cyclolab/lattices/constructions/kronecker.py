"""Kronecker products of lattices from linearly disjoint fields."""

from __future__ import annotations

import functools
import math
from functools import cached_property
from typing import Any

from cyclolab.engine import convert
from cyclolab.engine.objects import core
from cyclolab.engine.session import Gen, guarded, pari
from cyclolab.errors import InputError
from cyclolab.fields import inner
from cyclolab.fields.element import FieldElement
from cyclolab.fields.field import NumberField
from cyclolab.lattices.core import coordinates as rings
from cyclolab.lattices.core import products
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.lattice import IdealLattice
from cyclolab.lattices.core.module import Hints, Model, Module
from cyclolab.limits import check_degree


def _kron(a: Gen, b: Gen) -> Gen:
    rows = convert.columns(a.mattranspose())
    return pari.matconcat(convert.from_rows([[entry * b for entry in row] for row in rows]))


class Tensor(Model):
    """A product of totally real lattices. Its compositum is built only if it is asked for."""

    _first: Model
    _second: Model

    def _build(self, *definition: Any) -> None:
        self._first, self._second = definition

    @cached_property
    def module(self) -> Module:
        return product_module(self._first.module, self._second.module)

    @property
    def rank(self) -> int:
        return self._first.rank * self._second.rank

    @property
    def diversity(self) -> int:
        return self.rank

    @property
    def base(self) -> NumberField:
        return inner.rationals()

    @property
    def coordinates(self) -> Coordinates:
        return Coordinates()

    @cached_property
    def gram(self) -> Gen:
        return _kron(self._first.gram, self._second.gram)

    def images(self, bits: int) -> Gen:
        return _kron(self._first.images(bits), self._second.images(bits))

    def exact_images(self) -> list[list[Any]]:
        first, second = self._first.exact_images(), self._second.exact_images()
        return [[a * b for a in left for b in right] for left in first for right in second]

    def least_product(self, coordinates: Coordinates, certify: bool) -> products.Bounds:
        """A point lies in the product of the ideals, and a product of witnesses is a witness."""
        a, b = (m.least_product(Coordinates(), certify) for m in (self._first, self._second))
        m, n = self._first.rank, self._second.rank
        floor, vector = (
            a.floor**n * b.floor**m,
            [(s * t, 0) for s, _ in a.vector for t, _ in b.vector],
        )
        bounds = products.Bounds(
            floor,
            floor,
            a.upper**n * b.upper**m,
            vector,
            "the norm of the ideal bounds every product",
        )
        return (
            super().least_product(coordinates, True)
            if certify and bounds.upper != floor
            else bounds
        )


def _polynomial(model: Model) -> Gen:
    """A polynomial for the field of a totally real lattice."""
    if isinstance(model, Tensor):
        return pari.polcompositum(_polynomial(model._first), _polynomial(model._second), 2)
    return core(model.module.field).modulus


def _discriminant(model: Model) -> int:
    """A number that all the ramified primes divide."""
    if isinstance(model, Tensor):
        return _discriminant(model._first) * _discriminant(model._second)
    return int(pari.poldisc(_polynomial(model)))


def are_disjoint(a: Model, b: Model) -> bool:
    """Whether the degree of the compositum is the product of the degrees."""
    if math.gcd(a.rank, b.rank) == 1 or math.gcd(_discriminant(a), _discriminant(b)) == 1:
        return True
    return len(pari.polcompositum(_polynomial(a), _polynomial(b))) == 1


def over(module: Module, base: NumberField) -> Module:
    """The module with its scalars extended to a larger base."""
    if module.field.base == base:
        return module
    field = base.extension(module.field)
    if field.relative_degree != len(module.basis):
        raise InputError(
            f"{inner.name(module.field)} and {inner.name(base)} are not linearly disjoint"
        )
    hints = Hints(tuple(map(field, module.hints.witnesses)))
    return Module.of([field(a) for a in module.basis], field(module.alpha), hints)


def product_module(first: Module, second: Module) -> Module:
    """The products of the two bases in the compositum, over the larger of the bases."""
    base = max(first.field.base, second.field.base, key=lambda f: f.degree)
    if (
        min(first.field.base.degree, second.field.base.degree) > 1
        and first.field.base != second.field.base
    ):
        raise InputError("a Kronecker product needs lattices over one base, or one of them over Q")
    field = over(first, base).field.compositum(second.field)
    if field.relative_degree != len(first.basis) * len(second.basis):
        raise InputError(_NOT_DISJOINT)

    def multiplied(
        left: tuple[FieldElement, ...], right: tuple[FieldElement, ...]
    ) -> tuple[FieldElement, ...]:
        lifted = [field(b) for b in right]
        return tuple(a * b for a in map(field, left) for b in lifted)

    witnesses = multiplied(
        first.hints.witnesses or first.basis[:1], second.hints.witnesses or second.basis[:1]
    )
    return Module.of(
        multiplied(first.basis, second.basis),
        field(first.alpha) * field(second.alpha),
        Hints(witnesses),
    )


_NOT_DISJOINT = (
    "the fields are not linearly disjoint, so the Kronecker product would lose diversity"
)


def _times(a: Model, b: Model) -> Model:
    check_degree(a.rank * b.rank)
    if any(m.diversity != m.rank or m.coordinates != rings.of_base(m.base) for m in (a, b)):
        raise InputError(
            "a Kronecker product needs lattices of full diversity over the integers of their bases"
        )
    if a.base.degree > 1 or b.base.degree > 1:
        return product_module(a.module, b.module)
    if not are_disjoint(a, b):
        raise InputError(_NOT_DISJOINT)
    return Tensor._make(a, b)


@guarded
def kronecker_product(*lattices: IdealLattice) -> IdealLattice:
    """The lattice of the products of basis elements, in the compositum of the fields.

    The fields must be linearly disjoint. A product of cubic lattices is cubic.

    >>> cl.kronecker_product(cl.rotation(2), cl.rotation(3)).product_distance()
    sqrt(5)/1225 (exact)
    """
    if not lattices or not all(isinstance(lattice, IdealLattice) for lattice in lattices):
        raise InputError("kronecker_product takes one or more lattices")
    model = functools.reduce(_times, (lattice._model for lattice in lattices))
    parts = " and ".join(
        f"{lattice.construction} (n = {lattice.dimension})" for lattice in lattices
    )
    return IdealLattice._make(model, f"the Kronecker product of {parts}")
