"""A code is a Z-basis of matrices, and an origin that supplies theorems about them."""

import itertools
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import mpmath
import numpy as np

from cyclolab.codes.core.algebra import CodeAlgebra
from cyclolab.codes.core.doubles import Doubles
from cyclolab.codes.core.written import Formula
from cyclolab.discrete.alphabets import OMEGA, Alphabet, Kind, Vector
from cyclolab.engine import Exact
from cyclolab.errors import LimitExceeded
from cyclolab.fields import Scalar
from cyclolab.inputs.arrays import Array
from cyclolab.inputs.limits import whole_number
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.module import Bounds

_MOST_COUPLED = 512


class Verdict(NamedTuple):
    """Whether a property holds, None meaning undecided, and the evidence."""

    holds: bool | None
    evidence: str


def said(value: Scalar) -> str:
    """A number as text, or in digits if it would need letters that the user has not chosen."""
    if not re.search("[θη]", str(value)):
        return str(value)
    return f"about {mpmath.nstr(mpmath.chop(value.numeric(64)), 10)}".replace("j", "i")


def scalar_gram(subject: str, gain: Scalar) -> Verdict:
    """The verdict on a Gram matrix that is this multiple of the identity."""
    factor = "" if gain == 1 else f"{said(gain)} times "
    return Verdict(bool(gain), f"{subject} is {factor}the identity")


def wrong_gram(k: int, m: int, entry: str, first: str) -> Verdict:
    """The verdict on a Gram matrix whose entry (k, m) keeps it from being scalar."""
    expected = f"whereas entry (1, 1) is {first}" if k == m else "not 0"
    return Verdict(False, f"the Gram entry ({k + 1}, {m + 1}) is {entry}, {expected}")


