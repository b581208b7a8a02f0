"""The definition of a `SimpleTable`, in plain data."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from cyclolab.algebras.core import linear
from cyclolab.algebras.core.simple import SimpleTable
from cyclolab.algebras.core.table import Table
from cyclolab.engine import Exact, convert, pari
from cyclolab.fields import NumberField


@dataclass(frozen=True)
class StoredTable(Exact):
    """The columns of ``entries``/``scale`` are those of y, of the lattice and of the table."""

    centre: NumberField
    entries: str
    scale: int

    @staticmethod
    def of(A: SimpleTable) -> StoredTable:
        columns = pari.matconcat([A.y, A.lattice, *A.table.table])
        scale = convert.denominator(columns)
        return StoredTable(A.centre, convert.matrix_text(columns * scale), scale)

    @cached_property
    def simple(self) -> SimpleTable:
        y, *columns = convert.matrix_from_text(self.entries) / self.scale
        squares = linear.reshaped(pari.matconcat(columns), len(y) ** 2)
        lattice, *table = convert.folded(squares, len(y))
        return SimpleTable(Table(pari(table)), self.centre, y, lattice)
