"""Give ``pandas.DataFrame`` the table that a list or a dict prints.

pandas has no protocol for this: it takes a list for its rows and a dict for its columns. So these
containers look at who is reading them, and show their table to that one constructor alone.
"""

import inspect
import re
from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from types import FrameType
from typing import TYPE_CHECKING, Any, TypeAlias

Columns: TypeAlias = Mapping[str, Sequence[str]]


def _frames_of_pandas(own: str) -> Iterator[FrameType]:
    """The calls within pandas that have led straight to one of our modules."""
    frame = inspect.currentframe()
    while frame:
        module = frame.f_globals.get("__name__", "")
        if module.startswith("pandas."):
            yield frame
        elif not module.startswith((__name__, own)):
            return
        frame = frame.f_back


def is_asked_by_pandas(module: str) -> bool:
    """Whether pandas has called the module that asks this."""
    return any(_frames_of_pandas(module))


def _is_being_framed(container: object) -> bool:
    """Whether ``DataFrame(container)`` is reading, with no ``columns`` of the user's own."""
    for frame in _frames_of_pandas(__name__):
        if frame.f_code.co_qualname == "DataFrame.__init__":
            return frame.f_locals["data"] is container and frame.f_locals["columns"] is None
    return False


def _typed(cells: Sequence[str]) -> Sequence[object]:
    """A column of whole numbers as ints, and any other as text."""
    is_whole = all(re.fullmatch(r"-?[0-9]{1,4000}", cell) for cell in cells)
    return list(map(int, cells)) if is_whole else list(cells)


class _Tabular:
    """A container that prints as a table."""

    @abstractmethod
    def _table(self) -> Columns:
        """The printed columns, by their headings."""


class TabularList(_Tabular):
    """A list that prints as a table, with a row for each item."""

    def _records(self) -> list[dict[str, object]]:
        table = self._table()
        rows = zip(*map(_typed, table.values()), strict=True)
        return [dict(zip(table, row, strict=True)) for row in rows]

    if not TYPE_CHECKING:  # To all but pandas these are the list's own.

        def __iter__(self) -> Iterator[Any]:
            return iter(self._records()) if _is_being_framed(self) else super().__iter__()

        def __getitem__(self, index: Any) -> Any:
            return self._records()[index] if _is_being_framed(self) else super().__getitem__(index)


class TabularDict(_Tabular):
    """A dict that prints as a table, with a row for each key."""

    if not TYPE_CHECKING:  # To all but pandas these are the dict's own.

        def keys(self) -> Any:
            """The keys, as for any dict.

            >>> list(cl.NumberField("Q(i)").splitting([2, 3]).keys())
            [2, 3]
            """
            return self._table().keys() if _is_being_framed(self) else super().keys()

        def __getitem__(self, key: Any) -> Any:
            return (
                _typed(self._table()[key]) if _is_being_framed(self) else super().__getitem__(key)
            )
