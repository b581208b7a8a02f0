"""Oggier, Rekaya, Belfiore and Viterbo, "Perfect Space-Time Block Codes"."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
from support.algebras import algebra
from support.codes import MINIMA, squared_determinant

import cyclolab as cl

PRINTED = {
    3: (
        [
            [0.66 + 0.327j, 0.021 + 0.327j, -0.492 + 0.327j],
            [-0.294 - 0.146j, -0.037 - 0.589j, -0.614 + 0.408j],
            [0.53 + 0.262j, -0.047 - 0.736j, 0.273 - 0.182j],
        ],
        1,
        1e-3,
    ),
    4: (
        [
            [0.258 - 0.312j, 0.345 - 0.418j, -0.418 + 0.505j, -0.214 + 0.258j],
            [0.258 + 0.087j, 0.472 + 0.16j, 0.16 + 0.054j, 0.764 + 0.258j],
            [0.258 + 0.214j, -0.505 - 0.418j, -0.418 - 0.345j, 0.312 + 0.258j],
            [0.258 - 0.763j, -0.054 + 0.16j, 0.16 - 0.472j, -0.087 + 0.258j],
        ],
        1,
        1e-3,
    ),
    6: (
        np.array(
            [
                [1.9498, 1.3019, -0.0549, -1.7469, 1.5636, 0.8677],
                [0.8677, -1.7469, 1.3019, -0.0549, -1.9498, 1.5636],
                [1.5636, -0.0549, -1.7469, 1.3019, -0.8677, -1.9498],
                [-1.9498, 1.3019, -0.0549, -1.7469, -1.5636, -0.8677],
                [-0.8677, -1.7469, 1.3019, -0.0549, 1.9498, -1.5636],
                [-1.5636, -0.0549, -1.7469, 1.3019, 0.8677, 1.9498],
            ]
        )
        - 0.8660j * np.array([0, 1, 1, 1, 0, 0]),
        14**0.5,
        1e-4,
    ),
}


@pytest.mark.parametrize("n", MINIMA)
def test_the_four_codes(n):
    code = cl.perfect_code(n)
    least, L = code.minimum_determinant(), code.lattice
    assert least.lower == least.upper == MINIMA[n]
    assert squared_determinant(code, least.witness) == pytest.approx(float(MINIMA[n]))
    assert [
        [(L.alpha * a * b.conjugate()).relative_trace() for a in L.basis] for b in L.basis
    ] == np.eye(n, dtype=int).tolist()
    assert (L.ideal.norm(), L.ideal.is_principal()) == {
        2: (5, True),
        3: (7, True),
        4: (45, True),
        6: (7, False),
    }[n]
    assert (code.shape, code.symbols, code.alphabet) == (
        (n, n),
        n * n,
        "HEX" if n % 3 == 0 else "QAM",
    )
    assert code.verify().is_perfect


@pytest.mark.parametrize("p", [5, 13, 29, 37, 53, 61, 101, 229, 1021, 10037])
def test_the_two_by_two_family(p):
    code = cl.perfect_code(2, p=p)
    least = code.minimum_determinant()
    assert least.lower == least.upper == Fraction(1, p)
    assert squared_determinant(code, least.witness) == pytest.approx(1 / p)


@pytest.mark.parametrize("p", [2058773, 10**14 + 133, 10**30 + 469])
def test_the_two_by_two_family_is_exact_far_past_any_search(p):
    code = cl.perfect_code(2, p=p)
    least = code.minimum_determinant()
    basis = sympy.Matrix([nu.to_sympy() for nu in code.lattice.basis])
    layers = sympy.Matrix(2, 2, least.witness) * basis
    first, second = (x * x.subs(sympy.sqrt(p), -sympy.sqrt(p)) for x in layers)
    determinant = sympy.expand((first - sympy.I * second) * code.lattice.alpha.to_sympy())
    assert least.is_exact and sympy.expand(determinant * determinant.conjugate()) * p == 1


def test_example_4():
    K = cl.NumberField("Q(i)").extension("sqrt(17)")
    assert (
        K("3(i - 1)/4 - ((i - 1)/4)sqrt(17)").relative_norm()
        == K.norm_test("i").preimage().relative_norm()
        == K("i")
    )


@pytest.mark.parametrize("n", PRINTED)
def test_the_printed_matrices_come_back_from_the_printed_bases(n, root):
    printed, scale, digit = PRINTED[n]
    code = cl.load_code(root / "examples" / f"perfect-{n}x{n}.toml")
    R = code.lattice.generator_matrix()
    # The paper prints the 3×3 with the basis in rows, and the rows of the 4×4 as σ, 1, σ³, σ².
    error = scale * (R.T if n == 3 else R[[1, 0, 3, 2]] if n == 4 else R) - printed
    assert max(np.abs(error.real).max(), np.abs(error.imag).max()) < digit
    assert code.verify().is_perfect
    L = code.lattice
    assert not cl.IdealLattice.from_basis(L.field, [L.basis[0] + 1, *L.basis[1:]], L.alpha).is_cubic


def test_the_witness_for_the_six_by_six_code_in_the_papers_basis(root):
    code = cl.load_code(root / "examples" / "perfect-6x6.toml")
    nu = code.lattice.basis
    element = code.algebra.element([0, nu[4] * code.algebra.field("1 + j"), -nu[0], nu[2]])
    assert element.reduced_norm().norm() == 7


def test_the_layout_is_that_of_the_golden_codeword(root):
    a, b, c, d = symbols = [1 + 2j, -1j, 3, 2 - 1j]
    t, u = (1 + 5**0.5) / 2, (1 - 5**0.5) / 2
    first, second = 1 + 1j - 1j * t, 1 + 1j - 1j * u
    printed = np.array(
        [
            [first * (a + b * t), first * (c + d * t)],
            [1j * second * (c + d * u), second * (a + b * u)],
        ]
    )
    assert cl.load_code(root / "examples" / "golden.toml").encode(symbols) == pytest.approx(
        printed / 5**0.5
    )


def test_the_golden_code_as_matrices_on_64_qam():
    code = cl.SpaceTimeCode(cl.perfect_code(2).dispersion_matrices(exact=True)[0])
    least = code.minimum_determinant("64-QAM")
    assert least.lower == least.upper == Fraction(1, 5)


@pytest.mark.parametrize(
    ("base", "extension", "gamma", "auxiliary", "norm"),
    [
        ("Q(j)", "2cos(2pi/7)", "j", "7 - 3j", 79),
        ("Q(j)", "2cos(2pi/7)", "j^2", "5j - 9", 151),
        ("Q(i)", "2cos(2pi/15)", "-1", "12i - 25", 769),
        ("Q(j)", "2cos(pi/14)", "-1", "3 - 8j", 97),
    ],
)
def test_the_papers_auxiliary_elements_are_arguments(base, extension, gamma, auxiliary, norm):
    test = algebra(base, extension, gamma).field.norm_test(gamma)
    text = test.explain(auxiliary=auxiliary)
    assert f"of norm {norm} divides" in text
    assert f", of order {test.order}." in text
    assert test.order > 1
    with pytest.raises(cl.InputError, match="no auxiliary element"):
        test.explain(auxiliary=f"{auxiliary} + 1")


@pytest.mark.parametrize(
    ("name", "energy"),
    [
        ("2-PAM", 1),
        ("8-PAM", 21),
        ("4-QAM", 2),
        ("8-QAM", 6),
        ("16-QAM", 10),
        ("64-QAM", 42),
        ("256-QAM", 170),
        ("4-HEX", 2),
        ("8-HEX", 4.5),
        ("16-HEX", 8.75),
    ],
)
def test_constellations(name, energy):
    signals = cl.constellation(name)
    gaps = np.abs(np.subtract.outer(signals.points, signals.points))
    assert (signals.mean_energy, gaps[gaps > 0].min()) == pytest.approx((energy, 2))
    assert "HEX" in name or {(a ^ b).bit_count() for a, b in np.argwhere(gaps == 2).tolist()} == {1}
