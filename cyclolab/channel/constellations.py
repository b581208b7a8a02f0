"""Constellations with their bit labels."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from cyclolab import alphabets
from cyclolab.pickles import Stored


@dataclass(frozen=True, repr=False, eq=False)
class Constellation(Stored):
    """A set of symbols with mean zero and minimum distance 2.

    Attributes:
        name: Such as ``"16-QAM"``.
        points: The complex symbols. The position of each, in binary, is its label.

    >>> cl.constellation("4-PAM").points.real
    array([-3., -1.,  3.,  1.])
    """

    name: str
    points: Any

    @property
    def mean_energy(self) -> float:
        """The mean of |s|².

        >>> round(cl.constellation("16-HEX").mean_energy, 9)
        8.75
        """
        return float(np.mean(self.points.real**2 + self.points.imag**2))

    def __repr__(self) -> str:
        return f"{self.name} with mean energy {self.mean_energy:g}"


def constellation(name: str) -> Constellation:
    """2- to 64-PAM and 4- to 1024-QAM with Gray labels, or 4-, 8- or 16-HEX.

    8-QAM is the 4×2 rectangle. A hexagonal set has no Gray labelling, and is labelled by position.

    >>> cl.constellation("8-QAM")
    8-QAM with mean energy 6
    """
    alphabet = alphabets.named(name)
    pairs = np.array(alphabet.points)
    basis = np.array([1, alphabets.OMEGA[alphabet.kind]], dtype=complex)
    points = 2 * (pairs - pairs.mean(axis=0)) @ basis
    points.flags.writeable = False
    return Constellation(alphabet.name, points)
