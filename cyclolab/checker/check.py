"""Check the claim of a certificate. docs/certificates.md shows why these steps prove it."""

import math
import os
from dataclasses import dataclass
from typing import Any

from gmpy2 import is_square, isqrt

from cyclolab.checker.arithmetic import Invalid, Number, remove, require
from cyclolab.checker.extension import CyclicExtension, ResidueField
from cyclolab.checker.primes import Primes
from cyclolab.checker.reading import MAX_BITS, Base
from cyclolab.errors import InputError
from cyclolab.pickles import Stored
from cyclolab.storage import PathLike, read_json

_KEYS = set("format base extension gamma index scale sigma inert_prime places large_primes".split())
_MAX_PLACES = 200


@dataclass(frozen=True, repr=False)
class CertificateCheck(Stored):
    """The verdict on a certificate: ``is_valid``, and the claim or the fault as ``reason``.

    >>> cl.check_certificate({"format": 1}).is_valid
    False
    """

    is_valid: bool
    reason: str

    def __bool__(self) -> bool:
        return self.is_valid

    def __repr__(self) -> str:
        return f"{'valid' if self.is_valid else 'invalid'}: {self.reason}"


def check_certificate(certificate: dict[str, Any] | PathLike) -> CertificateCheck:
    """Verify a certificate, or the JSON file of one, without PARI and trusting nothing in it.

    >>> cl.check_certificate(cl.CyclicAlgebra("Q(i)", -1).certificate())
    valid: over Q, the cyclic algebra of x^2 + 1 with gamma = -1 has index 2: a division algebra
    """
    if isinstance(certificate, str | os.PathLike):
        certificate = read_json(certificate)
    try:
        return CertificateCheck(True, _check(certificate))
    except (Invalid, InputError) as fault:
        return CertificateCheck(False, str(fault))


def _check(c: Any) -> str:
    require(isinstance(c, dict), "a certificate must be a JSON object")
    require(type(c.get("format")) is int and c["format"] == 1, "format must be 1")
    require(
        set(c) == _KEYS, f"keys are missing or unknown: {sorted(map(str, _KEYS ^ set(c)))!a:.200}"
    )
    require(type(c["index"]) is int, "index must be a whole number")
    base, primes = Base(c["base"]), Primes(c["large_primes"])
    gamma = base.constant(c["gamma"], "gamma")
    f = base.polynomial(c["extension"], "extension")
    field = _extension(f, c, base, primes)
    n = field.n

    places = _places(c["places"], base, primes, n)
    multiples = field.ramification_multiples()
    d = gamma.denominator()
    require(n * d.bit_length() <= MAX_BITS, "the denominator of gamma is too large")
    _check_completeness(places, multiples, gamma, base)
    ramified = [place for place in places if any(place.prime.divides(m) for m in multiples)]
    for place in places:
        # dⁿ·γ is an integer, and has the symbols of γ.
        _check_symbol(place, ramified, gamma.times(d**n), field, base, primes)

    # The invariants sum to an integer, so the finite ones determine that at a real place.
    total = sum(place.frobenius for place in places) % n
    real = base.letter is None and gamma.a < 0 and 2 * total == n
    require(total == 0 or real, "the symbols break the product formula")
    index = n // math.gcd(n, *(place.frobenius for place in places))
    require(
        c["index"] == index, f"the evidence shows the index {index}, which is not the one claimed"
    )
    kind = "a division algebra" if index == n else "not a division algebra"
    extension, shown = base.written(f), base.written([gamma])
    algebra = f"the cyclic algebra of {extension} with gamma = {shown}"
    return f"over {c['base']}, {algebra} has index {index}: {kind}"


def _extension(f: list[Number], c: dict[str, Any], base: Base, primes: Primes) -> CyclicExtension:
    """The field, in terms of scale·x, whose polynomial is monic and integral."""
    sigma = base.polynomial(c["sigma"], "sigma")
    scale, n = base.integer(c["scale"], "scale"), len(f) - 1
    require(n >= 1, "extension must be a polynomial in x")
    require(len(sigma) <= n, "sigma must have a lower degree than extension")
    is_small = not scale.b and n * scale.bits() <= MAX_BITS
    require(is_small, "scale must be a rational integer of moderate size")
    monic = [(a / f[-1]).times(scale.a ** (n - k)) for k, a in enumerate(f)]
    inert = base.integer(c["inert_prime"], "inert_prime")
    require(base.norm(inert) in primes, "the norm of inert_prime is not proved prime")
    scaled = [a.times(scale.a ** (1 - k)) for k, a in enumerate(sigma)]
    return CyclicExtension(monic, scaled, ResidueField.modulo(inert, base.norm(inert)))


