"""What a code knows of itself exactly."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from cyclolab.alphabets import Alphabet, Kind, Vector
from cyclolab.engine.exact import Exact
from cyclolab.errors import LimitExceeded
from cyclolab.lattices.core.coordinates import Coordinates


class Finding(NamedTuple):
    """Whether a property holds, None meaning undecided, and the evidence."""

    holds: bool | None
    evidence: str


class Least(NamedTuple):
    """Bounds on |det X|². ``upper`` is an exact algebraic number, attained by ``vector``."""

    lower: Any
    upper: Any
    vector: Vector
    note: str


class Structure(Exact):
    """X(s) = Σ Aₖ·sₖ + Bₖ·conj(sₖ), with the theorems that apply to it."""

    shape: tuple[int, int]
    symbols: int
    kind: Kind

    @property
    def coordinates(self) -> Coordinates:
        return Coordinates.of_kind(self.kind)

    @property
    def real_parts(self) -> int:
        """The number of real coordinates in a symbol."""
        return 1 if self.kind == "PAM" else 2

    @cached_property
    def arrays(self) -> tuple[Any, Any]:
        """The Aₖ and the Bₖ in double precision."""
        import numpy as np

        a, b = self.entries(64)
        a, b = a.astype(complex), b.astype(complex)
        if not (np.isfinite(a).all() and np.isfinite(b).all()):
            raise LimitExceeded("an entry is too large for double precision: ask for more bits")
        return a, b

    def entries(self, bits: int | None) -> tuple[Any, Any]:
        """The Aₖ and the Bₖ as arrays of mpmath numbers, or without ``bits`` of SymPy's."""
        raise NotImplementedError

    def encode(self, symbols: Any) -> Any:
        """Σ Aₖ·sₖ. A structure with conjugated symbols has its own."""
        flat = symbols @ self.arrays[0].reshape(self.symbols, -1)
        return flat.reshape(*symbols.shape[:-1], *self.shape)

    def determinant(self, vector: Vector) -> Any:
        """det(X·Xᴴ), exactly."""
        raise NotImplementedError

    def floor(self) -> tuple[Fraction, str]:
        """A proved lower bound for it, with the reason."""
        return Fraction(0), "no lower bound is known"

    def early_candidates(self) -> Iterator[Vector]:
        """Symbol vectors that may attain the floor, to try before any search."""
        return iter(())

    def late_candidates(self) -> Iterator[Vector]:
        """The same, but costly."""
        return iter(())

    def own_minimum(self, alphabet: Alphabet | None) -> Least | None:
        """The minimum determinant, if the structure has its own way to it."""
        return None

    def volume_factor(self) -> Any:
        """What |det X|² is divided by when the code is scaled to its symbols' volume."""
        raise NotImplementedError

    def full_rate(self) -> Finding:
        raise NotImplementedError

    def full_diversity(self) -> Finding:
        """What theorems say. A search may add a singular codeword."""
        return Finding(None, "no theorem applies")

    def cubic_shaping(self) -> Finding:
        holds, evidence = self.isometry()
        verdict = "an isometry" if holds else "no isometry"
        return Finding(holds, f"{evidence}, so the map from symbols to codewords is {verdict}")

    def uniform_energy(self) -> Finding:
        raise NotImplementedError

    def isometry(self) -> Finding:
        """Whether every codeword has the energy of its symbols."""
        raise NotImplementedError

    def spreads_evenly(self) -> bool:
        """Whether Aₖ·Aₖᴴ + Bₖ·Bₖᴴ = I/M for every k."""
        raise NotImplementedError

    @cached_property
    def relation(self) -> Vector | None:
        """Symbols, not all zero, whose codeword is zero, if there are any."""
        return None

    def why_no_lattice(self) -> str:
        """The fault of a code whose real basis is dependent over R."""
        if self.relation is not None:
            return "different symbols give the same codeword"
        return (
            "the map from symbols to codewords is injective, but its image is not discrete: "
            "the matrices are dependent over R"
        )

    def rate_finding(self, independent: bool) -> Finding:
        """Full rate is one complex symbol for each entry, none of them wasted."""
        entries = self.shape[0] * self.shape[1]
        if not independent:
            return Finding(False, self.why_no_lattice())
        count = f"{self.symbols} independent {self.kind} symbols in {entries} complex entries"
        return Finding(self.symbols * self.real_parts == 2 * entries, count)
