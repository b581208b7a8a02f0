"""A lattice that is given by its generator matrix, and the report on a rotation."""

import itertools
import math
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import mpmath
import numpy as np

from cyclolab.discrete import alphabets
from cyclolab.engine import core, guarded, guarded_class
from cyclolab.errors import InputError, LimitExceeded
from cyclolab.fields import FieldElement, FieldLike, matrix_entries, square_root
from cyclolab.inputs import ambiguity
from cyclolab.lattices.constructions import catalogue, layouts, recipes
from cyclolab.lattices.constructions.generator_input import (
    NEARLY_ORTHOGONAL,
    contents_of,
    of_contents,
)
from cyclolab.lattices.core import finite, products, sampling
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.generator_forms import (
    LEAST_ENTRY,
    ExactGenerator,
    RoundedGenerator,
    in_range,
)
from cyclolab.lattices.core.ideal_lattice import IdealLattice
from cyclolab.lattices.core.lattice import Lattice, lattice_of
from cyclolab.notation import writing
from cyclolab.values.results import Minimum

_MOST_DIMENSION_TO_COMPARE, _MOST_DIFFERENCES = 64, 5 * 10**6


def _product_squared(
    form: ExactGenerator, ring: Coordinates, vector: alphabets.Vector
) -> FieldElement:
    point = form.point([form.base(ring.number(pair)) for pair in vector])
    product = math.prod(point, start=form.rows[0][0].field(1))
    return product * product.conjugate()


@guarded
def rival(lattice: Lattice) -> tuple[IdealLattice, str] | None:
    """Our rotation of the same dimension over the same base, and the call that gives it."""
    n, base = lattice.dimension, recipes.read_base(core(lattice).base)
    call = f"rotation({n})" if base == "Q" else f'rotation({n}, base="{base}")'
    return (catalogue.rotation(n, base=base), call) if n <= _MOST_DIMENSION_TO_COMPARE else None


