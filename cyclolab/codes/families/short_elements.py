"""Binomials and trinomials of small reduced norm in a cyclic algebra, sought in floating point.

The algebra has degree d, with e·a = σ(a)·e and eᵈ = γ = p/q for coprime integers p and q of the
base. A polynomial of degree k in e over the integers of the field has a reduced norm that is a
polynomial of degree k in γ. So its *numerator* qᵏ·Nrd is an integer of the base, at best a unit.
Nothing here is trusted: an error of rounding can only make a poor choice.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cyclolab import progress
from cyclolab.inputs.arrays import Array

_SAMPLES, _MOST_SUMMANDS = 40_000, 10
_NORMS_TO_PAIR = 1000
_LARGEST_NORM = 2.0**40


@dataclass(frozen=True)
class Factor:
    """A polynomial in e. Row l of ``conjugates`` has the σʳ(aₗ) for its coefficient aₗ of eˡ.

    ``excess`` is |numerator|², and the factor is perfect if that is 1.
    """

    conjugates: Array
    excess: int


@dataclass(frozen=True)
class ShortElements:
    """Sums of a few elements of a reduced basis, each as the row of its conjugates."""

    basis: Array

    @cached_property
    def rows(self) -> Array:
        """A fixed sample of distinct sums that are not zero, the shortest first."""
        generator, rank = np.random.default_rng(1), len(self.basis)
        sums = np.zeros((_SAMPLES, rank), np.int8)
        for done in range(_MOST_SUMMANDS):
            growing = np.arange(done * _SAMPLES // _MOST_SUMMANDS, _SAMPLES)
            places = generator.integers(rank, size=len(growing))
            sums[growing, places] += generator.choice([-1, 1], len(growing))
        _, distinct = np.unique(sums.view(f"V{rank}"), return_index=True)
        rows: Array = sums[distinct][sums[distinct].any(axis=1)] @ self.basis
        return rows[np.argsort(energy(rows).round(6), kind="stable")]

    @cached_property
    def by_norm(self) -> tuple[Array, Array]:
        """The least norms, each with the shortest element that has it."""
        norms = self.rows.prod(axis=1)
        _, first = np.unique(norms.round(2), return_index=True)
        first = first[abs(norms[first]) < _LARGEST_NORM]
        first = first[np.lexsort((first, abs(norms[first]).round(2)))][:_NORMS_TO_PAIR]
        return norms[first], self.rows[first]


def energy(rows: Array) -> Array:
    """The mean of |σʳ(a)|² for each element a."""
    return np.asarray((abs(rows) ** 2).mean(axis=-1))


def _excess(numerators: Array) -> Array:
    """|numerator|², or ∞ for a 0, which in a division algebra only rounding can give."""
    squares = np.rint(abs(numerators) ** 2)
    return np.where(squares >= 1, squares, np.inf)


def binomial(integers: ShortElements, p: complex, q: complex) -> Factor | None:
    """The best a + b·e. Its numerator is q·N(a) - (-1)ᵈ·p·N(b)."""
    norms, rows = integers.by_norm
    excess = _excess(q * norms[:, None] - (-1) ** rows.shape[1] * p * norms)
    if not np.isfinite(excess).any():
        return None
    # Among the pairs of least excess, take the one of least energy.
    energies = np.where(excess == excess.min(), energy(rows)[:, None] + energy(rows), np.inf)
    a, b = np.unravel_index(energies.round(6).argmin(), energies.shape)
    return Factor(rows[[a, b]], int(excess[a, b]))


def _discriminants(diagonals: Array, couplings: Array) -> Array:
    """Δ of periodic Jacobi matrices: the trace of the product of the (bᵣ, -|aᵣ₋₁|²; 1, 0)."""
    upper, lower = np.eye(2)[:, :, None]
    for b, coupling in zip(diagonals, np.roll(couplings, 1), strict=True):
        upper, lower = b * upper - coupling * lower, upper
    return np.asarray(upper[0] + lower[1])


def trinomial(
    integers: ShortElements, reals: ShortElements, p: complex, q: complex, tries: int
) -> Factor | None:
    """The best σ⁻¹(ā) + b·e + a·e² with b real. It is Hermitian times e if |γ| = 1.

    Its numerator is q²·N(ā) + p²·N(a) - (-1)ᵈ·p·q·Δ, where Δ is a rational integer. So b has a
    target on a line, not in the plane. It is sought for the a whose lines pass nearest to a unit.
    """
    rows = integers.rows
    norms, couplings = rows.prod(axis=1), abs(rows) ** 2
    offsets, slope = q * q * norms.conj() + p * p * norms, -((-1) ** rows.shape[1]) * p * q
    targets = np.rint(-(offsets / slope).real)
    hopes = _excess(offsets + slope * targets)
    # Conjugates of a, and its multiples by roots of unity, would mostly repeat the same search.
    invariants = np.column_stack([couplings.min(axis=1), couplings.max(axis=1), targets])
    _, kinds = np.unique(invariants.round(6), return_index=True, axis=0)
    diagonals = np.ascontiguousarray(reals.rows.real.T)
    best = None
    for k in kinds[np.lexsort((kinds, hopes[kinds]))][:tries]:
        if best is not None and best.excess <= hopes[k]:
            break
        progress.pulse()
        discriminants = _discriminants(diagonals, couplings[k]).round()
        b = abs(discriminants - targets[k]).argmin()
        excess = _excess(offsets[k] + slope * discriminants[b])
        if excess < (best.excess if best else np.inf):
            terms = [np.roll(rows[k].conj(), 1), reals.rows[b], rows[k]]
            best = Factor(np.array(terms), int(excess))
    return best
