"""The option --certificate, and the command that checks its file."""

import json

import pytest


@pytest.mark.parametrize(
    ("arguments", "status", "kind", "claim"),
    [
        (["perfect", 3], 0, "code", "exactly 1/49"),
        (["densest", 2, "--alphabet", "HEX"], 0, "code", "12^(-1/2)"),
        (["verify", "silver"], 0, "code", "exactly 1/7"),
        (["verify", "--formula", "[s1, s2; s3, s4]"], 1, "code", "exactly 0"),
        (["rotation", 2, "--base", "Q(i)"], 0, "lattice", "exactly 1/4"),
        (["lattice", "--field", "sqrt(13)"], 0, "lattice", "exactly 1/13"),
        (["lattice", "--field", "Q(zeta8)", "--like", "D4"], 0, "lattice", "by rows"),
        (["algebra", "--base=sqrt(-5)", "--ext=i", "--gamma=3"], 0, "algebra", "index 2"),
    ],
    ids=lambda value: " ".join(map(str, value))[:30] if isinstance(value, list) else "",
)
def test_a_command_writes_what_check_accepts(command, arguments, status, kind, claim):
    found, output, _ = command(*arguments, "--certificate", "proof.json")
    assert (found, output.endswith("\n\nThe certificate is in proof.json.\n")) == (status, True)
    found, output, _ = command("check", "proof.json", "--json")
    verdict = json.loads(output)
    assert (found, verdict["kind"], claim in verdict["reason"]) == (0, kind, True)


def test_where_there_is_no_lattice_there_is_no_file(command, tmp_path):
    arguments = ["lattice", "--field", "sqrt(3)", "--certificate", "proof.json"]
    assert "No certificate was written" in command(*arguments)[1]
    assert json.loads(command(*arguments, "--json")[1])["certificate"] is None
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["perfect", 2, "-o", "code.toml.json", "--certificate", "./code.toml.json"], "of its own"),
        (["verify", "code.toml", "--certificate", "code.toml"], "of its own"),
        (["rotation", 3, "--certificate", "absent/proof.json"], "no folder"),
        (["lattice", "--field", "sqrt(5)", "--unimodular", "--certificate", "c"], "one lattice"),
        (["lattice", "A6", "-o", "a.json", "--certificate", "c"], "--like LATTICE"),
        (["verify", "code.toml", "-o", "a.json", "--certificate", "c"], "not square"),
    ],
)
def test_a_refusal_writes_nothing(command, tmp_path, arguments, reason):
    (path := tmp_path / "code.toml").write_text('codeword = "[s1, s2]"')
    status, output, error = command(*arguments)
    assert (status, output, reason in error) == (2, "", True)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], 'codeword = "[s1, s2]"')


def test_with_a_time_limit_the_verdicts_and_errors_are_the_same(command, data, tmp_path):
    (tmp_path / "false.json").write_text('{"format": 2, "kind": "code"}')
    for path in (data / "certificate-2-lattice.json", "false.json", "absent.json"):
        assert command("check", path, "--time-limit", 100) == command("check", path)
    assert command("check", data / "certificate-2-lattice.json", "--time-limit", 0.01)[0] == 3
