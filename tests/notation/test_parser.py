"""The spellings that the parser reads, and the values that it gives them."""

from typing import NamedTuple

import mpmath
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import cyclolab as cl
from cyclolab.notation.tree import Cursor, Token, depths

HEPTAGON = [
    "x**3 + x**2 - 2*x - 1",
    "X^3+X^2-2X-1",
    "x³ + x² − 2x − 1",
    "x³\u00a0+\u2009x²\u200b – 2·x − 1",
    "𝑥³ + 𝑥² − 2𝑥 − 1",
    "x^3 + x^2 = 2x + 1",
    "f(x) = x^3 + x^2 - 2x - 1",
    "$x^{3} + x^{2} - 2\\,x - 1$",
    "θ³ + θ² − 2θ − 1 = 0",
    "\\theta^3+\\theta^2-2\\cdot\\theta-1",
    "x_1^3 + x₁² - 2x_{1} - 1",
    "(x + 1)x^2 - (2x + 1)",
    "1/2x^3 + 0.5x^2 - x - \\frac12",
    "Q[x]/(x^3 + x^2 - 2x - 1)",
    "ℚ(2cos(2π/7))",
    "QQ(2 COS(2*PI/7))",
    "K = \\mathbb{Q}\\left(2\\cos\\frac{2\\pi}{7}\\right)",
    "Q(ζ₇ + ζ₇⁻¹)",
    "Q(\\zeta_7 + \\zeta_{7}^{-1})",
    "q(Zeta7 + 1/zeta(7))",
    "Q(e^{2\\pi i/7} + exp(-2pi*i/7))",
    "Q(sin(3pi/14))",
    "θ = 2cos(2π/7)",
]


@pytest.mark.parametrize("text", HEPTAGON)
def test_every_spelling_gives_the_same_field(text):
    field = cl.NumberField(text)
    assert field.discriminant == 49
    assert field == cl.NumberField("x^3 + x^2 - 2x - 1")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2^-1", 0.5),
        ("6/2*3", 9),
        ("1 - - 1", 2),
        ("2(3 + 4)", 14),
        ("√5i", 5**0.5 * 1j),
        ("√-5", 5**0.5 * 1j),
        ("\\sqrt[3]{-8}", -2),
        ("½ + i²", -0.5),
        ("I^2 + tan(pi/4)", 0),
        ("(1 + √5)/2", 1.618033988749895),
        ("cbrt(125)^(1/2)", 5**0.5),
        ("007", 7),
    ],
)
def test_precedence_and_branches(text, value):
    assert complex(cl.NumberField("Q(i, √5)")(text)) == pytest.approx(value)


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


def test_depths_count_the_brackets_that_are_open():
    assert list(depths("a([b]){)}")) == [0, 1, 2, 2, 1, 0, 1, 0, -1]


def test_a_cursor_passes_over_two_tokens_or_neither():
    tokens = [Token(sign, sign, k) for k, sign in enumerate("^*a,b")]
    cursor = Cursor("^*a,b", [*tokens, Token("end", "", 5)])
    assert not cursor.accept("^", "+") and cursor.accept("^", "*")
    assert cursor.separated(cursor.take) == tokens[2::2]
    cursor.expect("end")
