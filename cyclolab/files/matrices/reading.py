"""Tell the form of a file of matrices by what it holds, whatever its name."""

import re
from dataclasses import replace

from cyclolab import storage
from cyclolab.errors import InputError
from cyclolab.files.matrices import binary, nested, tables
from cyclolab.matrices.contents import Contents

_NUMERICAL_LATEX = re.compile(r"\\\[ (R|[AB]_\{\d+\}) = \\left\(\\begin\{array\}\{r+\}")
_EXACT_LINE = re.compile(r"^(?:gram = Mat\(|Exactly, |Its Gram matrix is exactly ).*", re.MULTILINE)
_OUR_GENERATOR = re.compile(r"^(?:R = Mat\(|\\\[ R = )", re.MULTILINE)
_BASIS_IN = re.compile(
    r"(?:basis|vector)s? (?:\w+ )?(?:per|in|as)(?: the| each)? (row|column)", re.I
)


def from_binary(data: bytes) -> Contents | None:
    """The contents of NumPy's or MATLAB's file, or None for any other."""
    if data.startswith(b"\x93NUMPY"):
        return binary.from_npy(data)
    if data.startswith(b"MATLAB") and data[126:128] in (b"IM", b"MI"):
        return binary.from_mat(data)
    if data.startswith((b"PK\x03\x04", b"\x89HDF", b"\xd0\xcf\x11\xe0")):
        raise InputError("archives and spreadsheets are not read: save it as .npy, .mat or CSV")
    return None


def stated(text: str, key: str) -> str | None:
    """The value that a comment such as "% alphabet: HEX" gives."""
    match = re.search(rf"^(?:%|\\\\|#) *{key}: *(.+?) *$", text, re.MULTILINE)
    return match[1] if match else None


def is_numerical_latex(text: str) -> bool:
    """Whether the text is our export of numbers to LaTeX."""
    return bool(_NUMERICAL_LATEX.search(text))


def without_exact_line(text: str) -> str:
    """Our export of a lattice, less the line that repeats its numbers exactly."""
    return _EXACT_LINE.sub("", text) if _OUR_GENERATOR.search(text) else text


def from_text(text: str) -> Contents:
    """The contents of any text file of numbers."""
    if "\0" in text or text.count("\ufffd") > 20:
        raise InputError("it is neither text, nor a file of NumPy or MATLAB")
    if re.match(r'\s*\{\s*"', text):
        return nested.from_json(storage.parse_json(text, "it"))
    text = without_exact_line(text).replace("\xa0", " ")
    alphabet = stated(text, "alphabet")
    if is_numerical_latex(text):
        text = re.sub(r"\\cdot 10\^\{(.*?)\}", r"e\1", _NUMERICAL_LATEX.sub(r"\1", text))
        text = re.sub(r"\\end\{array\}\\right\) \\\]| \\\\|\\,", "", text).replace(" & ", ",")
    contents = nested.read(text) if nested.START.search(text) else tables.read(text)
    lines = {word.lower() + "s" for word in _BASIS_IN.findall(text)}
    hint = lines.pop() if len(lines) == 1 else None
    return replace(contents, alphabet=alphabet, hint=hint, base=stated(text, "base"))
