"""Decide whether an element of the base is a norm from a cyclic extension."""

from __future__ import annotations

import math
from fractions import Fraction
from functools import cached_property
from typing import Any

from cyclolab.algebras import arguments, explanation, preimages, symbols
from cyclolab.algebras.explanation import Explanation
from cyclolab.algebras.places import Place
from cyclolab.engine.exact import Exact
from cyclolab.engine.session import guarded_class
from cyclolab.errors import InputError
from cyclolab.fields import cyclic, reading
from cyclolab.fields.element import FieldElement, nonzero
from cyclolab.fields.field import NumberField
from cyclolab.fields.galois import Automorphism


def read_gamma(field: NumberField, gamma: Any) -> FieldElement:
    """γ as a non-zero element of the base."""
    try:
        return nonzero(field.base(gamma), "gamma")
    except InputError:
        # It may be written with the letters of the extension.
        element = _in_extension(field, gamma)
        if not element:
            raise
    found = reading.find_element(field.base, element)
    if found is None:
        raise InputError(f"gamma must lie in the base {field.base._name()}, and {element} does not")
    return found


def _in_extension(field: NumberField, value: Any) -> FieldElement | None:
    try:
        return field(value)
    except InputError:
        return None


@guarded_class
class NormTest(Exact):
    """The answer of ``field.norm_test(gamma)``. Nothing in it is conditional.

    Attributes:
        field: The cyclic extension.
        gamma: The element of its base.
        order: The least k > 0 for which γᵏ is a norm.

    >>> cl.NumberField("Q(j)").extension("2cos(2pi/7)").norm_test("j")
    j is not a norm from Q(j, θ) to Q(j): it has order 3 modulo norms
    """

    field: NumberField
    gamma: FieldElement
    order: int

    def __init__(self, field: NumberField, gamma: Any) -> None:
        cyclic.require_cyclic(field)
        self._define(field, read_gamma(field, gamma))

    def _build(self, *definition: Any) -> None:
        field, gamma = definition
        self._symbols = symbols.all_symbols(field, gamma)
        n = field.relative_degree
        self._set(
            field=field, gamma=gamma, order=n // math.gcd(n, *(s.exponent for s in self._symbols))
        )

    @property
    def is_norm(self) -> bool:
        """Whether γ is a norm.

        >>> cl.NumberField("Q(i)").norm_test(5).is_norm
        True
        """
        return self.order == 1

    @property
    def symbols(self) -> dict[Place, Fraction]:
        """The Hasse norm symbols: k/n at a place stands for σᵏ, with σ = ``field.sigma``.

        All places that ramify or divide γ are listed; at any other the symbol is trivial.

        >>> cl.NumberField("Q(i)").norm_test(-3).symbols
        {(2): Fraction(0, 1), (3): Fraction(1, 2), ∞: Fraction(1, 2)}
        """
        return {s.place: Fraction(s.exponent, self.field.relative_degree) for s in self._symbols}

    def preimage(self) -> FieldElement:
        """A small element whose relative norm is γ. It is an error if there is none.

        >>> cl.NumberField("Q(i)").extension("sqrt(17)").norm_test("i").preimage().relative_norm()
        i
        """
        if not self.is_norm:
            raise InputError(f"{self}, so it has no preimage")
        return self._preimage

    @cached_property
    def _preimage(self) -> FieldElement:
        return preimages.small_preimage(self.field, self.gamma)

    def explain(self, *, latex: bool = False, auxiliary: Any = None) -> Explanation:
        """The argument as a paper would give it, as text or with ``latex`` as LaTeX.

        ``auxiliary`` is an element y to argue from, in place of the one that was found. Either y
        or γ·y must be close to γ at one ramified prime and to 1 at the others, or it is refused.

        >>> t = cl.NumberField("Q(j)").extension("2cos(2pi/7)").norm_test("j")
        >>> "of norm 79" in t.explain(auxiliary="7 - 3j")
        True
        """
        return self._explain(self.field.sigma, 1, auxiliary, algebra=False, latex=latex)

    def _explain(
        self, sigma: Automorphism, turn: int, auxiliary: Any, **options: bool
    ) -> Explanation:
        supplied = None
        if auxiliary is not None:
            y = nonzero(self.field.base(auxiliary), "the auxiliary element")
            supplied = arguments.from_auxiliary(self.field, self.gamma, y)
        return explanation.explain(sigma, turn, self.gamma, self._symbols, supplied, **options)

    def __bool__(self) -> bool:
        return self.is_norm

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, NormTest):
            return NotImplemented
        return self._definition == other._definition and self.field.base == other.field.base

    def __hash__(self) -> int:
        return hash(self._definition)

    def __repr__(self) -> str:
        route = f"a norm from {self.field._name()} to {self.field.base._name()}"
        if self.is_norm:
            return f"{self.gamma} is {route}"
        return f"{self.gamma} is not {route}: it has order {self.order} modulo norms"
