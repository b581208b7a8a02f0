"""The certificate of a code that is given by its matrices, and lies in a division algebra."""

import collections
import functools
import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from flint import fmpq_mat

from cyclolab.checker import algebra, linear, places, rings
from cyclolab.checker.code import KEYS, part, read_omega
from cyclolab.checker.faults import at_most, listed, require, with_keys
from cyclolab.checker.formulas import Reader, written, written_bounds
from cyclolab.checker.linear import Matrix, Rational
from cyclolab.checker.rings import ONE, ZERO, Number, Ring
from cyclolab.checker.sizes import FORMAT_WITH_ROOTS

Word = list[list[Number]]
Form = dict[tuple[int, ...], Number]
"""A polynomial in the real symbols: its coefficients, by the sorted indices of the symbols."""

_MAX_SYMBOLS, _MAX_ANTENNAS, _MAX_SIZE = 64, 8, 256
_MOST_PRODUCTS, _MOST_WORK, _MOST_BITS = 200_000, 2**25, 2**22


@dataclass(frozen=True)
class ProvedMatrices:
    """A code that is given by matrices, with what its certificate has proved.

    ``words`` has the Aₖ and then the Bₖ. For real symbols it has the Aₖ + Bₖ, and ``omega`` is 0.
    Row r is scaled by √weights[r]. ``bar`` is the matrix of complex conjugation.
    """

    ring: Ring
    bar: Matrix
    roots: list[list[Rational]] | None
    words: list[Word]
    weights: list[Number]
    omega: Number
    claim: str


def check(certificate: Any, reader: Reader) -> ProvedMatrices:
    """The code Σ Aₖ·sₖ + Bₖ·conj(sₖ), for any values of the letters with their conjugates."""
    keys = f"{KEYS} field conjugates omega weights A B images witness"
    has_roots = certificate["format"] == FORMAT_WITH_ROOTS
    c = with_keys(certificate, f"{keys} roots" if has_roots else keys, "the code")
    R = reader.tower(c["field"], "field", Ring())
    bar = reader.conjugation(c["conjugates"], R)
    conj = functools.partial(R.mapped, bar)
    n = len(at_most(c["weights"], _MAX_ANTENNAS, "weights"))
    count = len(at_most(c["A"], _MAX_SYMBOLS, "A"))
    require(n and count, "the code is empty")
    require(n * R.dimension <= _MAX_SIZE, "the field of the entries is too large")
    weights = reader.elements(c["weights"], n, "weights", R)
    _check_weights(weights, bar, R)

    A, B = ([_word(m, n, key, R, reader) for m in listed(c[key], count, key)] for key in "AB")
    omega, units, ring = read_omega(c["omega"], R, reader)
    pairs = itertools.product(zip(A, B, strict=True), units)
    basis = [_combination([u, conj(u)], pair, R) for pair, u in pairs]
    symbols = reader.symbols(c["witness"], len(basis), Ring())
    witness = _combination(symbols, basis, R)
    value = _determinant([witness], R).get((0,) * n, ZERO)
    attained = functools.reduce(R.product, [*weights, value, conj(value)])
    bounds = lower, upper = reader.bounds(c["minimum_determinant"], "minimum_determinant", R)
    require(upper == attained, "the witness does not have the stated minimum_determinant")

    if not value:
        require(c["algebra"] is c["images"] is None, "a singular codeword needs no algebra")
        require(not lower, "the lower bound for minimum_determinant is above the upper one")
        origin = "diversity: not full, as the witness is singular"
    else:
        origin = _check_algebra(c, basis, witness, R, reader)
        share = rings.rational(R.product(lower, R.inverse(attained)))
        is_proved = share is not None and (share == 0 or 0 < share <= _floor(basis, value, bar, R))
        require(is_proved, "the lower bound for minimum_determinant is above what is proved")

    roots = places.read_roots(c["roots"], R, reader) if has_roots else None
    codeword = _codeword(A, B, R.names)
    shown = reader.shown(codeword)
    is_weighted = any(w != 1 for w in weights)
    words = [*A, *B] if omega else basis
    hides_scale = shown != codeword or is_weighted  # Else it can be read off the codeword.
    energies = _energies(words, weights, bar, R) if hides_scale else []
    least, *decimals = _decimals([upper, *energies, *(R.letters if roots else [])], R, bar, roots)
    about = "" if upper.is_constant() else f", which is about {least}"
    lines = [
        f"a {n}x{n} code with {count} symbols in {ring}, whose least |det X|^2 is "
        f"{written_bounds(bounds, R.names)}{about}",
        f"codeword: {shown}",
    ]
    if is_weighted:
        lines.append(f"rows: times the square roots of {reader.written_list(weights, R.names)}")
    if energies:
        lines.append(
            "scale: for symbols of energy 1 the rows have the mean energies "
            f"{', '.join(decimals[:n])}, and the columns {', '.join(decimals[n : 2 * n])}"
        )
    lines += [
        _letters(R, bar, decimals[len(energies) :]),
        origin,
        f"witness, in real coordinates: {reader.written_list(symbols, ())}",
    ]
    return ProvedMatrices(R, bar, roots, words, weights, omega, "\n".join(lines))


