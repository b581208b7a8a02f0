"""Zero divisors in the algebras that are not division algebras."""

import pytest
from support.algebras import algebra

import cyclolab as cl
from cyclolab.algebras.cyclic.zero_divisors import annihilator
from cyclolab.engine.session import guarded


@pytest.mark.parametrize(
    ("data", "index"),
    [
        (("Q(i)", "zeta5", "-1"), 2),
        (("Q", "zeta5", "-1"), 2),
        (("Q", "zeta9", "-1"), 2),
        (("Q(j)", "2cos(pi/14)", "j"), 3),
        (("Q(i)", "sqrt(17)", "i"), 1),
        (("Q", "2cos(2pi/19)", "8"), 3),
        (("Q(j)", "x^4 - (4 - j)x^3 - 6x^2 + (4 - j)x + 1", "9/2"), 2),
    ],
)
def test_zero_divisors(data, index):
    A = algebra(*data)
    divisor = A.zero_divisor()
    assert (A.index, bool(divisor), divisor.reduced_norm()) == (index, True, 0)
    with pytest.raises(ZeroDivisionError):
        divisor.inverse()


def test_a_division_algebra_has_no_zero_divisor_and_a_non_norm_no_preimage():
    A = algebra("Q(i)", "sqrt(5)", "i")
    for impossible in (A.zero_divisor, A.field.norm_test("i").preimage):
        with pytest.raises(cl.InputError, match="has no"):
            impossible()


@pytest.mark.parametrize(
    "data", [("Q", "zeta5", "-1"), ("Q", "2cos(2pi/15)", "-4"), ("Q(i)", "zeta5", "-1")]
)
def test_the_last_resort_finds_a_zero_divisor_through_a_splitting_field(data):
    A = algebra(*data)
    divisor = guarded(annihilator)(A)
    assert (A.index, bool(divisor), divisor.reduced_norm()) == (2, True, 0)
