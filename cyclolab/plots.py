"""Draw lattices in the plane."""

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
