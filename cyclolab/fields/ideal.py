"""Fractional ideals and prime ideals."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

import cyclolab as cl
from cyclolab import plots
from cyclolab.engine import Gen, Public, convert, guarded_class, pari
from cyclolab.errors import InputError
from cyclolab.fields.core import naming, reading, towers
from cyclolab.fields.core.model import Number
from cyclolab.fields.element import (
    ElementLike,
    FieldElement,
    Operand,
    nonzero,
    public_element,
    unwrapped,
)
from cyclolab.fields.theory import classes, presentation
from cyclolab.fields.theory.ideals import IdealModel, PrimeModel
from cyclolab.limits import MAX_EXPONENT, whole_number
from cyclolab.notation import writing
from cyclolab.notation.parser import parse_generators
from cyclolab.notation.symbolic import is_exact_number
from cyclolab.results import FalseUnderGRH, proof_remark


@guarded_class
class Ideal(Public, writing.Written):
    """A non-zero fractional ideal of a field's ring of integers, made by ``field.ideal``.

    Attributes:
        field: Its field.

    >>> K = cl.NumberField("x^2 + 5")
    >>> I = K.ideal(2, "1 + x")
    >>> I**2 == K.ideal(2), "1 - x" in I, I.is_principal()
    (True, True, False)
    """

    field: cl.NumberField
    _core: IdealModel

    def __init__(self, field: cl.NumberField, *generators: IdealLike) -> None:
        self.field, self._core = field, generated_by(field, generators)._core

    def _elements(self, numbers: Iterable[Number]) -> tuple[FieldElement, ...]:
        return tuple(public_element(self.field, number) for number in numbers)

    # Arithmetic

    def _combine(self, other: object, operation: Callable[[Gen, Gen, Gen], Gen]) -> Ideal:
        field = self.field
        if isinstance(other, Ideal | FieldElement):
            field = other.field if other.field.degree > field.degree else field
        elif not is_exact_number(other):
            return NotImplemented  # type: ignore[no-any-return]
        a, b = generated_by(field, [self])._core, generated_by(field, [other])._core
        return ideal_of(field, operation(a.nf, a.hnf, b.hnf))

    def __add__(self, other: Ideal | Operand) -> Ideal:
        return self._combine(other, pari.idealadd)

    def __mul__(self, other: Ideal | Operand) -> Ideal:
        return self._combine(other, pari.idealmul)

    def __and__(self, other: Ideal | Operand) -> Ideal:
        return self._combine(other, pari.idealintersect)

    def __truediv__(self, other: Ideal | Operand) -> Ideal:
        return self._combine(other, pari.idealdiv)

    def __rtruediv__(self, other: Ideal | Operand) -> Ideal:
        return self._combine(other, lambda nf, a, b: pari.idealdiv(nf, b, a))

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> Ideal:
        exponent = whole_number(exponent, "the exponent", None, MAX_EXPONENT)
        return ideal_of(self.field, pari.idealpow(self._core.nf, self._core.hnf, exponent))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Ideal):
            return NotImplemented
        return self.field == other.field and self._core.hnf == self.field.ideal(other)._core.hnf

    def __hash__(self) -> int:
        return hash(("Ideal", self.norm()))

    def __contains__(self, value: object) -> bool:
        if isinstance(value, Ideal):
            return self + value == self
        element = reading.find_element(self._core.field, unwrapped(value))
        if element is None:
            return False
        column = element.field.model.coordinates(element.value)
        return convert.denominator(pari.matsolve(self._core.hnf, column)) == 1

    def norm(self) -> int | Fraction:
        """The index in the ring of integers, extended to fractional ideals by multiplicativity.

        >>> cl.NumberField("Q(i)").ideal("2 + i").norm()
        5
        """
        norm = self._core.norm
        return norm.numerator if norm.denominator == 1 else norm

    def relative_norm(self) -> Ideal:
        """The norm down to the base, an ideal of the base.

        >>> cl.NumberField("Q(i)").extension("sqrt(5)").ideal("sqrt(5)").relative_norm()
        (5)
        """
        result = self.field.base.ideal(1)
        for prime, exponent in self.factor():
            result *= prime.below ** (exponent * prime.relative_f)
        return result

    def conjugate(self) -> Ideal:
        """The image under complex conjugation.

        >>> cl.NumberField("Q(i)").ideal("2 + i").conjugate()
        (2 - i)
        """
        return self.field.complex_conjugation(self)

    def factor(self) -> cl.Factorization:
        """The prime factors, as pairs (prime, exponent).

        >>> len(cl.NumberField("Q(i)").ideal(5).factor())
        2
        """
        return self.field.factor(self)

    @property
    def is_integral(self) -> bool:
        """Whether the ideal lies in the ring of integers.

        >>> cl.NumberField("Q(i)").codifferent.is_integral
        False
        """
        return convert.denominator(self._core.hnf) == 1

    @property
    def is_prime(self) -> bool:
        """Whether the ideal is prime.

        >>> cl.NumberField("x^4 - 18x^2 + 9").ideal(3).is_prime
        False
        """
        if not self.is_integral or not pari.isprime(self._core.hnf[0, 0]):
            return False
        return [exponent for _, exponent in self.factor()] == [1]

    @cached_property
    def basis(self) -> tuple[FieldElement, ...]:
        """A Z-basis, in echelon form in the field's generators.

        >>> cl.NumberField("x^2 + 5").ideal(3, "x + 1").basis
        (3, x + 1)
        """
        return self._elements(presentation.echelon_basis(self._core))

    @cached_property
    def generators(self) -> tuple[FieldElement, ...]:
        """A few elements that generate the ideal. These are what it prints.

        >>> cl.NumberField("x^3 + x^2 - 2x - 1").ideal("x - 2").generators
        (7, x - 2)
        """
        return self._elements(presentation.generators(self._core))

    # Principality

    def is_principal(self, *, narrow: bool = False, certify: bool = False) -> bool | FalseUnderGRH:
        """Whether one element, with ``narrow`` one positive at all real places, generates it.

        ``True`` and ``False`` are proved. Where the proof of a "no" is costly and ``certify``
        is not set, the result is a false value that prints as ``False (assuming GRH)``.

        >>> cl.NumberField("x^2 - 3").ideal("x").is_principal(narrow=True)
        False
        """
        if classes.is_principal(self._core, narrow):
            return True
        proof = self._core.field.model.proof(certify, if_cheap=True)
        return False if proof == "proved" else FalseUnderGRH()

    def generator(self, *, totally_positive: bool = False, certify: bool = False) -> FieldElement:
        """A small element that generates the ideal. It is an error if there is none.

        >>> cl.NumberField("x^2 - 2").ideal(7, "x - 3").generator(totally_positive=True)
        -x + 3
        """
        found = classes.small_generator(self._core, totally_positive)
        if found is None:
            remark = proof_remark(self._core.field.model.proof(certify, if_cheap=True))
            lack = "has no totally positive generator" if totally_positive else "is not principal"
            raise InputError(f"the ideal {self} {lack} ({remark})")
        return public_element(self.field, found)

    # Display

    def plot(self, ax: plots.Axes | None = None) -> plots.Axes:
        """Draw an ideal of a quadratic field among the integers, and return the Matplotlib axes.

        >>> cl.NumberField("Q(i)").ideal("2 + i").plot().get_xlabel()
        'real part'
        """
        import numpy as np

        field = self.field
        if field.degree != 2:
            raise InputError(
                f"only a quadratic field lies in a plane; this has degree {field.degree}"
            )

        def matrix(ideal: Ideal) -> Any:
            basis = map(field._core.from_coordinates, ideal._core.reduced_columns())
            points = np.array([a.embeddings() for a in self._elements(basis)]).T
            return points if field.is_totally_real else np.array([points[0].real, points[0].imag])

        real = ("one real embedding", "the other real embedding")
        labels = real if field.is_totally_real else ("real part", "imaginary part")
        title = f"${self._text('latex')}$ in ${field._core.name('latex')}$"
        return plots.plane_lattice(matrix(self), labels, title, ax, matrix(field.ideal(1)))

    def _text(self, style: writing.Style = "text") -> str:
        inner = ", ".join(a._text(style) for a in self.generators)
        return rf"\left({inner}\right)" if style == "latex" and "frac" in inner else f"({inner})"

    def __pari__(self) -> Gen:
        """The Hermite normal form on the integral basis of ``field.__pari__()``."""
        return self._core.hnf


@guarded_class
class PrimeIdeal(Ideal):
    """A prime ideal, as ``field.factor`` returns it.

    Attributes:
        p: The rational prime below it.

    >>> (P, _), = cl.NumberField("Q(i)").factor(3)
    >>> P.p, P.e, P.f
    (3, 1, 2)
    """

    p: int
    _core: PrimeModel

    def __init__(self, field: cl.NumberField, *generators: IdealLike) -> None:
        ideal = generated_by(field, generators)
        if not ideal.is_prime:
            raise InputError(f"the ideal {ideal} is not prime")
        vars(self).update(vars(ideal.factor()[0][0]))

    @cached_property
    def e(self) -> int:
        """The ramification index over Q.

        >>> cl.NumberField("Q(i)").factor(2)[0][0].e
        2
        """
        return int(self._core.prime.pr_get_e())

    @cached_property
    def f(self) -> int:
        """The residue degree over Q.

        >>> cl.NumberField("Q(i)").factor(3)[0][0].f
        2
        """
        return int(self._core.prime.pr_get_f())

    def norm(self) -> int:
        """The size p^f of the residue field.

        >>> cl.NumberField("Q(i)").factor(3)[0][0].norm()
        9
        """
        return int(self.p**self.f)

    def valuation(self, value: Ideal | ElementLike) -> int:
        """The exponent of this prime in a non-zero number, element or ideal.

        >>> cl.NumberField("Q(i)").factor(2)[0][0].valuation(12)
        4
        """
        if isinstance(value, Ideal):
            hnf = self.field.ideal(value)._core.hnf
            return int(pari.idealval(self._core.nf, hnf, self._core.prime))
        element = nonzero(self.field(value), "the argument of a valuation")
        return int(pari.nfeltval(self._core.nf, element._core.absolute, self._core.prime))

    @cached_property
    def below(self) -> PrimeIdeal:
        """The prime of the base that this one divides.

        >>> cl.NumberField("Q(i)").extension("sqrt(5)").factor("2 + i")[0][0].below
        (2 + i)
        """
        return next(q for q, _ in self.field.base.factor(self.p) if self.valuation(q) > 0)

    @property
    def relative_e(self) -> int:
        """The ramification index over the base.

        >>> cl.NumberField("Q(i)").extension("sqrt(5)").factor(2)[0][0].relative_e
        1
        """
        return self.e // self.below.e

    @property
    def relative_f(self) -> int:
        """The residue degree over the base.

        >>> cl.NumberField("Q(i)").extension("sqrt(5)").factor(2)[0][0].relative_f
        2
        """
        return self.f // self.below.f

    def frobenius(self) -> cl.Automorphism:
        """The automorphism over the base with a ↦ a^q modulo this unramified prime.

        Here q is the norm of the prime below.

        >>> cl.NumberField("Q(zeta5)").factor(2)[0][0].frobenius()
        ζ₅ ↦ ζ₅²
        """
        field, nf = self.field, self._core.nf
        if not field.is_galois:
            raise InputError(
                f"{field._core.name()} is not Galois over its base, so it has no Frobenius elements"
            )
        if self.relative_e > 1:
            raise InputError(
                f"{self} is ramified over the base, so it has no single Frobenius element"
            )
        residue, size = pari.nfmodprinit(nf, self._core.prime), self.below.norm()
        basis = self._elements(map(field._core.from_absolute, nf.nf_get_zk()))

        def reduced(element: FieldElement) -> Gen:
            return pari.nfmodpr(nf, element._core.absolute, residue)

        candidates = field.automorphisms()
        powers = [(w, reduced(w) ** size) for w in basis]
        return next(s for s in candidates if all(reduced(s(w)) == power for w, power in powers))

    def __pari__(self) -> Gen:
        """PARI's prime ideal structure."""
        return self._core.prime


