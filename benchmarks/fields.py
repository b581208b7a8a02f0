"""Every public operation on fields, beside the best bare call. Arguments choose jobs by name."""

import math
import sys
import time

import sympy  # noqa: F401  (Its import is not to be timed.)
from field_jobs import JOBS
from timing import bare_pari, header, row

import cyclolab as cl

NOTICEABLE = 0.01
TARGET = 1.5
SECONDS_FOR_EACH = 1.0


def measure(gp, job, n):
    """The least times of ours and the peer. They alternate, and each run has a new field."""
    family = job.family
    polynomial = gp(family.gp.format(n=n))
    ready = gp.nfinit(polynomial) if job.needs == "nf" else polynomial
    peer = gp(f"({'K' if job.needs == 'nf' else 'T'}, n) -> {job.peer}")
    ours, theirs, deadline = math.inf, math.inf, time.perf_counter() + SECONDS_FOR_EACH
    for run in range(30):
        field = cl.NumberField(family.base or "Q").extension(family.text.format(n=n))
        if job.needs == "nf":
            field.ideal(1)
        gp.setrand(1)
        start = time.perf_counter()
        results = [list(peer(ready, n)) if job.covers == "ideals" else peer(ready, n)]
        middle = time.perf_counter()
        results.append(job.ours(field, n))
        end = time.perf_counter()
        del results
        ours, theirs = min(ours, end - middle), min(theirs, middle - start)
        if run and (end > deadline or ours < NOTICEABLE / 2):
            break
    return ours, theirs


def main(names):
    gp, quick, ratios = bare_pari(), 0, []
    header("job", "field", "size", "cyclolab, ms", "cypari2, ms", "ratio")
    for job in JOBS:
        for n in job.family.sizes if not names or set(names) & set(job.covers.split()) else ():
            ours, theirs = measure(gp, job, n)
            if ours < NOTICEABLE:
                quick += 1
                continue
            ratios.append(ours / theirs)
            field = f"`{job.family.text.format(n='n')}`" + " over Q(i)" * bool(job.family.base)
            row(
                job.covers,
                field,
                n,
                f"{1000 * ours:.0f}",
                f"{1000 * theirs:.1f}",
                f"{ratios[-1]:.2f}",
            )
    within = sum(ratio <= TARGET for ratio in ratios)
    print(f"\n{quick} jobs take under 10 ms. {within} of {len(ratios)} others are within {TARGET}.")


if __name__ == "__main__":
    main(sys.argv[1:])
