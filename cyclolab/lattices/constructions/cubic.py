"""Find the unimodular ideal lattices of a field, and among them a cubic one.

(I, α) is unimodular exactly when α·I·conj(I)·D is the whole ring, D being the different over the
base. Up to isometry there are finitely many: one for each class of I that works and each totally
positive unit modulo the norms u·ū.
"""

import itertools
import math
import operator
from collections.abc import Iterator
from fractions import Fraction

from cyclolab.engine import Gen, convert, core, guarded, pari
from cyclolab.errors import InputError, LimitExceeded, NoSuchLattice
from cyclolab.fields import inner
from cyclolab.fields.element import FieldElement
from cyclolab.fields.field import FieldLike, NumberField
from cyclolab.fields.ideal import Ideal, PrimeIdeal, ideal_of
from cyclolab.fields.theory import classes, units
from cyclolab.lattices.core import reduction
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.ideal_lattice import IdealLattice, ideal_lattice
from cyclolab.lattices.core.module import Module, check_field, free_basis, simplest_basis
from cyclolab.pickles import Stored
from cyclolab.results import Proof, proof_remark

MOST_FORMS = 4096
MOST_CLASSES = 100_000
_MOST_RAMIFIED_IDEALS = 16
_MOST_TO_COMPARE = 32


def _read_field(field: FieldLike) -> NumberField:
    field = NumberField(field)
    check_field(field)
    coordinates = Coordinates.of_base(field.base)
    if coordinates is None or coordinates.kind is None:
        raise InputError(
            f"a cubic lattice needs the base Q, Q(i) or Q(j), not {inner.name(field.base)}"
        )
    return field


def _reduced(ideal: Ideal, alpha: FieldElement) -> Module:
    return reduction.reduced(Module.of(free_basis(ideal), alpha, ideal=ideal))


