"""Whether a certificate is about a given code: its matrices are compared entry by entry."""

import itertools
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import mpmath
from flint import fmpq

from cyclolab.certifying.envelope import Certificate
from cyclolab.checker import places
from cyclolab.checker.faults import Invalid, require
from cyclolab.checker.formulas import Reader
from cyclolab.checker.rings import ONE, ZERO, Number, Ring
from cyclolab.codes.core.code import SpaceTimeCode
from cyclolab.codes.core.rounded import RoundedMatrices
from cyclolab.codes.core.sparse import SparseMatrices
from cyclolab.codes.families.orders.code import OrderCode
from cyclolab.comparing import algebras
from cyclolab.comparing.numbers import Values, allowed_error, at_all_points
from cyclolab.discrete.alphabets import OMEGA
from cyclolab.engine import convert, core
from cyclolab.errors import InputError
from cyclolab.fields import Scalar

Word: TypeAlias = dict[tuple[int, int], Number]


class _Stated(NamedTuple):
    """The Aₖ and then any Bₖ of a block, whose row r is to be multiplied by √weights[r].

    ``points`` are the values that the letters may have. ``omega`` is 0 for real symbols.
    """

    words: list[Word]
    symbols: int
    weights: list[Number]
    omega: Number
    points: list[Values]
    blocks: int = 1


def _of_matrices(c: Certificate, reader: Reader) -> _Stated:
    R, n = reader.tower(c["field"], "field", Ring()), len(c["weights"])
    bar = reader.conjugation(c["conjugates"], R)

    def word(rows: list[list[str]]) -> Word:
        return {(r, k): reader.element(rows[r][k], "", R) for r in range(n) for k in range(n)}

    A, B = list(map(word, c["A"])), list(map(word, c["B"]))
    roots = places.read_roots(c["roots"], R, reader) if "roots" in c else None

    def allowed() -> list[places.Point]:
        found = list(places.with_conjugates(R, bar))
        return [places.named(found, roots)] if roots else found

    weights = reader.elements(c["weights"], n, "weights", R)
    points = at_all_points(R, [*weights, *(a for word in A + B for a in word.values())], allowed)
    if c["omega"] is None:
        sums = [{place: a[place] + b[place] for place in a} for a, b in zip(A, B, strict=True)]
        return _Stated(sums, len(A), weights, ZERO, points)
    return _Stated(A + B, len(A), weights, reader.element(c["omega"], "omega", R), points)


class _Algebra:
    """The algebra within the certificate of a code, with the code's σ."""

    def __init__(self, c: Certificate, reader: Reader) -> None:
        self.base, self.field, self.gamma = algebras.read(c["algebra"], reader)
        self.n, image = self.field.degrees[1], reader.element(c["sigma"], "sigma", self.field)
        self.sigma = self.field.homomorphism([self.field.letters[0], image], "")

    def orbit(self, a: Number) -> list[Number]:
        """The images of a under the powers of σ, from a itself on."""
        images = [a]
        for _ in range(self.n - 1):
            images.append(self.field.mapped(self.sigma, images[-1]))
        return images

    def layer(self, orbit: list[Number], shift: int) -> Word:
        """The matrix of an element with one layer."""
        return {
            (r, (r + shift) % self.n): a
            if r + shift < self.n
            else self.field.product(a, self.gamma)
            for r, a in enumerate(orbit)
        }


def _of_layers(c: Certificate, reader: Reader) -> _Stated:
    A, lattice = _Algebra(c, reader), c["lattice"]
    orbits = list(map(A.orbit, reader.elements(lattice["basis"], A.n, "basis", A.field)))
    words = [A.layer(orbit, shift) for shift in range(A.n) for orbit in orbits]
    weights = A.orbit(reader.element(lattice["alpha"], "alpha", A.field))
    points = at_all_points(A.field, itertools.chain(weights, [A.gamma], *orbits))
    return _Stated(words, len(words), weights, A.field.letters[0], points)


