"""No letter is invented: one that nothing defines is named."""

import pytest
from support.fields import N
from support.notation import refused


@pytest.mark.parametrize(
    ("text", "letter"),
    [
        ("Q(w)", "w"),
        ("Q(x)", "x"),
        ("Q(i, theta)", "θ"),
        ("Q(sqrt(5), theta)", "θ"),
        ("Q(i, sqrt(theta))", "θ"),
        ("Q(1 + w)", "w"),
        ("i, y", "y"),
        ("phi", "φ"),
        ("2phi - 1", "φ"),
        ("omega_8", "ω₈"),
        ("zeta", "ζ"),
        ("Z[i]", "Z"),
        ("ℝ", "R"),
        ("1e-3", "e"),
    ],
)
def test_a_letter_that_nothing_defines_is_named(text, letter):
    refused(N, text, letter)
    refused(N("Q(i)").extension, text, letter)


@pytest.mark.parametrize("letter", ["t", "y"])
def test_a_bare_letter_extends_no_field(letter):
    refused(N("Q(i)").extension, letter, f"{letter} is not defined")
    assert N("Q(i)").extension(f"{letter} - 1").relative_degree == 1


def test_theta_is_no_name_for_the_i_of_a_base():
    refused(N("Q(i)").extension("x^2 - x - 1"), "theta", "θ is not defined")
    refused(N("Q(i)").extension, "x^2 - theta", "x and θ")
    assert N("Q(i)").extension("sqrt(5)")("theta") ** 2 == 5


def test_an_undefined_letter_gives_no_verdict(command):
    status, out, err = command("algebra", "--base", "Q(i)", "--ext", "omega_8", "--gamma", "i")
    assert (status, out) == (2, "") and "ω₈ is not defined" in err and "zeta8" in err


def test_a_polynomial_in_a_letter_of_the_base_is_refused_in_a_list_too():
    refused(N("x^2 + 1").extension, ["x^2 - 2", "x^2 - 3"], "no new letter")


@pytest.mark.parametrize(
    ("text", "value"), [("a - 1", 1), ("3w + 6", -2), ("e - 3", 3), ("(alpha_2 + 4)/5", -4)]
)
def test_a_linear_polynomial_with_a_constant_term_defines_its_letter(text, value):
    for K in (N(text), N("Q(i)").extension(text), N("b - 7").extension([text])):
        assert K.relative_degree == 1 and K.generator == value
