"""A field's polynomial modulo small primes, which settles many questions in milliseconds."""

import itertools
import math
from collections import Counter
from collections.abc import Iterator

import gmpy2

from cyclolab.engine import Gen, cached, pari
from cyclolab.fields.core.model import Field

_PRIMES_FOR_AN_OBSTRUCTION = 8


class Residues:
    """Reduction of polynomials over the base modulo a prime of the base.

    ``y`` is the image of the base's generator in the residue field, which has ``size`` elements.
    """

    def __init__(self, field: Field, p: int, y: Gen, size: int) -> None:
        self.p, self.size, self.y = p, size, y
        self.modulus = self(field.modulus)

    def __call__(self, polynomial: Gen) -> Gen:
        return pari.subst(pari.liftall(polynomial), pari.y, self.y) * self.y**0

    def frobenius(self, k: int = 1) -> Gen:
        """The image of x under the k-th power of the Frobenius."""
        return (pari.Mod(pari.x * self.y**0, self.modulus) ** pari(self.size) ** k).lift()

    def is_separable(self) -> bool:
        return bool(pari.poldegree(pari.gcd(self.modulus, self.modulus.deriv())) == 0)

    def degrees(self) -> list[int]:
        """The degrees of the irreducible factors of the modulus, for a prime field.

        They are the lengths of the cycles in which the Frobenius permutes the roots.
        """
        return sorted(map(int, pari.factormod(self.modulus.lift(), self.p, 1)[0]))

    def splits(self) -> bool:
        """Whether all the roots lie in the residue field."""
        return bool(self.modulus.poldegree() == 1 or self.frobenius() == pari.x)


def residues_at(field: Field, prime: Gen) -> Residues:
    """The reduction at one of PARI's prime ideals of the base."""
    nf, p, f = field.base.model.nf, int(prime.pr_get_p()), int(prime.pr_get_f())
    y = pari.nfmodpr(nf, field.base.model.reduce(pari.y), pari.nfmodprinit(nf, prime))
    return Residues(field, p, pari.trace(y) if f == 1 else y, p**f)


def primes_after(p: int) -> Iterator[int]:
    """The prime numbers above p, in order."""
    return filter(gmpy2.is_prime, itertools.count(p + 1))


def degree_one_primes(field: Field, after: int = 1) -> Iterator[Residues]:
    """The primes of degree one of the base modulo which the polynomial is separable, in order."""
    below = field.base.model.polynomial
    discriminant = pari.poldisc(below)
    for p in primes_after(after):
        if discriminant % p:
            roots = sorted(map(int, pari.polrootsmod(below, p).lift()))
            reductions = (Residues(field, p, pari.Mod(root, p), p) for root in roots)
            yield from filter(Residues.is_separable, reductions)


def independent_primes(field: Field) -> Iterator[Residues]:
    """The primes of degree one, less those that repeat the last one's polynomial."""
    reductions = itertools.groupby(degree_one_primes(field), lambda r: str(r.modulus))
    return (next(alike) for _, alike in reductions)


def rational_primes(field: Field) -> Iterator[Residues]:
    """The prime numbers modulo which a field's rational polynomial is separable, in order."""
    reductions = (Residues(field, p, pari.Mod(0, p), p) for p in primes_after(1))
    return filter(Residues.is_separable, reductions)


@cached
def most_automorphisms(field: Field) -> int:
    """A multiple of the number of automorphisms over the base.

    They act freely on the roots and commute with the Frobenius. So their number divides that of
    the roots that lie in its cycles of any one length.
    """
    bound = field.relative_degree
    for residues in itertools.islice(independent_primes(field), _PRIMES_FOR_AN_OBSTRUCTION):
        bound = math.gcd(bound, *(d * k for d, k in Counter(residues.degrees()).items()))
        if bound == 1:
            break
    return bound
