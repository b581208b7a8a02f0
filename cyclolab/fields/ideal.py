"""Fractional ideals and prime ideals."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from cyclolab import plots
from cyclolab.engine import convert, forms
from cyclolab.engine.exact import Exact
from cyclolab.engine.session import Gen, guarded_class, pari
from cyclolab.errors import InputError
from cyclolab.fields import classes, factorization, galois, naming, presentation, reading, towers
from cyclolab.fields.element import FieldElement, nonzero
from cyclolab.limits import MAX_EXPONENT, whole_number
from cyclolab.notation import writing
from cyclolab.notation.parser import parse_generators
from cyclolab.notation.symbolic import as_fraction, is_sympy
from cyclolab.results import FalseUnderGRH, proof_remark

if TYPE_CHECKING:
    from cyclolab.fields.field import NumberField


@guarded_class
class Ideal(Exact):
    """A non-zero fractional ideal of a field's ring of integers, made by ``field.ideal``.

    Attributes:
        field: Its field.

    >>> K = cl.NumberField("x^2 + 5")
    >>> I = K.ideal(2, "1 + x")
    >>> I**2 == K.ideal(2), "1 - x" in I, I.is_principal()
    (True, True, False)
    """

    field: NumberField

    def __init__(self, field: NumberField, *generators: Any) -> None:
        self.__dict__.update(generated_by(field, generators).__dict__)

    @staticmethod
    def _of(field: NumberField, data: Gen) -> Ideal:
        """The ideal for any of PARI's forms of one."""
        self, hnf = object.__new__(Ideal), pari.idealhnf(field._absolute.nf, data)
        text = str(pari.Vec(pari.concat(pari.Vec(hnf))))
        self._set(field=field, _hnf=hnf, _definition=(field, field._absolute.basis_text, text))
        return self

    def _build(self, *definition: Any) -> None:
        self._set(field=definition[0], _hnf=convert.rational_hnf(_stored_columns(*definition)))

    @cached_property
    def _hnf(self) -> Gen:
        """Set on creation, except for a prime."""
        return pari.idealhnf(self._nf, self.__pari__())

    @property
    def _nf(self) -> Gen:
        return self.field._absolute.nf

    # Arithmetic

    def _combine(self, other: Any, operation: str, *, swap: bool = False) -> Ideal:
        if not (
            isinstance(other, Ideal | FieldElement)
            or is_sympy(other)
            or as_fraction(other) is not None
        ):
            return NotImplemented  # type: ignore[no-any-return]
        field = self.field
        if isinstance(other, Ideal | FieldElement) and other.field.degree > field.degree:
            field = other.field
        a, b = generated_by(field, [self])._hnf, generated_by(field, [other])._hnf
        return Ideal._of(
            field, getattr(pari, operation)(field._absolute.nf, *((b, a) if swap else (a, b)))
        )

    def __add__(self, other: Any) -> Ideal:
        return self._combine(other, "idealadd")

    def __mul__(self, other: Any) -> Ideal:
        return self._combine(other, "idealmul")

    def __and__(self, other: Any) -> Ideal:
        return self._combine(other, "idealintersect")

    def __truediv__(self, other: Any) -> Ideal:
        return self._combine(other, "idealdiv")

    def __rtruediv__(self, other: Any) -> Ideal:
        return self._combine(other, "idealdiv", swap=True)

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> Ideal:
        exponent = whole_number(exponent, "the exponent", None, MAX_EXPONENT)
        return Ideal._of(self.field, pari.idealpow(self._nf, self._hnf, exponent))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Ideal):
            return NotImplemented
        return self.field == other.field and bool(self._hnf == self.field.ideal(other)._hnf)

    def __hash__(self) -> int:
        return hash(("Ideal", self.norm()))

    def __contains__(self, value: Any) -> bool:
        if isinstance(value, Ideal):
            return self + value == self
        element = reading.find_element(self.field, value)
        if element is None:
            return False
        column = self.field._absolute.coordinates(element._value)
        return convert.denominator(pari.matsolve(self._hnf, column)) == 1

    def norm(self) -> int | Fraction:
        """The index in the ring of integers, extended to fractional ideals by multiplicativity.

        >>> cl.NumberField("Q(i)").ideal("2 + i").norm()
        5
        """
        norm = convert.to_fraction(pari.idealnorm(self._nf, self._hnf))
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
        image: Ideal = self.field.complex_conjugation(self)
        return image

    def factor(self) -> factorization.Factorization:
        """The prime factors, as pairs (prime, exponent).

        >>> len(cl.NumberField("Q(i)").ideal(5).factor())
        2
        """
        return factorization.factor(self.field, self)

    @property
    def is_integral(self) -> bool:
        """Whether the ideal lies in the ring of integers.

        >>> cl.NumberField("Q(i)").codifferent.is_integral
        False
        """
        return convert.denominator(self._hnf) == 1

    @property
    def is_prime(self) -> bool:
        """Whether the ideal is prime.

        >>> cl.NumberField("x^4 - 18x^2 + 9").ideal(3).is_prime
        False
        """
        if not self.is_integral or not pari.isprime(self._hnf[0, 0]):
            return False
        return [exponent for _, exponent in self.factor()] == [1]

    @cached_property
    def basis(self) -> tuple[FieldElement, ...]:
        """A Z-basis, in echelon form in the field's generators.

        >>> cl.NumberField("x^2 + 5").ideal(3, "x + 1").basis
        (3, x + 1)
        """
        return presentation.echelon_basis(self)

    @cached_property
    def generators(self) -> tuple[FieldElement, ...]:
        """A few elements that generate the ideal. These are what it prints.

        >>> cl.NumberField("x^3 + x^2 - 2x - 1").ideal("x - 2").generators
        (7, x - 2)
        """
        return presentation.generators(self)

    # Principality

    def is_principal(self, *, narrow: bool = False, certify: bool = False) -> bool | FalseUnderGRH:
        """Whether one element, with ``narrow`` one positive at all real places, generates it.

        ``True`` and ``False`` are proved. Where the proof of a "no" is costly and ``certify``
        is not set, the result is a false value that prints as ``False (assuming GRH)``.

        >>> cl.NumberField("x^2 - 3").ideal("x").is_principal(narrow=True)
        False
        """
        if classes.is_principal(self, narrow):
            return True
        proof = self.field._absolute.proof(certify, if_cheap=True)
        return False if proof == "proved" else FalseUnderGRH()

    def generator(self, *, totally_positive: bool = False, certify: bool = False) -> FieldElement:
        """A small element that generates the ideal. It is an error if there is none.

        >>> cl.NumberField("x^2 - 2").ideal(7, "x - 3").generator(totally_positive=True)
        -x + 3
        """
        found = classes.small_generator(self, totally_positive)
        if found is None:
            remark = proof_remark(self.field._absolute.proof(certify, if_cheap=True))
            lack = "has no totally positive generator" if totally_positive else "is not principal"
            raise InputError(f"the ideal {self} {lack} ({remark})")
        return found

    # Display

    def plot(self, ax: Any = None) -> Any:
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
            points = np.array([a.embeddings() for a in ideal._reduced_basis()]).T
            return points if field.is_totally_real else np.array([points[0].real, points[0].imag])

        real = ("one real embedding", "the other real embedding")
        labels = real if field.is_totally_real else ("real part", "imaginary part")
        title = f"${self._text('latex')}$ in ${field._name('latex')}$"
        return plots.plane_lattice(matrix(self), labels, title, ax, matrix(field.ideal(1)))

    def _reduced_columns(self) -> Gen:
        gram = forms.transformed(self.field._absolute.size_form, self._hnf)
        return self._hnf * forms.lll(gram)

    def _reduced_basis(self) -> list[FieldElement]:
        return [self.field._from_coordinates(c) for c in convert.columns(self._reduced_columns())]

    def _text(self, style: writing.Style = "text") -> str:
        inner = ", ".join(a._text(style) for a in self.generators)
        return rf"\left({inner}\right)" if style == "latex" and "frac" in inner else f"({inner})"

    def __pari__(self) -> Gen:
        """The Hermite normal form on the integral basis of ``field.__pari__()``."""
        return self._hnf

    def __repr__(self) -> str:
        return self._text()

    def _repr_latex_(self) -> str:
        return f"${self._text('latex')}$"


