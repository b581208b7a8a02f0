"""The number field: one class for Q, for fields over Q and for towers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, SupportsComplex, SupportsFloat, TypeAlias

import cyclolab as cl
from cyclolab import pickles
from cyclolab.engine import Gen, Public, cached, guarded, guarded_class
from cyclolab.fields import (
    class_fields,
    congruences,
    embedding,
    factorization,
    norm_equations,
    polynomials,
    symmetry,
    unit_group,
)
from cyclolab.fields.automorphism import Automorphism, public_automorphism
from cyclolab.fields.core import definitions, display, reading, towers
from cyclolab.fields.core.model import Field
from cyclolab.fields.element import ElementLike, FieldElement, public_element, unwrapped
from cyclolab.fields.field_list import Fields
from cyclolab.fields.ideal import Ideal, IdealLike, generated_by, ideal_of
from cyclolab.fields.listings import Listing
from cyclolab.fields.places import RealPlace, real_places
from cyclolab.fields.theory import cyclic, galois, presentation, subfields
from cyclolab.limits import MAX_DEGREE, whole_number
from cyclolab.notation import writing
from cyclolab.results import Proof

Point: TypeAlias = SupportsComplex | SupportsFloat | str


@guarded_class
class NumberField(Public):
    """A finite extension of Q inside the complex numbers, with a base field.

    ``definition`` is a polynomial or equation in any letter, a name such as ``"Q(i)"``, a list
    of generators, or a SymPy polynomial or number. A polynomial stands for its largest real root,
    else the root of largest real part in the upper half plane; ``root`` picks the nearest other.
    Two fields are equal when they are the same subfield of C, however they were written.

    Attributes:
        base: The field below this one: Q, unless it was made by `extension`.
        degree: The degree over Q.
        relative_degree: The degree over the base.
        proof: ``"GRH"`` for a class field that is the one asked for only under that hypothesis.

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
        return public_element(self, reading.read_element(self._core, unwrapped(value)))

    def __contains__(self, value: object) -> bool:
        return reading.find_element(self._core, unwrapped(value)) is not None

    @cached_property
    def generator(self) -> FieldElement:
        """The element that generates the field over its base.

        >>> cl.NumberField("2t^2 - 1").generator ** 2
        1/2
        """
        return public_element(self, self._core.generator)

    @property
    def polynomial(self) -> Any:
        """The minimal polynomial of the generator over the base, as a SymPy ``Poly``.

        >>> cl.NumberField("Q(2cos(2pi/5))").polynomial.as_expr()
        x**2 + x - 1
        """
        import sympy

        variable = sympy.Symbol(display.variable(self._core))
        terms = [display.to_sympy(c) for c in reversed(display.monic_coefficients(self._core))]
        return sympy.Poly(terms, variable)

    def extension(self, definition: FieldLike, *, root: Point | None = None) -> NumberField:
        """The field with this base that a polynomial, a number or a list of numbers generates.

        >>> cl.NumberField("Q(j)").extension("x^3 - j").degree
        6
        """
        return _read_field(self._core, definition, root)

    def compositum(self, other: FieldLike) -> NumberField:
        """The least subfield of C that holds both fields, over the base of this one.

        >>> cl.NumberField("Q(i)").compositum("Q(sqrt(2))") == cl.NumberField("Q(zeta8)")
        True
        """
        return public_field(towers.compositum(self._core, NumberField(other)._core))

    subfields = symmetry.subfields
    simplified = symmetry.simplified
    over = symmetry.over
    maps_to = embedding.maps_to
    is_isomorphic = embedding.is_isomorphic
    roots = polynomials.roots
    factor_polynomial = polynomials.factor_polynomial

    # Invariants

    @cached_property
    def signature(self) -> tuple[int, int]:
        """The number of real embeddings, and of pairs of complex ones.

        >>> cl.NumberField("x^3 - 2").signature
        (1, 1)
        """
        return self._core.model.signature

    @property
    def real_places(self) -> tuple[RealPlace, ...]:
        """The real embeddings as places, in the order of ``element.embeddings()``.

        >>> cl.NumberField("x^2 - 2").real_places
        (∞₁, ∞₂)
        """
        return real_places(self._core)

    @property
    def is_totally_real(self) -> bool:
        """Whether every embedding is real.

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
        return self.signature[0] == 0 and galois.conjugation_is_central(self._core)

    @cached_property
    def discriminant(self) -> int:
        """The discriminant of the ring of integers over Z.

        >>> cl.NumberField("8x^3 + 4x^2 - 4x - 1").discriminant
        49
        """
        return self._core.model.discriminant

    @cached_property
    def relative_discriminant(self) -> Ideal:
        """The discriminant over the base, an ideal of the base.

        >>> cl.NumberField("Q(j)").extension("2cos(2pi/7)").relative_discriminant
        (49)
        """
        return ideal_of(self.base, self._core.model.relative_discriminant())

    @cached_property
    def integral_basis(self) -> tuple[FieldElement, ...]:
        """A Z-basis of the ring of integers, in echelon form in the generators.

        >>> cl.NumberField("x^2 - 5").integral_basis
        (1, (x + 1)/2)
        """
        basis = presentation.echelon_order(self._core, self._core.model.integers.basis)
        return tuple(public_element(self, number) for number in basis)

    @property
    def ramified_primes(self) -> list[int]:
        """The rational primes that divide the discriminant.

        >>> cl.NumberField("Q(zeta15)").ramified_primes
        [3, 5]
        """
        return list(self._core.model.integers.ramified_primes)

    @cached_property
    def different(self) -> Ideal:
        """The different over Q. Its norm is the absolute value of the discriminant.

        >>> cl.NumberField("Q(i)").different
        (2)
        """
        return ideal_of(self, self._core.model.nf.nf_get_diff())

    @cached_property
    def codifferent(self) -> Ideal:
        """The dual of the ring of integers under the trace: the inverse of the different.

        >>> cl.NumberField("Q(i)").codifferent
        (1/2)
        """
        return self.different**-1

    @cached_property
    def relative_different(self) -> Ideal:
        """The different over the base.

        >>> cl.NumberField("Q(i)").extension("sqrt(5)").relative_different.norm()
        25
        """
        return self.different / self.ideal(self.base.different)

    # Ideals

    def ideal(self, *generators: IdealLike) -> Ideal:
        """The fractional ideal that elements, or ideals of subfields, generate.

        >>> cl.NumberField("x^3 + x^2 - 2x - 1").ideal(7, "x - 2").norm()
        7
        """
        return generated_by(self, generators)

    def factor(self, value: Ideal | ElementLike) -> factorization.Factorization:
        """The prime ideals of a number, an element or an ideal, as pairs (prime, exponent).

        >>> [(P.norm(), e) for P, e in cl.NumberField("Q(i)").factor(10)]
        [(2, 2), (5, 1), (5, 1)]
        """
        return factorization.factor(self, value)

    def splitting(self, primes: Iterable[int] | None = None) -> factorization.SplittingTable:
        """A table of how rational primes split: by default the ramified ones and those below 30.

        >>> cl.NumberField("Q(i)").splitting([2, 3, 5])
        p  (p)   e  f  behaviour
        2  𝔭²    2  1  totally ramified
        3  𝔭     1  2  inert
        5  𝔭₁𝔭₂  1  1  splits completely
        """
        return factorization.splitting(self, primes)

    ideals = congruences.ideals
    chinese = congruences.chinese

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

    galois_group = symmetry.galois_group
    galois_closure = symmetry.galois_closure
    fixed_field = symmetry.fixed_field

    def automorphisms(self, *, absolute: bool = False) -> Listing[Automorphism]:
        """The automorphisms that fix the base, or with ``absolute`` all. The identity leads.

        >>> cl.NumberField("x^2 - 2").automorphisms()
        [x ↦ x, x ↦ -x]
        """
        return Listing(
            public_automorphism(self, s) for s in galois.automorphisms(self._core, bool(absolute))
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
        """A generator of the cyclic Galois group: the Frobenius of the least inert prime.

        >>> cl.NumberField("Q(j)").extension("2cos(2pi/7)").sigma
        θ ↦ θ² - 2
        """
        return public_automorphism(self, cyclic.require_cyclic(self._core).automorphism(1))

    @property
    def complex_conjugation(self) -> Automorphism:
        """Complex conjugation, if it takes the field to itself.

        >>> cl.NumberField("Q(j)").complex_conjugation
        j ↦ -1 - j
        """
        return public_automorphism(self, galois.require_conjugation(self._core))

    # Norms

    hilbert_symbol = norm_equations.hilbert_symbol
    solve_norm = norm_equations.solve_norm

    def norm_test(self, gamma: ElementLike) -> cl.NormTest:
        """Decide whether ``gamma`` is a norm from this cyclic extension, with the reasons.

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
        remark = writing.words(display.UNDER_GRH, style) * (self.proof == "GRH")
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
    result = object.__new__(NumberField)
    result.base = public_field(field.below) if field.below else result
    result.degree, result.relative_degree, result._core = field.degree, field.relative_degree, field
    return result


def _read_field(base: Field | None, definition: FieldLike, root: Point | None) -> NumberField:
    inner = (
        definition._core
        if isinstance(definition, NumberField | polynomials.Polynomial)
        else unwrapped(definition)
    )
    return public_field(definitions.read_field(base, inner, root))


@guarded
def cyclic_subfields(order: int, degree: int) -> Fields:
    """The subfields of Q(ζ_order) that are cyclic of this degree over Q, by discriminant.

    For a prime order there is one for each degree that divides order - 1.

    >>> cl.cyclic_subfields(13, 3)[0]
    Q(x), where x³ + x² - 4x + 1 = 0
    >>> [K.discriminant for K in cl.cyclic_subfields(63, 3)]
    [49, 81, 3969, 3969]
    """
    order = whole_number(order, "the order", 1, 10**7)
    degree = whole_number(degree, "the degree", 1, MAX_DEGREE)
    return Fields(map(public_field, subfields.of_cyclotomic_field(order, degree)))
