"""Look for one number whose powers span the ring of integers of a field."""

import itertools
import math
from collections.abc import Iterator

from cyclolab import progress
from cyclolab.engine import Gen, Routines, cached, convert, enumeration, numerics, pari
from cyclolab.fields.core import atoms, display, towers
from cyclolab.fields.core.model import Field, Number

_GP = Routines(__file__)
_MOST_SHORT_VECTORS = 20_000
_MOST_DEGREE_TO_SEARCH = 24
_MOST_LOG_DISCRIMINANT_FOR_THUE = 40


def common_index_divisor(field: Field) -> int | None:
    """A prime that divides the index of every Z[a], which proves that there is no generator.

    By Dedekind it has more primes of some degree f than there are irreducible polynomials of that
    degree modulo it. Such a prime is below the field's degree.
    """
    for p in filter(pari.isprime, range(2, field.degree)):
        degrees = [P.pr_get_f() for P in pari.idealprimedec(field.model.nf, p)]
        if any(degrees.count(f) > _GP.count_irreducible(p, f) for f in degrees):
            return p
    return None


def _generates(a: Number) -> bool:
    """Whether Z[a] is the ring of integers."""
    f, field = a.minimal_polynomial, a.field
    is_whole = pari.poldegree(f) == field.degree and convert.denominator(f) == 1
    return is_whole and bool(pari.poldisc(f) == field.model.integers.discriminant)


def _classical(field: Field) -> Iterator[Gen]:
    """The polynomials of the generators of quadratic, cyclotomic and real cyclotomic fields."""
    n, discriminant = field.degree, field.model.integers.discriminant
    if n == 2:
        yield pari.quadpoly(discriminant)
    is_real = field.model.signature[0] > 0
    # No m has φ(m) below √(m/2).
    for m in range(3, 8 * n * n + 1):
        if m % 4 != 2 and pari.eulerphi(m) == (2 * n if is_real else n):
            f = atoms.cosine_polynomial(m) if is_real else pari.polcyclo(m)
            if pari.poldisc(f) == discriminant:
                yield f


def _short(field: Field) -> Iterator[Number]:
    """The integers that are short modulo Z, and whose discriminant looks like the field's."""
    import numpy as np

    n, size, nf = field.degree, field.model.size_form, field.model.nf
    rest = list(range(2, n + 1))
    with_one = convert.submatrix(size, rest, [1])
    form = convert.submatrix(size, rest, rest) * size[0, 0] - with_one * with_one.mattranspose()
    places = convert.submatrix(nf[4][0], None, rest)
    shift = convert.size_in_bits(places)
    halves = numerics.to_array(places / pari(2) ** shift)
    images = np.vstack([halves, halves[field.model.signature[0] :].conj()])
    # The differences of a generator's conjugates multiply to the root of the discriminant.
    goal = math.log(abs(field.model.discriminant)) / 2 - math.comb(n, 2) * shift * math.log(2)
    count = 0
    for shell in enumeration.shells(form):
        progress.pulse()
        values = images @ np.array(convert.to_lists(pari.matconcat(shell)), float).T
        with np.errstate(divide="ignore"):
            pairs = itertools.combinations(values, 2)
            sizes = sum(np.log(np.abs(a - b)) for a, b in pairs)
        close = (shell[k] for k in np.flatnonzero(np.abs(sizes - goal) < 0.3))
        found = (field.from_coordinates(pari.concat(pari.Col([0]), v)) for v in close)
        yield from sorted(found, key=display.simplicity)
        count += len(shell)
        if count > _MOST_SHORT_VECTORS:
            return


def _by_thue(field: Field) -> Iterator[Number]:
    """All generators of a cubic field modulo Z. The index is a cubic form: Thue's equation."""
    pairs = _GP.pairs_of_index_one(field.model.nf)
    found = (field.from_coordinates(pari.Col([0, *pair])) for pair in pairs)
    yield from sorted(found, key=display.simplicity)


def _candidates(field: Field) -> Iterator[Number]:
    yield from towers.tower_generators(field)
    for polynomial in _classical(field):
        roots = map(field.from_absolute, towers.roots_in(field, polynomial))
        yield from sorted(roots, key=display.simplicity)[:1]
    if field.degree <= _MOST_DEGREE_TO_SEARCH and common_index_divisor(field) is None:
        yield from _short(field)
        log_discriminant = math.log(abs(field.model.integers.discriminant))
        if field.degree == 3 and log_discriminant < _MOST_LOG_DISCRIMINANT_FOR_THUE:
            yield from _by_thue(field)


@cached
def monogenic_generator(field: Field) -> Number | None:
    """An a with Z[a] the ring of integers, the field's own if it serves. None proves nothing."""
    with progress.step("looking for a generator of the ring of integers", field.degree > 8):
        return next(filter(_generates, _candidates(field)), None)
