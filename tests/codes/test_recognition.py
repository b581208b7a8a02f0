"""Tolerances, and the exact codes that digits suggest."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cyclolab as cl


def rounded(code, change=np.asarray):
    return cl.SpaceTimeCode(*map(change, code.dispersion_matrices()), code.alphabet)


@pytest.mark.parametrize(
    "make",
    [
        *(lambda name=name: cl.named_code(name) for name in cl.named_code()),
        *(lambda n=n: cl.perfect_code(n) for n in (3, 4, 6)),
        lambda: cl.perfect_code(2, 101),
        lambda: cl.linear_code(2, 4),
    ],
)
def test_doubles_give_the_exact_code_back(make):
    guess = rounded(make()).recognize()
    assert guess.is_exact and "guess" in repr(guess) and guess.recognize() is guess
    ours, theirs = (np.array(code.dispersion_matrices(bits=200)) for code in (guess, make()))
    assert abs(ours - theirs).max() < 1e-55


@pytest.mark.parametrize(
    ("change", "digits"),
    [(lambda a: a.round(4), 4), (lambda a: a.round(10), 10), (lambda a: a.astype(np.complex64), 6)],
)
@pytest.mark.parametrize(("name", "least"), [("golden", 5), ("silver", 7)])
def test_fewer_digits(name, least, change, digits):
    code = rounded(cl.named_code(name), change)
    assert code.tolerance == pytest.approx(10**-digits, rel=0.9)
    guess = pickle.loads(pickle.dumps(code.recognize()))
    assert f"to {digits} digits" in guess.construction and "the guess" in repr(guess.verify())
    assert guess.minimum_determinant().lower == Fraction(1, least)
    found = code.minimum_determinant()
    tolerance = float(found.note.split("tolerance of ")[1].split(";")[0])
    assert abs(found.upper - 1 / least) <= 1.5 * tolerance < 10 ** (3 - digits)


@pytest.mark.parametrize("scale", [Fraction(10) ** 30, Fraction(2) ** -70])
def test_huge_and_tiny_scales(scale):
    guess = rounded(cl.named_code("golden"), lambda a: a * float(scale)).recognize()
    assert guess.minimum_determinant().lower == scale**4 / 5


@settings(max_examples=5)
@given(
    st.integers(0, 10**6),
    st.sampled_from([2, 4, 6, 10, 17]),
    st.sampled_from([(1, 1, 2), (4, 2, 2)]),
)
def test_noise_is_refused(seed, digits, shape):
    noise = np.random.default_rng(seed).normal(size=(*shape, 2)).round(digits).view(complex)[..., 0]
    with pytest.raises(cl.CyclolabError, match="digits"):
        cl.SpaceTimeCode(noise).recognize()


@pytest.mark.parametrize("size", [1e-3, 1e-9])
def test_one_wrong_entry_is_not_explained_away(size):
    a = cl.named_code("golden").dispersion_matrices()[0]
    a[1, 0, 0] += size * np.pi
    with pytest.raises(cl.CyclolabError, match="no exact code"):
        cl.SpaceTimeCode(a).recognize()


def test_a_transcendental_constant_is_not_recognised():
    with pytest.raises(cl.CyclolabError, match=r"no simple algebraic number fits 0\.47"):
        cl.code_from_formula("[s1, exp(i/2)*s2]").recognize()


def test_the_error_of_a_computation_costs_digits():
    a = cl.named_code("golden").dispersion_matrices()[0]
    guess = cl.SpaceTimeCode(
        a + np.random.default_rng(1).uniform(-2e-13, 2e-13, a.shape)
    ).recognize()
    assert "to 12 digits" in guess.construction and guess.minimum_determinant().lower == Fraction(
        1, 5
    )


@pytest.mark.parametrize("cosine", [0.8449323, 0.31415927, 0.9021])
def test_plain_entries_vouch_for_no_others(cosine):
    sine = round((1 - cosine**2) ** 0.5, len(str(cosine)) - 1)
    with pytest.raises(cl.CyclolabError, match="no exact code"):
        cl.SpaceTimeCode([[[cosine, -sine]], [[1, 0]], [[0.5, 1]]]).recognize()
