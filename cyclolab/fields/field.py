"""The number field: one class for Q, for fields over Q and for towers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, SupportsComplex, SupportsFloat, TypeAlias

import cyclolab as cl
from cyclolab import pickles
from cyclolab.engine import Gen, Public, cached, guarded, guarded_class, pari
from cyclolab.fields import (
    class_fields,
    embedding,
    factorization,
    galois_theory,
    ideal_methods,
    norm_equations,
    polynomials,
    unit_group,
)
from cyclolab.fields.automorphism import Automorphism, public_automorphism
from cyclolab.fields.core import coercion, definitions, display, naming, towers
from cyclolab.fields.core.model import Field, assembled
from cyclolab.fields.element import ElementLike, FieldElement, member, public_element, unwrapped
from cyclolab.fields.field_list import Fields
from cyclolab.fields.ideal import Ideal, IdealLike, generated_by, ideal_of
from cyclolab.fields.listings import Listing
from cyclolab.fields.places import RealPlace, real_places
from cyclolab.fields.theory import conjugates, cyclic, galois_groups, normal_forms, subfields
from cyclolab.inputs.limits import MAX_DEGREE, whole_number
from cyclolab.notation import writing
from cyclolab.notation.pasted import naming_words
from cyclolab.values.results import Proof

Point: TypeAlias = SupportsComplex | SupportsFloat | str


@guarded_class
class NumberField(Public):
    """A number field K: a subfield of the complex numbers that has finite degree over Q.

    K has a base field F, which is Q unless K was made over another, as by `extension` or `over`.
    Degrees, discriminants, norms and traces are over Q, and over F if their names begin with
    "relative". Galois theory is over F.

    Call the field for a `FieldElement`, as in ``K("x + 1")``. The call takes text in the letters of
    the field, an ``int``, a ``Fraction``, a SymPy number, or an element of any field if its value
    lies in K. A float is refused, as it is not exact. In text, i is √-1 and j is exp(2πi/3).
    ``a in K`` asks whether a number lies in K. ``K == L`` asks whether two fields are the same
    subfield of C, however they were written and whatever their bases.

    Args:
        definition: An irreducible polynomial or equation in any letter, such as ``"x^2 - x - 1"``;
            a name such as ``"Q(i, sqrt(5))"``; an algebraic number such as ``"2cos(2pi/7)"``; or a
            list of polynomials and numbers. Each is text or a SymPy expression. A single
            `Polynomial` or `FieldElement` will do too. A `NumberField` is returned as it is. The
            default is Q.
        root: A real or complex number. The polynomial stands for its root that is nearest to it. By
            default it stands for its largest real root, else for the root of largest real part in
            the upper half plane.

    Raises:
        InputError: If ``definition`` cannot be read, has a letter that nothing defines, or is a
            reducible polynomial. Also if ``root`` is given without a polynomial, or is equally near
            to two roots.
        LimitExceeded: If the degree over Q is above 512.

    Attributes:
        base: The base field F. The base of Q is Q.
        degree: The degree [K : Q].
        relative_degree: The degree [K : F].
        proof: ``"GRH"`` for a result of `hilbert_class_field` that is the Hilbert class field only
            under the generalised Riemann hypothesis. Otherwise ``"proved"``.

    >>> K = cl.NumberField("x^3 + x^2 - 2x - 1")
    >>> K.degree, K.signature, K.discriminant
    (3, (3, 0), 49)
    >>> K == cl.NumberField("Q(2cos(2pi/7))")
    True
    """

    base: NumberField
    degree: int
    relative_degree: int
    proof: Proof = "proved"
    _core: Field

    def __new__(cls, definition: FieldLike = "Q", *, root: Point | None = None) -> NumberField:
        return _read_field(None, definition, root)

    @staticmethod
    def _public(field: Field) -> NumberField:
        return public_field(field)

    # Elements and other fields

    def __call__(self, value: ElementLike) -> FieldElement:
        """The element that is written as text, or equals a number or another field's element."""
        return public_element(self, coercion.read_element(self._core, unwrapped(value)))

    def __contains__(self, value: object) -> bool:
        if isinstance(value, NumberField):
            return towers.is_subfield(value._core, self._core)
        return member(self._core, value) is not None

    def _is_written(self, text: str) -> bool:
        return self == NumberField(text)

    @cached_property
    def generator(self) -> FieldElement:
        """The element that generates the field over its base.

        It is the chosen root of the defining polynomial, and need not be an algebraic integer. If
        several numbers were adjoined at once, as in Q(i, √5), it is a combination of them.

        >>> cl.NumberField("2t^2 - 1").generator ** 2
        1/2
        """
        return public_element(self, self._core.generator)

    @property
    def polynomial(self) -> Any:
        """The monic minimal polynomial of `generator` over the base, as a SymPy ``Poly``.

        >>> cl.NumberField("Q(2cos(2pi/5))").polynomial.as_expr()
        x**2 + x - 1
        """
        own = self._core
        terms = list(map(own.base.from_absolute, pari.Vecrev(own.minimal_polynomial)))
        return display.polynomial_in_sympy(terms, display.variable(own))

    def extension(self, definition: FieldLike, *, root: Point | None = None) -> NumberField:
        """The field made by adjoining roots or numbers to this one, which becomes its base.

        Args:
            definition: A polynomial that is irreducible over this field, in a letter that this
                field does not use; an algebraic number; a list of those; or a field, whose
                generators are adjoined. The forms are those that `NumberField` takes.
            root: A real or complex number. The polynomial stands for its root that is nearest to
                it. By default it stands for its largest real root, else for the root of largest
                real part in the upper half plane.

        Raises:
            InputError: If ``definition`` cannot be read, or is a polynomial that has no new letter,
                has a coefficient outside this field, or is reducible over it. Also if ``root`` is
                given without a polynomial, or is equally near to two roots.
            LimitExceeded: If the degree over Q would be above 512.

        >>> cl.NumberField("Q(j)").extension("x^3 - j").degree
        6
        """
        return _read_field(self._core, definition, root)

    def compositum(self, other: FieldLike) -> NumberField:
        """The least subfield of C that contains both fields. It has the base of this one.

        Args:
            other: A field, or a definition that `NumberField` takes.

        Raises:
            InputError: If ``other`` defines no field.
            LimitExceeded: If the degree over Q would be above 512.

        >>> cl.NumberField("Q(i)").compositum("Q(sqrt(2))") == cl.NumberField("Q(zeta8)")
        True
        """
        return public_field(towers.compositum(self._core, NumberField(other)._core))

    subfields = galois_theory.subfields
    simplified = galois_theory.simplified
    over = galois_theory.over
    maps_to = embedding.maps_to
    is_isomorphic = embedding.is_isomorphic
    roots = polynomials.roots
    factor_polynomial = polynomials.factor_polynomial

    # Invariants

    @cached_property
    def signature(self) -> tuple[int, int]:
        """The pair (r₁, r₂) that counts the real embeddings and the conjugate pairs of the others.

        The degree over Q is r₁ + 2r₂.

        >>> cl.NumberField("x^3 - 2").signature
        (1, 1)
        """
        return self._core.model.signature

    @property
    def real_places(self) -> tuple[RealPlace, ...]:
        """The embeddings of the field in the real numbers, each as a `RealPlace`.

        Their order is that of `FieldElement.embeddings`.

        >>> cl.NumberField("x^2 - 2").real_places
        (∞₁, ∞₂)
        """
        return real_places(self._core)

    @property
    def is_totally_real(self) -> bool:
        """Whether every embedding of the field in C has its image in the real numbers.

        >>> cl.NumberField("x^3 - 2").is_totally_real
        False
        """
        return self._core.model.is_totally_real

    @cached_property
    def is_cm(self) -> bool:
        """Whether this is a totally imaginary quadratic extension of a totally real field.

        >>> cl.NumberField("Q(zeta5)").is_cm
        True
        """
        return self.signature[0] == 0 and conjugates.conjugation_is_central(self._core)

    @cached_property
    def discriminant(self) -> int:
        """The discriminant of the field over Q, with its sign.

        It is det(Tr(ωₖωₗ)), where the ωₖ are a Z-basis of the ring of integers and Tr is the trace
        to Q.

        >>> cl.NumberField("8x^3 + 4x^2 - 4x - 1").discriminant
        49
        """
        return self._core.model.discriminant

    @cached_property
    def relative_discriminant(self) -> Ideal:
        """The discriminant of the field over its base, as an `Ideal` of the base.

        It is the norm of `relative_different` down to the base. Its prime factors are the primes of
        the base that ramify.

        >>> cl.NumberField("Q(j)").extension("2cos(2pi/7)").relative_discriminant
        (49)
        """
        return ideal_of(self.base, self._core.model.relative_discriminant())

    @cached_property
    def integral_basis(self) -> tuple[FieldElement, ...]:
        """A Z-basis of the ring of integers.

        It is in echelon form on the monomials in the generators of the field.

        >>> cl.NumberField("x^2 - 5").integral_basis
        (1, (x + 1)/2)
        """
        basis = normal_forms.echelon_order(self._core, self._core.model.integers.basis)
        return tuple(public_element(self, number) for number in basis)

    @property
    def ramified_primes(self) -> list[int]:
        """The rational primes that ramify, which are those that divide `discriminant`.

        >>> cl.NumberField("Q(zeta15)").ramified_primes
        [3, 5]
        """
        return list(self._core.model.integers.ramified_primes)

    @cached_property
    def different(self) -> Ideal:
        """The different over Q, the `Ideal` whose inverse is `codifferent`.

        Its norm is the absolute value of `discriminant`.

        >>> cl.NumberField("Q(i)").different
        (2)
        """
        return ideal_of(self, self._core.model.nf.nf_get_diff())

    @cached_property
    def codifferent(self) -> Ideal:
        """The dual of the ring of integers under the trace form, as a fractional `Ideal`.

        It consists of the a for which the trace of ab to Q lies in Z for every algebraic integer b
        of the field. It is the inverse of `different`.

        >>> cl.NumberField("Q(i)").codifferent
        (1/2)
        """
        return self.different**-1

    @cached_property
    def relative_different(self) -> Ideal:
        """The different over the base, as an `Ideal` of this field.

        It is the different of this field over Q, divided by that of the base.

        >>> cl.NumberField("Q(i)").extension("sqrt(5)").relative_different.norm()
        25
        """
        return self.different / self.ideal(self.base.different)

    # Ideals

    def ideal(self, *generators: IdealLike) -> Ideal:
        """The fractional ideal of the ring of integers that the arguments generate.

        Args:
            *generators: Elements of the field, as text or exact numbers, and ideals of the field or
                of its subfields. One list of them will do, and so will text such as
                ``"(7, x - 2)"``, as an ideal prints.

        Raises:
            InputError: If there is no generator other than zero, if a number is not in the field,
                or if an ideal belongs to a field that is not a subfield.

        >>> cl.NumberField("x^3 + x^2 - 2x - 1").ideal(7, "x - 2").norm()
        7
        """
        return generated_by(self, generators)

    def factor(self, value: Ideal | ElementLike) -> factorization.Factorization:
        """The factorisation of an ideal, or of the ideal of an element, into prime ideals.

        Args:
            value: A non-zero element of the field, as text or an exact number; an `Ideal` of the
                field or of a subfield; or text such as ``"(7, x - 2)"``.

        Returns:
            A `Factorization`, which is a list of pairs (prime, exponent). The primes of a
            denominator have negative exponents.

        Raises:
            InputError: If ``value`` is zero, is not in the field, or is an ideal of a field that is
                not a subfield.

        >>> [(P.norm(), e) for P, e in cl.NumberField("Q(i)").factor(10)]
        [(2, 2), (5, 1), (5, 1)]
        """
        return factorization.factor(self, value)

    def splitting(self, primes: Iterable[int] | None = None) -> factorization.SplittingTable:
        """A table of how rational primes factor into prime ideals of this field.

        Args:
            primes: A list of prime numbers. The default is those below 30 and those that ramify.

        Returns:
            A `SplittingTable`, which maps each prime number to its `Factorization`.

        Raises:
            InputError: If ``primes`` is not a list of prime numbers.

        >>> cl.NumberField("Q(i)").splitting([2, 3, 5])
        p  (p)   e  f  behaviour
        2  𝔭²    2  1  totally ramified
        3  𝔭     1  2  inert
        5  𝔭₁𝔭₂  1  1  splits completely
        """
        return factorization.splitting(self, primes)

    ideals = ideal_methods.ideals
    chinese = ideal_methods.chinese

    @cached_property
    def _whole_ring(self) -> Ideal:
        return self.ideal(1)

    # Classes and units

    class_group = class_fields.class_group
    ray_class_group = class_fields.ray_class_group
    hilbert_class_field = class_fields.hilbert_class_field
    cyclic_extensions = class_fields.cyclic_extensions
    units = unit_group.units

    # Galois theory

    galois_group = galois_theory.galois_group
    galois_closure = galois_theory.galois_closure
    fixed_field = galois_theory.fixed_field

    def automorphisms(self, *, absolute: bool = False) -> Listing[Automorphism]:
        """The automorphisms of the field that fix every element of its base.

        The identity is first. For a cyclic extension they are the powers of `sigma`, in order.

        Args:
            absolute: Whether to list all automorphisms over Q, also those that move the base.

        Raises:
            LimitExceeded: If a `time_limit` runs out.

        >>> cl.NumberField("x^2 - 2").automorphisms()
        [x ↦ x, x ↦ -x]
        """
        return Listing(
            public_automorphism(self, s)
            for s in galois_groups.automorphisms(self._core, bool(absolute))
        )

    @property
    def is_galois(self) -> bool:
        """Whether the field is Galois over its base.

        >>> cl.NumberField("x^3 - 2").is_galois
        False
        """
        return cyclic.is_galois(self._core)

    @property
    def is_cyclic(self) -> bool:
        """Whether the field is Galois over its base, with a cyclic group.

        >>> cl.NumberField("Q(j)").extension("x^3 - 2").is_cyclic
        True
        """
        return cyclic.cyclic_group(self._core) is not None

    @property
    def sigma(self) -> Automorphism:
        """The standard generator σ of the Galois group of a field that is cyclic over its base.

        It is the Frobenius automorphism of the least prime that is inert and does not divide the
        discriminant of the polynomial. That is a prime of Q if the polynomial is already cyclic
        over Q, and otherwise a prime of degree one in the base.

        Raises:
            InputError: If the field is not cyclic over its base.

        >>> cl.NumberField("Q(j)").extension("2cos(2pi/7)").sigma
        θ ↦ θ² - 2
        """
        return public_automorphism(self, cyclic.require_cyclic(self._core).automorphism(1))

    @property
    def complex_conjugation(self) -> Automorphism:
        """Complex conjugation, as an `Automorphism` of the field. It may move the base.

        Raises:
            InputError: If complex conjugation does not take the field to itself.

        >>> cl.NumberField("Q(j)").complex_conjugation
        j ↦ -1 - j
        """
        return public_automorphism(self, conjugates.require_conjugation(self._core))

    # Norms

    hilbert_symbol = norm_equations.hilbert_symbol
    solve_norm = norm_equations.solve_norm

    def norm_test(self, gamma: ElementLike) -> cl.NormTest:
        """Decide whether an element γ of the base F is a norm from this field K.

        K must be cyclic over F. The answer comes from Hasse's norm theorem, and does not rest on
        the generalised Riemann hypothesis. For other extensions, use `solve_norm`.

        Args:
            gamma: γ, a non-zero element of F, as text or an exact number.

        Returns:
            A `NormTest`, with the verdict, the order of γ modulo norms, and the reasons.

        Raises:
            InputError: If K is not cyclic over F, or if ``gamma`` is zero or not in F.

        >>> t = cl.NumberField("Q(i)").extension("sqrt(5)").norm_test("i")
        >>> t.is_norm, t.order
        (False, 2)
        """
        return cl.NormTest(self, gamma)

    # Comparison and display

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, NumberField):
            return NotImplemented
        return towers.is_same(self._core, other._core)

    def __hash__(self) -> int:
        return hash(("NumberField", self.degree))

    def __pari__(self) -> Gen:
        """PARI's ``nf`` structure, for a monic integral polynomial in y."""
        return self._core.model.nf

    def _description(self, style: writing.Style) -> str:
        remark = writing.words(display.UNDER_GRH, style) if self.proof == "GRH" else ""
        return display.description(self._core, style) + remark

    def __repr__(self) -> str:
        return self._description("text")

    def _repr_latex_(self) -> str:
        return f"${self._description('latex')}$"

    def __reduce__(self) -> pickles.Reduced:
        state = {"proof": self.proof} if self.proof == "GRH" else {}
        return pickles.load, (pickles.VERSION, "public_field", [self._core], state)


