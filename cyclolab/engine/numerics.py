"""From exact numbers to numerical ones, to a guaranteed relative accuracy.

Each number of a field, and each sum of roots of unity, is evaluated by `accurate_product`, which
raises the precision until whatever cancels is made up for. A value that is asked for to some bits
is right to `SPARE` bits more, relative to its modulus. So a caller that goes on to multiply,
divide or take roots needs no guard bits, and one that subtracts asks only for what it loses.

Verdicts use these values only to tell apart numbers that are already known to differ, and the
precision rises until the error bounds do so.
"""

import cmath
import functools
import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias

from cyclolab.engine import convert
from cyclolab.engine.convert import from_rows, size_in_bits, to_mpmath
from cyclolab.engine.routines import Routines
from cyclolab.engine.session import Gen, pari
from cyclolab.errors import LimitExceeded
from cyclolab.inputs.arrays import Array

Approximation: TypeAlias = Callable[[int], Gen]
"""Gives a fixed number to a relative accuracy of as many bits as are asked for."""

_GP = Routines(__file__)

GUARD = 32
"""The bits that are set aside for the roundings within one computation."""
SPARE = 16
"""The correct bits that a value has beyond those that were asked for."""
ORDER_BITS = 192
"""The precision at which the order of roots is settled."""