@guarded_class
class PrimeIdeal(Ideal):
    """A prime ideal, as ``field.factor`` returns it.

    Attributes:
        p: The rational prime below it.
        e: The ramification index over Q.
        f: The residue degree over Q.

    >>> (P, _), = cl.NumberField("Q(i)").factor(3)
    >>> P.p, P.e, P.f
    (3, 1, 2)
    """

    p: int
    e: int
    f: int
    _prime: Gen

    def __init__(self, field: NumberField, *generators: Any) -> None:
        ideal = generated_by(field, generators)
        if not ideal.is_prime:
            raise InputError(f"the ideal {ideal} is not prime")
        self.__dict__.update(ideal.factor()[0][0].__dict__)

    @staticmethod
    def _of_prime(field: NumberField, prime: Gen) -> PrimeIdeal:
        self, p = object.__new__(PrimeIdeal), int(prime.pr_get_p())
        self._set(field=field, _prime=prime, p=p, e=int(prime.pr_get_e()), f=int(prime.pr_get_f()))
        self._definition = (field, field._absolute.basis_text, str(prime.pr_get_gen()), p)
        return self

    def _build(self, *definition: Any) -> None:
        field, basis, text, p = definition
        nf = field._absolute.nf
        ideal = pari.idealhnf(nf, p, _stored_columns(field, basis, text)[0])
        self._set(**PrimeIdeal._of_prime(field, pari.idealfactor(nf, ideal)[0][0]).__dict__)

    def norm(self) -> int:
        """The size p^f of the residue field.

        >>> cl.NumberField("Q(i)").factor(3)[0][0].norm()
        9
        """
        return int(self.p**self.f)

    def valuation(self, value: Any) -> int:
        """The exponent of this prime in a non-zero number, element or ideal.

        >>> cl.NumberField("Q(i)").factor(2)[0][0].valuation(12)
        4
        """
        if isinstance(value, Ideal):
            return int(pari.idealval(self._nf, self.field.ideal(value)._hnf, self._prime))
        element = nonzero(self.field(value), "the argument of a valuation")
        return int(pari.nfeltval(self._nf, element._absolute, self._prime))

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

    def frobenius(self) -> galois.Automorphism:
        """The automorphism over the base with a ↦ a^q modulo this unramified prime.

        Here q is the norm of the prime below.

        >>> cl.NumberField("Q(zeta5)").factor(2)[0][0].frobenius()
        ζ₅ ↦ ζ₅²
        """
        return galois.frobenius(self)

    def __pari__(self) -> Gen:
        """PARI's prime ideal structure."""
        return self._prime


