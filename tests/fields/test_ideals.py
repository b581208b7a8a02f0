"""Fractional ideals: their arithmetic and their plots."""

from fractions import Fraction

import pytest

import cyclolab as cl
from cyclolab.engine import core, guarded
from cyclolab.fields import ideal_of
from cyclolab.fields.theory import primes


def test_ideal_arithmetic():
    K = cl.NumberField("x^2 + 5")
    P, Q = K.ideal(2, "1 + x"), K.ideal(3, "1 + x")
    assert P * Q == P & Q == K.ideal("1 + x")
    assert P + Q == P / P == K.ideal(1)
    assert Q * Q.conjugate() == K.ideal(3)
    assert (2 / P, (P**-2).norm()) == (P, Fraction(1, 4))
    assert [a in Q for a in (3, "1 + x", "1 - x", "1/2", P * Q)] == [True, True, False, False, True]
    for nothing in ([], [0], ["x - x"]):
        with pytest.raises(cl.InputError, match="not zero"):
            K.ideal(*nothing)


def test_the_plot_shows_the_ideal():
    ax = cl.NumberField("Q(i)").ideal("2 + i").plot()
    points = [complex(*point) / (2 + 1j) for point in ax.collections[-1].get_offsets()]
    assert all(abs(z - complex(round(z.real), round(z.imag))) < 1e-9 for z in points)
    with pytest.raises(cl.InputError, match="plane"):
        cl.NumberField("x^3 - 2").ideal(2).plot()


@pytest.mark.parametrize("number", [1, 7, "12 + 6x", "(1 + x)/10"])
def test_the_primes_of_a_number_multiply_to_its_ideal(number):
    K = cl.NumberField("x^2 + 5")
    factors = [(core(P), k) for P, k in K.factor(number)]
    assert guarded(lambda: ideal_of(K, primes.product(core(K), factors)))() == K.ideal(number)


def test_a_residue_refuses_what_is_no_exact_number():
    P = cl.NumberField("Q(i)").ideal(3)
    for other in (1.5, "1", P):
        with pytest.raises(TypeError, match="for -"):
            other - P.residue(0)
        with pytest.raises(TypeError, match="for /"):
            other / P.residue(0)
