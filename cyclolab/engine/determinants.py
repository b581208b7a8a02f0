"""Determinants over a number field, by their remainders modulo primes.

Elimination in the field itself inverts ever larger numbers, and is far slower.
"""

import math

from cyclolab import progress
from cyclolab.engine import convert
from cyclolab.engine.session import Gen, pari, routine


def modular(matrix: Gen, modulus: Gen) -> Gen:
    """The determinant of a matrix of polynomials in y, modulo a monic irreducible integral one.

    Before it is reduced, no coefficient is above the product of the rows' sums of absolute values.
    A prime at which a pivot has no inverse is passed over.
    """
    scale, degree = convert.denominator(matrix), int(modulus.poldegree())
    integral = pari.liftall(matrix) * scale
    powers = pari.liftall(pari.powers(pari.Mod(pari.y, modulus), len(matrix) * degree))
    sums = (int(pari.normlp(row, 1)) for row in convert.rows(integral))
    bound = 2 * math.prod(sums) * int(pari.normlp(powers))
    step = routine(
        "(M, T, p) -> iferr(Mod(Colrev(liftall(matdet(Mod(M * Mod(1, p), T * Mod(1, p)))),"
        ' poldegree(T)), p), E, [], errname(E) == "e_INV")'
    )
    remainders, product, p = [], 1, pari(2**60)
    while product <= max(bound, 1):
        progress.pulse()
        if len(found := step(integral, modulus, p := pari.nextprime(p + 1))):
            remainders.append(found)
            product *= int(p)
    whole = convert.polynomial(pari.centerlift(pari.chinese(remainders)), pari.y)
    return whole / pari(scale) ** len(matrix)
