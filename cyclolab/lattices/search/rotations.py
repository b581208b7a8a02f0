"""Search for rotations of greater product distance, with a checkpoint that survives a kill."""

import contextlib
import functools
import itertools
import math
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from typing import Any

from cyclolab.engine import Gen, convert, core, guarded, pari
from cyclolab.errors import InputError, LimitExceeded
from cyclolab.fields import FieldLike, inner
from cyclolab.inputs.limits import duration, whole_number
from cyclolab.lattices.constructions import catalogue, cubic, recipes, rotated
from cyclolab.lattices.constructions.recipes import Recipe
from cyclolab.lattices.core.ideal_lattice import IdealLattice
from cyclolab.lattices.search import small_fields, weights
from cyclolab.progress import silenced
from cyclolab.running import compiled
from cyclolab.running.interrupts import time_limit
from cyclolab.storage import disk
from cyclolab.values.base import Value
from cyclolab.values.results import Progress

FORMAT, _FORMAT_WITH_BASE = 1, 2
_KEPT = 5
# Past this dimension almost no unimodular lattice is cubic, so small fields are no use.
_MOST_DIMENSION_FOR_FIELDS = 16
_MOST_DIMENSION_FOR_QUICK_POOL = 10
_MOST_DEGREE_OF_WEIGHTS = 7


class RotationSearch(Value, list[IdealLattice]):
    """The list of rotations that `search_rotations` found and verified, the best first.

    It holds up to five `IdealLattice` objects, with different product distances.

    Attributes:
        recipes: For each lattice, a dict of plain values that records how it is built.
        rounds: The number of rounds of annealing, those before a resumption included.
        is_improvement: Whether the best has a greater proved product distance than the `rotation`
            of the same dimension and base.

    >>> cl.search_rotations(4, rounds=1).best.product_distance()
    sqrt(29)/145 (exact)
    """

    recipes: list[Recipe]
    rounds: int
    is_improvement: bool

    @property
    def best(self) -> IdealLattice:
        """The first lattice of the list, which has the greatest proved product distance.

        >>> cl.search_rotations(3, rounds=1).best.dimension
        3
        """
        return self[0]


class _State:
    """The finds so far. They are verified as they come in, also those of a checkpoint."""

    def __init__(self, n: int, base: str, seed: int, path: disk.PathLike | None) -> None:
        self.n, self.base, self.seed, self.path = n, base, seed, path
        self.rounds, self.is_prepared = 0, False
        self.finds: list[Recipe] = []
        self._verified: set[float] = set()
        if path is not None:
            disk.check_writable(path)
            if disk.as_path(path).exists():
                self._resume(path, disk.read_json(path))

    def _resume(self, path: disk.PathLike, saved: Any) -> None:
        try:
            if saved["format"] not in (FORMAT, _FORMAT_WITH_BASE):
                raise InputError(f"its format {saved['format']!r:.20} is not known to this release")
            if saved.get("base", "Q") != self.base:
                raise InputError(f"it is for the base {saved.get('base', 'Q')!s:.20}")
            if (saved["dimension"], saved["seed"]) != (self.n, self.seed):
                raise InputError(
                    f"it is for dimension {saved['dimension']} and seed {saved['seed']}"
                )
            self.rounds = whole_number(saved["rounds"], "rounds", 0)
            self.is_prepared = bool(saved["prepared"])
            for recipe in saved["finds"]:
                self.add(recipe)
        except (KeyError, IndexError, TypeError, ValueError) as error:
            reason = error if isinstance(error, InputError) else "it is not a saved search"
            raise InputError(f"cannot resume from {path}: {reason}. Use another file") from None

    def save(self) -> None:
        if self.path is not None:
            saved = {"format": FORMAT, "dimension": self.n, "seed": self.seed}
            based = {} if self.base == "Q" else {"format": _FORMAT_WITH_BASE, "base": self.base}
            progress = {"rounds": self.rounds, "prepared": self.is_prepared, "finds": self.finds}
            disk.write_json(self.path, saved | based | progress)

    def is_wanted(self, score: float) -> bool:
        """Whether a find with this score would be kept."""
        scores = [recipes.score(find) for find in self.finds]
        is_new = all(abs(score - known) > 1e-6 for known in scores)
        return is_new and (len(scores) < _KEPT or score > scores[-1])

    def add_proposals(self, proposals: list[tuple[float, Any]]) -> None:
        """Verify and add the promising matrices of a round, unless this run has met them."""
        for log_discriminant, matrix in proposals:
            key = round(log_discriminant, 6)
            if self.is_wanted(-log_discriminant / 2) and key not in self._verified:
                self._verified.add(key)
                self.add(
                    recipes.of_matrix(weights.exact_matrix(matrix, self.base), None, self.base)
                )

    def add(self, recipe: Recipe) -> None:
        if (recipes.build(recipe).dimension, recipes.base_of(recipe)) != (self.n, self.base):
            raise InputError("a find has another dimension or base")
        if self.is_wanted(recipes.score(recipe)):
            self.finds = sorted([*self.finds, recipe], key=recipes.score, reverse=True)[:_KEPT]

    def add_field(self, polynomial: Gen) -> bool:
        """Add the cubic lattice of the base's extension by a polynomial, if that has one."""
        module, _ = cubic.find_cubic(
            inner.extension(recipes.base_field(self.base), polynomial, "x")
        )
        if module is not None:
            matrix = module.multiplication(inner.element(module.field, pari.x))
            self.add(recipes.of_matrix(matrix, module, self.base))
        return module is not None

    def report(self) -> str:
        root = math.exp(recipes.score(self.finds[0]) / self.n)
        return f"round {self.rounds}: the best product distance has n-th root {root:.5f}"