class Matrices(Exact, ABC):
    """X(s) = Σ Aₖ·sₖ + Bₖ·conj(sₖ). The codewords of the symbols 1 and ω are the Z-basis."""

    is_exact: ClassVar[bool] = True
    shape: tuple[int, int]
    symbols: int
    kind: Kind

    @abstractmethod
    def entries(self, bits: int | None) -> tuple[Array, Array]:
        """The Aₖ and the Bₖ as arrays of mpmath numbers, or without ``bits`` of SymPy's."""

    @abstractmethod
    def determinant(self, vector: Vector) -> Scalar:
        """det(X·Xᴴ), exactly."""

    @abstractmethod
    def volume_factor(self) -> Any:
        """What det(X·Xᴴ) is divided by when the code is scaled to its symbols' volume."""

    @abstractmethod
    def similarity(self) -> Verdict:
        """Whether every codeword has `gain` times the energy of its symbols, and that is not 0."""

    @property
    @abstractmethod
    def gain(self) -> Scalar:
        """The mean energy of the codewords of the leading symbol's units."""

    @abstractmethod
    def uniform_energy(self) -> Verdict:
        """Whether every entry has the same mean energy."""

    @abstractmethod
    def spreads_evenly(self) -> bool:
        """Whether Aₖ·Aₖᴴ + Bₖ·Bₖᴴ = `gain`·I/M for every k."""

    @abstractmethod
    def are_orthogonal(self, a: int, b: int) -> bool:
        """Whether X·Yᴴ + Y·Xᴴ = 0 for two matrices of the real basis."""

    def formula(self) -> Formula | None:
        """The exact codeword, unless there is none or it is too long to write."""
        return None

    @property
    def coordinates(self) -> Coordinates:
        return Coordinates.of_kind(self.kind)

    @property
    def real_parts(self) -> int:
        """The number of real coordinates in a symbol."""
        return 1 if self.kind == "PAM" else 2

    @cached_property
    def doubles(self) -> Doubles:
        a, b = (array.astype(complex) for array in self.entries(64))
        if not (np.isfinite(a).all() and np.isfinite(b).all()):
            raise LimitExceeded("an entry is too large for double precision: ask for more bits")
        return Doubles(a, b)

    def encode(self, symbols: Array) -> Array:
        """The codewords Σ Aₖ·sₖ in doubles. Matrices with conjugated symbols override this."""
        flat: Array = symbols @ self.doubles.a.reshape(self.symbols, -1)
        return flat.reshape(*symbols.shape[:-1], *self.shape)

    def _coupled_in_doubles(self, gap: float) -> Array:
        """For each pair of the real basis, whether X·Yᴴ + Y·Xᴴ is clearly not zero.

        That is, above ``gap`` times the largest entries of X and Y for each of its terms.
        """
        a, b = self.doubles.a, self.doubles.b
        sizes = (abs(a) + abs(b)).max(axis=(1, 2), keepdims=True).clip(1e-290)
        basis = Doubles(a / sizes, b / sizes).on_ring(OMEGA[self.kind])
        products = (basis @ matrix.conj().T for matrix in basis)
        sums = (abs(p + p.conj().swapaxes(1, 2)).max(axis=(1, 2)) for p in products)
        return np.array(list(sums)) > gap * self.shape[1]

    @cached_property
    def couplings(self) -> list[int]:
        """For each real symbol, the others that are not orthogonal to it, as bits."""
        rank = whole_number(
            self.symbols * self.real_parts, "the number of real symbols", 1, _MOST_COUPLED
        )
        try:
            is_clear = self._coupled_in_doubles(1e-9)
        except LimitExceeded:
            is_clear = np.zeros((rank, rank), bool)
        graph = [0] * rank
        for a, b in itertools.combinations(range(rank), 2):
            if is_clear[a, b] or not self.are_orthogonal(a, b):
                graph[a], graph[b] = graph[a] | 1 << b, graph[b] | 1 << a
        return graph

    def why_no_lattice(self) -> str | None:
        """The fault of a basis that is dependent over R, or None if it is independent."""
        return None

    def rate(self, receivers: int | None) -> Verdict:
        """Whether there are enough symbols for some receivers. For M of them that is full rate."""
        antennas, uses = self.shape
        if receivers is None or receivers >= antennas:
            return self.full_rate()
        if fault := self.why_no_lattice():
            return Verdict(False if self.is_exact else None, fault)
        rate = Fraction(self.symbols * self.real_parts, 2 * uses)
        whom = "1 receiver takes" if receivers == 1 else f"{receivers} receivers take"
        evidence = f"the rate is {rate} in complex symbols per channel use, and {whom} {receivers}"
        if rate > receivers:
            evidence += ", so there are more symbols than equations"
        return Verdict(rate >= receivers and (self.is_exact or None), evidence)

    def full_rate(self) -> Verdict:
        """Full rate is one complex symbol for each entry, none of them wasted."""
        if fault := self.why_no_lattice():
            return Verdict(False, fault)
        entries = self.shape[0] * self.shape[1]
        count = f"{self.symbols} independent {self.kind} symbols in {entries} complex entries"
        return Verdict(self.symbols * self.real_parts == 2 * entries, count)

    @property
    def is_isometry(self) -> bool:
        """Whether every codeword is known to have the energy of its symbols."""
        return bool(self.similarity().holds) and self.gain == 1

    def cubic_shaping(self) -> Verdict:
        holds, evidence = self.similarity()
        verdict = {True: "an", False: "no", None: "not shown to be an"}[holds]
        conclusion = f"{evidence}, so the map from symbols to codewords is {verdict} isometry"
        if holds and self.gain != 1:
            conclusion += f" after the code is divided by the square root of {said(self.gain)}"
        return Verdict(holds, f"{conclusion}, at any scale" if holds is False else conclusion)


class Origin(Exact, ABC):
    """Where a code comes from, as far as that gives diversity and a floor for the determinant."""

    @abstractmethod
    def full_diversity(self) -> Verdict:
        """What theorems say. A search may add a singular codeword."""

    @cached_property
    def floor(self) -> tuple[Fraction | Scalar, str]:
        """A proved lower bound for det(X·Xᴴ), with the reason."""
        return Fraction(0), "no lower bound is known"

    def underlying(self) -> CodeAlgebra | None:
        """The simple algebra that the code generates, if the origin knows it."""
        return None

    def formula(self) -> Formula | None:
        """The codeword, if the origin has a shorter way to write it than entry by entry."""
        return None

    def early_candidates(self) -> Iterable[Vector]:
        """Symbol vectors that may attain the floor, to try before any search."""
        return ()

    def late_candidates(self) -> Iterable[Vector]:
        """Symbol vectors that may attain the floor but are costly to find, to try last."""
        return ()

    def minimum(self, alphabet: Alphabet | None) -> Bounds | None:
        """The minimum determinant, if the origin has its own way to it."""
        return None


@dataclass(frozen=True)
class Argument(Origin):
    """No more than a statement on full diversity. By default, that nothing is known."""

    holds: bool | None = None
    statement: str = field(default="no theorem applies", compare=False)

    def full_diversity(self) -> Verdict:
        return Verdict(self.holds, self.statement)


@dataclass(frozen=True)
class Code(Exact):
    """What a `SpaceTimeCode` stands for."""

    matrices: Matrices
    origin: Origin = field(default_factory=Argument)
