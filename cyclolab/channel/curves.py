"""Error rates with their confidence intervals, and their plots."""

import dataclasses
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from cyclolab.channel import curve_files
from cyclolab.errors import InputError
from cyclolab.inputs.arrays import Array
from cyclolab.showing import plots
from cyclolab.storage import disk
from cyclolab.values.base import Value

_CONVENTIONS = (
    "Eb is the mean energy of a codeword over its bits; a complex noise sample has variance N0, "
    "a real one N0/2; each fading coefficient has unit mean square; intervals are at 95%"
)
_SNR_CONVENTION = "; SNR is the mean received energy per antenna and channel use, over N0"
_EBN0_AXIS, _SNR_AXIS = "$E_b/N_0$ (dB)", "SNR (dB)"
_MARKERS = "os^Dv<>PX*ph"
# In Matplotlib's format strings, a marker is what is neither a style of line nor a colour.
_MARKER_IN_FMT = r"^(?:-\.|C\d|[-:bgrcmykw])*+."


def _interval(errors: Array, trials: Array) -> Array:
    """Clopper and Pearson's 95% interval, as rows (low, high)."""
    from scipy.special import betaincinv

    low = np.where(errors > 0, betaincinv(errors, trials - errors + 1, 0.025), 0)
    high = np.where(errors < trials, betaincinv(errors + 1, trials - errors, 0.975), 1)
    return np.stack([low, high], axis=-1)


