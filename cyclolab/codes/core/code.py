"""The linear space-time code that every family returns."""

import numbers
from fractions import Fraction
from typing import Any, TypeVar

import numpy as np

from cyclolab import alphabets
from cyclolab.alphabets import Kind
from cyclolab.arrays import Array, finite
from cyclolab.codes.core import determinants, verification
from cyclolab.codes.core.doubles import Doubles
from cyclolab.codes.core.model import Argument, Code, Matrices
from cyclolab.codes.core.rounded import RoundedMatrices
from cyclolab.codes.core.sparse import ExactMatrices, sparse
from cyclolab.codes.core.verification import Verification
from cyclolab.engine import Public, guarded_class
from cyclolab.errors import InputError
from cyclolab.fields import entries
from cyclolab.fields.entries import MatricesLike
from cyclolab.fields.scalars import exact
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.limits import MAX_PRECISION, whole_number
from cyclolab.results import Minimum

C = TypeVar("C", bound="SpaceTimeCode")
_NO_PROOF = "floating-point entries prove nothing"


def read_kind(alphabet: object) -> Kind:
    """The name of a family of constellations."""
    for kind in alphabets.OMEGA:
        if str(alphabet).upper() == kind:
            return kind
    raise InputError(f'alphabet must be "QAM", "HEX" or "PAM", not {alphabet!r:.40}')


def _read_matrices(A: MatricesLike, B: MatricesLike | None, kind: Kind) -> Matrices:
    """Exact matrices, or numerical ones if any entry is in floating point."""
    a = entries.read_matrices(A, "A")
    count, shape = len(a), (len(a[0]), len(a[0][0]))
    b = [[[0] * shape[1]] * shape[0]] * count if B is None else entries.read_matrices(B, "B")
    if (len(b), len(b[0]), len(b[0][0])) != (count, *shape):
        raise InputError("B must have as many matrices as A, of the same shape")
    values = [value for matrix in (*a, *b) for row in matrix for value in row]
    if any(isinstance(v, numbers.Complex) and not isinstance(v, numbers.Rational) for v in values):
        rounded = [v if isinstance(v, numbers.Complex) else entries.number(v) for v in values]
        stacks = finite(rounded, "a matrix").reshape(2, count, *shape)
        return RoundedMatrices(Doubles(*stacks), kind)
    omega = Coordinates.of_kind(kind).number((0, 1))
    field, both = entries.in_one_field([*a, *b], omega)
    plain, barred = ([sparse(m) for m in half] for half in (both[:count], both[count:]))
    weights = [field(1)] * shape[0]
    return ExactMatrices(
        shape=shape, kind=kind, a=plain, b=barred, weights=weights, omega=field(omega)
    )


