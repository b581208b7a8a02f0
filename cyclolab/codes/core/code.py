"""The linear space-time code that every family returns."""

import functools
import re
import textwrap
from typing import Any, TypeVar

import numpy as np

from cyclolab.codes.core import determinants, recognition
from cyclolab.codes.core.algebra import CodeAlgebra
from cyclolab.codes.core.arguments import read_kind, read_matrices, read_symbols
from cyclolab.codes.core.exponent import DecodingExponent, decoding_exponent
from cyclolab.codes.core.model import Argument, Code, Matrices
from cyclolab.codes.core.proofs import certificates, generating
from cyclolab.codes.core.proofs.origin import Discovered
from cyclolab.codes.core.rounded import NO_PROOF, RoundedMatrices
from cyclolab.codes.core.sparse import ExactMatrices, SparseMatrices
from cyclolab.codes.core.verification import Verification, verify
from cyclolab.codes.core.written import Formula, standard_symbols
from cyclolab.discrete import alphabets
from cyclolab.engine import Public, cached, guarded, guarded_class
from cyclolab.errors import InputError
from cyclolab.fields import MatricesLike
from cyclolab.inputs.arrays import Array
from cyclolab.inputs.limits import MAX_PRECISION, whole_if_float, whole_number
from cyclolab.notation import writing
from cyclolab.notation.matrices import printing
from cyclolab.values.results import Minimum, Prose

C = TypeVar("C", bound="SpaceTimeCode")
_MOST_SYMBOLS_SHOWN, _MOST_SHOWN = 64, 6000


def of_matrices(matrices: Matrices) -> Code:
    """The code of matrices about which nothing else is known."""
    if matrices.shape[0] > matrices.shape[1]:
        reason = "a codeword has fewer columns than antennas (if its rows are times, transpose it)"
        return Code(matrices, Argument(False, reason))
    if isinstance(matrices, ExactMatrices):
        return Code(matrices, Discovered(matrices))
    return Code(matrices, Argument(None, NO_PROOF))


