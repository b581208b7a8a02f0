"""Solve x² - d·y² = γ by Lagrange's descent, where the class group of √d is out of reach.

The equation must have a solution. Over Q this is PARI's ``qfsolve``, after Simon, "Solving
quadratic equations using reduced unimodular quadratic forms".
"""

import contextlib
from collections.abc import Iterator

from cyclolab.engine import Gen, cached, convert, pari, reduction
from cyclolab.fields.core import embeddings, naming, towers
from cyclolab.fields.core.model import Field, Number
from cyclolab.fields.theory import (
    easy_norms,
    global_norms,
    local_norms,
    nth_roots,
    primes,
    quotients,
)

_LEAST_BITS_TO_DESCEND = 24


@cached
def _radicand(field: Field) -> tuple[Number, Gen]:
    """An integer d of the base with no plain square factor, and its square root in the field."""
    d, root = local_norms.without_powers(local_norms.polynomial_discriminant(field), 2)
    return d, (2 * field.x.value + field.modulus[1]) / convert.from_fraction(root)


def _bits(a: Number) -> int:
    """The size of the norm to Q."""
    return abs(a.down(pari.norm).numerator).bit_length()


def is_conic_worthwhile(field: Field) -> bool:
    """Whether the extension is quadratic, and large enough for its class group to cost more."""
    return field.relative_degree == 2 and _bits(_radicand(field)[0]) >= _LEAST_BITS_TO_DESCEND


@contextlib.contextmanager
def _known_primes(*numbers: Gen) -> Iterator[None]:
    """Factor some numbers one by one, so that PARI need not factor their product."""
    found = {p for number in numbers for p, _ in convert.factor_integer(number)}
    new = sorted(found - set(map(int, pari.addprimes())))
    pari.addprimes(new)
    try:
        yield
    finally:
        for p in new:  # An empty list is not passed, as it could mean all.
            pari.removeprimes(p)


def _over_rationals(d: Gen, gamma: Gen) -> tuple[Gen, Gen] | None:
    with _known_primes(d, gamma):
        found = pari.qfsolve(pari.matdiagonal([1, -d, -gamma]))
    return None if found.type() == "t_INT" else (found[0] / found[2], found[1] / found[2])


def _short_multiple(d: Number, gamma: Number) -> tuple[Gen, Gen]:
    """Integers x and y for which x² - d·y² is γ times an integer of about the size of √d.

    Write (γ) = B·C² for a squarefree B, modulo which d has a root t. Then x and y are short in
    the lattice where both lie in C, and x ≡ t·y modulo B·C.
    """
    base, nf = d.field, d.field.model.nf
    pairs = primes.of_number(gamma)
    odd = [P for P, e in pairs if e % 2]
    roots = [R.lift(pari.sqrt(R.reduce(d))).absolute for R in map(quotients.field_of, odd)]
    t = pari.idealchinese(nf, convert.from_rows([[P.prime, 1] for P in odd]), roots) if odd else 0
    C = primes.product(base, [(P, e // 2) for P, e in pairs])
    BC = primes.product(base, [(P, (e + 1) // 2) for P, e in pairs])
    lower, upper = (base.model.reduce(nf.nf_get_zk() * ideal) for ideal in (C, BC))
    xs = pari.concat(upper, lower * pari.nfbasistoalg(nf, t))
    ys = pari.concat(0 * upper, lower)
    bits = 128 + 4 * (convert.size_in_bits(pari.liftall(xs)) + len(d.text) + len(gamma.text))
    numbers = [d, gamma, *map(base.from_absolute, (*xs, *ys))]
    images = [embeddings.all_values(base, [a], bits) for a in numbers]
    # The squared length of a pair is the sum of (|x|² + |d|·|y|²)/|γ| over the embeddings.
    rows = []
    for place in range(base.degree):
        at_d, at_gamma, *values = (image[place][0] for image in images)
        weight = 1 / pari.sqrt(abs(at_gamma))
        x = pari(values[: len(xs)]) * weight
        y = pari(values[len(xs) :]) * weight * pari.sqrt(abs(at_d))
        # Rows of zeros stay: without them, PARI 2.19 finds another short vector and solution.
        rows += [pari.real(x), pari.imag(x), pari.real(y), pari.imag(y)]
    short = reduction.lll_of_numerical(convert.from_rows(rows), bits - 32)[0]
    return xs * short, ys * short


def solve_conic(field: Field, gamma: Number) -> Number:
    """An element of norm γ in a quadratic extension."""
    d, root = _radicand(field)
    gamma, scale = local_norms.without_powers(gamma, 2)
    found = None
    if d.rational is not None and gamma.rational is not None:
        found = _over_rationals(convert.plain(d.value), convert.plain(gamma.value))
    x, y = found or _descended(d, gamma)
    return field.element((x + y * root) * convert.from_fraction(scale))


def _descended(d: Number, gamma: Number) -> tuple[Gen, Gen]:
    """A solution (x, y), by making γ smaller than d and letting the two change places."""
    base = d.field
    x, y = _short_multiple(d, gamma)
    rest = base.from_absolute((x * x - d.absolute * y * y) / gamma.absolute)
    if roots := nth_roots.roots(rest, 2):
        u, v = roots[0].absolute, pari(0)
    else:
        field = towers.simple_extension(base, pari.x**2 - rest.absolute, naming.by_letter("x"))
        is_smaller = is_conic_worthwhile(field) and _bits(rest) < _bits(d)
        solver = solve_conic if is_smaller else global_norms.among_s_units
        found = easy_norms.easy_norm_witness(field, d) or solver(field, d)
        assert found is not None
        # d = s² - rest·t² gives rest = (s/t)² - d/t².
        s, t = convert.coefficients(found.polynomial, pari.x, 2)
        s, t = (base.from_absolute(c).absolute for c in (s, t * field.scale))
        u, v = s / t, 1 / t
    # Divide x + y·√d by u + v·√d, whose norm is the rest.
    return (x * u - d.absolute * y * v) / rest.absolute, (y * u - x * v) / rest.absolute
