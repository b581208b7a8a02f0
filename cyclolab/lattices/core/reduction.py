"""Exact reduction over Z, Z[i] and Z[j], and orthonormal bases."""

from __future__ import annotations

from fractions import Fraction

from cyclolab.alphabets import Vector
from cyclolab.engine import convert, forms
from cyclolab.engine.objects import core
from cyclolab.engine.session import Gen, pari
from cyclolab.errors import InputError
from cyclolab.fields import inner
from cyclolab.fields.element import FieldElement
from cyclolab.lattices.core import coordinates as rings
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.module import Model, Module


def discrete_coordinates(model: Model) -> Coordinates:
    """The coordinates, if the lattice is discrete."""
    if model.coordinates is None:
        raise InputError(
            f"the integers of {inner.name(model.base)} are not discrete in C, so the lattice "
            "has no shortest vectors: use Q or an imaginary quadratic field as the base"
        )
    return model.coordinates


def real_gram(model: Model, coordinates: Coordinates | None = None) -> Gen:
    """The rational Gram matrix of the real lattice on ν₁, …, νₙ and ω·ν₁, …, ω·νₙ."""
    coordinates = coordinates or discrete_coordinates(model)
    if coordinates.omega is None and model.base.degree == 1:
        return model.gram
    if coordinates.omega is None:
        raise InputError("a complex lattice needs complex coordinates here")
    scalars = rings.holding(model.base, coordinates)
    gram, omega = rings.moved(model.gram, model.base, scalars), scalars(coordinates.omega)
    w, bar = core(omega).absolute, core(omega.conjugate()).absolute
    blocks = pari.matconcat(convert.from_rows([[gram, gram * bar], [gram * w, gram * w * bar]]))
    real = rings.as_rational(blocks + rings.conjugated(blocks, scalars))
    if real is None:
        raise InputError(
            f"with coordinates in Z + Z·{omega} the lengths are irrational, which is not supported"
        )
    return real / 2


def as_pairs(vector: Gen, rank: int) -> Vector:
    """A vector of the real lattice as coordinates a + b·ω."""
    return [
        (int(vector[k]), int(vector[rank + k]) if len(vector) > rank else 0) for k in range(rank)
    ]


def is_identity(gram: Gen) -> bool:
    """Whether a Gram matrix is that of an orthonormal basis."""
    return not pari.liftall(gram - pari.matid(len(gram)))


def is_unimodular(model: Model) -> bool:
    """Whether the form is integral over the base, with a unit as its determinant."""
    if is_identity(model.gram):
        return True
    base, entries = model.base, pari.concat(pari.Vec(model.gram))
    integral = all(
        convert.denominator(pari.nfalgtobasis(inner.model(base).nf, c)) == 1 for c in entries
    )
    return integral and abs(model.determinant().norm()) == 1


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
    form = pari.subst(pari.liftall(gram), pari.y, a + b * w)

    mu: list[list[Gen]] = []
    sizes: list[Gen] = []
    for k in range(n):
        row: list[Gen] = []
        for m in range(k + 1):
            other = mu[m] if m < k else row
            product = form[k, m] - sum(row[t] * other[t].conj() * sizes[t] for t in range(m))
            row.append(product / sizes[m] if m < k else product)
        sizes.append(pari.real(row.pop()))
        mu.append(row)

    change = convert.columns(pari.matid(n))

    def size_reduce(k: int, m: int) -> None:
        z = mu[k][m]
        rows = (pari.floor(pari.imag(z)) + up for up in (0, 1))
        q = min(
            (pari.round(pari.trace(z - r * w) / 2) + r * w for r in rows),
            key=lambda c: pari.norm(z - c),
        )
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


def lll_reduced(module: Module) -> Module:
    """The module on an LLL-reduced basis."""
    coordinates, base = discrete_coordinates(module), module.field.base
    if base.degree == 1:
        change = forms.lll(module.gram)
    elif coordinates.omega and coordinates.is_ring and coordinates.omega in base:
        change = hermitian_lll(module.gram, base(coordinates.omega))
    else:
        raise InputError("reduction needs coordinates in Z, or in the integers of the base")
    return module.with_basis(module.combinations(change))


def orthonormal_basis(module: Module) -> list[FieldElement] | None:
    """The simplest orthonormal basis of a unimodular module, or None if there is none.

    In an integral lattice two vectors of norm 1 are orthogonal or unit multiples of each other.
    So the lattice is cubic exactly when there are n classes of them. LLL alone can miss some.
    """
    coordinates, n = discrete_coordinates(module), len(module.basis)
    omega = 0 if coordinates.omega is None else core(module.field.base(coordinates.omega)).absolute
    vectors = forms.short_vectors(real_gram(module), Fraction(1))
    columns = [[a + b * omega for a, b in as_pairs(v, n)] for v in vectors]
    if not columns:
        return None
    elements = module.combinations(convert.from_columns(columns))
    basis = {simplest_associate(a, coordinates) for a in elements}
    return sorted(basis, key=inner.simplicity) if len(basis) == n else None


def simplest_associate(element: FieldElement, coordinates: Coordinates) -> FieldElement:
    """The simplest multiple of an element by a unit among the coordinates."""
    units = coordinates.units if coordinates.kind else coordinates.units[:2]
    return min((element * coordinates.number(u) for u in units), key=inner.simplicity)


def reduced(module: Module) -> Module:
    """The module on an orthonormal basis if it has one, else on an LLL-reduced one."""
    module = lll_reduced(module)
    basis = orthonormal_basis(module) if is_unimodular(module) else None
    return module if basis is None else module.with_basis(basis)
