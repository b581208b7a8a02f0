"""A simple algebra that is given by a table: its index, a cyclic form, and a zero divisor."""

from __future__ import annotations

import contextlib
import itertools
import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

from cyclolab.algebras.algebra import CyclicAlgebra
from cyclolab.algebras.element import AlgebraElement
from cyclolab.algebras.quaternions import QuaternionAlgebra
from cyclolab.algebras.tables import centres, local
from cyclolab.algebras.tables.local import TableOrder
from cyclolab.algebras.tables.table import Table, integral_kernel
from cyclolab.engine import Exact, Gen, convert, core, pari
from cyclolab.fields import inner
from cyclolab.fields.element import FieldElement
from cyclolab.fields.field import NumberField

_SMALL_INTEGERS = 40
_TRIES_IN_AN_ORDER = 1500
_CHEAP_LOG_MINKOWSKI_BOUND = 14


class CyclicForm(NamedTuple):
    """A cyclic algebra, with the elements that are its field's x and its e."""

    algebra: CyclicAlgebra
    x: Gen
    e: Gen


def _size(a: FieldElement) -> tuple[int, int, tuple[int, int, str]]:
    """A sort key that puts first what has few primes, and then what is short to write."""
    norm = a.norm()
    return abs(norm.numerator) * norm.denominator, len(str(a).lstrip("-")), inner.simplicity(a)


def _has_cheap_class_group(field: NumberField) -> bool:
    model = inner.model(field)
    return model.integers.is_factorable and model.log_minkowski_bound() < _CHEAP_LOG_MINKOWSKI_BOUND