def _order(c: Certificate, A: _Algebra, reader: Reader) -> tuple[list[list[Number]], Number]:
    """The layers of each element in the basis of an order, and ω, which is 0 for real symbols."""
    basis = [reader.elements(layers, A.n, "basis", A.field) for layers in c["basis"]]
    return basis, ZERO if c["omega"] is None else reader.element(c["omega"], "omega", A.base)


def _of_order(c: Certificate, reader: Reader) -> _Stated:
    A = _Algebra(c, reader)
    basis, omega = _order(c, A, reader)
    words = [
        {p: a for shift, x in enumerate(layers) for p, a in A.layer(A.orbit(x), shift).items()}
        for layers in basis
    ]
    points = at_all_points(A.field, (a for word in words for a in word.values()))
    return _Stated(words, len(words), [ONE] * A.n, omega, points, A.base.blocks)


def _compare_order(c: Certificate, reader: Reader, code: OrderCode) -> None:
    """Compare in the algebra, as the entries of several blocks may lie only in a large field."""
    A, own = _Algebra(c, reader), code.algebra
    basis, omega = _order(c, A, reader)
    sizes = (len(basis), A.n, A.field.dimension)
    require(sizes == (code.symbols, own.degree, own.field.degree), "it has another size")
    layers = list(
        zip(itertools.chain(*basis), (x for a in code.basis for x in a.coefficients), strict=True)
    )
    pairs: list[tuple[Number, Scalar]] = [
        (A.gamma, own.gamma),
        (omega, own.field(core(code).matrices.coordinates.number((0, 1)) if omega else 0)),
        *layers,
        *((A.field.mapped(A.sigma, a), own.sigma(x)) for a, x in layers),
    ]
    points = at_all_points(A.field, (a for a, _ in pairs))
    is_same = bool(omega) == (code.alphabet != "PAM") and any(at.are(pairs) for at in points)
    require(is_same, "it has another algebra, or another basis")


