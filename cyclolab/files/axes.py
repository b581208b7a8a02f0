"""Decide which axis of an array counts the symbols, and what its matrices are."""

import contextlib
import itertools
import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cyclolab.codes.core.doubles import Doubles
from cyclolab.errors import InputError
from cyclolab.inputs import ambiguity, digits
from cyclolab.inputs.arrays import Array
from cyclolab.lattices.constructions import layouts
from cyclolab.matrices.contents import Contents, check_size, to_scale, written_shape

_LAYOUT = re.compile(r"(2x)?(?:kx(\d{1,4})x(\d{1,4})|(\d{1,4})x(\d{1,4})xk)")
_MOST_PAIRS = 2000


class Layout(NamedTuple):
    """Matrices of a shape, with the symbols on the first axis or the last, perhaps as A and B."""

    shape: tuple[int, int]
    is_last: bool = False
    is_pair: bool = False

    def __str__(self) -> str:
        size = f"{self.shape[0]}x{self.shape[1]}"
        stack = f"{size}xk" if self.is_last else f"kx{size}"
        return f"2x{stack}" if self.is_pair else stack

    @property
    def is_square(self) -> bool:
        return self.shape[0] == self.shape[1]

    def apply(self, array: Array) -> Array:
        """The array as (A or B, symbols, M, T).

        A table with the symbols last is filled by columns, as in MATLAB.
        """
        sides = 2 if self.is_pair else 1
        size, has_axes = math.prod(self.shape), array.ndim > 2
        if has_axes:
            own = array.shape[-3:-1] if self.is_last else array.shape[-2:]
            fits = own == self.shape and (array.ndim == 3 or (self.is_pair and len(array) == 2))
        else:
            length = array.shape[0 if self.is_last else -1]
            fits = length in (size, self.shape[0 if self.is_last else 1])
        if not (fits and size) or array.size % (sides * size):
            shape = written_shape(array)
            raise InputError(f"an array of the shape {shape} does not have the layout {self}")
        if self.is_last:
            stack = array if has_axes else array.reshape((*self.shape, -1), order="F")
            array = np.moveaxis(stack, -1, -3)
        return array.reshape(sides, -1, *self.shape)


class Stacks(NamedTuple):
    """An array (A or B, symbols, M, T), and the words for how it was read.

    ``generator`` has a lattice's basis in its columns, if the matrices are its diagonal code.
    """

    stacks: Array
    words: str
    generator: Array | None = None


def _diagonal(contents: Contents, layout: str | None, name: str) -> Stacks:
    """The diagonal code of the lattice whose generator matrix is in the contents."""
    array = contents.array
    if array.ndim != 2 or array.shape[0] != array.shape[1]:
        raise InputError("a generator matrix must be square")
    check_size((len(array),) * 3)
    layout = layout or layouts.side_of(contents, name, layouts.by_products)[0]
    generator = array.T if layout == "rows" else array
    stack = np.array([np.diag(vector) for vector in generator.T])
    words = f"the diagonal code of a lattice with its basis in the {layout}"
    return Stacks(stack[None], words, generator)


