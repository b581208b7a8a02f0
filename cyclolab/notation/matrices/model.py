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

    def nodes(self) -> Iterator[Node]:
        """The nodes of all the formulas."""
        return (node for formula in self.formulas for node in nodes(formula))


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
                found.update(name for node in definition.formulas for name in letters(node))
        return found


def letters(node: Node) -> Iterator[str]:
    """The letters of a formula, those of maps included."""
    return (inner.name for inner in nodes(node) if inner.kind in ("name", "map"))
