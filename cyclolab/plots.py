"""Draw lattices in the plane, and diagrams of inclusions."""

import statistics
from typing import TYPE_CHECKING

from cyclolab.arrays import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes as Axes
else:
    Axes = object


def axes(ax: Axes | None, size: tuple[float, float]) -> Axes:
    """The given Matplotlib axes, or those of a new figure."""
    if ax is not None:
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


def _positions(degrees: list[int], edges: list[tuple[int, int]]) -> dict[int, tuple[float, int]]:
    """A row for each degree, with each node near the mean of those below it."""
    places: dict[int, tuple[float, int]] = {}

    def pull(node: int) -> float:
        return statistics.fmean([places[a][0] for a, b in edges if b == node] or [0.5])

    for height, degree in enumerate(sorted(set(degrees))):
        row = sorted((node for node, d in enumerate(degrees) if d == degree), key=pull)
        # An edge that skips this row would pass through a lone node in the middle.
        is_skipped = any(degrees[a] < degree < degrees[b] for a, b in edges)
        nudge = 0.3 * (-1) ** height * is_skipped
        places |= {node: ((k + 0.5 + nudge) / len(row), height) for k, node in enumerate(row)}
    return places


def inclusions(
    labels: list[str], degrees: list[int], edges: list[tuple[int, int]], ax: Axes | None
) -> Axes:
    """Draw fields at the heights of their degrees, with a line from a to b for each edge."""
    levels, places = sorted(set(degrees)), _positions(degrees, edges)
    widths = [
        max(len(label) for label, d in zip(labels, degrees, strict=True) if d == level)
        * degrees.count(level)
        for level in levels
    ]
    ax = axes(ax, (max(5.5, 1.5 + 0.065 * max(widths)), 1 + 0.95 * len(levels)))
    for a, b in edges:
        ax.plot(*zip(places[a], places[b], strict=True), color="0.55", linewidth=1, zorder=1)
    box = {"boxstyle": "round", "facecolor": "white", "edgecolor": "C0"}
    for node, label in enumerate(labels):
        ax.text(*places[node], label, ha="center", va="center", fontsize=9, bbox=box, zorder=2)
    ax.set(xlim=(-0.08, 1.08), ylim=(-0.4, len(levels) - 0.6), xticks=[], ylabel="degree over Q")
    ax.set_yticks(range(len(levels)), list(map(str, levels)))
    ax.spines[["top", "right", "bottom"]].set_visible(False)
    return ax
