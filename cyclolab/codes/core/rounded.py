"""Matrices in floating point. They give figures, and no verdict that rests on their digits."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar

import mpmath
import numpy as np

from cyclolab.codes.core.doubles import Doubles
from cyclolab.codes.core.model import Verdict
from cyclolab.codes.core.spans import Sparse
from cyclolab.codes.core.sparse import SparseMatrices, sparse
from cyclolab.discrete.alphabets import Kind, Vector
from cyclolab.engine import derived
from cyclolab.errors import InputError
from cyclolab.fields import NumberField, cyclotomic_field
from cyclolab.inputs import digits
from cyclolab.inputs.arrays import Array

NO_PROOF = "floating-point entries prove nothing"


@dataclass(frozen=True)
class RoundedMatrices(SparseMatrices):
    """A double is a rational number, so the exact search for small determinants serves here too."""

    is_exact: ClassVar[bool] = False
    given: Doubles
    kind: Kind

    @derived
    def shape(self) -> tuple[int, int]:
        return self.given.a.shape[1], self.given.a.shape[2]

    @derived
    def symbols(self) -> int:
        return len(self.given.a)

    @cached_property
    def doubles(self) -> Doubles:
        return self.given

    @cached_property
    def tolerance(self) -> float:
        """The error that is allowed in each real and imaginary part of an entry."""
        return digits.tolerance(np.stack([self.given.a, self.given.b]))

    def determinant_error(self, vector: Vector) -> Any:
        """The error in det(X·Xᴴ), in mpmath. No singular value moves by more than X does."""
        symbols = self.coordinates.numerical(vector)
        weight = abs(symbols).sum() * (2 if self.given.b.any() else 1)
        error = self.tolerance * weight * np.sqrt(2 * self.shape[1]) * np.sqrt(self.shape[0])
        sizes = list(map(mpmath.mpf, np.linalg.svdvals(self.encode(symbols.astype(complex)))))
        with mpmath.workprec(200):
            return mpmath.fprod(s + error for s in sizes) ** 2 - mpmath.fprod(sizes) ** 2

    @cached_property
    def _energy_error(self) -> float:
        """The error in a product of two rows of the real basis."""
        error = 2 * self.tolerance * np.sqrt(self._basis.shape[1])
        return float(error * (2 * np.linalg.norm(self._basis, axis=1).max() + error))

    @cached_property
    def couplings(self) -> list[int]:
        largest = max(float(abs(self.given.a).max()), float(abs(self.given.b).max()), 1e-290)
        rows = enumerate(self._coupled_in_doubles(min(8 * self.tolerance / largest, 0.01)))
        return [sum(1 << int(b) for b in np.flatnonzero(row) if b != a) for a, row in rows]

    @property
    def _scalars(self) -> NumberField:
        return cyclotomic_field(12 if self.kind == "HEX" else 4)

    def _as_rationals(self, stack: Array) -> list[Sparse]:
        i = self._scalars("i")
        number = np.frompyfunc(lambda z: i * Fraction(z.imag) + Fraction(z.real), 1, 1)
        return list(map(sparse, number(stack)))

    @derived
    def a(self) -> Sequence[Sparse]:
        return self._as_rationals(self.given.a)

    @derived
    def b(self) -> Sequence[Sparse]:
        return self._as_rationals(self.given.b)

    def entries(self, bits: int | None) -> tuple[Array, Array]:
        if bits is None or bits > 53:
            raise InputError(
                "the entries are floating-point numbers, and have no more than 53 bits"
            )
        return super().entries(bits)

    @cached_property
    def _basis(self) -> Array:
        """The real basis, as rows of real numbers."""
        basis = self.given.on_parts(self.kind == "PAM")
        return basis.reshape(len(basis), -1).view(float)

    @cached_property
    def is_independent(self) -> bool:
        return bool(np.linalg.matrix_rank(self._basis) == len(self._basis))

    def why_no_lattice(self) -> str | None:
        return None if self.is_independent else "the matrices are dependent over R within rounding"

    def volume_factor(self) -> Any:
        import sympy

        if not self.is_independent:
            return 0
        return sympy.exp(2 * self.shape[0] * np.log(np.linalg.svdvals(self._basis)).mean())

    def volume_error(self) -> float:
        """The relative error in `volume_factor`."""
        error = 2 * self.tolerance * np.sqrt(self._basis.size)
        return float(2 * self.shape[0] * (error / np.linalg.svdvals(self._basis)).mean())

    def full_rate(self) -> Verdict:
        entries = self.shape[0] * self.shape[1]
        count = f"{self.symbols} {self.kind} symbols in {entries} complex entries"
        if self.symbols * self.real_parts != 2 * entries:
            return Verdict(False, count)
        return Verdict(None, self.why_no_lattice() or f"{count}, independent as far as digits show")

    def similarity(self) -> Verdict:
        gram = self._basis @ self._basis.T
        gain = gram.diagonal().mean()
        factor = "" if abs(gain - 1) <= self._energy_error else f"{gain:.6g} times "
        error = abs(gram - np.eye(len(gram)) * (gain if factor else 1)).max()
        gap = f"the Gram matrix differs from {factor}the identity by {error:.1e}"
        return Verdict(None, f"{gap}, with a tolerance of {self._energy_error:.0e}")

    def uniform_energy(self) -> Verdict:
        energies = (abs(self._basis.view(complex)) ** 2).sum(axis=0) / self.real_parts
        low, high = energies.min(), energies.max()
        error = self._energy_error * len(self._basis) / self.real_parts
        figures = f"from {low:.15g} to {high:.15g}, with a tolerance of {error:.0e}"
        return Verdict(None, f"the entries have mean energies {figures}")
