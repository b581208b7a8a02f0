"""The division algebra with given invariants."""

import random
from fractions import Fraction

import pytest
import sympy
from support.fields import N

import cyclolab as cl


@pytest.mark.parametrize("base", ["Q", "Q(j)", "y^2 + 5", "2y^2 - 3", "y^3 - y - 1", "Q(zeta8)"])
@pytest.mark.parametrize("n", [2, 3, 4, 6])
def test_random_invariants_come_back(base, n):
    F, draw = N(base), random.Random(n)
    first, last, *others = draw.sample([P for P, _ in F.factor(210)], 4)
    wanted = {first: Fraction(1, n)} | {P: Fraction(draw.randrange(n), n) for P in others}
    wanted |= {v: Fraction(draw.randrange(2), 2) for v in F.real_places if n % 2 == 0}
    wanted[last] = -sum(wanted.values())
    A = cl.division_algebra(F, n, wanted)
    fresh = cl.CyclicAlgebra(repr(A.field), str(A.gamma), str(A.sigma))
    assert (fresh.field.base, fresh.degree, fresh.is_division) == (F, n, True)
    assert fresh.invariants == {place: x % 1 for place, x in wanted.items() if x % 1}


@pytest.mark.parametrize(
    ("base", "n", "norm"),
    [
        ("Q", 1, 1),
        ("Q", 2, 2**2),
        ("Q", 3, 6**6),
        ("Q", 4, 6**12),
        ("Q", 6, 2**30 * 3**24),
        ("Q", 8, 6**56),
        ("Q(sqrt(5))", 2, 1),
        ("Q(sqrt(2))", 6, 14**24),
        ("Q(sqrt(-7))", 5, 4**20),
        ("Q(zeta5)", 2, 55**2),
    ],
)
def test_the_default_has_the_least_discriminant(base, n, norm):
    A = cl.division_algebra(base, n)
    assert (A.index, A.maximal_order_discriminant.norm()) == (n, norm)


def test_in_wangs_case_the_field_ramifies_at_two():
    A = cl.division_algebra("Q(j)", 8, {2: "1/8", "2 + j": "-1/8"})
    assert A.field.relative_discriminant.norm() % 2 == 0


def test_many_places_and_large_primes():
    for primes in (list(sympy.primerange(40)), [2**89 - 1, 2**127 - 1]):
        A = cl.division_algebra("Q", 2, dict.fromkeys(primes, "1/2"))
        assert [place.p for place in A.invariants] == primes


@pytest.mark.parametrize(
    ("base", "n", "invariants", "reason"),
    [
        ("Q", 3, {2: "1/3", 5: "1/3"}, "sum to 2/3 .* reciprocity"),
        ("Q", 4, {2: "1/2", 3: "1/2"}, "degree 2, not 4"),
        ("Q", 2, {}, "degree 1, not 2"),
        ("Q", 3, {2: "1/3", "∞": "2/3"}, "0 or 1/2"),
        ("Q(i)", 2, {3: "1/2", "∞": "1/2"}, "is complex"),
        ("Q(i)", 2, {"1 + i": "1/2", "1 - i": "1/2"}, "twice"),
        ("Q(i)", 2, {5: "1/2", 3: "1/2"}, "not prime"),
        ("Q", 2, {2: 0.5, 3: 0.5}, "rational number"),
        ("Q", 2, [(2, "1/2")], "must map"),
        ("Q", 0, None, "at least 1"),
    ],
)
def test_impossible_invariants_are_refused(base, n, invariants, reason):
    with pytest.raises(cl.InputError, match=reason):
        cl.division_algebra(base, n, invariants)
