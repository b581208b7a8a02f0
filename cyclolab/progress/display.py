"""What a display of progress is told."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

PATIENCE = 2.0
"""The seconds after which a step is shown."""


class RunningStep(NamedTuple):
    """Something that is being done, since ``start`` by the wall clock.

    A step whose words are a passing tally leaves no line behind.
    """

    doing: str
    start: float
    may_be_long: bool
    is_tally: bool = False


class Display(Protocol):
    """A place where steps are shown. ``running`` holds them from the outermost in.

    `show` is called when the innermost step is new, or has new words.
    """

    def show(self, running: Sequence[RunningStep]) -> None: ...
    def ended(self, finished: Sequence[RunningStep], running: Sequence[RunningStep]) -> None: ...
    def pulse(self, running: Sequence[RunningStep]) -> None: ...
