"""Every character is used or named, no letter is invented, and two readings are an error."""

import re

import pytest
import sympy

import cyclolab as cl

N = cl.NumberField


def refused(function, text, *words):
    with pytest.raises(cl.InputError) as caught:
        function(text)
    assert all(word in str(caught.value) for word in words), caught.value


@pytest.mark.parametrize(
    ("definition", "same"),
    [
        (["x^2-2", "x^2-3"], "Q(√2, √3)"),
        ("x^2-2, x^2-3", "Q(√2, √3)"),
        ("Q(x^2 - 2)(x^2 - 3)", "Q(√2, √3)"),
        ("$x^2 = 2$, $x^2 = 3$", "Q(√2, √3)"),
        (["t^2-2", "t*t - 3", "2(t^2 + 1)"], "Q(√2, √3, i)"),
        (["x^2-2", "x(x + 1) + 1"], "Q(√2, j)"),
        (["θ^2-2", "θ^2-3", "θ_2^2 - 5"], "Q(√2, √3, √5)"),
        (["x^2-2", "x^2-3", "x^2-6"], "Q(√2, √3)"),
        (["x^2-2", "x^2-8"], "Q(√2)"),
        (["x^2-2", "x^4-2"], "Q(root(2, 4))"),
        (["x^2+1", "x^2-i"], "Q(zeta8)"),
        (["x^2-2", "y^2-x"], "Q(root(2, 4))"),
        (["x^2-2", "x + sqrt(3)"], "Q(√2, √3)"),
        (["j^2+j+1", "j^2-2"], "Q(j, √2)"),
        ([sympy.Symbol("x") ** 2 - 2, sympy.Symbol("x") ** 3 - 2], "Q(root(2, 6))"),
        ("Q(√2,2cos(2π/7))", "Q(√2, cos(2π/7))"),
        ("Q(θ) where θ = 2cos(2π/7)", "x^3 + x^2 - 2x - 1"),
        ("Q[j]/(j^2 + 2)", "Q(√-2)"),
        ("Q(j^2 + j + 1)", "Q(j)"),
        ("x", "Q"),
        ("t - 3", "Q"),
        ("w - 3 = 0", "Q"),
        (sympy.Poly(sympy.Symbol("w") - 3), "Q"),
    ],
)
def test_a_definition_gives_the_field_that_was_meant(definition, same):
    assert N(definition) == N(same)


def test_a_list_in_one_letter_extends_a_base():
    K = N("Q(i)").extension(["x^2-2", "x^2-3"])
    assert (K.relative_degree, K("x^2"), K("x_2^2")) == (4, 2, 3)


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


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (["x^2-2", "x^2-3", "y^2-x"], "its own letter"),
        (["x^2-2", "x^2-4"], "reducible"),
        ("Q(t = sqrt(2), t^2 - 3)", "no new letter"),
        ("x^2-2\nx^2-3", "comma or *"),
        ("x^2-2 \\quad x^2-3", "comma or *"),
        ("x^2-2,5", "comma may be"),
        ("x^3-2,5x^2+1", "comma may be"),
        ("Q[x]/(y^2 + 1)", "polynomial in x"),
        ("Q(√5)/(x^2 - 2)", "follows one letter"),
        ("Q(zeta8)/Q(i)", "over"),
        ("Q(i)/(x^2 - 2)", "polynomial in i"),
        ("f(x) = y^2 + 1", "polynomial in x"),
        ("Q(j^2 + 2)", "a number or a polynomial"),
        ("Q(a), where b^2 = 2", "a letter of the field"),
        ("Q(a, b), where a^2 = 2", "b is not defined"),
        ("Q(0.5+0.25j)", "two readings"),
        (sympy.Poly(sympy.Symbol("x") ** 2 + 1, modulus=3), "modulo a prime"),
    ],
)
def test_a_definition_with_two_readings_or_an_unused_part_is_refused(text, words):
    refused(N, text, words)


def test_a_polynomial_in_a_letter_of_the_base_is_refused_in_a_list_too():
    refused(N("x^2 + 1").extension, ["x^2 - 2", "x^2 - 3"], "no new letter")


