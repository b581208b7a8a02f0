"""Lattice reduction, for the whole package but the decoders and the checker.

This module reduces over Z, with PARI. Over Z[ω], which PARI lacks, `hermitian` reduces a Gram
matrix exactly, and `floating` reduces hundreds of vectors in double precision.
"""

from cyclolab.engine.convert import denominator, size_in_bits, stacked
from cyclolab.engine.forms import transformed
from cyclolab.engine.session import Gen, pari


def lll(gram: Gen) -> Gen:
    """The unimodular change of basis that reduces a rational Gram matrix."""
    return pari.qflllgram(gram * denominator(gram))


def reduced(gram: Gen) -> Gen:
    """The Gram matrix on an LLL-reduced basis."""
    return transformed(gram, lll(gram))


def reduced_basis(gram: Gen, basis: Gen) -> Gen:
    """An LLL-reduced basis of the lattice that the columns of ``basis`` span under a form."""
    return basis * lll(transformed(gram, basis))


def lll_of_columns(basis: Gen) -> Gen:
    """The change of basis that reduces rational columns, and drops those that are dependent."""
    return pari.qflll(basis * denominator(basis))


def fixed_point(vectors: Gen, bits: int) -> Gen:
    """Real or complex columns as integer ones, scaled so that the largest entry has these bits.

    The imaginary parts stand below the real ones.
    """
    real = pari.real(vectors)
    if imaginary := pari.imag(vectors):
        real = stacked([real, imaginary])
    return pari.shift(real, bits - size_in_bits(real)).round(True)[0]


def lll_of_numerical(vectors: Gen, bits: int) -> Gen:
    """The change of basis over Z that reduces real or complex columns, judged to so many bits.

    The change is exact whatever the bits. Too few can only leave the columns less reduced, or
    make them look dependent, and then it has fewer columns.
    """
    return lll_of_columns(fixed_point(vectors, bits))
