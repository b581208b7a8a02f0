"""Make an order maximal at a prime 𝔭 of the base that ramifies in K.

The order Λ starts as `graded.largest`, which is hereditary if 𝔭 is tame. Otherwise `wild` makes it
so. Then one step finishes: for a primitive idempotent ε, the right order of εΛ is maximal.

Elements are given by their coordinates on the basis of Λ, modulo the prime number p below 𝔭.
"""

import itertools
from collections.abc import Iterator

from cyclolab import progress
from cyclolab.algebras.orders import graded, modular, wild
from cyclolab.algebras.orders.frame import Frame
from cyclolab.algebras.orders.span import Span
from cyclolab.engine import Gen, convert, pari, routine
from cyclolab.errors import CyclolabError
from cyclolab.fields import inner
from cyclolab.fields.inner import PrimeModel

_MOST_DRAWS = 2000
_SPARE_DRAWS = 40


class _Residues:
    """The algebra Λ/pΛ, with seeded random elements."""

    def __init__(self, frame: Frame, order: Span, p: int) -> None:
        self.frame, self.order, self.p = frame, order, p
        pari.setrand(1)

    def draws(self, length: int) -> Iterator[Gen]:
        for _ in range(_MOST_DRAWS):
            yield routine("(n, p) -> vectorv(n, k, random(p))")(length, self.p)
        raise CyclolabError("no maximal order was found: please report this input")

    def left(self, element: Gen) -> Gen:
        """Multiplication by an element, in the frame and times the order's scale."""
        return self.frame.left(self.order.matrix * element)

    def times(self, left: Gen, columns: Gen) -> Gen:
        order = self.order
        return order.coordinates(left * (order.matrix * columns), order.scale**2) % self.p

    def multiples(self, element: Gen, count: int) -> Gen:
        """A basis for the span of so many random right multiples of an element."""
        drawn = pari.matconcat(list(itertools.islice(self.draws(self.frame.size), count)))
        matrix = self.times(self.left(element), drawn)
        return pari.vecextract(matrix, modular.independent(matrix, self.p)[1])

    def part(self, element: Gen) -> Gen | None:
        """A polynomial in an element that is a unit on one of its primary parts, and 0 elsewhere.

        The part on which the element is nilpotent is never taken.
        """
        left, powers = self.left(element), [self.frame.padded(pari([1]))]
        for _ in range(self.frame.degree):
            powers.append(self.times(left, powers[-1]))
        matrix = pari.matconcat(powers)
        relations = modular.kernel(matrix, self.p) * pari.Mod(1, self.p)
        minimal = pari.gcd([pari.Polrev(relation, pari.x) for relation in relations])
        factors = [f**k for f, k in zip(*pari.factor(minimal), strict=True) if f != pari.x]
        if not factors:
            return None
        rest = minimal / min(factors, key=pari.poldegree)
        return matrix * pari.Colrev(rest.lift(), len(powers)) % self.p


def _minimal_right_ideal(residues: _Residues, element: Gen, rank: int) -> Gen:
    """A basis of εΛ for a primitive idempotent ε, which is known by its ``rank``.

    Each round cuts the element a down to a primary part of a·b·a, for a random b.
    """
    for b in residues.draws(residues.frame.size):
        product = residues.times(residues.left(element), residues.times(residues.left(b), element))
        if (part := residues.part(product)) is not None:
            element, ideal = part, residues.multiples(part, rank + _SPARE_DRAWS)
            if len(ideal) == rank:
                break
    return ideal


def _central_unit(frame: Frame, order: Span, prime: PrimeModel) -> Gen:
    """An element of the base that is a unit at 𝔭, and a multiple of p at the other primes."""
    nf = prime.nf
    others = pari.idealmul(nf, prime.p, pari.idealpow(nf, prime.prime, -prime.e))
    unit = prime.field.from_coordinates(pari.idealaddtoone(nf, others, prime.hnf)[0])
    return order.coordinates(frame.column([inner.lift(frame.field, unit)])) % prime.p


def _from_hereditary(
    frame: Frame, order: Span, prime: PrimeModel, index: int, missing: int
) -> Span:
    """The right order of εΛ at 𝔭. It consists of the u/p for which εΛ·u lies in pΛ."""
    p, n, residues = prime.p, frame.n, _Residues(frame, order, prime.p)
    central, local_degree = _central_unit(frame, order, prime), prime.e * prime.f
    ideal = _minimal_right_ideal(residues, central, n * index * local_degree)
    # The products lie in εΛ, so a few of their coordinates tell whether they vanish.
    functionals, below = order.functionals(modular.independent(ideal, p)[0])
    conditions = []
    for b in residues.draws(len(ideal)):
        rows = functionals * residues.left(ideal * b % p) * order.matrix
        conditions.append(rows / (below * order.scale**2) % p)
        if len(conditions) * index >= n:
            found = modular.kernel(convert.stacked(conditions), p)
            if len(found) == missing + frame.size - n * n * local_degree:
                break
    if local_degree < prime.field.degree:
        found = residues.times(residues.left(central), found)
    return order.extended(found, p)


def maximal(frame: Frame, order: Span, prime: PrimeModel, index: int, missing: int) -> Span:
    """The order made maximal at a prime of this local ``index``.

    ``missing`` is the power of p by which it grows, as the discriminants tell.
    """
    p, chain = prime.p, graded.above(frame, prime)
    with progress.step(f"enlarging an order of rank {frame.size} at {p}", frame.size > 300):
        if chain[0].e // prime.e % p == 0:
            start, order = order, wild.hereditary(frame, order, chain)
            missing -= int(pari.valuation(start.volume / order.volume, p))
        return _from_hereditary(frame, order, prime, index, missing) if missing else order
