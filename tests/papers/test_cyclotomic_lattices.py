"""Wang, Liao, Wang and Xia, "Systematic and Optimal Cyclotomic Lattices and Diagonal Space-Time
Block Code Designs"."""

import json
import math

import numpy as np
import pytest
from sympy import Rational, sqrt

import cyclolab as cl

LATTICES = {
    "M2": lambda: cl.rotation(2, "hadamard"),
    "M4": lambda: cl.rotation(4, "hadamard"),
    "G2": lambda: cl.cyclotomic_lattice(4, 2),
    "G4": lambda: cl.cyclotomic_lattice(4, 4),
    "G62": lambda: cl.cyclotomic_lattice(6, 2),
    "G65": lambda: cl.cyclotomic_lattice(6, 5),
}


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


@pytest.mark.parametrize(
    ("name", "method", "shift", "reciprocals"),
    [
        ("M2", "I", False, [2.2360680, 5.5901699, 11.180340]),
        ("G2", "I", False, [2, 5, 10]),
        ("G2", "I", True, [2, 4.875, 10]),
        ("G2", "II", False, [2.75, 4.65625, 9.5703125]),
        ("G62", "I", True, [2, 4.3125, 8.75]),
        ("G62", "II", False, [2.25, 4.125, 8.2265625]),
        ("M4", "I", False, [160, 1000, 4000]),
        ("M4", "I", True, [160, 950.625, 4000]),
        ("G4", "I", False, [64, 400, 1600]),
        ("G4", "I", True, [64, 380.25, 1600]),
        ("G4", "II", False, [94.150635, 323.22702, 1305.8845]),
        ("G65", "I", True, [64, 297.5625, 1225]),
        ("G65", "II", False, [43.066406, 172.265625, 682.92389]),
    ],
)
def test_tables_2_and_3(name, method, shift, reciprocals):
    code = cl.diagonal_code(LATTICES[name]())
    found = [cl.codebook(code, rate, method, shift=shift).diversity_product() for rate in (2, 3, 4)]
    assert all(product.is_exact for product in found)
    assert [1 / float(product.lower) for product in found] == pytest.approx(reciprocals)
