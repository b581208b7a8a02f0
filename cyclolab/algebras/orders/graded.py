"""Orders of the form ⊕ 𝔞ₖ·eᵏ, with ideals 𝔞ₖ of K."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

import cyclolab as cl
from cyclolab.algebras.orders.frame import Frame, frame_of
from cyclolab.algebras.orders.span import Span
from cyclolab.engine import Gen, convert, core, pari
from cyclolab.fields import inner
from cyclolab.fields.inner import PrimeModel


def above(frame: Frame, prime: PrimeModel) -> list[PrimeModel]:
    """The primes of K above one of the base, in such an order that σ takes each to the last."""
    found = [P for P in inner.primes_above(frame.field, prime.p) if inner.lies_over(P, prime)]
    chain = found[:1]
    while len(chain) < len(found):
        image = frame.sigma * chain[0].prime.pr_get_gen()
        chain.insert(0, next(P for P in found if pari.nfeltval(frame.nf, image, P.prime) > 0))
    return chain


def _span(frame: Frame, exponents: Iterable[tuple[PrimeModel, Sequence[int]]]) -> Span:
    """The order in which each prime has its k-th exponent in layer k."""
    pairs, nf = list(exponents), frame.nf

    def ideal(k: int) -> Gen:
        factors = [[P.prime, pari(row[k])] for P, row in pairs if row[k]]
        product = pari.idealfactorback(nf, convert.from_rows(factors)) if factors else 1
        return pari.idealhnf(nf, product)

    return Span.diagonal(list(map(ideal, range(frame.n))))


def natural(algebra: cl.CyclicAlgebra) -> Span:
    """⊕ O_K·eᵏ. Where γ has the valuation -v < 0, layer k is multiplied by 𝔭^⌈kv/n⌉."""
    frame, n, gamma = frame_of(algebra), algebra.degree, algebra.gamma
    poles = () if gamma.is_integral else gamma.field.ideal(1, gamma).factor()
    return _span(
        frame,
        (
            (P, [-(k * v // n) * P.e // prime.e for k in range(n)])
            for prime, v in poles
            for P in above(frame, core(prime))
        ),
    )


def _where_unramified(n: int, g: int, v: int, i: int) -> list[int]:
    """The exponents of a maximal order at the i-th of g primes above one where γ has valuation v.

    There the algebra is the g×g matrices over one of degree n/g and index m, whose elements of
    valuation 0 or more are a maximal order. The part of layer k at this prime is the entry
    (i, i + k). Row r is scaled by the valuation rv/n, rounded to the (1/m)Z that elements have.
    """
    m = n // g // math.gcd(v, n // g)
    return [-(((i + k) * v * m // n - i * v * m // n) // m) for k in range(n)]


def largest(frame: Frame, bad: Iterable[PrimeModel]) -> Span:
    """An order above the natural one that is maximal where K is unramified.

    Elsewhere it has the elements of valuation 0 or more, e having that of γ over n. That order is
    hereditary where K is tame.
    """
    n, exponents = frame.n, []
    for prime in bad:
        chain = above(frame, prime)
        v, is_ramified = int(chain[0].valuation(frame.gamma.absolute)), chain[0].e > prime.e
        for i, P in enumerate(chain):
            plain = [-(k * v // n) for k in range(n)]
            exponents.append((P, plain if is_ramified else _where_unramified(n, len(chain), v, i)))
    return _span(frame, exponents)
