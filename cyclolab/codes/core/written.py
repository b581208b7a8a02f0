"""The exact codeword of a code, as text and as LaTeX."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from cyclolab.codes.core.spans import Sparse
from cyclolab.engine import core
from cyclolab.fields import inner
from cyclolab.fields.element import FieldElement
from cyclolab.fields.root_sums import RootSum
from cyclolab.fields.scalars import Scalar
from cyclolab.notation import writing
from cyclolab.notation.matrices.model import Codeword
from cyclolab.notation.tree import Node
from cyclolab.pickles import Stored


@dataclass(frozen=True)
class Formula(Stored):
    """A codeword, and the names of its symbols in order."""

    codeword: Codeword
    symbols: tuple[str, ...]

    @property
    def parts(self) -> tuple[Codeword, tuple[str, ...]]:
        return self.codeword, self.symbols


def standard_symbols(count: int) -> tuple[str, ...]:
    """s₁, s₂, …"""
    return tuple(f"s_{k}" for k in range(1, count + 1))


def scalar(value: Scalar) -> str:
    """A number in brackets, as the parser reads it."""
    if isinstance(value, FieldElement):
        return f"({writing.written(value, 'ascii')})"
    assert isinstance(value, RootSum)
    terms = min(value.terms, value.on_basis, key=len).items()
    return f"({' + '.join(_wave(c, Fraction(k, value.order)) for k, c in terms) or 0})"


def _wave(coefficient: Fraction | int, turn: Fraction) -> str:
    if turn in (Fraction(1, 2), Fraction(3, 4)):
        coefficient, turn = -coefficient, turn - Fraction(1, 2)
    return f"({coefficient})" + f"*{writing.formula(Node('unity', turn), 'ascii')}" * bool(turn)


def letters_of(value: Scalar) -> list[str]:
    """The definitions of the letters in which numbers like this one are written."""
    if not isinstance(value, FieldElement):
        return []
    return inner.definitions(core(value.field), "ascii", located=True)


def square_root(weight: Scalar) -> str:
    """A factor that is the square root of a positive number."""
    if weight == 1:
        return "1"
    if match := re.fullmatch(r"\(+([0-9]+)(?:/([0-9]+))?\)+", text := scalar(weight)):
        top, bottom = (_root(int(part or 1)) for part in match.groups())
        return top + f"/{bottom}" * (bottom != "1")
    return f"sqrt{text}"


def _root(number: int) -> str:
    return str(root) if (root := math.isqrt(number)) ** 2 == number else f"sqrt({number})"


def weighted(rows: Sequence[Sequence[str]], factors: Sequence[str]) -> str:
    """A matrix with a factor for each row."""
    factor = factors[0] if len(set(factors)) == 1 else f"diag({', '.join(factors)})"
    return f"{factor}*[[{'], ['.join(map(', '.join, rows))}]]"


def entries(shape: tuple[int, int], a: Sequence[Sparse], b: Sequence[Sparse]) -> list[list[str]]:
    """Each entry as a sum over the symbols."""
    terms = [[list[str]() for _ in range(shape[1])] for _ in range(shape[0])]
    for k, (plain, barred) in enumerate(zip(a, b, strict=True), 1):
        for matrix, symbol in ((plain, f"s_{k}"), (barred, f"conj(s_{k})")):
            for (r, c), value in matrix.items():
                terms[r][c] += [f"{scalar(value)}*{symbol}"] * bool(value)
        if not any(plain.values()) and not any(barred.values()):
            terms[0][0].append(f"0*s_{k}")
    return [[" + ".join(cell) or "0" for cell in row] for row in terms]


def parsed(
    matrix: str, definitions: Iterable[str], count: int, is_hexagonal: bool
) -> Formula | None:
    """The formula of some text of ours, with only the definitions that it needs.

    There is none if a field's letter is that of a symbol.
    """
    from cyclolab.notation.matrices import codewords  # Its many patterns take time to compile.

    lines = [*["j = exp(2*pi*i/3)"] * (not is_hexagonal), *definitions]
    found = codewords.read(matrix + f" where {', '.join(lines)}" * bool(lines), {})
    # A field's own j takes the place of ours.
    latest, used = {d.name: d for d in found.definitions}, found.used()
    kept = tuple(d for d in found.definitions if d.name in used and latest[d.name] is d)
    symbols = standard_symbols(count)
    return (
        Formula(replace(found, definitions=kept), symbols)
        if latest.keys().isdisjoint(symbols)
        else None
    )
