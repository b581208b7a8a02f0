"""The local indices of a simple algebra, read off any one of its orders.

Modulo its radical at a prime 𝔭 of the centre, a hereditary order is a product of matrix rings over
a finite field. The degree of that field over the residue field of 𝔭 is the local index.
"""

from typing import NamedTuple

from cyclolab.algebras.core import linear, modular
from cyclolab.algebras.core.hereditary import Quotient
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
