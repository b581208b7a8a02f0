"""Fixtures that several layers' tests use."""

import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import cyclolab as cl
from cyclolab.cli.main import run

pytest.register_assert_rewrite("support")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=40,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    return Path(__file__).parent / "data"


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parent.parent


@pytest.fixture(scope="session")
def gp():
    """Bare PARI, as a second opinion."""
    import cypari2

    cl.NumberField("Q")
    return cypari2.Pari()


@pytest.fixture
def python(tmp_path):
    """Run a program in a new interpreter, and return what it prints. It must not warn."""

    def run_program(source):
        script = tmp_path / "program.py"
        script.write_text(textwrap.dedent(source), encoding="utf-8")
        done = subprocess.run(
            [sys.executable, "-X", "utf8", script],
            capture_output=True,
            encoding="utf-8",
            timeout=120,
            cwd=tmp_path,
            check=False,
        )
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout.strip()

    return run_program


@pytest.fixture
def command(capfd, tmp_path, monkeypatch):
    """Run a command line in an empty folder, and return its status, output and error text."""
    monkeypatch.chdir(tmp_path)

    def run_command(*arguments):
        status = run([str(argument) for argument in arguments])
        return status, *capfd.readouterr()

    return run_command


@pytest.fixture(scope="session")
def cluster():
    """An executor on a Dask cluster of two worker processes."""
    from dask.distributed import Client, LocalCluster

    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with LocalCluster(**options) as local, Client(local) as client:
        yield client.get_executor()