@dataclass(frozen=True)
class _Place:
    text: str
    prime: Number
    level: int
    auxiliary: Number
    frobenius: int


def _places(entries: Any, base: Base, primes: Primes, n: int) -> list[_Place]:
    is_short = isinstance(entries, list) and len(entries) <= _MAX_PLACES
    require(is_short, f"places must be a list of at most {_MAX_PLACES}")
    places: list[_Place] = []
    for entry in entries:
        has_keys = isinstance(entry, dict) and set(entry) == {"prime", "auxiliary", "frobenius"}
        require(has_keys, "a place must have the keys prime, auxiliary and frobenius")
        prime, k = base.integer(entry["prime"], "prime"), entry["frobenius"]
        text = base.written([prime])[:80]
        is_exponent = type(k) is int and 0 <= k < n
        require(is_exponent, f"frobenius at {text} must be a whole number from 0 to {n - 1}")
        require(not any(place.prime.divides(prime) for place in places), f"{text} is listed twice")
        p = _prime_below(prime, text, base, primes)
        # By Hensel's lemma, a unit that is 1 modulo this power of the prime is a local n-th power.
        e = remove(prime, prime.of(p))[0]
        level = 1 if n % p else remove(prime, prime.of(n))[0] + e // (p - 1) + 1
        places.append(_Place(text, prime, level, base.integer(entry["auxiliary"], "auxiliary"), k))
    return places


def _prime_below(prime: Number, text: str, base: Base, primes: Primes) -> int:
    """A prime of the base has a prime norm, or is a rational prime that is -1 modulo 4 or 3."""
    norm = base.norm(prime)
    if norm in primes:
        return norm
    p, period = int(isqrt(norm)), 3 if base.letter == "j" else 4
    is_inert = base.letter and is_square(norm) and p in primes and p % period == period - 1
    require(is_inert, f"{text} is not proved prime")
    return p


def _check_completeness(
    places: list[_Place], multiples: list[Number], gamma: Number, base: Base
) -> None:
    """Outside the places, the extension must be unramified and γ a unit."""

    def stripped(value: Number) -> Number:
        for place in places:
            value = remove(place.prime, value)[1]
        return value

    for multiple in multiples:
        is_covered = multiple and base.norm(stripped(multiple)) == 1
        require(is_covered, "a prime that may ramify is not in places")
    d = gamma.of(gamma.denominator())
    rest = stripped(gamma * d) / stripped(d)
    require(rest.denominator() == 1 and base.norm(rest) == 1, "a prime of gamma is not in places")


def _check_symbol(
    place: _Place,
    ramified: list[_Place],
    gamma: Number,
    field: CyclicExtension,
    base: Base,
    primes: Primes,
) -> None:
    """The auxiliary y must show that the symbol at the place is σ to the power -frobenius."""

    def congruent(a: Number, b: Number, at: _Place) -> bool:
        return not a - b or remove(at.prime, a - b)[0] >= at.level

    y, where = place.auxiliary, f"the auxiliary element at {place.text}"
    (v, unit), (w, cofactor) = remove(place.prime, gamma), remove(place.prime, y)
    require(v == w and congruent(unit, cofactor, place), f"{where} is not close to gamma there")
    for other in ramified:
        is_close = other is place or congruent(y, base.one, other)
        require(is_close, f"{where} is not close to 1 at {other.text}")
    require(base.letter or y.a > 0, f"{where} is not positive")
    q = base.norm(cofactor)
    if q == 1:
        require(place.frobenius == 0, f"{where} has no other prime, so frobenius must be 0")
        return
    require(q in primes, f"the rest of {where} is not proved prime")
    is_stated = field.has_frobenius(ResidueField.modulo(cofactor, q), place.frobenius)
    require(is_stated, f"the Frobenius of the rest of {where} is not the one stated")
