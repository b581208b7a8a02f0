"""Write formulas in Unicode, ASCII or LaTeX, in forms that the parser reads back."""

import html
import math
import re
import textwrap
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Literal, TypeAlias

from gmpy2 import mpz

from cyclolab.notation.lexer import GREEK
from cyclolab.notation.tree import BUILDERS, Node, number

Style: TypeAlias = Literal["text", "ascii", "latex"]
Terms: TypeAlias = Mapping[tuple[int, ...], Fraction]
"""A polynomial in several letters: its coefficients, by the exponents of the letters."""

_WIDTH = 100
_TIED = re.compile(r"\([^()]{1,30}\)| [=≡↦] ")
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Written(ABC):
    """Something that prints in each style."""

    @abstractmethod
    def _text(self, style: Style = "text") -> str: ...

    def __repr__(self) -> str:
        return self._text()

    def _repr_latex_(self) -> str:
        return f"${self._text('latex')}$"


def written(value: Written, style: Style = "text") -> str:
    """An element, an ideal, an automorphism or a place, in one style."""
    return value._text(style)


def words(text: str, style: Style) -> str:
    """Our own words, within a formula."""
    return rf"\text{{{text}}}" if style == "latex" else text


def rational(value: Fraction | int, style: Style = "text") -> str:
    """A rational number, however long: Python's own ``str`` stops at 4300 digits."""
    if value < 0:
        return "-" + rational(-value, style)
    top = str(mpz(value.numerator))
    return top if value.denominator == 1 else _over(top, str(mpz(value.denominator)), style)


def power(base: str, exponent: int, style: Style = "text") -> str:
    """``base`` to an integer power."""
    if exponent == 1:
        return base
    if style == "text":
        return base + str(exponent).translate(_RAISED)
    return f"{base}^{{{exponent}}}" if style == "latex" else f"{base}^{exponent}"


def subscript(base: str, index: int | str, style: Style = "text") -> str:
    """``base`` with a number below it."""
    if style == "text":
        return base + str(index).translate(_LOWERED)
    return f"{base}_{{{index}}}" if style == "latex" else f"{base}_{index}"


def letter(name: str, style: Style = "text") -> str:
    """A name such as ``x``, ``theta`` or ``theta_2``."""
    stem, _, index = name.partition("_")
    if name.endswith("_bar") and (len(stem) == 1 or stem in GREEK) and style != "ascii":
        inner = letter(name.removesuffix("_bar"), style)
        return rf"\bar{{{inner}}}" if style == "latex" else f"{inner}\u0304"
    if "_" in name and not index.isdigit():
        return "\\mathit{" + name.replace("_", r"\_") + "}" if style == "latex" else name
    if style == "text":
        stem = GREEK.get(stem, stem)
    elif style == "latex" and len(stem) > 1:
        stem = f"\\{stem}" if stem in GREEK else f"\\mathit{{{stem}}}"
    return subscript(stem, index, style) if index else stem


def prime_powers(factors: Iterable[tuple[int, int]], style: Style = "text") -> str:
    """A factored integer, such as 2⁶·7⁵."""
    times = {"text": "·", "ascii": "*", "latex": r" \cdot "}[style]
    return times.join(power(rational(p), e, style) for p, e in factors) or "1"


def product(factors: Sequence[str], style: Style = "text") -> str:
    """Factors side by side, with a dot only where they would run together."""
    if style != "text":
        return ("*" if style == "ascii" else " ").join(factors)
    result = factors[0]
    for factor in factors[1:]:
        run_together = factor[0].isdigit() or re.search(r"[√∛]-?\w+$", result)
        spelt = re.search("[A-Za-z]$", result) and re.match("[A-Za-z]|\\(", factor)
        result += "·" + factor if run_together or spelt else factor
    return result


def polynomial(
    terms: Terms, letters: Sequence[Node], style: Style = "text", rising: int = 0
) -> str:
    """A polynomial in ``letters``, grouped by the last of them, over a common denominator.

    The last ``rising`` letters come in rising powers.
    """
    denominator = math.lcm(*(c.denominator for c in terms.values()))
    if denominator == 1 or not any(any(key) for key in terms):
        return expanded(terms, letters, style, rising)
    top = expanded({key: c * denominator for key, c in terms.items()}, letters, style, rising)
    if len(terms) > 1 and style != "latex":
        top = f"({top})"
    return _over(top, rational(denominator), style)


def expanded(terms: Terms, letters: Sequence[Node], style: Style = "text", rising: int = 0) -> str:
    """A polynomial in ``letters`` with each coefficient where it stands."""
    return _sum(_summands(terms, letters, style, rising))


