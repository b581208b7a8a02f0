"""Where a field sits in the complex numbers, and the numerical values of its elements."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from cyclolab.engine import convert, numerics
from cyclolab.engine.session import Gen, pari
from cyclolab.fields.absolute import is_rational
from cyclolab.notation.tree import Node

if TYPE_CHECKING:
    from cyclolab.fields.element import FieldElement
    from cyclolab.fields.field import NumberField


class Atom(NamedTuple):
    """exp(2πit), 2cos(2πt), or a root of ``radicand``: the numbers that formulas are made of."""

    node: Node
    radicand: FieldElement | None = None

    def value(self, bits: int) -> Gen:
        bits += numerics.GUARD + self.node.value.denominator.bit_length()
        fraction = convert.from_fraction(self.node.value)
        if self.radicand is None:
            angle = 2 * pari.Pi(precision=bits) * fraction
            cosine, sine = (f(angle, precision=bits) for f in (pari.cos, pari.sin))
            exact = 2 * cosine if self.node.kind == "cos" else cosine + sine * pari.I()
            return numerics.cleaned(exact, bits - 8)
        z = numerics.rounded(value(self.radicand, bits), bits)
        if is_real(self.radicand):
            z = z.real()
            if self.node.kind == "root" and self.node.value % 2 and z < 0:
                return -((-z) ** (1 / fraction))
        return z ** (1 / fraction if self.node.kind == "root" else fraction)


class Near(NamedTuple):
    """A point near a root, where double precision might not tell the root from the next."""

    real: Fraction
    imag: Fraction

    @staticmethod
    def to(z: Gen) -> Near:
        step = convert.size_in_bits(z) - precision_of([z]) if z else 0
        parts = (pari.shift(part, -step).round(True)[0] for part in (z.real(), z.imag()))
        return Near(*(int(part) * Fraction(2) ** step for part in parts))


RootChoice: TypeAlias = "Atom | FieldElement | complex | Near | None"
"""The generator itself, a point near it, or None for the conventional root."""


def root_key(root: RootChoice) -> Any:
    """Plain data that is equal for the same choice of root."""
    if root is None or isinstance(root, complex | Near):
        return root
    if isinstance(root, Atom):
        return root.node, root_key(root.radicand)
    return root.field._key, root._definition[1]


def _refined(field: NumberField, name: str, bits: int, compute: Callable[[int], Any]) -> Any:
    """A numerical result, kept at the highest precision that was asked for."""
    known, result = field._memo.get(name, (0, None))
    if known < bits:
        known = max(bits, numerics.ORDER_BITS)
        result = compute(known)
        field._memo[name] = known, result
    return result


def embedded(base: NumberField, polynomials: Sequence[Gen], bits: int) -> list[Gen]:
    """Polynomials in x over ``base``, with their irrational coefficients made numerical."""
    plain = [pari.simplify(pari.liftall(f)) for f in polynomials]
    if all(map(is_rational, plain)):
        return plain
    rows = [
        convert.coefficients(f, pari.x, max(int(pari.poldegree(f, pari.x)), 0) + 1 if f else 1)
        for f in plain
    ]
    irrational = [pari.subst(c, pari.y, pari.x) for row in rows for c in row if c.type() == "t_POL"]
    found = iter(
        numerics.values(lambda _: irrational, lambda b: [_absolute_point(base, b)], bits)[0]
    )
    return [
        convert.polynomial([next(found) if c.type() == "t_POL" else c for c in row], pari.x)
        for row in rows
    ]


def _absolute_point(field: NumberField, bits: int) -> Gen:
    point: Gen = _refined(field, "y", bits, lambda b: value(field._from_absolute(pari.y), b))
    return point


def roots(field: NumberField, bits: int) -> list[Gen]:
    """The images of x under the embeddings that fix the base, the field's own leading."""

    def compute(bits: int) -> list[Gen]:
        found = numerics.isolated_roots(
            lambda b: embedded(field.base, [field._modulus], b)[0], bits
        )
        own = 0
        if isinstance(field._root, complex | Near):
            own = numerics.nearest(found, _exactly(field._root) * field._scale)
        elif field._root is not None:
            own = numerics.nearest(found, own_root(field, precision_of(found)))
        return [found[own], *found[:own], *found[own + 1 :]]

    result: list[Gen] = _refined(field, "roots", bits, compute)
    return result


