"""Find a zero divisor in a cyclic algebra that is not a division algebra."""

from __future__ import annotations

import itertools
from typing import TYPE_CHECKING

from cyclolab.algebras.element import AlgebraElement
from cyclolab.engine import convert
from cyclolab.engine.session import Gen, pari
from cyclolab.errors import LimitExceeded
from cyclolab.fields import naming, towers
from cyclolab.fields.element import FieldElement
from cyclolab.fields.presentation import small_integers

if TYPE_CHECKING:
    from cyclolab.algebras.algebra import CyclicAlgebra

_MOST_TWISTS = 500


def find(algebra: CyclicAlgebra) -> AlgebraElement:
    """A zero divisor, from a norm equation in as small a field as will do.

    Let l be a prime that divides n/index. Then γ is a norm from the subfield of degree l.
    """
    n = algebra.degree
    primes = [p for p, _ in convert.factor_integer(n // algebra.index)]
    e = algebra.element([0, 1])
    for prime in primes:
        if n // prime % prime:
            # e^(n/l) generates the Galois group of that subfield, and its l-th power is γ.
            subfield = towers.adjoin(
                algebra.field.base, _subfield_generator(algebra, prime), naming.by_letter("w_0")
            )
            return e ** (n // prime) - subfield.norm_test(algebra.gamma).preimage()
    if algebra.index == 1:
        return e - algebra._test.preimage()
    generator = _subfield_generator(algebra, primes[0])
    for twist in itertools.islice(small_integers(algebra.field), _MOST_TWISTS):
        found = _in_centralizer(algebra.element([0, twist]), generator, primes[0])
        if found is not None and found and not found.reduced_norm():
            return found
    raise LimitExceeded(f"no zero divisor showed among {_MOST_TWISTS} subfields, though one exists")


def _subfield_generator(algebra: CyclicAlgebra, degree: int) -> FieldElement:
    """A generator of the subfield of this prime degree over the base: a trace down to it."""
    field, sigma = algebra.field, algebra.sigma
    steps = [sigma**k for k in range(0, algebra.degree, degree)]
    traces = (sum((s(field.generator**m) for s in steps), field(0)) for m in itertools.count(1))
    return next(t for t in traces if sigma(t) != t)


def _in_centralizer(u: AlgebraElement, w: FieldElement, prime: int) -> AlgebraElement | None:
    """A zero divisor that commutes with z = uˡ, if the field L = F(z) splits the algebra.

    The centralizer of L is the cyclic algebra (L(w)/L, σ, z) of degree l, in which u - b is a
    zero divisor when b has norm z.
    """
    algebra = u.algebra
    base, z = algebra.field.base, u**prime
    constant = base((u**algebra.degree).coefficients[0])
    binomial = pari.x ** (algebra.degree // prime) - constant._absolute
    (factor, _), *others = towers.factors(base, binomial)

    def at_z(polynomial: Gen) -> AlgebraElement:
        terms = convert.coefficients(polynomial, pari.x, algebra.degree // prime)
        return sum(
            (z**k * base._from_absolute(c) for k, c in enumerate(terms)), algebra.element([])
        )

    if others:
        return at_z(factor)
    middle = towers.simple_extension(base, binomial, naming.by_letter("z_0"))
    top = towers.adjoin(middle, w, naming.by_letter("w_0"))
    if top.relative_degree < prime or not (test := top.norm_test(middle.generator)).is_norm:
        return None
    b = algebra.element([])
    for k, c in enumerate(convert.coefficients(test.preimage()._polynomial, pari.x, prime)):
        in_z = pari.subst(middle._from_absolute(c)._polynomial, pari.x, middle._scale * pari.x)
        b += at_z(in_z) * (top._scale * w) ** k
    return u - b
