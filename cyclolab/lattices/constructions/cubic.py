"""Find the unimodular ideal lattices of a field, and among them a cubic one.

(I, α) is unimodular exactly when α·I·conj(I)·D is the whole ring, D being the different over the
base. `ideal_classes` lists the solutions.
"""

from collections.abc import Iterator
from fractions import Fraction

from cyclolab.engine import guarded
from cyclolab.errors import InputError
from cyclolab.fields import FieldElement, FieldLike, NumberField, inner
from cyclolab.lattices.constructions import ideal_classes
from cyclolab.lattices.core import bases
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.ideal_lattice import IdealLattice, ideal_lattice
from cyclolab.lattices.core.module import Module, check_field, simplest_basis
from cyclolab.values.base import Value
from cyclolab.values.results import Proof, Prose, proof_remark

_MOST_TO_COMPARE = 32


def read_field(field: FieldLike) -> NumberField:
    """A totally real or CM field over Q, Q(i) or Q(j)."""
    field = NumberField(field)
    check_field(field)
    coordinates = Coordinates.of_base(field.base)
    if coordinates is None or coordinates.kind is None:
        raise InputError(
            f"this search needs the base Q, Q(i) or Q(j), not {inner.name(field.base)}"
        )
    return field


def cubic_module_for(alpha: FieldElement) -> Module | None:
    """A cubic lattice with this α, on the primes of α and the different, with no class group."""
    modules = ideal_classes.with_alpha(read_field(alpha.field).relative_different ** -1, alpha)
    return next((module for module in modules if bases.is_identity(module.gram)), None)


def ramified_cubic_module(field: NumberField) -> Module | None:
    """A cubic lattice with α = 1/c, for the least integer c that makes (c)/D an I·conj(I)."""
    return cubic_module_for(ideal_classes.rational_alpha(field.relative_different**-1))


def _unimodular(field: NumberField) -> Iterator[Module]:
    return ideal_classes.modules(field.relative_different**-1, "unimodular forms")


def _normalised(module: Module, nu: FieldElement) -> Module:
    """The isometric module (I/ν, α·ν·ν̄) in which the basis vector ν has become 1."""
    inverse = 1 / nu
    basis = simplest_basis((a * inverse for a in module.basis), bases.discrete_coordinates(module))
    return Module.of(basis, module.alpha * nu * nu.conjugate())


def _simplicity(module: Module) -> tuple[Fraction, int, list[tuple[int, int, str]]]:
    """A sort key: an α of small norm comes first, and then what is short to write."""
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
        if bases.is_identity(module.gram):
            cubic.append(module)
        else:
            others += 1
    choices = (_normalised(module, nu) for module in cubic for nu in module.basis)
    return min(choices, key=_simplicity, default=None), others


@guarded
def cubic_lattice(field: FieldLike, *, certify: bool = False) -> IdealLattice:
    """An ideal lattice in a given field whose Gram matrix is the identity.

    That is an ideal I of the field K, a totally positive α, and a basis of I that is orthonormal
    under Tr(α·x·conj(y)), the trace going down to the base. So it is a rotated Zⁿ, Z[i]ⁿ or Z[j]ⁿ.
    Every ideal class and unit class is searched. A lattice that is found is checked exactly, but
    another may have a larger product distance.

    Args:
        field: The field K, as a `NumberField` or text for one. It is totally real or CM, and its
            base is Q, Q(i) or Q(j).
        certify: If True, a verdict of "none" is proved without the generalised Riemann hypothesis,
            however long that takes. Otherwise it is proved only if that is cheap.

    Raises:
        NoSuchLattice: If no ideal of the ring of integers gives such a lattice. Its ``proof`` says
            whether that rests on the hypothesis.
        InputError: If the field is neither totally real nor CM, or its base is not Q, Q(i) or Q(j).
        LimitExceeded: If the class number is above 100 000, or there are more than 4096 forms to
            examine.

    >>> cl.cubic_lattice("x^4 - x^3 - 3x^2 + x + 1").gram.is_Identity
    True
    """
    field = read_field(field)
    module, others = find_cubic(field)
    if module is not None:
        return ideal_lattice(module, "a cubic ideal lattice")
    if not others:
        reason = (
            "there is no unimodular form, as no I·conj(I) times the different has a totally "
            "positive generator"
        )
    else:
        forms = "one unimodular form is" if others == 1 else f"{others} unimodular forms are"
        reason = f"its {forms} not cubic, having too few vectors of norm 1"
    raise ideal_classes.none_in(field, "cubic ideal lattice", reason, certify)


class Lattices(Value, Prose, list[IdealLattice]):
    """A list of `IdealLattice` objects, from `unimodular_lattices` or `modular_lattices`.

    It has those on ideals of the ring of integers. A smaller order may have more.

    Attributes:
        proof: ``"proved"`` if the list is known to be complete, or ``"GRH"`` if its completeness
            rests on the generalised Riemann hypothesis. The lattices in it are checked either way.

    >>> cl.unimodular_lattices("x^2 - 3")
    [] (complete: proved)
    """

    proof: Proof = "proved"

    def __repr__(self) -> str:
        return f"{super().__repr__()} (complete: {proof_remark(self.proof)})"


def listed(
    modules: Iterator[Module], construction: str, field: NumberField, certify: bool
) -> Lattices:
    """The result of a search through the classes of a field, with the proof of its completeness."""
    result = Lattices(ideal_lattice(module, construction) for module in modules)
    result.proof = inner.model(field).proof(certify, if_cheap=True)
    return result


@guarded
def unimodular_lattices(field: FieldLike, *, certify: bool = False) -> Lattices:
    """All ideal lattices in a field that equal their duals, on reduced bases.

    An ideal lattice is an ideal I of the field K with the inner product Tr(α·x·conj(y)), for a
    totally positive α and the trace down to the base. For a non-zero a in K, the pairs (I, α) and
    (I/a, α·a·conj(a)) give the same lattice and are listed once. Different entries may still be
    isometric.

    Args:
        field: The field K, as a `NumberField` or text for one. It is totally real or CM, and its
            base is Q, Q(i) or Q(j).
        certify: If True, the list is proved complete without the generalised Riemann hypothesis,
            however long that takes. Otherwise it is proved only if that is cheap.

    Returns:
        A `Lattices` list, perhaps empty. Its ``proof`` says on what its completeness rests.

    Raises:
        InputError: If the field is neither totally real nor CM, or its base is not Q, Q(i) or Q(j).
        LimitExceeded: If the class number is above 100 000, or there are more than 4096 forms to
            examine.

    >>> sorted({L.kissing_number() for L in cl.unimodular_lattices("Q(zeta15)")})
    [240]
    """
    field = read_field(field)
    return listed(_unimodular(field), "a unimodular ideal lattice", field, certify)
