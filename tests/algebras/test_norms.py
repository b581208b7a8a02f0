"""The norm test: orders, preimages, non-norms and the explanation of a verdict."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.algebras import algebra, extension, nonzero

import cyclolab as cl


@pytest.mark.parametrize(
    ("base", "polynomial", "gamma"),
    [
        ("Q", "x^2 - 1/2", 2),
        ("2y^2 - 1", "x^2 + 1", "y + 1"),
        ("Q(i)", "sqrt(17)", "i"),
        ("Q", "x^2 - 34", -1),
        ("Q", "x^2 + 1", 1000000009),
        ("Q", "2cos(2pi/7)", "1000357/13"),
        ("Q(i)", "2cos(2pi/11)", "23*89*199"),
    ],
)
def test_preimages_are_right_and_small(base, polynomial, gamma, capfd):
    test = extension(base, polynomial).norm_test(gamma)
    assert test.is_norm
    assert test.preimage().relative_norm() == test.gamma
    assert len(str(test.preimage())) < 100
    assert capfd.readouterr().err == ""


@given(
    st.sampled_from(
        [("y^2 + 1", "x^2 - 2 - y"), ("y^2 + y + 1", "x^3 - 2"), ("y^2 - 2", "x^2 + 3")]
    ),
    st.data(),
)
def test_the_order_agrees_with_norm_equations(gp, definition, data):
    K = extension(*definition)
    gamma = nonzero(data.draw, K.base)
    table = gp.rnfisnorminit(*definition)
    order = next(k for k in (1, K.relative_degree) if gp.rnfisnorm(table, gamma**k)[1] == 1)
    assert K.norm_test(gamma).order == order


def test_the_explanation_in_latex():
    text = algebra("Q(i)", "sqrt(5)", "i").explain(latex=True)
    assert text.isascii()
    assert text.count("$") % 2 == 0
    assert all(
        word in text
        for word in ("auxiliary element", "Frobenius", r"$\gamma = i$", "division algebra")
    )


def test_the_smallest_non_norms():
    """A rational number is a norm from Q(i) when it is a sum of two squares."""
    assert cl.non_norm_elements("Q(i)", 6) == [-1, -2, 3, -3, -4, -5]
    assert cl.non_norm_elements("x^2 - 2", modulus_one=True) == []
    K = cl.NumberField("Q(i)").extension("sqrt(5)")
    found = cl.non_norm_elements(K, 6, modulus_one=True)
    assert found[:2] == [K("i"), K("-i")]
    assert all(
        g * g.conjugate() == 1 and Fraction(1, 2) in K.norm_test(g).symbols.values() for g in found
    )
