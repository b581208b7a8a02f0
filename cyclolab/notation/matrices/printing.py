"""Write a codeword for people, in a form that reads back."""

import itertools
from dataclasses import replace
from fractions import Fraction

from cyclolab.notation import writing
from cyclolab.notation.matrices.model import Codeword, Definition, letters
from cyclolab.notation.tree import Node, depths, matrix, nodes, number, product_of
from cyclolab.notation.writing import Style

_WIDTH = 100
_MOST_WIDTH_OF_A_ROW = 90


def _tidy(node: Node) -> Node:
    """A formula whose products have the sign in front, and no inner brackets or factors 1."""
    children = tuple(map(_tidy, node.children))
    if node.kind == "entry":
        return children[0]
    if node == Node("unity", Fraction(1, 3)):  # As j it might be taken for another letter.
        return Node("name", name="zeta_3")
    if node.kind != "product":
        return replace(node, children=children)
    flat = [part for c in children for part in (c.children if c.kind == "product" else [c])]
    unsigned = (number(abs(part.value)) if part.kind == "number" else part for part in flat)
    factors = [part for part in unsigned if part != number(1)]
    if sum(part.kind == "number" and part.value < 0 for part in flat) % 2:
        factors.insert(0, number(-1))
    return product_of(*factors) if len(factors) > 1 else next(iter(factors), number(1))


def _arranged(codeword: Codeword) -> tuple[Node, list[Definition]]:
    """The tidy formulas. Where a row is too wide, the entries get letters of their own."""
    definitions = [replace(d, formulas=tuple(map(_tidy, d.formulas))) for d in codeword.definitions]
    body = _tidy(codeword.body)
    taken = {name.partition("_")[0] for name in (*letters(body), *codeword.used())}
    stem = next((letter for letter in "xyzuvw" if letter not in taken), "entry")
    names = (f"{stem}_{k}" for k in itertools.count(1))

    def lettered(entry: Node, width: int) -> Node:
        if width <= 10:
            return entry
        definitions.append(Definition(next(names), "value", (entry,)))
        return Node("name", name=definitions[-1].name)

    def shortened(node: Node) -> Node:
        if node.kind != "matrix":
            return replace(node, children=tuple(map(shortened, node.children)))
        widths = [[len(writing.formula(a)) for a in row.children] for row in node.children]
        if sum(max(column) + 2 for column in zip(*widths, strict=True)) <= _MOST_WIDTH_OF_A_ROW:
            return node
        rows = zip(node.children, widths, strict=True)
        return matrix([list(map(lettered, row.children, sizes)) for row, sizes in rows])

    return shortened(body), definitions


def _definition(definition: Definition, style: Style) -> str:
    letter, z = writing.letter(definition.name, style), complex(definition.near)
    formulas = [writing.formula(node, style) for node in definition.formulas]
    if definition.kind == "value":
        return f"{letter} = {formulas[0]}"
    if definition.kind == "map":
        return f"{letter}: {writing.arrows(definition.formulas[::2], formulas[1::2], style)}"
    about = r"\approx" if style == "latex" else "≈"
    point = f"{letter} {about} {z.real!r}" + (f"{z.imag:+}i" if z.imag else "")
    return "".join(f"{formula} = 0, " for formula in formulas) + point


def text(codeword: Codeword) -> str:
    """The matrix with its columns aligned, and below it the definitions."""
    body, definitions = _arranged(codeword)
    line = writing.formula(body)
    matrices = [node for node in nodes(body) if node.kind == "matrix"]
    if len(matrices) == 1:
        before, _, after = line.partition(writing.formula(matrices[0]))
        rows = [[writing.formula(a) for a in row.children] for row in matrices[0].children]
        table = writing.table([[*(f"{a}," for a in row[:-1]), row[-1]] for row in rows])
        line = f"{before}[" + f";\n{' ' * len(before)} ".join(table.split("\n")) + f"]{after}"
    parts = [_definition(definition, "text") for definition in definitions]
    lines = list[str]()
    for part in [f"{part}," for part in parts[:-1]] + parts[-1:]:
        if lines and len(lines[-1]) + len(part) < _WIDTH:
            lines[-1] += f" {part}"
        else:
            lines += _broken((" " * 6 if lines else "where ") + part)
    return "\n".join([line, *lines])


def _broken(line: str) -> list[str]:
    """A long sum on several lines, broken before the signs that stand outside round brackets."""
    levels = depths(char if char in "()" else "" for char in line)
    cuts = [k for k, depth in enumerate(levels) if not depth and line[k : k + 3] in (" + ", " - ")]
    first, *terms = (line[a:b] for a, b in itertools.pairwise([0, *cuts, len(line)]))
    lines = [first]
    for term in terms:
        if len(lines[-1]) + len(term) > _WIDTH:
            lines.append(" " * 9)
        lines[-1] += term
    return lines


def latex(codeword: Codeword) -> tuple[str, list[str]]:
    """The matrix and each definition, as formulas of LaTeX."""
    body, definitions = _arranged(codeword)
    return writing.formula(body, "latex"), [_definition(d, "latex") for d in definitions]


def latex_lines(definitions: list[str]) -> list[str]:
    """Definitions as lines of an array, with several on a line while they are short."""
    lines = list[str]()
    for definition in definitions:
        if lines and len(lines[-1]) + len(definition) < 170:
            lines[-1] += rf",\quad {definition}"
        else:
            lines.append(
                (r"\displaystyle " if lines else r"\displaystyle\text{where }") + definition
            )
    return lines
