"""Forms that are given by a generator matrix, exact or in floating point."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import mpmath
import numpy as np

from cyclolab.discrete.alphabets import OMEGA, Kind
from cyclolab.engine import Gen, convert, core, forms, numerics, pari
from cyclolab.errors import InputError, LimitExceeded
from cyclolab.fields import FieldElement, NumberField, inner
from cyclolab.inputs.arrays import Array
from cyclolab.lattices.core import bases
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.form import Approximated, Form, GramMatrix, Nearby

LEAST_ENTRY = 1e-300
_CHANCE = 1e-3
"""The chance that a random number passes for a fraction."""


@dataclass(frozen=True)
class ExactGenerator(Form):
    """The ``rows`` lie in one field with conjugation, and their Gram matrix is that of ``form``."""

    rows: tuple[tuple[FieldElement, ...], ...]
    form: Form

    @staticmethod
    def of(rows: list[list[FieldElement]], kind: Kind) -> ExactGenerator | None:
        """The form of a generator matrix, or None if its Gram matrix does not lie in the base."""
        field, base = rows[0][0].field, Coordinates.of_kind(kind).field
        matrix = convert.from_rows([[core(a).absolute for a in row] for row in rows])
        table = GramMatrix.of(matrix.mattranspose() * inner.conjugated(matrix, field), field).rows
        if not all(a in base for row in table for a in row):
            return None
        form = GramMatrix(tuple(tuple(map(base, row)) for row in table))
        if not form.determinant():
            raise InputError("the basis is linearly dependent")
        return ExactGenerator(tuple(map(tuple, rows)), form)

    @property
    def rank(self) -> int:
        return self.form.rank

    @property
    def base(self) -> NumberField:
        return self.form.base

    @property
    def gram(self) -> Gen:
        return self.form.gram

    def point(self, coefficients: list[FieldElement]) -> list[FieldElement]:
        """The combination of the columns."""
        field = self.rows[0][0].field
        factors = [(k, field(c)) for k, c in enumerate(coefficients) if c]
        return [sum((row[k] * c for k, c in factors), field(0)) for row in self.rows]

    def rebased(self, change: Gen, *, simplify: bool = False) -> ExactGenerator:
        columns = (self.point([inner.from_absolute(self.base, c) for c in v]) for v in change)
        return ExactGenerator(tuple(zip(*columns, strict=True)), self.form.rebased(change))

    def matrix(self, bits: int) -> Gen:
        working = bits + numerics.GUARD
        return convert.from_rows(
            [[inner.numerical_value(core(a), working) for a in row] for row in self.rows]
        )


def in_range(matrix: Array) -> Array:
    """Refuse doubles that are too small to divide by."""
    if abs(matrix).max() < LEAST_ENTRY:
        raise LimitExceeded("the entries are too small for double precision: scale the matrix")
    return matrix


def _fractions(values: Array, error: float) -> list[Fraction] | None:
    """The fractions of a common denominator that lie within the error, if that is no accident."""
    if not 1e-300 < error < 20 * _CHANCE:
        return None
    most = max(math.isqrt(int(_CHANCE / error)), 1)
    found = {v: Fraction(v).limit_denominator(most) for v in set(values.tolist())}
    fits = all(abs(v - float(near)) <= error for v, near in found.items())
    if not fits or math.lcm(*(near.denominator for near in found.values())) > most:
        return None
    return [found[v] for v in values.tolist()]


@dataclass(frozen=True, eq=False)
class RoundedGenerator(Approximated):
    """Each real and imaginary part of ``array`` may be off by ``error``.

    A basis that was computed from another has that one's `distortion` as ``inherited``.
    """

    array: Array
    error: float
    kind: Kind
    inherited: float | None = None

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, RoundedGenerator)
            and self.kind == other.kind
            and np.array_equal(self.array, other.array)
        )

    @property
    def rank(self) -> int:
        return int(self.array.shape[1])

    @property
    def base(self) -> NumberField:
        return Coordinates.of_kind(self.kind).field

    @property
    def refusal(self) -> str:
        return (
            f"this needs an exact Gram matrix, and the lattice is in floating point: {self._remedy}"
        )

    @property
    def _remedy(self) -> str:
        if self.suggested is None:
            return "give more digits, or exact entries"
        return "recognize() gives the exact lattice that its digits suggest"

    @cached_property
    def real(self) -> Array:
        """The generator of the real lattice."""
        if self.kind == "PAM":
            return self.array.real
        both = np.hstack([self.array, self.array * OMEGA[self.kind]])
        return np.vstack([both.real, both.imag])

    @cached_property
    def distortion(self) -> float:
        """The share by which the errors may change the length of a point."""
        if self.inherited is not None:
            return self.inherited
        if (least := float(np.linalg.svdvals(self.real)[-1])) <= 0:
            return math.inf
        return self.error * math.sqrt(self.real.size) * (1 if self.kind == "PAM" else 1.5) / least

    @property
    def _has_safe_squares(self) -> bool:
        """Whether doubles hold the squared lengths of the basis."""
        sizes = abs(self.array).max(axis=0)
        return bool(sizes.min() > 1e-140 and sizes.max() < 1e140)

    @cached_property
    def suggested(self) -> tuple[GramMatrix, float] | None:
        """The exact form that the digits suggest, and the factor that it lacks."""
        if not self._has_safe_squares:
            return None
        gram = self.array.T @ self.array.conj()
        error = 4 * self.error * float(abs(self.array).sum(axis=0).max())
        omega = OMEGA[self.kind] or 1j
        slopes = gram.imag / omega.imag
        parts = np.stack([gram.real - slopes * omega.real, slopes], -1).ravel()
        least = float(gram.real.diagonal().min())
        # Try the entries as they are, and then divided by the least squared length of the basis.
        for scale, reach in ((1.0, error), (least, error * (1 + float(abs(gram).max()) / least))):
            if reach < least / 20 and (found := _fractions(parts / scale, reach / scale)):
                unit = Coordinates.of_kind(self.kind).number((0, 1))
                entries = [
                    self.base(a + b * unit) for a, b in zip(found[::2], found[1::2], strict=True)
                ]
                rows = (entries[k : k + self.rank] for k in range(0, len(entries), self.rank))
                form = GramMatrix(tuple(map(tuple, rows)))
                if pari.qfsign(bases.real_gram(form))[0] == self.real.shape[1]:
                    return form, scale
        return None

    @cached_property
    def nearby(self) -> Nearby:
        """The suggested form if there is one, as it is quicker to work with."""
        exact = convert.from_rows([map(convert.from_fraction, map(Fraction, r)) for r in self.real])
        gram = exact.mattranspose() * exact
        error = Fraction((1 + self.distortion) ** 2 - 1 + 1e-15)
        if self.suggested is None:
            return Nearby(gram, error)
        form, scale = self.suggested
        simple = bases.real_gram(form) * convert.from_fraction(Fraction(scale))
        gap = gram * simple**-1 - pari.matid(len(gram))
        shift = Fraction(math.sqrt(float(pari.trace(gap * gap))) * 1.001)
        return Nearby(simple, error + shift + error * shift)

    def compare(self, vector: Gen, other: Gen | Fraction) -> int:
        gram, error = self.nearby
        a = convert.to_fraction(forms.norm_of(gram, vector))
        if isinstance(other, Fraction):
            b, doubt, what = other, error * a, "a squared length from the bound"
        else:
            b = convert.to_fraction(forms.norm_of(gram, other))
            doubt, what = error * (a + b), "two squared lengths apart"
        if abs(a - b) <= doubt:
            raise InputError(f"the digits cannot tell {what}, near {float(b):.6g}: {self._remedy}")
        return 1 if a > b else -1

    def table(self) -> list[list[Any]]:
        if self._has_safe_squares:
            return list((self.array.T @ self.array.conj()).tolist())
        columns = mpmath.matrix(self.array.tolist())
        return list((columns.T * columns.conjugate()).tolist())

    def _derived(self, array: Array, error: float, distortion: float) -> RoundedGenerator:
        """The form of a basis that was computed from this one, with the error that this adds."""
        own = 4e-16 * self.rank * float(np.linalg.cond(self.real) + np.linalg.cond(array))
        if (distortion := distortion + own) > 0.15:
            raise InputError(
                "the digits are too few for that, as lengths would be lost in the error"
            )
        return RoundedGenerator(array, error, self.kind, distortion)

    def rebased(self, change: Gen, *, simplify: bool = False) -> RoundedGenerator:
        matrix = np.array(convert.to_lists(change), float).T
        error = self.error * float(abs(matrix).sum(axis=0).max())
        return self._derived(self.array @ matrix, error, self.distortion)

    def dual(self) -> RoundedGenerator:
        dual = np.linalg.pinv(in_range(self.array), rcond=0).conj().T
        error = 3 * self.distortion * float(np.linalg.norm(dual, 2))
        return self._derived(dual, error, self.distortion / (1 - self.distortion))

    def matrix(self, bits: int) -> Gen:
        exact = convert.from_rows([map(convert.from_mpmath, row) for row in self.array.tolist()])
        return numerics.rounded(exact, bits + 64)
