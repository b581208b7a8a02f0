"""The sphere decoder beside IT++'s on the same instances, and the whole simulation.

It needs g++ and IT++ (Debian's libitpp-dev). Each decoder gets one core and the real systems
ready made. IT++ gets the best of a grid of start radii and growth factors.
"""

import itertools
import math
import os
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from timing import best_of, header, row

import cyclolab as cl
from cyclolab.channel import decoding, schemes, sphere

# The size of the perfect code, the constellation, Eb/N0 for a word error rate near 1e-2, words.
CASES = [(2, "16-QAM", 14, 40_000), (4, "4-QAM", 3.3, 1_000), (4, "16-QAM", 8.6, 400)]


def instances(scheme, size, ebn0_db, words):
    rng, deviation = np.random.default_rng(1), schemes.noise_deviation(scheme, ebn0_db)
    sent = rng.integers(0, scheme.tree.sizes, (words, len(scheme.basis)))
    channels = (rng.standard_normal((words, size, 2 * size)) * 0.5**0.5).view(complex)
    systems = decoding.systems_for(scheme, channels)
    sphere.transmit(systems, scheme.coordinates(sent), rng.standard_normal(sent.shape), deviation)
    return systems, sent, deviation


def itpp(driver, systems, levels, deviation):
    """IT++'s best time and its decisions. Its PAM has unit mean energy."""
    words, n, scale = len(systems), systems.shape[2], np.sqrt((levels**2 - 1) / 3)
    path = driver.with_name("systems")
    (systems * np.append(np.full(n, scale), 1)[:, None]).tofile(path)

    def run(count, radius, step, cap=None):
        arguments = [driver, path, count, n, levels, radius * deviation * n**0.5, step]
        try:
            done = subprocess.run(
                list(map(str, arguments)), capture_output=True, check=True, timeout=cap
            )
        except subprocess.TimeoutExpired:
            return math.inf, None
        seconds, *symbols = done.stdout.split()
        return float(seconds), np.rint(np.array(symbols, dtype=float).reshape(count, n) * scale)

    grid = itertools.product((0.6, 0.8, 1.0, 1.15, 1.3, 1.5, 1.8), (1.1, 1.25, 1.6))
    tuned = min(grid, key=lambda setting: run(words // 4, *setting, cap=1.5)[0])
    return min((run(words, *tuned) for _ in range(3)), key=lambda result: result[0])


def main():
    every_core = os.sched_getaffinity(0)
    header(
        "code",
        "word error rate",
        "IT++, words/s",
        "cyclolab, words/s",
        "ratio",
        "simulation on 1 core",
        "on 2 cores",
        "decoder's share",
    )
    with tempfile.TemporaryDirectory() as folder:
        driver = Path(folder, "driver")
        subprocess.run(
            [
                "g++",
                "-O3",
                "-march=native",
                Path(__file__).with_name("itpp_driver.cpp"),
                "-litpp",
                "-o",
                driver,
            ],
            check=True,
        )
        for size, name, ebn0_db, words in CASES:
            code, stop = cl.perfect_code(size), np.zeros(1, np.int64)
            scheme = schemes.scheme(code, name)
            systems, sent, deviation = instances(scheme, size, ebn0_db, words)
            os.sched_setaffinity(0, {min(every_core)})
            sphere.solve(systems[:1].copy(), scheme.tree, stop)
            ours, labels = best_of(
                lambda a=systems, s=scheme, z=stop: sphere.solve(a.copy(), s.tree, z), 2
            )
            theirs, decisions = itpp(driver, systems, int(scheme.tree.sizes[0]), deviation)
            assert (decisions == scheme.coordinates(labels)).all()
            os.sched_setaffinity(0, every_core)
            rates = [throughput(code, name, ebn0_db, 20 * words, cores) for cores in (1, 2)]
            wrong = (labels != sent).any(axis=1).mean()
            speeds = [f"{speed:,.0f}" for speed in (words / theirs, words / ours, *rates)]
            row(
                f"{size}×{size}, {name}",
                f"{wrong:.3f}",
                *speeds[:2],
                f"{theirs / ours:.1f}",
                *speeds[2:],
                f"{min(rates[0] * ours / words, 1):.0%}",
            )


def throughput(code, name, ebn0_db, words, cores):
    with ThreadPoolExecutor(cores) as pool:
        return (
            words
            / best_of(
                lambda: cl.simulate(
                    code, name, ebn0_db, errors=None, max_words=words, executor=pool
                ),
                3,
            )[0]
        )


if __name__ == "__main__":
    main()
