"""Minimum determinants over finite constellations, against known values and brute force."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
import sympy

import cyclolab as cl


def volume(code, symbols):
    word = code.encode(symbols)
    return np.sqrt(abs(np.linalg.det(word @ word.conj().swapaxes(-1, -2))))


@pytest.mark.parametrize(
    ("make", "name", "least"),
    [
        (cl.dispersion_example, "4-QAM", 0.18301270189221885),
        (cl.dispersion_example, "16-QAM", 0.01313972081440884),
        pytest.param(cl.dispersion_example, "64-QAM", 0.003520777580977963, marks=pytest.mark.slow),
        (lambda: cl.linear_code(2, 4), "16-QAM", 0.12853483709633345),
        (lambda: cl.linear_code(2, 4, 2), "4-QAM", 0.1950903220161371),
        (lambda: cl.dispersion_code(2, 4), "16-QAM", 0.01607482027909235),
    ],
)
def test_minimum_determinants_over_constellations(make, name, least):
    code = make()
    found = code.minimum_determinant(name)
    assert found.is_exact
    assert float(found.lower) ** 0.5 == pytest.approx(least)
    assert volume(code, found.witness) == pytest.approx(least)


def test_a_hexagonal_constellation_against_brute_force():
    code, j = cl.dispersion_code(2, 6), np.exp(2j * np.pi / 3)
    differences = {a - b for a, b in itertools.product([0, 1, 1 + j, -j], repeat=2)}
    vectors = np.array([u for u in itertools.product(differences, repeat=4) if any(u)])
    assert float(code.minimum_determinant("4-HEX").lower) == pytest.approx(
        volume(code, vectors).min() ** 2
    )


def test_a_search_past_the_limit_gives_bounds_and_says_so():
    found = cl.dispersion_example().minimum_determinant("256-QAM")
    assert (found.lower, found.is_exact) == (0, False)
    assert "961^4" in repr(found)


def srinath_rajan():
    """Srinath and Rajan, "Low ML-decoding complexity, large coding gain, full-rate,
    full-diversity STBCs for 2×2 and 4×2 MIMO systems"."""
    i, bar, w = sympy.I, sympy.conjugate, (1 + sympy.I) / sympy.sqrt(2)
    c, d = (sympy.sqrt((5 + sign * sympy.sqrt(5)) / 10) for sign in (1, -1))

    def codeword(k, unit):
        s = [(c + i * d) * unit * int(m == k) for m in range(8)]
        x = [sympy.re(s[m]) + i * sympy.im(s[m ^ 2]) for m in range(8)]
        p, q, r, t = (
            sympy.Matrix([[u, -bar(v)], [v, bar(u)]]) for u, v in zip(x[::2], x[1::2], strict=True)
        )
        return sympy.Matrix(sympy.BlockMatrix([[p, w * r], [w * t, q]]))

    a, b = ([(codeword(k, 1) + z * codeword(k, i)) / 2 for k in range(8)] for z in (-i, i))
    return cl.SpaceTimeCode(a, b)


@pytest.mark.slow
def test_the_srinath_rajan_code_on_4_qam():
    least = srinath_rajan().minimum_determinant("4-QAM")
    assert least.lower == least.upper == Fraction(1, 25)