def _check_weights(weights: list[Number], bar: Matrix, R: Ring) -> None:
    """The letters must have values with these conjugates, and all such make the weights positive.

    The signature of Tr(w·a·conj(b)) sums the signs of w over the embeddings that respect conj.
    """
    require(linear.affordable(R.trace_form).det(), "a polynomial of field has a repeated root")
    embeddings = linear.signature(R.trace_form * bar)
    require(embeddings > 0, "no complex numbers have these equations and these conjugates")
    for w in weights:
        is_real = R.mapped(bar, w) == w and R.norm(w)
        is_positive = is_real and linear.signature(R.trace_form * R.times(w) * bar) == embeddings
        require(is_positive, "a weight is not positive")


def _letters(R: Ring, bar: Matrix, decimals: list[str]) -> str:
    """The line on the letters: their equations, their conjugates and any values."""
    equations = "; ".join(
        f"{written(f, R.names)} = 0 and conj({name}) = {written(R.mapped(bar, a), R.names)}"
        for f, name, a in zip(R.polynomials, R.names, R.letters, strict=True)
    )
    if not decimals:
        return f"letters: any complex numbers with {equations}"
    values = (
        f"{a} near {z}," for a, z in zip(R.names, decimals, strict=True) if a not in ("i", "j")
    )
    return f"letters: {' '.join(values)} with {equations}"


def _energies(basis: list[Word], weights: list[Number], bar: Matrix, R: Ring) -> list[Number]:
    """The sums of the squared moduli in each row and then in each column, over all the matrices."""

    def energy(r: int, c: int) -> Number:
        squares = (R.reduced(M[r][c] * R.mapped(bar, M[r][c])) for M in basis if M[r][c])
        return R.reduced(weights[r] * sum(squares, ZERO))

    table = [[energy(r, c) for c in range(len(weights))] for r in range(len(weights))]
    return [sum(line) for line in (*table, *zip(*table, strict=True))]


def _decimals(figures: list[Number], R: Ring, bar: Matrix, roots: Any) -> list[str]:
    """Each figure in six digits. Without ``roots`` it may have several values.

    This also checks that the ``roots`` single out one value for each letter.
    """

    def compute() -> list[str]:
        found = []
        if roots or not all(a.is_constant() for a in figures):
            found = places.allowed(R, bar, roots)
            require(found, "no complex numbers have these conjugates, with the usual i and j")
        return [" or ".join(dict.fromkeys(values(a, found))) for a in figures]

    def values(a: Number, found: list[places.Point]) -> list[str]:
        if a.is_constant():
            return [written(a) if rings.bits(a) < 24 else places.decimal(places.value(a, ()))]
        balls = (places.value(a, point) for point in found)
        # Only in a ring that is no field can a number vanish at some points.
        return [places.decimal(z) if not z.contains(0) or R.norm(a) else "0" for z in balls]

    return places.settled(compute)


def _word(rows: Any, n: int, key: str, R: Ring, reader: Reader) -> Word:
    return [reader.elements(row, n, f"a row in {key}", R) for row in listed(rows, n, key)]


def _combination(factors: Sequence[Number], words: Sequence[Word], R: Ring) -> Word:
    """The sum of some matrices, each times its factor."""
    return [
        [sum(map(R.product, factors, entries), ZERO) for entries in zip(*rows, strict=True)]
        for rows in zip(*words, strict=True)
    ]


def _action(word: Word, R: Ring) -> Matrix:
    """The rational matrix by which a matrix over R acts."""
    strips = (linear.side_by_side(map(R.times, row)).tolist() for row in word)
    return linear.affordable(fmpq_mat(list(itertools.chain(*strips))), _MOST_BITS, power=2)


