"""Trace-orthonormal codes: their hypotheses, their properties and their sums of roots of unity."""

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import cyclolab as cl
from cyclolab.fields.root_sums import RootSum


@given(
    st.sampled_from([1, 8, 9, 12, 30, 45]),
    st.lists(st.tuples(st.integers(0, 89), st.integers(-2, 2)), max_size=6),
    st.integers(0, 89),
)
def test_sums_of_roots_vanish_exactly_when_they_should(order, terms, shift):
    value = RootSum(order, terms)
    assert bool(value) == (abs(sum(c * np.exp(2j * np.pi * k / order) for k, c in terms)) > 1e-9)
    for p in sympy.primefactors(order):
        assert value + RootSum(order, [(shift + k * order // p, 1) for k in range(p)]) == value


@pytest.mark.parametrize("family", [cl.unitary_rotation, cl.linear_code, cl.dispersion_code])
@pytest.mark.parametrize(("M", "L", "remedy"), [(3, 4, 12), (2, 3, 6), (6, 4, 12), (5, 4, 20)])
def test_a_broken_hypothesis_is_refused(family, M, L, remedy):
    with pytest.raises(cl.InputError, match=f"must divide L.*L = {remedy}"):
        family(M, L)


def test_codes_that_lack_the_properties():
    units = [[[int(k == 2 * r + c) for c in range(2)] for r in range(2)] for k in range(4)]
    multiplexing = cl.SpaceTimeCode(units)
    assert (multiplexing.is_information_lossless, multiplexing.is_trace_orthonormal) == (
        True,
        False,
    )
    assert (
        multiplexing.verify().full_diversity,
        multiplexing.minimum_determinant("4-QAM").upper,
    ) == (False, 0)
    repeated = cl.SpaceTimeCode([*units[:3], units[0]])
    report = repeated.verify()
    assert (
        repeated.is_information_lossless,
        report.full_rate,
        report.cubic_shaping,
        report.uniform_energy,
    ) == (False,) * 4
