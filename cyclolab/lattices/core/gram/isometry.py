"""Isometries and automorphisms, summand by summand, with Plesken and Souvignier's search."""

import contextlib
import math
from collections.abc import Sequence
from fractions import Fraction

from cyclolab import progress
from cyclolab.engine import Gen, convert, forms, pari, reduction
from cyclolab.errors import CyclolabError, LimitExceeded
from cyclolab.lattices.core.gram import backtracking, balancing, sizes, splitting, theta

_MOST_BITS = 24
_FEW_VECTORS, _CHEAP_VECTORS, _MOST_VECTORS = 500, 20_000, 2_000_000
_DOING = "the search for an isometry"


def _count(gram: Gen, bound: Fraction) -> float:
    """About how many vectors PARI would list up to a bound, or infinity if it cannot."""
    if max(convert.size_in_bits(gram), int(bound).bit_length()) > _MOST_BITS:
        return math.inf
    size = theta.size(gram, bound)
    return size.points if size.steps <= sizes.MOST_STEPS else size.steps


def _work(gram: Gen) -> float:
    """About how many vectors PARI would list: those up to the longest of the basis."""
    return _count(gram, max(sizes.diagonal(gram)))


def _on_short_basis(system: Sequence[Gen]) -> tuple[Gen, list[Gen]]:
    """A basis that is short for the leading form, and all the forms on it."""
    change = reduction.lll(system[0])
    change *= splitting.shortened(forms.transformed(system[0], change))
    return change, [forms.transformed(form, change) for form in system]


def _checked_size(system: Sequence[Gen]) -> float:
    """The `_work` of the leading form, unless the system is too much for PARI's search."""
    if max(map(convert.size_in_bits, system)) > _MOST_BITS:
        raise LimitExceeded(f"{_DOING} would need entries of more than {_MOST_BITS} bits here")
    if (count := _work(system[0])) > _MOST_VECTORS:
        raise LimitExceeded(
            f"{_DOING} would need a list of {sizes.about(count)} vectors, and the limit is "
            f"{_MOST_VECTORS}"
        )
    return count


def _spanned(gram: Gen, bound: Fraction) -> Gen:
    """The elementary divisors of the sublattice that the vectors up to a bound generate."""
    vectors = sizes.listed(gram, bound, _DOING)
    return pari.matsnf(pari.mathnf(vectors)) if len(vectors) else pari([])


def _of_systems(first: Sequence[Gen], second: Sequence[Gen]) -> Gen | None:
    """A T with Tᵀ·B·T = A for each A of the first forms and the B beside it, or None.

    The leading forms are positive definite.
    """
    scales = [pari.content(form) for form in first]
    if scales != [pari.content(form) for form in second]:
        return None
    if pari.matdet(first[0]) != pari.matdet(second[0]):
        return None
    (u, a), (v, b) = (
        _on_short_basis([form / scale for form, scale in zip(system, scales, strict=True) if scale])
        for system in (first, second)
    )
    if max(sizes.diagonal(a[0])) > max(sizes.diagonal(b[0])):
        back = _searched(b, a)
        return None if back is None else v * (u * back) ** -1
    found = pari.matid(len(u)) if a == b else _searched(a, b)
    return None if found is None else v * found * u**-1


def _searched(a: list[Gen], b: list[Gen]) -> Gen | None:
    """The T of `_of_systems`, for systems on short bases of which ``a`` has the shorter.

    Counting short vectors tells most lattices apart far sooner than a search.
    """
    least, most = min(sizes.diagonal(a[0])), max(sizes.diagonal(a[0]))
    if theta.series(a[0], least) != theta.series(b[0], least):
        return None
    count = _checked_size(a)
    if most > least and theta.series(a[0], most) != theta.series(b[0], most):
        return None
    if _count(a[0], least) < _CHEAP_VECTORS and _spanned(a[0], least) != _spanned(b[0], least):
        return None
    if len(a) == 1 and count > _FEW_VECTORS:
        with contextlib.suppress(backtracking.GaveUp):
            return backtracking.isometry(a[0], b[0])
    with progress.step("searching for an isometry", count > _CHEAP_VECTORS or len(a[0]) > 20):
        return pari.qfisom(a, b) or None


def _is_plain(gram: Gen) -> bool:
    """Whether PARI's search is quick on the form as it is."""
    return _work(gram / pari.content(gram)) <= _CHEAP_VECTORS


