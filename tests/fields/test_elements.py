"""Arithmetic of elements, with one another and with other kinds of number."""

import math
from fractions import Fraction

import gmpy2
import numpy as np
import pytest
import sympy
from hypothesis import given
from support.fields import DEFINITIONS, elements, field

import cyclolab as cl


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
    assert complex(sympy.sympify(a).evalf(8)) == pytest.approx(complex(a))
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


def test_integrality_at_a_large_index():
    K = cl.NumberField("x^2 + 100140049")
    assert K("x/10007").is_integral
    assert not K("x/10007^2").is_integral
