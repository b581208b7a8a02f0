"""Cut a graph into small pieces. A set of vertices is the bits of an integer.

A graph is the list of each vertex's neighbours.
"""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from cyclolab.pickles import Stored

MOST_STEPS = 300_000


def members(vertices: int) -> list[int]:
    """The vertices of a set."""
    return [k for k in range(vertices.bit_length()) if vertices >> k & 1]


def _neighbours(graph: Sequence[int], vertices: int) -> int:
    """The vertices that have an edge to one of these."""
    found = 0
    while vertices:
        lowest = vertices & -vertices
        found |= graph[lowest.bit_length() - 1]
        vertices ^= lowest
    return found


def components(graph: Sequence[int], within: int | None = None) -> list[int]:
    """The connected components of the graph, or of its part on some vertices."""
    rest = (1 << len(graph)) - 1 if within is None else within
    found = []
    while rest:
        part = new = rest & -rest
        while new:
            new = _neighbours(graph, new) & rest & ~part
            part |= new
        found.append(part)
        rest ^= part
    return found


class Cut(NamedTuple):
    """The components that are left, and whether no other choice is better."""

    groups: list[int]
    is_best: bool


class _OutOfSteps(Exception):
    """A search has taken more than `MOST_STEPS`."""


class _Search:
    """A search for vertices to remove, which counts its steps.

    Of the groups that are left one is the largest, and the others are to hold all they can.
    The others lie among the vertices that have no edge to that group, so only those sets are tried.
    """

    def __init__(self, graph: Sequence[int]) -> None:
        self.graph, self.steps = graph, 0
        self._known: dict[tuple[int, int], int] = {}

    def sides(
        self, within: int, start: int, most: int, least: list[int]
    ) -> Iterator[tuple[int, int]]:
        """Pairs of a group around ``start`` and more than ``least[0]`` others apart from it.

        A group is not grown past ``most`` vertices. The caller may raise ``least[0]`` meanwhile.
        """
        stack, seen = [within & ~self.graph[start] & ~(1 << start)], set()
        while stack:
            others = stack.pop()
            if others in seen or others.bit_count() <= least[0]:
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
    best = everything
    least = [len(graph) - max(map(int.bit_count, components(graph)))]
    with contextlib.suppress(_OutOfSteps):
        for start in range(len(graph)):
            for group, others in search.sides(everything, start, len(graph), least):
                kept = search.kept(others, group.bit_count())
                if kept.bit_count() > least[0]:
                    best, least[0] = group | kept, kept.bit_count()
    return Cut(components(graph, best), is_best=search.steps <= MOST_STEPS)


@dataclass(frozen=True)
class Plan(Stored):
    """Some vertices, of which those outside the parts are removed. Each part has its own plan."""

    vertices: int
    parts: tuple["Plan", ...] = ()

    @property
    def removed(self) -> int:
        return self.vertices - sum(part.vertices for part in self.parts)

    @property
    def depth(self) -> int:
        """The most vertices on a way down. Its least value is the graph's tree-depth."""
        return self.removed.bit_count() + max((part.depth for part in self.parts), default=0)


def _least_depth(graph: Sequence[int], within: int) -> int:
    """A lower bound: the depth exceeds the least degree of any subgraph."""
    bound = 0
    while within.bit_count() > bound:
        degree, k = min(((graph[k] & within).bit_count(), k) for k in members(within))
        bound = max(bound, degree + 1)
        within ^= 1 << k
    return bound


class _Planner(_Search):
    """A search for plans. A connected set loses the border between two sides, or everything."""

    def __init__(self, graph: Sequence[int]) -> None:
        super().__init__(graph)
        self._plans: dict[int, Plan] = {}
        self._floors: dict[int, int] = {}

    def apart(self, vertices: int, removed: int, ceiling: int) -> Plan | None:
        """A plan of depth below the ceiling that begins by removing these, if there is one."""
        room, plans = ceiling - removed.bit_count(), {}
        parts = components(self.graph, vertices ^ removed)
        for part in sorted(parts, key=int.bit_count, reverse=True):
            if (plan := self._connected(part, room)) is None:
                return None
            plans[part] = plan
        return Plan(vertices, tuple(plans[part] for part in parts))

    def _connected(self, part: int, ceiling: int) -> Plan | None:
        if (known := self._plans.get(part, Plan(part))).depth < ceiling:
            return known
        if part not in self._floors:
            self.steps += part.bit_count() ** 2 // 16
            self._floors[part] = _least_depth(self.graph, part)
        if self._floors[part] >= ceiling:
            return None
        tried, least = set[int](), [0]
        for start in members(part):
            for group, others in self.sides(part, start, part.bit_count(), least):
                border = part ^ group ^ others
                if border.bit_count() + 1 < ceiling and border not in tried:
                    tried.add(border)
                    if (plan := self.apart(part, border, ceiling)) is not None:
                        self._plans[part] = plan
                        return plan
        self._floors[part] = ceiling
        return None


def best_plan(graph: Sequence[int]) -> tuple[Plan, bool]:
    """A plan of least depth, of one level if that will do, and whether it is surely least."""
    everything, planner = (1 << len(graph)) - 1, _Planner(graph)
    best = Plan(everything, tuple(map(Plan, best_cut(graph).groups)))
    try:
        while (better := planner.apart(everything, 0, best.depth)) is not None:
            best = better.parts[0] if len(better.parts) == 1 else better
    except _OutOfSteps:
        return best, False
    return best, True
