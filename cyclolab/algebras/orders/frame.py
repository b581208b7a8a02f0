"""An algebra as a vector space over Q.

The basis is wⱼ·eᵏ, for PARI's integral basis wⱼ of K and with k slowest. An element is a column,
and its k-th *layer* is the part that belongs to eᵏ.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import cyclolab as cl
from cyclolab.engine import Exact, Gen, cached, convert, core, pari, routine
from cyclolab.errors import TooLarge
from cyclolab.fields import inner
from cyclolab.fields.inner import Number
from cyclolab.inputs.limits import MAX_RANK


class Frame(Exact):
    """Multiplication on columns. K has ``degree`` over Q, and the algebra has ``n`` layers."""

    def __init__(self, algebra: cl.CyclicAlgebra) -> None:
        self.field, self.n = core(algebra.field), algebra.degree
        self.degree, self.size = self.field.degree, self.field.degree * self.n
        if self.size > MAX_RANK:
            raise TooLarge(f"an order would have rank {self.size}, and the limit is {MAX_RANK}")
        self.nf, self.gamma = self.field.model.nf, core(algebra.field(algebra.gamma))
        self._image = pari.liftall(core(algebra.sigma)(self.field.y).absolute)

    def coordinates(self, number: Number) -> Gen:
        """A number of K as one layer."""
        return pari.nfalgtobasis(self.nf, number.absolute)

    def column(self, layers: Sequence[Number]) -> Gen:
        """The element Σ xₖ·eᵏ. Layers that are left out are zero."""
        return self.padded(pari.concat(list(map(self.coordinates, layers))))

    def padded(self, top: Gen) -> Gen:
        """The element with these leading coordinates."""
        return pari.Col(top, self.size)

    def layers(self, columns: Gen) -> list[Gen]:
        """The rows of a matrix that belong to each layer."""
        cut = routine("(M, m) -> [M[k * m + 1..(k + 1) * m, ] | k <- [0..#M[, 1] / m - 1]]")
        return list(cut(columns, self.degree))

    @cached_property
    def sigma(self) -> Gen:
        """The matrix of σ on a layer."""
        if self.n == 1:
            return pari.matid(self.degree)
        powers = pari.powers(self.field.model.reduce(self._image), self.degree - 1)
        images = pari.matconcat([pari.nfalgtobasis(self.nf, power) for power in powers])
        return images * self.field.model.basis_matrix

    @cached_property
    def sigma_powers(self) -> Gen:
        return pari.powers(self.sigma, self.n - 1, pari.matid(self.degree))

    @cached_property
    def _table(self) -> Gen:
        """Column j holds the matrix of multiplication by wⱼ, one column after another."""
        flatten = routine(
            "(T, m) -> matconcat([concat(Vec(T[, (j - 1) * m + 1..j * m])) | j <- [1..m]])"
        )
        return flatten(self.nf[8], self.degree)

    def multipliers(self, column: Gen) -> Gen:
        """For each layer of a column, the matrix of multiplication by it in K."""
        return routine(
            "(T, a) -> my(m = #T, cut = (v -> matconcat([v[k * m + 1..(k + 1) * m]"
            " | k <- [0..#v / m - 1]]))); apply(cut, Vec(T * cut(a)))"
        )(self._table, column)

    @cached_property
    def _gamma(self) -> Gen:
        return self.multipliers(self.coordinates(self.gamma))[0]

    def left(self, column: Gen) -> Gen:
        """The matrix of multiplication by an element from the left, as eᵏ·x = σᵏ(x)·eᵏ."""
        return routine(
            "(M, S, G) -> my(n = #S, A = vector(n, k, M[k] * S[k]), B = [G * a | a <- A]);"
            " matconcat(matrix(n, n, r, c, if(r < c, B[r - c + n + 1], A[r - c + 1])))"
        )(self.multipliers(column), self.sigma_powers, self._gamma)

    def products(self, left: Gen, right: Gen) -> list[Gen]:
        """For each column of one matrix, its products with the columns of another."""
        multiply = routine(
            "(M, B, S, G) -> my(n = #S, m = #G, w = #B[1], W = [G * b | b <- B],"
            " Z = matconcat(apply(matconcat, M)~) * matconcat(matrix(n, n, k, j,"
            " S[k] * if(j < k, W[j - k + n + 1], B[j - k + 1]))));"
            " [matconcat([Z[i * m + 1..(i + 1) * m, j * w + 1..(j + 1) * w] | j <- [0..n - 1]]~)"
            " | i <- [0..#M - 1]]"
        )
        multipliers = list(map(self.multipliers, left))
        return list(multiply(multipliers, self.layers(right), self.sigma_powers, self._gamma))

    @cached_property
    def base_integers(self) -> list[Number]:
        """The integral basis of the base, in K."""
        base = self.field.base
        return [inner.lift(self.field, base.from_absolute(w)) for w in base.model.nf.nf_get_zk()]

    @cached_property
    def to_powers(self) -> Gen:
        """From a layer to coordinates on the ωᵢ·xʲ, for the integral basis ωᵢ of the base."""
        nf, lower = self.nf, self.base_integers
        powers = pari.powers(self.field.x.absolute, self.n - 1)
        products = [pari.nfalgtobasis(nf, w.absolute * x) for x in powers for w in lower]
        return pari.matconcat(products) ** -1

    def from_basis(self, basis: str, columns: Gen) -> Gen:
        """Columns that were written on an integral basis of K, which another PARI may choose."""
        if basis == self.field.model.basis_text:
            return columns
        numbers = map(convert.from_text, basis.strip("[]").split(","))
        return self.on_layers(
            pari.matconcat([pari.nfalgtobasis(self.nf, w) for w in numbers]), columns
        )

    def on_layers(self, matrix: Gen, columns: Gen) -> Gen:
        """A matrix applied to each layer of some columns."""
        return convert.stacked([matrix * rows for rows in self.layers(columns)])

    def trace(self, columns: Gen) -> Gen:
        """The reduced trace of each column, as a layer."""
        return pari.vecsum(self.sigma_powers) * self.layers(columns)[0]


@cached
def frame_of(algebra: cl.CyclicAlgebra) -> Frame:
    """The algebra's coordinates."""
    return Frame(algebra)
