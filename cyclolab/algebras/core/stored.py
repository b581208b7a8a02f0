"""The definition of a simple algebra by a table, in plain data."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

from cyclolab.algebras.core import linear
from cyclolab.algebras.core.lattice import ZLattice
from cyclolab.algebras.core.table import LayeredTable, Table
from cyclolab.engine import Exact, Gen, convert, core, pari
from cyclolab.fields import inner
from cyclolab.fields.field import NumberField


@dataclass(frozen=True, kw_only=True)
class StoredTable(Exact):
    """``entries``/``scale`` has in its columns the centre's y, the basis of a lattice that is
    nearly an order, and the columns of the table."""

    centre: NumberField
    degree: int
    entries: str
    scale: int

    @staticmethod
    def of(table: Table, centre: NumberField, y: Gen, lattice: Gen) -> StoredTable:
        """The definition of an algebra with a plain table over Q."""
        columns = pari.matconcat([y, lattice, *table.table])
        scale, degree = convert.denominator(columns), math.isqrt(table.dimension // centre.degree)
        entries = convert.matrix_text(columns * scale)
        return StoredTable(centre=centre, degree=degree, entries=entries, scale=scale)

    @staticmethod
    def of_field(field: NumberField) -> StoredTable:
        """The definition of a field as an algebra of degree 1."""
        table = Table(convert.folded(inner.multiplications(core(field)), field.degree))
        y = inner.monomial_column(core(field).y)
        return StoredTable.of(table, field, y, pari.matid(field.degree))

    @cached_property
    def _parts(self) -> tuple[Gen, Gen, Table]:
        """y, the lattice and the plain table."""
        y, *columns = convert.matrix_from_text(self.entries) / self.scale
        size = len(y)
        lattice, *table = convert.folded(linear.reshaped(pari.matconcat(columns), size**2), size)
        return y, lattice, Table(pari(table))

    @cached_property
    def model(self) -> LayeredTable:
        y, _, table = self._parts
        return LayeredTable(table, core(self.centre), y)

    @cached_property
    def order(self) -> ZLattice:
        """The right order of the lattice, in the model."""
        lattice = ZLattice.spanned(self.model, self.model.from_plain * self._parts[1])
        return lattice.colon(lattice)
