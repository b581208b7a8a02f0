"""An order as a lattice in a frame: its discriminant, and the check that it is a ring."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import cyclolab as cl
from cyclolab import progress
from cyclolab.algebras.orders import graded, ramified
from cyclolab.algebras.orders.frame import Frame, frame_of
from cyclolab.algebras.orders.span import Span
from cyclolab.engine import Exact, Gen, convert, core, pari
from cyclolab.errors import CyclolabError, InputError
from cyclolab.fields import inner
from cyclolab.fields.ideal import PrimeIdeal
from cyclolab.fields.inner import Number


@dataclass(frozen=True, eq=False, kw_only=True)
class OrderModel(Exact):
    """The span of ``entries`` over ``scale``, on the integral ``basis`` that PARI had then."""

    algebra: cl.CyclicAlgebra
    basis: str
    entries: str
    scale: int

    @staticmethod
    def of(algebra: cl.CyclicAlgebra, span: Span) -> OrderModel:
        basis, entries = core(algebra.field).model.basis_text, convert.matrix_text(span.matrix)
        order = OrderModel(algebra=algebra, basis=basis, entries=entries, scale=int(span.scale))
        vars(order)["span"] = span
        return order

    @property
    def frame(self) -> Frame:
        return frame_of(self.algebra)

    @cached_property
    def span(self) -> Span:
        matrix = self.frame.from_basis(self.basis, convert.matrix_from_text(self.entries))
        return Span(convert.rational_hnf(matrix), self.scale)

    @cached_property
    def discriminant(self) -> Gen:
        return discriminant(self.frame, self.span)

    @cached_property
    def echelon_basis(self) -> list[list[Number]]:
        """The layers of the Z-basis in Hermite form on the monomials in the user's letters."""
        frame = self.frame
        change = inner.monomial_matrix(frame.field, frame.nf.nf_get_zk())
        echelon = convert.centred(convert.rational_hnf(frame.on_layers(change, self.span.basis)))
        layers = [inner.from_monomials(frame.field, rows) for rows in frame.layers(echelon)]
        return list(map(list, zip(*layers, strict=True)))


def discriminant(frame: Frame, span: Span) -> Gen:
    """The ideal of the base that the determinants of the form Trd(a·b) generate.

    On the basis xʲ·eᵏ that determinant is disc(P)ⁿ·γ^(n(n-1)). A lattice that is triangular on it
    has ideals of the base on its diagonal, and their squares are the other factors.
    """
    field, base, n = frame.field, frame.field.base, frame.n
    nf, change = base.model.nf, frame.to_powers
    ideals = [
        ideal
        for block in span.blocks(frame.degree)
        for ideal in Span(convert.rational_hnf(change * block)).blocks(base.degree)
    ]
    index = pari.idealfactorback(nf, ideals, [2] * len(ideals))
    gamma = base.from_absolute(frame.gamma.polynomial).absolute
    return pari.idealhnf(
        nf, pari.idealmul(nf, index, (pari.poldisc(field.modulus) * gamma ** (n - 1)) ** n)
    )


def is_ring(frame: Frame, span: Span) -> bool:
    """Whether a lattice is a ring that holds O_K.

    Each block on its diagonal must be an ideal of K. Two elements for each, G in all, span
    the lattice as a left O_K-module if their multiples lie in it. So it suffices that it also
    holds G·O_K and G·G.
    """
    nf, m = frame.nf, frame.degree
    generators = []
    for k, block in enumerate(span.blocks(m)):
        ideal = convert.rational_hnf(block)
        integral = ideal / pari.content(ideal)
        multiples = frame.multipliers(pari.concat(pari.Vec(integral)))
        if not Span(integral).holds(pari.matconcat(multiples)):
            return False
        pair = [pari.nfalgtobasis(nf, a) for a in pari.idealtwoelt(nf, ideal)]
        pair = pair[:1] if pari.idealhnf(nf, pair[0]) == ideal else pair
        generators += list(span.columns(k, m) * pari.matsolve(block, pari.matconcat(pair)))
    integers = pari.matconcat([frame.padded(w) for w in pari.matid(m)]) * span.scale
    left = [convert.stacked(list(frame.multipliers(g))) for g in generators]
    chosen = pari.matconcat(generators)
    products = frame.products(chosen, pari.concat(integers, chosen))
    return span.holds(pari.matconcat([integers, *left]), span.scale) and span.holds(
        pari.matconcat(products), span.scale**2
    )


def _checked(algebra: cl.CyclicAlgebra, span: Span, expected: cl.Ideal | None) -> OrderModel:
    order = OrderModel.of(algebra, span)
    with progress.step(f"checking an order of rank {order.frame.size}", order.frame.size > 300):
        is_stated = expected is None or order.discriminant == core(expected).hnf
        if not (is_stated and is_ring(order.frame, span)):
            raise CyclolabError("an order failed its check: please report this input")
    return order


def natural(algebra: cl.CyclicAlgebra) -> OrderModel:
    """The natural order, checked."""
    expected = algebra.natural_order_discriminant if algebra.gamma.is_integral else None
    return _checked(algebra, graded.natural(algebra), expected)


def maximal(algebra: cl.CyclicAlgebra, bad: Sequence[PrimeIdeal]) -> OrderModel:
    """A maximal order, checked. The ``bad`` primes hold those of γ and those that ramify in K."""
    frame, expected = frame_of(algebra), algebra.maximal_order_discriminant
    span = graded.largest(frame, map(core, bad))
    excess = pari.idealdiv(core(expected).nf, discriminant(frame, span), core(expected).hnf)
    for prime in bad:
        if v := int(pari.idealval(core(prime).nf, excess, core(prime).prime)):
            index = algebra.invariants.get(prime, 0).denominator
            span = ramified.maximal(frame, span, core(prime), index, v // 2 * prime.f)
    return _checked(algebra, span, expected)


def generated(algebra: cl.CyclicAlgebra, generators: Sequence[Gen]) -> OrderModel:
    """The least ring that holds these columns and the integers of the base.

    Words in the generators are added until the lattice is stable. They span a lattice exactly if
    all their traces are integral.
    """
    frame = frame_of(algebra)
    basis = pari.matconcat([frame.column([w]) for w in frame.base_integers])
    used: list[Gen] = []
    for generator in generators:
        known = pari.matinverseimage(basis, generator)
        if len(known) and convert.denominator(known) == 1:
            continue
        used.append(frame.left(generator))
        while True:
            progress.pulse()
            larger = convert.rational_hnf(pari.matconcat([basis, *(g * basis for g in used)]))
            if convert.denominator(frame.trace(larger)) > 1:
                raise InputError(
                    "the generators lie in no order: the reduced trace of a product of them is not "
                    "an algebraic integer"
                )
            if larger == basis:
                break
            basis = larger
    if len(basis) < frame.size:
        raise InputError(
            f"the generators give a ring of rank {len(basis)} over Z, but an order of this algebra "
            f"has rank {frame.size}"
        )
    return OrderModel.of(algebra, Span(basis))
