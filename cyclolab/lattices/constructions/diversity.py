"""The lattices of Boutros and Viterbo, "Signal Space Diversity: a Power and Bandwidth Efficient
Diversity Technique for the Rayleigh Fading Channel"."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from cyclolab.discrete.alphabets import Vector
from cyclolab.engine import Gen, convert, guarded, pari
from cyclolab.errors import InputError, NoSuchLattice
from cyclolab.fields import FieldElement, FieldLike, NumberField, cosine_field, inner
from cyclolab.lattices.constructions import cyclotomic, rotated
from cyclolab.lattices.constructions.kronecker import kronecker_product
from cyclolab.lattices.core import bases, products
from cyclolab.lattices.core.coordinates import Coordinates, holding
from cyclolab.lattices.core.ideal_lattice import IdealLattice, ideal_lattice
from cyclolab.lattices.core.module import Bounds, FieldForm, Hints, Module


@dataclass(frozen=True, eq=False)
class Realified(FieldForm):
    """A complex lattice with coordinates in Z[i], as the real lattice on ν₁, i·ν₁, ν₂, …."""

    complex_module: Module
    has_paired_rows = True

    @property
    def module(self) -> Module:
        return self.complex_module

    @cached_property
    def basis(self) -> tuple[FieldElement, ...]:
        field = holding(self.module.field, Coordinates.of_kind("QAM"))
        return tuple(a * u for a in map(field, self.module.basis) for u in (1, field("i")))

    @property
    def rank(self) -> int:
        return 2 * self.module.rank

    @property
    def base(self) -> NumberField:
        return inner.rationals()

    @cached_property
    def gram(self) -> Gen:
        n = self.module.rank
        order = [k + half for k in range(1, n + 1) for half in (0, n)]
        return convert.submatrix(bases.real_gram(self.module), order, order)

    def images(self, bits: int) -> Gen:
        return pari.matconcat(
            [c * unit for c in self.module.images(bits) for unit in (1, pari.I())]
        )

    def exact_images(self) -> list[list[Any]]:
        import sympy

        rows = self.module.exact_images()
        return [[c * unit for c in row for unit in (1, sympy.I)] for row in rows]

    def product_squared(self, vector: Vector, coordinates: Coordinates) -> FieldElement:
        pairs = [(a, b) for (a, _), (b, _) in zip(vector[::2], vector[1::2], strict=True)]
        return self.module.product_squared(pairs, Coordinates.of_kind("QAM"))

    def known_product(self, coordinates: Coordinates, certify: bool) -> Bounds:
        bounds = products.least_product(self.module, Coordinates.of_kind("QAM"), certify)
        return replace(bounds, vector=[(part, 0) for pair in bounds.vector for part in pair])


def half_diversity_rotation(n: int) -> IdealLattice:
    """Section V-B: the Vandermonde matrix of the roots of x^(n/2) = i or ζ₆, as a real matrix."""
    if n % 2 or any(p > 3 for p, _ in convert.factor_integer(n)):
        raise InputError(
            f"the half-diversity family needs an even n with no prime factor above 3, not {n}"
        )
    m = 4 if n % 3 else 6
    module = cyclotomic.vandermonde_module(m, n // 2, 0, Fraction(2, n), Coordinates.of_kind("QAM"))
    return ideal_lattice(Realified(module), f"the half-diversity family for N = {m * n // 2}")


def prime_power_rotation(n: int, p: int | None) -> IdealLattice:
    """Section V-C: a power of the prime 2 - 2cos(2π/N), N = pᵏ, under a multiple of the trace."""
    primes = [q for q in map(int, pari.primes([3, 2 * n + 1])) if p in (None, q)][::-1]
    orders = [(q, k) for q in primes for k in range(1, n + 1) if (q - 1) * q ** (k - 1) == 2 * n]
    if not orders:
        raise InputError(
            f"no power N of {p or 'an odd prime'} has φ(N) = {2 * n}, as this family needs"
        )
    p, exponent = orders[0]
    field, _ = cosine_field(p**exponent)
    prime = 2 - field.generator
    different = int(pari.valuation(field.discriminant, p))
    # The form is unimodular when α·𝔭²ᵏ is the codifferent, and a rational α is a power of 𝔭ⁿ.
    for k in range(n + 1):
        power, rest = divmod(2 * k + different, n)
        if not rest:
            basis = [prime**k * field.generator**m for m in range(n)]
            alpha = field(Fraction(1, p**power))
            module = bases.reduced(Module.of(basis, alpha, Hints((basis[0],))))
            if bases.is_identity(module.gram):
                name = f"the power {k} of the ramified prime for N = {p**exponent}"
                return ideal_lattice(module, name)
    raise NoSuchLattice(
        f"no power of the ramified prime of Q(2cos(2π/{p**exponent})) is cubic under a "
        "rational multiple of the trace form"
    )


@guarded
def plane_rotation(slope: FieldLike) -> IdealLattice:
    """The rotated Z² of a given slope t, as an ideal lattice in the real quadratic field Q(t).

    Its generator matrix is [[1, t], [-t, 1]]/√(1 + t²), up to the sign of a row.

    Args:
        slope: The number t, as text such as ``"1 + sqrt(2)"`` or as its minimal polynomial. It is a
            quadratic irrational of norm -1, so that its conjugate is -1/t.

    Raises:
        InputError: If the slope is not a quadratic irrational of norm -1, or is a float.

    References:
        Boutros and Viterbo, "Signal Space Diversity: a Power and Bandwidth Efficient Diversity
        Technique for the Rayleigh Fading Channel".

    >>> cl.plane_rotation("1 + sqrt(2)").product_distance()
    sqrt(2)/4 (exact)
    """
    field = NumberField(slope)
    t = field.generator
    if field.degree != 2 or t.norm() != -1:
        raise InputError(
            f"the slope must be a real quadratic number of norm -1, and {slope} is not"
        )
    module = Module.of([field(1), t], 1 / (1 + t * t))
    return rotated.checked_cubic(module, f"the plane rotation of slope {complex(t).real:.6g}")


def _space_rotation() -> IdealLattice:
    """Section VI-B: the circulant matrix at the parameter where its two bounds meet."""
    field = NumberField("lambda^3 + 2lambda^2 - lambda - 1", root=-2.247)
    t = field.generator
    a = (1 + t) / (1 + t + t * t)
    module = Module.of([a, t * a, -t * a / (1 + t)], field(1))
    return rotated.checked_cubic(module, "the best circulant rotation of space")


_GOLDEN = "(1 + sqrt(5))/2"
_SLOPES = {
    2: [_GOLDEN],
    3: [],
    4: ["1 - sqrt(2)", _GOLDEN],
    6: [_GOLDEN],
    8: ["(3 + sqrt(13))/2", "1 + sqrt(2)", f"-{_GOLDEN}"],
    12: ["1 + sqrt(2)", _GOLDEN],
}


def hadamard_rotation(n: int) -> IdealLattice:
    """Section VI: the optima of the Hadamard-like families, which are Kronecker products."""
    if n not in _SLOPES:
        raise InputError(
            f"the Hadamard-like family has the dimensions {', '.join(map(str, _SLOPES))}, not {n}"
        )
    factors = list(map(plane_rotation, _SLOPES[n]))
    if n % 3 == 0:
        factors.append(_space_rotation())
    return factors[0] if len(factors) == 1 else kronecker_product(*factors)
