"""The n-th roots of a number in its field."""

import itertools

from cyclolab.engine import Gen, Routines, convert, pari
from cyclolab.fields.core import embeddings, towers
from cyclolab.fields.core.model import Field, Number

_GP = Routines(__file__)


def roots(number: Number, n: int) -> list[Number]:
    """All n-th roots of a number in its field, taken one prime of n at a time."""
    if not number or n == 1:
        return [number]
    if not _GP.is_power(convert.from_fraction(number.down(pari.norm)), n):
        return []
    field, found = number.field, [number.absolute]
    for p, exponent in convert.factor_integer(n):
        for _ in range(exponent):
            found = [root for a in found for root in _of_prime_index(field, a, p)]
    return list(map(field.from_absolute, found))


def _of_prime_index(field: Field, value: Gen, p: int) -> list[Gen]:
    # A field of degree below p - 1 has no p-th root of unity but 1, so a root is single.
    if p > field.degree + 1 and (order := _order_as_root_of_unity(field, value)):
        return [value ** pow(p, -1, order)]
    if p > field.degree and _is_seen_to_be_no_power(field, value, p):
        return []
    return towers.roots_in(field, pari.x**p - value)


def _is_seen_to_be_no_power(field: Field, value: Gen, p: int) -> bool:
    """Whether a value is no p-th power modulo some small prime of degree one."""
    polynomial, plain = field.model.polynomial, pari.liftall(value)
    denominator = convert.denominator(plain)
    usable = (q for q in itertools.count(2 * p + 1, 2 * p) if denominator % q and pari.isprime(q))
    for q in itertools.islice(usable, 20 * field.degree):
        residues = (pari.subst(plain, pari.y, y) * y**0 for y in pari.polrootsmod(polynomial, q))
        is_separable = pari.poldisc(polynomial * pari.Mod(1, q))
        if is_separable and any(r and r ** (q // p) != 1 for r in residues):
            return True
    return False


def _order_as_root_of_unity(field: Field, value: Gen) -> int:
    polynomial = field.from_absolute(value).minimal_polynomial
    return int(pari.poliscyclo(polynomial)) if convert.denominator(polynomial) == 1 else 0


def principal(found: list[Number]) -> Number:
    """Of the n-th roots of a number, the nearest in angle to the positive axis; of two, the upper.

    A negative real root is taken before any that is not real.
    """
    if len(found) == 1:
        return found[0]
    real = [a for a in found if embeddings.is_real(a)]
    # The roots differ by roots of unity, so rounding can tie two that are conjugate, and no others.
    angles = {a.text: float(pari.arg(embeddings.value(a, 64))) for a in real or found}
    return min(real or found, key=lambda a: (round(abs(angles[a.text]), 9), angles[a.text] < 0))
