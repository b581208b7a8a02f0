"""Time a job, or a peer's job under a cap."""

import time

from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm


def best_of(job, budget=1.0):
    """The least time of as many runs as fit in the budget, and the job's result."""
    times = []
    while sum(times) < budget:
        start = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - start)
    return min(times), result


def capped(job, cap):
    """The time of a job, and whether it finished within the cap."""
    try:
        alarm(cap)
        seconds, _ = best_of(job, min(1.0, cap / 4))
    except AlarmInterrupt:
        return cap, False
    finally:
        cancel_alarm()
    return seconds, True


def row(*cells):
    """Print one row of a Markdown table."""
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells):
    """Print the head of a Markdown table."""
    row(*cells)
    row(*["---"] * len(cells))
