"""A field's methods on its class groups, and on the extensions that they classify."""

from __future__ import annotations

import cyclolab as cl
from cyclolab.engine import pari
from cyclolab.fields.field_list import Fields
from cyclolab.fields.groups import ClassGroup
from cyclolab.fields.ideal import IdealLike, ideal_of, integral, public_ideal
from cyclolab.fields.theory import rays
from cyclolab.limits import MAX_DEGREE, whole_number


def class_group(self: cl.NumberField, *, narrow: bool = False, certify: bool = False) -> ClassGroup:
    """Ideals modulo principal ones, or with ``narrow`` modulo the totally positive ones.

    The result rests on GRH unless ``certify`` asks for the proof, which can take long.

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
    """The ideals prime to an integral ideal, modulo those with a generator that is 1 modulo it.

    With ``narrow`` that generator must also be positive at all real places.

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
    """The largest abelian extension in which no place ramifies, with this field as its base.

    Its ``proof`` is ``"GRH"`` if the class group was costly to certify and ``certify`` is not set.

    >>> cl.NumberField("t^2 + 23").hilbert_class_field()
    Q(t, x) over Q(t), where t² + 23 = 0, x³ - x² + 1 = 0
    """
    result = self._public(rays.hilbert_class_field(self._core))
    result.proof = self._core.model.proof(certify, if_cheap=True)
    return result


def cyclic_extensions(
    self: cl.NumberField, degree: int, conductor: IdealLike, *, certify: bool = False
) -> Fields:
    """The cyclic extensions of a degree whose finite conductor divides an ideal, by conductor.

    Real places may ramify. The list's ``proof`` says on what its completeness rests.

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
