"""Write the evidence for a code that is made from a cyclic algebra. See docs/certificates.md."""

from cyclolab.algebras.cyclic import certificates as of_algebras
from cyclolab.algebras.cyclic_algebra import CyclicAlgebra
from cyclolab.algebras.element import AlgebraElement
from cyclolab.certifying.envelope import Certificate, bounds, labelled
from cyclolab.certifying.presentations import Letters
from cyclolab.checker.sizes import MAX_ORDER_RANK
from cyclolab.codes.core import determinants
from cyclolab.codes.core.model import Code
from cyclolab.discrete.alphabets import Kind
from cyclolab.engine import core
from cyclolab.fields import exact
from cyclolab.inputs.limits import whole_number
from cyclolab.lattices.core import certificates as of_lattices
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.ideal_lattice import IdealLattice
from cyclolab.notation import writing


def _common(layout: str, least: str, A: CyclicAlgebra) -> tuple[Certificate, Letters]:
    algebra, written = of_algebras.evidence(A.field, A.gamma, A.index)
    sigma = written.text(A.sigma(written.values["x"]))
    stated = {"layout": layout, "minimum_determinant": least, "algebra": algebra, "sigma": sigma}
    return labelled("code") | stated, written


def of_layers(code: Code, algebra: CyclicAlgebra, lattice: IdealLattice) -> Certificate:
    """The certificate of a code whose symbols are all the integers of its base."""
    least = determinants.at_a_glance(code)
    lower, upper = (writing.rational(exact(bound)) for bound in (least.lower, least.upper))
    certificate, written = _common("layers", bounds(lower, upper), algebra)
    return certificate | {
        "lattice": of_lattices.evidence(core(lattice), written),
        "witness": of_lattices.symbols(least.vector, code.matrices.coordinates, written),
    }


def of_order(algebra: CyclicAlgebra, basis: tuple[AlgebraElement, ...], kind: Kind) -> Certificate:
    """The certificate of the code of an order, on its basis over the symbols' ring."""
    n, omega = algebra.degree, Coordinates.of_kind(kind).omega
    whole_number(n * algebra.field.degree, "for a certificate, the rank", most=MAX_ORDER_RANK)
    certificate, written = _common("order", str(int(algebra.is_division)), algebra)
    layers = written.texts([layer for a in basis for layer in a.coefficients])
    return certificate | {
        "omega": None if omega is None else written.text(omega),
        "basis": [layers[k : k + n] for k in range(0, len(layers), n)],
    }
