"""Make an order hereditary at a wild prime 𝔭 of the base, above the prime number p.

An order Λ is hereditary exactly if it is the right order of its radical J, and otherwise that one
is larger: see Ivanyos and Rónyai, "Finding maximal orders in semisimple algebras over Q".

A uniformizer Π of all primes of K above 𝔭 normalises the starting order, and so every later one.
Hence ΠΛ is an ideal within J, and all is decided in the small algebra Λ/ΠΛ. The right order of J
is spanned by Λ and the Π⁻¹·u, with u in J/ΠΛ, that J multiplies into J.
"""

import itertools
import random

from cyclolab import progress
from cyclolab.algebras.orders import modular
from cyclolab.algebras.orders.frame import Frame
from cyclolab.algebras.orders.span import Span
from cyclolab.engine import Gen, convert, pari
from cyclolab.fields.inner import PrimeModel

_STEPS_BETWEEN_REDUCTIONS = 6


class _Quotient:
    """Λ/ΠΛ, from elements that span it with 1 leading. ``lower`` multiplies by p/Π.

    Elements are columns of the frame, times the order's scale.
    """

    def __init__(self, frame: Frame, order: Span, spanning: Gen, lower: Gen, p: int) -> None:
        self._frame, self._scale, self._lower, self._p = frame, order.scale, lower, p
        # Multiplication by p/Π embeds the quotient in Λ/pΛ.
        images = order.coordinates(lower * spanning, order.scale) % p
        chosen, rows = modular.earliest_basis(images, p), modular.independent(images, p)[0]
        functionals, self._below = order.functionals(rows)
        change = (convert.submatrix(images, rows, chosen) * pari.Mod(1, p)) ** -1
        self._onto = change.lift() * functionals * lower
        self.basis = convert.submatrix(spanning, None, chosen) % (p * self._below * order.scale)
        self._random = random.Random(1)

    def _draw(self, columns: Gen) -> Gen:
        return columns * pari.Col([self._random.randrange(self._p) for _ in columns]) % self._p

    def _products(self, left: Gen, right: Gen, divisor: int = 1) -> list[Gen]:
        """The coordinates of products, which lie in Λ once they are divided."""
        below = self._below * self._scale**2 * divisor
        return [self._onto * M / below % self._p for M in self._frame.products(left, right)]

    def _table(self) -> list[Gen]:
        """Multiplication by each basis vector, from words in a few random generators."""
        p, identity = self._p, pari.matid(len(self.basis))
        words, generators = [identity], list[Gen]()
        while len(words) < len(identity):
            drawn = pari.matconcat([self._draw(identity) for _ in range(1 if generators else 2)])
            generators += self._products(self.basis * drawn, self.basis)
            count = 0
            while count < (count := len(words)):
                words += [g * word % p for word in words for g in generators]
                values = pari.matconcat([word[0] for word in words])
                words = [words[k - 1] for k in modular.independent(values, p)[1]]
        change = (pari.matconcat([word[0] for word in words]) * pari.Mod(1, p)) ** -1
        return [pari(words) * column % p for column in change.lift()]

    def _generators(self, table: list[Gen], ideal: Gen) -> Gen:
        """A few elements that generate an ideal from the left."""
        found = pari.matconcat([self._draw(ideal)])
        while len(
            modular.independent(pari.matconcat([M * found for M in table]), self._p)[1]
        ) < len(ideal):
            found = pari.concat(found, self._draw(ideal))
        return found

    def idealisers(self) -> Gen | None:
        """p times the new elements of the right order of J, if there are any."""
        p, table = self._p, self._table()
        radical = pari.algradical(pari.algtableinit(table, p))
        if radical.type() != "t_MAT":
            return None
        # J·Π⁻¹·u lies in Λ exactly if the radical of the quotient annihilates u.
        generators = self._generators(table, radical)
        annihilated = convert.stacked([pari(table) * g * radical for g in generators])
        socle = radical * modular.kernel(annihilated, p) % p
        candidates = self._lower * (self.basis * socle)
        outside = modular.kernel(radical.mattranspose(), p).mattranspose()
        products = self._products(self.basis * generators, candidates, p)
        found = modular.kernel(convert.stacked([outside * M for M in products]), p)
        return candidates * found if len(found) else None


def hereditary(frame: Frame, order: Span, chain: list[PrimeModel]) -> Span:
    """The end of the chain of right orders of radicals, at these primes of K."""
    p, nf = chain[0].p, frame.nf
    ideal = pari.idealfactorback(nf, [p, *(P.prime for P in chain)], [1] + [-1] * len(chain))
    quotient = pari.nfalgtobasis(nf, pari.idealtwoelt(nf, pari.idealhnf(nf, ideal), p))
    lower, spanning = frame.left(frame.padded(quotient)), order.matrix
    for step in itertools.count(1):
        progress.pulse()
        small = _Quotient(frame, order, spanning, lower, p)
        if (found := small.idealisers()) is None:
            break
        larger = order.extended(order.coordinates(found, order.scale) % p, p)
        if step % _STEPS_BETWEEN_REDUCTIONS == 0:
            larger = Span(pari.mathnf(larger.matrix), larger.scale)
        both = larger.coordinates(pari.concat(p * small.basis, found), p * order.scale)
        order, spanning = larger, larger.matrix * (both % p)
    return order
