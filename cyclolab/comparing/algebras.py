"""Whether a certificate is about a given cyclic algebra."""

from cyclolab.algebras.algebra import CyclicAlgebra
from cyclolab.certifying.envelope import Certificate
from cyclolab.checker.base import Base
from cyclolab.checker.faults import require
from cyclolab.checker.formulas import Reader
from cyclolab.checker.rings import Number, Ring, coefficients, fraction
from cyclolab.engine import core
from cyclolab.fields import Coefficients, FieldElement, NumberField


def read(c: Certificate, reader: Reader) -> tuple[Base, Ring, Number]:
    """The base, the field and γ of a valid certificate of an algebra.

    The checker gives them only with its whole check, and a second check would make a comparison
    1.2 to 1.4 times as slow. So here, as for lattices and codes, its reader reads them again.
    """
    base = Base(c["base"], reader)
    extension = reader.polynomial(c["extension"], "extension", base, "x")
    field = reader.adjoined(base, "x", extension, "extension")
    return base, field, reader.polynomial(c["gamma"], "gamma", base)


def _at(a: Number, y: FieldElement) -> FieldElement:
    """The value of a number of the base, when its letter is y."""
    terms = (fraction(c) * y ** int(monomial[-1]) for monomial, c in a.terms())
    return sum(terms, 0 * y)


def _roots(field: NumberField, terms: list[FieldElement]) -> list[FieldElement]:
    """The roots in a field of the polynomial with these coefficients, the constant one first."""
    polynomial = Coefficients(tuple(core(field(c)) for c in terms), "t")
    return field.roots(polynomial)  # type: ignore[arg-type]


def compare(c: Certificate, A: CyclicAlgebra) -> float:
    """Raise `Invalid` unless the field, the base and γ are the certified ones, for any σ.

    The result is the error that was allowed, which is 0.
    """
    base, field, gamma = read(c, Reader())
    F = A.field.base
    degrees = (base.dimension, field.dimension)
    require(degrees == (F.degree, A.field.degree), "its field or its centre has another degree")
    values = _roots(F, [_at(a, F(0)) for a in coefficients(base.polynomials[0], 0)])
    values = [y for y in values if base.names[0] not in ("i", "j") or complex(y).imag > 0]
    require(values, "it has another centre")
    values = [y for y in values if _at(gamma, y) == A.gamma]
    require(values, "it has another gamma")
    terms = coefficients(field.polynomials[1], 1)
    has_root = any(_roots(A.field, [_at(a, y) for a in terms]) for y in values)
    require(has_root, "it has another field")
    return 0.0
