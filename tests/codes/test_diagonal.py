import itertools

import numpy as np
import pytest

import cyclolab as cl

LATTICES = {
    "M2": lambda: cl.rotation(2, "hadamard"),
    "M4": lambda: cl.rotation(4, "hadamard"),
    "G2": lambda: cl.cyclotomic_lattice(4, 2),
    "G4": lambda: cl.cyclotomic_lattice(4, 4),
    "G62": lambda: cl.cyclotomic_lattice(6, 2),
    "G65": lambda: cl.cyclotomic_lattice(6, 5),
}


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


@pytest.mark.parametrize(
    "lattice",
    [cl.cyclotomic_lattice(4, 3), cl.IdealLattice.from_basis("x^2 - 2", ["5 + 2x", "12 + 5x"])],
    ids=["G43", "skew"],
)
@pytest.mark.parametrize(
    ("method", "shift"), [("I", False), ("I", True), ("II", False), ("II", True)]
)
def test_the_figures_are_those_of_the_codewords(lattice, method, shift):
    code = cl.diagonal_code(lattice)
    book = cl.codebook(code, 3, method, shift=shift)
    words = code.encode(
        list(itertools.product(book.points, repeat=2)) if method == "I" else book.points
    )
    energy = (abs(words) ** 2).sum() / len(words)
    least = min(abs(np.linalg.det(a - b)) for a, b in itertools.combinations(words, 2))
    assert (len(words), energy) == (64, pytest.approx(float(book.mean_energy)))
    assert float(book.diversity_product().lower) == pytest.approx(least / energy)
    assert not shift or np.abs(words.mean(axis=0)).max() < 1e-12


@pytest.mark.parametrize(
    "make",
    [
        lambda: cl.rotation(7),
        lambda: cl.rotation(6),
        lambda: cl.named_lattice("E8"),
        lambda: cl.cyclotomic_lattice(12, 2),
    ],
)
def test_a_diagonal_code_from_any_lattice(make):
    code = cl.diagonal_code(make())
    report = code.verify()
    least = report.minimum_determinant
    assert (report.full_rate, report.full_diversity, report.uniform_energy, report.is_perfect) == (
        False,
        True,
        False,
        False,
    )
    assert abs(np.linalg.det(code.encode(least.witness))) ** 2 == pytest.approx(float(least.upper))