def _candidates(contents: Contents) -> Iterator[Layout]:
    """The layouts that the shape allows, the conventional one leading."""
    shape = contents.array.shape
    is_pair = len(shape) == 4
    if contents.is_listed:
        if contents.is_table and contents.is_ours:
            yield Layout(shape[1:], is_pair=True)
        yield Layout((shape[-2], shape[-1]), is_pair=is_pair)
    elif len(shape) > 2:
        first = Layout((shape[-2], shape[-1]), False, is_pair)
        last = Layout((shape[-3], shape[-2]), True, is_pair)
        if contents.is_ours or shape[-1] == 1 or (is_pair and not contents.role):
            yield first
        else:
            yield from (last, first) if contents.is_matlab else (first, last)
    else:
        rows, columns = shape
        if contents.is_ours and contents.is_table and np.iscomplexobj(contents.array):
            yield Layout((columns, columns), is_pair=True)
            # A code that is not square is looked for at full rate only.
            height = math.isqrt(rows // (2 * columns))
            if 2 * height**2 * columns == rows:
                yield Layout((height, columns), is_pair=True)
        yield Layout((columns, columns))
        side = math.isqrt(columns)
        if side**2 == columns > 1:
            yield Layout((side, side))


def _sense(stacks: Array, error: float, is_table: bool) -> tuple[bool, ...]:
    """The marks of a code that someone would design, the weightiest first.

    Its matrices are independent, of full rank, and no taller than wide. In an array they are
    square. In a table their sums have full rank too, and the rate is full.
    """
    sides, count, rows, columns = stacks.shape
    is_pair = sides == 2
    basis = Doubles(*stacks).on_parts(is_real=False) if is_pair else stacks[0]
    is_folded = is_pair and digits.is_dependent(basis, error, over_reals=True)
    if is_folded:  # The pairs cannot carry complex symbols, so they are judged with real ones.
        basis = stacks[0] + stacks[1]

    def is_regular(matrices: Array) -> bool:
        sizes = np.linalg.svdvals(matrices)
        return bool((sizes[:, -1] > sizes[:, 0] * 1e-9).all())

    is_independent = not digits.is_dependent(basis, error, over_reals=True)
    marks = is_independent, is_regular(basis), rows <= columns
    if not is_table:
        return (*marks, rows == columns)
    pairs = itertools.islice(itertools.combinations(basis, 2), _MOST_PAIRS)
    sums = np.array([basis[0], *(x + sign * y for x, y in pairs for sign in (1, -1))])
    is_full = count == rows * columns or (not is_pair and count == 2 * rows * columns)
    return (*marks, is_regular(sums), is_full and not is_folded)


def _inferred(contents: Contents, name: str) -> Layout:
    """The layout that makes the most sense, with a warning unless the format agrees with it."""
    if contents.is_table and contents.is_ours and contents.is_listed:
        count, rows, columns = contents.array.shape
        if rows != columns and count % 2 == 0:  # Only these does `export` part by empty lines.
            return Layout((rows, columns), is_pair=True)
    numbers, senses = to_scale(contents.array), {}
    error, is_flat = digits.tolerance(numbers), contents.is_table or numbers.ndim == 2
    for layout in _candidates(contents):
        with contextlib.suppress(InputError):
            senses[layout] = _sense(layout.apply(numbers), error, is_flat)
    if not senses:
        raise InputError(
            f"the shape of the matrices in this {written_shape(numbers)} table is not clear: put "
            "an empty line after each, or give a layout such as kx2x4"
        )
    usual, best = next(iter(senses)), max(senses, key=senses.__getitem__)
    if is_flat:
        rivals = [layout for layout, marks in senses.items() if marks[0]]
        if contents.height:
            rivals.append(Layout((contents.height, numbers.shape[1])))
        is_evident = best.is_pair or (contents.is_listed and not contents.is_ours)
    else:
        rivals, is_evident = [usual, best], best == usual
        if senses[usual][0] and usual.is_square and not best.is_square:
            best = usual
    readings = (
        ambiguity.Reading(
            layout,
            f"matrices in the layout {layout}",
            f'give layout="{layout}"',
            is_evident and layout == best,
        )
        for layout in dict.fromkeys([best, *rivals])
    )
    return ambiguity.choose(name, *readings)


def _parsed(layout: object) -> Layout:
    match = _LAYOUT.fullmatch(re.sub(r"\s", "", str(layout).lower()).replace("×", "x"))
    if match is None:
        raise InputError(
            f"a layout is like kx2x2, 2x2xk, 2xkx2x2 (for A and B), rows or columns, "
            f"not {layout!r:.40}"
        )
    shape = int(match[2] or match[4]), int(match[3] or match[5])
    return Layout(shape, match[2] is None, bool(match[1]))


def read(contents: Contents, layout: str | None, name: str) -> Stacks:
    """The matrices in a layout that is given, or else in the one that makes the most sense."""
    shape = contents.array.shape
    if contents.role == "gram":
        raise InputError("it holds a Gram matrix, which gives a lattice but no code")
    if not 2 <= len(shape) <= 4 or (len(shape) == 4 and shape[0] != 2):
        raise InputError(f"expected matrices, and the array has the shape {shape}")
    is_square = len(shape) == 2 and shape[0] == shape[1]
    if layout in ("rows", "columns") or (
        layout is None and (is_square or contents.role == "generator")
    ):
        return _diagonal(contents, layout, name)
    if contents.role == "pair" and len(shape) == 3:
        contents = Contents(contents.array[:, None], "pair", is_ours=True)
    chosen = _inferred(contents, name) if layout is None else _parsed(layout)
    if contents.role == "pair":
        chosen = chosen._replace(is_pair=True)
    array = contents.array
    if contents.is_listed and chosen.is_last and not contents.is_table:
        array = np.moveaxis(array, -3, -1)  # MATLAB's users think of a cell array so.
    stacks = chosen.apply(array)
    what = "pairs A and B" if chosen.is_pair else "matrices"
    return Stacks(stacks, f"{stacks.shape[1]} {what} in the layout {chosen}")
