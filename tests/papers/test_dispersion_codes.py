"""Zhang, Wong and Davidson, "Information Lossless Full Rate Full Diversity Cyclotomic Linear
Dispersion Codes"."""

import numpy as np
import pytest
import sympy

import cyclolab as cl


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


@pytest.mark.parametrize(("M", "L"), [(2, 4), (2, 6), (3, 3), (4, 4), (6, 6), (3, 12), (9, 3)])
def test_theorem_3(M, L):
    lattice, k = cl.unitary_rotation(M, L), np.arange(M)
    expected = np.exp(2j * np.pi * np.outer(k, k) / M) / M**0.5 * np.exp(2j * np.pi * k / (L * M))
    assert lattice.generator_matrix() == pytest.approx(expected)
    assert lattice.gram.is_Identity
    assert L == 12 or lattice.product_distance().lower == sympy.sqrt(M) ** -M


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
    # The figures are least values on a few small symbols, which the whole code can only undercut.
    assert least is None or report.minimum_determinant <= least**2 * (1 + 1e-9)
    if (M, L) == (2, 4):
        assert float(code.minimum_determinant("4-QAM")) == pytest.approx(least**2, rel=1e-9)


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
