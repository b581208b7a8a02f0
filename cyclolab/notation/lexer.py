"""Split text into tokens, taking Unicode and simple LaTeX to one plain form."""

import re
import unicodedata
from collections.abc import Callable, Iterable

from cyclolab.notation.layout import without_layout
from cyclolab.notation.tree import Token, error_at

GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma "
        "tau phi chi psi omega".split(),
        "αβγδεζηθικλμνξπρστφχψω",
        strict=True,
    )
)
FUNCTIONS = ("sqrt", "cbrt", "root", "cos", "sin", "tan", "exp")

_GREEK_NAMES = {letter: name for name, letter in GREEK.items()}
_SIGNS = {
    **dict.fromkeys("-−–—‐‑‒﹣", "-"),
    **dict.fromkeys("*·⋅∙×∗•", "*"),
    **dict.fromkeys("/÷∕⁄", "/"),
    **dict.fromkeys("^ˆ", "^"),
    **dict.fromkeys("↦→", "↦"),
    **{sign: sign for sign in "+=,_()[]{}"},
    "~": "tie",
}
_COMMANDS = {
    **dict.fromkeys(["cdot", "times", "ast"], "*"),
    **dict.fromkeys(["mapsto", "to"], "↦"),
    **dict.fromkeys("()[]", "math"),
    **dict.fromkeys(["left", "right", "big", "Big", "bigl", "bigr", "Bigl", "Bigr"], "size"),
    "div": "/",
    "{": "(",
    "}": ")",
}
_ALIASES = {
    **{f"var{name}": name for name in ("theta", "phi", "epsilon")},
    **dict.fromkeys(["dfrac", "tfrac"], "frac"),
    "imath": "i",
    "jmath": "j",
    "QQ": "Q",
}
_SPACES = {"quad", "qquad", "displaystyle", *",;:! "}
_CHARACTERS = {
    **{char: [(kind, char)] for char, kind in _SIGNS.items()},
    "√": [("function", "sqrt")],
    "∛": [("function", "cbrt")],
    "∜": [("function", "fourthroot")],
    # Spaces and joiners of no width, and MathML's signs for "times" and "of". Other invisible
    # characters can reorder the text on the screen, or stand for a sign.
    **{char: [] for char in "\u200b\u200c\u200d\u2060\ufeff\u2061\u2062"},
}
"""The tokens of each character that is read by itself."""
_SEVERAL = {"**": "^", "|->": "↦", "->": "↦", "$$": "math", "$": "math"}
_LONG_SIGN = re.compile("|".join(map(re.escape, _SEVERAL)))
_KEYWORD = re.compile(r"\\text\{,? ?(over|where) ?\}|(?<![A-Za-z])(over|where)\b")
_REAL = r"[0-9]+(?:\.[0-9]*)?(?:e[+-]?[0-9]+)?"
_ABOUT = re.compile(rf"(?:≈|\\approx|(?<![A-Za-z])near)\s*(-?{_REAL}(?:\s*[+-]\s*{_REAL}i)?)")
_FONT = re.compile(
    r"\\(?:mathbb|mathbf|mathrm|mathit|boldsymbol|bm|Bbb|operatorname|text)"
    r"\s*(?:\{\s*(\\?[A-Za-z]+)\s*\}|([A-Za-z]))"
)
_COMMAND = re.compile(r"\\([A-Za-z]+|.)", re.DOTALL)
_LOST_BACKSLASH = re.compile(
    "[\\a\\x08\\f\\v](?=[a-z])|\\t(?=heta|imes|ext|au|an|frac|o\\b)|\\r(?=ight|ho)"
)
"""What Python makes of LaTeX in a string without the r."""
_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]+)?|\.[0-9]+")
_DEGREES = re.compile(rf"({_NUMBER.pattern}) ?(?:[°º]|\^\\circ|\^\{{\\circ\}}|\\degree)")
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁱᐟ]+")
_LOWERED = re.compile("[₀₁₂₃₄₅₆₇₈₉]+")
WORDS = re.compile(
    "|".join(sorted([*GREEK, *FUNCTIONS, "QQ"], key=len, reverse=True)), re.IGNORECASE | re.ASCII
)


Found = tuple[list[tuple[str, str]], int]
"""The kinds and spellings of the tokens that begin at one place, and where they end."""
Scanner = Callable[[str, int], Found | None]
"""Finds further tokens at a place in a text. It is asked before the usual ones are tried."""


def tokenize(text: str, names: Iterable[str] = (), scanner: Scanner | None = None) -> list[Token]:
    """The tokens of ``text``. ``names`` are further words to keep whole."""
    return without_layout(text, scan(text, names, scanner))


