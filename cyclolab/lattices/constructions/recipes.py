"""Recipes: plain data from which a rotation, and all its figures, are computed.

docs/rotations.md defines them.
"""

import contextlib
import functools
import itertools
import json
import math
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import numpy as np

from cyclolab.discrete.alphabets import Kind
from cyclolab.engine import Gen, convert, core, pari
from cyclolab.errors import InputError
from cyclolab.fields import FieldLike, NumberField, inner
from cyclolab.inputs.arrays import Array
from cyclolab.inputs.limits import whole_number
from cyclolab.lattices.constructions import cyclotomic, kronecker, rotated, symmetric
from cyclolab.lattices.core import bases, products
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.ideal_lattice import IdealLattice
from cyclolab.lattices.core.module import Bounds, FieldForm

Recipe: TypeAlias = dict[str, Any]

BASES: dict[str, Kind] = {"Q": "PAM", "Q(i)": "QAM", "Q(j)": "HEX"}
"""The names that recipes have for their bases."""


def base_field(base: str) -> NumberField:
    """Q, Q(i) or Q(j), by its name."""
    return Coordinates.of_kind(BASES[base]).field


def read_base(base: FieldLike | None) -> str:
    """The name of Q, Q(i) or Q(j), however the field is written."""
    field = NumberField("Q" if base is None else base)
    by_discriminant = {1: "Q", -4: "Q(i)", -3: "Q(j)"}
    if field.degree > 2 or field.discriminant not in by_discriminant:
        raise InputError(f"the base must be Q, Q(i) or Q(j), not {inner.name(field)}")
    return by_discriminant[field.discriminant]


def build(recipe: Recipe) -> IdealLattice:
    """The rotation of a recipe. Its Gram matrix is checked exactly."""
    return _build(json.dumps(recipe, sort_keys=True))


@functools.lru_cache(maxsize=256)
def _build(text: str) -> IdealLattice:
    recipe = json.loads(text)
    method = recipe["method"]
    if method == "kronecker":
        base_of(recipe)  # It refuses factors over different complex bases.
        return kronecker.of_rotations(list(map(build, recipe["factors"])))
    if method == "real":
        return kronecker.extended(build(recipe["of"]), base_field(recipe["base"]))
    n = whole_number(recipe["n"], "the dimension", 1, rotated.MAX_DIMENSION)
    if method == "cyclic":
        return rotated.cyclic_rotation(n, recipe["p"])
    if method == "roots-of-unity":
        return cyclotomic.unitary_rotation(n, _order(recipe["base"], n))
    if method == "matrix":
        return _of_entries(n, recipe["entries"], recipe["witness"], base_of(recipe))
    return {
        "cyclotomic": rotated.cyclotomic_rotation,
        "power-of-two": rotated.power_of_two_rotation,
    }[method](n)


def _order(base: str, n: int) -> int:
    """The order of the root of unity in the base whose n-th root is taken."""
    return {"Q(i)": 4, "Q(j)": 3 if n % 2 else 6}[base]


def _of_entries(
    n: int, entries: list[list[int]], witness: list[list[int]], base: str
) -> IdealLattice:
    """The rotation of a Hermitian matrix, from the non-zero entries of its upper triangle."""
    field = base_field(base)

    def number(*parts: int) -> Gen:
        whole = [whole_number(part, "an entry of the recipe", None) for part in parts]
        if len(whole) != field.degree:
            raise InputError(f"an entry over {base} has {field.degree} parts, not {len(whole)}")
        return core(field(sum(c * field.generator**k for k, c in enumerate(whole)))).absolute

    rows, vector = [[pari(0)] * n for _ in range(n)], [pari(0)] * n
    for r, c, *parts in entries:
        rows[r][c] = number(*parts)
        rows[c][r] = inner.conjugated(rows[r][c], field)
    for k, *parts in witness:
        vector[k] = number(*parts)
    matrix = convert.from_rows(rows)
    if not any(vector):
        raise InputError("the witness must not be zero")
    if convert.plain(matrix.mattranspose() - inner.conjugated(matrix, field)):
        raise InputError("the diagonal of the matrix must be real")
    return symmetric.from_matrix(matrix, vector, field)


def base_of(recipe: Recipe) -> str:
    """The name of the base of a recipe's rotation."""
    bases = set(map(base_of, recipe.get("factors", ()))) | {recipe.get("base", "Q")}
    if len(bases - {"Q"}) > 1:
        raise InputError("a Kronecker product needs factors over one base, or over Q")
    return max(bases, key=len)


def over(recipe: Recipe, base: str) -> Recipe:
    """The recipe as it is, or if it is real, with coordinates in a complex base."""
    return recipe if base_of(recipe) == base else {"method": "real", "base": base, "of": recipe}