class _Block:
    """One diagonal block of the user's code, beside the stated one."""

    def __init__(self, stated: _Stated, given: SparseMatrices, start: int, error: float) -> None:
        self.stated, self.given, self.start, self.error = stated, given, start, error
        self.words = given.real_basis if given.kind == "PAM" else [*given.a, *given.b]
        self.size, self.zero = len(stated.weights), given.omega * 0

    def entries(
        self, diagonal: Sequence[Fraction]
    ) -> Iterator[tuple[int, int, int, Number, Scalar]]:
        """The matrix, the row, the column, and the stated and the given entry, unless both are 0.

        The stated block X is taken as D·X·D⁻¹, for the D with this diagonal.
        """
        inside = range(self.start, self.start + self.size)
        for k, word in enumerate(self.words):
            own = self.stated.words[k] if k < len(self.stated.words) else {}
            held = {(r - self.start, c - self.start) for r, c in word if r in inside}
            for r, c in sorted(held | own.keys()):
                given = word.get((r + self.start, c + self.start), self.zero)
                if (a := own.get((r, c), ZERO)) or given:
                    ratio = diagonal[r] / diagonal[c] if 0 <= c < self.size else 1
                    yield k, r, c, a * fmpq(*ratio.as_integer_ratio()), given

    def _name(self, k: int, r: int, c: int) -> str:
        matrix = f"{'AB'[k // self.stated.symbols]}{k % self.stated.symbols + 1}"
        return f"entry ({self.start + r + 1}, {self.start + c + 1}) of its matrix {matrix}"

    def _root(self, at: Values, r: int) -> mpmath.mpf:
        return mpmath.sqrt(self.given.weights[r + self.start].numeric(at.bits).real)

    def diagonal(self, at: Values) -> list[Fraction]:
        """The D for which the block may be D·X·D⁻¹, from the largest entries in column 1."""
        # For each row: the size of its largest stated entry, and the given one over that.
        found = [(mpmath.mpf(0), mpmath.mpf(1))] * self.size
        for _, r, c, a, given in self.entries([Fraction(1)] * self.size):
            size = abs(at(a)) if c == 0 < r else 0
            if size > found[r][0]:
                found[r] = size, abs(given.numeric(at.bits)) * self._root(at, r) / size or 1
        ratios = (convert.mpmath_fraction(mpmath.mpf(ratio)) for _, ratio in found)
        most = 2 ** (at.bits // 4)
        return [d.limit_denominator(most * max(1, int(1 / d))) for d in ratios]

    def difference(self, at: Values, diagonal: Sequence[Fraction]) -> tuple[int, str] | None:
        """None if the blocks agree. Else how many entries do, and words for one that does not."""
        weights = self.stated.weights
        own_roots = [mpmath.sqrt(at(w)) for w in weights]
        roots = [self._root(at, r) for r in range(self.size)]
        for count, (k, r, c, a, given) in enumerate(self.entries(diagonal)):
            values = at(a) * own_roots[r], given.numeric(at.bits) * roots[r]
            if not at.is_near(*values, self.error):
                own, other = (mpmath.nstr(mpmath.chop(z, tol=abs(z) / 10**20), 8) for z in values)
                return count, f"{self._name(k, r, c)} is {other}, not {own}".replace("j", "i")
        if not self.given.is_exact:
            return None
        # The digits have settled the signs, and the squares are free of the weights' roots.
        seen = set[tuple[str, int, int]]()
        for k, r, c, a, given in self.entries(diagonal):
            key = str(a), id(given), r
            if key not in seen:
                seen.add(key)
                square = given * given * self.given.weights[r + self.start]
                if not at.is_exactly(at.ring.reduced(a * a * weights[r]), square):
                    return count, f"{self._name(k, r, c)} differs in a late digit"
        return None


def compare(c: Certificate, code: SpaceTimeCode) -> float:
    """Raise `Invalid` unless the code is the stated one. Return the error allowed in an entry."""
    if c["layout"] == "order" and isinstance(code, OrderCode):
        _compare_order(c, Reader(), code)
        return 0.0
    read = {"matrices": _of_matrices, "layers": _of_layers, "order": _of_order}[c["layout"]]
    stated, given = read(c, Reader()), core(code).matrices
    n = len(stated.weights) * stated.blocks
    size = f"it is {code.shape[0]}x{code.shape[1]} with {code.symbols} symbols"
    require((code.shape, code.symbols) == ((n, n), stated.symbols), size)
    if not isinstance(given, SparseMatrices):
        is_diagonal = not any(a and r != c for word in stated.words for (r, c), a in word.items())
        require(is_diagonal, "it is a diagonal code, or has no codewords")
        raise InputError("only a code with a certificate of its own kind can be compared with one")
    points = [at for at in stated.points if abs(at(stated.omega) - OMEGA[given.kind]) < 1e-9]
    require(points, f"its symbols are {given.kind}")
    error = 0.0
    if isinstance(given, RoundedMatrices):
        largest = max(abs(given.given.a).max(), abs(given.given.b).max())
        error = allowed_error(given.tolerance, float(largest))
    for start in range(0, n, len(stated.weights)):
        used = _matching(_Block(stated, given, start, error), points, c["layout"] == "order")
        # Each block belongs to another place of the base, whose letter comes first.
        y = used.point[0]
        points = [at for at in points if not any(map(at.point[0].overlaps, (y, y.conjugate())))]
    return error


def _matching(block: _Block, points: list[Values], may_be_conjugated: bool) -> Values:
    """The values of the letters at which the block is the stated one."""
    differences = []
    for at in points:
        diagonal = block.diagonal(at) if may_be_conjugated else [Fraction(1)] * block.size
        if (difference := block.difference(at, diagonal)) is None:
            return at
        differences.append(difference)
    raise Invalid(max(differences, default=(0, "two blocks belong to one place"))[1])
