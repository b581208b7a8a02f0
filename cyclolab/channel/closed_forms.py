"""Error rates that have closed forms."""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy.special import betainc, erfc

from cyclolab import pickles
from cyclolab.channel import arrays, constellations, trees
from cyclolab.errors import InputError
from cyclolab.limits import whole_number


class ErrorRates(NamedTuple):
    """The symbol and the bit error rate.

    >>> symbol, bit = cl.uncoded_error_rates("4-QAM", [0, 10])
    """

    symbol: Any
    bit: Any

    def __reduce__(self) -> pickles.Reduced:
        return pickles.reduced(self, tuple(self))


def _faded_tail(gain: Any) -> Any:
    """(1 - μ)/2 for μ = √(g/(1 + g)), without cancellation."""
    return 0.5 / (1 + gain) / (1 + np.sqrt(gain / (1 + gain)))


def pairwise_error_probability(snr_db: object, diversity: int) -> Any:
    """The chance to mistake a point for one that differs by 1 in L independently faded components.

    This is equation (7) of Boutros and Viterbo, "Signal Space Diversity", in which SNR is L over
    the noise variance of one real dimension.

    >>> float(cl.pairwise_error_probability(10, 4).round(6))
    0.076251
    """
    order = whole_number(diversity, "the diversity", 1, 10**6)
    # The sum in the equation is a negative binomial tail, and so an incomplete beta function.
    gain = 10 ** (arrays.decibels(snr_db, "snr_db") / 10) / (8 * order)
    return betainc(order, order, _faded_tail(gain))


def uncoded_error_rates(
    constellation: str, ebn0_db: object, channel: str = "rayleigh"
) -> ErrorRates:
    """The exact symbol and bit error rates of Gray-labelled PAM or QAM with one antenna.

    >>> float(cl.uncoded_error_rates("4-QAM", 10).bit.round(5))
    0.02327
    """
    signals, is_fading = constellations.constellation(constellation), arrays.is_fading(channel)
    if signals.name.endswith("HEX"):
        raise InputError(f"{signals.name} has no closed form: use PAM or QAM")
    rails = trees.rails(signals.points) or (signals.points.real, np.zeros(1))
    bits = math.log2(len(signals.points))
    gain = 10 ** (arrays.decibels(ebn0_db, "ebn0_db") / 10) * bits / signals.mean_energy

    def beyond(distance: int) -> Any:
        """The chance that the noise passes this distance on one side."""
        return _faded_tail(gain * distance**2) if is_fading else erfc(distance * np.sqrt(gain)) / 2

    wrong_bits = 0 * gain
    for levels in rails:
        for sent, taken in np.argwhere(~np.eye(len(levels), dtype=bool)).tolist():
            gap = round(abs(levels[sent] - levels[taken]))
            is_outermost = abs(levels[taken]) == levels.max()
            chance = beyond(gap - 1) - (0 if is_outermost else beyond(gap + 1))
            wrong_bits = wrong_bits + (sent ^ taken).bit_count() * chance / len(levels)
    first, second = (2 - 2 / len(levels) for levels in rails)
    mu = np.sqrt(gain / (1 + gain))
    both = 0.25 - mu * np.arctan(1 / mu) / np.pi if is_fading else beyond(1) ** 2
    return ErrorRates((first + second) * beyond(1) - first * second * both, wrong_bits / bits)
