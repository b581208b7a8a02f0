"""What a lattice's lengths determine: its vectors, series, symmetries and figures of merit."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from cyclolab.engine import Public, convert, guarded_class, pari
from cyclolab.fields.scalars import square_root
from cyclolab.lattices.core import arguments, metric, reading, reduction
from cyclolab.lattices.core.form import Approximated, Form
from cyclolab.lattices.core.gram import gaussian, isometry, theta
from cyclolab.limits import whole_number
from cyclolab.results import Estimate, Minimum


@guarded_class
class Invariants(Public):
    """The part of `Lattice` that measures. A Hermitian lattice counts as its `real_lattice`."""

    _core: Form

    def minimum(self) -> Minimum[Any]:
        """The least squared length of a non-zero point, with its coordinates as the witness.

        >>> cl.IdealLattice(cl.NumberField("Q(j)")).minimum()
        2 (exact)
        """
        lower, upper, vector, note = metric.minimum(self._core)
        return Minimum(lower, upper, metric.for_user(self._core, vector), note)

    def kissing_number(self) -> int:
        """The number of points of least non-zero length.

        >>> cl.IdealLattice(cl.NumberField("Q(j)")).kissing_number()
        6
        """
        return metric.kissing_number(self._core)

    def theta_series(self, bound: object) -> dict[int | Fraction, int]:
        """The number of points of each squared length up to the bound, where there are any.

        It is `LimitExceeded`, with the estimated size, if the enumeration could not finish.

        >>> cl.named_lattice("E8").theta_series(6)
        {0: 1, 2: 240, 4: 2160, 6: 6720}
        """
        limit = arguments.real_number(bound, "the bound", may_be_zero=True)
        found = theta.series(reduction.real_gram(self._core), limit)
        return {m.numerator if m.denominator == 1 else m: count for m, count in found.items()}

    def short_vectors(self, bound: object) -> list[tuple[Any, ...]]:
        """The coordinates of all non-zero points of squared length up to the bound, shortest first.

        Both v and -v are listed.

        >>> cl.named_lattice("A2").short_vectors(2)
        [(-1, -1), (-1, 0), (0, -1), (0, 1), (1, 0), (1, 1)]
        """
        limit = arguments.real_number(bound, "the bound", may_be_zero=True)
        return metric.short_vectors(self._core, limit, arguments.irrational(bound))

    def is_well_rounded(self) -> bool:
        """Whether the points of least non-zero length span the space.

        >>> cl.named_lattice("D5").is_well_rounded(), cl.Lattice("[1, 0; 0, 2]").is_well_rounded()
        (True, False)
        """
        return metric.is_well_rounded(self._core)

    def centre_density(self) -> Any:
        """ρⁿ/√det for the packing radius ρ: exact for a rational Gram matrix, else an `Estimate`.

        >>> cl.named_lattice("E8").centre_density(), cl.named_lattice("A2").centre_density()
        (1/16, sqrt(3)/6)
        """
        (gram, error), (lower, upper) = metric.nearby(self._core), metric.minimum_bounds(self._core)
        square = ((lower + upper) / 8) ** len(gram) / convert.to_fraction(pari.matdet(gram))
        return metric.square_root_within(square, len(gram), error) if error else square_root(square)

    def isometry_to(self, other: object) -> Any:
        """An integer matrix T with ``T.T * other.gram * T == self.gram``, or None if there is none.

        Its columns are the images of this basis. ``other`` is a lattice, a name or a Gram matrix.
        Scale counts, so √2·Z² is not Z².

        >>> L, M = cl.Lattice("[2, 5; 5, 14]"), cl.named_lattice("A2")
        >>> T = L.isometry_to(M)
        >>> T.T * M.gram * T == L.gram
        True
        """
        import sympy

        grams = map(reduction.real_gram, (self._core, reading.read(other)[0]))
        found = isometry.between(*grams)
        return None if found is None else sympy.ImmutableMatrix(convert.to_lists(found)).T

    def is_isometric(self, other: object) -> bool:
        """Whether a rotation or reflection takes this lattice to the other. See `isometry_to`.

        >>> cl.named_lattice("D3").is_isometric("A3")
        True
        """
        return self.isometry_to(other) is not None

    def automorphism_order(self) -> int:
        """The number of isometries of the lattice with itself.

        >>> cl.named_lattice("D4").automorphism_order()
        1152
        """
        return isometry.automorphism_order(reduction.real_gram(self._core))

    def is_modular(self, level: int) -> bool:
        """Whether the lattice is integral, and isometric to √level times its dual.

        >>> cl.named_lattice("D4").is_modular(2), cl.named_lattice("D6").is_modular(2)
        (True, False)
        """
        level = whole_number(level, "the level")
        if isinstance(self._core, Approximated) and self._core.is_irrational:
            return False
        gram = reduction.real_gram(self._core)
        if convert.denominator(gram) != 1 or pari.matdet(gram) ** 2 != level ** len(gram):
            return False
        return level == 1 or isometry.between(gram, level * gram**-1) is not None

    def flatness_factor(self, sigma: object, *, tolerance: float | None = None) -> Estimate:
        """How far Gaussian noise, folded into a cell of the lattice, is from uniform.

        For the deviation σ in each real dimension it is √det·(2πσ²)^(-n/2)·Σ exp(-|x|²/2σ²) - 1.
        The result has an ``error``. That is as small as a few seconds allow, or within a relative
        ``tolerance`` if one is given.

        >>> round(cl.named_lattice("E8").flatness_factor(0.5), 6)
        0.012419
        """
        variance, level = arguments.real_number(sigma, "sigma") ** 2, arguments.tolerance(tolerance)
        gram, error = metric.nearby(self._core)
        if not error:
            return gaussian.flatness_factor(gram, variance, level)
        high, low = (
            gaussian.flatness_factor(gram, variance / (1 + e), level) for e in (error, -error)
        )
        return Estimate((high + low) / 2, abs(high - low) / 2 + max(high.error, low.error))

    def secrecy_gain(
        self, *, weak: bool = False, tolerance: float | None = None
    ) -> Fraction | Estimate:
        """The supremum of Θ(Zⁿ)/Θ(L) on the imaginary axis, with both lattices of volume 1.

        ``weak`` takes the ratio at the point of symmetry instead, as tables of modular lattices do.
        It is an exact fraction for a unimodular lattice that peaks there. Otherwise it has an
        ``error``, as in `flatness_factor`.

        >>> cl.named_lattice("E8").secrecy_gain(), round(cl.named_lattice("D4").secrecy_gain(), 5)
        (Fraction(4, 3), 1.08356)
        """
        (gram, error), level = metric.nearby(self._core), arguments.tolerance(tolerance)
        if not error and (exact := gaussian.unimodular_gain(gram, weak)) is not None:
            return exact
        gain = gaussian.secrecy_gain(gram, weak, level)
        return Estimate(gain, gain.error + gain * math.expm1(1.2 * len(gram) * float(error)))
