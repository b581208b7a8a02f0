"""Prove that numbers are prime, or powers."""

import functools
import re
from collections.abc import Callable
from typing import Any

from gmpy2 import gcd, invert, iroot, is_strong_prp, mpz

from cyclolab.checker.faults import require
from cyclolab.checker.rings import repeated

# Below 2^64 no composite is a strong probable prime to all of these bases (Sorenson and Webster,
# "Strong Pseudoprimes to Twelve Prime Bases").
_BASES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)
_MAX_DIGITS = 1000

Point = tuple[Any, Any] | None
"""A point of an elliptic curve modulo n. None is the point at infinity."""


class Primes:
    """Decides primality below 2^64, and above it knows the primes that come with a proof."""

    def __init__(self, proofs: Any) -> None:
        self._proved: set[int] = set()
        require(isinstance(proofs, list), "large_primes must be a list")
        for chain in proofs:
            require(isinstance(chain, list), "each proof in large_primes must be a list of steps")
            for step in reversed(chain):
                self._accept(step)

    def __contains__(self, n: int) -> bool:
        if n >= 2**64:
            return n in self._proved
        return n in _BASES or (n > 1 and all(n % b and is_strong_prp(n, b) for b in _BASES))

    def _accept(self, step: Any) -> None:
        """Goldwasser and Kilian: N is prime if a point modulo N has prime order > (N^¼ + 1)²."""
        pattern = f"-?[0-9]{{1,{_MAX_DIGITS}}}"
        is_row = isinstance(step, list) and len(step) == 6
        is_text = is_row and all(isinstance(v, str) and re.fullmatch(pattern, v) for v in step)
        require(is_text, "a step in large_primes must be six integers as text")
        n, trace, cofactor, a, x, y = (mpz(v, 10) for v in step)
        failure = f"the proof that {n} is prime fails"
        require(n > 1 and cofactor > 0 and (n + 1 - trace) % cofactor == 0, failure)
        q = (n + 1 - trace) // cofactor
        b = (y * y - x**3 - a * x) % n  # The point (x, y) lies on the curve y² = x³ + a·x + b.
        require(gcd(n, 6 * (4 * a**3 + 27 * b * b)) == 1, failure)
        require(q > (iroot(n, 4)[0] + 2) ** 2 and int(q) in self, failure)
        add: Callable[..., Any] = functools.partial(_add, a=a, n=n)
        point = repeated(add, (x % n, y % n), cofactor)
        require(point is not None and repeated(add, point, q) is None, failure)
        self._proved.add(int(n))


def as_power(value: Any, most: int) -> tuple[Any, int]:
    """A positive integer of FLINT as a root and the largest exponent up to ``most``."""
    exact = (k for k in range(most, 1, -1) if value > 1 and value.root(k) ** k == value)
    exponent = next(exact, 1)
    return value.root(exponent), exponent


def _add(p: Point, q: Point, a: Any, n: Any) -> Point:
    """The chord-and-tangent sum. It is right modulo every prime of n, or else it is rejected."""
    if p is None or q is None:
        return q if p is None else p
    (x1, y1), (x2, y2) = p, q
    if x1 == x2 and (y1 + y2) % n == 0:
        return None
    rise, run = (3 * x1 * x1 + a, 2 * y1) if p == q else (y2 - y1, x2 - x1)
    require(gcd(run, n) == 1, f"{n} is not prime")
    slope = rise * invert(run, n) % n
    x = (slope * slope - x1 - x2) % n
    return x, (slope * (x1 - x) - y1) % n
