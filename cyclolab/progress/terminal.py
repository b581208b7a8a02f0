"""A status line on standard error.

PARI keeps Python's lock for the whole of a call, so no thread could write meanwhile. A small
process does, and the steps reach it through shared memory.
"""

import atexit
import mmap
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence

from cyclolab.progress import watcher
from cyclolab.progress.display import PATIENCE, RunningStep


class Terminal:
    """The display in the computing process, which starts the watcher and writes to its memory."""

    def __init__(self) -> None:
        with tempfile.TemporaryFile() as file:
            file.truncate(watcher.SIZE)
            self._file = os.dup(file.fileno())
        self._shared = mmap.mmap(self._file, watcher.SIZE)
        command = [sys.executable, "-I", "-S", watcher.__file__, str(self._file), str(PATIENCE)]
        self._watcher = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=2,
            stderr=subprocess.DEVNULL,
            pass_fds=[self._file],
        )
        atexit.register(self._stop, os.getpid())

    def _stop(self, owner: int) -> None:
        if os.getpid() == owner:
            self._watcher.kill()
            self._watcher.communicate()

    def show(self, running: Sequence[RunningStep]) -> None:
        if (count := len(running)) <= watcher.MOST_STEPS:
            offset, last = watcher.RECORDS + (count - 1) * watcher.RECORD.size, running[-1]
            watcher.RECORD.pack_into(self._shared, offset, last.start, last.doing.encode())
            self._shared[watcher.COUNT] = count

    def ended(self, finished: Sequence[RunningStep], running: Sequence[RunningStep]) -> None:
        self._shared[watcher.COUNT] = min(len(running), watcher.MOST_STEPS)
        if not running and time.time() - finished[0].start > PATIENCE / 2:
            with watcher.locked(self._file):
                if self._shared[watcher.IS_SHOWN]:
                    self._shared[watcher.IS_SHOWN] = False
                    os.write(2, watcher.ERASE)

    def pulse(self, running: Sequence[RunningStep]) -> None:
        """The watcher needs no turn."""
