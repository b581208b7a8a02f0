import itertools
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import cyclolab as cl
from cyclolab.codes.core.roots import RootSum


def volume(code, symbols):
    word = code.encode(symbols)
    return np.sqrt(abs(np.linalg.det(word @ word.conj().swapaxes(-1, -2))))


@given(
    st.sampled_from([1, 8, 9, 12, 30, 45]),
    st.lists(st.tuples(st.integers(0, 89), st.integers(-2, 2)), max_size=6),
    st.integers(0, 89),
)
def test_sums_of_roots_vanish_exactly_when_they_should(order, terms, shift):
    value = RootSum(order, terms)
    assert bool(value) == (abs(sum(c * np.exp(2j * np.pi * k / order) for k, c in terms)) > 1e-9)
    for p in sympy.primefactors(order):
        assert value + RootSum(order, [(shift + k * order // p, 1) for k in range(p)]) == value


@pytest.mark.parametrize("family", [cl.unitary_rotation, cl.linear_code, cl.dispersion_code])
@pytest.mark.parametrize(("M", "L", "remedy"), [(3, 4, 12), (2, 3, 6), (6, 4, 12), (5, 4, 20)])
def test_a_broken_hypothesis_is_refused(family, M, L, remedy):
    with pytest.raises(cl.InputError, match=f"must divide L.*L = {remedy}"):
        family(M, L)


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


def test_codes_that_lack_the_properties():
    units = [[[int(k == 2 * r + c) for c in range(2)] for r in range(2)] for k in range(4)]
    multiplexing = cl.SpaceTimeCode(units)
    assert (multiplexing.is_information_lossless, multiplexing.is_trace_orthonormal) == (
        True,
        False,
    )
    assert (
        multiplexing.verify().full_diversity,
        multiplexing.minimum_determinant("4-QAM").upper,
    ) == (False, 0)
    repeated = cl.SpaceTimeCode([*units[:3], units[0]])
    report = repeated.verify()
    assert (
        repeated.is_information_lossless,
        report.full_rate,
        report.cubic_shaping,
        report.uniform_energy,
    ) == (False,) * 4


def test_a_determinant_below_double_precision_is_told_from_zero():
    code = cl.SpaceTimeCode([[[1, 1], [1, "1 + 1/10^30"]]])
    assert code.minimum_determinant("16-QAM").lower == Fraction(1, 10**60)


def test_exact_entries_are_the_numerical_ones():
    for code in (
        cl.perfect_code(3),
        cl.dispersion_code(2, 4),
        cl.diagonal_code(cl.rotation(6)),
        cl.diagonal_code(cl.named_lattice("D4")),
    ):
        for exact, numerical in zip(
            code.dispersion_matrices(exact=True), code.dispersion_matrices(), strict=True
        ):
            assert exact[:2].astype(complex) == pytest.approx(numerical[:2])