@guarded_class
class SpaceTimeCode(Public, Prose):
    """A linear space-time block code, given by its dispersion matrices.

    The code sends symbols s₁, s₂, … as the codeword X = Σ (Aₖ·sₖ + Bₖ·conj(sₖ)). The codeword and
    the dispersion matrices Aₖ and Bₖ are M×T, with a row for each of M transmit antennas and a
    column for each of T channel uses.

    If any entry is a Python or NumPy float or complex, all are rounded to double precision and the
    code is numerical: see `is_exact`. An exact code prints as its codeword, unless that would fill
    a page.

    Args:
        A: The matrices Aₖ, one for each symbol, as nested lists or an array of the shape (symbols,
            M, T). Exact entries are text, integers, fractions, SymPy numbers or field elements.
        B: The matrices Bₖ, in the same form. None means that no symbol is conjugated.
        alphabet: ``"QAM"`` for symbols in Z[i], ``"HEX"`` for Z[j] with j = exp(2πi/3), or
            ``"PAM"`` for Z.

    Raises:
        InputError: If A is not a list of matrices of one shape, B does not match it, an entry is
            not a number, or the alphabet is unknown.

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
        self._core = of_matrices(read_matrices(A, B, read_kind(alphabet)))
        self.construction = "given matrices" + ("" if self.is_exact else " in floating point")

    @property
    def is_exact(self) -> bool:
        """Whether the entries are exact algebraic numbers, and not in floating point.

        A code in floating point is called numerical. It gives figures and can be simulated, but it
        proves nothing. `recognize` guesses the exact code behind it.

        >>> cl.SpaceTimeCode([[[0.6, 0.8]]]).is_exact
        False
        """
        return self._core.matrices.is_exact

    @property
    def tolerance(self) -> float:
        """The error allowed in each real and imaginary part of a numerical code's entries.

        It is judged by their digits: half a unit in the last decimal place of the longest, and at
        least a few roundings. For an exact code it is 0.

        >>> f"{cl.SpaceTimeCode([[[0.7071, -0.7071]]]).tolerance:.0e}"
        '5e-05'
        """
        matrices = self._core.matrices
        return matrices.tolerance if isinstance(matrices, RoundedMatrices) else 0.0

    @property
    def shape(self) -> tuple[int, int]:
        """The shape (M, T) of a codeword, for M transmit antennas and T channel uses.

        >>> cl.linear_code(2, 4, 2).shape
        (2, 4)
        """
        return self._core.matrices.shape

    @property
    def symbols(self) -> int:
        """The number of symbols in a codeword. They are complex for QAM and HEX, and real for PAM.

        >>> cl.perfect_code(3).symbols
        9
        """
        return self._core.matrices.symbols

    @property
    def alphabet(self) -> str:
        """The kind of the symbols, which is ``"QAM"``, ``"HEX"`` or ``"PAM"``.

        They lie in Z[i], in Z[j] with j = exp(2πi/3), or in Z respectively.

        >>> cl.perfect_code(3).alphabet
        'HEX'
        """
        return self._core.matrices.kind

    def encode(self, symbols: object) -> Array:
        """The codewords of given symbol vectors, in double precision.

        Args:
            symbols: A list or array of complex numbers, whose last axis holds the symbols of one
                codeword. They need not lie in the alphabet. Any axes before it make a batch.

        Returns:
            A complex array of the shape (…, M, T), where (M, T) is the code's `shape`.

        Raises:
            InputError: If the last axis has the wrong length, or a symbol is not a finite number.
            LimitExceeded: If an entry of the code is too large for double precision.

        >>> cl.perfect_code(2).encode([[1, 0, 0, 1j]] * 5).shape
        (5, 2, 2)
        """
        return self._core.matrices.encode(read_symbols(symbols, self.symbols))

    def dispersion_matrices(
        self, bits: int | None = None, *, exact: bool = False
    ) -> tuple[Array, Array]:
        """The matrices Aₖ and Bₖ of the codeword X = Σ (Aₖ·sₖ + Bₖ·conj(sₖ)) for the symbols sₖ.

        Args:
            bits: The precision in bits, for entries that are mpmath numbers. None gives complex
                numbers in double precision.
            exact: If True, the entries are SymPy expressions, and ``bits`` is ignored.

        Returns:
            Two NumPy arrays A and B of the shape (symbols, M, T), where (M, T) is the code's
            `shape`.

        Raises:
            InputError: If ``bits`` is not a positive integer, or a numerical code is asked for
                exact entries or for more than 53 bits.
            LimitExceeded: If ``bits`` is above 1 000 000, or an entry is too large for double
                precision when that is asked for.

        >>> cl.linear_code(2, 4).dispersion_matrices(exact=True)[0][0].tolist()
        [[sqrt(2)/2, 0], [0, sqrt(2)/2]]
        """
        if exact:
            return self._core.matrices.entries(None)
        if bits is None:
            doubles = self._core.matrices.doubles
            return doubles.a.copy(), doubles.b.copy()
        from cyclolab.showing import precise

        bits = whole_number(bits, "bits", 1, MAX_PRECISION)
        a, b = np.frompyfunc(precise.shown, 2, 1)(self._core.matrices.entries(bits), bits)
        return a, b

    def minimum_determinant(
        self,
        constellation: str | None = None,
        *,
        unit_volume: bool = False,
        limit: int = determinants.MOST_WORK,
    ) -> Minimum[Any]:
        """The least det(X·Xᴴ) over the codewords X of non-zero symbol vectors.

        Xᴴ is the conjugate transpose, so for a square code this is the squared modulus |det X|².
        Symbols have unit spacing, and the code is not rescaled unless you ask. Where the symbols
        are unbounded it is an infimum.

        Args:
            constellation: A name such as ``"16-QAM"``. Each symbol then ranges over the differences
                of its points, at unit spacing. None takes all of Z[i], Z[j] or Z.
            unit_volume: If True, first scale the code so that its lattice of codewords has the same
                volume as its lattice of symbol vectors. Codes of one size and rate can then be
                compared.
            limit: The most work for a constellation, as an int. It is searched in full if the
                number of vectors of differences, times M²·T for M×T codewords, is within this.
                Bounds take in the search of every smaller constellation, so they never rise.

        Returns:
            A `Minimum`, whose witness is a symbol vector. It has two different bounds if no
            codeword was found to attain the proved one and no full search was made. For a numerical
            code the lower bound is 0.

        Raises:
            InputError: If the constellation is unknown, or is neither PAM nor of the code's
                alphabet; or if ``unit_volume`` is set and the codewords of the real symbols are
                linearly dependent over R.

        >>> cl.perfect_code(6).minimum_determinant()
        1/1075648 (exact)
        """
        most_work = whole_number(whole_if_float(limit), "limit", 0)
        alphabet = None if constellation is None else alphabets.named(constellation)
        if alphabet is not None and alphabet.kind not in ("PAM", self.alphabet):
            raise InputError(f"this code takes {self.alphabet} symbols, not {alphabet.name}")
        return determinants.minimum(self._core, alphabet, most_work, unit_volume=unit_volume)

    def verify(self, receivers: int | None = None) -> Verification:
        """Decide each property of a perfect code, and give the reasons.

        The properties are full rate, full diversity, a non-vanishing determinant, cubic shaping and
        uniform energy. `Verification` defines them. Each is proved, disproved or left undecided.

        Args:
            receivers: The number of receive antennas for which the rate is judged. None means as
                many as there are transmit antennas.

        Raises:
            InputError: If ``receivers`` is not a positive integer.

        References:
            Oggier, Rekaya, Belfiore and Viterbo, "Perfect Space-Time Block Codes".

        >>> r = cl.named_code("alamouti").verify()
        >>> r.full_rate, r.full_diversity, cl.named_code("alamouti").verify(receivers=1).full_rate
        (False, True, True)
        """
        count = None if receivers is None else whole_number(receivers, "receivers")
        has_volume = self._core.matrices.volume_factor() != 0
        least = functools.partial(self.minimum_determinant, limit=determinants.QUICK_WORK)
        scaled = least(unit_volume=True) if has_volume else None
        caveat = " All of this is proved of the guess, not of the digits." if self._is_guess else ""
        return verify(self._core, least(), scaled, count, caveat)

    def certificate(self) -> dict[str, Any]:
        """Evidence for the minimum determinant, for `check_certificate`.

        Returns:
            A dict of plain JSON values. Its ``"minimum_determinant"`` is the least |det X|² over
            non-zero symbol vectors, or two bounds if the checker cannot show the exact value.

        Raises:
            InputError: If the code is numerical or not square; if it is known neither to lie in a
                division algebra nor to have a singular codeword; if it is past the checker's
                limits; or if it is a `diagonal_code`, for which `IdealLattice.certificate` serves.

        >>> c = cl.named_code("silver").certificate()
        >>> c["minimum_determinant"], cl.check_certificate(c).is_valid
        ('1/7', True)
        """
        return certificates.certificate(self._core)

    def underlying_algebra(self) -> CodeAlgebra | None:
        """The simple algebra over Q that the code generates, or None.

        Take one invertible codeword U. The algebra is generated by the matrices U⁻¹·X, for all
        codewords X. If it is a division algebra, no non-zero codeword is singular.

        Returns:
            A `CodeAlgebra`. It is None if the code is numerical or not square, or if the algebra is
            not simple or is too large to find. The evidence on full diversity from `verify` then
            says which.

        >>> cl.named_code("golden").underlying_algebra()
        the quaternion algebra (i, 5) over Q(i): a division algebra
        """
        matrices, known = self._core.matrices, self._core.origin.underlying()
        if known is not None or not (matrices.is_exact and isinstance(matrices, SparseMatrices)):
            return known
        return generating.algebra_of(matrices)

    def decoding_exponent(self) -> DecodingExponent:
        """The exponent e for which maximum-likelihood decoding searches about qᵉ candidates.

        Here q is the number of values of one real symbol, such as 4 for 16-QAM. A complex symbol
        counts as two real ones. Two real symbols are orthogonal if their matrices X and Y satisfy
        X·Yᴴ + Y·Xᴴ = 0, where ᴴ is the conjugate transpose.

        Once some symbols are fixed, the rest may fall into mutually orthogonal groups that are
        searched one by one, and each group may split again. The exponent is the least value of the
        number fixed plus the greatest exponent of a group. It is that of the basis as given, and
        takes no credit for rounding in place of a search.

        Returns:
            A `DecodingExponent`, with the exponent and the groups.

        Raises:
            LimitExceeded: If the code has more than 512 real symbols.

        >>> cl.named_code("golden").decoding_exponent().exponent
        6
        """
        symbols = self._formula.symbols if self._formula else standard_symbols(self.symbols)
        return decoding_exponent(self._core.matrices, symbols)

    def recognize(self) -> "SpaceTimeCode":
        """The exact code that the digits of a numerical one suggest. That is a guess.

        Its ``construction`` says so, and to how many digits it fits. Whatever is then proved holds
        for the guess, not for the digits. An exact code is returned as it is.

        Raises:
            CyclolabError: If the entries have too few digits, or no simple algebraic numbers fit
                them by a wide margin.

        >>> guess = cl.SpaceTimeCode([[[0.70710678, 1.61803399]]]).recognize()
        >>> guess.construction, guess.dispersion_matrices(exact=True)[0].tolist()
        ('a guess that fits the numerical entries to 8 digits', [[[sqrt(2)/2, 1/2 + sqrt(5)/2]]])
        """
        if not isinstance(self._core.matrices, RoundedMatrices):
            return self
        exact_matrices, digits = recognition.recognize(self._core.matrices)
        construction = f"a guess that fits the numerical entries to {digits} digits"
        return code_of(SpaceTimeCode, of_matrices(exact_matrices), construction, _is_guess=True)

    @property
    def is_information_lossless(self) -> bool | None:
        """Whether the map from symbol vectors to codewords is a scaled isometry onto all matrices.

        That is, the code has one complex symbol or two real ones for each entry, and every codeword
        has c times the energy Σ|sₖ|² of its symbols sₖ, for one c > 0. It is None where that is
        undecided, as for a numerical code.

        References:
            Zhang, Wong and Davidson, "Information Lossless Full Rate Full Diversity Cyclotomic
            Linear Dispersion Codes".

        >>> cl.perfect_code(2).is_information_lossless
        True
        """
        return self._core.matrices.similarity().holds and self._core.matrices.full_rate().holds

    @property
    def is_trace_orthonormal(self) -> bool | None:
        """Whether the code keeps the energy of the symbols, and spreads each over all antennas.

        That is, at some scale of the code every codeword has the energy Σ|sₖ|² of its symbols sₖ,
        and Aₖ·Aₖᴴ + Bₖ·Bₖᴴ = I/M for every k. Here Aₖ and Bₖ are the `dispersion_matrices`, ᴴ is
        the conjugate transpose, and M is the number of antennas. For real symbols Bₖ counts as part
        of Aₖ. It is None where that is undecided, as for a numerical code.

        References:
            Zhang, Wong and Davidson, "Information Lossless Full Rate Full Diversity Cyclotomic
            Linear Dispersion Codes".

        >>> cl.dispersion_code(2, 4).is_trace_orthonormal
        True
        """
        return self._core.matrices.similarity().holds and self._core.matrices.spreads_evenly()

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
        if (formula := self._shown()) is not None:
            return f"{title(self)}\n{printing.text(formula.codeword)}"
        is_long = self.is_exact and isinstance(self._core.matrices, SparseMatrices)
        return f"{title(self)}\n(the codeword is too long to print)" if is_long else title(self)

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


@guarded
@cached
def formula_of(code: SpaceTimeCode) -> Formula | None:
    """The codeword as it was typed, or else from the exact entries if they are not too many."""
    return code._formula or code._core.origin.formula() or code._core.matrices.formula()


def adopt(public: C, code: Code, construction: str) -> C:
    """Make a new object stand for a code."""
    public._core, public.construction = code, construction
    return public


def code_of(kind: type[C], code: Code, construction: str, **attributes: object) -> C:
    """The code that a construction has made, with any further attributes that its class has."""
    public = adopt(object.__new__(kind), code, construction)
    vars(public).update(attributes)
    return public
