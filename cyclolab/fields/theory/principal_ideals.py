"""Generators of principal ideals, by reduction or by the class group."""

import math

from cyclolab.engine import Gen, convert, enumeration, forms, pari
from cyclolab.fields.core import display
from cyclolab.fields.core.model import Number
from cyclolab.fields.theory import units
from cyclolab.fields.theory.ideals import IdealModel

_MOST_VECTORS = 3000


def _generates(ideal: IdealModel, column: Gen) -> bool:
    """Whether an element of the ideal has the ideal's norm."""
    return bool(abs(pari.nfeltnorm(ideal.nf, column)) == convert.from_fraction(ideal.norm))


def _in_reduced_basis(ideal: IdealModel) -> Gen | None:
    """The coordinates of a generator in a reduced basis, if it holds one."""
    return next((column for column in ideal.reduced_columns() if _generates(ideal, column)), None)


def any_generator(ideal: IdealModel) -> Gen | None:
    """The coordinates of a generator, or None if GRH says that there is none."""
    if (column := _in_reduced_basis(ideal)) is not None:
        return column
    bnf = ideal.field.model.bnf
    if pari.bnfisprincipal(bnf, ideal.hnf, 0):
        return None
    # Without flag 3 PARI may give up on a large generator, with only a warning.
    return pari.bnfisprincipal(bnf, ideal.hnf, 3)[1]


def is_principal(ideal: IdealModel, narrow: bool) -> bool:
    """Whether there is a generator, or a totally positive one. A "no" rests on GRH."""
    if narrow and ideal.field.model.signature[0]:
        return _positive_generator(ideal) is not None
    is_evident = _in_reduced_basis(ideal) is not None
    return is_evident or not pari.bnfisprincipal(ideal.field.model.bnf, ideal.hnf, 0)


def _positive_generator(ideal: IdealModel) -> Gen | None:
    """The coordinates of a totally positive generator, or None if GRH says that there is none."""
    field, column = ideal.field, any_generator(ideal)
    if column is None or _is_positive(ideal, column):
        return column
    phases = units.Phases(field, real_places_only=True)
    found = phases.make_positive(field.from_coordinates(column))
    return None if found is None else field.model.coordinates(found.value)


def _is_positive(ideal: IdealModel, column: Gen) -> bool:
    return all(sign > 0 for sign in pari.nfeltsign(ideal.nf, column))


def short_generator(ideal: IdealModel) -> Number | None:
    """A small generator, if a reduced basis shows that there is one."""
    column = _in_reduced_basis(ideal)
    return None if column is None else _simplest(ideal, column, positive=False)


def small_generator(ideal: IdealModel, positive: bool) -> Number | None:
    """A small generator, or None if GRH says that there is none."""
    column = _positive_generator(ideal) if positive else any_generator(ideal)
    return None if column is None else _simplest(ideal, column, positive)


def _simplest(ideal: IdealModel, column: Gen, positive: bool) -> Number:
    """The simplest of the shortest generators, if few vectors are shorter than ``column``."""
    field, n = ideal.field, ideal.field.degree
    form = field.model.size_form
    gram, bound = forms.transformed(form, ideal.hnf), forms.norm_of(form, column)
    log_ball = n / 2 * (math.log(math.pi) + float(pari.log(bound))) - math.lgamma(n / 2 + 1)
    candidates = [column]
    # The volume of the ball over that of the lattice is about the number of vectors in it.
    if n <= 24 and log_ball - float(pari.log(pari.matdet(gram))) / 2 < math.log(_MOST_VECTORS):
        short = enumeration.short_vectors(gram, convert.to_fraction(bound))
        vectors = (ideal.hnf * v for v in short)
        candidates = [v for v in vectors if _generates(ideal, v)]
    signed = [w for v in candidates for w in (v, -v) if not positive or _is_positive(ideal, w)]
    least = min(forms.norm_of(form, v) for v in signed)
    shortest = (field.from_coordinates(v) for v in signed if forms.norm_of(form, v) == least)
    return min(shortest, key=display.simplicity)
