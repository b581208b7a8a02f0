"""Maps from one field into another."""

from __future__ import annotations

from typing import overload

import cyclolab as cl
from cyclolab import progress
from cyclolab.engine import Gen, Public, factoring, guarded, guarded_class, pari
from cyclolab.errors import InputError
from cyclolab.fields.automorphism import Automorphism
from cyclolab.fields.core import coercion, display, naming, towers
from cyclolab.fields.core.model import Field, Number, assembled
from cyclolab.fields.element import (
    ElementLike,
    FieldElement,
    from_absolute,
    public_element,
    require_field,
)
from cyclolab.fields.ideal import Ideal
from cyclolab.fields.listings import Listing
from cyclolab.notation import writing
from cyclolab.notation.pasted import parse_maps


@guarded_class
class Embedding(Public, writing.Written):
    """A homomorphism f of one number field into another. `NumberField.maps_to` lists them all.

    ``f(a)`` is the image of an element, which may be given as text. For an `Ideal` I, ``f(I)`` is
    the ideal that its image generates. ``f * g`` is f after g, and either may be an `Automorphism`.
    ``==`` compares maps. For numerical values in C, see `FieldElement.embeddings`.

    Args:
        domain: The `NumberField` to map.
        codomain: The `NumberField` to map it into.
        image: The image of the generator of ``domain``, as an element of ``codomain`` or its text.

    Raises:
        InputError: If no map takes the generator to ``image``. Also if several do, as can happen
            when the base of ``domain`` is not Q.

    Attributes:
        domain: The field that it maps.
        codomain: The field that it maps into.

    >>> f, g = cl.NumberField("t^2 - 2").maps_to("Q(zeta8)")
    >>> f("t") ** 2, f("t") == -g("t")
    (2, True)
    """

    domain: cl.NumberField
    codomain: cl.NumberField
    _image: Number

    def __init__(
        self, domain: cl.NumberField, codomain: cl.NumberField, image: ElementLike
    ) -> None:
        codomain = type(require_field(domain))(codomain)
        found = [f for f in domain.maps_to(codomain) if f(domain.generator) == codomain(image)]
        if len(found) != 1:
            raise InputError(
                f"{domain.generator} ↦ {codomain(image)} holds for {len(found)} maps: see maps_to"
            )
        vars(self).update(vars(found[0]))

    def _map(self, number: Number) -> FieldElement:
        return public_element(self.codomain, number.at(self._image))

    @overload
    def __call__(self, value: Ideal) -> Ideal: ...
    @overload
    def __call__(self, value: ElementLike) -> FieldElement: ...
    def __call__(self, value: Ideal | ElementLike) -> Ideal | FieldElement:
        if isinstance(value, Ideal):
            return self.codomain.ideal(*map(self._map, self.domain.ideal(value)._core.two_elements))
        return self._map(self.domain(value)._core)

    def __mul__(self, other: Embedding | Automorphism) -> Embedding:
        return _composed(self, other) if isinstance(other, _MAPS) else NotImplemented

    def __rmul__(self, other: Automorphism) -> Embedding:
        return _composed(other, self) if isinstance(other, _MAPS) else NotImplemented

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _MAPS):
            return NotImplemented
        y = from_absolute(self.domain, pari.y)
        return _ends(self) == _ends(other) and self(y) == other(y)

    def __hash__(self) -> int:
        return hash(("Automorphism", self.domain.degree))  # It may equal one.

    def _is_written(self, text: str) -> bool:
        source, target = self.domain._core, self.codomain._core
        arrows = parse_maps(text, {*naming.letter_names(source), *naming.letter_names(target)})
        if not arrows:
            return self(self.domain.generator) == self.codomain(text)
        return all(
            self._map(coercion.evaluate_in(source, a))._core == coercion.evaluate_in(target, b)
            for a, b in arrows
        )

    def _images(self) -> list[Number]:
        return [self._map(a)._core for a in towers.tower_generators(self.domain._core)]

    @guarded
    def _text(self, style: writing.Style = "text") -> str:
        images = [display.number_text(image, style) for image in self._images()]
        return writing.arrows(self.domain._core.letters, images, style)


_MAPS = (Embedding, Automorphism)


def _ends(f: Embedding | Automorphism) -> tuple[cl.NumberField, cl.NumberField]:
    """The domain and the codomain of a map."""
    return (f.domain, f.codomain) if isinstance(f, Embedding) else (f.field, f.field)


def _composed(outer: Embedding | Automorphism, inner: Embedding | Automorphism) -> Embedding:
    """The map ``outer`` after ``inner``."""
    start, middle = _ends(inner)
    source, end = _ends(outer)
    if middle != source:
        raise InputError(f"{outer} is not a map of {middle._core.name()}, where {inner} leads")
    y = outer(inner(from_absolute(start, pari.y)))
    return assembled(Embedding, domain=start, codomain=end, _image=y._core)


def _images_of_y(source: Field, target: Field) -> list[Gen]:
    """The roots of one field's polynomial over Q in the other."""
    if source.degree == 1:
        return [source.y.absolute]
    if target.degree % source.degree:
        return []
    with progress.step(f"finding maps into a field of degree {target.degree}", target.degree > 24):
        return factoring.inclusions(source.model.polynomial, target.model.polynomial)


def maps_to(self: cl.NumberField, other: cl.NumberField | ElementLike) -> Listing[Embedding]:
    """All homomorphisms of this field into another, each as an `Embedding`.

    They need not fix the base. The list is empty if there is none.

    Args:
        other: A field, or a definition that `NumberField` takes.

    Raises:
        InputError: If ``other`` defines no field.

    >>> cl.NumberField("t^2 + 1").maps_to("Q(zeta8)")
    [t ↦ ζ₈², t ↦ -ζ₈²]
    """
    target = type(self)(other)
    images = map(target._core.from_absolute, _images_of_y(self._core, target._core))
    found = (assembled(Embedding, domain=self, codomain=target, _image=y) for y in images)
    return Listing(sorted(found, key=lambda f: list(map(display.simplicity, f._images()))))


def is_isomorphic(self: cl.NumberField, other: cl.NumberField | ElementLike) -> bool:
    """Whether two fields are isomorphic over Q.

    In contrast, ``==`` asks whether they are the same subfield of C.

    Args:
        other: A field, or a definition that `NumberField` takes.

    Raises:
        InputError: If ``other`` defines no field.

    >>> K, L = cl.NumberField("x^3 - 2"), cl.NumberField("x^3 - 2", root=1j)
    >>> K.is_isomorphic(L), K == L
    (True, False)
    """
    own, theirs = self._core, type(self)(other)._core
    return own.degree == theirs.degree and (
        own.key == theirs.key or bool(_images_of_y(own, theirs))
    )
