"""Perfect codes, after Oggier, Rekaya, Belfiore and Viterbo, "Perfect Space-Time Block Codes"."""

import functools
import itertools
import math
from collections.abc import Iterator
from fractions import Fraction

from cyclolab.algebras.cyclic_algebra import CyclicAlgebra
from cyclolab.algebras.non_norms import unit_circle
from cyclolab.codes.core.code import code_of
from cyclolab.codes.families.cyclic import CyclicCode, model_of
from cyclolab.engine import convert, core, guarded, pari
from cyclolab.errors import InputError, LimitExceeded
from cyclolab.fields import NumberField, cyclic_subfields, cyclotomic_field
from cyclolab.inputs.limits import whole_number
from cyclolab.lattices.constructions import cubic, cyclotomic, kronecker, rotated
from cyclolab.lattices.core import products
from cyclolab.lattices.core.module import Module

MAX_ANTENNAS = 32
_GAMMAS_TO_TRY = 60
_PRIMES_TO_TRY = 2

# The base, the extension and γ, for the sizes that have a root of unity of their order.
_WITH_UNIT_GAMMA = {
    2: ("Q(i)", "(1 + sqrt({p}))/2", "i"),
    3: ("Q(j)", "2cos(2pi/7)", "j"),
    4: ("Q(i)", "2cos(2pi/15)", "i"),
    6: ("Q(j)", "2cos(pi/14)", "-j"),
}


@guarded
def perfect_code(n: int, p: int | None = None) -> CyclicCode:
    """A perfect n×n space-time code, derived from a number field and proved.

    A perfect code has full rate, full diversity, a non-vanishing determinant, cubic shaping and
    uniform energy, as `Verification` defines them. It is the `CyclicCode` of a division algebra
    (K/F, σ, γ) with |γ| = 1, and of a lattice with an orthonormal basis. It has n² symbols, which
    are QAM if F = Q(i) and HEX if F = Q(j).

    For n = 2, 3, 4 and 6, γ is a root of unity, and the least |det X|² over non-zero codewords X is
    1/p, 1/49, 1/1125 and 1/(2⁶·7⁵). For other n, γ is not an algebraic integer, and K and γ are
    those with the best proved lower bound among the families tried. A codeword attains that bound.

    Args:
        n: The number of transmit antennas, from 2 to 32.
        p: For n = 2 only, a prime that is 5 modulo 8, for the code with K = Q(i, √p). None means 5,
            which gives the Golden code.

    Raises:
        InputError: If n is not an integer of at least 2, p is given for another n than 2, or p is
            not a prime that is 5 modulo 8.
        LimitExceeded: If n is above 32.

    References:
        Oggier, Rekaya, Belfiore and Viterbo, "Perfect Space-Time Block Codes".

    >>> cl.perfect_code(2, p=13).minimum_determinant()
    1/13 (exact)
    >>> cl.perfect_code(5).minimum_determinant()
    1/9150625 (exact)
    """
    n = whole_number(n, "the number of antennas", 2, MAX_ANTENNAS)
    if p is not None and n != 2:
        raise InputError(f"p chooses among the 2×2 codes, so it has no meaning for n = {n}")
    if n not in _WITH_UNIT_GAMMA:
        return _with_fractional_gamma(n)
    p = 5 if p is None else convert.prime_number(p, "p")
    base, extension, gamma = _WITH_UNIT_GAMMA[n]
    algebra = CyclicAlgebra(NumberField(base).extension(extension.format(p=p)), gamma)
    if not algebra.is_division:
        raise InputError(
            f"p = {p} gives no perfect code: i is a norm from Q(i, √{p}), so the algebra is not a "
            "division algebra and some codewords are singular. Use a prime that is 5 modulo 8"
        )
    model = model_of(algebra, cubic.cubic_lattice(algebra.field))
    return code_of(CyclicCode, model, f"the perfect code with γ = {algebra.gamma}")


@functools.cache
def _real_factors(m: int) -> list[Module]:
    """Cubic lattices of dimension m from cyclic fields over Q."""
    found = [rotated.cyclotomic_rotation(m)] if pari.isprime(2 * m + 1) else []
    if m % 2:
        primes = (p for p in itertools.count(2 * m + 1, 2 * m) if pari.isprime(p))
        ramified = list(itertools.islice(primes, len(found), _PRIMES_TO_TRY))
        ramified += [m] if pari.isprime(m) else []
        found += [rotated.cyclic_rotation(m, p) for p in ramified]
    return [core(lattice).module for lattice in found]


@functools.cache
def _factors(order: int, m: int) -> list[Module]:
    """Cubic lattices of dimension m from cyclic fields, over Q or over Q(ζ_order)."""
    found = list(_real_factors(m))
    roots = math.lcm(order, 2)
    if math.gcd(m, roots**m) == m and (order == 4 or m % 4):
        below = order if m % 2 else roots
        found.append(cyclotomic.vandermonde_module(below, m, 0, Fraction(1, m), None))
    if m in (2, 3, 4):
        # So small a unimodular lattice is often cubic, and the ramified primes show it.
        subfields = (K for p in (3, 5, 7, 13) if order % p for K in cyclic_subfields(p, m))
        fields = map(cyclotomic_field(order).extension, subfields)
        found += filter(None, map(cubic.ramified_cubic_module, fields))
    return found


def _coprime_splittings(n: int) -> Iterator[tuple[int, ...]]:
    """The ways to write n as a product of coprime factors. Their fields join to a cyclic one."""
    if n == 1:
        yield ()
        return
    p = convert.factor_integer(n)[0][0]
    for m in range(p, n + 1, p):
        if n % m == 0 and math.gcd(m, n // m) == 1:
            yield from ((m, *rest) for rest in _coprime_splittings(n // m))


def _squared_distance(module: Module, n: int) -> Fraction:
    """A factor's share of the squared product distance in dimension n."""
    return products.from_norm(module, products.norm_floor(module)) ** (n // module.rank)


def _with_fractional_gamma(n: int) -> CyclicCode:
    """Section VIII: with γ = π/conj(π), |det X|² is at least the lattice's bound over N(π)ⁿ⁻¹."""
    options = []
    for order in (4, 3):
        base = cyclotomic_field(order)
        circle = itertools.islice(unit_circle(base), _GAMMAS_TO_TRY)
        gammas = [(g, Fraction(base.ideal(1, g).norm())) for g in circle]
        for sizes in _coprime_splittings(n):
            for factors in itertools.product(*(_factors(order, m) for m in sizes)):
                distance = math.prod(_squared_distance(factor, n) for factor in factors)
                options += [(distance * N ** (n - 1), base, factors, g) for g, N in gammas if N < 1]
    modules: dict[tuple[int, ...], Module] = {}
    for _, base, factors, gamma in sorted(options, key=lambda option: -option[0]):
        key = (id(base), *map(id, factors))
        if key not in modules:
            first = kronecker.over(factors[0], base)
            modules[key] = functools.reduce(kronecker.product_module, factors[1:], first)
        algebra = CyclicAlgebra(modules[key].field, gamma)
        if algebra.is_division:
            lattice = rotated.checked_cubic(modules[key], "a cubic lattice")
            construction = (
                f"a perfect code with γ = {algebra.gamma}, which has modulus 1 but is not an "
                "integer; the field and γ give the best proved bound among the families tried"
            )
            return code_of(CyclicCode, model_of(algebra, lattice), construction)
    raise LimitExceeded(
        f"none of the fields and γ that were tried gives a division algebra of degree {n}"
    )
