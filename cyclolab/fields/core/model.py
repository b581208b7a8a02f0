"""A field as base[x]/(P), and a number as a polynomial in x."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias, TypeVar

from cyclolab.engine import Exact, Gen, convert, pari
from cyclolab.fields.core.absolute import AbsoluteModel
from cyclolab.notation import writing
from cyclolab.notation.tree import Node
from cyclolab.pickles import Stored

T = TypeVar("T")


def assembled(kind: type[T], /, **attributes: object) -> T:
    """An object with these attributes, declared or cached, made without its constructor."""
    result = object.__new__(kind)
    vars(result).update(attributes)
    return result


def store(name: str, empty: Callable[[], T]) -> Callable[[Field], T]:
    """A function that gives a field's own container of this name, which is never pickled."""
    return lambda field: vars(field).setdefault(f"_store of {name}", empty())


@dataclass(frozen=True)
class Naming(Stored):
    """How a generator prints, and the formula that defined it if it was given as a number."""

    symbol: Node
    definition: Node | None = None


@dataclass(frozen=True)
class Atom(Stored):
    """exp(2πit), 2cos(2πt), an indexed root or a root of ``radicand``: the parts of formulas."""

    node: Node
    radicand: Number | None = None


@dataclass(frozen=True)
class Near(Stored):
    """A point near a root, where double precision might not tell the root from the next."""

    real: Fraction
    imag: Fraction


@dataclass(frozen=True, eq=False, kw_only=True)
class Field(Exact):
    """base[x]/(P) inside C, for a monic integral P. The user's generator is x/``scale``.

    ``text`` is P, with coefficients in the y of the base. ``below`` is the base, or None for Q.
    A field with several generators also has the ``tower`` that adjoins them one by one.
    """

    below: Field | None
    text: str
    relative_degree: int
    scale: int
    naming: Naming
    root: RootChoice = None
    tower: Field | None = None

    @property
    def base(self) -> Field:
        return self.below or self

    @cached_property
    def degree(self) -> int:
        return self.relative_degree * (self.below.degree if self.below else 1)

    @cached_property
    def key(self) -> tuple[object, ...]:
        """A value that is equal for fields that differ in letters at most, and so share numbers."""
        return self.below and self.below.key, self.text, self.scale, _root_key(self.root)

    @cached_property
    def modulus(self) -> Gen:
        """The polynomial P in x, with coefficients in the absolute model of the base."""
        polynomial = convert.from_text(self.text)
        return self.below.model.reduce(polynomial) if self.below else polynomial

    @property
    def minimal_polynomial(self) -> Gen:
        """The monic polynomial of the user's generator over the base."""
        scaled = pari.subst(self.modulus, pari.x, self.scale * pari.x)
        return scaled / pari(self.scale) ** self.relative_degree

    @cached_property
    def model(self) -> AbsoluteModel:
        """The field as Q[y]/(T)."""
        if self.base.degree > 1:
            return AbsoluteModel(self.modulus, self.base.model, None)
        return AbsoluteModel(self.modulus, None, twin=self.tower.model if self.tower else None)

    @property
    def levels(self) -> list[Field]:
        """The simple extensions from Q up to the field, one for each generator."""
        if self.tower is not None:
            return self.tower.levels
        return [*self.below.levels, self] if self.below else []

    @property
    def letters(self) -> list[Node]:
        """The symbols of the generators, from the bottom of the tower."""
        return [level.naming.symbol for level in self.levels]

    def name(self, style: writing.Style = "text") -> str:
        """A name such as Q(j, θ)."""
        symbols = ", ".join(writing.formula(symbol, style) for symbol in self.letters)
        return (r"\mathbb{Q}" if style == "latex" else "Q") + (f"({symbols})" if symbols else "")

    @cached_property
    def generator(self) -> Number:
        return self.element(pari.x / self.scale)

    @cached_property
    def x(self) -> Number:
        return self.element(pari.x)

    @cached_property
    def y(self) -> Number:
        return self.from_absolute(pari.y)

    def element(self, value: Gen) -> Number:
        """The number for a polynomial in x over the base, or a coefficient of one."""
        if not (value.type() == "t_POLMOD" and value.variable() == pari.x):
            value = pari.Mod(value, self.modulus)
        return assembled(Number, field=self, text=convert.to_text(value), value=value)

    def from_absolute(self, value: Gen) -> Number:
        """The number for a polynomial in y."""
        return self.element(self.model.to_relative(value))

    def from_coordinates(self, column: Gen) -> Number:
        """The number with these coordinates in PARI's integral basis."""
        return self.from_absolute(pari.nfbasistoalg(self.model.nf, column))


@dataclass(frozen=True, eq=False)
class Number(Exact):
    """A polynomial in x and the base's y. Numbers are equal only in fields with the same key."""

    field: Field
    text: str

    @cached_property
    def value(self) -> Gen:
        """The residue modulo P. Arithmetic is done on these."""
        polynomial = self.field.base.model.reduce(convert.from_text(self.text))
        return pari.Mod(polynomial, self.field.modulus)

    @property
    def polynomial(self) -> Gen:
        return self.value.lift()

    @cached_property
    def absolute(self) -> Gen:
        """The residue modulo T, which serves as a coefficient of polynomials over the field."""
        return self.field.model.from_relative(self.value)

    @cached_property
    def rational(self) -> Fraction | None:
        plain = convert.plain(self.value)
        return None if plain.type() == "t_POL" else convert.to_fraction(plain)

    @cached_property
    def minimal_polynomial(self) -> Gen:
        """The monic minimal polynomial over Q, in x."""
        if self.rational is not None:
            return pari.x - convert.from_fraction(self.rational)
        characteristic = self.field.model.characteristic_polynomial(self.absolute)
        squarefree = characteristic / pari.gcd(characteristic, characteristic.deriv())
        return squarefree / pari.pollead(squarefree)

    @property
    def is_integral(self) -> bool:
        if convert.denominator(self.value) == 1:
            return True
        integers = self.field.model.integers
        if integers.is_known:
            return convert.denominator(pari.nfalgtobasis(integers.nf, self.absolute)) == 1
        return convert.denominator(self.minimal_polynomial) == 1

    def at(self, y: Number) -> Number:
        """The image under the map that takes the y of this number's field to a number of any."""
        return y.field.element(pari.subst(pari.liftall(self.absolute), pari.y, y.value))

    def down(self, step: Callable[[Gen], Gen]) -> Fraction:
        """The norm or the trace over Q, by way of the base. ``step`` is PARI's norm or trace."""
        value = step(self.value)
        if self.field.base.degree > 1:
            value = step(pari.Mod(pari.liftall(value), self.field.base.model.polynomial))
        return convert.to_fraction(value)

    def __bool__(self) -> bool:
        return bool(self.value)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Number) or self.field.key != other.field.key:
            return False
        return self.text == other.text or not self.value - other.value

    def __hash__(self) -> int:
        return hash(self.field.text)


RootChoice: TypeAlias = Atom | Number | complex | Near | None
"""The generator itself, a point near it, or None for the conventional root."""


def _root_key(root: RootChoice) -> object:
    if isinstance(root, Atom):
        return root.node, _root_key(root.radicand)
    return (root.field.key, root.text) if isinstance(root, Number) else root
