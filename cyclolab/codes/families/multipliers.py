"""The integers of a CM field that map a lattice into itself, and those of them in subfields."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cyclolab.engine import Exact, Gen, convert, core, forms, numerics, pari, reduction
from cyclolab.fields import FieldElement, inner
from cyclolab.inputs.arrays import Array
from cyclolab.lattices.core import bases
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.module import Module

_MOST_BITS = 900


def _columns(elements: Sequence[FieldElement]) -> Gen:
    return inner.monomial_columns([core(a) for a in elements])


def _combinations(elements: Sequence[FieldElement], change: Gen) -> list[FieldElement]:
    numbers = inner.from_monomials(core(elements[0].field), _columns(elements) * change)
    return list(map(inner.public, numbers))


def _stabiliser(basis: Sequence[FieldElement]) -> Gen:
    """In a lattice M that holds 1, the coordinates of a basis of the a with a·M ⊂ M."""
    rank, inverse = len(basis), _columns(basis) ** -1
    change = pari.matid(rank)
    for b in basis:
        images = inverse * _columns([a * b for a in basis]) * change
        if convert.denominator(images) != 1:
            integral = pari.matrixqz(convert.stacked([change, images]), -2)
            change = convert.submatrix(integral, list(range(1, rank + 1)), None)
    return change


@dataclass(frozen=True, eq=False)
class Multipliers(Exact):
    """A reduced Z-basis of the ring, with its Gram matrix under Tr(a·b̄), and σ.

    The arrays that the methods return have the conjugates of one basis element in each row.
    """

    basis: Sequence[FieldElement]
    gram: Gen
    sigma: Callable[[FieldElement], FieldElement]

    @staticmethod
    def of(
        quotients: Sequence[FieldElement],
        coordinates: Coordinates,
        sigma: Callable[[FieldElement], FieldElement],
        *,
        is_ring: bool,
    ) -> "Multipliers":
        """The multipliers of a lattice L, from a basis of L/β: the ring itself if β generates L."""
        gram = bases.real_gram(Module.of(quotients, quotients[0].field(1)), coordinates)
        basis = [*quotients, *(a * coordinates.number((0, 1)) for a in quotients)]
        change = reduction.reduced_basis(
            gram, pari.matid(len(basis)) if is_ring else _stabiliser(basis)
        )
        return Multipliers(_combinations(basis, change), forms.transformed(gram, change), sigma)

    def _matrix(self, automorphism: Callable[[FieldElement], FieldElement]) -> Gen:
        return pari.matsolve(_columns(self.basis), _columns(list(map(automorphism, self.basis))))

    @cached_property
    def _sigma(self) -> Gen:
        return self._matrix(self.sigma)

    @cached_property
    def _conjugation(self) -> Gen:
        return self._matrix(FieldElement.conjugate)

    @cached_property
    def _conjugates(self) -> Array:
        # The powers of σ have entries no larger than the Gram matrix has, and may cancel as much.
        bits = 128 + 2 * convert.size_in_bits(self.gram)
        values = [pari([inner.numerical_value(core(a), bits) for a in self.basis])]
        while 2 * len(values) < len(self.basis):
            values.append(values[-1] * self._sigma)
        return numerics.to_array(convert.from_columns(values))

    @property
    def fits_doubles(self) -> bool:
        """Whether the norms of sums of a few basis elements can be squared without overflow."""
        return (convert.size_in_bits(self.gram) + 8) * len(self.basis) // 2 <= _MOST_BITS

    def in_subfield(self, degree: int, *, real: bool = False) -> Array:
        """A reduced basis of the multipliers fixed by σᵈ, under the powers of σᵏ, for n = d·k."""
        maps = [self._sigma**degree, self._conjugation] if real else [self._sigma**degree]
        moved = convert.stacked([matrix - pari.matid(len(self.basis)) for matrix in maps])
        fixed = reduction.reduced_basis(
            self.gram, pari.matkerint(moved * convert.denominator(moved))
        )
        coordinates = np.array([[float(c) for c in column] for column in fixed])
        return np.asarray(coordinates @ self._conjugates[:, :: len(self.basis) // 2 // degree])

    def nearest(self, conjugates: Array) -> FieldElement:
        """The element of a subfield that has these conjugates, in the order of `in_subfield`."""
        degree, n = len(conjugates), len(self.basis) // 2
        values = np.empty(degree, complex)
        values[np.arange(0, n, n // degree) % degree] = conjugates
        values = np.tile(values, n // degree)
        system = np.hstack([self._conjugates.real, self._conjugates.imag]).T
        coordinates = np.linalg.solve(system, np.hstack([values.real, values.imag]))
        column = convert.from_columns([[round(float(c)) for c in coordinates]])
        return _combinations(self.basis, column)[0]
