"""Ideals factored into primes, and the splitting of rational primes."""

import math
from fractions import Fraction

import pytest

import cyclolab as cl


def kinds(factors):
    return [(P.e, P.f, k) for P, k in factors]


def test_primes_that_divide_the_index():
    K = cl.NumberField("x^4 - 18x^2 + 9")
    assert kinds(K.factor(3)) == [(2, 2, 2)]
    assert not K.ideal(3).is_prime
    assert K.factor(3)[0][0].is_prime
    assert kinds(cl.NumberField("x^3 + x^2 - 2x + 8").factor(2)) == [(1, 1, 1)] * 3


@pytest.mark.parametrize("value", [15, "7/10", "theta^2 + j", "(3 - j)/theta"])
def test_a_factorisation_multiplies_back(value):
    K = cl.NumberField("Q(j, 2cos(pi/14))")
    factors = K.factor(value)
    assert math.prod((P**k for P, k in factors), start=K.ideal(1)) == K.ideal(value)
    assert math.prod(Fraction(P.p) ** (P.f * k) for P, k in factors) == K(value).norm()
    assert all(P.valuation(value) == k and K.ideal(*P.generators) == P for P, k in factors)


def test_the_splitting_table_follows_quadratic_reciprocity():
    table = cl.NumberField("x^2 - 5").splitting()
    assert {p for p, primes in table.items() if len(primes) == 2} == {
        p for p in table if p % 5 in (1, 4)
    }
    with pytest.raises(cl.InputError, match="15 is not"):
        cl.NumberField("x^2 - 5").splitting([15])
