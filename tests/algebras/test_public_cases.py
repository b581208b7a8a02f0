"""Norm equations, Hilbert symbols and cyclic algebras from Hecke's tests."""

import itertools

import pytest
from support.fields import N

import cyclolab as cl


@pytest.mark.parametrize(
    ("base", "extension", "gamma"),
    [
        ("a^2+3*a+1", "x^2+(a+5)*(-2*a+2)", "-a*(-2*a+2)"),
        ("a^2-2", "x^2-7", "324"),
        ("a^2+3*a+1", "x^2-(a-1)", "a+3"),
        ("a^2+5", "x^2+11*(4*a-22)", "-11"),
        ("Q", "sqrt(-2)", "2"),
    ],
)
def test_a_norm_has_a_preimage(base, extension, gamma):
    K = N(base).extension(extension)
    assert K.norm_test(gamma).preimage().relative_norm() == K.base(gamma)


def ramified(base, a, b):
    return {place.p for place in cl.CyclicAlgebra(N(base).extension(f"sqrt({a})"), b).invariants}


def test_dyadic_hilbert_symbols():
    partners = {2: [3, 5, 6], 3: [2, 3, 7, 8], 5: [2, 6, 8], 6: [2, 5, 6, 7, 8], 7: [3, 6, 7]}
    partners[8] = partners[2]
    for a, b in itertools.product(range(1, 9), repeat=2):
        assert (2 in ramified("Q", a, b)) == (b in partners.get(a, ())), (a, b)
    assert not any(ramified("a^3-3a-1", "a", -3))
    assert 2 not in ramified("a^2-2", "9278908160780559301/4*a+6561375391013480455/2", -2)


def test_indices():
    verdicts = [cl.CyclicAlgebra(N("x^2+1"), gamma).is_division for gamma in (1, 3, 4)]
    assert verdicts == [False, True, False]
    for base in ("a^2-5", "a^3-2", "a^2-2"):
        assert cl.CyclicAlgebra(N(base).extension("t^2+1"), -1).index == 2
    assert cl.quaternion_algebra(N("Q(i)"), -1, -1).index == 1
    assert cl.CyclicAlgebra(N("Q(i)").extension("sqrt(-1)"), -1).index == 1


@pytest.mark.parametrize(
    ("base", "extension", "gamma"),
    [("a^6+a^3+1", "y^2-2", -1), ("Q", "x^2-2", 1), ("Q", "x^2+2", 2), ("Q", "x^2+4", 4)],
)
def test_a_split_algebra_has_a_zero_divisor(base, extension, gamma):
    divisor = cl.CyclicAlgebra(N(base).extension(extension), gamma).zero_divisor()
    assert divisor != 0 and divisor.reduced_norm() == 0


@pytest.mark.parametrize(
    ("first", "second", "are_isomorphic"),
    [
        (("x^2-5", 12, "-x"), ("x^2-192", 75645, "-x"), True),
        (("x^2-5", 3, "-x"), ("x^2-192", 3, "-x"), False),
        (
            ("x^3+3*x^2-1", -30, "-x^2-3*x-1"),
            ("x^3+15*x^2+14*x+3", -60, "-3*x^2-44*x-28"),
            True,
        ),
        (
            ("x^4+2*x^3+4*x^2-2*x+11", 3, "-1/2*x^2-x-3/2"),
            ("x^4+4*x^3-14*x^2-x+11", -3, "12/19*x^3+59/19*x^2-106/19*x-87/19"),
            True,
        ),
        (
            ("x^6+9*x^4+14*x^2+1", 2, "4/5*x^5+7*x^3+51/5*x"),
            ("x^6+18*x^4+56*x^2+8", 1, "1/5*x^5+7/2*x^3+51/5*x"),
            False,
        ),
    ],
)
def test_invariants_tell_algebras_apart(first, second, are_isomorphic):
    A, B = (cl.CyclicAlgebra(N(field), gamma, sigma) for field, gamma, sigma in (first, second))
    assert (A.invariants == B.invariants) is are_isomorphic
