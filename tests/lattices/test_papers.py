"""The tables and worked examples of the three papers on lattices."""

import json
import math

import numpy as np
import pytest
import sympy
from sympy import Rational, sqrt

import cyclolab as cl


def root(L):
    distance = L.product_distance()
    assert distance.is_exact
    assert L.gram.is_Identity
    return float(distance.lower) ** (1 / L.dimension)


# Bayer-Fluckiger, Oggier and Viterbo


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


def test_a_kronecker_product_has_a_basis_in_the_compositum():
    L = cl.rotation(6, "mixed")
    assert cl.IdealLattice.from_basis(L.field, L.basis, L.alpha).gram.is_Identity
    assert L.field.discriminant == 5**3 * 7**4


@pytest.mark.parametrize(("n", "printed"), [(8, 0.26106844), (16, 0.18064760)])
def test_powers_of_two(n, printed):
    assert root(cl.rotation(n, "power-of-two")) == pytest.approx(printed, abs=1e-8)


# Boutros and Viterbo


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


# Wang, Liao, Wang and Xia


def test_table_one_by_search(data):
    table = json.loads((data / "cyclotomic-table-1.json").read_text())
    for size in range(2, 33):
        if str(size) not in table:
            with pytest.raises(cl.NoSuchLattice, match="m = 3, 4 or 6"):
                cl.best_cyclotomic_lattices(size)
            continue
        best = cl.best_cyclotomic_lattices(size)
        assert [[G.m, G.n] for G in best] == table[str(size)]["pairs"]
        assert [float(1 / G.merit) for G in best] == pytest.approx(
            [table[str(size)]["inverse_merit"]] * len(best)
        )


@pytest.mark.parametrize(
    ("m", "n"), [(3, 4), (4, 3), (6, 5), (3, 10), (4, 15), (5, 3), (8, 4), (12, 3)]
)
def test_the_generator_matrix_and_the_merit(m, n):
    G = cl.cyclotomic_lattice(m, n)
    exponents = [k for k in range(1, m * n, m) if math.gcd(k, m * n) == 1]
    matrix = np.exp(2j * np.pi * np.outer(exponents, range(1, len(exponents) + 1)) / (m * n))
    assert G.generator_matrix() == pytest.approx(matrix)
    distance = G.product_distance()
    assert np.abs(matrix @ np.array(distance.witness, dtype=complex)).prod() == pytest.approx(
        float(distance.upper)
    )
    if m in (3, 4, 6):
        assert 1 / float(G.merit) == pytest.approx(
            abs(np.linalg.det(matrix)) * math.sin(2 * math.pi / m) ** (len(matrix) / 2)
        )
    else:
        assert distance.lower == 0
        with pytest.raises(cl.InputError, match="not known"):
            _ = G.merit


@pytest.mark.parametrize(
    ("base", "t", "basis", "product", "kissing", "inverse_merit"),
    [
        ("i", "zeta8", ["1 + t", "(1 + i)t"], sqrt(2), 24, 2),
        (
            "i",
            "zeta16",
            ["1 + t + t^2 + t^3", "(1 + i)(t + t^3)", "(1 + i)(t^2 + t^3)", "2i*t^3"],
            2 * sqrt(2),
            240,
            16 * sqrt(2),
        ),
        ("i", "zeta8", ["1", "t"], 1, 8, 2),
        ("i", "zeta16", ["1", "t", "t^2", "t^3"], 1, 16, 16),
    ],
    ids=["G2f", "G4f", "G2", "G4"],
)
def test_the_comparisons_of_section_4_3(base, t, basis, product, kissing, inverse_merit):
    L = cl.IdealLattice.from_basis(cl.NumberField(base).extension(f"t = {t}"), basis)
    assert (L.product_distance().lower, L.kissing_number(), 1 / L.merit) == (
        product,
        kissing,
        inverse_merit,
    )
    assert L.merit < cl.best_cyclotomic_lattices(L.dimension)[0].merit
    assert (
        cl.rotation(L.dimension, "hadamard").merit
        == {2: 1 / sqrt(5), 4: Rational(1, 40)}[L.dimension]
    )
