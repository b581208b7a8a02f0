"""The command ``check``."""

from __future__ import annotations

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Annotated

import typer

import cyclolab as cl
from cyclolab.cli.output import AsJson, Report, TimeLimit, attributes, command


def _checked_apart(path: Path, against: str | None, *, full: bool) -> cl.CertificateCheck:
    """Check in a process of its own, which a time limit can end even in the middle of FLINT."""
    options = ["--json", "--full"] if full else ["--json"]
    if against is not None:
        options.append(f"--against={against}")
    line = [sys.executable, "-P", "-m", "cyclolab", "check", *options, "--", str(path)]
    same_modules = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run(line, env=same_modules, capture_output=True, encoding="utf-8")
    if done.returncode == 2:
        raise cl.InputError(done.stderr.removeprefix("cyclolab: "))
    if not done.stdout.startswith("{"):
        last = done.stderr.strip().rpartition("\n")[2].removeprefix("cyclolab: ")
        raise cl.LimitExceeded(f"the checker stopped without a verdict: {last or 'it was killed'}")
    return cl.CertificateCheck(**json.loads(done.stdout))


@command
def check(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="A certificate.")],
    as_json: AsJson = False,
    time_limit: TimeLimit = None,
    full: Annotated[bool, typer.Option("--full", help="Leave nothing out of the claim.")] = False,
    against: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="A code or a lattice, which must be the one certified."),
    ] = None,
) -> Report:
    """Verify a certificate without PARI. The status is 1 if it is invalid."""
    checked = cl.check_certificate if time_limit is None else _checked_apart
    verdict = checked(path, against, full=full)
    return Report(
        lambda: repr(verdict),
        lambda: attributes(verdict, "is_valid reason kind"),
        0 if verdict else 1,
    )