def rising(bits: int) -> Iterator[int]:
    """Precisions to try, each twice the last."""
    return (-(-bits // 64) * 64 * 2**k for k in itertools.count())


def rounded(value: Gen, bits: int) -> Gen:
    """``value`` in floating point of this precision."""
    return pari.bitprecision(value * pari.bitprecision(pari(1.0), bits), bits)


def cleaned(value: Gen, bits: int) -> Gen:
    """``value`` without a real or imaginary part that is below its accuracy."""
    if value.type() != "t_COMPLEX":
        return value
    real, imaginary = value.real(), value.imag()
    gap = size_in_bits(real) - size_in_bits(imaginary)
    if abs(gap) <= bits:
        return value
    return real if gap > 0 else imaginary * pari.I()


def isolated_roots(at_precision: Approximation, bits: int) -> list[Gen]:
    """The roots of a squarefree polynomial, each far closer to its true value than to another.

    They are in a fixed order: the real roots from the largest down, then those of the upper and
    of the lower half plane, each by falling real part and then by falling imaginary part. The
    order is settled at one precision, so that more bits cannot break a tie in another way.
    """
    roots, tie = _isolated(at_precision, ORDER_BITS)

    def compare(a: Gen, b: Gen) -> int:
        # This is 0 on the real line, 1 above it and 2 below.
        halves = [int(pari.sign(z.imag())) % 3 for z in (a, b)]
        if halves[0] != halves[1]:
            return halves[0] - halves[1]
        step = b - a
        return int(pari.sign(step.real() if size_in_bits(step.real()) > tie else step.imag()))

    roots.sort(key=functools.cmp_to_key(compare))
    if bits <= ORDER_BITS:
        return roots
    finer, _ = _isolated(at_precision, bits)
    return [finer.pop(nearest(finer, root)) for root in roots]


def _isolated(at_precision: Approximation, bits: int) -> tuple[list[Gen], int]:
    """The roots in any order, and the size in bits below which a difference may be noise."""
    for working in rising(bits + 2 * GUARD):
        polynomial = at_precision(working)
        roots = _approximate_roots(polynomial, working)
        accuracy = _accuracy(polynomial, roots, working)
        size = max(map(size_in_bits, roots))
        gaps = (size_in_bits(a - b) for a, b in itertools.combinations(roots, 2))
        if accuracy >= bits + 8 and min(gaps, default=size) > size - accuracy + GUARD:
            break
    return [cleaned(root, accuracy - 4) for root in roots], size - accuracy + 8


def _is_exact(polynomial: Gen) -> bool:
    return all(c.type() in ("t_INT", "t_FRAC") for c in pari.Vec(polynomial))


def real_roots(polynomial: Gen, bits: int) -> list[Gen]:
    """The real roots of a squarefree polynomial, rising."""
    # PARI 2.19 fails on x² + 1, which has none.
    return list(pari.polrootsreal(polynomial, precision=bits)) if pari.polsturm(polynomial) else []


def _approximate_roots(polynomial: Gen, bits: int) -> list[Gen]:
    if _is_exact(polynomial) and pari.polsturm(polynomial) == polynomial.poldegree():
        return list(pari.polrootsreal(polynomial, precision=bits))
    return list(pari.polroots(polynomial, precision=bits))


def _accuracy(polynomial: Gen, roots: Sequence[Gen], bits: int) -> int:
    """The relative accuracy of the roots. Some true root is within n·|f(z)/f'(z)| of any z."""
    if _is_exact(polynomial) or len(roots) == 1:
        return bits - 8
    slope, slack = polynomial.deriv(), 2 * len(roots).bit_length() + 4

    def bits_at(z: Gen) -> int:
        value, step = (size_in_bits(pari.subst(f, pari.x, z)) for f in (polynomial, slope))
        return size_in_bits(z) + step - max(value, _largest_term(polynomial, z) - bits)

    return min(map(bits_at, roots)) - slack


def _largest_term(polynomial: Gen, point: Gen) -> int:
    moduli = pari.Pol(pari.abs(pari.Vec(polynomial)), pari.x)
    return size_in_bits(pari.subst(moduli, pari.x, pari.abs(point)))


def nearest(points: Sequence[Gen], target: Gen) -> int:
    """The index of the point nearest to ``target``."""
    return min(range(len(points)), key=lambda k: pari.norm(points[k] - target))


def vanishing(candidates: Callable[[int], Sequence[Gen]], point: Approximation) -> int:
    """The index of the one polynomial among the candidates that is zero at the point."""
    for bits in rising(64):
        z = point(bits)
        alive = [
            k
            for k, f in enumerate(candidates(bits))
            if size_in_bits(pari.subst(f, pari.x, z)) <= _largest_term(f, z) - bits + GUARD
        ]
        if len(alive) <= 1:
            break
    (index,) = alive
    return index


def accurate_product(factors: Callable[[int], tuple[Gen, Gen]], bits: int) -> list[list[Gen]]:
    """The rows of a product of two matrices, each entry to this relative accuracy and `SPARE` more.

    ``factors`` gives the two, with entries to as many bits as are asked for. No entry of the
    product may be zero. The error in Σ aₖ·bₖ is at most a few roundings for each term, times
    Σ |aₖ·bₖ|, so the ratio of the two sums is what cancellation costs.
    """
    working = bits + 2 * GUARD
    while True:
        rows, lost = _GP.product_and_loss(*factors(working), working)
        if working - lost >= bits + GUARD:
            return [[cleaned(entry, bits + SPARE) for entry in row] for row in rows]
        # If all bits were lost, there is no telling how many more would have been.
        working = int(lost) + bits + 2 * GUARD if lost < working - GUARD else 2 * working


def values(
    polynomials: Callable[[int], Sequence[Gen]], points: Callable[[int], Sequence[Gen]], bits: int
) -> list[list[Gen]]:
    """Polynomials in x at points where none is zero, with one row for each point."""

    def factors(working: int) -> tuple[Gen, Gen]:
        current = polynomials(working)
        degree = max(int(pari.poldegree(f, pari.x)) for f in current)
        powers = from_rows([pari.powers(z, degree) for z in points(working)])
        return powers, convert.coefficient_matrix(current, pari.x, degree + 1)

    return accurate_product(factors, bits)


def to_complex(value: Gen) -> complex:
    """The nearest double-precision number."""
    number = complex(to_mpmath(value))
    if not cmath.isfinite(number):
        raise LimitExceeded("a number is too large for double precision: ask for more bits")
    return number


def to_array(matrix: Gen) -> Array:
    """A matrix as a NumPy array, which is real if all the entries are."""
    import numpy as np

    array = np.array([[to_complex(entry) for entry in column] for column in matrix]).T
    return np.ascontiguousarray(array if array.imag.any() else array.real)


def to_scaled_array(matrix: Gen) -> tuple[Array, int]:
    """The array with the largest entry of each row brought near 1, so that none overflows.

    Rows are divided by powers of 2, and the sum of the exponents is returned too.
    """
    rows = convert.rows(matrix)
    exponents = [size_in_bits(row) for row in rows]
    scaled = from_rows([row / pari(2) ** e for row, e in zip(rows, exponents, strict=True)])
    return to_array(scaled), sum(exponents)


def to_mpmath_matrix(matrix: Gen) -> Any:
    """A matrix as mpmath's, with all of its bits."""
    import mpmath

    return mpmath.matrix([[to_mpmath(entry) for entry in row] for row in convert.rows(matrix)])
