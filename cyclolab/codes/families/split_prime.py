"""The determinant of a large codeword in layers, from its remainder modulo one prime power.

The reduced norm lies in the base, so it is known from its images under two maps of the field to
Z/pᵏ, for a prime p that splits completely. Eliminating there is far cheaper than in the field.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from cyclolab import progress
from cyclolab.engine import Exact, Gen, Routines, convert, core, pari
from cyclolab.fields import FieldElement, FieldMap, inner
from cyclolab.lattices.core.module import Module

_GP = Routines(__file__)
_LEAST_PRIME = 2**60


@dataclass(frozen=True, eq=False)
class ModularDeterminant(Exact):
    """A cyclic algebra over an imaginary quadratic base, with a lattice that spans its field."""

    module: Module
    sigma: FieldMap
    gamma: FieldElement

    def __call__(self, symbols: Sequence[FieldElement]) -> Fraction:
        """det(X·Xᴴ) = N(α)·|Nrd|² for the codeword X of these symbols."""
        module, n = self.module, self.module.rank
        weight = inner.rational(module.alpha_product)
        # This makes every entry an algebraic integer, as x and y are.
        scale = convert.denominator(module.coefficients) * convert.denominator(_plain(self.gamma))
        scale *= convert.denominator(pari(list(map(_plain, symbols))))
        bound = self._energy_bound(symbols) ** n / n**n * scale ** (2 * n) / weight
        p = _LEAST_PRIME
        while True:
            p, points = self._split_prime(p, scale * convert.denominator(self.sigma.image.value))
            exponent = math.ceil(bound).bit_length() // (p.bit_length() - 1) + 1
            norms = pari.concat([self._reduced_norm(symbols, x, y, p, exponent) for x, y in points])
            # A norm is missing in the rare case that p divides a pivot.
            if len(norms) == len(points):
                product = math.prod(norms, start=pari.Mod(scale, p**exponent) ** (2 * n))
                return weight * Fraction(int(product.lift()), scale ** (2 * n))

    def _energy_bound(self, symbols: Sequence[FieldElement]) -> Fraction:
        """At least ‖X‖², as a Gram matrix is at most its trace. And det(X·Xᴴ) ≤ (‖X‖²/n)ⁿ."""
        trace = inner.from_absolute(self.gamma.field, pari.trace(self.module.gram))
        energy = sum(Fraction(s.norm()) for s in symbols)
        return max(Fraction(1), Fraction(self.gamma.norm())) * inner.rational(trace) * energy

    def _split_prime(self, p: int, avoided: int) -> tuple[int, list[tuple[Gen, Gen]]]:
        """A prime above p, and modulo it a simple root x of P for each of the two values of y."""
        field = core(self.module.field)
        modulus = field.modulus.liftall()
        while True:
            progress.pulse()
            p = int(pari.nextprime(p + 1))
            if avoided * convert.denominator(modulus) % p == 0:
                continue
            ys = list(pari.polrootsmod(field.base.model.polynomial, p))
            xs = [pari.polrootsmod(pari.subst(modulus, pari.y, y), p) for y in ys]
            if sum(map(len, xs)) == field.degree:
                return p, [(roots[0], y) for roots, y in zip(xs, ys, strict=True)]

    def _reduced_norm(
        self, symbols: Sequence[FieldElement], x: Gen, y: Gen, p: int, exponent: int
    ) -> Gen:
        """The reduced norm under the map to Z/pᵏ that lifts x and y, in a vector, or []."""
        field, n = core(self.module.field), self.module.rank
        y = _GP.lifted_root(field.base.model.polynomial, y, p, exponent)

        def at_y(value: Gen) -> Gen:
            return pari.subst(value.liftall(), pari.y, y)

        orbit = [_GP.lifted_root(at_y(field.modulus), x, p, exponent)]
        sigma = at_y(self.sigma.image.value)
        while len(orbit) < n:
            orbit.append(pari.subst(sigma, pari.x, orbit[-1]))
        rows = [map(_plain, symbols[start : start + n]) for start in range(0, n * n, n)]
        layers = at_y(self.module.coefficients.liftall() * convert.from_columns(rows))
        progress.pulse()
        conjugates = convert.from_rows([pari.powers(point, n - 1) for point in orbit]) * layers
        return _GP.layered_determinant(conjugates, at_y(_plain(self.gamma)))


def _plain(number: FieldElement) -> Gen:
    """A number of the base as a polynomial in y."""
    return core(number).absolute.liftall()
