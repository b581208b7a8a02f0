"""The Galois closure over the base, made by adjoining one root at a time."""

import itertools
import math
from functools import cached_property

from cyclolab import progress
from cyclolab.engine import Exact, Gen, cached, convert, pari
from cyclolab.errors import LimitExceeded
from cyclolab.fields.core import display, naming, towers
from cyclolab.fields.core.model import Field, Number
from cyclolab.fields.theory import maps, reductions
from cyclolab.fields.theory.reductions import Residues

_LARGE_PRIME = 2**20


def _steps(tower: Field, base: Field) -> list[Field]:
    """The simple extensions that lead from the base up to a tower."""
    return [] if tower.key == base.key else [*_steps(tower.base, base), tower]


def _too_large(field: Field, most: int, verb: str) -> LimitExceeded:
    return LimitExceeded(
        f"the Galois closure of {field.name()} over {field.base.name()} {verb} a degree above "
        f"the limit of {most}"
    )


def _seems_larger(field: Field, order: int) -> bool:
    """Whether too few primes split completely for a group of this order: one in |G| does."""
    primes = itertools.islice(reductions.degree_one_primes(field, _LARGE_PRIME), 10 * order)
    return len(list(itertools.islice(filter(Residues.splits, primes), 3))) < 3


class Closure(Exact):
    """A ``tower`` on a field, which grows to hold its generators' conjugates over the base."""

    def __init__(self, field: Field) -> None:
        self._base, self.tower = field.base, field.tower or field
        self._roots: list[Number] = []
        # Polynomials whose roots are not listed yet, each with the field of its coefficients.
        self._pending: list[tuple[Field, Gen]] = []
        for level in _steps(self.tower, self._base):
            if level.base.key == self._base.key:
                self._take_generator(level)
            else:
                polynomial = towers.minimal_polynomial(self._base, level.generator)
                self._pending.append((self._base, polynomial))

    def _take_generator(self, level: Field) -> None:
        """List a level's generator, and leave its conjugates over the level below to be found."""
        root, polynomial = level.generator, level.minimal_polynomial
        self._roots.append(root)
        if level.relative_degree == 2:
            self._roots.append(level.element(-root.value - polynomial[1]))
        elif level.relative_degree > 2:
            lifted = towers.lift_polynomial(level, level.base, polynomial)
            self._pending.append((level, lifted // (pari.x - root.absolute)))

    def _factor(self) -> None:
        """Split the pending polynomials over the tower. The simplest factor that is left leads."""
        tower, left = self.tower, []
        for source, polynomial in self._pending:
            for f, _ in towers.factors(tower, towers.lift_polynomial(tower, source, polynomial)):
                if f.poldegree() == 1:
                    self._roots.append(tower.from_absolute(-f[0]))
                else:
                    left.append(f)
        if len(left) > 1:
            left.sort(key=lambda f: (f.poldegree(), display.write_polynomial(tower, f, "t")))
        self._pending = [(tower, f) for f in left]

    def grow(self, order: int | None, most: int) -> bool:
        """Adjoin roots until none is left, or the degree over the base is the group's ``order``.

        It stops with False where the degree over Q would pass ``most``.
        """
        letter = (self.tower.naming.symbol.name or "x").partition("_")[0]
        while self._pending and self.tower.degree != (order or 0) * self._base.degree:
            self._factor()
            if not self._pending:
                break
            _, polynomial = self._pending.pop(0)
            if polynomial.poldegree() * self.tower.degree > most:
                return False
            name = naming.by_letter(naming.unused(self.tower, letter))
            self.tower = towers.simple_extension(self.tower, polynomial, name)
            self._take_generator(self.tower)
        return True

    @cached_property
    def _action(self) -> tuple[list[Number], list[list[int]]]:
        """Roots, and for each automorphism the index of each root's image.

        The generators of the levels lead, and a root may be listed again. Modulo a prime that
        splits completely, the maps to the prime field differ from one of them by the automorphisms.
        """
        self._factor()
        steps = _steps(self.tower, self._base)
        roots = [*(level.generator for level in steps), *self._roots]
        denominator = math.lcm(*(convert.denominator(a.value) for a in roots))
        primes = reductions.degree_one_primes(steps[0], _LARGE_PRIME)
        usable = (r for r in primes if denominator % r.p and r.splits())
        table = next(filter(None, (_values(steps, roots, r) for r in usable)))
        return roots, [[table[0].index(value) for value in row] for row in table]

    def permutations(self) -> list[list[int]]:
        """The automorphisms over the base, as permutations of the distinct roots."""
        images = self._action[1]
        distinct = {root: k for k, root in enumerate(sorted(set(images[0])))}
        return [[distinct[row[root]] for root in distinct] for row in images]

    def _images(self, field: Field) -> list[Number]:
        """The images of the tower's y in the flattened ``field``. It is linear in the levels' x."""
        roots, images = self._action
        lifted = {k: towers.lift(field, roots[k]).value for k in set(images[0])}
        found = []
        for row in images:
            y = towers.lift(field, self._base.y).value
            for level, k in zip(_steps(self.tower, self._base), row, strict=False):
                y = level.scale * lifted[k] + level.model.shift * y
            found.append(field.element(y * field.scale))
        return found

    @cached_property
    def field(self) -> Field:
        """The tower as a simple extension of the base."""
        field = towers.flatten(self.tower, self._base)
        maps.known_symmetry(field).append(lambda: self._images(field))
        return field


def _values(steps: list[Field], roots: list[Number], residues: Residues) -> list[list[int]] | None:
    """The roots under each map to the prime field that extends the base's, if there are enough."""
    one, rows = residues.y**0, [([0] * len(roots), residues.y)]
    for level in steps:
        modulus = pari.liftall(level.modulus) * one
        own = {k: pari.liftall(a.value) * one for k, a in enumerate(roots) if a.field is level}
        extended = []
        for row, y in rows:
            xs = pari.polrootsmod(pari.subst(modulus, pari.y, y).lift(), residues.p)
            if len(xs) < level.relative_degree:
                return None
            for x in xs:
                values = {
                    k: int(pari.substvec(f, [pari.x, pari.y], [x, y]).lift())
                    for k, f in own.items()
                }
                extended.append(
                    ([values.get(k, v) for k, v in enumerate(row)], x + level.model.shift * y)
                )
        rows = extended
    table = [row for row, _ in rows]
    # Two roots are equal if they agree under all the maps. No others may agree under one.
    return table if len(set(table[0])) == len(set(zip(*table, strict=True))) else None


@cached
def _finished(field: Field) -> list[Closure]:
    return []


def closure(field: Field, order: int | None, most: int) -> Closure:
    """The closure of a field that is not Galois, unless its degree over Q is above ``most``.

    ``order`` is that of the group, if it is known.
    """
    if not _finished(field):
        if order is None and _seems_larger(field, most // field.base.degree):
            raise _too_large(field, most, "seems to have")
        with progress.step("building the Galois closure", field.degree > 4):
            found = Closure(field)
            if (order or 0) * field.base.degree > most or not found.grow(order, most):
                raise _too_large(field, most, "has")
        _finished(field).append(found)
    return _finished(field)[0]
