"""Small codewords of least determinant in a 2×2 cyclic code.

A generator of the lattice's ideal would serve too, but it grows like the fundamental unit.
"""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from cyclolab.discrete.alphabets import Vector
from cyclolab.engine import convert, core, pari
from cyclolab.fields import FieldElement, PrimeIdeal, inner
from cyclolab.inputs.arrays import Array
from cyclolab.lattices.core import products
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.module import coefficient_matrix

_REACHES = (2, 4, 8)
_TRIES_FOR_EACH_BIT = 100


def unit_determinants(
    basis: Sequence[FieldElement], gamma: FieldElement, coordinates: Coordinates
) -> Iterator[Vector]:
    """Vectors for which N(x₀) - γ·N(x₁) seems to generate the ideal of all norms."""
    first, last, both = (a.relative_norm() for a in (*basis, basis[0] + basis[1]))
    form = [first, both - first - last, last]
    scale = gamma.field.ideal(*form).generators[0]
    yield from _meeting_in_the_middle([c / scale for c in form], gamma, coordinates)
    if abs(gamma.norm()) == 1:
        for symbols in _by_norm_equation(basis, gamma, scale):
            yield [point for point in map(coordinates.point, symbols) if point]


def _meeting_in_the_middle(
    form: Sequence[FieldElement], gamma: FieldElement, coordinates: Coordinates
) -> Iterator[Vector]:
    """The smallest vectors, near the fourth root of the discriminant, while a search finds them."""
    if max(abs(value.norm()) for value in (*form, gamma)) > 2**60:
        return
    a, b, c = map(complex, form)
    omega = coordinates.numerical((0, 1))

    def keys(values: Array) -> Array:
        """Each value a + b·ω as one integer."""
        up = np.rint(values.imag / omega.imag)
        across = np.rint(values.real - up * omega.real).astype(np.int64)
        return np.asarray(across * 2**31 + up.astype(np.int64))

    for reach in _REACHES:
        if max(abs(a), abs(b), abs(c)) * abs(complex(gamma)) * 12 * reach**2 > 2**30:
            return
        side = np.array(list(itertools.product(range(-reach, reach + 1), repeat=2)))
        s, t = coordinates.numerical(side)[:, None], coordinates.numerical(side)[None, :]
        norms = (a * s * s + b * s * t + c * t * t).ravel()
        known = keys(norms)
        for unit in coordinates.numerical(coordinates.units):
            shifted = keys(complex(gamma) * norms + unit)
            _, left, right = np.intersect1d(known, shifted, return_indices=True)
            if len(left):
                indices = [*divmod(left[0], len(side)), *divmod(right[0], len(side))]
                yield products.as_vector(side[indices])


def _by_norm_equation(
    basis: Sequence[FieldElement], gamma: FieldElement, scale: FieldElement
) -> Iterator[list[FieldElement]]:
    """Vectors near the square root of the discriminant, in polynomial time.

    Take g in the base and w of trace 0 in the lattice, and xₖ = aₖ·g + bₖ·w. The determinant is
    N(g)·N(a) + N(w)·N(b), where a = a₀ + a₁√γ and b lie in a small cyclotomic field. So choose b
    to make the N(a) that is needed a prime, and then find a as the generator of an ideal there.
    """
    base = gamma.field

    def kernel(values: list[FieldElement]) -> list[FieldElement]:
        """Coprime s and t for which s·values[0] + t·values[1] is zero."""
        divisor = base.ideal(*values).generators[0]
        return [values[1] / divisor, -values[0] / divisor]

    g = kernel([inner.from_absolute(base, v[1]) for v in coefficient_matrix(basis)])
    w = kernel([v.relative_trace() for v in basis])
    A, B = ((s * basis[0] + t * basis[1]).relative_norm() / scale for s, t in (g, w))
    if not base.ideal(A).is_prime or base.ideal(A, B).norm() != 1:
        return
    prime = base.factor(A)[0][0]
    small = inner.extension(base, pari.x**2 - core(gamma).absolute, "w_0")
    tries = _TRIES_FOR_EACH_BIT * int((A * B).norm()).bit_length()
    for b1 in itertools.islice(inner.small_integers(base), tries):
        if (b0 := _square_root(1 / B + gamma * b1**2, prime, A)) is None:
            continue
        norm = (1 - B * (b0**2 - gamma * b1**2)) / A
        if not pari.ispseudoprime(int(norm.norm())):
            continue
        a = small.factor(norm)[0][0].generator()
        for multiple in (a * small.generator**k for k in range(12)):
            if multiple.relative_norm() == norm:
                terms = convert.coefficients(core(multiple).polynomial, pari.x, 2)
                a0, a1 = (inner.from_absolute(base, c) for c in terms)
                yield [s * g[k] + t * w[k] for s, t in ((a0, b0), (a1, b1)) for k in (0, 1)]
                return


def _square_root(
    value: FieldElement, prime: PrimeIdeal, generator: FieldElement
) -> FieldElement | None:
    """A small square root modulo a prime, if there is one."""
    nf = core(prime).nf
    reduction = pari.nfmodprinit(nf, core(prime).prime)
    residue = pari.nfmodpr(nf, core(value).absolute, reduction)
    if not residue.issquare():
        return None
    lifted = pari.nfmodprlift(nf, residue.sqrt(), reduction)
    root = inner.from_coordinates(value.field, pari.nfeltmod(nf, lifted, core(generator).absolute))
    return min(root, -root, key=inner.simplicity)
