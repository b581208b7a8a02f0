"""A lattice as an orthogonal sum, and bases of short vectors."""

from collections import Counter
from fractions import Fraction

import numpy as np

from cyclolab.discrete import graphs
from cyclolab.engine import Gen, convert, enumeration, forms, pari, reduction
from cyclolab.engine.enumeration.closest import Search
from cyclolab.lattices.core.gram import sizes

_MOST_VECTORS_TO_SHORTEN, _MOST_STEPS_TO_SHORTEN = 600_000, 10**9


def _connected(gram: Gen, vectors: Gen) -> list[Gen]:
    """The columns in groups, such that different groups are orthogonal."""
    products = forms.transformed(gram, vectors)
    graph = [sum(1 << k for k, entry in enumerate(column) if entry) for column in products]
    groups = map(graphs.members, graphs.components(graph))
    return [convert.submatrix(vectors, None, [k + 1 for k in group]) for group in groups]


def visible_summands(gram: Gen) -> list[Gen]:
    """Reduced bases of the summands that reduction shows. They may split further."""
    return _connected(gram, reduction.lll(gram))


def _indecomposable_generators(gram: Gen) -> Gen:
    """Generators of which none is a sum x + y with x·y ≥ 0, so each lies in one summand.

    Such an x is no farther from half of the vector than zero is.
    """
    search = Search(gram)
    waiting = convert.to_lists(pari.matid(len(gram)))
    parts: dict[tuple[int, ...], list[int] | None] = {}  # For each vector that was met, such an x.
    while waiting:
        v = waiting.pop()
        if tuple(v) not in parts:
            near = search.nearest([Fraction(c, 2) for c in v], 3)
            x = parts[tuple(v)] = next((x for x in near if any(x) and x != v), None)
            if x is not None:
                waiting += [x, [a - b for a, b in zip(v, x, strict=True)]]
    return convert.from_columns([v for v, x in parts.items() if x is None])


def summands(gram: Gen) -> list[Gen]:
    """Reduced bases of the indecomposable summands, which are unique by Eichler's theorem."""
    found = []
    for basis in visible_summands(gram):
        part = forms.transformed(gram, basis)
        size = sizes.of_ball(part, min(sizes.diagonal(part)) / 4)
        with sizes.allowed(size, "finding the summands", 10**7):
            groups = _connected(part, _indecomposable_generators(part))
        spans = [basis * pari.mathnf(group) for group in groups] if len(groups) > 1 else [basis]
        found += [reduction.reduced_basis(gram, span) for span in spans]
    return found


def shortened(gram: Gen) -> Gen:
    """From a reduced basis, the change to one whose longest vectors are exchanged for shorter.

    LLL may leave a vector of norm 6 in the Leech lattice, which has 85 times as many of those.
    """
    n, norms = len(gram), sizes.diagonal(gram)
    change = np.eye(n, dtype=np.int64)
    for bound in sorted({*norms, max(norms) - forms.norm_step(gram)} - {max(norms), 0}):
        if max(norms) <= bound:
            break
        current = forms.transformed(gram, convert.from_rows(change.tolist()))
        size = sizes.of_ball(gram, bound)
        if size.points > _MOST_VECTORS_TO_SHORTEN or size.steps > _MOST_STEPS_TO_SHORTEN:
            break
        if not len(listed := enumeration.short_matrix(current, bound)):
            continue
        vectors = np.array(convert.to_lists(listed), np.int64)
        # In two passes, a long vector gives way to a short one whose coordinate on it is ±1.
        for k in [*range(n), *range(n)]:
            if norms[k] > bound and len(fitting := np.flatnonzero(abs(vectors[:, k]) == 1)):
                v = vectors[fitting[0]] * vectors[fitting[0], k]
                change[:, k], v[k] = change @ v, 0
                vectors -= np.outer(vectors[:, k], v)
                norms[k] = convert.to_fraction(forms.norm_of(gram, pari.Col(change[:, k].tolist())))
    return convert.from_rows(change.tolist())


def counted(gram: Gen, bases: list[Gen]) -> list[tuple[Gen, int]]:
    """The Gram matrices of some bases, each once, with how often it occurs."""
    return list(Counter(forms.transformed(gram, basis) for basis in bases).items())
