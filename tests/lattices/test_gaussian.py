"""The flatness factor and the secrecy gain, against Jacobi's theta functions and plain sums."""

import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from support.lattices import disguised, random_gram

import cyclolab as cl
from cyclolab.lattices.core.gram import gaussian


def jacobi(name, t):
    """Σ exp(-t·|x|²), from Conway and Sloane, "Sphere Packings, Lattices and Groups", chapter 4."""
    two, three, four = (mpmath.jtheta(k, 0, mpmath.exp(-t)) for k in (2, 3, 4))
    n = int(name[1:].rstrip("+"))
    glue = two**n if name in ("E8", "D24+") else 0
    return three**n if name[0] == "Z" else (three**n + four**n + glue) / 2


@pytest.mark.parametrize("name", ["Z1", "Z40", "D4", "D7", "E8"])
@pytest.mark.parametrize("sigma", ["1/50", "1/4", "2/5", "1", "2"])
def test_flatness_against_jacobi(name, sigma):
    L = cl.named_lattice(name)
    found = L.flatness_factor(sigma)
    with mpmath.workdps(120):
        variance = mpmath.mpf(sigma) ** 2
        volume = mpmath.sqrt(int(L.determinant) / (2 * mpmath.pi * variance) ** L.dimension)
        assert (
            abs(volume * jacobi(name, 1 / (2 * variance)) - 1 - found)
            <= found.error
            < 1e-11 * found
        )


def plain_sum(gram, rates):
    points = np.indices((31,) * len(gram)).reshape(len(gram), -1) - 15
    return np.exp(-np.outer(rates, (gram @ points * points).sum(axis=0))).sum(axis=1)


@settings(max_examples=12)
@given(st.integers(1, 3), st.integers(0, 10**6), st.sampled_from([1, 10**20, Fraction(1, 10**20)]))
def test_any_form_against_plain_sums(n, seed, scale):
    gram = random_gram(n, seed)
    L, cell = disguised(gram, seed, scale**2), np.linalg.det(gram)
    expected = plain_sum(gram, [1 / 2])[0] * np.sqrt(cell / (2 * np.pi) ** n) - 1
    assert L.flatness_factor(scale) == pytest.approx(expected, abs=1e-12)
    rates = np.pi * np.geomspace(1 / 8, 8, 121)
    ratios = plain_sum(np.eye(1), rates) ** n / plain_sum(gram / cell ** (1 / n), rates)
    assert L.secrecy_gain(weak=True) == pytest.approx(ratios[60], rel=1e-11)
    assert -1e-9 < L.secrecy_gain() - max(ratios.max(), 1) < 1e-4


@pytest.mark.parametrize(
    ("name", "gain"),
    [  # Oggier, Solé and Belfiore, "Lattice Codes for the Wiretap Gaussian Channel".
        ("Z7", 1),
        ("E8", Fraction(4, 3)),
        ("D16+", Fraction(16, 9)),
        ("Leech", Fraction(256, 63)),
        ("BW32", Fraction(64, 9)),
    ],
)
def test_unimodular_gains_are_exact_and_agree_with_the_sums(name, gain):
    L = cl.named_lattice(name)
    assert L.secrecy_gain() == cl.Lattice(3 * L.gram).secrecy_gain(weak=True) == gain
    summed = gaussian.secrecy_gain(L._core.gram, name == "Z7", None)
    assert abs(summed - gain) <= summed.error < 1e-9


def test_a_gain_away_from_the_point_of_symmetry():
    """Ernvall-Hytönen and Sethuraman's Z ⊕ √2·Z ⊕ 2·Z has its minimum there, not its maximum."""
    L = cl.Lattice(sympy.diag(1, 2, 4))
    assert L.secrecy_gain(weak=True) < 0.97 and L.secrecy_gain() == pytest.approx(1, abs=1e-10)
    D5 = cl.named_lattice("D5")
    ratios = [jacobi("Z5", t * 4 ** (1 / 5)) / jacobi("D5", t) for t in np.linspace(2, 3, 400)]
    assert D5.secrecy_gain(weak=True) + 1e-6 < max(ratios) < D5.secrecy_gain() < max(ratios) + 1e-6


def test_the_accuracy_falls_where_it_must_and_says_so(monkeypatch):
    L = cl.Lattice(random_gram(8, 1))
    fine = L.secrecy_gain(weak=True, tolerance=1e-9)
    monkeypatch.setattr(gaussian, "_QUICK_STEPS", 1000)
    rough = L.secrecy_gain(weak=True)
    assert fine.error < 1e-9 < abs(rough - fine) < rough.error


def test_what_cannot_be_summed_or_held_is_refused():
    with pytest.raises(cl.LimitExceeded, match="would take about"):
        cl.Lattice(random_gram(30, 1)).secrecy_gain(tolerance=1e-9)
    with pytest.raises(cl.LimitExceeded, match="too large for a float"):
        cl.named_lattice("E8").flatness_factor(1e-50)


def test_an_estimate_pickles_with_its_error():
    assert repr(pickle.loads(pickle.dumps(cl.Estimate(0.5, 0.0021)))) == "0.5 ± 0.003"
