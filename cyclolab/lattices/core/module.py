"""The exact data of a lattice: elements of a field, and the α of the trace form."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

from cyclolab.discrete.alphabets import UNITS, Vector
from cyclolab.engine import Gen, convert, core, derived, numerics, pari
from cyclolab.errors import InputError, NotFree
from cyclolab.fields import ElementLike, FieldElement, Ideal, NumberField, Scalar, ideal_of, inner
from cyclolab.lattices.core.coordinates import Coordinates, holding
from cyclolab.lattices.core.form import Form
from cyclolab.pickles import Stored


@dataclass(frozen=True)
class Hints(Stored):
    """What a construction knows beside the basis. None of it is taken on trust.

    ``witnesses`` are elements that may have a small norm; with ``settled`` no better ones are
    sought. ``rows`` puts the embeddings in order, by approximate images of the generator.
    """

    witnesses: tuple[FieldElement, ...] = ()
    settled: bool = False
    rows: tuple[complex, ...] = ()


@dataclass(frozen=True)
class Bounds:
    """A minimum is at least ``lower``, and ``vector`` attains ``upper``.

    ``floor`` is the part of the lower bound that follows from the norms of ideals alone.
    """

    floor: Fraction
    lower: Fraction | Scalar
    upper: Scalar
    vector: Vector
    note: str


class FieldForm(Form):
    """The form of a lattice that lies in a field. By default its `Module` answers.

    Only the cyclotomic lattice G(m, n) has an ``m`` and an ``n``.
    """

    m: int | None = None
    n: int | None = None
    is_full = True
    """Whether the basis spans its field."""
    has_paired_rows = False
    """Whether the lattice is real and the embeddings are complex."""

    @property
    @abstractmethod
    def module(self) -> Module: ...

    @property
    def basis(self) -> tuple[FieldElement, ...]:
        return self.module.basis

    @property
    def rank(self) -> int:
        return len(self.module.basis)

    @property
    def base(self) -> NumberField:
        return self.module.field.base

    @property
    def gram(self) -> Gen:
        return self.module.gram

    @property
    def diversity(self) -> int:
        return self.rank // 2 if self.has_paired_rows else self.rank

    def rebased(self, change: Gen, *, simplify: bool = False) -> Module:
        module = self.module
        basis, hints = module.combinations(change), module.hints
        if simplify and module.ring is not None:
            basis = simplest_basis(basis, module.ring)
        if hints.settled:  # No search will be made, so the old basis must stay among those tried.
            hints = replace(hints, witnesses=hints.witnesses + module.basis)
        return replace(module, elements=tuple(basis), hints=hints)

    def dual(self) -> Module:
        module = self.module
        basis = module.combinations(inner.conjugated(module.gram**-1, self.base))
        return Module.of(basis, module.alpha, Hints(rows=module.hints.rows), None, module.ring)

    def images(self, bits: int) -> Gen:
        """√α·ν under each embedding that counts once in the diversity, with the ν in columns."""
        return self.module.images(bits)

    def exact_images(self) -> list[list[Any]]:
        """The rows of `images`, as exact SymPy numbers."""
        return self.module.exact_images()

    def matrix(self, bits: int) -> Gen:
        """The generator matrix. Over Z it is real, with two rows for a complex embedding."""
        images = self.images(bits)
        if not self.has_paired_rows:
            return images
        rows = convert.rows(images)
        return convert.from_rows([part(row) for row in rows for part in (pari.real, pari.imag)])

    def product_squared(self, vector: Vector, coordinates: Coordinates) -> FieldElement:
        """The squared modulus of the product of a point's images."""
        return self.module.product_squared(vector, coordinates)

    def known_product(self, coordinates: Coordinates, certify: bool) -> Bounds | None:
        """Bounds on the least squared product, if the construction shows them with no search."""
        return None


