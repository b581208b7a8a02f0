"""The reports of the commands on fields, algebras, lattices and codes."""

import json
import os
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

K = "Q(j, 2cos(pi/14))"


def answer(command, *arguments):
    status, out, err = command(*arguments, "--json")
    assert (status, err) == (0, "")
    return json.loads(out)


@pytest.mark.parametrize("n", [2, 3, 4, 6])
def test_the_report_of_a_perfect_code_is_the_same_on_every_pari(command, data, n):
    """The figures in these reports are checked against the paper in the tests of the codes."""
    assert command("perfect", n) == (0, (data / f"perfect-{n}.txt").read_text(encoding="utf-8"), "")


def test_perfect(command):
    found = answer(command, "perfect", 4, "--output", "code.npy")
    assert (found["minimum_determinant"]["lower"], found["is_perfect"], found["is_principal"]) == (
        "1/1125",
        True,
        True,
    )
    assert (found["gram"], np.load("code.npy").shape) == (np.eye(4).tolist(), (2, 16, 4, 4))
    assert answer(command, "perfect", 2, "--p", 13)["minimum_determinant"]["upper"] == "1/13"
    assert "not an integer" in " ".join(command("perfect", 5)[1].split())


def test_densest(command):
    found = answer(command, "densest", 3, "--alphabet", "hex", "--output", "code.npy")
    assert (found["unit_volume_determinant"]["lower"], found["alphabet"]) == ("1/12", "HEX")
    assert (found["full_diversity"], found["cubic_shaping"], len(found["basis"])) == (
        True,
        False,
        9,
    )
    assert np.load("code.npy").shape == (2, 9, 3, 3)
    status, out, _ = command("densest", 4)
    assert status == 0 and "not cubic" in out and "sqrt(10)/100" in out
    assert [command("densest", *words)[0] for words in ([1], [2, "--alphabet", "PAM"])] == [2, 2]


def test_field_and_factor(command):
    found = answer(command, "field", K)
    assert (found["discriminant"], found["class_group"]) == (
        2**12 * 3**6 * 7**10,
        {"order": 2, "invariants": [2], "proof": "GRH"},
    )
    assert found["galois_group"] == {"order": 12, "name": "C₆ × C₂", "is_abelian": True}
    assert answer(command, "field", "x^40 - 2")["galois_group"] is None
    assert "order 2 (proved)" in command("field", K, "--certify")[1]
    assert "(7) = 𝔭₁⁶𝔭₂⁶" in command("factor", 7, "--field", K)[1]
    assert [P["p"] for P in answer(command, "factor", "-x-3", "--field", "-x^2-1")["factor"]] == [
        2,
        5,
    ]
    assert (
        answer(command, "field", "2cos(2pi/7)", "--base", "Q(j)")["relative_discriminant"] == "(49)"
    )


def test_algebra_and_check(command, tmp_path):
    found = answer(
        command,
        "algebra",
        "--base",
        "Q(j)",
        "--ext",
        "2cos(pi/14)",
        "--gamma",
        "-j",
        "--certificate",
        "proof.json",
    )
    assert (
        found["is_division"],
        sum(Fraction(entry["invariant"]) for entry in found["invariants"]),
    ) == (True, 1)
    assert answer(command, "check", "proof.json")["is_valid"]
    proof = tmp_path / "proof.json"
    proof.write_text(proof.read_text().replace('"index": 6', '"index": 3'))
    assert command("check", "proof.json")[0] == 1
    status, out, _ = command("algebra", "--ext", "i", "--gamma", 5)
    assert (status, out.startswith("Not a division algebra")) == (0, True)


def test_lattices(command):
    assert (
        answer(command, "lattice", "--field", "x^4 - x^3 - 3x^2 + x + 1")["product_distance"][
            "lower"
        ]
        == "sqrt(29)/145"
    )
    assert "no unimodular form" in answer(command, "lattice", "--field", "x^2 - 3")["reason"]
    assert (
        "kissing number 240"
        in command("lattice", "--field", "zeta5", "--base", "Q(i)", "--unimodular")[1]
    )
    assert (
        answer(command, "rotation", 13, "--output", "r13.npy")["generator_matrix"]
        == np.load("r13.npy")
    ).all()
    assert "Case III" in command("rotation", 3, "--method", "cyclic", "--p", 13, "--p", 3)[1]
    assert [
        (G["m"], G["n"]) for G in answer(command, "cyclotomic", 4)["best_cyclotomic_lattices"]
    ] == [(3, 5), (3, 10), (6, 5)]
    assert "1/8.385255" in command("cyclotomic", 4)[1]
    assert answer(command, "cyclotomic", 5)["best_cyclotomic_lattices"] == []
    assert answer(command, "search", 5, "--seconds", 0.5)["product_distance"]["lower"] == "1/121"


def test_verify(command, root):
    assert answer(command, "verify", root / "examples" / "golden.toml")["is_perfect"]
    status, out, _ = command("--json", "verify", root / "examples" / "not-perfect-17.toml")
    assert (status, json.loads(out)["full_diversity"]) == (1, False)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no full device")
@pytest.mark.parametrize("arguments", [["lattice", "D4"], ["--help"], ["rotation", "64", "--json"]])
def test_a_full_disk_gets_a_message(arguments):
    with open("/dev/full", "w") as full:
        command = [sys.executable, "-m", "cyclolab", *arguments]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (2, "cyclolab: the output: No space left on device\n")
