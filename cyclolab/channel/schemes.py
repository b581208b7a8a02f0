"""A code or a lattice with its constellation, as a real linear map on a tree of symbols."""

import math
from typing import NamedTuple

import numpy as np

from cyclolab.channel import arguments, trees
from cyclolab.inputs.arrays import Array


class Scheme(NamedTuple):
    """What is sent is Σ xₖ·basis[k] for real xₖ: a matrix for a code, a vector for a lattice.

    The symbols are ``unit`` times x. With ``is_paired``, x holds the real and imaginary parts of
    each symbol in turn. ``rails`` is 2 if a word is one of the two real halves of QAM symbols, and
    else 1.
    """

    basis: Array
    tree: trees.Tree
    unit: float
    is_paired: bool
    rails: int
    code_name: str
    constellation_name: str

    @property
    def is_code(self) -> bool:
        return bool(self.basis.ndim == 3)

    @property
    def bits(self) -> float:
        """The number of bits in a word."""
        return float(np.log2(self.tree.sizes).sum())

    def coordinates(self, labels: Array) -> Array:
        """For each row of labels, the real coordinates x."""
        return self.tree.tables[self.tree.kinds, labels].reshape(len(labels), len(self.basis))

    def symbols(self, labels: Array) -> Array:
        """For each row of labels, the symbols at the scale in which they were given."""
        x = self.coordinates(labels) * self.unit
        return x.view(complex) if self.is_paired else x

    def mean_energy(self) -> float:
        """The mean energy of a word: the variances of the groups, and the squared mean."""
        tree = self.tree
        groups = self.basis.reshape(len(tree.kinds), tree.tables.shape[2], -1)
        spread, centre = 0.0, np.zeros(groups.shape[2], groups.dtype)
        for group, kind, size in zip(groups, tree.kinds, tree.sizes, strict=True):
            words = tree.tables[kind, :size] @ group
            spread, centre = spread + words.var(axis=0).sum(), centre + words.mean(axis=0)
        return float(spread + np.sum(np.abs(centre) ** 2))

    def noise_deviation(self, ebn0_db: float) -> float:
        """The standard deviation √(N₀/2) of each real noise sample."""
        return math.sqrt(self.mean_energy() / self.bits / 10 ** (ebn0_db / 10) / 2)


def scheme_of(
    code: arguments.CodeLike | arguments.Codebook, constellation: arguments.ConstellationLike
) -> Scheme:
    """The scheme of a code, a lattice or their matrices, with a constellation or a codebook."""
    encoder = arguments.Encoder(code)
    points, name = arguments.points_of(constellation, encoder)
    rails = trees.rails(points) if points.ndim == 1 else None
    # A real lattice carries the two halves of square QAM apart, so one of them is enough.
    halves = 1
    if encoder.is_real_lattice and rails is not None and np.array_equal(*rails):
        points, halves = rails[0], 2
    is_real = not points.imag.any()
    if is_real:
        tables = [points.real.reshape(len(points), -1)]
    elif rails is None:
        tables = [np.ascontiguousarray(points).reshape(len(points), -1).view(float)]
    else:
        tables = [rail[:, None] for rail in rails]
    # The decoders' ridges suit symbols of about the usual size. A power of 2 changes no digit.
    peak = max(abs(table).max() for table in tables)
    unit = 1.0 if 0.25 <= peak <= 1024 or not peak else 2.0 ** math.floor(math.log2(peak))
    matrices = encoder.matrices
    is_all_real = is_real and encoder.is_real_lattice
    basis = matrices.a.real.copy() if is_all_real else matrices.on_parts(is_real)
    repeats = len(matrices.a) if points.ndim == 1 else 1
    tree = trees.build([table / unit for table in tables], repeats)
    return Scheme(basis * unit, tree, unit, not is_real, halves, encoder.name, name)
