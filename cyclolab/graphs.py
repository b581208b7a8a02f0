"""Cut a graph into small pieces. A set of vertices is the bits of an integer.

A graph is the list of each vertex's neighbours.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

MOST_STEPS = 300_000


def members(vertices: int) -> list[int]:
    """The vertices of a set."""
    return [k for k in range(vertices.bit_length()) if vertices >> k & 1]


def _neighbours(graph: Sequence[int], vertices: int) -> int:
    found = 0
    while vertices:
        found |= graph[(lowest := vertices & -vertices).bit_length() - 1]
        vertices ^= lowest
    return found


def components(graph: Sequence[int], within: int | None = None) -> list[int]:
    """The connected components of the graph, or of its part on some vertices."""
    rest, found = (1 << len(graph)) - 1 if within is None else within, []
    while rest:
        part = new = rest & -rest
        while new := _neighbours(graph, new) & rest & ~part:
            part |= new
        found.append(part)
        rest ^= part
    return found


class Cut(NamedTuple):
    """The components that are left, and whether no other choice is better."""

    groups: list[int]
    is_best: bool


class _OutOfSteps(Exception):
    pass


class _Search:
    """Some vertices are removed, one group is the largest, and the others are to hold all they can.

    The others lie among the vertices that have no edge to that group, so only those sets are tried.
    """

    def __init__(self, graph: Sequence[int]) -> None:
        self.graph, self.steps = graph, 0
        self._known: dict[tuple[int, int], int] = {}

    def sides(
        self, within: int, start: int, most: int, least: list[int]
    ) -> Iterator[tuple[int, int]]:
        """Pairs of a group around ``start`` and more than ``least[0]`` others apart from it.

        A group is not grown past ``most`` vertices.
        """
        stack, seen = [within & ~self.graph[start] & ~(1 << start)], set()
        while stack:
            if (others := stack.pop()) in seen or others.bit_count() <= least[0]:
                continue
            seen.add(others)
            self.steps += 1 + others.bit_count() // 8
            if self.steps > MOST_STEPS:
                raise _OutOfSteps
            group = within & ~others & ~_neighbours(self.graph, others)
            yield group, others
            if group.bit_count() < most:
                border = _neighbours(self.graph, group) & within & ~group
                stack += [others & ~self.graph[k] for k in members(border)]

    def kept(self, within: int, size: int) -> int:
        """A largest set of vertices whose components have at most this size."""
        return sum(self._kept_of(part, size) for part in components(self.graph, within))

    def _kept_of(self, part: int, size: int) -> int:
        if part.bit_count() <= size:
            return part
        if (part, size) not in self._known:
            start = max(members(part), key=lambda k: (self.graph[k] & part).bit_count())
            best = self.kept(part ^ 1 << start, size)
            least = [best.bit_count() - size]
            for group, others in self.sides(part, start, size, least):
                found = sum(1 << k for k in members(group)[:size]) | self.kept(others, size)
                best = max(best, found, key=int.bit_count)
                least[0] = best.bit_count() - size
            self._known[part, size] = best
        return self._known[part, size]


def best_cut(graph: Sequence[int]) -> Cut:
    """Remove vertices so that their number plus the size of the largest component is least."""
    everything, search = (1 << len(graph)) - 1, _Search(graph)
    best, sizes = everything, [part.bit_count() for part in components(graph)]
    least = [len(graph) - max(sizes)]
    try:
        for start in range(len(graph)):
            for group, others in search.sides(everything, start, len(graph), least):
                if (kept := search.kept(others, group.bit_count())).bit_count() > least[0]:
                    best, least[0] = group | kept, kept.bit_count()
    except _OutOfSteps:
        return Cut(components(graph, best), False)
    return Cut(components(graph, best), True)
