"""Codewords of least determinant in a cyclic code whose γ = p/q is not an integer.

Let β be in the lattice L. Then β times polynomials in e over the multipliers of L is a codeword,
as long as their degrees sum to n - 1, so that eⁿ = γ never enters. Its determinant is N(β)/qⁿ⁻¹
times their numerators, and attains the floor if β generates L and all the factors are perfect.

For n = d·k with d and k coprime, the subfield of degree d and eᵏ generate a cyclic algebra of
degree d with the same γ. A factor there has k times the degree here and the kth power of its
numerator, so a perfect one stays perfect. The search is far easier in the smaller algebra.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from cyclolab import progress
from cyclolab.algebras.algebra import CyclicAlgebra
from cyclolab.codes.families import factors
from cyclolab.codes.families.factors import Factor, ShortElements
from cyclolab.codes.families.multipliers import Multipliers
from cyclolab.fields.element import FieldElement
from cyclolab.lattices.core import products
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.module import Module

_LARGEST_HEIGHT = 2**40


def factored_codeword(
    algebra: CyclicAlgebra, module: Module, coordinates: Coordinates
) -> list[FieldElement] | None:
    """The layers of the best product that a search of bounded length finds."""
    n, gamma = algebra.degree, algebra.gamma
    q = 1 / gamma.field.ideal(1, gamma).generator()
    if max(q.norm(), (gamma * q).norm()) > _LARGEST_HEIGHT:
        return None
    with progress.step("searching for a codeword of least determinant", n > 16):
        least = products.least_product(module, coordinates, False)
        terms = (a * coordinates.number(s) for a, s in zip(module.basis, least.vector, strict=True))
        beta = sum(terms, algebra.field(0))
        inverse, generates = 1 / beta, least.upper == least.floor
        quotients = [a * inverse for a in module.basis]
        ring = Multipliers.of(quotients, coordinates, algebra.sigma, is_ring=generates)
        found: list[Factor] = []
        chosen: list[Factor] = []
        for factor in _factors(ring, n, complex(gamma * q), complex(q)):
            found.append(factor)
            chosen = _cheapest(found, n)
            if all(f.excess == 1 for f in chosen):
                break
        return _product(beta, chosen, ring, n)


def _factors(ring: Multipliers, n: int, p: complex, q: complex) -> Iterator[Factor]:
    """First 1 or e, which has degree 1 and can fill any gap. Then by subfields, the least first."""
    is_one = abs(q) <= abs(p)
    yield Factor(np.outer([is_one, not is_one], np.ones(n)), round(min(abs(p), abs(q)) ** 2))
    for d in range(2, n + 1):
        if n % d or math.gcd(d, n // d) > 1:
            continue
        progress.pulse()
        integers = ShortElements(ring.in_subfield(d))
        if factor := factors.binomial(integers, p, q):
            yield factor
        reals = ShortElements(ring.in_subfield(d, real=True))
        if d > 2 and (factor := factors.trinomial(integers, reals, p, q)):
            yield factor


def _stride(factor: Factor, n: int) -> int:
    """The k for which the factor is a polynomial in eᵏ."""
    return n // int(factor.conjugates.shape[1])


def _cheapest(found: Sequence[Factor], n: int) -> list[Factor]:
    """Factors, with repetition, whose degrees sum to n - 1: of least excess, and then energy."""

    def cost(chosen: list[Factor]) -> tuple[int, float]:
        excess = math.prod(f.excess ** _stride(f, n) for f in chosen)
        return excess, round(sum(math.log(factors.energy(f.conjugates).sum()) for f in chosen), 6)

    degrees = [(len(f.conjugates) - 1) * _stride(f, n) for f in found]
    best: list[list[Factor]] = [[]]
    for total in range(1, n):
        options = ([*best[total - k], f] for f, k in zip(found, degrees, strict=True) if k <= total)
        best.append(min(options, key=cost))
    return best[-1]


def _product(
    beta: FieldElement, chosen: Sequence[Factor], ring: Multipliers, n: int
) -> list[FieldElement]:
    """The layers of β times the factors, by x·eˡ·a·eʲ = x·σˡ(a)·eˡ⁺ʲ."""
    layers = [beta]
    for factor in chosen:
        stride = _stride(factor, n)
        longer = [beta * 0] * (len(layers) + (len(factor.conjugates) - 1) * stride)
        for j, a in enumerate(map(ring.nearest, factor.conjugates)):
            progress.pulse()
            for power, x in enumerate(layers, j * stride):
                longer[power] += x * a
                a = ring.sigma(a)
        layers = longer
    return layers
