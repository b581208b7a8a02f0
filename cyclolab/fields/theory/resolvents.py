"""The Galois group of any field, from its orbits on tuples of roots.

A point is an embedding of the field in C, and a tuple holds points that agree on the base. For a
set of tuples that the Galois group of Q permutes, the values y(a) + c₁·x(b) + c₂·x(c) + … are the
roots of a polynomial over Z. If they are distinct, its irreducible factors are the orbits. Each
round lengthens the tuples of one orbit, until a tuple tells all the points of its base apart.
Then the orbit is the set of embeddings of the Galois closure.
"""

import itertools
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import TypeAlias

from cyclolab import progress
from cyclolab.engine import Exact, Gen, Routines, convert, numerics, pari
from cyclolab.errors import CyclolabError
from cyclolab.fields.core import embeddings, towers
from cyclolab.fields.core.model import Field

Points: TypeAlias = tuple[int, ...]

MOST_DEGREE_OF_RESOLVENT = 1100

_GP = Routines(__file__)


class Orbit(Exact):
    """An orbit of ``tuples``, with the ``weights`` and the ``polynomial`` of its values."""

    def __init__(self, field: Field) -> None:
        self._field = field
        self._bits = 0
        self.tuples: list[Points] = [(a,) for a in range(field.degree)]
        self.weights: list[int] = []
        self.polynomial = pari.subst(field.model.polynomial, pari.y, pari.x)
        places, points = embeddings.all_y(field.base, 64), embeddings.all_y(field, 64)
        bits = max(map(embeddings.precision_of, (places, points)))
        self._refine(bits)
        self._places = towers.restrictions(field, field.base)
        self.own = numerics.nearest(points, embeddings.value(field.y, bits))
        # What each tuple knows of each point of its base. The Galois group keeps these labels.
        self._labels: dict[Points, dict[int, Hashable]] = {
            (a,): {b: a == b for b, place in enumerate(self._places) if place == self._places[a]}
            for (a,) in self.tuples
        }
        self._pairs: dict[Points, int] = {}

    def _refine(self, bits: int) -> None:
        if bits > self._bits:
            rows = embeddings.all_values(self._field, [self._field.y, self._field.x], bits)
            self._ys, self._xs = zip(*rows, strict=True)
            self._bits = bits

    def values(self, tuples: Sequence[Points], weights: Sequence[int], bits: int) -> Gen:
        """For each tuple (a, b, c, …), the value y(a) + c₁·x(b) + c₂·x(c) + … for weights c."""
        self._refine(bits)
        ys, xs = (pari.bitprecision(list(z), bits) for z in (self._ys, self._xs))
        return _GP.values_of(ys, xs, list(map(list, tuples)), list(weights))

    def precision(self, tuples: Sequence[Points], weights: Sequence[int]) -> int:
        """Bits enough to round a product of linear factors, whose terms ∏(2 + |v|) bounds."""
        slack = self.slack(weights)
        return int(_GP.bits_of_terms(self.values(tuples, weights, 64 + slack))) + slack + 64

    def _resolvent(self, tuples: list[Points]) -> tuple[list[int], Gen]:
        """The weights that first make the values distinct, and their polynomial."""
        for weight in itertools.chain.from_iterable((-c, c) for c in itertools.count(1)):
            weights = [*self.weights, weight]
            # A quick look at the leading digits spares most exact tests.
            distinct = _GP.count_distinct(self.values(tuples, weights, self._bits))
            if distinct == len(tuples) or weight > 64:
                values = self.values(tuples, weights, self.precision(tuples, weights))
                polynomial = _rounded(_GP.with_roots(values))
                if pari.issquarefree(polynomial):
                    break
        return weights, polynomial

    def _roots_of(
        self, factor: Gen, tuples: list[Points], weights: list[int], bits: int
    ) -> list[Points]:
        """The tuples at which a factor is zero. The precision rises until no others seem so."""
        for working in numerics.rising(bits):
            values = self.values(tuples, weights, working)
            flags = _GP.vanishes_at(factor, values, working - self.slack(weights))
            if len(found := list(itertools.compress(tuples, flags))) == factor.poldegree():
                break
        return found

    def slack(self, weights: Sequence[int]) -> int:
        """The bits that a value may lose as its terms cancel, and some to spare."""
        size = convert.size_in_bits(pari([*self._xs, *self._ys]))
        return max(size, 0) + sum(map(abs, weights)).bit_length() + numerics.GUARD

    def cell(self) -> tuple[Hashable, int] | None:
        """The label that the fewest points share, if any do, and their number."""
        shared = [
            pair for pair in Counter(self._labels[self.tuples[0]].values()).items() if pair[1] > 1
        ]
        return min(shared, key=lambda pair: pair[1], default=None)

    def advance(self, label: Hashable) -> None:
        """Part the points of a label into orbits, and go on with the longest."""
        longer = [
            (*t, b) for t in self.tuples for b, known in self._labels[t].items() if known == label
        ]
        with progress.step(f"factoring a resolvent of degree {len(longer)}", len(longer) > 100):
            weights, resolvent = self._resolvent(longer)
            *others, largest = sorted(pari.factor(resolvent)[0], key=lambda f: f.poldegree())
            colours = dict.fromkeys(longer, 0)
            for colour, factor in enumerate(others, 1):
                left = [t for t in longer if not colours[t]]
                bits = 2 * convert.size_in_bits(factor) + self.slack(weights) + 64
                colours |= dict.fromkeys(self._roots_of(factor, left, weights, bits), colour)
        self._pairs = self._pairs or colours
        for t in self.tuples:
            self._labels[t] = {
                b: (known, colours.get((*t, b))) for b, known in self._labels[t].items()
            }
        if largest.poldegree() > len(self.tuples):
            self.tuples = [t for t in longer if not colours[t]]
            self.weights, self.polynomial = weights, largest
            self._labels = {
                t: {
                    b: (known, self._pairs.get((t[-1], b)))
                    for b, known in self._labels[t[:-1]].items()
                }
                for t in self.tuples
            }

    def over_own_place(self) -> list[Points]:
        """The tuples that fix the base. The leading one begins with the field's own embedding."""
        fixing = (t for t in self.tuples if self._places[t[0]] == self._places[self.own])
        return sorted(fixing, key=lambda t: t[0] != self.own)

    def permutations(self) -> list[dict[int, int]]:
        """Each automorphism over the base as a map of points, once no label is shared."""
        tuples = self.over_own_place()
        points = ({label: b for b, label in self._labels[t].items()} for t in tuples)
        return [
            {a: image[label] for a, label in self._labels[tuples[0]].items()} for image in points
        ]

    def interpolate(self, point: int) -> Gen:
        """R'(v) times the y of a point, as a polynomial over Z in the own tuple's value v.

        It is Lagrange's formula. Each other tuple has one point with the label of this one.
        """
        label = self._labels[self.over_own_place()[0]][point]
        images = [
            (b,) for t in self.tuples for b, known in self._labels[t].items() if known == label
        ]
        bits = self.precision(self.tuples, self.weights) + self.slack(())
        values = self.values(self.tuples, self.weights, bits)
        targets = self.values(images, (), bits)
        return _rounded(_GP.lagrange_numerator(self.polynomial, values, targets))


def _rounded(polynomial: Gen) -> Gen:
    """The polynomial over Z that a numerical one is known to be."""
    nearest, error = pari.real(polynomial).round(True)
    if error > -16:
        raise CyclolabError("a resolvent was computed wrongly: please report this input")
    return nearest
