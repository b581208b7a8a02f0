"""What other packages use beneath the public classes, taking and giving public objects.

For anything else, ``core(field)``, ``core(element)`` and ``core(ideal)`` give the inner objects.
"""

from collections.abc import Iterator
from fractions import Fraction

from cyclolab.engine import Gen, core, guarded, pari
from cyclolab.errors import LimitExceeded
from cyclolab.fields.core import coercion, display, naming, towers
from cyclolab.fields.core.absolute import AbsoluteModel
from cyclolab.fields.core.model import Naming, Number, RootChoice
from cyclolab.fields.element import FieldElement, public_element, unwrapped
from cyclolab.fields.element import element as element
from cyclolab.fields.element import from_absolute as from_absolute
from cyclolab.fields.field import NumberField, public_field
from cyclolab.fields.galois_theory import GaloisGroup, public_group
from cyclolab.fields.ideal import Ideal
from cyclolab.fields.theory import galois, galois_groups, presentation
from cyclolab.notation.writing import Style

_MOST_DEGREE_OF_QUICK_CLOSURE = 400


def model(field: NumberField) -> AbsoluteModel:
    """The field over Q, with its maximal order and class group."""
    return core(field).model


def name(field: NumberField, style: Style = "text") -> str:
    """A name such as Q(j, θ)."""
    return core(field).name(style)


def simplicity(a: FieldElement) -> tuple[int, int, str]:
    """A sort key that puts first what is short to write."""
    return display.simplicity(core(a))


def rational(a: FieldElement) -> Fraction:
    """The value of an element that is known to be rational."""
    value = core(a).rational
    assert value is not None
    return value


def public(number: Number) -> FieldElement:
    """A number of the core, for users."""
    return public_element(public_field(number.field), number)


def from_coordinates(field: NumberField, column: Gen) -> FieldElement:
    """The element with these coordinates in PARI's integral basis."""
    return public(core(field).from_coordinates(column))


def find(field: NumberField, value: object) -> FieldElement | None:
    """``value`` as an element of the field, or None if it is not one."""
    number = coercion.find_element(core(field), unwrapped(value))
    return None if number is None else public(number)


def small_integers(field: NumberField, ideal: Ideal | None = None) -> Iterator[FieldElement]:
    """The non-zero integers of a field or ideal, the smallest first."""
    return map(public, presentation.small_integers(core(field), core(ideal) if ideal else None))


def rationals() -> NumberField:
    """Q."""
    return public_field(towers.rationals())


def extension(
    base: NumberField, polynomial: Gen, name: str | Naming, root: RootChoice = None
) -> NumberField:
    """The field of a polynomial in x that is known to be irreducible over the base."""
    named = naming.by_letter(name) if isinstance(name, str) else name
    return public_field(towers.simple_extension(core(base), polynomial, named, root))


def adjoin(base: NumberField, a: FieldElement, letter: str) -> NumberField:
    """The extension of the base by an element of some other field."""
    return public_field(towers.adjoin(core(base), core(a), naming.by_letter(letter)))


def moved(matrix: Gen, source: NumberField, target: NumberField) -> Gen:
    """A matrix or polynomial over one field, over another that holds it."""
    return towers.lift_polynomial(core(target), core(source), matrix)


def conjugated(matrix: Gen, field: NumberField) -> Gen:
    """The complex conjugate of a matrix over a field."""
    if field.degree == 1:
        return matrix
    return pari.subst(pari.liftall(matrix), pari.y, galois.conjugate(core(field).y).absolute)


@guarded
def quick_galois_group(field: NumberField) -> GaloisGroup | None:
    """The Galois group, unless it takes a large closure."""
    try:
        found = galois_groups.group(core(field), _MOST_DEGREE_OF_QUICK_CLOSURE)
    except LimitExceeded:
        return None
    return public_group(core(field), found)
