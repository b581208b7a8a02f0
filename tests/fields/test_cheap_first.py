"""Witnesses, easy places and conics come before class groups and factoring.

A question that waited for those would never end, as P is a product of two primes of 40 digits.
"""

import random
from fractions import Fraction

import numpy as np
import pytest
import sympy
from support.fields import N

import cyclolab as cl
from cyclolab.engine import core, guarded
from cyclolab.fields.theory import easy_norms, primes

p = 10**40 + 121
P = p * (10**41 + 109)


@pytest.mark.parametrize(
    ("base", "extension", "gamma"),
    [
        ("Q", "x^2 - (10^13 + 37)", -1),
        ("Q", "x^2 - (10^24 + 49)", 10**24 + 121),
        ("Q", f"x^2 - 5*{P}^2", Fraction(-11, P**2)),
        ("Q", f"x^2 - {P}", 1 - P),
        ("Q", f"x^3 - {p}", p),
        ("Q", f"x^3 - {P}", 8 * P**2),
        ("Q", f"x^5 - {P}", P + 77**5),
        ("Q(j)", f"x^3 - {P}", Fraction(1, P)),
        ("Q(i)", "x^2 - (10^24 + 49)", 10**24 + 121),
        ("Q", f"x^3 - {P}", 8 * P + 1),
        ("Q", f"x^2 + {P}", 4 * P + 9),
    ],
    ids=range(11),
)
def test_a_large_norm_equation_is_solved(base, extension, gamma):
    (solution,) = N(base).extension(extension).solve_norm(gamma)
    assert solution.relative_norm() == gamma


