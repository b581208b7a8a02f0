"""The codes of orders: their exact figures against NumPy's, on their own matrices."""

import math
import pickle

import mpmath
import numpy as np
import pytest
import scipy.linalg
import sympy

import cyclolab as cl
from cyclolab.discrete.alphabets import OMEGA
from cyclolab.engine.reduction.floating import reducing_change


def real_basis(code):
    a = code.dispersion_matrices()[0]
    return a if code.alphabet == "PAM" else np.concatenate([a, OMEGA[code.alphabet] * a])


def check_against_numpy(code):
    """The volume, and that the codewords are a ring with integral determinants."""
    basis, draw = real_basis(code), np.random.default_rng(1)
    rows = basis.reshape(len(basis), -1).view(float)
    symbols = code.symbols * math.log(3 / 4) * (code.alphabet == "HEX")
    logarithm = (np.linalg.slogdet(rows @ rows.T)[1] - symbols) * code.shape[0] / len(basis)
    least = code.minimum_determinant(unit_volume=True)
    assert least.is_exact and math.log(least.lower) == pytest.approx(-logarithm, abs=1e-6)
    for _ in range(5):
        x, y = (basis[draw.integers(len(basis), size=2)].sum(axis=0) for _ in range(2))
        found = np.linalg.lstsq(rows.T, (x @ y).ravel().view(float), rcond=None)[0]
        assert found == pytest.approx(found.round(), abs=1e-4)
        assert np.tensordot(found, basis, 1) == pytest.approx(x @ y, abs=1e-6)
        size = abs(np.linalg.det(x)) ** 2
        assert round(size) >= 1 and size == pytest.approx(round(size), rel=1e-9)


@pytest.mark.parametrize(("alphabet", "norm"), [("QAM", 10), ("HEX", 12)])
@pytest.mark.parametrize(
    "n", [2, 3, 4, 5, 6, *(pytest.param(n, marks=pytest.mark.slow) for n in (7, 8))]
)
def test_the_densest_codes_have_the_papers_minimum(n, alphabet, norm):
    code = cl.densest_code(n, alphabet)
    report = code.verify()
    assert (code.shape, code.symbols, code.alphabet) == ((n, n), n * n, alphabet)
    assert report.unit_volume_determinant.lower == sympy.sqrt(norm) ** (1 - n)
    assert (report.full_rate, report.full_diversity, report.cubic_shaping) == (True, True, False)
    assert code.minimum_determinant(f"4-{alphabet}").upper == 1 and code.order.is_maximal
    check_against_numpy(code)
    energy = (abs(code.dispersion_matrices()[0]) ** 2).sum(axis=0)
    assert energy.sum(axis=1).max() < 2 * energy.sum(axis=1).min()
    assert energy.sum(axis=1) == pytest.approx(energy.sum(axis=0), rel=0.2)
    assert energy.sum() / code.symbols < 1.5 * n * n


@pytest.mark.parametrize(
    ("base", "n", "blocks", "symbols", "alphabet"),
    [
        ("Q", 2, 1, 4, "PAM"),
        ("Q", 3, 1, 9, "PAM"),
        ("Q", 4, 1, 16, "PAM"),
        ("Q(i)", 1, 1, 1, "QAM"),
        ("Q(sqrt(-3))", 2, 1, 4, "HEX"),
        ("y^2 + 5", 2, 1, 8, "PAM"),
        ("Q(zeta8)", 2, 2, 8, "QAM"),
        ("Q(zeta9)", 2, 3, 12, "HEX"),
        ("Q(zeta5)", 2, 2, 16, "PAM"),
        ("Q(sqrt(2))", 4, 2, 32, "PAM"),
        ("y^3 - y - 1", 2, 3, 12, "PAM"),
    ],
)
def test_any_centre_gives_a_code_with_all_its_symbols(base, n, blocks, symbols, alphabet):
    code = cl.order_code(cl.division_algebra(base, n).maximal_order())
    assert (code.shape[0], code.symbols, code.alphabet) == (blocks * n, symbols, alphabet)
    assert code.verify().minimum_determinant.lower == 1
    check_against_numpy(code)
    outside = scipy.linalg.block_diag(*[np.ones((n, n))] * blocks) == 0
    assert not real_basis(code)[:, outside].any()


def test_a_codeword_is_the_conjugated_matrix_of_its_element():
    code = cl.densest_code(3, "HEX")
    D, a = np.diag(list(map(float, code.scales))), code.dispersion_matrices()[0]
    for element, word in zip(code.basis, a, strict=True):
        assert D @ element.matrix().astype(complex) == pytest.approx(word @ D)
    assert code.algebra.order(code.basis) == code.order


