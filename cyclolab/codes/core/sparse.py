"""The exact determinants, energies and shaping of sparse matrices with entries in one field."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, SupportsInt

import numpy as np

from cyclolab.codes.core import balancing, written
from cyclolab.codes.core.doubles import Doubles
from cyclolab.codes.core.model import Matrices, Verdict, said, scalar_gram, wrong_gram
from cyclolab.codes.core.spans import Sparse, rational_columns
from cyclolab.discrete.alphabets import OMEGA, Kind, Vector
from cyclolab.engine import cached, convert, derived, pari
from cyclolab.fields import NumberField, Scalar, determinant, exact_power, weighted_numbers
from cyclolab.inputs import digits
from cyclolab.inputs.arrays import Array

MOST_TERMS = 5000
"""The most products of a number and a symbol in a codeword that is written out."""
_NOT_DISCRETE = (
    "the map from symbols to codewords is injective, but its image is not discrete: "
    "the matrices are dependent over R"
)


def combined(terms: Iterable[tuple[Scalar | int, Sparse]]) -> Sparse:
    """A linear combination of sparse matrices."""
    total: Sparse = {}
    for factor, matrix in terms:
        for place, entry in matrix.items():
            total[place] = total[place] + entry * factor if place in total else entry * factor
    return total


def sparse(rows: Sequence[Sequence[Scalar]]) -> Sparse:
    """The non-zero entries of a matrix."""
    return {(r, c): entry for r, row in enumerate(rows) for c, entry in enumerate(row) if entry}


def _upper_triangle(size: int) -> Iterator[tuple[int, int]]:
    return itertools.combinations_with_replacement(range(size), 2)


def _conjugates(matrices: Sequence[Sparse]) -> list[Sparse]:
    return [{place: entry.conjugate() for place, entry in m.items()} for m in matrices]


class SparseMatrices(Matrices):
    """Row r of the Aₖ and Bₖ is √weights[r] times the stored entries.

    The scalars are closed under conjugation, and ``omega`` is that of the alphabet among them. A
    subclass either stores ``b``, ``weights`` and ``omega``, or names the field ``_scalars`` of its
    entries. Then by default no symbol is conjugated and every weight is 1.
    """

    a: Sequence[Sparse]
    _said: Callable[[Scalar], str] = staticmethod(str)
    """How the evidence gives a number."""

    @property
    def _scalars(self) -> NumberField:
        raise NotImplementedError

    @derived
    def b(self) -> Sequence[Sparse]:
        return [{}] * self.symbols

    @derived
    def weights(self) -> Sequence[Scalar]:
        return [self._scalars(1)] * self.shape[0]

    @derived
    def omega(self) -> Scalar:
        return self._scalars(self.coordinates.number((0, 1)))

    @derived
    def symbols(self) -> int:
        return len(self.a)

    @cached_property
    def _zero(self) -> Scalar:
        return self.weights[0] * 0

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
        pairs = list(zip(self.a, self.b, strict=True))
        a, b = ([combined([(1, a), (sign, b)]) for a, b in pairs] for sign in (1, -1))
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
        units = [self._zero + 1, self.omega][: self.real_parts]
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
        """The codewords of 1 and ω by `balancing`, of shape (symbols, 2, M, T), and its factor."""
        spanning = self.real_basis if any(self.b) else self.a
        basis, factor = balancing.balanced(spanning, self.weights, self.shape)
        if len(basis) == self.symbols:
            basis = np.stack([basis, basis * OMEGA[self.kind]], axis=1)
        return basis.reshape(self.symbols, 2, *self.shape), factor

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

    def determinant(self, vector: Vector) -> Scalar:
        symbols = [(k, self.omega * b + a) for k, (a, b) in enumerate(vector) if a or b]
        terms = (((s, self.a[k]), (s.conjugate(), self.b[k])) for k, s in symbols)
        word = combined(itertools.chain(*terms))
        rows, columns = map(range, self.shape)
        if rows == columns:
            value = determinant([[word.get((r, c), self._zero) for c in columns] for r in rows])
            return math.prod(self.weights, start=value * value.conjugate())
        (bar,) = _conjugates([word])
        gram = [[self._of_rows([(word, bar)], r, s) for s in rows] for r in rows]
        return math.prod(self.weights, start=determinant(gram))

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
            combined((c, bar) for c, bar in zip(row, self._real_bars, strict=True) if c)
            for row in moments
        )
        return sum(map(self._inner, self.real_basis, bars), self._zero)

    def _of_rows(self, pairs: Iterable[tuple[Sparse, Sparse]], r: int, s: int) -> Scalar:
        """Entry (r, s) of Σ X·Yᴴ without the weights, given pairs of X and the conjugate of Y."""
        terms = (
            x[r, c] * bar[s, c]
            for x, bar in pairs
            for c in range(self.shape[1])
            if (r, c) in x and (s, c) in bar
        )
        return sum(terms, self._zero)

    def symmetric_product(self, a: int, b: int) -> Iterator[tuple[tuple[int, int], Scalar]]:
        """The upper triangle of X·Yᴴ + Y·Xᴴ for two matrices of the real basis, without weights."""
        pairs = [(self.real_basis[k], self._real_bars[m]) for k, m in ((a, b), (b, a))]
        return (((r, s), self._of_rows(pairs, r, s)) for r, s in _upper_triangle(self.shape[0]))

    def are_orthogonal(self, a: int, b: int) -> bool:
        return not any(entry for _, entry in self.symmetric_product(a, b))

    def formula(self) -> written.Formula | None:
        if not self.is_exact or sum(map(len, (*self.a, *self.b))) > MOST_TERMS:
            return None
        return written.of_entries(self.shape, self.a, self.b, self.weights, self.omega, self.kind)

    def _forms(self, k: int, m: int) -> tuple[Scalar, Scalar]:
        """H and S in ‖X‖² = Σ Hₖₘ·sₖ·s̄ₘ + Re Σ Sₖₘ·sₖ·sₘ. For real symbols H is real and S is 0."""
        (a, b), (a_bar, b_bar) = (self.a, self.b), self._bars
        hermitian = self._inner(a[k], a_bar[m]) + self._inner(b[m], b_bar[k])
        symmetric = self._inner(a[k], b_bar[m]) + self._inner(a[m], b_bar[k])
        if self.kind != "PAM":
            return hermitian, symmetric
        total = hermitian + symmetric
        return (total + total.conjugate()) * Fraction(1, 2), self._zero

    @cached_property
    def gain(self) -> Scalar:
        return self._forms(0, 0)[0]

    def evenly_scaled(self, count: int) -> Verdict:
        """Whether the leading ``count`` symbols are orthonormal, up to one factor."""
        for k, m in _upper_triangle(count):
            entry, symmetric = self._forms(k, m)
            if entry != (self.gain if k == m else 0):
                return wrong_gram(k, m, self._said(entry), self._said(self.gain))
            if symmetric:
                fault = f"symbol {k + 1} is not orthogonal to the conjugate of symbol {m + 1}"
                return Verdict(False, fault)
        return scalar_gram("the Gram matrix", self.gain)

    @cached
    def similarity(self) -> Verdict:
        return self.evenly_scaled(self.symbols)

    @cached_property
    def _volume_squared(self) -> Scalar:
        """The determinant of ‖X‖² as a form in the real and imaginary parts of the symbols."""
        if self.is_isometry:
            return self._zero + 1
        if self.kind != "PAM" and not any(self.b) and self.symbols == math.prod(self.shape):
            # The Aₖ make a square matrix, which spares all their inner products.
            places = [(r, c) for r, c in np.ndindex(self.shape)]
            root = determinant([[a.get(place, self._zero) for place in places] for a in self.a])
            volume = math.prod((self.weights[r] for r, _ in places), start=root * root.conjugate())
            return volume * volume
        forms = {(k, m): self._forms(k, m) for k, m in _upper_triangle(self.symbols)}
        forms |= {(m, k): (h.conjugate(), s) for (k, m), (h, s) in forms.items() if k < m}
        indices = range(self.symbols)
        hermitian = [[forms[k, m][0] for m in indices] for k in indices]
        symmetric = [[forms[k, m][1] for m in indices] for k in indices]
        if not any(map(any, symmetric)):
            root = determinant(hermitian)
            return root if self.kind == "PAM" else root * root
        # The form in the symbols and their conjugates is [[H, S], [conj(S), conj(H)]].
        top = [h + s for h, s in zip(hermitian, symmetric, strict=True)]
        bottom = [[a.conjugate() for a in s + h] for h, s in zip(hermitian, symmetric, strict=True)]
        return determinant(top + bottom)

    def volume_factor(self) -> Any:
        dimension = self.symbols * self.real_parts
        return exact_power(self._volume_squared, Fraction(self.shape[0], dimension))

    @cached_property
    def _uncorrelated(self) -> list[list[tuple[Sparse, Sparse]]]:
        """For each symbol Aₖ and Bₖ, or Aₖ + Bₖ if it is real, each paired with its conjugate."""
        if self.kind == "PAM" and any(self.b):
            return [[pair] for pair in zip(self.real_basis, self._real_bars, strict=True)]
        sides = zip(self.a, self.b, *self._bars, strict=True)
        return [[(a, a_bar), (b, b_bar)] for a, b, a_bar, b_bar in sides]

    def uniform_energy(self) -> Verdict:
        energies = dict.fromkeys(itertools.product(*map(range, self.shape)), self._zero)
        for matrix, bar in itertools.chain(*self._uncorrelated):
            for place, entry in matrix.items():
                energies[place] += self.weights[place[0]] * entry * bar[place]
        first = f"mean energy {self._said(energies[0, 0])}"
        for (r, c), energy in energies.items():
            if energy != energies[0, 0]:
                other = f"entry ({r + 1}, {c + 1}) has {self._said(energy)}"
                return Verdict(False, f"entry (1, 1) has {first}, but {other}")
        return Verdict(True, f"every entry has {first}")

    def spreads_evenly(self) -> bool:
        share = self.gain * Fraction(1, self.shape[0])
        return all(
            self._of_rows(pairs, r, s) * self.weights[r] == (share if r == s else 0)
            for pairs in self._uncorrelated
            for r, s in _upper_triangle(self.shape[0])
        )


@dataclass(frozen=True, kw_only=True)
class ExactMatrices(SparseMatrices):
    """Matrices that are known by their entries alone."""

    shape: tuple[int, int]
    kind: Kind
    a: Sequence[Sparse]
    b: Sequence[Sparse] = field()
    weights: Sequence[Scalar] = field()
    omega: Scalar = field()

    _said = staticmethod(said)
