"""What we print reads back, and so does what other systems write."""

import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy import CRootOf, I, Rational, acos, asin, atan, cos, exp, pi, sin, sqrt, tan
from sympy.abc import x

import cyclolab as cl

N = cl.NumberField


@pytest.fixture(scope="module")
def K():
    return N("Q(i)").extension("2cos(2pi/15)")


@pytest.mark.parametrize(
    ("foreign", "ours"),
    [
        ("CyclotomicField(7)", "Q(zeta7)"),
        ("K = CyclotomicField(12)", "Q(i, j)"),
        ("cyclotomic_field(1)", "Q"),
        ("QuadraticField(5)", "x^2 - x - 1"),
        ("QuadraticField(-3/4)", "Q(j)"),
        ("polcyclo(7)", "Q(zeta7)"),
        ("polcyclo(9, t)", "Q(zeta9)"),
        ("CyclotomicPolynomial(105)", "Q(zeta105)"),
        ("NumberField(x^3 - 2)", "Q(cbrt(2))"),
        ("bnfinit(polcyclo(5))", "Q(zeta5)"),
        ("bnfinit(y^2 + 23, 1)", "Q(sqrt(-23))"),
        ("RootOfUnity(8)", "Q(i, sqrt(2))"),
        ("Rationals()", "Q"),
        ("Poly(t**2 - 7, t, domain='ZZ')", "Q(sqrt(7))"),
    ],
)
def test_a_field_as_another_system_makes_it(foreign, ours):
    assert N(foreign) == N(ours)


def test_a_foreign_field_serves_as_a_base_and_as_an_extension():
    assert N("CyclotomicField(20) over QuadraticField(-1)").relative_degree == 4
    assert N("Q(i)").extension("polcyclo(5)") == N("Q(zeta20)")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("QuadraticField(9/4)", "no square"),
        ("QuadraticField(x)", "no square"),
        ("QuadraticField(5, a)", "one argument"),
        ("CyclotomicField(0)", "whole number"),
        ("polcyclo(10^9)", "above the limit"),
        ("polcyclo(1021)", "above the limit"),
        ("K.<a> = NumberField(x^2 + 1)", r"a\^2 \+ 1"),
        ("K<b> := NumberField(x^2 + 1);", r"b\^2 \+ 1"),
        ("polsubcyclo(13, 3)", "cyclic_subfields"),
        ("ClassNumber(x^2 + 5)", "class_group"),
        ("GoldenField(5)", "the word GoldenField"),
        ("x^2 - golden", "the word golden"),
        ("Q(1+1j)", "two readings"),
        ("atan(2)", "not algebraic"),
        ("cos(atan(2) + 1)", "rational combination"),
        ("cos(atan(2)*atan(3))", "rational combination"),
        ("cos(atan(atan(2)))", "not algebraic"),
        ("cos(atan(pi))", "π"),
        ("CRootOf(x^2 - 2, 2)", "below the degree"),
        ("CRootOf(x^2 - y, 0)", "one letter"),
        ("CRootOf(x^2 - sqrt(2), 0)", "rational coefficients"),
        ("CRootOf(x - (9^99999)^99999, 0)", "written out"),
        ("Poly(x**2 + 1, x, modulus=3)", "expected|word"),
        *((f"{lost}^2 - 2", "backslash") for lost in ("\theta", "\beta", "\alpha", "\rho", "\tau")),
        ("\frac{1}{2}x^2 - 1", "backslash"),
    ],
)
def test_foreign_text_that_is_refused(text, message):
    with pytest.raises(cl.InputError, match=message):
        N(text)


def test_a_product_of_letters_is_not_taken_for_a_word():
    K = N(["a^2 - 2", "b^2 - 3", "c^2 - 5"])
    assert K("abc") ** 2 == 30
    assert K("2acos(pi/3)") == K("a")
    with pytest.raises(cl.InputError, match="reducible"):
        N("a^2 - 2, b^2 - 3, c^2 - 5, x^2 - abc*abc")


@pytest.mark.parametrize(
    "number",
    [
        CRootOf(x**3 - x - 1, 0),
        CRootOf(x**3 - x - 1, 1),
        CRootOf(3 * x**4 - x + 1, 3),
        1 / (1 + CRootOf(x**3 - 3 * x + 1, 1)),
        CRootOf(x**3 - 3 * x + 1, 0) + sqrt(2),
        cos(atan(2) / 2),
        sin(atan(2) / 2 + pi / 4),
        tan(atan(Rational(-1, 3)) / 3),
        exp(I * atan(sqrt(2)) / 2),
        cos(acos(Rational(1, 3)) / 3 + 2 * pi / 3),
        sin(asin(Rational(-3, 4)) / 3),
        cos(acos(-2) / 2),
    ],
    ids=str,
)
def test_sympy_numbers_keep_their_value(number):
    K = N(number)
    assert complex(K.generator) == pytest.approx(complex(number.evalf(30)), abs=1e-14)
    assert K(number) == K(str(number)) == K.generator
    assert N(str(K)) == pickle.loads(pickle.dumps(K)) == K


