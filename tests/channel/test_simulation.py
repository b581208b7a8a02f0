"""Running a simulation: settings, seeds, executors, memory and interrupts."""

import re
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import cyclolab as cl
from cyclolab.channel import decoding


def run(executor, seed=7):
    return cl.simulate(
        cl.perfect_code(2),
        "16-QAM",
        [8, 12, 30],
        errors=300,
        max_words=50_001,
        seed=seed,
        executor=executor,
    )


def test_the_counts_depend_on_the_seed_alone():
    with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(5) as five:
        curve = run(None)
        assert curve == run(one) == run(five) != run(None, seed=8)
    assert (curve.word_errors[:2] >= 300).all()
    assert curve.words[2] == 50_001


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same_counts(cluster):
    assert run(cluster) == run(None)


@pytest.mark.slow
def test_memory_does_not_grow_with_the_words():
    def peak(words):
        tracemalloc.start()
        with ThreadPoolExecutor(1) as one:
            cl.simulate(np.eye(8), "2-PAM", 20, errors=None, max_words=words, executor=one)
        return tracemalloc.get_traced_memory()[1], tracemalloc.stop()

    peak(10)
    assert peak(2_000_000)[0] < 1.5 * peak(100_000)[0]


def test_an_interrupted_run_keeps_its_finished_levels():
    def interrupt(line):
        if line.startswith("60"):
            raise KeyboardInterrupt

    with pytest.warns(UserWarning, match="2 of 3"):
        curve = cl.simulate(np.eye(2), "4-QAM", [0, 5, 60], progress=interrupt)
    assert (curve.is_complete, curve.words.tolist()) == (
        False,
        cl.simulate(np.eye(2), "4-QAM", [0, 5]).words.tolist(),
    )
    with pytest.raises(cl.LimitExceeded) as caught, cl.time_limit(2):
        cl.simulate(np.eye(2), "4-QAM", [0, 5, 200], max_words=10**14)
    assert caught.value.partial == curve


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"ebn0_db": [np.nan]}, "NaN"),
        ({"ebn0_db": []}, "list of numbers"),
        ({"ebn0_db": [0, 4, 8, 12, 16, 20], "snr_db": 3}, "not both"),
        ({"snr_db": "3"}, "snr_db must be"),
        ({"progress": True}, "must be a function"),
        ({"receivers": 0}, "at least 1"),
        ({"errors": 0.5}, "whole number"),
        ({"channel": "rician"}, "rayleigh"),
        ({"constellation": [0, 1, 2]}, "power of 2"),
        ({"code": np.zeros((2, 2))}, "zero"),
        ({"code": np.ones(3)}, "shape"),
        ({"executor": 4}, "executor"),
    ],
)
def test_bad_settings(options, reason):
    with pytest.raises(cl.InputError, match=reason):
        cl.simulate(**({"code": np.eye(2), "constellation": "4-QAM"} | options))


@pytest.mark.parametrize(
    ("n", "name", "level", "receivers", "most", "counts"),
    [
        (2, "16-QAM", 14, None, 50_000, (50_000, 461, 2047)),
        (2, "8-QAM", 8, 1, 5000, (960, 516, 2183)),
        (3, "8-HEX", 6, None, 1500, (1500, 55, 277)),
        (4, "4-QAM", 1, None, 600, (600, 55, 111)),
        (4, "16-QAM", 7, None, 300, (300, 8, 53)),
    ],
)
def test_a_seed_has_the_counts_of_release_d028c59(n, name, level, receivers, most, counts):
    curve = cl.simulate(cl.perfect_code(n), name, level, receivers, 500, most, seed=3)
    assert (curve.words[0], curve.word_errors[0], curve.bit_errors[0]) == counts


