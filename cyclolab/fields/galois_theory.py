"""A field's methods on its Galois group, its subfields and its other presentations."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

import cyclolab as cl
from cyclolab.errors import InputError
from cyclolab.fields.automorphism import Automorphism
from cyclolab.fields.core import definitions, naming, towers
from cyclolab.fields.core.model import Field
from cyclolab.fields.element import ElementLike
from cyclolab.fields.embedding import Embedding
from cyclolab.fields.field_list import Fields
from cyclolab.fields.theory import galois_groups, maps, permutations
from cyclolab.fields.theory import subfields as theory
from cyclolab.fields.theory.finite_groups import Description
from cyclolab.notation import writing
from cyclolab.values.base import Value
from cyclolab.values.habits import Familiar


@dataclass(frozen=True, repr=False, eq=False)
class GaloisGroup(Value, Familiar, writing.Written):
    """A Galois group, as `NumberField.galois_group` returns it.

    For automorphisms that can be applied to elements, see `NumberField.automorphisms`.

    The groups of two fields of one degree are equal if they permute the roots in the same way. So
    the two actions of S₄ on six roots differ, and print with their labels 6T7 and 6T8. Groups that
    come from different degrees are equal if they are isomorphic.

    Attributes:
        order: The number of elements, which is the degree of the Galois closure over the base.
        name: Such as ``"S₄"``, ``"C₄ × C₂"`` or ``"D₅"``, the dihedral group of order 10. A name
            with ⋊ may fit several groups. If no short name is found, it is "a group of order" and
            the order.
        is_abelian: Whether the group is abelian.

    >>> cl.NumberField("x^4 - 2").galois_group()
    Galois group D₄ of order 8
    """

    order: int
    name: str
    is_abelian: bool
    _degree: int = 0
    _label: str = ""
    _generators: tuple[permutations.Permutation, ...] = ()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GaloisGroup):
            return NotImplemented
        if self.order != other.order or len({self._label, other._label} - {""}) > 1:
            return False
        if self.is_abelian or not (self._generators and other._generators):
            return self.name == other.name
        sizes = {self._degree, other._degree, len(self._generators[0]), len(other._generators[0])}
        return permutations.are_isomorphic(
            self._generators, other._generators, with_action=len(sizes) == 1
        )

    def __hash__(self) -> int:
        return hash((self.order, self.is_abelian))

    def _text(self, style: writing.Style = "text") -> str:
        order, name = f" of order {writing.rational(self.order)}", self.name
        if name.endswith(order):
            return writing.words(f"Galois group{order}", style)
        if style == "latex":
            name = re.sub("[A-Za-z]{2,}", r"\\mathrm{\g<0>}", name)
            name = re.sub("[₀-₉]+", lambda k: f"_{{{unicodedata.normalize('NFKC', k[0])}}}", name)
            name = name.replace("×", r"\times").replace("⋊", r"\rtimes")
        label = f" ({self._label})" if self._label else ""
        return writing.words("Galois group ", style) + name + writing.words(label + order, style)


def public_group(field: Field, found: Description) -> GaloisGroup:
    """The group of a field, for users."""
    label = ""
    if (field.relative_degree, found.name) == (6, "S₄"):
        label = "6T7" if galois_groups.is_even(field) else "6T8"
    return GaloisGroup(
        found.order, found.name, found.is_abelian, field.relative_degree, label, found.generators
    )


def galois_group(self: cl.NumberField) -> GaloisGroup:
    """The Galois group of `galois_closure` over the base.

    It rests on no hypothesis. For a rational polynomial of degree up to 7 it trusts PARI's
    ``polgalois``, which chooses its own floating-point precision.

    Raises:
        LimitExceeded: If only the closure can tell the group, and the closure is too large, as
            `galois_closure` describes.

    >>> cl.NumberField("x^4 - x - 1").galois_group().name
    'S₄'
    >>> cl.NumberField("Q(i)").extension("x^4 - 2").galois_group().name
    'C₄'
    """
    return public_group(self._core, galois_groups.group(self._core))


def galois_closure(self: cl.NumberField) -> cl.NumberField:
    """The least field that contains this one and is Galois over the base. It has the same base.

    Raises:
        LimitExceeded: If the closure has a degree above 512 over Q, or so few primes split that it
            seems to, or if finding it takes a resolvent polynomial of degree above 1100.

    >>> cl.NumberField("x^3 - 2").galois_closure()
    Q(x, x₂), where x³ - 2 = 0, x₂² + x·x₂ + x² = 0
    """
    return self._public(galois_groups.closure(self._core))


def fixed_field(
    self: cl.NumberField, *automorphisms: Automorphism | Embedding | ElementLike
) -> cl.NumberField:
    """The subfield of the elements that all the given automorphisms fix.

    Args:
        *automorphisms: Each is an `Automorphism` of this field, an `Embedding` of it in itself, or
            an image that `Automorphism` takes, such as ``"zeta5 -> zeta5^4"``. One list of them
            will do. With none, the result is this field.

    Returns:
        A field over Q if an automorphism moves the base. Otherwise a field over the same base, or
        the base itself if nothing more is fixed.

    Raises:
        InputError: If an argument is not an automorphism of this field.

    >>> K = cl.NumberField("Q(zeta5)")
    >>> K.fixed_field(K.complex_conjugation) == cl.NumberField("Q(sqrt(5))")
    True
    """
    own = self._core
    first = automorphisms[0] if len(automorphisms) == 1 else None
    given = first if isinstance(first, list | tuple) else automorphisms
    found = [_on_own_letters(self, s) for s in given]
    if all(s == maps.FieldMap(own.x) for s in found):
        return self
    letter = naming.by_letter(naming.fresh_letter(own))
    fixed = theory.fixed_field(own, found, letter)
    if own.base.degree == 1 or any(s.base_image is not None for s in found):
        return self._public(fixed)
    if fixed.degree == own.base.degree:
        return self.base
    return self._public(towers.adjoin(own.base, fixed.generator, letter))


def _on_own_letters(
    field: cl.NumberField, given: Automorphism | Embedding | ElementLike
) -> maps.FieldMap:
    """An automorphism in any form, or of an equal field, as a map of this field's x and y."""
    own = field._core
    if isinstance(given, Embedding):
        if not given.domain == given.codomain == field:
            raise InputError(f"{given} is not a map of {own.name()} to itself")
        return maps.FieldMap.of(own, lambda a: given._map(towers.lift(given.domain._core, a))._core)
    if not isinstance(given, Automorphism):
        return Automorphism(field, given)._core
    if given.field != field:
        raise InputError(
            f"{given} is an automorphism of {given.field._core.name()}, not of {own.name()}"
        )
    return maps.FieldMap.of(own, given._core)


