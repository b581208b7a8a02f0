"""The tokens that a matrix has beyond those of a number. docs/matrices.md lists the decoration."""

import re
from collections.abc import Collection
from typing import NamedTuple

from cyclolab.inputs import ambiguity
from cyclolab.notation import lexer, pasted
from cyclolab.notation.lexer import Found
from cyclolab.notation.matrices import numerals
from cyclolab.notation.tree import error_at

FUNCTIONS = {
    **dict.fromkeys(["conj", "conjugate"], "conj"),
    **dict.fromkeys(["re", "real"], "re"),
    **dict.fromkeys(["im", "imag"], "im"),
    **dict.fromkeys(["atan", "arctan"], "atan"),
    **dict.fromkeys(["acos", "arccos"], "acos"),
    **dict.fromkeys(["asin", "arcsin"], "asin"),
    **{name: name for name in ("cosh", "sinh", "tanh", "abs", "transpose", "zeros")},
    **dict.fromkeys(["log", "ln"], "log"),
    **dict.fromkeys(["ctranspose", "conjugatetranspose"], "adjoint"),
    **dict.fromkeys(["diag", "blkdiag", "block_diag", "diagonalmatrix"], "diag"),
    **dict.fromkeys(["kron", "kroneckerproduct"], "kron"),
    **dict.fromkeys(["eye", "identitymatrix"], "eye"),
}
_LATEX = re.compile(r"\\[A-Za-z]|&")
_PYTHON = re.compile(r"(?<![\w.])1j\b|\b(?:np|numpy)\.")
WRAPPER = (
    r"(?<![A-Za-z_])(?:array|block|[mM]atrix|Mat|Lattice(?:WithBasis|WithGram)?)(?=\()"
    r"(?!\([0-9]+ ?[x×])"
)
RING = (
    r"(?:(?:Integer|Rational)(?:s|Ring|Field)\(\s*\)|(?:Real|Complex)Field\([0-9]*\)"
    r"|(?:ZZ|QQ|RR|CC|RDF|CDF|Z|Q)(?=\s*,))\s*,"
)
_ALIGNMENT = r"(?:(?<=\*\})\[[lcr]\])?"
_COLUMNS = r"\{(?:[lcrSp|:*@\s]|\{[^{}]*+\})*+\}"
ENVIRONMENT = (
    rf"\\begin\s*\{{(?:(?:[pbB]?matrix\*?|smallmatrix)\}}{_ALIGNMENT}|array\}}\s*{_COLUMNS})"
)
_DISPLAY = r"\{(?:equation|align|aligned|split|gather|displaymath|eqnarray)\*?\}"
_GROUP = r"\s*\{(?:[^{}]|\{[^{}]{0,200}\}){0,200}\}"
_WIDE = r"\\q?quad|\\eqno|\\hfill"
_STAR = r"(?:[*∗]|\\ast|\\star)"

_NAMES = "|".join(sorted(FUNCTIONS, key=len, reverse=True))
_FUNCTION = re.compile(
    rf"\\(?:mathrm|operatorname|text|mathfrak)\s*\{{\s*({_NAMES})\s*\}}|\\({_NAMES})(?![a-z])"
    rf"|(?<![a-z])({_NAMES})(?=\s*[(\[{{]|\s*\\left)",
    re.IGNORECASE,
)
_NUMBER_OF_AN_EQUATION = (
    r"\((?:(?:[A-Z][.-])?[1-9][0-9]{0,3}(?:[-–.][0-9]{1,3}){0,2}[a-h]?(?:['’]|\^?\*)?"
    r"|[iv]{2,4}|[IV]{2,4})\)"
)
# It begins or ends a line. `statements` decides whether it is a factor after all.
_TAG = re.compile(
    rf"(?:(?<=^)|(?<=\n)){_NUMBER_OF_AN_EQUATION}(?=\s)|{_NUMBER_OF_AN_EQUATION}"
    rf"(?=(?:[ \t.,;]|{_WIDE}){{0,40}}"
    rf"(?:$|[\n$%]|\\\]|\\end\s*{_DISPLAY}|\\label|(?:\\text\{{)? ?where))"
)