IdealLike: TypeAlias = Ideal | ElementLike | Sequence[Ideal | ElementLike]


def ideal_of(field: cl.NumberField, data: Gen) -> Ideal:
    """The ideal for any of PARI's forms of one."""
    result = object.__new__(Ideal)
    result.field, result._core = field, IdealModel.of(field._core, data)
    return result


def prime_of(field: cl.NumberField, data: Gen) -> PrimeIdeal:
    """The prime for PARI's structure of one."""
    result, model = object.__new__(PrimeIdeal), PrimeModel.of(field._core, data)
    e, f = int(data.pr_get_e()), int(data.pr_get_f())
    vars(result).update(field=field, _core=model, p=model.p, e=e, f=f)
    return result


def generated_by(field: cl.NumberField, generators: Sequence[object]) -> Ideal:
    """The least ideal of the field that holds all the elements and ideals."""
    if len(generators) == 1 and isinstance(generators[0], list | tuple):
        generators = generators[0]
    if len(generators) == 1 and isinstance(generators[0], Ideal) and generators[0].field is field:
        return generators[0]
    own, nf, parts = field._core, field._core.model.nf, []
    for item in generators:
        if isinstance(item, str):
            reading.check_j(own, item)
            nodes = parse_generators(item, naming.names(own))
            parts += [reading.evaluate_in(own, node) for node in nodes]
        elif not isinstance(item, Ideal):
            parts.append(reading.read_element(own, unwrapped(item)))
        elif towers.is_subfield(source := item._core.field, own):
            pair = pari.idealtwoelt(item._core.nf, item._core.hnf)
            parts += [towers.lift(own, source.from_coordinates(a)) for a in pair]
        else:
            raise InputError(f"{item} is an ideal of {source.name()}, which is not in {own.name()}")
    if not any(parts):
        raise InputError("an ideal needs a generator that is not zero")
    hnfs = [pari.idealhnf(nf, a.absolute) for a in parts if a]
    return ideal_of(field, functools.reduce(lambda a, b: pari.idealadd(nf, a, b), hnfs))
