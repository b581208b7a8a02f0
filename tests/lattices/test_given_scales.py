"""A generator matrix at the ends of the range of doubles, and over a constellation."""

import itertools

import numpy as np
import pytest
import sympy

import cyclolab as cl


def test_a_tiny_lattice_is_measured():
    L = cl.MatrixLattice([[1.2e-200, 0], [0, 1.1e-200]])
    unit = sympy.Rational(1, 10**402)
    assert 120 * unit < L.minimum() < 122 * unit and abs(L.gram[0, 0] / unit - 144) < 1e-9
    assert 1 / (145 * unit) < L.dual().minimum() < 1 / (143 * unit)
    rotation = cl.MatrixLattice(np.array([[0.6, 0.8], [-0.8, 0.6]]) * 1e-200)
    assert "e-400·I" in repr(rotation) and "e+400·I" in repr(rotation.dual())


def test_entries_below_the_range_of_doubles_get_a_message():
    L = cl.MatrixLattice([["10^-400", 0], [0, "10^-400"]])
    assert L.minimum() == sympy.Rational(1, 10**800) and "dimension 2" in repr(L)
    with pytest.raises(cl.LimitExceeded, match="scale the matrix"):
        L.product_distance()


def test_the_product_distance_of_a_constellation():
    R = np.random.default_rng(2).integers(-50, 50, (4, 4))
    for name, reach in (("2-PAM", 1), ("16-QAM", 3)):
        box = [u for u in itertools.product(range(-reach, reach + 1), repeat=4) if any(u)]
        least = abs((box @ R.T).prod(axis=1)).min()
        assert cl.MatrixLattice(R).product_distance(name) == least
        rounded = cl.MatrixLattice(R / np.pi).product_distance(name)
        assert rounded.upper == pytest.approx(least / np.pi**4, abs=1e-6) and not rounded.lower
    with pytest.raises(cl.InputError, match="PAM or square QAM"):
        cl.MatrixLattice(R).product_distance("8-HEX")


@pytest.mark.parametrize("scale", [1, 1e-30, 1e30])
def test_the_bound_on_all_points_is_no_higher_than_on_a_constellation(scale):
    L = cl.MatrixLattice(scale * np.array([[np.cos(1), -np.sin(1)], [np.sin(1), np.cos(1)]]))
    least = L.product_distance().upper
    assert least <= L.product_distance("64-PAM").upper < L.product_distance("8-PAM").upper
    assert 0 < least.error < 1e-9 * least
