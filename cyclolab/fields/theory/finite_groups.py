"""The usual name of a finite group, from all its elements as permutations."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from cyclolab.engine import convert, pari
from cyclolab.fields.theory.permutations import Permutation
from cyclolab.notation import writing

Subgroup: TypeAlias = frozenset[int]

_MOST_NORMAL_SUBGROUPS = 500

# Each is the only group with its order, and with these orders of its derived subgroup and centre.
_BY_ORDERS = {
    (12, 4, 1): "A₄",
    (24, 12, 1): "S₄",
    (24, 8, 2): "SL(2,3)",
    (60, 60, 1): "A₅",
    (120, 60, 1): "S₅",
    (120, 120, 2): "SL(2,5)",
    (168, 168, 1): "PSL(2,7)",
    (360, 360, 1): "A₆",
    (504, 504, 1): "PSL(2,8)",
}


class Description(NamedTuple):
    """What is reported of a group, and permutations that generate it if any are known."""

    order: int
    name: str
    is_abelian: bool
    generators: tuple[Permutation, ...] = ()


def abelian(invariants: Iterable[int]) -> Description:
    """The product of cyclic groups of these orders."""
    orders = list(invariants) or [1]
    name = " × ".join(writing.subscript("C", k) for k in orders)
    return Description(math.prod(orders), name, True)


class Group:
    """A multiplication table on 0, 1, …, where 0 is the identity."""

    def __init__(self, table: list[list[int]]) -> None:
        self.table, self.order = table, len(table)

    @staticmethod
    def of(elements: list[Permutation]) -> "Group":
        """The group whose elements are exactly these sorted permutations of 0, 1, …."""
        # An element is known by its values on the first few points.
        count = next(
            k for k in itertools.count(1) if len({s[:k] for s in elements}) == len(elements)
        )
        index = {s[:count]: k for k, s in enumerate(elements)}
        return Group([[index[tuple(map(s.__getitem__, t))] for t in index] for s in elements])

    def restricted(self, subgroup: Subgroup) -> "Group":
        """A subgroup as a group of its own."""
        index = {a: k for k, a in enumerate(sorted(subgroup))}
        return Group([[index[self.table[a][b]] for b in index] for a in index])

    def span(self, generators: Iterable[int]) -> tuple[Subgroup, list[int]]:
        """The subgroup that some elements generate, and each that the earlier ones do not give."""
        found, kept = {0}, []
        for generator in generators:
            if generator not in found:
                kept.append(generator)
                fresh = found
                while fresh:
                    fresh = {self.table[a][g] for a in fresh for g in kept} - found
                    found |= fresh
        return frozenset(found), kept

    def generated(self, generators: Iterable[int]) -> Subgroup:
        """The subgroup that some elements generate."""
        return self.span(generators)[0]

    @cached_property
    def orders(self) -> list[int]:
        """The order of each element."""
        return [len(self.generated([a])) for a in range(self.order)]

    @cached_property
    def inverses(self) -> list[int]:
        return [row.index(0) for row in self.table]

    def conjugate(self, a: int, by: int) -> int:
        return self.table[self.table[by][a]][self.inverses[by]]

    @cached_property
    def centre(self) -> Subgroup:
        columns = zip(*self.table, strict=True)
        return frozenset(a for a, column in enumerate(columns) if list(column) == self.table[a])

    @cached_property
    def classes(self) -> list[Subgroup]:
        """The conjugacy classes."""
        found: list[Subgroup] = []
        for a in range(self.order):
            if not any(a in known for known in found):
                found.append(frozenset(self.conjugate(a, g) for g in range(self.order)))
        return found

    @cached_property
    def derived(self) -> Subgroup:
        pairs = (itertools.product(conjugates, repeat=2) for conjugates in self.classes)
        return self.generated({self.table[a][self.inverses[b]] for pair in pairs for a, b in pair})

    @cached_property
    def normal_subgroups(self) -> list[Subgroup]:
        """The normal subgroups but the two trivial ones, the largest leading, up to a limit."""
        closures = list(dict.fromkeys(map(self.generated, self.classes)))
        found, seen = closures[:], set(closures)
        for known in found:
            if len(found) >= _MOST_NORMAL_SUBGROUPS:
                break
            for closure in closures:
                if not closure <= known and (join := self.generated(known | closure)) not in seen:
                    seen.add(join)
                    found.append(join)
        return sorted((N for N in found if 1 < len(N) < self.order), key=len, reverse=True)


def _invariants(group: Group) -> list[int]:
    """The orders of the cyclic factors of an abelian group, each a multiple of the next.

    pᵏ divides r of them if a^(pᵏ) = 1 has p^r times as many solutions as a^(pᵏ⁻¹) = 1.
    """
    ranks = []
    for p, exponent in convert.factor_integer(group.order):
        counts = [sum(p**k % order == 0 for order in group.orders) for k in range(exponent + 1)]
        ranks += [(p, round(math.log(b // a, p))) for a, b in itertools.pairwise(counts)]
    length = max((r for _, r in ranks), default=0)
    return [math.prod(p for p, r in ranks if r > k) for k in range(length)]


def _with_cyclic_half(group: Group) -> str | None:
    """The name of a dihedral, dicyclic or semidihedral group: ⟨a, b⟩, with ⟨a⟩ of index 2."""
    half = group.order // 2
    if group.order % 2 or half not in group.orders:
        return None
    a = group.orders.index(half)
    b = min(set(range(group.order)) - group.generated([a]))
    product = group.table[group.conjugate(a, b)][a]
    is_two_group = half & (half - 1) == 0
    if product:
        is_semidihedral = is_two_group and group.orders[product] == 2
        return writing.subscript("SD", group.order) if is_semidihedral else None
    if group.orders[b] == 2:
        return "S₃" if half == 3 else writing.subscript("D", half)
    if is_two_group:
        return writing.subscript("Q", group.order)
    return writing.subscript("Dic", half // 2)


def _part(group: Group, subgroup: Subgroup, enclosed: str) -> str | None:
    """The name of a subgroup, in brackets if it holds one of the signs in ``enclosed``."""
    name = _name(group.restricted(subgroup))
    return f"({name})" if name and any(sign in name for sign in enclosed) else name


def _direct_product(group: Group) -> str | None:
    """The name of a group as A × B, with the largest central A if there is one."""
    normal = group.normal_subgroups
    central = [A for A in normal if group.centre >= A]
    for A, B in itertools.product([*central, *reversed(normal)], normal):
        if len(A) * len(B) == group.order and len(A & B) == 1:
            left, right = _part(group, A, "⋊"), _part(group, B, "⋊")
            return f"{left} × {right}" if left and right else None
    return None


def _complements(group: Group, normal: Subgroup, rank: int) -> Iterator[Subgroup]:
    """The complements of a normal subgroup that have ``rank`` generators."""
    index = group.order // len(normal)
    usable = [a for a in range(group.order) if index % group.orders[a] == 0 and a not in normal]
    leading = set(usable) & set(map(min, group.classes))
    for generators in itertools.product(sorted(leading), *[usable] * (rank - 1)):
        subgroup = group.generated(generators)
        if len(subgroup) == index and len(subgroup & normal) == 1:
            yield subgroup


def _semidirect_product(group: Group) -> str | None:
    """The name of a group as N ⋊ H, with N abelian if possible. It may fit other groups too."""
    normal = group.normal_subgroups
    commutative = [N for N in normal if len(group.restricted(N).centre) == len(N)]
    for candidates, rank in itertools.product((commutative[:8], normal[:8]), (1, 2)):
        for N in candidates:
            if (H := next(_complements(group, N, rank), None)) is None:
                continue
            if rank == 1 and len(group.centre) == 1 and pari.isprime(len(N)):
                return writing.subscript("F", group.order)
            left, right = _part(group, N, "×⋊"), _part(group, H, "×⋊")
            if left and right:
                return f"{left} ⋊ {right}"
    return None


def _name(group: Group) -> str | None:
    if len(group.centre) == group.order:
        return abelian(_invariants(group)).name
    orders = group.order, len(group.derived), len(group.centre)
    if orders == (48, 24, 2) and group.orders.count(2) > 1:
        return "GL(2,3)"
    known = _with_cyclic_half(group) or _BY_ORDERS.get(orders)
    return known or _direct_product(group) or _semidirect_product(group)


def describe(permutations: Iterable[Sequence[int]]) -> Description:
    """The order and the name of the group whose elements are these permutations."""
    elements = sorted(map(tuple, permutations))
    group = Group.of(elements)
    name = _name(group) or f"a group of order {group.order}"
    _, few = group.span(reversed(range(group.order)))
    return Description(
        group.order, name, len(group.centre) == group.order, tuple(elements[k] for k in few)
    )