def _exactly(point: complex | Near) -> Gen:
    real, imaginary = (convert.from_fraction(Fraction(t)) for t in (point.real, point.imag))
    return real + imaginary * pari.I()


def is_nearest(field: NumberField, point: complex) -> bool:
    """Whether the field's generator is nearer to a point than its conjugates over the base are."""
    own, *others = (pari.norm(z - _exactly(point) * field._scale) for z in roots(field, 192))
    return all((other - own) * 2**150 > other for other in others)


def precision_of(points: Sequence[Gen]) -> int:
    """The precision at which these roots were isolated."""
    return max(int(pari.bitprecision(z or numerics.rounded(z, 64))) for z in points)


def own_root(field: NumberField, bits: int) -> Gen:
    """The complex number that x is."""
    root = field._root
    if root is None or isinstance(root, complex | Near):
        return roots(field, bits)[0]
    return field._scale * (root.value(bits) if isinstance(root, Atom) else value(root, bits))


def values_at(
    field: NumberField,
    elements: Sequence[FieldElement],
    points: Callable[[int], Sequence[Gen]],
    bits: int,
) -> list[list[Gen]]:
    """The elements with x at each of the points, one row for each point."""
    polynomials = [a._polynomial if a else pari(1) for a in elements]
    rows = numerics.values(lambda b: embedded(field.base, polynomials, b), points, bits)
    return [[z if a else pari(0) for a, z in zip(elements, row, strict=True)] for row in rows]


def value(element: FieldElement, bits: int) -> Gen:
    """The complex number that an element is."""
    if element._rational is not None:
        return numerics.rounded(convert.from_fraction(element._rational), bits + numerics.GUARD)
    return values_at(element.field, [element], lambda b: [own_root(element.field, b)], bits)[0][0]


def all_values(field: NumberField, elements: Sequence[FieldElement], bits: int) -> list[list[Gen]]:
    """The non-zero elements, or one zero, under all embeddings: the real places come first."""
    if not all(elements):
        return [[pari(0)] for _ in range(field.degree)]

    def compute(bits: int) -> list[Gen]:
        found = numerics.isolated_roots(
            lambda _: pari.subst(field._absolute.polynomial, pari.y, pari.x), bits
        )
        real, pairs = field.signature
        upper = found[real : real + pairs]
        return [*reversed(found[:real]), *(w for z in reversed(upper) for w in (z, z.conj()))]

    polynomials = [pari.subst(pari.liftall(a._absolute), pari.y, pari.x) for a in elements]
    return numerics.values(
        lambda _: polynomials, lambda b: _refined(field, "all", b, compute), bits
    )


def _root_of_minimal_polynomial(element: FieldElement) -> tuple[int, list[Gen]]:
    found = numerics.isolated_roots(lambda _: element._minimal_polynomial, 64)
    return numerics.nearest(found, value(element, precision_of(found))), found


def near_conjugate(element: FieldElement) -> Near:
    """A point nearer to the element's complex conjugate than to other roots of its polynomial."""
    index, found = _root_of_minimal_polynomial(element)
    return Near.to(found[index].conj())


def is_real(element: FieldElement) -> bool:
    """Whether an element is a real number, decided exactly."""
    if element._rational is not None or element.field.is_totally_real:
        return True
    index, _ = _root_of_minimal_polynomial(element)
    return bool(index < pari.polsturm(element._minimal_polynomial))


def to_number(z: Gen, bits: int) -> Any:
    """A float or complex up to 53 bits, else an mpmath number."""
    if bits > 53:
        return convert.to_mpmath(z)
    number = numerics.to_complex(z)
    return number if z.imag() else number.real


def sympy_root(element: FieldElement) -> Any:
    """The element as a radical or an indexed root of its minimal polynomial."""
    import sympy

    polynomial = element.minimal_polynomial()
    index, found = _root_of_minimal_polynomial(element)
    real = int(pari.polsturm(element._minimal_polynomial))
    if index < real:
        return sympy.rootof(polynomial, real - 1 - index)
    digits = precision_of(found) // 4
    target = sympy.sympify(convert.to_mpmath(found[index]), strict=False)

    def distance(root: Any) -> Any:
        near = root.eval_approx(digits) if isinstance(root, sympy.CRootOf) else root.evalf(digits)
        return abs(sympy.N(near - target, digits))

    return min((sympy.rootof(polynomial, k) for k in range(real, len(found))), key=distance)
