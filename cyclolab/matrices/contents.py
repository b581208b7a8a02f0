"""What a text or a file of matrices holds, before it is known which axis means what."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

import mpmath
import numpy as np

from cyclolab.fields import matrix_entries
from cyclolab.inputs import ambiguity
from cyclolab.inputs.ambiguity import Reading
from cyclolab.inputs.arrays import Array, finite
from cyclolab.inputs.limits import whole_number
from cyclolab.notation.matrices.model import Side

MAX_ENTRIES = 1_000_000
Role = Literal["pair", "generator", "gram", ""]

LATTICE_CONVENTION = "a lattice point is R @ u"
CODE_CONVENTION = (
    "a codeword is the sum of A[k] s[k] + B[k] conj(s[k]), with a row for each antenna"
)
OTHER_BASE = "another field"
"""The base that an export states where the coordinates lie in no quadratic field."""

_GRAM = re.compile(
    r"(?<![a-z])gram(?:ian|mat[a-z]*)?(?![a-z]|[-–_ ]*schmidt)|(?:cartan|inner product) matrix"
)
_GENERATOR = re.compile("generat|basis|cholesky|square root")


@dataclass(frozen=True)
class Contents:
    """An array, with all that its source says of it.

    Attributes:
        array: Complex numbers, or objects if the entries are exact.
        role: "pair" for A and B along the leading axis, "generator" for a lattice's R, "gram" for
            a Gram matrix, and empty if the source does not say.
        alphabet: The alphabet of a code's symbols, if it is stated.
        base: The field of a lattice's coordinates, if it is stated.
        side: Where a title or the format puts a lattice's basis.
        is_side_of_format: Whether only the layout of the lines says so.
        is_ours: Whether it is written as `export` writes.
        is_matlab: Whether the convention is that the last axis counts the matrices.
        is_table: Whether it is a table without brackets.
        is_listed: Whether each matrix stands apart, so that the leading axis counts them.
        height: The rows in each block of a table whose blocks were run together, if all are alike.
    """

    array: Array
    role: Role = ""
    alphabet: str | None = None
    base: str | None = None
    side: Side | None = None
    is_side_of_format: bool = False
    is_ours: bool = False
    is_matlab: bool = False
    is_table: bool = False
    is_listed: bool = False
    height: int | None = None


def check_size(shape: tuple[int, ...]) -> None:
    """Refuse an array that is past the limit."""
    whole_number(math.prod(shape), "the number of entries", 1, MAX_ENTRIES)


def written_shape(array: Array) -> str:
    """The shape of an array as text, such as 4×2×2."""
    return "×".join(map(str, array.shape))


def _in_mpmath(array: Array) -> Array:
    """An array of exact entries in mpmath's numbers, which cannot overflow."""
    known = {
        a: mpmath.mpmathify(a)
        if isinstance(a, int | Fraction)
        else matrix_entries.number(a).numeric(53)
        for a in set(array.flat)
    }
    return np.array([known[a] for a in array.flat], object).reshape(array.shape)


def rounded(array: Array) -> Array:
    """Any array of entries in double precision."""
    return finite(_in_mpmath(array), "the matrix") if array.dtype == object else array


def to_scale(array: Array) -> Array:
    """An array in double precision, up to a factor that brings exact entries into range."""
    if array.dtype != object:
        return array
    values = _in_mpmath(array)
    largest = max(map(abs, values.flat))
    return finite(values if not largest or 1e-50 < largest < 1e50 else values / largest, "it")


def alike(arrays: list[Array]) -> Array:
    """Arrays of one shape in a stack, which is exact only if all of them are."""
    is_exact = all(array.dtype == object for array in arrays)
    return np.stack([array if is_exact else rounded(array) for array in arrays])


def is_hermitian(array: Array) -> bool:
    """Whether an array is a Hermitian matrix, as far as doubles tell."""
    if array.ndim != 2 or len(array) != array.shape[1]:
        return False
    numbers = to_scale(array)
    return bool(abs(numbers - numbers.conj().T).max() <= 1e-12 * abs(numbers).max())


def mentions(words: str) -> list[str]:
    """Which of "gram" and "generator" some words speak of, in the order of mention.

    A name such as GramMatrix counts as two words.
    """
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", words).lower()
    found = {"gram": _GRAM.search(words), "generator": _GENERATOR.search(words)}
    return [key for _, key in sorted((m.start(), key) for key, m in found.items() if m)]


def says_gram(words: str, name: str, may_be_gram: Callable[[], bool]) -> bool:
    """Whether titles and labels call the matrix a Gram matrix, or else the name of its file."""
    in_words = mentions(words)
    said = in_words or mentions(name)
    if "gram" not in said or in_words == ["gram"]:
        return "gram" in said
    gram = Reading(True, "a Gram matrix", 'give layout="gram"')
    generator = Reading(False, "a generator matrix", 'give layout="columns" or layout="rows"')
    if not may_be_gram():
        if said == ["gram"]:
            ambiguity.query(
                name, generator.words, "a Gram matrix with a slip", "it is not symmetric"
            )
        return False
    return ambiguity.choose(name, *(gram if word == "gram" else generator for word in said))
