"""The certificate of a code that is made from a cyclic algebra: in layers, or as an order."""

from dataclasses import dataclass
from typing import Any

from flint import acb, acb_mat, acb_poly, ctx, fmpq_mat, fmpz_mat

from cyclolab.checker import algebra, lattice, linear, rings
from cyclolab.checker.algebra import ProvedAlgebra
from cyclolab.checker.faults import Invalid, listed, require, with_keys, within_limit
from cyclolab.checker.formulas import Reader, free_letters, rational_bounds, written, written_bounds
from cyclolab.checker.linear import Matrix, Rational
from cyclolab.checker.primes import as_power
from cyclolab.checker.rings import ONE, ZERO, Number, Ring
from cyclolab.checker.sizes import MAX_ORDER_RANK
from cyclolab.notation import writing

KEYS = "format kind layout algebra minimum_determinant"
_PRECISIONS = [2**k for k in range(8, 17)]


@dataclass(frozen=True)
class ProvedCode:
    """A code in a cyclic algebra, with what its certificate has proved.

    ``sigma`` is the matrix of the code's own σ. Each element Σ xₗ·eˡ of the ``basis`` has its
    layers xₗ by l. Row r of a codeword is scaled by √σʳ(α). ``omega`` is 0 for real symbols.
    """

    algebra: ProvedAlgebra
    sigma: Matrix
    basis: list[dict[int, Number]]
    alpha: Number
    omega: Number
    is_order: bool
    claim: str


def part(c: dict[str, Any], kind: str) -> Any:
    """A certificate within the code's."""
    inner = c[kind]
    has_format = isinstance(inner, dict) and type(inner.get("format")) is int
    is_labelled = has_format and (inner["format"], inner.get("kind")) == (2, kind)
    require(is_labelled, f"{kind} must be a certificate of that kind, in format 2")
    return inner


def read_omega(text: Any, ring: Ring, reader: Reader) -> tuple[Number, list[Number], str]:
    """ω, which is 0 for real symbols, a Z-basis of the symbols' ring Z[ω], and that ring's name."""
    if text is None:
        return ZERO, [ONE], "Z"
    omega = reader.element(text, "omega", ring)
    rest = ring.product(omega, omega) + 1
    require(rest in (ZERO, -omega), "omega must be a root of unity of order 3 or 4")
    name, order = ("j", 3) if rest else ("i", 4)
    value = written(omega, ring.names)
    w = free_letters("wvutqpmlh", ring.names)[0]
    other = f"Z[{w}] (with {w} = {value}, of order {order})"
    return omega, [ONE, omega], f"Z[{name}]" if value == name else other


def _sigma(text: Any, A: ProvedAlgebra, reader: Reader) -> tuple[Matrix, str]:
    """The matrix of the code's own σ, and a line on the algebra. Any generator gives its index."""
    image = reader.element(text, "sigma", A.field)
    require(image in A.generators, "the code's sigma does not generate the Galois group")
    matrix = A.field.homomorphism([A.field.letters[0], image], "sigma is no automorphism")
    return matrix, f"algebra: {A.claim}\nsigma: x -> {reader.written_list([image], A.field.names)}"


