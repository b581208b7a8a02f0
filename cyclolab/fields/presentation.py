"""Bases, generators and small integers that depend on the user's letters alone, not on PARI."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cyclolab.engine import convert, forms
from cyclolab.engine.session import Gen, pari
from cyclolab.fields import classes, naming

if TYPE_CHECKING:
    from cyclolab.fields.element import FieldElement
    from cyclolab.fields.field import NumberField
    from cyclolab.fields.ideal import Ideal


def _monomial_matrix(field: NumberField) -> Gen:
    """The columns are PARI's integral basis on the monomials in the generators."""
    if "monomials" not in field._memo:
        basis = [field._from_absolute(w) for w in field._absolute.nf.nf_get_zk()]
        field._memo["monomials"] = convert.from_columns([naming.coordinates(w) for w in basis])
    matrix: Gen = field._memo["monomials"]
    return matrix


def echelon_form(ideal: Ideal) -> Gen:
    """The Hermite normal form on the monomials, with entries of least absolute value."""
    vectors = convert.columns(convert.rational_hnf(_monomial_matrix(ideal.field) * ideal._hnf))
    for k, vector in enumerate(vectors):
        for row in reversed(range(k)):
            if vector[row]:
                vector -= pari.ceil(vector[row] / vectors[row][row] - pari(1) / 2) * vectors[row]
        vectors[k] = vector
    return convert.from_columns(vectors)


def _echelon_columns(ideal: Ideal) -> list[Gen]:
    return convert.columns(pari.matsolve(_monomial_matrix(ideal.field), echelon_form(ideal)))


def echelon_basis(ideal: Ideal) -> tuple[FieldElement, ...]:
    """The Z-basis in echelon form."""
    return tuple(ideal.field._from_coordinates(column) for column in _echelon_columns(ideal))


def generators(ideal: Ideal) -> tuple[FieldElement, ...]:
    """A rational number and as few echelon vectors as will do, or one short generator."""
    field, nf = ideal.field, ideal._nf
    least, *others = _echelon_columns(ideal)
    spanned = pari.idealhnf(nf, least)
    # In an imaginary quadratic field a generator is a shortest vector.
    is_easy = spanned != ideal._hnf and field.signature == (0, 1)
    if is_easy and (short := classes.short_generator(ideal)) is not None:
        return (short,)
    chosen = [least]
    if spanned != ideal._hnf:
        second = next((c for c in others if pari.idealadd(nf, spanned, c) == ideal._hnf), None)
        for column in others if second is None else [second]:
            if (larger := pari.idealadd(nf, spanned, column)) != spanned:
                spanned = larger
                chosen.append(column)
    return tuple(field._from_coordinates(column) for column in chosen)


def small_integers(field: NumberField, ideal: Ideal | None = None) -> Iterator[FieldElement]:
    """The non-zero integers of a field or ideal by rising Σ|σ(a)|², then by simplicity."""
    basis = pari.matid(field.degree) if ideal is None else ideal._reduced_columns()
    form = forms.transformed(field._absolute.size_form, basis)
    for shell in forms.shells(form):
        sized = [(int(forms.norm_of(form, v)), field._from_coordinates(basis * v)) for v in shell]
        yield from (a for _, a in sorted(sized, key=lambda pair: (pair[0], pair[1]._simplicity)))
