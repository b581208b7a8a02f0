"""Put a matrix together from blocks. Each is a list of rows, whatever its entries are."""

import itertools
from collections.abc import Callable, Sequence
from typing import TypeVar

from cyclolab.fields import Rows

T = TypeVar("T")


class Ragged(Exception):
    """The row of blocks with the index ``row`` does not fit."""

    def __init__(self, row: int, problem: str) -> None:
        super().__init__(f"the matrix is ragged: row {row + 1} has {problem}")
        self.row = row


def check_widths(widths: Sequence[int]) -> None:
    """Refuse rows of different lengths."""
    for k, width in enumerate(widths):
        if width != widths[0]:
            count = "1 entry" if width == 1 else f"{width} entries"
            raise Ragged(k, f"{count}, and row 1 has {widths[0]}")


def with_zeros_filled(blocks: Rows[Rows[T]], is_zero: Callable[[T], bool]) -> Rows[Rows[T]]:
    """The blocks, where a lone zero takes the height of its row and the width of its column."""
    if len(set(map(len, blocks))) > 1:
        return blocks
    heights = [max(map(len, row)) for row in blocks]
    widths = [max(len(block[0]) for block in column) for column in zip(*blocks, strict=True)]

    def filled(block: Rows[T], height: int, width: int) -> Rows[T]:
        is_lone_zero = len(block) == len(block[0]) == 1 and is_zero(block[0][0])
        return [block[0] * width] * height if is_lone_zero else block

    # A row or a column of nothing but zeros has no size to give.
    if 1 in (*heights, *widths):
        return blocks
    return [
        [filled(block, height, width) for block, width in zip(row, widths, strict=True)]
        for row, height in zip(blocks, heights, strict=True)
    ]


def joined(blocks: Rows[Rows[T]]) -> Rows[T]:
    """The matrix of some blocks. Those side by side need one height, and all rows one length."""
    for k, row in enumerate(blocks):
        if len(heights := sorted(set(map(len, row)))) > 1:
            raise Ragged(k, f"blocks of {heights[0]} and of {heights[-1]} rows side by side")
    check_widths([sum(len(block[0]) for block in row) for row in blocks])
    return [
        [entry for block in row for entry in block[r]] for row in blocks for r in range(len(row[0]))
    ]


def diagonal(blocks: Sequence[Rows[T]], zero: T) -> Rows[T]:
    """The matrix with the blocks along its diagonal."""
    *starts, width = itertools.accumulate((len(block[0]) for block in blocks), initial=0)
    return [
        [zero] * start + row + [zero] * (width - start - len(row))
        for start, block in zip(starts, blocks, strict=True)
        for row in block
    ]
