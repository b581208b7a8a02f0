"""Error rates that have closed forms."""

import itertools
import math
from typing import Any, NamedTuple, cast

import numpy as np
from scipy.special import betainc

from cyclolab import pickles
from cyclolab.channel import channels, constellations, trees
from cyclolab.errors import InputError
from cyclolab.inputs.arrays import decibels
from cyclolab.inputs.limits import whole_number


class ErrorRates(NamedTuple):
    """The named pair (symbol, bit) of error rates that `uncoded_error_rates` returns.

    Each is a float for one noise level, and an array for several.

    Attributes:
        symbol: The probability that a symbol is decided wrongly.
        bit: The probability that a bit is decided wrongly, averaged over the bits of a symbol.

    >>> symbol, bit = cl.uncoded_error_rates("4-QAM", 0, channel="gaussian")
    >>> round(float(symbol), 4), round(float(bit), 4)
    (0.1511, 0.0786)
    """

    symbol: Any
    bit: Any

    def __eq__(self, other: object) -> bool:
        is_pair = isinstance(other, tuple) and len(other) == 2
        return all(map(np.array_equal, self, cast(Any, other))) if is_pair else NotImplemented

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __reduce__(self) -> pickles.Reduced:
        return pickles.reduced(self, tuple(self))


def pairwise_error_probability(snr_db: object, diversity: int) -> Any:
    """The probability of mistaking a point for one that differs by 1 in each of L components.

    The real components have independent Rayleigh fading of unit mean square, which the receiver
    knows, and Gaussian noise. This is the closed form in equation (7) of the paper below, evaluated
    in double precision.

    Args:
        snr_db: The signal-to-noise ratio in dB, as a number or an array. Here that ratio is L over
            the noise variance of one real dimension.
        diversity: The number L of components in which the two points differ.

    Returns:
        A float, or an array of the shape of ``snr_db``.

    Raises:
        InputError: If a level is not a real number from -300 to 300, or ``diversity`` is not a
            positive integer.
        LimitExceeded: If ``diversity`` is above 10⁶.

    References:
        Boutros and Viterbo, "Signal Space Diversity: a Power and Bandwidth Efficient Diversity
        Technique for the Rayleigh Fading Channel".

    >>> float(cl.pairwise_error_probability(10, 4).round(6))
    0.076251
    """
    order = whole_number(diversity, "the diversity", 1, 10**6)
    # The sum in the equation is a negative binomial tail, and so an incomplete beta function.
    gain = 10 ** (decibels(snr_db, "snr_db") / 10) / (8 * order)
    return betainc(order, order, channels.Rayleigh().tail(gain))


def uncoded_error_rates(
    constellation: str, ebn0_db: object, channel: str = "rayleigh"
) -> ErrorRates:
    """The symbol and bit error rates of uncoded PAM or QAM, with one antenna at each end.

    They are closed forms with no approximation, evaluated in double precision. Symbols are equally
    likely, have Gray labels, and are decided by maximum likelihood.

    Args:
        constellation: A name such as ``"4-PAM"`` or ``"16-QAM"``.
        ebn0_db: Eb/N₀ in dB, as a number or an array. Eb is the mean energy of a bit, and N₀ the
            variance of a complex noise sample.
        channel: ``"rayleigh"`` for fading of unit mean square that the receiver knows, or
            ``"gaussian"`` for noise alone.

    Raises:
        InputError: If the constellation is unknown or HEX, a level is not a real number from -300
            to 300, or the channel is unknown.

    >>> float(cl.uncoded_error_rates("4-QAM", 10).bit.round(5))
    0.02327
    """
    signals, model = constellations.constellation(constellation), channels.named(channel)
    if signals.name.endswith("HEX"):
        raise InputError(f"{signals.name} has no closed form: use PAM or QAM")
    rails = trees.rails(signals.points) or (signals.points.real, np.zeros(1))
    bits = math.log2(len(signals.points))
    gain = 10 ** (decibels(ebn0_db, "ebn0_db") / 10) * bits / signals.mean_energy
    wrong_bits = 0 * gain
    for levels in rails:
        for sent, taken in itertools.permutations(range(len(levels)), 2):
            gap = round(abs(levels[sent] - levels[taken]))
            is_outermost = abs(levels[taken]) == levels.max()
            overshoot = 0 if is_outermost else model.tail(gain, gap + 1)
            chance = model.tail(gain, gap - 1) - overshoot
            wrong_bits = wrong_bits + (sent ^ taken).bit_count() * chance / len(levels)
    # The mean number of neighbours on each rail. A symbol is wrong if either rail is.
    first, second = (2 - 2 / len(levels) for levels in rails)
    wrong_symbols = (first + second) * model.tail(gain) - first * second * model.corner(gain)
    return ErrorRates(wrong_symbols, wrong_bits / bits)