def test_a_point_must_be_nearer_to_one_root():
    refused(lambda text: N(text, root=-1), "x^3 - 2", "equally near")
    assert complex(N("x^3 - 2", root=-1 - 1e-9j).generator).imag < 0


@pytest.mark.parametrize("number", ["sqrt(-1)", "i", "2 + 3i"])
def test_a_trivial_extension_keeps_its_number(number):
    K = N("Q(i)").extension(number)
    assert K.relative_degree == 1 and K.generator == K("theta") == N("Q(i)")(number)
    assert repr(K).endswith(f"θ = {N('Q(i)')(number)}")


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("-\\[1+2\\]", "▸\\["),
        ("3\\(1+2\\)", "▸\\("),
        ("$1+2$^2", "▸$"),
        ("1/$2i$", "▸$"),
        ("i $-2$", "▸$"),
        ("\\(1+2", "▸\\("),
        ("1+2$", "▸$"),
        ("\\(1\\]", "▸\\("),
        ("\\left 2", "▸\\left"),
        ("~2", "▸~"),
        ("1\u202e3", "U+202E"),
        ("\u2067 1 - 2", "U+2067"),
        ("2\xadi", "U+00AD"),
        ("2\u2064½", "U+2064"),
        ("2ˣ", "▸ˣ"),
        ("xᵢ", "▸ᵢ"),
        ("x²^3", "▸^"),
        ("2³√2", "▸³"),
        ("x ³√2", "▸³"),
        ("2\\frac{1}{2}", "mixed number"),
        ("cos pi/4", "in brackets"),
        ("sqrt[3](2)", "index or the radicand"),
        ("(1 + i).2", "▸.2"),
        ("x* + 1", "conjugate"),
        ("x* - 1", "conjugate"),
        ("x + X", "one letter"),
        ("Θ - θ", "one letter"),
        ("0.5+0.25j", "two readings"),
    ],
)
def test_what_would_be_dropped_or_guessed_is_named(text, place):
    refused(N("Q(zeta24)").extension("x^3 - 2"), text, place)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("\\[1+2\\]", 3),
        ("$$-1+2$$", 1),
        ("(1+$\\sqrt{4}$)/2", 1.5),
        ("$2$^2 - $3i$", 4 - 3j),
        ("2~i", 2j),
        ("\\sqrt[3]8", 2),
        ("\\sqrt[2+1]{8}", 2),
        ("Sqrt[4](2)", 4),
        ("2*-3", -6),
        ("i²√4", -2),
        ("\\cos\\frac{\\pi}{3}/2", 0.25),
        ("(1 +\n i)\n(1 - i)", 2),
    ],
)
def test_what_has_one_reading_is_read(text, value):
    assert complex(N("Q(i)")(text)) == value


@pytest.mark.parametrize("entry", ["0.5+0.25j", "(1.0-2J)", "0.25 j", "-0.0+1j"])
@pytest.mark.parametrize("alphabet", ["QAM", "HEX"])
def test_an_entry_as_python_writes_it_is_queried(entry, alphabet):
    with pytest.raises(cl.InputError, match=re.escape("i for the square root of -1, or omega")):
        cl.SpaceTimeCode([[[entry]]], alphabet=alphabet)


def test_j_is_not_queried_where_it_is_clear():
    j = N("Q(j)").generator
    assert N("Q(j)")("0.5+0.25j") == (2 + j) / 4
    assert cl.SpaceTimeCode([[["1+2j"]]], alphabet="HEX").minimum_determinant().upper == 3


def test_arrows_must_fix_one_automorphism():
    K = N("Q(i)").extension(["√2", "√3"])
    assert cl.Automorphism(K, "√2 -> -√2, √3 -> √3")("√6") == K("-√6")
    refused(lambda text: cl.Automorphism(K, text), "√2 ↦ -√2", "2 automorphisms")
    refused(lambda text: cl.Automorphism(K, text), "√2 ↦ √3", "0 automorphisms")
    L = N("Q(i)").extension("√5")
    refused(lambda text: cl.CyclicAlgebra(L, 2, text), "i ↦ -i, √5 ↦ -√5", "fixes the base")
