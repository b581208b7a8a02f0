"""Write the evidence for an index. docs/certificates.md defines the format."""

from cyclolab.algebras.cyclic import symbols
from cyclolab.certifying import presentations
from cyclolab.certifying.envelope import Certificate, labelled
from cyclolab.certifying.presentations import Letters
from cyclolab.checker.sizes import MAX_BASE_DEGREE, MAX_DEGREE, MAX_DIMENSION
from cyclolab.engine import core, pari
from cyclolab.fields import FieldElement, Ideal, NumberField, PrimeIdeal, inner
from cyclolab.inputs.limits import whole_number
from cyclolab.notation import writing


def evidence(field: NumberField, gamma: FieldElement, index: int) -> tuple[Certificate, Letters]:
    """The certificate, and its letters: i, j or y for the base, and x for the field's generator."""
    base, scale = field.base, core(field).scale
    whole_number(field.relative_degree, "for a certificate, the degree", most=MAX_DEGREE)
    whole_number(field.degree, "for a certificate, the degree over Q", most=MAX_DIMENSION)
    whole_number(base.degree, "for a certificate, the degree of the base", most=MAX_BASE_DEGREE)
    name, below = presentations.over_base(base, base)
    above = presentations.over_base(field, base)[1]
    above.adjoin("x", inner.element(field, pari.x) / scale)
    sigma = inner.element(field, inner.require_cyclic(core(field)).power(1)) / scale
    inert = inner.inert_prime(core(field))
    root = [inner.from_absolute(base, pari.y - inert(pari.y).lift())] if base.degree > 1 else []
    local = [symbols.auxiliary_symbol(field, gamma, P) for P in symbols.bad_primes(field, gamma)]
    ramified = inner.model(base).integers.ramified_primes if base.degree > 1 else []
    primes = {inert.p, *ramified, *(f.prime.p for s in local for f in s.frobenius)}
    primes |= {s.place.p or 0 for s in local}
    return labelled("algebra") | {
        "base": name,
        "extension": above.polynomials[-1],
        "gamma": below.text(gamma),
        "index": index,
        "scale": writing.rational(scale),
        "sigma": above.text(sigma),
        "base_primes": list(map(writing.rational, ramified)),
        "inert_prime": _prime(base.ideal(inert.p, *root), inert.p, below),
        "places": [_place(symbol, below) for symbol in local],
        "large_primes": [_primality(p) for p in sorted(primes) if p >= 2**64],
    }, above


def _prime(ideal: Ideal, p: int, below: Letters) -> str:
    """A prime ideal as text: its generator if it prints so, or (p, g(y)) for a factor g mod p."""
    if len(ideal.generators) == 1:
        return below.text(ideal.generators[0])
    (y,) = below.values.values()
    factors = pari.factormod(core(y).minimal_polynomial, p)[0]
    values = (pari.subst(pari.centerlift(g), pari.x, core(y).absolute) for g in factors)
    second = next(a for g in values if (a := inner.from_absolute(y.field, g)) in ideal)
    return f"({writing.rational(p)}, {below.text(second)})"


def _place(symbol: symbols.Symbol, below: Letters) -> Certificate:
    assert isinstance(symbol.place, PrimeIdeal) and symbol.auxiliary is not None
    return {
        "prime": _prime(symbol.place, symbol.place.p, below),
        "auxiliary": below.text(symbol.auxiliary),
        "frobenius": sum(f.exponent for f in symbol.frobenius),
    }


def _primality(p: int) -> list[list[str]]:
    """An elliptic-curve proof, as steps N, t, s, a, x, y."""
    return [[writing.rational(int(v)) for v in (*step[:4], *step[4])] for step in pari.primecert(p)]
