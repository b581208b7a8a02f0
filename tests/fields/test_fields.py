import cmath
import math

import pytest
import sympy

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
    ("text", "root", "value"),
    [
        ("x^3 - 2", None, 2 ** (1 / 3)),
        ("x^3 - 2", -1 - 1j, 2 ** (1 / 3) * cmath.exp(-2j * math.pi / 3)),
        ("2x^2 - 1", -5, -(0.5**0.5)),
        ("x^4 + 1", None, cmath.exp(1j * math.pi / 4)),
        ("x^4 + 3x^2 + 1", None, 1j * (1 + 5**0.5) / 2),
    ],
)
def test_the_root_that_a_polynomial_stands_for(text, root, value):
    assert complex(cl.NumberField(text, root=root).generator) == pytest.approx(value)


def test_fields_are_equal_as_subfields_of_the_complex_numbers():
    real, other = cl.NumberField("x^3 - 2"), cl.NumberField("x^3 - 2", root=1j)
    assert len({real, cl.NumberField("Q(cbrt(4))"), other}) == 2
    assert real.compositum(other) == cl.NumberField("Q(cbrt(2), j)")


@pytest.mark.parametrize(
    ("base", "extension", "letters"),
    [("x^2 + 1", "t^2 - x", "Q(x, t)"), ("t^2 + 1", "y^2 - t", "Q(t, y)")],
)
def test_any_letters_in_a_tower(base, extension, letters):
    K = cl.NumberField(base).extension(extension)
    assert cl.NumberField("Q(zeta8)") == K
    assert repr(K).startswith(letters)
    assert (K.discriminant, str(K.generator**2), K.relative_discriminant.norm()) == (
        256,
        base[0],
        16,
    )


@pytest.mark.parametrize(
    ("base", "extension", "degree"),
    [
        ("Q(i)", "θ² - θ - 1", 2),
        ("Q(i)", "θ^4 - i", 4),
        ("Q(i)", "θ = sqrt(5)", 2),
        ("Q(sqrt(5))", "x^3 - theta", 3),
        ("Q(sqrt(5))", "sqrt(theta)", 2),
    ],
)
def test_theta_is_free_for_use_over_a_base_that_does_not_print_it(base, extension, degree):
    assert cl.NumberField(base).extension(extension).relative_degree == degree


def test_a_tall_tower():
    K = cl.NumberField("Q")
    for polynomial in ("a^2 - 2", "b^2 - 2 - a", "c^2 - 2 - b", "d^2 - 2 - c"):
        K = K.extension(polynomial)
    assert cl.NumberField("Q(cos(pi/32))") == K
    assert (K.discriminant, K("d").relative_norm(), K("d").norm()) == (2**79, K("-2 - c"), 2)
    assert K.different.norm() == 2**79


def test_several_generators_over_a_base():
    K = cl.NumberField("Q(i)").extension("sqrt(3), 2cos(2pi/7)")
    assert (K.relative_degree, K.is_cyclic, str(K("i*sqrt(3)*theta"))) == (6, True, "i√3·θ")
    assert K("theta + sqrt(3)").relative_trace() == -2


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


def test_subfields_lie_in_the_field():
    K = cl.NumberField("Q(cbrt(2), j)")
    found = K.subfields()
    assert [F.degree for F in found] == [1, 2, 3, 3, 3, 6]
    assert len(set(found)) == 6
    assert all(F.generator in K for F in found[1:])


def test_cyclic_subfields_have_the_conductor_discriminant():
    assert [K.discriminant for K in cl.cyclic_subfields(31, 5)] == [31**4]
    assert [abs(K.discriminant) for K in cl.cyclic_subfields(16, 4)] == [2048, 2048]
    assert cl.cyclic_subfields(8, 4) == cl.cyclic_subfields(7, 4) == []


@pytest.mark.parametrize(
    ("base", "extension", "count", "cyclic"),
    [
        ("Q", "x^3 - 2", 1, False),
        ("Q(j)", "x^3 - 2", 3, True),
        ("Q(i)", "x^4 - 2 - i", 4, True),
        ("Q(i)", "sqrt(2), sqrt(3)", 4, False),
        ("Q", "cbrt(2), j", 6, False),
        ("Q(i)", "x^4 - x - 1", 1, False),
        ("y^3 - y - 1", "(x + y)^3 - 3(x + y) - 1", 3, True),
    ],
)
def test_automorphisms(base, extension, count, cyclic):
    K = cl.NumberField(base).extension(extension)
    a, b = K.generator + 2, K.generator**2 / 3
    found = K.automorphisms()
    assert (len(set(found)), K.is_cyclic, K.is_galois) == (
        count,
        cyclic,
        count == K.relative_degree,
    )
    assert all(s(a * b) == s(a) * s(b) for s in found)
    assert not cyclic or math.prod(s(a) for s in found) == a.relative_norm()


@pytest.mark.parametrize("text", ["Q(zeta7)", "Q(cbrt(2), j)", "x^4 + 3x^2 + 1", "x^3 - 2"])
def test_complex_conjugation_agrees_with_numbers(text):
    for K in (cl.NumberField(text), cl.NumberField(text).extension("i")):
        a = K.generator**2 + 3 * K.generator + K(K.base.generator)
        assert complex(a.conjugate()) == pytest.approx(complex(a).conjugate())
    assert cl.NumberField(text).is_cm == ("2" not in text.replace("^2", ""))


def test_conjugation_that_leaves_the_field_is_refused():
    with pytest.raises(cl.InputError, match="conjugation"):
        cl.NumberField("x^3 - 2", root=1j).generator.conjugate()


def test_automorphisms_that_move_the_base():
    K = cl.NumberField("x^2 - 2").extension("y^2 - 3")
    images = {(str(s("x")), str(s("y"))) for s in K.automorphisms(absolute=True)}
    assert images == {("x", "y"), ("-x", "y"), ("x", "-y"), ("-x", "-y")}


def test_an_expert_gets_paris_objects(gp):
    K = cl.NumberField("Q(i)").extension("sqrt(5)")
    a, P = K("1 + i*sqrt(5)"), K.factor(3)[0][0]
    assert gp.nfeltnorm(K, a) == 36
    assert gp.idealnorm(K, P * P) == 81
    assert gp.nfeltval(K, a, P) == P.valuation(a)
