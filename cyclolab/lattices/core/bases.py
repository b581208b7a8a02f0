"""Exact reduction over Z, Z[i] and Z[j], and orthonormal bases."""

from collections.abc import Iterable
from fractions import Fraction
from typing import overload

from cyclolab.discrete.alphabets import Vector
from cyclolab.engine import Gen, convert, core, enumeration, pari, reduction
from cyclolab.errors import InputError
from cyclolab.fields import inner
from cyclolab.fields.element import FieldElement
from cyclolab.lattices.core.coordinates import Coordinates, holding
from cyclolab.lattices.core.form import Approximated, Form, gram_schmidt
from cyclolab.lattices.core.module import FieldForm, Module


def discrete_coordinates(form: Form) -> Coordinates:
    """The coordinates, if the lattice is discrete."""
    if form.coordinates is None:
        raise InputError(
            f"the integers of {inner.name(form.base)} are not discrete in C, so the lattice "
            "has no shortest vectors: use Q or an imaginary quadratic field as the base"
        )
    return form.coordinates


def real_gram(form: Form, coordinates: Coordinates | None = None) -> Gen:
    """The rational Gram matrix of the real lattice on ν₁, …, νₙ and ω·ν₁, …, ω·νₙ."""
    coordinates = coordinates or discrete_coordinates(form)
    if coordinates.omega is None and form.base.degree == 1:
        return form.gram
    if coordinates.omega is None:
        raise InputError("a complex lattice needs complex coordinates here")
    scalars = holding(form.base, coordinates)
    gram, omega = inner.moved(form.gram, form.base, scalars), scalars(coordinates.omega)
    w, bar = core(omega).absolute, core(omega.conjugate()).absolute
    blocks = pari.matconcat(convert.from_rows([[gram, gram * bar], [gram * w, gram * w * bar]]))
    real = convert.plain(blocks + inner.conjugated(blocks, scalars))
    if any(entry.type() == "t_POL" for column in real for entry in column):
        raise InputError(
            f"with coordinates in Z + Z·{omega} the lengths are irrational, which is not supported"
        )
    return real / 2


def as_pairs(vector: Iterable[Gen | int], rank: int) -> Vector:
    """A vector of the real lattice as coordinates a + b·ω."""
    parts = [*map(int, vector), *[0] * rank]
    return list(zip(parts[:rank], parts[rank:], strict=False))


def is_identity(gram: Gen) -> bool:
    """Whether a Gram matrix is that of an orthonormal basis."""
    return not pari.liftall(gram - pari.matid(len(gram)))


def is_orthonormal(form: Form) -> bool:
    """Whether the basis is known to be."""
    return not isinstance(form, Approximated) and is_identity(form.gram)


def is_unimodular(form: Form) -> bool:
    """Whether the form is integral over the base, with a unit as its determinant."""
    if isinstance(form, Approximated) and form.is_irrational:
        return False
    if is_identity(form.gram):
        return True
    base, entries = form.base, pari.concat(pari.Vec(form.gram))
    nf = inner.model(base).nf
    integral = all(convert.denominator(pari.nfalgtobasis(nf, c)) == 1 for c in entries)
    return integral and abs(form.determinant().norm()) == 1


def hermitian_lll(gram: Gen, omega: FieldElement) -> Gen:
    """The change of basis over Z[ω] that makes a Hermitian form LLL-reduced, with δ = 99/100.

    It is the usual algorithm with each coefficient rounded to the nearest a + b·ω, as in Napias,
    "A generalization of the LLL-algorithm over Euclidean rings or orders". All of it is exact.
    """
    base, n = omega.field, len(gram)
    trace = int(omega.trace())
    w = pari.quadgen(trace**2 - 4 * int(omega.norm()))
    w += (trace - pari.trace(w)) / 2
    parts = Coordinates(omega).parts(inner.from_absolute(base, pari.y))
    assert parts is not None
    a, b = map(convert.from_fraction, parts)
    mu, sizes = gram_schmidt(pari.subst(pari.liftall(gram), pari.y, a + b * w), lambda z: z.conj())
    sizes = list(map(pari.real, sizes))
    change = convert.columns(pari.matid(n))

    def size_reduce(k: int, m: int) -> None:
        z = mu[k][m]
        rows = (pari.floor(pari.imag(z)) + up for up in (0, 1))
        near = (pari.round(pari.trace(z - r * w) / 2) + r * w for r in rows)
        q = min(near, key=lambda c: pari.norm(z - c))
        if pari.norm(z - q) < pari.norm(z):
            change[k] -= q * change[m]
            mu[k][: m + 1] = [s - q * t for s, t in zip(mu[k], [*mu[m], pari(1)], strict=False)]

    k = 1
    while k < n:
        size_reduce(k, k - 1)
        old = mu[k][k - 1]
        swapped = sizes[k] + pari.norm(old) * sizes[k - 1]
        if 100 * swapped >= 99 * sizes[k - 1]:
            for m in reversed(range(k - 1)):
                size_reduce(k, m)
            k += 1
            continue
        new = old.conj() * sizes[k - 1] / swapped
        change[k - 1], change[k] = change[k], change[k - 1]
        mu[k - 1], mu[k] = mu[k][: k - 1], [*mu[k - 1], new]
        sizes[k - 1], sizes[k] = swapped, sizes[k - 1] * sizes[k] / swapped
        for row in mu[k + 1 :]:
            row[k], below = row[k - 1] - old * row[k], row[k]
            row[k - 1] = below + new * row[k]
        k = max(k - 1, 1)
    result = convert.from_columns(change)
    return pari.real(result) + pari.imag(result) * (core(omega).absolute - pari.real(w))


def lll(form: Form) -> Gen:
    """The change to an LLL-reduced basis."""
    coordinates, base = discrete_coordinates(form), form.base
    if base.degree == 1:
        return reduction.lll(form.nearby.gram if isinstance(form, Approximated) else form.gram)
    if coordinates.omega and coordinates.is_ring and coordinates.omega in base:
        return hermitian_lll(form.gram, base(coordinates.omega))
    raise InputError("reduction needs coordinates in Z, or in the integers of the base")


def orthonormal_basis(form: Form) -> Gen | None:
    """The change to an orthonormal basis, or None if there is none.

    In an integral lattice two vectors of norm 1 are orthogonal or unit multiples of each other.
    So the lattice is cubic exactly when they span it. LLL alone can miss some.
    """
    if not is_unimodular(form):
        return None
    omega, n = core(form.base(discrete_coordinates(form).number((0, 1)))).absolute, form.rank
    vectors = enumeration.short_vectors(real_gram(form), Fraction(1))
    columns = [[a + b * omega for a, b in as_pairs(v, n)] for v in vectors]
    chosen = pari.matindexrank(convert.from_columns(columns))[1] if columns else ()
    return convert.from_columns([columns[k - 1] for k in chosen]) if len(chosen) == n else None


@overload
def reduced(form: FieldForm) -> Module: ...
@overload
def reduced(form: Form) -> Form: ...
def reduced(form: Form) -> Form:
    """The form on an orthonormal basis if it has one, else on an LLL-reduced one."""
    form = form.rebased(lll(form))
    change = None if isinstance(form, Approximated) else orthonormal_basis(form)
    return form if change is None else form.rebased(change, simplify=True)
