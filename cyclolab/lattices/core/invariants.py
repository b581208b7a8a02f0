"""What a lattice's lengths determine: its vectors, series, symmetries and figures of merit."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from cyclolab.engine import convert, foreign, guarded_class, pari, reduction
from cyclolab.fields import square_root
from cyclolab.inputs.limits import whole_number
from cyclolab.lattices.core import arguments, bases, coercion, metric, modularity
from cyclolab.lattices.core.form import Approximated
from cyclolab.lattices.core.gram import gaussian, isometry, sizes, theta
from cyclolab.values.results import Estimate, Minimum


@guarded_class
class Invariants(coercion.HasForm):
    """The part of `Lattice` that measures. A Hermitian lattice counts as its `real_lattice`."""

    def minimum(self) -> Minimum[Any]:
        """The least squared length of a non-zero lattice point.

        Returns:
            A `Minimum` whose witness is the coordinates of a shortest point. It is exact, except
            for a lattice in floating point and for some irrational minima, which have close bounds.

        Raises:
            InputError: If the coordinates are not integers of Q or of an imaginary quadratic field.
            LimitExceeded: If the enumeration of short vectors is estimated to be too long.

        >>> cl.IdealLattice(cl.NumberField("Q(j)")).minimum()
        2 (exact)
        """
        return metric.minimum(self._core)

    def kissing_number(self) -> int:
        """The number of non-zero lattice points of least length. Both v and -v count.

        Raises:
            InputError: If the lattice is in floating point and its digits cannot tell the shortest
                lengths apart, or if the coordinates are not integers of Q or of an imaginary
                quadratic field.
            LimitExceeded: If the enumeration of short vectors is estimated to be too long.

        >>> cl.IdealLattice(cl.NumberField("Q(j)")).kissing_number()
        6
        """
        if isinstance(self._core, Approximated):
            return 2 * len(metric.minimal_vectors(self._core))
        gram, least = metric.nearby(self._core).gram, metric.shortest(self._core)[0]
        return theta.series(gram, least, metric.MOST_STEPS_FOR_MINIMUM)[least]

    def theta_series(self, bound: arguments.NumberLike) -> dict[int | Fraction, int]:
        """The number of lattice points of each squared length, up to a bound.

        These are the first coefficients of the theta series Σ q^(|x|²), summed over the points x.

        Args:
            bound: The greatest squared length to count, as a number or text. It is included.

        Returns:
            A dict from each squared length that occurs, 0 included, to its exact number of points.

        Raises:
            InputError: If the bound is negative, or the Gram matrix is irrational or in floating
                point.
            LimitExceeded: If the enumeration of short vectors is estimated to be too long.

        >>> cl.named_lattice("E8").theta_series(6)
        {0: 1, 2: 240, 4: 2160, 6: 6720}
        """
        limit = arguments.real_number(bound, "the bound", may_be_zero=True)
        found = theta.series(bases.real_gram(self._core), limit)
        return {m.numerator if m.denominator == 1 else m: count for m, count in found.items()}

    def short_vectors(self, bound: arguments.NumberLike) -> list[tuple[Any, ...]]:
        """The coordinates of all non-zero points up to a squared length, shortest first.

        Both v and -v are listed.

        Args:
            bound: The greatest squared length to list, as a number or text. It is included.

        Raises:
            InputError: If the bound is negative, or the lattice is in floating point and its digits
                cannot tell a squared length from the bound.
            LimitExceeded: If the list would have more than 5·10⁶ vectors or 10⁸ coordinates, or its
                enumeration is estimated to be too long.

        >>> cl.named_lattice("A2").short_vectors(2)
        [(-1, -1), (-1, 0), (0, -1), (0, 1), (1, 0), (1, 1)]
        """
        limit = arguments.real_number(bound, "the bound", may_be_zero=True)
        return metric.short_vectors(self._core, limit, arguments.irrational(bound))

    def is_well_rounded(self) -> bool:
        """Whether the shortest non-zero points span the lattice's space over R.

        Raises:
            InputError: If the lattice is in floating point and its digits cannot tell the shortest
                lengths apart, or if the coordinates are not integers of Q or of an imaginary
                quadratic field.
            LimitExceeded: If the enumeration of short vectors is estimated to be too long.

        >>> cl.named_lattice("D5").is_well_rounded(), cl.Lattice("[1, 0; 0, 2]").is_well_rounded()
        (True, False)
        """
        gram, error = metric.nearby(self._core)
        least, _ = metric.shortest(self._core)
        if not error and max(sizes.diagonal(reduction.reduced(gram))) == least:
            return True  # A reduced basis often shows it, with no list.
        vectors = metric.minimal_vectors(self._core)
        return bool(pari.matrank(vectors * vectors.mattranspose()) == len(gram))

    def centre_density(self) -> Any:
        """The centre density ρⁿ/V of the lattice's sphere packing.

        Here n is the real dimension, ρ is half the length of a shortest non-zero point, and V is
        the volume of a cell. For a real lattice V is the square root of `determinant`.

        Returns:
            An exact SymPy number, or an `Estimate` if the Gram matrix is irrational or in floating
            point.

        Raises:
            InputError: If the coordinates are not integers of Q or of an imaginary quadratic field.
            LimitExceeded: If the enumeration of short vectors is estimated to be too long.

        >>> cl.named_lattice("E8").centre_density(), cl.named_lattice("A2").centre_density()
        (1/16, sqrt(3)/6)
        """
        gram, error = metric.nearby(self._core)
        lower, upper = metric.minimum_bounds(self._core)
        square = ((lower + upper) / 8) ** len(gram) / convert.to_fraction(pari.matdet(gram))
        return metric.square_root_within(square, len(gram), error) if error else square_root(square)

    def isometry_to(self, other: coercion.LatticeLike) -> Any:
        """An integer matrix T with ``T.T * other.gram * T == self.gram``, or None if there is none.

        T is a SymPy matrix of determinant ±1. Its columns are the images of this lattice's basis
        vectors, on the basis of the other. Scale counts, so √2·Z² is not isometric to Z². For a
        complex lattice the Gram matrix here is that of its `real_lattice`.

        Args:
            other: A lattice, or a name or a Gram matrix as `Lattice` takes them.

        Raises:
            InputError: If ``other`` defines no lattice, or for either lattice the Gram matrix is
                irrational or in floating point.
            LimitExceeded: If the search would need too many short vectors.

        >>> L, M = cl.Lattice("[2, 5; 5, 14]"), cl.named_lattice("A2")
        >>> T = L.isometry_to(M)
        >>> T.T * M.gram * T == L.gram
        True
        """
        form, _ = coercion.read(other)
        found = isometry.between(bases.real_gram(self._core), bases.real_gram(form))
        if found is None:
            return None
        return foreign.sympy_matrix(convert.to_lists(found.mattranspose()))

    def is_isometric(self, other: coercion.LatticeLike) -> bool:
        """Whether an orthogonal map takes this lattice onto another, with no change of scale.

        `isometry_to` gives the map.

        Args:
            other: A lattice, or a name or a Gram matrix as `Lattice` takes them.

        Raises:
            InputError: If ``other`` defines no lattice, or for either lattice the Gram matrix is
                irrational or in floating point.
            LimitExceeded: If the search would need too many short vectors.

        >>> cl.named_lattice("D3").is_isometric("A3")
        True
        """
        return self.isometry_to(other) is not None

    def automorphism_order(self) -> int:
        """The number of orthogonal maps that take the lattice onto itself.

        For a complex lattice these are all the real maps, not only those that are linear over C.

        Raises:
            InputError: If the Gram matrix is irrational or in floating point.
            LimitExceeded: If the search would need too many short vectors.

        >>> cl.named_lattice("D4").automorphism_order()
        1152
        """
        return isometry.automorphism_order(bases.real_gram(self._core))

    def is_modular(self, level: int) -> bool:
        """Whether the lattice is integral, and isometric to √level times its dual.

        Integral means that the Gram matrix has entries in Z. A complex lattice is judged by its
        `real_lattice`, and by the dual of that.

        Args:
            level: A positive integer. Level 1 asks whether the real lattice is unimodular.

        Raises:
            InputError: If ``level`` is not a positive integer, or the lattice is in floating point.
            LimitExceeded: If the test for an isometry would need too many short vectors.

        >>> cl.named_lattice("D4").is_modular(2), cl.named_lattice("D6").is_modular(2)
        (True, False)
        """
        level = whole_number(level, "the level")
        if self._core.is_irrational:
            return False
        gram = bases.real_gram(self._core)
        if convert.denominator(gram) != 1 or pari.matdet(gram) ** 2 != level ** len(gram):
            return False
        return (
            level == 1
            or modularity.is_arakelov_modular(self._core, level)
            or isometry.between(gram, level * gram**-1) is not None
        )

    def flatness_factor(
        self, sigma: arguments.NumberLike, *, tolerance: float | None = None
    ) -> Estimate:
        """How far Gaussian noise, folded into one cell of the lattice, is from uniform.

        Let n be the real dimension, V the volume of a cell and σ the deviation of the noise. The
        flatness factor is V·(2πσ²)^(-n/2)·Σ exp(-|x|²/(2σ²)) - 1, summed over all lattice points x.

        Args:
            sigma: The standard deviation σ in each real dimension, as a number or text.
            tolerance: The relative error to reach, from 1e-10 to 0.1. None takes the smallest that
                a few seconds allow.

        Returns:
            An `Estimate`, whose ``error`` bounds its distance from the true value.

        Raises:
            InputError: If ``sigma`` is not positive, or ``tolerance`` is out of range.
            LimitExceeded: If the accuracy would take too long an enumeration, or the result is too
                large for a float.

        >>> round(cl.named_lattice("E8").flatness_factor(0.5), 6)
        0.012419
        """
        variance = arguments.real_number(sigma, "sigma") ** 2
        level = arguments.tolerance(tolerance)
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
        """The greatest ratio of the theta function of Zⁿ to that of the lattice at volume 1.

        Let n be the real dimension, and L the lattice scaled so that a cell has volume 1. Let
        Θ(L, y) be Σ exp(-πy·|x|²), summed over its points x. The secrecy gain is the supremum of
        Θ(Zⁿ, y)/Θ(L, y) over y > 0.

        Args:
            weak: If True, take the ratio at y = 1 instead, as tables of modular lattices do.
            tolerance: The relative error to reach, from 1e-10 to 0.1. None takes the smallest that
                a few seconds allow.

        Returns:
            An `Estimate` in general. For an exact multiple of a unimodular lattice it is an exact
            Fraction, if ``weak`` is set or the ratio is greatest at y = 1.

        Raises:
            InputError: If ``tolerance`` is out of range.
            LimitExceeded: If the enumeration of short vectors is estimated to be too long.

        >>> cl.named_lattice("E8").secrecy_gain(), round(cl.named_lattice("D4").secrecy_gain(), 5)
        (Fraction(4, 3), 1.08356)
        """
        gram, error = metric.nearby(self._core)
        level = arguments.tolerance(tolerance)
        if not error and (exact := gaussian.unimodular_gain(gram, weak)) is not None:
            return exact
        gain = gaussian.secrecy_gain(gram, weak, level)
        return Estimate(gain, gain.error + gain * math.expm1(1.2 * len(gram) * float(error)))
