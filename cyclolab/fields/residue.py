"""Elements of residue fields."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import cast

import cyclolab as cl
from cyclolab.engine import Gen, Public, convert, guarded, guarded_class, pari
from cyclolab.errors import InputError
from cyclolab.fields.core.model import Number, assembled
from cyclolab.fields.element import (
    ElementLike,
    FieldElement,
    FieldOperators,
    comparable,
    public_element,
)
from cyclolab.fields.theory import quotients
from cyclolab.inputs.limits import whole_number
from cyclolab.notation import writing
from cyclolab.notation.symbolic import is_exact_number
from cyclolab.values.base import is_pari
from cyclolab.values.bounded import as_number


@guarded_class
class Residue(Public, FieldOperators, writing.Written):
    """An element of the finite field O/𝔭, for a prime ideal 𝔭 of a ring of integers O.

    `Ideal.residue` makes one. Residues take ``+``, ``-``, ``*``, ``/`` and ``==``, and ``**`` with
    an integer exponent. The other operand may be a residue modulo the same prime, or an exact
    number of the field whose valuation at 𝔭 is not negative.

    Attributes:
        prime: The prime ideal 𝔭.

    >>> r = cl.NumberField("Q(i)").ideal(3).residue("1 + i")
    >>> r**2, 1 / r
    (2i mod (3), 2 + i mod (3))
    """

    prime: cl.PrimeIdeal
    _lift: Number

    def __init__(self, prime: cl.Ideal, value: ElementLike) -> None:
        if not hasattr(type(prime), "_as_prime"):
            raise InputError(f"a residue needs a prime ideal, not {prime!r:.60}")
        self.prime = prime._as_prime
        if isinstance(value, str) and " mod " in value:
            value, _, modulus = value.partition(" mod ")
            if prime.field.ideal(modulus) != prime:
                raise InputError(f"{value} is given modulo {modulus}, and not modulo {prime}")
        number = prime.field(value)._core
        if self.prime._core.valuation(number.absolute) < 0:
            raise InputError(f"{prime.field(value)} has a pole at {prime}, so it has no residue")
        self._value = self._field.reduce(number)
        self._lift = self._field.lift(self._value)

    @property
    def _field(self) -> quotients.ResidueField:
        return quotients.field_of(self.prime._core)

    @cached_property
    def _value(self) -> Gen:
        return self._field.reduce(self._lift)

    def _like(self, value: Gen) -> Residue:
        """The residue modulo the same prime that has this value in PARI's finite field."""
        return assembled(Residue, prime=self.prime, _lift=self._field.lift(value), _value=value)

    def _value_of(self, other: object) -> Gen | None:
        if isinstance(other, Residue):
            if other.prime is self.prime:
                return other._value
            if other.prime != self.prime:
                raise InputError(f"{self} and {other} lie in different residue fields")
            other = other.lift()
        if isinstance(other, FieldElement) or is_exact_number(other):
            return Residue(self.prime, cast(ElementLike, other))._value
        return None

    @guarded
    def _combine(self, other: object, operation: Callable[[Gen, Gen], Gen]) -> Residue:
        if (value := self._value_of(other)) is None:
            return NotImplemented  # type: ignore[no-any-return]
        return self._like(operation(self._value, value))

    def __neg__(self) -> Residue:
        return self._like(-self._value)

    def __pow__(self, exponent: int) -> Residue:
        exponent = whole_number(exponent, "the exponent", None)
        base = convert.quotient(pari(1), self._value) if exponent < 0 else self._value
        return self._like(base ** abs(exponent))

    def __bool__(self) -> bool:
        return bool(self._lift)

    def __eq__(self, other: object) -> bool:
        try:
            if is_pari(other) and (modular := cast(Gen, other)).type() == "t_INTMOD":
                return modular.mod() == self.prime.p and self == int(modular.lift())
            is_float = isinstance(other, float) and other.is_integer()
            value = self._value_of(comparable(other) if is_float else as_number(other))
        except InputError:
            return False
        return NotImplemented if value is None else bool(self._value == value)

    def __hash__(self) -> int:
        # The minimal polynomial does not depend on the letters of the field.
        return hash((self.prime.p, str(pari.minpoly(self._value).lift())))

    def lift(self) -> FieldElement:
        """An algebraic integer that has this residue. It is the one that the residue prints.

        >>> cl.NumberField("Q(i)").ideal("2 + i").residue("i").lift()
        3
        """
        element = public_element(self.prime.field, self._lift)
        return element if element.is_integral else self.prime.reduce(element)

    def multiplicative_order(self) -> int:
        """The least k > 0 for which the k-th power is 1.

        Raises:
            InputError: If the residue is 0.

        >>> cl.NumberField("Q(i)").ideal(3).residue("1 + i").multiplicative_order()
        8
        """
        if not self:
            raise InputError("the residue 0 has no multiplicative order")
        # The residue lies in the subfield of its own degree, whose group is easier to factor.
        size = self.prime.p ** int(pari.minpoly(self._value).poldegree())
        with convert.factoring(size - 1):
            return int(pari.fforder(self._value, size - 1))

    @guarded
    def _text(self, style: writing.Style = "text") -> str:
        modulo = r" \bmod " if style == "latex" else " mod "
        return self.lift()._text(style) + modulo + self.prime._text(style)
