"""Codes laid out as the matrices of a cyclic algebra, whether or not their data form one."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from cyclolab.codes.core.model import Verdict, scalar_gram, wrong_gram
from cyclolab.codes.core.spans import Sparse
from cyclolab.codes.core.sparse import SparseMatrices
from cyclolab.codes.families.split_prime import ModularDeterminant
from cyclolab.discrete.alphabets import RINGS, Kind, Vector
from cyclolab.engine import Gen, core, derived, pari
from cyclolab.fields import (
    FieldElement,
    FieldMap,
    NumberField,
    Scalar,
    determinant_over,
    exact,
    exact_power,
    inner,
    public_field,
)
from cyclolab.lattices.core import bases
from cyclolab.lattices.core.coordinates import kind_within
from cyclolab.lattices.core.ideal_lattice import IdealLattice
from cyclolab.lattices.core.module import coefficient_matrix

# A split prime is 40 times as fast as the field for 17 antennas: see benchmarks/determinants.py.
_MOST_DEGREE_IN_FIELD = 16
"""Above it, a determinant in the field takes from a second to minutes."""


@dataclass(frozen=True, kw_only=True)
class Layers(SparseMatrices):
    """Symbol l·n + k is the coordinate of layer xₗ on νₖ, and row r is scaled by √σʳ(α).

    σ takes the generator to ``image``, and ``algebra_fault`` says why σ and γ define no
    algebra, if so. ``lattice`` is set if the basis spans one: its Gram matrix then replaces sums.
    """

    image: FieldElement
    gamma: FieldElement
    basis: tuple[FieldElement, ...]
    alpha: FieldElement
    lattice: IdealLattice | None
    algebra_fault: str = ""
    shaping_fault: str = ""

    @derived
    def shape(self) -> tuple[int, int]:
        return self.alpha.field.relative_degree, self.alpha.field.relative_degree

    @derived
    def symbols(self) -> int:
        return self.shape[0] * len(self.basis)

    @derived
    def kind(self) -> Kind:
        return kind_within(self.base)

    @cached_property
    def _scalars(self) -> NumberField:
        return public_field(inner.closed_under_conjugation(core(self.alpha.field)))

    def _orbit(self, a: FieldElement) -> list[FieldElement]:
        """The σʳ(a), one for each row."""
        orbit = itertools.accumulate(
            range(self.shape[0] - 1), lambda b, _: self._sigma(b), initial=core(a)
        )
        return [self._scalars(inner.public(b)) for b in orbit]

    @cached_property
    def _sigma(self) -> FieldMap:
        return FieldMap(core(self.image * core(self.alpha.field).scale))

    @derived
    def a(self) -> Sequence[Sparse]:
        n = self.shape[0]
        plain = list(map(self._orbit, self.basis))
        wrapped = [[a * self.gamma for a in orbit] for orbit in plain]
        return [
            {(r, (r + shift) % n): (wrapped if r + shift >= n else plain)[k][r] for r in range(n)}
            for shift in range(n)
            for k in range(len(plain))
        ]

    @derived
    def weights(self) -> Sequence[Scalar]:
        # A false σ need not keep α positive.
        orbit = self._orbit(self.alpha)
        return [a if not self.algebra_fault or a.is_totally_positive else orbit[0] for a in orbit]

    @property
    def base(self) -> NumberField:
        return self.alpha.field.base

    @cached_property
    def is_free(self) -> bool:
        """Whether the basis is linearly independent over the base."""
        return not len(pari.matker(coefficient_matrix(self.basis)))

    @property
    def is_independent(self) -> bool:
        """With a true σ, the conjugates of a free basis are independent over C (Dedekind)."""
        return (not self.algebra_fault and self.is_free) or super().is_independent

    @property
    def _real_rank(self) -> int:
        return len(self.basis) * self.real_parts

    @property
    def fills_algebra(self) -> bool:
        """Whether every element of the algebra is a rational multiple of a codeword."""
        return self._real_rank == self.alpha.field.degree and self.relation is None

    def determinant(self, vector: Vector) -> Scalar:
        is_large = self.shape[0] > _MOST_DEGREE_IN_FIELD
        is_complex = self.kind != "PAM" and self.base.degree == 2
        if is_large and is_complex and self.lattice is not None and not self.algebra_fault:
            modular = ModularDeterminant(core(self.lattice).module, self._sigma, self.gamma)
            return self._scalars(modular([self.base(self.coordinates.number(s)) for s in vector]))
        return super().determinant(vector)

    def full_rate(self) -> Verdict:
        holds, evidence = super().full_rate()
        field, base = self.alpha.field, self.base
        if base.degree > self.real_parts and self._real_rank < field.degree:
            blocks = sum(base.signature)
            share = f" of the {blocks} that {inner.name(base)} gives" if blocks > 1 else ""
            evidence += (
                f"; this is one block{share}, with symbols from {RINGS[self.kind]} only and not "
                f"from all integers of {inner.name(base)}"
            )
        return Verdict(holds, evidence)

    def cubic_shaping(self) -> Verdict:
        """Whether a layer is orthonormal at some scale, and if that still makes no isometry."""
        holds, evidence = self._layer
        if not holds:
            return Verdict(False, f"the layer is not orthonormal: {evidence}")
        if not self.similarity().holds:
            evidence += (
                ", so the layer is orthonormal; but the map from symbols to codewords is no "
                f"isometry, as |γ|² is {self._gamma_energy}"
            )
        return Verdict(True, evidence)

    @cached_property
    def _gram(self) -> Gen | None:
        """The Gram matrix of a layer, if the data form an algebra and a lattice."""
        lattice = None if self.algebra_fault else self.lattice
        return core(lattice).gram_on(self.kind) if lattice else None

    @cached_property
    def _layer(self) -> Verdict:
        """Whether the basis of one layer is orthonormal, up to a factor."""
        base = self.base
        if self.shaping_fault:
            return Verdict(False, self.shaping_fault)
        if (gram := self._gram) is None:
            holds, evidence = self.evenly_scaled(len(self.basis))
            is_faulty = not holds and self.algebra_fault
            return Verdict(holds, f"{evidence}; {self.algebra_fault}" if is_faulty else evidence)
        first = inner.from_absolute(base, gram[0, 0])
        if bases.is_identity(gram / gram[0, 0]):
            is_real_part = self.kind == "PAM" and not base.is_totally_real
            form = "Re Tr(α·νₖ·conj(νₗ))" if is_real_part else "Tr(α·νₖ·conj(νₗ))"
            evidence = f"{scalar_gram(form, first).evidence} matrix"
            if first != 1:
                evidence += f"; alpha = {self.alpha / first} would make the basis orthonormal"
            return Verdict(True, evidence)
        places = itertools.combinations_with_replacement(range(len(gram)), 2)
        k, m = next((k, m) for k, m in places if gram[k, m] != (gram[0, 0] if k == m else 0))
        return wrong_gram(k, m, str(inner.from_absolute(base, gram[k, m])), str(first))

    @cached_property
    def gain(self) -> Scalar:
        if self._gram is None:
            return super().gain
        return self._scalars(inner.from_absolute(self.base, self._gram[0, 0]))

    @property
    def _gamma_energy(self) -> Scalar:
        gamma = self._scalars(self.gamma)
        return gamma * gamma.conjugate()

    def similarity(self) -> Verdict:
        if self._gram is None or self.shaping_fault:
            return super().similarity()
        if self._gamma_energy == 1 or self.shape[0] == 1:
            return self._layer
        return Verdict(False, "|γ| is not 1")

    def uniform_energy(self) -> Verdict:
        if (energy := self._gamma_energy) != 1 and self.shape[0] > 1 and any(self.basis):
            below = "entries below the diagonal have that many times the energy of others"
            return Verdict(False, f"|γ|² is {energy}, so {below}")
        if self._gram is not None and self.kind != "PAM" and self._layer.holds:
            return Verdict(True, "|γ| = 1, and the rows of a unitary matrix have equal lengths")
        return super().uniform_energy()

    def volume_factor(self) -> Any:
        if self._gram is None or self.kind == "PAM":
            return super().volume_factor()
        volume = exact(determinant_over(self.base, self._gram))
        return volume * exact_power(self._gamma_energy, Fraction(self.shape[0] - 1, 2))
