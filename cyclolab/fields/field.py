"""The number field: one class for Q, for fields over Q and for towers."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from cyclolab.engine import convert
from cyclolab.engine.exact import Exact
from cyclolab.engine.session import Gen, guarded_class, pari
from cyclolab.errors import InputError
from cyclolab.fields import (
    classes,
    cyclic,
    definitions,
    embeddings,
    factorization,
    galois,
    ideal,
    naming,
    reading,
    subfields,
    towers,
    units,
)
from cyclolab.fields.absolute import AbsoluteModel
from cyclolab.fields.element import FieldElement
from cyclolab.notation.symbolic import to_sympy

if TYPE_CHECKING:
    from cyclolab.algebras.norms import NormTest


@guarded_class
class NumberField(Exact):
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

    # Inside, the field is base[x]/(_modulus), which is monic and integral, and the user's
    # generator is x/_scale. Coefficients lie in the absolute model of the base, in y. A field
    # with several generators is also kept as the _tower that adjoins them one by one.
    _modulus: Gen
    _scale: int
    _naming: naming.Naming
    _root: embeddings.RootChoice
    _tower: NumberField | None
    _key: tuple[Any, ...]
    _memo: dict[Any, Any]

    def __new__(cls, definition: Any = "Q", *, root: Any = None) -> NumberField:
        return definitions.read_field(None, definition, root)

    def _build(self, *definition: Any) -> None:
        base, text = definition[:2]
        modulus = convert.from_text(text)
        self._assemble(modulus if base is None else base._absolute.reduce(modulus), definition)

    def _assemble(self, modulus: Gen, definition: tuple[Any, ...]) -> None:
        base, text, self._scale, self._naming, self._root, self._tower = definition
        self._definition, self._modulus, self._memo = definition, modulus, {}
        self._key = (base and base._key, text, self._scale, embeddings.root_key(self._root))
        n = int(modulus.poldegree())
        self._set(base=base or self, relative_degree=n, degree=n * (base.degree if base else 1))

    @cached_property
    def _absolute(self) -> AbsoluteModel:
        if self._tower is not None and self.base.degree == 1:
            return AbsoluteModel(self, parts=self._tower._absolute.parts)
        return AbsoluteModel(self)

    def _element(self, value: Gen) -> FieldElement:
        """The element for a polynomial in x over the base, or a coefficient of one."""
        is_reduced = value.type() == "t_POLMOD" and value.variable() == pari.x
        return FieldElement._wrap(self, value if is_reduced else pari.Mod(value, self._modulus))

    def _from_absolute(self, value: Gen) -> FieldElement:
        return self._element(self._absolute.to_relative(value))

    def _from_coordinates(self, column: Gen) -> FieldElement:
        """The element with these coordinates in PARI's integral basis."""
        return self._from_absolute(pari.nfbasistoalg(self._absolute.nf, column))

    # Elements and other fields

    def __call__(self, value: Any) -> FieldElement:
        """The element that is written as text, or equals a number or another field's element."""
        return reading.read_element(self, value)

    def __contains__(self, value: Any) -> bool:
        return reading.find_element(self, value) is not None

    @cached_property
    def generator(self) -> FieldElement:
        """The element that generates the field over its base.

        >>> cl.NumberField("2t^2 - 1").generator ** 2
        1/2
        """
        return self._element(pari.x / self._scale)

    @property
    def polynomial(self) -> Any:
        """The minimal polynomial of the generator over the base, as a SymPy ``Poly``.

        >>> cl.NumberField("Q(2cos(2pi/5))").polynomial.as_expr()
        x**2 + x - 1
        """
        import sympy

        variable = sympy.Symbol(naming.variable(self))
        terms = [c.to_sympy() for c in reversed(naming.monic_coefficients(self))]
        return sympy.Poly(terms, variable)

    def extension(self, definition: Any, *, root: Any = None) -> NumberField:
        """The field with this base that a polynomial, a number or a list of numbers generates.

        >>> cl.NumberField("Q(j)").extension("x^3 - j").degree
        6
        """
        return definitions.read_field(self, definition, root)

    def compositum(self, other: Any) -> NumberField:
        """The least subfield of C that holds both fields, over the base of this one.

        >>> cl.NumberField("Q(i)").compositum("Q(sqrt(2))") == cl.NumberField("Q(zeta8)")
        True
        """
        return towers.compositum(self, NumberField(other))

    def subfields(self, degree: int | None = None) -> list[NumberField]:
        """The subfields, or those of one degree over Q, by degree and then discriminant.

        >>> [F.discriminant for F in cl.NumberField("Q(zeta8)").subfields(2)]
        [-4, -8, 8]
        """
        return subfields.subfields(self, degree)

    # Invariants

    @cached_property
    def signature(self) -> tuple[int, int]:
        """The number of real embeddings, and of pairs of complex ones.

        >>> cl.NumberField("x^3 - 2").signature
        (1, 1)
        """
        real = int(pari.polsturm(self._absolute.polynomial))
        return real, (self.degree - real) // 2

    @property
    def is_totally_real(self) -> bool:
        """Whether every embedding is real.

        >>> cl.NumberField("x^3 - 2").is_totally_real
        False
        """
        return self.signature[1] == 0

    @cached_property
    def is_cm(self) -> bool:
        """Whether this is a totally imaginary quadratic extension of a totally real field.

        >>> cl.NumberField("Q(zeta5)").is_cm
        True
        """
        return self.signature[0] == 0 and galois.conjugation_is_central(self)

    @cached_property
    def discriminant(self) -> int:
        """The discriminant of the ring of integers over Z.

        >>> cl.NumberField("8x^3 + 4x^2 - 4x - 1").discriminant
        49
        """
        return self._absolute.discriminant()

    @cached_property
    def relative_discriminant(self) -> ideal.Ideal:
        """The discriminant over the base, an ideal of the base.

        >>> cl.NumberField("Q(j)").extension("2cos(2pi/7)").relative_discriminant
        (49)
        """
        return ideal.Ideal._of(self.base, self._absolute.relative_discriminant())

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
        return [p for p, _ in convert.factor_integer(self.discriminant)]

    @cached_property
    def different(self) -> ideal.Ideal:
        """The different over Q. Its norm is the absolute value of the discriminant.

        >>> cl.NumberField("Q(i)").different
        (2)
        """
        return ideal.Ideal._of(self, self._absolute.different())

    @cached_property
    def codifferent(self) -> ideal.Ideal:
        """The dual of the ring of integers under the trace: the inverse of the different.

        >>> cl.NumberField("Q(i)").codifferent
        (1/2)
        """
        return self.different**-1

    @cached_property
    def relative_different(self) -> ideal.Ideal:
        """The different over the base.

        >>> cl.NumberField("Q(i)").extension("sqrt(5)").relative_different.norm()
        25
        """
        return self.different / self.ideal(self.base.different)

    # Ideals

    def ideal(self, *generators: Any) -> ideal.Ideal:
        """The fractional ideal that elements, or ideals of subfields, generate.

        >>> cl.NumberField("x^3 + x^2 - 2x - 1").ideal(7, "x - 2").norm()
        7
        """
        return ideal.generated_by(self, generators)

    def factor(self, value: Any) -> factorization.Factorization:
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

    def class_group(self, *, narrow: bool = False, certify: bool = False) -> classes.ClassGroup:
        """Ideals modulo principal ones, or with ``narrow`` modulo the totally positive ones.

        The result rests on GRH unless ``certify`` asks for the proof, which can take long.

        >>> cl.NumberField("x^2 + 23").class_group(certify=True)
        class group C₃ of order 3 (proved)
        """
        return classes.class_group(self, narrow, certify)

    def units(self, *, certify: bool = False) -> units.UnitGroup:
        """The unit group. That the units are fundamental rests on GRH unless ``certify``.

        >>> cl.NumberField("x^2 - 2").units().rank
        1
        """
        return units.unit_group(self, certify)

    # Galois theory

    def automorphisms(self, *, absolute: bool = False) -> list[galois.Automorphism]:
        """The automorphisms that fix the base, or with ``absolute`` all. The identity leads.

        >>> cl.NumberField("x^2 - 2").automorphisms()
        [x ↦ x, x ↦ -x]
        """
        return galois.automorphisms(self, absolute)

    @property
    def is_galois(self) -> bool:
        """Whether the field is Galois over its base.

        >>> cl.NumberField("x^3 - 2").is_galois
        False
        """
        return self.is_cyclic or len(self.automorphisms()) == self.relative_degree

    @property
    def is_cyclic(self) -> bool:
        """Whether the field is Galois over its base, with a cyclic group.

        >>> cl.NumberField("Q(j)").extension("x^3 - 2").is_cyclic
        True
        """
        return cyclic.cyclic_group(self) is not None

    @property
    def sigma(self) -> galois.Automorphism:
        """A generator of the cyclic Galois group: the Frobenius of the least inert prime.

        >>> cl.NumberField("Q(j)").extension("2cos(2pi/7)").sigma
        θ ↦ θ² - 2
        """
        return galois.Automorphism._over_base(self, cyclic.require_cyclic(self).power(1))

    @property
    def complex_conjugation(self) -> galois.Automorphism:
        """Complex conjugation, if it takes the field to itself.

        >>> cl.NumberField("Q(j)").complex_conjugation
        j ↦ -1 - j
        """
        conjugation = galois.conjugation(self)
        if conjugation is None:
            raise InputError(
                f"complex conjugation does not take {self._name()} to itself: "
                "use a field that also holds the conjugate of its generator"
            )
        return conjugation

    def norm_test(self, gamma: Any) -> NormTest:
        """Decide whether ``gamma`` is a norm from this cyclic extension, with the reasons.

        >>> t = cl.NumberField("Q(i)").extension("sqrt(5)").norm_test("i")
        >>> t.is_norm, t.order
        (False, 2)
        """
        from cyclolab.algebras.norms import NormTest

        return NormTest(self, gamma)

    # Comparison and display

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, NumberField):
            return NotImplemented
        return self.degree == other.degree and towers.is_subfield(other, self)

    def __hash__(self) -> int:
        return hash(("NumberField", self.degree))

    def __pari__(self) -> Gen:
        """PARI's ``nf`` structure, for a monic integral polynomial in y."""
        return self._absolute.nf

    def _name(self, style: naming.Style = "text") -> str:
        return naming.short_name(self, style)

    def __repr__(self) -> str:
        return naming.description(self, "text")

    def _repr_latex_(self) -> str:
        return f"${naming.description(self, 'latex')}$"

    def _generator_in_sympy(self) -> Any:
        if "sympy" not in self._memo:
            formula = self._naming.definition
            if formula is None or formula.names():
                self._memo["sympy"] = embeddings.sympy_root(self.generator)
            else:
                self._memo["sympy"] = to_sympy(formula, {})
        return self._memo["sympy"]