def test_the_golden_angle_has_the_minimal_polynomial_of_the_half_angle_formula():
    assert N("cos(atan(2)/2)").generator.minimal_polynomial().monic() == sympy.Poly(
        x**4 - x**2 + Rational(1, 5), x
    )


def test_indexed_roots_that_doubles_cannot_tell_apart():
    f = x**3 - 2 * (10**12 * x - 1) ** 2  # Mignotte's polynomial: two roots within 10⁻²⁹.
    first, second = (N(CRootOf(f, k)) for k in (0, 1))
    assert first != second
    assert first.generator.numeric(200) < second.generator.numeric(200)


def test_an_indexed_root_outside_the_field_is_refused():
    assert CRootOf(x**3 - 2, 1) not in N("x^3 - 2")
    assert CRootOf(x**3 - 3 * x + 1, 1) in N("Q(zeta9)")
    assert CRootOf(x**3 - 3 * x + 1, 1) not in N("Q(zeta7)")


@pytest.mark.parametrize("field", ["x^3 - x - 1", "Q(zeta5)", "Q(i, sqrt(5))", "2t^3 - 3t + 5"])
def test_elements_and_polynomials_read_back_from_sympy_text(field):
    K, draw = N(field), random.Random(1)
    for _ in range(3):
        a = sum(Fraction(draw.randint(-9, 9), 7) * b for b in K.integral_basis)
        assert K(str(a.to_sympy())) == a
    assert N(str(K.polynomial)).is_isomorphic(K)


def test_a_line_of_a_report_reads_back_with_its_label(K):
    assert K("ν₁ = θ² - 3 + i") == K("θ² - 3 + i")
    assert K.ideal("I = (15, θ - 7 - i)") == K.ideal("𝔭₂ = (15, θ - 7 - i)") == K.ideal(15, "θ-7-i")
    assert cl.CyclicAlgebra(K, "γ = i", "σ: θ ↦ θ² - 2") == cl.CyclicAlgebra(K, "i", "θ² - 2")
    assert N("Q(i, θ)/Q(i), where θ = 2cos(2π/15)").base == N("Q(i)")
    assert K.ideal(str(K.factor(3)).splitlines()[1]) == K.factor(3)[0][0]
    assert K(repr(Fraction(-2, 7))) == Fraction(-2, 7)
    assert K(str(cl.rotation(2).product_distance())) ** 2 == Fraction(1, 5)


@pytest.mark.parametrize("text", ["θ = 2", "y = 2", "i = 2", "between 1 and 2", "α = 1 = 2"])
def test_an_equation_is_no_element(K, text):
    with pytest.raises(cl.InputError):
        K(text)


def test_a_letter_of_the_field_is_no_label():
    with pytest.raises(cl.InputError):
        N("alpha^2 - 2")("α = 3")


def test_lists_read_back(K):
    L = cl.cubic_lattice(K)
    for text in (str(L.basis), str(list(L.basis))):
        assert cl.IdealLattice.from_basis(K, text, str(L.alpha)).basis == L.basis
        assert L.basis[1].coordinates(text) == (0, 1, 0, 0)
    with pytest.raises(cl.InputError):
        cl.IdealLattice.from_basis(K, "(1 + i)(1 - i)")
    hurwitz = cl.quaternion_algebra("Q", -1, -1).maximal_order()
    assert hurwitz.algebra.order(str(hurwitz.basis)) == hurwitz
    invariants = cl.CyclicAlgebra(K, "i").invariants
    assert cl.division_algebra("Q(i)", 4, str(invariants)).invariants == invariants


def test_a_residue_reads_back_at_its_own_prime_only():
    (P, _), (Q, _) = N("Q(i)").factor(13)
    assert P.residue(str(P.residue("i/2"))) == P.residue("i/2")
    with pytest.raises(cl.InputError, match="not modulo"):
        Q.residue(str(P.residue("i/2")))


@pytest.mark.parametrize(
    "write",
    [str, repr, sympy.latex, lambda G: repr(G.tolist()), lambda G: G._repr_latex_()[15:-1]],
)
def test_a_gram_matrix_reads_back(write):
    gram = cl.named_lattice("A3*").gram
    assert cl.Lattice(write(gram)).gram == gram


@pytest.mark.parametrize(
    "text",
    [
        repr(np.array([[2, -1], [-1, 2]])),
        "[ 2 -1]\n[-1  2]",
        "[ 2 -1]\n\n[-1  2]\n",
        "matrix([[2, -1], [-1, 2]])",
        r"\begin{pmatrix} 2 & -1 \\ -1 & 2 \end{pmatrix}",
    ],
)
def test_a_gram_matrix_as_others_print_it(text):
    assert cl.Lattice(text).gram.tolist() == [[2, -1], [-1, 2]]


