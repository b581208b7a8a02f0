"""Write the evidence for a Gram matrix and a product distance. See docs/certificates.md."""

from cyclolab.certifying import presentations
from cyclolab.certifying.envelope import Certificate, bounds, labelled
from cyclolab.discrete.alphabets import Vector
from cyclolab.engine import convert
from cyclolab.errors import InputError
from cyclolab.fields import FieldElement, exact, inner
from cyclolab.lattices.core import bases, products
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.mixed_signature import Mixed
from cyclolab.lattices.core.module import FieldForm
from cyclolab.notation import writing


def _check_kind(origin: FieldForm) -> Coordinates:
    """The coordinates of a lattice that can have a certificate. Any other is refused."""
    own = Coordinates.of_base(origin.base)
    if isinstance(origin, Mixed):
        fault = "its field is neither totally real nor CM"
    elif own is None or any(
        m.coordinates != Coordinates.of_base(m.base) for m in (origin, origin.module)
    ):
        fault = "its coordinates are not the integers of Q or of an imaginary quadratic base"
    elif origin.rank * origin.base.degree < origin.basis[0].field.degree:
        fault = "its basis does not span its field"
    else:
        return own
    raise InputError(f"there is no certificate for this lattice, as {fault}")


def symbols(vector: Vector, coordinates: Coordinates, written: presentations.Letters) -> list[str]:
    """A witness, as integers of the base."""
    return written.texts([written.field(coordinates.number(point)) for point in vector])


def stated_alpha(origin: FieldForm) -> FieldElement:
    """The α that a certificate states, which is that of the trace down to the lattice's base.

    A complex lattice that is taken as real has the form Re Tr, which is half the trace to Q.
    """
    is_halved = origin.has_paired_rows and not origin.module.has_paired_rows
    return origin.module.alpha / (2 if is_halved else 1)


def evidence(origin: FieldForm, given: presentations.Letters | None = None) -> Certificate:
    """The certificate, in the field's own generators unless its letters are ``given``."""
    coordinates = _check_kind(origin)
    name, written = presentations.over_base(origin.basis[0].field, origin.base)
    below = len(written.polynomials)
    over = f" over {name}" if below else ""
    if given is None:
        written.complete(presentations.FIELD_LETTERS, at_least=below + 1)
    written = given or written
    least = products.least_product(origin, coordinates, False)
    lower, upper = map(writing.rational, (least.floor, exact(least.upper)))
    rows = ([inner.from_absolute(origin.base, c) for c in row] for row in convert.rows(origin.gram))
    return labelled("lattice") | {
        "field": ", ".join(written.polynomials[below:]) + over,
        "conjugates": written.conjugates(),
        "alpha": written.text(stated_alpha(origin)),
        "basis": written.texts(origin.basis),
        "gram": "identity" if bases.is_identity(origin.gram) else list(map(written.texts, rows)),
        "product_distance_squared": bounds(lower, upper),
        "witness": symbols(least.vector, coordinates, written),
    }
