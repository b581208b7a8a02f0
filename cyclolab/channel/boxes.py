"""Lay out PAM, QAM or HEX symbols as points of a box, in which each coordinate has steps of 2."""

from typing import NamedTuple

import numpy as np

from cyclolab.channel import grid, trees
from cyclolab.discrete.alphabets import OMEGA
from cyclolab.inputs.arrays import Array

_J = OMEGA["HEX"]
_AXES = [(1, 1j), (1, _J), (1, 1 + _J), (_J, 1 + _J)]
_MOST_CELLS_FOR_A_POINT = 2
_NO_HOLES = np.zeros((0, 0), bool)


class Box(NamedTuple):
    """Coordinate k runs from -``tops[k]`` to ``tops[k]``, and its *level* counts the steps.

    Either each coordinate has its own label, ``labels[k, level]``, and there is no ``change``. Or
    each symbol has two, and the label ``labels[level, level]``, which is -1 where the box has no
    symbol. Then ``change`` takes a system to these coordinates.
    """

    tops: Array
    labels: Array
    change: Array | None

    def solve(self, systems: Array, guesses: Array, stop: Array) -> tuple[Array, Array]:
        """The labels that `grid.solve` finds, and the numbers of the systems that it leaves open.

        The guesses are in the systems' own coordinates, the real and imaginary parts of symbols.
        """
        if self.change is None:
            levels = grid.solve(systems, self.tops, _NO_HOLES, guesses, stop)
            labels = self.labels.take(levels + np.arange(0, self.labels.size, self.labels.shape[1]))
        else:
            holes = self.labels < 0 if self.labels.min() < 0 else _NO_HOLES
            if guesses.size:
                centred = guesses + self.change[-1, :-1]
                guesses = np.rint(centred @ np.linalg.inv(self.change[:-1, :-1]))
            levels = grid.solve(self.change @ systems, self.tops, holes, guesses, stop)
            labels = self.labels[levels[:, ::2], levels[:, 1::2]]
        return labels, np.flatnonzero(levels[:, 0] < 0)


def _of_rails(tree: trees.Tree) -> Box | None:
    """The box of a tree whose groups are single coordinates, if each takes PAM levels."""
    labels = np.zeros(tree.tables.shape[:2], np.int64)
    for row, table, size in zip(labels, tree.tables[:, :, 0], tree.sizes, strict=False):
        row[:size] = np.argsort(table[:size])
        if size < 2 or not np.array_equal(table[row[:size]], np.arange(1 - size, size, 2)):
            return None
    return Box(tree.sizes - 1.0, labels[tree.kinds], None)


def _on_axes(table: Array, axes: Array, symbols: int) -> Box | None:
    """The box of complex symbols along two axes, if they lie on its grid and fill half of it."""
    steps = table @ np.linalg.inv(axes) / 2
    least = steps.min(axis=0)
    levels = np.rint(steps - least)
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
    are_distinct = (labels >= 0).sum() == len(table)
    return Box(np.tile(tops, symbols), labels, change) if are_distinct else None


def around(tree: trees.Tree) -> Box | None:
    """The tightest box for the symbols of a tree, if they have a square or hexagonal grid."""
    if tree.tables.shape[2] != 2:
        return _of_rails(tree) if tree.tables.shape[2] == 1 else None
    choices = (np.array(axes, complex)[:, None].view(float) for axes in _AXES)
    found = (_on_axes(tree.tables[0], axes, len(tree.kinds)) for axes in choices)
    return min(filter(None, found), key=lambda box: box.labels.size, default=None)
