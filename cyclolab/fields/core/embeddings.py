"""Where a field sits in the complex numbers, and the numerical values of its elements."""

import functools
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from cyclolab.engine import Gen, convert, numerics, pari
from cyclolab.fields.core.integers import is_rational
from cyclolab.fields.core.model import Atom, Field, Near, Number, store
from cyclolab.notation import symbolic


def atom_value(atom: Atom, bits: int) -> Gen:
    """The complex number that an atom is."""
    node, radicand = atom.node, atom.radicand
    bits += numerics.GUARD + node.value.denominator.bit_length()
    fraction = convert.from_fraction(node.value)
    if node.kind == "indexed":
        real, imaginary = map(convert.from_fraction, symbolic.value_of_root(node, bits // 3 + 1))
        return numerics.rounded(real + imaginary * pari.I() if imaginary else real, bits)
    if radicand is None:
        angle = 2 * pari.Pi(precision=bits) * fraction
        cosine, sine = (f(angle, precision=bits) for f in (pari.cos, pari.sin))
        exact = 2 * cosine if node.kind == "cos" else cosine + sine * pari.I()
        return numerics.cleaned(exact, bits - 8)
    z = numerics.rounded(value(radicand, bits), bits)
    if is_real(radicand):
        z = z.real()
        if node.kind == "root" and node.value % 2 and z < 0:
            return -((-z) ** (1 / fraction))
    return z ** (1 / fraction if node.kind == "root" else fraction)


def near(z: Gen) -> Near:
    """A numerical root as a point in plain data."""
    step = convert.size_in_bits(z) - precision_of([z]) if z else 0
    parts = (pari.shift(part, -step).round(True)[0] for part in (z.real(), z.imag()))
    return Near(*(int(part) * Fraction(2) ** step for part in parts))


def _refined(compute: Callable[[Field, int], list[Gen]]) -> Callable[[Field, int], list[Gen]]:
    """Keep a field's numerical result at the highest precision that was asked for."""

    def at_least(field: Field, bits: int) -> list[Gen]:
        known = _numerical_results(field)
        if known.get(compute, (0,))[0] < bits:
            bits = max(bits, numerics.ORDER_BITS)
            known[compute] = bits, compute(field, bits)
        return known[compute][1]

    return functools.update_wrapper(at_least, compute)


_numerical_results = store("numerical results", dict[object, tuple[int, list[Gen]]])
"""The precision and the latest result of each `_refined` function."""


def embedded(base: Field, polynomials: Sequence[Gen], bits: int) -> list[Gen]:
    """Polynomials in x over ``base``, with their irrational coefficients made numerical."""
    plain = [convert.plain(f) for f in polynomials]
    if all(map(is_rational, plain)):
        return plain
    rows = [
        convert.coefficients(f, pari.x, max(int(pari.poldegree(f, pari.x)), 0) + 1 if f else 1)
        for f in plain
    ]
    irrational = [pari.subst(c, pari.y, pari.x) for row in rows for c in row if c.type() == "t_POL"]
    found = iter(numerics.values(lambda _: irrational, lambda b: _own_y(base, b), bits)[0])
    return [
        convert.polynomial([next(found) if c.type() == "t_POL" else c for c in row], pari.x)
        for row in rows
    ]


@_refined
def _own_y(field: Field, bits: int) -> list[Gen]:
    return [value(field.y, bits)]


@_refined
def roots(field: Field, bits: int) -> list[Gen]:
    """The images of x under the embeddings that fix the base, the field's own leading."""
    found = numerics.isolated_roots(lambda b: embedded(field.base, [field.modulus], b)[0], bits)
    own = 0
    if isinstance(field.root, complex | Near):
        own = numerics.nearest(found, _exactly(field.root) * field.scale)
    elif field.root is not None:
        own = numerics.nearest(found, own_root(field, precision_of(found)))
    return [found[own], *found[:own], *found[own + 1 :]]


def _exactly(point: complex | Near) -> Gen:
    real, imaginary = (convert.from_fraction(Fraction(t)) for t in (point.real, point.imag))
    return real + imaginary * pari.I()


def is_nearest(field: Field, point: complex) -> bool:
    """Whether the field's generator is nearer to a point than its conjugates over the base are."""
    own, *others = (pari.norm(z - _exactly(point) * field.scale) for z in roots(field, 192))
    return all((other - own) * 2**150 > other for other in others)


def precision_of(points: Sequence[Gen]) -> int:
    """The precision at which these roots were isolated."""
    return max(int(pari.bitprecision(z or numerics.rounded(z, 64))) for z in points)


def _takes_largest_real_root(field: Field) -> bool:
    """Whether x is the largest real root of a polynomial over Q, as it is by convention."""
    return field.root is None and field.base.degree == 1 and field.model.signature[0] > 0


@_refined
def _largest_real_root(field: Field, bits: int) -> list[Gen]:
    """The largest real root in a list, which costs far less than all the complex roots."""
    return list(pari.polrootsreal(field.modulus, precision=bits + 2 * numerics.GUARD))[-1:]


def own_root(field: Field, bits: int) -> Gen:
    """The complex number that x is."""
    root = field.root
    if _takes_largest_real_root(field):
        return _largest_real_root(field, bits)[0]
    if root is None or isinstance(root, complex | Near):
        return roots(field, bits)[0]
    return field.scale * (atom_value(root, bits) if isinstance(root, Atom) else value(root, bits))


def values_at(
    field: Field,
    elements: Sequence[Number],
    points: Callable[[int], Sequence[Gen]],
    bits: int,
) -> list[list[Gen]]:
    """The elements with x at each of the points, one row for each point."""
    polynomials = [a.polynomial if a else pari(1) for a in elements]
    rows = numerics.values(lambda b: embedded(field.base, polynomials, b), points, bits)
    return [[z if a else pari(0) for a, z in zip(elements, row, strict=True)] for row in rows]


def value(element: Number, bits: int) -> Gen:
    """The complex number that an element is, to this relative accuracy and `SPARE` bits more."""
    if element.rational is not None:
        return numerics.rounded(convert.from_fraction(element.rational), bits + numerics.GUARD)
    return values_at(element.field, [element], lambda b: [own_root(element.field, b)], bits)[0][0]


@_refined
def all_y(field: Field, bits: int) -> list[Gen]:
    """The images of y under all embeddings: the real ones rising, then the conjugate pairs."""
    polynomial = pari.subst(field.model.polynomial, pari.y, pari.x)
    found = numerics.isolated_roots(lambda _: polynomial, bits)
    real, pairs = field.model.signature
    upper = found[real : real + pairs]
    return [*reversed(found[:real]), *(w for z in reversed(upper) for w in (z, z.conj()))]


def all_values(field: Field, elements: Sequence[Number], bits: int) -> list[list[Gen]]:
    """The non-zero elements, or one zero, under all embeddings: the real places come first."""
    if not all(elements):
        return [[pari(0)] for _ in range(field.degree)]
    polynomials = [pari.subst(pari.liftall(a.absolute), pari.y, pari.x) for a in elements]
    return numerics.values(lambda _: polynomials, lambda b: all_y(field, b), bits)


def _root_of_minimal_polynomial(element: Number) -> tuple[int, list[Gen]]:
    """The index of an element among the `isolated_roots` of its polynomial, and those roots."""
    found = numerics.isolated_roots(lambda _: element.minimal_polynomial, 64)
    return numerics.nearest(found, value(element, precision_of(found))), found


def near_conjugate(element: Number) -> Near:
    """A point nearer to the element's complex conjugate than to other roots of its polynomial."""
    index, found = _root_of_minimal_polynomial(element)
    return near(found[index].conj())


def is_real(element: Number) -> bool:
    """Whether an element is a real number, decided exactly."""
    field = element.field
    if (
        element.rational is not None
        or field.model.is_totally_real
        or _takes_largest_real_root(field)
    ):
        return True
    z = value(element, 64)
    if convert.size_in_bits(z.imag()) > convert.size_in_bits(z) - numerics.GUARD:
        return False
    index, _ = _root_of_minimal_polynomial(element)
    return bool(index < pari.polsturm(element.minimal_polynomial))


def to_number(z: Gen, bits: int) -> Any:
    """A float or complex up to 53 bits, else an mpmath number."""
    if bits > 53:
        from cyclolab.showing import precise

        return precise.shown(convert.to_mpmath(z), bits)
    number = numerics.to_complex(z)
    return number if z.imag() else number.real


def sympy_polynomial(element: Number) -> Any:
    """The minimal polynomial over Q, as a SymPy ``Poly`` in x."""
    import sympy

    terms = [convert.to_fraction(c) for c in pari.Vec(element.minimal_polynomial)]
    return sympy.Poly(terms, sympy.Symbol("x"))


def sympy_root(element: Number) -> Any:
    """The element as a radical or an indexed root of its minimal polynomial."""
    import sympy

    polynomial = sympy_polynomial(element)
    index, found = _root_of_minimal_polynomial(element)
    real = int(pari.polsturm(element.minimal_polynomial))
    if index < real:
        return sympy.rootof(polynomial, real - 1 - index)
    digits = precision_of(found) // 4
    target = sympy.sympify(convert.to_mpmath(found[index]), strict=False)

    def distance(root: Any) -> Any:
        near = root.eval_approx(digits) if isinstance(root, sympy.CRootOf) else root.evalf(digits)
        return abs(sympy.N(near - target, digits))

    return min((sympy.rootof(polynomial, k) for k in range(real, len(found))), key=distance)


def sympy_real_value(element: Number, embedding: int) -> Any:
    """The value of a non-zero element under an embedding of `all_y` at which it is real."""
    import sympy

    polynomial = element.minimal_polynomial
    found = numerics.isolated_roots(lambda _: polynomial, 64)
    (z,) = all_values(element.field, [element], precision_of(found))[embedding]
    index = int(pari.polsturm(polynomial)) - 1 - numerics.nearest(found, z)
    # In radicals, large terms might cancel beyond what SymPy's evaluation notices.
    is_small = convert.size_in_bits(polynomial / pari.content(polynomial)) < 20
    return sympy.rootof(sympy_polynomial(element), index, radicals=is_small)
