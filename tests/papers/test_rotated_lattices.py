"""Bayer-Fluckiger, Oggier and Viterbo, "New Algebraic Constructions of Rotated Zⁿ-Lattice
Constellations for the Rayleigh Fading Channel"."""

import math

import numpy as np
import pytest
from sympy import Rational, sqrt

import cyclolab as cl


def root(L):
    distance = L.product_distance()
    assert distance.is_exact
    assert L.gram.is_Identity
    return float(distance.lower) ** (1 / L.dimension)


@pytest.mark.parametrize(("p", "discriminant"), [(2, 8), (5, 5), (13, 13), (29, 29)])
def test_quadratic_fields(p, discriminant):
    assert cl.rotation(2, "quadratic", p=p).product_distance().lower == 1 / sqrt(discriminant)


TABLE_IV = {
    2: 0.66874030,
    3: 0.52275795,
    5: 0.38321537,
    6: 0.34344479,
    8: 0.28952001,
    9: 0.27018738,
    11: 0.24045444,
    14: 0.20942547,
    15: 0.20138689,
    18: 0.18174408,
    20: 0.17136718,
    21: 0.16678534,
    23: 0.15859921,
    26: 0.14825905,
    29: 0.13967089,
    30: 0.13711677,
}


@pytest.mark.parametrize(("n", "printed"), TABLE_IV.items())
def test_the_cyclotomic_construction(n, printed):
    L, p, k = cl.rotation(n, "cyclotomic"), 2 * n + 1, np.arange(1, n + 1)
    cosines = 2 * np.cos(2 * np.pi * np.outer(k, k) / p)
    assert (
        pytest.approx(np.triu(np.ones((n, n))) @ cosines * np.sqrt((2 - cosines[0]) / p))
        == L.generator_matrix().T
    )
    assert root(L) == pytest.approx(printed, abs=1e-8)


TABLES_I_AND_II = [
    (3, 7, 0.522757958),
    (3, 13, 0.425290370),
    (5, 11, 0.383215375),
    (5, 31, 0.253195115),
    (7, 29, 0.236188093),
    (11, 23, 0.240454440),
    (11, 67, 0.147899259),
    (13, 53, 0.160022248),
    (17, 103, 0.112923019),
    (19, 191, 0.083082682),
    (23, 47, 0.158599211),
    (29, 59, 0.139670898),
    (3, 3, 0.480749856),
    (5, 5, 0.275945932),
    (7, 7, 0.188638463),
]


@pytest.mark.parametrize(("n", "p", "printed"), TABLES_I_AND_II)
def test_cyclic_cases_one_and_two(n, p, printed):
    assert root(cl.rotation(n, "cyclic", p=p)) == pytest.approx(printed, abs=1e-9)


@pytest.mark.parametrize(
    ("n", "p", "r", "inverse"),
    [
        (3, 7, 3, 4),
        (3, 13, 2, 1),
        (5, 31, 3, 16),
        (11, 23, 5, 6),
        (17, 103, 5, 26),
        (19, 191, 19, 138),
    ],
)
def test_the_parameters_of_table_one_give_the_same_element(n, p, r, inverse):
    def z(power):
        zeta = np.exp(2j * np.pi * power / p)
        return (
            zeta**inverse
            * (1 - zeta)
            * math.prod(1 - zeta ** pow(r, k, p) for k in range((p - 1) // 2))
        )

    x = sum(z(pow(r, n * k, p)) for k in range((p - 1) // n))
    assert complex(cl.rotation(n, "cyclic", p=p).basis[0]) == pytest.approx(x)


@pytest.mark.parametrize(
    ("p", "printed"),
    [
        (13, [0.90636, -0.24824, 0.34188]),
        (3, [0.84402, -0.29312, 0.44909]),
        ([13, 3], [0.55329, 0.76837, -0.32166]),
    ],
)
def test_the_worked_examples(p, printed):
    for row in cl.rotation(3, "cyclic", p=p).generator_matrix():
        assert sorted(row) == pytest.approx(sorted(printed), abs=1e-5)


def test_a_basis_vector_need_not_attain_the_product_distance():
    L = cl.rotation(19, "cyclic")
    assert np.abs(L.generator_matrix()[:, 0]).prod() / float(
        L.product_distance().lower
    ) == pytest.approx(2401)


@pytest.mark.parametrize(("primes", "reciprocal"), [([11, 31], 121 * 961), ([11, 5], 121 * 625)])
def test_case_three_has_the_papers_figure_as_its_floor(primes, reciprocal):
    L = cl.rotation(5, "cyclic", p=primes)
    assert L.field.discriminant == reciprocal**2
    assert (L.product_distance().lower == Rational(1, reciprocal)) == bool(L.ideal.is_principal())


TABLE_III = {
    (2, 3): 0.34958931,
    (2, 5): 0.25627156,
    (2, 6): 0.22967537,
    (3, 5): 0.20032888,
    (2, 8): 0.19361370,
    (2, 9): 0.18068519,
    (2, 11): 0.16080157,
    (3, 8): 0.15134889,
    (3, 9): 0.14124260,
    (2, 14): 0.14005125,
    (5, 6): 0.13161332,
}


@pytest.mark.parametrize(("sizes", "printed"), TABLE_III.items())
def test_mixed_constructions(sizes, printed):
    L = cl.kronecker_product(*(cl.rotation(n, "cyclotomic") for n in sizes))
    assert root(L) == pytest.approx(printed, abs=1e-8)
    assert root(cl.rotation(math.prod(sizes), "mixed")) >= printed


def test_the_mixed_constructions_in_dimensions_4_and_25():
    assert cl.rotation(4, "mixed").product_distance().lower == Rational(1, 40)
    assert cl.rotation(25, "mixed").product_distance().lower == Rational(1, 5**20 * 11**10)


@pytest.mark.parametrize(("n", "printed"), [(8, 0.26106844), (16, 0.18064760)])
def test_powers_of_two(n, printed):
    assert root(cl.rotation(n, "power-of-two")) == pytest.approx(printed, abs=1e-8)
