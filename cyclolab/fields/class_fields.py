"""A field's methods on its class groups, and on the extensions that they classify."""

from __future__ import annotations

import cyclolab as cl
from cyclolab.engine import pari
from cyclolab.fields.class_group import ClassGroup
from cyclolab.fields.field_list import Fields
from cyclolab.fields.ideal import IdealLike, ideal_of, integral, public_ideal
from cyclolab.fields.theory import rays
from cyclolab.inputs.limits import MAX_DEGREE, whole_number


def class_group(self: cl.NumberField, *, narrow: bool = False, certify: bool = False) -> ClassGroup:
    """The class group: the non-zero fractional ideals modulo the principal ones.

    Args:
        narrow: Whether to divide only by the principal ideals that have a generator which is
            positive at all real places. That gives the narrow class group.
        certify: Whether to prove the result, which can take long. Otherwise, for any field but Q,
            it rests on the generalised Riemann hypothesis, and its ``proof`` is ``"GRH"``.

    Raises:
        LimitExceeded: If a `time_limit` runs out. Class groups are slow past degree 30 or so.

    >>> cl.NumberField("x^2 + 23").class_group(certify=True)
    class group C₃ of order 3 (proved)
    """
    bnf = self._core.model.class_bnf
    cycles, ideals = pari.bnfnarrow(bnf)[1:3] if narrow else (bnf.bnf_get_cyc(), bnf.bnf_get_gen())
    generators = tuple(ideal_of(self, I) for I in ideals)
    proof = self._core.model.proof(certify)
    return ClassGroup(tuple(map(int, cycles)), proof, bool(narrow), generators)


def ray_class_group(
    self: cl.NumberField, modulus: IdealLike, narrow: bool = False, *, certify: bool = False
) -> ClassGroup:
    """The ray class group modulo an integral ideal 𝔪.

    It is the group of fractional ideals prime to 𝔪, modulo the principal ideals that have a
    generator a ≡ 1 modulo 𝔪. `Ideal.ideal_class` gives the class of an ideal in it.

    Args:
        modulus: 𝔪, as an `Ideal`, a generator or a list of generators.
        narrow: Whether a must also be positive at all real places.
        certify: Whether to prove the result, which can take long. Otherwise, for any field but Q,
            it rests on the generalised Riemann hypothesis, and its ``proof`` is ``"GRH"``.

    Raises:
        InputError: If ``modulus`` is not a non-zero integral ideal of the field.

    >>> cl.NumberField("Q(i)").ray_class_group(7)
    ray class group C₁₂ of order 12 modulo (7) (assuming GRH)
    """
    ideal = integral(self.ideal(modulus), "the modulus")
    if ideal.norm() == 1:
        return self.class_group(narrow=narrow, certify=certify)
    bnr = rays.structure(ideal._core, bool(narrow))
    generators = tuple(ideal_of(self, I) for I in rays.generators(bnr))
    proof = self._core.model.proof(certify)
    return ClassGroup(tuple(map(int, rays.cycles(bnr))), proof, bool(narrow), generators, ideal)


def hilbert_class_field(self: cl.NumberField, *, certify: bool = False) -> cl.NumberField:
    """The Hilbert class field: the largest abelian extension in which no place ramifies.

    Real places stay real in it. Its base is this field, and its relative degree is the class
    number.

    Args:
        certify: Whether to prove the class group even if that is costly. By default it is proved
            only if that is cheap. If it is not proved, the result rests on the generalised Riemann
            hypothesis, and its ``proof`` is ``"GRH"``.

    Raises:
        LimitExceeded: If the class field has a degree above 512 over Q.

    >>> cl.NumberField("t^2 + 23").hilbert_class_field()
    Q(t, x) over Q(t), where t² + 23 = 0, x³ - x² + 1 = 0
    """
    result = self._public(rays.hilbert_class_field(self._core))
    result.proof = self._core.model.proof(certify, if_cheap=True)
    return result


def cyclic_extensions(
    self: cl.NumberField, degree: int, conductor: IdealLike, *, certify: bool = False
) -> Fields:
    """All cyclic extensions of this field of a given degree whose conductor divides an ideal.

    Only the finite part of the conductor counts, so real places may ramify.

    Args:
        degree: The degree of the extensions over this field.
        conductor: An integral ideal, as an `Ideal`, a generator or a list of generators.
        certify: Whether to prove the class group even if that is costly. By default it is proved
            only if that is cheap. If it is not proved, the list is complete under the generalised
            Riemann hypothesis, and its ``proof`` is ``"GRH"``.

    Returns:
        A `Fields` list, by rising norm of the conductor. Each field has this one as its base, and
        `Fields.conductors` has their conductors.

    Raises:
        InputError: If ``degree`` is not a positive integer, or ``conductor`` is not a non-zero
            integral ideal of the field.
        LimitExceeded: If the extensions have a degree above 512 over Q, or number more than 10 000.

    >>> cl.NumberField("Q(j)").cyclic_extensions(3, 7)
       degree  conductor  polynomial
    ...
    over Q(j) (complete: proved)
    """
    degree = whole_number(degree, "the degree", 1, MAX_DEGREE)
    modulus = integral(self.ideal(conductor), "the conductor")
    found = rays.cyclic_extensions(modulus._core, degree)
    result = Fields(self._public(field) for field, _ in found)
    conductors = (public_ideal(self, ideal) for _, ideal in found)
    result._conductors = tuple(zip(result, conductors, strict=True))
    result.proof = self._core.model.proof(certify, if_cheap=True)
    return result
