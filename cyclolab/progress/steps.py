"""The stack of running steps, and the choice of where to show them."""

import functools
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from cyclolab.progress.display import Display, RunningStep

_running: list[RunningStep] = []
_silences: list[None] = []


@functools.cache
def _chosen(process: int) -> Display | None:
    """The display of this process. Workers of a pool, and output that is piped, have none."""
    pools = sys.modules.get("multiprocessing")
    if os.environ.get("CYCLOLAB_PROGRESS") == "0" or (pools and pools.parent_process()):
        return None
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    if hasattr(shell, "kernel"):
        from cyclolab.progress.notebook import Notebook

        return Notebook(shell)
    if os.isatty(2) and os.environ.get("TERM") != "dumb":
        from cyclolab.progress.terminal import Terminal

        with suppress(OSError):  # The system may allow no such file or process.
            return Terminal()
    return None


def _display() -> Display | None:
    return None if _silences else _chosen(os.getpid())


def begin(doing: str | Callable[[], str], may_be_long: bool = False) -> int:
    """Start a step, and return what `end` takes. See `step`."""
    depth = len(_running)
    if (display := _display()) is not None:
        text = doing if isinstance(doing, str) else doing()
        _running.append(RunningStep(text, time.time(), may_be_long))
        display.show(_running)
    return depth


def end(depth: int) -> None:
    """End a step, and any within it that an interrupt has left open."""
    if finished := _running[depth:]:
        del _running[depth:]
        if (display := _chosen(os.getpid())) is not None:
            display.ended(finished, _running)


def tally(counts: str) -> None:
    """Give the innermost step new words, which say how far it has come. Its clock runs on."""
    if _running and (display := _display()) is not None:
        _running[-1] = _running[-1]._replace(doing=counts, is_tally=True)
        display.show(_running)


def pulse() -> None:
    """Give the display a turn between two PARI calls."""
    if _running and (display := _display()) is not None:
        display.pulse(_running)


@contextmanager
def step(doing: str | Callable[[], str], may_be_long: bool) -> Iterator[None]:
    """Name what the block does. The words are made only if there is someone to see them.

    ``may_be_long`` says that a single PARI call in the block could take seconds.
    """
    depth = begin(doing, may_be_long)
    try:
        yield
    finally:
        end(depth)


@contextmanager
def silenced() -> Iterator[None]:
    """Show no steps, as the block reports its own progress."""
    _silences.append(None)
    end(0)
    try:
        yield
    finally:
        _silences.pop()
