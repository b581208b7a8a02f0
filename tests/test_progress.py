"""A long step says what it is doing, and a short one says nothing."""

import os
import pty
import re
import subprocess
import sys

import nbformat
import pytest
from nbclient import NotebookClient

SEMIPRIME = "(10^40 + 121) * (10^39 + 3)"
LONG = f"""
import cyclolab as cl
try:
    with cl.time_limit(3.5):
        cl.NumberField("Q(i)").factor("{SEMIPRIME}")
except cl.LimitExceeded:
    print("stopped")
"""


def on_a_terminal(source, **environment):
    reader, writer = pty.openpty()
    options = {
        "stdout": writer,
        "stderr": writer,
        "env": os.environ | {"TERM": "xterm"} | environment,
    }
    with subprocess.Popen([sys.executable, "-c", source], **options):
        os.close(writer)
        parts = []
        try:
            while part := os.read(reader, 4096):
                parts.append(part)
        except OSError:  # Linux ends a terminal with an error.
            pass
    os.close(reader)
    return b"".join(parts).decode()


@pytest.mark.slow
def test_a_terminal_shows_a_long_step_and_erases_it():
    shown = on_a_terminal(LONG)
    assert re.fullmatch(
        r"(\r\x1b\[Kfactoring a number of 80 digits: \d s)+\r\x1b\[Kstopped\r\n", shown
    )


@pytest.mark.slow
def test_nothing_is_shown_if_the_step_is_short_or_nobody_looks(python):
    quick = 'import cyclolab as cl; print(cl.NumberField("x^2 + 5").class_group().order)'
    assert on_a_terminal(quick) == "2\r\n"
    assert on_a_terminal(LONG, CYCLOLAB_PROGRESS="0") == "stopped\r\n"
    assert python(LONG) == "stopped"


@pytest.mark.slow
def test_a_notebook_is_told_before_the_long_call(tmp_path):
    class Listener(NotebookClient):
        def process_message(self, message, cell, index):
            heard.append((index, message["header"]["date"], message["content"].get("data", {})))
            return super().process_message(message, cell, index)

    heard, sources = [], [LONG, 'cl.NumberField("x^3 - 11").hilbert_class_field();']
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    Listener(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    (start, ahead), *_, (end, left) = ((time, data) for _, time, data in heard if data)
    assert (
        "factoring a number of 80 digits" in ahead["text/html"]
        and "animation" in ahead["text/html"]
    )
    assert (end - start).total_seconds() > 2
    assert re.fullmatch(r"factoring a number of 80 digits: \d s", left["text/plain"])
    assert notebook.cells[1].outputs == []


def test_the_command_prints_the_cheap_facts_before_it_factors(command):
    status, out, err = command("field", f"x^3 - x - {SEMIPRIME}", "--time-limit", 1)
    assert (status, "time limit" in err) == (3, True)
    assert "signature (1, 1)" in out and "S₃ of order 6" in out and "discriminant" not in out