def _check_algebra(
    c: dict[str, Any], basis: list[Word], witness: Word, R: Ring, reader: Reader
) -> str:
    """The line on diversity, if each non-zero codeword is W·φ(a) for an a in a division algebra.

    W is the witness, and φ the homomorphism with the stated images.
    """
    if isinstance(c["algebra"], str):
        K, A = reader.tower(c["algebra"], "algebra", Ring()), None
        name = f"the field of {reader.written_list(K.polynomials, K.names)}"
        names, degrees = K.names, K.degrees
    else:
        A = algebra.check(part(c, "algebra"), reader)
        require(A.is_division, "the algebra is not a division algebra")
        K, name = A.field, A.claim
        names, degrees = (*K.names, "e"), [*K.degrees, A.n]
    n = len(witness)
    work = K.dimension * math.prod(degrees) * (n * R.dimension) ** 2
    require(work <= _MOST_WORK, "the algebra is too large to check against the matrices")
    require(A or K.is_field(), "algebra is not a field: a polynomial is reducible")
    stated = with_keys(c["images"], " ".join(names), "images")
    zero = [["0"] * n] * n
    images = [_action(_word(stated.get(a, zero), n, "images", R, reader), R) for a in names]
    span = rings.monomials_times(
        images[0] ** 0, images, degrees, lambda a, b: linear.affordable(a * b, _MOST_BITS, power=2)
    )

    def phi(a: Number) -> Matrix:
        terms = zip(K.columns([a]).entries(), span, strict=False)
        return sum((t * matrix for t, matrix in terms if t), 0 * span[0])

    # With these relations φ is a homomorphism on K, and then on the whole algebra.
    fault = "the images do not satisfy the relations of the algebra"
    for letter, image in zip(K.letters, images, strict=False):
        require(all(image * phi(m) == phi(K.product(letter, m)) for m in K.monomials), fault)
    if A is not None:
        y, x, e = images
        require(e * y == y * e and e * x == phi(A.generators[0]) * e, fault)
        require(e**A.n == phi(A.gamma), fault)

    def rank(matrices: list[Matrix]) -> int:
        return int(fmpq_mat([matrix.entries() for matrix in matrices]).rank())

    W = _action(witness, R)
    require(W.det(), "the witness is not invertible")
    words = [_action(word, R) for word in basis]
    multiples = [W * matrix for matrix in span]
    require(rank(words) == len(words), "different symbols give the same codeword")
    require(rank(multiples + words) == rank(multiples), "the code does not lie in the algebra")
    own = ", which has letters of its own" if set(names) & set(R.names) - {"i", "j"} else ""
    return f"diversity: full, as the code lies in a multiple of this algebra{own}: {name}"


def _determinant(basis: Sequence[Word], R: Ring) -> Form:
    """det Σ tₖ·Mₖ as a form in the tₖ, by expanding the minors of more and more rows.

    A term of a minor is known by the columns that it uses, as bits, and by its symbols.
    """
    n, work = len(basis[0]), 0
    minors: dict[tuple[int, tuple[int, ...]], Number] = {(0, ()): ONE}
    for r in range(n):
        entries = [(k, c, M[r][c]) for k, M in enumerate(basis) for c in range(n) if M[r][c]]
        work += len(minors) * len(entries) * max(1, R.dimension**2 // 256)
        require(work <= n * _MOST_PRODUCTS, "the determinant has too many terms to expand")
        larger = collections.defaultdict[tuple[int, tuple[int, ...]], Number](lambda: ZERO)
        for ((used, symbols), minor), (k, c, a) in itertools.product(minors.items(), entries):
            if not used >> c & 1:
                sign = (-1) ** (used >> c).bit_count()
                larger[used | 1 << c, tuple(sorted((*symbols, k)))] += sign * minor * a
        reduced = {key: R.reduced(total) for key, total in larger.items()}
        minors = {key: R.bounded(a) for key, a in reduced.items() if a}
    return {symbols: a for (_, symbols), a in minors.items()}


def _floor(basis: list[Word], value: Number, bar: Matrix, R: Ring) -> Rational:
    """A lower bound for |det X|² over |det W|², where det X is not zero.

    det X/det W is a form in the integer symbols, so it lies in the group of its coefficients. A
    definite rational quadratic form has its own minimum, which may be larger.
    """
    inverse = R.inverse(value)
    form = {symbols: R.product(a, inverse) for symbols, a in _determinant(basis, R).items()}
    if len(basis[0]) == 2 and len(basis) <= 4 and all(a.is_constant() for a in form.values()):
        half = fmpq_mat(len(basis), len(basis))
        for (k, m), a in form.items():
            half[k, m] = a.leading_coefficient() / 2
        gram = half + half.transpose()
        if linear.is_positive_definite(gram):
            return linear.least_value(gram) ** 2
    distinct = {str(a): a for a in form.values()}  # FLINT's polynomials have no hash.
    values = R.columns(list(distinct.values()))
    require(values.rank() <= 2, "the determinants do not lie in a lattice in C")
    group = R.numbers(linear.group_basis(values))
    products = [[R.product(a, R.mapped(bar, b)) for b in group] for a in group]
    parts = [[rings.rational((a + R.mapped(bar, a)) / 2) for a in row] for row in products]
    is_rational = all(a is not None for row in parts for a in row)
    is_lattice = is_rational and linear.is_positive_definite(fmpq_mat(parts))
    require(is_lattice, "the determinants do not lie in a lattice in C")
    return linear.least_value(fmpq_mat(parts))


def _codeword(A: list[Word], B: list[Word], names: Sequence[str]) -> str:
    """The matrix Σ Aₖ·sₖ + Bₖ·conj(sₖ) as text."""

    def entry(r: int, c: int) -> str:
        symbols = [(M[r][c], f"s{k}") for k, M in enumerate(A, 1)]
        symbols += [(M[r][c], f"conj(s{k})") for k, M in enumerate(B, 1)]
        terms = (s if a == 1 else f"({written(a, names)})*{s}" for a, s in symbols if a)
        return " + ".join(terms) or "0"

    indices = range(len(A[0]))
    return "[" + "; ".join(", ".join(entry(r, c) for c in indices) for r in indices) + "]"
