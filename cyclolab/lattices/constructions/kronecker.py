"""Kronecker products of lattices from linearly disjoint fields."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from cyclolab.engine import Gen, convert, core, guarded, pari
from cyclolab.errors import InputError
from cyclolab.fields import FieldElement, NumberField, exact, inner
from cyclolab.inputs.limits import check_degree
from cyclolab.lattices.core import products
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.ideal_lattice import IdealLattice, ideal_lattice
from cyclolab.lattices.core.module import Bounds, FieldForm, Hints, Module

_NOT_DISJOINT = (
    "the fields are not linearly disjoint, so the Kronecker product would lose diversity"
)


def _kron(a: Gen, b: Gen) -> Gen:
    return pari.matconcat(convert.from_rows([[c * b for c in row] for row in convert.rows(a)]))


@dataclass(frozen=True, eq=False, kw_only=True)
class Tensor(FieldForm):
    """A product of lattices of full diversity. Its compositum is built only if it is asked for."""

    first: FieldForm
    second: FieldForm

    @cached_property
    def module(self) -> Module:
        if self.first.rank == 1 and self.first.module.basis[0] == self.first.module.alpha == 1:
            return over(self.second.module, self.base)
        return product_module(self.first.module, self.second.module)

    @property
    def rank(self) -> int:
        return self.first.rank * self.second.rank

    @property
    def base(self) -> NumberField:
        return max(self.first.base, self.second.base, key=lambda field: field.degree)

    @cached_property
    def gram(self) -> Gen:
        return _kron(self.first.gram, self.second.gram)

    def images(self, bits: int) -> Gen:
        return _kron(self.first.images(bits), self.second.images(bits))

    def exact_images(self) -> list[list[Any]]:
        first, second = self.first.exact_images(), self.second.exact_images()
        return [[a * b for a in left for b in right] for left in first for right in second]

    def known_product(self, coordinates: Coordinates, certify: bool) -> Bounds | None:
        """A point lies in the product of the ideals, and a product of witnesses is a witness."""
        a, b = (
            products.least_product(m, coordinates if m.base.degree > 1 else Coordinates(), certify)
            for m in (self.first, self.second)
        )
        m, n = self.first.rank, self.second.rank
        floor = a.floor**n * b.floor**m
        upper = self.base(exact(a.upper) ** n * exact(b.upper) ** m)
        vector = [coordinates.times(s, t) for s in a.vector for t in b.vector]
        is_enough = upper == floor or not certify
        return Bounds(floor, floor, upper, vector, products.BY_NORMS) if is_enough else None


def _polynomial(model: FieldForm) -> Gen:
    """A polynomial over Q for the field of a lattice, or for its real subfield if it is CM."""
    if isinstance(model, Tensor):
        return pari.polcompositum(_polynomial(model.first), _polynomial(model.second), 2)
    field = model.module.field
    if inner.is_rational(core(field).modulus):
        return convert.plain(core(field).modulus)
    # The other factors are roots of unity, and ζ + 1/ζ generates the real subfield.
    return core(field.generator + 1 / field.generator).minimal_polynomial


def _discriminant(model: FieldForm) -> int:
    """A number that all the ramified primes divide."""
    if isinstance(model, Tensor):
        return _discriminant(model.first) * _discriminant(model.second)
    return int(pari.poldisc(_polynomial(model)))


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
    base = max(first.base, second.base, key=lambda f: f.degree)
    if min(first.base.degree, second.base.degree) > 1 and first.base != second.base:
        raise InputError("a Kronecker product needs lattices over one base, or one of them over Q")
    field = over(first, base).field.compositum(second.field)
    if field.relative_degree != len(first.basis) * len(second.basis):
        raise InputError(_NOT_DISJOINT)

    def multiplied(parts: Callable[[Module], Sequence[FieldElement]]) -> tuple[FieldElement, ...]:
        lifted = [field(b) for b in parts(second)]
        return tuple(a * b for a in map(field, parts(first)) for b in lifted)

    hints = Hints(multiplied(lambda m: m.hints.witnesses or m.basis[:1]))
    return Module.of(multiplied(lambda m: m.basis), field(first.alpha) * field(second.alpha), hints)


def _times(a: FieldForm, b: FieldForm) -> FieldForm:
    check_degree(a.rank * b.rank)
    if not all(
        m.is_full and m.diversity == m.rank and m.coordinates == Coordinates.of_base(m.base)
        for m in (a, b)
    ):
        raise InputError(
            "a Kronecker product needs lattices of full rank and full diversity over the "
            "integers of their bases"
        )
    if a.base.degree > 1 or b.base.degree > 1:
        return product_module(a.module, b.module)
    return _tensor(a, b)


def _tensor(a: FieldForm, b: FieldForm) -> FieldForm:
    """The product with no compositum built. Coprime degrees or discriminants show it sound."""
    is_coprime = math.gcd(a.rank, b.rank) == 1 or math.gcd(_discriminant(a), _discriminant(b)) == 1
    if not is_coprime and len(pari.polcompositum(_polynomial(a), _polynomial(b))) > 1:
        raise InputError(_NOT_DISJOINT)
    return Tensor(first=a, second=b)


def _joined(
    lattices: Sequence[IdealLattice], times: Callable[[FieldForm, FieldForm], FieldForm]
) -> IdealLattice:
    model = functools.reduce(times, (core(lattice) for lattice in lattices))
    parts = " and ".join(f"{L.construction} (n = {L.dimension})" for L in lattices)
    return ideal_lattice(model, f"the Kronecker product of {parts}")


def of_rotations(lattices: Sequence[IdealLattice]) -> IdealLattice:
    """The product of the rotations of some recipes, with no compositum built."""
    check_degree(math.prod(L.dimension for L in lattices))
    return _joined(lattices, _tensor)


def extended(lattice: IdealLattice, base: NumberField) -> IdealLattice:
    """A real lattice of full diversity, with its coordinates in an imaginary quadratic base."""
    one = inner.extension(base, pari.x, "x")(1)

    def extend(model: FieldForm) -> FieldForm:
        if isinstance(model, Tensor):
            return Tensor(first=extend(model.first), second=model.second)
        return Tensor(first=Module.of([one], one), second=model)

    return ideal_lattice(extend(core(lattice)), lattice.construction)


@guarded
def kronecker_product(*lattices: IdealLattice) -> IdealLattice:
    """The tensor product of ideal lattices, as a lattice in the compositum of their fields.

    Its basis is the products of one basis element from each factor, and its Gram matrix is the
    Kronecker product of theirs. So a product of rotations is a rotation. The fields must be
    linearly disjoint: the degree of their compositum is the product of their degrees.

    Args:
        *lattices: One or more `IdealLattice` objects of full rank and full diversity. Those that
            are not over Q must share one base.

    Raises:
        InputError: If there is no argument, or one is not an `IdealLattice` of full rank and full
            diversity; if two have different bases other than Q; or if the fields are not linearly
            disjoint.
        LimitExceeded: If the product of the dimensions is above 512.

    References:
        Bayer-Fluckiger, Oggier and Viterbo, "New Algebraic Constructions of Rotated Zⁿ-Lattice
        Constellations for the Rayleigh Fading Channel".

    >>> cl.kronecker_product(cl.rotation(2), cl.rotation(3)).product_distance()
    sqrt(5)/1225 (exact)
    """
    if not lattices or not all(isinstance(lattice, IdealLattice) for lattice in lattices):
        raise InputError("kronecker_product takes one or more lattices, each in a field")
    return _joined(lattices, _times)
