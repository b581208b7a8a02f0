"""Recipes: plain data from which a rotation, and all its figures, are computed.

docs/rotations.md defines them.
"""

import functools
import itertools
import json
import math
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import numpy as np

from cyclolab.arrays import Array
from cyclolab.engine import Gen, convert, core, pari
from cyclolab.errors import InputError
from cyclolab.fields import inner
from cyclolab.fields.element import FieldElement
from cyclolab.lattices.constructions import kronecker, rotated, symmetric
from cyclolab.lattices.core import products
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.ideal_lattice import IdealLattice
from cyclolab.lattices.core.module import Bounds, Module, coefficient_matrix
from cyclolab.limits import whole_number

Recipe: TypeAlias = dict[str, Any]


def build(recipe: Recipe) -> IdealLattice:
    """The rotation of a recipe. Its Gram matrix is checked exactly."""
    return _build(json.dumps(recipe, sort_keys=True))


@functools.lru_cache(maxsize=256)
def _build(text: str) -> IdealLattice:
    recipe = json.loads(text)
    method = recipe["method"]
    if method == "kronecker":
        return kronecker.kronecker_product(*map(build, recipe["factors"]))
    n = whole_number(recipe["n"], "the dimension", 1, rotated.MAX_DIMENSION)
    if method == "cyclic":
        return rotated.cyclic_rotation(n, recipe["p"])
    if method != "matrix":
        return {
            "cyclotomic": rotated.cyclotomic_rotation,
            "power-of-two": rotated.power_of_two_rotation,
        }[method](n)
    matrix, witness = [[0] * n for _ in range(n)], [0] * n
    for r, c, value in recipe["entries"]:
        matrix[r][c] = matrix[c][r] = value
    for k, value in recipe["witness"]:
        witness[k] = whole_number(value, "an entry of the witness", None)
    if not any(witness):
        raise InputError("the witness must not be zero")
    return symmetric.from_matrix(symmetric.read_matrix(matrix), witness)


def least_product(rotation: IdealLattice) -> Bounds:
    """Bounds on the squared product distance."""
    return products.least_product(core(rotation), Coordinates(), False)


def score(recipe: Recipe) -> float:
    """The logarithm of the proved product distance. It only ranks recipes."""
    if recipe["method"] == "kronecker":
        n = dimension(recipe)
        return sum(score(factor) * n / dimension(factor) for factor in recipe["factors"])
    lower = least_product(build(recipe)).floor
    return (math.log(lower.numerator) - math.log(lower.denominator)) / 2


def dimension(recipe: Recipe) -> int:
    """The dimension of a recipe's rotation."""
    if recipe["method"] == "kronecker":
        return math.prod(map(dimension, recipe["factors"]))
    return int(recipe["n"])


def of_matrix(matrix: Gen, lattice: IdealLattice | None = None) -> Recipe:
    """The recipe for a symmetric matrix, with the best witness that a search finds."""
    n, vector = len(matrix), least_product(lattice or symmetric.from_matrix(matrix, None)).vector
    entries = [[r, c, int(matrix[r, c])] for r in range(n) for c in range(r, n) if matrix[r, c]]
    witness = [[k, a] for k, (a, _) in enumerate(vector) if a]
    return {"method": "matrix", "n": n, "entries": entries, "witness": witness}


def multiplication_matrix(module: Module, element: FieldElement) -> Gen:
    """How an element acts on a basis over Z. On an orthonormal basis the matrix is symmetric."""
    images = coefficient_matrix([element * a for a in module.basis])
    return pari.matsolve(module.coefficients, images)


def of_cubic_lattice(lattice: IdealLattice) -> Recipe:
    """The recipe for a cubic ideal lattice."""
    module = core(lattice).module
    return of_matrix(multiplication_matrix(module, inner.element(module.field, pari.x)), lattice)


def classical(n: int) -> list[Recipe]:
    """The cyclotomic and power-of-two constructions that exist in this dimension."""
    available = {"cyclotomic": pari.isprime(2 * n + 1), "power-of-two": n.bit_count() == 1}
    return [{"method": method, "n": n} for method, exists in available.items() if exists]


def best_product(n: int, pool: Callable[[int], Iterable[Recipe]]) -> Recipe | None:
    """The best Kronecker product of two recipes, from the pools for the divisors of n."""
    sizes = [d for d in range(2, math.isqrt(n) + 1) if n % d == 0]
    pairs = [pair for d in sizes for pair in itertools.product(pool(d), pool(n // d))]
    joined = ({"method": "kronecker", "factors": [*_factors(a), *_factors(b)]} for a, b in pairs)
    for recipe in sorted(joined, key=score, reverse=True):
        try:
            build(recipe)
        except InputError:
            continue
        return recipe
    return None


def _factors(recipe: Recipe) -> list[Recipe]:
    return list(recipe["factors"]) if recipe["method"] == "kronecker" else [recipe]


def path_with_loops(n: int) -> Recipe:
    """The best of the path graphs with a loop at one end and one more: there is one for any n."""

    def matrix(place: int, weight: int) -> Array:
        a: Array = np.eye(n, k=1, dtype=int) + np.eye(n, k=-1, dtype=int)
        a[0, 0] = 1
        a[place, place] += weight
        return a

    def log_discriminant(a: Array) -> float:
        roots = np.linalg.eigvalsh(a)
        return round(float(np.log(np.abs(np.subtract.outer(roots, roots)) + np.eye(n)).sum()), 6)

    for weights in ((w, -w) for w in itertools.count(1)):
        for a in sorted((matrix(k, w) for k in range(n) for w in weights), key=log_discriminant):
            exact = convert.from_rows(a.tolist())
            if pari.polisirreducible(pari.charpoly(exact)):
                return of_matrix(exact, symmetric.from_matrix(exact, [1] + [0] * (n - 1)))
    raise AssertionError("a heavy enough loop makes the polynomial irreducible")
