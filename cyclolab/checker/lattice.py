"""The certificate of an ideal lattice: its Gram matrix, its α, and its product distance."""

from dataclasses import dataclass
from typing import Any

from flint import fmpq_mat

from cyclolab.checker import linear
from cyclolab.checker.base import Base
from cyclolab.checker.faults import Invalid, as_text, listed, require, with_keys
from cyclolab.checker.formulas import Reader, free_letters, rational_bounds, written_bounds
from cyclolab.checker.linear import Matrix, Rational
from cyclolab.checker.rings import ONE, ZERO, Number, Ring

_KEYS = "format kind field conjugates alpha basis gram product_distance_squared witness"
_MOST_WORK = 2**29


@dataclass(frozen=True)
class ProvedLattice:
    """An ideal lattice, with what its certificate has proved.

    The ideal of the basis has a norm that is a multiple of ``floor``. The Gram matrix is ``gain``
    times the identity, if it is such a multiple. ``bar`` is the matrix of complex conjugation. The
    real coordinates are paired into complex ones if the field is CM and the base is Q.
    """

    base: Base
    field: Ring
    alpha: Number
    basis: list[Number]
    bar: Matrix
    is_paired: bool
    gain: Number | None
    floor: Rational
    claim: str


def check(certificate: Any, reader: Reader) -> ProvedLattice:
    """The lattice, if it has the Gram matrix and the product distance that are claimed."""
    c = with_keys(certificate, _KEYS, "the lattice")
    polynomials, over, below = as_text(c["field"], "field").partition(" over ")
    base = Base(below if over else "Q", reader)
    is_discrete = base.dimension == 1 or (base.dimension == 2 and base.discriminant < 0)
    require(is_discrete, "the base of a lattice must be Q or an imaginary quadratic field")
    K = reader.tower(polynomials, "field", base)
    n = K.dimension // base.dimension
    basis = reader.elements(c["basis"], n, "basis", K)
    alpha = reader.element(c["alpha"], "alpha", K)
    symbols = reader.symbols(c["witness"], n, base)
    key = "product_distance_squared"
    bounds = reader.bounds(c[key], key, Ring())

    # The columns are the products of the basis with 1 and y: a basis over Z.
    M = K.columns([K.product(nu, m) for nu in basis for m in base.monomials])
    bar = reader.conjugation(c["conjugates"], K)
    form = M.transpose() * K.trace_form * K.times(alpha) * bar * M
    gram = _check_gram(c["gram"], form, base, reader)
    fault = "the form is not positive definite: alpha is not totally positive, the conjugates are "
    require(linear.is_positive_definite(form), f"{fault}false, or the basis is dependent")
    require(K.is_field(), "field is not a field: a polynomial is reducible")

    # A point a has the squared product weight·|N(a)|^power.
    is_real = [K.mapped(bar, a) for a in K.letters] == K.letters
    weight, power = (K.norm(alpha), 2) if is_real else (K.norm(alpha).sqrt(), 1)
    is_paired = base.dimension == 1 and not is_real
    if is_paired:
        weight *= 2 ** (n // 2)
    lower, upper = rational_bounds(bounds)
    witness = sum(map(K.product, symbols, basis), ZERO)
    attained = weight * K.norm(witness) ** power
    require(upper == attained, f"the witness does not have the stated {key}")
    floor = _floor(K, M, basis, lower / weight, power)

    is_scalar = gram == [gram[0] if k == m else ZERO for k in range(n) for m in range(n)]
    gain = gram[0] if is_scalar else None
    shown = "the identity" if gain == ONE else f"by rows, {reader.written_list(gram, base.names)}"
    a, b, *_ = free_letters("abcdfghkmp", K.names)
    pairs = f"in {n // 2} complex coordinates sqrt(2*alpha)*{a} " if is_paired else ""
    lines = [
        f"a lattice of dimension {n} over {base.integers}, whose squared product distance "
        f"{pairs}is {written_bounds(bounds)}",
        f"field: {'totally real' if is_real else 'CM'}, over {base.text}, with a root of "
        + reader.written_list(K.polynomials[1:], K.names),
        f"alpha, which is totally positive: {reader.written_list([alpha], K.names)}",
        f"basis: {reader.written_list(basis, K.names)}",
        f"Gram matrix of Tr(alpha*{a}*conj({b})), down to the base: {shown}",
        f"witness: {reader.written_list(symbols, base.names)}",
    ]
    return ProvedLattice(base, K, alpha, basis, bar, is_paired, gain, floor, "\n".join(lines))


def _check_gram(stated: Any, form: Matrix, base: Base, reader: Reader) -> list[Number]:
    """The stated entries, by rows. Each must have the traces against 1 and y that ``form`` has."""
    d, traces = base.dimension, form.tolist()
    n = form.nrows() // d
    entries = []
    for k in range(n):
        block = fmpq_mat([row[::d] for row in traces[k * d : (k + 1) * d]])
        if stated == "identity":
            row = [ONE if m == k else ZERO for m in range(n)]
        else:
            row = reader.elements(listed(stated, n, "gram")[k], n, "a row of gram", base)
        is_stated = base.trace_form * base.columns(row) == block
        require(is_stated, f"row {k + 1} of the Gram matrix is not the one stated")
        entries += row
    return entries


def _floor(K: Ring, M: Matrix, basis: list[Number], goal: Rational, power: int) -> Rational:
    """A number that divides all norms on M, and whose power reaches the goal.

    For any lattice L and a in M, a·L lies in M·L. So |N(a)| is a whole multiple of the volume of
    M·L over that of L. We try L = M, M², …: the last gives the norm of the ideal of M.
    """
    inverse = linear.affordable(M).inv()
    actions = [inverse * K.times(nu) * M for nu in basis]
    L = inverse * M
    for _ in range(max(1, min(K.dimension - 1, _MOST_WORK // K.dimension**5))):
        product = linear.sum_of_lattices([action * L for action in actions])
        floor = abs(product.det() / L.det())
        if floor**power >= goal:
            return floor
        L = product
    raise Invalid("the lower bound for product_distance_squared is above what the norms prove")
