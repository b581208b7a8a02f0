"""Ray class groups, and the abelian extensions that belong to their subgroups."""

import math
from fractions import Fraction

from cyclolab import progress
from cyclolab.engine import Gen, cached, convert, pari
from cyclolab.errors import LimitExceeded
from cyclolab.fields.core import display, naming, towers
from cyclolab.fields.core.model import Field
from cyclolab.fields.theory import cyclic, galois_groups, subfields
from cyclolab.fields.theory.ideals import IdealModel
from cyclolab.inputs.limits import check_degree

MOST_EXTENSIONS = 10_000
_MOST_DEGREE_TO_REDUCE = 24


@cached
def structure(modulus: IdealModel, narrow: bool) -> Gen:
    """PARI's ray class group, with all real places in the modulus if ``narrow``."""
    model = modulus.field.model
    bnf, places = model.bnf, [int(narrow)] * model.signature[0]
    with progress.step("computing a ray class group", modulus.norm > 10**15):
        return pari.bnrinit(bnf, [modulus.hnf, places], 1)


def cycles(bnr: Gen) -> Gen:
    """The orders of the cyclic factors of a ray class group."""
    return bnr[4][1]


def generators(bnr: Gen) -> Gen:
    """For each cyclic factor of a ray class group, an ideal that generates it."""
    return bnr[4][2]


def exponents(logarithms: list[Gen], target: Gen, orders: Gen) -> tuple[int, ...] | None:
    """The combination of ``logarithms`` that is ``target`` in a product of cyclic groups."""
    if not len(orders):
        return ()
    found = pari.matsolvemod(pari.matconcat(logarithms), pari.Col(orders), pari.Col(target))
    if found.type() != "t_COL":
        return None
    return tuple(int(k % d) for k, d in zip(found, orders, strict=True))


def class_polynomial(base: Field, bnr: Gen, subgroup: Gen, degree: int) -> Gen:
    """The polynomial of the class field of a subgroup."""
    doing = f"constructing a class field of degree {degree}"
    with progress.step(doing, degree > 3 or base.degree > 4):
        return pari.bnrclassfield(bnr, subgroup, 1)


def extension(base: Field, polynomial: Gen, *, is_small: bool = False) -> Field:
    """The field of a polynomial over the base, by a smaller one where that is quickly found."""
    if not is_small and polynomial.poldegree() * base.degree <= _MOST_DEGREE_TO_REDUCE:
        polynomial = pari.rnfpolredbest(base.model.nf, polynomial)
    reduced = base.model.reduce(convert.plain(polynomial))
    return towers.simple_extension(base, reduced, naming.by_letter(naming.fresh_letter(base)))


def _by_stark_units(field: Field, class_number: int) -> Field | None:
    """The class field of a real quadratic field. The method is conjectural, so it is checked."""
    discriminant = field.model.discriminant
    with progress.step("computing Stark units", class_number > 10 or discriminant > 10**4):
        polynomial = pari.quadhilbert(discriminant)
    if polynomial.type() != "t_POL" or polynomial.poldegree() != class_number:
        return None
    root = towers.roots_in(field, pari.quadpoly(discriminant))[0]
    polynomial = pari.subst(pari.liftall(polynomial), pari.y, root)
    if [f.poldegree() for f, _ in towers.polynomial_factors(field, polynomial)] != [class_number]:
        return None
    found = extension(field, polynomial, is_small=True)
    is_unramified = found.model.is_totally_real and (
        found.model.discriminant == discriminant**class_number
    )
    is_abelian = cyclic.is_galois(found) and galois_groups.group(found).is_abelian
    return found if is_unramified and is_abelian else None


def hilbert_class_field(field: Field) -> Field:
    """The largest abelian extension in which no place ramifies, a real place neither."""
    model = field.model
    class_number = math.prod(map(int, model.any_bnf.bnf_get_cyc()))
    check_degree(class_number * field.degree)
    if class_number == 1:
        return extension(field, pari.x - 1, is_small=True)
    if model.signature == (0, 1):
        # Complex multiplication gives a small rational polynomial at once.
        return extension(field, pari.quadhilbert(model.discriminant), is_small=True)
    # Kummer theory is quick only for the primes 2 and 3.
    is_hard = model.signature == (2, 0) and convert.factor_integer(class_number)[-1][0] > 3
    if is_hard and (found := _by_stark_units(field, class_number)) is not None:
        return found
    bnr = structure(IdealModel.of(field, pari(1)), False)
    return extension(field, class_polynomial(field, bnr, pari(0), class_number))


def _count_cyclic_quotients(orders: Gen, degree: int) -> int:
    """The number of cyclic quotients of this degree, for a product of cyclic groups.

    They are as many as the cyclic subgroups of that order, each of which has φ(degree) generators.
    """

    def killed_by(m: int) -> int:
        return math.prod(math.gcd(int(d), m) for d in orders)

    count = math.prod(
        killed_by(p**k) - killed_by(p ** (k - 1)) for p, k in convert.factor_integer(degree)
    )
    return count // int(pari.eulerphi(degree))


def _from_rationals(modulus: IdealModel, degree: int) -> dict[str, Gen]:
    """The polynomials of the extensions that come from cyclotomic fields, by their subgroups.

    Gaussian periods give these, with no Kummer theory.
    """
    bnr = structure(modulus, True)
    found: dict[str, Gen] = {}
    for polynomial in subfields.periods(int(pari.content(modulus.hnf)), degree):
        if len(towers.polynomial_factors(modulus.field, polynomial)) == 1:
            found.setdefault(str(pari.mathnf(pari.rnfnormgroup(bnr, polynomial))), polynomial)
    return found


def cyclic_extensions(modulus: IdealModel, degree: int) -> list[tuple[Field, IdealModel]]:
    """The cyclic extensions whose finite conductor divides the modulus, with that conductor."""
    base, bnr = modulus.field, structure(modulus, True)
    check_degree(degree * base.degree)
    if degree == 1:
        return [(extension(base, pari.x - 1, is_small=True), IdealModel.of(base, pari(1)))]
    count = _count_cyclic_quotients(cycles(bnr), degree)
    if count > MOST_EXTENSIONS:
        raise LimitExceeded(
            f"there are {count} such extensions, and the limit is {MOST_EXTENSIONS}"
        )
    if not count:
        return []
    known = _from_rationals(modulus, degree)
    found = []
    for subgroup in subfields.with_cyclic_quotient(cycles(bnr), degree):
        conductor = IdealModel.of(base, pari.bnrconductor(bnr, subgroup)[0])
        period = known.get(str(subgroup))
        polynomial = period or class_polynomial(base, bnr, subgroup, degree)
        found.append((extension(base, polynomial, is_small=bool(period)), conductor))

    def key(pair: tuple[Field, IdealModel]) -> tuple[Fraction, int, str]:
        text = display.defining_polynomial(pair[0], "x", "ascii")
        return pair[1].norm, len(text), text

    return sorted(found, key=key)
