"""The unit group, and how far units can turn an element towards the positive axis."""

import itertools
import math
from collections.abc import Iterator

from cyclolab.engine import Gen, convert, pari
from cyclolab.errors import CyclolabError
from cyclolab.fields.core import display, embeddings
from cyclolab.fields.core.model import Field, Number
from cyclolab.fields.theory import galois


def _generators(field: Field) -> tuple[int, list[Number]]:
    """The number of roots of unity, and PARI's fundamental units followed by its root of unity."""
    bnf = field.model.bnf
    order, zeta = bnf.bnf_get_tu()
    factored = list(pari.bnfunits(bnf)[0])[:-1]
    free = [_expanded(field, *pair) for pair in zip(factored, bnf[2], strict=True)]
    return int(order), [*free, field.from_absolute(zeta)]


def _expanded(field: Field, unit: Gen, logarithms: Gen) -> Number:
    """A unit from PARI's product of powers, whose partial products are far larger than it is.

    So the product is taken modulo a number above its coordinates, which its logarithms bound.
    """
    model = field.model
    if unit.type() != "t_MAT":
        return field.from_coordinates(unit)
    factors = [pari.nfbasistoalg(model.nf, a) for a in unit[0]]
    p, norms = 2**31, math.prod(pari.norm(a) for a in factors) * model.nf[3]
    while not pari.isprime(p) or pari.valuation(norms, p):
        p += 1
    modulus = p ** int(float(pari.vecmax(pari.real(logarithms))) / math.log(p) + field.degree + 4)
    one, powers = pari.Mod(1, modulus), zip(factors, unit[1], strict=True)
    product = math.prod(((a if e > 0 else 1 / a) * one) ** abs(e) for a, e in powers)
    column = pari.nfalgtobasis(model.nf, pari.liftall(product)) * pari.Mod(1, modulus)
    result = field.from_coordinates(pari.centerlift(column))
    if abs(result.down(pari.norm)) != 1:
        raise CyclolabError("a unit was expanded wrongly: please report this input")
    return result


def simplest_generators(field: Field) -> tuple[int, list[Number]]:
    """The number of roots of unity, and a generator of them followed by the fundamental units."""
    order, (*free, zeta) = _generators(field)
    roots = list(pari.powers(zeta.value, order - 1))
    primitive = [root for k, root in enumerate(roots) if math.gcd(k, order) == 1]
    associates = ([v * r for v in (u.value, 1 / u.value) for r in roots] for u in free)
    choices = (map(field.element, values) for values in (primitive, *associates))
    return order, [min(numbers, key=display.simplicity) for numbers in choices]


class Phases:
    """The arguments of the units at the infinite places, as a linear map.

    At a real place an argument is a multiple of π. In a CM field with w roots of unity, u/ū is
    one of them for every unit u, so its arguments are multiples of π/w.
    """

    def __init__(self, field: Field, *, real_places_only: bool = False) -> None:
        self._field = field
        self._order, self._units = _generators(field)
        real = real_places_only or field.model.is_totally_real
        self._places = range(field.model.signature[0]) if real else range(0, field.degree, 2)
        self._modulus = 2 if real else 2 * self._order
        self._matrix = self._phases(self._units)

    def _phases(self, elements: list[Number]) -> Gen:
        rows = embeddings.all_values(self._field, elements, 64)
        step = 2 * math.pi / self._modulus
        phases = [[round(float(pari.arg(z)) / step) for z in rows[k]] for k in self._places]
        return convert.from_rows(phases)

    def _times_unit(self, value: Gen, exponents: Gen) -> Number:
        powers = map(convert.bounded_power, (u.value for u in self._units), map(int, exponents))
        return self._field.element(math.prod(powers, start=value))

    def make_positive(self, element: Number) -> Number | None:
        """A unit multiple that is positive at all the places, if there is one.

        In a CM field the element must generate the same ideal as its conjugate.
        """
        solution = pari.matsolvemod(self._matrix, self._modulus, -self._phases([element])[0])
        if solution.type() != "t_COL":
            return None
        # Dividing by norms u·ū keeps the signs and the size down.
        norms = self._norms()
        solution -= norms * pari.round(pari.matsolve(norms, solution))
        return self._times_unit(element.value, solution)

    def _norms(self) -> Gen:
        """The lattice of the exponents of the units u·ū."""
        count = len(self._units)
        if self._modulus == 2:
            return 2 * pari.matid(count)
        bnf = self._field.model.bnf
        products = (u.absolute * galois.conjugate(u).absolute for u in self._units)
        norms = [pari.liftall(pari.bnfisunit(bnf, product)) for product in products]
        return pari.mathnf(convert.from_columns([*norms, [0] * (count - 1) + [self._order]]))

    def positive_classes(self) -> Iterator[Number]:
        """One totally positive unit of each class modulo the norms u·ū."""
        zero = pari.Col([0] * len(self._places))
        positive = pari.matsolvemod(self._matrix, self._modulus, zero, 1)[1]
        quotient = pari.mathnf(pari.matsolve(positive, self._norms()))
        ranges = [range(int(quotient[k, k])) for k in range(len(quotient))]
        for exponents in itertools.product(*ranges):
            yield self._times_unit(pari(1), positive * pari.Col(list(exponents)))