def check_layers(certificate: Any, reader: Reader) -> ProvedCode:
    """The code of the matrices of the Σ xₗ·eˡ with each xₗ in a lattice, rows scaled by √α."""
    c = with_keys(certificate, f"{KEYS} lattice sigma witness", "the code")
    A = algebra.check(part(c, "algebra"), reader)
    L = lattice.check(part(c, "lattice"), reader)
    K, base, n, d = A.field, A.base, A.n, A.base.dimension
    is_same = (K.names, K.polynomials) == (L.field.names, L.field.polynomials)
    require(is_same, "the algebra and the lattice have different fields")
    sigma, origin = _sigma(c["sigma"], A, reader)
    bounds = reader.bounds(c["minimum_determinant"], "minimum_determinant", Ring())
    symbols = reader.symbols(c["witness"], n * n, base)
    layers = [sum(map(K.product, symbols[k * n :], L.basis), ZERO) for k in range(n)]

    # Every |Nrd|² is a whole multiple of the step.
    whole = rings.denominator(A.gamma)
    poles = base.ideal_norm([whole * ONE, whole * A.gamma]) / whole**d
    step = (L.floor * poles ** (n - 1)) ** (2 // d)
    floor = step * (K.norm(L.alpha).sqrt() if d == 2 else K.norm(L.alpha))
    lower, upper = rational_bounds(bounds)
    is_proved = lower <= (floor if A.is_division else 0)
    require(is_proved, "the lower bound for minimum_determinant is above what is proved")
    attained = floor * _multiple_of_step(layers, sigma, A, step)
    require(upper == attained, "the witness does not have the stated minimum_determinant")

    factor = "" if L.gain in (None, ONE) else f" times sqrt({written(L.gain)})"
    shaping = f"shaping: symbols go to codewords by an isometry{factor}, as |gamma| = 1"
    lines = [
        f"a {n}x{n} code with {n * n} symbols in {base.integers}, whose least |det X|^2 is "
        + written_bounds(bounds),
        "codeword: row r has sqrt(sigma^r(alpha))*sigma^r(x_l) in column r + l, times gamma where "
        "that wraps around, for points x_l of the lattice",
        *([shaping] if L.gain is not None and base.norm(A.gamma) == 1 else []),
        origin,
        f"lattice: {L.claim}".replace("\n", "\n  "),
        f"witness: {reader.written_list(symbols, base.names)}",
    ]
    basis = [{layer: nu} for layer in range(n) for nu in L.basis]
    return ProvedCode(
        A, sigma, basis, L.alpha, K.letters[0], is_order=False, claim="\n".join(lines)
    )


def _multiple_of_step(layers: list[Number], sigma: Matrix, A: ProvedAlgebra, step: Rational) -> Any:
    """|Nrd|²/step, which is an integer. So a ball that holds just one integer gives it exactly."""
    K, n = A.field, A.n
    conjugates = linear.orbit(sigma, K.columns(layers), n)
    for precision in _PRECISIONS:
        with ctx.workprec(precision):
            if (values := _embedding(A)) is None:
                continue
            rows = [(values * acb_mat(matrix)).entries() for matrix in conjugates]
            wrap = (values * acb_mat(K.columns([A.gamma])))[0, 0]
            word = [[wrap * a for a in row[n - r :]] + row[: n - r] for r, row in enumerate(rows)]
            size = abs(acb_mat(word).det())
            if (found := (size * size / step).unique_fmpz()) is not None:
                return found
    raise Invalid("the witness is too large to evaluate")


def _embedding(A: ProvedAlgebra) -> Any:
    """A row of balls for the field's monomials at one embedding, if the precision finds one.

    The roots of P at y are n of the distinct roots of its norm, so n balls that may hold one do.
    From degree 8 on this is 4 times as fast as `places.points`, which finds every embedding.
    """
    T, P = A.field.polynomials
    y = A.base.T.complex_roots()[0][0]
    norm = rings.in_one_letter(P.resultant(T, rings.MAX_LETTERS - 1), 1)
    at_y = acb_poly([acb_poly(rings.in_one_letter(a, 0))(y) for a in rings.coefficients(P, 1)])
    found = [x for x, _ in norm.complex_roots() if at_y(x).contains(acb(0))]
    powers = [y**m * found[0] ** k for k in range(A.n) for m in range(A.base.dimension)]
    return acb_mat([powers]) if len(found) == A.n else None


def check_order(certificate: Any, reader: Reader) -> ProvedCode:
    """The code of the matrices of an order: its least |det X|² is 1 in a division algebra."""
    c = with_keys(certificate, f"{KEYS} sigma omega basis", "the code")
    A = algebra.check(part(c, "algebra"), reader)
    K, base, n = A.field, A.base, A.n
    rank = n * K.dimension
    within_limit(rank, MAX_ORDER_RANK, "the rank of the order")
    bounds = reader.bounds(c["minimum_determinant"], "minimum_determinant", Ring())
    least = int(A.is_division)
    require(bounds == (least * ONE, least * ONE), f"minimum_determinant must be {least}")
    sigma, origin = _sigma(c["sigma"], A, reader)
    omega, units, symbols = read_omega(c["omega"], base, reader)
    texts = listed(c["basis"], rank // len(units), "basis")
    basis = [reader.elements(layers, n, "an element of basis", K) for layers in texts]

    def columns(elements: list[list[Number]]) -> Matrix:
        """Coordinates in the algebra, by monomial and then by layer."""
        return fmpq_mat([K.columns(layers).entries() for layers in elements]).transpose()

    M = columns([[K.product(a, unit) for a in layers] for layers in basis for unit in units])
    volume = linear.affordable(M, 2**44).det()
    require(volume, "the basis is linearly dependent")
    inverse = M.inv()
    centre = columns([[m, *[ZERO] * (n - 1)] for m in base.monomials])
    require(linear.is_integral(inverse * centre), "the order lacks an integer of the base")
    _check_closure(basis, inverse, sigma, A)

    # The form Tr Trd(a·b) pairs layer l with layer n - l, by K's trace form times γ if l > 0.
    norm = volume**2 * abs(K.trace_form.det()) ** n * K.norm(A.gamma) ** (n - 1)
    norm /= abs(base.discriminant) ** (n * n)
    root, power = as_power(norm.p, n * (n - 1))
    blocks = base.blocks
    where = "each complex place" if blocks < base.dimension else "each embedding"
    shape = f"a block for {where} of the base" if blocks > 1 else "its matrix"
    shown = reader.written_list([layer for a in basis for layer in a], K.names)
    lines = [
        f"a {n * blocks}x{n * blocks} code with {len(basis)} symbols in {symbols}, whose least "
        f"|det X|^2 is exactly {least}",
        f"codeword: for each element of an order, {shape}, conjugated by any fixed matrix",
        origin,
        f"basis, {n} layers for each element: {shown}",
        f"order: {'maximal' if norm == A.discriminant else 'not maximal'}, with a discriminant of "
        f"norm {writing.power(written(root), power, 'ascii')}",
    ]
    if base.dimension == len(units) == 2 and A.is_division:
        scaled = f"{written(root)}^({written(-power * ONE / (2 * n))})"
        lines.append(f"scaled to the volume of its symbols: the least |det X|^2 is {scaled}")
    elements = [dict(enumerate(layers)) for layers in basis]
    return ProvedCode(A, sigma, elements, ONE, omega, is_order=True, claim="\n".join(lines))


def _check_closure(
    basis: list[list[Number]], inverse: Matrix, sigma: Matrix, A: ProvedAlgebra
) -> None:
    """Each product of two basis elements must have integer coordinates.

    Layer t of a·b is Σ aₗ·σˡ(bₜ₋ₗ), with the factor γ where l > t.
    """
    K, n = A.field, A.n
    layers = [K.columns([b[t] for b in basis]) for t in range(n)]
    rows = []
    for shift in range(n):
        wrapped = [K.times(A.gamma) * layer for layer in layers[n - shift :]]
        rows += linear.side_by_side(wrapped + layers[: n - shift]).tolist()
        layers = [sigma * layer for layer in layers]
    right, right_scale = fmpq_mat(rows).numer_denom()
    solver, solver_scale = inverse.numer_denom()
    for a in basis:
        left, scale = K.columns([m for layer in a for m in K.multiples(layer)]).numer_denom()
        products = fmpz_mat(n * K.dimension, len(basis), (left * right).entries())
        coordinates = fmpq_mat(solver * products) / (scale * right_scale * solver_scale)
        require(linear.is_integral(coordinates), "the basis is not closed under multiplication")
