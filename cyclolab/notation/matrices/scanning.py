"""The tokens that a codeword has beyond those of a number."""

import re
from collections.abc import Collection

from cyclolab.notation.tree import error_at

Found = tuple[list[tuple[str, str]], int]

FUNCTIONS = {
    **dict.fromkeys(["conj", "conjugate"], "conj"),
    **dict.fromkeys(["re", "real"], "re"),
    **dict.fromkeys(["im", "imag"], "im"),
    **dict.fromkeys(["atan", "arctan"], "atan"),
    **dict.fromkeys(["acos", "arccos"], "acos"),
    **dict.fromkeys(["asin", "arcsin"], "asin"),
    **{name: name for name in ("cosh", "sinh", "tanh")},
    **dict.fromkeys(["log", "ln"], "log"),
    "abs": "abs",
    "diag": "diag",
}
PYTHON = re.compile(r"(?<![\w.])1j\b|\b(?:np|numpy)\.")
_LITERAL = re.compile(r"(?<![\w.])([0-9]+(?:\.[0-9]+)?)j\b")
_INDEXED = re.compile(r"(?<![A-Za-z\\])s(?:\(([0-9]+)\)|\[([0-9]+)\])")
_HALF_I = re.compile(r"/\s*[0-9.]+i\b")
_NAMES = "|".join(sorted(FUNCTIONS, key=len, reverse=True))
_FUNCTION = re.compile(
    rf"\\(?:mathrm|operatorname|text|mathfrak)\s*\{{\s*({_NAMES})\s*\}}|\\({_NAMES})(?![a-z])"
    rf"|(?<![a-z])({_NAMES})(?=\s*[(\[{{]|\s*\\left)",
    re.IGNORECASE,
)
_STAR = r"(?:[*∗]|\\ast|\\star)"
_STAR_BEFORE_SUBSCRIPT = re.compile(rf"\^(?:{_STAR}|\{{\s*{_STAR}\s*\}})\s*_(?:(\d+)|\{{(\d+)\}})")
_EXPONENT = re.compile(r"(?<![\w.])([0-9]+\.?[0-9]*|\.[0-9]+)[eE]([+-]?)([0-9]+)")
_SPELT = re.compile(r"\\mathit\{([A-Za-z](?:[A-Za-z0-9]|\\_)+)\}")
_MATRIX = "[pbB]?matrix\\*?|smallmatrix"
_DISPLAY = r"(?:equation|align|gather|displaymath|eqnarray)\*?"


def _raised(sign: str) -> str:
    return rf"\^\s*(?:{sign}|\{{\s*{sign}\s*\}})"


_FIXED = [
    (re.compile(pattern), tokens)
    for pattern, tokens in [
        (
            rf"\\begin\s*\{{(?:{_MATRIX})\}}|\\begin\s*\{{array\}}\s*\{{[^}}]*\}}",
            [("{", "\\begin")],
        ),
        (rf"\\end\s*\{{(?:{_MATRIX}|array)\}}", [("}", "\\end")]),
        (rf"\\(?:begin|end)\s*\{{{_DISPLAY}\}}|\\label\{{[^}}]*\}}|\\nonumber|\\hline", []),
        (r"\\tag\{[^}]*\}|%[^\n]*", []),
        (r"\\\\(?:\[[0-9.]+ ?(?:pt|mm|ex|em|cm)\])?|\\cr\b|;", [(";", ";")]),
        (r"&", [(",", "&")]),
        (r":(?!=)", [(":", ":")]),
        (r":=", [("=", "=")]),
        (r"@|(?:(?<=\})|(?<=\} ))\.(?=\s*\{)", [("*", "@")]),
        (r"\.\.\.[ \t]*\n\s*", []),
        (r"(?<![A-Za-z])(?:np|numpy|sp|sympy|c?math)\.(?=[A-Za-z])", []),
        (r"(?<![A-Za-z])(?:array|[mM]atrix)(?=\()", []),
        (rf"{_raised(_STAR)}|\.conj(?:ugate)?\(\)", [("postfix", "conj")]),
        (r"[*∗](?=\s*(?:[,;&)\]}]|\\\\|\\end|$))", [("postfix", "conj")]),
        (
            rf"\.'|\.T\b|{_raised(r'(?:T|.rm T|.top|.mathrm.T.|.mathsf.T.)')}",
            [("postfix", "transpose")],
        ),
        (
            rf"['’†]|{_raised(r'(?:H|.rm H|†|.dagger|.mathrm.H.|.mathsf.H.)')}",
            [("postfix", "adjoint")],
        ),
        ("[\u0304\u0305]", [("postfix", "bar")]),
        (r"\\(?:bar|overline)(?![a-z])", [("function", "bar")]),
        (r"\\tan\^\{-1\}", [("function", "atan")]),
        ("ℜ", [("function", "re")]),
        ("ℑ", [("function", "im")]),
    ]
]


class Scanner:
    """``words`` are letters to keep whole. In Python's text, a j after a digit is √-1."""

    def __init__(self, words: Collection[str], is_python: bool) -> None:
        self._words, self._is_python = sorted(words, key=len, reverse=True), is_python

    def __call__(self, text: str, start: int) -> Found | None:
        before = text[start - 1] if start else " "
        if not (before.isascii() and before.isalpha()):
            for word in self._words:
                after = text[start + len(word) : start + len(word) + 1]
                if text.startswith(word, start) and not re.match("[A-Za-z0-9_]", after):
                    return [("name", word)], start + len(word)
        if match := _SPELT.match(text, start):
            return [("name", match[1].replace("\\", ""))], match.end()
        if match := _FUNCTION.match(text, start):
            name = (match[1] or match[2] or match[3]).lower()
            return [("function", FUNCTIONS[name])], match.end()
        if match := _STAR_BEFORE_SUBSCRIPT.match(text, start):
            return [("_", "_"), ("number", match[1] or match[2]), ("postfix", "conj")], match.end()
        if match := _EXPONENT.match(text, start):
            if len(match[3].lstrip("0")) > 3:
                raise error_at(text, start, "this power of ten is too large")
            power = [("*" if match[2] != "-" else "/", "×"), ("number", "1" + "0" * int(match[3]))]
            return [("(", "("), ("number", match[1].rstrip(".")), *power, (")", ")")], match.end()
        if self._is_python and (match := _LITERAL.match(text, start)):
            return [("(", "("), ("number", match[1]), ("name", "i"), (")", ")")], match.end()
        if match := _INDEXED.match(text, start):
            return [("name", "s"), ("_", "_"), ("number", match[1] or match[2])], match.end()
        if _HALF_I.match(text, start):
            raise error_at(text, start, "i may stand above or below this line: use ( )")
        for pattern, tokens in _FIXED:
            if match := pattern.match(text, start):
                return tokens, match.end()
        return None
