"""Decide whether two small permutation groups are the same, as groups or with their actions."""

from collections import Counter
from collections.abc import Sequence
from typing import TypeAlias

Permutation: TypeAlias = tuple[int, ...]


def _product(s: Permutation, t: Permutation) -> Permutation:
    return tuple(map(s.__getitem__, t))


def _extended(
    generators: Sequence[Permutation], images: Sequence[Permutation]
) -> dict[Permutation, Permutation] | None:
    """The injective homomorphism with these images, or None if there is none."""
    source, target = (tuple(range(len(s[0]))) for s in (generators, images))
    found, waiting = {source: target}, [source]
    for a in waiting:
        for s, t in zip(generators, images, strict=True):
            b, image = _product(a, s), _product(found[a], t)
            if b not in found:
                waiting.append(b)
            if found.setdefault(b, image) != image:
                return None
    return found if len(set(found.values())) == len(found) else None


def _elements(generators: Sequence[Permutation]) -> list[Permutation]:
    return list(_extended(generators, generators) or ())


def _kinds(elements: list[Permutation], with_action: bool) -> dict[Permutation, tuple[int, ...]]:
    """For each element, figures that an isomorphism keeps."""
    roots = Counter(_product(s, s) for s in elements)
    return {
        s: (len(_elements([s])), roots[s], sum(k == s[k] for k in s) if with_action else 0)
        for s in elements
    }


def are_isomorphic(
    first: Sequence[Permutation], second: Sequence[Permutation], *, with_action: bool
) -> bool:
    """Whether the groups with these generators are isomorphic.

    ``with_action`` asks that a renumbering of the points does it. For transitive groups of one
    degree, that is when the stabiliser of a point goes to one that fixes a point.
    """
    own, others = (_kinds(_elements(generators), with_action) for generators in (first, second))
    if Counter(own.values()) != Counter(others.values()):
        return False

    def extends(images: list[Permutation]) -> bool:
        mapping = _extended(first[: len(images)], images) if images else {}
        if mapping is None or any(own[s] != others[t] for s, t in mapping.items()):
            return False
        if len(images) < len(first):
            kind = own[first[len(images)]]
            return any(extends([*images, t]) for t in others if others[t] == kind)
        stabiliser = [t for s, t in mapping.items() if s[0] == 0]
        return not with_action or any(all(t[k] == k for t in stabiliser) for k in images[0])

    return extends([])
