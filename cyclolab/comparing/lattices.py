"""Whether a certificate is about a given lattice, in a field or by its generator matrix."""

from typing import Any

import mpmath

from cyclolab.checker import places
from cyclolab.checker.faults import Invalid, require
from cyclolab.checker.lattice import ProvedLattice
from cyclolab.comparing.numbers import Values, allowed_error, at_all_points
from cyclolab.engine import core, numerics
from cyclolab.fields import FieldElement
from cyclolab.lattices.core import certificates
from cyclolab.lattices.core.generator_forms import ExactGenerator, RoundedGenerator
from cyclolab.lattices.core.ideal_lattice import IdealLattice
from cyclolab.lattices.core.lattice import Lattice


def compare(stated: ProvedLattice, lattice: Lattice) -> float:
    """Raise `Invalid` unless the lattice is the stated one. Return the error allowed in entries."""
    base, K, alpha, basis = stated.base, stated.field, stated.alpha, stated.basis
    form = core(lattice)
    require(lattice.dimension == len(basis), f"it has dimension {lattice.dimension}")
    is_alike = form.coordinates is not None and form.base.degree == base.dimension
    is_open = "is assumed" in lattice.construction  # A bare complex matrix names no ring.
    is_alike = is_alike and (is_open or form.base.discriminant == base.discriminant)
    require(is_alike, "it is over another ring")
    points = [at for at in at_all_points(K, [alpha, *basis]) if places.is_usual(at.point, K)]
    if isinstance(lattice, IdealLattice):
        own = core(lattice)
        require(lattice.basis[0].field.degree == K.dimension, "its field has another degree")
        pairs = [(alpha, certificates.stated_alpha(own)), *zip(basis, own.basis, strict=True)]
        require(any(at.are(pairs) for at in points), "it has another basis or another alpha")
        return 0.0
    if not isinstance(form, ExactGenerator | RoundedGenerator):
        raise Invalid("it is only a Gram matrix, which has no product distance")
    return _compare_rows(stated, form, points)


def _compare_rows(
    stated: ProvedLattice, form: ExactGenerator | RoundedGenerator, points: list[Values]
) -> float:
    """Raise `Invalid` unless each row is of another embedding. Return the error allowed.

    The claim fixes neither the order of the rows nor their signs.
    """
    rows = numerics.to_mpmath_matrix(form.matrix(points[0].bits)).tolist()
    require(len(rows) == len(stated.basis), f"its generator matrix has {len(rows)} rows")
    error, step = 0.0, 2 if stated.is_paired else 1
    if isinstance(form, RoundedGenerator):
        error = allowed_error(form.error, float(abs(form.array).max()))
    for r in range(0, len(rows), step):
        row = rows[r] if step == 1 else list(map(mpmath.mpc, *rows[r : r + 2]))
        exact = form.rows[r : r + step] if isinstance(form, ExactGenerator) else ()
        used = next((at for at in points if _is_row(stated, at, row, exact, error)), None)
        if used is None:
            raise Invalid(f"row {r + 1} of its generator matrix is not one of the certified ones")
        points = [at for at in points if _may_follow(at.point, used.point, stated.is_paired)]
    return error


def _may_follow(point: places.Point, used: places.Point, is_paired: bool) -> bool:
    """Whether a point is another embedding than the used one, over the same one of the base.

    Where rows are paired, the conjugate of the used one is used up too.
    """
    is_conjugate = all(z.overlaps(w.conjugate()) for z, w in zip(point, used, strict=True))
    return point is not used and point[0].overlaps(used[0]) and not (is_paired and is_conjugate)


def _is_row(
    stated: ProvedLattice,
    at: Values,
    row: list[Any],
    exact: tuple[tuple[FieldElement, ...], ...],
    error: float,
) -> bool:
    """Whether a row is the basis at one embedding, times a number of modulus 1."""
    K, basis = at.ring, stated.basis
    alpha = 2 * stated.alpha if stated.is_paired else stated.alpha
    root, pivot = mpmath.sqrt(at(alpha)), max(range(len(row)), key=lambda k: abs(row[k]))
    factor = root * mpmath.sign(row[pivot] / at(basis[pivot]))
    if not all(at.is_near(factor * at(a), z, error) for a, z in zip(basis, row, strict=True)):
        return False

    def has_product(k: int, m: int) -> bool:
        """Whether entry k times the conjugate of entry m has exactly the stated real part.

        With the digits, these products leave only one row.
        """
        own = K.reduced(alpha * basis[k] * K.mapped(stated.bar, basis[m]))
        given = sum((part[k] * part[m].conjugate() for part in exact), exact[0][0] * 0)
        return at.is_exactly(own + K.mapped(stated.bar, own), given + given.conjugate())

    return not exact or all(has_product(k, m) for k in range(len(row)) for m in {k, pivot})
