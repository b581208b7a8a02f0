"""The linear space-time code that every family returns."""

import numbers
import re
import textwrap
from fractions import Fraction
from typing import Any, TypeVar

import numpy as np

from cyclolab import alphabets
from cyclolab.alphabets import Kind
from cyclolab.arrays import Array, finite
from cyclolab.codes.core import determinants, recognition, verification
from cyclolab.codes.core.algebra import CodeAlgebra
from cyclolab.codes.core.doubles import Doubles
from cyclolab.codes.core.exponent import DecodingExponent, decoding_exponent
from cyclolab.codes.core.model import Argument, Code, Matrices
from cyclolab.codes.core.proofs import certificates, generating
from cyclolab.codes.core.proofs.origin import Discovered
from cyclolab.codes.core.rounded import RoundedMatrices
from cyclolab.codes.core.sparse import ExactMatrices, SparseMatrices, sparse
from cyclolab.codes.core.verification import Verification
from cyclolab.codes.core.written import Formula, standard_symbols
from cyclolab.engine import Public, cached, guarded, guarded_class
from cyclolab.errors import InputError
from cyclolab.fields import entries
from cyclolab.fields.entries import MatricesLike
from cyclolab.fields.scalars import exact
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.limits import MAX_PRECISION, whole_number
from cyclolab.notation import writing
from cyclolab.notation.codewords import printing
from cyclolab.results import Minimum

C = TypeVar("C", bound="SpaceTimeCode")
_NO_PROOF = "floating-point entries prove nothing"
_MOST_SYMBOLS_SHOWN, _MOST_SHOWN = 64, 6000


def read_kind(alphabet: object) -> Kind:
    """The name of a family of constellations."""
    for kind in alphabets.OMEGA:
        if str(alphabet).upper() == kind:
            return kind
    raise InputError(f'alphabet must be "QAM", "HEX" or "PAM", not {alphabet!r:.40}')


def read_matrices(A: MatricesLike, B: MatricesLike | None, kind: Kind) -> Matrices:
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


def of_matrices(matrices: Matrices) -> Code:
    """The code of matrices about which nothing else is known."""
    if matrices.shape[0] > matrices.shape[1]:
        reason = "a codeword has fewer columns than antennas (if its rows are times, transpose it)"
        return Code(matrices, Argument(False, reason))
    if isinstance(matrices, ExactMatrices):
        return Code(matrices, Discovered(matrices))
    return Code(matrices, Argument(None, _NO_PROOF))


