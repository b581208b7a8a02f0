"""Finite codes of least energy.

For diagonal codes they are Methods I and II of Wang, Liao, Wang and Xia, "Systematic and Optimal
Cyclotomic Lattices and Diagonal Space-Time Block Code Designs".
"""

import itertools
import math
import numbers
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import numpy as np

from cyclolab.codes.core import determinants
from cyclolab.codes.core.code import SpaceTimeCode
from cyclolab.codes.families.diagonal import DiagonalMatrices, OnDiagonal
from cyclolab.codes.families.named import named_code
from cyclolab.discrete import alphabets
from cyclolab.discrete.alphabets import Alphabet, Kind, Point, Vector
from cyclolab.engine import Gen, convert, core, enumeration, forms, guarded, numerics, pari
from cyclolab.errors import InputError, TooLarge
from cyclolab.fields import square_root
from cyclolab.inputs.arrays import Array
from cyclolab.inputs.limits import whole_number
from cyclolab.lattices.core import bases, finite, products
from cyclolab.lattices.core.lattice import Lattice
from cyclolab.lattices.core.module import Bounds
from cyclolab.values.base import Value
from cyclolab.values.results import Estimate, Minimum, Prose

MAX_RATE = 8
MAX_JOINT_BITS = 18
MAX_SPHERICAL_BITS, MAX_SPHERICAL_RANK, _MOST_COORDINATES = 20, 128, 2**24
_MOST_PAIRS, _MOST_WORDS_TO_TRY = 10**8, 200


@dataclass(frozen=True, repr=False, eq=False)
class Codebook(Value, Prose):
    """A finite set of codewords of a code, from `codebook` or `spherical_codebook`.

    `simulate` and `decode` take it as a constellation.

    Attributes:
        code: The `SpaceTimeCode` that turns the symbols into codewords.
        method: ``"I"`` or ``"II"`` as in `codebook`, or ``"spherical"``.
        rate: The number of bits in each channel use, as an int or a Fraction.
        points: A NumPy array of symbols at unit spacing, after any shift. For Method I it has the
            values of one symbol. Otherwise it has all symbol vectors, in rows.
        mean_energy: The mean over the codewords of the sum of their entries' squared moduli. It is
            an exact Fraction, or in a spherical codebook an `Estimate` where it is not known to be
            rational.

    >>> cl.codebook(cl.diagonal_code(cl.cyclotomic_lattice(6, 2)), 2, "II").points.shape
    (16, 2)
    """

    code: SpaceTimeCode
    method: str
    rate: int | Fraction
    points: Array
    mean_energy: Fraction | Estimate
    _pairs: Array = field(repr=False)

    @guarded
    def diversity_product(self) -> Minimum[Any]:
        """The least |det(X - Y)| over distinct codewords X and Y, at mean energy 1.

        So it is that minimum divided by E^(M/2), where E is ``mean_energy`` and M the number of
        antennas. It is not squared, and no M-th root is taken. If D = X - Y is not square,
        √det(D·Dᴴ) stands for |det D|.

        Returns:
            A `Minimum` whose witness is the difference of two symbol vectors. Its bounds may differ
            if not all pairs were searched, or if the mean energy is an `Estimate`.

        Raises:
            InputError: If the code is in floating point.

        References:
            Wang, Liao, Wang and Xia, "Systematic and Optimal Cyclotomic Lattices and Diagonal
            Space-Time Block Code Designs".

        >>> G = cl.diagonal_code(cl.cyclotomic_lattice(6, 2))
        >>> cl.codebook(G, 4).diversity_product()
        4/35 (exact)
        """
        if self.method == "spherical":
            return self._spherical_product()
        matrices = core(self.code).matrices
        assert isinstance(matrices, DiagonalMatrices)
        if self.method == "I":
            alphabet = Alphabet(matrices.kind, tuple(products.as_vector(self._pairs)))
            bounds = OnDiagonal(matrices).minimum(alphabet)
        else:
            bounds = _joint_product(matrices, self._pairs)
        scale = square_root(Fraction(self.mean_energy) ** matrices.shape[0])
        lower, upper = (square_root(bound) / scale for bound in (bounds.lower, bounds.upper))
        return Minimum(lower, upper, matrices.coordinates.witness(bounds.vector), bounds.note)

    def _spherical_product(self) -> Minimum[Any]:
        import sympy

        code = core(self.code)
        if not code.matrices.is_exact:
            raise InputError("a numerical code has no proved diversity product: try recognize()")
        bounds = determinants.at_a_glance(code)
        if not _is_difference(bounds.vector, self._pairs):
            words = map(products.as_vector, self._pairs[1 : 2 * _MOST_WORDS_TO_TRY : 2])
            upper, vector = products.least_among(words, code.matrices.determinant, bounds.lower)
            note = f"{bounds.note}; only the least codewords were searched, against 0"
            bounds = replace(bounds, upper=upper, vector=vector, note=note)
        energy, power = self.mean_energy, sympy.Rational(self.code.shape[0], 2)
        lower, upper = square_root(bounds.lower), square_root(bounds.upper)
        if isinstance(energy, Estimate):
            lower = (lower / sympy.Float(energy + energy.error) ** power).evalf()
            upper = (upper / sympy.Float(max(energy - energy.error, 0)) ** power).evalf()
        else:
            lower, upper = (bound / sympy.Rational(energy) ** power for bound in (lower, upper))
        return Minimum(lower, upper, code.matrices.coordinates.witness(bounds.vector), bounds.note)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Codebook):
            return NotImplemented
        mine, theirs = ((book.method, book.rate, book.code) for book in (self, other))
        return np.array_equal(self.points, other.points) and mine == theirs

    def __hash__(self) -> int:
        return hash((self.method, self.rate, self.code))

    def __repr__(self) -> str:
        energy = f"mean energy {self.mean_energy}"
        if self.method == "spherical":
            if len(energy) >= 60:
                energy = f"mean energy about {float(self.mean_energy):g}"
            return f"spherical codebook of {len(self.points)} codewords with {energy}"
        size = 2 ** (self.rate * self.code.symbols)
        return f"Method {self.method} codebook of {size} codewords with {energy}"


