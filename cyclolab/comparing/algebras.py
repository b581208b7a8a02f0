"""Whether a certificate is about a given cyclic algebra."""

from cyclolab.algebras.cyclic_algebra import CyclicAlgebra
from cyclolab.checker.algebra import ProvedAlgebra
from cyclolab.checker.faults import require
from cyclolab.checker.rings import Number, coefficients, fraction
from cyclolab.engine import core
from cyclolab.fields import Coefficients, FieldElement, NumberField


def _at(a: Number, y: FieldElement) -> FieldElement:
    """The value of a number of the base, when its letter is y."""
    terms = (fraction(c) * y ** int(monomial[-1]) for monomial, c in a.terms())
    return sum(terms, 0 * y)


def _roots(field: NumberField, terms: list[FieldElement]) -> list[FieldElement]:
    """The roots in a field of the polynomial with these coefficients, the constant one first."""
    polynomial = Coefficients(tuple(core(field(c)) for c in terms), "t")
    return field.roots(polynomial)  # type: ignore[arg-type]


def compare(proved: ProvedAlgebra, A: CyclicAlgebra) -> float:
    """Raise `Invalid` unless the field, the base and γ are the certified ones, for any σ.

    The result is the error that was allowed, which is 0.
    """
    base, F = proved.base, A.field.base
    degrees = (base.dimension, proved.field.dimension)
    require(degrees == (F.degree, A.field.degree), "its field or its centre has another degree")
    values = _roots(F, [_at(a, F(0)) for a in coefficients(base.polynomials[0], 0)])
    values = [y for y in values if base.names[0] not in ("i", "j") or complex(y).imag > 0]
    require(values, "it has another centre")
    values = [y for y in values if _at(proved.gamma, y) == A.gamma]
    require(values, "it has another gamma")
    terms = coefficients(proved.field.polynomials[1], 1)
    has_root = any(_roots(A.field, [_at(a, y) for a in terms]) for y in values)
    require(has_root, "it has another field")
    return 0.0
