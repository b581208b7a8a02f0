"""What a file of matrices holds, before it is known which axis means what."""

import math
from dataclasses import dataclass
from typing import Literal

from cyclolab.arrays import Array
from cyclolab.limits import whole_number

MAX_ENTRIES = 1_000_000
Role = Literal["pair", "generator", ""]

OTHER_BASE = "another field"
"""The base that an export states where the coordinates lie in no quadratic field."""


@dataclass(frozen=True)
class Contents:
    """``array`` is complex, or for exact entries an array of objects: text and integers.

    ``role`` is "pair" for A and B along the leading axis, "generator" for a lattice's R, and empty
    if the file does not say. ``is_ours`` says that it is written as `export` writes.
    ``hint`` is "rows" or "columns" if a title says where a lattice's basis stands. ``base`` names
    the field of a lattice's coordinates, if the file does.
    """

    array: Array
    role: Role = ""
    alphabet: str | None = None
    is_ours: bool = False
    is_matlab: bool = False
    is_table: bool = False
    hint: str | None = None
    base: str | None = None


def check_size(shape: tuple[int, ...]) -> None:
    """Refuse an array that is past the limit."""
    whole_number(math.prod(shape), "the number of entries", 1, MAX_ENTRIES)
