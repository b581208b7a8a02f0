import csv
import json
import math
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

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
    from cyclolab.channel.schemes import scheme

    code = cl.diagonal_code(cl.cyclotomic_lattice(6, 5))
    for book in (cl.codebook(code, 3, "I"), cl.codebook(code, 2, "II", shift=False)):
        assert scheme(code, book).mean_energy() == pytest.approx(float(book.mean_energy))
        assert cl.simulate(book, ebn0_db=5, errors=20).bits_per_word == 4 * book.rate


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


@pytest.mark.parametrize("ending", ["csv", "json"])
def test_curves_are_saved_with_their_conventions(tmp_path, ending):
    curve, path = (
        cl.simulate(np.eye(2), "4-QAM", [-1.5, 5], label='=A1, "$x\ny'),
        tmp_path / f"curve.{ending}",
    )
    curve.save(path)
    assert cl.load_curve(path) == curve
    with path.open(newline="") as file:
        saved = next(csv.DictReader(file)) if ending == "csv" else json.load(file)
    assert "Eb is the mean energy" in saved["conventions"]
    assert saved["label"].startswith("'=" if ending == "csv" else "=")
    curve.plot().figure.canvas.draw()
    path.write_text(path.read_text().replace("word_errors", "other"))
    with pytest.raises(cl.InputError, match="'word_errors' is missing"):
        cl.load_curve(path)


@pytest.mark.parametrize("name", ["curve-1.csv", "curve-1.json"])
def test_format_1_opens(data, name):
    curve = cl.load_curve(data / name)
    assert (
        curve.constellation,
        curve.ebn0_db.tolist(),
        curve.words.tolist(),
        curve.is_complete,
    ) == ("4-QAM", [0, 4.5], [1000, 1000], True)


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


def test_the_command(command, tmp_path):
    options = [
        "--constellation",
        "16-QAM",
        "--ebn0",
        "-2:4:2",
        "--plot",
        "golden.png",
        "--output",
        "golden.csv",
    ]
    status, out, err = command("simulate", "perfect:2", *options, "--json")
    assert (status, err, json.loads(out)["ebn0_db"]) == (0, "", [-2, 0, 2, 4])
    assert (
        cl.load_curve("golden.csv").word_error_rate.tolist() == json.loads(out)["word_error_rate"]
    )
    assert (tmp_path / "golden.png").read_bytes().startswith(b"\x89PNG")
    command("rotation", 3, "--output", "r.npy")
    curves = json.loads(command("simulate", "r.npy", "rotation:3", "--ebn0", "3", "--json")[1])[
        "curves"
    ]
    assert curves[0]["bit_errors"] == curves[1]["bit_errors"]
    assert [
        command("simulate", *bad)[0]
        for bad in (["perfect"], ["perfect:2", "--ebn0", "5:0:1"], ["no.npy"])
    ] == [2, 2, 2]
    limited = ["--ebn0", "0,200", "--max-words", 10**14, "--time-limit", 2, "--output", "part.json"]
    assert command("simulate", "r.npy", *limited)[0] == 3
    assert cl.load_curve("part.json").ebn0_db.tolist() == [0]
