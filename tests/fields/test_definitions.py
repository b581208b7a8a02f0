"""The field that a definition gives, and the definitions that are refused."""

import pytest
import sympy
from support.fields import N

import cyclolab as cl


@pytest.mark.parametrize(
    ("text", "signature", "discriminant"),
    [
        ("Q", (1, 0), 1),
        ("x - 3", (1, 0), 1),
        ("j^2 + j + 1", (0, 1), -3),
        ("Q(omega)", (0, 1), -3),
        ("8x^3 + 4x^2 - 4x - 1", (3, 0), 49),
        ("x^2 - 1/2", (2, 0), 8),
        ("x^3 + x^2 - 2x + 8", (1, 1), -503),
        ("x^4 + x + 1", (0, 2), 229),
        ("x^6 + x^3 + 1", (0, 3), -(3**9)),
        ("Q(i, sqrt(5))", (0, 2), 400),
        ("Q(i)(sqrt(5))(i)", (0, 2), 400),
        ("Q(sqrt2 + sqrt3)", (4, 0), 2304),
        ("Q(sqrt(2 + sqrt(2)))", (4, 0), 2048),
        ("Q(cbrt(2), j)", (0, 3), -34992),
        ("Q(zeta28)", (0, 6), 2**12 * 7**10),
        ("Q(j, 2cos(pi/14))", (0, 6), 2**12 * 3**6 * 7**10),
        ("Q(zeta512)", (0, 128), 2**2048),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_invariants(text, signature, discriminant):
    K = cl.NumberField(text)
    assert (K.signature, K.discriminant, K.base.degree) == (signature, discriminant, 1)
    assert K.degree == K.relative_degree == signature[0] + 2 * signature[1]


def test_fields_from_sympy():
    t = sympy.Symbol("t1")
    K = cl.NumberField(sympy.Poly(2 * t**2 - 1))
    assert (K.discriminant, str(K.generator), K("2t1^2")) == (8, "t1", 1)
    assert cl.NumberField(sympy.cos(2 * sympy.pi / 7)).discriminant == 49
    assert cl.NumberField([sympy.I, sympy.sqrt(2)]) == cl.NumberField("Q(zeta8)")
    with pytest.raises(cl.InputError, match="not an exact algebraic"):
        cl.NumberField(t**2 - 0.5)


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: cl.NumberField("x^4 + 4"), r"\(x² - 2x \+ 2\)\(x² \+ 2x \+ 2\)"),
        (lambda: cl.NumberField("(x^2 + 1)^2"), r"\(x² \+ 1\)²"),
        (lambda: cl.NumberField("Q(i)").extension("x^2 + 1"), r"\(x - i\)\(x \+ i\)"),
        (lambda: cl.NumberField("Q(i)").extension("x^3 - j"), "square root of -1 is i"),
        (lambda: cl.NumberField("Q(i)")("2 + j"), "square root of -1 is i"),
        (lambda: cl.NumberField("x^2 + 1").extension("x^2 - 3"), "no new letter"),
        (lambda: cl.NumberField("x^2 + y"), "one new letter"),
        (lambda: cl.NumberField("x - x"), "constant"),
        (lambda: cl.NumberField("x + 1/x"), "divide by x"),
        (lambda: cl.NumberField([1, 0, 1]), "list of coefficients"),
        (lambda: cl.NumberField("Q(i)", root=1), "root="),
        (lambda: cl.NumberField("Q(i)")(0.5), "floating-point"),
        (lambda: cl.NumberField("Q(i)")("1/(1 + i^2)"), "division by zero"),
    ],
)
def test_bad_definitions_name_the_cause(make, reason):
    with pytest.raises(cl.InputError, match=reason):
        make()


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
