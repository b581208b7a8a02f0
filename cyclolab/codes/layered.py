"""Codes laid out as the matrices of a cyclic algebra, whether or not their data form one."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from cyclolab.algebras.algebra import CyclicAlgebra
from cyclolab.alphabets import Vector
from cyclolab.codes import entries, quadratic
from cyclolab.codes.matrices import Matrices, Scalar, Sparse
from cyclolab.codes.structure import Finding
from cyclolab.engine.session import pari
from cyclolab.fields.element import FieldElement
from cyclolab.fields.galois import Substitution
from cyclolab.lattices import coordinates as rings
from cyclolab.lattices import products, reduction
from cyclolab.lattices.lattice import IdealLattice
from cyclolab.lattices.module import coefficient_matrix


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
        n, kind = field.relative_degree, rings.kind_within(field.base)
        scalars = entries.closed(field)
        sigma = Substitution(layers.image * field._scale)
        orbit = [[layers.alpha, *layers.basis]]
        for _ in range(n - 1):
            orbit.append([sigma(a._polynomial) for a in orbit[-1]])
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
        omega = scalars(rings.of_kind(kind).omega or 0)
        super()._build((n, n), kind, a, [{}] * len(a), [row[0] for row in plain], omega, None)
        self._set(layers=layers)

    @property
    def _base(self) -> Any:
        return self.layers.alpha.field.base

    @cached_property
    def _relations(self) -> Any:
        """The linear relations of the basis over the base, in columns."""
        return pari.matker(coefficient_matrix(self.layers.basis))

    @property
    def _fills_algebra(self) -> bool:
        """Whether every element of the algebra is a rational multiple of a codeword."""
        degree = 1 if self.kind == "PAM" else 2
        is_basis = len(self.layers.basis) == self.shape[0] and not len(self._relations)
        return is_basis and bool(self._base.degree == degree)

    def _vector(self, coordinates: Sequence[Any]) -> Vector:
        """The least integral multiple of a vector over the base, padded with zeros."""
        parts = [self.coordinates.parts(self._base._from_absolute(c)) for c in coordinates]
        scale = Fraction(
            math.lcm(*(p.denominator for pair in parts for p in pair)),
            math.gcd(*(p.numerator for pair in parts for p in pair)),
        )
        return [(int(a * scale), int(b * scale)) for a, b in parts] + [(0, 0)] * (
            self.symbols - len(parts)
        )

    def floor(self) -> tuple[Fraction, str]:
        return self._floor

    @cached_property
    def _floor(self) -> tuple[Fraction, str]:
        """The determinant lies in N(I)·(1, γ)ⁿ⁻¹: each term has at most n - 1 factors γ."""
        layers, base = self.layers, self._base
        if not self.full_diversity().holds or rings.of_base(base) is None:
            return super().floor()
        lattice = layers.lattice
        norm = (
            products.norm_floor(lattice._model.module)
            if lattice
            else layers.alpha.field.ideal(*layers.basis).norm()
        )
        ideal_norm = Fraction(norm) * Fraction(base.ideal(1, layers.gamma).norm()) ** (
            self.shape[0] - 1
        )
        floor = rings.rational(layers.alpha.relative_norm()) * ideal_norm ** (2 // base.degree)
        return floor, "every determinant is a non-zero element of one fractional ideal of the base"

    def _in_first_layer(self, vector: Vector) -> Vector:
        return [*vector, *[(0, 0)] * (self.symbols - len(vector))]

    def early_candidates(self) -> Iterator[Vector]:
        if len(self._relations) and self._base.degree <= (1 if self.kind == "PAM" else 2):
            yield self._vector(self._relations[0])
        if self.layers.lattice is not None and self._fills_algebra:
            found = products.candidates(self.layers.lattice._model.module, self.coordinates)
            yield from map(self._in_first_layer, itertools.islice(found, 2))

    def late_candidates(self) -> Iterator[Vector]:
        algebra, lattice = self.layers.algebra, self.layers.lattice
        if algebra is None or not self._fills_algebra:
            return
        if not algebra.is_division:
            element = coefficient_matrix(algebra.zero_divisor().coefficients)
            yield self._vector(
                pari.concat(pari.Vec(pari.matsolve(coefficient_matrix(self.layers.basis), element)))
            )
        elif lattice is not None and algebra.gamma.is_integral:
            if algebra.degree == 2 and self.kind != "PAM":
                yield from quadratic.unit_determinants(
                    self.layers.basis, algebra.gamma, self.coordinates
                )
            yield self._in_first_layer(
                lattice._model.module.least_product(self.coordinates, False).vector
            )

    def full_rate(self) -> Finding:
        return self.rate_finding(not len(self._relations))

    def full_diversity(self) -> Finding:
        algebra = self.layers.algebra
        if len(self._relations):
            return Finding(
                False if self._base.degree <= 2 and self.kind != "PAM" else None,
                "the basis is linearly dependent",
            )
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
        layers = self.layers
        if layers.shaping_fault:
            return Finding(False, layers.shaping_fault)
        if layers.lattice is None or layers.algebra is None:
            finding = self._orthonormal(len(layers.basis))
            return (
                finding
                if finding.holds or not layers.algebra_fault
                else Finding(False, f"{finding.evidence}; {layers.algebra_fault}")
            )
        gram, base = layers.lattice._model.gram, self._base
        if reduction.is_identity(gram):
            return Finding(True, "Tr(α·νₖ·conj(νₗ)) is the identity matrix")
        places = itertools.combinations_with_replacement(range(len(gram)), 2)
        k, m = next((k, m) for k, m in places if gram[k, m] != int(k == m))
        evidence = (
            f"the Gram entry ({k + 1}, {m + 1}) is {base._from_absolute(gram[k, m])}, not "
            f"{int(k == m)}"
        )
        if reduction.is_identity(gram / gram[0, 0]):
            evidence += (
                f"; alpha = {layers.alpha / base._from_absolute(gram[0, 0])} would make the "
                "basis orthonormal"
            )
        return Finding(False, evidence)

    @property
    def _gamma_energy(self) -> Scalar:
        gamma = self.weights[0].field(self.layers.gamma)
        return gamma * gamma.conjugate()

    def isometry(self) -> Finding:
        shaping = self.cubic_shaping()
        if self.layers.lattice is None or self.layers.algebra is None:
            return super().isometry()
        return (
            shaping
            if self._gamma_energy == 1 or self.shape[0] == 1
            else Finding(False, "|γ| is not 1")
        )

    def uniform_energy(self) -> Finding:
        if self._gamma_energy != 1 and self.shape[0] > 1:
            return Finding(
                False,
                (
                    f"|γ|² is {self._gamma_energy}, so entries below the diagonal have that many "
                    "times the energy of others"
                ),
            )
        if (
            self.layers.lattice is not None
            and self.layers.algebra is not None
            and self._base.degree > 1
            and self.cubic_shaping().holds
        ):
            return Finding(True, "|γ| = 1, and the rows of a unitary matrix have equal lengths")
        return super().uniform_energy()

    def volume_factor(self) -> Any:
        import sympy

        if self.layers.lattice is None or self.layers.algebra is None or self.kind == "PAM":
            return super().volume_factor()
        volume, energy = (
            sympy.sympify(v, strict=True)
            for v in (self.layers.lattice.determinant, rings.exact(self._gamma_energy))
        )
        return volume * energy ** sympy.Rational(self.shape[0] - 1, 2)
