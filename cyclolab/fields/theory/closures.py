"""The Galois closure over the base, and its group."""

import functools
import itertools
from collections.abc import Iterator

from cyclolab.engine import Gen, cached, pari
from cyclolab.errors import LimitExceeded
from cyclolab.fields.core import display, embeddings, naming, towers
from cyclolab.fields.core.model import Field, Number, store
from cyclolab.fields.theory import maps, resolvents, small_primes
from cyclolab.fields.theory.resolvents import Orbit
from cyclolab.inputs.limits import MAX_DEGREE

_LARGE_PRIME = 2**20
_MOST_DEGREE_OF_TOWER = 24
_QUICK_RESOLVENT = 480


def too_large(field: Field, most: int, verb: str = "has") -> LimitExceeded:
    """The error for a closure whose degree over Q is above a limit."""
    return LimitExceeded(
        f"the Galois closure of {field.name()} over {field.base.name()} {verb} a degree above "
        f"the limit of {most}"
    )


def _seems_larger(field: Field, order: int) -> bool:
    """Whether too few primes split completely for a group of this order: one in |G| does."""
    primes = itertools.islice(small_primes.degree_one_primes(field, _LARGE_PRIME), 10 * order)
    return len(list(itertools.islice(filter(small_primes.Residues.splits, primes), 3))) < 3


_orbits = store("orbits", list[Orbit])
"""The orbit after the last finished round, as the one item of a list, if there is one."""


def _grown(field: Field, most: int) -> Iterator[Orbit]:
    """The orbit after each round, until no label is shared. Finished rounds are kept.

    A caller that lowers ``most`` wants a quick answer, so the resolvents are smaller too.
    """
    kept = _orbits(field)
    limit = resolvents.MOST_DEGREE_OF_RESOLVENT if most == MAX_DEGREE else _QUICK_RESOLVENT
    # A round that is interrupted leaves the orbit half changed, so it is put back only afterwards.
    orbit = kept.pop() if kept else Orbit(field)
    while True:
        kept[:] = [orbit]
        if len(orbit.tuples) > most:
            raise too_large(field, most)
        yield orbit
        if (cell := orbit.cell()) is None:
            return
        label, count = cell
        if (degree := len(orbit.tuples) * count) > limit:
            raise LimitExceeded(
                f"the Galois closure of {field.name()} takes a resolvent of degree {degree}, "
                "which is above the limit"
            )
        kept.clear()
        orbit.advance(label)


def permutations(field: Field, most: int) -> list[list[int]]:
    """The Galois group over the base, unless the closure has a degree above ``most`` over Q."""
    if _seems_larger(field, most // field.base.degree):
        raise too_large(field, most, "seems to have")
    for orbit in _grown(field, most):
        # PARI may see that the orbit's field is Galois before all labels are parted. Its search
        # can take exponential time, so it is the last resort.
        cell = orbit.cell()
        is_costly = cell and len(orbit.tuples) * cell[1] > resolvents.MOST_DEGREE_OF_RESOLVENT
        is_tried = is_costly and field.base.degree == 1 and most == MAX_DEGREE
        if is_tried and (group := maps.group_of(orbit.polynomial)) is not None:
            return maps.as_permutations(group)
    found = orbit.permutations()
    index = {point: k for k, point in enumerate(found[0])}
    return [[index[s[point]] for point in index] for s in found]


def _as_tower(field: Field, degree: int) -> Field:
    """Adjoin conjugates of the field's own generators, one at a time, up to the known degree."""
    base, tower = field.base, field.tower or field
    letter = (tower.naming.symbol.name or "x").partition("_")[0]
    for level in tower.levels[len(base.levels) :]:
        polynomial = towers.minimal_polynomial(base, level.generator)
        while tower.degree < degree:
            lifted = towers.lift_polynomial(tower, base, polynomial)
            left = [f for f, _ in towers.polynomial_factors(tower, lifted) if f.poldegree() > 1]
            if not left:
                break
            factor = min(
                left, key=lambda f: (f.poldegree(), display.write_polynomial(tower, f, "t"))
            )
            tower = towers.simple_extension(
                tower, factor, naming.by_letter(naming.unused_letter(tower, letter))
            )
    return towers.flatten(tower, base)


def _by_primitive_element(field: Field, degree: int) -> Field:
    """The field of the orbit's value. Arithmetic in a high tower would be far slower."""
    orbit = next(orbit for orbit in _grown(field, MAX_DEGREE) if len(orbit.tuples) == degree)
    base, resolvent = field.base, orbit.polynomial
    own = orbit.over_own_place()[0]

    def point(bits: int) -> Gen:
        return orbit.values([own], orbit.weights, bits + orbit.slack(orbit.weights))[0]

    polynomial = towers.over_base(base, resolvent, point)
    root = embeddings.near(point(orbit.precision(orbit.tuples, orbit.weights)))
    closure = towers.simple_extension(
        base, polynomial, naming.by_letter(naming.fresh_letter(field)), root
    )

    @functools.cache
    def inverse_slope() -> Gen:
        return 1 / pari.Mod(resolvent.deriv(), resolvent)

    def y_of(finished: Orbit, point: int) -> Gen:
        value = pari.Mod(finished.interpolate(point), resolvent) * inverse_slope()
        return closure.element(pari.subst(value.lift(), pari.x, pari.x / closure.scale)).value

    def images() -> list[Number]:
        """The conjugates of the closure's x.

        Over one place of the base, two values of y differ as those of x do.
        """
        *_, finished = _grown(field, MAX_DEGREE)
        group, weights = finished.permutations(), [1, *finished.weights]
        y = {point: y_of(finished, point) for point in group[0]}
        steps = (
            sum(c * (y[s[a]] - y[a]) for c, a in zip(weights, own, strict=True)) for s in group
        )
        return [closure.element(closure.x.value + closure.scale * step) for step in steps]

    towers.promised(closure)[field.key] = lambda: closure.element(y_of(orbit, orbit.own))
    maps.known_symmetry(closure).append(images)
    return closure


@cached
def closure(field: Field, order: int) -> Field:
    """The closure of a field that is not Galois, given the order of its group."""
    degree = order * field.base.degree
    build = _as_tower if degree <= _MOST_DEGREE_OF_TOWER else _by_primitive_element
    return build(field, degree)
