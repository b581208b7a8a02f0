"""Diagonal codes: a lattice point on the diagonal."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any

from cyclolab.alphabets import Alphabet, Vector
from cyclolab.codes.core.code import SpaceTimeCode, read_kind
from cyclolab.codes.core.structure import Finding, Least, Structure
from cyclolab.engine import numerics
from cyclolab.engine.objects import core
from cyclolab.engine.session import guarded, pari
from cyclolab.errors import InputError
from cyclolab.fields import inner
from cyclolab.fields.scalars import exact
from cyclolab.lattices.core import finite, products, reduction
from cyclolab.lattices.core.coordinates import Coordinates, kind_within
from cyclolab.lattices.core.ideal_lattice import IdealLattice
from cyclolab.lattices.core.module import Bounds


class Diagonal(Structure):
    """The determinant is the product of the point's coordinates, so the lattice answers."""

    lattice: IdealLattice

    def _build(self, *definition: Any) -> None:
        lattice, kind = definition
        self._set(
            lattice=lattice, kind=kind, symbols=lattice.dimension, shape=(lattice.diversity,) * 2
        )

    def entries(self, bits: int | None) -> tuple[Any, Any]:
        import numpy as np

        model = core(self.lattice)
        rows = (
            model.exact_images()
            if bits is None
            else numerics.to_mpmath_matrix(model.images(bits)).tolist()
        )
        result = np.zeros((2, self.symbols, *self.shape), dtype=object)
        for r, row in enumerate(rows):
            result[0, :, r, r] = row
        return result[0], result[1]

    def determinant(self, vector: Vector) -> Any:
        return core(self.lattice).product_squared(vector, self.coordinates)

    @property
    def _bounds(self) -> Bounds:
        return products.least_product(core(self.lattice), self.coordinates, False)

    def floor(self) -> tuple[Fraction, str]:
        return self._bounds.floor, self._bounds.note

    def own_minimum(self, alphabet: Alphabet | None) -> Least:
        bounds = (
            self._bounds
            if alphabet is None
            else finite.least_product(core(self.lattice), alphabet, self.coordinates)
        )
        return Least(bounds.lower, bounds.upper, bounds.vector, bounds.note)

    @cached_property
    def _gram(self) -> Any:
        return core(self.lattice).gram_on(self.kind)

    def volume_factor(self) -> Any:
        import sympy

        volume = exact(inner.from_absolute(core(self.lattice).base, pari.matdet(self._gram)))
        return sympy.sympify(volume, strict=True) ** sympy.Rational(self.shape[0], self.symbols)

    def full_rate(self) -> Finding:
        return self.rate_finding(True)

    def full_diversity(self) -> Finding:
        return Finding(True, "no embedding of a non-zero field element is zero")

    def isometry(self) -> Finding:
        holds = reduction.is_identity(self._gram)
        return Finding(holds, f"the Gram matrix is {'' if holds else 'not '}the identity")

    def uniform_energy(self) -> Finding:
        alone = self.shape[0] == 1
        return Finding(
            alone, "there is one entry" if alone else "the entries off the diagonal are zero"
        )

    def spreads_evenly(self) -> bool:
        module = core(self.lattice).module
        weight = module.alpha * self.shape[0] * (2 if module.is_folded else 1)
        return all(weight * a * a.conjugate() == 1 for a in module.basis)


@guarded
def diagonal_code(lattice: IdealLattice, alphabet: str | None = None) -> SpaceTimeCode:
    """The code diag(R·s) for the lattice's generator matrix R.

    A real lattice of full diversity takes QAM symbols unless ``alphabet`` says otherwise, and a
    complex one those of its base. One of half diversity takes PAM, with two real coordinates in
    each complex entry.

    >>> cl.diagonal_code(cl.rotation(2)).minimum_determinant()
    1/5 (exact)
    """
    if not isinstance(lattice, IdealLattice):
        raise InputError(f"diagonal_code takes a lattice in a field, not {lattice!r:.60}")
    base = core(lattice).base
    is_real = base.degree == 1 and lattice.diversity == lattice.dimension
    kind = read_kind(alphabet) if alphabet else "QAM" if is_real else kind_within(base)
    if not is_real and kind != "PAM" and Coordinates.of_kind(kind).omega not in base:
        raise InputError(f"{kind} symbols do not lie in the lattice's base, {inner.name(base)}")
    return SpaceTimeCode._make(
        Diagonal._make(lattice, kind), f"the diagonal code of {lattice.construction}"
    )
