"""A status line under a cell.

PARI keeps Python's lock for the whole of a call, and a kernel can send nothing without it. So a
step that may be long is sent before it starts, hidden, and the browser shows it after two seconds
and counts on. Any other step is sent once it is seen to be long. A long step leaves its line.
"""

import html
import sys
import time
import uuid
from collections.abc import Sequence
from typing import Any

from cyclolab.progress.display import PATIENCE, RunningStep

_STYLE = """<style>
@property --cyclolab-seconds {syntax: "<integer>"; inherits: true; initial-value: 0}
@keyframes cyclolab-count {to {--cyclolab-seconds: 1000000}}
@keyframes cyclolab-wait {from, to {visibility: hidden; height: 0}}
.cyclolab-step::after {
  counter-reset: seconds var(--cyclolab-seconds); content: ": " counter(seconds) " s"}
</style>"""


def _ticking(step: RunningStep) -> str:
    """The step, with a clock that the browser runs."""
    age = time.time() - step.start
    count = f"cyclolab-count 1000000s steps(1000000) {-age:.1f}s"
    wait = f"cyclolab-wait {max(PATIENCE - age, 0):.1f}s"
    opening = f'<div class="cyclolab-step" style="animation: {count}, {wait}">'
    return f"{_STYLE}{opening}{html.escape(step.doing)}</div>"


class Notebook:
    """One output for each cell, which is updated in place."""

    def __init__(self, shell: Any) -> None:
        self._shell = shell
        self._cell: object = None
        self._output: str | None = None
        self._done: list[str] = []
        self._shown: RunningStep | None = None
        self._explained_until = 0.0

    def pulse(self, running: Sequence[RunningStep]) -> None:
        if self._shown is None:
            self.show(running)

    def ended(self, finished: Sequence[RunningStep], running: Sequence[RunningStep]) -> None:
        now, step = time.time(), finished[0]
        # Time that a step within this one has accounted for is not listed again.
        is_long = now - max(step.start, self._explained_until) >= PATIENCE
        if is_long:
            self._explained_until = now
        if is_long and not step.is_tally:
            self._follow_cell()
            self._done.append(f"{step.doing}: {now - step.start:.0f} s")
        self.show(running, has_news=is_long)

    def _follow_cell(self) -> None:
        if (cell := self._shell.get_parent().get("header", {}).get("msg_id")) != self._cell:
            self._cell, self._output, self._done = cell, None, []

    def show(self, running: Sequence[RunningStep], has_news: bool = False) -> None:
        due = time.time() - PATIENCE
        step = next((s for s in reversed(running) if s.may_be_long or s.start <= due), None)
        if step is self._shown and not has_news:
            return
        self._follow_cell()
        self._shown = step
        is_update = self._output is not None
        self._output = self._output or uuid.uuid4().hex
        lines = list(self._done)
        page = "".join(f"<div>{html.escape(line)}</div>" for line in lines)
        if step is not None:
            lines.append(f"{step.doing}: {time.time() - step.start:.0f} s so far")
            page += _ticking(step)
        data = {"text/plain": "\n".join(lines), "text/html": page} if lines else {}
        self._shell.display_pub.publish(
            data, transient={"display_id": self._output}, update=is_update
        )
        sys.stdout.flush()  # This waits until the kernel's thread has sent the message.
