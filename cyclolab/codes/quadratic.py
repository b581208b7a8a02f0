"""Small codewords of least determinant in a 2×2 cyclic code, by meeting in the middle."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import Any

from cyclolab.alphabets import Vector
from cyclolab.fields.element import FieldElement
from cyclolab.lattices import products
from cyclolab.lattices.coordinates import Coordinates

_REACHES = (2, 4, 8, 16)


def unit_determinants(
    basis: Sequence[FieldElement], gamma: FieldElement, coordinates: Coordinates
) -> Iterator[Vector]:
    """Vectors for which N(x₀) - γ·N(x₁) seems to generate the ideal of all norms.

    A generator of the lattice's ideal would serve too, but it grows like the fundamental unit,
    whereas these stay near the fourth root of the discriminant.
    """
    import numpy as np

    first, last, both = (a.relative_norm() for a in (*basis, basis[0] + basis[1]))
    form = [first, both - first - last, last]
    scale = gamma.field.ideal(*form).generators[0]
    a, b, c = (complex(coefficient / scale) for coefficient in form)
    omega = coordinates.numerical((0, 1))

    def keys(values: Any) -> Any:
        up = np.rint(values.imag / omega.imag)
        return np.rint(values.real - up * omega.real).astype(np.int64) * 2**31 + up.astype(np.int64)

    for reach in _REACHES:
        if max(abs(a), abs(b), abs(c)) * abs(complex(gamma)) * 12 * reach**2 > 2**30:
            return
        side = np.array(list(itertools.product(range(-reach, reach + 1), repeat=2)))
        s, t = coordinates.numerical(side)[:, None], coordinates.numerical(side)[None, :]
        norms = (a * s * s + b * s * t + c * t * t).ravel()
        for unit in coordinates.numerical(coordinates.units):
            _, left, right = np.intersect1d(
                keys(norms), keys(complex(gamma) * norms + unit), return_indices=True
            )
            if len(left):
                yield products.as_vector(
                    side[[*divmod(left[0], len(side)), *divmod(right[0], len(side))]]
                )
