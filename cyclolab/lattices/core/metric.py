"""Lengths in any lattice: on its rational Gram matrix, or on a near one with a known error."""

import functools
import itertools
import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import mpmath

from cyclolab.engine import Gen, cached, convert, enumeration, forms, pari, reduction
from cyclolab.engine.enumeration import closest
from cyclolab.errors import LimitExceeded
from cyclolab.fields import FieldElement, is_less, matrix_entries
from cyclolab.lattices.core import bases
from cyclolab.lattices.core.form import Approximated, Form, Nearby
from cyclolab.lattices.core.gram import sizes, splitting, theta
from cyclolab.lattices.core.mixed_signature import Mixed
from cyclolab.values.results import Estimate, Minimum

MOST_STEPS_FOR_MINIMUM = 10**13
_ROUNDING = Fraction(1, 2**200)


@cached
def nearby(form: Form) -> Nearby:
    """The real lattice's Gram matrix with no error, or the nearest to that which there is."""
    if isinstance(form, Approximated):
        return form.nearby
    return Nearby(bases.real_gram(form), Fraction(0))


def for_user(form: Form, vector: Gen | Sequence[int]) -> tuple[Any, ...]:
    """A vector of the real lattice in the lattice's own coordinates."""
    return bases.discrete_coordinates(form).witness(bases.as_pairs(vector, form.rank))


def _listed(gram: Gen, bound: Fraction, doing: str) -> Gen:
    return sizes.listed(gram, bound, doing, theta.size(gram, bound))


@cached
def shortest(form: Form) -> tuple[Fraction, Gen]:
    """The least value of the `nearby` form, and a vector that has it."""
    gram = nearby(form).gram
    reduced = reduction.reduced(gram)
    below_basis = min(sizes.diagonal(reduced)) - forms.norm_step(gram)
    size = sizes.of_ball(reduced, min(below_basis, sizes.typical_minimum(reduced)))
    with sizes.allowed(size, "finding the minimum", MOST_STEPS_FOR_MINIMUM):
        vector = enumeration.shortest_vector(gram)
    return convert.to_fraction(forms.norm_of(gram, vector)), vector


def minimum_bounds(form: Form) -> tuple[Fraction, Fraction]:
    """Rational bounds on the minimum, which meet if the Gram matrix is rational."""
    least, error = shortest(form)[0], nearby(form).error
    return least * (1 - error), least * (1 + error)


@cached
def minimal_vectors(form: Form) -> Gen:
    """The vectors of least length in columns, one of each pair ±v."""
    gram, error = nearby(form)
    near = _listed(gram, minimum_bounds(form)[1] / (1 - error), "listing the minimal vectors")
    if not isinstance(form, Approximated):
        return near
    least = min(convert.columns(near), key=functools.cmp_to_key(form.compare))
    return pari.matconcat([v for v in near if v == least or not form.compare(v, least)])


def minimum(form: Form) -> Minimum[Any]:
    """The least squared length, or close bounds on it, with a vector that has it."""
    lower, upper = minimum_bounds(form)
    vector = minimal_vectors(form)[0] if isinstance(form, Mixed) else shortest(form)[1]
    witness = for_user(form, vector)
    if not isinstance(form, Approximated):
        return Minimum(lower, upper, witness, "by enumeration")
    if isinstance(form, Mixed) and (length := form.length(vector)) is not None:
        return Minimum(length, length, witness, "by enumeration")
    note = "by enumeration, to within rounding"
    return Minimum(_float(lower, -math.inf), _float(upper, math.inf), witness, note)


def _float(value: Fraction, side: float) -> Any:
    """A float on that side of the value. SymPy's serve beyond the range of doubles."""
    if Fraction(1, 10**300) < value < 10**300:
        return math.nextafter(float(value), side)
    import sympy

    return sympy.Float(sympy.Rational(value), 15) * (1 + math.copysign(1e-15, side))


def square_root_within(square: Fraction, n: int, error: Fraction) -> Estimate:
    """The root of a product of up to 2n squared lengths, each with this relative error."""
    try:
        value = float(mpmath.sqrt(mpmath.mpf(square.numerator) / square.denominator))
        reach = value * (math.expm1(-n * math.log1p(-error)) + 1e-15) + math.ulp(value)
        return Estimate(value, float(Fraction(reach)))
    except OverflowError:
        raise LimitExceeded("the result is too large for a float: scale the lattice") from None


def _is_within(
    form: Approximated, vector: Gen, bound: Fraction, exact: FieldElement | None
) -> bool:
    """Whether a vector's squared length is at most the bound, or ``exact`` if that is given.

    ``exact`` is an irrational number that the bound stands for.
    """
    if exact is None or not isinstance(form, Mixed):
        return form.compare(vector, bound) <= 0
    below, above = (form.compare(vector, bound * (1 + s * _ROUNDING)) for s in (-1, 1))
    if below == above:
        return below < 0
    if (length := form.length(vector)) is None:
        raise LimitExceeded("a squared length is too near to the irrational bound to compare them")
    ((own, limit),) = matrix_entries.in_one_field([[[length, exact]]])[1][0]
    return not is_less(limit, own)


def short_vectors(form: Form, bound: Fraction, exact: FieldElement | None) -> list[tuple[Any, ...]]:
    """The non-zero vectors up to a bound, by length and then by coordinates."""
    gram, error = nearby(form)
    found = _listed(gram, bound / (1 - 2 * error), "listing the vectors up to that bound")
    if not len(found):
        return []
    norms = map(int, forms.norms_of(gram / pari.content(gram), found))
    pairs = list(zip(norms, convert.to_lists(found), strict=True))
    if isinstance(form, Approximated):
        sure = bound / (1 + 2 * error) / convert.to_fraction(pari.content(gram))
        pairs = [
            (m, v) for m, v in pairs if m <= sure or _is_within(form, pari.Col(v), bound, exact)
        ]
    ordered = [v for _, v in sorted(pairs + [(m, [-c for c in v]) for m, v in pairs])]
    return [tuple(v) if len(gram) == form.rank else for_user(form, v) for v in ordered]


def _closest(gram: Gen, point: Gen) -> Gen:
    """A nearest lattice point for a reduced Gram matrix, unless the search would be too long."""
    to_rounded = convert.to_fraction(forms.norm_of(gram, point - pari.round(point)))
    reach = min(sizes.typical_minimum(gram), *sizes.diagonal(gram), to_rounded)
    size = sizes.of_ball(gram, reach)
    with sizes.allowed(size, "finding the closest vector", closest.MOST_STEPS):
        return pari.Col(closest.Search(gram).nearest(list(map(convert.to_fraction, point)))[0])


def closest_vector(form: Form, point: Sequence[Fraction]) -> tuple[Any, ...]:
    """A nearest point to one that is given on the real lattice's basis, summand by summand."""
    gram = nearby(form).gram
    summands = splitting.visible_summands(gram)
    target = pari.Col(list(map(convert.from_fraction, point)))
    coordinates = iter(pari.matsolve(pari.matconcat(summands), target))
    nearest = []
    for basis in summands:
        part = pari.Col(list(itertools.islice(coordinates, len(basis))))
        nearest.append(basis * _closest(forms.transformed(gram, basis), part))
    return for_user(form, pari.vecsum(nearest))
