"""Decide whether an element of the base is a norm from a cyclic extension."""

import math
from fractions import Fraction
from functools import cached_property

from cyclolab.algebras import arguments, explanation, preimages, symbols
from cyclolab.algebras.explanation import Explanation
from cyclolab.algebras.symbols import Symbol
from cyclolab.engine import Public, core, guarded_class
from cyclolab.errors import InputError
from cyclolab.fields import inner, norm_equations
from cyclolab.fields.automorphism import Automorphism
from cyclolab.fields.element import ElementLike, FieldElement, nonzero
from cyclolab.fields.field import NumberField
from cyclolab.fields.places import Place
from cyclolab.fields.theory import cyclic


def read_gamma(field: NumberField, gamma: ElementLike) -> FieldElement:
    """γ as a non-zero element of the base."""
    return nonzero(norm_equations.read_gamma(field, gamma), "gamma")


@guarded_class
class NormTest(Public):
    """The answer of ``field.norm_test(gamma)``. Nothing in it is conditional.

    Attributes:
        field: The cyclic extension.
        gamma: The element of its base.

    >>> cl.NumberField("Q(j)").extension("2cos(2pi/7)").norm_test("j")
    j is not a norm from Q(j, θ) to Q(j): it has order 3 modulo norms
    """

    field: NumberField
    gamma: FieldElement

    def __init__(self, field: NumberField, gamma: ElementLike) -> None:
        cyclic.require_cyclic(core(field))
        self.field, self.gamma = field, read_gamma(field, gamma)
        _ = self.order  # The work is done here, within any time limit around the call.

    @cached_property
    def _symbols(self) -> list[Symbol]:
        return symbols.all_symbols(self.field, self.gamma)

    @cached_property
    def order(self) -> int:
        """The least k > 0 for which γᵏ is a norm.

        >>> cl.NumberField("Q(zeta5)").norm_test(2).order
        4
        """
        n = self.field.relative_degree
        return n // math.gcd(n, *(symbol.exponent for symbol in self._symbols))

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

    def explain(self, *, latex: bool = False, auxiliary: ElementLike | None = None) -> Explanation:
        """The argument as a paper would give it, as text or with ``latex`` as LaTeX.

        ``auxiliary`` is an element y to argue from, in place of the one that was found. Either y
        or γ·y must be close to γ at one ramified prime and to 1 at the others, or it is refused.

        >>> t = cl.NumberField("Q(j)").extension("2cos(2pi/7)").norm_test("j")
        >>> "of norm 79" in t.explain(auxiliary="7 - 3j")
        True
        """
        return self._explain(self.field.sigma, 1, auxiliary, algebra=False, latex=latex)

    def _explain(
        self, sigma: Automorphism, turn: int, auxiliary: ElementLike | None, **options: bool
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
        mine, theirs = ((t.field, t.field.base, t.gamma) for t in (self, other))
        return mine == theirs

    def __hash__(self) -> int:
        return hash((self.field, self.gamma))

    def __repr__(self) -> str:
        route = f"a norm from {inner.name(self.field)} to {inner.name(self.field.base)}"
        if self.is_norm:
            return f"{self.gamma} is {route}"
        return f"{self.gamma} is not {route}: it has order {self.order} modulo norms"
