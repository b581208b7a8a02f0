"""Lattices of full rank in Qᴺ, as triangular matrices."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from cyclolab.engine import Exact, Gen, convert, pari, routine


class Span(Exact):
    """The lattice whose basis is the columns of the upper triangular ``matrix``/``scale``."""

    def __init__(self, matrix: Gen, scale: Gen | int = 1) -> None:
        content = pari.content(matrix)
        ratio = content / scale
        factor = ratio.numerator() / content
        self.matrix, self.scale = matrix if factor == 1 else matrix * factor, ratio.denominator()

    @staticmethod
    def diagonal(blocks: Sequence[Gen]) -> Span:
        """The direct sum of lattices."""
        span = Span(pari.matconcat(pari.matdiagonal(list(blocks))))
        inverses = pari([block**-1 for block in blocks])
        scale = convert.denominator(inverses)
        vars(span)["_inverse"] = pari.matconcat(pari.matdiagonal(inverses * scale)), scale
        return span

    @property
    def basis(self) -> Gen:
        return self.matrix / self.scale

    @property
    def volume(self) -> Gen:
        product = routine("M -> prod(k = 1, #M, M[k, k])")(self.matrix)
        return product / self.scale ** len(self.matrix)

    @cached_property
    def _inverse(self) -> tuple[Gen, int]:
        """An integral matrix and a denominator for the inverse of the basis."""
        inverse = self.matrix**-1 * self.scale
        scale = convert.denominator(inverse)
        return inverse * scale, scale

    def coordinates(self, columns: Gen, scale: Gen | int = 1) -> Gen:
        """Those of the vectors ``columns``/``scale`` on this basis."""
        inverse, below = self._inverse
        return inverse * columns / (scale * below)

    def holds(self, columns: Gen, scale: Gen | int = 1) -> bool:
        """Whether all the vectors ``columns``/``scale`` lie in the lattice."""
        inverse, below = self._inverse
        common = pari.denominator(columns)
        columns, modulus = columns if common == 1 else columns * common, below * common * scale
        return not (inverse % modulus) * (columns % modulus) % modulus

    def functionals(self, rows: Gen) -> tuple[Gen, int]:
        """An integral matrix and a denominator that give some of the coordinates."""
        inverse, below = self._inverse
        return convert.submatrix(inverse, rows, None), below

    def extended(self, coordinates: Gen, p: int) -> Span:
        """The lattice with the vectors ``coordinates``/p added, for a prime number p.

        The change of basis is 1 + D·S/p, where S selects the columns that change. Its inverse is
        1 - D·S.
        """
        size, (inverse, below) = len(self.matrix), self._inverse
        echelon = pari.mathnfmodid(coordinates, p)
        changed = pari([k + 1 for k in range(size) if echelon[k, k] == 1])
        selection = convert.submatrix(pari.matid(size), changed, None)
        difference = convert.submatrix(echelon, None, changed) - p * selection.mattranspose()
        replace = routine("(M, C, s) -> for(k = 1, #s, M[, s[k]] += C[, k]); M")
        span = Span(replace(p * self.matrix, self.matrix * difference, changed), self.scale * p)
        vars(span)["_inverse"] = inverse - difference * self.functionals(changed)[0], below
        return span

    def columns(self, k: int, size: int) -> Gen:
        """The columns of ``matrix`` that pass through the k-th block."""
        return convert.submatrix(self.matrix, None, list(range(k * size + 1, (k + 1) * size + 1)))

    def blocks(self, size: int) -> list[Gen]:
        """The square blocks on the diagonal of the basis."""
        cut = routine("(M, m) -> [M[k + 1..k + m, k + 1..k + m] | k <- m * [0..#M / m - 1]]")
        return [block / self.scale for block in cut(self.matrix, size)]
