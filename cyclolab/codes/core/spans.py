"""Exact linear algebra over Q on a code's entries, and on many codewords at once.

A batch of numbers is an array of integers, with a row of coordinates for each number on a basis
that they share. Its arithmetic is NumPy's, so that exact ties need not be recomputed one by one.
"""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import mpmath
import numpy as np

from cyclolab.engine import Gen, convert, pari
from cyclolab.fields import Scalar, terms
from cyclolab.inputs.arrays import Array

Sparse: TypeAlias = dict[tuple[int, int], Scalar]

FEW = 16
"""So many determinants are cheap to compute and compare one by one."""
_MOST_BITS = 2**14


def rational_columns(vectors: Iterable[Mapping[Any, Scalar]]) -> Gen:
    """A rational matrix whose columns have the same relations over Q as the sparse vectors."""
    columns = [
        {(place, key): c for place, entry in vector.items() for key, c in terms(entry).items()}
        for vector in vectors
    ]
    keys = sorted({key for column in columns for key in column}) or [((), ())]
    return convert.from_rows([[convert.from_fraction(v.get(k, 0)) for v in columns] for k in keys])


class _Span:
    """Some numbers, as ``rows`` of integer coordinates on a ``basis`` that is independent over Q.

    The basis is chosen among the numbers, and scaled to clear denominators.
    """

    def __init__(self, numbers: Sequence[Scalar]) -> None:
        matrix = rational_columns({0: number} for number in numbers)
        chosen = [int(k) - 1 for k in pari.matindexrank(matrix)[1]]
        found = pari.matinverseimage(convert.from_columns([matrix[k] for k in chosen]), matrix)
        scale = convert.denominator(found)
        self.basis = [numbers[k] * Fraction(1, scale) for k in chosen]
        self.rows = np.array(convert.to_lists(found * scale), dtype=object)


def _products(left: Sequence[Scalar], right: Sequence[Scalar]) -> _Span:
    return _Span([a * b for a in left for b in right])


def _size(array: Array) -> int:
    return max(int(abs(array).max()), 1)


def _times(left: Array, right: Array) -> Array:
    """The exact product of integer matrices, or of stacks of them."""
    # Doubles are 50 times as fast as Python's integers, and serve while they are exact.
    if _size(left) * _size(right) * left.shape[-1] < 2**53:
        return np.asarray(left.astype(float) @ right.astype(float), np.int64)
    return np.asarray(left.astype(object) @ right.astype(object))


def _sum_of_products(left: Sequence[Array], right: Sequence[Array], table: _Span) -> Array:
    """Σ leftₖ·rightₖ for batches, where ``table`` holds the products of their bases."""
    outer = _times(np.stack(left, 2), np.stack(right, 1))
    return _times(outer.reshape(len(outer), -1), table.rows)


class Determinants:
    """det X, or det(X·Xᴴ) if X is not square, for integer combinations X of some matrices.

    For 500 codewords this is over 1000 times as fast as one `scalars.determinant` for each:
    see benchmarks/determinants.py.
    """

    def __init__(self, matrices: Sequence[Sparse], shape: tuple[int, int], zero: Scalar) -> None:
        self._shape = shape
        places = list(itertools.product(range(shape[0]), range(shape[1])))
        entries = _Span([matrix.get(place, zero) for matrix in matrices for place in places])
        self._matrices = entries.rows.reshape(len(matrices), -1)
        self._gram = None
        if shape[0] != shape[1]:
            entries = self._gram = _products(entries.basis, [a.conjugate() for a in entries.basis])
        self._basis = entries.basis
        self._tables: list[_Span] = []
        for _ in range(shape[0] - 1):
            self._tables.append(_products(self._basis, entries.basis))
            self._basis = self._tables[-1].basis

    def of(self, vectors: Array) -> Array:
        """The batch of the determinants, by minors of the leading rows."""
        n, columns = self._shape
        words = _times(vectors, self._matrices).reshape(len(vectors), n, columns, -1)
        rows = [list(row) for row in words.transpose(1, 2, 0, 3)]
        if (gram := self._gram) is not None:
            rows = [[_sum_of_products(a, b, gram) for b in rows] for a in rows]
        larger: dict[tuple[int, ...], Array] = {(c,): entry for c, entry in enumerate(rows[0])}
        for size, table in enumerate(self._tables, 1):
            smaller, larger = larger, {}
            for used in itertools.combinations(range(n), size + 1):
                minors = [smaller[used[:k] + used[k + 1 :]] for k in range(size + 1)]
                signed = [rows[size][c] * (-1) ** (size + k) for k, c in enumerate(used)]
                larger[used] = _sum_of_products(minors, signed, table)
        return larger[tuple(range(n))]

    def number(self, row: Sequence[int]) -> Scalar:
        """The number that a row of a batch of determinants stands for."""
        return sum((a * c for a, c in zip(self._basis, row, strict=True)), self._basis[0] * 0)

    def contenders(self, vectors: Array) -> list[int]:
        """The indices of a few of the vectors, among which is one of least |determinant|.

        Equal determinants count once. The others are compared in fixed point, with error bounds.
        """
        first: dict[tuple[int, ...], int] = {}
        for k, row in enumerate(self.of(vectors).tolist()):
            first.setdefault(tuple(row), k)
        keys, indices = np.array(list(first), dtype=object), np.array(list(first.values()))
        bits = 64 + 2 * _size(keys).bit_length()
        while True:
            is_near = self._may_be_least(keys, bits)
            keys, indices = keys[is_near], indices[is_near]
            bits *= 4
            if len(keys) <= FEW or bits > _MOST_BITS:
                return [int(k) for k in indices]

    def _may_be_least(self, batch: Array, bits: int) -> Array:
        """For each number, whether its modulus is the least as far as so many bits can tell."""
        values = [a.numeric(bits) for a in self._basis]
        shift = bits - min(int(mpmath.mag(z)) for z in values)
        scaled = [[int(mpmath.ldexp(part, shift)) for part in (z.real, z.imag)] for z in values]
        parts = np.array(scaled, object)
        errors = abs(batch) @ ((abs(parts).sum(axis=1) >> bits) + 3) + 1
        sizes = np.array([math.isqrt(a * a + b * b) for a, b in batch @ parts], dtype=object)
        return np.asarray(sizes - errors <= (sizes + errors).min())