# A label is a name, in any font and with any index and arguments, before = or a colon.
_GREEK = "(?i:" + "|".join(lexer.GREEK) + ")"
_NO_FONT = (
    rf"{_GREEK}|(?i:{_NAMES})|sqrt|[dt]?frac|cos|sin|tan|exp|det|begin|end|label|tag|cdot|times"
)
_FONT = rf"\\(?!(?:{_NO_FONT})(?![a-z]))[a-z]++\s*"
_NO_NAME = rf"(?i:{_NAMES}|inv|det)\(|(?i:sqrt|pi\b)|[α-ω][A-Za-z]|[ij][A-Z]\b"
_WORD = rf"(?:\\{_GREEK}|[^\W\d_])(?:[^\W_]|_(?![\\{{])){{0,60}}+"
_ONE_NAME = rf"\{{?(?:{_FONT}\{{?){{0,2}}{_WORD}\}}{{0,3}}"
_SEVERAL_WORDS = rf"(?!{_GREEK} )[A-Z]?[a-z]{{3,20}}(?: \w{{1,20}}){{1,8}}"
_INDEX = rf"(?:_?{_GROUP}|_\\?\w{{1,20}}|\[[0-9]+\])?(?:\^\{{\([0-9]+\)\}})?"
_ARGUMENTS = r"(?:(?:\\left)?\([^()=]{0,200}\)\s*)?"
_LABEL = re.compile(
    rf"(?:(?<![\w\\])(?!{_NO_NAME})(?:{_ONE_NAME}|{_SEVERAL_WORDS}){_INDEX}|%[0-9]+)\s*{_ARGUMENTS}"
    r"(?:&\s*)?(?::?=|:|≜|\\triangleq)(?: ?&)?"
)

WHERE = r"(?<![A-Za-z])where\b"
_WHERE = re.compile(rf"\\text\{{,? ?where ?\}}|{WHERE}")
AND = r"(?:,\s*)?(?:\\text\{,? ?and ?\}|(?<![A-Za-z])and\b)"
_AND = re.compile(f"{AND}|;(?=\\s*[^=;\\[\\]]{{1,60}}=)")
_PYTHON_J = re.compile(r"(?<![\w.])([0-9]+(?:\.[0-9]+)?)j\b")
_PART = re.compile(
    r"([A-Za-z])_\{\s*(?![0-9]{10})0*([0-9]+)\s*,?\s*(?:([IQR])|\\(?:mathrm|text)\{([IQR])\})\s*\}"
)
_SHORTHANDS = {
    _TAG: [("tag", r"\g<0>")],
    _PART: [("name", r"\1_\2\3\4")],
    re.compile(rf"\^(?:{_STAR}|\{{\s*{_STAR}\s*\}})\s*_(?:(\d+)|\{{(\d+)\}})"): [
        ("_", "_"),
        ("number", r"\1\2"),
        ("postfix", "conj"),
    ],
    re.compile(r"_\{\s*([0-9])\s*,\s*([0-9])\s*\}"): [("_", "_"), ("number", r"\1\2")],
    re.compile(r"(?<![\w.])(?:[0-9]++\.?[0-9]*+|\.[0-9]++)[eE][+-]?[0-9]+"): [
        ("(", "("),
        ("number", r"\g<0>"),
        (")", ")"),
    ],
    re.compile(r"(?<![A-Za-z\\])s(?:\(([0-9]+)\)|\[([0-9]+)\])"): [
        ("name", "s"),
        ("_", "_"),
        ("number", r"\1\2"),
    ],
}
"""The tokens of (3), x_{1I}, ^*_1, _{1,2}, 1e-3 and s(1), spelt as `re.Match.expand` takes them."""
_MARKS_OF_GP = {
    re.compile(r"(?<=[\])])~"): [("postfix", "transpose")],
    re.compile(r"(?<![^\n])\\\\ [^\n]*"): [],  # A comment.
}
_HALF_I = re.compile(r"/\s*[0-9.]+i\b")
_SPELT = re.compile(r"\\mathit\{([A-Za-z](?:[A-Za-z0-9]|\\_)+)\}")

# A numeral is one token only where it is a whole entry, so that no operator is kept from its parts.
_ENTRY_ENDS = r"(?=\s*+(?:[,;&|\]}\"']|\\\\|\\end|\Z)|\s++[-−+]?[0-9.]|\s++\([-0-9])"
_ENTRY = re.compile(numerals.NUMERAL + _ENTRY_ENDS)
_PADDED_ENTRY = re.compile(numerals.PADDED_NUMERAL + _ENTRY_ENDS)
_REAL = re.compile(rf"(?![0-9.]{{1,40}}+ ?(?:[°º]|\^\{{?\\circ|\\degree)){numerals.REAL}")
_IN_BRACES = re.compile(r"\{(?:\\|[A-Za-z]\}\s*=)")
_COMMA = re.compile(r", ?(?=[-0-9])")
_DECIMAL_COMMA = re.compile(r"(?<=[0-9]),(?=[0-9])")
_SAVED_AS_A_SHEET = re.compile(r'[\s"]*+\{[\s"]*+\{[^}\\]*;')


def _raised(sign: str) -> str:
    return rf"\^\s*(?:{sign}|\{{\s*{sign}\s*\}})"


