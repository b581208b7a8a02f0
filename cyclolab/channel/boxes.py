"""Lay out PAM, QAM or HEX symbols as points of a box, in which each coordinate has steps of 2."""

from typing import NamedTuple

import numpy as np

from cyclolab.channel.trees import Tree
from cyclolab.discrete.alphabets import OMEGA
from cyclolab.inputs.arrays import Array

_J = OMEGA["HEX"]
_AXES = [(1, 1j), (1, _J), (1, 1 + _J), (_J, 1 + _J)]
_MOST_CELLS_FOR_A_POINT = 2


class Box(NamedTuple):
    """Coordinate k runs from -``tops[k]`` to ``tops[k]``, and its *level* counts the steps.

    Either each coordinate has its own label, ``labels[k, level]``, and there is no ``change``. Or
    each symbol has two, and the label ``labels[level, level]``, which is -1 where the box has no
    symbol. Then ``change`` takes a system to these coordinates.
    """

    tops: Array
    labels: Array
    change: Array | None

    @property
    def holes(self) -> Array:
        """The cells of a symbol's rectangle that are empty. It has no entries if none is."""
        empty = self.labels < 0
        return empty if self.change is not None and empty.any() else np.zeros((0, 0), bool)

    def system(self, systems: Array) -> Array:
        return systems if self.change is None else self.change @ systems

    def coordinates(self, points: Array) -> Array:
        """Those in the box, from the real and imaginary parts of symbols."""
        if self.change is None or not points.size:
            return points
        centred = points + self.change[-1, :-1]
        return np.asarray(np.rint(centred @ np.linalg.inv(self.change[:-1, :-1])))

    def labels_at(self, levels: Array) -> Array:
        if self.change is None:
            starts = np.arange(0, self.labels.size, self.labels.shape[1])
            return np.asarray(self.labels.take(levels + starts))
        return np.asarray(self.labels[levels[:, ::2], levels[:, 1::2]])


def _of_rails(tree: Tree) -> Box | None:
    labels = np.zeros(tree.tables.shape[:2], np.int64)
    for row, table, size in zip(labels, tree.tables[:, :, 0], tree.sizes, strict=False):
        row[:size] = np.argsort(table[:size])
        if size < 2 or not np.array_equal(table[row[:size]], np.arange(1 - size, size, 2)):
            return None
    return Box(tree.sizes - 1.0, labels[tree.kinds], None)


def _on_axes(table: Array, axes: Array, symbols: int) -> Box | None:
    steps = table @ np.linalg.inv(axes) / 2
    levels, least = np.rint(steps - steps.min(axis=0)), steps.min(axis=0)
    tops = levels.max(axis=0)
    is_filled = tops.all() and (tops + 1).prod() <= _MOST_CELLS_FOR_A_POINT * len(table)
    if not is_filled or abs(steps - least - levels).max() > 1e-14 * abs(steps).max():
        return None
    labels = np.full((tops + 1).astype(int), -1)
    labels[*levels.astype(int).T] = np.arange(len(table))
    # The last row takes the centre of the box away from what was received.
    change = np.eye(2 * symbols + 1)
    change[:-1, :-1] = np.kron(np.eye(symbols), axes)
    change[-1, :-1] = -np.tile((2 * least + tops) @ axes, symbols)
    return (
        Box(np.tile(tops, symbols), labels, change) if (labels >= 0).sum() == len(table) else None
    )


def around(tree: Tree) -> Box | None:
    """The tightest box for the symbols of a tree, if they have a square or hexagonal grid."""
    if tree.tables.shape[2] != 2:
        return _of_rails(tree) if tree.tables.shape[2] == 1 else None
    choices = (np.array(axes, complex)[:, None].view(float) for axes in _AXES)
    found = (_on_axes(tree.tables[0], axes, len(tree.kinds)) for axes in choices)
    return min(filter(None, found), key=lambda box: box.labels.size, default=None)
