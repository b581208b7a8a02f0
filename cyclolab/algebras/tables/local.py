"""Orders in a simple algebra that is given by a table, and its local indices.

An order is hereditary at p once it is the right order of its radical there, and maximal once it is
also that of each maximal ideal: see Ivanyos and Rónyai, "Finding maximal orders in semisimple
algebras over Q". Modulo its radical a hereditary order is a product of matrix rings over finite
fields. The degree of such a field over the centre's residue field is the local index.
"""

from collections.abc import Iterable
from typing import NamedTuple

from cyclolab.algebras.orders import modular
from cyclolab.algebras.tables.table import Table
from cyclolab.engine import Gen, convert, pari

_MOST_DIGITS_TO_FACTOR = 50


class Unfactored(Exception):
    """A number is too large to be factored unasked."""


class TableOrder(NamedTuple):
    """An order by its own table, and its basis in the algebra."""

    table: Table
    basis: Gen

    def on(self, columns: Gen) -> "TableOrder":
        """The order whose basis has these coordinates on this one's."""
        return TableOrder(self.table.on_basis(columns), self.basis * columns)


def right_order(table: Table, lattice: Gen) -> TableOrder:
    """The order of the x that multiply a lattice into itself from the right."""
    return TableOrder(table, pari.matid(table.dimension)).on(table.right_order(lattice))


def check_factorable(value: Gen) -> None:
    """Raise `Unfactored` if factoring a rational number might not end."""
    for part in (abs(value.numerator()), value.denominator()):
        rest = convert.factor_cheaply(int(part))[-1][0] if part > 1 else 1
        if rest > 10**_MOST_DIGITS_TO_FACTOR and not pari.ispseudoprime(rest):
            raise Unfactored(f"a number of {len(str(rest))} digits would have to be factored")


def primes_of(value: Gen) -> list[int]:
    """The primes of a rational number that passes that check."""
    check_factorable(value)
    return [p for p, _ in convert.factor_integer(value)]


def bad_primes(order: TableOrder) -> list[int]:
    """The primes of the discriminant. Elsewhere the order is maximal and the algebra splits."""
    form = order.table.trace_form
    return primes_of(pari.matsnf(form)[0])


def _enlarged(order: TableOrder, ideals: Iterable[Gen], p: int) -> TableOrder | None:
    """The right order of one of the ideals modulo p, if any is larger."""
    for ideal in ideals:
        lattice = pari.mathnfmodid(ideal, p) if len(ideal) else p * pari.matid(len(order.basis))
        if pari.matdet(larger := order.table.right_order(lattice)) != 1:
            return order.on(larger)
    return None


def _modulo(order: TableOrder, p: int) -> Gen:
    return pari.algtableinit([matrix % p for matrix in order.table.left], p)


def hereditary(order: TableOrder, p: int) -> TableOrder:
    """An order that holds the given one, and is hereditary at p."""
    while True:
        radical = pari.algradical(_modulo(order, p))
        if radical.type() != "t_MAT" or (larger := _enlarged(order, [radical], p)) is None:
            return order
        order = larger


def _simple_quotients(order: TableOrder, p: int) -> list[Gen]:
    """Each as PARI's algebra, with the matrix of the map onto it."""
    return list(pari.algsimpledec(_modulo(order, p), 1)[1])


def local_indices(order: TableOrder, p: int) -> set[int]:
    """Those at the primes of the centre above p."""
    order = hereditary(order, p)
    centre = order.table.centre
    return {
        len(pari.algcenter(simple)) // len(modular.independent(onto * centre, p)[1])
        for simple, onto, _ in _simple_quotients(order, p)
    }


def maximal(order: TableOrder) -> TableOrder:
    """A maximal order that holds the given one."""
    for p in bad_primes(order):
        larger: TableOrder | None = hereditary(order, p)
        while larger is not None:
            order = larger
            ideals = (modular.kernel(onto, p) for _, onto, _ in _simple_quotients(order, p))
            larger = _enlarged(order, ideals, p)
    return order