@dataclass(frozen=True, repr=False, eq=False)
class Curve(Value):
    """The error counts of a simulation at several noise levels, from `simulate` or `load_curve`.

    A word is one codeword, or one lattice point. Each array has one entry for each level. It prints
    as a table of the rates.

    Attributes:
        label: The name of the curve in tables and legends.
        constellation: The name of the constellation or the codebook.
        channel: ``"rayleigh"`` or ``"gaussian"``.
        receivers: The number of receive antennas.
        seed: The seed of the random numbers.
        bits_per_word: The number of bits that one word carries.
        is_complete: False if the simulation was interrupted, so that levels are missing.
        ebn0_db: The levels of Eb/N₀ in dB. Eb is the mean energy of a word over its bits, and N₀
            the variance of a complex noise sample.
        words: The number of words that were sent.
        word_errors: The number of words that were decoded wrongly.
        bit_errors: The number of bits that were decoded wrongly.
        bit_error_squares: The sum over the words of the square of their number of wrong bits, which
            `bit_error_interval` needs.
        snr_db: The levels of the signal-to-noise ratio in dB if they were given that way, else
            None. If present, they are the axis of tables and plots.

    >>> curve = cl.simulate([[1]], "2-PAM", ebn0_db=[0, 5], errors=None, max_words=1000)
    >>> curve.words, curve.word_error_interval.shape
    (array([1000, 1000]), (2, 2))
    """

    label: str
    constellation: str
    channel: str
    receivers: int
    seed: int
    bits_per_word: int
    is_complete: bool
    ebn0_db: Array
    words: Array
    word_errors: Array
    bit_errors: Array
    bit_error_squares: Array
    snr_db: Array | None = None

    @property
    def word_error_rate(self) -> Array:
        """The share of words that were decoded wrongly, as an array with an entry for each level.

        >>> cl.simulate([[1]], "2-PAM", 30, max_words=100, channel="gaussian").word_error_rate
        array([0.])
        """
        return self.word_errors / self.words

    @property
    def bit_error_rate(self) -> Array:
        """The share of bits that were decoded wrongly, as an array with an entry for each level.

        >>> cl.simulate([[1]], "2-PAM", -60, errors=10**5).bit_error_rate.round(1)
        array([0.5])
        """
        return self.bit_errors / self.words / self.bits_per_word

    @property
    def word_error_interval(self) -> Array:
        """The 95% confidence interval of the word error rate, as a row (low, high) for each level.

        It is Clopper and Pearson's, and takes the number of words as fixed.

        >>> curve = cl.simulate([[1]], "2-PAM", 30, max_words=100, channel="gaussian")
        >>> curve.word_error_interval.round(3)
        array([[0.   , 0.036]])
        """
        return _interval(self.word_errors, self.words)

    @property
    def bit_error_interval(self) -> Array:
        """An approximate 95% interval of the bit error rate, as a row (low, high) for each level.

        The wrong bits of a word come together. So it is Clopper and Pearson's interval with one
        trial for each burst of typical size, not for each bit.

        >>> cl.simulate([[1]], "4-PAM", [0, 5, 10]).bit_error_interval.shape
        (3, 2)
        """
        typical = self.bit_error_squares / np.maximum(self.bit_errors, 1)
        burst = np.where(self.bit_errors > 0, typical, self.bits_per_word)
        return _interval(self.bit_errors / burst, self.words * self.bits_per_word / burst)

    def save(self, path: disk.PathLike) -> None:
        """Write the curve to a file that `load_curve` reads.

        The file holds the settings, the counts, the rates with their intervals, and the conventions
        for energy and noise.

        Args:
            path: The file, ending in .csv or .json. It is replaced if it exists.

        Raises:
            InputError: If the path has another ending, or the file cannot be written.

        >>> import pathlib, tempfile
        >>> path = pathlib.Path(tempfile.mkdtemp(), "curve.csv")
        >>> (curve := cl.simulate([[1]], "2-PAM", [0, 5])).save(path)
        >>> cl.load_curve(path) == curve
        True
        """
        curve_files.write(as_data(self), path)

    def plot(self, ax: plots.Axes | None = None, rate: str = "word", **style: Any) -> plots.Axes:
        """Draw the error rate with its 95% intervals, and return the Matplotlib axes.

        The scale of the rate is logarithmic, so levels without an error are left out. Each curve on
        the axes gets a marker of its own.

        Args:
            ax: The Matplotlib axes to draw on. None makes a new figure.
            rate: ``"word"`` or ``"bit"``, for the error rate to draw.
            **style: Options for Matplotlib's ``errorbar``, such as ``color`` or ``label``.

        Raises:
            InputError: If ``rate`` is neither of the two, or the axes show curves against the
                signal-to-noise ratio and this one has levels of Eb/N₀ only.

        >>> cl.simulate([[1]], "2-PAM", [0, 5]).plot(rate="bit").get_ylabel()
        'bit error rate'
        """
        from matplotlib.cbook import normalize_kwargs
        from matplotlib.lines import Line2D

        if rate not in ("word", "bit"):
            raise InputError(f'rate must be "word" or "bit", not {rate!r:.40}')
        ax, shown = plots.axes(ax, (6.4, 4.6)), self.word_errors > 0
        values = getattr(self, f"{rate}_error_rate")[shown]
        bounds = getattr(self, f"{rate}_error_interval")[shown]
        # The curves that are there already say which axis this is, as its label may be changed.
        axes = [vars(drawn)["x_axis"] for drawn in ax.containers if "x_axis" in vars(drawn)]
        if _SNR_AXIS in axes and self.snr_db is None:
            raise InputError("these axes show the SNR, and the curve has levels of Eb/N0 only")
        snr = None if _EBN0_AXIS in axes else self.snr_db
        levels, axis = (self.ebn0_db, _EBN0_AXIS) if snr is None else (snr, _SNR_AXIS)
        style = {
            "markersize": 5,
            "capsize": 2,
            "label": self.label.replace("$", r"\$"),
            **normalize_kwargs(style, Line2D),
        }
        if not re.search(_MARKER_IN_FMT, style.get("fmt", "")):
            style.setdefault("marker", _MARKERS[len(axes) % len(_MARKERS)])
        drawn = ax.errorbar(levels[shown], values, np.abs(bounds.T - values), **style)
        vars(drawn)["x_axis"] = axis
        scale = "log" if shown.any() else ax.get_yscale()
        ax.set(xlabel=axis, ylabel=f"{rate} error rate", yscale=scale)
        ax.grid(visible=True, which="both", alpha=0.25)
        ax.legend()
        return ax

    def _plain(self) -> dict[str, Any]:
        """The fields that are set, with lists for arrays."""
        given = ((name, v) for name, v in dataclasses.asdict(self).items() if v is not None)
        return {name: v.tolist() if isinstance(v, np.ndarray) else v for name, v in given}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Curve) and self._plain() == other._plain()

    def __hash__(self) -> int:
        return hash((self.label, self.seed))

    def __repr__(self) -> str:
        receivers = "receivers" if self.receivers > 1 else "receiver"
        title = f"{self.label}; {self.channel.title()} channel, {self.receivers} {receivers}"
        axis, levels = ("Eb/N0", self.ebn0_db) if self.snr_db is None else ("SNR", self.snr_db)
        head = f"{axis:>6} {'words':>11} {'errors':>8}  {'word error rate (95%)':<33}"
        lines = [title if self.is_complete else f"{title} (interrupted)", f"{head} bit error rate"]
        rates = self.word_error_rate, self.word_error_interval, self.bit_error_rate
        rows = zip(levels, self.words, self.word_errors, *rates, strict=True)
        for level, words, errors, rate, (low, high), bit_rate in rows:
            estimate = f"{rate:.2e} ({low:.2e} to {high:.2e})"
            lines.append(f"{level:6g} {words:11} {errors:8}  {estimate}   {bit_rate:.2e}")
        return "\n".join(lines)


