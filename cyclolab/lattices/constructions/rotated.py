"""Rotations of Zⁿ from real cyclotomic and cyclic fields.

The constructions are those of Bayer-Fluckiger, Oggier and Viterbo, "New Algebraic Constructions
of Rotated Zⁿ-Lattice Constellations for the Rayleigh Fading Channel".
"""

import functools
import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from cyclolab.engine import convert, pari
from cyclolab.errors import CyclolabError, InputError
from cyclolab.fields import FieldElement, NumberField, cosine_field, gaussian_period, inner
from cyclolab.inputs.limits import whole_number
from cyclolab.lattices.core import bases
from cyclolab.lattices.core.ideal_lattice import IdealLattice, ideal_lattice
from cyclolab.lattices.core.module import Hints, Module

MAX_DIMENSION = 128
MAX_CONDUCTOR = 20_000


def checked_cubic(module: Module, construction: str) -> IdealLattice:
    """The lattice, once its Gram matrix is seen to be the identity."""
    if not bases.is_identity(module.gram):
        raise CyclolabError(f"{construction} is not orthonormal: please report this input")
    return ideal_lattice(module, construction)


def cyclotomic_rotation(n: int) -> IdealLattice:
    """Section IV: Z[2cos(2π/p)] with α = (2 - 2cos(2π/p))/p, for a prime p = 2n + 1."""
    p = 2 * n + 1
    if not pari.isprime(p):
        raise InputError(f"the cyclotomic construction needs 2n + 1 to be prime, and {p} is not")
    field, cosines = cosine_field(p)
    basis = list(itertools.accumulate(cosines[n:0:-1]))[::-1]  # The sums from each k up to n.
    rows = tuple(complex(2 * math.cos(2 * math.pi * k / p)) for k in range(1, n + 1))
    module = Module.of(basis, (2 - field.generator) / p, Hints((basis[-1],), rows=rows))
    return checked_cubic(module, f"the cyclotomic construction for p = {p}")


def power_of_two_rotation(n: int) -> IdealLattice:
    """Z[2cos(2π/4n)] with α = (2 - 2cos(2π/4n))/2n, for n a power of 2."""
    if n.bit_count() != 1:
        raise InputError(f"this construction needs n to be a power of 2, and {n} is not")
    field, cosines = cosine_field(4 * n)
    basis = list(itertools.accumulate(cosines[1:n], initial=field(1)))
    rows = tuple(complex(2 * math.cos(math.pi * k / (2 * n))) for k in range(1, 2 * n, 2))
    module = Module.of(basis, (2 - field.generator) / (2 * n), Hints((basis[0],), rows=rows))
    return checked_cubic(module, f"the real subfield of the {4 * n}th cyclotomic field")


@dataclass(frozen=True)
class _NormalBasis:
    """A cyclic field of odd degree n with an x whose conjugates are orthogonal.

    Elements are lists of the coefficients on the powers of ζ, a root of unity of order
    ``conductor``. The generator σ of the Galois group raises ζ to the power ``step``.
    """

    n: int
    conductor: int
    step: int
    subgroup: list[int]
    x: list[int]
    scale: int

    def conjugate(self, element: Sequence[int], exponent: int) -> list[int]:
        """The image of an element when ζ is raised to a power."""
        inverse = pow(exponent, -1, self.conductor)
        return [element[k * inverse % self.conductor] for k in range(self.conductor)]

    def orbit(self, element: list[int]) -> list[list[int]]:
        return [self.conjugate(element, pow(self.step, k, self.conductor)) for k in range(self.n)]

    def period(self) -> list[int]:
        return [int(k in self.subgroup) for k in range(self.conductor)]


def _product(conductor: int, start: int, powers: list[int]) -> list[int]:
    """ζ^start times the product of the 1 - ζ^k over the given powers k."""
    element = [int(k == start) for k in range(conductor)]
    for power in powers:
        element = [c - element[(k - power) % conductor] for k, c in enumerate(element)]
    return element