@dataclass(frozen=True, eq=False)
class Module(FieldForm):
    """Independent elements of a field, with α, the coordinates, and the ideal if they span one."""

    elements: tuple[FieldElement, ...]
    alpha: FieldElement
    hints: Hints
    known_ideal: Ideal | None
    ring: Coordinates | None

    @classmethod
    def of(
        cls,
        basis: Sequence[FieldElement],
        alpha: FieldElement,
        hints: Hints | None = None,
        ideal: Ideal | None = None,
        ring: Coordinates | None = None,
    ) -> Module:
        ring = ring or Coordinates.of_base(alpha.field.base)
        return cls(tuple(basis), alpha, hints or Hints(), ideal, ring)

    @property
    def field(self) -> NumberField:
        return self.alpha.field

    def combinations(self, matrix: Gen) -> list[FieldElement]:
        """The elements whose coordinates in the base are the columns of a matrix."""
        vectors = convert.columns(self.coefficients * matrix)
        return [inner.element(self.field, convert.polynomial(v, pari.x)) for v in vectors]

    @property
    def module(self) -> Module:
        return self

    @property
    def basis(self) -> tuple[FieldElement, ...]:
        return self.elements

    @property
    def coordinates(self) -> Coordinates | None:
        return self.ring

    @cached_property
    def coefficients(self) -> Gen:
        """The basis on the powers of x, in columns."""
        return coefficient_matrix(self.basis)

    def multiplication(self, element: FieldElement) -> Gen:
        """How an element acts on the basis. A real one on an orthonormal basis is Hermitian."""
        return pari.matsolve(
            self.coefficients, coefficient_matrix([element * a for a in self.basis])
        )

    def _traces(self, others: Sequence[FieldElement]) -> Gen:
        """The matrix of the Tr(α·a·b), with a row for each a of the basis and a column for each b.

        It is Aᵀ·H·B, where A and B are on the powers of x, and H holds the Tr(α·xʳ⁺ᶜ).
        """
        n = self.field.relative_degree
        traces = list(map(pari.trace, pari.powers(pari.x, 2 * n - 2, core(self.alpha).value)))
        hankel = convert.from_rows([traces[k : k + n] for k in range(n)])
        factors = (self.coefficients.mattranspose(), hankel, coefficient_matrix(others))
        # The product is far quicker without denominators.
        scales = list(map(convert.denominator, factors))
        left, middle, right = (
            factor * scale for factor, scale in zip(factors, scales, strict=True)
        )
        return left * middle * right / math.prod(scales)

    @cached_property
    def gram(self) -> Gen:
        is_real = self.field.is_totally_real
        return self._traces([a if is_real else a.conjugate() for a in self.basis])

    @cached_property
    def ideal(self) -> Ideal:
        """The ideal that the basis generates."""
        return self.known_ideal or self.field.ideal(*self.basis)

    @derived
    def has_paired_rows(self) -> bool:
        """Whether this is a CM field over Q, whose embeddings count in conjugate pairs."""
        return self.field.base.degree == 1 and not self.field.is_totally_real

    @derived
    def is_full(self) -> bool:
        return self.rank == self.field.relative_degree

    @property
    def diversity(self) -> int:
        return self.field.relative_degree // (2 if self.has_paired_rows else 1)

    @cached_property
    def _rows(self) -> list[int]:
        """The embeddings in use: in the order 1, σ, σ², … if there is a σ, and the own first."""
        field = self.field
        roots = inner.numerical_roots(core(field), 64)
        rows = list(range(len(roots)))
        if self.hints.rows:
            targets = (pari(z.real) + pari(z.imag) * pari.I() for z in self.hints.rows)
            rows = [numerics.nearest(roots, z * core(field).scale) for z in targets]
        elif len(roots) > 2 and (group := inner.cyclic_group(core(field))) is not None:
            sigma = inner.element(field, group.power(1))
            points = partial(inner.numerical_roots, core(field))
            images = inner.values_at(core(field), [core(sigma)], points, inner.precision_of(roots))
            for k in range(1, len(roots)):
                rows[k] = numerics.nearest(roots, images[rows[k - 1]][0])
        if self.has_paired_rows:
            rows = [k for k in rows if (roots[k].imag() > 0) == (roots[0].imag() > 0)]
        return rows

    @property
    def weight(self) -> FieldElement:
        """α, or twice that where an embedding stands for a conjugate pair."""
        return self.alpha * (2 if self.has_paired_rows else 1)

    def _roots(self, bits: int) -> list[Gen]:
        """The field's x under each embedding that counts once in the diversity."""
        roots = inner.numerical_roots(core(self.field), bits)
        return [roots[k] for k in self._rows]

    def roots_in_use(self) -> list[complex]:
        """The generator under each embedding that counts once in the diversity."""
        return [numerics.to_complex(root / core(self.field).scale) for root in self._roots(64)]

    def images(self, bits: int) -> Gen:
        working = bits + numerics.GUARD
        numbers = [core(a) for a in (self.weight, *self.basis)]
        rows = inner.values_at(core(self.field), numbers, self._roots, working)
        return convert.from_rows([weighted(row[1:], row[0], working) for row in rows])

    def exact_images(self) -> list[list[Any]]:
        import sympy

        field, rows = self.field, []
        letter = inner.unused_letter(core(field.base), "x")
        for k in self._rows:
            root = inner.near(inner.numerical_roots(core(field), 64)[k])
            twin = inner.extension(field.base, core(field).modulus, letter, root) if k else field
            elements = (self.weight, *self.basis)
            weight, *row = (inner.element(twin, core(a).polynomial).to_sympy() for a in elements)
            rows.append([sympy.sqrt(weight) * a for a in row])
        return rows

    @cached_property
    def alpha_product(self) -> FieldElement:
        """The product of α's images, counted as the embeddings are."""
        norm = self.alpha.relative_norm()
        if not self.has_paired_rows:
            return norm
        square = inner.rational(norm)
        root = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
        return self.field.base(2**self.diversity * root)

    def product_squared(self, vector: Vector, coordinates: Coordinates) -> FieldElement:
        base = self.base
        is_complex = any(b for _, b in vector)
        scalars = holding(base, coordinates) if is_complex else base
        omega = core(scalars(coordinates.number((0, 1)))).absolute if is_complex else 0
        column = pari.Col([a + b * omega for a, b in vector])
        point = convert.polynomial(inner.moved(self.coefficients, base, scalars) * column, pari.x)
        modulus = inner.moved(core(self.field).modulus, base, scalars)
        norm: FieldElement = inner.from_absolute(scalars, pari.norm(pari.Mod(point, modulus)))
        return self.alpha_product * (norm if self.has_paired_rows else norm * norm.conjugate())

    def vector_of(self, element: FieldElement, coordinates: Coordinates) -> Vector | None:
        """The coordinates of an element, if it is a point of the lattice."""
        solve = pari.matsolve if self.is_full else pari.matinverseimage
        column = solve(self.coefficients, coefficient_matrix([element])[0])
        if not len(column):
            return None
        points = [coordinates.point(inner.from_absolute(self.field.base, c)) for c in column]
        return None if None in points else [point for point in points if point]


