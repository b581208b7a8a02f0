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
from typing import NamedTuple

import numpy as np

from cyclolab import progress
from cyclolab.algebras.cyclic_algebra import CyclicAlgebra
from cyclolab.codes.families.multipliers import Multipliers
from cyclolab.codes.families.short_elements import (
    Factor,
    ShortElements,
    binomial,
    energy,
    trinomial,
)
from cyclolab.discrete.alphabets import Vector
from cyclolab.fields import FieldElement
from cyclolab.lattices.core import products
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.module import Module

_LARGEST_HEIGHT = 2**40
_TRIES, _TRIES_AT_LAST = 40, 2500
_MOST_DEGREE_TO_PERSIST = 16
"""Above it, determinants are spread too widely for a longer search to meet a unit."""


class Product(NamedTuple):
    """The layers of a codeword, and whether the search expects it to attain the floor."""

    layers: list[FieldElement]
    seems_minimal: bool


def factored_codeword(
    algebra: CyclicAlgebra, module: Module, coordinates: Coordinates
) -> Product | None:
    """The best product that a search of bounded length finds, unless doubles cannot hold it."""
    n, gamma = algebra.degree, algebra.gamma
    q = 1 / gamma.field.ideal(1, gamma).generator()
    if max(q.norm(), (gamma * q).norm()) > _LARGEST_HEIGHT:
        return None
    with progress.step("searching for a codeword of least determinant", n > 16):
        beta, generates = _of_least_norm(module, coordinates)
        inverse = 1 / beta
        quotients = [a * inverse for a in module.basis]
        ring = Multipliers.of(quotients, coordinates, algebra.sigma, is_ring=generates)
        if not ring.fits_doubles:
            return None
        found: list[Factor] = []
        for results in _searches(ring, n, complex(gamma * q), complex(q)):
            found += filter(None, results)
            chosen = _cheapest(found, n)
            are_perfect = all(f.excess == 1 for f in chosen)
            if are_perfect:
                break
        layers = _product(beta, chosen, ring, n)
        return Product(layers, generates and are_perfect) if any(layers) else None


def _of_least_norm(module: Module, coordinates: Coordinates) -> tuple[FieldElement, bool]:
    """A β of the least norm known, short if there is a choice, and whether it generates."""

    def length(vector: Vector) -> int:
        return sum(abs(a) + abs(b) for a, b in vector)

    least = products.least_product(module, coordinates, False)
    vector = least.vector
    if length(vector) > module.rank:
        vectors = sorted([vector, *products.candidates(module, coordinates)], key=length)
        vector = next(v for v in vectors if module.product_squared(v, coordinates) == least.upper)
    terms = (a * coordinates.number(s) for a, s in zip(module.basis, vector, strict=True))
    return sum(terms, module.field(0)), least.upper == least.floor


def _searches(ring: Multipliers, n: int, p: complex, q: complex) -> Iterator[list[Factor | None]]:
    """Batches of factors: 1 or e, which can fill any gap, then those of ever larger subfields."""
    one_or_e = [1, 0] if abs(q) <= abs(p) else [0, 1]
    yield [Factor(np.outer(one_or_e, np.ones(n)), round(min(abs(p), abs(q)) ** 2))]
    for d in range(2, n + 1):
        if n % d or math.gcd(d, n // d) > 1:
            continue
        progress.pulse()
        integers = ShortElements(ring.in_subfield(d))
        if d == 2:
            yield [binomial(integers, p, q)]
            continue
        reals = ShortElements(ring.in_subfield(d, real=True))
        yield [binomial(integers, p, q), trinomial(integers, reals, p, q, _TRIES)]
        if d == n <= _MOST_DEGREE_TO_PERSIST:
            yield [trinomial(integers, reals, p, q, _TRIES_AT_LAST)]


def _stride(factor: Factor, n: int) -> int:
    """The k for which the factor is a polynomial in eᵏ."""
    return n // int(factor.conjugates.shape[1])


def _cheapest(found: Sequence[Factor], n: int) -> list[Factor]:
    """Factors, with repetition, whose degrees sum to n - 1: of least excess, and then energy."""

    def cost(chosen: list[Factor]) -> tuple[int, float]:
        excess = math.prod(f.excess ** _stride(f, n) for f in chosen)
        return excess, round(sum(math.log(energy(f.conjugates).sum()) for f in chosen), 6)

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