def _tasks(state: _State, last: int | None) -> Iterator[tuple[object, ...]]:
    """The arguments of the rounds that are due, up to the round ``last``.

    The rounds take their weights in turn from good fields whose degrees divide n, from Q on.
    """
    n = state.n
    degrees = (d for d in range(1, min(n - 1, _MOST_DEGREE_OF_WEIGHTS) + 1) if n % d == 0)
    rings = [weights.of_degree(d, state.base) for d in degrees]
    numbers = itertools.count(state.rounds) if last is None else range(state.rounds, last)
    return ((*rings[k % len(rings)], n, state.seed, k) for k in numbers)


@functools.cache
def _quick_matrices(n: int) -> list[Gen]:
    """A few good matrices of a small dimension, for their different fields."""
    from cyclolab.lattices.search.annealing import anneal

    if n > _MOST_DIMENSION_FOR_QUICK_POOL:
        return []
    return [convert.from_rows(matrix) for _, matrix in anneal(*weights.of_degree(1), n, 0, 0, 0.3)]


def _pool(n: int, base: str) -> list[Recipe]:
    return [*catalogue.known_recipes(n, base), *map(recipes.of_matrix, _quick_matrices(n))]


@guarded
def _try_small_fields(state: _State) -> None:
    def seeds(degree: int) -> list[Gen]:
        return [pari.charpoly(matrix) for matrix in _quick_matrices(degree)]

    bound = -2 * recipes.score(state.finds[0])
    for polynomial in small_fields.small_fields(state.n, bound - 1e-6, seeds):
        if state.add_field(polynomial):
            return


@guarded
def _try_cm_fields(state: _State, progress: Progress) -> None:
    from cyclolab.lattices.search import cm_fields

    def bound() -> float:
        return math.exp(-2 * recipes.score(state.finds[0]) - 1e-9)

    modulus = core(recipes.base_field(state.base)).modulus
    for count, polynomial in enumerate(cm_fields.small_fields(state.n, modulus, bound), 1):
        if state.add_field(polynomial):
            state.save()
        progress(f"{count} CM fields of smaller discriminant were tried")


