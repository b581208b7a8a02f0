"""The centre of an algebra that is given by a table, as a field with a familiar name."""

import itertools
import math
import random
from collections.abc import Iterator

from cyclolab.algebras.core.local import primes_of
from cyclolab.algebras.core.table import Table
from cyclolab.engine import Gen, convert, core, pari
from cyclolab.fields import Integers, NumberField, cyclotomic_base, inner


def combinations(columns: Gen) -> Iterator[Gen]:
    """The columns, and then ever larger random sums of them, without end."""
    yield from columns
    draw = random.Random(1)
    for step in itertools.count(len(columns)):
        reach, density = 1 + step // 200, step / 50
        drawn = [(draw.randint(-reach, reach), draw.random()) for _ in columns]
        weights = [weight if chance < density else 0 for weight, chance in drawn]
        if any(weights):
            yield columns * pari.Col(weights)


def primitive_element(table: Table) -> tuple[Gen, Gen]:
    """A central element that generates the centre of a semisimple algebra, with its polynomial."""
    degree = len(table.central_basis)
    pairs = ((z, table.minimal_polynomial(z, degree)) for z in combinations(table.central_basis))
    return next((z, polynomial) for z, polynomial in pairs if polynomial.poldegree() == degree)


def squarefree_part(value: Gen) -> int:
    """The squarefree integer that a non-zero rational number is a square times."""
    odd = (p for p in primes_of(value) if pari.valuation(value, p) % 2)
    return int(pari.sign(value)) * math.prod(odd)


def familiar_field(polynomial: Gen) -> NumberField:
    """The field of an irreducible polynomial, named by a square root or root of unity if it can."""
    degree = int(polynomial.poldegree())
    if degree == 1:
        return inner.rationals()
    if degree == 2:
        d = squarefree_part(pari.poldisc(polynomial))
        order = {-1: 4, -3: 3}.get(d)
        return cyclotomic_base(order) if order else NumberField(f"sqrt({d})")
    small = pari.polredbest(polynomial)
    if Integers(convert.renamed(small, pari.y)).is_factorable:
        small = pari.polredabs(small) if degree <= 12 else small
        order = int(pari.nfrootsof1(pari.nfinit(small))[0])
        if pari.eulerphi(order) == degree:
            return cyclotomic_base(order // 2 if order % 4 else order)
    return inner.extension(inner.rationals(), small, "z")


def generator_images(field: NumberField, polynomial: Gen) -> list[Gen]:
    """Each root of the field's own polynomial, as a polynomial in a root of the given one."""
    own = convert.renamed(core(field).model.polynomial, pari.x)
    if field.degree == 1:
        return [pari.x - own]
    return [pari.liftall(image) for image in pari.nfisisom(own, polynomial)]
