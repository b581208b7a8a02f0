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


def assert_conditions_7(code):
    a, b = code.dispersion_matrices()
    M = code.shape[0]
    rows = np.einsum("krc,ksc->krs", a, a.conj()) + np.einsum("krc,ksc->krs", b, b.conj())
    assert np.abs(rows - np.eye(M) / M).max() < 1e-14
    a, b = a.reshape(code.symbols, -1), b.reshape(code.symbols, -1)
    whole = np.block([[a, b.conj()], [b, a.conj()]])
    assert np.abs(whole @ whole.conj().T - np.eye(len(whole))).max() < 1e-14
    assert code.is_trace_orthonormal
    assert code.is_information_lossless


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


@pytest.mark.parametrize(("M", "L"), [(2, 4), (2, 6), (3, 3), (4, 4), (6, 6), (3, 12), (9, 3)])
def test_theorem_3(M, L):
    lattice, k = cl.unitary_rotation(M, L), np.arange(M)
    expected = np.exp(2j * np.pi * np.outer(k, k) / M) / M**0.5 * np.exp(2j * np.pi * k / (L * M))
    assert lattice.generator_matrix() == pytest.approx(expected)
    assert lattice.gram.is_Identity
    assert L == 12 or lattice.product_distance().lower == sympy.sqrt(M) ** -M


@pytest.mark.parametrize("family", [cl.unitary_rotation, cl.linear_code, cl.dispersion_code])
@pytest.mark.parametrize(("M", "L", "remedy"), [(3, 4, 12), (2, 3, 6), (6, 4, 12), (5, 4, 20)])
def test_a_broken_hypothesis_is_refused(family, M, L, remedy):
    with pytest.raises(cl.InputError, match=f"must divide L.*L = {remedy}"):
        family(M, L)


@pytest.mark.parametrize(
    ("M", "L", "K"), [(2, 4, 1), (2, 6, 2), (3, 3, 2), (3, 12, 1), (4, 4, 1), (5, 20, 1), (2, 4, 3)]
)
def test_theorem_4(M, L, K):
    code = cl.linear_code(M, L, K)
    assert (code.shape, code.symbols) == ((M, K * M), K * M * M)
    assert_conditions_7(code)


def test_theorem_4_with_another_unitary_matrix():
    assert_conditions_7(cl.linear_code(2, 4, 2, unitary=[["3/5", "4i/5"], ["4i/5", "3/5"]]))
    with pytest.raises(cl.InputError, match="not unitary"):
        cl.linear_code(2, 4, 2, unitary=[[1, 1], [0, 1]])


@pytest.mark.parametrize(
    ("M", "L", "least"),
    [
        (2, 4, 0.0490085701647803),
        (2, 6, 0.032701564615071524),
        (3, 3, None),
        (4, 4, None),
        (5, 20, 5.6198516921597e-05),
        (6, 6, 8.3693353003e-14),
    ],
)
def test_theorem_5(M, L, least):
    code = cl.dispersion_code(M, L)
    assert code.shape == (M, M * (1 + M % 2))
    assert_conditions_7(code)
    report = code.verify()
    assert (report.full_diversity, report.nonvanishing_determinant, report.is_perfect) == (
        True,
        None,
        False,
    )
    assert least is None or float(
        report.minimum_determinant.upper.evalf(20, maxn=300)
    ) ** 0.5 == pytest.approx(least, rel=1e-9, abs=0)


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


def test_example_1_has_the_printed_determinant():
    e = np.array([1 + 2j, -1j, 3, 2 - 1j])
    turn, bar = np.exp(4j * np.pi / 3), e.conj()
    printed = ((e[0] + e[3]) ** 2 + 1j * (e[1] + e[2]) ** 2) * turn - (
        (bar[0] - bar[3]) ** 2 - 1j * (bar[1] - bar[2]) ** 2
    ) / turn
    assert np.linalg.det(cl.dispersion_example().encode(e)) == pytest.approx(printed / 4)
    assert_conditions_7(cl.dispersion_example())


def test_theorems_1_and_2_need_the_sums_down_columns():
    h = sympy.sqrt(2) / 2
    as_printed = h * sympy.Matrix([[1, 1, 0, 0], [0, 0, 1, 1], [1, -1, 0, 0], [0, 0, 1, -1]])
    with pytest.raises(cl.InputError, match="not V-structured"):
        cl.v_structured_code([as_printed] * 2)
    assert_conditions_7(cl.v_structured_code([as_printed.T] * 2))
    x, y = sympy.Matrix([[1, 1], [1, 1]]) * sympy.I / 2, sympy.Matrix([[1, -1], [-1, 1]]) / 2
    v = sympy.Matrix(sympy.BlockMatrix([[x, y], [y, -x]]))
    assert_conditions_7(cl.v_structured_code([v, v], conjugate=True))
    with pytest.raises(cl.InputError, match="not of the form"):
        cl.v_structured_code([v, sympy.I * v], conjugate=True)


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
