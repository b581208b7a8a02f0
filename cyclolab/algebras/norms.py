"""Decide whether an element of the base is a norm from a cyclic extension."""

import math
from fractions import Fraction
from functools import cached_property

from cyclolab.algebras.cyclic import explanation, preimages, symbols
from cyclolab.algebras.cyclic.auxiliary import from_auxiliary
from cyclolab.algebras.cyclic.explanation import Explanation
from cyclolab.algebras.cyclic.symbols import Symbol
from cyclolab.engine import Public, core, guarded_class
from cyclolab.errors import InputError
from cyclolab.fields import (
    Automorphism,
    ByPlace,
    ElementLike,
    FieldElement,
    FieldLike,
    NumberField,
    by_place,
    inner,
    nonzero,
    read_gamma,
)
from cyclolab.values.results import Prose, YesOrNo


def read_extension(field: FieldLike, gamma: ElementLike) -> tuple[NumberField, FieldElement]:
    """A cyclic extension, and γ as a non-zero element of its base."""
    field = NumberField(field)
    inner.require_cyclic(core(field))
    return field, nonzero(read_gamma(field, gamma), "gamma")


@guarded_class
class NormTest(Public, YesOrNo, Prose):
    """The answer to whether γ is a norm from K to F, as `NumberField.norm_test` returns it.

    K is a cyclic extension of its base F, and γ is a non-zero element of F. In an ``if`` the answer
    is true exactly if γ is a norm. Nothing in it rests on the generalised Riemann hypothesis.

    Attributes:
        field: K.
        gamma: γ, as an element of F.

    >>> cl.NumberField("Q(j)").extension("2cos(2pi/7)").norm_test("j")
    j is not a norm from Q(j, θ) to Q(j): it has order 3 modulo norms
    """

    field: NumberField
    gamma: FieldElement

    def __init__(self, field: FieldLike, gamma: ElementLike) -> None:
        self.field, self.gamma = read_extension(field, gamma)
        _ = self.is_norm  # The work is done here, within any time limit around the call.

    @cached_property
    def _symbols(self) -> list[Symbol]:
        return symbols.all_symbols(self.field, self.gamma)

    @cached_property
    def _easy_order(self) -> tuple[int, bool]:
        """A divisor of the order, and whether it is all of it, if the symbols are hard to get."""
        own = core(self.field), core(self.gamma)
        return inner.order_modulo_norms(*own) if inner.is_norm_hard(*own) else (1, False)

    @cached_property
    def order(self) -> int:
        """The order of `gamma` modulo norms, the least k > 0 for which its k-th power is a norm.

        It divides the degree of `field` over its base. It is the index of the `CyclicAlgebra` with
        this field and this `gamma`.

        >>> cl.NumberField("Q(zeta5)").norm_test(2).order
        4
        """
        divisor, is_all = self._easy_order
        if is_all:
            return divisor
        n = self.field.relative_degree
        return n // math.gcd(n, *(symbol.exponent for symbol in self._symbols))

    @property
    def is_norm(self) -> bool:
        """Whether `gamma` is the relative norm of an element of `field`, integral or not.

        >>> cl.NumberField("Q(i)").norm_test(5).is_norm
        True
        """
        return self._easy_order[0] == 1 and self.order == 1

    @property
    def symbols(self) -> ByPlace:
        """The Hasse norm symbols of `gamma`, as a dict from places of the base to fractions.

        Let σ be `NumberField.sigma` of `field`, and n its order. The fraction k/n stands for the
        symbol σᵏ, so it is 0 exactly where `gamma` is a local norm. These are the fractions of
        `CyclicAlgebra.invariants` for that σ.

        A key is a `PrimeIdeal` or a `RealPlace`. Every place that ramifies, or at which `gamma` has
        a non-zero valuation, is a key. At a place that is not a key the symbol is trivial.

        >>> cl.NumberField("Q(i)").norm_test(-3).symbols
        {(2): Fraction(0, 1), (3): Fraction(1, 2), ∞: Fraction(1, 2)}
        """
        n = self.field.relative_degree
        return by_place(
            self.field.base, ((s.place, Fraction(s.exponent, n)) for s in self._symbols)
        )

    def preimage(self) -> FieldElement:
        """A small element of `field` whose relative norm is `gamma`, checked exactly.

        Finding it may need a class group, which is slow in high degree.

        Raises:
            InputError: If `gamma` is not a norm.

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
        """The proof of the value of `order`, in words, as a paper would give it.

        Write γ for `gamma`. Its symbol at a prime that may ramify comes from the product formula
        for an auxiliary element y of the base. This y must be close to γ at that prime, close to 1
        at the other primes that may ramify, and positive at the real places that ramify. Close
        means that the quotient is 1 modulo the prime, and modulo its power in the conductor.

        Args:
            latex: Whether the text has its formulas in LaTeX, in place of plain Unicode.
            auxiliary: Your own y, such as one from a paper, as text or an exact number. It may also
                be y/γ. By default one is found where it is needed.

        Returns:
            An `Explanation`, which is a string.

        Raises:
            InputError: If ``auxiliary`` is zero, is not in the base, or does not meet the
                conditions. If it fails the congruences, the message names the moduli.

        >>> t = cl.NumberField("Q(j)").extension("2cos(2pi/7)").norm_test("j")
        >>> "of norm 79" in t.explain(auxiliary="7 - 3j")
        True
        """
        return self._explain(self.field.sigma, 1, auxiliary, algebra=False, latex=latex)

    def _explain(
        self, sigma: Automorphism, turn: int, auxiliary: ElementLike | None, **options: bool
    ) -> Explanation:
        supplied = None
        if auxiliary is None and self._easy_order == (1, True):
            return explanation.by_witness(sigma, self.gamma, self.preimage(), **options)
        if auxiliary is not None:
            y = nonzero(self.field.base(auxiliary), "the auxiliary element")
            supplied = from_auxiliary(self.field, self.gamma, y)
        return explanation.explain(sigma, turn, self.gamma, self._symbols, supplied, **options)

    def __bool__(self) -> bool:
        return self.is_norm

    def _content(self) -> object:
        return self.field, self.field.base, self.gamma

    def __repr__(self) -> str:
        route = f"a norm from {inner.name(self.field)} to {inner.name(self.field.base)}"
        if self.is_norm:
            return f"{self.gamma} is {route}"
        divisor, is_all = self._easy_order
        if divisor > 1 and not is_all and "order" not in vars(self):
            return f"{self.gamma} is not {route}: its order modulo norms is a multiple of {divisor}"
        return f"{self.gamma} is not {route}: it has order {self.order} modulo norms"