def subfields(self: cl.NumberField, degree: int | None = None) -> Fields:
    """All subfields, including Q and this field, whether or not they contain the base.

    Args:
        degree: The degree over Q of the subfields to list. By default all are listed.

    Returns:
        A `Fields` list, by degree and then by absolute value of the discriminant. Each field has
        the base Q.

    Raises:
        InputError: If ``degree`` is not a positive integer.

    >>> [F.discriminant for F in cl.NumberField("Q(zeta8)").subfields(2)]
    [-4, -8, 8]
    """
    return Fields(map(self._public, theory.subfields(self._core, degree)))


def simplified(self: cl.NumberField) -> cl.NumberField:
    """The same subfield of C, defined by a polynomial in x over Q with small coefficients.

    Its base is Q. Call either field on an element of the other to convert it.

    >>> K = cl.NumberField("t^2 - 2000")
    >>> K.simplified().polynomial.as_expr(), K.simplified() == K
    (x**2 - x - 1, True)
    """
    return self._public(theory.simplified(self._core))


def over(self: cl.NumberField, base: cl.NumberField | ElementLike) -> cl.NumberField:
    """The same subfield of C, with one of its subfields as the base.

    It keeps the letters that it still needs. One that the new base also uses gets a subscript.

    Args:
        base: A subfield, as a field or a definition that `NumberField` takes.

    Raises:
        InputError: If ``base`` defines no field, or one that does not lie in this field. It is not
            enough that it is isomorphic to a subfield.

    >>> cl.NumberField("Q(zeta8)").over("Q(i)").polynomial.as_expr()
    x**2 - I
    """
    own, below = self._core, type(self)(base)._core
    if below is own.base:
        return self
    result = definitions.read_field(below, own, None) if own.degree % below.degree == 0 else None
    if result is None or result.degree != own.degree:
        has_conjugate = self._public(below).maps_to(self)
        hint = ", though it holds a conjugate: see subfields()" if has_conjugate else ""
        raise InputError(f"{self._public(below)} is not in {own.name()}{hint}")
    return self._public(result)
