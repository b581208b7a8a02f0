"""Lay out a set of symbol vectors as the tree that the decoder walks."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from cyclolab.errors import InputError
from cyclolab.inputs.arrays import Array


class Tree(NamedTuple):
    """The real coordinates fall into groups of one size, each of which takes its own label.

    ``tables[kinds[k]][label]`` is the coordinates of group k. A node's edges are those from
    ``starts[node]`` to ``starts[node + 1]``, by rising ``values``. ``children`` leads from an
    edge to the next node or, on a group's last coordinate, to the label.
    """

    tables: Array
    sizes: Array
    kinds: Array
    roots: Array
    starts: Array
    values: Array
    children: Array


def build(tables: Sequence[Array], repeats: int) -> Tree:
    """The tree in which the groups take their coordinates from these tables in turn."""
    starts, values, children, roots = [0], list[Any](), list[Any](), []
    for table in tables:
        order = np.lexsort(table.T[::-1])
        rows = table[order]
        # is_new[r, d] says that row r leaves the row before it within the first d + 1 coordinates.
        is_new = np.ones(rows.shape, dtype=bool)
        is_new[1:] = np.logical_or.accumulate(rows[1:] != rows[:-1], axis=1)
        if not is_new[:, -1].all():
            raise InputError("the constellation holds a point twice")
        roots.append(len(starts) - 1)
        # A node is known by the first row that passes through it, and so is an edge.
        parents = np.zeros(1, dtype=np.int64)
        for depth in range(rows.shape[1]):
            edges = np.flatnonzero(is_new[:, depth])
            ends = np.append(np.searchsorted(edges, parents[1:]), len(edges))
            starts += (starts[-1] + ends).tolist()
            values.append(rows[edges, depth])
            is_last = depth == rows.shape[1] - 1
            children.append(order[edges] if is_last else len(starts) - 1 + np.arange(len(edges)))
            parents = edges
    sizes = np.array([len(table) for table in tables])
    padded = np.stack([np.resize(table, (sizes.max(), table.shape[1])) for table in tables])
    kinds = np.tile(np.arange(len(tables)), repeats)
    nodes = np.array(starts), np.concatenate(values), np.concatenate(children)
    return Tree(padded, sizes[kinds], kinds, np.array(roots)[kinds], *nodes)


def rails(points: Array) -> tuple[Array, Array] | None:
    """The real and the imaginary levels, if the points and their labels are a product of them."""
    height = int(np.argmax(np.append(points.real, np.inf) != points[0].real))
    if height == 1 or len(points) % height:
        return None
    grid = points.reshape(-1, height)
    real, imaginary = grid[:, 0].real, grid[0].imag
    return (real, imaginary) if (grid == real[:, None] + 1j * imaginary).all() else None
