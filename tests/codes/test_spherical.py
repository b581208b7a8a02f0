"""Spherical codebooks against a search of a box, and against theta series."""

import itertools
import pickle
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

import cyclolab as cl

CODES = {
    "densest": lambda: cl.densest_code(2),
    "densest HEX": lambda: cl.densest_code(2, "HEX"),
    "sezginer-sari": lambda: cl.named_code("sezginer-sari"),
    "conjugated HEX": lambda: cl.dispersion_code(2, 6),
    "diagonal": lambda: cl.diagonal_code(cl.cyclotomic_lattice(6, 5)),
    "no ring": lambda: cl.diagonal_code(cl.cyclotomic_lattice(5, 3)),
    "real symbols": lambda: cl.code_from_formula("[s1 + 2s2, s2; s3, i*s1 + s3]", alphabet="PAM"),
    "numerical": lambda: cl.SpaceTimeCode([[[0.9, 0.3j]], [[0.25, 1.1]]]),
}


def energies(code, symbols):
    return (abs(code.encode(symbols)) ** 2).sum(axis=(1, 2))


@pytest.mark.parametrize("name", CODES)
def test_no_codeword_outside_has_less_energy(name):
    code = CODES[name]()
    book = cl.spherical_codebook(code, Fraction(6, code.shape[1]))
    second = {"QAM": [1j], "HEX": [np.exp(2j * np.pi / 3)], "PAM": []}[code.alphabet]
    units = np.kron(np.eye(code.symbols), np.array([1, *second])[:, None])
    side = range(-2, 3) if len(units) > 4 else range(-9, 10)
    box = np.array(list(itertools.product(side, repeat=len(units)))) @ units
    own = energies(code, book.points)
    assert own == pytest.approx(np.sort(energies(code, box))[:64], abs=1e-9)
    assert float(book.mean_energy) == pytest.approx(own.mean(), rel=1e-12)
    assert len(np.unique(book.points.round(6), axis=0)) == 64


def test_the_shells_of_a_cubic_code_are_those_of_sums_of_eight_squares():
    def jacobi(m):
        return 16 * sum((-1) ** (m + d) * d**3 for d in range(1, m + 1) if m % d == 0)

    book = cl.spherical_codebook("golden", 8)
    shells = Counter(energies(book.code, book.points).round().astype(int).tolist())
    last = max(shells)
    assert [shells[m] for m in range(last)] == [1, *map(jacobi, range(1, last))]
    assert book.mean_energy == Fraction(sum(m * count for m, count in shells.items()), 2**16)
    # The last shell is chosen evenly, and there is no shift.
    assert np.ptp((abs(book.points) ** 2).mean(axis=0)) < 0.02
    assert (book.points == book.points.round()).all() and not book.points[0].any()


@pytest.mark.parametrize("scale", ["10^40", "1/10^40"])
def test_the_scale_and_the_basis_do_not_matter(scale):
    plain = cl.spherical_codebook(cl.code_from_formula("[s1, s2]"), 3)
    skew = cl.spherical_codebook(cl.code_from_formula(f"[s1 + 10^9*s2, s2]*({scale})"), 3)
    factor = Fraction(10**80) ** (1 if scale == "10^40" else -1)
    assert skew.mean_energy == plain.mean_energy * factor


def test_the_diversity_product():
    book = cl.spherical_codebook("golden", 2)
    words = book.code.encode(book.points)
    least = min(abs(np.linalg.det(a - b)) for a, b in itertools.combinations(words, 2))
    found = pickle.loads(pickle.dumps(book)).diversity_product()
    assert found.is_exact and float(found.lower) == pytest.approx(least / book.mean_energy)
    book = cl.spherical_codebook("golden-plus", 4)
    found = book.diversity_product()
    assert isinstance(book.mean_energy, cl.Estimate) and not found.is_exact
    assert found.lower < 1 / energies(book.code, book.points).mean() < found.upper


@pytest.mark.parametrize(
    ("code", "rate", "reason"),
    [
        ("golden", 1.3, "no whole number of bits"),
        ("golden", 0, "positive"),
        ("golden", "4", "positive number"),
        ("golden", float("nan"), "positive number"),
        ("golden", 11, "more than the limit"),
        ("golden", 1e308, "more than the limit"),
        (cl.rotation(2), 2, "diagonal_code"),
        (cl.code_from_formula("[s1 + sqrt(2)*s2]"), 2, "not discrete"),
        (cl.code_from_formula("[s1 + 10^30*s2, s2]"), 2, "too large for double"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_what_is_refused(code, rate, reason):
    with pytest.raises(cl.CyclolabError, match=reason):
        cl.spherical_codebook(code, rate)