def _halves(target: Ideal) -> Iterator[Ideal]:
    """The ideals I on the primes of the target for which I·conj(I) is the target."""
    choices: list[list[Ideal]] = []
    passed: list[PrimeIdeal] = []
    for P, m in target.factor():
        bar = P.conjugate()
        if bar == P:
            choices.append([] if m % 2 else [P ** (m // 2)])
        elif bar not in passed:
            choices.append([P ** (m - a) * bar**a for a in range(min(m, 0), max(m, 0) + 1)])
        passed.append(P)
    return (math.prod(parts, start=target.field.ideal(1)) for parts in itertools.product(*choices))


def cubic_module_for(alpha: FieldElement) -> Module | None:
    """A cubic lattice with this α, on the primes of α and the different, with no class group."""
    target = (_read_field(alpha.field).relative_different * alpha) ** -1
    ideals = itertools.islice(_halves(target), _MOST_RAMIFIED_IDEALS)
    modules = (_reduced(ideal, alpha) for ideal in ideals)
    return next((module for module in modules if reduction.is_identity(module.gram)), None)


def ramified_cubic_module(field: NumberField) -> Module | None:
    """The same for α = 1/c, with the least integer c that makes (c)/D of the form I·conj(I)."""
    different, scale = field.relative_different, 1
    for p, _ in convert.factor_integer(convert.from_fraction(different.norm())):
        primes = [(P, P.valuation(different)) for P, _ in field.factor(p)]
        k = max(-(-d // P.e) for P, d in primes)
        scale *= p ** (k + any((k * P.e - d) % 2 and P.conjugate() == P for P, d in primes))
    return cubic_module_for(field(Fraction(1, scale)))


def _ideal_classes(field: NumberField) -> Iterator[Ideal]:
    """An ideal of each class for which I·conj(I)·D is principal, the principal class first."""
    bnf = inner.model(field).bnf
    orders = [int(k) for k in bnf.bnf_get_cyc()]
    if math.prod(orders) > MOST_CLASSES:
        raise LimitExceeded(
            f"the class number {math.prod(orders)} is above the limit of {MOST_CLASSES}"
        )
    factors = bnf.bnf_get_gen()
    generators = [ideal_of(field, g) for g in factors]

    def logarithm(ideal: Ideal) -> Gen:
        return pari.bnfisprincipal(bnf, core(ideal).hnf, 0)

    start = logarithm(field.relative_different)
    steps = [logarithm(g * g.conjugate()) for g in generators]
    for exponents in itertools.product(*map(range, orders)):
        total = sum(map(operator.mul, exponents, steps), start)
        if not any(t % order for t, order in zip(total, orders, strict=True)):
            product = pari.idealfactorback(bnf, factors, list(exponents), 1) if orders else pari(1)
            yield ideal_of(field, product)


def _unimodular(field: NumberField) -> Iterator[Module]:
    """One reduced module for each solution. That the list is complete rests on GRH."""
    phases, count = units.Phases(core(field)), 0
    for ideal in _ideal_classes(field):
        target = (ideal * ideal.conjugate() * field.relative_different) ** -1
        column = classes.any_generator(core(target))
        assert column is not None
        alpha = phases.make_positive(core(field).from_coordinates(column))
        if alpha is None:
            continue
        for unit in phases.positive_classes():
            count += 1
            if count > MOST_FORMS:
                raise LimitExceeded(
                    f"the field has more than {MOST_FORMS} unimodular forms, so the search stopped"
                )
            yield _reduced(ideal, inner.public(alpha) * inner.public(unit))


def _normalised(module: Module) -> Iterator[Module]:
    """The isometric modules (I/ν, α·ν·ν̄) in which a basis vector ν has become 1."""
    coordinates = reduction.discrete_coordinates(module)
    for nu in module.basis:
        inverse = 1 / nu
        basis = simplest_basis((a * inverse for a in module.basis), coordinates)
        yield Module.of(basis, module.alpha * nu * nu.conjugate())


def _simplicity(module: Module) -> tuple[Fraction, int, list[tuple[int, int, str]]]:
    """The smallest norm for the new 1 comes first, then what is short to write."""
    keys = [inner.simplicity(a) for a in (module.alpha, *module.basis)]
    return abs(module.alpha.norm()), sum(key[0] for key in keys), keys


def find_cubic(field: NumberField) -> tuple[Module | None, int]:
    """The simplest cubic module of the first class that has one, and how many others were met."""
    if (module := ramified_cubic_module(field)) is not None:
        return module, 0
    cubic: list[Module] = []
    others = 0
    for module in _unimodular(field):
        if cubic and (
            module.ideal is not cubic[0].ideal or len(cubic) + others >= _MOST_TO_COMPARE
        ):
            break
        if reduction.is_identity(module.gram):
            cubic.append(module)
        else:
            others += 1
    choices = (m for module in cubic for m in _normalised(module))
    return min(choices, key=_simplicity, default=None), others


def _qualified(field: NumberField, reason: str, certify: bool) -> NoSuchLattice:
    proof = inner.model(field).proof(certify, if_cheap=True)
    remedy = "; certify=True removes that" * (proof != "proved")
    status = proof_remark(proof) + remedy
    error = NoSuchLattice(f"no cubic ideal lattice lies in {field!r}: {reason} ({status})")
    error.proof = proof
    return error


@guarded
def cubic_lattice(field: FieldLike, *, certify: bool = False) -> IdealLattice:
    """An ideal lattice whose Gram matrix is the identity, or `NoSuchLattice` with the reason.

    The field is totally real or CM, over Q, Q(i) or Q(j). Every ideal class and unit class is
    searched. A lattice that is found is proved; ``certify`` frees a "none" from GRH.

    >>> cl.cubic_lattice("x^4 - x^3 - 3x^2 + x + 1").gram.is_Identity
    True
    """
    field = _read_field(field)
    module, others = find_cubic(field)
    if module is not None:
        return ideal_lattice(module, "a cubic ideal lattice")
    if not others:
        reason = "no I·conj(I) times the different has a totally positive generator"
        raise _qualified(field, f"there is no unimodular form, as {reason}", certify)
    forms = "its one unimodular form is" if others == 1 else f"its {others} unimodular forms are"
    raise _qualified(field, f"{forms} not cubic, having too few vectors of norm 1", certify)


class Lattices(Stored, list[IdealLattice]):
    """A list of lattices. ``proof`` says on what its completeness rests.

    >>> cl.unimodular_lattices("x^2 - 3")
    [] (complete: proved)
    """

    proof: Proof = "proved"

    def __repr__(self) -> str:
        return f"{super().__repr__()} (complete: {proof_remark(self.proof)})"


@guarded
def unimodular_lattices(field: FieldLike, *, certify: bool = False) -> Lattices:
    """The unimodular ideal lattices of a field, cubic or not, on reduced bases.

    There is one for each pair (I, α) up to (I/a, α·a·ā); different pairs may be isometric. The
    list has ``proof``, which is ``"GRH"`` if its completeness rests on that.

    >>> sorted({L.kissing_number() for L in cl.unimodular_lattices("Q(zeta15)")})
    [240]
    """
    field = _read_field(field)
    result = Lattices(ideal_lattice(m, "a unimodular ideal lattice") for m in _unimodular(field))
    result.proof = inner.model(field).proof(certify, if_cheap=True)
    return result
