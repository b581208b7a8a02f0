"""Automorphisms, complex conjugation and Frobenius elements."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

from cyclolab.engine import convert
from cyclolab.engine.exact import Exact
from cyclolab.engine.session import Gen, guarded_class, pari
from cyclolab.errors import InputError
from cyclolab.fields import cyclic, embeddings, naming, reading, towers
from cyclolab.fields import ideal as ideals
from cyclolab.fields.absolute import is_rational
from cyclolab.limits import whole_number
from cyclolab.notation import writing
from cyclolab.notation.parser import parse_maps
from cyclolab.notation.tree import Node

if TYPE_CHECKING:
    from cyclolab.fields.element import FieldElement
    from cyclolab.fields.field import NumberField
    from cyclolab.fields.ideal import PrimeIdeal


class Substitution(Exact):
    """The map x ↦ image on polynomials over the base, as one integral matrix."""

    def __init__(self, image: FieldElement) -> None:
        self._field, n = image.field, image.field.relative_degree
        powers = pari.powers(image._value, n - 1)
        matrix = convert.from_columns([convert.coefficients(a.lift(), pari.x, n) for a in powers])
        self._scale = convert.denominator(matrix)
        self._matrix = self._field.base._absolute.reduce(
            pari.simplify(pari.liftall(matrix * self._scale))
        )

    def __call__(self, polynomial: Gen) -> FieldElement:
        scale = convert.denominator(polynomial)
        column = pari.Col(convert.coefficients(polynomial * scale, pari.x, len(self._matrix)))
        return self._field._element(
            convert.polynomial(self._matrix * column, pari.x) / (scale * self._scale)
        )


@guarded_class
class Automorphism(Exact):
    """An automorphism of a field. Call it on elements and ideals; compose with ``*`` and ``**``.

    ``Automorphism(field, image)`` fixes the base and takes the generator to ``image``. Text with
    arrows, as an automorphism prints, may also move the base.

    Attributes:
        field: The field that it acts on.

    >>> K = cl.NumberField("Q(zeta5)")
    >>> s = cl.Automorphism(K, "zeta5^2")
    >>> s("zeta5"), s.order, s**2 == K.complex_conjugation
    (ζ₅², 4, True)
    """

    field: NumberField
    _image: FieldElement
    _base_image: FieldElement | None

    def __init__(self, field: NumberField, image: Any) -> None:
        if isinstance(image, str) and (maps := parse_maps(image, naming.names(field))):
            self._define(*_with_images(field, maps)._definition)
            return
        element = field(image) * field._scale
        if pari.subst(field._modulus, pari.x, element._value):
            polynomial = naming.defining_polynomial(field, naming.variable(field))
            raise InputError(
                f"{field.generator} ↦ {field(image)} is not an automorphism of {field._name()}: "
                f"the image is not a root of {polynomial}"
            )
        self._define(element, None)

    def _build(self, *definition: Any) -> None:
        """The images of x, and of the base's y unless the base is fixed."""
        self._image, self._base_image = definition
        self._set(field=self._image.field)

    @staticmethod
    def _over_base(field: NumberField, image: Gen) -> Automorphism:
        return Automorphism._make(field._element(image), None)

    @staticmethod
    def _moving_base(image: FieldElement, base_image: FieldElement) -> Automorphism:
        field = image.field
        is_fixed = field.base.degree == 1 or base_image == field.base._from_absolute(pari.y)
        return Automorphism._make(image, None if is_fixed else base_image)

    def __call__(self, value: Any) -> Any:
        field = self.field
        if isinstance(value, ideals.Ideal):
            ideal = field.ideal(value)
            image = pari.liftall(self(field._from_absolute(pari.y))._absolute)
            moved = (
                pari.nfgaloisapply(ideal._nf, image, ideal._hnf) if field.degree > 1 else ideal._hnf
            )
            return ideals.Ideal._of(field, moved)
        polynomial = field(value)._polynomial
        if self._base_image is None:
            return self._substitution(polynomial)
        images = [self._image._value, self._base_image._value]
        below = self._base_image._polynomial
        if pari.poldegree(below, pari.x) <= 0:
            # The base goes to itself, so the coefficients can move on their own.
            moved = pari.subst(pari.liftall(polynomial), pari.y, pari.polcoef(below, 0, pari.x))
            return self._substitution(moved)
        total = pari(0)
        for c in reversed(convert.coefficients(polynomial, pari.x, field.relative_degree)):
            total = total * images[0] + pari.subst(pari.liftall(c), pari.y, images[1])
        return field._element(total)

    @cached_property
    def _substitution(self) -> Substitution:
        return Substitution(self._image)

    def __mul__(self, other: Automorphism) -> Automorphism:
        if not isinstance(other, Automorphism):
            return NotImplemented
        field = self.field
        if other.field != field:
            raise InputError("automorphisms of different fields cannot be composed")
        x, y = field._element(pari.x), field.base._from_absolute(pari.y)
        return Automorphism._moving_base(self(other(x)), self(other(y)))

    def __pow__(self, exponent: int) -> Automorphism:
        return self._powers[whole_number(exponent, "the exponent", None) % self.order]

    @cached_property
    def _powers(self) -> list[Automorphism]:
        powers = [Automorphism._over_base(self.field, pari.x)]
        while (following := self * powers[-1]) != powers[0]:
            powers.append(following)
        return powers

    @property
    def order(self) -> int:
        """The least k > 0 for which the k-th power is the identity.

        >>> cl.NumberField("Q(zeta7)").sigma.order
        6
        """
        return len(self._powers)

    def _on_generators(self) -> list[FieldElement]:
        return [self(level.generator) for level in naming.levels(self.field)]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Automorphism):
            return NotImplemented
        if other.field._key == self.field._key:
            return self._definition == other._definition
        generators = (level.generator for level in naming.levels(self.field))
        return other.field == self.field and all(self(a) == other(a) for a in generators)

    def __hash__(self) -> int:
        return hash(("Automorphism", self.field.degree))

    def _text(self, style: writing.Style = "text") -> str:
        arrow = {"text": " ↦ ", "ascii": " -> ", "latex": r" \mapsto "}[style]
        skipped = len(naming.levels(self.field.base)) if self._base_image is None else 0
        pairs = list(zip(naming.letters(self.field), self._on_generators(), strict=True))[skipped:]
        maps = [
            writing.formula(symbol, style) + arrow + image._text(style) for symbol, image in pairs
        ]
        return (r",\ " if style == "latex" else ", ").join(maps) or f"1{arrow}1"

    def __repr__(self) -> str:
        return self._text()

    def _repr_latex_(self) -> str:
        return f"${self._text('latex')}$"


