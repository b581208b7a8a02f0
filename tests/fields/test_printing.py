"""Fields and their objects print in the user's letters, and what is printed reads back."""

import functools
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st
from support.fields import elements

import cyclolab as cl

TOWERS = [
    ["Q"],
    ["x"],
    ["Q(j)"],
    ["3t^3 - 2"],
    ["x^2 - 2", "i"],
    ["p^2 - 3", "i"],
    ["n^2 + 2", "u^2 - n"],
    ["e^2 - 5", "t^2 - 3", "a^2 + e"],
    ["Q(sqrt(-7))", "cbrt(2)"],
    ["Q(sqrt(2))", "zeta5"],
    ["Q(zeta5)", "sqrt(2)"],
    ["Q(i)", "2cos(2pi/7)"],
    ["Q(i)", "sqrt(-1)"],
    ["Q(i)", ["x^2 - 2", "x^2 - 3"]],
    [["x^2 - 2", "x^4 - 2"]],
    ["Q(j, (1 + √5)/2, sqrt(2 + j))"],
    ["Q(t = 2^(1/3), -exp(2pi i/3)/7)"],
    ["i^2 + 2", "θ_1^2 - i"],
    ["X^2 - 2", "x^2 - X - 5"],
    ["Q(tan(pi/8))", "Q(zeta8^3)"],
]
ROOTS = [("x^3 - 2", -1j), ("x^4 - 10x^2 + 1", -0.3), ("10^20(x - 1)^2 - 2", 0)]


@functools.cache
def fields():
    towers = [
        functools.reduce(lambda F, d: F.extension(d), rest, cl.NumberField(first))
        for first, *rest in TOWERS
    ]
    chosen = [cl.NumberField(text, root=root) for text, root in ROOTS]
    derived = [chosen[0].compositum("x^2 + 1"), *cl.NumberField("x^4 - 2", root=1j).subfields()]
    return [*towers, *chosen, *derived, cl.NumberField(chosen[0].generator + 1)]


def printed(value):
    return repr(value), value._repr_latex_()


def test_a_field_reads_back_with_its_base_and_letters():
    for K in fields():
        for text in printed(K):
            L = cl.NumberField(text)
            assert (L, L.base) == (K, K.base), text
            assert L(repr(K.generator)) == K.generator, text


def test_an_automorphism_reads_back():
    for K in fields():
        for sigma in K.automorphisms(absolute=True):
            assert all(cl.Automorphism(K, text) == sigma for text in printed(sigma)), sigma


RATIONALS = st.integers(-2, 2) | st.fractions(-9, 9, max_denominator=6) | st.just(10**50)


@settings(max_examples=200)
@given(st.integers(0, 99), st.lists(RATIONALS, min_size=1, max_size=8))
def test_an_element_and_its_ideal_read_back(index, coefficients):
    K = fields()[index % len(fields())]
    a = sum((c * w for c, w in zip(coefficients, K.integral_basis[::-1], strict=False)), K(0))
    assert all(K(text) == a for text in printed(a)), a
    ideal = K.ideal(30, a)
    assert all(K.ideal(text) == ideal for text in printed(ideal)), ideal


def test_numbers_beyond_pythons_limit_on_digits_read_back():
    K = cl.NumberField("Q(i)")
    a = K(Fraction(16**4000 + 1, 3)) * K.generator
    assert K(repr(a)) == a


@given(elements())
def test_what_is_printed_is_read_back(drawn):
    (a,) = drawn
    assert a.field(str(a)) == a.field(a._repr_latex_()) == a.field(a._text("ascii")) == a


def test_numbers_of_thousands_of_digits_are_read_back():
    K = cl.NumberField("x^2 - 2")
    a = K("1 + x") ** 20000
    assert K(str(a)) == a


def test_printing_in_the_users_letters():
    K = cl.NumberField("Q(j, 2cos(pi/14))")
    assert repr(K.factor(7)).splitlines()[0] == "(7) = 𝔭₁⁶𝔭₂⁶"
    assert r"\mathfrak{p}_{1}^{6}" in K.factor(7)._repr_latex_()
    assert [str(P) for P, _ in cl.NumberField("t^3 - 2").factor(31)] == [
        "(31, t - 7)",
        "(31, t - 4)",
        "(31, t + 11)",
    ]
