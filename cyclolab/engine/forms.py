"""Quadratic forms, by their Gram matrices: values, changes of basis and completed squares."""

from fractions import Fraction

from cyclolab.engine.convert import to_fraction
from cyclolab.engine.routines import Routines
from cyclolab.engine.session import Gen, pari

_GP = Routines(__file__)


def norm_of(gram: Gen, vector: Gen) -> Gen:
    """The value of the form at a vector."""
    return pari.qfeval(gram, vector)


def norms_of(gram: Gen, vectors: Gen) -> Gen:
    """The values of the form at the columns of a matrix."""
    return _GP.norms_of(gram, vectors)


def norm_step(gram: Gen) -> Fraction:
    """The greatest number of which all values of the form are whole multiples."""
    diagonal = [gram[k, k] for k in range(len(gram))]
    return to_fraction(pari.content([2 * pari.content(gram), *diagonal]))


def transformed(gram: Gen, basis: Gen) -> Gen:
    """The Gram matrix of the columns of ``basis``."""
    return basis.mattranspose() * gram * basis


def completed_squares(gram: Gen, y_bar: Gen | int = 0) -> Gen:
    """The upper triangular matrix with the squared Gram-Schmidt lengths on its diagonal.

    Above the diagonal stand the μ, or their conjugates if the form is Hermitian. For entries in a
    field, give the conjugate of its generator y. PARI's ``qfgaussred`` takes symmetric forms only,
    and for reals it chooses its own order of the basis.
    """
    return _GP.completed_squares(gram, y_bar)
