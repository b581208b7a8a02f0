import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cyclolab as cl
from cyclolab.notation import writing
from cyclolab.notation.field_text import parse_field
from cyclolab.notation.parser import parse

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


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("x^2 + ", "+ ▸"),
        ("x^2 + 1)", "1▸)"),
        ("x2 + 1", "x▸2"),
        ("x^2 + 1 000", "1 ▸000"),
        ("x^2 - 1/2√5", "2▸√5"),
        ("x^y + 1", "^▸y"),
        ("x^2 - pi", "▸pi"),
        ("cos(1)", "cos▸("),
        ("x^2 + 1; quit", "1▸;"),
        ("\\input{x}", "▸\\input"),
        ("Q(i", "Q(i▸"),
        ("", "▸"),
    ],
)
def test_errors_point_at_the_place(text, place):
    with pytest.raises(cl.InputError) as caught:
        cl.NumberField(text)
    assert place in str(caught.value)


@pytest.mark.parametrize(
    "program", ['system("touch {}")', "__import__('pathlib').Path('{}').touch()"]
)
def test_text_is_never_run(program, tmp_path):
    text, field = program.format(tmp_path / "ran"), cl.NumberField("Q(i)")
    for door in (cl.NumberField, field, field.extension, field.factor, field.norm_test):
        with pytest.raises(cl.InputError):
            door(text)
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    "text",
    [
        "x^(10^9)",
        "9^9^9^9",
        "x - (9^9999)^9999",
        "(x^500)^500",
        "Q(zeta1000000007)",
        "Q(cos(pi/10^30))",
        "Q(root(2, 99999))",
        "(" * 5000 + "x" + ")" * 5000,
        "√" * 5000 + "2",
        "x" + "^1" * 5000,
        "x+" * 10**7,
    ],
    ids=lambda text: text[:20],
)
def test_input_past_the_limits_is_refused_before_any_work(text):
    with cl.time_limit(60), pytest.raises(cl.LimitExceeded, match=r"(?<!time) limit of"):
        cl.NumberField(text)


PIECES = [
    *"xyijeQ0129+-*/^()[]{}=,._\\ ²⁻₇√πζθ½",
    "cos",
    "sqrt",
    "root",
    "exp",
    "zeta",
    "\\frac",
    "**",
]
SOUP = st.lists(st.sampled_from(PIECES), max_size=12).map("".join)


@settings(max_examples=1500)
@given(st.text() | SOUP)
@pytest.mark.slow
def test_the_parser_gives_a_result_or_an_input_error(text):
    with contextlib.suppress(cl.InputError):
        assert isinstance(parse_field(text).steps, list)
    with contextlib.suppress(cl.InputError):
        tree = parse(text)
        assert parse(writing.formula(tree, "ascii")).names() == tree.names()


@settings(max_examples=400)
@given(st.lists(st.sampled_from([*"xij023+-/^()√=,", "^2", "Q(", "ζ₅"]), max_size=7).map("".join))
def test_a_field_is_made_or_refused(text):
    with contextlib.suppress(cl.InputError):
        assert cl.NumberField(text).degree >= 1
