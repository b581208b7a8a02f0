"""Bases, generators and small integers that depend on the user's letters alone, not on PARI."""

from collections.abc import Iterator

from cyclolab.engine import Gen, Routines, cached, convert, enumeration, forms, pari
from cyclolab.fields.core import display, monomials
from cyclolab.fields.core.model import Field, Number
from cyclolab.fields.theory import primes, principal_ideals
from cyclolab.fields.theory.ideals import IdealModel, PrimeModel

_GP = Routines(__file__)
_MOST_DEGREE_FOR_ECHELON_PRIMES = 32


@cached
def _monomial_matrix(field: Field) -> Gen:
    """The matrix whose columns are PARI's integral basis on the monomials in the generators."""
    return monomials.matrix(field, field.model.nf.nf_get_zk())


@cached
def echelon_form(ideal: IdealModel) -> Gen:
    """The Hermite normal form on the monomials, with entries of least absolute value."""
    return convert.centred(convert.rational_hnf(_monomial_matrix(ideal.field) * ideal.hnf))


def keys_of_primes(alike: list[PrimeModel]) -> Gen:
    """Sort keys for primes above one p: their echelon forms, if need be in a local order."""
    field, p = alike[0].field, alike[0].p
    if field.model.integers.is_factorable:
        matrices = [echelon_form(P) for P in alike]
    else:
        nf = field.model.integers.local_order(p)
        change = monomials.matrix(field, nf.nf_get_zk())
        matrices = [convert.rational_hnf(change * pari.idealhnf(nf, P.within(nf))) for P in alike]
    return pari([pari.concat(pari.Vec(matrix)) for matrix in matrices])


def in_order(field: Field, groups: Gen) -> Gen:
    """Groups of integral ideals as one list, each sorted by the normal forms on the monomials."""
    change = _monomial_matrix(field)
    return _GP.sorted_within_groups(change * convert.denominator(change), groups)


def echelon_order(field: Field, basis: Gen) -> tuple[Number, ...]:
    """The Z-basis of an order in echelon form, from any basis of polynomials in y."""
    echelon = convert.centred(convert.rational_hnf(monomials.matrix(field, basis)))
    return monomials.numbers(field, echelon)


def remainder(ideal: IdealModel, number: Number) -> Number:
    """The one number of a class modulo the ideal whose coordinates are least and not negative."""
    reduced = convert.remainder(monomials.column(number), echelon_form(ideal))
    return monomials.number(ideal.field, reduced)


def _two_elements(prime: PrimeModel) -> tuple[Number, ...]:
    """p and a second generator, whose coefficients have only powers of p below them."""
    field, p = prime.field, prime.p
    if prime.f == field.degree:
        return (field.element(pari(p)),)
    second = pari.liftall(prime.two_elements[1].polynomial)
    power = p ** int(pari.valuation(convert.denominator(second), p))
    short = pari.centerlift(second * power * pari.Mod(1, power * p)) / power
    return field.element(pari(p)), field.element(field.base.model.reduce(short))


def _needs_no_echelon_form(prime: PrimeModel) -> bool:
    """Whether the maximal order is costly, and the prime is as well written without it."""
    field = prime.field
    is_large = field.degree > _MOST_DEGREE_FOR_ECHELON_PRIMES and len(field.levels) == 1
    is_plain = is_large and primes.by_dedekind(field, prime.p)
    return is_plain or not field.model.integers.is_factorable


def generators(ideal: IdealModel) -> tuple[Number, ...]:
    """A rational number and as few echelon vectors as will do, or one short generator."""
    if isinstance(ideal, PrimeModel) and _needs_no_echelon_form(ideal):
        return _two_elements(ideal)
    field, nf = ideal.field, ideal.nf
    least = ideal.hnf[0, 0]
    spanned, chosen = pari.idealhnf(nf, least), [field.element(least)]
    if spanned == ideal.hnf:
        return tuple(chosen)
    is_definite = field.model.signature == (0, 1)  # Then a generator is a shortest vector.
    if is_definite and (short := principal_ideals.short_generator(ideal)) is not None:
        return (short,)
    echelon = echelon_form(ideal)
    pairs = zip(echelon, pari.matsolve(_monomial_matrix(field), echelon), strict=True)
    others = [(vector, c) for vector, c in pairs if convert.denominator(c / least) > 1]
    second = next((pair for pair in others if pari.idealhnf(nf, least, pair[1]) == ideal.hnf), None)
    if second is not None:
        return (*chosen, monomials.number(field, second[0]))
    for vector, column in others:
        if (larger := pari.idealadd(nf, spanned, column)) != spanned:
            spanned = larger
            chosen.append(monomials.number(field, vector))
    return tuple(chosen)


def small_integers(field: Field, ideal: IdealModel | None = None) -> Iterator[Number]:
    """The non-zero integers of a field or ideal by rising Σ|σ(a)|², then by simplicity."""
    basis = pari.matid(field.degree) if ideal is None else ideal.reduced_columns()
    form = forms.transformed(field.model.size_form, basis)
    for shell in enumeration.shells(form):
        sized = [(int(forms.norm_of(form, v)), field.from_coordinates(basis * v)) for v in shell]
        sized.sort(key=lambda pair: (pair[0], display.simplicity(pair[1])))
        yield from (a for _, a in sized)
