"""Isometries and automorphisms, summand by summand, with Plesken and Souvignier's search."""

import contextlib
import math
from collections import Counter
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
    if scales != list(map(pari.content, second)) or pari.matdet(first[0]) != pari.matdet(second[0]):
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


def _with_operators(system: list[Gen], operators: Sequence[Gen]) -> list[Gen]:
    """The system, and the forms that a matrix keeps exactly if it commutes with the operators.

    With a form F, to keep the operator J is to keep F·J, so its symmetric and its skew part.
    """
    products = (system[0] * operator for operator in operators)
    return system + [p + sign * p.mattranspose() for p in products for sign in (1, -1)]


def _of_reduced(
    a: Gen, b: Gen, is_plain: bool, on_a: Sequence[Gen] = (), on_b: Sequence[Gen] = ()
) -> Gen | None:
    """A T with Tᵀ·b·T = a that takes the operators on a to those on b, or None.

    Unless the forms are plain, their balanced forms on the duals are matched in their place.
    """
    if is_plain or (first := balancing.balanced(a)) is None:
        return _of_systems(_with_operators([a], on_a), _with_operators([b], on_b))
    if (second := balancing.balanced(b)) is None or first.labels != second.labels:
        return None
    dual = _of_systems(
        _with_operators(first.forms, [operator.mattranspose() for operator in on_a]),
        _with_operators(second.forms, [operator.mattranspose() for operator in on_b]),
    )
    # Only independent forms were matched. The rest follow if the lattices are isometric at all.
    matrix = None if dual is None else dual.mattranspose() ** -1
    return matrix if matrix is not None and forms.transformed(b, matrix) == a else None


def _of_indecomposables(a: Gen, b: Gen) -> Gen | None:
    """A T with Tᵀ·b·T = a for two reduced forms that do not split, or None."""
    if a == b:
        return pari.matid(len(a))
    if _invariants(a) != _invariants(b):
        return None
    return _of_reduced(a, b, _is_plain(a) or _is_plain(b))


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
    """A T with Tᵀ·second·T = first that commutes with an operator, or None."""
    u, v = reduction.lll(first), reduction.lll(second)
    a, b = forms.transformed(first, u), forms.transformed(second, v)
    found = _of_reduced(a, b, _is_plain(a), [u**-1 * operator * u], [v**-1 * operator * v])
    return None if found is None else v * found * u**-1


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
    copies: Counter[Gen] = Counter()
    for part in (forms.transformed(gram, basis) for basis in splitting.summands(gram)):
        alike = (kind for kind in copies if _of_indecomposables(kind, part) is not None)
        copies[next(alike, part)] += 1
    return math.prod(
        _order_of_indecomposable(kind) ** k * math.factorial(k) for kind, k in copies.items()
    )
