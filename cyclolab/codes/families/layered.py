"""Codes laid out as the matrices of a cyclic algebra, whether or not their data form one."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from cyclolab.algebras.algebra import CyclicAlgebra
from cyclolab.alphabets import Vector
from cyclolab.codes.core.matrices import Matrices
from cyclolab.codes.core.spans import Scalar, Sparse, rational_columns
from cyclolab.codes.core.structure import Finding
from cyclolab.codes.families import quadratic
from cyclolab.engine import convert
from cyclolab.engine.objects import core
from cyclolab.engine.session import Gen, pari
from cyclolab.fields import inner
from cyclolab.fields.element import FieldElement
from cyclolab.fields.field import public_field
from cyclolab.fields.scalars import exact
from cyclolab.fields.theory import galois
from cyclolab.fields.theory.maps import FieldMap
from cyclolab.lattices.core import products, reduction
from cyclolab.lattices.core.coordinates import Coordinates, kind_within
from cyclolab.lattices.core.ideal_lattice import IdealLattice
from cyclolab.lattices.core.module import coefficient_matrix


class Layers(NamedTuple):
    """The data of equation (3). ``image`` is that of the generator under σ.

    ``algebra`` and ``lattice`` are set where the data form one. Else ``algebra_fault`` and
    ``shaping_fault`` may say why not.
    """

    image: FieldElement
    gamma: FieldElement
    basis: tuple[FieldElement, ...]
    alpha: FieldElement
    algebra: CyclicAlgebra | None
    lattice: IdealLattice | None
    algebra_fault: str = ""
    shaping_fault: str = ""


class Layered(Matrices):
    """Symbol l·n + k is the coordinate of layer xₗ on νₖ, and row r is scaled by √σʳ(α)."""

    layers: Layers

    def _build(self, *definition: Any) -> None:
        (layers,) = definition
        field = layers.alpha.field
        n, kind = field.relative_degree, kind_within(field.base)
        scalars = public_field(galois.closed(core(field)))
        sigma = FieldMap(core(layers.image * core(field).scale))
        orbit = [[layers.alpha, *layers.basis]]
        for _ in range(n - 1):
            orbit.append([inner.public(sigma(core(a))) for a in orbit[-1]])
        if layers.algebra is None:
            # A false σ need not keep α positive.
            orbit = [
                [row[0] if row[0].is_totally_positive else layers.alpha, *row[1:]] for row in orbit
            ]
        plain = [[scalars(a) for a in row] for row in orbit]
        wrapped = [[a * layers.gamma for a in row] for row in plain]
        a: list[Sparse] = [
            {(r, (r + shift) % n): (wrapped if r + shift >= n else plain)[r][k] for r in range(n)}
            for shift in range(n)
            for k in range(1, len(layers.basis) + 1)
        ]
        omega = scalars(Coordinates.of_kind(kind).omega or 0)
        super()._build((n, n), kind, a, [{}] * len(a), [row[0] for row in plain], omega, None)
        self._set(layers=layers)

    @property
    def _base(self) -> Any:
        return self.layers.alpha.field.base

    @cached_property
    def _is_free(self) -> bool:
        """Whether the basis is linearly independent over the base."""
        return not len(pari.matker(coefficient_matrix(self.layers.basis)))

    @property
    def is_independent(self) -> bool:
        """With a true σ, the conjugates of a free basis are independent over C (Dedekind)."""
        return (self.layers.algebra is not None and self._is_free) or super().is_independent

    @property
    def _real_rank(self) -> int:
        return len(self.layers.basis) * self.real_parts

    @property
    def _fills_algebra(self) -> bool:
        """Whether every element of the algebra is a rational multiple of a codeword."""
        return self._real_rank == self.layers.alpha.field.degree and self.relation is None

    def _vector(self, elements: Sequence[FieldElement]) -> Vector:
        """The symbols of the least multiple of an algebra's element that is a codeword."""
        omega = self.coordinates.omega
        units = [self.layers.alpha.field(u) for u in (1, omega) if u is not None]
        spanning = [a * unit for a in self.layers.basis for unit in units]
        columns = convert.columns(rational_columns({0: a} for a in (*spanning, *elements)))
        left, right = columns[: len(spanning)], columns[len(spanning) :]
        found = pari.matinverseimage(convert.from_columns(left), convert.from_columns(right))
        return self.from_real(pari.concat(pari.Vec(found / pari.content(found))))

    def floor(self) -> tuple[Fraction, str]:
        return self._floor

    @cached_property
    def _floor(self) -> tuple[Fraction, str]:
        """The determinant lies in N(I)·(1, γ)ⁿ⁻¹: each term has at most n - 1 factors γ."""
        layers, base = self.layers, self._base
        if not self.full_diversity().holds or Coordinates.of_base(base) is None:
            return super().floor()
        lattice = layers.lattice
        norm = (
            products.norm_floor(core(lattice).module)
            if lattice
            else layers.alpha.field.ideal(*layers.basis).norm()
        )
        ideal_norm = Fraction(norm) * Fraction(base.ideal(1, layers.gamma).norm()) ** (
            self.shape[0] - 1
        )
        floor = inner.rational(layers.alpha.relative_norm()) * ideal_norm ** (2 // base.degree)
        return floor, "every determinant is a non-zero element of one fractional ideal of the base"

    def _in_first_layer(self, vector: Vector) -> Vector:
        return [*vector, *[(0, 0)] * (self.symbols - len(vector))]

    def early_candidates(self) -> Iterator[Vector]:
        if self.relation is not None:
            yield self.relation
        if self.layers.lattice is not None and self._fills_algebra:
            found = products.candidates(core(self.layers.lattice).module, self.coordinates)
            yield from map(self._in_first_layer, itertools.islice(found, 2))

    def late_candidates(self) -> Iterator[Vector]:
        algebra, lattice = self.layers.algebra, self.layers.lattice
        if algebra is None or not self._fills_algebra:
            return
        if not algebra.is_division:
            yield self._vector(algebra.zero_divisor().coefficients)
        elif lattice is not None and algebra.gamma.is_integral:
            if algebra.degree == 2 and self.kind != "PAM":
                yield from quadratic.unit_determinants(
                    self.layers.basis, algebra.gamma, self.coordinates
                )
            yield self._in_first_layer(
                products.least_product(core(lattice).module, self.coordinates, False).vector
            )

    def full_rate(self) -> Finding:
        holds, evidence = super().full_rate()
        field, base = self.layers.alpha.field, self._base
        if base.degree > self.real_parts and self._real_rank < field.degree:
            ring, blocks = (
                {"PAM": "Z", "QAM": "Z[i]", "HEX": "Z[j]"}[self.kind],
                sum(base.signature),
            )
            share = f" of the {blocks} that {inner.name(base)} gives" * (blocks > 1)
            evidence += (
                f"; this is one block{share}, with symbols from {ring} only and not from all "
                f"integers of {inner.name(base)}"
            )
        return Finding(holds, evidence)

    def full_diversity(self) -> Finding:
        algebra = self.layers.algebra
        if self.relation is not None and not self._is_free:
            return Finding(False, "the basis is linearly dependent")
        if algebra is None:
            return Finding(None, self.layers.algebra_fault)
        symbols = (
            ", ".join(f"{value} at {place}" for place, value in algebra.invariants.items())
            or "all 0"
        )
        if algebra.is_division:
            return Finding(True, f"the algebra is a division algebra, with invariants {symbols}")
        return Finding(
            False if self._fills_algebra else None,
            f"the algebra has index {algebra.index}, with invariants {symbols}",
        )

    def cubic_shaping(self) -> Finding:
        """Whether a layer is orthonormal. The evidence says so if that makes no isometry."""
        holds, evidence = self._layer
        if not holds:
            return Finding(False, f"the layer is not orthonormal: {evidence}")
        if not self.isometry().holds:
            evidence += (
                ", so the layer is orthonormal; but the map from symbols to codewords is no "
                f"isometry, as |γ|² is {self._gamma_energy}"
            )
        return Finding(True, evidence)

    @property
    def _is_sound(self) -> bool:
        """Whether the data form an algebra and a lattice, so that theorems can replace sums."""
        return self.layers.lattice is not None and self.layers.algebra is not None

    @cached_property
    def _gram(self) -> Gen:
        assert self.layers.lattice is not None
        return core(self.layers.lattice).gram_on(self.kind)

    @cached_property
    def _layer(self) -> Finding:
        layers, base = self.layers, self._base
        if layers.shaping_fault:
            return Finding(False, layers.shaping_fault)
        if not self._is_sound:
            holds, evidence = self._orthonormal(len(layers.basis))
            is_faulty = not holds and layers.algebra_fault != ""
            return Finding(holds, evidence + f"; {layers.algebra_fault}" * is_faulty)
        gram = self._gram
        if reduction.is_identity(gram):
            is_real_part = self.kind == "PAM" and not base.is_totally_real
            form = "Re " * is_real_part + "Tr(α·νₖ·conj(νₗ))"
            return Finding(True, f"{form} is the identity matrix")
        places = itertools.combinations_with_replacement(range(len(gram)), 2)
        k, m = next((k, m) for k, m in places if gram[k, m] != int(k == m))
        evidence = (
            f"the Gram entry ({k + 1}, {m + 1}) is {inner.from_absolute(base, gram[k, m])}, not "
            f"{int(k == m)}"
        )
        if reduction.is_identity(gram / gram[0, 0]):
            evidence += (
                f"; alpha = {layers.alpha / inner.from_absolute(base, gram[0, 0])} would make the "
                "basis orthonormal"
            )
        return Finding(False, evidence)

    @property
    def _gamma_energy(self) -> Scalar:
        gamma = self.weights[0].field(self.layers.gamma)
        return gamma * gamma.conjugate()

    def isometry(self) -> Finding:
        if not self._is_sound or self.layers.shaping_fault:
            return super().isometry()
        if self._gamma_energy == 1 or self.shape[0] == 1:
            return self._layer
        return Finding(False, "|γ| is not 1")

    def uniform_energy(self) -> Finding:
        if self._gamma_energy != 1 and self.shape[0] > 1 and any(self.layers.basis):
            return Finding(
                False,
                (
                    f"|γ|² is {self._gamma_energy}, so entries below the diagonal have that many "
                    "times the energy of others"
                ),
            )
        if self._is_sound and self.kind != "PAM" and self._layer.holds:
            return Finding(True, "|γ| = 1, and the rows of a unitary matrix have equal lengths")
        return super().uniform_energy()

    def volume_factor(self) -> Any:
        import sympy

        if not self._is_sound or self.kind == "PAM":
            return super().volume_factor()
        volume, energy = (
            sympy.sympify(exact(v), strict=True)
            for v in (inner.from_absolute(self._base, pari.matdet(self._gram)), self._gamma_energy)
        )
        return volume * energy ** sympy.Rational(self.shape[0] - 1, 2)
