"""Solve N(a) = γ in any extension, in the field or in its integers.

In the field the method is that of Simon, "Solving norm equations in relative number fields using
S-units": a solution exists only if one exists among the S-units, for a large enough set S.
"""

import contextlib
import itertools
import math
from collections.abc import Iterator

from cyclolab import progress
from cyclolab.engine import Gen, cached, convert, pari, reduction
from cyclolab.errors import CyclolabError, LimitExceeded
from cyclolab.fields.core import absolute, towers
from cyclolab.fields.core.model import Field, Number
from cyclolab.fields.theory import (
    cyclic,
    galois_groups,
    maps,
    nth_roots,
    primes,
    small_primes,
    units,
)
from cyclolab.fields.theory.easy_norms import easy_norm_witness
from cyclolab.fields.theory.ideals import PrimeModel
from cyclolab.values.results import Proof

MOST_IDEALS = 100_000
MOST_DEGREE_OF_CLOSURE = 48
_FIRST_BOUNDS = (0, 30, 150)
_LAST_BOUND = 1200


def _checked(a: Number, gamma: Number) -> Number:
    if gamma.field.from_absolute(pari.norm(a.value)) != gamma:
        raise CyclolabError("the solution of the norm equation is wrong: please report this input")
    return a


def root_in_base(field: Field, gamma: Number) -> Number | None:
    """A solution that lies in the base."""
    values = [a.value for a in nth_roots.roots(gamma, field.relative_degree)]
    return towers.lift(field, units.simplest(field.base, values)) if values else None


@cached
def _table(field: Field) -> Gen:
    """PARI's data for norm equations. It begins with the class groups of the base and the field."""
    with progress.step(
        f"computing the class group and units in degree {field.degree}", field.degree > 6
    ):
        return pari.rnfisnorminit(field.base.model.bnf, field.modulus, int(cyclic.is_galois(field)))


def among_s_units(field: Field, gamma: Number, bound: int = 0) -> Number | None:
    """A solution on the primes of γ, of the class group, that ramify, or that are below a bound.

    GRH guides the search, but a solution is checked.
    """
    table = _table(field)  # This is a step of its own.
    with progress.step("solving a norm equation in S-units", bound > 30 or field.degree > 6):
        solution, quotient = pari.rnfisnorm(table, gamma.absolute, bound)
    if quotient != 1:
        return None
    return _checked(field.element(field.base.model.reduce(pari.liftall(solution))), gamma)


def _covering_prime(closure: Field) -> int:
    """A bound below which each automorphism is a power of the Frobenius of some prime."""
    left = [a.polynomial for a in maps.images_over_base(closure)]
    denominator = convert.denominator(pari(left))
    for residues in small_primes.degree_one_primes(closure):
        if denominator % residues.p:
            for k in range(residues.degrees()[0]):
                power = residues.frobenius(k)
                left = [
                    s
                    for s in left
                    if pari.gcd(residues(s) - power, residues.modulus).poldegree() == 0
                ]
        if not left:
            break
    return residues.p


def _generating_prime(field: Field) -> int:
    """A bound below which the primes generate the class group."""
    bnf, p = field.model.bnf, 1
    relations = pari.matdiagonal(bnf.bnf_get_cyc())
    while pari.matdet(relations) > 1:
        p = int(pari.nextprime(p + 1))
        classes = [pari.bnfisprincipal(bnf, P, 0) for P in pari.idealprimedec(field.model.nf, p)]
        relations = pari.mathnf(pari.matconcat([relations, *classes]))
    return p


def proof_for(certify: bool, *fields: Field) -> Proof:
    """The proof status of the class groups and units of all the fields together."""
    is_proved = all(F.model.proof(certify, if_cheap=True) == "proved" for F in fields)
    return "proved" if is_proved else "GRH"


def _proof(field: Field, closure: Field, certify: bool) -> Proof:
    """The proof status of "no solution", from the class groups of closure, field and base."""
    proof = proof_for(certify, closure, field, field.base)
    if proof == "proved":
        for bnf in _table(field)[:2]:
            absolute.certify_bnf(bnf, may_be_long=certify)
    return proof


def _has_hasse_principle(field: Field) -> bool:
    """Whether a norm at every place is known to be a norm.

    That is so in prime degree (Bartels), and for the group Sₙ (Voskresenskiĭ, Kunyavskiĭ).
    """
    n = field.relative_degree
    known = galois_groups.without_closure(field)
    return bool(pari.isprime(n)) or (known is not None and known.order == math.factorial(n))


def in_field(field: Field, gamma: Number, certify: bool) -> tuple[Number | None, Proof]:
    """A solution or None, for a γ that is a local norm everywhere.

    S is large enough in a Galois field if it generates the class group. Otherwise it is if it
    generates that of the closure, holds the ramified primes, and its decomposition groups hold
    every cyclic subgroup: then Tate's theorem embeds the S-units' cohomology in the field's.
    """
    if cyclic.is_galois(field):
        found = among_s_units(field, gamma)
        return found, "proved" if found else _proof(field, field, certify)
    for bound in _FIRST_BOUNDS:
        if found := among_s_units(field, gamma, bound):
            return found, "proved"
    is_solvable = _has_hasse_principle(field)
    closure = None
    if not is_solvable:
        with contextlib.suppress(LimitExceeded):
            closure = galois_groups.closure(field, MOST_DEGREE_OF_CLOSURE)
    if closure is not None:
        found = among_s_units(
            field, gamma, 1 + max(_covering_prime(closure), _generating_prime(closure))
        )
        return found, "proved" if found else _proof(field, closure, certify)
    while 2 * bound <= _LAST_BOUND or is_solvable:
        bound *= 2
        if found := among_s_units(field, gamma, bound):
            return found, "proved"
    raise LimitExceeded(
        f"the norm equation is undecided: it has a solution at every place, and none on the primes "
        f"below {_LAST_BOUND}. To rule one out takes the Galois closure, whose degree is above the "
        f"limit of {MOST_DEGREE_OF_CLOSURE}"
    )


