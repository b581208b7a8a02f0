"""Monte Carlo estimates of error rates."""

import contextlib
import math
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from typing import Any

import numpy as np

from cyclolab.channel import channels, decoding, sphere
from cyclolab.channel.arguments import Codebook, CodeLike, ConstellationLike, is_codebook
from cyclolab.channel.curves import Curve
from cyclolab.channel.schemes import Scheme, scheme_of
from cyclolab.errors import InputError
from cyclolab.inputs.arrays import Array, decibels
from cyclolab.inputs.limits import whole_if_float, whole_number
from cyclolab.progress import steps
from cyclolab.running import compiled, interrupts
from cyclolab.values.results import Progress

_FIRST_BATCH = 64
_CHUNKS_IN_A_BATCH = 8
_MOST_COORDINATES_OF_A_QUICK_WORD = 16
_SECONDS_FOR_A_PART, _SECONDS_OF_A_LONG_WAIT = 0.2, 2
_USUAL_LEVELS = (0, 4, 8, 12, 16, 20)


class _Link:
    """What sends the words, what they pass through, and what decides them."""

    def __init__(self, scheme: Scheme, channel: str, receivers: int | None, seed: int) -> None:
        self.scheme, self.channel = scheme, channels.named(channel)
        usual = scheme.basis.shape[1] if scheme.is_code else 1
        self.receivers = self.channel.receivers(receivers, usual)
        if (np.bitwise_count(scheme.tree.sizes) != 1).any():
            raise InputError(
                "the number of points must be a power of 2, so that they carry whole bits"
            )
        if not scheme.mean_energy():
            raise InputError("every codeword is zero")
        self.seed = whole_number(seed, "the seed", 0)
        self.detector = decoding.Detector(scheme)


def _batch(
    link: _Link,
    ebn0_db: float,
    deviation: float,
    number: int,
    words: int,
    so_far: Array,
    stop: Array,
) -> Array:
    """The words, the wrong words, the wrong bits, and the sum of each word's wrong bits squared.

    They are copied to ``so_far`` as they grow, where a thread that waits can see them. The
    random numbers depend on the seed, the level and the batch's number alone.
    """
    level = int(np.float64(ebn0_db + 0.0).view(np.uint64))
    rng = np.random.Generator(np.random.SFC64([link.seed, level, number]))
    counts = np.zeros(4, np.int64)
    scheme, step = link.scheme, decoding.chunk_size(link.scheme)
    at_once = step if len(scheme.basis) <= _MOST_COORDINATES_OF_A_QUICK_WORD else 1
    for start in range(0, words, step):
        size = min(step, words - start)
        sent = rng.integers(0, 2**31, (size, len(scheme.tree.sizes))) & (scheme.tree.sizes - 1)
        x = scheme.coordinates(sent)
        drawn = link.channel.draw(rng, size, scheme.basis.shape[1:], link.receivers)
        systems = decoding.systems_for(scheme, drawn)
        sphere.transmit(systems, x, rng.standard_normal((size, systems.shape[2])), deviation)
        part = slice(0, at_once)
        while part.start < size and not stop[0]:
            began = time.monotonic()
            found = link.detector.solve(systems[part], drawn[part], stop, x[part])
            flips = np.bitwise_count(sent[part] ^ found)
            wrong = flips @ np.ones(sent.shape[1], np.int64)
            counts += np.array([len(wrong), np.count_nonzero(wrong), wrong.sum(), wrong @ wrong])
            if so_far.flags.writeable:
                so_far[:] = counts
            # The next part should take a fraction of a second. No decision depends on its size.
            fitting = int(len(wrong) * _SECONDS_FOR_A_PART / max(time.monotonic() - began, 1e-6))
            at_once = max(min(fitting, 16 * at_once, step), 1)
            part = slice(part.stop, part.stop + at_once)
    return counts


def _batch_sizes(scheme: Scheme, total: int) -> Iterator[int]:
    """Sizes that sum to the total, whatever the number of workers.

    They double, so that a level with many errors ends early.
    """
    size, largest = _FIRST_BATCH, _CHUNKS_IN_A_BATCH * decoding.chunk_size(scheme)
    while total:
        size = min(size, largest, total)
        yield size
        total -= size
        size *= 2


