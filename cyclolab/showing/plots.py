"""Draw lattices in the plane, and diagrams of inclusions."""

import itertools
import re
import statistics
from typing import TYPE_CHECKING

from cyclolab.errors import InputError
from cyclolab.inputs.arrays import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes as Axes
else:
    Axes = object


def axes(ax: Axes | None, size: tuple[float, float]) -> Axes:
    """The given Matplotlib axes, or those of a new figure."""
    if ax is not None:
        if not hasattr(ax, "plot"):
            raise InputError(f"ax must be Matplotlib axes, not {ax!r:.60}")
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(figsize=size, layout="constrained")[1]


def plane_lattice(
    basis: Array,
    labels: tuple[str, str],
    title: str,
    ax: Axes | None = None,
    ambient: Array | None = None,
) -> Axes:
    """Plot the lattice spanned by the columns of a reduced ``basis``, over an ``ambient`` one."""
    import numpy as np

    ax = axes(ax, (4.8, 4.8))
    reach = 3.2 * np.linalg.norm(basis, axis=0).max()
    layers = [(ambient, "ring of integers", "0.7", 8), (basis, "ideal", "C0", 26)]
    for matrix, label, colour, size in layers:
        if matrix is None:
            continue
        spans = np.ceil(reach * np.abs(np.linalg.inv(matrix)).sum(axis=1)).astype(int)
        if matrix is ambient and spans.prod() > 2500:
            continue
        grid = np.meshgrid(*(np.arange(-k, k + 1) for k in np.minimum(spans, 300)))
        x, y = matrix @ np.reshape(grid, (2, -1))
        ax.scatter(x, y, s=size, c=colour, label=label)
    for column in basis.T:
        ax.annotate("", column, (0, 0), arrowprops={"arrowstyle": "->", "color": "C3", "lw": 1.5})
    for line in (ax.axhline, ax.axvline):
        line(0, color="0.85", linewidth=0.8, zorder=0)
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    ax.set(xlabel=labels[0], ylabel=labels[1], title=title)
    if ambient is not None:
        ax.legend(loc="upper right", framealpha=1)
    return ax


def _across(rows: list[int], widths: list[int], links: list[tuple[int, int]]) -> dict[int, float]:
    """Where each node stands in its row, from 0 to 1: near the mean of those below it."""
    places: dict[int, float] = {}

    def pull(node: int) -> float:
        return statistics.fmean([places[a] for a, b in links if b == node] or [0.5])

    for height in sorted(set(rows)):
        row = sorted((node for node, r in enumerate(rows) if r == height), key=pull)
        ends = list(itertools.accumulate(widths[node] for node in row))
        places |= {n: (end - widths[n] / 2) / ends[-1] for n, end in zip(row, ends, strict=True)}
    return places


def inclusions(
    labels: list[str],
    levels: list[list[int]],
    degrees: list[int],
    edges: list[tuple[int, int]],
    ax: Axes | None,
) -> Axes:
    """Draw fields in the rows that ``levels`` gives their degrees, with a line for each edge.

    An edge has a place of its own in each row that it passes, so it touches no other field.
    """
    rows = [next(k for k, level in enumerate(levels) if d in level) for d in degrees]
    widths = [len(re.sub(r"\\[a-z]+|[${}^]", "", label)) + 4 for label in labels]
    paths = []
    for a, b in edges:
        passed = range(rows[a] + 1, rows[b])
        paths.append([a, *range(len(rows), len(rows) + len(passed)), b])
        rows += passed
        widths += [3] * len(passed)
    places = _across(rows, widths, [link for path in paths for link in itertools.pairwise(path)])
    widest = max(sum(w for w, r in zip(widths, rows, strict=True) if r == row) for row in set(rows))
    ax = axes(ax, (max(5.5, 1.2 + 0.075 * widest), 1 + 1.1 * len(levels)))
    for path in paths:
        points = [(places[node], rows[node] + side) for node in path for side in (-0.08, 0.08)]
        ax.plot(*zip(*points[1:-1], strict=True), color="0.55", linewidth=1, zorder=1)
    box = {"boxstyle": "round", "facecolor": "white", "edgecolor": "C0"}
    for node, label in enumerate(labels):
        ax.text(places[node], rows[node], label, ha="center", va="center", fontsize=9, bbox=box)
    ax.set(xlim=(-0.02, 1.02), ylim=(-0.4, len(levels) - 0.6), xticks=[], ylabel="degree over Q")
    ax.set_yticks(range(len(levels)), [", ".join(map(str, level)) for level in levels])
    ax.spines[["top", "right", "bottom"]].set_visible(False)
    return ax
