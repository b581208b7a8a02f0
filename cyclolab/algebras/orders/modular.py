"""Linear algebra modulo a prime number, on matrices of integers."""

from cyclolab.engine import Gen, pari


def kernel(matrix: Gen, p: int) -> Gen:
    """A basis of the kernel, in columns."""
    return pari.matker(matrix * pari.Mod(1, p)).lift()


def independent(matrix: Gen, p: int) -> Gen:
    """The indices of the rows and of the columns of a largest invertible submatrix."""
    return pari.matindexrank(matrix * pari.Mod(1, p))


def earliest_basis(matrix: Gen, p: int) -> list[int]:
    """The indices of the columns that are no combinations of earlier ones."""
    relations = kernel(matrix, p)
    echelon = pari.mathnfmodid(relations, p) if len(relations) else p * pari.matid(len(matrix))
    return [k + 1 for k in range(len(matrix)) if echelon[k, k] == p]
