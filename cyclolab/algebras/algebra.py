"""Cyclic algebras."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from cyclolab.algebras import certificates, zero_divisors
from cyclolab.algebras.element import AlgebraElement, AlgebraElementLike, read_element
from cyclolab.algebras.explanation import Explanation
from cyclolab.algebras.norms import NormTest, read_gamma
from cyclolab.algebras.order import Order, public_order
from cyclolab.algebras.orders import model as orders
from cyclolab.certifying.envelope import checked
from cyclolab.engine import Public, core, guarded_class, pari
from cyclolab.errors import InputError
from cyclolab.fields import inner
from cyclolab.fields.automorphism import Automorphism, public_automorphism
from cyclolab.fields.element import ElementLike, FieldElement
from cyclolab.fields.field import FieldLike, NumberField
from cyclolab.fields.ideal import Ideal, PrimeIdeal
from cyclolab.fields.places import ByPlace, by_place
from cyclolab.notation import writing
from cyclolab.notation.tree import Node
from cyclolab.notation.writing import Style, written


@guarded_class
class CyclicAlgebra(Public):
    """The cyclic algebra (K/F, σ, γ).

    K is a number field that is cyclic of degree n over its base F, σ generates the Galois group of
    K over F, and γ is a non-zero element of F. The algebra consists of the sums
    x₀ + x₁·e + … + xₙ₋₁·eⁿ⁻¹ with all xₖ in K, where e·x = σ(x)·e for x in K, and eⁿ = γ. Its
    centre is F, and its dimension over F is n². Nothing about it rests on the generalised Riemann
    hypothesis.

    Call the algebra for an `AlgebraElement`, as in ``A("1 + e")``. The call takes text in e and the
    letters of K, in which products keep their order; an element of K; or a list, as `element` does.
    ``==`` asks whether two algebras have the same K, σ and γ, not whether they are isomorphic.

    Args:
        field: K with its base F, as `NumberField.extension` makes it. A definition that
            `NumberField` takes will do, such as ``"Q(zeta5)"``, which has the base Q.
        gamma: γ, as text or an exact number.
        sigma: σ, as an `Automorphism` or as the image of the generator of K. The default is
            `NumberField.sigma`.

    Raises:
        InputError: If K is not cyclic over F, if ``gamma`` is zero or not in F, or if ``sigma`` is
            not a generator of the Galois group of K over F.

    Attributes:
        field: K. The centre F is ``field.base``.
        gamma: γ, as an element of F.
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
        inner.require_cyclic(core(field))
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
        """The generator σ of the Galois group for which e·x = σ(x)·e, for every x in `field`.

        >>> cl.CyclicAlgebra("Q(zeta5)", 2, sigma="zeta5^3").sigma
        ζ₅ ↦ ζ₅³
        """
        group = inner.require_cyclic(core(self.field))
        return public_automorphism(self.field, group.automorphism(self._exponent))

    @property
    def index(self) -> int:
        """The degree m of the division algebra over which this algebra is a ring of matrices.

        That division algebra has dimension m² over the centre. The index divides `degree`, and is
        the least m > 0 for which the m-th power of `gamma` is a norm from `field` to its base.

        >>> cl.CyclicAlgebra("Q(zeta9)", -1).index
        2
        """
        return self._test.order

    @property
    def is_division(self) -> bool:
        """Whether every non-zero element has an inverse, which is when `index` equals `degree`.

        >>> cl.CyclicAlgebra("Q(i)", -1).is_division
        True
        """
        return self.index == self.degree

    @property
    def invariants(self) -> ByPlace:
        """The non-zero Hasse invariants, as a dict from places of the centre to fractions.

        A key is a `PrimeIdeal` or a `RealPlace`. Its ``p`` is the prime number below it, or None at
        a real place. The values lie between 0 and 1, and their sum is an integer.

        The sign is fixed as follows, for the algebra (K/F, σ, γ) of degree n. At a prime of F that
        is unramified in K, with Frobenius σᵏ and valuation v, the invariant is k·v(γ)/n modulo 1.

        >>> cl.CyclicAlgebra("Q(i)", -1).invariants
        {(2): Fraction(1, 2), ∞: Fraction(1, 2)}
        """
        symbols = self._test_without_powers.symbols.items() if self.index > 1 else []
        pairs = ((place, value * self._turn % 1) for place, value in symbols if value)
        return by_place(self.field.base, pairs)

    @cached_property
    def _test_without_powers(self) -> NormTest:
        """An n-th power in γ changes no invariant, so one that is hard to factor is left out."""
        if not inner.is_norm_hard(core(self.field), core(self.gamma)):
            return self._test
        rest, _ = inner.without_powers(core(self.gamma), self.degree)
        return NormTest(self.field, inner.public(rest))

    def explain(self, *, latex: bool = False, auxiliary: ElementLike | None = None) -> Explanation:
        """The proof of the value of `index`, in words, as a paper would give it.

        Args:
            latex: Whether the text has its formulas in LaTeX, in place of plain Unicode.
            auxiliary: An element of the centre to argue from, as `NormTest.explain` describes. By
                default one is found where it is needed.

        Returns:
            An `Explanation`, which is a string.

        Raises:
            InputError: If ``auxiliary`` is zero, is not in the centre, or does not meet the
                conditions in `NormTest.explain`.

        >>> "it is a division algebra" in cl.CyclicAlgebra("Q(i)", -1).explain()
        True
        """
        return self._test._explain(self.sigma, self._turn, auxiliary, algebra=True, latex=latex)

    def certificate(self) -> dict[str, Any]:
        """A proof of the value of `index` that `check_certificate` verifies without PARI.

        Returns:
            A dict of plain JSON values.

        Raises:
            InputError: If no y is found for which Z[y] is the ring of integers of the centre.
                Quadratic, cyclotomic and real cyclotomic fields have one.
            LimitExceeded: If `degree` is above 128, or if over Q the degree of `field` is above 256
                or that of the centre is above 64.

        >>> cl.check_certificate(cl.CyclicAlgebra("Q(i)", -1).certificate()).is_valid
        True
        """
        return checked(certificates.evidence(self.field, self.gamma, self.index)[0])

    def element(self, coefficients: Sequence[ElementLike]) -> AlgebraElement:
        """The element x₀ + x₁·e + … + xₙ₋₁·eⁿ⁻¹ with given coefficients, where n is `degree`.

        Args:
            coefficients: The list x₀, x₁, … of elements of `field`, as text or exact numbers. Those
                left out at the end are zero.

        Raises:
            InputError: If ``coefficients`` is not a list of at most n elements of `field`.

        >>> cl.CyclicAlgebra("Q(i)", -1).element(["1 + i", 2]).reduced_norm()
        6
        """
        return AlgebraElement(self, coefficients)

    def __call__(self, value: AlgebraElementLike) -> AlgebraElement:
        """An element from its text, an element of `field`, or the list of its coefficients.

        >>> cl.CyclicAlgebra("Q(i)", -1)("e*i + i*e + 1/e")
        -e
        """
        return read_element(self, value)

    def zero_divisor(self) -> AlgebraElement:
        """A non-zero element of reduced norm 0, which shows that this is no division algebra.

        Its matrix is singular. Finding it may need a class group, which is slow in high degree.

        Raises:
            InputError: If this is a division algebra.

        >>> cl.CyclicAlgebra("Q(i)", 2).zero_divisor().reduced_norm()
        0
        """
        if self.is_division:
            raise InputError("a division algebra has no zero divisor")
        return zero_divisors.find(self)

    @property
    def natural_order_discriminant(self) -> Ideal:
        """The discriminant of `natural_order`, as an `Ideal` of the centre.

        For the algebra (K/F, σ, γ) of degree n it is dⁿ·γ^(n(n-1)), where d is the relative
        discriminant of K over F. The normalisation is that of `Order.discriminant`.

        Raises:
            InputError: If γ is not an algebraic integer. Use ``natural_order().discriminant`` then.

        >>> cl.CyclicAlgebra("Q(i)", -1).natural_order_discriminant
        (16)
        """
        if not self.gamma.is_integral:
            raise InputError(f"the natural order needs an integral gamma, and {self.gamma} is not")
        n = self.degree
        return (self.field.relative_discriminant * self.gamma ** (n - 1)) ** n

    @property
    def maximal_order_discriminant(self) -> Ideal:
        """The discriminant that all maximal orders share, as an `Ideal` of the centre.

        It is the product of 𝔭^(n²(1 - 1/m)) over the prime ideals 𝔭 of the centre, where n is
        `degree` and m is the denominator of the Hasse invariant at 𝔭. The normalisation is that of
        `Order.discriminant`.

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
        """Whether `natural_order` is a maximal order.

        Raises:
            InputError: If `gamma` is not an algebraic integer. Use ``natural_order().is_maximal``
                then.

        >>> K = cl.NumberField("Q(i)").extension("sqrt(5)")
        >>> cl.CyclicAlgebra(K, "i").is_natural_order_maximal
        True
        """
        return self.natural_order_discriminant == self.maximal_order_discriminant

    def natural_order(self) -> Order:
        """The order of the sums x₀ + x₁·e + … + xₙ₋₁·eⁿ⁻¹ with algebraic integers xₖ of `field`.

        Here n is `degree`. If `gamma` is not integral, these sums need not form a ring. Then, for
        each prime 𝔭 of the centre at which it has a valuation -v < 0, xₖ must also be divisible by
        𝔭^⌈kv/n⌉.

        Raises:
            LimitExceeded: If the dimension of the algebra over Q is above 1024.

        >>> cl.CyclicAlgebra("Q(i)", -1).natural_order().basis
        (1, i, e, i·e)
        """
        return public_order(orders.natural(self))

    def maximal_order(self) -> Order:
        """A maximal order that contains `natural_order`.

        It is checked to be a ring with the discriminant `maximal_order_discriminant`, which proves
        that it is maximal. Which maximal order it is may differ between versions of PARI.

        Raises:
            LimitExceeded: If the dimension of the algebra over Q is above 1024.

        References:
            Ivanyos and Rónyai, "Finding maximal orders in semisimple algebras over Q", for the
            primes that are wildly ramified in `field`.

        >>> cl.CyclicAlgebra("Q(zeta9)", -1).maximal_order().discriminant
        (387420489)
        """
        return self._maximal_order

    @cached_property
    def _maximal_order(self) -> Order:
        bad = [place for place in self._test.symbols if isinstance(place, PrimeIdeal)]
        return public_order(orders.maximal(self, bad))

    def order(self, generators: Iterable[AlgebraElementLike]) -> Order:
        """The `Order` that some elements generate as a ring, with the integers of the centre.

        Args:
            generators: A list of elements of the algebra, in any form that calling it takes.

        Raises:
            InputError: If ``generators`` is not a list of elements of the algebra, or if their ring
                is no order, because it has an element that is not integral or does not span the
                algebra.
            LimitExceeded: If the dimension of the algebra over Q is above 1024.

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

    def _where(self, style: Style) -> str:
        """What the letters in the name stand for, if that is short."""
        field = core(self._numbers)
        if len(text := inner.where(field)) > 110:
            return ""
        return text if style == "text" else inner.where(field, style)

    def __repr__(self) -> str:
        return f"the cyclic algebra {self._name('text')}{self._verdict()}{self._where('text')}"

    def _repr_latex_(self) -> str:
        name = rf"{self._name('latex')}\text{{{self._verdict()}}}"
        where = self._where("latex").replace(", where", "where")
        return writing.latex_array([name, where], "l") if where else f"${name}$"

    @property
    def _letters(self) -> dict[str, AlgebraElement]:
        """The elements outside K that have a letter."""
        e = [0, 1] if self.degree > 1 else [self.gamma]
        return {inner.unused_letter(core(self.field), "e"): AlgebraElement(self, e)}

    @property
    def _numbers(self) -> NumberField:
        """The field of the numbers in the text of an element."""
        return self.field

    def _as_written(self, echelon: list[AlgebraElement]) -> list[AlgebraElement]:
        """A Z-basis in echelon form on the layers, in that form on the letters."""
        return echelon

    def _write(self, element: AlgebraElement, style: Style) -> str:
        layers = map(inner.terms, map(core, element.coefficients))
        terms = {(*key, k): c for k, layer in enumerate(layers) for key, c in layer.items()}
        e = Node("name", name=inner.unused_letter(core(self.field), "e"))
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
    k = inner.require_cyclic(core(field)).exponent_of(core(automorphism).image.polynomial)
    if math.gcd(k, n) > 1:
        raise InputError(
            f"sigma ({automorphism}) has order {n // math.gcd(k, n)}, so it does not generate "
            f"the Galois group, which has order {n}"
        )
    return k


def name_of(algebra: CyclicAlgebra) -> str:
    """An algebra's name, without its index."""
    return algebra._name("text")
