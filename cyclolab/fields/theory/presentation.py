"""Bases, generators and small integers that depend on the user's letters alone, not on PARI."""

from collections.abc import Iterator

from cyclolab.engine import Gen, cached, convert, forms, pari
from cyclolab.fields.core import display
from cyclolab.fields.core.model import Field, Number
from cyclolab.fields.theory import classes
from cyclolab.fields.theory.ideals import IdealModel


@cached
def _monomial_matrix(field: Field) -> Gen:
    """The columns are PARI's integral basis on the monomials in the generators."""
    basis = map(field.from_absolute, field.model.nf.nf_get_zk())
    return convert.from_columns([display.coordinates(w) for w in basis])


def echelon_form(ideal: IdealModel) -> Gen:
    """The Hermite normal form on the monomials, with entries of least absolute value."""
    vectors = convert.columns(convert.rational_hnf(_monomial_matrix(ideal.field) * ideal.hnf))
    for k, vector in enumerate(vectors):
        for row in reversed(range(k)):
            if vector[row]:
                vector -= pari.ceil(vector[row] / vectors[row][row] - pari(1) / 2) * vectors[row]
        vectors[k] = vector
    return convert.from_columns(vectors)


def _echelon_columns(ideal: IdealModel) -> list[Gen]:
    return convert.columns(pari.matsolve(_monomial_matrix(ideal.field), echelon_form(ideal)))


def echelon_basis(ideal: IdealModel) -> tuple[Number, ...]:
    """The Z-basis in echelon form."""
    return tuple(ideal.field.from_coordinates(column) for column in _echelon_columns(ideal))


def generators(ideal: IdealModel) -> tuple[Number, ...]:
    """A rational number and as few echelon vectors as will do, or one short generator."""
    field, nf = ideal.field, ideal.nf
    least, *others = _echelon_columns(ideal)
    spanned = pari.idealhnf(nf, least)
    # In an imaginary quadratic field a generator is a shortest vector.
    is_easy = spanned != ideal.hnf and field.model.signature == (0, 1)
    if is_easy and (short := classes.short_generator(ideal)) is not None:
        return (short,)
    chosen = [least]
    if spanned != ideal.hnf:
        second = next((c for c in others if pari.idealadd(nf, spanned, c) == ideal.hnf), None)
        for column in others if second is None else [second]:
            if (larger := pari.idealadd(nf, spanned, column)) != spanned:
                spanned = larger
                chosen.append(column)
    return tuple(field.from_coordinates(column) for column in chosen)


def small_integers(field: Field, ideal: IdealModel | None = None) -> Iterator[Number]:
    """The non-zero integers of a field or ideal by rising Σ|σ(a)|², then by simplicity."""
    basis = pari.matid(field.degree) if ideal is None else ideal.reduced_columns()
    form = forms.transformed(field.model.size_form, basis)
    for shell in forms.shells(form):
        sized = [(int(forms.norm_of(form, v)), field.from_coordinates(basis * v)) for v in shell]
        sized.sort(key=lambda pair: (pair[0], display.simplicity(pair[1])))
        yield from (a for _, a in sized)
