"""Product distances, which are screened in floating point, against exact brute force."""

import itertools
from fractions import Fraction

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import cyclolab as cl

N = cl.NumberField
FIELDS = [("Q", "x^2 - 2", "x + 1"), ("Q", "x^3 - 3x - 1", "x"), ("Q(i)", "x^2 - x - 1", "x")]


@given(
    st.sampled_from(FIELDS),
    st.lists(st.integers(-5, 5), min_size=9, max_size=9),
    st.lists(st.sampled_from([0, 0, 9, 17, 200, -17, -200]), min_size=2, max_size=2),
    st.sampled_from([0, 0, 50, 900]),
    st.sampled_from([0, 10**17]),
    st.sampled_from([0, 40, -700]),
)
def test_a_constellation_under_any_sizes(data, numbers, powers, twist, shear, alpha):
    field = N(data[0]).extension(data[1])
    n, x = field.relative_degree, field.generator
    basis = [sum(numbers[3 * r + k] * x**k for k in range(n)) for r in range(n)]
    basis[:2] = (a * Fraction(10) ** e for a, e in zip(basis, powers, strict=False))
    basis[1] += shear * basis[0]
    basis = [a * field(data[2]) ** twist for a in basis]
    try:
        lattice = cl.IdealLattice.from_basis(field, basis, Fraction(10) ** alpha)
    except cl.InputError as error:
        assume("dependent" not in str(error))
        raise
    gaussian = [f"{a} + {b}*i" for a in (-1, 0, 1) for b in (-1, 0, 1)]
    name, steps = ("4-PAM", range(-3, 4)) if data[0] == "Q" else ("4-QAM", gaussian)
    points = (
        sum(s * a for s, a in zip(symbols, basis, strict=True))
        for symbols in itertools.product(map(field, steps), repeat=n)
    )
    squares = [abs(point.norm()) ** (2 // field.base.degree) for point in points if point]
    least = lattice.product_distance(name)
    assert least.is_exact and least.upper**2 == min(squares) * Fraction(10) ** (alpha * n)
    assert lattice.product_kissing_number(name) == squares.count(min(squares))


def test_a_minimum_far_from_the_origin():
    least = cl.IdealLattice.from_basis(N("Q(sqrt(5))"), ["3", "2sqrt(5)"]).product_distance()
    assert (least.lower, least.upper, least.witness) == (1, 1, (3, 2))


@pytest.mark.parametrize("generator", ["7x + 3i + 5", "(2 + i)*(x - 7)", "1 + i"])
def test_real_symbols_on_a_complex_lattice(generator):
    lattice = cl.IdealLattice(N("Q(i)").extension("x^2 - x - 1").ideal(generator))
    least = cl.diagonal_code(lattice, "PAM").minimum_determinant()

    def norm(symbols):
        return sum(s * a for s, a in zip(symbols, lattice.basis, strict=True)).norm()

    nearby = min(norm(s) for s in itertools.product(range(-6, 7), repeat=2) if any(s))
    assert all(isinstance(s, int) for s in least.witness)
    assert 0 < least.lower <= least.upper == norm(least.witness) <= nearby


def test_conjugates_closer_than_double_precision():
    root = N("(x - 10^30)^4 + 2").generator - 10**30
    assert cl.SpaceTimeCode([[[root, 0], [0, root]]]).minimum_determinant("4-QAM").upper == 2
