"""The form of whatever a user gives for a lattice: the lattice, its name, or its Gram matrix."""

import itertools
import re
from typing import TypeAlias

from cyclolab.engine import Public, pari
from cyclolab.errors import InputError
from cyclolab.fields import NumberField, matrix_entries
from cyclolab.inputs import ambiguity
from cyclolab.inputs.limits import MAX_DEGREE
from cyclolab.lattices.core import bases, names
from cyclolab.lattices.core.form import Form, GramMatrix

_OF_A_MATRIX = re.compile(r"[\[,;=]|^\s*\{|\\begin|\S\s*\n\s*\S|\{\s*\{")


class HasForm(Public):
    """The base of every public lattice: its form, and the words for how it was made."""

    construction: str
    _core: Form


LatticeLike: TypeAlias = HasForm | matrix_entries.MatrixLike | str


def gram_matrix(gram: object) -> GramMatrix:
    """The form of a user's matrix, which must be Hermitian and positive definite."""
    given = matrix_entries.read_square(gram, "exact numbers", MAX_DEGREE)
    field, (rows,) = matrix_entries.in_one_field([given])
    irrational = next((a for r in rows for a in r if a not in NumberField()), None)
    if field.degree > 2 or irrational is None:
        # Entries that were made in a large field may generate a small one.
        small = NumberField(irrational or "Q")
        if all(a in small for row in rows for a in row):
            rows = [list(map(small, row)) for row in rows]
    form = GramMatrix(tuple(map(tuple, rows)))
    if form.coordinates is None:
        raise InputError(
            "a Gram matrix must be rational or lie in an imaginary quadratic field, and its "
            f"entries come from {field}"
        )
    for r, c in itertools.combinations_with_replacement(range(len(rows)), 2):
        if rows[r][c] != rows[c][r].conjugate():
            raise InputError(
                f"a Gram matrix must be symmetric or Hermitian, and entry ({r + 1}, {c + 1}) "
                f"is {rows[r][c]} whereas entry ({c + 1}, {r + 1}) is {rows[c][r]}"
            )
    real = bases.real_gram(form)
    if pari.qfsign(real)[0] < len(real):
        raise InputError("a Gram matrix must be positive definite, and this one is not")
    return form


def read(lattice: LatticeLike) -> tuple[Form, str]:
    """The form of a lattice, a name or a Gram matrix, and the words for how it was made."""
    if isinstance(lattice, HasForm):
        return lattice._core, lattice.construction
    if isinstance(lattice, str) and not _OF_A_MATRIX.search(lattice):
        return names.named(lattice)
    with ambiguity.held():
        if isinstance(lattice, str):
            from cyclolab.matrices import texts  # Its many patterns take time to compile.

            lattice = texts.from_text(lattice, layout="gram").array
        return gram_matrix(lattice), "a given Gram matrix"
