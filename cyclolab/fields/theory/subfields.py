"""Subfields of a field, and the cyclic subfields of cyclotomic fields."""

from cyclolab.engine import Gen, numerics, pari
from cyclolab.fields.core import embeddings, naming, towers
from cyclolab.fields.core.model import Field, Number
from cyclolab.fields.theory import cyclic
from cyclolab.limits import whole_number

_MOST_DEGREE_FOR_CANONICAL_POLYNOMIAL = 12


def _in_x(polynomial: Gen, root: Number | None = None) -> Field:
    return towers.simple_extension(towers.rationals(), polynomial, naming.by_letter("x"), root)


def _in_order(found: list[Field]) -> list[Field]:
    def key(field: Field) -> tuple[int, int, int, str, float, float]:
        z = numerics.to_complex(embeddings.value(field.generator, 64))
        d = field.model.discriminant
        return field.degree, abs(d), d, field.text, -z.real, -z.imag

    return sorted(found, key=key)


def subfields(field: Field, degree: int | None) -> list[Field]:
    """The subfields, each by a small polynomial and with the root that lies in the field."""
    if degree is not None and field.degree % whole_number(degree, "degree"):
        return []
    if field.degree == 1:
        return [towers.rationals()]
    model, found = field.model, []
    for polynomial, root in pari.nfsubfields(model.polynomial, degree or 0):
        if polynomial.poldegree() == 1:
            found.append(towers.rationals())
            continue
        small, old = _reduced(polynomial)
        generator = pari.subst(pari.modreverse(old).lift(), pari.y, model.reduce(root))
        found.append(_in_x(pari.subst(small, pari.y, pari.x), field.from_absolute(generator)))
    return _in_order(found)


def _reduced(polynomial: Gen) -> Gen:
    canonical = polynomial.poldegree() <= _MOST_DEGREE_FOR_CANONICAL_POLYNOMIAL
    return (pari.polredabs if canonical else pari.polredbest)(polynomial, 1)


def of_cyclotomic_field(order: int, degree: int) -> list[Field]:
    """The subfields of Q(ζ_order) that are cyclic of this degree, by discriminant."""
    if degree == 1:
        return [towers.rationals()]
    found = pari.polsubcyclo(order, degree) if pari.eulerphi(order) % degree == 0 else pari([])
    polynomials = [found] if found.type() == "t_POL" else found
    fields = list(filter(cyclic.cyclic_group, map(_in_x, polynomials)))
    return _in_order(fields) if len(fields) > 1 else fields