def _with_images(field: NumberField, maps: list[tuple[Node, Node]]) -> Automorphism:
    """The one automorphism with these images, which fixes the base unless they move it."""
    pairs = [[reading.evaluate_in(field, side) for side in pair] for pair in maps]
    if len(pairs) == 1 and pairs[0][0] == field.generator and field.relative_degree > 1:
        return Automorphism(field, pairs[0][1])
    moves_base = any(a != b and a in field.base for a, b in pairs)
    found = [s for s in automorphisms(field, moves_base) if all(s(a) == b for a, b in pairs)]
    if len(found) != 1:
        written = ", ".join(f"{a} ↦ {b}" for a, b in pairs)
        raise InputError(
            f"{written} holds for {len(found)} automorphisms of {field._name()}"
            + ": give the image of each letter" * bool(found)
        )
    return found[0]


def relative_roots(field: NumberField) -> list[Gen]:
    """The roots of the modulus in the field: the images of x under automorphisms over the base."""
    if "relative roots" not in field._memo:
        if field.base.degree == 1:
            field._memo["relative roots"] = list(pari.nfgaloisconj(field._modulus))
        else:
            fixing = [a for a in _all_automorphisms(field) if a._base_image is None]
            field._memo["relative roots"] = [a._image._polynomial for a in fixing]
    found: list[Gen] = field._memo["relative roots"]
    return found


