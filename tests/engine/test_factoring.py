"""Factoring, and PARI's errors, when floating point loses its precision."""

import pytest

import cyclolab as cl
from cyclolab.engine.session import guarded, pari


def test_a_field_whose_generator_has_very_close_conjugates():
    field = cl.NumberField("Q(i)").extension("(sqrt(2) - 1)^400")
    assert field("sqrt(2)") ** 2 == 2 and "sqrt(3)" not in field
    with pytest.raises(cl.InputError, match="reducible"):
        field.extension("y^2 - 8")


def test_a_float_that_cancels_is_no_division_by_zero():
    with pytest.raises(cl.LimitExceeded, match="too large"):
        guarded(lambda: pari("1/(1. - 1.)"))()
