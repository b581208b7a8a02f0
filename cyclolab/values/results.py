"""Results that say how much of them is proved."""

import html
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, Literal, SupportsFloat, TypeAlias, TypeVar

from cyclolab.values.base import Value
from cyclolab.values.bounded import Bounded, approximate, height

T = TypeVar("T", bound=SupportsFloat, covariant=True)
Proof: TypeAlias = Literal["proved", "GRH"]
Progress: TypeAlias = Callable[[str], None]
"""Receives one line of text whenever a long computation has news."""
_SHORT, _READABLE = 24, 160
_HANGING = "font-family: monospace; white-space: pre-wrap; padding-left: 4ch; text-indent: -4ch"


def proof_remark(proof: Proof) -> str:
    """The proof status as it is printed after a result."""
    return "proved" if proof == "proved" else "assuming GRH"


class Prose:
    """A result in words. Jupyter would break its long lines anywhere, even inside a word."""

    def _repr_html_(self) -> str | None:
        lines = repr(self).split("\n")
        if max(map(len, lines)) <= 80 or getattr(self, "_repr_latex_", lambda: None)():
            return None
        return "".join(f'<div style="{_HANGING}">{html.escape(line)}</div>' for line in lines)


@dataclass(frozen=True, repr=False, eq=False)
class Minimum(Bounded, Prose, Generic[T]):
    """A lower and an upper bound on a minimum, with a point that attains the upper one.

    It is returned by `Lattice.minimum`, `IdealLattice.product_distance`,
    `SpaceTimeCode.minimum_determinant` and `Codebook.diversity_product`. For exact input the
    bounds are in general exact numbers: ints, Fractions or SymPy expressions.

    If they meet, it is that number in comparisons, arithmetic, sets and arguments. Otherwise it
    answers a comparison that the bounds decide, and anything else raises a ``TypeError``.

    Attributes:
        lower: A proved lower bound. It does not rest on the generalised Riemann hypothesis.
        upper: The least value that was found.
        witness: The lattice coordinates, or the code's symbols, at which ``upper`` is attained.
        note: The reason for the lower bound, or what was searched.

    >>> d = cl.perfect_code(2).minimum_determinant()
    >>> d.lower, d.is_exact, 5 * d == 1
    (Fraction(1, 5), True, True)
    """

    lower: T
    upper: T
    witness: tuple[Any, ...]
    note: str = ""

    @property
    def is_exact(self) -> bool:
        """Whether the two bounds are equal, so that the minimum is known.

        >>> cl.dispersion_code(2, 4).minimum_determinant("1024-QAM", limit=0).is_exact
        False
        """
        return bool(self.lower == self.upper)

    def _bounds(self) -> tuple[T, T]:
        return self.lower, self.upper

    def _is_known(self) -> bool:
        return self.is_exact

    def _unknown(self) -> str:
        return f"the minimum is only known to lie {self}: take .lower or .upper"

    def __repr__(self) -> str:
        if self.is_exact:
            return f"{_brief(self.lower)} (exact)"
        return f"between {_brief(self.lower)} and {_brief(self.upper)} ({self.note})"


def _brief(value: SupportsFloat) -> str:
    """The exact value, with six digits beside it if it is long, or in its place if very long."""
    from sympy import sympify

    if isinstance(value, float):
        return repr(value)
    number = sympify(value, strict=True)
    text = str(number) if height(number) < 10**_READABLE else None
    if text and (number.is_Float or (len(text) <= _SHORT and not number.is_Add)):
        return text
    digits = approximate(number).as_real_imag()[0].evalf(6)
    return f"{text} ≈ {digits}" if text and len(text) <= _READABLE else f"about {digits}"


class YesOrNo(Value):
    """An answer with its reasons. It equals its truth value, or one of equal content."""

    def _content(self) -> object:
        return repr(self)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, type(self)):
            return self._content() == other._content()
        return bool(self) == other

    def __hash__(self) -> int:
        return hash(bool(self))


class Estimate(Value, float):
    """A float that is within ``error`` of the true value.

    It is returned by `Lattice.flatness_factor` and `Lattice.secrecy_gain`, and for some figures of
    lattices that are given in floating point. It compares as a plain float, and arithmetic on it
    gives plain floats, with no error.

    Attributes:
        error: A bound on the absolute difference from the true value.

    >>> cl.Estimate(1.23456789, 2e-4)
    1.23457 ± 0.0002
    """

    error: float

    def __new__(cls, value: float, error: float = 0.0) -> "Estimate":
        result = super().__new__(cls, value)
        result.error = error
        return result

    def __repr__(self) -> str:
        if not (self.error and self):
            return f"{float(self)} ± {self.error:.1g}"
        digits = min(max(math.floor(math.log10(abs(self)) - math.log10(self.error)) + 3, 1), 17)
        unit = 10.0 ** math.floor(math.log10(max(self.error, 1e-300)))
        return f"{float(self):.{digits}g} ± {math.ceil(self.error / unit - 1e-9) * unit:.1g}"


@dataclass(frozen=True, repr=False, eq=False)
class FalseUnderGRH(YesOrNo):
    """A "no" that rests on the generalised Riemann hypothesis (GRH).

    `Ideal.is_principal` returns it where a proof would be costly. It is false in an ``if`` and
    equal to ``False``, but it is not the object ``False``.

    Attributes:
        proof: ``"GRH"``.

    >>> cl.FalseUnderGRH() or "no"
    'no'
    """

    proof: Proof = "GRH"

    def __bool__(self) -> bool:
        return False

    def __repr__(self) -> str:
        return "False (assuming GRH)"
