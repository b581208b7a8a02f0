"""Determinants over a number field: by elimination if they are small, else modulo primes."""

import math
from collections.abc import Sequence

from cyclolab import progress
from cyclolab.engine import Gen, Routines, convert, pari
from cyclolab.fields.core import monomials
from cyclolab.fields.core.model import Field, Number

_GP = Routines(__file__)

# Elimination inverts ever larger numbers. For 12 rows in degree 8 the primes are 10 times as fast,
# and for 2 rows 10 times as slow: see benchmarks/determinants.py.
_LEAST_FOR_PRIMES = 8
"""The number of rows, and the degree of the field, from which the primes take over."""


def determinant(rows: Sequence[Sequence[Number]]) -> Number:
    """The determinant of a square matrix of numbers of one field."""
    field = rows[0][0].field
    if min(len(rows), field.degree) >= _LEAST_FOR_PRIMES:
        return by_primes(rows)
    return field.element(pari.matdet(convert.from_rows([[a.value for a in row] for row in rows])))


def from_absolute(field: Field, matrix: Gen) -> Number:
    """The `determinant` of a PARI matrix whose entries are rational, or residues in y."""
    if min(len(matrix), field.degree) >= _LEAST_FOR_PRIMES:
        return by_primes([list(map(field.from_absolute, column)) for column in matrix])
    return field.from_absolute(pari.matdet(matrix))


def by_primes(rows: Sequence[Sequence[Number]]) -> Number:
    """The determinant, whose coordinates on the monomials are found by the Chinese theorem.

    Times ``scale``, each entry multiplies by an integer matrix. The product of the rows' sums of
    the norms of those matrices bounds the coordinates. A prime that fails is passed over.
    """
    field, n = rows[0][0].field, len(rows)
    entries = monomials.columns([a for row in rows for a in row])
    table = monomials.multiplications(field)
    scale = pari(convert.denominator(entries) * convert.denominator(table))
    entries *= scale
    norms = pari([pari.normlp(column, 1) for column in table]) * abs(entries)
    bound = 2 * math.prod(int(pari.vecsum(norms[k : k + n])) for k in range(0, n * n, n))
    powers_of_y = monomials.matrix(field, pari.powers(pari.y, field.degree - 1))
    remainders, product, p = [], 1, pari(2**60)
    while product <= max(bound, 1):
        progress.pulse()
        p = pari.nextprime(p + 1)
        remainder = _GP.modulo_prime(entries, powers_of_y, field.model.polynomial, n, p)
        if len(remainder):
            remainders.append(remainder)
            product *= int(p)
    return monomials.number(field, pari.centerlift(pari.chinese(remainders)) / scale**n)
