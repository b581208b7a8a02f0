"""Orders of a cyclic algebra by formulas, which leave little to the general method.

The formulas give graded orders ⊕ 𝔞ₖ·eᵏ, with ideals 𝔞ₖ of K.
"""

import math
from collections.abc import Iterable, Mapping, Sequence

from cyclolab import progress
from cyclolab.algebras.core.hereditary import hereditary
from cyclolab.algebras.core.lattice import ZLattice
from cyclolab.algebras.core.maximal import from_hereditary
from cyclolab.algebras.cyclic.model import CyclicModel
from cyclolab.engine import Gen, convert, core, pari
from cyclolab.fields import FieldElement, Ideal, PrimeIdeal, PrimeModel, inner


def _above(model: CyclicModel, prime: PrimeModel) -> list[PrimeModel]:
    """The primes of K above one of the base, in such an order that σ takes each to the last."""
    found = [P for P in inner.primes_above(model.field, prime.p) if inner.lies_over(P, prime)]
    chain = found[:1]
    while len(chain) < len(found):
        image = model.sigma * chain[0].prime.pr_get_gen()
        chain.insert(0, next(P for P in found if pari.nfeltval(model.nf, image, P.prime) > 0))
    return chain


def _graded(model: CyclicModel, exponents: Sequence[tuple[PrimeModel, list[int]]]) -> ZLattice:
    """The order in which each prime has its k-th exponent in layer k."""

    def ideal(k: int) -> Gen:
        factors = [[P.prime, pari(row[k])] for P, row in exponents if row[k]]
        product = pari.idealfactorback(model.nf, convert.from_rows(factors)) if factors else 1
        return pari.idealhnf(model.nf, product)

    return ZLattice.diagonal(model, list(map(ideal, range(model.degree))))


def natural(model: CyclicModel, gamma: FieldElement) -> ZLattice:
    """⊕ O_K·eᵏ. Where γ has the valuation -v < 0, layer k is multiplied by 𝔭^⌈kv/n⌉."""
    n = model.degree
    poles = () if gamma.is_integral else gamma.field.ideal(1, gamma).factor()
    exponents = [
        (P, [-(k * v // n) * P.e // prime.e for k in range(n)])
        for prime, v in poles
        for P in _above(model, core(prime))
    ]
    return _graded(model, exponents)


def _where_unramified(n: int, g: int, v: int, i: int) -> list[int]:
    """The exponents of a maximal order at the i-th of g primes above one where γ has valuation v.

    There the algebra is the g×g matrices over one of degree n/g and index m, whose elements of
    valuation 0 or more are a maximal order. The part of layer k at this prime is the entry
    (i, i + k). Row r is scaled by the valuation rv/n, rounded to the (1/m)Z that elements have.
    """
    m = n // g // math.gcd(v, n // g)
    return [-(((i + k) * v * m // n - i * v * m // n) // m) for k in range(n)]


def _largest_graded(model: CyclicModel, bad: Iterable[PrimeModel]) -> ZLattice:
    """An order above the natural one that is maximal where K is unramified.

    Elsewhere it has the elements of valuation 0 or more, e having that of γ over n. That order is
    hereditary where K is tame.
    """
    n, exponents = model.degree, []
    for prime in bad:
        chain = _above(model, prime)
        v = int(chain[0].valuation(model.gamma.absolute))
        for i, P in enumerate(chain):
            if P.e > prime.e:
                exponents.append((P, [-(k * v // n) for k in range(n)]))
            else:
                exponents.append((P, _where_unramified(n, len(chain), v, i)))
    return _graded(model, exponents)


def _hereditary(model: CyclicModel, order: ZLattice, prime: PrimeModel) -> ZLattice:
    """The order made hereditary at a prime, which `_largest_graded` is unless that is wild.

    A uniformizer Π of all the primes of K above it normalises the order, so it serves for p.
    """
    p, nf, chain = prime.p, model.nf, _above(model, prime)
    if chain[0].e // prime.e % p:
        return order
    ideal = pari.idealfactorback(nf, [p, *(P.prime for P in chain)], [1] + [-1] * len(chain))
    quotient = pari.nfalgtobasis(nf, pari.idealtwoelt(nf, pari.idealhnf(nf, ideal), p))
    return hereditary(order, p, model.left(pari.Col(quotient, model.dimension))).order


def maximal(model: CyclicModel, indices: Mapping[PrimeIdeal, int], discriminant: Ideal) -> ZLattice:
    """A maximal order above the natural one, given the discriminant that it must have.

    ``indices`` has the local index at each prime of γ and at each that ramifies in K.
    """
    order, nf = _largest_graded(model, map(core, indices)), core(discriminant).nf
    excess = pari.idealdiv(nf, model.discriminant(order), core(discriminant).hnf)
    for public, index in indices.items():
        prime, rank = core(public), model.dimension
        if missing := int(pari.idealval(nf, excess, prime.prime)) // 2 * prime.f:
            with progress.step(f"enlarging an order of rank {rank} at {prime.p}", rank > 300):
                start, order = order, _hereditary(model, order, prime)
                missing -= int(pari.valuation(start.volume / order.volume, prime.p))
                order = from_hereditary(model, order, prime, index=index, missing=missing)
    return order