def _prepare(state: _State, seconds: float, progress: Progress) -> None:
    """The stages that need PARI: known families, Kronecker products and small fields."""
    n, base = state.n, state.base
    progress("trying the known families and Kronecker products")
    for recipe in (
        *recipes.classical(n, base),
        recipes.path_with_loops(n) if base == "Q" else catalogue.best_recipe(n),
        recipes.best_product(n, lambda d: _pool(d, base)),
    ):
        if recipe is not None:
            state.add(recipes.over(recipe, base))
    state.save()
    if n <= _MOST_DIMENSION_FOR_FIELDS:
        progress("trying fields of small discriminant")
        with contextlib.suppress(LimitExceeded), time_limit(seconds):
            if base == "Q":
                _try_small_fields(state)
            else:
                _try_cm_fields(state, progress)
    state.is_prepared = True
    state.save()


@guarded
def search_rotations(
    n: int,
    seconds: float = 60,
    seed: int = 1,
    executor: Executor | None = None,
    *,
    rounds: int | None = None,
    checkpoint: disk.PathLike | None = None,
    progress: Progress | None = None,
    base: FieldLike | None = None,
) -> RotationSearch:
    """Search for rotated Zⁿ of large product distance, and return the best few.

    It first tries the known families, Kronecker products and fields of small discriminant. Then it
    looks for matrices for `matrix_rotation` by simulated annealing, in rounds. A round depends only
    on the seed and its number. Every find is verified exactly, but the search is not exhaustive.

    Args:
        n: The dimension, from 2 to 128.
        seconds: The time after which the search stops, at the end of a round.
        seed: The seed of the random numbers, an integer of at least 0.
        executor: A ``concurrent.futures`` executor to run the rounds on. None uses all cores.
        rounds: The number of rounds after which to stop, those in the checkpoint included. None
            leaves it to ``seconds``.
        checkpoint: The path of a JSON file that is rewritten after each round. If it exists, the
            search resumes from it. None saves nothing.
        progress: A function that is called with each line of news, such as ``print``. None leaves
            the usual status line.
        base: ``"Q(i)"`` or ``"Q(j)"`` for rotated Z[i]ⁿ or Z[j]ⁿ, from Hermitian matrices. None
            means Q.

    Raises:
        InputError: If n is below 2, ``seconds`` is not positive, or the base is another field; or
            if the checkpoint cannot be written, or is not a saved search with this n, seed and
            base.
        LimitExceeded: If n is above 128.

    >>> cl.search_rotations(7, rounds=2).best.field.discriminant
    20134393
    """
    from cyclolab.lattices.search import annealing, hermitian

    over = recipes.read_base(base)
    annealers: dict[str, Callable[..., list[tuple[float, Any]]]] = {
        "Q": annealing.anneal,
        "Q(i)": functools.partial(hermitian.anneal, twist=1),
        "Q(j)": functools.partial(hermitian.anneal, twist=math.sqrt(3) * 1j),
    }
    n = whole_number(n, "the dimension", 2, rotated.MAX_DIMENSION)
    seconds = duration(seconds, "seconds")
    last = None if rounds is None else whole_number(rounds, "rounds", 0)
    deadline = time.monotonic() + seconds
    report = progress or (lambda _: None)
    state = _State(n, over, whole_number(seed, "the seed", 0), checkpoint)
    with contextlib.nullcontext() if progress is None else silenced():
        if not (state.is_prepared and state.finds):
            _prepare(state, seconds / 2, report)
        results = compiled.in_order(annealers[over], _tasks(state, last), executor)
        with contextlib.closing(results):
            for proposals in results:
                state.add_proposals(proposals)
                state.rounds += 1
                state.save()
                report(state.report())
                if time.monotonic() >= deadline:
                    break
    result = RotationSearch(map(recipes.build, state.finds))
    result.recipes, result.rounds = state.finds, state.rounds
    known = catalogue.rotation(n, base=over)
    result.is_improvement = (
        recipes.least_product(core(result.best)).floor > recipes.least_product(core(known)).floor
    )
    return result