FieldLike: TypeAlias = NumberField | polynomials.PolynomialLike | Sequence[ElementLike]


@cached
def public_field(field: Field) -> NumberField:
    """The one public object of a field. Making it needs no PARI."""
    result = assembled(
        NumberField, degree=field.degree, relative_degree=field.relative_degree, _core=field
    )
    result.base = public_field(field.below) if field.below else result
    return result


def _read_field(base: Field | None, definition: FieldLike, root: Point | None) -> NumberField:
    inner = (
        definition._core
        if isinstance(definition, NumberField | polynomials.Polynomial)
        else unwrapped(definition)
    )
    with naming_words(inner, naming.letter_names(base) if base else ()):
        return public_field(definitions.read_field(base, inner, root))


@guarded
def cyclic_subfields(order: int, degree: int) -> Fields:
    """The subfields of a cyclotomic field that are cyclic of a given degree over Q.

    The cyclotomic field is Q(ζₘ), where ζₘ = exp(2πi/m). For a prime m there is one subfield for
    each degree that divides m - 1.

    Args:
        order: m, a positive integer.
        degree: The degree of the subfields over Q.

    Returns:
        A `Fields` list, by rising absolute value of the discriminant. It may be empty.

    Raises:
        InputError: If ``order`` or ``degree`` is not a positive integer.
        LimitExceeded: If ``order`` is above 10⁷, or ``degree`` is above 512.

    >>> cl.cyclic_subfields(13, 3)[0]
    Q(x), where x³ + x² - 4x + 1 = 0
    >>> [K.discriminant for K in cl.cyclic_subfields(63, 3)]
    [49, 81, 3969, 3969]
    """
    order = whole_number(order, "the order", 1, 10**7)
    degree = whole_number(degree, "the degree", 1, MAX_DEGREE)
    return Fields(map(public_field, subfields.of_cyclotomic_field(order, degree)))
