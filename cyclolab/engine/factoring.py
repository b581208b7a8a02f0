"""Factor polynomials in x over Q[y]/(T).

PARI bounds the factors in floating point, and version 2.17 gives up if T has roots that are very
close. Trager's method of norms is slower, but exact throughout, and takes over then.
"""

from cyclolab.engine.routines import Routines
from cyclolab.engine.session import Gen, pari, unless_precision_is_lost

_GP = Routines(__file__)


def factors(modulus: Gen, polynomial: Gen) -> Gen:
    """The matrix of the irreducible factors and their multiplicities."""
    with unless_precision_is_lost():
        return pari.nffactor(modulus, polynomial)
    return _GP.by_norms(polynomial, modulus)


def roots(modulus: Gen, polynomial: Gen) -> list[Gen]:
    """The distinct roots in the field."""
    with unless_precision_is_lost():
        return list(pari.nfroots(modulus, polynomial))
    found = _GP.by_norms(polynomial, modulus)[0]
    return [-pari.polcoef(f, 0) / pari.pollead(f) for f in found if f.poldegree() == 1]


def inclusions(source: Gen, target: Gen) -> list[Gen]:
    """The roots of one irreducible polynomial in y modulo another."""
    with unless_precision_is_lost():
        find = pari.nfisisom if source.poldegree() == target.poldegree() else pari.nfisincl
        return list(find(source, target) or [])
    return roots(target, pari.subst(source, pari.y, pari.x))
