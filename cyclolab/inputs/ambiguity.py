"""Choose among the readings of some input, and warn where the choice is a guess."""

import contextlib
import inspect
import re
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from cyclolab.errors import AmbiguousInput

T = TypeVar("T")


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


class Doubt(NamedTuple):
    """What an `AmbiguousInput` warning is about: the reading that was taken, and its rivals."""

    subject: str
    taken: Reading[Any]
    rivals: tuple[Reading[Any], ...]

    @property
    def layouts(self) -> list[str]:
        """The values of the argument ``layout`` that are enough to ask for one of the readings."""
        asked = (re.match(r'give layout="(\w+)"', each.how) for each in (*self.rivals, self.taken))
        return [match[1] for match in asked if match]

    def message(self, *, for_commands: bool = False) -> str:
        """The text of the warning. For commands it names options in place of arguments."""

        def how(of: Reading[Any]) -> str:
            return re.sub(r'layout="(\w+)"', r"--layout \1", of.how) if for_commands else of.how

        rivals = ", or ".join(f"{rival.words} ({how(rival)})" for rival in self.rivals)
        text = f"{self.subject} is read as {self.taken.words}, but it may be {rivals}"
        return f"{text}. To confirm this reading, {how(self.taken)}" if self.taken.how else text


def _warn(doubt: Doubt) -> None:
    """Give the warning at the outermost call into cyclolab, so that it names the user's line."""
    frames = traceback.walk_stack(inspect.currentframe())
    names = (str(frame.f_globals.get("__name__")) for frame, _ in frames)
    outermost = max(level for level, name in enumerate(names, 1) if name.startswith("cyclolab."))
    warnings.warn(doubt.message(), AmbiguousInput, stacklevel=outermost + 1)


_LISTENER = ContextVar[Callable[[Doubt], None]]("listener", default=_warn)


def choose(subject: str, usual: Reading[T], *others: Reading[T]) -> T:
    """The value of the one reading that is evident, or else of the usual one, with a warning."""
    evident = [reading for reading in (usual, *others) if reading.is_evident]
    if len(evident) == 1:
        return evident[0].value
    if others:
        _LISTENER.get()(Doubt(subject, usual, others))
    return usual.value


def query(subject: str, taken: str, other: str, how: str) -> None:
    """Warn of another reading that is not worked out, where no evidence can decide."""
    choose(subject, Reading(None, taken), Reading(None, other, how))


@contextlib.contextmanager
def sent_to(listener: Callable[[Doubt], None]) -> Iterator[None]:
    """Hand each doubt to a function, in place of a warning."""
    outer = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(outer)


@contextlib.contextmanager
def held() -> Iterator[list[Doubt]]:
    """Keep the doubts in a list, and pass each on once if the input is read without an error."""
    doubts = list[Doubt]()
    with sent_to(doubts.append):
        yield doubts
    for doubt in {doubt.message(): doubt for doubt in doubts}.values():
        _LISTENER.get()(doubt)