def _of_indecomposables(a: Gen, b: Gen) -> Gen | None:
    """A T with Tᵀ·b·T = a for two reduced forms that do not split, or None."""
    if a == b:
        return pari.matid(len(a))
    if _invariants(a) != _invariants(b):
        return None
    if _is_plain(a) or _is_plain(b) or (first := balancing.balanced(a)) is None:
        return _of_systems([a], [b])
    if (second := balancing.balanced(b)) is None or first.labels != second.labels:
        return None
    return _from_dual(_of_systems(first.forms, second.forms), a, b)


def _from_dual(dual: Gen | None, a: Gen, b: Gen) -> Gen | None:
    """The isometry from a to b that an isometry of their balanced forms gives, or None.

    Only independent forms were matched. The rest follow if the lattices are isometric at all.
    """
    matrix = None if dual is None else dual.mattranspose() ** -1
    return matrix if matrix is not None and forms.transformed(b, matrix) == a else None


def _invariants(gram: Gen) -> tuple[object, ...]:
    scale = pari.content(gram)
    return len(gram), scale, forms.norm_step(gram), pari.matsnf(gram / scale)


def _check(matrix: Gen, first: Gen, second: Gen) -> None:
    if convert.denominator(matrix) != 1 or forms.transformed(second, matrix) != first:
        raise CyclolabError("an isometry failed its check: please report this input")


def between(first: Gen, second: Gen) -> Gen | None:
    """An integer matrix T with Tᵀ·second·T = first, which is checked, or None."""
    if first == second:
        return pari.matid(len(first))
    if _invariants(first) != _invariants(second):
        return None
    sources, targets = splitting.summands(first), splitting.summands(second)
    if sorted(map(len, sources)) != sorted(map(len, targets)):
        return None
    images = []
    for source in sources:
        part = forms.transformed(first, source)
        maps = (_of_indecomposables(part, forms.transformed(second, t)) for t in targets)
        k, found = next(((k, m) for k, m in enumerate(maps) if m is not None), (0, None))
        if found is None:
            return None
        images.append(targets.pop(k) * found)
    matrix = pari.matconcat(images) * pari.matconcat(sources) ** -1
    _check(matrix, first, second)
    return matrix


def commuting(first: Gen, second: Gen, operator: Gen) -> Gen | None:
    """A T with Tᵀ·second·T = first that commutes with an operator, or None.

    With a form F, to keep the operator J is to keep F·J, so its symmetric and its skew part.
    """
    changes = [reduction.lll(gram) for gram in (first, second)]
    grams = list(map(forms.transformed, (first, second), changes))
    turns = [change**-1 * operator * change for change in changes]

    def with_turn(system: list[Gen], turn: Gen) -> list[Gen]:
        product = system[0] * turn
        return [*system, product + product.mattranspose(), product - product.mattranspose()]

    if _is_plain(grams[0]) or (a := balancing.balanced(grams[0])) is None:
        found = _of_systems(*(with_turn([g], j) for g, j in zip(grams, turns, strict=True)))
    elif (b := balancing.balanced(grams[1])) is None or a.labels != b.labels:
        return None
    else:
        duals = (with_turn(s.forms, j.mattranspose()) for s, j in zip((a, b), turns, strict=True))
        found = _from_dual(_of_systems(*duals), *grams)
    return None if found is None else changes[1] * found * changes[0] ** -1


def _order_of_indecomposable(gram: Gen) -> int:
    if len(gram) == 1:
        return 2
    balanced = None if _is_plain(gram) else balancing.balanced(gram)
    given = [gram] if balanced is None else balanced.forms
    change, system = _on_short_basis([form / pari.content(form) for form in given])
    if (count := _checked_size(system)) > _FEW_VECTORS and len(system) == 1:
        with contextlib.suppress(backtracking.GaveUp):
            return backtracking.automorphism_order(system[0])
    with progress.step("finding the automorphisms", count > _CHEAP_VECTORS or len(gram) > 20):
        order, generators = pari.qfauto(system)
    for generator in generators:
        matrix = change * generator * change**-1
        _check(matrix if balanced is None else matrix.mattranspose(), gram, gram)
    return int(order)


def automorphism_order(gram: Gen) -> int:
    """The order of the group of isometries, which permutes like summands and acts on each."""
    classes: list[list[Gen]] = []
    for part in (forms.transformed(gram, basis) for basis in splitting.summands(gram)):
        own = next((c for c in classes if _of_indecomposables(c[0], part) is not None), None)
        if own is None:
            classes.append([part])
        else:
            own.append(part)
    return math.prod(
        _order_of_indecomposable(c[0]) ** len(c) * math.factorial(len(c)) for c in classes
    )
