"""Ideal lattices: their data, Gram and generator matrices, duals and reduced bases."""

import mpmath
import numpy as np
import pytest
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
        (
            lambda: cl.IdealLattice(cl.NumberField("Q(i)").extension("x^3 - 2")),
            "totally real or CM",
        ),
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


def test_matrices_at_high_precision():
    with mpmath.workprec(260):
        for L in (cl.rotation(12), cl.perfect_code(3).lattice):
            R = L.generator_matrix(bits=250)
            assert mpmath.mnorm(R.H * R - mpmath.eye(L.dimension), 1) < mpmath.mpf(2) ** -244


def test_an_element_acts_on_a_module_as_its_matrix():
    L = cl.rotation(3)
    module, x = L._core.module, L.field.generator
    assert module.combinations(module.multiplication(x)) == [x * a for a in L.basis]


def test_equal_lattices_of_different_classes_have_one_hash():
    rotation = cl.rotation(3)
    assert len({rotation, cl.Lattice(rotation)}) == 1
