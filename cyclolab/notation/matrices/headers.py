"""Take from a table the numbers that are no entries: its size, and names of rows and columns."""

import itertools
import re
from dataclasses import replace

from cyclolab.inputs import ambiguity
from cyclolab.inputs.ambiguity import Reading
from cyclolab.notation.matrices.cells import Grid

_NUMBERED = re.compile(r"(\D*)(\d{1,9})(\D*)")
_CORNERS = ([""], ["Unnamed: 0"], ["index"], ["id"])
_AS_ROW = Reading(False, "a row", "put the matrix in brackets")
_AS_SHORT_ROW = Reading(False, "a row that lacks an entry", "mend it")
_AS_SIZE = Reading(True, "the size of the matrix", "leave it out")
_AS_HEADER = Reading(True, "the header that pandas writes", "leave it out")


def _is_numbering(cells: list[str]) -> bool:
    """Whether some cells count from 0 or 1, as 0, 1, 2 or V1, V2, V3 do."""
    if not (first := _NUMBERED.fullmatch(cells[0])) or int(first[2]) > 1:
        return False
    return cells == [f"{first[1]}{k}{first[3]}" for k, _ in enumerate(cells, int(first[2]))]


def take_names(grid: Grid) -> list[str]:
    """Remove the names of the rows and columns, if both have some, and return the columns'.

    In pandas and R the header has an empty cell above the names of the rows, or none.
    """
    for top, first in itertools.pairwise(grid.cells):
        header, row = grid.cells[top], grid.cells[first]
        has_corner = header[:1] in _CORNERS
        names = header[1:] if has_corner else header
        if not names or not grid.are_numbers(row[1:]):
            continue
        is_numbered, fits = _is_numbering(names), len(row) == len(names) + 1
        if has_corner or (fits and is_numbered and len(names) > 1):
            break
        if grid.is_row(top):
            return []
    else:
        return []
    below = [row for line, row in grid.cells.items() if line > top and grid.are_numbers(row[1:])]
    labels = [row[0] for row in below]
    if not (_is_numbering(labels) or (has_corner and not any(map(grid.entry, labels)))):
        return []
    if is_numbered and not fits:
        raise first.fault(f"does not have the {len(names)} numbers that the header names")
    if not fits or (grid.are_numbers(names) and not is_numbered):
        return []
    for row in below:
        del row[0]
    del grid.cells[top]
    return names


def take_size(grid: Grid, may_be_tall: bool) -> tuple[int, ...] | None:
    """Remove a line such as "8 8" above the rows, and return its size, which is checked later."""
    lines = [line for line in grid.cells if line.size or grid.is_row(line)]
    if len(lines) < 2 or (size := lines[0].size) is None:
        return None
    top, height, width = lines[0], len(lines) - 1, len(grid.cells[lines[1]])
    if not grid.is_row(top):
        found = [_AS_SIZE if size in ((height, width), (height,)) else _AS_ROW]
    elif len(grid.cells[top]) != width:
        found = [_AS_SIZE, _AS_SHORT_ROW] if size == (2, 3) else [_AS_SIZE]
    elif size == (height, width) and height > 1:
        as_size = replace(_AS_SIZE, is_evident=not may_be_tall)
        found = [as_size, _AS_ROW] if height == width else [_AS_ROW, _AS_SIZE]
    else:
        found = [_AS_ROW]
    if not ambiguity.choose(f"the line {top.words!r}", *found):
        return None
    del grid.cells[top]
    return size


def take_numbering(grid: Grid, may_be_tall: bool) -> None:
    """Remove the header 0, 1, 2, … that pandas writes by default, and query such a column."""
    lines = grid.rows()
    if len(lines) < 2:
        return
    first, *others = (grid.cells[line] for line in lines)
    width = len(first)
    is_counted = _is_numbering([row[0] for row in (first, *others)])
    if is_counted and width == len(lines) + 1 and (len(lines) > 2 or grid.delimiter == ","):
        ambiguity.query("the first column", "numbers", "the names of the rows", "delete it")
    if width < 2 or len(others) < 2 or first != list(map(str, range(width))):
        return
    is_decimal = all("." in cell for row in others for cell in row)
    if len(others) % width == 0:
        found = [replace(_AS_HEADER, is_evident=is_decimal or not may_be_tall), _AS_ROW]
    elif is_decimal:
        found = [_AS_HEADER, _AS_ROW]
    elif len(lines) > width and len(lines) % width == 0:
        found = [_AS_ROW]
    else:
        found = [_AS_ROW, _AS_HEADER]
    if ambiguity.choose(f"the line {lines[0].words!r:.40}", *found):
        del grid.cells[lines[0]]