def _stored_columns(field: NumberField, basis: str, entries: str) -> Gen:
    """Stored vectors on today's integral basis, which may differ from the stored one."""

    def read(text: str) -> list[Gen]:
        return [convert.from_text(part) for part in text.strip("[]~").split(",")]

    old = convert.from_columns([pari.nfalgtobasis(field._absolute.nf, w) for w in read(basis)])
    numbers, n = read(entries), field.degree
    return old * convert.from_columns([numbers[k : k + n] for k in range(0, len(numbers), n)])


def generated_by(field: NumberField, generators: Sequence[Any]) -> Ideal:
    """The least ideal of the field that holds all the elements and ideals."""
    if len(generators) == 1 and isinstance(generators[0], list | tuple):
        generators = generators[0]
    if len(generators) == 1 and isinstance(generators[0], Ideal) and generators[0].field is field:
        return generators[0]
    nf, parts = field._absolute.nf, []
    for item in generators:
        if isinstance(item, str):
            reading.check_j(field, item)
            nodes = parse_generators(item, naming.names(field))
            parts += [reading.evaluate_in(field, node) for node in nodes]
        elif not isinstance(item, Ideal):
            parts.append(field(item))
        elif towers.is_subfield(item.field, field):
            pair = pari.idealtwoelt(item._nf, item._hnf)
            parts += [field(item.field._from_coordinates(a)) for a in pair]
        else:
            raise InputError(
                f"{item} is an ideal of {item.field._name()}, which is not in {field._name()}"
            )
    if not any(parts):
        raise InputError("an ideal needs a generator that is not zero")
    hnfs = [pari.idealhnf(nf, a._absolute) for a in parts if a]
    return Ideal._of(field, functools.reduce(lambda a, b: pari.idealadd(nf, a, b), hnfs))
