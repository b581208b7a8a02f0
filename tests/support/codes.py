"""The known minima of perfect codes, and determinants in floating point."""

from fractions import Fraction

import numpy as np

MINIMA = {2: Fraction(1, 5), 3: Fraction(1, 49), 4: Fraction(1, 1125), 6: Fraction(1, 2**6 * 7**5)}


def squared_determinant(code, symbols):
    return abs(np.linalg.det(code.encode(symbols))) ** 2
