"""Compile hot loops with Numba, and run them on all cores."""

import contextlib
import itertools
import os
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import Any, TypeVar, cast

from cyclolab.errors import InputError

F = TypeVar("F", bound=Callable[..., Any])
R = TypeVar("R")

_MOMENT = 0.25


def compiled(function: F) -> F:
    """Compile a function on first use, without the interpreter lock, and keep it on disk.

    Sums may be reordered and products fused. Infinities keep their meaning.
    """
    import numba

    options = {"nogil": True, "error_model": "numpy", "fastmath": {"reassoc", "contract"}}
    try:
        return cast(F, numba.njit(cache=True, **options)(function))
    except RuntimeError:
        # There is no folder that the cache may be written to.
        return cast(F, numba.njit(**options)(function))


def cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _workers(executor: Executor) -> int:
    """How many tasks the executor runs at once, as far as it tells."""
    if (client := getattr(executor, "_client", None)) is not None:
        return max(int(sum(client.nthreads().values())), 1)
    return int(getattr(executor, "_max_workers", None) or cores())


def _is_done_soon(future: Future[Any]) -> bool:
    if not hasattr(future, "exception"):
        return True
    with contextlib.suppress(TimeoutError):
        future.exception(_MOMENT)
    return future.done()


def in_order(
    function: Callable[..., R],
    tasks: Iterable[tuple[Any, ...]],
    executor: Executor | None,
    meanwhile: Callable[[], None] | None = None,
) -> Generator[R, None, None]:
    """The results of the tasks in their order, with only a few in flight at a time.

    Without an executor they run in one thread for each core. Closing the generator cancels the
    tasks that have not begun. ``meanwhile`` is called a few times a second while a result is due.
    """
    if hasattr(executor, "get_executor"):
        executor = cast(Any, executor).get_executor(pure=False)
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor must be a concurrent.futures executor, not {executor!r:.60}")
    pool = executor or ThreadPoolExecutor(cores())
    waiting = iter(tasks)
    window = _workers(pool) + 1
    running: deque[Future[R]] = deque()
    try:
        while True:
            batch = itertools.islice(waiting, window - len(running))
            running.extend(pool.submit(function, *task) for task in batch)
            if not running:
                return
            while meanwhile is not None and not _is_done_soon(running[0]):
                meanwhile()
            result = running[0].result()  # Until it is done, an interrupt must find it to cancel.
            running.popleft()
            yield result
    finally:
        for future in running:
            future.cancel()
        if executor is None:
            pool.shutdown(wait=False)