def weighted(values: list[Gen], weight: Gen, bits: int) -> Gen:
    """The values of a basis under one embedding, times the root of that of the weight."""
    return pari(values) * pari.sqrt(numerics.rounded(weight.real(), bits))


def coefficient_matrix(elements: Sequence[FieldElement]) -> Gen:
    """The elements on the powers of x, in columns."""
    n = elements[0].field.relative_degree
    return convert.coefficient_matrix((core(a).polynomial for a in elements), pari.x, n)


def simplest_basis(basis: Iterable[FieldElement], coordinates: Coordinates) -> list[FieldElement]:
    """Each element's simplest multiple by a unit among the coordinates, the simplest first."""
    units = list(map(coordinates.number, coordinates.units if coordinates.kind else UNITS["PAM"]))
    multiples = (min((a * unit for unit in units), key=inner.simplicity) for a in basis)
    return sorted(multiples, key=inner.simplicity)


def check_field(field: NumberField) -> None:
    """Refuse a field on which the trace form is not a positive Hermitian form."""
    if not (field.is_totally_real or field.is_cm):
        raise InputError(
            f"this needs a totally real or CM field, and {inner.name(field)} "
            f"with signature {field.signature} is neither"
        )


def read_alpha(field: NumberField, alpha: ElementLike) -> FieldElement:
    """α as a totally positive element of a field that can carry a lattice."""
    if field.base.degree > 1:
        check_field(field)
    element = field(alpha)
    if not element.is_totally_positive:
        raise InputError(f"alpha must be totally positive, and {element} is not")
    return element


def free_basis(ideal: Ideal) -> list[FieldElement]:
    """A basis of an ideal over the integers of the base."""
    field, base = ideal.field, ideal.field.base
    if base.degree == 1:
        return list(ideal.basis)
    nf, vectors = inner.model(base).nf, coefficient_matrix(ideal.basis)
    matrix, scalars = pari.nfhnf(nf, [vectors, [1] * len(vectors)])
    if not all(ideal_of(base, scalar).is_principal() for scalar in scalars):
        # Steinitz's form leaves one ideal, which is principal exactly when there is a basis.
        matrix, scalars = pari.rnfsteinitz(nf, [matrix, scalars])
    basis = []
    for column, scalar in zip(convert.columns(matrix), scalars, strict=True):
        coefficient = ideal_of(base, scalar)
        if not coefficient.is_principal():
            raise NotFree(
                f"{ideal} has no basis over the integers of {inner.name(base)}, as that base has "
                "ideals that are not principal: take the field over Q, with field.over('Q')"
            )
        entries = [core(inner.from_coordinates(base, c)).absolute for c in column]
        vector = inner.element(field, convert.polynomial(entries, pari.x))
        basis.append(vector * coefficient.generator())
    return basis
