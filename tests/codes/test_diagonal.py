"""Diagonal codes and their codebooks."""

import itertools

import numpy as np
import pytest
from support.fields import N

import cyclolab as cl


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


@pytest.mark.parametrize("generator", ["7x + 3i + 5", "(2 + i)*(x - 7)", "1 + i"])
def test_real_symbols_on_a_complex_lattice(generator):
    lattice = cl.IdealLattice(N("Q(i)").extension("x^2 - x - 1").ideal(generator))
    least = cl.diagonal_code(lattice, "PAM").minimum_determinant()

    def norm(symbols):
        return sum(s * a for s, a in zip(symbols, lattice.basis, strict=True)).norm()

    nearby = min(norm(s) for s in itertools.product(range(-6, 7), repeat=2) if any(s))
    assert all(isinstance(s, int) for s in least.witness)
    assert 0 < least.lower <= least.upper == norm(least.witness) <= nearby
