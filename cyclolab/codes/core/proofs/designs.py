"""Orthogonal designs: codes with X·Xᴴ = q·H, for a quadratic form q and a fixed invertible H."""

import itertools

from cyclolab.codes.core.proofs.floors import Floor, rational_form
from cyclolab.codes.core.sparse import SparseMatrices
from cyclolab.engine import enumeration, pari
from cyclolab.fields import Scalar

ORTHOGONAL_DESIGN = (
    "the code is an orthogonal design: X·Xᴴ is a definite quadratic form times one matrix"
)


def form(matrices: SparseMatrices) -> list[list[Scalar]] | None:
    """A multiple of q's matrix on the real basis, if the code is such a design and a lattice."""
    rank, fixed = len(matrices.real_basis), dict(matrices.symmetric_product(0, 0))
    gram = [[fixed[0, 0]] * rank for _ in range(rank)]
    for a, b in itertools.combinations_with_replacement(range(rank), 2):
        for place, entry in matrices.symmetric_product(a, b):
            if place == (0, 0):
                gram[a][b] = gram[b][a] = entry
            elif entry * fixed[0, 0] != gram[a][b] * fixed[place]:
                return None
    is_invertible = matrices.determinant(matrices.from_real([1] + [0] * (rank - 1)))
    return gram if is_invertible and matrices.is_independent else None


def floor(matrices: SparseMatrices, gram: list[list[Scalar]]) -> Floor | None:
    """The minimum determinant, if q is a multiple of a rational form."""
    if (rational := rational_form(gram)) is None:
        return None
    vector = matrices.from_real(pari.Vec(enumeration.shortest_vector(rational)))
    return Floor(
        matrices.determinant(vector), f"{ORTHOGONAL_DESIGN}, whose minimum was enumerated", vector
    )
