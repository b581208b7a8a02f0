"""Class groups, and generators of principal ideals."""

from __future__ import annotations

import math
from dataclasses import dataclass
from dataclasses import field as data
from typing import TYPE_CHECKING

from cyclolab.engine import convert, forms
from cyclolab.engine.session import Gen, guarded, pari
from cyclolab.fields import ideal as ideals
from cyclolab.fields import units
from cyclolab.notation import writing
from cyclolab.pickles import Stored
from cyclolab.results import Proof, proof_remark

if TYPE_CHECKING:
    from cyclolab.fields.element import FieldElement
    from cyclolab.fields.field import NumberField
    from cyclolab.fields.ideal import Ideal

_MOST_VECTORS = 3000


@dataclass(frozen=True, repr=False)
class ClassGroup(Stored):
    """A class group, as a product of cyclic groups.

    Attributes:
        invariants: The orders of the cyclic factors, each a multiple of the next.
        generators: An ideal that generates each factor.
        proof: ``"proved"``, or ``"GRH"``.
        narrow: Whether this is the narrow class group.

    >>> cl.NumberField("x^2 + 21").class_group()
    class group C₂ × C₂ of order 4 (assuming GRH)
    """

    invariants: tuple[int, ...]
    proof: Proof
    narrow: bool
    generators: tuple[Ideal, ...] = data(compare=False)

    @property
    def order(self) -> int:
        """The class number.

        >>> cl.NumberField("x^2 - 3").class_group(narrow=True).order
        2
        """
        return math.prod(self.invariants)

    def _parts(self, style: writing.Style) -> tuple[str, str, str]:
        factors = [writing.subscript("C", k, style) for k in self.invariants or (1,)]
        group = (r" \times " if style == "latex" else " × ").join(factors)
        name = "narrow class group " if self.narrow else "class group "
        return name, group, f" of order {self.order} ({proof_remark(self.proof)})"

    def __repr__(self) -> str:
        return "".join(self._parts("text"))

    def _repr_latex_(self) -> str:
        return r"$\text{{{}}}{}\text{{{}}}$".format(*self._parts("latex"))


@guarded
def class_group(field: NumberField, narrow: bool, certify: bool) -> ClassGroup:
    """The ordinary or the narrow class group."""
    model = field._absolute
    bnf = model.bnf(with_units=certify)
    cyclic, generators = (
        pari.bnfnarrow(bnf)[1:3] if narrow else (bnf.bnf_get_cyc(), bnf.bnf_get_gen())
    )
    found = tuple(ideals.Ideal._of(field, generator) for generator in generators)
    return ClassGroup(tuple(map(int, cyclic)), model.proof(certify), bool(narrow), found)


def _generates(ideal: Ideal, column: Gen) -> bool:
    """Whether an element of the ideal has the ideal's norm."""
    return bool(abs(pari.nfeltnorm(ideal._nf, column)) == convert.from_fraction(ideal.norm()))


def _in_reduced_basis(ideal: Ideal) -> Gen | None:
    """A generator that shows without the class group, if one does."""
    return next(
        (c for c in convert.columns(ideal._reduced_columns()) if _generates(ideal, c)), None
    )


def any_generator(ideal: Ideal) -> Gen | None:
    """The coordinates of a generator. That there is none rests on GRH."""
    if (column := _in_reduced_basis(ideal)) is not None:
        return column
    bnf = ideal.field._absolute.bnf()
    if pari.bnfisprincipal(bnf, ideal._hnf, 0):
        return None
    # Without flag 3 PARI may give up on a large generator, with only a warning.
    return pari.bnfisprincipal(bnf, ideal._hnf, 3)[1]


def is_principal(ideal: Ideal, narrow: bool) -> bool:
    """Whether there is a generator, or a totally positive one. A "no" rests on GRH."""
    if narrow and ideal.field.signature[0]:
        return _positive_generator(ideal) is not None
    if _in_reduced_basis(ideal) is not None:
        return True
    return not pari.bnfisprincipal(ideal.field._absolute.bnf(), ideal._hnf, 0)


def _positive_generator(ideal: Ideal) -> Gen | None:
    field, column = ideal.field, any_generator(ideal)
    if column is None or _is_positive(ideal, column):
        return column
    found = units.Phases(field, real_places_only=True).make_positive(
        field._from_coordinates(column)
    )
    return None if found is None else field._absolute.coordinates(found._value)


def _is_positive(ideal: Ideal, column: Gen) -> bool:
    return all(sign > 0 for sign in pari.nfeltsign(ideal._nf, column))


def short_generator(ideal: Ideal) -> FieldElement | None:
    """A small generator, if a reduced basis shows that there is one."""
    column = _in_reduced_basis(ideal)
    return None if column is None else _simplest(ideal, column, False)


def small_generator(ideal: Ideal, positive: bool) -> FieldElement | None:
    """A small generator, or None if GRH says that there is none."""
    column = _positive_generator(ideal) if positive else any_generator(ideal)
    return None if column is None else _simplest(ideal, column, positive)


def _simplest(ideal: Ideal, column: Gen, positive: bool) -> FieldElement:
    """The simplest of the shortest generators, if few vectors are shorter than ``column``."""
    field, n = ideal.field, ideal.field.degree
    form = field._absolute.size_form
    gram, bound = forms.transformed(form, ideal._hnf), forms.norm_of(form, column)
    log_ball = n / 2 * (math.log(math.pi) + float(pari.log(bound))) - math.lgamma(n / 2 + 1)
    candidates = [column]
    if n <= 24 and log_ball - float(pari.log(pari.matdet(gram))) / 2 < math.log(_MOST_VECTORS):
        vectors = (ideal._hnf * v for v in forms.short_vectors(gram, convert.to_fraction(bound)))
        candidates = [v for v in vectors if _generates(ideal, v)]
    signed = [w for v in candidates for w in (v, -v) if not positive or _is_positive(ideal, w)]
    least = min(forms.norm_of(form, v) for v in signed)
    shortest = (field._from_coordinates(v) for v in signed if forms.norm_of(form, v) == least)
    return min(shortest, key=lambda a: a._simplicity)
