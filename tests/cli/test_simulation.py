"""The command ``simulate``, and its ranges of levels."""

import json

import pytest

import cyclolab as cl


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


@pytest.mark.parametrize(
    ("levels", "ours", "other"),
    [
        ("0:2:10", "0 as", "0,2,4,6,8,10 as"),
        ("-10:5:10", "-10,0 as", "-10,-5,0,5,10 as"),
        ("10:2:30", "no level as", "10,12,…,30 as"),
        ("20:-5:0", "no level as", "20,15,10,5,0 as"),
    ],
)
def test_a_range_in_matlabs_order_gets_both_readings(command, levels, ours, other):
    status, out, err = command("simulate", "rotation:2", "--ebn0", levels)
    assert (status, out) == (2, "") and f": {ours}" in err and f"and {other}" in err


@pytest.mark.parametrize(
    ("levels", "meant"),
    [("0:10:5", [0, 5, 10]), ("4:0:-2", [4, 2, 0]), ("0:5:5", [0, 5]), ("3:3:1", [3])],
)
def test_a_range_with_one_good_reading_is_taken(command, levels, meant):
    out = command("simulate", "rotation:2", "--ebn0", levels, "--max-words", 10, "--json")[1]
    assert json.loads(out)["ebn0_db"] == meant