HASH = r"#(?![A-Z/0]+[!?]|N/A)"
"""The sign # where it begins a comment, and not an error of a spreadsheet such as #NUM!."""
COMMENT = re.compile(
    rf"(?:%|{HASH})[^\n]*"
    r"|\(\*(?s:.*?)(?:\*\)|\Z)|/\*(?s:.*?)(?:\*/|\Z)"
    r"|(?:(?<![^\n;,])|(?<=[\n;, \t][ \t]))//[^\n]*"  # After a formula, // applies a function.
)
_DECORATION = [
    COMMENT.pattern,
    r"//\s*MatrixForm\b",
    rf"\\(?:label|tag\*?|[hv]?phantom|hspace\*?){_GROUP}",
    rf"\\(?:text|mbox)\{{\s*{_NUMBER_OF_AN_EQUATION}\s*\}}",
    r"\\(?:nonumber|notag|hline|eqno|hfill)(?![a-z])",
    r"\.\.\.[ \t]*\n\s*",
    r"(?<![A-Za-z])(?:np|numpy|sp|sympy|c?math)\.(?:(?:float|int|complex)[0-9]+(?=\()|(?=[A-Za-z]))",
    r",\s*dtype ?= ?[\w.]+",
    r'"|,(?=,{1,999}+[ \t]*(?:\n|\Z))|```\w*',
]
DECORATION = re.compile("|".join(_DECORATION))
_FIXED = {
    DECORATION.pattern: [],
    ENVIRONMENT: [("{", "\\begin")],
    r"\\end\s*\{(?:[pbB]?matrix\*?|smallmatrix|array)\}": [("}", "\\end")],
    rf"\\begin\s*{_DISPLAY}": [("display", "\\begin")],
    rf"\\end\s*{_DISPLAY}": [("display", "\\end")],
    r"\\\\(?:\[[0-9.]+ ?(?:pt|mm|ex|em|cm)\])?|\\cr\b|;": [(";", ";")],
    r"&": [(",", "&")],
    r":=": [("=", "=")],
    r":": [(":", ":")],
    r"@|(?:(?<=\})|(?<=\} ))\.(?=\s*\{)": [("*", "@")],
    r"⊗|\\otimes(?![a-z])": [("⊗", "⊗")],
    rf"{WRAPPER}\(\s*{RING}": [("function", "matrix"), ("(", "(")],
    WRAPPER: [("function", "matrix")],
    rf"{_raised(_STAR)}|\.conj(?:ugate)?\(\)": [("postfix", "conj")],
    r"[*∗](?=\s*(?:[,;&)\]}]|\\\\|\\end|\Z))": [("postfix", "conj")],
    rf"\.'|\.T\b|\.transpose\(\)|ᵀ|{_raised(r'(?:T|.rm T|.top|.mathrm.T.|.mathsf.T.)')}": [
        ("postfix", "transpose")
    ],
    rf"['’†ᴴ]|{_raised(r'(?:H|.rm H|†|.dagger|.mathrm.H.|.mathsf.H.)')}": [("postfix", "adjoint")],
    r"\.(?![0-9.])": [(".", ".")],
    "[\u0304\u0305]": [("postfix", "bar")],
    r"\\(?:bar|overline)(?![a-z])": [("function", "bar")],
    **{rf"\\{wave}\^\{{-1\}}": [("function", f"a{wave}")] for wave in ("tan", "cos", "sin")},
    r"\\(?:operatorname|text)\{CRootOf\}": [("function", "indexed")],
    r"\\(?:mathbf|boldsymbol|bm)\s*\{\s*0\s*\}": [("number", "0")],
    **{rf"\{{\\rm {unit}\}}": [("name", unit)] for unit in "ije"},
    "ℜ": [("function", "re")],
    "ℑ": [("function", "im")],
}
_ANY_FIXED = re.compile("|".join(f"({pattern})" for pattern in _FIXED))
_FIXED_TOKENS = list(_FIXED.values())


class Dialect(NamedTuple):
    """What decides the meaning of the spaces, the marks and the numbers of a text.

    A text without symbols has numerals as programs print them. It ``is_latex`` if it has a command
    of LaTeX, and ``is_python`` if it has Python's 1j or a function of NumPy.
    """

    has_symbols: bool
    is_latex: bool
    is_python: bool


def dialect_of(text: str, *, has_symbols: bool) -> Dialect:
    """The dialect that a text shows outside its comments."""
    text = COMMENT.sub("", text)
    return Dialect(has_symbols, bool(_LATEX.search(text)), bool(_PYTHON.search(text)))


def with_plain_separators(text: str) -> str:
    """The text with commas where a spreadsheet has put ; or | within Mathematica's braces."""
    if _SAVED_AS_A_SHEET.match(text):
        return _DECIMAL_COMMA.sub(".", text).replace(";", ",")
    return text.replace("|", ",") if re.match(r'[\s"]*\{', text) else text


