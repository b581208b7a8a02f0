"""The linear space-time code that every family returns."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any

from cyclolab import alphabets
from cyclolab.alphabets import Kind
from cyclolab.codes.core import determinants, verification
from cyclolab.codes.core.matrices import Matrices
from cyclolab.codes.core.spans import Scalar, Sparse
from cyclolab.codes.core.structure import Least, Structure
from cyclolab.codes.core.verification import Verification
from cyclolab.engine.exact import Exact
from cyclolab.engine.session import guarded_class
from cyclolab.errors import InputError
from cyclolab.fields import entries
from cyclolab.fields.scalars import exact
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.limits import MAX_PRECISION, whole_number
from cyclolab.results import Minimum


class Undefined(Structure):
    """Data that define no codewords. They can still be told why."""

    reason: str

    def _build(self, *definition: Any) -> None:
        n, kind, reason = definition
        self._set(shape=(n, n), symbols=n * n, kind=kind, reason=reason)

    def entries(self, bits: int | None) -> tuple[Any, Any]:
        raise InputError(f"the code has no codewords: {self.reason}")

    def determinant(self, vector: alphabets.Vector) -> Any:
        return self.entries(None)


def read_kind(alphabet: Any) -> Kind:
    """The name of a family of constellations."""
    for kind in alphabets.OMEGA:
        if str(alphabet).upper() == kind:
            return kind
    raise InputError(f'alphabet must be "QAM", "HEX" or "PAM", not {alphabet!r:.40}')


def sparse(rows: entries.Rows[Scalar]) -> Sparse:
    """The non-zero entries of a matrix."""
    return {(r, c): entry for r, row in enumerate(rows) for c, entry in enumerate(row) if entry}


@guarded_class
class SpaceTimeCode(Exact):
    """The code X(s) = Σ Aₖ·sₖ + Bₖ·conj(sₖ), with exact M×T matrices and a row for each antenna.

    Entries are text, integers, fractions, SymPy numbers or field elements.

    Attributes:
        construction: How the code was made, in a few words.

    >>> alamouti = cl.SpaceTimeCode(A=[[[1, 0], [0, 0]], [[0, 0], [1, 0]]],
    ...                             B=[[[0, 0], [0, 1]], [[0, -1], [0, 0]]])
    >>> alamouti.minimum_determinant("16-QAM")
    1 (exact)
    """

    construction: str
    _structure: Structure

    def __init__(self, A: Any, B: Any = None, alphabet: str = "QAM") -> None:
        kind, a = read_kind(alphabet), entries.read_matrices(A, "A")
        b = [] if B is None else entries.read_matrices(B, "B")
        shape = len(a[0]), len(a[0][0])
        if b and (len(b), len(b[0]), len(b[0][0])) != (len(a), *shape):
            raise InputError("B must have as many matrices as A, of the same shape")
        if shape[0] > shape[1]:
            raise InputError(
                "a codeword needs at least as many columns as antennas, and this is "
                f"{shape[0]}×{shape[1]}"
            )
        omega = Coordinates.of_kind(kind).omega or 0
        field, exact = entries.in_one_field(a + b, omega)
        both = [*map(sparse, exact), *[dict[Any, Any]()] * (len(a) - len(b))]
        weights = [field(1)] * shape[0]
        self._define(
            Matrices._make(
                shape, kind, both[: len(a)], both[len(a) :], weights, field(omega), None
            ),
            "given matrices",
        )

    def _build(self, *definition: Any) -> None:
        self._set(_structure=definition[0], construction=definition[1])

    @property
    def shape(self) -> tuple[int, int]:
        """(M, T): the antennas and the channel uses.

        >>> cl.linear_code(2, 4, 2).shape
        (2, 4)
        """
        return self._structure.shape

    @property
    def symbols(self) -> int:
        """The number of symbols in a codeword.

        >>> cl.perfect_code(3).symbols
        9
        """
        return self._structure.symbols

    @property
    def alphabet(self) -> str:
        """``"QAM"``, ``"HEX"`` or ``"PAM"``: the symbols lie in Z[i], Z[j] or Z.

        >>> cl.perfect_code(3).alphabet
        'HEX'
        """
        return self._structure.kind

    def encode(self, symbols: Any) -> Any:
        """The codewords of complex symbols: an array (..., symbols) becomes (..., M, T).

        >>> cl.perfect_code(2).encode([[1, 0, 0, 1j]] * 5).shape
        (5, 2, 2)
        """
        import numpy as np

        try:
            array = np.asarray(symbols, dtype=complex)
        except (TypeError, ValueError, OverflowError):
            raise InputError(
                "symbols must be an array of complex numbers in double precision"
            ) from None
        if array.shape[-1:] != (self.symbols,):
            raise InputError(
                f"the last axis must hold {self.symbols} symbols, and the shape is {array.shape}"
            )
        if not np.isfinite(array).all():
            raise InputError("symbols must be finite numbers in double precision")
        return self._structure.encode(array)

    def dispersion_matrices(
        self, bits: int | None = None, *, exact: bool = False
    ) -> tuple[Any, Any]:
        """The Aₖ and the Bₖ, as two NumPy arrays of shape (symbols, M, T).

        Entries are complex, with ``bits`` mpmath numbers, and with ``exact`` SymPy expressions.

        >>> cl.linear_code(2, 4).dispersion_matrices(exact=True)[0][0].tolist()
        [[sqrt(2)/2, 0], [0, sqrt(2)/2]]
        """
        if exact or bits is not None:
            return self._structure.entries(
                None if exact else whole_number(bits, "bits", 1, MAX_PRECISION)
            )
        a, b = self._structure.arrays
        return a.copy(), b.copy()

    def minimum_determinant(
        self,
        constellation: str | None = None,
        *,
        unit_volume: bool = False,
        limit: int = determinants.MOST_WORK,
    ) -> Minimum[Any]:
        """The least |det X|², or det(X·Xᴴ) if X is not square, over non-zero symbol vectors.

        The symbols are all of Z[i] or Z[j], or the differences of a ``constellation`` such as
        ``"16-QAM"`` at unit spacing. Those are searched in full if their number times M²·T is
        within ``limit``; else the result is bounds. ``unit_volume`` first scales the code to
        the volume of its symbols.

        >>> cl.perfect_code(6).minimum_determinant()
        1/1075648 (exact)
        """
        structure = self._structure
        if constellation is None:
            least = self._least
        else:
            alphabet = alphabets.named(constellation)
            if alphabet.kind not in ("PAM", structure.kind):
                raise InputError(f"this code takes {structure.kind} symbols, not {alphabet.name}")
            least = determinants.over_constellation(
                structure, alphabet, whole_number(limit, "limit", 0)
            )
        lower, upper = exact(least.lower), exact(least.upper)
        if unit_volume:
            factor = structure.volume_factor()
            if factor == 0:
                raise InputError(f"the code has no volume, as {structure.why_no_lattice()}")
            lower, upper = (_plain(bound / factor) for bound in (lower, upper))
        return Minimum(lower, upper, structure.coordinates.witness(least.vector), least.note)

    @cached_property
    def _least(self) -> Least:
        return determinants.over_all_symbols(self._structure)

    def verify(self) -> Verification:
        """Each property of a perfect code: whether it holds, fails or is undecided, and why.

        >>> r = cl.diagonal_code(cl.rotation(2)).verify()
        >>> r.full_rate, r.full_diversity
        (False, True)
        """
        structure = self._structure
        if isinstance(structure, Undefined):
            return verification.without_codewords(structure.reason)
        scaled = (
            self.minimum_determinant(unit_volume=True) if structure.volume_factor() != 0 else None
        )
        return verification.verify(structure, self.minimum_determinant(), scaled)

    @property
    def is_information_lossless(self) -> bool:
        """Whether symbols go to codewords by a unitary map onto all matrices, exactly.

        >>> cl.perfect_code(2).is_information_lossless
        True
        """
        return self._is_isometry() and bool(self._structure.full_rate().holds)

    @property
    def is_trace_orthonormal(self) -> bool:
        """Whether codewords keep the symbols' energy and Aₖ·Aₖᴴ + Bₖ·Bₖᴴ = I/M, exactly.

        For real symbols Bₖ counts as part of Aₖ.

        >>> cl.dispersion_code(2, 4).is_trace_orthonormal
        True
        """
        return self._is_isometry() and self._structure.spreads_evenly()

    def _is_isometry(self) -> bool:
        return not isinstance(self._structure, Undefined) and bool(self._structure.isometry().holds)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SpaceTimeCode):
            return NotImplemented
        a, b = self._structure, other._structure
        return type(a) is type(b) and a._definition == b._definition

    def __hash__(self) -> int:
        return hash((self.shape, self.symbols))

    def __repr__(self) -> str:
        return (
            f"{self.shape[0]}×{self.shape[1]} code with {self.symbols} {self.alphabet} symbols: "
            f"{self.construction}"
        )


def _plain(value: Any) -> Any:
    return Fraction(int(value.p), int(value.q)) if getattr(value, "is_Rational", False) else value
