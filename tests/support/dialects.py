"""Write a matrix in each dialect that cyclolab reads."""

import json
import re


def joined(rows, between, around="{}", after="\n"):
    return after.join(around.format(between.join(row)) for row in rows)


def labelled(rows, name, corner, between, label, first=0):
    header = [*corner, *(name.format(k) for k, _ in enumerate(rows[0], first))]
    body = [[label.format(k), *row] for k, row in enumerate(rows, first)]
    return joined([header, *body], between) + "\n"


def latex(rows, name="pmatrix", columns=""):
    return (
        rf"\begin{{{name}}}{columns} " + joined(rows, " & ", after=" \\\\\n") + rf" \end{{{name}}}"
    )


def nested(rows, brackets="[]", between=", ", after=", "):
    left, right = brackets
    return left + after.join(left + between.join(row) + right for row in rows) + right


def size(rows, between=" "):
    return f"{len(rows)}{between}{len(rows[0])}"


OF_CODEWORDS = {
    "matlab": lambda m: f"[{joined(m, ', ', after='; ')}]",
    "matlab-spaces": lambda m: f"M = [{joined(m, ' ', after='; ')}];",
    "matlab-lines": lambda m: f"[{joined(m, ' ')}]",
    "matlab-commas-at-ends": lambda m: "[" + joined(m, ", ", after=",\n") + "]",
    "matlab-transposed": lambda m: f"[{joined(zip(*m, strict=True), ', ', after='; ')}].'",
    "gp": lambda m: f"Mat([{joined(m, ', ', after='; ')}])",
    "gp-transposed": lambda m: f"[{joined(zip(*m, strict=True), ', ', after='; ')}]~",
    "python": nested,
    "numpy": lambda m: "np.array(" + nested(m, after=",\n  ") + ")",
    "numpy-printed": lambda m: nested(m, between=" ", after="\n "),
    "sympy": lambda m: f"Matrix({nested(m)})",
    "mathematica": lambda m: nested(m, "{}"),
    "fplll": lambda m: nested(m, between=" ", after="\n"),
    "gap": lambda m: f"M:={nested(m, between=',', after=',')};",
    "magma": lambda m: (
        f"M := Matrix(Rationals(), {size(m, ', ')}, [{joined(m, ', ', after=', ')}]);"
    ),
    "latex": latex,
    "latex-array": lambda m: (
        rf"\[ M = \left({latex(m, 'array', '{' + 'c' * len(m[0]) + '}')}\right). \]"
    ),
    "latex-numbered": lambda m: (
        rf"\begin{{equation}} {latex(m, 'bmatrix')} \qquad (3) \end{{equation}}"
    ),
}
OF_NUMBERS = OF_CODEWORDS | {
    "sage-printed": lambda m: joined(m, " ", "[{}]"),
    "gp-printed": lambda m: joined(m, " ", "[{}]", "\n\n"),
    "json": lambda m: json.dumps({"generator_matrix": m}),
    "spaces": lambda m: joined(m, "  ") + "\n",
    "csv": lambda m: joined(m, ",") + "\n",
    "tabs": lambda m: joined(m, "\t") + "\n",
    "decimal-commas": lambda m: joined(m, ";").replace(".", ",") + "\n",
    "sized": lambda m: f"{size(m)}\n{joined(m, ' ')}\n",
    "pandas": lambda m: labelled(m, "{}", [""], ",", "{}"),
    "pandas-printed": lambda m: labelled(m, "{}", [], "  ", "{}"),
    "r": lambda m: labelled(m, '"V{}"', ['""'], ",", '"{}"', 1),
    "r-printed": lambda m: labelled(m, "[,{}]", [], " ", "[{},]", 1),
}

TOKEN = re.compile(r"\\[a-z]+(?:\{[a-z]+\})?|\\\\|[A-Za-z_]+[0-9]?|[0-9]+(?:[.,][0-9]{4})?|\S")
