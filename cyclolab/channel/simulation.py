"""Monte Carlo estimates of error rates."""

import contextlib
import itertools
import warnings
from collections.abc import Iterator
from concurrent.futures import Executor
from typing import Any, NamedTuple

import numpy as np

from cyclolab import compiled, interrupts
from cyclolab.arrays import Array
from cyclolab.channel import arrays, decoding, schemes, sphere
from cyclolab.channel.curves import Curve
from cyclolab.channel.schemes import Scheme
from cyclolab.errors import InputError
from cyclolab.limits import whole_number
from cyclolab.results import Progress

_FIRST_BATCH = 64
_CHUNKS_IN_A_BATCH = 8


class _Link(NamedTuple):
    scheme: Scheme
    is_fading: bool
    receivers: int
    seed: int

    def channels(self, rng: np.random.Generator, words: int) -> Array:
        """Channel matrices, or for a lattice the gains after combining the receivers."""
        rows = self.scheme.basis.shape[1]
        if self.scheme.is_code and self.is_fading:
            parts: Array = rng.standard_normal((words, self.receivers, 2 * rows)) * 0.5**0.5
            return parts.view(complex)
        if self.scheme.is_code:
            return np.tile(np.eye(rows, dtype=complex), (words, 1, 1))
        if self.is_fading:
            return np.sqrt(rng.standard_gamma(self.receivers, (words, rows)))
        return np.ones((words, rows))


def _batch(
    link: _Link, ebn0_db: float, deviation: float, number: int, words: int, stop: Array
) -> Array:
    """The words, the wrong words, the wrong bits, and the sum of each word's wrong bits squared.

    The random numbers depend on the seed, the level and the batch's number alone.
    """
    level = int(np.float64(ebn0_db + 0.0).view(np.uint64))
    rng = np.random.Generator(np.random.SFC64([link.seed, level, number]))
    scheme, counts, step = link.scheme, np.array([words, 0, 0, 0]), decoding.chunk_size(link.scheme)
    for size in (min(step, words - start) for start in range(0, words, step)):
        sent = rng.integers(0, 2**31, (size, len(scheme.tree.sizes))) & (scheme.tree.sizes - 1)
        systems = decoding.systems_for(scheme, link.channels(rng, size))
        noise = rng.standard_normal((size, systems.shape[2]))
        sphere.transmit(systems, scheme.coordinates(sent), noise, deviation)
        flips = np.bitwise_count(sent ^ sphere.solve(systems, scheme.tree, stop))
        wrong = flips @ np.ones(sent.shape[1], np.int64)
        counts[1:] += np.count_nonzero(wrong), wrong.sum(), wrong @ wrong
    return counts


def _batch_sizes(scheme: Scheme, total: int) -> Iterator[int]:
    """Batches grow, so that a level with many errors ends early. Workers play no part in them."""
    size, largest = _FIRST_BATCH, _CHUNKS_IN_A_BATCH * decoding.chunk_size(scheme)
    while total:
        yield (words := min(size, largest, total))
        size, total = min(2 * size, largest), total - words


def _point(
    link: _Link,
    ebn0_db: float,
    errors: int,
    max_words: int,
    executor: Executor | None,
    progress: Progress | None,
) -> Array:
    deviation = schemes.noise_deviation(link.scheme, ebn0_db)
    stop, counts = np.zeros(1, np.int64), np.zeros(4, np.int64)
    sizes = zip(itertools.count(), _batch_sizes(link.scheme, max_words))
    tasks = ((link, ebn0_db, deviation, number, words, stop) for number, words in sizes)
    try:
        with contextlib.closing(compiled.in_order(_batch, tasks, executor)) as results:
            for batch in results:
                counts += batch
                if progress is not None:
                    progress(f"{ebn0_db:g} dB: {counts[1]} errors in {counts[0]} words")
                if counts[1] >= errors:
                    break
    finally:
        stop[0] = 1
    return counts


