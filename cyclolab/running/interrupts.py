"""Stop a computation, by a time limit or Ctrl-C, and leave PARI sound."""

import functools
import math
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from types import FrameType
from typing import Any

from cyclolab.errors import CyclolabError, LimitExceeded
from cyclolab.inputs.limits import duration

_GRACE = 0.05
_REPEAT = 0.5
_deadlines: list[float] = []
_borrowed: dict[int, tuple[Any, Any]] = {}
"""The user's handlers, in Python and in the system, while a time limit has the signals."""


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


def _interrupt_python(number: int, frame: FrameType | None) -> None:
    """The handler for an interrupt that lands outside PARI."""
    try:
        _signals().python_check_interrupt(number, frame)
    except KeyboardInterrupt as interrupt:
        raise detached(interrupt).with_traceback(None) from None


def _user_has_alarm() -> bool:
    return signal.getsignal(signal.SIGALRM) not in (signal.SIG_DFL, None, _alarm_is_ours)


@contextmanager
def _keeping_alarm_handler() -> Iterator[None]:
    """Starting cysignals takes the alarm signal. Give it back if the user had a handler."""
    handler, is_theirs = signal.getsignal(signal.SIGALRM), _user_has_alarm()
    yield
    if is_theirs:
        signal.signal(signal.SIGALRM, handler)


@functools.cache
def _signals() -> Any:
    """Load cysignals. Python drops an interrupt that lands in a finaliser: ring that again."""
    with _keeping_alarm_handler():
        from cysignals import signals

    previous = sys.unraisablehook

    def hook(unraisable: Any) -> None:
        if isinstance(unraisable.exc_value, KeyboardInterrupt):
            detached(unraisable.exc_value)
            if _deadlines or not _user_has_alarm():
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

        with _keeping_alarm_handler():
            signals.init_cysignals()
        setsignal(signal.SIGINT, _interrupt_python)
    if _deadlines:
        _borrow_signals()


@functools.cache
def _alarm_action() -> Any:
    """cysignals' handler in the system for the alarm signal."""
    from cysignals.pysignals import getossignal, setossignal

    kept = {number: getossignal(number) for number in (signal.SIGALRM, signal.SIGINT)}
    handler = signal.getsignal(signal.SIGINT)
    _signals().init_cysignals()
    action = getossignal(signal.SIGALRM)
    signal.signal(signal.SIGINT, handler)
    for number, previous in kept.items():
        setossignal(number, previous)
    return action


def _alarm_is_ours(number: int, frame: FrameType | None) -> None:
    """Python's record of the alarm's handler during a limit. cysignals gets the signal itself."""


def _interrupt_or_pass_on(number: int, frame: FrameType | None) -> None:
    """An alarm outside PARI arrives as Ctrl-C, which must not go to a handler of the user's."""
    theirs = _borrowed.get(number, (None,))[0]
    (theirs if callable(theirs) and not time_is_up() else _interrupt_python)(number, frame)


def _borrow_signals() -> None:
    """Take the signals that a limit needs, whatever the user has set."""
    from cysignals.pysignals import getossignal, setsignal

    if (handler := signal.getsignal(signal.SIGALRM)) is not _alarm_is_ours:
        _borrowed[signal.SIGALRM] = handler, getossignal(signal.SIGALRM)
        setsignal(signal.SIGALRM, _alarm_is_ours, _alarm_action())
    handler = signal.getsignal(signal.SIGINT)
    if handler not in (_interrupt_python, _interrupt_or_pass_on):
        _borrowed[signal.SIGINT] = handler, getossignal(signal.SIGINT)
        setsignal(signal.SIGINT, _interrupt_or_pass_on)


@contextmanager
def _lending_signals() -> Iterator[None]:
    """Afterwards put back the user's handlers, and their timer with the time it has left."""
    from cysignals.pysignals import setsignal

    start = time.monotonic()
    delay, interval = signal.setitimer(signal.ITIMER_REAL, 0)
    try:
        _borrow_signals()
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        while _borrowed:
            number, (handler, action) = _borrowed.popitem()
            if signal.getsignal(number) in (_alarm_is_ours, _interrupt_or_pass_on):
                setsignal(number, handler or signal.SIG_DFL, action)
        if delay:
            left = max(start + delay - time.monotonic(), 1e-6)
            signal.setitimer(signal.ITIMER_REAL, left, interval)


def _set_alarm() -> None:
    """Ring just after the earliest deadline, and again until it is heard."""
    left = min(_deadlines, default=math.inf) - time.monotonic()
    delay = min(left + _GRACE, 1e8) if left > 0 else _REPEAT
    signal.setitimer(signal.ITIMER_REAL, delay if _deadlines else 0, _REPEAT)


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """A context manager that stops its ``with`` block after a given time.

    The library works as before afterwards. Limits may be nested. A signal handler or a timer of
    yours is set aside during the block, and put back after it. The stop may be late while Numba
    compiles, as in a first simulation.

    Args:
        seconds: The time allowed, by the clock on the wall. It need not be a whole number.

    Raises:
        LimitExceeded: If the block takes longer than ``seconds``.
        InputError: If ``seconds`` is not a positive, finite number.
        CyclolabError: If the block is entered outside the main thread.

    >>> with cl.time_limit(30):
    ...     cl.NumberField("x^2 + 5").class_group().order
    2
    """
    deadline = time.monotonic() + duration(seconds, "the time limit")
    if threading.current_thread() is not threading.main_thread():
        raise CyclolabError("time_limit works in the main thread only")
    claim_interrupts()
    with nullcontext() if _deadlines else _lending_signals(), _until(deadline, seconds):
        yield


@contextmanager
def _until(deadline: float, seconds: float) -> Iterator[None]:
    """Keep a deadline, and turn the interrupt that it causes into `LimitExceeded`."""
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
