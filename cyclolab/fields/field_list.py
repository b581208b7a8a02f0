"""A list of fields, as a table and as a diagram of inclusions."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import partial

import cyclolab as cl
from cyclolab.engine import convert, guarded_class
from cyclolab.fields.core import display, naming
from cyclolab.fields.core.model import Field, Number
from cyclolab.fields.listings import is_among
from cyclolab.fields.theory import subfields
from cyclolab.inputs.limits import whole_number
from cyclolab.notation import writing
from cyclolab.notation.tree import Node, number
from cyclolab.notation.writing import Style
from cyclolab.showing import plots
from cyclolab.values.base import Value
from cyclolab.values.dataframes import Columns, TabularList
from cyclolab.values.results import Proof, proof_remark

_MOST_CHARACTERS_IN_A_CELL = 120
_MOST_CHARACTERS_IN_A_LABEL = 24
_MOST_FIELDS_TO_DRAW = 80


def _polynomial(field: Field, style: Style) -> str:
    """The field's polynomial, in its own letter unless the field of its root has that one too."""
    letter = display.variable(field)
    if isinstance(field.root, Number) and letter in naming.taken_letters(field.root.field):
        letter = naming.fresh_letter(field.root.field)
    return display.defining_polynomial(field, letter, style)


def _discriminant(field: Field, style: Style) -> str:
    """The field's discriminant, or "?" where it would take a hard factorisation."""
    integers = field.model.integers
    return writing.rational(integers.discriminant) if integers.is_factorable else "?"


def _cell(write: Callable[[Style], str], style: Style) -> str:
    """A formula, or dots if it is too long to read in a table."""
    text = write("text")
    if len(text) > _MOST_CHARACTERS_IN_A_CELL:
        return r"\dots" if style == "latex" else "…"
    return text if style == "text" else write(style)


def _label(field: Field, index: int) -> str:
    """A field's index in the list, and its name or its polynomial if that is short."""
    if field.degree == 1:
        name = r"\mathbb{Q}"
    elif field.degree == 2 and field.model.integers.is_factorable:
        d = field.model.discriminant
        root = Node("root", Fraction(2), (number(d // 4 if d % 4 == 0 else d),))
        name = rf"\mathbb{{Q}}({'i' if d == -4 else writing.formula(root, 'latex')})"
    elif len(_polynomial(field, "text")) <= _MOST_CHARACTERS_IN_A_LABEL:
        name = _polynomial(field, "latex")
    else:
        return f"[{index}] degree {field.degree}"
    return f"[{index}] ${name}$"


@guarded_class
class Fields(Value, TabularList, list["cl.NumberField"]):
    """A list of number fields, which prints as a table.

    `NumberField.subfields`, `NumberField.cyclic_extensions` and `cyclic_subfields` return one.
    ``in`` also takes the text of a field, and ``pandas.DataFrame`` takes the table.

    Attributes:
        proof: ``"GRH"`` if the list is complete only under the generalised Riemann hypothesis, else
            ``"proved"``.

    >>> cl.NumberField("Q(zeta8)").subfields(2)
       degree  discriminant  polynomial  a root
    0  2       -4            x² + 1      ...
    1  2       -8            x² + 2      ...
    2  2       8             x² - 2      ...
    """

    proof: Proof = "proved"
    _conductors: tuple[tuple[cl.NumberField, cl.Ideal], ...] = ()

    @property
    def conductors(self) -> list[cl.Ideal] | None:
        """The finite part of the conductor of each field, as an `Ideal` of its base.

        It is None unless all the fields in the list come from `NumberField.cyclic_extensions`.

        >>> cl.NumberField("Q").cyclic_extensions(3, 21).conductors
        [(7)]
        """
        known = {id(field): conductor for field, conductor in self._conductors}
        return [known[id(K)] for K in self] if known.keys() >= set(map(id, self)) else None

    def __contains__(self, value: object) -> bool:
        return is_among(value, self)

    def _table(self) -> Columns:
        columns = self._columns("text", lambda write, style: write(style))
        return {heading: cells for heading, cells in columns.items() if heading}

    def _columns(
        self, style: Style, cell: Callable[[Callable[[Style], str], Style], str] = _cell
    ) -> dict[str, list[str]]:
        fields = [field._core for field in self]
        columns = {
            "": list(map(str, range(len(self)))),
            "degree": [str(field.relative_degree) for field in fields],
        }
        if self.conductors:
            columns["conductor"] = [
                cell(partial(writing.written, f), style) for f in self.conductors
            ]
        else:
            columns["discriminant"] = [cell(partial(_discriminant, F), style) for F in fields]
        columns["polynomial"] = [cell(partial(_polynomial, F), style) for F in fields]
        if any(isinstance(F.root, Number) for F in fields):
            roots = (F.root if isinstance(F.root, Number) else F.generator for F in fields)
            columns["a root"] = [cell(partial(display.number_text, root), style) for root in roots]
        return columns

    def _caption(self, style: Style) -> list[str]:
        if not self._conductors and self.proof == "proved":
            return []
        remark = f"(complete: {proof_remark(self.proof)})"
        if not self:
            return [remark]
        base = self[0].base._core.name(style)
        return [writing.words("over ", style) + base + writing.words(f" {remark}", style)]

    def __repr__(self) -> str:
        if not self:
            return " ".join(["[]", *self._caption("text")])
        rows = zip(*([name, *cells] for name, cells in self._columns("text").items()), strict=True)
        return "\n".join([writing.table(list(rows)), *self._caption("text")])

    def _repr_latex_(self) -> str | None:
        if not self:
            return None
        columns = self._columns("latex")
        header = [writing.words(name, "latex") for name in columns]
        table = writing.latex_table([header, *zip(*columns.values(), strict=True)])
        caption = self._caption("latex")
        return writing.latex_array([table.strip("$"), *caption], "l") if caption else table

    def plot(self, ax: plots.Axes | None = None) -> plots.Axes:
        """Draw the diagram of inclusions among the fields.

        Args:
            ax: The Matplotlib axes to draw on. By default a new figure is made.

        Returns:
            The axes.

        Raises:
            InputError: If the list is empty.
            LimitExceeded: If it has more than 80 fields.

        >>> cl.NumberField("Q(zeta8)").subfields().plot().get_ylabel()
        'degree over Q'
        """
        whole_number(len(self), "the number of fields to draw", 1, _MOST_FIELDS_TO_DRAW)
        fields = [field._core for field in self]
        labels = [_label(field, index) for index, field in enumerate(fields)]
        degrees = [F.degree for F in fields]
        # Degrees with as many prime factors share a row, so most edges join neighbouring rows.
        heights = {d: sum(k for _, k in convert.factor_integer(d)) for d in sorted(degrees)}
        rows = [[d for d in heights if heights[d] == h] for h in sorted(set(heights.values()))]
        return plots.inclusions(labels, rows, degrees, subfields.inclusions(fields), ax)
