"""Boutros and Viterbo, "Signal Space Diversity: a Power and Bandwidth Efficient Diversity
Technique for the Rayleigh Fading Channel"."""

import math

import numpy as np
import pytest
import sympy
from support.channel import assert_within
from sympy import Rational, sqrt

import cyclolab as cl


@pytest.mark.parametrize("order", [1, 4, 12])
def test_equation_7(order):
    """Two points that differ by 1 in each component have Eb = L/4, so that SNR = 8·Eb/N0."""
    curve = cl.simulate(np.ones((order, 1)), "2-PAM", [0, 5], errors=3000)
    assert_within(
        curve.word_error_interval,
        cl.pairwise_error_probability(curve.ebn0_db + 10 * math.log10(8), order),
    )


@pytest.mark.parametrize(
    ("name", "determinant", "minimum", "kissing"),
    [
        ("D4", 4, 2, 24),
        ("E6", 3, 2, 72),
        ("E8", 1, 2, 240),
        ("K12", 729, 4, 756),
        ("Λ16", 256, 4, 4320),
        ("Lambda24", 1, 4, 196560),
    ],
)
def test_the_rotated_classical_lattices(name, determinant, minimum, kissing):
    L = cl.named_lattice(name)
    assert (L.determinant, L.minimum().lower, L.kissing_number()) == (determinant, minimum, kissing)
    assert (2 * L.diversity, L.is_cubic) == (L.dimension, False)


@pytest.mark.parametrize("n", [2, 4, 6, 8, 12, 16, 18, 24, 32])
def test_the_half_diversity_family(n):
    L, half = cl.rotation(n, "half-diversity"), np.arange(n // 2)
    angles = 2 * np.pi / (n * (2 if n % 3 else 3)) + 4 * np.pi * half / n
    complex_matrix = np.exp(1j * np.outer(angles, half)) / np.sqrt(n / 2)
    real = np.kron(complex_matrix.real, np.eye(2)) + np.kron(complex_matrix.imag, [[0, -1], [1, 0]])
    assert L.generator_matrix() == pytest.approx(real)
    assert (L.gram.is_Identity, L.diversity, len(L.basis)) == (True, n // 2, n)
    distance = L.product_distance()
    point = real @ np.array(distance.witness, dtype=float)
    assert np.hypot(point[::2], point[1::2]).prod() == pytest.approx(float(distance.upper))
    assert distance.is_exact == bool(n % 3)


@pytest.mark.parametrize(
    ("n", "p", "k", "discriminant"),
    [
        (3, 7, 2, 7**2),
        (3, 3, 1, 3**4),
        (5, 11, 3, 11**4),
        (9, 19, 5, 19**8),
        (11, 23, 6, 23**10),
        (15, 31, 8, 31**14),
    ],
)
def test_table_two(n, p, k, discriminant):
    L = cl.rotation(n, "prime-power", p=p)
    assert (L.gram.is_Identity, L.ideal.norm(), L.product_distance().lower) == (
        True,
        p**k,
        1 / sqrt(discriminant),
    )


@pytest.mark.parametrize(("n", "p"), [(2, 5), (6, 13), (9, 3)])
def test_where_table_two_has_no_row(n, p):
    with pytest.raises(cl.NoSuchLattice):
        cl.rotation(n, "prime-power", p=p)


@pytest.mark.parametrize(
    ("n", "distance", "row"),
    [
        (2, 1 / sqrt(5), [0.525731, 0.850651]),
        (3, Rational(1, 7), [-0.327985, 0.736976, 0.591009]),
        (4, Rational(1, 40), [0.485712, 0.785899, -0.201189, -0.325530]),
        (6, 1 / (245 * sqrt(5)), [-0.172432, 0.387451, 0.310712, -0.279001, 0.626909, 0.502742]),
        (
            8,
            Rational(1, 520**2),
            [0.058301, -0.094333, 0.140752, -0.227741, 0.192556, -0.311562, 0.464871, -0.752178],
        ),
        (12, Rational(1, 40**3 * 7**4), [-0.065987, 0.148271, 0.118904, -0.106769]),
    ],
)
def test_the_optima_of_section_six(n, distance, row):
    L = cl.rotation(n, "hadamard")
    assert L.product_distance().lower == L.product_distance("4-PAM").upper == distance
    assert L.generator_matrix()[0, : len(row)] == pytest.approx(row, abs=1e-6)


def test_the_lower_peak_in_dimension_4():
    L = cl.kronecker_product(
        cl.plane_rotation("(1 - sqrt(17))/4"), cl.plane_rotation("(1 + sqrt(5))/2")
    )
    assert L.product_distance("4-PAM").lower == Rational(1, 85)
    assert abs(L.generator_matrix()[0]) == pytest.approx(
        [0.414384, 0.670488, 0.323541, 0.523501], abs=1e-6
    )


@pytest.mark.parametrize("order", [7, 9, 11, 19, 23, 31, 60])
def test_the_minimal_polynomial_of_a_cosine(order):
    x = sympy.Symbol("x")
    assert cl.NumberField(f"2cos(2pi/{order})").polynomial == sympy.minimal_polynomial(
        2 * sympy.cos(2 * sympy.pi / order), x, polys=True
    ).set_domain("ZZ")
