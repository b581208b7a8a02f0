"""A codeword as it was written, and the side on which a text has a basis."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from cyclolab.notation.tree import Node, nodes
from cyclolab.pickles import Stored

Side = Literal["rows", "columns"]


@dataclass(frozen=True)
class Definition(Stored):
    """What a letter means, with the text that the positions in ``formulas`` refer to.

    A "value" has one formula. A "root" has a polynomial in the letter, and is its root ``near`` a
    point. A "double" is that point itself. A "map" has sources and their images in turn.
    """

    name: str
    kind: Literal["value", "root", "double", "map"]
    formulas: tuple[Node, ...]
    near: complex = 0
    source: str = field(default="", compare=False)


@dataclass(frozen=True)
class Codeword(Stored):
    """A formula whose value is a matrix, and the definitions of its letters in order."""

    body: Node
    definitions: tuple[Definition, ...]
    source: str = field(default="", compare=False)

    @property
    def formulas(self) -> list[Node]:
        """The body, and the formulas of all definitions."""
        return [self.body, *(node for d in self.definitions for node in d.formulas)]

    @property
    def parts(self) -> list[Definition]:
        """The definitions, and after them the body as a definition without a name."""
        return [*self.definitions, Definition("", "value", (self.body,), source=self.source)]

    def used(self) -> set[str]:
        """The letters that the value depends on."""
        found = set(letters(self.body))
        for definition in reversed(self.definitions):
            if definition.name in found:
                found.update(letters(*definition.formulas))
        return found


def letters(*formulas: Node) -> Iterator[str]:
    """The letters of some formulas, those of maps included."""
    return (node.name for node in nodes(*formulas) if node.kind in ("name", "map"))
