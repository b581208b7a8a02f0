"""Codes of any shape, and codes in floating point."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
import scipy.io
from hypothesis import given
from hypothesis import strategies as st

import cyclolab as cl
from cyclolab.codes.core.verification import PROPERTIES

MULTIPLEXING = [[[1], [0]], [[0], [1]]]


def verdicts(code):
    report = code.verify()
    return [getattr(report, name) for name in PROPERTIES]


def test_spatial_multiplexing_has_full_rate_and_no_diversity(tmp_path):
    code = cl.SpaceTimeCode(MULTIPLEXING)
    assert code.shape == (2, 1) and code.is_exact and code.is_information_lossless
    assert verdicts(code) == [True, False, False, True, True] and not code.verify().is_perfect
    assert "fewer columns than antennas" in code.verify().evidence["full_diversity"]
    for least in (code.minimum_determinant(), code.minimum_determinant("16-QAM")):
        assert (least.lower, least.upper) == (0, 0) and any(least.witness)
    assert code.encode([3, 1j]).tolist() == [[3], [1j]]
    cl.export(code, tmp_path / "code.mat")
    assert scipy.io.loadmat(tmp_path / "code.mat")["A"].tolist() == MULTIPLEXING


@pytest.mark.parametrize("matrices", [MULTIPLEXING, cl.perfect_code(2).dispersion_matrices()[0]])
def test_a_code_is_simulated_as_its_arrays_are(matrices):
    options = {"constellation": "4-QAM", "ebn0_db": [0, 6], "max_words": 500, "label": "x"}
    assert cl.simulate(cl.SpaceTimeCode(matrices), **options) == cl.simulate(matrices, **options)


@pytest.mark.parametrize(("n", "least"), [(2, 1 / 5), (3, 1 / 49)])
def test_a_rounded_perfect_code_gives_the_figures_and_proves_nothing(n, least):
    exact = cl.perfect_code(n)
    code = cl.SpaceTimeCode(*exact.dispersion_matrices(), exact.alphabet)
    assert not code.is_exact and code != exact and "floating point" in repr(code)
    assert verdicts(code) == [None] * 5 and not code.verify().is_perfect
    assert code.is_information_lossless is None and code.is_trace_orthonormal is None
    for found in (code.minimum_determinant(), code.minimum_determinant("2-PAM", unit_volume=True)):
        assert found.lower == 0 and not found.is_exact and "prove nothing" in found.note
        assert float(found.upper) == pytest.approx(least, rel=1e-12)
    error = code.verify().evidence["cubic_shaping"].split(" by ")[1].split(",")[0]
    assert float(error) < 1e-14
    assert pickle.loads(pickle.dumps(code)) == code


@given(
    st.sampled_from([(1, 1), (1, 2), (2, 2), (2, 3), (2, 1)]),
    st.sampled_from(["PAM", "QAM", "HEX"]),
    st.sampled_from([0, 200, -600]),
    st.integers(0, 10**6),
)
def test_doubles_give_the_figures_of_the_same_numbers_typed_exactly(shape, alphabet, power, seed):
    whole = np.random.default_rng(seed).integers(-3, 4, (2, 2, *shape))
    exact = cl.SpaceTimeCode(*(whole.astype(object) * Fraction(2) ** power), alphabet)
    code = cl.SpaceTimeCode(*np.ldexp(whole, power), alphabet)
    assert np.array_equal(code.encode([1, 2]), exact.encode([1, 2]))
    ours, theirs = code.verify(), exact.verify()
    for name in PROPERTIES:
        assert getattr(ours, name) in (None, getattr(theirs, name))
    found, true = (c.minimum_determinant("2-PAM") for c in (code, exact))
    assert abs(found.upper - true.upper) <= true.upper / 10**9
    assert (ours.unit_volume_determinant is None) == (theirs.unit_volume_determinant is None)
    if theirs.unit_volume_determinant is not None:
        found, true = (c.minimum_determinant("2-PAM", unit_volume=True) for c in (code, exact))
        assert abs(found.upper - true.upper) <= true.upper / 10**9


def test_a_relation_that_only_rounding_made_is_not_called_exact():
    least = cl.SpaceTimeCode([[[1.0]], [[2**0.5]]], alphabet="PAM").minimum_determinant()
    assert float(least.upper) == 0 and not least.is_exact and "prove nothing" in repr(least)


def test_one_float_makes_all_entries_numerical():
    code = cl.SpaceTimeCode([[["sqrt(2)", 0.5, Fraction(1, 4), 1j]]])
    assert code.dispersion_matrices()[0].tolist() == [[[2**0.5, 0.5, 0.25, 1j]]]
    assert code.verify().full_rate is False


def test_a_numerical_code_is_given_no_more_digits_than_it_has(tmp_path):
    code = cl.SpaceTimeCode([[[0.1]]])
    with pytest.raises(cl.InputError, match="53 bits"):
        code.dispersion_matrices(exact=True)
    with pytest.raises(cl.InputError, match="53 bits"):
        cl.export(code, tmp_path / "code.csv", bits=200)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("entry", [np.nan, np.inf, 1e200, None, "x"])
def test_an_entry_that_is_no_number_is_refused(entry):
    with pytest.raises(cl.InputError):
        cl.SpaceTimeCode([[[0.5, entry]]])