def _all_automorphisms(field: NumberField) -> list[Automorphism]:
    x, y = field._element(pari.x), field(field.base._from_absolute(pari.y))
    model = field._absolute
    return [
        Automorphism._moving_base(
            *(
                field._from_absolute(
                    pari.subst(pari.liftall(a._absolute), pari.y, model.reduce(image))
                )
                for a in (x, y)
            )
        )
        for image in pari.nfgaloisconj(model.polynomial)
    ]


def automorphisms(field: NumberField, absolute: bool) -> list[Automorphism]:
    """The automorphisms: the powers of σ in order if there is one, else the simplest first."""
    if absolute and field.base.degree > 1:
        found = _all_automorphisms(field)
    elif (group := cyclic.cyclic_group(field)) is not None:
        return [
            Automorphism._over_base(field, group.power(k)) for k in range(field.relative_degree)
        ]
    else:
        found = [Automorphism._over_base(field, root) for root in relative_roots(field)]
    identity = Automorphism._over_base(field, pari.x)
    return sorted(found, key=lambda a: (a != identity, [b._simplicity for b in a._on_generators()]))


def conjugation(field: NumberField) -> Automorphism | None:
    """Complex conjugation, or None if it does not take the field to itself."""
    if "conjugation" not in field._memo:
        field._memo["conjugation"] = _find_conjugation(field)
    found: Automorphism | None = field._memo["conjugation"]
    return found


def _find_conjugation(field: NumberField) -> Automorphism | None:
    x, y = field._element(pari.x), field.base._from_absolute(pari.y)
    if field.degree == 1 or (field.base.degree == 1 and field.is_totally_real):
        return Automorphism._make(x, None)
    if field._tower is not None and (inner := conjugation(field._tower)) is not None:
        return Automorphism._moving_base(field(inner(x)), field(inner(y)))
    below = conjugation(field.base)
    base_image = _conjugate_in(field, field(y)) if below is None else field(below(y))
    formula = field._naming.definition
    if formula is not None and formula.kind == "unity":
        image: FieldElement | None = 1 / x
    elif is_rational(field._modulus) and _has_only_real_roots(field._modulus):
        image = x
    else:
        image = _conjugate_in(field, x)
    return (
        None
        if image is None or base_image is None
        else Automorphism._moving_base(image, base_image)
    )


def _has_only_real_roots(polynomial: Gen) -> bool:
    return bool(pari.polsturm(pari.simplify(pari.liftall(polynomial))) == polynomial.poldegree())


def _conjugate_in(field: NumberField, element: FieldElement) -> FieldElement | None:
    if embeddings.is_real(element):
        return element
    return towers.locate(
        field, element._minimal_polynomial, lambda b: embeddings.value(element, b).conj()
    )


def conjugation_is_central(field: NumberField) -> bool:
    """Whether conjugation is one automorphism at all places: its fixed field is totally real."""
    bar = conjugation(field)
    if bar is None:
        return False
    # y + ȳ and y·ȳ generate the fixed field.
    y = field._from_absolute(pari.y)
    return all(_has_only_real_roots(a._minimal_polynomial) for a in (y + bar(y), y * bar(y)))


def frobenius(prime: PrimeIdeal) -> Automorphism:
    """The Frobenius element of a prime that is unramified in a Galois extension."""
    field, nf = prime.field, prime._nf
    if not field.is_galois:
        raise InputError(
            f"{field._name()} is not Galois over its base, so it has no Frobenius elements"
        )
    if prime.relative_e > 1:
        raise InputError(
            f"{prime} is ramified over the base, so it has no single Frobenius element"
        )
    residue, size = pari.nfmodprinit(nf, prime._prime), prime.below.norm()
    basis = [field._from_absolute(w) for w in nf.nf_get_zk()]

    def reduced(element: FieldElement) -> Gen:
        return pari.nfmodpr(nf, element._absolute, residue)

    return next(
        s for s in field.automorphisms() if all(reduced(s(w)) == reduced(w) ** size for w in basis)
    )
