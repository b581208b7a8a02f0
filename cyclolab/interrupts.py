"""Stop a computation, by a time limit or Ctrl-C, and leave PARI sound."""

from __future__ import annotations

import functools
import math
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from cyclolab.errors import CyclolabError, LimitExceeded
from cyclolab.limits import duration

_GRACE = 0.05
_REPEAT = 0.5
_deadlines: list[float] = []


def time_is_up() -> bool:
    """Whether an enclosing `time_limit` has expired, which tells its alarm from Ctrl-C."""
    return bool(_deadlines) and time.monotonic() >= min(_deadlines)


def check_time() -> None:
    """Stop here if the time is up. This is safer than the alarm, which can land anywhere."""
    if _deadlines and time_is_up():
        raise KeyboardInterrupt


def detached(interrupt: KeyboardInterrupt) -> KeyboardInterrupt:
    """A copy to raise in place of an interrupt, which takes over the traceback.

    cysignals keeps the last interrupt that it raised, and frees it inside the handler of the next.
    If its frames held PARI objects, they would be freed in the middle of a PARI call.
    """
    copy = type(interrupt)().with_traceback(interrupt.__traceback__)
    copy.__dict__, interrupt.__dict__ = interrupt.__dict__, {}
    interrupt.__traceback__ = interrupt.__context__ = None
    return copy


def _interrupt_python(number: int, frame: Any) -> None:
    """The handler for an interrupt that lands outside PARI."""
    try:
        _signals().python_check_interrupt(number, frame)
    except KeyboardInterrupt as interrupt:
        raise detached(interrupt).with_traceback(None) from None


@functools.cache
def _signals() -> Any:
    """Load cysignals. Python drops an interrupt that lands in a finaliser: ring that again."""
    from cysignals import signals

    previous = sys.unraisablehook

    def hook(unraisable: Any) -> None:
        if isinstance(unraisable.exc_value, KeyboardInterrupt):
            detached(unraisable.exc_value)
            signal.setitimer(signal.ITIMER_REAL, _GRACE, _REPEAT if _deadlines else 0)
        else:
            previous(unraisable)

    sys.unraisablehook = hook
    return signals


def claim_interrupts() -> None:
    """Let Ctrl-C and alarms reach compiled code. Jupyter resets the handler for every cell."""
    signals = _signals()
    if signal.getsignal(signal.SIGINT) in (
        signal.default_int_handler,
        signals.python_check_interrupt,
    ):
        from cysignals.pysignals import setsignal

        signals.init_cysignals()
        setsignal(signal.SIGINT, _interrupt_python)


def _set_alarm() -> None:
    """Ring just after the earliest deadline, and again until it is heard."""
    left = min(_deadlines, default=math.inf) - time.monotonic()
    delay = 0 if not _deadlines else min(left + _GRACE, 1e8) if left > 0 else _REPEAT
    signal.setitimer(signal.ITIMER_REAL, delay, _REPEAT)


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Raise `LimitExceeded` if the block takes longer than ``seconds``.

    The library works as before afterwards. Limits nest. They need the main thread.

    >>> with cl.time_limit(30):
    ...     cl.NumberField("x^2 + 5").class_group().order
    2
    """
    deadline = time.monotonic() + duration(seconds, "the time limit")
    if threading.current_thread() is not threading.main_thread():
        raise CyclolabError("time_limit works in the main thread only")
    claim_interrupts()
    depth = len(_deadlines)
    try:
        try:
            _deadlines.append(deadline)
            _set_alarm()
            yield
        finally:
            del _deadlines[depth:]
            _set_alarm()
    except KeyboardInterrupt as interrupt:
        del _deadlines[depth:]
        if time.monotonic() < deadline or time_is_up():
            raise
        _set_alarm()
        error = LimitExceeded(f"the time limit of {float(seconds):g} s was reached")
        error.partial = getattr(detached(interrupt), "partial", None)
        raise error from None
