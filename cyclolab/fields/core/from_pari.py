"""What PARI's own forms of elements and ideals mean in a field.

Coordinates refer to the integral basis of the ``nf`` that the field gives to PARI.
"""

import functools
from collections.abc import Callable

from cyclolab.engine import Gen, convert, pari
from cyclolab.errors import InputError
from cyclolab.fields.core import naming, towers
from cyclolab.fields.core.model import Field, Number


def polmod(field: Field, value: Gen, read: Callable[[Gen], Number]) -> Number:
    """The element that a polmod means, with ``read`` for its coefficients.

    The variable stands for a root of the modulus: a letter of the field, or else our y.
    """
    modulus = value.mod()
    variable = modulus.variable()

    def at(polynomial: Gen, point: Number) -> Number:
        terms = convert.coefficients(polynomial, variable, int(modulus.poldegree()) + 1)
        values = convert.polynomial((read(c).absolute for c in terms), pari.x)
        return field.from_absolute(pari.subst(values, pari.x, point.absolute))

    levels = naming.letter_names(field)
    if variable == pari.y and modulus == field.model.polynomial:
        return at(value.lift(), field.y)
    named = [levels[str(variable)]] if str(variable) in levels else []
    for candidates in (
        [level.generator for level in named],
        [*(level.generator for level in field.levels), field.generator],
        [level.y for level in (*field.levels, field.base)],
    ):
        lifted = {towers.lift(field, a) for a in candidates}
        if len(roots := [a for a in lifted if not at(modulus, a)]) == 1:
            return at(value.lift(), roots[0])
    raise InputError(f"the modulus {modulus} does not single out a generator of {field.name()}")


def column(field: Field, value: Gen) -> Number:
    """The element with these coordinates."""
    if len(value) != field.degree or any(c.type() not in ("t_INT", "t_FRAC") for c in value):
        raise InputError(f"an element of {field.name()} has {field.degree} rational coordinates")
    return field.from_coordinates(value)


def _is_prime(value: Gen) -> bool:
    return value.type() == "t_VEC" and len(value) == 5 and value[1].type() == "t_COL"


def is_ideal(value: Gen) -> bool:
    """Whether a value is a matrix, with a Z-basis in its columns, or the structure of a prime."""
    return value.type() == "t_MAT" or _is_prime(value)


def ideal_generators(field: Field, value: Gen) -> list[Number]:
    """Generators of one of PARI's ideals, unless its norm shows that it is on another basis."""
    if _is_prime(value):
        numbers = [field.element(value[0]), column(field, value[1])]
        norm = value[0] ** value[3]
    else:
        numbers = [column(field, c) for c in value]
        is_full = pari.matrank(value) == field.degree
        norm = pari.matdet(convert.rational_hnf(value)) if is_full else pari(0)
    nf = field.model.nf
    ideal = functools.reduce(lambda I, a: pari.idealadd(nf, I, a.absolute), numbers, pari(0))
    if not norm or pari.idealnorm(nf, ideal) != norm:
        raise InputError(
            f"this is no ideal of {field.name()} on the integral basis of pari(field): "
            "give its generators as polmods"
        )
    return numbers
