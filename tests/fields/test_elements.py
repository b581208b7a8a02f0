import functools
import math
from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import cyclolab as cl

DEFINITIONS = [
    ("Q", "3X^3 - X + 1"),
    ("Q", "i, sqrt(5), cbrt(2)"),
    ("Q", "zeta9"),
    ("Q(j)", "2cos(2pi/7)"),
    ("2y^2 - 1", "x^2 + y/3"),
    ("Q(2cos(2pi/5))", "sqrt(-3 - theta)"),
]


@functools.cache
def field(base, extension):
    return cl.NumberField(base).extension(extension)


@st.composite
def elements(draw, count=1):
    K = field(*draw(st.sampled_from(DEFINITIONS)))
    coefficients = st.lists(
        st.fractions(-9, 9, max_denominator=4), min_size=K.degree, max_size=K.degree
    )
    return [
        sum(c * w for c, w in zip(draw(coefficients), K.integral_basis, strict=True))
        for _ in range(count)
    ]


@given(elements())
def test_what_is_printed_is_read_back(drawn):
    (a,) = drawn
    assert a.field(str(a)) == a.field(a._repr_latex_()) == a.field(a._text("ascii")) == a


@given(elements(2))
def test_arithmetic_agrees_with_complex_numbers(drawn):
    a, b = drawn
    assert complex(a * b - a) == pytest.approx(complex(a) * complex(b) - complex(a), abs=1e-9)
    assert not b or a / b * b == a
    assert (a * b).norm() == a.norm() * b.norm()
    assert math.prod(a.embeddings()) == pytest.approx(float(a.norm()))
    assert sum(a.embeddings()) == pytest.approx(float(a.trace()), abs=1e-9)


@pytest.mark.parametrize("definition", DEFINITIONS)
def test_sympy_has_the_same_number(definition):
    K = field(*definition)
    a = K.generator**2 / 3 + K.generator + K.base.generator
    assert complex(sympy.sympify(a).evalf(20)) == pytest.approx(complex(a))
    assert sum(c * a**k for (k,), c in a.minimal_polynomial().terms()) == 0


@pytest.mark.parametrize(
    "two", [2, Fraction(2), gmpy2.mpz(2), gmpy2.mpq(2), np.int64(2), np.uint8(2), sympy.Integer(2)]
)
def test_mixing_with_exact_numbers(two):
    K = cl.NumberField("x^2 - 2")
    x = K.generator
    results = [two * x, x * two, two + x, two - x, two / x, x / two]
    assert all(isinstance(r, cl.FieldElement) for r in results)
    assert results == [K(text) for text in ("2x", "2x", "2 + x", "2 - x", "x", "x/2")]
    assert x * x == two
    assert hash(x * x) == hash(two)


def test_mixing_with_other_fields():
    F, K = cl.NumberField("Q(i)"), cl.NumberField("Q(zeta8)")
    assert F("i") == K("zeta8^2") == sympy.I
    assert hash(F("1 + i")) == hash(K("1 + i"))
    assert F("i") * K("zeta8") == K("zeta8^3")
    assert K("zeta8") != F("i")
    assert cl.NumberField("Q(j)")("i*sqrt(3)") == cl.NumberField("Q(j)")("1 + 2j")
    with pytest.raises(cl.InputError, match="compositum"):
        F("i") + cl.NumberField("Q(j)")("j")
    with pytest.raises(TypeError):
        F("i") + 0.5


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


def test_integrality_at_a_large_index():
    K = cl.NumberField("x^2 + 100140049")
    assert K("x/10007").is_integral
    assert not K("x/10007^2").is_integral


def test_numbers_of_thousands_of_digits_are_read_back():
    K = cl.NumberField("x^2 - 2")
    a = K("1 + x") ** 20000
    assert K(str(a)) == a


@pytest.mark.parametrize("sign", "+-")
def test_more_bits_refine_the_same_roots_when_real_parts_almost_tie(sign):
    x = cl.NumberField(f"(x^2 + 1)(x^2 + 4) {sign} x/10^90").generator
    rough = [x.numeric(), *x.embeddings()]
    assert [complex(z) for z in (x.numeric(2000), *x.embeddings(2000))] == pytest.approx(rough)
