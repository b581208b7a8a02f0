"""The weights that the annealers put on a graph, and the way back from their arrays."""

import math
from typing import Any

import numpy as np

from cyclolab.discrete.alphabets import OMEGA
from cyclolab.engine import Gen, convert, core, pari
from cyclolab.fields import inner
from cyclolab.inputs.arrays import Array
from cyclolab.lattices.constructions import catalogue, recipes
from cyclolab.lattices.core.ideal_lattice import IdealLattice


def _multiplications(lattice: IdealLattice) -> list[Gen]:
    """The matrices by which small integers of the field, up to sign, act on the lattice."""
    module = core(lattice).module
    chosen = [module.field(1)] if module.base.degree > 1 else []
    for a in inner.small_integers(module.field):
        if len(chosen) == module.base.degree * (1 + module.rank**2):
            break
        if -a not in chosen and a not in chosen:
            chosen.append(a)
    return [m for m in map(module.multiplication, chosen) if convert.denominator(m) == 1]


def of_degree(degree: int, base: str = "Q") -> tuple[Array, float]:
    """The weights from the best field of this degree, and its log-discriminant over the base."""
    lattice = catalogue.rotation(degree, base=base)
    matrices = list(map(convert.plain, _multiplications(lattice)))
    # The entries are a + b·y, where y is the base's ω.
    at_zero, at_one = (
        np.array([convert.to_lists(pari.subst(m, pari.y, k)) for m in matrices]) for k in (0, 1)
    )
    if base == "Q":
        return at_zero, math.log(lattice.field.discriminant)
    weights = at_zero + (at_one - at_zero) * OMEGA[recipes.BASES[base]]
    return weights, -2 * recipes.score(catalogue.best_recipe(degree, base))


def exact_matrix(matrix: list[list[Any]], base: str) -> Gen:
    """A matrix whose entries are integers of the base, to within rounding."""
    if base == "Q":
        return convert.from_rows(matrix)
    omega = OMEGA[recipes.BASES[base]]
    slopes = np.rint(np.imag(matrix) / omega.imag)
    parts = np.rint(np.real(matrix) - slopes * omega.real), slopes
    a, b = (convert.from_rows(part.astype(int).tolist()) for part in parts)
    return a + b * core(recipes.base_field(base).generator).absolute