@guarded_class
class SpaceTimeCode(Public):
    """The code X(s) = Σ Aₖ·sₖ + Bₖ·conj(sₖ), with M×T matrices and a row for each antenna.

    Entries are text, integers, fractions, SymPy numbers or field elements. If any is a float or a
    complex, all are rounded to double precision, and the code is numerical: see `is_exact`.
    A code prints as its exact codeword, unless that would fill a page.

    Attributes:
        construction: How the code was made, in a few words.

    >>> alamouti = cl.SpaceTimeCode(A=[[[1, 0], [0, 0]], [[0, 0], [1, 0]]],
    ...                             B=[[[0, 0], [0, 1]], [[0, -1], [0, 0]]])
    >>> alamouti.minimum_determinant("16-QAM")
    1 (exact)
    """

    construction: str
    _core: Code
    _formula: Formula | None = None
    _is_guess: bool = False

    def __init__(
        self, A: MatricesLike, B: MatricesLike | None = None, alphabet: str = "QAM"
    ) -> None:
        self._core = of_matrices(matrices := read_matrices(A, B, read_kind(alphabet)))
        self.construction = "given matrices" + " in floating point" * (not matrices.is_exact)

    @property
    def is_exact(self) -> bool:
        """Whether the entries are exact. A numerical code gives figures, and proves nothing.

        >>> cl.SpaceTimeCode([[[0.6, 0.8]]]).is_exact
        False
        """
        return self._core.matrices.is_exact

    @property
    def tolerance(self) -> float:
        """The error allowed in the entries of a numerical code, judged by their digits. Else 0.

        >>> f"{cl.SpaceTimeCode([[[0.7071, -0.7071]]]).tolerance:.0e}"
        '5e-05'
        """
        matrices = self._core.matrices
        return matrices.tolerance if isinstance(matrices, RoundedMatrices) else 0.0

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
        factor = 1
        if unit_volume:
            if (factor := matrices.volume_factor()) == 0:
                raise InputError(f"the code has no volume, as {matrices.why_no_lattice()}")
            lower, upper = (_plain(bound / factor) for bound in (lower, upper))
        if isinstance(matrices, RoundedMatrices) and matrices.shape[0] <= matrices.shape[1]:
            import sympy

            # A Float equals no exact number, so these bounds never meet, not even at zero.
            lower, upper = sympy.S.Zero, sympy.Float(sympy.N(upper))
            error = sympy.Float(matrices.determinant_error(bounds.vector)) / factor
            error += upper * matrices.volume_error() if unit_volume else 0
            note = f"the least found, with a tolerance of {sympy.N(error, 1)}; {note}; {_NO_PROOF}"
        return Minimum(lower, upper, matrices.coordinates.witness(bounds.vector), note)

    def verify(self, receivers: int | None = None) -> Verification:
        """Each property of a perfect code: whether it holds, fails or is undecided, and why.

        The rate is judged for a number of ``receivers``, by default one for each antenna.

        >>> r = cl.named_code("alamouti").verify()
        >>> r.full_rate, r.full_diversity, cl.named_code("alamouti").verify(receivers=1).full_rate
        (False, True, True)
        """
        count = None if receivers is None else whole_number(receivers, "receivers")
        has_volume = self._core.matrices.volume_factor() != 0
        scaled = self.minimum_determinant(unit_volume=True) if has_volume else None
        caveat = " All of this is proved of the guess, not of the digits." * self._is_guess
        return verification.verify(self._core, self.minimum_determinant(), scaled, count, caveat)

    def certificate(self) -> dict[str, Any]:
        """Evidence for the minimum determinant in plain JSON values, for `check_certificate`.

        The code must be exact and square, and lie in a division algebra or have a singular
        codeword. Otherwise, or past the checker's limits, an `InputError` says why there is none.
        Its ``minimum_determinant`` has two bounds if the checker cannot show the exact value.

        >>> c = cl.named_code("silver").certificate()
        >>> c["minimum_determinant"], cl.check_certificate(c).is_valid
        ('1/7', True)
        """
        return certificates.certificate(self._core)

    def underlying_algebra(self) -> CodeAlgebra | None:
        """The algebra over Q that the U⁻¹·X generate, for the codewords X and an invertible one U.

        It is None if the code is numerical or not square, or if the algebra is not simple or too
        large to find. The evidence on full diversity then says which.

        >>> cl.named_code("golden").underlying_algebra()
        the quaternion algebra (i, 5) over Q(i): a division algebra
        """
        matrices, known = self._core.matrices, self._core.origin.underlying()
        if known is not None or not (matrices.is_exact and isinstance(matrices, SparseMatrices)):
            return known
        return generating.algebra_of(matrices)

    def decoding_exponent(self) -> DecodingExponent:
        """The power of the size of the PAM set that a maximum-likelihood search costs.

        Two real symbols are orthogonal if X·Yᴴ + Y·Xᴴ = 0 for their matrices. Once some symbols
        are fixed, the rest may fall into orthogonal groups that are searched one by one. The
        exponent is the least value of the number fixed plus the size of the largest group.

        >>> cl.named_code("golden").decoding_exponent().exponent
        6
        """
        symbols = self._formula.symbols if self._formula else standard_symbols(self.symbols)
        return decoding_exponent(self._core.matrices, symbols)

    def recognize(self) -> "SpaceTimeCode":
        """The exact code that the digits of a numerical one suggest. An exact code gives itself.

        It is a guess, and its ``construction`` says so and to how many digits it fits. If no
        simple algebraic numbers fit by a wide margin, that is a `CyclolabError`.

        >>> guess = cl.SpaceTimeCode([[[0.70710678, 1.61803399]]]).recognize()
        >>> guess.construction, guess.dispersion_matrices(exact=True)[0].tolist()
        ('a guess that fits the numerical entries to 8 digits', [[[sqrt(2)/2, 1/2 + sqrt(5)/2]]])
        """
        if not isinstance(matrices := self._core.matrices, RoundedMatrices):
            return self
        exact_matrices, digits = recognition.recognize(matrices)
        construction = f"a guess that fits the numerical entries to {digits} digits"
        guess = code_of(SpaceTimeCode, of_matrices(exact_matrices), construction)
        guess._is_guess = True
        return guess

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

    def _shown(self) -> Formula | None:
        """The codeword, if it is short enough to print."""
        if self._formula is not None:
            return self._formula
        if self.symbols > _MOST_SYMBOLS_SHOWN or (formula := formula_of(self)) is None:
            return None
        return formula if len(printing.text(formula.codeword)) <= _MOST_SHOWN else None

    def __repr__(self) -> str:
        if (formula := self._shown()) is None:
            is_long = self.is_exact and isinstance(self._core.matrices, SparseMatrices)
            return title(self) + "\n(the codeword is too long to print)" * is_long
        return f"{title(self)}\n{printing.text(formula.codeword)}"

    def _repr_latex_(self) -> str | None:
        if (formula := self._shown()) is None:
            return None
        matrix, definitions = printing.latex(formula.codeword)
        words = textwrap.wrap(re.sub(r"[\\{}$%&#_^~<>]", " ", title(self)), 90)
        lines = [rf"\text{{{line}}}" for line in words] + [rf"\displaystyle X = {matrix}"]
        return writing.latex_array(lines + printing.latex_lines(definitions), "l")


def title(code: SpaceTimeCode) -> str:
    """The shape, the symbols and the construction, on one line."""
    size = f"{code.shape[0]}×{code.shape[1]}"
    return f"{size} code with {code.symbols} {code.alphabet} symbols: {code.construction}"


@cached
def _own_formula(code: Code) -> Formula | None:
    return code.origin.formula() or code.matrices.formula()


@guarded
def formula_of(code: SpaceTimeCode) -> Formula | None:
    """The codeword as it was typed, or else from the exact entries if they are not too many."""
    return code._formula or _own_formula(code._core)


def adopt(public: C, code: Code, construction: str) -> C:
    """Make a new object stand for a code."""
    public._core, public.construction = code, construction
    return public


def code_of(kind: type[C], code: Code, construction: str, formula: Formula | None = None) -> C:
    """The code that a construction has made, perhaps from a formula."""
    public = adopt(object.__new__(kind), code, construction)
    if formula is not None:
        public._formula = formula
    return public


def _plain(value: Any) -> Any:
    return Fraction(int(value.p), int(value.q)) if getattr(value, "is_Rational", False) else value