@guarded_class
class SpaceTimeCode(Public):
    """The code X(s) = Σ Aₖ·sₖ + Bₖ·conj(sₖ), with M×T matrices and a row for each antenna.

    Entries are text, integers, fractions, SymPy numbers or field elements. If any is a float or a
    complex, all are rounded to double precision, and the code is numerical: see `is_exact`.

    Attributes:
        construction: How the code was made, in a few words.

    >>> alamouti = cl.SpaceTimeCode(A=[[[1, 0], [0, 0]], [[0, 0], [1, 0]]],
    ...                             B=[[[0, 0], [0, 1]], [[0, -1], [0, 0]]])
    >>> alamouti.minimum_determinant("16-QAM")
    1 (exact)
    """

    construction: str
    _core: Code

    def __init__(
        self, A: MatricesLike, B: MatricesLike | None = None, alphabet: str = "QAM"
    ) -> None:
        matrices = _read_matrices(A, B, read_kind(alphabet))
        origin = Argument() if matrices.is_exact else Argument(None, _NO_PROOF)
        if matrices.shape[0] > matrices.shape[1]:
            origin = Argument(False, "a codeword has fewer columns than antennas")
        self._core = Code(matrices, origin)
        self.construction = "given matrices" + " in floating point" * (not matrices.is_exact)

    @property
    def is_exact(self) -> bool:
        """Whether the entries are exact. A numerical code gives figures, and proves nothing.

        >>> cl.SpaceTimeCode([[[0.6, 0.8]]]).is_exact
        False
        """
        return self._core.matrices.is_exact

    @property
    def shape(self) -> tuple[int, int]:
        """(M, T): the antennas and the channel uses.

        >>> cl.linear_code(2, 4, 2).shape
        (2, 4)
        """
        return self._core.matrices.shape

    @property
    def symbols(self) -> int:
        """The number of symbols in a codeword.

        >>> cl.perfect_code(3).symbols
        9
        """
        return self._core.matrices.symbols

    @property
    def alphabet(self) -> str:
        """``"QAM"``, ``"HEX"`` or ``"PAM"``: the symbols lie in Z[i], Z[j] or Z.

        >>> cl.perfect_code(3).alphabet
        'HEX'
        """
        return self._core.matrices.kind

    def encode(self, symbols: object) -> Array:
        """The codewords of complex symbols: an array (..., symbols) becomes (..., M, T).

        >>> cl.perfect_code(2).encode([[1, 0, 0, 1j]] * 5).shape
        (5, 2, 2)
        """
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
        return self._core.matrices.encode(array)

    def dispersion_matrices(
        self, bits: int | None = None, *, exact: bool = False
    ) -> tuple[Array, Array]:
        """The Aₖ and the Bₖ, as two NumPy arrays of shape (symbols, M, T).

        Entries are complex, with ``bits`` mpmath numbers, and with ``exact`` SymPy expressions.

        >>> cl.linear_code(2, 4).dispersion_matrices(exact=True)[0][0].tolist()
        [[sqrt(2)/2, 0], [0, sqrt(2)/2]]
        """
        if exact or bits is not None:
            precision = None if exact else whole_number(bits, "bits", 1, MAX_PRECISION)
            return self._core.matrices.entries(precision)
        doubles = self._core.matrices.doubles
        return doubles.a.copy(), doubles.b.copy()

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
        matrices = self._core.matrices
        if constellation is None:
            bounds = determinants.over_all_symbols(self._core)
        elif (alphabet := alphabets.named(constellation)).kind in ("PAM", matrices.kind):
            most = whole_number(limit, "limit", 0)
            bounds = determinants.over_constellation(self._core, alphabet, most)
        else:
            raise InputError(f"this code takes {matrices.kind} symbols, not {alphabet.name}")
        lower, upper, note = exact(bounds.lower), exact(bounds.upper), bounds.note
        if unit_volume:
            if (factor := matrices.volume_factor()) == 0:
                raise InputError(f"the code has no volume, as {matrices.why_no_lattice()}")
            lower, upper = (_plain(bound / factor) for bound in (lower, upper))
        if not matrices.is_exact and matrices.shape[0] <= matrices.shape[1]:
            import sympy

            # A Float equals no exact number, so these bounds never meet, not even at zero.
            lower, upper, note = sympy.S.Zero, sympy.Float(sympy.N(upper)), f"{note}; {_NO_PROOF}"
        return Minimum(lower, upper, matrices.coordinates.witness(bounds.vector), note)

    def verify(self) -> Verification:
        """Each property of a perfect code: whether it holds, fails or is undecided, and why.

        >>> r = cl.diagonal_code(cl.rotation(2)).verify()
        >>> r.full_rate, r.full_diversity
        (False, True)
        """
        has_volume = self._core.matrices.volume_factor() != 0
        scaled = self.minimum_determinant(unit_volume=True) if has_volume else None
        return verification.verify(self._core, self.minimum_determinant(), scaled)

    @property
    def is_information_lossless(self) -> bool | None:
        """Whether symbols go to codewords by a unitary map onto all matrices. None if numerical.

        >>> cl.perfect_code(2).is_information_lossless
        True
        """
        return self._core.matrices.isometry().holds and self._core.matrices.full_rate().holds

    @property
    def is_trace_orthonormal(self) -> bool | None:
        """Whether codewords keep the symbols' energy and Aₖ·Aₖᴴ + Bₖ·Bₖᴴ = I/M. None if numerical.

        For real symbols Bₖ counts as part of Aₖ.

        >>> cl.dispersion_code(2, 4).is_trace_orthonormal
        True
        """
        return self._core.matrices.isometry().holds and self._core.matrices.spreads_evenly()

    def __eq__(self, other: object) -> bool:
        return self._core == other._core if isinstance(other, SpaceTimeCode) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.shape, self.symbols))

    def __repr__(self) -> str:
        size = f"{self.shape[0]}×{self.shape[1]}"
        return f"{size} code with {self.symbols} {self.alphabet} symbols: {self.construction}"


def adopt(public: C, code: Code, construction: str) -> C:
    """Make a new object stand for a code."""
    public._core, public.construction = code, construction
    return public


def code_of(kind: type[C], code: Code, construction: str) -> C:
    """The code that a construction has made."""
    return adopt(object.__new__(kind), code, construction)


def _plain(value: Any) -> Any:
    return Fraction(int(value.p), int(value.q)) if getattr(value, "is_Rational", False) else value
