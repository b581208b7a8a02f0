"""Fractional ideals and prime ideals."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias, cast

import gmpy2

import cyclolab as cl
from cyclolab.engine import Gen, convert, guarded_class, pari
from cyclolab.errors import InputError
from cyclolab.fields.at_prime import AtPrime
from cyclolab.fields.class_group import IdealClass, ideal_class
from cyclolab.fields.core import coercion, from_pari, monomials, naming, towers
from cyclolab.fields.core.model import Number, assembled
from cyclolab.fields.element import (
    ElementLike,
    FieldElement,
    Operand,
    comparable,
    member,
    public_element,
    require_field,
    unwrapped,
)
from cyclolab.fields.theory import normal_forms, primes, principal_ideals, quotients
from cyclolab.fields.theory.ideals import IdealModel, PrimeModel
from cyclolab.inputs.limits import MAX_EXPONENT, whole_number
from cyclolab.notation import writing
from cyclolab.notation.pasted import naming_words, parse_generators
from cyclolab.notation.symbolic import is_exact_number
from cyclolab.showing import plots
from cyclolab.values.base import is_pari
from cyclolab.values.habits import Powered
from cyclolab.values.results import FalseUnderGRH, proof_remark


@guarded_class
class Ideal(AtPrime, Powered, writing.Written):
    """A non-zero fractional ideal of the ring of integers of a number field.

    `NumberField.ideal` makes one. For ideals I and J, ``I + J`` is the sum, ``I * J`` the product,
    ``I / J`` the quotient and ``I & J`` the intersection. J may also be an ideal of a subfield, or
    a non-zero element, which stands for the ideal that it generates. ``I**k`` is a power, for a
    positive, zero or negative integer k. ``a in I`` tests an element or its text, ``J in I`` tests
    inclusion, and ``I == J`` takes the same J as the arithmetic does.

    An ideal that is prime, however it was made, also has `p`, `e`, `f`, `valuation`, `residue`,
    `below`, `relative_e`, `relative_f` and `frobenius`.

    Attributes:
        field: The number field.

    >>> K = cl.NumberField("x^2 + 5")
    >>> I = K.ideal(2, "1 + x")
    >>> I**2 == K.ideal(2), "1 - x" in I, I.is_principal()
    (True, True, False)
    """

    def __init__(self, field: cl.NumberField, *generators: IdealLike) -> None:
        self.field, self._core = field, generated_by(field, generators)._core

    @cached_property
    def _as_prime(self) -> PrimeIdeal:
        return public_prime(self.field, self._prime)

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
        # sum() begins with 0.
        return self if other == 0 else self._combine(other, pari.idealadd)

    def __mul__(self, other: Ideal | Operand) -> Ideal:
        return self._combine(other, pari.idealmul)

    def __and__(self, other: Ideal | Operand) -> Ideal:
        return self._combine(other, pari.idealintersect)

    def __truediv__(self, other: Ideal | Operand) -> Ideal:
        return self._combine(other, pari.idealdiv)

    def __rtruediv__(self, other: Ideal | Operand) -> Ideal:
        return self._combine(other, lambda nf, a, b: pari.idealdiv(nf, b, a))

    __radd__ = __add__
    __rand__ = __and__
    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> Ideal:
        exponent = whole_number(exponent, "the exponent", None, MAX_EXPONENT)
        return ideal_of(self.field, pari.idealpow(self._core.nf, self._core.hnf, exponent))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Ideal):
            number = comparable(other)
            return NotImplemented if number is None else self._is_generated_by(number)
        if self.field != other.field:
            smaller, larger = sorted((self, other), key=lambda I: I.field.degree)
            return smaller.field in larger.field and larger.field.ideal(smaller) == larger
        if isinstance(self._core, PrimeModel) and isinstance(other._core, PrimeModel):
            return primes.lies_over(self._core, other._core)
        return self._core.hnf == self.field.ideal(other)._core.hnf

    def _is_generated_by(self, value: object) -> bool:
        if is_pari(value) and from_pari.is_ideal(cast(Gen, value)):
            return self == generated_by(self.field, [value])
        if (number := coercion.find_element(self._core.field, unwrapped(value))) is None:
            return False
        element = public_element(self.field, number)
        return abs(element.norm()) == self.norm() and element in self

    def _is_written(self, text: str) -> bool:
        return self == generated_by(self.field, [text])

    def __hash__(self) -> int:
        return _hash(self.norm(), self.field.degree)

    def __contains__(self, value: object) -> bool:
        if isinstance(value, Ideal):
            return self + value == self
        if (element := member(self._core.field, value)) is None:
            return False
        if isinstance(self._core, PrimeModel):
            return self._core.valuation(element.absolute) > 0 and element.is_integral
        column = element.field.model.coordinates(element.value)
        return convert.denominator(pari.matsolve(self._core.hnf, column)) == 1

    def norm(self) -> int | Fraction:
        """The absolute norm, which for an integral ideal is its index in the ring of integers.

        It extends to fractional ideals by multiplicativity. It is an ``int`` if it is whole, and
        otherwise a ``Fraction``.

        >>> cl.NumberField("Q(i)").ideal("2 + i").norm()
        5
        """
        norm = self._core.norm
        return norm.numerator if norm.denominator == 1 else norm

    def relative_norm(self) -> Ideal:
        """The norm down to the base of the field, as an ideal of the base.

        It is generated by the relative norms of all elements of this ideal.

        >>> cl.NumberField("Q(i)").extension("sqrt(5)").ideal("sqrt(5)").relative_norm()
        (5)
        """
        return ideal_of(self.field.base, self._core.relative_norm())

    def conjugate(self) -> Ideal:
        """The image of the ideal under complex conjugation.

        Raises:
            InputError: If complex conjugation does not take the field to itself.

        >>> cl.NumberField("Q(i)").ideal("2 + i").conjugate()
        (2 - i)
        """
        return self.field.complex_conjugation(self)

    def factor(self) -> cl.Factorization:
        """The factorisation into prime ideals, as a list of pairs (prime, exponent).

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
        return isinstance(self._core, PrimeModel) or convert.denominator(self._core.hnf) == 1

    @property
    def is_prime(self) -> bool:
        """Whether the ideal is prime.

        >>> cl.NumberField("x^4 - 18x^2 + 9").ideal(3).is_prime
        False
        """
        return primes.as_prime(self._core) is not None

    @cached_property
    def basis(self) -> tuple[FieldElement, ...]:
        """A Z-basis of the ideal, in echelon form on the monomials in the field's generators.

        >>> cl.NumberField("x^2 + 5").ideal(3, "x + 1").basis
        (3, x + 1)
        """
        return self._elements(
            monomials.numbers(self._core.field, normal_forms.echelon_form(self._core))
        )

    @cached_property
    def generators(self) -> tuple[FieldElement, ...]:
        """A few elements that generate the ideal over the ring of integers.

        These are what it prints. A principal ideal may have several here, and `generator` finds a
        single one.

        >>> cl.NumberField("x^3 + x^2 - 2x - 1").ideal("x - 2").generators
        (7, x - 2)
        """
        return self._elements(normal_forms.generators(self._core))

    def reduce(self, value: ElementLike) -> FieldElement:
        """The standard representative of a number modulo this integral ideal.

        It is an algebraic integer, and congruent numbers get the same one. A denominator that is
        prime to the ideal is inverted.

        Args:
            value: An element of the field, as text or an exact number.

        Raises:
            InputError: If the ideal is not integral, or if ``value`` is not in the field or has a
                negative valuation at a prime factor of the ideal.

        >>> I = cl.NumberField("Q(i)").ideal("2 + i")
        >>> I.reduce("10 + i"), I.reduce("1/2")
        (3, 3)
        """
        number = self.field(value)
        if (found := quotients.reduce(integral(self, "a modulus")._core, number._core)) is None:
            raise InputError(f"{number} has a pole at a prime of {self}, so it has no remainder")
        return public_element(self.field, found)

    # Classes

    def ideal_class(
        self, group: cl.ClassGroup | None = None, *, certify: bool = False
    ) -> IdealClass:
        """The class of this ideal, as exponents on the generators of a class group.

        Args:
            group: A `ClassGroup` of the field, which may be a narrow or a ray class group. The
                default is the ordinary class group.
            certify: Whether to prove the class group, which can take long. Otherwise the result
                rests on the generalised Riemann hypothesis, unless ``group`` is proved or the field
                is Q.

        Returns:
            An `IdealClass`, which is a tuple that has a ``proof``.

        Raises:
            InputError: If ``group`` is no `ClassGroup`, if its generators or its modulus belong to
                another field, or if the ideal is not prime to its modulus.

        >>> cl.NumberField("x^2 + 5").ideal(2, "1 + x").ideal_class()
        (1,) (assuming GRH)
        """
        return ideal_class(self, group, certify)

    def is_principal(self, *, narrow: bool = False, certify: bool = False) -> bool | FalseUnderGRH:
        """Whether a single element generates the ideal.

        Args:
            narrow: Whether that element must be positive at all real places.
            certify: Whether to prove a "no" even if that is costly. By default it is proved only if
                that is cheap.

        Returns:
            ``True`` or ``False``, both of which are proved. A "no" that rests on the generalised
            Riemann hypothesis is a `FalseUnderGRH`, which is false in an ``if``.

        Raises:
            LimitExceeded: If a `time_limit` runs out. The answer may need the class group, which is
                slow past degree 30 or so.

        >>> cl.NumberField("x^2 - 3").ideal("x").is_principal(narrow=True)
        False
        """
        if principal_ideals.is_principal(self._core, narrow):
            return True
        proof = self._core.field.model.proof(certify, if_cheap=True)
        return False if proof == "proved" else FalseUnderGRH()

    def generator(self, *, totally_positive: bool = False, certify: bool = False) -> FieldElement:
        """A small element that generates this principal ideal.

        A generator that is returned rests on no hypothesis.

        Args:
            totally_positive: Whether it must be positive at all real places.
            certify: Whether to prove that there is none even if that is costly. By default that is
                proved only if it is cheap.

        Raises:
            InputError: If there is no such generator. The message says whether that is proved, or
                rests on the generalised Riemann hypothesis.

        >>> cl.NumberField("x^2 - 2").ideal(7, "x - 3").generator(totally_positive=True)
        -x + 3
        """
        if (found := principal_ideals.small_generator(self._core, totally_positive)) is None:
            remark = proof_remark(self._core.field.model.proof(certify, if_cheap=True))
            lack = "has no totally positive generator" if totally_positive else "is not principal"
            raise InputError(f"the ideal {self} {lack} ({remark})")
        return public_element(self.field, found)

    # Display

    def plot(self, ax: plots.Axes | None = None) -> plots.Axes:
        """Draw an ideal of a quadratic field as a plane lattice, beside the ring of integers.

        The coordinates of a point are its two embeddings if the field is real, and otherwise its
        real and imaginary parts.

        Args:
            ax: The Matplotlib axes to draw on. By default a new figure is made.

        Returns:
            The axes.

        Raises:
            InputError: If the field does not have degree 2 over Q.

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


def _hash(norm: int | Fraction, degree: int) -> int:
    """The hash of norm^(1/degree), shared by an ideal's extensions and a rational generator."""
    parts = norm.as_integer_ratio()
    divisors = (k for k in range(degree, 0, -1) if degree % k == 0)
    k = next(k for k in divisors if all(gmpy2.iroot(part, k)[1] for part in parts))
    root = Fraction(*(int(gmpy2.iroot(part, k)[0]) for part in parts))
    return hash(root if k == degree else (root, degree // k))


class _Key:
    """Lets primes be keys of a dict that a process pool unpickles in a thread, without PARI.

    ``_mark`` holds an object that the keys of one dict share, this key's place, and its norm.
    """

    field: cl.NumberField
    _mark: tuple[object, int, int] | None = None

    def __hash__(self) -> int:
        return _hash(self._mark[2], self.field.degree) if self._mark else super().__hash__()

    def __eq__(self, other: object) -> bool:
        mine, theirs = self._mark, other._mark if isinstance(other, _Key) else None
        if mine and theirs and mine[0] is theirs[0]:
            return mine[1] == theirs[1]
        return super().__eq__(other)


@guarded_class
class PrimeIdeal(_Key, Ideal):
    """A non-zero prime ideal of the ring of integers, as `NumberField.factor` returns it.

    It is an `Ideal`, with the same operators. Any `Ideal` that is prime has the same members.

    >>> (P, _), = cl.NumberField("Q(i)").factor(3)
    >>> P.p, P.e, P.f
    (3, 1, 2)
    """

    p: int
    _core: PrimeModel

    def __init__(self, field: cl.NumberField, *generators: IdealLike) -> None:
        vars(self).update(vars(public_prime(field, generated_by(field, generators)._prime)))

    def norm(self) -> int:
        """The size p^f of the residue field, where p is its characteristic and f its degree.

        >>> cl.NumberField("Q(i)").factor(3)[0][0].norm()
        9
        """
        return int(self.p**self.f)

    def __pari__(self) -> Gen:
        """PARI's prime ideal structure."""
        return self._core.prime


IdealLike: TypeAlias = Ideal | ElementLike | Sequence[Ideal | ElementLike]


def public_ideal(field: cl.NumberField, ideal: IdealModel) -> Ideal:
    """An ideal of the field's core, for users."""
    return assembled(Ideal, field=field, _core=ideal)


def public_prime(field: cl.NumberField, prime: PrimeModel) -> PrimeIdeal:
    """A prime of the field's core, for users."""
    return assembled(PrimeIdeal, field=field, _core=prime, p=prime.p, e=prime.e, f=prime.f)


def ideal_of(field: cl.NumberField, data: Gen) -> Ideal:
    """The ideal for any of PARI's forms of one."""
    return public_ideal(field, IdealModel.of(field._core, data))


def prime_of(field: cl.NumberField, data: Gen) -> PrimeIdeal:
    """The prime for PARI's structure of one."""
    return public_prime(field, PrimeModel.of(field._core, data))


def integral(ideal: Ideal, name: str) -> Ideal:
    """Refuse a fractional ideal, naming the argument."""
    if not ideal.is_integral:
        raise InputError(f"{name} must be an integral ideal, and {ideal} is not")
    return ideal


def generated_by(field: cl.NumberField, generators: Sequence[object]) -> Ideal:
    """The least ideal of the field that holds all the elements and ideals."""
    if len(generators) == 1 and isinstance(generators[0], list | tuple):
        generators = generators[0]
    if len(generators) == 1 and isinstance(generators[0], Ideal) and generators[0].field is field:
        return generators[0]
    own = require_field(field)._core
    parts = []
    for item in generators:
        if isinstance(item, str):
            coercion.check_j(own, item)
            names = naming.letter_names(own)
            with naming_words(item, names):
                parts += [coercion.evaluate_in(own, node) for node in parse_generators(item, names)]
        elif is_pari(item) and from_pari.is_ideal(cast(Gen, item)):
            parts += from_pari.ideal_generators(own, cast(Gen, item))
        elif not isinstance(item, Ideal):
            parts.append(coercion.read_element(own, unwrapped(item)))
        elif towers.is_subfield(item._core.field, own):
            parts += [towers.lift(own, a) for a in item._core.two_elements]
        else:
            raise InputError(
                f"{item} is an ideal of {item._core.field.name()}, which is not in {own.name()}"
            )
    if not any(parts):
        raise InputError("an ideal needs a generator that is not zero")
    integers = own.model.integers
    is_costly = not (integers.is_known or integers.is_factorable)
    if is_costly and (prime := primes.spanned_by(own, parts)):
        return public_ideal(field, prime)
    nf = integers.nf
    # With a rational number leading, PARI works modulo it.
    first, *others = (
        a.absolute for a in sorted(filter(None, parts), key=lambda a: a.rational is None)
    )
    start = pari.idealhnf(nf, first, others.pop(0)) if others else first
    ideal = ideal_of(field, functools.reduce(lambda a, b: pari.idealadd(nf, a, b), others, start))
    if len(parts) == 1:
        vars(ideal._core)["two_elements"] = [own.element(ideal._core.hnf[0, 0]), parts[0]]
    return ideal
