"""Check that a polynomial defines a cyclic field, and compute in that field."""

from __future__ import annotations

import secrets
from collections.abc import Sequence

from gmpy2 import mpz, next_prime
from sympy.ntheory import primefactors, sqrt_mod
from sympy.polys.domains import ZZ
from sympy.polys.galoistools import gf_compose_mod, gf_irred_p_rabin, gf_pow_mod, gf_sqf_p, gf_strip

from cyclolab.checker.arithmetic import (
    Number,
    Quotient,
    combination,
    common_divisor,
    multiply,
    remainder,
    require,
)

_MAX_COST = 2**34


class ResidueField:
    """The integers of the base modulo a prime a + b·w whose norm q is a rational prime."""

    def __init__(self, q: int, w: int) -> None:
        self.q, self._w = q, w

    @staticmethod
    def modulo(prime: Number, q: int) -> ResidueField:
        return ResidueField(q, -int(prime.a) * pow(int(prime.b), -1, q) % q if prime.b else 0)

    def __call__(self, f: Quotient) -> list[int]:
        """The residue of a polynomial, with its top coefficient leading as SymPy has it."""
        require(f.bottom % self.q, f"the prime of norm {self.q} divides a denominator of sigma")
        scale = pow(int(f.bottom), -1, self.q)
        return list(gf_strip([int(c.a + c.b * self._w) * scale % self.q for c in reversed(f.top)]))


class CyclicExtension:
    """base[x]/(P) for a monic integral P, checked to be a field with Galois group ⟨σ⟩."""

    def __init__(
        self, monic: Sequence[Number], sigma: Sequence[Number], inert: ResidueField
    ) -> None:
        self.n = n = len(monic) - 1
        self._monic = Quotient.of(monic)
        require(self._monic.bottom == 1, "scale does not make the polynomial integral")
        image = Quotient.of(remainder(sigma, monic))
        size = max(c.bits() for c in [*image.top, *monic]) + image.bottom.bit_length()
        require(n**3 * size <= _MAX_COST, "the polynomial and sigma are too large to check")
        self._refuse_false_sigma_quickly(image)
        is_irreducible = gf_irred_p_rabin(inert(self._monic), inert.q, ZZ)
        require(is_irreducible, "the polynomial is not irreducible modulo inert_prime")

        zero, one = monic[-1].of(mpz(0)), monic[-1].of(mpz(1))
        powers = [Quotient([one] + [zero] * (n - 1), mpz(1))]
        for _ in range(n):
            product = remainder(multiply(powers[-1].top, image.top), self._monic.top)
            powers.append(Quotient.of(product, powers[-1].bottom * image.bottom))
        is_root = not any(combination(self._monic.top, 1, powers).top)
        require(is_root, "sigma is not a root of the polynomial")

        self._conjugates = [Quotient.of(remainder([zero, one], self._monic.top))]
        for _ in range(n - 1):
            last = self._conjugates[-1]
            self._conjugates.append(combination(last.top, last.bottom, powers[:n]))
        generates = self._conjugates[0] not in self._conjugates[1:]
        require(generates, "sigma does not generate the Galois group")

    def _refuse_false_sigma_quickly(self, image: Quotient) -> None:
        """A test modulo a random prime. It only saves time: the exact test follows."""
        q = mpz(secrets.randbits(60) + 2**60)
        while q % 12 != 1 or image.bottom % q == 0 or not q.is_prime():
            q = next_prime(q)
        t = image.top[0].t
        residues = ResidueField(int(q), (sqrt_mod(t * t - 4, int(q)) - t) * pow(2, -1, int(q)))
        f = residues(self._monic)
        is_root = not gf_compose_mod(f, residues(image), f, int(q), ZZ)
        require(is_root, "sigma is not a root of the polynomial")

    def ramification_multiples(self) -> list[Number]:
        """Non-zero integers of the base such that each ramified prime divides one of them.

        For each τ of prime order it is the gcd of the traces of xᵏ·(x - τx).
        """
        n, c = self.n, self._monic.top
        zero = c[0].of(mpz(0))
        sums = [zero.of(mpz(n))]
        for k in range(1, 2 * n):
            # Newton's identities.
            own = c[n - k].times(k) if k <= n else zero
            sums.append(
                zero - sum((c[n - m] * sums[k - m] for m in range(1, min(k - 1, n) + 1)), own)
            )
        multiples = []
        for prime in primefactors(n):
            tau, common = self._conjugates[n // prime], zero
            for k in range(n):
                twisted = sum((a * sums[k + m] for m, a in enumerate(tau.top)), zero)
                common = common_divisor(sums[k + 1] - twisted / zero.of(tau.bottom), common)
            multiples.append(common)
        return multiples

    def has_frobenius(self, residues: ResidueField, k: int) -> bool:
        """Whether the prime is unramified with Frobenius σᵏ."""
        f, q = residues(self._monic), residues.q
        return bool(gf_sqf_p(f, q, ZZ)) and bool(
            gf_pow_mod([1, 0], q, f, q, ZZ) == residues(self._conjugates[k])
        )
