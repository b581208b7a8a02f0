"""The minimum determinants of cyclic codes whose γ is not an integer."""

import operator
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

import cyclolab as cl
from cyclolab.codes.families import origins
from cyclolab.codes.families.split_prime import ModularDeterminant
from cyclolab.engine import core

# The relative discriminant of each field, by the conductor-discriminant formula.
DISCRIMINANTS = {
    5: 11**4,
    7: 29**6,
    8: 8**8,
    9: 9**9,
    10: 2**10 * 11**8,
    11: 23**10,
    12: 4**12 * 7**8,
    13: 53**12,
    14: 29**13,
    15: 7**10 * 11**12,
    16: 16**16,
    17: 103**16,
    18: 2**18 * 9**18,
    21: 43**20,
    23: 47**22,
    26: 53**25,
    27: 27**27,
}
QUICK = (5, 8, 9, 10, 14)


def assert_attained(code, least):
    """Recompute the witness's determinant in mpmath, from the matrices that are sent."""
    a, _ = code.dispersion_matrices(bits=400)
    with mpmath.workprec(400):
        symbols = [mpmath.mpc(*parts(s)) for s in least.witness]
        word = sum(matrix * s for matrix, s in zip(a, symbols, strict=True) if s)
        value = abs(mpmath.det(mpmath.matrix(word.tolist()))) ** 2
        assert abs(value * least.upper.denominator / least.upper.numerator - 1) < 1e-30


def parts(symbol):
    return [sympy.N(part, 130) for part in sympy.sympify(symbol).as_real_imag()]


def with_gamma(n, gamma, turns=1):
    """The field and lattice of a perfect code, with another γ or σ."""
    code = cl.perfect_code(n)
    algebra = cl.CyclicAlgebra(code.algebra.field, gamma, sigma=code.algebra.sigma**turns)
    return cl.CyclicCode(algebra, code.lattice)


def with_basis(multiples):
    """The algebra of the perfect 5×5 code, on multiples of the powers of 2cos(2π/11)."""
    K = cl.NumberField("Q(i)").extension("2cos(2pi/11)")
    basis = [m * K.generator**k for k, m in enumerate(multiples)]
    return cl.CyclicCode(cl.CyclicAlgebra(K, "(3 + 4i)/5"), cl.IdealLattice.from_basis(K, basis, 1))


@pytest.mark.parametrize(
    "n", [n if n in QUICK else pytest.param(n, marks=pytest.mark.slow) for n in DISCRIMINANTS]
)
def test_a_perfect_code_attains_the_bound_from_its_discriminant(n):
    code = cl.perfect_code(n)
    least, norm_of_pi = code.minimum_determinant(), 7 if n % 9 == 0 else 5
    assert least.lower == least.upper == Fraction(1, DISCRIMINANTS[n] * norm_of_pi ** (n - 1))
    assert max(abs(complex(s)) for s in least.witness) < 3 ** (n / 2) * 10
    assert_attained(code, least)


@pytest.mark.parametrize(
    ("n", "gamma", "turns", "bound"),
    [
        (5, "(3 + 4i)/5", 2, 11**4 * 5**4),
        (5, "(5 + 12i)/13", 3, 11**4 * 13**4),
        (5, "3/2", 1, 11**4 * 4**4),
        (4, "(5 + 12i)/13", 1, 1125 * 13**3),
    ],
)
def test_another_gamma_or_sigma_attains_its_bound(n, gamma, turns, bound):
    code = with_gamma(n, gamma, turns)
    least = code.minimum_determinant()
    assert least.lower == least.upper == Fraction(1, bound)
    assert_attained(code, least)


def test_a_lattice_with_no_generator_loses_only_its_least_cofactor():
    # The ideal has norm 7 and is not principal, and its least elements have norm 49.
    code = with_gamma(6, "(8 + 15j)/13")
    least = code.minimum_determinant()
    assert least.lower == Fraction(1, 2**6 * 7**5 * 13**5)
    assert least.upper <= 7 * least.lower
    assert_attained(code, least)


@pytest.mark.parametrize("multiples", [(1, 1, 2, 3, 1), [10 ** (90 * k) for k in range(5)]])
def test_a_lattice_that_is_no_ideal_has_a_true_witness(multiples):
    code = with_basis(multiples)
    least = code.minimum_determinant()
    assert 0 < least.lower <= least.upper <= 1
    assert_attained(code, least)


def test_the_witness_is_the_same_each_time():
    first, second = (with_gamma(5, "(5 + 12i)/13").minimum_determinant() for _ in range(2))
    assert first.witness == second.witness


def test_a_constellation_neither_pays_for_the_product_nor_takes_it(monkeypatch):
    monkeypatch.setattr(origins, "factored_codeword", lambda *_: pytest.fail("it searched"))
    code = with_gamma(5, "(3 + 4i)/5")
    least = code.minimum_determinant("4-QAM")
    assert all(max(abs(z.real), abs(z.imag)) <= 1 for z in map(complex, least.witness))
    assert_attained(code, least)


@pytest.mark.parametrize(
    ("n", "gamma"), [(2, "1"), (3, "(7 + j)/2"), (4, "(3 + 4i)/5"), (5, "1/(2 + i)")]
)
def test_a_determinant_modulo_a_prime_power_is_that_of_the_reduced_norm(n, gamma):
    code, rng = with_gamma(n, gamma), np.random.default_rng(n)
    A, L, layers = code.algebra, code.lattice, core(code).matrices
    modular = ModularDeterminant(core(L).module, layers._sigma, A.gamma)
    omega = A.field.base.generator
    dense = [int(a) + int(b) * omega for a, b in rng.integers(-(10**15), 10**15, (n * n, 2))]
    # For γ = 1 the second is singular.
    for symbols in (dense, [omega * (k % n == 0) for k in range(n * n)], [omega * 0] * n * n):
        rows = (symbols[start : start + n] for start in range(0, n * n, n))
        norm = A.element([sum(map(operator.mul, row, L.basis)) for row in rows]).reduced_norm()
        assert modular(symbols) == L.alpha.relative_norm() * norm.norm()


def test_a_prime_that_divides_a_pivot_is_passed_over():
    code = with_gamma(3, "(7 + j)/2")
    layers = core(code).matrices
    modular = ModularDeterminant(core(code.lattice).module, layers._sigma, layers.gamma)
    p, _ = modular._split_prime(2**60, 1)
    vector = [(p, 0), (0, 0), (0, 0), (1, 0), (0, 0), (0, 0), (0, 0), (2, 0), (0, 0)]
    assert modular([layers.base(a) for a, _ in vector]) == layers.determinant(vector)
