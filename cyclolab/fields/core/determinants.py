"""Determinants over a number field, by their remainders modulo primes.

Elimination in the field itself inverts ever larger numbers, and is far slower.
"""

import math
from collections.abc import Sequence

from cyclolab import progress
from cyclolab.engine import convert, pari, routine
from cyclolab.fields.core import monomials
from cyclolab.fields.core.model import Number


def determinant(rows: Sequence[Sequence[Number]]) -> Number:
    """The determinant, whose coordinates on the monomials are found by the Chinese theorem.

    Times ``scale``, each entry multiplies by an integer matrix. The product of the rows' sums of
    the norms of those matrices bounds the coordinates. A prime that fails is passed over.
    """
    field, n = rows[0][0].field, len(rows)
    columns, table = (
        monomials.columns([a for row in rows for a in row]),
        monomials.multiplications(field),
    )
    scale = pari(convert.denominator(columns) * convert.denominator(table))
    norms = pari([pari.normlp(column, 1) for column in table]) * abs(columns) * scale
    bound = 2 * math.prod(int(pari.vecsum(norms[k : k + n])) for k in range(0, n * n, n))
    step = routine(
        "(C, E, T, n, p) -> iferr(my(W = C * Mod(1, p), V = matsolve(W, E * Mod(1, p)),"
        " M = matrix(n, n, r, c, Mod(Polrev(V[, r + n * (c - 1)], 'y), T * Mod(1, p))));"
        ' W * Colrev(liftall(matdet(M)), #C), e, [], errname(e) == "e_INV")'
    )
    change = monomials.matrix(field, pari.powers(pari.y, field.degree - 1))
    integral = columns * scale
    remainders, product, p = [], 1, pari(2**60)
    while product <= max(bound, 1):
        progress.pulse()
        p = pari.nextprime(p + 1)
        if len(found := step(change, integral, field.model.polynomial, n, p)):
            remainders.append(found)
            product *= int(p)
    return monomials.number(field, pari.centerlift(pari.chinese(remainders)) / scale**n)