@pytest.mark.parametrize("base", ["Q(i)", "Q(sqrt(2))"])
def test_exact_and_precise_entries_agree(base):
    code = cl.order_code(cl.quaternion_algebra(base, 3, "2 + " + base[1:]).maximal_order())
    exact, precise = code.dispersion_matrices(exact=True)[0], code.dispersion_matrices(200)[0]
    with mpmath.workprec(220):
        pairs = zip(exact[-1].ravel(), precise[-1].ravel(), strict=True)
        assert all(abs(sympy.N(sympy.sympify(x) - sympy.sympify(y), 70)) < 1e-55 for x, y in pairs)


def test_the_general_verifier_agrees_on_the_bare_matrices():
    code = cl.order_code(cl.quaternion_algebra("Q", -1, 3).maximal_order())
    bare = cl.SpaceTimeCode(code.dispersion_matrices(exact=True)[0].tolist(), alphabet="PAM")
    ours, theirs = (c.minimum_determinant("4-PAM", unit_volume=True) for c in (code, bare))
    assert theirs.is_exact and ours.lower == theirs.lower


def test_the_golden_algebra_has_the_golden_codes_density():
    A = cl.perfect_code(2).algebra
    assert cl.order_code(A.natural_order()).minimum_determinant(unit_volume=True).lower * 5 == 1


@pytest.mark.parametrize(
    ("base", "extension", "gamma"),
    [("Q(i)", "sqrt(17)", "i"), ("Q", "zeta5", 4), ("Q", "i", 10**6 + 1)],
)
def test_an_algebra_with_zero_divisors_gives_a_singular_codeword(base, extension, gamma):
    code = cl.order_code(
        cl.CyclicAlgebra(cl.NumberField(base).extension(extension), gamma).natural_order()
    )
    report = code.verify()
    word = code.encode([complex(s) for s in report.minimum_determinant.witness])
    values = np.linalg.svd(word, compute_uv=False)
    assert report.full_diversity is False and values[-1] < 1e-9 * values[0]


def test_the_size_of_gamma_does_not_show_in_the_energy():
    K = cl.NumberField("Q(i)").extension("sqrt(5)")
    for gamma in ("i*10^60", "i/(2 + 3i)^80"):
        code = cl.order_code(cl.CyclicAlgebra(K, gamma).maximal_order())
        check_against_numpy(code)
        assert (abs(code.dispersion_matrices()[0]) ** 2).sum() < 20


@pytest.mark.parametrize("omega", [None, OMEGA["QAM"], OMEGA["HEX"]])
def test_reduction_undoes_a_change_of_basis(omega):
    draw, w = np.random.default_rng(2), omega or 0
    lower, upper = (
        draw.integers(-2, 3, (6, 6)) + w * draw.integers(-2, 3, (6, 6)) for _ in range(2)
    )
    vectors = (np.tril(lower, -1) + np.eye(6)) @ (np.triu(upper, 1) + np.eye(6))
    a, b = reducing_change(vectors + 0j, omega)
    found = (a + w * b) @ vectors
    assert found @ found.conj().T == pytest.approx(np.eye(6), abs=1e-6)


def test_a_stored_code_is_the_same_code():
    code = cl.densest_code(3)
    stored = pickle.loads(pickle.dumps(code))
    assert (stored, stored.order, stored.basis) == (code, code.order, code.basis)
    assert (stored.dispersion_matrices()[0] == code.dispersion_matrices()[0]).all()


def test_bad_arguments_are_refused():
    for arguments, reason in [((1,), "at least 2"), ((17,), "limit"), ((2, "PAM"), "QAM")]:
        with pytest.raises(cl.InputError, match=reason):
            cl.densest_code(*arguments)
    with pytest.raises(cl.InputError, match="maximal_order"):
        cl.order_code(cl.quaternion_algebra("Q", -1, -1))


@pytest.mark.parametrize("power", [0, 76, 200])
def test_a_unit_in_gamma_does_not_show_in_the_energy(power):
    H = cl.quaternion_algebra("Q(sqrt(2))", -1, f"-(1 + sqrt(2))^{power}")
    code = cl.order_code(H.maximal_order())
    assert (abs(real_basis(code)) ** 2).sum(axis=(1, 2)).max() < 6.5
    check_against_numpy(code)


def test_an_energy_beyond_double_precision_is_reported():
    code = cl.order_code(cl.quaternion_algebra("Q", -1, -1).order(["10^100 i", "10^100 j"]))
    assert "e+400" in code.verify().evidence["uniform_energy"]
