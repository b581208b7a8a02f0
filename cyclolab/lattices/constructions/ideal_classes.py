"""All ideal lattices (I, α) of a field for which α·I·conj(I) is a given ideal.

Up to (I/a, α·a·ā) there are finitely many: one for each class of I that works and each totally
positive unit modulo the norms u·ū.
"""

import contextlib
import itertools
import math
import operator
from collections.abc import Iterator, Sequence
from fractions import Fraction

from cyclolab.engine import Gen, core, pari
from cyclolab.errors import LimitExceeded, NoSuchLattice, NotFree
from cyclolab.fields import FieldElement, Ideal, NumberField, PrimeIdeal, ideal_of, inner
from cyclolab.lattices.core import bases
from cyclolab.lattices.core.module import Module, free_basis
from cyclolab.values.results import proof_remark

MOST_FORMS = 4096
MOST_CLASSES = 100_000
_MOST_RAMIFIED_IDEALS = 16


def _reduced(ideal: Ideal, alpha: FieldElement) -> Iterator[Module]:
    """The reduced module of an ideal, or nothing if the ideal has no basis over the base."""
    with contextlib.suppress(NotFree):
        yield bases.reduced(Module.of(free_basis(ideal), alpha, ideal=ideal))


def up_to_conjugation(
    factors: Sequence[tuple[PrimeIdeal, int]],
) -> list[tuple[PrimeIdeal, Ideal, int]]:
    """One prime P of each conjugate pair in a factorisation, with conj(P) and P's exponent."""
    primes = [P for P, _ in factors]
    triples = ((P, P.conjugate(), m) for P, m in factors)
    return [(P, bar, m) for k, (P, bar, m) in enumerate(triples) if bar not in primes[:k]]


def _halves(target: Ideal) -> Iterator[Ideal]:
    """The ideals I on the primes of the target for which I·conj(I) is the target."""
    choices: list[list[Ideal]] = []
    for P, bar, m in up_to_conjugation(target.factor()):
        if bar == P:
            choices.append([] if m % 2 else [P ** (m // 2)])
        else:
            choices.append([P ** (m - a) * bar**a for a in range(min(m, 0), max(m, 0) + 1)])
    return (math.prod(parts, start=target.field.ideal(1)) for parts in itertools.product(*choices))


def rational_alpha(product: Ideal) -> FieldElement:
    """The greatest rational α for which the product over α may be I·conj(I), with I integral."""
    alpha, field = Fraction(1), product.field
    for p in {P.p for P, _ in product.factor()}:
        above = [(P, P.valuation(product)) for P, _ in field.factor(p)]
        k = min(m // P.e for P, m in above)
        is_odd = any((m - k * P.e) % 2 and P.conjugate() == P for P, m in above)
        alpha *= Fraction(p) ** (k - 1 if is_odd else k)
    return field(alpha)


def with_alpha(product: Ideal, alpha: FieldElement) -> Iterator[Module]:
    """A few reduced modules with this α, on its primes and the product's, with no class group."""
    ideals = itertools.islice(_halves(product / alpha), _MOST_RAMIFIED_IDEALS)
    return (module for ideal in ideals for module in _reduced(ideal, alpha))


def _ideal_classes(product: Ideal) -> Iterator[Ideal]:
    """An ideal of each class for which the product over I·conj(I) is principal, (1) first."""
    field, bnf = product.field, inner.model(product.field).bnf
    orders = [int(k) for k in bnf.bnf_get_cyc()]
    if math.prod(orders) > MOST_CLASSES:
        raise LimitExceeded(
            f"the class number {math.prod(orders)} is above the limit of {MOST_CLASSES}"
        )
    factors = bnf.bnf_get_gen()

    def logarithm(ideal: Ideal) -> Gen:
        return pari.bnfisprincipal(bnf, core(ideal).hnf, 0)

    start = -logarithm(product)
    generators = [ideal_of(field, g) for g in factors]
    steps = [logarithm(g * g.conjugate()) for g in generators]
    for exponents in itertools.product(*map(range, orders)):
        total = sum(map(operator.mul, exponents, steps), start)
        if not any(t % order for t, order in zip(total, orders, strict=True)):
            ideal = pari.idealfactorback(bnf, factors, list(exponents), 1) if orders else pari(1)
            yield ideal_of(field, ideal)


def modules(product: Ideal, what: str) -> Iterator[Module]:
    """One reduced module for each class of (I, α) for which α·I·conj(I) is the product.

    That the list is complete rests on GRH. ``what`` names the modules in a refusal.
    """
    field = product.field
    phases, counter = inner.Phases(core(field)), itertools.count(1)
    for ideal in _ideal_classes(product):
        column = inner.any_generator(core(product / (ideal * ideal.conjugate())))
        assert column is not None
        alpha = phases.make_positive(core(field).from_coordinates(column))
        if alpha is None:
            continue
        for unit in phases.positive_classes():
            if next(counter) > MOST_FORMS:
                raise LimitExceeded(
                    f"the field has more than {MOST_FORMS} {what}, so the search stopped"
                )
            yield from _reduced(ideal, inner.public(alpha) * inner.public(unit))


def none_in(field: NumberField, what: str, reason: str, certify: bool | None) -> NoSuchLattice:
    """The verdict with its proof status. ``certify`` is None if no class group was used."""
    proof = "proved" if certify is None else inner.model(field).proof(certify, if_cheap=True)
    advice = "" if proof == "proved" else "; certify=True removes that"
    place = f"{field!r}, among the ideals of the ring of integers"
    error = NoSuchLattice(f"no {what} lies in {place}: {reason} ({proof_remark(proof)}{advice})")
    error.proof = proof
    return error
