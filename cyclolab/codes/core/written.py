"""The exact codeword of a code, as text and as LaTeX."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from cyclolab.codes.core.spans import Sparse
from cyclolab.discrete.alphabets import Kind
from cyclolab.engine import core
from cyclolab.fields import FieldElement, RootSum, Scalar, inner
from cyclolab.notation import writing
from cyclolab.notation.matrices.model import Codeword
from cyclolab.notation.tree import Node
from cyclolab.pickles import Stored


@dataclass(frozen=True)
class Formula(Stored):
    """A codeword, and the names of its symbols in order."""

    codeword: Codeword
    symbols: tuple[str, ...]


def standard_symbols(count: int) -> tuple[str, ...]:
    """The names s₁, s₂, … of so many symbols."""
    return tuple(f"s_{k}" for k in range(1, count + 1))


def scalar(value: Scalar) -> str:
    """A number in brackets, as the parser reads it."""
    if isinstance(value, FieldElement):
        return f"({writing.written(value, 'ascii')})"
    assert isinstance(value, RootSum)
    terms = min(value.terms, value.on_basis, key=len).items()
    return f"({' + '.join(_wave(c, Fraction(k, value.order)) for k, c in terms) or 0})"


def _wave(coefficient: Fraction | int, turn: Fraction) -> str:
    """The coefficient times exp(2πi·turn), with the sign of -1 and of -i moved to the former."""
    if turn in (Fraction(1, 2), Fraction(3, 4)):
        coefficient, turn = -coefficient, turn - Fraction(1, 2)
    root = f"*{writing.formula(Node('unity', turn), 'ascii')}" if turn else ""
    return f"({coefficient}){root}"


def letters_of(value: Scalar) -> list[str]:
    """The definitions of the letters in which numbers like this one are written."""
    if not isinstance(value, FieldElement):
        return []
    return inner.definitions(core(value.field), "ascii", located=True)


def square_root(weight: Scalar) -> str:
    """A factor that is the square root of a positive number."""
    text = scalar(weight)
    if match := re.fullmatch(r"\(+([0-9]+)(?:/([0-9]+))?\)+", text):
        top, bottom = (_root(int(part or 1)) for part in match.groups())
        return top if bottom == "1" else f"{top}/{bottom}"
    return f"sqrt{text}"


def _root(number: int) -> str:
    return str(math.isqrt(number)) if math.isqrt(number) ** 2 == number else f"sqrt({number})"


def of_entries(
    shape: tuple[int, int],
    a: Sequence[Sparse],
    b: Sequence[Sparse],
    weights: Sequence[Scalar],
    omega: Scalar,
    kind: Kind,
) -> Formula | None:
    """The formula that has each entry as a sum over the symbols, and √weights[r] in row r."""
    terms = [[list[str]() for _ in range(shape[1])] for _ in range(shape[0])]
    for k, (plain, barred) in enumerate(zip(a, b, strict=True), 1):
        for matrix, symbol in ((plain, f"s_{k}"), (barred, f"conj(s_{k})")):
            for (r, c), value in matrix.items():
                if value:
                    terms[r][c].append(f"{scalar(value)}*{symbol}")
        if not any(plain.values()) and not any(barred.values()):
            terms[0][0].append(f"0*s_{k}")
    rows = [[" + ".join(cell) or "0" for cell in row] for row in terms]
    return parsed(rows, list(map(square_root, weights)), letters_of(omega), len(a), kind)


def parsed(
    rows: Sequence[Sequence[str]],
    factors: Sequence[str],
    definitions: Sequence[str],
    count: int,
    kind: Kind,
) -> Formula | None:
    """The formula of a matrix of texts with a factor for each row, and the definitions it needs.

    There is none if a field's letter is that of one of the ``count`` symbols.
    """
    from cyclolab.notation.matrices import codewords  # Its many patterns take time to compile.

    factor = factors[0] if len(set(factors)) == 1 else f"diag({', '.join(factors)})"
    matrix = f"{factor}*[[{'], ['.join(map(', '.join, rows))}]]"
    lines = definitions if kind == "HEX" else ["j = exp(2*pi*i/3)", *definitions]
    found = codewords.read(f"{matrix} where {', '.join(lines)}" if lines else matrix, {})
    # A field's own j takes the place of ours.
    latest, used = {d.name: d for d in found.definitions}, found.used()
    symbols = standard_symbols(count)
    if not latest.keys().isdisjoint(symbols):
        return None
    kept = tuple(d for d in found.definitions if d.name in used and latest[d.name] is d)
    return Formula(replace(found, definitions=kept), symbols)
