"""Codes given by sparse matrices whose entries lie in one field."""

import functools
import itertools
import math
import operator
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, SupportsInt

import mpmath
import numpy as np

from cyclolab.codes.core import written
from cyclolab.codes.core.doubles import Doubles
from cyclolab.codes.core.model import Matrices, Verdict, said, scalar_gram, wrong_gram
from cyclolab.codes.core.spans import Sparse, rational_columns
from cyclolab.codes.core.written import Formula
from cyclolab.discrete.alphabets import OMEGA, Kind, Vector
from cyclolab.engine import convert, derived, pari
from cyclolab.fields.scalars import Scalar, determinant, exact, weighted_numbers
from cyclolab.inputs import digits
from cyclolab.inputs.arrays import Array

MOST_TERMS = 5000
"""The most products of a number and a symbol in a codeword that is written out."""
_NOT_DISCRETE = (
    "the map from symbols to codewords is injective, but its image is not discrete: "
    "the matrices are dependent over R"
)


def combined(terms: Iterable[tuple[Scalar, Sparse]]) -> Sparse:
    """A linear combination of sparse matrices."""
    total: Sparse = {}
    for factor, matrix in terms:
        for place, entry in matrix.items():
            total[place] = total[place] + factor * entry if place in total else factor * entry
    return total


def sparse(rows: Sequence[Sequence[Scalar]]) -> Sparse:
    """The non-zero entries of a matrix."""
    return {(r, c): entry for r, row in enumerate(rows) for c, entry in enumerate(row) if entry}


def _real_part(value: Scalar) -> Scalar:
    return (value + value.conjugate()) * Fraction(1, 2)


def _conjugates(matrices: Sequence[Sparse]) -> list[Sparse]:
    return [{place: entry.conjugate() for place, entry in m.items()} for m in matrices]