def _is_difference(vector: Vector, words: Array) -> bool:
    """Whether two of the words differ by a vector."""
    known = {word.tobytes() for word in words}
    is_small = max(abs(c) for pair in vector for c in pair) < 2**31
    return is_small and any(word.tobytes() in known for word in words + np.array(vector))


def _joint_product(matrices: DiagonalMatrices, words: Array) -> Bounds:
    """The least squared product over the differences of the words."""
    bounds = OnDiagonal(matrices).minimum(None)
    if bounds.upper == bounds.lower and _is_difference(bounds.vector, words):
        return bounds
    rows = words[: max(_MOST_PAIRS // len(words), 1)]
    blocks = (words[k + 1 :] - word for k, word in enumerate(rows[: len(words) - 1]))
    least, vectors = finite.screened(
        core(matrices.lattice), blocks, matrices.coordinates, bounds.floor
    )
    vector = products.as_vector(vectors[0])
    if len(rows) < len(words):
        note = f"{bounds.note}; {_MOST_PAIRS} pairs were searched"
        return replace(bounds, upper=least, vector=vector, note=note)
    return Bounds(bounds.floor, least, least, vector, "all pairs were searched")


def _mean(points: list[Point]) -> tuple[Fraction, ...]:
    return tuple(Fraction(sum(part), len(points)) for part in zip(*points, strict=True))


def _least_energy_set(
    kind: Kind, count: int, shift: bool
) -> tuple[list[Point], tuple[Fraction, ...]]:
    """The points nearest to the best centre: their own mean, or else half of a lattice point."""
    steps = 24 if shift else 2
    options = []
    for s, t in itertools.product(range(steps // 2 + 1), repeat=2):
        start = Fraction(s, steps), Fraction(t, steps)
        points = alphabets.nearest(kind, count, start)
        centre = _mean(points) if shift else start
        energy = sum(alphabets.energy(kind, a - centre[0], b - centre[1]) for a, b in points)
        options.append((energy, points, centre))
    return min(options, key=lambda option: option[0])[1:]


def _independent(
    matrices: DiagonalMatrices, gram: Gen, rate: int, shift: bool
) -> tuple[Array, Array, Fraction]:
    """Method I: the values of one symbol as pairs, their centre, and the mean energy."""
    points, centre = _least_energy_set(matrices.kind, 2**rate, shift)
    mean = _mean(points)
    spread = sum(alphabets.energy(matrices.kind, a - mean[0], b - mean[1]) for a, b in points)
    steps = [convert.from_fraction(m - c) for m, c in zip(mean, centre, strict=True)]
    shift_vector = pari.Col([step for step in steps for _ in range(matrices.symbols)])
    offset = convert.to_fraction(forms.norm_of(gram, shift_vector))
    energy = spread / len(points) * convert.to_fraction(pari.trace(gram)) / 2 + offset
    return np.array(points), np.array(centre, dtype=float), Fraction(energy)


def _joint(
    matrices: DiagonalMatrices, gram: Gen, rate: int, shift: bool
) -> tuple[Array, Array, Fraction]:
    """Method II: the symbol vectors as pairs, their centre, and the mean energy."""
    n = matrices.symbols
    count = 2 ** whole_number(rate * n, "the number of bits in a joint codeword", 1, MAX_JOINT_BITS)
    bound = convert.to_fraction(forms.norm_of(gram, enumeration.shortest_vector(gram)))
    while enumeration.count_vectors(gram, bound) + 1 < count:
        bound *= Fraction(4 * n + 1, 4 * n)
    half = np.array(convert.to_lists(enumeration.short_matrix(gram, bound)), dtype=np.int64)
    vectors = np.concatenate([0 * half[:1], half, -half])
    scale = convert.denominator(gram)
    form = np.array(convert.to_lists(gram * scale), dtype=object)
    norms = ((vectors @ form) * vectors).sum(axis=1)
    # In the last shell, points on one side move the mean most, so the shift saves most.
    rounded = numerics.to_array(numerics.rounded(gram / gram[0, 0], 64))
    lean = vectors @ rounded @ np.sqrt(np.arange(2, 2 * n + 2))
    chosen = sorted(range(len(vectors)), key=lambda k: (norms[k], -round(lean[k], 6)))[:count]
    total = vectors[chosen].sum(axis=0) if shift else np.zeros(2 * n, np.int64)
    saved = Fraction(int(total @ form @ total), count)
    energy = (int(norms[chosen].sum()) - saved) / (count * scale)
    pairs = vectors[chosen].reshape(count, 2, n).swapaxes(1, 2).copy()
    return pairs, (total / count).reshape(2, n).T, energy


@guarded
def codebook(code: SpaceTimeCode, rate: int, method: str = "I", *, shift: bool = True) -> Codebook:
    """A finite set of codewords of a diagonal code, chosen for a low mean energy.

    A code with L symbols gets 2^(rate·L) codewords. Symbols have unit spacing.

    Args:
        code: A code from `diagonal_code`, with QAM or HEX symbols. For any other code there is
            `spherical_codebook`.
        rate: The number of bits for each symbol, and so for each channel use, from 1 to 8.
        method: ``"I"`` takes each symbol independently from one set of 2^rate points of low energy.
            ``"II"`` takes the symbol vectors whose codewords are nearest to the origin.
        shift: If True, the mean is subtracted from the points. If False, Method II stays on the
            lattice, and Method I is centred on half of a lattice point.

    Raises:
        InputError: If the code is not such a diagonal code, the rate is not a positive integer, or
            the method is unknown.
        LimitExceeded: If the rate is above 8, or Method II would have more than 2¹⁸ codewords.

    References:
        Wang, Liao, Wang and Xia, "Systematic and Optimal Cyclotomic Lattices and Diagonal
        Space-Time Block Code Designs".

    >>> G = cl.diagonal_code(cl.cyclotomic_lattice(4, 2))
    >>> [str(cl.codebook(G, 3, "II", shift=s).mean_energy) for s in (False, True)]
    ['149/32', '...']
    """
    matrices = core(code).matrices if isinstance(code, SpaceTimeCode) else None
    if not isinstance(matrices, DiagonalMatrices) or matrices.kind == "PAM":
        raise InputError(
            "codebook takes a diagonal code with QAM or HEX symbols: see diagonal_code, and "
            "spherical_codebook for any other code"
        )
    name = {"1": "I", "2": "II", "JOINT": "II"}.get(str(method).upper(), str(method).upper())
    if name not in ("I", "II"):
        raise InputError(f'method must be "I" or "II", not {method!r:.40}')
    rate = whole_number(rate, "the rate", 1, MAX_RATE)
    gram = bases.real_gram(core(matrices.lattice), matrices.coordinates)
    choose = _independent if name == "I" else _joint
    pairs, centre, energy = choose(matrices, gram, rate, bool(shift))
    return Codebook(code, name, rate, matrices.coordinates.numerical(pairs - centre), energy, pairs)


def _bits(rate: Any, uses: int) -> int:
    """The bits in a codeword. A rate in floating point may be rounded, as 4/3 must be."""
    is_number = isinstance(rate, numbers.Real) and not isinstance(rate, bool)
    if not (is_number and 0 < rate < math.inf):
        raise InputError(f"the rate must be a positive number of bits, not {rate!r:.40}")
    is_rational = isinstance(rate, numbers.Rational)
    total = uses * (
        Fraction(int(rate.numerator), int(rate.denominator)) if is_rational else float(rate)
    )
    if total > MAX_SPHERICAL_BITS + 0.5:
        raise TooLarge(
            f"the rate {rate} gives more than the limit of 2^{MAX_SPHERICAL_BITS} codewords"
        )
    if abs(total - round(total)) > (0 if is_rational else 1e-9) or not round(total):
        raise InputError(f"the rate {rate} gives no whole number of bits in {uses} channel uses")
    return round(total)


@guarded
def spherical_codebook(code: SpaceTimeCode | str, rate: float | Fraction) -> Codebook:
    """The codewords of least energy in a code, as many as a given rate needs.

    A code with T channel uses gets 2^(rate·T) codewords. The energy of one is the sum of its
    entries' squared moduli. Among codewords that tie for the last places, the choice is a fixed
    pseudo-random one.

    Args:
        code: A `SpaceTimeCode`, or a name that `named_code` knows.
        rate: The number of bits in each channel use, as an int, a Fraction or a float. The product
            rate·T must be a whole number.

    Returns:
        A `Codebook`, which `simulate` and `decode` take as a constellation. Its ``points`` are the
        symbol vectors at unit spacing and with no shift, by rising energy: 0, then pairs ±s.

    Raises:
        InputError: If ``code`` is not a code, or its codewords form no lattice; or if rate·T is not
            a positive whole number.
        LimitExceeded: If there would be more than 2²⁰ codewords, 128 real symbols in one, or 2²⁴
            real symbols in all; or if the enumeration would take more than 10⁹ steps.

    >>> cl.spherical_codebook(cl.perfect_code(2), 4)
    spherical codebook of 256 codewords with mean energy 621/256
    """
    from cyclolab.codes.families import spherical  # It loads Numba, which `codebook` does without.

    code = named_code(code) if isinstance(code, str) else code
    if not isinstance(code, SpaceTimeCode):
        advice = ": for a lattice, take its diagonal_code" if isinstance(code, Lattice) else ""
        raise InputError(f"spherical_codebook takes a code, not {type(code).__name__}{advice}")
    matrices, uses = core(code).matrices, code.shape[1]
    bits, rank = _bits(rate, uses), matrices.symbols * matrices.real_parts
    whole_number(rank, "the number of real symbols", 1, MAX_SPHERICAL_RANK)
    whole_number(rank << bits, "the codewords times their real symbols", 1, _MOST_COORDINATES)
    symbols = spherical.least_symbols(matrices, 2**bits)
    pairs = np.zeros((len(symbols), matrices.symbols, 2), np.int64)
    pairs[:, :, : matrices.real_parts] = symbols.reshape(len(symbols), matrices.symbols, -1)
    energy = spherical.mean_energy(matrices, symbols)
    exact_rate = Fraction(bits, uses) if bits % uses else bits // uses
    return Codebook(
        code, "spherical", exact_rate, matrices.coordinates.numerical(pairs), energy, pairs
    )
