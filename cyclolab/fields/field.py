"""The number field: one class for Q, for fields over Q and for towers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, SupportsComplex, SupportsFloat, TypeAlias

import cyclolab as cl
from cyclolab import pickles
from cyclolab.engine import Gen, Public, cached, guarded, guarded_class, pari
from cyclolab.fields import factorization
from cyclolab.fields.automorphism import Automorphism, public_automorphism
from cyclolab.fields.core import definitions, display, reading, towers
from cyclolab.fields.core.model import Field
from cyclolab.fields.element import ElementLike, FieldElement, public_element, unwrapped
from cyclolab.fields.groups import ClassGroup, UnitGroup
from cyclolab.fields.ideal import Ideal, IdealLike, generated_by, ideal_of
from cyclolab.fields.theory import cyclic, galois, subfields, units
from cyclolab.limits import MAX_DEGREE, whole_number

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

    >>> K = cl.NumberField("x^3 + x^2 - 2x - 1")
    >>> K.degree, K.signature, K.discriminant
    (3, (3, 0), 49)
    >>> K == cl.NumberField("Q(2cos(2pi/7))")
    True
    """

    base: NumberField
    degree: int
    relative_degree: int
    _core: Field

    def __new__(cls, definition: FieldLike = "Q", *, root: Point | None = None) -> NumberField:
        return _read_field(None, definition, root)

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

    def subfields(self, degree: int | None = None) -> list[NumberField]:
        """The subfields, or those of one degree over Q, by degree and then discriminant.

        >>> [F.discriminant for F in cl.NumberField("Q(zeta8)").subfields(2)]
        [-4, -8, 8]
        """
        return list(map(public_field, subfields.subfields(self._core, degree)))

    # Invariants

    @cached_property
    def signature(self) -> tuple[int, int]:
        """The number of real embeddings, and of pairs of complex ones.

        >>> cl.NumberField("x^3 - 2").signature
        (1, 1)
        """
        return self._core.model.signature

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
        return self.ideal(1).basis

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

    def class_group(self, *, narrow: bool = False, certify: bool = False) -> ClassGroup:
        """Ideals modulo principal ones, or with ``narrow`` modulo the totally positive ones.

        The result rests on GRH unless ``certify`` asks for the proof, which can take long.

        >>> cl.NumberField("x^2 + 23").class_group(certify=True)
        class group C₃ of order 3 (proved)
        """
        bnf = self._core.model.class_bnf
        ordinary = bnf.bnf_get_cyc(), bnf.bnf_get_gen()
        cycles, ideals = pari.bnfnarrow(bnf)[1:3] if narrow else ordinary
        generators = tuple(ideal_of(self, I) for I in ideals)
        proof = self._core.model.proof(certify)
        return ClassGroup(tuple(map(int, cycles)), proof, bool(narrow), generators)

    def units(self, *, certify: bool = False) -> UnitGroup:
        """The unit group. That the units are fundamental rests on GRH unless ``certify``.

        >>> cl.NumberField("x^2 - 2").units().rank
        1
        """
        order, numbers = units.simplest_generators(self._core)
        root, *fundamental = (public_element(self, number) for number in numbers)
        return UnitGroup(root, order, tuple(fundamental), self._core.model.proof(certify))

    # Galois theory

    def automorphisms(self, *, absolute: bool = False) -> list[Automorphism]:
        """The automorphisms that fix the base, or with ``absolute`` all. The identity leads.

        >>> cl.NumberField("x^2 - 2").automorphisms()
        [x ↦ x, x ↦ -x]
        """
        return [public_automorphism(self, s) for s in galois.automorphisms(self._core, absolute)]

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
        return self.degree == other.degree and towers.is_subfield(other._core, self._core)

    def __hash__(self) -> int:
        return hash(("NumberField", self.degree))

    def __pari__(self) -> Gen:
        """PARI's ``nf`` structure, for a monic integral polynomial in y."""
        return self._core.model.nf

    def __repr__(self) -> str:
        return display.description(self._core, "text")

    def _repr_latex_(self) -> str:
        return f"${display.description(self._core, 'latex')}$"

    def __reduce__(self) -> pickles.Reduced:
        return pickles.load, (pickles.VERSION, "public_field", [self._core], {})


FieldLike: TypeAlias = NumberField | ElementLike | Sequence[ElementLike]


@cached
def public_field(field: Field) -> NumberField:
    """The one public object of a field. Making it needs no PARI."""
    result = object.__new__(NumberField)
    result.base = public_field(field.below) if field.below else result
    result.degree, result.relative_degree, result._core = field.degree, field.relative_degree, field
    return result


def _read_field(base: Field | None, definition: FieldLike, root: Point | None) -> NumberField:
    inner = definition._core if isinstance(definition, NumberField) else unwrapped(definition)
    return public_field(definitions.read_field(base, inner, root))


@guarded
def cyclic_subfields(order: int, degree: int) -> list[NumberField]:
    """The subfields of Q(ζ_order) that are cyclic of this degree over Q, by discriminant.

    For a prime order there is one for each degree that divides order - 1.

    >>> cl.cyclic_subfields(13, 3)
    [Q(x), where x³ + x² - 4x + 1 = 0]
    >>> [K.discriminant for K in cl.cyclic_subfields(63, 3)]
    [49, 81, 3969, 3969]
    """
    order = whole_number(order, "the order", 1, 10**7)
    degree = whole_number(degree, "the degree", 1, MAX_DEGREE)
    return list(map(public_field, subfields.of_cyclotomic_field(order, degree)))
