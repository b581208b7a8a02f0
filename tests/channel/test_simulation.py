"""Running a simulation: settings, seeds, executors, memory and interrupts."""

import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import cyclolab as cl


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