def _point(
    link: _Link,
    ebn0_db: float,
    errors: int,
    max_words: int,
    executor: Executor | None,
    show: Callable[[Array], None],
) -> Array:
    """The counts at one level: the sum of its batches, until there are enough errors or words."""
    deviation = link.scheme.noise_deviation(ebn0_db)
    stop, counts = np.zeros(1, np.int64), np.zeros(4, np.int64)
    running = deque[Array]()  # The counts so far of each batch that is not yet in the sum.

    def tasks() -> Iterator[tuple[Any, ...]]:
        for number, words in enumerate(_batch_sizes(link.scheme, max_words)):
            running.append(np.zeros(4, np.int64))
            yield link, ebn0_db, deviation, number, words, running[-1], stop

    try:
        results = compiled.in_order(_batch, tasks(), executor, lambda: show(counts + running[0]))
        with contextlib.closing(results):
            for batch in results:
                counts += batch
                running.popleft()
                show(counts)
                if counts[1] >= errors:
                    break
    finally:
        stop[0] = 1
    return counts


@contextlib.contextmanager
def _status_line(given: Progress | None) -> Iterator[Progress]:
    """The function that shows progress: the given one, or else a terminal's or a notebook's.

    Only the main thread has a terminal or a notebook.
    """
    if given is not None and not callable(given):
        raise InputError(f"progress must be a function that takes a line, not {given!r:.40}")
    if given is not None or threading.current_thread() is not threading.main_thread():
        yield given or (lambda line: None)
        return
    due = 0.0

    def now_and_then(line: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _SECONDS_FOR_A_PART
            steps.tally(line)

    with steps.step("simulating", False):
        yield now_and_then


class _Tally:
    """Shows the counts of one level, and for how long if they stand still."""

    def __init__(self, progress: Progress, level: float) -> None:
        self._progress, self._level = progress, level
        self._words, self._since = 0, time.monotonic()

    def __call__(self, counts: Array) -> None:
        if counts[0] != self._words:
            self._words, self._since = counts[0], time.monotonic()
        seconds = time.monotonic() - self._since
        waiting = (
            f", and {seconds:.0f} s spent on the next" if seconds >= _SECONDS_OF_A_LONG_WAIT else ""
        )
        self._progress(f"{self._level:g} dB: {counts[1]} errors in {counts[0]} words{waiting}")


def _levels(value: object, name: str) -> Array:
    given = list(value) if isinstance(value, Iterator) else value
    levels = np.atleast_1d(decibels(given, name))
    if levels.ndim != 1 or not len(levels):
        raise InputError(f"{name} must be a number or a list of numbers")
    return levels


def simulate(
    code: CodeLike | Codebook,
    constellation: ConstellationLike | None = None,
    ebn0_db: object = _USUAL_LEVELS,
    receivers: int | None = None,
    errors: int | None = 200,
    max_words: int = 10**7,
    seed: int = 1,
    executor: Executor | None = None,
    *,
    channel: str = "rayleigh",
    label: str | None = None,
    progress: Progress | None = None,
    snr_db: object = None,
) -> Curve:
    """Estimate word and bit error rates by Monte Carlo, under maximum-likelihood decoding.

    A word is one M×T codeword of a code, for M transmit antennas, or one point of a lattice. Words
    are equally likely. Eb is the mean energy of a word over its bits. A complex noise sample has
    the variance N₀, and a real one N₀/2. Each fading coefficient has unit mean square, and the
    receiver knows it.

    Words are sent in batches. Each level ends with the batch that reaches ``errors`` wrong words,
    or at ``max_words``. After Ctrl-C the finished levels are returned, with a warning.

    Args:
        code: A `SpaceTimeCode`, a `Lattice` or a `Codebook`; a generator matrix with the basis in
            its columns; dispersion matrices of the shape (symbols, M, T); or a pair (A, B) of
            those, for the symbols and their conjugates.
        constellation: A name such as ``"16-QAM"``, a `Constellation` or a `Codebook`; or an array
            of symbols, or of symbol vectors in rows, labelled by position. A real lattice takes a
            square QAM as a PAM symbol on each coordinate. It may be None only if ``code`` is a
            codebook.
        ebn0_db: The levels of Eb/N₀ in dB, as a number or a list.
        receivers: The number of receive antennas. None means M for a code, and 1 for a lattice.
        errors: The number of wrong words at which a level ends. None always sends ``max_words``.
        max_words: The most words to send at one level.
        seed: The seed of the random numbers, an integer of at least 0. The same seed gives the same
            counts on any number of workers.
        executor: A ``concurrent.futures`` executor to run the batches on. None uses a thread for
            each core.
        channel: ``"rayleigh"`` for fading, or ``"gaussian"`` for noise alone. For a code the fading
            is constant over a codeword, and independent from one to the next. For a lattice each
            component fades independently.
        label: The name of the curve in tables and legends. None makes one from the code and the
            constellation.
        progress: A function that is called with a line of the words and errors so far, such as
            ``print``. None shows the line in a terminal or a notebook.
        snr_db: Levels to use in place of ``ebn0_db``. They are the mean received energy per antenna
            and channel use, over N₀, in dB. None uses ``ebn0_db``.

    Returns:
        A `Curve`, with the counts, the rates and their confidence intervals.

    Raises:
        InputError: If the constellation is missing or unknown, does not fit the code, or has a size
            that is not a power of 2; if both kinds of levels are given; if every codeword is zero;
            or if the Gaussian channel is given other than the default number of receivers.
        LimitExceeded: If ``receivers`` is above 1024, or a `time_limit` is reached. In the second
            case its ``partial`` is the curve of the finished levels.

    >>> curve = cl.simulate(cl.perfect_code(2), "4-QAM", ebn0_db=[0, 6], errors=100)
    >>> bool(curve.word_error_rate[0] > curve.word_error_rate[1] > 0)
    True
    """
    if is_codebook(code) and constellation is None:
        code, constellation = code.code, code
    if constellation is None:
        raise InputError('simulate needs a constellation, such as "16-QAM"')
    scheme = scheme_of(code, constellation)
    link = _Link(scheme, channel, receivers, seed)
    if snr_db is None:
        levels = shown = _levels(ebn0_db, "ebn0_db")
    elif ebn0_db is _USUAL_LEVELS or ebn0_db is None:
        shown = _levels(snr_db, "snr_db")
        samples = link.channel.samples(scheme.basis.shape[1:])
        levels = shown - 10 * math.log10(scheme.bits * scheme.rails / samples)
    else:
        raise InputError("give the levels as ebn0_db or as snr_db, not both")
    max_words = _count(max_words, "max_words")
    errors = max_words + 1 if errors is None else _count(errors, "errors")
    rows: list[Any] = []

    def curve() -> Curve:
        """The curve of the levels that are finished."""
        words, wrong, wrong_bits, squares = np.array(rows, dtype=np.int64).reshape(-1, 4).T
        return Curve(
            label=f"{scheme.code_name}, {scheme.constellation_name}"
            if label is None
            else str(label),
            constellation=scheme.constellation_name,
            channel=link.channel.name,
            receivers=link.receivers,
            seed=link.seed,
            bits_per_word=round(scheme.bits),
            is_complete=len(rows) == len(levels),
            ebn0_db=levels[: len(rows)].copy(),
            words=words,
            word_errors=wrong,
            bit_errors=wrong_bits,
            bit_error_squares=squares,
            snr_db=None if snr_db is None else shown[: len(rows)].copy(),
        )

    try:
        with _status_line(progress) as line:
            for level, named in zip(levels.tolist(), shown.tolist(), strict=True):
                rows.append(_point(link, level, errors, max_words, executor, _Tally(line, named)))
    except KeyboardInterrupt as interrupt:
        if interrupts.time_is_up():
            vars(interrupt)["partial"] = curve()
            raise
        done = f"{len(rows)} of {len(levels)} levels are finished"
        warnings.warn(f"interrupted: {done}", stacklevel=2)
    return curve()


def _count(value: object, name: str) -> int:
    return whole_number(whole_if_float(value), name, 1, 10**15)
