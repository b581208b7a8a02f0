"""Simulated error rates and their intervals against the closed forms."""

import math

import numpy as np
import pytest
from support.channel import assert_within

import cyclolab as cl


@pytest.mark.parametrize("channel", ["rayleigh", "gaussian"])
@pytest.mark.parametrize("name", ["2-PAM", "4-PAM", "4-QAM", "8-QAM", "16-QAM", "256-QAM"])
def test_uncoded_rates_agree_with_the_closed_forms(name, channel):
    curve = cl.simulate(np.ones((1, 1, 1)), name, [0, 6], errors=3000, channel=channel)
    exact = cl.uncoded_error_rates(name, curve.ebn0_db, channel)
    assert_within(curve.word_error_interval, exact.symbol)
    assert_within(curve.bit_error_interval, exact.bit)


def test_the_closed_forms_have_their_textbook_values():
    assert cl.uncoded_error_rates("4-QAM", 9.6, "gaussian").bit == pytest.approx(
        math.erfc(10**0.48) / 2
    )
    assert cl.uncoded_error_rates("2-PAM", 20).bit == pytest.approx((1 - math.sqrt(100 / 101)) / 2)
    for order, snr_db, value in [
        (1, 0, 1 / 3),
        (2, 15, 0.024116552332524258),
        (12, 20, 2.0784281799052822e-05),
        (32, 20, 2.363906991981875e-06),
    ]:
        assert cl.pairwise_error_probability(snr_db, order) == pytest.approx(value, rel=1e-11)


@pytest.mark.parametrize("receivers", [1, 2])
def test_alamoutis_code_has_the_diversity_of_all_its_paths(receivers):
    a = np.array([[[1, 0], [0, 0]], [[0, 0], [1, 0]]])
    b = np.array([[[0, 0], [0, 1]], [[0, -1], [0, 0]]])
    curve = cl.simulate((a, b), "4-QAM", [0, 5], receivers, errors=3000)
    assert_within(
        curve.bit_error_interval,
        cl.pairwise_error_probability(
            curve.ebn0_db + 10 * math.log10(8 * receivers), 2 * receivers
        ),
    )


@pytest.mark.parametrize(
    "make", [lambda: cl.rotation(5), lambda: cl.perfect_code(2), cl.dispersion_example]
)
def test_a_rotation_changes_nothing_on_the_gaussian_channel(make):
    curve = cl.simulate(make(), "16-QAM", [4, 8], errors=3000, channel="gaussian")
    assert_within(
        curve.bit_error_interval, cl.uncoded_error_rates("16-QAM", [4, 8], "gaussian").bit
    )


def test_the_intervals_cover_the_truth_though_bits_fail_together():
    exact, covered = cl.uncoded_error_rates("256-QAM", 20).bit, 0
    for seed in range(100):
        low, high = cl.simulate(
            np.ones((1, 1, 1)), "256-QAM", 20, errors=None, max_words=400, seed=seed
        ).bit_error_interval[0]
        covered += low <= exact <= high
    assert covered >= 90


@pytest.mark.slow
def test_the_energy_of_a_codebook_is_the_exact_one():
    from cyclolab.channel.schemes import scheme_of

    code = cl.diagonal_code(cl.cyclotomic_lattice(6, 5))
    for book in (cl.codebook(code, 3, "I"), cl.codebook(code, 2, "II", shift=False)):
        assert scheme_of(code, book).mean_energy() == pytest.approx(float(book.mean_energy))
        assert cl.simulate(book, ebn0_db=5, errors=20).bits_per_word == 4 * book.rate
