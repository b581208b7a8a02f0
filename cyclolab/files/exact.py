"""The exact definition of a code or a lattice, for the formats that can hold it."""

import json

from cyclolab.codes.core.written import Formula, standard_symbols
from cyclolab.engine import core, guarded
from cyclolab.fields import inner
from cyclolab.lattices.core.form import Approximated
from cyclolab.lattices.core.generator_forms import ExactGenerator
from cyclolab.lattices.core.ideal_lattice import IdealLattice
from cyclolab.lattices.core.lattice import Lattice
from cyclolab.notation import writing
from cyclolab.notation.matrices import printing

_FORMAT_OF_LATEX, _FORMAT_OF_TOML = 2, 1
_MOST_DIMENSION = 32
_AS_ARRAY = {"mat_str": "array", "mat_delim": "("}


def _stated(formula: Formula, alphabet: str, version: int) -> dict[str, object]:
    """The keys that a file states beside its codeword."""
    stated = {"format": version, "alphabet": alphabet}
    if formula.symbols != standard_symbols(len(formula.symbols)):
        stated["symbols"] = " ".join(formula.symbols)
    return stated


def latex_codeword(formula: Formula, alphabet: str) -> str:
    """The displayed matrix, and a sentence that defines its letters."""
    matrix, definitions = printing.latex(formula.codeword)
    lines = [
        "% a codeword, with a row for each antenna",
        *(f"% {k}: {v}" for k, v in _stated(formula, alphabet, _FORMAT_OF_LATEX).items()),
        rf"\[ X = {matrix} \]",
    ]
    if definitions:
        lines.append("where " + ",\n".join(f"${part}$" for part in definitions) + ".")
    return "\n".join(lines) + "\n"


def toml_codeword(formula: Formula, alphabet: str) -> str:
    """The text of a code file. A printed codeword has no quotation mark, so it needs no escapes."""
    stated = _stated(formula, alphabet, _FORMAT_OF_TOML).items()
    keys = "".join(f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in stated)
    return f"{keys}codeword = '''\n{printing.text(formula.codeword)}\n'''\n"


@guarded
def latex_lattice(lattice: Lattice) -> str:
    """A sentence that defines the lattice exactly, on one line, if there is a short one.

    For a lattice in a field it is a comment, as papers show such a one by its numbers.
    """
    import sympy

    form = core(lattice)
    if lattice.dimension > _MOST_DIMENSION or not lattice.is_exact:
        return ""
    if isinstance(form, ExactGenerator):
        entries = sympy.Matrix([[a.to_sympy() for a in row] for row in form.rows])
        return rf"Exactly, \[ R = {sympy.latex(entries, **_AS_ARRAY)}. \]"
    if not isinstance(lattice, IdealLattice):
        return rf"Its Gram matrix is exactly \[ {sympy.latex(lattice.gram, **_AS_ARRAY)}. \]"
    if lattice.dimension > _MOST_DIMENSION // 2:  # The basis may need a large field built.
        return ""
    basis = (
        rf"$\nu_{{{k}}} = {writing.written(a, 'latex')}$" for k, a in enumerate(lattice.basis, 1)
    )
    part = "the real part of " if lattice.dimension > lattice.field.relative_degree else ""
    alpha = writing.written(lattice.alpha, "latex")
    return (
        f"% Its columns belong to the basis {', '.join(basis)} in "
        f"${inner.description(core(lattice.field), 'latex')}$. The inner product is {part}"
        r"$\sum_\sigma \sigma(\alpha) \sigma(\nu_k) \overline{\sigma(\nu_l)}$, over the "
        rf"embeddings $\sigma$ that fix the base, with $\alpha = {alpha}$."
    )


@guarded
def gp_lattice(lattice: Lattice) -> str:
    """An assignment of the Gram matrix, if that is rational and says more than "orthonormal"."""
    if isinstance(core(lattice), Approximated) or lattice.dimension > 4 * _MOST_DIMENSION:
        return ""
    gram = lattice.gram
    if gram.is_Identity or not all(entry.is_Rational for entry in gram):
        return ""
    return f"gram = Mat([{'; '.join(', '.join(map(str, row)) for row in gram.tolist())}]);"
