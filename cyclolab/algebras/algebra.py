"""Cyclic algebras."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from cyclolab.algebras import certificates, zero_divisors
from cyclolab.algebras.element import AlgebraElement, AlgebraElementLike, read_element
from cyclolab.algebras.explanation import Explanation
from cyclolab.algebras.norms import NormTest, read_gamma
from cyclolab.algebras.order import Order, public_order
from cyclolab.algebras.orders import model as orders
from cyclolab.certifying import checked
from cyclolab.engine import Public, core, guarded_class, pari
from cyclolab.errors import InputError
from cyclolab.fields import inner
from cyclolab.fields.automorphism import Automorphism, public_automorphism
from cyclolab.fields.core import display, naming
from cyclolab.fields.element import ElementLike, FieldElement
from cyclolab.fields.field import FieldLike, NumberField
from cyclolab.fields.ideal import Ideal, PrimeIdeal
from cyclolab.fields.places import Place
from cyclolab.fields.theory import cyclic
from cyclolab.notation import writing
from cyclolab.notation.tree import Node
from cyclolab.notation.writing import Style, written


@guarded_class
class CyclicAlgebra(Public):
    """The algebra (K/F, σ, γ): the sums Σ xₖ·eᵏ over K, with e·x = σ(x)·e and eⁿ = γ.

    ``field`` is K, cyclic over its base F. ``sigma`` is an automorphism or the image of the
    generator, by default ``field.sigma``. Nothing about the algebra is conditional on GRH.

    Attributes:
        field: K.
        gamma: γ, an element of F.
        degree: n = [K : F].

    >>> K = cl.NumberField("Q(i)").extension("sqrt(5)")
    >>> cl.CyclicAlgebra(K, "i")
    the cyclic algebra (Q(i, √5)/Q(i), √5 ↦ -√5, i) of degree 2 and index 2: a division algebra
    """

    field: NumberField
    gamma: FieldElement
    degree: int
    _exponent: int

    def __init__(
        self, field: FieldLike, gamma: ElementLike, sigma: Automorphism | ElementLike | None = None
    ) -> None:
        self.field = field = NumberField(field)
        cyclic.require_cyclic(core(field))
        self.gamma, self.degree = read_gamma(field, gamma), field.relative_degree
        self._exponent = 1 if sigma is None else _exponent(field, sigma)

    @cached_property
    def _test(self) -> NormTest:
        return NormTest(self.field, self.gamma)

    @property
    def _turn(self) -> int:
        """The field's own generator is σ to this power."""
        return pow(self._exponent, -1, self.degree)

    @cached_property
    def sigma(self) -> Automorphism:
        """σ.

        >>> cl.CyclicAlgebra("Q(zeta5)", 2, sigma="zeta5^3").sigma
        ζ₅ ↦ ζ₅³
        """
        group = cyclic.require_cyclic(core(self.field))
        return public_automorphism(self.field, group.automorphism(self._exponent))

    @property
    def index(self) -> int:
        """The degree of the division algebra that this is a matrix algebra over.

        >>> cl.CyclicAlgebra("Q(zeta9)", -1).index
        2
        """
        return self._test.order

    @property
    def is_division(self) -> bool:
        """Whether every non-zero element has an inverse: the index is the degree.

        >>> cl.CyclicAlgebra("Q(i)", -1).is_division
        True
        """
        return self.index == self.degree

    @property
    def invariants(self) -> dict[Place, Fraction]:
        """The Hasse invariants that are not zero, in [0, 1), by place of the base.

        At an unramified prime with Frobenius σᵏ the invariant is k·v(γ)/n. A place has ``p``,
        its rational prime, which is None at a real place.

        >>> cl.CyclicAlgebra("Q(i)", -1).invariants
        {(2): Fraction(1, 2), ∞: Fraction(1, 2)}
        """
        symbols = self._test.symbols.items()
        return {place: value * self._turn % 1 for place, value in symbols if value}

    def explain(self, *, latex: bool = False, auxiliary: ElementLike | None = None) -> Explanation:
        """The proof of the index as a paper would give it. See `NormTest.explain`.

        >>> "it is a division algebra" in cl.CyclicAlgebra("Q(i)", -1).explain()
        True
        """
        return self._test._explain(self.sigma, self._turn, auxiliary, algebra=True, latex=latex)

    def certificate(self) -> dict[str, Any]:
        """The evidence for the index in plain JSON values, for `check_certificate`.

        The base's ring of integers must have one generator, as those of quadratic, cyclotomic and
        real cyclotomic fields do. If none is found, that is an `InputError`.

        >>> cl.check_certificate(cl.CyclicAlgebra("Q(i)", -1).certificate()).is_valid
        True
        """
        return checked(certificates.evidence(self.field, self.gamma, self.index)[0])

    def element(self, coefficients: Sequence[ElementLike]) -> AlgebraElement:
        """The element Σ xₖ·eᵏ, from x₀, x₁, … in K. Those left out are zero.

        >>> cl.CyclicAlgebra("Q(i)", -1).element(["1 + i", 2]).reduced_norm()
        6
        """
        return AlgebraElement(self, coefficients)

    def __call__(self, value: AlgebraElementLike) -> AlgebraElement:
        """An element from its text, a number of K, or the list of its layers.

        >>> cl.CyclicAlgebra("Q(i)", -1)("e*i + i*e + 1/e")
        -e
        """
        return read_element(self, value)

    def zero_divisor(self) -> AlgebraElement:
        """A non-zero element of reduced norm 0. It is an error in a division algebra.

        >>> cl.CyclicAlgebra("Q(i)", 2).zero_divisor().reduced_norm()
        0
        """
        if self.is_division:
            raise InputError("a division algebra has no zero divisor")
        return zero_divisors.find(self)

    @property
    def natural_order_discriminant(self) -> Ideal:
        """The discriminant d(K/F)ⁿ·γ^(n(n-1)) of the order ⊕ O_K·eᵏ, for an integral γ.

        >>> cl.CyclicAlgebra("Q(i)", -1).natural_order_discriminant
        (16)
        """
        if not self.gamma.is_integral:
            raise InputError(f"the natural order needs an integral gamma, and {self.gamma} is not")
        n = self.degree
        return (self.field.relative_discriminant * self.gamma ** (n - 1)) ** n

    @property
    def maximal_order_discriminant(self) -> Ideal:
        """The discriminant of any maximal order: Π 𝔭^(n²(1 - 1/m)), m being the local index.

        >>> cl.CyclicAlgebra("Q(i)", -1).maximal_order_discriminant
        (4)
        """
        n, result = self.degree, self.field.base.ideal(1)
        for place, invariant in self.invariants.items():
            if isinstance(place, PrimeIdeal):
                result *= (place ** (n - n // invariant.denominator)) ** n
        return result

    @property
    def is_natural_order_maximal(self) -> bool:
        """Whether the natural order is a maximal order.

        >>> K = cl.NumberField("Q(i)").extension("sqrt(5)")
        >>> cl.CyclicAlgebra(K, "i").is_natural_order_maximal
        True
        """
        return self.natural_order_discriminant == self.maximal_order_discriminant

    def natural_order(self) -> Order:
        """The order ⊕ O_K·eᵏ. Where γ has a pole 𝔭^-v, layer k is multiplied by 𝔭^⌈kv/n⌉.

        >>> cl.CyclicAlgebra("Q(i)", -1).natural_order().basis
        (1, i, e, i·e)
        """
        return public_order(orders.natural(self))

    def maximal_order(self) -> Order:
        """A maximal order that holds the natural one. Which it is may depend on PARI's version.

        It is checked to be a ring, with the discriminant `maximal_order_discriminant`.

        >>> cl.CyclicAlgebra("Q(zeta9)", -1).maximal_order().discriminant
        (387420489)
        """
        return self._maximal_order

    @cached_property
    def _maximal_order(self) -> Order:
        bad = [place for place in self._test.symbols if isinstance(place, PrimeIdeal)]
        return public_order(orders.maximal(self, bad))

    def order(self, generators: Iterable[AlgebraElementLike]) -> Order:
        """The least ring that holds the generators and the integers of the centre.

        It is an error if that is no order: not integral, or too small to span the algebra.

        >>> cl.CyclicAlgebra("Q(i)", -1).order(["2i", "e"]).discriminant
        (256)
        """
        return Order(self, generators)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, CyclicAlgebra):
            return NotImplemented
        return self is other or (self.gamma == other.gamma and self.sigma == other.sigma)

    def __hash__(self) -> int:
        return hash((self.degree, self.gamma))

    def _verdict(self) -> str:
        kind = "a division algebra" if self.is_division else "not a division algebra"
        return f" of degree {self.degree} and index {self.index}: {kind}"

    def _name(self, style: Style) -> str:
        fields = f"{inner.name(self.field, style)}/{inner.name(self.field.base, style)}"
        sigma, gamma = written(self.sigma, style), written(self.gamma, style)
        if style == "latex":
            sigma = sigma if len(sigma) <= 120 else r"\sigma"
            return rf"\left({fields},\ {sigma},\ {gamma}\right)"
        return f"({fields}, {sigma if len(sigma) <= 60 else 'σ'}, {gamma})"

    def __repr__(self) -> str:
        return f"the cyclic algebra {self._name('text')}{self._verdict()}"

    def _repr_latex_(self) -> str:
        return rf"${self._name('latex')}\text{{{self._verdict()}}}$"

    @property
    def _letters(self) -> dict[str, AlgebraElement]:
        """The elements outside K that have a letter."""
        e = [0, 1] if self.degree > 1 else [self.gamma]
        return {naming.unused(core(self.field), "e"): AlgebraElement(self, e)}

    @property
    def _numbers(self) -> NumberField:
        """The field of the numbers in the text of an element."""
        return self.field

    def _as_written(self, echelon: list[AlgebraElement]) -> list[AlgebraElement]:
        """A Z-basis in echelon form on the layers, in that form on the letters."""
        return echelon

    def _write(self, element: AlgebraElement, style: Style) -> str:
        layers = map(display.terms, map(core, element.coefficients))
        terms = {(*key, k): c for k, layer in enumerate(layers) for key, c in layer.items()}
        e = Node("name", name=naming.unused(core(self.field), "e"))
        return writing.polynomial(terms, [*core(self.field).letters, e], style)


def _exponent(field: NumberField, sigma: Automorphism | ElementLike) -> int:
    """The k for which ``sigma`` is the field's own generator to the k-th power."""
    try:
        given = sigma if isinstance(sigma, Automorphism) else Automorphism(field, sigma)
    except InputError as error:
        raise InputError(f"sigma: {error}") from None
    if given.field != field or given(y := inner.from_absolute(field.base, pari.y)) != y:
        raise InputError(
            f"sigma must be an automorphism of {inner.name(field)} that fixes the base"
        )
    automorphism = given if given.field is field else Automorphism(field, given(field.generator))
    n = field.relative_degree
    k = cyclic.require_cyclic(core(field)).exponent_of(core(automorphism).image.polynomial)
    if math.gcd(k, n) > 1:
        raise InputError(
            f"sigma ({automorphism}) has order {n // math.gcd(k, n)}, so it does not generate "
            f"the Galois group, which has order {n}"
        )
    return k


def name_of(algebra: CyclicAlgebra) -> str:
    """An algebra's name, without its index."""
    return algebra._name("text")
