import itertools
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import cyclolab as cl

IDEALS = [
    ("Q", "x^3 - 4x - 1", (7, "x - 3"), "3 + x"),
    ("Q", "zeta5", (11, "zeta5 - 3"), "1/2"),
    ("Q(i)", "sqrt(13)", (3, "1 + sqrt(13)"), "4 + sqrt(13)"),
    ("Q(j)", "2cos(2pi/9)", (19, "j - 7"), 1),
    ("y^2 + 2", "sqrt(5)", (3, "1 + y"), 1),
]


def lattice(base, extension, generators, alpha):
    return cl.IdealLattice(cl.NumberField(base).extension(extension).ideal(*generators), alpha)


def numbers(values):
    return np.array(values, dtype=complex)


@pytest.mark.parametrize("data", IDEALS)
def test_gram_dual_reduction_and_witnesses_agree(data):
    L = lattice(*data)
    R, dual, reduced = L.generator_matrix(), L.dual(), L.reduce()
    assert R.T @ R.conj() == pytest.approx(numbers(L.gram))
    assert R.T @ dual.generator_matrix().conj() == pytest.approx(np.eye(L.dimension), abs=1e-9)
    assert dual.ideal == (L.ideal.conjugate() * L.alpha * L.field.relative_different) ** -1
    assert L.field.ideal(*reduced.basis) == L.ideal
    assert reduced.determinant == L.determinant == 1 / dual.determinant
    least, product = L.minimum(), L.product_distance()
    assert np.linalg.norm(R @ numbers(least.witness)) ** 2 == pytest.approx(float(least.lower))
    assert reduced.gram[0, 0] <= 2 ** (L.dimension - 1) * least.lower
    point = R @ numbers(product.witness)
    point = point if L.diversity == L.dimension else point[::2] + 1j * point[1::2]
    assert np.abs(point).prod() == pytest.approx(float(product.upper))
    assert product.is_exact


@given(
    st.sampled_from(["i", "j"]),
    st.lists(
        st.tuples(st.integers(0, 2), st.integers(1, 2), st.integers(-99, 99), st.integers(-99, 99)),
        max_size=12,
    ),
)
def test_hermitian_reduction_undoes_any_change_of_basis(letter, steps):
    K = cl.NumberField(letter).extension("2cos(2pi/7)")
    basis = [K(text) for text in ("1", "theta", "theta^2")]
    for k, shift, a, b in steps:
        basis[k] += (a + b * K(letter)) * basis[(k + shift) % 3]
    assert cl.IdealLattice.from_basis(K, basis, "(2 - theta)/7").reduce().gram.is_Identity
    plain = cl.IdealLattice.from_basis(K, basis).reduce()
    assert (plain.gram[0, 0], plain.determinant) == (3, 49)


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: cl.IdealLattice(cl.NumberField("x^3 - 2")), "totally real or CM"),
        (lambda: cl.IdealLattice(cl.NumberField("x^2 - 2"), "x"), "totally positive"),
        (lambda: cl.IdealLattice(cl.NumberField("Q(i)"), "2 + i"), "totally positive"),
        (lambda: cl.IdealLattice.from_basis("x^2 - 2", ["x", "2x"]), "dependent"),
        (
            lambda: cl.IdealLattice(cl.NumberField("y^2 - 2").extension("sqrt(5)")).minimum(),
            "not discrete",
        ),
        (lambda: cl.kronecker_product(cl.rotation(2), cl.rotation(4)), "linearly disjoint"),
        (lambda: cl.matrix_rotation([[0, 1], [1, 0]]), "reducible"),
        (lambda: cl.matrix_rotation([[0, 1], [2, 0]]), "symmetric"),
        (lambda: cl.rotation(4, "cyclotomic"), "9 is not"),
        (lambda: cl.rotation(3, "cyclic", p=11), "1 modulo 3"),
        (lambda: cl.rotation(3, "magic"), "cyclotomic"),
        (lambda: cl.rotation(2.5), "whole number"),
        (lambda: cl.rotation(129), "limit of 128"),
    ],
)
def test_bad_input(make, reason):
    with pytest.raises(cl.InputError, match=reason):
        make()


def test_the_product_distance_of_an_ideal_that_is_not_principal():
    """x² - 10y² = ±2 has no solution modulo 5, and 2 + √10 has norm -6 but 2 has norm 4."""
    distance = cl.IdealLattice(cl.NumberField("x^2 - 10").ideal(2, "x")).product_distance()
    assert (distance.lower, distance.upper) == (4, 4)


@pytest.mark.parametrize(
    ("L", "name", "values"),
    [
        (cl.rotation(3), "4-PAM", range(-3, 4)),
        (cl.rotation(4, "hadamard"), "4-QAM", range(-1, 2)),
        (
            cl.cyclotomic_lattice(4, 3),
            "4-QAM",
            [a + 1j * b for a in (-1, 0, 1) for b in (-1, 0, 1)],
        ),
    ],
    ids=["real", "tensor", "complex"],
)
def test_finite_constellations_against_brute_force(L, name, values):
    vectors = np.array([u for u in itertools.product(values, repeat=L.dimension) if any(u)])
    products = np.abs(vectors @ L.generator_matrix().T).prod(axis=1)
    assert float(L.product_distance(name).lower) == pytest.approx(products.min())
    assert L.product_kissing_number(name) == (products < products.min() * 1.0001).sum()


