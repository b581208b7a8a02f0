"""The best rotation that we know in each dimension, and the families by name."""

import functools
import json
from collections.abc import Callable, Sequence
from importlib import resources

from cyclolab.engine import guarded, pari
from cyclolab.engine.convert import prime_number
from cyclolab.errors import InputError
from cyclolab.fields.field import FieldLike
from cyclolab.lattices.constructions import diversity, kronecker, recipes, rotated
from cyclolab.lattices.constructions.cubic import cubic_lattice
from cyclolab.lattices.constructions.recipes import Recipe
from cyclolab.lattices.core.ideal_lattice import IdealLattice
from cyclolab.limits import whole_number


@functools.cache
def _stored(base: str = "Q") -> dict[str, Recipe]:
    path = resources.files(__package__) / "catalogue.json"
    return dict(json.loads(path.read_text(encoding="utf-8"))[base])


@functools.cache
def best_recipe(n: int, base: str = "Q") -> Recipe:
    """The stored recipe, or else the best of the general constructions, the simplest in a tie."""
    if str(n) in _stored(base):
        return _stored(base)[str(n)]
    product = recipes.best_product(n, lambda d: known_recipes(d, base))
    real = [] if base == "Q" else [best_recipe(n)]
    found = [*recipes.classical(n, base), *real, *([product] if product else [])]
    best = max(found or [recipes.path_with_loops(n)], key=lambda r: round(recipes.score(r), 9))
    return recipes.over(best, base)


def known_recipes(n: int, base: str = "Q") -> list[Recipe]:
    """The best recipe, and others from different fields to pair with it, real ones included."""
    found = [best_recipe(n, base), *recipes.classical(n, base)]
    return found if base == "Q" else [r for r in found if r["method"] != "real"] + known_recipes(n)


def _papers_recipes(n: int) -> list[Recipe]:
    found = [r for r in recipes.classical(n) if r["method"] == "cyclotomic" or n == 2]
    if n > 2 and pari.isprime(n):
        found += [{"method": "cyclic", "n": n, "p": p} for p in (rotated.least_prime(n), n)]
    product = recipes.best_product(n, _papers_recipes)
    return [*found, product] if product else found


def _mixed(n: int) -> IdealLattice:
    product = recipes.best_product(n, _papers_recipes)
    if product is None:
        raise InputError(
            f"no Kronecker product of cyclotomic and cyclic constructions has dimension {n}"
        )
    return recipes.build(product)


def _quadratic(n: int, p: int | None) -> IdealLattice:
    if n != 2:
        raise InputError(f"a quadratic field gives the dimension 2, not {n}")
    return cubic_lattice(f"sqrt({p or 5})")


_FAMILIES: dict[str, Callable[[int], IdealLattice]] = {
    "best": lambda n: recipes.build(best_recipe(n)),
    "cyclotomic": rotated.cyclotomic_rotation,
    "mixed": _mixed,
    "power-of-two": rotated.power_of_two_rotation,
    "half-diversity": diversity.half_diversity_rotation,
    "hadamard": diversity.hadamard_rotation,
}
_FAMILIES_WITH_PRIME = {"quadratic": _quadratic, "prime-power": diversity.prime_power_rotation}


@guarded
def rotation(
    n: int,
    method: str | None = None,
    *,
    p: int | Sequence[int] | None = None,
    base: FieldLike | None = None,
) -> IdealLattice:
    """A rotated Zⁿ, by default the one of greatest product distance that we know, for n up to 128.

    With the ``base`` Q(i) or Q(j) it is a unitary matrix for Z[i]ⁿ or Z[j]ⁿ, never worse than the
    real one.

    ``method`` picks a real family: ``"cyclotomic"``, ``"cyclic"``, ``"mixed"``, ``"quadratic"``,
    ``"power-of-two"``, ``"prime-power"``, ``"hadamard"`` or ``"half-diversity"``. For the cyclic,
    quadratic and prime-power families ``p`` is the prime that ramifies; a list of primes gives
    Case III of the cyclic one.

    >>> cl.rotation(4, base="Q(i)").product_distance()
    1/16 (exact)
    >>> cl.rotation(4).product_distance()
    sqrt(29)/145 (exact)
    >>> cl.rotation(3, "cyclic", p=13).generator_matrix()[0].round(4)
    array([ 0.9064, -0.2482,  0.3419])
    """
    n = whole_number(n, "the dimension", 1, rotated.MAX_DIMENSION)
    name = str(method or "best").lower().replace("_", "-")
    if (over := recipes.read_base(base)) == "Q":
        return _real_rotation(n, name, p)
    if name == "best" and p is None:
        return recipes.build(best_recipe(n, over))
    if (real := _real_rotation(n, name, p)).diversity < n:
        raise InputError(f"the method {name} does not give full diversity, so it takes no base")
    return kronecker.extended(real, recipes.base_field(over))


def _real_rotation(n: int, name: str, p: int | Sequence[int] | None) -> IdealLattice:
    if name == "cyclic":
        return rotated.cyclic_rotation(n, p)
    if name in _FAMILIES_WITH_PRIME:
        return _FAMILIES_WITH_PRIME[name](n, None if p is None else prime_number(p, "p"))
    if name not in _FAMILIES:
        known = ", ".join(sorted([*_FAMILIES, *_FAMILIES_WITH_PRIME, "cyclic"]))
        raise InputError(f"there is no method {name!r:.40}: use one of {known}")
    if p is not None:
        raise InputError(f"the method {name} takes no p")
    return _FAMILIES[name](n)
