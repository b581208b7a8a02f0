"""The channels: how each is drawn, and its error probabilities in closed form.

The shape of a word is (M, T) for a code with M antennas, and (n,) for a lattice.
"""

import math
from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from cyclolab.errors import InputError
from cyclolab.inputs.arrays import Array
from cyclolab.inputs.limits import whole_number

Shape = tuple[int, ...]


class Channel(ABC):
    """A linear map that the receiver knows, followed by white Gaussian noise."""

    name: str

    def receivers(self, given: int | None, usual: int) -> int:
        """The number of receive antennas: the given one if it is allowed, or else the usual."""
        return usual if given is None else whole_number(given, "receivers", 1, 1024)

    @abstractmethod
    def draw(self, rng: np.random.Generator, words: int, shape: Shape, receivers: int) -> Array:
        """For each word its channel matrix or, for a lattice, the gain of each component."""

    @abstractmethod
    def samples(self, shape: Shape) -> int:
        """Over how many samples the energy of a word is spread, as receivers measure it."""

    @abstractmethod
    def tail(self, gain: Any, distance: int = 1) -> Any:
        """The chance that the noise carries a real coordinate past a distance, on one side.

        ``gain`` is 1/N₀, and there is one antenna at each end.
        """

    @abstractmethod
    def corner(self, gain: Any) -> Any:
        """The chance that both real coordinates of a symbol are in the `tail` at distance 1."""


class Rayleigh(Channel):
    """Independent fading of unit mean square. Each receiver hears all antennas."""

    name = "rayleigh"

    def draw(self, rng: np.random.Generator, words: int, shape: Shape, receivers: int) -> Array:
        if len(shape) == 1:  # These are the gains once the receivers are combined.
            return np.sqrt(rng.standard_gamma(receivers, (words, shape[0])))
        parts: Array = rng.standard_normal((words, receivers, 2 * shape[0])) * 0.5**0.5
        return parts.view(complex)

    def samples(self, shape: Shape) -> int:
        return shape[-1]

    def tail(self, gain: Any, distance: int = 1) -> Any:
        """(1 - μ)/2 for μ = √(g/(1 + g)) and g = gain·distance², without cancellation."""
        g = gain * distance**2
        return 0.5 / (1 + g) / (1 + np.sqrt(g / (1 + g)))

    def corner(self, gain: Any) -> Any:
        mu = np.sqrt(gain / (1 + gain))
        return 0.25 - mu * np.arctan(1 / mu) / np.pi


class Gaussian(Channel):
    """Noise alone. Each receiver hears one antenna."""

    name = "gaussian"

    def receivers(self, given: int | None, usual: int) -> int:
        if super().receivers(given, usual) != usual:
            raise InputError(
                f"the Gaussian channel hands on what is sent, so it has {usual} receivers "
                f"here, not {given}"
            )
        return usual

    def draw(self, rng: np.random.Generator, words: int, shape: Shape, receivers: int) -> Array:
        if len(shape) == 1:
            return np.ones((words, shape[0]))
        return np.tile(np.eye(shape[0], dtype=complex), (words, 1, 1))

    def samples(self, shape: Shape) -> int:
        return math.prod(shape)

    def tail(self, gain: Any, distance: int = 1) -> Any:
        from scipy.special import erfc

        return erfc(distance * np.sqrt(gain)) / 2

    def corner(self, gain: Any) -> Any:
        return self.tail(gain) ** 2


_BY_NAME = {"rayleigh": Rayleigh(), "gaussian": Gaussian(), "awgn": Gaussian()}


def named(name: str) -> Channel:
    """The channel that a name stands for, in small letters or capitals."""
    if str(name).lower() not in _BY_NAME:
        raise InputError(f'channel must be "rayleigh" or "gaussian", not {name!r:.40}')
    return _BY_NAME[str(name).lower()]