@pytest.mark.parametrize(
    ("subject", "name", "channel", "bits"),
    [
        # A receiver hears the 8 bits of two channel uses, or without fading those of one antenna.
        (lambda: cl.perfect_code(2), "4-QAM", "rayleigh", 4),
        (lambda: cl.perfect_code(2), "4-QAM", "gaussian", 2),
        (lambda: cl.named_code("alamouti"), "16-QAM", "rayleigh", 4),
        (lambda: cl.spherical_codebook("golden", 2.5), None, "rayleigh", 2.5),
        (lambda: cl.rotation(3), "16-QAM", "rayleigh", 4),
        (lambda: cl.rotation(2, base="Q(i)"), "16-QAM", "rayleigh", 4),
        (lambda: cl.rotation(3), "4-PAM", "gaussian", 2),
    ],
)
def test_the_snr_is_ebn0_times_the_bits_that_an_antenna_receives(subject, name, channel, bits):
    curve = cl.simulate(subject(), name, snr_db=[3, 6], channel=channel)
    assert curve.snr_db.tolist() == [3, 6] and "SNR" in repr(curve)
    assert curve.ebn0_db == pytest.approx(curve.snr_db - 10 * np.log10(bits))
    same = cl.simulate(subject(), name, curve.ebn0_db, channel=channel)
    assert (same.snr_db, same.bit_errors.tolist()) == (None, curve.bit_errors.tolist())


def test_curves_have_markers_of_their_own_and_one_axis():
    by_snr = [cl.simulate([[1]], name, snr_db=[3, 9]) for name in ("2-PAM", "4-PAM", "8-PAM")]
    ax = cl.plot_curves(by_snr)
    assert (len({c.lines[0].get_marker() for c in ax.containers}), ax.get_xlabel()) == (
        3,
        "SNR (dB)",
    )
    assert by_snr[0].plot(fmt="C1-.", ms=9).containers[0].lines[0].get_marker() == "o"
    assert by_snr[0].plot(fmt="r--x").containers[0].lines[0].get_marker() == "x"
    ax.set_xlabel("our own words")
    with pytest.raises(cl.InputError, match="Eb/N0 only"):
        (by_ebn0 := cl.simulate([[1]], "2-PAM", [0, 5])).plot(ax)
    for mixed in (cl.plot_curves([by_snr[1], by_ebn0]), by_snr[1].plot(by_ebn0.plot())):
        drawn = [c.lines[0].get_xdata().tolist() for c in mixed.containers]
        assert by_snr[1].ebn0_db.tolist() in drawn and "E_b" in mixed.get_xlabel()


def test_words_are_shown_within_the_first_batch(monkeypatch):
    lines, solve = [], decoding.Detector.solve

    def slowly(detector, systems, *arguments):
        time.sleep(0.15 * len(systems))
        return solve(detector, systems, *arguments)

    def show(line):
        lines.append(line)
        if " in 0 words" not in line:
            raise KeyboardInterrupt

    monkeypatch.setattr(decoding.Detector, "solve", slowly)
    with pytest.warns(UserWarning, match="0 of 1"):
        cl.simulate(np.eye(20), "2-PAM", 0, progress=show)
    assert 0 < int(re.fullmatch(r"0 dB: \d+ errors in (\d+) words.*", lines[-1])[1]) < 64


def test_an_executor_may_hand_over_arrays_that_cannot_be_written():
    class Frozen(ThreadPoolExecutor):
        def submit(self, function, *task):
            task[-2].flags.writeable = False
            return super().submit(function, *task)

    with Frozen(1) as executor:
        assert run(executor) == run(None)


class Proxy:
    def __init__(self, subject):
        self.subject = subject

    def __getattr__(self, name):
        return getattr(self.subject, name)


@pytest.mark.parametrize(
    ("make", "constellation"),
    [
        (lambda: cl.perfect_code(2), "4-QAM"),
        (lambda: cl.rotation(2), "4-QAM"),
        (lambda: cl.rotation(2, base="Q(i)"), "4-QAM"),
        (lambda: cl.spherical_codebook("golden", 2), None),
    ],
    ids=["code", "lattice", "complex lattice", "codebook"],
)
def test_a_proxy_is_simulated_as_what_it_stands_for(make, constellation):
    subject = make()
    expected = cl.simulate(subject, constellation, 5, max_words=200)
    assert cl.simulate(Proxy(subject), constellation, 5, max_words=200) == expected
