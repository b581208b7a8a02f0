"""Choose among the readings of some input, and warn where the choice is a guess."""

import contextlib
import inspect
import warnings
from collections.abc import Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Generic, TypeVar

from cyclolab.errors import AmbiguousInput

T = TypeVar("T")

_HELD = ContextVar[list[str] | None]("held", default=None)


@dataclass(frozen=True)
class Reading(Generic[T]):
    """One meaning of some input.

    ``words`` complete "it is read as …", and ``how`` tells the user how to ask for this meaning.
    It ``is_evident`` if an argument, a label or the convention of a format speaks for it.
    """

    value: T
    words: str
    how: str = ""
    is_evident: bool = False


def choose(subject: str, usual: Reading[T], *others: Reading[T]) -> T:
    """The one reading that is evident. Failing that the usual one, with a warning."""
    evident = [reading for reading in (usual, *others) if reading.is_evident]
    if len(evident) == 1:
        return evident[0].value
    if others:
        rivals = ", or ".join(f"{other.words} ({other.how})" for other in others)
        message = f"{subject} is read as {usual.words}, but it may be {rivals}"
        if usual.how:
            message += f". To confirm this reading, {usual.how}"
        _warn(message)
    return usual.value


def query(subject: str, taken: str, other: str, how: str) -> None:
    """`choose`, where no evidence can decide and the other reading is not worked out."""
    choose(subject, Reading(None, taken), Reading(None, other, how))


@contextlib.contextmanager
def held() -> Iterator[list[str]]:
    """Keep the warnings in a list, and give them only if the input is read without an error."""
    messages = list[str]()
    outer = _HELD.set(messages)
    try:
        yield messages
    finally:
        _HELD.reset(outer)
    for message in dict.fromkeys(messages):
        _warn(message)


def _warn(message: str) -> None:
    if (messages := _HELD.get()) is not None:
        messages.append(message)
    else:
        warnings.warn(message, AmbiguousInput, stacklevel=_depth_of_caller())


def _depth_of_caller() -> int:
    """The level of the outermost call into cyclolab, so that a warning names the user's line."""
    frame, depth, found = inspect.currentframe(), 0, 0
    while frame is not None:
        if str(frame.f_globals.get("__name__")).startswith("cyclolab."):
            found = depth + 1
        frame, depth = frame.f_back, depth + 1
    return found
