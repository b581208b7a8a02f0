"""Find a given lattice, or the modular ones, among the ideal lattices of a field.

Under the trace to Q, (I, α) has the dual I/J for J = α·I·conj(I)·D, D being the different. So it is
integral exactly when J is, and then its dual modulo itself is the group O/J.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

from cyclolab.engine import Gen, convert, guarded, pari
from cyclolab.errors import CyclolabError, InputError, LimitExceeded
from cyclolab.fields import FieldLike, Ideal, NumberField, inner
from cyclolab.inputs.limits import whole_number
from cyclolab.lattices.constructions import cubic, ideal_classes
from cyclolab.lattices.core import bases, coercion, modularity
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.form import Form, GramMatrix
from cyclolab.lattices.core.gram import isometry
from cyclolab.lattices.core.ideal_lattice import IdealLattice, ideal_lattice
from cyclolab.lattices.core.module import Module, check_field

MOST_IDEALS = 20_000


def _exponents(degrees: list[int], bounds: list[int], total: int) -> Iterator[tuple[int, ...]]:
    """The bounded exponents whose sum, weighted by the degrees, is the total."""
    if not degrees and not total:
        yield ()
    elif total <= sum(f * k for f, k in zip(degrees, bounds, strict=True)):
        for k in range(min(bounds[0], total // degrees[0]) + 1):
            rest = _exponents(degrees[1:], bounds[1:], total - k * degrees[0])
            yield from ((k, *others) for others in rest)


def _parts_above(field: NumberField, p: int, cyclic: list[int]) -> list[Ideal]:
    """The J = conj(J) for which O/J is the sum of the cyclic groups of orders pᵏ, for k in a list.

    O/𝔭ᵐ is a sum of f·e of them, whose k are as equal as they can be, with the sum f·m.
    """
    # Each least J above p, with its ramification index and its degree.
    orbits = [
        (P, P.e, P.f) if bar == P else (P * bar, P.e, 2 * P.f)
        for P, bar, _ in ideal_classes.up_to_conjugation(field.factor(p))
    ]
    found: list[Ideal] = []
    bounds = [e * max(cyclic) for _, e, _ in orbits]
    for count, exponents in enumerate(_exponents([f for *_, f in orbits], bounds, sum(cyclic))):
        if count == 50 * MOST_IDEALS or len(found) == MOST_IDEALS:
            raise LimitExceeded(f"the field has too many ideals above {p}, so the search stopped")
        pairs = list(zip(orbits, exponents, strict=True))
        own = [(m + r) // e for (_, e, f), m in pairs for r in range(e) for _ in range(f)]
        if sorted(own) == sorted(cyclic):
            found.append(math.prod((P**m for (P, *_), m in pairs), start=field.ideal(1)))
    return found


def _discriminant_ideals(field: NumberField, divisors: list[int]) -> Iterator[Ideal]:
    """The J = conj(J) for which O/J has these elementary divisors."""
    primes = [p for p, _ in convert.factor_integer(divisors[0])]
    parts = [_parts_above(field, p, [int(pari.valuation(d, p)) for d in divisors]) for p in primes]
    if (count := math.prod(map(len, parts))) > MOST_IDEALS:
        raise LimitExceeded(
            f"{count} ideals have the right norm, and the limit is {MOST_IDEALS}, so the search "
            "was not begun"
        )
    return (math.prod(chosen, start=field.ideal(1)) for chosen in itertools.product(*parts))


def _multiplication(form: Form) -> Gen:
    """The matrix of ω on the real lattice of a Hermitian form."""
    omega = form.base(bases.discrete_coordinates(form).number((0, 1)))
    one, trace, norm = pari.matid(form.rank), int(omega.trace()), int(omega.norm())
    return pari.matconcat(convert.from_rows([[0 * one, -norm * one], [one, trace * one]]))


def _on_basis_of(target: Form, module: Module) -> Module | None:
    """The module on a basis that has the target's Gram matrix, if it has one."""
    if target.base.degree == 1:
        change = isometry.between(target.gram, module.gram)
        return None if change is None else module.rebased(change)
    first, second = bases.real_gram(target), bases.real_gram(module)
    if isometry.between(first, second) is None:
        return None
    if (back := bases.orthonormal_basis(target)) is not None:
        # The real lattices may be isometric where the Hermitian ones are not.
        reduced = bases.reduced(module)
        return reduced.rebased(back**-1) if bases.is_identity(reduced.gram) else None
    if (real := isometry.commuting(first, second, _multiplication(target))) is None:
        return None
    return module.rebased(bases.over_base(target, convert.columns(real)[: module.rank]))


def _simplified(module: Module) -> Module:
    """The isometric module (I/ν, α·ν·ν̄) for a basis vector ν, if its α is shorter to write."""
    one = module.field(1)
    nu = min((one, *module.basis), key=lambda a: inner.simplicity(module.alpha * a * a.conjugate()))
    inverse, ideal = 1 / nu, module.ideal
    basis = [a * inverse for a in module.basis]
    return Module.of(basis, module.alpha * nu * nu.conjugate(), ideal=ideal * inverse)


def _matched(target: Form, field: NumberField) -> tuple[Form, NumberField]:
    """The target and the field over one base: the field's, if the target fits that, or else Q."""
    base, real = field.base, bases.real_gram(target)
    is_discrete = base.degree > 1 and Coordinates.of_base(base) is not None
    if (
        is_discrete
        and target.rank == field.relative_degree
        and target.base in (base, inner.rationals())
    ):
        return GramMatrix.of(inner.moved(target.gram, target.base, base), base), field
    if len(real) != field.degree:
        over = f", and {field.relative_degree} over {inner.name(base)}" if is_discrete else ""
        raise InputError(
            f"the lattice has real dimension {len(real)}, but {inner.name(field)} has degree "
            f"{field.degree}{over}"
        )
    return GramMatrix.of(real), field.over("Q") if base.degree > 1 else field


