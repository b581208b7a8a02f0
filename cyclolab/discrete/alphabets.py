"""Finite sets of symbols as exact points a + b·ω of Z, Z[i] or Z[j], at unit spacing."""

from __future__ import annotations

import functools
import itertools
import math
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

from cyclolab.errors import InputError
from cyclolab.inputs.limits import whole_number

Kind: TypeAlias = Literal["PAM", "QAM", "HEX"]
Point: TypeAlias = tuple[int, int]
Vector: TypeAlias = Sequence[Point]

OMEGA: dict[Kind, complex] = {"PAM": 0, "QAM": 1j, "HEX": complex(-0.5, math.sqrt(3) / 2)}
ORDER: dict[Kind, int] = {"QAM": 4, "HEX": 3, "PAM": 1}
"""The order of the root of unity which generates the ring of each alphabet."""
RINGS: dict[Kind | None, str] = {"PAM": "Z", "QAM": "Z[i]", "HEX": "Z[j]"}
UNITS: dict[Kind, list[Point]] = {
    "PAM": [(1, 0), (-1, 0)],
    "QAM": [(1, 0), (-1, 0), (0, 1), (0, -1)],
    "HEX": [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1)],
}

# Oggier, Rekaya, Belfiore and Viterbo carve their HEX sets around these points of the real axis.
_HEX_CENTRES = {4: Fraction(1, 2), 8: Fraction(1, 2), 16: Fraction(1, 4)}
_SIZES = {
    "PAM": (2, 4, 8, 16, 32, 64),
    "QAM": (4, 8, 16, 64, 256, 1024),
    "HEX": tuple(_HEX_CENTRES),
}
_ALIASES = {"BPSK": "2PAM", "QPSK": "4QAM"}


class Alphabet(NamedTuple):
    """A named set of points, each at the position that is its bit label."""

    kind: Kind
    points: tuple[Point, ...]

    @property
    def name(self) -> str:
        return f"{len(self.points)}-{self.kind}"

    def differences(self) -> list[Point]:
        """All differences of two points, zero leading."""
        return list(_differences(self))

    def fits_in(self, other: Alphabet) -> bool:
        """Whether each difference is one of the other set too."""
        return set(self.differences()) <= set(other.differences())

    def rail(self) -> Alphabet | None:
        """The PAM set that this is, or is the square of."""
        side = math.isqrt(len(self.points))
        if self.kind == "QAM" and side**2 == len(self.points):
            return named(f"{side}-PAM")
        return self if self.kind == "PAM" else None


@functools.lru_cache(32)
def _differences(alphabet: Alphabet) -> list[Point]:
    # Testing the box is 8 times as fast for 1024-QAM as subtracting all pairs.
    points = set(alphabet.points)
    spans = [max(axis) - min(axis) for axis in zip(*points, strict=True)]
    box = itertools.product(*(range(-span, span + 1) for span in spans))
    found = ((s, t) for s, t in box if any((a + s, b + t) in points for a, b in points))
    return sorted(found, key=lambda p: (energy(alphabet.kind, *p), -p[0], -p[1]))


def energy(kind: Kind, a: Any, b: Any) -> Any:
    """|a + b·ω|²."""
    return a * a + b * b - (a * b if kind == "HEX" else 0)


def nearest(kind: Kind, count: int, centre: tuple[Fraction, Fraction]) -> list[Point]:
    """The points nearest to a centre that is near zero."""
    reach = range(-math.isqrt(count) - 2, math.isqrt(count) + 3)
    scale = math.lcm(centre[0].denominator, centre[1].denominator)
    s, t = int(centre[0] * scale), int(centre[1] * scale)
    points = itertools.product(reach, reach)
    return sorted(points, key=lambda p: energy(kind, scale * p[0] - s, scale * p[1] - t))[:count]


def _gray_levels(count: int) -> list[int]:
    """The level of each label, so that neighbouring levels differ in one bit."""
    return sorted(range(count), key=lambda level: level ^ (level >> 1))


def named(name: object) -> Alphabet:
    """The set with a name such as "16-QAM", "qam16" or "8-HEX"."""
    name = getattr(name, "name", name)  # A constellation stands for its name.
    text = re.sub(r"[\W_]|WITH MEAN ENERGY.*", "", name.upper()) if isinstance(name, str) else ""
    match = re.fullmatch(
        r"([0-9]{1,9})(PAM|QAM|HEX)|(PAM|QAM|HEX)([0-9]{1,9})", _ALIASES.get(text, text)
    )
    size, kind = (int(match[1] or match[4]), match[2] or match[3]) if match else (0, "")
    if kind == "HEX" and size in _HEX_CENTRES:
        return Alphabet(
            "HEX", tuple(sorted(nearest("HEX", size, (_HEX_CENTRES[size], Fraction(0)))))
        )
    if kind == "PAM" and size > 1 and size.bit_count() == 1:
        levels = _gray_levels(whole_number(size, "the size of a PAM set", most=64))
        return Alphabet("PAM", tuple((a, 0) for a in levels))
    if kind == "QAM" and size in _SIZES["QAM"]:
        height = 2 ** ((size.bit_length() - 1) // 2)
        return Alphabet(
            "QAM", tuple(itertools.product(_gray_levels(size // height), _gray_levels(height)))
        )
    raise InputError(
        f"there is no constellation {name!r:.40}: use 2-, 4-, … 64-PAM, "
        "4-, 8-, 16-, 64-, 256- or 1024-QAM, or 4-, 8- or 16-HEX"
    )


def maximal(alphabets: list[Alphabet]) -> list[Alphabet]:
    """The sets whose differences are not among those of another."""
    return [a for a in alphabets if not any(a.fits_in(b) for b in alphabets if b != a)]


def within(alphabet: Alphabet | Kind) -> list[Alphabet]:
    """The named sets whose differences are among those of a set or a whole ring, least first."""
    kind = alphabet.kind if isinstance(alphabet, Alphabet) else alphabet
    found = [named(f"{size}-{own}") for own in dict.fromkeys(("PAM", kind)) for size in _SIZES[own]]
    if isinstance(alphabet, Alphabet):
        found = [smaller for smaller in found if smaller.fits_in(alphabet)]
    return sorted(found, key=lambda smaller: len(smaller.differences()))
