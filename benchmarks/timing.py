"""Time a job, or a peer's job under a cap."""

import multiprocessing
import time

import cypari2


def best_of(job, budget=1.0):
    """The least time of as many runs as fit in the budget, and the job's result."""
    times = []
    while sum(times) < budget:
        start = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - start)
    return min(times), result


def bare_pari():
    """PARI with a large stack and one thread, as cyclolab runs it."""
    gp = cypari2.Pari()
    gp.allocatemem(2**28, 2**33, silent=True)
    gp.default("debugmem", 0)
    gp.default("nbthreads", 1)
    return gp


def capped(cap, job, *arguments):
    """The result of a job in a process of its own, or None if it was stopped at the cap."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        pool.apply(time.time)
        try:
            return pool.apply_async(job, arguments).get(cap)
        except multiprocessing.TimeoutError:
            return None


def row(*cells):
    """Print one row of a Markdown table."""
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells):
    """Print the head of a Markdown table."""
    row(*cells)
    row(*["---"] * len(cells))
