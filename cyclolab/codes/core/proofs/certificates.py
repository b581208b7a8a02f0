"""Write the evidence for a code that is known by its matrices. See docs/certificates.md."""

import contextlib
from collections.abc import Sequence
from typing import NoReturn

from cyclolab.algebras.cyclic import certificates
from cyclolab.algebras.table import cyclic_forms
from cyclolab.certifying.envelope import Certificate, bounds, checked, labelled
from cyclolab.certifying.presentations import FIELD_LETTERS, Letters
from cyclolab.checker.sizes import FORMAT_WITH_ROOTS
from cyclolab.codes.core import determinants
from cyclolab.codes.core.model import Code
from cyclolab.codes.core.proofs import generating
from cyclolab.codes.core.spans import Sparse
from cyclolab.codes.core.sparse import SparseMatrices
from cyclolab.engine import Gen, core
from cyclolab.errors import InputError
from cyclolab.fields import FieldElement, Scalar, inner
from cyclolab.notation import writing

_NAMES = "abcdfghk"


def refuse(reason: str) -> NoReturn:
    """Say why a code has no certificate."""
    raise InputError(f"there is no certificate for this code, as {reason}")


def certificate(code: Code) -> Certificate:
    """The certificate of a singular codeword, or of a division algebra that holds the code.

    The checker has fewer theorems for the floor than `floors`. Where it cannot follow, the lower
    bound is 0, and what remains proved is full diversity and the witness.
    """
    found = _evidence(code)
    upper = found["minimum_determinant"].rpartition(" and ")[2]
    without_floor = found | {"minimum_determinant": bounds("0", upper)}
    if found != without_floor:
        with contextlib.suppress(InputError):
            return checked(found)
    return checked(without_floor)


def _evidence(code: Code) -> Certificate:
    matrices = code.matrices
    if not matrices.is_exact:
        refuse("floating-point entries prove nothing: try recognize()")
    if not isinstance(matrices, SparseMatrices):
        refuse("its determinant is a product distance, which the lattice's certificate() proves")
    if (n := matrices.shape[0]) != matrices.shape[1]:
        refuse("it is not square")
    least, known = determinants.at_a_glance(code), dict[int, FieldElement]()
    zero = matrices.omega * 0

    def number(a: Scalar) -> FieldElement:
        return inner.public(generating.as_number(zero + a, known))

    written = Letters(number(zero).field)
    if matrices.kind != "PAM":
        written.adjoin("i" if matrices.kind == "QAM" else "j", number(matrices.omega))
    written.complete(_NAMES, at_least=1)

    def rows(entries: Sequence[FieldElement]) -> list[list[str]]:
        texts = written.texts(entries)
        return [texts[r * n : (r + 1) * n] for r in range(n)]

    def word(matrix: Sparse) -> list[list[str]]:
        return rows([number(matrix.get(divmod(k, n), zero)) for k in range(n * n)])

    def image(x: Gen) -> list[list[str]]:
        return rows(list(map(inner.public, generating.envelope(matrices).generated.entries(x))))

    algebra, images = _algebra(matrices) if least.upper else (None, {})
    real = [c for point in least.vector for c in point[: matrices.real_parts]]
    # The proof holds for all values of the letters, but an irrational figure depends on them.
    is_rational = core(number(least.upper)).rational is not None
    roots = {} if is_rational else {"format": FORMAT_WITH_ROOTS, "roots": written.roots()}
    return (
        labelled("code")
        | roots
        | {
            "layout": "matrices",
            "minimum_determinant": bounds(
                *written.texts([number(zero + least.lower), number(least.upper)])
            ),
            "field": ", ".join(written.polynomials),
            "conjugates": written.conjugates(),
            "omega": None if matrices.kind == "PAM" else written.text(number(matrices.omega)),
            "weights": written.texts(list(map(number, matrices.weights))),
            "A": list(map(word, matrices.a)),
            "B": list(map(word, matrices.b)),
            "witness": list(map(writing.rational, real)),
            "algebra": algebra,
            "images": {letter: image(x) for letter, x in images.items()} or None,
        }
    )


def _algebra(matrices: SparseMatrices) -> tuple[Certificate | str, dict[str, Gen]]:
    """The algebra's certificate or the field's polynomials, and where its letters go."""
    found = generating.algebra_of(matrices)
    if found is None or not found.is_division:
        refuse("it is not known to lie in a division algebra, or to have a singular codeword")
    simple = generating.envelope(matrices).simple
    if found.degree == 1:
        written = Letters(simple.centre)
        written.complete(FIELD_LETTERS, at_least=1)
        images = {name: simple.element(a) for name, a in written.values.items()}
        return ", ".join(written.polynomials), images
    if (form := cyclic_forms.find(simple)) is None:
        refuse("no cyclic form of its algebra was found")
    A = form.algebra
    certificate, written = certificates.evidence(A.field, A.gamma, A.index)
    images = {name: simple.element(simple.centre(a)) for name, a in [*written.values.items()][:-1]}
    return certificate, images | {"x": form.x / core(A.field).scale, "e": form.e}
