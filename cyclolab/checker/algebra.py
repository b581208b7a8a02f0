"""The certificate of the index of a cyclic algebra."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from flint import fmpz

from cyclolab.checker import rings
from cyclolab.checker.base import Base, Prime
from cyclolab.checker.extension import CyclicExtension, X
from cyclolab.checker.faults import at_most, require, with_keys, within_limit
from cyclolab.checker.formulas import Reader, written
from cyclolab.checker.linear import Rational, signature
from cyclolab.checker.primes import Primes, as_power
from cyclolab.checker.rings import LETTERS, MAX_BITS, ONE, Number, Ring
from cyclolab.checker.sizes import MAX_DIMENSION

KEYS = "base extension gamma index scale sigma inert_prime places large_primes"
_MAX_PLACES, _MAX_NORM_BITS = 200, 3400


@dataclass(frozen=True)
class ProvedAlgebra:
    """A cyclic algebra of degree n, with what its certificate has proved.

    ``generators`` are the images of x that generate the Galois group. ``discriminant`` is the norm
    of the discriminant of a maximal order.
    """

    base: Base
    field: Ring
    generators: list[Number]
    gamma: Number
    n: int
    is_division: bool
    discriminant: int
    claim: str


@dataclass(frozen=True)
class _Place:
    """A prime as it is written and as an ideal, with the evidence for the symbol there.

    A unit that is 1 modulo the prime to the power ``level`` is a local n-th power.
    """

    text: str
    prime: Prime
    level: int
    auxiliary: Number
    frobenius: int


def check(certificate: Any, reader: Reader) -> ProvedAlgebra:
    """The algebra, if it has the index that is claimed."""
    c = with_keys(certificate, f"format kind base_primes {KEYS}", "the algebra")
    require(type(c["index"]) is int, "index must be a whole number")
    base = Base(c["base"], reader)
    primes = Primes(c["large_primes"])
    below = at_most(c["base_primes"], _MAX_PLACES, "base_primes")
    base.require_maximal([_whole(p, "base_primes", reader) for p in below], primes)
    gamma = reader.polynomial(c["gamma"], "gamma", base)
    require(gamma, "gamma must be a non-zero element of the base")
    f = reader.polynomial(c["extension"], "extension", base, "x")
    within_limit(
        base.dimension * rings.degree(f, 1), MAX_DIMENSION, "the degree of extension over Q"
    )
    field = reader.adjoined(base, "x", f, "extension")
    n = field.degrees[1]
    scale = _whole(c["scale"], "scale", reader)
    require(n * scale.bit_length() <= MAX_BITS, "scale must be an integer of moderate size")
    sigma = reader.polynomial(c["sigma"], "sigma", base, "x")
    require(rings.degree(sigma, 1) < n, "sigma must have a lower degree than extension")
    _, inert = _prime(c["inert_prime"], "inert_prime", base, primes, reader)
    require(inert.norm == inert.p, "the norm of inert_prime is not proved prime")
    # From here on x stands for scale·x, which is integral.
    P, image = (_at(a, X / scale) for a in (field.polynomials[1], sigma))
    extension = CyclicExtension(base, P * scale**n, image * scale, inert)

    places = _places(c["places"], base, primes, n, reader)
    _check_symbols(places, gamma, extension, primes)
    real = _ramified_real_places(gamma, extension)
    total = sum(place.frobenius for place in places) + real * (n // 2)
    require(total % n == 0, "the symbols break the product formula")
    index = n // math.gcd(n, n // 2 if real else 0, *(place.frobenius for place in places))
    require(
        c["index"] == index, f"the evidence shows the index {index}, which is not the one claimed"
    )

    kind = "a division algebra" if index == n else "not a division algebra"
    name = f"{written(f, field.names)} with gamma = {written(gamma, base.names)}"
    powers = [extension.conjugates[k % n] for k in range(1, n + 1) if math.gcd(k, n) == 1]
    local = (place.prime.norm ** (n * (n - math.gcd(n, place.frobenius))) for place in places)
    return ProvedAlgebra(
        base=base,
        field=field,
        generators=[_at(a, X * scale) / scale for a in powers],
        gamma=gamma,
        n=n,
        is_division=index == n,
        discriminant=math.prod(local),
        claim=f"over {base.text}, the cyclic algebra of {name} has index {index}: {kind}",
    )


def _at(f: Number, x: Number) -> Number:
    """A polynomial over the base, at this value of x."""
    return f.compose(*(LETTERS[0], x, *LETTERS[2:])[::-1])


def _integer(text: Any, key: str, ring: Ring, reader: Reader) -> Number:
    a = reader.polynomial(text, key, ring)
    require(a and rings.denominator(a) == 1, f"{key} must be a non-zero integer")
    return a


def _whole(text: Any, key: str, reader: Reader) -> int:
    return int(_integer(text, key, Ring(), reader).leading_coefficient().p)


def _prime(text: Any, key: str, base: Base, primes: Primes, reader: Reader) -> tuple[str, Prime]:
    """A prime ideal, from one generator or from two as in "(p, a)", and how it is written."""
    is_pair = isinstance(text, str) and text[:1] + text[-1:] == "()" and text.count(",") == 1
    parts = text[1:-1].split(",") if is_pair else [text]
    generators = [_integer(part, key, base, reader) for part in parts]
    name = ", ".join(written(a, base.names) for a in generators)[:80]
    name = f"({name})" if is_pair else name
    norm = base.ideal_norm(generators).p
    require(norm.bit_length() <= _MAX_NORM_BITS * base.dimension, f"{name} is not proved prime")
    p = int(as_power(norm, base.dimension)[0])
    # A prime that divides the ideal and has its norm is the ideal.
    above = base.primes_dividing(p, generators[-1]) if p in primes else []
    found = [P for P in above if P.norm == norm and P.valuation(generators[0])]
    require(found, f"{name} is not proved prime")
    return name, found[0]


def _places(entries: Any, base: Base, primes: Primes, n: int, reader: Reader) -> list[_Place]:
    places: list[_Place] = []
    for entry in at_most(entries, _MAX_PLACES, "places"):
        entry = with_keys(entry, "prime auxiliary frobenius", "a place")
        text, prime = _prime(entry["prime"], "prime", base, primes, reader)
        k = entry["frobenius"]
        is_exponent = type(k) is int and 0 <= k < n
        require(is_exponent, f"frobenius at {text} must be a whole number from 0 to {n - 1}")
        require(all(place.prime != prime for place in places), f"{text} is listed twice")
        # By Hensel's lemma, a unit that is 1 modulo this power of the prime is a local n-th power.
        p, e = prime.p, prime.valuation(prime.p * ONE)
        level = 1 if n % p else prime.valuation(n * ONE) + e // (p - 1) + 1
        auxiliary = _integer(entry["auxiliary"], "auxiliary", base, reader)
        places.append(_Place(text, prime, level, auxiliary, k))
    return places


def _check_symbols(
    places: list[_Place], gamma: Number, field: CyclicExtension, primes: Primes
) -> None:
    """Outside the places the field must be unramified and γ a unit, and each symbol be right."""
    base, n = field.base, field.n
    d = rings.denominator(gamma)
    require(n * d.bit_length() <= MAX_BITS, "the denominator of gamma is too large")

    def valuations(ideal: Sequence[Number]) -> list[int]:
        return [min(place.prime.valuation(a) for a in ideal if a) for place in places]

    def norm_elsewhere(ideal: Sequence[Number]) -> Rational:
        """The norm of the part of an ideal that is prime to all the places."""
        pairs = zip(places, valuations(ideal), strict=True)
        return base.ideal_norm(ideal) / math.prod(place.prime.norm**v for place, v in pairs)

    ramified = set[int]()
    for order, _ in fmpz(n).factor():
        traces = field.twisted_traces(int(order))
        require(norm_elsewhere(traces) == 1, "a prime that may ramify is not in places")
        ramified |= {k for k, v in enumerate(valuations(traces)) if v}
    # Elsewhere γ is a unit exactly if its numerator and denominator both equal their gcd.
    ideals = [gamma * d], [ONE * d], [gamma * d, ONE * d]
    require(len(set(map(norm_elsewhere, ideals))) == 1, "a prime of gamma is not in places")
    for k, place in enumerate(places):
        # dⁿ·γ is an integer, and has the symbols of γ.
        _check_symbol(place, [places[m] for m in ramified - {k}], gamma * d**n, field, primes)


def _check_symbol(
    place: _Place, others: list[_Place], gamma: Number, field: CyclicExtension, primes: Primes
) -> None:
    """The auxiliary z must show that the symbol at the place is σ to the power -frobenius."""

    def is_close(a: Number, at: _Place, shift: int = 0) -> bool:
        return bool(z == a or at.prime.valuation(z - a) >= at.level + shift)

    base, z = field.base, place.auxiliary
    where = f"the auxiliary element at {place.text}"
    v = place.prime.valuation(gamma)
    require(is_close(gamma, place, v), f"{where} is not close to gamma there")
    for other in others:
        require(is_close(ONE, other), f"{where} is not close to 1 at {other.text}")
    require(_signs(z, base) == _signs(ONE, base), f"{where} is not positive")
    q = int((base.norm(z) / place.prime.norm**v).p)
    if q == 1:
        require(place.frobenius == 0, f"{where} has no other prime, so frobenius must be 0")
        return
    require(q in primes, f"the rest of {where} is not proved prime")
    (rest,) = (Q for Q in base.primes_dividing(q, z) if place.prime != Q)
    is_stated = field.has_frobenius(rest, place.frobenius)
    require(is_stated, f"the Frobenius of the rest of {where} is not the one stated")


def _signs(a: Number, base: Base) -> int:
    """The sum of the signs of a at the real places. By Hermite it is the signature of Tr(a·u·v)."""
    return signature(base.trace_form * base.times(a))


def _ramified_real_places(gamma: Number, field: CyclicExtension) -> int:
    """The number of real places of the base at which γ is negative and the field is complex.

    The field is complex where δ = Tr(x·(x - τx)) is negative, for the τ of order 2.
    """
    if field.n % 2:
        return 0
    base, delta = field.base, field.twisted_traces(2)[1]
    both = base.reduced(gamma * delta)
    # At each real place, (1 - sign γ)·(1 - sign δ) is 4 if both are negative, and else 0.
    return (_signs(ONE, base) - _signs(gamma, base) - _signs(delta, base) + _signs(both, base)) // 4
