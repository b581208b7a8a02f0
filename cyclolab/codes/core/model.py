"""A code is a Z-basis of matrices, and an origin that supplies theorems about them."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np

from cyclolab.alphabets import Alphabet, Kind, Vector
from cyclolab.arrays import Array
from cyclolab.codes.core.doubles import Doubles
from cyclolab.engine import Exact
from cyclolab.errors import LimitExceeded
from cyclolab.fields.scalars import Scalar
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.module import Bounds


class Verdict(NamedTuple):
    """Whether a property holds, None meaning undecided, and the evidence."""

    holds: bool | None
    evidence: str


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
    def isometry(self) -> Verdict:
        """Whether every codeword has the energy of its symbols."""

    @abstractmethod
    def uniform_energy(self) -> Verdict:
        """Whether every entry has the same mean energy."""

    @abstractmethod
    def spreads_evenly(self) -> bool:
        """Whether Aₖ·Aₖᴴ + Bₖ·Bₖᴴ = I/M for every k."""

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
        """Σ Aₖ·sₖ. Matrices with conjugated symbols have their own."""
        flat: Array = symbols @ self.doubles.a.reshape(self.symbols, -1)
        return flat.reshape(*symbols.shape[:-1], *self.shape)

    def why_no_lattice(self) -> str | None:
        """The fault of a basis that is dependent over R, or None if it is independent."""
        return None

    def full_rate(self) -> Verdict:
        """Full rate is one complex symbol for each entry, none of them wasted."""
        if fault := self.why_no_lattice():
            return Verdict(False, fault)
        entries = self.shape[0] * self.shape[1]
        count = f"{self.symbols} independent {self.kind} symbols in {entries} complex entries"
        return Verdict(self.symbols * self.real_parts == 2 * entries, count)

    def cubic_shaping(self) -> Verdict:
        holds, evidence = self.isometry()
        verdict = {True: "an", False: "no", None: "not shown to be an"}[holds]
        conclusion = f"the map from symbols to codewords is {verdict} isometry"
        return Verdict(holds, f"{evidence}, so {conclusion}")


class Origin(Exact, ABC):
    """Where a code comes from, as far as that gives diversity and a floor for the determinant."""

    @abstractmethod
    def full_diversity(self) -> Verdict:
        """What theorems say. A search may add a singular codeword."""

    @cached_property
    def floor(self) -> tuple[Fraction, str]:
        """A proved lower bound for det(X·Xᴴ), with the reason."""
        return Fraction(0), "no lower bound is known"

    def early_candidates(self) -> Iterable[Vector]:
        """Symbol vectors that may attain the floor, to try before any search."""
        return ()

    def late_candidates(self) -> Iterable[Vector]:
        """The same, but costly."""
        return ()

    def minimum(self, alphabet: Alphabet | None) -> Bounds | None:
        """The minimum determinant, if the origin has its own way to it."""
        return None


@dataclass(frozen=True)
class Argument(Origin):
    """No more than a statement on full diversity. By default, that nothing is known."""

    holds: bool | None = None
    statement: str = "no theorem applies"

    def full_diversity(self) -> Verdict:
        return Verdict(self.holds, self.statement)


@dataclass(frozen=True)
class Code(Exact):
    """What a `SpaceTimeCode` stands for."""

    matrices: Matrices
    origin: Origin = field(default_factory=Argument)