@guarded_class
class MatrixLattice(Lattice):
    """A lattice, given by a generator matrix R with the basis in its columns.

    Its points are the R·u, for vectors u over Z, Z[i] or Z[j]. `load_lattice` returns this class.

    The lattice is exact if the entries are exact and its Gram matrix lies in the base. Floats count
    as exact if all are integers or halves. Any other lattice is in floating point and proves
    nothing: lengths have errors, and what needs an exact Gram matrix is refused until you call
    `recognize`.

    A matrix that is nearly a rotation prints with its `orthogonality`, `diversity` and
    `product_distance`, beside the product distance of `rotation`.

    Args:
        generator: The matrix R, as nested lists, a NumPy or SymPy matrix, or text such as
            ``"[1, 1; 0, 2]"``. Text is read as in a file, so decimals are floating point.
        base: ``"Q"``, ``"Q(i)"`` or ``"Q(j)"``, or that field. The coordinates are its integers.
            None means Q for a real matrix and Q(i) for a complex one.
        layout: ``"columns"`` or ``"rows"``, for where the basis is. None means the columns, unless
            the text says otherwise. If there are more rows than columns, None gives an
            `AmbiguousInput` warning, as the rows may be generators.

    Raises:
        InputError: If the rows differ in length, an entry is not finite, or the columns are
            linearly dependent or too nearly so; or if the base is another field, or is Q for a
            complex matrix.
        LimitExceeded: If there are more than 512 rows or columns.

    >>> cl.MatrixLattice([[0.5257, -0.8507], [0.8507, 0.5257]]).diversity
    2
    >>> cl.MatrixLattice([[1, 0], [-1, 1], [0, -1]], layout="columns").is_isometric("A2")
    True
    """

    _core: ExactGenerator | RoundedGenerator

    def __init__(
        self,
        generator: matrix_entries.MatrixLike | str,
        base: FieldLike | None = None,
        layout: str | None = None,
    ) -> None:
        layouts.check_layout(layout)
        with ambiguity.held():
            contents = contents_of(generator, base, layout)
            self._core, side, remark = of_contents(contents, "the matrix", layout, base)
        whose = "the rows of " if side == "rows" else ""
        self.construction = f"{whose}a given generator matrix{remark}"

    def recognize(self) -> Lattice:
        """The lattice of the exact Gram matrix that the digits suggest. That is a guess.

        If only a multiple of the Gram matrix is rational, the result is scaled, and its
        ``construction`` says by how much. An exact lattice is returned as it is.

        Raises:
            InputError: If the digits suggest no rational Gram matrix at any scale.

        >>> cl.MatrixLattice(cl.named_lattice("E8").generator_matrix()).recognize().kissing_number()
        240
        """
        if isinstance(self._core, ExactGenerator):
            return self
        if self._core.suggested is None:
            raise InputError("the digits suggest no rational Gram matrix, at any scale")
        form, scale = self._core.suggested
        scaled = "" if scale == 1 else f", divided by {scale:.10g}"
        return lattice_of(form, f"the Gram matrix that the digits suggest{scaled}")

    @cached_property
    def _length(self) -> float:
        """The root mean square length of the basis."""
        return math.hypot(*abs(self.generator_matrix()).flat) / math.sqrt(self.dimension)

    @cached_property
    def orthogonality(self) -> float:
        """How far the generator matrix R is from a multiple of an orthogonal or unitary one.

        It is the largest modulus of an entry of Rᴴ·R/c - I, where Rᴴ is the conjugate transpose and
        c the mean squared length of the columns. So it is 0 for a rotation.

        >>> cl.MatrixLattice([[3, -4], [4, 3]]).orthogonality
        0.0
        """
        if self.is_exact and self.gram.is_diagonal() and len(set(self.gram.diagonal())) == 1:
            return 0.0
        # A power of 2 brings the squares into range, and changes no digit.
        matrix = in_range(self.generator_matrix()) * 2.0 ** -math.frexp(self._length)[1]
        gram = matrix.conj().T @ matrix / (float((abs(matrix) ** 2).sum()) / self.dimension)
        error = float(abs(gram - np.eye(self.dimension)).max())
        return max(error, float(np.finfo(float).eps)) if self.is_exact else error

    @cached_property
    def _sample(self) -> sampling.Sample:
        return sampling.of(self._core, in_range(self.generator_matrix()))

    @property
    def diversity(self) -> int:
        """The least number of non-zero components in a non-zero point, among those searched.

        The components are the entries of R·u, for the generator matrix R, and the search is over
        small coordinates u. A component counts as zero if it is within its rounding error of zero,
        and that is unlikely to be chance. The result is an upper bound: a point that was not
        searched may have fewer.

        >>> cl.MatrixLattice([[1, 1], [1, -1]]).diversity
        1
        """
        return self._sample.diversity

    def product_distance(self, constellation: str | None = None) -> Minimum[Any]:
        """The least product |x₁·x₂·…| of the components of a non-zero point x that was searched.

        The components are the entries of R·u, for the generator matrix R, and the search is over
        small coordinates u. The product is not squared, and the matrix is not rescaled.

        Args:
            constellation: A name such as ``"2-PAM"``. Each coordinate then ranges over the
                differences of its points, at unit spacing. Up to 5·10⁶ vectors are all tried.
                None takes in the search of every constellation, so its bound is no higher.

        Returns:
            A `Minimum` with the lower bound 0, unless the matrix is exact and all differences were
            searched. Its upper bound is a SymPy number, or an `Estimate` in floating point.

        Raises:
            InputError: If the constellation is unknown, or the coordinates do not hold it.
            LimitExceeded: If the lattice is in floating point, and the product is beyond the range
                of a float.

        >>> round(cl.MatrixLattice(cl.rotation(3).generator_matrix()).product_distance().upper, 9)
        0.142857143
        """
        form, matrix = self._core, in_range(self.generator_matrix())
        alphabet: alphabets.Alphabet | alphabets.Kind
        if constellation is None:
            alphabet, ring = self._sample.kind, Coordinates.of_kind(self._sample.kind)
            is_all, known = False, [self._sample.vector]
            note = f"the least among {self._sample.count} short points and those of constellations"
        else:
            alphabet, ring = finite.coordinates_for(form, alphabets.named(constellation))
            is_all, known = finite.is_small(form, alphabet, _MOST_DIFFERENCES), []
            note = f"all differences of {alphabet.name} were searched"
            if not is_all:
                note = f"{alphabet.name} has too many differences here, so only {finite.SEARCHED}"
        found = finite.contenders(matrix / abs(matrix).max(), alphabet, ring, _MOST_DIFFERENCES)
        if isinstance(form, ExactGenerator):
            product = partial(_product_squared, form, ring)
            square, vector = products.least_among(
                itertools.chain(known, found), product, Fraction(0)
            )
            upper = square_root(square)
            return Minimum(upper if is_all else 0, upper, ring.witness(vector), note)
        # A component that is zero within rounding leaves nothing to search for.
        is_flat = bool(known) and self.diversity < len(matrix)
        best = sampling.of(form, matrix, [np.array(known if is_flat else [*known, *found])])
        return Minimum(0, best.product(), ring.witness(best.vector), note)

    def _report(self) -> list[list[str]]:
        """The rows of the table that a near rotation prints."""
        n, sample, root = self.dimension, self._sample, self._length
        is_double = 1e-150 < root < 1e150
        square = f"{root**2:.6g}" if is_double else mpmath.nstr(mpmath.mpf(root) ** 2, 6)
        unit = "I" if abs(root - 1) < 5e-4 else f"{square}·I"
        within = f" to within {self.orthogonality:.1g}" if self.orthogonality else ""
        if isinstance(self._core, RoundedGenerator):
            is_rounding = self.orthogonality <= 6 * self._core.error * math.sqrt(n) / root
            within += f", which {'' if is_rounding else 'is more than '}rounding explains"
        found = mpmath.nstr(mpmath.exp(sample.logarithm), 6)
        if sample.diversity == n:
            scaled = "" if unit == "I" else " at unit length"
            found += f", with n-th root {math.exp(sample.logarithm / n) / root:.6f}{scaled}"
        if n <= 12:
            found += f", at {Coordinates.of_kind(sample.kind).witness(sample.vector)}"
        rows = [
            ["orthogonality", f"R{'ᵀ' if sample.kind == 'PAM' else 'ᴴ'}R = {unit}{within}"],
            [
                "diversity",
                f"{sample.diversity} among {sample.count} short points, which is no proof",
            ],
            ["least product", found],
        ]
        if (ours := rival(self)) is not None:
            best, call = float(ours[0].product_distance().lower), ours[1]
            rows.append(
                ["our best", f"{best:.6g}, with n-th root {best ** (1 / n):.6f}, proved for {call}"]
            )
        return rows

    def __repr__(self) -> str:
        try:
            matrix = self.generator_matrix()
        except LimitExceeded:  # Exact entries may be beyond double precision.
            return super().__repr__()
        is_reported = len(matrix) == self.dimension and abs(matrix).max() >= LEAST_ENTRY
        if not is_reported or self.orthogonality > NEARLY_ORTHOGONAL:
            return super().__repr__()
        return f"{super().__repr__()}\n{writing.table(self._report(), '  ')}"
