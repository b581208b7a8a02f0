"""Class groups and the classes of ideals, as users get them."""

from __future__ import annotations

import math
import numbers
import operator
from collections.abc import Iterable
from dataclasses import dataclass
from dataclasses import field as data
from typing import Any

import cyclolab as cl
from cyclolab.engine import pari
from cyclolab.errors import InputError
from cyclolab.fields.theory import rays
from cyclolab.notation import writing
from cyclolab.values.base import Value
from cyclolab.values.habits import Familiar
from cyclolab.values.results import Proof, proof_remark


@dataclass(frozen=True, repr=False)
class ClassGroup(Value, Familiar, writing.Written):
    """A class group or a ray class group, as a product of cyclic groups.

    `NumberField.class_group` and `NumberField.ray_class_group` return one. `Ideal.ideal_class`
    gives the class of an ideal in it.

    Attributes:
        invariants: The orders of the cyclic factors, each a multiple of the next. The trivial group
            has none.
        proof: ``"GRH"`` if the group rests on the generalised Riemann hypothesis, else
            ``"proved"``.
        narrow: Whether the modulus includes all real places. Only ideals with a generator that is
            positive at those places can then have the trivial class.
        generators: For each factor, an `Ideal` whose class generates it. The choice may differ
            between versions of PARI.
        modulus: The finite part of the modulus, an `Ideal`, or None if that is (1).

    >>> cl.NumberField("x^2 + 21").class_group()
    class group C₂ × C₂ of order 4 (assuming GRH)
    """

    invariants: tuple[int, ...]
    proof: Proof
    narrow: bool
    generators: tuple[cl.Ideal, ...] = data(compare=False)
    modulus: cl.Ideal | None = None

    @property
    def order(self) -> int:
        """The number of classes, which is the product of `invariants`.

        >>> cl.NumberField("x^2 - 3").class_group(narrow=True).order
        2
        """
        return math.prod(self.invariants)

    def _text(self, style: writing.Style = "text") -> str:
        factors = [writing.subscript("C", k, style) for k in self.invariants or (1,)]
        group = (r" \times " if style == "latex" else " × ").join(factors)
        name, modulo = "class group ", ""
        if self.modulus:
            name = f"ray {name}"
            modulo = writing.words(" modulo ", style) + writing.written(self.modulus, style)
        opening = writing.words(f"narrow {name}" if self.narrow else name, style)
        order = writing.words(f" of order {self.order}", style)
        remark = writing.words(f" ({proof_remark(self.proof)})", style)
        return opening + group + order + modulo + remark


