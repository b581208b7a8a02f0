"""Constellations with their bit labels."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from cyclolab.discrete import alphabets
from cyclolab.values.base import Value


@dataclass(frozen=True, repr=False, eq=False)
class Constellation(Value):
    """A set of symbols with mean zero and minimum distance 2, from `constellation`.

    Attributes:
        name: Its name, such as ``"16-QAM"``.
        points: The symbols, as a read-only complex array. The index of each, in binary, is its bit
            label.

    >>> cl.constellation("4-PAM").points.real
    array([-3., -1.,  3.,  1.])
    """

    name: str
    points: Any

    @property
    def mean_energy(self) -> float:
        """The mean of |s|² over the symbols s, at minimum distance 2.

        >>> round(cl.constellation("16-HEX").mean_energy, 9)
        8.75
        """
        return float(np.mean(self.points.real**2 + self.points.imag**2))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Constellation):
            return NotImplemented
        return self.name == other.name and np.array_equal(self.points, other.points)

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return f"{self.name} with mean energy {self.mean_energy:g}"


def constellation(name: str) -> Constellation:
    """A PAM, QAM or hexagonal (HEX) set of symbols, with mean zero and minimum distance 2.

    PAM and QAM have Gray labels, and 8-QAM is the 4×2 rectangle. A HEX set is a shifted part of the
    lattice 2·Z[j], with j = exp(2πi/3). It has no Gray labelling, and is labelled by position.
    Simulations use this spacing of 2, whereas minimum determinants and product distances use 1.

    Args:
        name: A size and a kind, such as ``"16-QAM"`` or ``"qam16"``. PAM has the sizes 2, 4, 8, 16,
            32 and 64; QAM has 4, 8, 16, 64, 256 and 1024; HEX has 4, 8 and 16. ``"BPSK"`` is 2-PAM,
            and ``"QPSK"`` is 4-QAM.

    Raises:
        InputError: If the name is not one of these.

    >>> cl.constellation("8-QAM")
    8-QAM with mean energy 6
    """
    alphabet = alphabets.named(name)
    pairs = np.array(alphabet.points)
    basis = np.array([1, alphabets.OMEGA[alphabet.kind]], dtype=complex)
    points = 2 * (pairs - pairs.mean(axis=0)) @ basis
    points.flags.writeable = False
    return Constellation(alphabet.name, points)
