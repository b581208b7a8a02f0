"""Faulty, oversized or random text gets a clear error, and is never run."""

import contextlib

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import cyclolab as cl
from cyclolab.notation import writing
from cyclolab.notation.field_text import parse_field
from cyclolab.notation.parser import parse
from cyclolab.notation.tree import constant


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


def lettered_roots(tree):
    """The letters i and j, if the tree has the roots of unity that are written so."""
    own = {letter for letter in "ij" if tree == constant(letter)}
    return own.union(*map(lettered_roots, tree.children))


@settings(max_examples=1500)
@given(st.text() | SOUP)
@example("x + exp(2i*pi/3)")
@pytest.mark.slow
def test_the_parser_gives_a_result_or_an_input_error(text):
    with contextlib.suppress(cl.InputError):
        assert isinstance(parse_field(text).steps, list)
    with contextlib.suppress(cl.InputError):
        tree = parse(text)
        found, roots = parse(writing.formula(tree, "ascii")).names(), lettered_roots(tree)
        assert set(found) == set(tree.names()) | roots
        assert [a for a in found if a not in roots] == [a for a in tree.names() if a not in roots]


@settings(max_examples=400)
@given(st.lists(st.sampled_from([*"xij023+-/^()√=,", "^2", "Q(", "ζ₅"]), max_size=7).map("".join))
def test_a_field_is_made_or_refused(text):
    with contextlib.suppress(cl.InputError):
        assert cl.NumberField(text).degree >= 1
