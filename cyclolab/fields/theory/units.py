"""The unit group, and how far units can turn an element towards the positive axis."""

import itertools
import math
from collections.abc import Iterable, Iterator

from cyclolab import progress
from cyclolab.engine import Gen, cached, convert, pari
from cyclolab.fields.core import display, embeddings
from cyclolab.fields.core.model import Field, Number
from cyclolab.fields.theory import conjugates

_LARGE_REGULATOR = 10**5


def times_powers(value: Gen, units: Iterable[Number], exponents: Gen) -> Gen:
    """A value of the field times the product of some units to these exponents."""
    powers = map(convert.bounded_power, (u.value for u in units), map(int, exponents))
    return math.prod(powers, start=value)


@cached
def free(field: Field) -> list[Number]:
    """PARI's fundamental units."""
    if sum(field.model.signature) == 1:
        return []
    bnf = field.model.bnf
    with progress.step("writing out the fundamental units", bnf.bnf_get_reg() > _LARGE_REGULATOR):
        return list(map(field.from_absolute, bnf.bnf_get_fu()))


@cached
def roots_of_unity(field: Field) -> list[Gen]:
    """The powers of a generator of the roots of unity, as values in the field."""
    model = field.model
    if model.signature[0]:
        order, zeta = 2, pari(-1)
    elif m := model.integers.cyclotomic_order:
        order, zeta = math.lcm(2, m), pari.y * (-1) ** m
    else:
        count, root = pari.nfrootsof1(model.nf)
        order, zeta = int(count), pari.nfbasistoalg(model.nf, root)
    return list(pari.powers(field.from_absolute(zeta).value, order - 1))


def simplest(field: Field, values: Iterable[Gen]) -> Number:
    """The value that is shortest to write. One of far more digits than another is not tried."""
    numbers = list(map(field.element, values))
    if len(numbers) == 1:
        return numbers[0]
    least = min(len(a.text) for a in numbers)
    is_plain = len(field.levels) == 1
    return min(
        (a for a in numbers if not is_plain or len(a.text) <= 2 * least + 8), key=display.simplicity
    )


def simplest_root_of_unity(field: Field) -> Number:
    """A generator of the roots of unity."""
    roots = roots_of_unity(field)
    return simplest(field, (z for k, z in enumerate(roots) if math.gcd(k, len(roots)) == 1))


def fundamental(field: Field) -> list[Number]:
    """Fundamental units, each the simplest of its kind up to roots of unity and inversion."""
    roots = roots_of_unity(field)
    return [
        simplest(field, (v * z for v in (u.value, 1 / u.value) for z in roots)) for u in free(field)
    ]


class Phases:
    """The arguments of the units at the infinite places, as a linear map.

    At a real place an argument is a multiple of π. In a CM field with w roots of unity, u/ū is
    one of them for every unit u, so its arguments are multiples of π/w.
    """

    def __init__(self, field: Field, *, real_places_only: bool = False) -> None:
        self._field = field
        order, zeta = field.model.bnf.bnf_get_tu()
        self._order = int(order)
        self._units = [*free(field), field.from_absolute(zeta)]
        real = real_places_only or field.model.is_totally_real
        self._places = range(field.model.signature[0]) if real else range(0, field.degree, 2)
        self._modulus = 2 if real else 2 * self._order
        self._matrix = self._phases(self._units)

    def _phases(self, elements: list[Number]) -> Gen:
        """The arguments in steps of 2π over the modulus, with a column for each element."""
        rows = embeddings.all_values(self._field, elements, 64)
        step = 2 * math.pi / self._modulus
        phases = [[round(float(pari.arg(z)) / step) for z in rows[k]] for k in self._places]
        return convert.from_rows(phases)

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
        return self._field.element(times_powers(element.value, self._units, solution))

    def _norms(self) -> Gen:
        """The lattice of the exponents of the units u·ū."""
        count = len(self._units)
        if self._modulus == 2:
            return 2 * pari.matid(count)
        bnf = self._field.model.bnf
        products = (u.absolute * conjugates.conjugate(u).absolute for u in self._units)
        norms = [pari.liftall(pari.bnfisunit(bnf, product)) for product in products]
        return pari.mathnf(convert.from_columns([*norms, [0] * (count - 1) + [self._order]]))

    def positive_classes(self) -> Iterator[Number]:
        """One totally positive unit of each class modulo the norms u·ū."""
        zero = pari.Col([0] * len(self._places))
        positive = pari.matsolvemod(self._matrix, self._modulus, zero, 1)[1]
        quotient = pari.mathnf(pari.matsolve(positive, self._norms()))
        ranges = [range(int(quotient[k, k])) for k in range(len(quotient))]
        for exponents in itertools.product(*ranges):
            unit = times_powers(pari(1), self._units, positive * pari.Col(list(exponents)))
            yield self._field.element(unit)
