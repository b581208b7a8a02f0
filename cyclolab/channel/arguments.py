"""What `simulate` and `decode` take as a code and as a constellation, converted to arrays.

The classes of codes, lattices and codebooks load PARI. So here they are known by what they
offer, which ``hasattr`` finds. From Python 3.12, ``isinstance`` of a protocol would miss whatever
a proxy offers through ``__getattr__``.
"""

from typing import Any, Protocol, TypeAlias, TypeGuard

import numpy as np
from numpy.typing import ArrayLike

from cyclolab.channel.constellations import Constellation, constellation
from cyclolab.codes.core.doubles import Doubles
from cyclolab.errors import InputError
from cyclolab.inputs.arrays import Array, finite
from cyclolab.inputs.digits import is_real_basis


class Code(Protocol):
    def dispersion_matrices(self) -> object: ...


class Lattice(Protocol):
    def generator_matrix(self) -> object: ...


class Codebook(Protocol):
    @property
    def code(self) -> Any: ...
    @property
    def points(self) -> Array: ...
    @property
    def method(self) -> str: ...
    @property
    def rate(self) -> object: ...


CodeLike: TypeAlias = Code | Lattice | ArrayLike
ConstellationLike: TypeAlias = str | Constellation | Codebook | ArrayLike


def is_codebook(value: object) -> TypeGuard[Codebook]:
    """Whether a value offers all that a `Codebook` does."""
    return all(hasattr(value, name) for name in ("code", "points", "method", "rate"))


class Encoder:
    """What each symbol, and what its conjugate, is multiplied by.

    For a code these are matrices, and for a lattice its basis vectors. Either may be given by its
    bare matrices. ``alphabet`` is None if any symbols will do.
    """

    def __init__(self, code: CodeLike | Codebook) -> None:
        given: Any = code
        if hasattr(code, "dispersion_matrices"):
            given = code.dispersion_matrices()
        elif hasattr(code, "generator_matrix"):
            given = code.generator_matrix()
        array = finite(given, "the code or lattice")
        is_pair = array.ndim == 4 and len(array) == 2
        if not array.size or not (array.ndim in (2, 3) or is_pair):
            raise InputError(
                "expected a code, a lattice, a generator matrix, dispersion matrices of the shape "
                f"(symbols, M, T) or a pair (A, B) of those, and the shape is {array.shape}"
            )
        stack = array.T if array.ndim == 2 else array
        self.matrices = Doubles(*stack) if is_pair else Doubles(stack, np.zeros_like(stack))
        self.name: str = getattr(code, "construction", "given matrices")
        self.alphabet: str | None = getattr(code, "alphabet", None)
        # A real rotation over Z[i] carries whole QAM symbols, as its complex rivals do.
        has_complex_base = hasattr(code, "generator_matrix") and np.iscomplexobj(given)
        self.is_real_lattice = array.ndim == 2 and not (array.imag.any() or has_complex_base)

    def check_alphabet(self, kind: str, name: str, remedy: str) -> None:
        """Refuse complex symbols of another kind than the code's own."""
        if self.alphabet is not None and kind not in (self.alphabet, "PAM"):
            raise InputError(
                f"this code takes {self.alphabet} symbols, not {name}; pass {remedy} to insist"
            )


def points_of(given: ConstellationLike, encoder: Encoder) -> tuple[Array, str]:
    """The symbols, or the symbol vectors in rows, and their name. They must fit the encoder."""
    a, b = encoder.matrices.a, encoder.matrices.b
    if isinstance(given, str):
        given = constellation(given)
    if isinstance(given, Constellation):
        encoder.check_alphabet(given.name.partition("-")[2], given.name, "an array of points")
        if given.points.imag.any() and a.ndim == 3 and not b.any() and is_real_basis(a):
            raise InputError(
                f"the {len(a)} matrices are dependent over C, so they are a basis for real "
                f"symbols, and {given.name} would give different words one codeword: use PAM, "
                "such as 2-PAM for 4-QAM"
            )
        return given.points, given.name
    points = finite(getattr(given, "points", given), "the constellation")
    if points.ndim not in (1, 2) or len(points) < 2:
        raise InputError(
            "the constellation must be a name, or an array of two or more symbols or symbol vectors"
        )
    if not is_codebook(given):
        name = f"{len(points)} given points"
    elif given.method == "spherical":
        encoder.check_alphabet(given.code.alphabet, given.code.alphabet, "its points")
        name = f"spherical, rate {given.rate}"
    else:
        name = f"Method {given.method}, rate {given.rate}"
    if points.ndim == 2 and points.shape[1] != len(a):
        remedy = ": give its code too" if is_codebook(given) else ""
        raise InputError(
            f"the codebook's vectors have {points.shape[1]} symbols, and a word has {len(a)}"
            + remedy
        )
    return points, name