class IdealClass(Value, tuple[int, ...]):
    """The class of an ideal in a `ClassGroup`, as `Ideal.ideal_class` returns it.

    It is a tuple with one exponent for each of `ClassGroup.generators`. The product of those powers
    lies in the class of the ideal, so the trivial class has only zeros. It is false in an ``if``.
    ``c + d``, ``c - d``, ``-c`` and ``k * c`` follow the group law.

    Attributes:
        proof: ``"GRH"`` if the group rests on the generalised Riemann hypothesis, else
            ``"proved"``.

    >>> cl.NumberField("x^2 + 23").ideal(23, "x").ideal_class(certify=True)
    (0,) (proved)
    """

    proof: Proof = "proved"
    _group: ClassGroup | None = None
    # Makes NumPy's integers hand a mixed operation to our reflected methods.
    __array_priority__ = 1000.0

    def _own_group(self) -> ClassGroup:
        if self._group is None:
            raise InputError("this class does not know its group: call ideal_class() again")
        return self._group

    def __add__(self, other: object) -> IdealClass:
        if isinstance(other, numbers.Integral) and other == 0:  # sum() begins with 0.
            return self
        if not isinstance(other, IdealClass):
            raise TypeError(f"only a class can be added to a class, not {other!r:.40}")
        if _identity(self._own_group()) != _identity(other._own_group()):
            raise InputError("the classes lie in different groups, or are on other generators")
        proof = "proved" if other.proof == "proved" else self.proof
        return _in_group(map(operator.add, self, other), self._own_group(), proof)

    def __mul__(self, factor: object) -> IdealClass:
        if not isinstance(factor, numbers.Integral):
            raise TypeError("classes are written additively: use c + d, and k * c for an integer k")
        return _in_group((k * int(factor) for k in self), self._own_group(), self.proof)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> IdealClass:
        return self * -1

    def __sub__(self, other: IdealClass) -> IdealClass:
        return self + -other

    def __bool__(self) -> bool:
        return any(self)

    def __eq__(self, other: object) -> Any:
        if isinstance(other, IdealClass) and self._group and other._group:
            # The invariants and the fields, as another process may have other generators.
            is_alike = _identity(self._group)[:2] == _identity(other._group)[:2]
            return is_alike and tuple(self) == tuple(other)
        if not isinstance(other, numbers.Number):
            return tuple(self) == (tuple(other) if isinstance(other, list | tuple) else other)
        if other:
            raise TypeError("a class is compared with a class, with its exponents, or with 0")
        return not self

    def __ne__(self, other: object) -> Any:
        return (self == other) ^ True  # Unlike "not", this also negates an array.

    __hash__ = tuple.__hash__

    def __repr__(self) -> str:
        return f"{tuple(self)} ({proof_remark(self.proof)})"

    def _repr_latex_(self) -> str:
        exponents = ", ".join(map(str, self))
        remark = rf"\text{{ ({proof_remark(self.proof)})}}"
        return rf"$\text{{the class with exponents }}({exponents}){remark}$"


def _in_group(exponents: Iterable[int], group: ClassGroup, proof: Proof) -> IdealClass:
    result = IdealClass(k % order for k, order in zip(exponents, group.invariants, strict=True))
    result.proof, result._group = proof, group
    return result


def _identity(group: ClassGroup) -> tuple[object, ...]:
    """The data of a group that give exponents their meaning."""
    fields = [I.field for I in group.generators]
    return group.invariants, fields, group.narrow, group.generators, group.modulus


def ideal_class(ideal: cl.Ideal, group: ClassGroup | None, certify: bool) -> IdealClass:
    """The class of an ideal in a group, or in the class group."""
    model = ideal.field._core.model
    if group is None:
        group = ideal.field.class_group(certify=certify)
        exponents = tuple(map(int, pari.bnfisprincipal(model.class_bnf, ideal._core.hnf, 0)))
    elif isinstance(group, ClassGroup):
        exponents = _exponents(ideal, group)
    else:
        raise InputError(f"group must be a class group, not {group!r:.60}")
    proof = "proved" if group.proof == "proved" else model.proof(certify)
    return _in_group(exponents, group, proof)


def _exponents(ideal: cl.Ideal, group: ClassGroup) -> tuple[int, ...]:
    """The exponents of an ideal's class on the generators of a group.

    The group may come from another process, so its generators are not taken for PARI's.
    """
    field = ideal.field
    foreign = InputError(f"the {group} is not one of {field._core.name()}")
    if any(I.field != field for I in (*group.generators, group.modulus or ideal)):
        raise foreign
    modulus = field.ideal(group.modulus) if group.modulus else field._whole_ring
    if shared := [P for P, _ in modulus.factor() if P.valuation(ideal)]:
        raise InputError(f"{ideal} has no ray class, as it shares {shared[0]} with the modulus")
    bnr = rays.structure(modulus._core, group.narrow)
    target, *logarithms = (
        pari.bnrisprincipal(bnr, field.ideal(I)._core.hnf, 0) for I in (ideal, *group.generators)
    )
    is_same = tuple(map(int, rays.cycles(bnr))) == group.invariants
    if not is_same or (found := rays.exponents(logarithms, target, rays.cycles(bnr))) is None:
        raise foreign
    return found
