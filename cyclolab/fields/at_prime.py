"""What an ideal can do if it is prime, however it was made."""

from __future__ import annotations

from functools import cached_property
from typing import cast

import cyclolab as cl
from cyclolab.engine import Public, guarded_class, pari
from cyclolab.errors import InputError, NotPrime
from cyclolab.fields.core import coercion
from cyclolab.fields.element import ElementLike, nonzero
from cyclolab.fields.residue import Residue
from cyclolab.fields.theory import primes, quotients
from cyclolab.fields.theory.ideals import IdealModel, PrimeModel


@guarded_class
class AtPrime(Public):
    """The part of `Ideal` that refuses an ideal which is not prime."""

    field: cl.NumberField
    _core: IdealModel

    @property
    def _prime(self) -> PrimeModel:
        if (prime := primes.as_prime(self._core)) is None:
            raise NotPrime(f"the ideal {self} is not prime: use one of its factor()")
        return prime

    @cached_property
    def p(self) -> int:
        """The prime number that lies in this prime ideal.

        Raises:
            InputError: If the ideal is not prime.

        >>> cl.NumberField("Q(i)").ideal("2 + i").p
        5
        """
        return self._prime.p

    @cached_property
    def e(self) -> int:
        """The ramification index over Q, which is the exponent of this prime in `p`.

        Raises:
            InputError: If the ideal is not prime.

        >>> cl.NumberField("Q(i)").ideal("1 + i").e
        2
        """
        return self._prime.e

    @cached_property
    def f(self) -> int:
        """The residue degree over Q, so that the residue field has p^f elements.

        Here p is the prime number in this prime ideal.

        Raises:
            InputError: If the ideal is not prime.

        >>> cl.NumberField("Q(i)").ideal(3).f
        2
        """
        return self._prime.f

    def valuation(self, value: cl.Ideal | ElementLike) -> int:
        """The exponent of this prime in the factorisation of an element or an ideal.

        Args:
            value: A non-zero element of the field, as text or an exact number; an `Ideal` of the
                field or of a subfield; or text such as ``"(7, x - 2)"``.

        Raises:
            InputError: If this ideal is not prime. Also if ``value`` is zero, is not in the field,
                or is an ideal of a field that is not a subfield.

        >>> cl.NumberField("Q(i)").ideal("1 + i").valuation(12)
        4
        """
        prime, field = self._prime, self.field
        if isinstance(value, AtPrime) or coercion.lists_generators(field._core, value):
            ideal = field.ideal(value)._core
            if isinstance(ideal, PrimeModel):
                return int(primes.lies_over(prime, ideal))
            return int(pari.idealval(ideal.nf, ideal.hnf, prime.prime))
        number = nonzero(field(value), "the argument of a valuation")
        return int(prime.valuation(number._core.absolute))

    def residue(self, value: ElementLike) -> Residue:
        """The image of a number in the finite residue field of this prime, as a `Residue`.

        Args:
            value: An element of the field, as text or an exact number. It need not be integral.

        Raises:
            InputError: If the ideal is not prime, or if ``value`` is not in the field or has a
                negative valuation at this prime.

        >>> cl.NumberField("Q(i)").ideal("2 + i").residue("i")
        3 mod (2 + i)
        """
        return Residue(cast("cl.Ideal", self), value)

    @cached_property
    def below(self) -> cl.PrimeIdeal:
        """The prime ideal of the base field that this prime divides.

        Raises:
            InputError: If the ideal is not prime.

        >>> cl.NumberField("Q(i)").extension("sqrt(5)").factor("2 + i")[0][0].below
        (2 + i)
        """
        candidates = self.field.base.factor(self.p)
        return next(q for q, _ in candidates if primes.lies_over(self._prime, q._core))

    @property
    def relative_e(self) -> int:
        """The ramification index over the base, which is the exponent of this prime in `below`.

        Raises:
            InputError: If the ideal is not prime.

        >>> cl.NumberField("Q(i)").extension("sqrt(5)").factor(2)[0][0].relative_e
        1
        """
        return self.e // self.below.e

    @property
    def relative_f(self) -> int:
        """The degree of the residue field of this prime over that of `below`.

        Raises:
            InputError: If the ideal is not prime.

        >>> cl.NumberField("Q(i)").extension("sqrt(5)").factor(2)[0][0].relative_f
        2
        """
        return self.f // self.below.f

    def frobenius(self) -> cl.Automorphism:
        """The Frobenius automorphism of this prime over the base field.

        Let q be the norm of the prime `below`. This is the automorphism σ that fixes the base and
        has σ(a) ≡ a^q modulo this prime, for every algebraic integer a of the field.

        Raises:
            InputError: If the ideal is not prime or is ramified over the base, or if the field is
                not Galois over its base.

        >>> cl.NumberField("Q(zeta5)").factor(2)[0][0].frobenius()
        ζ₅ ↦ ζ₅²
        """
        field = self.field
        if not field.is_galois:
            raise InputError(
                f"{field._core.name()} is not Galois over its base, so it has no Frobenius elements"
            )
        if self.relative_e > 1:
            raise InputError(
                f"{self} is ramified over the base, so it has no single Frobenius element"
            )
        group = field.automorphisms()
        return group[quotients.frobenius(self._prime, self.below.norm(), [s._core for s in group])]