class SimpleAlgebra(Exact):
    """``y`` is the element that is the centre's y. ``lattice`` spans the algebra.

    ``divisor`` is a zero divisor, if one is known already.
    """

    def __init__(
        self, table: Table, centre: NumberField, y: Gen, lattice: Gen, divisor: Gen | None
    ) -> None:
        self._known_divisor = divisor
        self.table, self.centre, self.lattice = table, centre, lattice
        self.degree = math.isqrt(table.dimension // centre.degree)
        self._scalars = table.powers(y, centre.degree - 1)

    def element(self, a: FieldElement) -> Gen:
        """A number of the centre in the algebra."""
        value = [convert.plain(core(a).absolute)]
        return self._scalars * convert.coefficient_matrix(value, pari.y, self.centre.degree)[0]

    def _number(self, central: Gen) -> FieldElement:
        found = pari.matinverseimage(self._scalars, central)
        return inner.from_absolute(self.centre, convert.polynomial(found, pari.y))

    @cached_property
    def _by_scalars(self) -> Gen:
        return self.table.all_on_left(self._scalars)

    def _polynomial(self, x: Gen) -> Gen | None:
        """The minimal polynomial over the centre, if it has the degree of the algebra."""
        *lower, top = self.table.powers(x, self.degree)
        span = pari.matconcat([scalar * power for power in lower for scalar in self._by_scalars])
        if pari.matrank(span) < len(span):
            return None
        found, f = list(pari.matinverseimage(span, top)), self.centre.degree
        parts = (convert.polynomial(found[k : k + f], pari.y) for k in range(0, len(found), f))
        terms = (core(inner.from_absolute(self.centre, part)).absolute for part in parts)
        return pari.x**self.degree - convert.polynomial(terms, pari.x)

    def _at(self, polynomial: Gen, x: Gen) -> Gen:
        """A polynomial over the centre at an element."""
        terms = convert.coefficients(polynomial, pari.x, self.degree)
        scalars = (self.element(inner.from_absolute(self.centre, c)) for c in terms)
        return self._on_powers(scalars, x)

    def _on_powers(self, coefficients: Iterator[Gen], x: Gen) -> Gen:
        """Σ cₖ·xᵏ, for k below the degree."""
        pairs = zip(coefficients, self.table.powers(x, self.degree - 1), strict=True)
        return pari.vecsum([self.table.on_left(c) * power for c, power in pairs])

    @cached_property
    def order(self) -> TableOrder:
        """The right order of the lattice."""
        return local.right_order(self.table, self.lattice)

    # A cyclic form

    def _form(self, x: Gen) -> CyclicForm | None:
        """The cyclic form on the field that x generates, if that is a cyclic one."""
        polynomial = self._polynomial(x)
        if (
            polynomial is None
            or inner.polynomial_factors(core(self.centre), polynomial)[0][0] != polynomial
        ):
            return None
        field = inner.extension(self.centre, polynomial, inner.fresh_letter(core(self.centre)))
        if not field.is_cyclic:
            return None
        x = x * core(field).scale
        image = self._at(core(field.sigma(inner.element(field, pari.x))).polynomial, x)
        gamma, e = self._twist(x, image)
        return CyclicForm(CyclicAlgebra(field, gamma), x, e)

    def _twist(self, x: Gen, image: Gen) -> tuple[FieldElement, Gen]:
        """A simple γ = eⁿ, and its e with e·x = image·e, which exists by Skolem and Noether."""
        table, lattice = self.table, self.lattice
        found = lattice * integral_kernel((table.on_right(x) - table.on_left(image)) * lattice)
        pairs = (self._stripped(e, self.degree) for e in found)
        gamma, e = min(pairs, key=lambda pair: _size(pair[0]))
        local.check_factorable(convert.from_fraction(gamma.norm()))
        return gamma, e

    def _stripped(self, x: Gen, n: int) -> tuple[FieldElement, Gen]:
        """xⁿ, which is central, and x, after a scalar has taken out the rational n-th powers."""
        power = self.table.powers(x, n)[n]
        content = pari.content(pari.matinverseimage(self._scalars, power))
        top = convert.factor_cheaply(int(content.numerator() * content.denominator() ** (n - 1)))
        scale = content.denominator() / math.prod(p ** (e // n) for p, e in top)
        pairs = ((self._number(power * c**n), x * c) for c in (scale, pari(1)))
        return min(pairs, key=lambda pair: _size(pair[0]))

    def _simplest(self, square: FieldElement, x: Gen) -> tuple[FieldElement, Gen]:
        """The same as `_stripped` for a square, with any small scalar of the centre."""
        for small in itertools.islice(inner.small_integers(self.centre), _SMALL_INTEGERS):
            if _size(small) < _size(square) and (small / square).is_power():
                return small, self.table.on_left(self.element((small / square).root())) * x
        return square, x

    def _quaternions(self) -> CyclicForm | None:
        """The form (a, b) on the simplest pure quaternions of the lattice, unless a is a square."""
        table = self.table
        duals = self._scalars.mattranspose() * table.trace_form
        projection = self._scalars * pari.matsolve(duals * self._scalars, duals)
        pure = [x - projection * x for x in self.lattice]
        pure += [x + y for x, y in itertools.combinations(filter(None, pure), 2)][:30]
        if any(x and not table.on_left(x) * x for x in pure):
            return None
        pairs = (self._stripped(x, 2) for x in pure if x)
        a, i = self._simplest(*min(pairs, key=lambda pair: _size(pair[0])))
        if a.is_power():
            return None
        local.check_factorable(convert.from_fraction(a.norm()))
        b, j = self._simplest(*self._twist(i, -i))
        algebra = QuaternionAlgebra(self.centre, a, b)
        return CyclicForm(algebra, i * core(algebra.field).scale, j)

    @cached_property
    def cyclic_form(self) -> CyclicForm | None:
        """One on a field that an element of the lattice's basis generates, if there is one."""
        with contextlib.suppress(local.Unfactored):
            if self.degree > 2:
                return next(filter(None, map(self._form, self.lattice)), None)
            if self.degree == 2:
                return self._quaternions()
        return None

    # The index

    @cached_property
    def _plain_zero_divisor(self) -> Gen | None:
        """One from a basis element, or from a short sum, whose polynomial has a factor."""
        columns = convert.columns(self.lattice)
        sums = (x + y for x, y in itertools.combinations(columns, 2))
        elements = itertools.chain(columns, sums if self.degree == 2 else ())
        return self._known_divisor or self._divisor_among(elements)

    def _divisor_among(self, elements: Iterator[Gen]) -> Gen | None:
        table, most = self.table, self.degree * self.centre.degree
        found = (table.divisor_from(table.minimal_polynomial(x, most), x) for x in elements)
        return next(filter(None, found), None)

    @cached_property
    def local_indices(self) -> dict[int | None, int]:
        """The least common multiple of those above each prime, or None for ∞, where it is not 1."""
        # The trace form has the signature n at a real place that splits, and -n at any other.
        plus, minus = pari.qfsign(self.table.trace_form)
        is_ramified = plus - minus < self.degree * self.centre.signature[0]
        found: dict[int | None, int] = {
            p: math.lcm(*local.local_indices(self.order, p)) for p in local.bad_primes(self.order)
        }
        return {p: m for p, m in (found | {None: 1 + is_ramified}).items() if m > 1}

    @cached_property
    def index(self) -> int:
        """By the theorem of Albert, Brauer, Hasse and Noether it is that of the local indices."""
        if self.cyclic_form is not None:
            return self.cyclic_form.algebra.index
        if self.degree == 1 or (pari.isprime(self.degree) and self._plain_zero_divisor):
            return 1
        return math.lcm(*self.local_indices.values())

    # A zero divisor

    def _from_form(self, form: CyclicForm) -> Gen:
        divisor: AlgebraElement = form.algebra.zero_divisor()
        layers = (self._at(core(a).polynomial, form.x) for a in divisor.coefficients)
        return self._on_powers(layers, form.e)

    def zero_divisor(self, shortened: Callable[[Gen], Gen]) -> Gen | None:
        """One in an algebra that is no division algebra, unless the search for it fails.

        A norm equation gives one, but needs a class group. Short elements of a maximal order have
        small polynomials, of which many have factors, and others give a small cyclic field.
        See Ivanyos, Rónyai and Schicho, "Splitting full matrix algebras over algebraic number
        fields". ``shortened`` reduces a basis.
        """
        form = self.cyclic_form
        if self._plain_zero_divisor is not None:
            return self._plain_zero_divisor
        if form and self.index == 1 and _has_cheap_class_group(form.algebra.field):
            return self._from_form(form)
        basis = shortened(local.maximal(self.order).basis)

        def short() -> Iterator[Gen]:
            return itertools.islice(centres.combinations(basis), _TRIES_IN_AN_ORDER)

        if (found := self._divisor_among(short())) is not None:
            return found
        form = next(filter(None, map(self._form, short())), form)
        return None if form is None else self._from_form(form)
