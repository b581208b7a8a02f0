"""A faulty command line gets one line of error and its exit status."""

import pytest


@pytest.mark.parametrize(
    ("arguments", "status", "reason"),
    [
        (["perfect", 2, "--p", 17], 2, "i is a norm"),
        (["perfect", "four"], 2, "integer"),
        (["perfect"], 2, "Missing"),
        (["perfekt", 4], 2, "perfekt"),
        (["field", "x^2 - 1"], 2, "reducible"),
        (["field", "x^2 +\n+"], 2, "character"),
        (["factor", 0], 2, "zero"),
        (
            ["algebra", "--base=y^3 - y^2 - 2y - 8", "--ext=i", "--gamma=3", "--certificate=c"],
            2,
            "no certificate for this base",
        ),
        (["check", "absent.json"], 2, "absent.json"),
        (["verify", "."], 2, "cannot read"),
        (["rotation", 3, "--output", "r.doc"], 2, "format"),
        (["field", "x^(10^9)"], 3, "limit"),
        (["field", "x^24 - 3x^7 + 1234567", "--json", "--time-limit", 0.5], 3, "time limit"),
    ],
)
def test_errors_take_one_line(command, tmp_path, arguments, status, reason):
    found, out, err = command(*arguments)
    assert (found, out, err.count("\n")) == (status, "", 1)
    assert reason in err
    assert not list(tmp_path.iterdir())


def test_an_option_with_two_values_is_refused(command):
    status, out, err = command("algebra", "--ext", "i", "--extension=√2", "--gamma", -1)
    assert (status, out) == (2, "") and "'i' and '√2'" in err
    assert command("algebra", "--ext", "i", "--gamma", -1, "--gamma", -1)[0] == 0