class SparseMatrices(Matrices):
    """Row r of the Aₖ and Bₖ is √weights[r] times the stored entries.

    The scalars are closed under conjugation, and ``omega`` is that of the alphabet among them.
    """

    a: Sequence[Sparse]
    b: Sequence[Sparse]
    weights: Sequence[Scalar]
    omega: Scalar

    @derived
    def symbols(self) -> int:
        return len(self.a)

    @property
    def _zero(self) -> Scalar:
        return self.weights[0] * 0

    def _said(self, value: Scalar) -> str:
        """A number as the evidence gives it."""
        return str(value)

    def entries(self, bits: int | None) -> tuple[Array, Array]:
        cells = {
            (side, k, r, c): (r, entry)
            for side, matrices in enumerate((self.a, self.b))
            for k, matrix in enumerate(matrices)
            for (r, c), entry in matrix.items()
        }
        numbers = weighted_numbers(self.weights, cells.values(), bits)
        result = np.zeros((2, self.symbols, *self.shape), dtype=object)
        for cell, number in zip(cells, numbers, strict=True):
            result[cell] = number
        return result[0], result[1]

    @cached_property
    def _on_parts(self) -> Doubles:
        """The Aₖ + Bₖ and the Aₖ - Bₖ in doubles, formed exactly as they may cancel."""
        pairs, one = list(zip(self.a, self.b, strict=True)), self._zero + 1
        a, b = ([combined([(one, a), (sign, b)]) for a, b in pairs] for sign in (one, -one))
        return ExactMatrices(
            shape=self.shape, kind=self.kind, a=a, b=b, weights=self.weights, omega=self.omega
        ).doubles

    def encode(self, symbols: Array) -> Array:
        if not any(self.b):
            return super().encode(symbols)
        words: Array = np.tensordot(symbols.real, self._on_parts.a, 1)
        words += 1j * np.tensordot(symbols.imag, self._on_parts.b, 1)
        return words

    @cached_property
    def real_basis(self) -> list[Sparse]:
        """The codewords of the symbols 1 and, unless they are real, ω, in each place in turn."""
        units = [self._zero + 1, *[self.omega] * (self.kind != "PAM")]
        return [
            combined([(unit, a), (unit.conjugate(), b)])
            for a, b in zip(self.a, self.b, strict=True)
            for unit in units
        ]

    def from_real(self, coordinates: Iterable[SupportsInt]) -> Vector:
        """The symbols of an integer vector on the real basis."""
        numbers = [int(c) for c in coordinates]
        if self.kind == "PAM":
            return [(a, 0) for a in numbers]
        return list(zip(numbers[::2], numbers[1::2], strict=True))

    @cached_property
    def balanced(self) -> tuple[Array, Any]:
        """The real basis in doubles, of shape (symbols, 2, M, T), and a factor in mpmath.

        Each entry is rounded once from its exact value. Rows, and the columns of a square code,
        are scaled to have largest entries near 1. The factor turns their det(X·Xᴴ) into the code's.
        """
        step = self.real_parts if any(self.b) else 1
        exact = self.real_basis if any(self.b) else self.a
        distinct = {id(entry): entry for matrix in exact for entry in matrix.values()}
        numbers = {key: entry.numeric(64) for key, entry in distinct.items() if entry}
        cells = [
            (divmod(k, step), place, numbers[id(entry)])
            for k, matrix in enumerate(exact)
            for place, entry in matrix.items()
            if id(entry) in numbers
        ]
        rows, columns = dict[int, int](), dict[int, int]()
        for _, (r, _), z in cells:
            rows[r] = max(size := int(mpmath.mag(z)), rows.get(r, size))
        for _, (r, c), z in cells if self.shape[0] == self.shape[1] else ():
            columns[c] = max(size := int(mpmath.mag(z)) - rows[r], columns.get(c, size))
        array = np.zeros((self.symbols, 2, *self.shape), dtype=complex)
        with mpmath.workprec(64):
            for index, (r, c), z in cells:
                array[*index, r, c] = z * mpmath.ldexp(1, -rows[r] - columns.get(c, 0))
            weight = mpmath.fprod(w.numeric(64).real for w in self.weights)
        if step == 1:
            array[:, 1] = array[:, 0] * OMEGA[self.kind]
        return array, mpmath.ldexp(weight, 2 * (sum(rows.values()) + sum(columns.values())))

    @property
    def balanced_basis(self) -> Array:
        """The matrices of `balanced`, one for each real symbol."""
        return self.balanced[0][:, : self.real_parts].reshape(-1, *self.shape)

    @property
    def is_independent(self) -> bool:
        """Whether the real basis is independent over R, so that the codewords form a lattice."""
        basis = self.balanced_basis
        # Each entry is rounded once, so a gap this wide is no work of rounding.
        is_clear = not digits.is_dependent(basis, 1e-10 * abs(basis).max(), over_reals=True)
        return is_clear or bool(self._volume_squared)

    @cached_property
    def relation(self) -> Vector | None:
        """Symbols, not all zero, whose codeword is zero, if there are any."""
        if self.is_independent:
            return None
        matrix = rational_columns(self.real_basis)
        kernel = convert.columns(pari.matkerint(matrix * convert.denominator(matrix)))
        signed = ([int(c) for c in v] for column in kernel for v in (column, -column))
        best = max(signed, key=lambda v: (-sum(map(abs, v)), v), default=None)
        return None if best is None else self.from_real(best)

    def why_no_lattice(self) -> str | None:
        if self.relation is not None:
            return "different symbols give the same codeword"
        return None if self.is_independent else _NOT_DISCRETE

    def _codeword(self, vector: Vector) -> list[list[Scalar]]:
        symbols = [(k, self.omega * b + a) for k, (a, b) in enumerate(vector) if a or b]
        pairs = (((s, self.a[k]), (s.conjugate(), self.b[k])) for k, s in symbols)
        word = combined(itertools.chain(*pairs))
        zero = self._zero
        rows, columns = map(range, self.shape)
        return [[word.get((r, c), zero) for c in columns] for r in rows]

    def determinant(self, vector: Vector) -> Scalar:
        rows, weight = self._codeword(vector), functools.reduce(lambda a, b: a * b, self.weights)
        if self.shape[0] == self.shape[1]:
            value = determinant(rows)
            return weight * value * value.conjugate()
        bars = [[entry.conjugate() for entry in row] for row in rows]
        gram = [[sum(map(operator.mul, row, bar), self._zero) for bar in bars] for row in rows]
        return weight * determinant(gram)

    def _inner(self, left: Sparse, bar: Sparse) -> Scalar:
        """tr(X·Yᴴ), given X and the conjugate of Y."""
        shared = left.keys() & bar.keys()
        return sum((self.weights[p[0]] * left[p] * bar[p] for p in shared), self._zero)

    @cached_property
    def _bars(self) -> tuple[list[Sparse], list[Sparse]]:
        return _conjugates(self.a), _conjugates(self.b)

    @cached_property
    def _real_bars(self) -> list[Sparse]:
        return _conjugates(self.real_basis)

    def total_energy(self, moments: Sequence[Sequence[int]]) -> Scalar:
        """Σ ‖X‖² over codewords whose real symbols v have these sums of vₖ·vₗ."""
        bars = (
            combined(
                (self._zero + c, bar) for c, bar in zip(row, self._real_bars, strict=True) if c
            )
            for row in moments
        )
        return sum(map(self._inner, self.real_basis, bars), self._zero)

    def symmetric_product(self, a: int, b: int) -> Iterator[tuple[tuple[int, int], Scalar]]:
        """The upper triangle of X·Yᴴ + Y·Xᴴ for two matrices of the real basis, without weights."""
        (rows, columns), zero = self.shape, self._zero
        pairs = [(self.real_basis[k], self._real_bars[m]) for k, m in ((a, b), (b, a))]
        for r, s in itertools.combinations_with_replacement(range(rows), 2):
            places = [((r, c), (s, c)) for c in range(columns)]
            terms = (x[p] * y[q] for x, y in pairs for p, q in places if p in x and q in y)
            yield (r, s), sum(terms, zero)

    def are_orthogonal(self, a: int, b: int) -> bool:
        return not any(entry for _, entry in self.symmetric_product(a, b))

    def formula(self) -> Formula | None:
        if sum(map(len, (*self.a, *self.b))) > MOST_TERMS:
            return None
        rows = written.entries(self.shape, self.a, self.b)
        matrix = written.weighted(rows, list(map(written.square_root, self.weights)))
        return written.parsed(
            matrix, written.letters_of(self.omega), self.symbols, self.kind == "HEX"
        )

    def _forms(self, k: int, m: int) -> tuple[Scalar, Scalar]:
        """H and S in ‖X‖² = Σ Hₖₘ·sₖ·s̄ₘ + Re Σ Sₖₘ·sₖ·sₘ."""
        (a, b), (a_bar, b_bar) = (self.a, self.b), self._bars
        hermitian = self._inner(a[k], a_bar[m]) + self._inner(b[m], b_bar[k])
        return hermitian, self._inner(a[k], b_bar[m]) + self._inner(a[m], b_bar[k])

    @cached_property
    def gain(self) -> Scalar:
        hermitian, symmetric = self._forms(0, 0)
        return _real_part(hermitian + symmetric) if self.kind == "PAM" else hermitian

    def evenly_scaled(self, count: int) -> Verdict:
        """Whether the leading ``count`` symbols are orthonormal, up to one factor."""
        for k, m in itertools.combinations_with_replacement(range(count), 2):
            hermitian, symmetric = self._forms(k, m)
            if self.kind == "PAM":
                hermitian, symmetric = _real_part(hermitian + symmetric), self._zero
            if hermitian != self.gain * int(k == m):
                return wrong_gram(k, m, self._said(hermitian), self._said(self.gain))
            if symmetric:
                fault = f"symbol {k + 1} is not orthogonal to the conjugate of symbol {m + 1}"
                return Verdict(False, fault)
        return scalar_gram("the Gram matrix", self.gain)

    @cached_property
    def _similarity(self) -> Verdict:
        return self.evenly_scaled(self.symbols)

    def similarity(self) -> Verdict:
        return self._similarity

    @cached_property
    def _volume_squared(self) -> Scalar:
        """The determinant of ‖X‖² as a form in the real and imaginary parts of the symbols."""
        if self.is_isometry:
            return self._zero + 1
        if self.kind != "PAM" and not any(self.b) and self.symbols == math.prod(self.shape):
            places = [(r, c) for r in range(self.shape[0]) for c in range(self.shape[1])]
            root = determinant([[a.get(place, self._zero) for place in places] for a in self.a])
            factors = [root, root.conjugate(), *(self.weights[r] for r, _ in places)]
            return functools.reduce(lambda a, b: a * b, factors * 2)
        indices = range(self.symbols)
        upper = {(k, m): self._forms(k, m) for k in indices for m in indices[k:]}
        lower = {(m, k): (h.conjugate(), s) for (k, m), (h, s) in upper.items() if k < m}
        forms = [[(upper if k <= m else lower)[k, m] for m in indices] for k in indices]
        if self.kind == "PAM":
            return determinant([[_real_part(h + s) for h, s in row] for row in forms])
        if not any(s for _, s in upper.values()):
            root = determinant([[h for h, _ in row] for row in forms])
            return root * root
        top = [[h for h, _ in row] + [s for _, s in row] for row in forms]
        swapped = (row[self.symbols :] + row[: self.symbols] for row in top)
        return determinant(top + [[entry.conjugate() for entry in row] for row in swapped])

    def volume_factor(self) -> Any:
        import sympy

        dimension = self.symbols * self.real_parts
        return sympy.Pow(exact(self._volume_squared), sympy.Rational(self.shape[0], dimension))

    @cached_property
    def _uncorrelated(self) -> list[tuple[Sequence[Sparse], list[Sparse]]]:
        """The Aₖ and the Bₖ, or for real symbols the Aₖ + Bₖ, with their conjugates."""
        if self.kind != "PAM" or not any(self.b):
            return list(zip((self.a, self.b), self._bars, strict=True))
        return [(self.real_basis, self._real_bars)]

    def uniform_energy(self) -> Verdict:
        energies = dict.fromkeys(itertools.product(*map(range, self.shape)), self._zero)
        for matrices, bars in self._uncorrelated:
            for matrix, bar in zip(matrices, bars, strict=True):
                for place, entry in matrix.items():
                    energies[place] += self.weights[place[0]] * entry * bar[place]
        for (r, c), energy in energies.items():
            if energy != energies[0, 0]:
                first = f"entry (1, 1) has mean energy {self._said(energies[0, 0])}"
                return Verdict(
                    False, f"{first}, but entry ({r + 1}, {c + 1}) has {self._said(energy)}"
                )
        return Verdict(True, f"every entry has mean energy {self._said(energies[0, 0])}")

    def spreads_evenly(self) -> bool:
        rows, columns = self.shape
        for k, (r, s) in itertools.product(
            range(self.symbols), itertools.combinations_with_replacement(range(rows), 2)
        ):
            sides = [(matrices[k], bars[k]) for matrices, bars in self._uncorrelated]
            terms = (
                m[r, c] * bar[s, c]
                for m, bar in sides
                for c in range(columns)
                if (r, c) in m and (s, c) in m
            )
            if sum(terms, self._zero) * self.weights[r] != self.gain * Fraction(int(r == s), rows):
                return False
        return True


@dataclass(frozen=True, kw_only=True)
class ExactMatrices(SparseMatrices):
    """Matrices that are known by their entries alone."""

    shape: tuple[int, int]
    kind: Kind
    a: Sequence[Sparse]
    b: Sequence[Sparse]
    weights: Sequence[Scalar]
    omega: Scalar

    def _said(self, value: Scalar) -> str:
        return said(value)