def scan(text: str, names: Iterable[str] = (), scanner: Scanner | None = None) -> list[Token]:
    """All tokens, with LaTeX's marks of layout."""
    check_backslashes(text)
    words = sorted((name for name in names if len(name) > 1), key=len, reverse=True)
    words = [word for word in words if word.partition("_")[0] not in GREEK and "_" not in word[:2]]
    tokens: list[Token] = []
    position, capitals = 0, dict[str, bool]()
    while position < len(text):
        if text[position].isspace():
            position += 1
            continue
        if words and (word := next((w for w in words if text.startswith(w, position)), None)):
            found, end = [("name", word)], position + len(word)
        elif scanner and (own := scanner(text, position)):
            found, end = own
        else:
            found, end = _scan(text, position)
            if found and found[0][1] in GREEK:
                is_capital = _is_capital(text[position:end])
                if capitals.setdefault(found[0][1], is_capital) != is_capital:
                    problem = f"{GREEK[found[0][1]]} and its capital would be read as one letter"
                    raise error_at(text, position, problem)
        tokens += [Token(kind, spelling, position) for kind, spelling in found]
        position = end
    return [*tokens, Token("end", "", len(text))]


def _is_capital(greek: str) -> bool:
    """Whether a Greek letter is written as a capital. One that is spelt out never is."""
    is_spelt = greek.isascii() and "\\" not in greek
    return not (is_spelt or greek.rpartition("\\")[2].islower())


def check_backslashes(text: str) -> None:
    """Refuse LaTeX that has lost a backslash to an escape."""
    if lost := _LOST_BACKSLASH.search(text):
        problem = "a backslash was taken for an escape: write r\"…\" in Python, and '…' in TOML"
        raise error_at(text, lost.start(), problem)


def _scan(text: str, start: int) -> Found:
    """The tokens that begin at ``start``, and where they end."""
    char = text[start]
    if match := _NUMBER.match(text, start):
        if not (angle := _DEGREES.match(text, start)):
            return [("number", match[0])], match.end()
        if text[max(start - 2, 0) : start].rstrip().endswith(("/", "^")):
            raise error_at(text, start, "it is not clear where this angle begins: use ( )")
        return _pairs(f"({angle[1]}*pi/180)"), angle.end()
    if match := _LONG_SIGN.match(text, start):
        return [(_SEVERAL[match[0]], match[0])], match.end()
    if match := _RAISED.match(text, start):
        before = text[max(start - 80, 0) : start]
        if text.startswith("√", match.end()) and re.search(r"(^|\s|(?<![_0-9])[0-9]+)$", before):
            problem = "this may be a power or the index of the root: write root(a, n), or use *"
            raise error_at(text, start, problem)
        if text[match.end() : match.end() + 4].lstrip().startswith(("^", "**")):
            raise error_at(text, match.end(), "a power of a power needs brackets")
        plain = unicodedata.normalize("NFKC", match[0].replace("ᐟ", "/"))
        return _pairs(f"^({plain})"), match.end()
    if match := _LOWERED.match(text, start):
        return _pairs("_" + unicodedata.normalize("NFKC", match[0])), match.end()
    if char in _CHARACTERS:
        return _CHARACTERS[char], start + 1
    if match := _KEYWORD.match(text, start):
        return [(match[1] or match[2],) * 2], match.end()
    if match := _ABOUT.match(text, start):
        return [("≈", match[1])], match.end()
    if char == "\\":
        return _command(text, start)
    if match := WORDS.match(text, start):
        return [_word("Q" if match[0].upper() == "QQ" else match[0].lower())], match.end()
    if unicodedata.decomposition(char).startswith(("<super>", "<sub>")):
        raise error_at(text, start, f"{char!r} cannot be an exponent or a subscript")
    plain = unicodedata.normalize("NFKC", char)
    if plain.lower() in _GREEK_NAMES:
        return [("name", _GREEK_NAMES[plain.lower()])], start + 1
    if len(plain) == 1 and plain.isascii() and plain.isalpha():
        return [("name", plain)], start + 1
    if plain in _SIGNS:
        return [(_SIGNS[plain], char)], start + 1
    if re.fullmatch("[0-9]+⁄[0-9]+", plain):
        if text[max(start - 80, 0) : start].rstrip()[-1:].isdigit():
            raise error_at(text, start, "a mixed number is ambiguous: write + or * before it")
        return _pairs(f"({plain})"), start + 1
    name = f"U+{ord(char):04X} {unicodedata.name(char, '')}".strip()
    raise error_at(
        text, start, f"unexpected character {repr(char) if char.isprintable() else name}"
    )


def _pairs(text: str) -> list[tuple[str, str]]:
    """The kinds and spellings of the tokens of some plain text."""
    return [(token.kind, token.text) for token in tokenize(text)[:-1]]


def _word(word: str) -> tuple[str, str]:
    return ("function" if word in (*FUNCTIONS, "frac") else "name"), word


def _command(text: str, start: int) -> Found:
    font = _FONT.match(text, start)
    match = font or _COMMAND.match(text, start)
    if match is None:
        raise error_at(text, start, "a backslash must begin a LaTeX command")
    word = (match[1] or match[2]).lstrip("\\") if font else match[1]
    word = _ALIASES.get(word, word)
    if word in _SPACES:
        return [], match.end()
    if word in _COMMANDS:
        return [(_COMMANDS[word], match[0])], match.end()
    if word.lower() in (*GREEK, *FUNCTIONS, "frac"):
        return [_word(word.lower())], match.end()
    if word in ("Q", "i", "j") or (font and len(word) == 1):
        return [("name", word)], match.end()
    raise error_at(text, start, f"the LaTeX command {match[0]!r} is not supported")
