"""The program that writes the status line, from a file that lists the running steps.

It runs as a script, without the package. The file's first byte counts the steps, and a record for
each follows. Whoever writes to the terminal holds the lock on the file.
"""

import contextlib
import fcntl
import mmap
import os
import select
import signal
import struct
import sys
import time
from collections.abc import Iterator

RECORD = struct.Struct("d120p")
MOST_STEPS = 16
SIZE = 2 + MOST_STEPS * RECORD.size
COUNT, IS_SHOWN, RECORDS = 0, 1, 2
ERASE = b"\r\x1b[K"


@contextlib.contextmanager
def locked(file: int) -> Iterator[None]:
    """Keep the other process off the terminal."""
    fcntl.lockf(file, fcntl.LOCK_EX)
    try:
        yield
    finally:
        fcntl.lockf(file, fcntl.LOCK_UN)


def _line(shared: mmap.mmap, patience: float) -> str | None:
    """The innermost step that has lasted long enough, cut to fit on one line."""
    for k in reversed(range(shared[COUNT])):
        start, doing = RECORD.unpack_from(shared, RECORDS + k * RECORD.size)
        if (seconds := time.time() - start) >= patience:
            clock, width = f": {seconds:.0f} s", os.get_terminal_size(1).columns or 80
            return str(doing.decode(errors="ignore")[: width - len(clock) - 1] + clock)
    return None


def _is_in_foreground() -> bool:
    try:
        return os.tcgetpgrp(1) == os.getpgrp()
    except OSError:  # The terminal has no jobs.
        return True


def watch(file: int, patience: float) -> None:
    """Keep the line current until the parent closes our standard input."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    shared, last, parent = mmap.mmap(file, SIZE), None, os.getppid()
    while not select.select([0], [], [], 0.2)[0] and os.getppid() == parent:
        with locked(file):
            line = _line(shared, patience)
            if line and (line != last or not shared[IS_SHOWN]) and _is_in_foreground():
                shared[IS_SHOWN], last = True, line
                os.write(1, ERASE + line.encode())


if __name__ == "__main__":
    watch(int(sys.argv[1]), float(sys.argv[2]))
