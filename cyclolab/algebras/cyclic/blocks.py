"""The matrices of a cyclic algebra's elements at the infinite places of its centre, numerically."""

import itertools
import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from cyclolab.algebras.cyclic.model import CyclicModel
from cyclolab.engine import Exact, Gen, cached, convert, core, numerics, pari, reduction
from cyclolab.errors import LimitExceeded
from cyclolab.fields import Number, inner, public_field
from cyclolab.inputs.arrays import Array
from cyclolab.lattices.core.coordinates import Coordinates, kind_within

Scales: TypeAlias = tuple[tuple[Fraction, ...], ...]
"""For each block, the diagonal of the matrix D by which it is conjugated, as D·X·D⁻¹."""


def _conjugate(index: int, real: int) -> int:
    """The conjugate embedding, in a list that has so many real ones and then the pairs."""
    return index if index < real else real + ((index - real) ^ 1)


class Blocks(Exact):
    """One embedding of K for each block, with the field's own leading.

    A totally complex centre has a block for each place, on which i or j is itself. Any other has
    one for each embedding. Either way |det X|² is a power of the norm of the reduced norm.
    """

    def __init__(self, model: CyclicModel) -> None:
        field = public_field(model.field)
        self.model, self.kind = model, kind_within(field.base)
        self.omega = core(field(Coordinates.of_kind(self.kind).number((0, 1))))
        self.is_complex = not field.base.signature[0]

    @cached_property
    def by_omega(self) -> Gen:
        """The matrix of multiplication by the symbols' ω on a layer."""
        return self.model.multipliers(self.model.layer(self.omega))[0]

    @cached_property
    def indices(self) -> list[int]:
        """The embeddings, by their positions in `inner.all_y`."""
        field, base = self.model.field, self.model.field.base
        points, places = inner.all_y(field, 64), inner.all_y(base, 64)
        bits = max(map(inner.precision_of, (points, places)))
        own = numerics.nearest(points, inner.numerical_value(field.y, bits))
        below = [inner.lift(field, base.y)] if base.degree > 1 else [field.element(pari(1))]
        rows = inner.all_values(field, below, bits)
        heights = [z.imag() for (z,) in inner.all_values(field, [self.omega], 64)]
        found: dict[int, int] = {}
        real, real_below = field.model.signature[0], base.model.signature[0]
        for k in [own, *range(field.degree)]:
            if self.kind == "PAM" or heights[k] > 0:
                place = numerics.nearest(places, rows[k][0])
                found.setdefault(place // 2 if self.is_complex else place, k)
                if not self.is_complex and place >= real_below:
                    found.setdefault(_conjugate(place, real_below), _conjugate(k, real))
        return list(found.values())

    @cached_property
    def twins(self) -> list[int]:
        """For each block, the earlier of itself and its complex conjugate. They share a scale."""
        real, indices = self.model.field.model.signature[0], self.indices
        conjugates = [_conjugate(k, real) for k in indices]
        return [min(b, indices.index(k)) if k in indices else b for b, k in enumerate(conjugates)]

    def skew(self, scales: Scales) -> Any:
        """The determinant of the energy over that of the form Re tr(X·Y), exactly, in SymPy.

        It is 1 but where K is complex above a real place. There rows r and r + n/2 hold conjugate
        numbers, with weights w and w'. In layer k that gives the factor (w² + w'²)²/4, over γ² if
        k > 0.
        """
        import sympy

        model, n, result = self.model, self.model.degree, sympy.S.One
        for b, (k, d) in enumerate(zip(self.indices, scales, strict=True)):
            is_real = k < model.field.model.signature[0]
            if self.is_complex or is_real or self.twins.count(self.twins[b]) > 1:
                continue
            square = inner.sympy_real_value(model.field.element(model.gamma.value**2), k)
            for layer, r in itertools.product(range(n), range(n // 2)):
                weights = (
                    square ** int(s + layer >= n) * sympy.Rational(d[s] / d[(s + layer) % n]) ** 2
                    for s in (r, r + n // 2)
                )
                result *= sum(weights) ** 2 / (4 * square ** int(layer > 0))
        return result

    def values(self, numbers: Sequence[Number], bits: int) -> list[list[Gen]]:
        """Numbers of K that are not zero, with a row for each block."""
        rows = inner.all_values(self.model.field, numbers, bits)
        return [rows[k] for k in self.indices]

    @cached_property
    def log_gammas(self) -> list[float]:
        """log₂|γ| in each block."""
        return [
            float(pari.log(abs(z))) / math.log(2) for (z,) in self.values([self.model.gamma], 64)
        ]

    def reduced_layer(self, block: Gen, k: int) -> Gen:
        """An LLL-reduced basis of a lattice in layer k, where e has the size |γ|^(1/n)."""
        model, size = self.model, convert.size_in_bits
        whole = block / pari.content(block)
        spread = int(max(self.log_gammas) - min(self.log_gammas))
        bits = size(whole) + size(model.nf[4][0]) + 2 * spread + 4 * numerics.GUARD
        rows = [
            pari(values) * abs(gamma) ** (pari(k) / model.degree)
            for gamma, *values in inner.all_values(model.field, self._numbers, bits)
        ]
        # Rows of zeros stay, as without them PARI 2.19 gives a code another basis.
        parts = convert.stacked([*map(pari.real, rows), *map(pari.imag, rows)])
        return block * reduction.lll_of_columns(reduction.fixed_point(parts, bits) * whole)

    @cached_property
    def _numbers(self) -> list[Number]:
        """γ, and the basis of a layer."""
        return [self.model.gamma, *map(self.model.field.from_absolute, self.model.nf.nf_get_zk())]

    def fixed_point(
        self, columns: Gen, scale: int, scales: Scales, bits: int
    ) -> tuple[Array, Array]:
        """The matrices of the elements ``columns``/``scale`` as fractions, to within 2^-bits.

        The numerators of the real and imaginary parts are an array [part, block, element, row,
        column], and their denominators an array [block, 1, row, column].
        """
        model, n = self.model, self.model.degree
        spread = max(
            abs(math.log2(d.numerator) - math.log2(d.denominator)) for row in scales for d in row
        )
        size = convert.size_in_bits(columns) + convert.size_in_bits(model.sigma_powers)
        shift = bits + size + int(2 * spread) + 2 * numerics.GUARD
        extra = (
            convert.size_in_bits(model.nf[4][0]) + int(max(0, *self.log_gammas)) + numerics.GUARD
        )
        tops = np.zeros((2, len(scales), len(columns), n, n), object)
        bottoms = np.zeros((len(scales), 1, n, n), object)
        layers, rows = model.layers(columns), np.arange(n)
        for b, (gamma, *values) in enumerate(self.values(self._numbers, shift + extra)):
            plain = convert.stacked([pari(values) * S for S in model.sigma_powers])
            for k, layer in enumerate(layers):
                wrapped = pari.matdiagonal([gamma if r + k >= n else 1 for r in range(n)]) * plain
                for part, matrix in enumerate((pari.real(wrapped), pari.imag(wrapped))):
                    product = pari.shift(matrix, shift).round(True)[0] * layer
                    tops[part, b][:, rows, (rows + k) % n] = convert.to_lists(product)
            ratios = [[r / c for c in scales[b]] for r in scales[b]]
            tops[:, b] *= np.array([[q.numerator for q in row] for row in ratios], object)
            bottoms[b, 0] = [[q.denominator * scale << shift for q in row] for row in ratios]
        return tops, bottoms

    def doubles(self, columns: Gen, scale: int, scales: Scales) -> Array:
        """The elements ``columns``/``scale``, as an array [element, block, row, column]."""
        tops, bottoms = self.fixed_point(columns, scale, scales, 64)
        try:
            real, imaginary = (tops / bottoms).astype(float)
        except OverflowError:
            raise LimitExceeded("an entry of the code is too large for double precision") from None
        return np.asarray((real + 1j * imaginary).swapaxes(0, 1))


@cached
def blocks_of(model: CyclicModel) -> Blocks:
    """The blocks of an algebra, which are found once."""
    return Blocks(model)


def block_diagonal(words: Array) -> Array:
    """The codewords, from an array [element, block, row, column]."""
    count, blocks, n, _ = words.shape
    result = np.zeros((count, blocks * n, blocks * n), words.dtype)
    for b in range(blocks):
        result[:, b * n : (b + 1) * n, b * n : (b + 1) * n] = words[:, b]
    return result
