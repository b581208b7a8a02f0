"""The local indices of a simple algebra, read off any one of its orders.

Modulo its radical at a prime 𝔭 of the centre, a hereditary order is a product of matrix rings over
a finite field. The degree of that field over the residue field of 𝔭 is the local index.
"""

import math
from typing import NamedTuple

from cyclolab.algebras.core import linear, modular
from cyclolab.algebras.core.hereditary import Quotient, hereditary
from cyclolab.algebras.core.lattice import ZLattice
from cyclolab.engine import Gen, convert, forms, pari
from cyclolab.errors import LimitExceeded

_MOST_DIGITS_TO_FACTOR = 50


class Unfactored(LimitExceeded):
    """A number is too large to be factored unasked."""


def check_factorable(value: Gen) -> None:
    """Raise `Unfactored` if factoring a rational number might not end."""
    for part in (abs(value.numerator()), value.denominator()):
        rest = convert.factor_cheaply(int(part))[-1][0] if part > 1 else 1
        if rest > 10**_MOST_DIGITS_TO_FACTOR and not pari.ispseudoprime(rest):
            raise Unfactored(f"a number of {len(str(rest))} digits would have to be factored")


def primes_of(value: Gen) -> list[int]:
    """The primes of a rational number. It raises `Unfactored` where finding them might not end."""
    check_factorable(value)
    return [p for p, _ in convert.factor_integer(value)]


def bad_primes(order: ZLattice) -> list[int]:
    """The primes of the discriminant. Elsewhere the order is maximal and the algebra splits."""
    return primes_of(pari.matsnf(forms.transformed(order.model.trace_form, order.basis))[0])


class Component(NamedTuple):
    """A simple quotient of a hereditary order modulo p, with the matrix of the map ``onto`` it."""

    dimension: int
    local_index: int
    onto: Gen


def components(quotient: Quotient, p: int) -> list[Component]:
    """The simple quotients of Λ/pΛ, for an order Λ that is hereditary at p."""
    order, projection = quotient.order, quotient.projection
    central = projection * linear.saturated(order.coordinates(order.model.central_basis))
    found = []
    for simple, onto, section in pari.algsimpledec(quotient.algebra, 1)[1]:
        index = len(pari.algcenter(simple)) // modular.rank(onto * central, p)
        found.append(Component(len(section), index, onto * projection))
    return found


def local_indices(order: ZLattice, degree: int, real_places: int) -> dict[int | None, int]:
    """The least common multiple of the local indices above each prime number, and above ∞ as None.

    Those that are 1 are left out. The algebra has this degree, and its centre so many real places.
    """
    found: dict[int | None, int] = {}
    for p in bad_primes(order):
        found[p] = math.lcm(*(part.local_index for part in components(hereditary(order, p), p)))
    # The trace form has the signature n at a real place that splits, and -n at any other.
    plus, minus = pari.qfsign(order.model.trace_form)
    found[None] = 2 if plus - minus < degree * real_places else 1
    return {p: index for p, index in found.items() if index > 1}
