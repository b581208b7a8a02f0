"""What is printed reads back, and text has the value that mpmath gives the same expression."""

import functools
from fractions import Fraction
from typing import NamedTuple

import mpmath
from hypothesis import assume, given, settings
from hypothesis import strategies as st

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


class Written(NamedTuple):
    """Text, its value, and how tightly it binds: 0 a sum, 1 a product, 2 a power, 3 an atom."""

    text: str
    value: object
    level: int


def within(part, level, brackets="({})"):
    return part.text if part.level >= level else brackets.format(part.text)


def turn(k, n):
    return mpmath.expjpi(mpmath.mpf(2 * k) / n)


def atoms():
    with mpmath.workdps(60):
        spellings = {
            mpmath.mpc(0, 1): ["i", "I", "sqrt(-1)", "ζ₄", "\\mathrm{i}"],
            turn(1, 3): ["ω", "\\omega", "exp(2pi i/3)"],
            turn(1, 8): ["zeta8", "ζ₈", "\\zeta_{8}", "(e^{\\pi i/4})"],
            mpmath.sqrt(2): ["sqrt(2)", "\\sqrt{2}", "(√2)", "root(4, 4)", "Sqrt[2]"],
            mpmath.cospi(mpmath.mpf(1) / 12): ["cos(pi/12)", "(\\sin\\frac{5\\pi}{12})"],
            mpmath.mpf(1) / 4: ["0.25", "(¼)", "(\\frac14)"],
            mpmath.mpf(3): ["3", "003", "cbrt(27)"],
            mpmath.mpf(10**12): ["1000000000000"],
        }
    return [Written(text, value, 3) for value, texts in spellings.items() for text in texts]


@st.composite
def combined(draw, parts):
    a, b = draw(parts), draw(parts)
    brackets = draw(st.sampled_from(["({})", "[{}]", "{{{}}}", "\\left( {}\\right)"]))
    kind = draw(st.sampled_from(["+", "-", "*", "/", "frac", "beside", "negative", "power"]))
    sign = draw(st.sampled_from({"-": "-−–", "*": "*·×", "/": "/÷"}.get(kind, "+")))
    with mpmath.workdps(60):
        if kind in "+-":
            value = a.value + b.value if kind == "+" else a.value - b.value
            assume(abs(value) > 1e-20 * abs(a.value))
            return Written(f"{a.text} {sign} {within(b, 1, brackets)}", value, 0)
        if kind in "*/":
            value = a.value * b.value if kind == "*" else a.value / b.value
            return Written(within(a, 1, brackets) + sign + within(b, 2, brackets), value, 1)
        if kind == "frac":
            return Written(f"\\frac{{{a.text}}}{{{b.text}}}", a.value / b.value, 2)
        if kind == "beside":
            return Written(f"({a.text})\\,{within(b, 4, brackets)}", a.value * b.value, 1)
        if kind == "negative":
            return Written(f"-{within(a, 1, brackets)}", -a.value, 0)
        k, raised = draw(st.sampled_from([(2, "²"), (3, "**3"), (-1, "^-1"), (-2, "^{-2}")]))
        return Written(within(a, 3, brackets) + raised, a.value**k, 2)


@settings(max_examples=300)
@given(
    st.recursive(st.sampled_from(atoms()), combined, max_leaves=8),
    st.sampled_from(["{}", "${}$", "\\[ {} \\]"]),
)
def test_the_parser_agrees_with_mpmath(written, wrapper):
    found = cl.NumberField("Q(zeta24)")(wrapper.format(written.text))
    with mpmath.workdps(60):
        assert abs(found.numeric(200) / written.value - 1) < 1e-15, written.text


def test_numbers_beyond_pythons_limit_on_digits_read_back():
    K = cl.NumberField("Q(i)")
    a = K(Fraction(16**4000 + 1, 3)) * K.generator
    assert K(repr(a)) == a