def _summands(terms: Terms, letters: Sequence[Node], style: Style, rising: int) -> list[str]:
    """The terms of a polynomial in its last letter, each with its own sign."""
    if not letters or not terms:
        return [rational(terms.get((), Fraction(0)), style)]
    top = letters[-1]
    # People write 2 + i and 1 + √5, but x² + x + 1.
    ascending = top.kind == "root" or (top.kind == "unity" and top.value.denominator in (3, 4))
    parts = defaultdict[int, dict[tuple[int, ...], Fraction]](dict)
    for key, c in terms.items():
        parts[key[-1]][key[:-1]] = c
    summands = []
    for exponent in sorted(parts, reverse=not ascending and rising < 1):
        part = parts[exponent]
        inner = _summands(part, letters[:-1], style, rising - 1)
        if exponent == 0:
            summands += inner
            continue
        monomial = power(formula(top, style), exponent, style)
        sign = ""
        if inner[0].startswith("-"):
            sign = "-"
            inner = _summands({key: -c for key, c in part.items()}, letters[:-1], style, rising - 1)
        if inner == ["1"]:
            summands.append(sign + monomial)
        else:
            bare = len(inner) == 1 and not (style == "text" and "/" in inner[0])
            factor = inner[0] if bare else f"({_sum(inner)})"
            summands.append(sign + product([factor, monomial], style))
    return summands


def _sum(summands: Sequence[str]) -> str:
    rest = (f" - {s[1:]}" if s.startswith("-") else f" + {s}" for s in summands[1:])
    return summands[0] + "".join(rest)


def _over(top: str, bottom: str, style: Style) -> str:
    return f"\\frac{{{top}}}{{{bottom}}}" if style == "latex" else f"{top}/{bottom}"


def formula(node: Node, style: Style = "text") -> str:
    """The text of any syntax tree."""
    match node.kind:
        case "number":
            return rational(node.value, style)
        case "name":
            return letter(node.name, style)
        case "sum":
            return _sum([formula(child, style) for child in node.children])
        case "product":
            return _product_of(node.children, style)
        case "power" if node.value.denominator == 1:
            return power(_bracketed(node.children[0], style), node.value.numerator, style)
        case "power":
            exponent = f"{{{node.value}}}" if style == "latex" else f"({node.value})"
            return f"{_bracketed(node.children[0], style)}^{exponent}"
        case "root":
            return _root(node.children[0], node.value.numerator, style)
        case "unity":
            return _unity(node.value, style)
        case "indexed":
            terms: Terms = {(k,): c.value for k, c in enumerate(node.children) if c.value}
            inner = expanded(terms, [Node("name", name="x")], style)
            return f"{words('CRootOf', style)}({inner}, {node.value})"
        case "call" | "map":
            return _call(node, style)
        case "matrix":
            return _matrix(node.children, style)
        case _:
            return _trigonometric(node, style)


def _bracketed(node: Node, style: Style) -> str:
    """A formula as the base of a power or as a factor: in brackets, unless it is one symbol."""
    natural = node.kind == "number" and node.value.denominator == 1 and node.value >= 0
    simple = natural or node.kind in ("name", "matrix")
    simple |= node.kind == "unity" and node.value.numerator == 1
    return formula(node, style) if simple else f"({formula(node, style)})"


def _product_of(factors: Sequence[Node], style: Style) -> str:
    """A product, with its sign in front and its inverted factors below a line."""
    if len(factors) > 1 and factors[0].kind == "number" and factors[0].value < 0:
        lead = [] if factors[0].value == -1 else [number(-factors[0].value)]
        return "-" + _product_of([*lead, *factors[1:]], style)
    below = [f for f in factors if f.kind == "power" and f.value == -1]
    if style == "latex" and below and (tall := [f for f in factors if _holds_matrix(f)]):
        scalar = _product_of([f for f in factors if f not in tall], style)
        return f"{scalar} {_product_of(tall, style)}"
    bare = ("power", "root", "unity", "cos", "sin", "call", "map")
    is_over_a_line = style == "latex" and len(factors) - 1 == len(below) > 0
    above = [
        (formula if f.kind in bare or is_over_a_line else _bracketed)(f, style)
        for f in factors
        if f not in below
    ]
    needs_dots = style == "latex" and any(part[0].isdigit() for part in above[1:])
    result = r" \cdot ".join(above) if needs_dots else product(above or ["1"], style)
    for divisor in below:
        (node,) = divisor.children
        is_bare = style == "latex" or (node.kind == "root" and divisor is below[-1])
        result = _over(result, (formula if is_bare else _bracketed)(node, style), style)
    return result


def _holds_matrix(node: Node) -> bool:
    return node.kind == "matrix" or node.name in BUILDERS or any(map(_holds_matrix, node.children))