@guarded
def realize_lattice(
    target: coercion.LatticeLike, field: FieldLike, *, certify: bool = False
) -> IdealLattice:
    """An ideal lattice in a given field whose Gram matrix is exactly that of a given lattice.

    That is an ideal I of the field, a totally positive α, and a basis of I with this Gram matrix
    under Tr(α·x·conj(y)). Every ideal class and unit class is searched. A lattice that is found is
    checked exactly, but another may have a larger product distance.

    Args:
        target: A lattice, or a name or a Gram matrix as `Lattice` takes them. If its real dimension
            is the field's degree over Q, the result is a lattice over Z. If its dimension is the
            degree over an imaginary quadratic base, it is taken as a Hermitian form over that base.
        field: A totally real or CM field, as a `NumberField` or text for one.
        certify: If True, a verdict of "none" is proved without the generalised Riemann hypothesis,
            however long that takes. Otherwise it is proved only if that is cheap.

    Raises:
        NoSuchLattice: If no ideal of the ring of integers gives the lattice. Its ``proof`` says
            whether that rests on the hypothesis.
        InputError: If the field is neither totally real nor CM, its degree does not fit the
            target's dimension, or the target has no exact Gram matrix.
        LimitExceeded: If there are too many ideals, ideal classes or forms to search. That says
            nothing of the answer.

    >>> L = cl.realize_lattice("A6", "Q(zeta7)")
    >>> L.gram == cl.named_lattice("A6").gram, L.diversity
    (True, 3)
    """
    given, words = coercion.read(target)
    field = NumberField(field)
    check_field(field)
    form, field = _matched(given, field)
    name = words.replace("the rotated ", "")
    if " " in name.removeprefix("the dual of "):
        name = "the given lattice"
    # The trace to Q is twice Re h, and α takes up any scale.
    traces = bases.real_gram(form) * field.base.degree
    scale = convert.to_fraction(pari.content(traces))
    divisors = list(map(int, pari.matsnf(traces / pari.content(traces))))
    products = [J / field.different for J in _discriminant_ideals(field, divisors)]
    # A rational α needs no class group, so a few of those are tried first.
    quick = (
        m
        for T in products[:4]
        for m in ideal_classes.with_alpha(T, ideal_classes.rational_alpha(T))
    )
    complete = (m for T in products for m in ideal_classes.modules(T, "forms of that determinant"))
    for modules in (quick, complete):
        count = 0
        for module in modules:
            count += 1
            found = _on_basis_of(form, replace(module, alpha=module.alpha * scale))
            if found is not None:
                found = _simplified(found)
                if convert.plain(found.gram - form.gram):
                    raise CyclolabError("a basis failed its check: please report this input")
                return ideal_lattice(found, f"{name} as an ideal lattice")
    raise ideal_classes.none_in(
        field,
        f"ideal lattice isometric to {name}",
        _reason(divisors, len(products), count),
        certify if products else None,
    )


def _reason(divisors: list[int], ideals: int, forms: int) -> str:
    """Why a search through so many ideals J and forms found no lattice with these divisors."""
    orders = ((d, len(list(run))) for d, run in itertools.groupby(reversed(divisors)) if d > 1)
    group = " × ".join(f"Z/{d}" if k == 1 else f"(Z/{d})^{k}" for d, k in orders)
    if not ideals:
        return (
            f"as a primitive integral lattice it has the discriminant group {group}, which is O/J "
            "for no ideal J = conj(J)"
        )
    like = f"form with the discriminant group {group}" if group else "unimodular form"
    if not forms:
        return f"there is no {like}, as no ideal class has a totally positive α for it"
    if forms == 1:
        return f"its one {like} is not isometric to it"
    return f"none of its {forms} {like.replace('form', 'forms')} is isometric to it"


@guarded
def modular_lattices(field: FieldLike, level: int, *, certify: bool = False) -> cubic.Lattices:
    """All Arakelov-modular ideal lattices of a given level in a field.

    Such a lattice is β times its dual, for an element β of the field K with β·conj(β) = level. The
    lattices are listed as in `unimodular_lattices`, which is the case of level 1. Over a complex
    base the dual is the Hermitian one, which over Q(j) is not that of `Lattice.is_modular`.

    Args:
        field: The field K, as a `NumberField` or text for one. It is totally real or CM, and its
            base is Q, Q(i) or Q(j).
        level: A positive integer.
        certify: If True, the list is proved complete without the generalised Riemann hypothesis,
            however long that takes. Otherwise it is proved only if that is cheap.

    Returns:
        A `Lattices` list, perhaps empty. Its ``proof`` says on what its completeness rests.

    Raises:
        InputError: If ``level`` is not a positive integer, or the field is neither totally real nor
            CM, or its base is not Q, Q(i) or Q(j).
        LimitExceeded: If the class number is above 100 000, or there are more than 4096 forms to
            examine.

    >>> [L.is_isometric("D4") for L in cl.modular_lattices("Q(zeta8)", 2)]
    [True]
    """
    field, level = cubic.read_field(field), whole_number(level, "the level")
    if (beta := modularity.similarity(field, level)) is None:
        return cubic.Lattices()
    modules = ideal_classes.modules(
        field.ideal(beta) / field.relative_different, f"forms of level {level}"
    )
    return cubic.listed(modules, f"an Arakelov-modular lattice of level {level}", field, certify)