def _one_prime(n: int, p: int) -> _NormalBasis:
    """Case I, for p ≡ 1 modulo n, and Case II, for p = n."""
    conductor = n * n if p == n else p
    order = int(pari.eulerphi(conductor))
    r = next(
        r for r in range(2, conductor) if r % p and pari.znorder(pari.Mod(r, conductor)) == order
    )
    subgroup = [pow(r, k, conductor) for k in range(0, order, n)]
    basis = _NormalBasis(n, conductor, r, subgroup, [], p)
    if p == n:
        return replace(basis, x=[1, *basis.period()[1:]])
    z = _product(p, pow(r - 1, -1, p), [1, *(pow(r, k, p) for k in range(order // 2))])
    conjugates = (basis.conjugate(z, h) for h in subgroup)
    return replace(basis, x=[sum(column) for column in zip(*conjugates, strict=True)])


def _joined(a: _NormalBasis, b: _NormalBasis) -> _NormalBasis:
    """Case III: x = Σ σᵏ(x₁)·τᵏ(x₂), in the field that στ fixes."""
    n, s, t = a.n, a.conductor, b.conductor
    x = [0] * (s * t)
    for left, right in zip(a.orbit(a.x), b.orbit(b.x), strict=True):
        for (k, c), (m, d) in itertools.product(enumerate(left), enumerate(right)):
            x[(k * t + m * s) % (s * t)] += c * d

    def combined(u: int, v: int) -> int:
        return (u * t * pow(t, -1, s) + v * s * pow(s, -1, t)) % (s * t)

    triples = itertools.product(range(n), a.subgroup, b.subgroup)
    subgroup = [combined(g * a.step**k, h * b.step**k) for k, g, h in triples]
    return _NormalBasis(n, s * t, combined(1, b.step), subgroup, x, a.scale * b.scale)


def _in_field(
    basis: _NormalBasis, elements: list[list[int]]
) -> tuple[NumberField, list[FieldElement]]:
    """The field of the Gaussian period θ, with the elements as polynomials in θ."""
    cyclotomic, n = pari.polcyclo(basis.conductor), basis.n
    period = pari.Mod(convert.polynomial(basis.period(), pari.x), cyclotomic)
    *powers, highest = pari.liftall(pari.powers(period, n))
    others = (convert.polynomial(a, pari.x) % cyclotomic for a in elements)
    matrix, targets = (
        convert.coefficient_matrix(side, pari.x, int(cyclotomic.poldegree()))
        for side in (powers, [highest, *others])
    )
    rows = pari.matindexrank(matrix)[0]
    square, right = (convert.submatrix(side, rows, None) for side in (matrix, targets))
    top, *solved = (convert.polynomial(c, pari.x) for c in pari.matsolve(square, right))
    name = gaussian_period(basis.conductor, basis.subgroup)
    near = complex(_period_value(basis, 1))
    field = inner.extension(inner.rationals(), pari.x**n - top, name, near)
    return field, [inner.element(field, f) for f in solved]


def _period_value(basis: _NormalBasis, exponent: int) -> float:
    N = basis.conductor
    return math.fsum(math.cos(2 * math.pi * (h * exponent % N) / N) for h in basis.subgroup)


def cyclic_rotation(n: int, primes: int | Sequence[int] | None = None) -> IdealLattice:
    """Section V: Zⁿ on the square root of the codifferent of a cyclic field of odd degree n.

    ``primes`` are the primes that ramify: one that is 1 modulo n (Case I), the prime n itself
    (Case II), or several of these (Case III). The default is the least of Case I. The basis is
    the conjugates of one element, so the generator matrix is circulant.
    """
    n = whole_number(n, "the dimension", 3, MAX_DIMENSION)
    if n % 2 == 0:
        raise InputError(f"the cyclic construction needs an odd dimension, not {n}")
    if primes is None:
        primes = least_prime(n)
    given = primes if isinstance(primes, list | tuple) else [primes]
    listed = [convert.prime_number(p, "a ramified prime") for p in given]
    if not listed or len(set(listed)) < len(listed) or any(p % n != 1 and p != n for p in listed):
        raise InputError(
            f"the ramified primes must be distinct, and each 1 modulo {n} or equal to it, "
            f"not {listed}"
        )
    conductor = math.prod(p * p if p == n else p for p in listed)
    whole_number(conductor, "the conductor", most=MAX_CONDUCTOR)
    basis = functools.reduce(_joined, [_one_prime(n, p) for p in listed])
    # If only one prime ramifies, the norm of 1 - ζ generates it.
    extra = [_product(conductor, 0, basis.subgroup)] if len(listed) == 1 else []
    field, elements = _in_field(basis, basis.orbit(basis.x) + extra)
    # The lattice is p times the power of the ramified prime whose square is the codifferent.
    witnesses = tuple(prime ** (1 if listed == [n] else (n + 1) // 2) for prime in elements[n:])
    rows = tuple(complex(_period_value(basis, pow(basis.step, k, conductor))) for k in range(n))
    alpha = field(Fraction(1, basis.scale**2))
    module = Module.of(elements[:n], alpha, Hints(witnesses, rows=rows))
    case_of_one_prime = "II" if listed == [n] else "I"
    case = case_of_one_prime if len(listed) == 1 else "III"
    ramified = " and ".join(map(str, listed))
    return checked_cubic(module, f"the cyclic construction, Case {case}, for p = {ramified}")


def least_prime(n: int) -> int:
    """The least odd prime that is 1 modulo n."""
    return next(p for p in itertools.count(n + 1, n) if p > 2 and pari.isprime(p))
