"""The keys and values of a code file in TOML. docs/files.md defines the file."""

import contextlib
import difflib
import re
import tomllib
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from cyclolab.errors import InputError
from cyclolab.storage import disk

_CYCLIC = ("base", "extension", "gamma", "sigma", "basis", "alpha")
_FORMULA = ("codeword", "where", "alphabet", "symbols")
_KEYS = (*_CYCLIC, *_FORMULA, "format")
_GREEK = {"γ": "gamma", "σ": "sigma", "α": "alpha"}
_HAS_KEY = re.compile(
    r"""^[^\S\n]*+["'“]?[^\S\n]*+(base|extension|codeword)\s*+["'”]?\s*+=""", re.I | re.M
)


def is_toml(text: str) -> bool:
    """Whether some text sets a key that every code file has."""
    return bool(_HAS_KEY.search(text))


def _has_western_formulas(text: str) -> bool:
    """Whether there is no accented letter, and each × and ÷, which in Greek is χ, has operands."""
    formulas = re.sub(r"#.*| ", "", text)
    loose = r"(?<![\w)\]}])[×÷]|[×÷](?![+-]?[\w.(\[{\\])"
    return not re.search(f"[{disk.ACCENTED}]|{loose}", formulas.replace("\xa0", ""))


def table(path: disk.PathLike, data: bytes) -> dict[str, Any]:
    """The values in a code file, by their keys in small Latin letters, which must fit together."""
    text = disk.decoded(data, _has_western_formulas)
    text = text.translate(str.maketrans("“”„\xa0", '""" ', "\u200e"))
    try:
        found = tomllib.loads(text, parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        place = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1] if place else text.rstrip().rpartition("\n")[2]
        quotes = 'formulas need quotes, as in gamma = "i"'
        advice = "LaTeX needs single quotes" if "\\" in line else quotes
        raise InputError(
            f"{path} is not valid TOML in {line.strip()!r:.80}: {error}; {advice}"
        ) from None
    result: dict[str, Any] = {}
    for written, value in found.items():
        key = _GREEK.get(written.strip().lower(), written.strip().lower())
        if key not in _KEYS:
            nearest = difflib.get_close_matches(key, _KEYS, 1, 0.5)
            listing = f"the keys are {', '.join(_KEYS[:-1])}"
            advice = f"did you mean {nearest[0]!r}?" if nearest else listing
            raise InputError(f"{path}: the key {written!r:.40} is unknown: {advice}")
        if key in result:
            raise InputError(f"{path}: the key {key!r} is given twice")
        result[key] = value
    is_formula = "codeword" in result or "where" in result
    if foreign := [key for key in (_CYCLIC if is_formula else _FORMULA) if key in result]:
        kind = "a codeword" if is_formula else "a cyclic algebra"
        raise InputError(f"{path}: the key {foreign[0]!r} has no use beside {kind}")
    needed = ("codeword",) if is_formula else ("base", "extension", "gamma")
    if missing := [key for key in needed if key not in result]:
        raise InputError(f"{path}: the key {missing[0]!r} is missing")
    if str(result.get("format", 1)) != "1":
        raise InputError(f"{path}: format {result['format']!r:.20} is not known to this release")
    return result


def formula(value: object) -> str:
    """A value as text for the parser."""
    if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) < 1000:
        return f"{value:f}"
    if type(value) not in (str, int):
        raise InputError(f"expected text or a number, not {value!s:.40}")
    return str(value)


@contextlib.contextmanager
def naming(*places: object) -> Iterator[None]:
    """Put the file, and any key, before the message of an error."""
    try:
        yield
    except InputError as error:
        raise type(error)(": ".join(map(str, (*places, error)))) from None