class MatrixScanner:
    """The tokens of one text, which must be asked for in order.

    ``words`` are letters to keep whole. In a definition, which is what follows "where", an equals
    sign does not end a label.
    """

    def __init__(
        self, text: str, words: Collection[str], dialect: Dialect, *, is_definition: bool
    ) -> None:
        self._words = sorted(words, key=len, reverse=True)
        self._dialect, self._is_definition = dialect, is_definition
        self._entry = _ENTRY if ";" in text else _PADDED_ENTRY
        self._shorthands = _SHORTHANDS | ({} if dialect.is_latex else _MARKS_OF_GP)
        if dialect.has_symbols and dialect.is_python:
            self._shorthands[_PYTHON_J] = [("(", "("), ("number", r"\1"), ("name", "i"), (")", ")")]
        self._end_of_numeral = -1
        self._is_quoted = False

    def __call__(self, text: str, start: int) -> Found | None:
        if text[start] in "[]{}" and not _IN_BRACES.match(text, start):
            return [(text[start],) * 2], start + 1
        # A list of numbers takes 1.3 times as long without this short cut.
        if not self._is_definition and (match := _COMMA.match(text, start)):
            return [(",", ",")], match.end()
        if not self._dialect.has_symbols and (found := self._numeral(text, start)):
            return found
        return self._word(text, start) or self._mark(text, start) or self._letter(text, start)

    def _begins_entry(self, text: str, start: int) -> bool:
        """Whether only spaces and quotes part a place from a separator, or from a whole numeral."""
        end = start
        while end and (text[end - 1].isspace() or (text[end - 1] in "\"'" and start - end < 99)):
            end -= 1
        if end == self._end_of_numeral:
            return end < start
        return not end or text.endswith(("[", "{", ",", ";", "&", "\\\\"), 0, end)

    def _numeral(self, text: str, start: int) -> Found | None:
        if (match := self._entry.match(text, start)) and self._begins_entry(text, start):
            self._end_of_numeral = match.end()
            return [("number" if match[0].isdigit() else "numeral", match[0])], match.end()
        if match := _REAL.match(text, start):
            return [("number", match[0])], match.end()
        if text[start] == "'" and (self._is_quoted or self._begins_entry(text, start)):
            self._is_quoted = not self._is_quoted
            if self._is_quoted and text.find("'", start + 1) < 0:
                raise error_at(text, start, "this quote is not closed")
            return [], start + 1
        if text.startswith("im", start) and text[start - 1 : start].isdigit():
            return [("name", "i")], start + 2
        return None

    def _word(self, text: str, start: int) -> Found | None:
        """A declared word, a keyword or a label."""
        before = text[start - 1] if start else " "
        if not (before.isascii() and before.isalpha()):
            for word in self._words:
                after = text[start + len(word) : start + len(word) + 1]
                if text.startswith(word, start) and not re.match("[A-Za-z0-9_]", after):
                    return [("name", word)], start + len(word)
        if self._is_definition:
            match = _AND.match(text, start)
            return ([(",", "and")], match.end()) if match else None
        if match := _WHERE.match(text, start):
            self._is_definition = True
            return [("where", "where")], match.end()
        if (match := _LABEL.match(text, start)) and not _WHERE.search(match[0]):
            return [("label", match[0])], match.end()
        return None

    def _mark(self, text: str, start: int) -> Found | None:
        """Decoration, a separator, an operator, or a shorthand for several tokens."""
        for pattern, tokens in self._shorthands.items():
            if match := pattern.match(text, start):
                return [(kind, match.expand(spelling)) for kind, spelling in tokens], match.end()
        if match := _ANY_FIXED.match(text, start):
            if match[0].startswith(("(*", "/*")) and not match[0].endswith(("*)", "*/")):
                raise error_at(text, start, "this comment is not closed")
            return _FIXED_TOKENS[(match.lastindex or 1) - 1], match.end()
        if _HALF_I.match(text, start):
            if self._dialect.has_symbols:
                raise error_at(text, start, "i may stand above or below this line: use ( )")
            ambiguity.query("a/bi", "(a/b)·i", "a/(b·i)", "write the brackets")
        return None

    def _letter(self, text: str, start: int) -> Found | None:
        """A function, or a name that LaTeX spells out."""
        if match := _SPELT.match(text, start):
            return [("name", match[1].replace("\\", ""))], match.end()
        if match := _FUNCTION.match(text, start):
            name = (match[1] or match[2] or match[3]).lower()
            return [("function", FUNCTIONS[name])], match.end()
        return pasted.scan_call(text, start)
