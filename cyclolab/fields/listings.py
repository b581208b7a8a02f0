"""Lists that print as mathematics."""

import re
from collections.abc import Iterable
from typing import Any, NoReturn, TypeVar

from cyclolab.notation import writing
from cyclolab.values.base import Value

W = TypeVar("W", bound=writing.Written)

_MOST_ITEMS_TO_TYPESET = 200
_MOST_CHARACTERS_IN_A_ROW = 90
_UNSEEN = str.maketrans("", "", "{}^_")


def is_among(value: object, items: Iterable[Any]) -> bool:
    """Whether an item is the value. Each item reads text as its own class would."""
    if isinstance(value, str):
        return any(item._is_written(value) for item in items)
    return any(item == value for item in items)


class Factors(Value, list[tuple[W, int]]):
    """A list of pairs (factor, exponent). ``in`` takes a factor or a pair."""

    _noun: str

    def __contains__(self, value: object) -> bool:
        if isinstance(value, tuple):
            return super().__contains__(value)
        return is_among(value, (factor for factor, _ in self))

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __mul__(self, other: object) -> NoReturn:
        raise TypeError(
            f"a factorisation is not multiplied: multiply the {self._noun}, and factor that"
        )

    __rmul__ = __mul__


class Listing(Value, list[W]):
    """A list of elements, ideals or maps, which prints as mathematics and which Jupyter typesets.

    `NumberField.roots`, `NumberField.ideals`, `NumberField.automorphisms` and `NumberField.maps_to`
    return one. ``in`` also takes the text of an item.

    >>> cl.NumberField("Q(i)").roots("t^2 + 1")
    [i, -i]
    """

    def __contains__(self, value: object) -> bool:
        return is_among(value, self)

    def _remark(self, style: writing.Style) -> str:
        return ""

    def _items(self, style: writing.Style) -> list[str]:
        """The items as text. A map of several letters is bracketed, as it has commas of its own."""
        texts = (writing.written(item, style) for item in self)
        return [
            f"({text})" if text.count("↦") + text.count("mapsto") > 1 else text for text in texts
        ]

    def __repr__(self) -> str:
        return f"[{', '.join(self._items('text'))}]{self._remark('text')}"

    def _repr_latex_(self) -> str | None:
        if len(self) > _MOST_ITEMS_TO_TYPESET:
            return None
        rows, width = [""], 0
        for latex in self._items("latex"):
            text = re.sub(r"\\[a-z]+", "x", latex).translate(_UNSEEN)
            if width:
                rows[-1] += r",\ "
            if width and width + len(text) > _MOST_CHARACTERS_IN_A_ROW:
                rows.append("")
                width = 0
            rows[-1] += latex
            width += len(text) + 2
        # A row that begins with a bracket would be read as the length of a gap.
        rows[0] = r"\lbrack " + rows[0]
        rows[-1] += r"\rbrack " + self._remark("latex")
        return writing.latex_array(rows, "l")
