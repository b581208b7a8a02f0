"""Know the texts that `export` writes, and check that they are whole."""

import contextlib
import re

from cyclolab.errors import InputError
from cyclolab.inputs import ambiguity
from cyclolab.matrices.contents import CODE_CONVENTION, LATTICE_CONVENTION, Contents, rounded
from cyclolab.matrices.values import DocumentValues
from cyclolab.notation.matrices import documents
from cyclolab.notation.matrices.documents import Document

_FLOAT = r"[0-9]+(?:\.[0-9]+(?:e[+-][0-9]+)?|e[+-][0-9]+)"
_COMPLEX = re.compile(rf"-?{_FLOAT}[+-]{_FLOAT}j", re.IGNORECASE)
_REAL = re.compile(r"-?[0-9]+(?:\.0|\.[0-9]*[1-9]|(?=e))(?:e[+-][0-9]+)?")
_DIGITS_OF_A_DOUBLE = 15


def is_complex_csv(document: Document) -> bool:
    """Whether all entries are complex numbers as `export` writes them."""
    return all(map(_COMPLEX.fullmatch, document.numerals))


def is_real_csv(document: Document) -> bool:
    """Whether `export` could have written a document for a real lattice."""
    is_bare = document.is_table and not re.search(r"[^-+.,\ne0-9]", document.words)
    return is_bare and all(map(_REAL.fullmatch, document.numerals))


def _check_echo(echo: str, found: Contents) -> None:
    """Query an exact line whose generator matrix or Gram matrix differs from the numbers."""
    R = rounded(found.array)
    expected = R if echo.startswith("Exactly") else R.T @ R.conj()
    formula = echo.removeprefix("Exactly,").removeprefix("Its Gram matrix is exactly")
    with contextlib.suppress(InputError):  # SymPy writes some numbers in forms of its own.
        exact, *_ = DocumentValues(documents.read(formula)).arrays(is_j_i=False, is_rounded=True)
        if exact.shape != expected.shape or abs(exact - expected).max() > 1e-3 * abs(exact).max():
            how = "delete the one that is wrong"
            ambiguity.query("the lattice", "its numbers", "its exact line, which differs", how)


def check_whole(document: Document, found: Contents, last_label: str, *, has_layout: bool) -> None:
    """Refuse or query an export that is cut short.

    A whole one ends in R or in B, and a lattice's has no fewer rows than columns.
    """
    first_line = document.words.partition("\n")[0].lstrip("%\\ ")
    if first_line in (LATTICE_CONVENTION, CODE_CONVENTION) and last_label in ("gram", "A"):
        raise InputError("it is cut short: matrices that its first line announces are missing")
    if document.echo and found.role == "generator":
        _check_echo(document.echo, found)
    if found.is_ours and found.is_table and found.array.ndim == 2 and not has_layout:
        height, width = found.array.shape
        if height < width and max(map(len, document.numerals)) > _DIGITS_OF_A_DOUBLE:
            how = "if it is whole, give its layout"
            ambiguity.query("the table", "it stands", "an export that is cut short", how)
