"""Check that a polynomial defines a cyclic field over the base, and compute in that field."""

import secrets

from flint import fmpz

from cyclolab.checker import linear, rings
from cyclolab.checker.base import Base, Prime
from cyclolab.checker.faults import require
from cyclolab.checker.rings import LETTERS, MAX_LETTERS, ZERO, Number, Ring

X = LETTERS[1]
_MAX_COST = 2**34
_NOT_A_ROOT = "sigma is not a root of the polynomial"


class CyclicExtension(Ring):
    """base[x]/(P) for a monic integral P, checked to be a field with the Galois group ⟨σ⟩."""

    def __init__(self, base: Base, P: Number, sigma: Number, inert: Prime) -> None:
        super().__init__([*base.names, "x"], [*base.polynomials, P])
        self.base, self.P, self.n = base, P, self.degrees[1]
        require(rings.denominator(P) == 1, "scale does not make the polynomial integral")
        size = max(rings.bits(P), rings.bits(sigma))
        cost = self.n**3 * size * max(1, base.dimension**3 // 8)
        require(cost <= _MAX_COST, "the polynomial and sigma are too large to check")
        # The powers of a true σ(x) are conjugates of those of x, so they stay of moderate size.
        self.most_bits = 2**62
        self._refuse_false_sigma_quickly(sigma)
        is_irreducible = inert.residue(P).is_irreducible()
        require(is_irreducible, "the polynomial is not irreducible modulo inert_prime")

        matrix = self.homomorphism([self.letters[0], sigma], _NOT_A_ROOT)
        images = linear.orbit(matrix, self.columns([self.letters[1]]), self.n)
        self.conjugates = self.numbers(linear.side_by_side(images))  # x, σ(x), σ²(x), …
        generates = self.conjugates[0] not in self.conjugates[1:]
        require(generates, "sigma does not generate the Galois group")

    def _refuse_false_sigma_quickly(self, sigma: Number) -> None:
        """A test modulo a random prime. It only saves time: the exact test follows."""
        found = list[Prime]()
        while not found:
            q = secrets.randbits(60) | 2**60
            if fmpz(q).is_prime() and rings.denominator(sigma) % q:
                found = [Q for Q in self.base.primes_dividing(q, ZERO) if Q.norm == q]
        f = found[0].residue(self.P)
        require(f.compose_mod(found[0].residue(sigma), f).is_zero(), _NOT_A_ROOT)

    def twisted_traces(self, order: int) -> list[Number]:
        """The traces to the base of xᵏ·(x - τx) for k below n, where τ is σ to the power n/order.

        By Euler's formula, the trace of a is the coefficient of xⁿ⁻¹ in a·P'(x).
        """
        difference = self.conjugates[0] - self.conjugates[self.n // order]
        first = self.product(difference, self.P.derivative(MAX_LETTERS - 2))
        multiples = rings.monomials_times(first, [X], [self.n], self.product)
        return [a // X ** (self.n - 1) for a in multiples]

    def has_frobenius(self, prime: Prime, k: int) -> bool:
        """Whether a prime of degree one is unramified, with the Frobenius σᵏ."""
        f = prime.residue(self.P)
        frobenius = f.context().gen().pow_mod(prime.p, f)
        return bool(f.is_squarefree() and frobenius == prime.residue(self.conjugates[k]))