@pytest.mark.parametrize("base", ["Q", "Q(i)", "Q(sqrt(5))", "Q(sqrt(-5))", "t^3 - t - 1"])
def test_the_descent_solves_a_conic(base):
    draw, F = random.Random(1), N(base)

    def number(size):
        return sum(draw.randrange(-size, size) * w for w in F.integral_basis)

    for _ in range(4):
        d = number(10 ** (20 // F.degree))
        K = F.extension(f"z^2 - ({d})/9")
        gamma = (number(10**3) + number(10**3) * K.generator).relative_norm() / 49
        assert K.solve_norm(gamma)[0].relative_norm() == gamma


def test_integral_solutions_of_a_definite_form():
    K = N(f"x^2 + {p}")
    assert K.solve_norm(2, integral=True) == [] and K.solve_norm(2, integral=True).proof == "proved"
    assert {a * a for a in K.solve_norm(p + 4, True)} == {K("(x + 2)^2"), K("(x - 2)^2")}
    assert N(f"x^2 - {p}").solve_norm(1, integral=True) == [1]
    for d, units in ((1, 4), (5, 2), (14, 2)):
        for n in range(1, 70):
            points = sum(x * x + d * y * y == n for x in range(-9, 10) for y in range(-9, 10))
            assert len(N(f"x^2 + {d}").solve_norm(n, integral=True)) * units == points


@pytest.mark.parametrize(
    ("base", "a", "b", "is_division"),
    [
        ("Q", 1, P, False),
        ("Q", P, -P, False),
        ("Q", P, 1 - P, False),
        ("Q", -1, P**2, False),
        ("Q", -1, -P, True),
        ("Q", 5 * P, 2, True),
        ("Q(i)", -1, P, False),
        ("Q(sqrt(2))", -P, -1, True),
    ],
    ids=range(8),
)
def test_a_quaternion_algebra_is_decided_without_factoring(base, a, b, is_division):
    A = cl.quaternion_algebra(base, a, b)
    assert A.is_division == is_division
    if not is_division:
        assert A.invariants == {} and A.zero_divisor() and not A.zero_divisor().reduced_norm()


def test_a_power_in_gamma_is_not_factored():
    assert cl.quaternion_algebra("Q", -1, 3 * P**2).invariants == {
        2: Fraction(1, 2),
        3: Fraction(1, 2),
    }
    assert N("Q(2cos(2pi/7))").norm_test(2 * P).order == 3  # 2 is inert.


@pytest.mark.parametrize(
    ("base", "extension"),
    [("Q", "sqrt(-7)"), ("Q", "zeta5"), ("Q", "zeta7"), ("Q(j)", "x^3 - 10"), ("Q(i)", "x^4 - 3")],
)
def test_the_easy_places_agree_with_the_symbols(base, extension):
    K, draw, settled = N(base).extension(extension), random.Random(2), 0
    for _ in range(20):
        gamma = K.base(draw.choice([-1, 1]) * draw.randrange(1, 30) ** draw.randrange(1, 4))
        divisor, is_all = guarded(easy_norms.order_modulo_norms)(core(K), core(gamma))
        order = K.norm_test(gamma).order
        assert order == divisor if is_all else order % divisor == 0
        settled += is_all
    assert settled > 5


def test_a_verdict_does_not_wait_for_the_order():
    test = N("Q(zeta5)").norm_test(-P)
    assert not test and "a multiple of 2" in repr(test)
    assert "has index 1" in cl.quaternion_algebra("Q", 1, P).explain()


def test_the_field_of_a_cosine_holds_its_sine():
    K = N("Q(cos(8.6*pi/180), sin(8.6*pi/180))")
    assert K.degree == 240 and K("cos(8.6*pi/180)") ** 2 + K("sin(8.6*pi/180)") ** 2 == 1
    assert float(K("sin(8.6*pi/180)")) == pytest.approx(np.sin(np.radians(8.6)))


def test_a_closure_equals_its_own_text():
    closure = N("x^6 + 2x^2 + 2").galois_closure()
    assert closure.degree == 48 and N(str(closure)) == closure


def test_a_rational_sextic_over_a_large_base_is_not_cyclic():
    F, draw = N("Q(zeta7)"), random.Random(3)
    for _ in range(60):
        terms = (f"{draw.randrange(10**15)}/{draw.randrange(10**15)}*x^{k}" for k in range(6))
        K = F.extension(f"x^6 + {' + '.join(terms)}")
        assert not K.is_cyclic and not K.is_galois


@pytest.mark.parametrize("definition", ["x^3 - x - 7", "x^2 + 5", "Q(zeta12)", "x"])
def test_the_ideals_are_those_that_pari_lists(definition, monkeypatch):
    K, listed = N(definition), N(definition).ideals(300)
    monkeypatch.setattr(primes, "MOST_FOR_IDEALLIST", 0)
    assert K.ideals(300) == listed


@pytest.mark.parametrize("degrees", ["8.6", "13", "16.8", "0.5"])
@pytest.mark.parametrize(
    ("alphabet", "scale"), [("QAM", "sqrt(2)"), ("HEX", "sqrt(-15)"), ("PAM", "1")]
)
def test_a_cosine_and_its_sine_lie_in_one_cyclotomic_field(degrees, alphabet, scale):
    where = {"c": f"cos({degrees}*pi/180)", "d": f"sin({degrees}*pi/180)"}
    code = cl.code_from_formula(f"[c*s1, d*s1]*{scale}", where, alphabet)
    angle, factor = np.radians(float(degrees)), complex(sympy.sympify(scale))
    assert code.is_exact
    assert np.allclose(code.encode([1]), factor * np.array([[np.cos(angle), np.sin(angle)]]))


@pytest.mark.parametrize("factor", ["sqrt(7)", "cos(pi/7)"])
def test_a_field_of_angles_that_is_too_large_is_refused(factor):
    with pytest.raises(cl.LimitExceeded, match="degree"):
        cl.code_from_formula(f"{factor}*[cos(8.6*pi/180)*s1, sin(8.6*pi/180)*s1]")


@pytest.mark.parametrize("order", [3, 4, 5, 8, 12, 15, 21, 24, 40])
def test_square_roots_in_a_cyclotomic_field(order):
    K = N(f"Q(zeta{order})")
    for radicand in (Fraction(a, b) for a in range(-21, 22) for b in (1, 8) if a):
        text = f"sqrt({radicand})"
        assert (text in K) == bool(K.roots(f"t^2 - ({radicand})"))
        assert text not in K or complex(K(text)) == pytest.approx(complex(radicand) ** 0.5)
