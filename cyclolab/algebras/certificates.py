"""Write the evidence for an index. docs/certificates.md defines the format."""

from typing import Any

from cyclolab.algebras import symbols
from cyclolab.checker.reading import MAX_DEGREE
from cyclolab.engine import convert, core, pari
from cyclolab.errors import InputError
from cyclolab.fields import inner
from cyclolab.fields.core import display
from cyclolab.fields.element import FieldElement
from cyclolab.fields.field import NumberField
from cyclolab.fields.ideal import Ideal, PrimeIdeal
from cyclolab.fields.theory import cyclic
from cyclolab.fields.theory.reductions import Residues
from cyclolab.limits import whole_number
from cyclolab.notation import writing
from cyclolab.notation.writing import written

FORMAT = 1


def _standard_base(base: NumberField) -> tuple[str, NumberField]:
    name = {1: "Q", -4: "Q(i)", -3: "Q(j)"}.get(base.discriminant if base.degree <= 2 else 0)
    if name is None:
        raise InputError(
            f"there is no certificate for this base, {inner.name(base)}: only for Q, Q(i) and "
            "Q(j). explain() gives the argument over any base"
        )
    return name, NumberField(name)


def certificate(given: NumberField, gamma: FieldElement, index: int) -> dict[str, Any]:
    """The certificate, in the letters x, i and j whatever the user's are."""
    name, base = _standard_base(given.base)
    whole_number(given.relative_degree, "for a certificate, the degree", most=MAX_DEGREE)
    terms = map(inner.public, display.monic_coefficients(core(given)))
    monic = convert.polynomial((core(base(c)).absolute for c in terms), pari.x)
    field, gamma = inner.extension(base, monic, "x"), base(gamma)
    sigma = cyclic.require_cyclic(core(field)).power(1)
    inert = cyclic.inert_prime(core(field))
    local = [symbols.auxiliary_symbol(field, gamma, P) for P in symbols.bad_primes(field, gamma)]
    primes = {inert.p, *(f.prime.p for s in local for f in s.frobenius)}
    primes |= {s.place.p or 0 for s in local}
    return {
        "format": FORMAT,
        "base": name,
        "extension": display.defining_polynomial(core(field), "x", "ascii"),
        "gamma": written(gamma, "ascii"),
        "index": index,
        "scale": writing.rational(core(field).scale),
        "sigma": written(inner.element(field, sigma) / core(field).scale, "ascii"),
        "inert_prime": _generator(base.ideal(inert.p, *_root(base, inert))),
        "places": [_place(symbol) for symbol in local],
        "large_primes": [_primality(p) for p in sorted(primes) if p >= 2**64],
    }


def _root(base: NumberField, residues: Residues) -> list[FieldElement]:
    return [inner.from_absolute(base, pari.y - residues(pari.y).lift())] if base.degree > 1 else []


def _generator(ideal: Ideal) -> str:
    (generator,) = ideal.generators
    return written(generator, "ascii")


def _place(symbol: symbols.Symbol) -> dict[str, Any]:
    assert isinstance(symbol.place, PrimeIdeal) and symbol.auxiliary is not None
    return {
        "prime": _generator(symbol.place),
        "auxiliary": written(symbol.auxiliary, "ascii"),
        "frobenius": sum(f.exponent for f in symbol.frobenius),
    }


def _primality(p: int) -> list[list[str]]:
    """An elliptic-curve proof, as steps N, t, s, a, x, y."""
    return [[writing.rational(int(v)) for v in (*step[:4], *step[4])] for step in pari.primecert(p)]
