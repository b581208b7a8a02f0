"""The best rotation that we know in each dimension, and the families by name."""

import functools
import json
from collections.abc import Callable, Sequence
from importlib import resources

from cyclolab.engine import convert, guarded, pari
from cyclolab.errors import InputError
from cyclolab.fields import FieldLike
from cyclolab.inputs.limits import whole_number
from cyclolab.lattices.constructions import cubic, diversity, kronecker, recipes, rotated
from cyclolab.lattices.constructions.recipes import Recipe
from cyclolab.lattices.core.ideal_lattice import IdealLattice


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
    real = None if base == "Q" else best_recipe(n)
    found = [recipe for recipe in (*recipes.classical(n, base), real, product) if recipe]
    best = max(found or [recipes.path_with_loops(n)], key=lambda r: round(recipes.score(r), 9))
    return recipes.over(best, base)


def known_recipes(n: int, base: str = "Q") -> list[Recipe]:
    """The best recipe, and others from different fields to pair with it, real ones included."""
    found = [best_recipe(n, base), *recipes.classical(n, base)]
    return found if base == "Q" else [r for r in found if r["method"] != "real"] + known_recipes(n)


def _papers_recipes(n: int) -> list[Recipe]:
    """The rotations of Bayer-Fluckiger, Oggier and Viterbo in one dimension."""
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
    return cubic.cubic_lattice(f"sqrt({p or 5})")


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
    """A rotated Zⁿ from a number field, by default the best that cyclolab knows.

    The result is an `IdealLattice` on an orthonormal basis, so its generator matrix is orthogonal,
    or unitary over a complex base. Best means of full diversity and of the greatest
    `IdealLattice.product_distance`. Its figures are proved, but it is not claimed to be the best
    possible.

    Args:
        n: The dimension, from 1 to 128.
        method: A family of real rotations to use, or None for the best. ``"cyclotomic"`` needs
            2n + 1 to be prime. ``"cyclic"`` needs an odd n ≥ 3. ``"mixed"`` is the best Kronecker
            product of those. ``"quadratic"`` needs n = 2, and ``"power-of-two"`` a power of 2.
            ``"prime-power"`` needs 2n = φ(pᵏ) for an odd prime p, where φ is Euler's function.
            ``"hadamard"`` has n = 2, 3, 4, 6, 8 and 12. ``"half-diversity"`` needs an even n with
            no prime factor above 3, and has diversity n/2.
        p: The prime that ramifies in the field, for three of the families. For ``"quadratic"`` the
            field is Q(√p), by default Q(√5). For ``"cyclic"`` it is a prime that is 1 modulo n, by
            default the least; or n itself; or a list of such primes. For ``"prime-power"`` the
            default is the largest that fits.
        base: ``"Q(i)"`` or ``"Q(j)"`` for a rotated Z[i]ⁿ or Z[j]ⁿ, which is never worse than the
            real one. With a ``method`` it is the real matrix on complex coordinates. None means Q.

    Raises:
        InputError: If n is below 1; if the method is unknown, or has no lattice of this n and p; if
            p is given to a method that takes none; or if the base is another field, or is complex
            for ``"half-diversity"``.
        NoSuchLattice: If ``"quadratic"`` or ``"prime-power"`` finds no rotated Zⁿ in its field.
        LimitExceeded: If n is above 128, or the primes of ``"cyclic"`` give a conductor above
            20 000.

    References:
        Bayer-Fluckiger, Oggier and Viterbo, "New Algebraic Constructions of Rotated Zⁿ-Lattice
        Constellations for the Rayleigh Fading Channel".

        Boutros and Viterbo, "Signal Space Diversity: a Power and Bandwidth Efficient Diversity
        Technique for the Rayleigh Fading Channel".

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
        return _FAMILIES_WITH_PRIME[name](n, None if p is None else convert.prime_number(p, "p"))
    if name not in _FAMILIES:
        known = ", ".join(sorted([*_FAMILIES, *_FAMILIES_WITH_PRIME, "cyclic"]))
        raise InputError(f"there is no method {name!r:.40}: use one of {known}")
    if p is not None:
        raise InputError(f"the method {name} takes no p")
    return _FAMILIES[name](n)
