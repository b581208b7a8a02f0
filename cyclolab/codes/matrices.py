"""Codes given by sparse matrices whose entries lie in one field."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

from cyclolab.alphabets import Vector
from cyclolab.codes.structure import Finding, Structure
from cyclolab.engine import convert
from cyclolab.engine.session import pari
from cyclolab.fields.element import FieldElement
from cyclolab.lattices import coordinates as rings

Scalar: TypeAlias = Any
"""A field element, or a `RootSum`."""
Sparse: TypeAlias = dict[tuple[int, int], Scalar]


def determinant(rows: Sequence[Sequence[Scalar]]) -> Scalar:
    """The determinant: by elimination in a field, else by minors, which needs no division."""
    if isinstance(rows[0][0], FieldElement):
        field = rows[0][0].field
        return field._element(
            pari.matdet(convert.from_rows([[a._value for a in row] for row in rows]))
        )
    zero = rows[0][0] * 0
    minors = {0: zero + 1}
    for row in rows:
        larger: dict[int, Scalar] = {}
        for (used, minor), (c, entry) in itertools.product(minors.items(), enumerate(row)):
            if entry.terms and not used >> c & 1:
                sign = -1 if (used >> c).bit_count() % 2 else 1
                larger[used | 1 << c] = larger.get(used | 1 << c, zero) + minor * entry * sign
        minors = larger
    return sum(minors.values(), zero)


def combined(terms: Iterable[tuple[Scalar, Sparse]]) -> Sparse:
    """A linear combination of sparse matrices."""
    total: Sparse = {}
    for factor, matrix in terms:
        for place, entry in matrix.items():
            total[place] = total[place] + factor * entry if place in total else factor * entry
    return total


class Matrices(Structure):
    """Row r of the Aₖ and Bₖ is √weights[r] times the stored entries.

    The scalars are closed under conjugation, and ``omega`` is that of the alphabet among them.
    ``theorem`` is a reason for full diversity, if there is one.
    """

    a: Sequence[Sparse]
    b: Sequence[Sparse]
    weights: Sequence[Scalar]
    omega: Scalar
    theorem: str | None

    def _build(self, *definition: Any) -> None:
        names = ("shape", "kind", "a", "b", "weights", "omega", "theorem")
        self._set(**dict(zip(names, definition, strict=True)), symbols=len(definition[2]))

    @property
    def _zero(self) -> Scalar:
        return self.weights[0] * 0

    def entries(self, bits: int | None) -> tuple[Any, Any]:
        import mpmath
        import numpy as np

        known: dict[int, Any] = {}

        def number(scalar: Scalar) -> Any:
            if id(scalar) not in known:
                known[id(scalar)] = scalar.to_sympy() if bits is None else scalar.numeric(bits + 16)
            return known[id(scalar)]

        def root(value: Any) -> Any:
            return value ** Fraction(1, 2) if bits is None else mpmath.sqrt(value.real)

        result = np.zeros((2, self.symbols, *self.shape), dtype=object)
        with mpmath.workprec((bits or 53) + 16):
            roots = [root(number(weight)) for weight in self.weights]
            for side, matrices in enumerate((self.a, self.b)):
                for k, matrix in enumerate(matrices):
                    for (r, c), entry in matrix.items():
                        result[side, k, r, c] = roots[r] * number(entry)
        return result[0], result[1]

    def _codeword(self, vector: Vector) -> list[list[Scalar]]:
        symbols = [(k, self.omega * b + a) for k, (a, b) in enumerate(vector) if a or b]
        word = combined(
            term for k, s in symbols for term in ((s, self.a[k]), (s.conjugate(), self.b[k]))
        )
        zero = self._zero
        return [
            [word.get((r, c), zero) for c in range(self.shape[1])] for r in range(self.shape[0])
        ]

    def determinant(self, vector: Vector) -> Scalar:
        rows, weight = self._codeword(vector), math.prod(self.weights)
        if self.shape[0] == self.shape[1]:
            value = determinant(rows)
            return weight * value * value.conjugate()
        bars = [[entry.conjugate() for entry in row] for row in rows]
        return weight * determinant(
            [[sum(map(lambda a, b: a * b, row, bar), self._zero) for bar in bars] for row in rows]
        )

    def _inner(self, left: Sparse, bar: Sparse) -> Scalar:
        """tr(X·Yᴴ), given X and the conjugate of Y."""
        return sum(
            (self.weights[p[0]] * left[p] * bar[p] for p in left.keys() & bar.keys()), self._zero
        )

    @cached_property
    def _bars(self) -> tuple[list[Sparse], list[Sparse]]:
        a, b = (
            [{p: entry.conjugate() for p, entry in m.items()} for m in side]
            for side in (self.a, self.b)
        )
        return a, b

    def _forms(self, k: int, m: int) -> tuple[Scalar, Scalar]:
        """H and S in ‖X‖² = Σ Hₖₘ·sₖ·s̄ₘ + Re Σ Sₖₘ·sₖ·sₘ."""
        (a, b), (a_bar, b_bar) = (self.a, self.b), self._bars
        hermitian = self._inner(a[k], a_bar[m]) + self._inner(b[m], b_bar[k])
        return hermitian, self._inner(a[k], b_bar[m]) + self._inner(a[m], b_bar[k])

    def _orthonormal(self, count: int) -> Finding:
        """Whether the leading ``count`` symbols keep their energy."""
        for k, m in itertools.combinations_with_replacement(range(count), 2):
            hermitian, symmetric = self._forms(k, m)
            if self.kind == "PAM":
                total = hermitian + symmetric
                hermitian, symmetric = (total + total.conjugate()) * Fraction(1, 2), self._zero
            if hermitian != int(k == m):
                return Finding(
                    False, f"the Gram entry ({k + 1}, {m + 1}) is {hermitian}, not {int(k == m)}"
                )
            if symmetric:
                return Finding(
                    False, f"symbol {k + 1} is not orthogonal to the conjugate of symbol {m + 1}"
                )
        return Finding(True, "the Gram matrix is the identity")

    @cached_property
    def _isometry(self) -> Finding:
        return self._orthonormal(self.symbols)

    def isometry(self) -> Finding:
        return self._isometry

    @cached_property
    def _volume_squared(self) -> Scalar:
        """The determinant of ‖X‖² as a form in the real and imaginary parts of the symbols."""
        if self.isometry().holds:
            return self._zero + 1
        indices = range(self.symbols)
        forms = [[self._forms(k, m) for m in indices] for k in indices]
        if self.kind == "PAM":
            return determinant(
                [[(h + s + (h + s).conjugate()) * Fraction(1, 2) for h, s in row] for row in forms]
            )
        top = [[h for h, _ in row] + [s for _, s in row] for row in forms]
        return determinant(
            top
            + [[s.conjugate() for _, s in row] + [h.conjugate() for h, _ in row] for row in forms]
        )

    def volume_factor(self) -> Any:
        import sympy

        dimension = self.symbols * (1 if self.kind == "PAM" else 2)
        return sympy.sympify(rings.exact(self._volume_squared), strict=True) ** sympy.Rational(
            self.shape[0], dimension
        )

    def full_rate(self) -> Finding:
        return self.rate_finding(bool(self._volume_squared))

    def full_diversity(self) -> Finding:
        return Finding(True, self.theorem) if self.theorem else super().full_diversity()

    def uniform_energy(self) -> Finding:
        energies = dict.fromkeys(itertools.product(*map(range, self.shape)), self._zero)
        for matrices, bars in zip((self.a, self.b), self._bars, strict=True):
            for matrix, bar in zip(matrices, bars, strict=True):
                for place, entry in matrix.items():
                    energies[place] += self.weights[place[0]] * entry * bar[place]
        for (r, c), energy in energies.items():
            if energy != energies[0, 0]:
                return Finding(
                    False,
                    (
                        f"entry (1, 1) has mean energy {energies[0, 0]}, but entry ({r + 1}, "
                        f"{c + 1}) has {energy}"
                    ),
                )
        return Finding(True, f"every entry has mean energy {energies[0, 0]}")

    def spreads_evenly(self) -> bool:
        rows, columns = self.shape
        for k, (r, s) in itertools.product(
            range(self.symbols), itertools.combinations_with_replacement(range(rows), 2)
        ):
            sides = ((self.a[k], self._bars[0][k]), (self.b[k], self._bars[1][k]))
            terms = (
                m[r, c] * bar[s, c]
                for m, bar in sides
                for c in range(columns)
                if (r, c) in m and (s, c) in m
            )
            if sum(terms, self._zero) * self.weights[r] != Fraction(int(r == s), rows):
                return False
        return True
