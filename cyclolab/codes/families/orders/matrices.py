"""The matrices of an order, and what its algebra proves of them."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, cast

import mpmath
import numpy as np

from cyclolab.algebras.cyclic.blocks import Blocks, Scales, block_diagonal, blocks_of
from cyclolab.algebras.cyclic_algebra import CyclicAlgebra
from cyclolab.algebras.element import AlgebraElement, column_of
from cyclolab.algebras.order import Order
from cyclolab.codes.core.algebra import CodeAlgebra, of_cyclic
from cyclolab.codes.core.doubles import Doubles
from cyclolab.codes.core.model import Origin, Verdict, wrong_gram
from cyclolab.codes.core.spans import Sparse
from cyclolab.codes.core.sparse import MOST_TERMS, SparseMatrices
from cyclolab.codes.core.written import Formula
from cyclolab.codes.families.origins import division_verdict
from cyclolab.discrete.alphabets import OMEGA, Kind, Vector
from cyclolab.engine import Gen, convert, core, derived, numerics, pari
from cyclolab.fields import FieldElement, NumberField, Scalar, inner, public_field
from cyclolab.inputs.arrays import Array

_MOST_DEGREE_OF_BLOCKS = 8
_FAR = 1e-9
"""A relative gap that rounding to doubles cannot cause. A smaller one is decided exactly."""


@dataclass(frozen=True, kw_only=True)
class OrderMatrices(SparseMatrices):
    """Symbol k multiplies column k of ``columns`` over the order's scale, conjugated by ``scales``.

    The columns are on the order's stored basis of K. The exact entries, which need a field that
    holds all the blocks, are made only where no theorem answers.
    """

    order: Order
    columns: str
    scales: Scales

    @property
    def algebra(self) -> CyclicAlgebra:
        return cast(CyclicAlgebra, self.order.algebra)

    @property
    def blocks(self) -> Blocks:
        return blocks_of(core(self.algebra))

    @cached_property
    def _columns(self) -> Gen:
        return self.blocks.model.from_basis(
            core(self.order).basis, convert.matrix_from_text(self.columns)
        )

    @derived
    def kind(self) -> Kind:
        return self.blocks.kind

    @derived
    def shape(self) -> tuple[int, int]:
        size = sum(map(len, self.scales))
        return size, size

    @derived
    def symbols(self) -> int:
        return self.columns.count("[") - 1

    @cached_property
    def _real_columns(self) -> Gen:
        """The elements of the symbols 1 and, unless they are real, ω, in each place in turn."""
        columns = self._columns / core(self.order).scale
        if self.kind == "PAM":
            return columns
        turned = self.blocks.model.on_layers(self.blocks.by_omega, columns)
        return pari.matconcat(list(itertools.chain(*zip(columns, turned, strict=True))))

    def element(self, vector: Vector) -> AlgebraElement:
        """The element of the order that some symbols stand for."""
        parts = [c for point in vector for c in point[: self.real_parts]]
        coefficients = self.blocks.model.coefficients(self._real_columns * pari.Col(parts))
        return AlgebraElement(self.algebra, list(map(inner.public, coefficients)))

    def basis_element(self, k: int) -> AlgebraElement:
        """The element that symbol k multiplies."""
        return self.element([(int(m == k), 0) for m in range(self.symbols)])

    def vector(self, element: AlgebraElement) -> Vector:
        """The symbols of the least multiple of an element that lies in the order."""
        found = pari.matsolve(self._real_columns, column_of(element))
        return self.from_real(found / pari.content(found))

    def determinant(self, vector: Vector) -> Scalar:
        norm = abs(self.element(vector).reduced_norm().norm())
        return inner.rationals()(norm if self.blocks.is_complex else norm**2)

    # Numbers

    @cached_property
    def doubles(self) -> Doubles:
        a = block_diagonal(self.blocks.doubles(self._columns, core(self.order).scale, self.scales))
        return Doubles(a, np.zeros_like(a))

    @cached_property
    def balanced(self) -> tuple[Array, Any]:
        a = self.doubles.a
        omega = 0j if self.kind == "PAM" else OMEGA[self.kind]
        return np.stack([a, a * omega], axis=1), mpmath.mpf(1)

    def entries(self, bits: int | None) -> tuple[Array, Array]:
        if bits is None:
            a = np.zeros((self.symbols, *self.shape), object)
            for k, matrix in enumerate(self._exact):
                for place, entry in matrix.items():
                    a[k][place] = entry.to_sympy()
            return a, np.zeros_like(a)
        tops, bottoms = self.blocks.fixed_point(
            self._columns, core(self.order).scale, self.scales, bits + 64
        )
        with mpmath.workprec(bits + numerics.SPARE):
            number = np.frompyfunc(lambda x, y, d: mpmath.mpc(x, y) / d, 3, 1)
            a = block_diagonal(number(*tops, bottoms).swapaxes(0, 1))
        return a, np.zeros_like(a)

    # Exact entries

    @cached_property
    def _exact(self) -> list[dict[tuple[int, int], FieldElement]]:
        field, n = self.blocks.model.field, self.blocks.model.degree
        images = inner.automorphism_images(field, self.blocks.indices)

        def matrix(k: int) -> Iterator[tuple[tuple[int, int], FieldElement]]:
            for (r, c), entry in np.ndenumerate(self.basis_element(k).matrix()):
                if not entry:
                    continue
                polynomial = pari.liftall(core(entry).absolute)
                for b, (y, d) in enumerate(zip(images, self.scales, strict=True)):
                    image = y.field.element(pari.subst(polynomial, pari.y, y.value))
                    yield (b * n + r, b * n + c), inner.public(image) * (d[r] / d[c])

        return [dict(matrix(k)) for k in range(self.symbols)]

    @cached_property
    def _scalars(self) -> NumberField:
        return public_field(
            inner.closed_under_conjugation(core(next(iter(self._exact[0].values()))).field)
        )

    @derived
    def a(self) -> Sequence[Sparse]:
        return [{place: self._scalars(x) for place, x in matrix.items()} for matrix in self._exact]

    def formula(self) -> Formula | None:
        """Several blocks may need a Galois closure, which is built only if it is small."""
        is_cheap = len(self.scales) == 1 or self.algebra.field.degree <= _MOST_DEGREE_OF_BLOCKS
        is_short = self.symbols * self.shape[0] ** 2 <= MOST_TERMS
        return super().formula() if is_cheap and is_short else None

    # Verdicts

    @property
    def is_independent(self) -> bool:
        """An order is a lattice in the product of the completions at infinity."""
        return True

    def full_rate(self) -> Verdict:
        holds, evidence = super().full_rate()
        if (count := len(self.scales)) > 1:
            evidence += f", of which the {count} diagonal blocks have {self.shape[0] ** 2 // count}"
        return Verdict(holds, evidence)

    def _energies(self, axis: int | tuple[int, int]) -> Array:
        """Sums of squares of the entries, in mpmath as they may overflow."""
        sizes = np.abs(self.doubles.a)
        largest = sizes.max(axis=axis, keepdims=True).clip(np.finfo(float).tiny)
        scales = np.frompyfunc(mpmath.mpf, 1, 1)(largest.squeeze(axis))
        return np.asarray(scales**2 * ((sizes / largest) ** 2).sum(axis=axis))

    def similarity(self) -> Verdict:
        """Doubles nearly always show a fault. The exact entries are costly."""
        first, *others = self._energies((1, 2))
        for k, energy in enumerate(others, 1):
            if abs(energy - first) > _FAR * first:
                return wrong_gram(k, k, *(f"about {mpmath.nstr(e, 10)}" for e in (energy, first)))
        rows = self.doubles.a.reshape(self.symbols, -1) / abs(self.doubles.a).max()
        gram = rows @ rows.conj().T
        gaps = np.triu(abs(gram.real if self.kind == "PAM" else gram), 1)
        if gaps.max() > _FAR * gram[0, 0].real:
            k, m = np.unravel_index(gaps.argmax(), gaps.shape)
            return Verdict(False, f"symbols {k + 1} and {m + 1} are not orthogonal")
        return super().similarity()

    def uniform_energy(self) -> Verdict:
        if len(self.scales) > 1:
            return Verdict(False, "the entries outside the blocks are 0")
        energies = self._energies(0)
        least, most = min(energies.flat), max(energies.flat)
        if most - least < _FAR * most:
            return super().uniform_energy()
        span = f"{mpmath.nstr(least, 4)} to {mpmath.nstr(most, 4)}"
        return Verdict(False, f"the mean energies of the entries run from about {span}")

    def volume_factor(self) -> Any:
        """The volume comes from the form Tr Trd(a·b), whose determinant is N(disc)·d(F)^(n²).

        That form is Re tr(X·Y), or twice that if the centre is totally complex.
        """
        import sympy

        base, dimension = self.algebra.centre, self.symbols * self.real_parts
        square = Fraction(self.order.discriminant.norm())
        square *= abs(base.discriminant) ** (dimension // base.degree)
        if self.blocks.is_complex:
            square /= 2**dimension
        if self.kind == "HEX":
            square /= Fraction(3, 4) ** self.symbols
        exponent, skew = sympy.Rational(self.shape[0], dimension), self.blocks.skew(self.scales)
        if skew.is_Rational:
            square, skew = square * Fraction(int(skew.p), int(skew.q)), sympy.S.One
        powers = convert.factor_cheaply(square.numerator)
        powers += [(p, -k) for p, k in convert.factor_cheaply(square.denominator)]
        # SymPy overflows when it looks for powers in a number beyond double precision.
        factors = [
            sympy.Pow(p, k * exponent, evaluate=p.bit_length() < 1000 or (k * exponent).is_Integer)
            for p, k in powers
        ]
        return sympy.Mul(*factors, sympy.Pow(skew, exponent, evaluate=skew == 1))


@dataclass(frozen=True)
class InOrder(Origin):
    """The codewords are the elements of an order."""

    matrices: OrderMatrices

    def full_diversity(self) -> Verdict:
        return division_verdict(self.matrices.algebra, is_filled=True)

    def underlying(self) -> CodeAlgebra:
        return of_cyclic(self.matrices.algebra)

    @cached_property
    def floor(self) -> tuple[Fraction | Scalar, str]:
        if not self.full_diversity().holds:
            return super().floor
        return Fraction(1), "reduced norms are integral, so |det X|² is a positive integer"

    def early_candidates(self) -> Iterator[Vector]:
        algebra = self.matrices.algebra
        if algebra.is_division:
            yield self.matrices.vector(algebra(1))

    def late_candidates(self) -> Iterator[Vector]:
        yield self.matrices.vector(self.matrices.algebra.zero_divisor())
