"""Real and complex numbers as programs print them: 2, 1/2, 1.5e-3, 1.5*^-3, (1+2j), 1 - 0.5*I."""

import re
from fractions import Fraction

import mpmath
from gmpy2 import mpq, mpz

from cyclolab.errors import TooLarge
from cyclolab.notation.tree import Node, number, product_of, sum_of

_MOST_DIGITS_OF_AN_EXPONENT = 3
_DIGITS = r"(?:[0-9]++(?:\.(?!\.)[0-9]*+)?+|\.[0-9]++)"
_SIGN = "[-+−]"
# Mathematica's mark of precision, and powers of ten from C, Fortran, GP, Mathematica and LaTeX.
_PRECISION = r"(?:``?[0-9.]*+)?+"
_EXPONENT = rf"(?:(?: ?[eEdD]|\*\^){_SIGN}?[0-9]++|\\cdot 10\^\{{-?[0-9]++\}})?+"
REAL = _DIGITS + _PRECISION + _EXPONENT
_UNIT = r"(?:im|[ijIJ])(?!\w)"
_IMAGINARY = rf"{REAL}(?: ?\* ?|\\,)?{_UNIT}"
_JOINT = rf"(?:\+ ?-| \+ -|{_SIGN}| +{_SIGN} +| +\+)"
_PADDED = rf" +-[0-9]*\.{_PRECISION}[0-9e+-]*j"


def _pattern(padded: str) -> str:
    pair = rf"{_SIGN}?{REAL}(?:{_JOINT}{_IMAGINARY}|{_SIGN}{_UNIT}{padded})"
    imaginary = rf"{_SIGN}?{_IMAGINARY}"
    ratio = rf"{_SIGN}?[0-9]++/[1-9][0-9]*+"
    return rf"(?:{ratio}|{pair}|{imaginary}|{_SIGN}?{REAL}|\((?:{pair}|{imaginary})\))"


NUMERAL, PADDED_NUMERAL = _pattern(""), _pattern(f"|{_PADDED}")
"""NumPy pads before an imaginary part, as in 1. -0.5j, which to MATLAB is two numbers."""
_PARTS = re.compile(rf"(?:({_SIGN}?{REAL})(?=[-+− ]|$))?([-+− ]*)({REAL})?(.*)")
_TO_PYTHON = re.compile(r"`+[0-9.]*|[ }]|(?P<power>[EdD]|\*\^|\\cdot 10\^\{)")


def _python(real: str) -> str:
    return _TO_PYTHON.sub(lambda mark: "e" if mark["power"] else "", real).replace("−", "-")


def _parts(numeral: str) -> tuple[str, str, str]:
    """The real and imaginary parts as Python writes them, and the letter of the unit."""
    match = _PARTS.fullmatch(numeral.strip("()"))
    assert match is not None
    real, signs, size, unit = match.groups()
    if not unit:
        return _python(real), "0", "i"
    sign = "-" if signs.strip("+ ") else ""
    return _python(real or "0"), sign + _python(size or "1"), "j" if unit[-1] in "jJ" else "i"


def fraction(real: str) -> Fraction:
    """The exact value of a real numeral."""
    digits, _, exponent = _python(real).partition("e")
    if len(exponent.lstrip("+-0")) > _MOST_DIGITS_OF_AN_EXPONENT:
        raise TooLarge(f"the power of ten in {real:.40} is too large")
    whole, _, decimals = digits.lstrip("+").partition(".")
    power = int(mpz(exponent.lstrip("+") or "0", 10)) - len(decimals)
    return int(mpz(whole + decimals, 10)) * Fraction(10) ** power


def rational(numeral: str) -> int | Fraction:
    """The value of an integer or a fraction, however long."""
    value = mpq(numeral.replace("−", "-").lstrip("+"), 10)
    top, bottom = int(value.numerator), int(value.denominator)
    return top if bottom == 1 else Fraction(top, bottom)


def tree(numeral: str) -> Node:
    """The exact value, with its imaginary unit as the letter i or j."""
    if "/" in numeral:
        return number(rational(numeral))
    real, imaginary, unit = _parts(numeral)
    if not (size := fraction(imaginary)):
        return number(fraction(real))
    return sum_of(number(fraction(real)), product_of(number(size), Node("name", name=unit)))


def double(numeral: str) -> complex:
    """The value in double precision, where j is the square root of -1."""
    try:
        return complex(numeral)
    except ValueError:
        if "/" in numeral:
            return complex(mpmath.mpmathify(rational(numeral)))
        real, imaginary, _ = _parts(numeral)
        return complex(float(real), float(imaginary))