def _link(scheme: Scheme, channel: str, receivers: int | None, seed: int) -> _Link:
    is_fading, natural = arrays.is_fading(channel), scheme.basis.shape[1] if scheme.is_code else 1
    receivers = natural if receivers is None else whole_number(receivers, "receivers", 1, 1024)
    if not is_fading and receivers != natural:
        raise InputError(
            f"the Gaussian channel hands on what is sent, so it has {natural} receivers "
            f"here, not {receivers}"
        )
    if (np.bitwise_count(scheme.tree.sizes) != 1).any():
        raise InputError("the number of points must be a power of 2, so that they carry whole bits")
    if not scheme.mean_energy():
        raise InputError("every codeword is zero")
    return _Link(scheme, is_fading, receivers, whole_number(seed, "the seed", 0))


def simulate(
    code: object,
    constellation: object = None,
    ebn0_db: object = (0, 4, 8, 12, 16, 20),
    receivers: int | None = None,
    errors: int | None = 200,
    max_words: int = 10**7,
    seed: int = 1,
    executor: Executor | None = None,
    *,
    channel: str = "rayleigh",
    label: str | None = None,
    progress: Progress | None = None,
) -> Curve:
    """Estimate word and bit error rates under maximum-likelihood decoding.

    ``code`` is a code, a lattice, a codebook, a generator matrix, dispersion matrices of the shape
    (symbols, M, T), or a pair (A, B) of those. ``constellation`` is a name, a codebook, or an
    array of symbols or of symbol vectors. ``channel`` is ``"rayleigh"``, quasi-static for a code
    and per component for a lattice, or ``"gaussian"``. ``receivers`` is by default M, or 1 for
    a lattice.

    Each level ends with the batch that reaches ``errors`` wrong words, or at ``max_words``. The
    same seed gives the same counts on any number of workers. After Ctrl-C the finished levels are
    returned; after a time limit they are the error's ``partial``.

    >>> curve = cl.simulate(cl.perfect_code(2), "4-QAM", ebn0_db=[0, 6], errors=100)
    >>> bool(curve.word_error_rate[0] > curve.word_error_rate[1] > 0)
    True
    """
    if hasattr(code, "points") and hasattr(code, "code") and constellation is None:
        code, constellation = code.code, code
    if constellation is None:
        raise InputError('simulate needs a constellation, such as "16-QAM"')
    link = _link(schemes.scheme(code, constellation), channel, receivers, seed)
    given = list(ebn0_db) if isinstance(ebn0_db, Iterator) else ebn0_db
    levels = np.atleast_1d(arrays.decibels(given, "ebn0_db"))
    if levels.ndim != 1 or not len(levels):
        raise InputError("ebn0_db must be a number or a list of numbers")
    max_words = _count(max_words, "max_words")
    errors = max_words + 1 if errors is None else _count(errors, "errors")
    if label is None:
        label = f"{getattr(code, 'construction', 'given matrices')}, {link.scheme.name}"
    rows: list[Any] = []

    def curve() -> Curve:
        counts = np.array(rows, dtype=np.int64).reshape(-1, 4).T
        fading, bits = "rayleigh" if link.is_fading else "gaussian", round(link.scheme.bits)
        setting = str(label), link.scheme.name, fading, link.receivers, link.seed, bits
        return Curve(*setting, len(rows) == len(levels), levels[: len(rows)].copy(), *counts)

    try:
        for level in levels.tolist():
            rows.append(_point(link, level, errors, max_words, executor, progress))
    except KeyboardInterrupt as interrupt:
        if interrupts.time_is_up():
            vars(interrupt)["partial"] = curve()
            raise
        done = f"{len(rows)} of {len(levels)} levels are finished"
        warnings.warn(f"interrupted: {done}", stacklevel=2)
    return curve()


def _count(value: object, name: str) -> int:
    """A count, which may be written as a float such as 1e7."""
    number = int(value) if isinstance(value, float) and value.is_integer() else value
    return whole_number(number, name, 1, 10**15)