@pytest.mark.parametrize("name", ["silver", "golden", "alamouti"])
def test_a_code_reads_back_with_its_heading(name):
    code = cl.named_code(name)
    for text in (str(code), code._repr_latex_()):
        again = cl.code_from_formula(text).dispersion_matrices()
        assert np.allclose(again, code.dispersion_matrices())


def test_a_heading_that_names_another_alphabet_is_queried():
    with pytest.raises(cl.InputError, match="HEX"):
        cl.code_from_formula(str(code := cl.perfect_code(3)), alphabet="QAM")
    again = cl.code_from_formula(str(code))
    assert again.alphabet == "HEX"
    assert np.allclose(again.dispersion_matrices(), code.dispersion_matrices())


@pytest.mark.parametrize("inside", ["x^2 - 2", "x^3 - 2x - 2"])
def test_brackets_nest_as_deep_as_the_limit_says(inside):
    assert N("(" * 50 + inside + ")" * 50) == N(inside)
    with pytest.raises(cl.LimitExceeded, match="limit of 50"):
        N("(" * 51 + inside + ")" * 51)


def test_a_field_reads_back_though_doubles_cannot_tell_its_root_from_the_next():
    for root in (0.9999e-9, 1.0001e-9):
        K = N("x^4 - 2(10^9 x - 1)^2", root=root)
        assert N(str(K)) == K


@pytest.mark.parametrize("base", ["Q", "Q(i)"])
@pytest.mark.parametrize("write", [str, repr, lambda R: str(R.tolist())])
def test_a_generator_matrix_reads_back_as_rounded(base, write):
    R = cl.rotation(3, base=base).generator_matrix()
    L = cl.MatrixLattice(write(R))
    assert not L.is_exact and np.allclose(L.generator_matrix(), R, atol=1e-7)


def test_other_forms_of_a_generator_matrix():
    R = cl.rotation(2).generator_matrix(150)
    assert all(cl.MatrixLattice(given).orthogonality < 1e-15 for given in (R, str(R), repr(R)))
    assert cl.MatrixLattice(str(np.eye(2))).is_cubic and cl.Lattice(str(np.eye(2))).is_cubic
    assert cl.MatrixLattice("[CRootOf(x^2 - 2, 0), 0; 0, root(4, 4)]").determinant == 4
    assert cl.MatrixLattice("[1, 1/10^30; 0, 1]").orthogonality > 0
    assert cl.Lattice("[[2, 1+1j], [1-1j, 2]]") == cl.Lattice([[2, "1 + i"], ["1 - i", 2]])


@pytest.mark.parametrize(
    ("entry", "where", "value", "is_exact"),
    [
        ("exp(i*acos(3/5))", {}, 0.6 + 0.8j, True),
        (r"a*\cos(\arcsin(3/5))", {"a": 2}, 1.6, True),
        ("cos(t)", {"t": atan(2) / 2}, np.cos(np.arctan(2) / 2), True),
        ("exp(i*t)", {"t": pi / 4}, np.exp(np.pi / 4 * 1j), True),
        ("h*sinh(1)", {"h": 2}, 2 * np.sinh(1), False),
    ],
)
def test_arcs_in_a_codeword(entry, where, value, is_exact):
    code = cl.code_from_formula(f"[{entry}*s1]", where)
    for read in (code, cl.code_from_formula(str(code))):
        assert read.is_exact == is_exact and read.encode([1])[0, 0] == pytest.approx(value)


def test_a_codeword_with_two_readings_is_refused():
    with pytest.raises(cl.InputError, match=r"arccos or a\*cos"):
        cl.code_from_formula("[a*s1, exp(i*acos(3/5))*s2]", {"a": 2})
    where = {"theta": "(1 + sqrt(5))/2", r"\bar\theta": "1 - theta", "alpha": "1 + i - i theta"}
    with pytest.raises(cl.InputError, match="bar over α"):
        cl.code_from_formula(r"[\alpha s_1, \bar\alpha \bar\theta s_2]", where)
    assert cl.code_from_formula(r"[\alpha \bar{s}_1, conj(\alpha) \bar\theta s_2]", where).is_exact


def test_digits_are_not_joined_across_a_space_or_a_prime():
    for text in ("[1.5, 1 2; 0, 1]", "[1, 1'2; 0, 1]", "[1, 2'; 0, 1]"):
        with pytest.raises(cl.InputError):
            cl.MatrixLattice(text)
    with pytest.raises(cl.InputError, match="root must be"):
        N("x^2 - 2", root="1 2")
