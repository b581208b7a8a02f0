"""Rational matrices, the groups that their columns generate, and quadratic forms."""

import itertools
import math
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from flint import fmpq_mat

from cyclolab.checker.faults import require

Matrix: TypeAlias = Any
Rational: TypeAlias = Any
"""FLINT's exact matrices and fractions."""


def bits(matrix: Matrix) -> int:
    """The length of the common denominator or of the longest entry over it, whichever is more."""
    whole, denominator = matrix.numer_denom()
    return int(max(a.bit_length() for a in (denominator, *whole.entries())))


def affordable(matrix: Matrix, most_work: int = 2**38, power: int = 4) -> Matrix:
    """The matrix, unless it would take too long to work with. FLINT cannot be interrupted.

    The work is its bits times a power of its height: the fourth for elimination.
    """
    require(matrix.nrows() ** power * bits(matrix) <= most_work, "a matrix is too large to check")
    return matrix


def side_by_side(blocks: Iterable[Matrix]) -> Matrix:
    """The matrix of the columns of all the blocks."""
    return fmpq_mat([row for block in blocks for row in block.transpose().tolist()]).transpose()


def orbit(matrix: Matrix, columns: Matrix, length: int) -> list[Matrix]:
    """The images of some columns under the first powers of a matrix, from the 0-th on."""
    whole, denominator = matrix.numer_denom()
    images = [columns]
    for _ in range(length - 1):
        images.append(whole * images[-1] / denominator)
    return images


def is_integral(matrix: Matrix) -> bool:
    """Whether all entries are integers."""
    return bool(matrix.numer_denom()[1] == 1)


def group_basis(generators: Matrix) -> Matrix:
    """A Z-basis of the group that the columns generate, by Hermite's normal form."""
    whole, denominator = affordable(generators, 2**33).transpose().numer_denom()
    return fmpq_mat([row for row in whole.hnf().tolist() if any(row)]).transpose() / denominator


def sum_of_lattices(lattices: Sequence[Matrix]) -> Matrix:
    """A basis of the sum of some lattices of full rank."""
    total = lattices[0]
    inverse = total.inv()
    for lattice in lattices[1:]:
        if not is_integral(inverse * lattice):
            total = group_basis(side_by_side([total, lattice]))
            inverse = total.inv()
    return total


def signature(form: Matrix) -> int:
    """The number of positive eigenvalues of a symmetric matrix, less that of the negative ones.

    Descartes' rule of signs is exact for a polynomial whose roots are all real.
    """
    terms = [(k, c) for k, c in enumerate(affordable(form).charpoly().coeffs()) if c]

    def changes(sign: int) -> int:
        signs = [c * sign**k > 0 for k, c in terms]
        return sum(a != b for a, b in itertools.pairwise(signs))

    return changes(1) - changes(-1)


def is_positive_definite(form: Matrix) -> bool:
    """Whether a matrix is symmetric, with positive eigenvalues only."""
    return bool(form == form.transpose() and signature(form) == form.nrows())


def least_value(form: Matrix) -> Rational:
    """The minimum of a positive definite form G on the non-zero integer vectors.

    A vector of value at most G₀₀ has vₖ² ≤ G₀₀·(G⁻¹)ₖₖ, and LLL reduction makes that box small.
    """
    whole, denominator = form.numer_denom()
    form = fmpq_mat(whole.lll(rep="gram", gram="exact")) / denominator
    inverse = form.inv()
    reaches = [math.isqrt(int((form[0, 0] * inverse[k, k]).floor())) for k in range(form.nrows())]
    require(math.prod(2 * r + 1 for r in reaches) <= 10**5, "a form has too many short vectors")
    box = itertools.product(*(range(-r, r + 1) for r in reaches))
    vectors = (fmpq_mat([v]) for v in box if any(v))
    return min((v * form * v.transpose())[0, 0] for v in vectors)
