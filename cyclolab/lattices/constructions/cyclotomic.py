"""The complex lattices G_(m,n).

They are those of Wang, Liao, Wang and Xia, "Systematic and Optimal Cyclotomic Lattices and
Diagonal Space-Time Block Code Designs".
"""

import cmath
import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from cyclolab.engine import convert, guarded, pari
from cyclolab.errors import InputError, NoSuchLattice
from cyclolab.fields import FieldElement, NumberField, cyclotomic_base, cyclotomic_extension
from cyclolab.inputs.limits import MAX_DEGREE, whole_number
from cyclolab.lattices.constructions import rotated
from cyclolab.lattices.core.coordinates import Coordinates, kind_within
from cyclolab.lattices.core.ideal_lattice import IdealLattice, ideal_lattice
from cyclolab.lattices.core.module import Bounds, FieldForm, Hints, Module

MAX_ANTENNAS = 10_000
_QUADRATIC = (3, 4, 6)


def _totient(n: int) -> int:
    return int(pari.eulerphi(n))


def _discriminant(order: int) -> int:
    """The absolute value of the discriminant of Q(ζ_order)."""
    degree = _totient(order)
    divisor = math.prod(p ** (degree // (p - 1)) for p, _ in convert.factor_integer(order))
    return int(order**degree // divisor)


def vandermonde_module(
    m: int, n: int, start: int, alpha: Fraction, coordinates: Coordinates | None
) -> Module:
    """The powers of ζ = ζ_mn from ``start`` on, over Q(ζ_m), with rows for ζ ↦ ζ^(1 + km)."""
    N = m * n
    field = cyclotomic_extension(m, N)
    basis = [field.generator**k for k in range(start, start + field.relative_degree)]
    rows = tuple(cmath.exp(2j * math.pi * k / N) for k in range(1, N, m) if math.gcd(k, N) == 1)
    return Module.of(basis, field(alpha), Hints((basis[0],), rows=rows), None, coordinates)


@dataclass(frozen=True, kw_only=True)
class Cyclotomic(FieldForm):
    """G_(m,n). For m = 3, 4, 6 its figures follow from a discriminant, with no field built."""

    m: int
    n: int

    @cached_property
    def module(self) -> Module:
        return vandermonde_module(self.m, self.n, 1, Fraction(1), self.coordinates)

    @property
    def rank(self) -> int:
        return _totient(self.m * self.n) // _totient(self.m)

    @cached_property
    def base(self) -> NumberField:
        return cyclotomic_base(self.m)

    @property
    def coordinates(self) -> Coordinates | None:
        return Coordinates.of_base(self.base) or Coordinates(self.base.generator)

    def determinant(self) -> FieldElement:
        if self.m not in _QUADRATIC:
            return super().determinant()
        relative = _discriminant(self.m * self.n) // _discriminant(self.m) ** self.rank
        return self.base(math.isqrt(relative))

    def known_product(self, coordinates: Coordinates, certify: bool) -> Bounds | None:
        if self.m not in _QUADRATIC:
            return None
        unit = [(1, 0)] + [(0, 0)] * (self.rank - 1)
        note = "every product is a non-zero integer of the base"
        return Bounds(Fraction(1), Fraction(1), self.base(1), unit, note)


@guarded
def cyclotomic_lattice(m: int, n: int) -> IdealLattice:
    """The complex cyclotomic lattice G(m, n) of Wang, Liao, Wang and Xia.

    Write ζ_k for exp(2πi/k) and φ for Euler's function. The basis is ζ, ζ², …, ζᴸ for ζ = ζ_mn,
    where L = φ(mn)/φ(m) is the dimension. The coordinates are in Z + Z·ζ_m. The generator matrix
    has a row for each embedding of Q(ζ) over Q(ζ_m), and is not normalised: its entries have
    modulus 1.

    For m = 3, 4 and 6 the product distance is exactly 1, and `IdealLattice.merit` is exact. For
    other m the coordinates form no ring, and the product distance has only an upper bound. The
    basis and the matrices need φ(mn) ≤ 512.

    Args:
        m: The order of the root of unity in the coordinates, at least 3. It is 4 for QAM symbols,
            and 3 or 6 for HEX symbols.
        n: A positive integer. The basis consists of roots of unity whose order divides mn.

    Raises:
        InputError: If m is not an integer of at least 3, or n is not a positive integer.
        LimitExceeded: If m or n is above 10⁶, or the dimension is above 10 000.

    References:
        Wang, Liao, Wang and Xia, "Systematic and Optimal Cyclotomic Lattices and Diagonal
        Space-Time Block Code Designs".

    >>> G = cl.cyclotomic_lattice(6, 5)
    >>> G.dimension, G.merit
    (4, 4*sqrt(5)/75)
    """
    m, n = whole_number(m, "m", 1, 10**6), whole_number(n, "n", 1, 10**6)
    if m < 3:
        raise InputError(f"m must be at least 3, as Z + Z·ζ_{m} is not a lattice in the plane")
    model = Cyclotomic(m=m, n=n)
    whole_number(model.rank, "the dimension", 1, MAX_ANTENNAS)
    return ideal_lattice(model, f"the cyclotomic lattice G({m},{n})")


@guarded
def best_cyclotomic_lattices(dimension: int) -> list[IdealLattice]:
    """The cyclotomic lattices of a given dimension that have the greatest merit.

    The search is over every ``cyclotomic_lattice(m, n)`` with m = 3, 4 or 6, and compares
    `IdealLattice.merit` exactly.

    Args:
        dimension: The complex dimension, which is the number of antennas of a diagonal code.

    Returns:
        A list of all that tie for the best. `IdealLattice.m` and `IdealLattice.n` tell them apart.

    Raises:
        NoSuchLattice: If no such m and n give this dimension.
        InputError: If ``dimension`` is not a positive integer.
        LimitExceeded: If it is above 10 000.

    References:
        Wang, Liao, Wang and Xia, "Systematic and Optimal Cyclotomic Lattices and Diagonal
        Space-Time Block Code Designs".

    >>> [(G.m, G.n) for G in cl.best_cyclotomic_lattices(4)]
    [(3, 5), (3, 10), (6, 5)]
    """
    size = whole_number(dimension, "the dimension", 1, MAX_ANTENNAS)
    # N/φ(N) is below 6 until N has nine prime factors, which is far past the limit.
    orders = [order for order in range(3, 12 * size + 1) if _totient(order) == 2 * size]
    pairs = {(m, N // m): _discriminant(N) for m in _QUADRATIC for N in orders if N % m == 0}
    if not pairs:
        raise NoSuchLattice(
            f"no G(m,n) with m = 3, 4 or 6 has dimension {size}: φ(mn) is never {2 * size} there"
        )
    # The merit is 2^(L/2) over the fourth root of the discriminant.
    return [cyclotomic_lattice(*pair) for pair, d in pairs.items() if d == min(pairs.values())]


def check_primes_divide(antennas: int, order: int) -> None:
    """The hypothesis of Theorem 3 of Zhang, Wong and Davidson: x^M - ζ_L is then irreducible."""
    primes = [p for p, _ in convert.factor_integer(antennas)]
    for p in primes:
        if order % p:
            raise InputError(
                f"every prime of M = {antennas} must divide L = {order}, and {p} does not, so "
                f"the code would not be fully diverse: use L = {math.lcm(order, *primes)}"
            )


@guarded
def unitary_rotation(M: int, L: int) -> IdealLattice:
    """A complex lattice with a unitary M×M Vandermonde generator matrix, of full diversity.

    Let ζ = exp(2πi/(L·M)). Entry (r, k) of the matrix is ζ^((1 + r·L)·k)/√M, counting from 0. So it
    is Wᴴ·diag(1, ζ, …, ζ^(M-1)), with W the unitary DFT matrix. It takes every non-zero vector over
    Z[ζ_L], for ζ_L = exp(2πi/L), to one with no zero entry. This is Theorem 3 of the paper below.

    The lattice's coordinates are Z[i] if 4 divides L, else Z[j] if 3 does, and else Z + Z·ζ_L.

    Args:
        M: The dimension, a positive integer. Each of its primes must divide L.
        L: The order of the root of unity in the symbols, at least 3.

    Raises:
        InputError: If a prime of M does not divide L, M is below 1, or L is below 3.
        LimitExceeded: If M, L or the degree of Q(ζ) is above 512.

    References:
        Zhang, Wong and Davidson, "Information Lossless Full Rate Full Diversity Cyclotomic Linear
        Dispersion Codes".

    >>> cl.unitary_rotation(2, 4).product_distance()
    1/2 (exact)
    """
    M, L = whole_number(M, "M", 1, MAX_DEGREE), whole_number(L, "L", 3, MAX_DEGREE)
    check_primes_divide(M, L)
    base = cyclotomic_base(L)
    kind = kind_within(base)
    inside = Coordinates(base.generator) if kind == "PAM" else Coordinates.of_kind(kind)
    module = vandermonde_module(L, M, 0, Fraction(1, M), Coordinates.of_base(base) or inside)
    return rotated.checked_cubic(module, f"the unitary cyclotomic rotation R({L * M},{M})")
