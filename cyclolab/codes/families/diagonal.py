"""Diagonal codes: a lattice point on the diagonal."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from cyclolab.codes.core.algebra import CodeAlgebra, code_algebra
from cyclolab.codes.core.arguments import read_kind
from cyclolab.codes.core.code import SpaceTimeCode, code_of
from cyclolab.codes.core.model import Code, Matrices, Origin, Verdict, scalar_gram
from cyclolab.codes.core.written import Formula
from cyclolab.codes.families.paper_formulas import diagonal_formula
from cyclolab.discrete.alphabets import Alphabet, Kind, Vector
from cyclolab.engine import Gen, core, derived, guarded, numerics
from cyclolab.errors import InputError
from cyclolab.fields import Scalar, determinant_over, exact_power, inner
from cyclolab.inputs.arrays import Array
from cyclolab.lattices.constructions.named import named_lattice
from cyclolab.lattices.core import bases, finite, products
from cyclolab.lattices.core.coordinates import Coordinates, holding, kind_within
from cyclolab.lattices.core.form import Approximated
from cyclolab.lattices.core.ideal_lattice import IdealLattice
from cyclolab.lattices.core.module import Bounds


@dataclass(frozen=True)
class DiagonalMatrices(Matrices):
    """Entry r is an image under the r-th embedding, so the entries need not lie in one field."""

    lattice: IdealLattice
    kind: Kind

    @derived
    def shape(self) -> tuple[int, int]:
        return self.lattice.diversity, self.lattice.diversity

    @derived
    def symbols(self) -> int:
        return self.lattice.dimension

    def entries(self, bits: int | None) -> tuple[Array, Array]:
        model = core(self.lattice)
        rows = (
            numerics.to_mpmath_matrix(model.images(bits)).tolist() if bits else model.exact_images()
        )
        result = np.zeros((2, self.symbols, *self.shape), dtype=object)
        for r, row in enumerate(rows):
            result[0, :, r, r] = row
        return result[0], result[1]

    def determinant(self, vector: Vector) -> Scalar:
        return core(self.lattice).product_squared(vector, self.coordinates)

    @cached_property
    def _gram(self) -> Gen:
        return core(self.lattice).gram_on(self.kind)

    def volume_factor(self) -> Any:
        volume = determinant_over(core(self.lattice).base, self._gram)
        return exact_power(volume, Fraction(self.shape[0], self.symbols))

    @property
    def gain(self) -> Scalar:
        return inner.from_absolute(core(self.lattice).base, self._gram[0, 0])

    def similarity(self) -> Verdict:
        if bases.is_identity(self._gram / self._gram[0, 0]):
            return scalar_gram("the Gram matrix", self.gain)
        return Verdict(False, "the Gram matrix is no multiple of the identity")

    def uniform_energy(self) -> Verdict:
        if self.shape[0] == 1:
            return Verdict(True, "there is one entry")
        return Verdict(False, "the entries off the diagonal are zero")

    def are_orthogonal(self, a: int, b: int) -> bool:
        """Whether x·ȳ + y·x̄ is zero in the field, as conjugation commutes with the embeddings."""
        basis, parts = core(self.lattice).basis, self.real_parts
        x, y = basis[a // parts], basis[b // parts]
        field = holding(x.field, self.coordinates)
        omega = field(self.coordinates.number((0, 1)))
        product = field(x * y.conjugate()) * omega ** (a % parts - b % parts)
        return not product + product.conjugate()

    def formula(self) -> Formula | None:
        return diagonal_formula(core(self.lattice), self.kind)

    def spreads_evenly(self) -> bool:
        module = core(self.lattice).module
        weight = module.weight * self.shape[0]
        return all(weight * a * a.conjugate() == self.gain for a in module.basis)


@dataclass(frozen=True)
class OnDiagonal(Origin):
    """The determinant is the product of the point's coordinates, so the lattice answers."""

    matrices: DiagonalMatrices

    def full_diversity(self) -> Verdict:
        return Verdict(True, "no embedding of a non-zero field element is zero")

    def underlying(self) -> CodeAlgebra:
        matrices = self.matrices
        field = holding(matrices.lattice.basis[0].field, matrices.coordinates)
        is_filled = matrices.symbols * matrices.real_parts == field.degree
        return code_algebra(field, 1, 1, is_filled=is_filled)

    @cached_property
    def floor(self) -> tuple[Fraction, str]:
        bounds = self.minimum(None)
        return bounds.floor, bounds.note

    def minimum(self, alphabet: Alphabet | None) -> Bounds:
        model, coordinates = core(self.matrices.lattice), self.matrices.coordinates
        if alphabet is None:
            return products.least_product(model, coordinates, False)
        return finite.least_product(model, alphabet, coordinates)


@guarded
def diagonal_code(lattice: IdealLattice | str, alphabet: str | None = None) -> SpaceTimeCode:
    """The space-time code that has a lattice point on the diagonal of each codeword.

    For the generator matrix R and the symbol vector s, the codeword is diag(R·s). So its minimum
    determinant is the square of the product distance over the same symbols. A real lattice from a
    CM field has two real components in each complex entry, and so half as many antennas as symbols.

    Args:
        lattice: An `IdealLattice` in a totally real or CM field, or a name for which
            `named_lattice` gives one, such as ``"E8"``.
        alphabet: ``"QAM"``, ``"HEX"`` or ``"PAM"``. A lattice of full diversity over Q takes any of
            them, and None means QAM. For any other the symbols must lie in its base, and None means
            the first of the three that does.

    Raises:
        InputError: If the lattice is not such an ideal lattice, or the alphabet is unknown or does
            not fit it.

    >>> cl.diagonal_code(cl.rotation(2)).minimum_determinant()
    1/5 (exact)
    """
    given = named_lattice(lattice) if isinstance(lattice, str) else lattice
    if not isinstance(given, IdealLattice):
        raise InputError(f"diagonal_code takes a lattice in a field, not {given!r:.60}")
    if isinstance(model := core(given), Approximated):
        raise InputError(model.refusal)
    base = model.base
    is_real = base.degree == 1 and not model.has_paired_rows
    kind = read_kind(alphabet or ("QAM" if is_real else kind_within(base)))
    if not is_real and kind != "PAM" and Coordinates.of_kind(kind).omega not in base:
        raise InputError(f"{kind} symbols do not lie in the lattice's base, {inner.name(base)}")
    matrices = DiagonalMatrices(given, kind)
    name = f"the diagonal code of {given.construction}"
    return code_of(SpaceTimeCode, Code(matrices, OnDiagonal(matrices)), name)