def _partitions(total: int, weights: list[int]) -> Iterator[tuple[int, ...]]:
    """The exponents from 0 up whose sum with these weights is the total."""
    first, *rest = weights
    if rest:
        for k in range(total // first + 1):
            yield from ((k, *tail) for tail in _partitions(total - k * first, rest))
    elif total % first == 0:
        yield (total // first,)


def _ideals_of_norm(field: Field, gamma: Number) -> tuple[list[PrimeModel], list[list[int]]]:
    """The primes above γ, and the exponents on them of each integral ideal of norm (γ)."""
    above, choices = [], []
    for prime, exponent in primes.of_number(gamma):
        over = primes.over(field, prime)
        partitions = _partitions(exponent, [P.f // prime.f for P in over])
        choices.append(list(itertools.islice(partitions, MOST_IDEALS + 1)))
        above += over
    if math.prod(map(len, choices)) > MOST_IDEALS:
        raise LimitExceeded(f"the ideals of that norm number more than the limit of {MOST_IDEALS}")
    return above, [list(itertools.chain(*parts)) for parts in itertools.product(*choices)]


class _UnitNorms:
    """The norm from the units of a field to those of its base, as a linear map."""

    def __init__(self, field: Field) -> None:
        self._field = field
        self._units = [*units.free(field), field.element(units.roots_of_unity(field)[1])]
        self._matrix = pari.matconcat([self._logarithm(pari.norm(u.value)) for u in self._units])
        free = [0] * (len(self._matrix[0]) - 1)
        self._moduli = pari.Col([*free, field.base.model.bnf.bnf_get_tu()[0]])

    def _logarithm(self, unit: Gen) -> Gen:
        return pari.liftall(pari.bnfisunit(self._field.base.model.bnf, pari.liftall(unit)))

    def preimage(self, unit: Gen) -> Gen | None:
        """A unit of small exponents with this norm, if there is one."""
        if unit == 1:
            return pari(1)
        found = pari.matsolvemod(self._matrix, self._moduli, self._logarithm(unit), 1)
        if found.type() == "t_INT":
            return None
        exponents, kernel = found
        kernel *= reduction.lll_of_columns(kernel)
        rows = kernel.mattranspose()
        exponents -= kernel * pari.round(pari.matsolve(rows * kernel, rows * exponents))
        return units.times_powers(pari(1), self._units, exponents)


def in_integers(field: Field, gamma: Number) -> tuple[list[Number], bool]:
    """One solution for each ideal that has one, and whether that list needs no class group.

    Two solutions generate the same ideal exactly when they differ by a unit of norm 1.
    """
    above, exponents = _ideals_of_norm(field, gamma)
    if not exponents:
        return [], True
    is_definite = field.model.signature == (0, 1)
    if is_definite:
        values = _by_binary_form(field, gamma)
    elif len(exponents) == 1 and (a := easy_norm_witness(field, gamma)) and a.is_integral:
        values = [a.value]
    else:
        with progress.step(
            f"testing {len(exponents)} ideals for a generator", len(exponents) > 200
        ):
            values = _by_class_group(field, gamma, above, exponents)
    roots = [z for z in units.roots_of_unity(field) if pari.norm(z) == 1]
    simplest = (units.simplest(field, (a * z for z in roots)) for a in values)
    found = {a.text: _checked(a, gamma) for a in simplest}.values()
    is_proved = is_definite or len(found) == len(exponents)
    return sorted(found, key=lambda a: (len(a.text), a.text)), is_proved


def _by_binary_form(field: Field, gamma: Number) -> list[Gen]:
    """The integers of norm γ in an imaginary quadratic field, whose norm is a definite form."""
    w = field.from_absolute(field.model.nf.nf_get_zk()[1]).value
    form = pari.Qfb(1, convert.plain(pari.trace(w)), convert.plain(pari.norm(w)))
    return [x + y * w for x, y in pari.qfbsolve(form, convert.plain(gamma.value), 3)]


def _by_class_group(
    field: Field, gamma: Number, above: list[PrimeModel], exponents: list[list[int]]
) -> list[Gen]:
    """An integer of norm γ for each of the `_ideals_of_norm` that such an integer generates."""
    bnf, nf = field.model.bnf, field.model.nf
    if field.base.degree == 1:
        found = pari.bnfisintnorm(bnf, convert.plain(gamma.value))
        return [field.from_absolute(a).value for a in found]
    unit_norms = _UnitNorms(field)
    structures = [P.prime for P in above]
    values = []
    for row in exponents:
        # With `primes.product`, the whole equation takes 1.2 times as long.
        ideal = pari.idealfactorback(nf, structures, row) if above else pari(1)
        if not pari.bnfisprincipal(bnf, ideal, 0):
            a = field.from_coordinates(pari.bnfisprincipal(bnf, ideal, 3)[1]).value
            if (unit := unit_norms.preimage(gamma.absolute / pari.norm(a))) is not None:
                values.append(a * unit)
    return values
