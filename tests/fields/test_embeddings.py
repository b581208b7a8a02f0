"""Where a field sits in the complex numbers, and the numerical values of its elements."""

import cmath
import math

import mpmath
import pytest
from support.fields import N
from support.notation import refused

import cyclolab as cl


@pytest.mark.parametrize(
    ("text", "root", "value"),
    [
        ("x^3 - 2", None, 2 ** (1 / 3)),
        ("x^3 - 2", -1 - 1j, 2 ** (1 / 3) * cmath.exp(-2j * math.pi / 3)),
        ("2x^2 - 1", -5, -(0.5**0.5)),
        ("x^4 + 1", None, cmath.exp(1j * math.pi / 4)),
        ("x^4 + 3x^2 + 1", None, 1j * (1 + 5**0.5) / 2),
    ],
)
def test_the_root_that_a_polynomial_stands_for(text, root, value):
    assert complex(cl.NumberField(text, root=root).generator) == pytest.approx(value)


def test_a_point_must_be_nearer_to_one_root():
    refused(lambda text: N(text, root=-1), "x^3 - 2", "equally near")
    assert complex(N("x^3 - 2", root=-1 - 1e-9j).generator).imag < 0


def test_numbers_at_any_precision_despite_cancellation():
    small = cl.NumberField("x^2 - 2")("x - 1") ** 300
    with mpmath.workprec(1100):
        exact = (mpmath.sqrt(2) - 1) ** 300
        assert abs(small.numeric(1000) / exact - 1) < mpmath.mpf(2) ** -1000
        assert abs(small.embeddings(1000)[1] / exact - 1) < mpmath.mpf(2) ** -1000
    assert float(small) == pytest.approx(float(exact), rel=1e-15)


def test_the_order_of_real_places_under_a_non_monic_polynomial():
    K = cl.NumberField("-3x^5 - 11x^4 - 4x^3 + 1")
    assert K("x").embeddings()[:3] == pytest.approx([-3.2539, -0.7382, 0.4674], abs=1e-4)
    assert [v > 0 for v in K("-3x^4 - 14x^3 - 15x^2 - 4x").embeddings()[:3]] == [True, False, False]


@pytest.mark.parametrize("sign", "+-")
def test_more_bits_refine_the_same_roots_when_real_parts_almost_tie(sign):
    x = cl.NumberField(f"(x^2 + 1)(x^2 + 4) {sign} x/10^90").generator
    rough = [x.numeric(), *x.embeddings()]
    assert [complex(z) for z in (x.numeric(2000), *x.embeddings(2000))] == pytest.approx(rough)