def as_data(curve: Curve) -> dict[str, Any]:
    """The curve in plain values, with the rates and the conventions for other readers."""
    names = [f"{rate}_error_{part}" for rate in ("word", "bit") for part in ("rate", "interval")]
    rates = {name: getattr(curve, name).tolist() for name in names}
    version = curve_files.FORMAT if curve.snr_db is None else curve_files.FORMAT_WITH_SNR
    conventions = _CONVENTIONS if curve.snr_db is None else _CONVENTIONS + _SNR_CONVENTION
    return {"format": version, **curve._plain(), **rates, "conventions": conventions}


def load_curve(path: disk.PathLike) -> Curve:
    """Read the `Curve` that `Curve.save` wrote to a file.

    Args:
        path: A .csv or .json file. A CSV file that a spreadsheet has saved again loads too.

    Raises:
        InputError: If the file cannot be read, or does not hold one saved curve.
        LimitExceeded: If the file is larger than 8 MB.

    >>> import pathlib, tempfile
    >>> path = pathlib.Path(tempfile.mkdtemp(), "curve.json")
    >>> cl.simulate([[1]], "2-PAM", [0, 5]).save(path)
    >>> cl.load_curve(path).ebn0_db
    array([0., 5.])
    """
    return Curve(**curve_files.read(path))


def plot_curves(curves: Iterable[Curve], ax: Any = None, rate: str = "word") -> Any:
    """Draw several error rate curves on one figure, and return its Matplotlib axes.

    They go against the signal-to-noise ratio if all were simulated at levels of it, and else
    against Eb/N₀. Each is drawn as by `Curve.plot`.

    Args:
        curves: A list or other iterable of `Curve` objects. If it is empty, nothing is drawn and
            ``ax`` is returned as given.
        ax: The Matplotlib axes to draw on. None makes a new figure.
        rate: ``"word"`` or ``"bit"``, for the error rate to draw.

    Raises:
        InputError: If ``rate`` is neither of the two, or the axes already show the signal-to-noise
            ratio and a curve has levels of Eb/N₀ only.

    >>> curves = [cl.simulate([[1]], name, [0, 5]) for name in ("2-PAM", "4-PAM")]
    >>> len(cl.plot_curves(curves).get_legend().get_texts())
    2
    """
    given = list(curves) if isinstance(curves, Iterable) else [curves]
    if not all(isinstance(curve, Curve) for curve in given):
        raise InputError(f"expected curves, as simulate returns them, not {curves!r:.60}")
    if any(curve.snr_db is None for curve in given):
        given = [dataclasses.replace(curve, snr_db=None) for curve in given]
    for curve in given:
        ax = curve.plot(ax, rate)
    return ax
