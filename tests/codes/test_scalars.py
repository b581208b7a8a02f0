"""The one exact determinant, and the accuracy of numerical values against Arb's balls."""

import itertools
import math
import random

import pytest
from flint import acb, arb, ctx, fmpq

import cyclolab as cl
from cyclolab.engine import convert, core, numerics
from cyclolab.fields import scalars
from cyclolab.fields.root_sums import RootSum


def by_permutations(rows):
    def term(columns):
        sign = (-1) ** sum(a > b for a, b in itertools.combinations(columns, 2))
        return math.prod(row[c] for row, c in zip(rows, columns, strict=True)) * sign

    return sum(map(term, itertools.permutations(range(len(rows)))))


@pytest.mark.parametrize("n", [1, 2, 4])
def test_a_determinant_of_sums_of_roots_or_of_field_elements(n):
    K, draw = cl.NumberField("Q(zeta12)"), random.Random(n)
    terms = [[(draw.randrange(12), draw.randint(-2, 2)) for _ in range(n)] for _ in range(n)]
    sums = [[RootSum(12, [term]) for term in row] for row in terms]
    elements = [[c * K.generator**k for k, c in row] for row in terms]
    for rows in (sums, elements):
        assert scalars.determinant(rows) == by_permutations(rows)


@pytest.mark.parametrize("n", [3, 8])
@pytest.mark.parametrize(("base", "text"), [("Q", "x - 2"), ("Q(i)", "x^4 - 2/3")])
def test_a_vandermonde_determinant_from_rows_and_from_a_pari_matrix(base, text, n):
    K = cl.NumberField(base).extension(text)
    points = [K.generator * k + k * k for k in range(n)]
    rows = [[a**k for k in range(n)] for a in points]
    matrix = convert.from_rows([[core(a).absolute for a in row] for row in rows])
    expected = math.prod(b - a for a, b in itertools.combinations(points, 2))
    assert scalars.determinant(rows) == scalars.determinant_over(K, matrix) == expected


def is_within(number, ball, bits):
    parts = (convert.mpmath_fraction(part) for part in (number.real, number.imag))
    point = acb(*(arb(fmpq(part.numerator, part.denominator)) for part in parts))
    return abs(point - ball) * 2**bits < abs(ball)


@pytest.mark.parametrize("bits", [64, 127, 500])
@pytest.mark.parametrize("power", [1, 9, 14, 60, 400])
def test_a_value_has_its_spare_bits_however_much_cancels(bits, power):
    """1 + ζ³ has modulus 0.45 for ζ = exp(2πi/7), and its powers have coefficients near 2ᵏ."""
    small = math.prod([RootSum(7, [(0, 1), (3, 1)])] * power)
    in_tower = cl.NumberField("Q(sqrt(-7))").extension("zeta7")("1 + zeta7^3") ** power
    over_q = cl.NumberField("Q(zeta7)")("1 + zeta7^3") ** power
    with ctx.workprec(2000):
        ball = (1 + acb(fmpq(6, 7)).exp_pi_i()) ** power
        for value in (small, in_tower, over_q):
            assert is_within(value.numeric(bits), ball, bits + numerics.SPARE)
        (weighted,) = scalars.weighted_numbers([RootSum(7, [(0, 3)])], [(0, small)], bits)
        assert is_within(weighted, arb(3).sqrt() * ball, bits)
