"""A code or a lattice with its constellation, as a real linear map on a tree of symbols."""

import math
from typing import Any, NamedTuple

import numpy as np

from cyclolab.channel import boxes, scanning, trees
from cyclolab.channel.constellations import Constellation, constellation
from cyclolab.codes.core.doubles import Doubles
from cyclolab.errors import InputError
from cyclolab.inputs.arrays import Array, finite
from cyclolab.inputs.digits import is_real_basis

_MOST_COORDINATES_IN_ANY_TREE = 8


class Scheme(NamedTuple):
    """What is sent is Σ xₖ·basis[k] for real xₖ: a matrix for a code, a vector for a lattice.

    With ``is_paired``, x holds the real and imaginary parts of each symbol in turn. Symbols on a
    grid have a ``box``, and a sparse codebook has ``features`` to scan. ``rails`` is 2 if a word is
    one of the two real halves of QAM symbols, and else 1. The symbols are ``unit`` times x.
    """

    basis: Array
    tree: trees.Tree
    is_paired: bool
    name: str
    box: boxes.Box | None
    features: Array | None
    rails: int
    unit: float

    @property
    def is_code(self) -> bool:
        return bool(self.basis.ndim == 3)

    @property
    def bits(self) -> float:
        return float(np.log2(self.tree.sizes).sum())

    def coordinates(self, labels: Array) -> Array:
        return self.tree.tables[self.tree.kinds, labels].reshape(len(labels), len(self.basis))

    def symbols(self, labels: Array) -> Array:
        x = self.coordinates(labels) * self.unit
        return x.view(complex) if self.is_paired else x

    def mean_energy(self) -> float:
        tree = self.tree
        groups = self.basis.reshape(len(tree.kinds), tree.tables.shape[2], -1)
        spread, centre = 0.0, np.zeros(groups.shape[2], groups.dtype)
        for group, kind, size in zip(groups, tree.kinds, tree.sizes, strict=True):
            words = tree.tables[kind, :size] @ group
            spread, centre = spread + words.var(axis=0).sum(), centre + words.mean(axis=0)
        return float(spread + np.sum(np.abs(centre) ** 2))


def _matrices(subject: object) -> Doubles:
    """What each symbol, and what its conjugate, is multiplied by."""
    if hasattr(subject, "dispersion_matrices"):
        subject = subject.dispersion_matrices()
    elif hasattr(subject, "generator_matrix"):
        subject = subject.generator_matrix()
    array = finite(subject, "the code or lattice")
    if not array.size or not (array.ndim in (2, 3) or (array.ndim == 4 and len(array) == 2)):
        raise InputError(
            "expected a code, a lattice, a generator matrix, dispersion matrices of the shape "
            f"(symbols, M, T) or a pair (A, B) of those, and the shape is {array.shape}"
        )
    a = array.T if array.ndim == 2 else array if array.ndim == 3 else array[0]
    return Doubles(a, array[1] if array.ndim == 4 else np.zeros_like(a))


def _check_alphabet(subject: object, kind: str, name: str, points: str) -> None:
    own = getattr(subject, "alphabet", None)
    if own is not None and kind not in (own, "PAM"):
        raise InputError(f"this code takes {own} symbols, not {name}; pass {points} to insist")


def _points(given: Any, subject: object) -> tuple[Array, str]:
    given = constellation(given) if isinstance(given, str) else given
    if isinstance(given, Constellation):
        _check_alphabet(subject, given.name.partition("-")[2], given.name, "an array of points")
        return given.points, given.name
    points = finite(getattr(given, "points", given), "the constellation")
    if points.ndim not in (1, 2) or len(points) < 2:
        raise InputError(
            "the constellation must be a name, or an array of two or more symbols or symbol vectors"
        )
    method = getattr(given, "method", None)
    if method == "spherical":
        _check_alphabet(subject, given.code.alphabet, given.code.alphabet, "its points")
        return points, f"spherical, rate {given.rate}"
    name = f"Method {method}, rate {given.rate}" if method else f"{len(points)} given points"
    return points, name


def scheme(subject: object, given: object) -> Scheme:
    """The scheme of a code, a lattice or their matrices, with a constellation or a codebook."""
    matrices, (points, name) = _matrices(subject), _points(given, subject)
    a, count = matrices.a, len(matrices.a)
    if points.ndim == 2 and points.shape[1] != count:
        raise InputError(
            f"the codebook's vectors have {points.shape[1]} symbols, and a word has {count}"
            + ": give its code too" * hasattr(given, "code")
        )
    is_named = isinstance(given, str | Constellation)
    if is_named and points.imag.any() and a.ndim == 3 and not matrices.b.any() and is_real_basis(a):
        raise InputError(
            f"the {count} matrices are dependent over C, so they are a basis for real symbols, and "
            f"{name} would give different words one codeword: use PAM, such as 2-PAM for 4-QAM"
        )
    rails = trees.rails(points) if points.ndim == 1 else None
    # A real rotation over Z[i] carries whole QAM symbols, as its complex rivals do.
    is_complex = hasattr(subject, "generator_matrix") and np.iscomplexobj(
        subject.generator_matrix()
    )
    is_real_lattice = a.ndim == 2 and not a.imag.any() and not is_complex
    is_one_rail = is_real_lattice and rails is not None and np.array_equal(*rails)
    if rails is not None and is_one_rail:
        points = rails[0]
    is_real, repeats = not points.imag.any(), count if points.ndim == 1 else 1
    basis = a.real.copy() if is_real and is_real_lattice else matrices.on_parts(is_real)
    if is_real:
        tables = [points.real.reshape(len(points), -1)]
    elif rails is None:
        tables = [np.ascontiguousarray(points).reshape(len(points), -1).view(float)]
    else:
        tables = [rail[:, None] for rail in rails]
    # The decoders' ridges suit symbols of about the usual size. A power of 2 changes no digit.
    peak = max(abs(table).max() for table in tables)
    unit = 1.0 if 0.25 <= peak <= 1024 or not peak else 2.0 ** math.floor(math.log2(peak))
    tables, basis = [table / unit for table in tables], basis * unit
    tree = trees.build(tables, repeats)
    is_sparse = points.ndim == 2 and len(basis) > max(
        math.log2(len(points)), _MOST_COORDINATES_IN_ANY_TREE
    )
    features = scanning.features(tables[0], basis) if is_sparse else None
    return Scheme(
        basis, tree, not is_real, name, boxes.around(tree), features, 1 + is_one_rail, unit
    )


def noise_deviation(scheme: Scheme, ebn0_db: float) -> float:
    """The standard deviation √(N₀/2) of each real noise sample."""
    return math.sqrt(scheme.mean_energy() / scheme.bits / 10 ** (ebn0_db / 10) / 2)


def snr_over_ebn0_db(scheme: Scheme, is_fading: bool) -> float:
    """How far the received energy per antenna and channel use lies above that of a bit.

    Under fading each receiver hears all antennas. Without it, each hears one.
    """
    shape = scheme.basis.shape[1:]
    entries = shape[-1] if is_fading else math.prod(shape)
    return 10 * math.log10(scheme.bits * scheme.rails / entries)