def _matrix(rows: Sequence[Node], style: Style) -> str:
    cells = [[formula(entry, style) for entry in row.children] for row in rows]
    if style != "latex":
        return f"[{'; '.join(map(', '.join, cells))}]"
    body = " \\\\\n".join(map(" & ".join, cells))
    return f"\\left(\\begin{{array}}{{{'c' * len(cells[0])}}}\n{body}\n\\end{{array}}\\right)"


def _call(node: Node, style: Style) -> str:
    name, (argument, *others) = node.name, node.children
    inner, is_latex = formula(argument, style), style == "latex"
    if node.kind == "map":
        return f"{power(letter(name, style), int(node.value), style)}({inner})"
    if name in BUILDERS:
        listed = ", ".join(formula(entry, style) for entry in node.children)
        return rf"\mathrm{{{name}}}({listed})" if is_latex else f"{name}({listed})"
    if name == "power":
        return f"{_bracketed(argument, style)}^{{{formula(others[0], style)}}}"
    name = "conj" if name == "adjoint" and argument.name.startswith("s_") else name
    if name in ("transpose", "adjoint"):
        return f"{_bracketed(argument, style)}^{'T' if name == 'transpose' else 'H'}"
    if name in ("conj", "bar"):
        return f"{_bracketed(argument, style)}^{{*}}" if is_latex else f"conj({inner})"
    if is_latex and name in ("re", "im", "abs"):
        return rf"\mathrm{{{name.capitalize()}}}({inner})"
    if name in ("acos", "asin") or (is_latex and name == "atan"):  # Or a could be a letter.
        name = f"arc{name[1:]}"
    return f"\\{name}({inner})" if is_latex else f"{name}({inner})"


def _root(radicand: Node, index: int, style: Style) -> str:
    inner = formula(radicand, style)
    if style == "latex":
        return rf"\sqrt{{{inner}}}" if index == 2 else rf"\sqrt[{index}]{{{inner}}}"
    if style == "text" and index in (2, 3):
        integer = radicand.kind == "number" and radicand.value.denominator == 1
        return ("√" if index == 2 else "∛") + (inner if integer else f"({inner})")
    return f"sqrt({inner})" if index == 2 else f"root({inner}, {index})"


def _unity(turn: Fraction, style: Style) -> str:
    if turn.numerator == 1 and turn.denominator in (3, 4):
        return "j" if turn.denominator == 3 else "i"
    zeta = subscript(letter("zeta", style), turn.denominator, style)
    return power(zeta, turn.numerator, style)


def _trigonometric(node: Node, style: Style) -> str:
    half_turns = 2 * node.value
    top = {1: "", -1: "-"}.get(half_turns.numerator, str(half_turns.numerator))
    bottom = f"/{half_turns.denominator}" if half_turns.denominator > 1 else ""
    name = f"\\{node.kind}" if style == "latex" else node.kind
    return f"{name}({top}{letter('pi', style)}{bottom})"


def arrows(letters: Sequence[Node], images: Sequence[str], style: Style = "text") -> str:
    """A map, by the images of the letters."""
    arrow = {"text": " ↦ ", "ascii": " -> ", "latex": r" \mapsto "}[style]
    parts = [formula(a, style) + arrow + b for a, b in zip(letters, images, strict=True)]
    return (r",\ " if style == "latex" else ", ").join(parts) or f"1{arrow}1"


def table(rows: Sequence[Sequence[str]], indent: str = "") -> str:
    """Rows of text in aligned columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return "\n".join(indent + line for line in lines)


def html_table(rows: Sequence[Sequence[str]]) -> str:
    """Rows of text as a table for Jupyter, in which only the last column wraps."""

    def cell(text: str, is_last: bool) -> str:
        wrap = "" if is_last else "; white-space: nowrap"
        return f'<td style="text-align: left; vertical-align: top{wrap}">{html.escape(text)}</td>'

    lines = ("".join(cell(a, k == len(row)) for k, a in enumerate(row, 1)) for row in rows)
    return f"<table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"


def wrapped(text: str, margin: int = 0) -> list[str]:
    """A paragraph as lines, with no word, short bracket or equals sign at a break."""
    tied = _TIED.sub(lambda match: match[0].replace(" ", "\0"), text)
    lines = textwrap.wrap(tied, _WIDTH - margin, break_long_words=False, break_on_hyphens=False)
    return [line.replace("\0", " ") for line in lines]


def latex_array(rows: Sequence[str], alignment: str) -> str:
    """Rows of LaTeX as one displayed array, for Jupyter."""
    body = r" \\ ".join(rows)
    return rf"$\displaystyle\begin{{array}}{{{alignment}}}{body}\end{{array}}$"


def latex_table(rows: Sequence[Sequence[str]]) -> str:
    """A header and rows of cells, as an array."""
    lines = [" & ".join(row) for row in rows]
    if len(lines) > 1:
        lines[1] = rf"\hline {lines[1]}"
    return latex_array(lines, "r" + "l" * (len(rows[0]) - 1))