def least_product(model: FieldForm) -> Bounds:
    """Bounds on the squared product distance of a rotation."""
    return products.least_product(model, bases.discrete_coordinates(model), False)


def score(recipe: Recipe) -> float:
    """The logarithm of the proved product distance. It only ranks recipes."""
    if recipe["method"] == "kronecker":
        n = dimension(recipe)
        return sum(score(factor) * n / dimension(factor) for factor in recipe["factors"])
    if recipe["method"] == "real":
        return score(recipe["of"])
    lower = least_product(core(build(recipe))).floor
    return (math.log(lower.numerator) - math.log(lower.denominator)) / 2


def dimension(recipe: Recipe) -> int:
    """The dimension of a recipe's rotation."""
    if recipe["method"] == "kronecker":
        return math.prod(map(dimension, recipe["factors"]))
    return dimension(recipe["of"]) if recipe["method"] == "real" else int(recipe["n"])


def of_matrix(matrix: Gen, model: FieldForm | None = None, base: str = "Q") -> Recipe:
    """The recipe for a symmetric or Hermitian matrix, with the best witness that a search finds."""
    n, field = len(matrix), base_field(base)
    vector = least_product(model or core(symmetric.from_matrix(matrix, None, field))).vector

    def parts(entry: Gen) -> list[int]:
        return list(map(int, convert.coefficients(convert.plain(entry), pari.y, field.degree)))

    places = [(r, c) for r in range(n) for c in range(r, n) if matrix[r, c]]
    entries = [[r, c, *parts(matrix[r, c])] for r, c in places]
    witness = [[k, *point[: field.degree]] for k, point in enumerate(vector) if any(point)]
    stated = {} if base == "Q" else {"base": base}
    return {"method": "matrix", **stated, "n": n, "entries": entries, "witness": witness}


def classical(n: int, base: str = "Q") -> list[Recipe]:
    """The constructions from cyclotomic fields that exist in this dimension over this base."""
    if base != "Q":
        exists = all(_order(base, n) % p == 0 for p, _ in convert.factor_integer(n))
        return [{"method": "roots-of-unity", "base": base, "n": n}] if exists else []
    available = {"cyclotomic": pari.isprime(2 * n + 1), "power-of-two": n.bit_count() == 1}
    return [{"method": method, "n": n} for method, exists in available.items() if exists]


def best_product(n: int, pool: Callable[[int], Iterable[Recipe]]) -> Recipe | None:
    """The best Kronecker product of two recipes, from the pools for the divisors of n."""
    sizes = [d for d in range(2, math.isqrt(n) + 1) if n % d == 0]
    pairs = [pair for d in sizes for pair in itertools.product(pool(d), pool(n // d))]
    joined = ({"method": "kronecker", "factors": _factors(a, b)} for a, b in pairs)
    for recipe in sorted(joined, key=_preference, reverse=True):
        with contextlib.suppress(InputError):  # The fields may not be linearly disjoint.
            build(recipe)
            return recipe
    return None


def _factors(*parts: Recipe) -> list[Recipe]:
    """The factors of a product of recipes, with none that is itself a product.

    The complex ones lead, as a compositum is quick to build from a rational polynomial.
    """
    flat = (factor for part in parts for factor in part.get("factors", [part]))
    return sorted(flat, key=lambda factor: base_of(factor) == "Q")


def _preference(product: Recipe) -> float:
    """The `score` of a product, with ties among roots of unity going to the fewest factors."""
    return score(product) - (1e-9 * len(product["factors"]) if base_of(product) != "Q" else 0)


def path_with_loops(n: int) -> Recipe:
    """The best of the path graphs with a loop at one end and one more: there is one for any n."""
    loops = [np.diag(row) for row in np.eye(n, dtype=int)]
    path = np.eye(n, k=1, dtype=int) + np.eye(n, k=-1, dtype=int) + loops[0]

    def log_discriminant(a: Array) -> float:
        roots = np.linalg.eigvalsh(a)
        return round(float(np.log(np.abs(np.subtract.outer(roots, roots)) + np.eye(n)).sum()), 6)

    for size in itertools.count(1):
        graphs = (path + weight * loop for loop in loops for weight in (size, -size))
        for a in sorted(graphs, key=log_discriminant):
            exact = convert.from_rows(a.tolist())
            if pari.polisirreducible(pari.charpoly(exact)):
                return of_matrix(exact, core(symmetric.from_matrix(exact, [1] + [0] * (n - 1))))
    raise AssertionError("a heavy enough loop makes the polynomial irreducible")
