"""The sphere decoder beside IT++'s on the same instances, and the whole simulation.

It needs g++ and IT++ (Debian's libitpp-dev). Both decoders run on one core and get the real systems
ready made, and neither is told the word that was sent. IT++ gets the best of a grid of start radii
and growth factors. Each round has new words, which the two take in turn in blocks, so that a change
in the machine's speed meets both.
"""

import itertools
import math
import os
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest import mock

import numpy as np
from timing import header, row

import cyclolab as cl
from cyclolab.channel import decoding, schemes, sphere

# The size of the perfect code, the constellation, Eb/N0 for a word error rate near 1e-2, and the
# words in a block.
CASES = [(2, "16-QAM", 14, 20_000), (4, "4-QAM", 3.3, 1_000), (4, "16-QAM", 8.6, 500)]
ONLY_SIMULATED = [(3, "16-HEX", 12, 1_000)]
ROUNDS, BLOCKS = 5, 8


def instances(scheme, size, ebn0_db, words, rng):
    deviation = scheme.noise_deviation(ebn0_db)
    sent = rng.integers(0, scheme.tree.sizes, (words, len(scheme.basis)))
    channels = (rng.standard_normal((words, size, 2 * size)) * 0.5**0.5).view(complex)
    systems = decoding.systems_for(scheme, channels)
    sphere.transmit(systems, scheme.coordinates(sent), rng.standard_normal(sent.shape), deviation)
    return systems, channels, sent, deviation


def timed(job, *arguments):
    start = time.perf_counter()
    result = job(*arguments)
    return time.perf_counter() - start, result


def itpp(driver, systems, levels, deviation, radius, step, cap=None):
    """IT++'s time and its decisions. Its PAM has unit mean energy."""
    words, n, scale = len(systems), systems.shape[2], np.sqrt((levels**2 - 1) / 3)
    path = driver.with_name("systems")
    (systems * np.append(np.full(n, scale), 1)[:, None]).tofile(path)
    arguments = [driver, path, words, n, levels, radius * deviation * n**0.5, step]
    try:
        done = subprocess.run(
            list(map(str, arguments)), capture_output=True, check=True, timeout=cap
        )
    except subprocess.TimeoutExpired:
        return math.inf, None
    seconds, *symbols = done.stdout.split()
    return float(seconds), np.rint(np.array(symbols, dtype=float).reshape(words, n) * scale)


def spread(values, digits=1):
    """The median, with the range."""
    median, least, most = (f"{f(values):.{digits}f}" for f in (statistics.median, min, max))
    return f"{median} ({least} to {most})"


def compare(driver, size, name, ebn0_db, words):
    scheme, rng = schemes.scheme_of(cl.perfect_code(size), name), np.random.default_rng(1)
    levels, stop = int(scheme.tree.sizes[0]), np.zeros(1, np.int64)
    systems, channels, _, deviation = instances(scheme, size, ebn0_db, words, rng)
    detector = decoding.Detector(scheme)
    detector.solve(systems, channels, stop)
    sphere.solve(systems[:1], scheme.tree, np.zeros((1, 0)), stop)
    grid = itertools.product((0.6, 0.8, 1.0, 1.15, 1.3, 1.5, 1.8), (1.1, 1.25, 1.6))
    tuned = min(grid, key=lambda setting: itpp(driver, systems, levels, deviation, *setting, 6)[0])
    seconds, wrong = np.zeros((ROUNDS, 2)), 0
    for k, _ in itertools.product(range(ROUNDS), range(BLOCKS)):
        systems, channels, sent, _ = instances(scheme, size, ebn0_db, words, rng)
        theirs, decisions = itpp(driver, systems, levels, deviation, *tuned)
        ours, labels = timed(detector.solve, systems, channels, stop)
        assert (decisions == scheme.coordinates(labels)).all()
        seconds[k] += theirs, ours
        wrong += (labels != sent).any(axis=1).sum()
    speeds = (f"{speed:,.0f}" for speed in np.median(BLOCKS * words / seconds, axis=0))
    rate, ratios = wrong / (ROUNDS * BLOCKS * words), seconds[:, 0] / seconds[:, 1]
    row(f"{size}×{size}, {name}", f"{BLOCKS * words:,}", f"{rate:.3f}", *speeds, spread(ratios))


def simulation(size, name, ebn0_db, words):
    """The whole of `simulate`, and what it gains by starting from the word that was sent."""
    code, total, solve = cl.perfect_code(size), BLOCKS * words, decoding.Detector.solve

    def run(cores, seed):
        with ThreadPoolExecutor(cores) as pool:
            return timed(cl.simulate, code, name, ebn0_db, None, None, total, seed, pool)

    run(1, 0)
    one, two, gains = [], [], []
    for seed in range(ROUNDS):
        seconds, curve = run(1, seed)
        with mock.patch.object(
            decoding.Detector, "solve", lambda *arguments: solve(*arguments[:4])
        ):
            blind, same = run(1, seed)
        assert curve == same
        one.append(total / seconds)
        two.append(total / run(2, seed)[0])
        gains.append(blind / seconds)
    speeds = (f"{statistics.median(speeds):,.0f}" for speeds in (one, two))
    row(f"{size}×{size}, {name}", *speeds, spread(gains, 2))


def main():
    every_core = os.sched_getaffinity(0)
    header(
        "code", "words in a round", "word error rate", "IT++, words/s", "cyclolab, words/s", "ratio"
    )
    with tempfile.TemporaryDirectory() as folder:
        driver, source = Path(folder, "driver"), Path(__file__).with_name("itpp_driver.cpp")
        subprocess.run(["g++", "-O3", "-march=native", source, "-litpp", "-o", driver], check=True)
        os.sched_setaffinity(0, {min(every_core)})
        for case in CASES:
            compare(driver, *case)
        os.sched_setaffinity(0, every_core)
    print()
    header("code", "words/s on 1 core", "on 2 cores", "gain from the word that was sent")
    for case in CASES + ONLY_SIMULATED:
        simulation(*case)


if __name__ == "__main__":
    main()
