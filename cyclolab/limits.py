"""Limits on size and time, and the checks that hold arguments to them."""

from __future__ import annotations

import functools
import math
import numbers
import operator
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from cyclolab.errors import CyclolabError, InputError, LimitExceeded, TooLarge

MAX_DEGREE = 512
MAX_EXPONENT = 100_000
MAX_BITS = 2**24
MAX_TEXT = 2_000_000
MAX_NESTING = 50
MAX_PRECISION = 1_000_000

_GRACE = 0.05
_REPEAT = 0.5
_deadlines: list[float] = []


def whole_number(value: Any, name: str, least: int | None = 1, most: int | None = None) -> int:
    """``value`` as an int. Below ``least`` it is bad input; above ``most`` it is too large."""
    if isinstance(value, bool) or not hasattr(type(value), "__index__"):
        raise InputError(f"{name} must be a whole number, not {value!r}")
    number = operator.index(value)
    if least is not None and number < least:
        raise InputError(f"{name} must be at least {least}, not {number}")
    if most is not None and abs(number) > most:
        shown = number if number.bit_length() < 200 else f"of {number.bit_length()} bits"
        raise TooLarge(f"{name} {shown} is above the limit of {most}")
    return number


def duration(seconds: Any, name: str) -> float:
    """``seconds`` as a positive, finite float."""
    if not isinstance(seconds, numbers.Real) or not 0 < float(seconds) < math.inf:
        raise InputError(f"{name} must be a positive number of seconds, not {seconds!r}")
    return float(seconds)


def check_degree(degree: int) -> None:
    """Refuse a field or polynomial of too high a degree."""
    whole_number(degree, "the degree", None, MAX_DEGREE)


def time_is_up() -> bool:
    """Whether an enclosing `time_limit` has expired, which tells its alarm from Ctrl-C."""
    return bool(_deadlines) and time.monotonic() >= min(_deadlines)


def check_time() -> None:
    """Stop here if the time is up. This is safer than the alarm, which can land anywhere."""
    if _deadlines and time_is_up():
        raise KeyboardInterrupt


@functools.cache
def _rescue_lost_interrupts() -> None:
    """Python drops an interrupt that lands in a finaliser, so raise it again by the alarm."""
    import cysignals.signals  # noqa: F401  (importing it installs the handlers)

    previous = sys.unraisablehook

    def hook(unraisable: Any) -> None:
        if isinstance(unraisable.exc_value, KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, _GRACE, _REPEAT if _deadlines else 0)
        else:
            previous(unraisable)

    sys.unraisablehook = hook


def claim_interrupts() -> None:
    """Let Ctrl-C and alarms reach compiled code. Jupyter resets the handler for every cell."""
    _rescue_lost_interrupts()
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        from cysignals.signals import init_cysignals

        init_cysignals()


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
        error.partial = getattr(interrupt, "partial", None)
        raise error from None