def test_a_finite_constellation_can_miss_the_lattices_minimum():
    L = cl.IdealLattice.from_basis("x^2 - 2", ["5 + 2x", "12 + 5x"])
    assert (L.product_distance().lower, L.product_distance("2-PAM").lower) == (1, 17)


def test_matrices_at_high_precision():
    with mpmath.workprec(260):
        for L in (cl.rotation(12), cl.perfect_code(3).lattice):
            R = L.generator_matrix(bits=250)
            assert mpmath.mnorm(R.H * R - mpmath.eye(L.dimension), 1) < mpmath.mpf(2) ** -244


@pytest.mark.parametrize(
    ("field", "discriminant"),
    [
        ("x^4 - x^3 - 3x^2 + x + 1", 725),
        ("x^7 - x^6 - 6x^5 + 4x^4 + 10x^3 - 4x^2 - 4x + 1", 20134393),
        ("Q(2cos(2pi/60))", 324000000),
        ("8x^3 + 4x^2 - 4x - 1", 49),
        ("Q", 1),
    ],
)
def test_cubic_lattices(field, discriminant):
    L = cl.cubic_lattice(field)
    n, distance = L.dimension, L.product_distance()
    assert [[(L.alpha * a * b).trace() for a in L.basis] for b in L.basis] == np.eye(n).tolist()
    assert distance.lower == distance.upper == 1 / sympy.sqrt(discriminant)


def test_a_cubic_lattice_on_an_ideal_that_is_not_principal():
    """Q(√34) has no unit of norm -1, but 34 is a sum of two squares."""
    L = cl.cubic_lattice("x^2 - 34")
    assert L.gram.is_Identity
    assert L.ideal.is_principal() is False
    assert L.product_distance().lower == 3 / sympy.sqrt(136)


@pytest.mark.parametrize(
    ("base", "field", "reason"),
    [
        ("Q", "x^2 - 3", "no unimodular form"),
        ("Q", "x^3 - 4x - 1", "no unimodular form"),
        ("Q", "Q(2cos(2pi/21))", "no unimodular form"),
        ("Q", "Q(2cos(2pi/35))", "not cubic"),
        ("Q(i)", "zeta5", "not cubic"),
    ],
)
def test_fields_without_a_cubic_lattice(base, field, reason):
    with pytest.raises(cl.NoSuchLattice, match=reason) as caught:
        cl.cubic_lattice(cl.NumberField(base).extension(field))
    assert caught.value.proof == "proved"


def test_quadratic_fields_have_one_exactly_when_the_discriminant_is_a_sum_of_two_squares():
    for d in (d for d in range(2, 80) if max(sympy.factorint(d).values()) == 1):
        expected = all(p % 4 != 3 for p in sympy.primefactors(d))
        assert any(L.is_cubic for L in cl.unimodular_lattices(f"x^2 - {d}")) == expected


@pytest.mark.parametrize(
    ("base", "extension"),
    [
        ("Q(i)", "x^3 - 4x - 1"),
        ("Q(j)", "sqrt(2)"),
        ("Q(i)", "zeta16"),
        ("Q(j)", "x^3 - x^2 - 3x + 1"),
        ("Q(i)", "sqrt(34)"),
    ],
)
def test_unimodular_hermitian_lattices_are_found_with_their_forms(base, extension):
    K = cl.NumberField(base).extension(extension)
    found = cl.unimodular_lattices(K)
    assert all(
        L.alpha * L.ideal * L.ideal.conjugate() * K.relative_different == K.ideal(1) for L in found
    )
    if found:
        assert cl.cubic_lattice(K).gram.is_Identity
    else:
        with pytest.raises(cl.NoSuchLattice):
            cl.cubic_lattice(K)


def test_the_unimodular_lattices_that_are_not_cubic():
    found = cl.unimodular_lattices("Q(2cos(2pi/35))")
    assert {(L.is_cubic, L.minimum().lower, L.kissing_number()) for L in found} == {
        (False, Fraction(2), 264)
    }


def test_a_search_cut_short_is_no_verdict(monkeypatch):
    monkeypatch.setattr("cyclolab.lattices.cubic.MOST_FORMS", 1)
    with pytest.raises(cl.LimitExceeded, match="search stopped"):
        cl.cubic_lattice("Q(2cos(2pi/35))")


def test_a_none_is_not_certified_unasked_when_the_regulator_is_large():
    with pytest.raises(cl.NoSuchLattice, match="assuming GRH") as caught:
        cl.cubic_lattice("x^6 - 3x^5 - 23x^4 + 67x^3 + 96x^2 - 340x + 148")
    assert caught.value.proof == "GRH"
