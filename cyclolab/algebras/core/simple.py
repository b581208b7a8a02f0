"""A simple algebra by its table over Q, with arithmetic over its centre."""

import math
from collections.abc import Iterable
from functools import cached_property

from cyclolab.algebras.core import linear, local, maximal
from cyclolab.algebras.core.hereditary import hereditary
from cyclolab.algebras.core.lattice import ZLattice
from cyclolab.algebras.core.table import LayeredTable, Table
from cyclolab.engine import Exact, Gen, convert, core, pari
from cyclolab.fields import FieldElement, NumberField, inner


class SimpleTable(Exact):
    """``y`` is the element that is the centre's y. ``lattice`` is a short basis of the algebra.

    ``known_divisor`` is a zero divisor, if one has been met already.
    """

    def __init__(
        self,
        table: Table,
        centre: NumberField,
        y: Gen,
        lattice: Gen,
        known_divisor: Gen | None = None,
    ) -> None:
        self.known_divisor = known_divisor
        self.table, self.centre, self.y, self.lattice = table, centre, y, lattice
        self.degree = math.isqrt(table.dimension // centre.degree)
        self.scalars = table.powers(y, centre.degree - 1)

    @staticmethod
    def of_field(field: NumberField) -> "SimpleTable":
        """A field as an algebra of degree 1."""
        table = Table(convert.folded(inner.multiplications(core(field)), field.degree))
        y = inner.monomial_column(core(field).y)
        return SimpleTable(table, field, y, pari.matid(field.degree))

    def element(self, a: FieldElement) -> Gen:
        """A number of the centre in the algebra."""
        value = [convert.plain(core(a).absolute)]
        return self.scalars * convert.coefficient_matrix(value, pari.y, self.centre.degree)[0]

    def _number(self, coordinates: Gen) -> FieldElement:
        return inner.from_absolute(self.centre, convert.polynomial(coordinates, pari.y))

    def number(self, central: Gen) -> FieldElement:
        """A central element of the algebra as a number."""
        return self._number(pari.matinverseimage(self.scalars, central))

    @cached_property
    def _by_scalars(self) -> Gen:
        return self.table.lefts(self.scalars)

    def polynomial(self, x: Gen) -> Gen | None:
        """The minimal polynomial over the centre, if it has the degree of the algebra."""
        *lower, top = self.table.powers(x, self.degree)
        span = pari.matconcat([scalar * power for power in lower for scalar in self._by_scalars])
        if pari.matrank(span) < len(span):
            return None
        parts = linear.reshaped(pari.matinverseimage(span, top), self.centre.degree)
        terms = (core(self._number(part)).absolute for part in parts)
        return pari.x**self.degree - convert.polynomial(terms, pari.x)

    def value(self, polynomial: Gen, x: Gen) -> Gen:
        """A polynomial over the centre at an element."""
        terms = convert.coefficients(polynomial, pari.x, self.degree)
        scalars = (self.element(inner.from_absolute(self.centre, c)) for c in terms)
        return self.on_powers(scalars, x)

    def on_powers(self, coefficients: Iterable[Gen], x: Gen) -> Gen:
        """Σ cₖ·xᵏ, for k below the degree and any elements cₖ."""
        pairs = zip(coefficients, self.table.powers(x, self.degree - 1), strict=True)
        return pari.vecsum([self.table.left(c) * power for c, power in pairs])

    @cached_property
    def order(self) -> ZLattice:
        """The right order of the lattice."""
        lattice = ZLattice.spanned(self.table, self.lattice)
        return lattice.colon(lattice)

    @cached_property
    def local_indices(self) -> dict[int | None, int]:
        """The lcm of the local indices above each prime number, or ∞ as None, where it is not 1."""
        found: dict[int | None, int] = {}
        for p in local.bad_primes(self.order):
            components = local.components(hereditary(self.order, p), p)
            found[p] = math.lcm(*(part.local_index for part in components))
        # The trace form has the signature n at a real place that splits, and -n at any other.
        plus, minus = pari.qfsign(self.table.trace_form)
        found[None] = 2 if plus - minus < self.degree * self.centre.signature[0] else 1
        return {p: index for p, index in found.items() if index > 1}

    @cached_property
    def layered(self) -> LayeredTable:
        """The model that users' elements and orders need. The index does without it."""
        return LayeredTable(self.table, core(self.centre), self.y)

    @cached_property
    def maximal_order(self) -> maximal.Found:
        """A maximal order that holds `order`, in the `layered` model, with the local indices."""
        if self.degree == 1:
            return maximal.Found(ZLattice(self.layered, self.layered.integers), [])
        order = ZLattice.spanned(self.layered, self.layered.from_plain * self.order.basis)
        return maximal.containing(self.layered, order)
