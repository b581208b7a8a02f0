"""The command ``check``, and the option ``--certificate`` of the others."""

from __future__ import annotations

import itertools
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

import cyclolab as cl
from cyclolab.cli.output import AsJson, Report, TimeLimit, answer, attributes
from cyclolab.notation.writing import wrapped
from cyclolab.storage import disk

CertificateFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write the evidence here, as JSON.")
]


def check_destination(path: Path | None, *others: Path | str | None) -> None:
    """Refuse a bad destination before the work, or one that would replace another file in use."""
    if path is not None:
        disk.check_writable(path)
        target = disk.as_path(path).resolve()
        if any(other and disk.as_path(other).resolve() == target for other in others):
            raise cl.InputError(f"--certificate needs a file of its own, and {path} is in use")


def write(subject: cl.CyclicAlgebra | cl.Lattice | cl.SpaceTimeCode, path: Path | None) -> None:
    """Write a certificate, if one is asked for."""
    if path is not None:
        disk.write_json(path, subject.certificate())


def noted(report: Report, path: Path | None, *, is_written: bool = True) -> Report:
    """The report, and where its certificate is."""
    if path is None:
        return report
    note = f"The certificate is in {path}."
    if not is_written:
        note = "No certificate was written, as there is no lattice."

    def text() -> str | Iterator[str]:
        own, last = report.text(), "\n".join(["", *wrapped(note)])
        return f"{own}\n{last}" if isinstance(own, str) else itertools.chain(own, [last])

    return Report(
        text, lambda: {**report.data(), "certificate": path if is_written else None}, report.status
    )


def _checked_apart(path: Path, against: str | None, full: bool) -> cl.CertificateCheck:
    """Check in a process of its own, which a time limit can end even in the middle of FLINT."""
    options = ["--json", *(["--full"] if full else [])]
    options += [] if against is None else [f"--against={against}"]
    command = [sys.executable, "-P", "-m", "cyclolab", "check", *options, "--", str(path)]
    same_modules = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run(command, env=same_modules, capture_output=True, encoding="utf-8")
    if done.returncode == 2:
        raise cl.InputError(done.stderr.removeprefix("cyclolab: "))
    if not done.stdout.startswith("{"):
        last = done.stderr.strip().rpartition("\n")[2].removeprefix("cyclolab: ")
        raise cl.LimitExceeded(f"the checker stopped without a verdict: {last or 'it was killed'}")
    return cl.CertificateCheck(**json.loads(done.stdout))


def check(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="A certificate.")],
    as_json: AsJson = False,
    time_limit: TimeLimit = None,
    full: Annotated[bool, typer.Option("--full", help="Leave nothing out of the claim.")] = False,
    against: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="A code or a lattice, which must be the one certified."),
    ] = None,
) -> None:
    """Verify a certificate without PARI. The status is 1 if it is invalid."""

    def compute() -> Report:
        if time_limit is None:
            verdict = cl.check_certificate(path, against, full=full)
        else:
            verdict = _checked_apart(path, against, full)
        data = attributes(verdict, "is_valid reason kind")
        return Report(lambda: repr(verdict), lambda: data, int(not verdict))

    answer(compute, as_json, time_limit)
