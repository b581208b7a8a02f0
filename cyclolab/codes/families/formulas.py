"""The code of a formula."""

import math
import numbers
import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

import mpmath
import numpy as np

from cyclolab.codes.core.arguments import read_kind
from cyclolab.codes.core.code import SpaceTimeCode, code_of, of_matrices
from cyclolab.codes.core.doubles import Doubles
from cyclolab.codes.core.model import Matrices
from cyclolab.codes.core.rounded import RoundedMatrices
from cyclolab.codes.core.spans import Sparse
from cyclolab.codes.core.sparse import ExactMatrices
from cyclolab.codes.core.written import Formula
from cyclolab.discrete.alphabets import ORDER, Kind
from cyclolab.engine import core, guarded, pari
from cyclolab.errors import InputError, TooLarge
from cyclolab.fields import FieldElement, FieldTooLarge, inner, matrix_entries, public_field
from cyclolab.inputs import ambiguity
from cyclolab.inputs.arrays import finite
from cyclolab.inputs.limits import MAX_DEGREE
from cyclolab.matrices import arithmetic
from cyclolab.matrices.evaluation import Evaluation
from cyclolab.matrices.forms import Form
from cyclolab.notation import angles, symbolic, writing
from cyclolab.notation.matrices import codewords
from cyclolab.notation.matrices.formulas import canonical
from cyclolab.notation.matrices.model import Definition
from cyclolab.notation.parser import parse
from cyclolab.notation.tree import Node, nodes, number

_HEADING = re.compile(
    r"\s*(?:\$\S*?\\text\{)?\d+×\d+ code with (?P<count>\d+) (?P<kind>QAM|HEX|PAM) symbols?: .*"
)


class _Default(str):
    """Text that can be told from the same text given by a caller."""


_UNSTATED = _Default("QAM")


def _meaning(name: str, value: Any) -> str | Definition:
    """Text as it is, and any other number as a definition."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool) or not (
        isinstance(value, numbers.Complex | FieldElement) or symbolic.is_sympy(value)
    ):
        raise InputError(f"{writing.letter(name)} must be text or a number, not {value!r:.40}")
    if (rational := symbolic.as_fraction(value)) is not None:
        return Definition(name, "value", (number(rational),))
    if isinstance(value, complex) and value.real.is_integer() and value.imag.is_integer():
        return f"{int(value.real)} + ({int(value.imag)})*zeta4"
    if symbolic.is_sympy(value):
        if not value.is_number:
            raise InputError(f"{writing.letter(name)}: give a formula in letters as text")
        try:
            tree = symbolic.with_angles(value)
        except InputError:
            value = matrix_entries.number(value) if value.is_algebraic else complex(value)
        else:
            if all(node.kind != "indexed" for node in nodes(tree)):
                return Definition(name, "value", (tree,))
            value = matrix_entries.number(value)
    if isinstance(value, FieldElement):
        text = str(core(value).minimal_polynomial)
        polynomial = angles.inlined(parse(text, trusted=True), {"x": Node("name", name=name)})
        return Definition(name, "root", (polynomial,), complex(value))
    return Definition(name, "double", (), complex(finite(value, writing.letter(name))))


def read_formula(codeword: object, where: object, symbols: object, kind: Kind) -> Formula:
    """The parsed formula, from the arguments of `code_from_formula`."""
    if not isinstance(where, Mapping | None):
        raise InputError(f'where must be a dict such as {{"t": "sqrt(2)"}}, not {where!r:.40}')
    if isinstance(symbols, str):
        symbols = re.split(r"[\s,]+", symbols.strip(" ,"))
    if symbols is not None and not (isinstance(symbols, Sequence) and symbols):
        raise InputError(
            f'symbols must be a list of letters such as ["a", "b"], not {symbols!r:.40}'
        )
    given = list(map(canonical, symbols or ()))
    meanings: dict[str, str | Definition] = {}
    for key, value in (where or {}).items():
        if (name := canonical(key)) in meanings:
            raise InputError(f"{writing.letter(name)} is given two meanings")
        meanings[name] = _meaning(name, value)
    parsed = codewords.read(codeword, meanings, given)
    if kind != "PAM":
        parsed = codewords.with_parts(parsed, given, kind == "HEX")
    names = codewords.symbols_of(parsed, given)
    codewords.check_j(parsed, kind == "HEX", names)
    return Formula(parsed, names)


def _coefficients(rows: list[list[Form]]) -> Iterator[tuple[int, int, int, int, Any]]:
    """(side, k, r, c, value) for each entry (r, c) of the Aₖ, on side 0, and the Bₖ, on side 1."""
    for r, c in np.ndindex(len(rows), len(rows[0])):
        for key, value in rows[r][c].items():
            if key is not None:
                yield int(key[1]), key[0], r, c, value


def _exact(formula: Formula, kind: Kind, most_degree: int) -> Matrices:
    ring = arithmetic.ExactNumbers(most_degree)
    turn = Node("unity", Fraction(1, ORDER[kind]))
    unities = (node for f in formula.codeword.formulas for node in nodes(f) if node.kind == "unity")
    order = math.lcm(*(node.value.denominator for node in unities))

    def compute() -> tuple[Any, list[list[Form]]]:
        ring.expect(Node("unity", turn.value % 1))
        # One root of unity gives all the others without factoring.
        ring.atom(Node("unity", Fraction(1, order) % 1), None)
        rows = Evaluation(formula.codeword, formula.symbols, kind, ring).matrix()
        return pari(0) if kind == "PAM" else ring.atom(turn, None), rows

    omega, rows = ring.settle(compute)
    field = public_field(ring.field)
    sides = [[Sparse() for _ in formula.symbols] for _ in range(2)]
    for side, k, r, c, value in _coefficients(rows):
        if value:
            sides[side][k][r, c] = inner.element(field, value)
    return ExactMatrices(
        shape=(len(rows), len(rows[0])),
        kind=kind,
        a=sides[0],
        b=sides[1],
        weights=[field(1)] * len(rows),
        omega=inner.element(field, omega),
    )


def _rounded(formula: Formula, kind: Kind) -> Matrices:
    with mpmath.workprec(arithmetic.BITS):
        ring = arithmetic.RoundedNumbers()
        rows = Evaluation(formula.codeword, formula.symbols, kind, ring).matrix()
        stacks = np.zeros((2, len(formula.symbols), len(rows), len(rows[0])), complex)
        for side, k, r, c, value in _coefficients(rows):
            stacks[side, k, r, c] = mpmath.chop(value, arithmetic.NOISE)
    return RoundedMatrices(Doubles(*finite(stacks, "the codeword")), kind)


def _matrices(formula: Formula, kind: Kind, round_above: int | None) -> tuple[Matrices, str]:
    """The matrices, and why they are not exact if they are not."""
    try:
        return _exact(formula, kind, round_above or MAX_DEGREE), ""
    except arithmetic.NotAlgebraic:
        reason = "a constant is transcendental or rounded"
    except FieldTooLarge:
        if round_above is None:
            raise
        reason = "the field of its entries is too large"
    return _rounded(formula, kind), f", in floating point as {reason}"


def formula_code(
    formula: Formula, kind: Kind, construction: str, round_above: int | None = None
) -> SpaceTimeCode:
    """The code of a formula. It is rounded if its field has a degree above ``round_above``."""
    try:
        matrices, remark = _matrices(formula, kind, round_above)
    except RecursionError:
        raise TooLarge("the definitions in where refer to one another too deeply") from None
    return code_of(SpaceTimeCode, of_matrices(matrices), construction + remark, _formula=formula)


def _without_heading(codeword: str, alphabet: str) -> tuple[str, Kind, str | None]:
    """The formula alone, the alphabet, and the number of symbols if a heading states it.

    There is a heading if the text is all that a code prints, or its LaTeX.
    """
    kind = read_kind(alphabet)
    if not isinstance(codeword, str) or not (heading := _HEADING.match(codeword)):
        return codeword, kind, None
    if (stated := read_kind(heading["kind"])) != kind and alphabet is not _UNSTATED:
        raise InputError(f"the heading says {stated} symbols, and the alphabet given is {kind}")
    if not codeword.startswith("$"):
        return codeword[heading.end() :], stated, heading["count"]
    body = codeword.partition(r"\displaystyle X =")[2].removesuffix(r"\end{array}$")
    body = body.replace(r"\\ \displaystyle\text", r"\text")
    return body.replace(r"\\ \displaystyle", ","), stated, heading["count"]


@guarded
def code_from_formula(
    codeword: str,
    where: Mapping[str, object] | None = None,
    alphabet: str = _UNSTATED,
    symbols: str | Sequence[str] | None = None,
) -> SpaceTimeCode:
    """The space-time code of a codeword as a paper prints it, with a row for each antenna.

    The code is exact, and a decimal in the text is an exact fraction. A transcendental constant, or
    a Python float in ``where``, makes the code numerical: see `SpaceTimeCode.is_exact`.

    Args:
        codeword: Text for a matrix as in MATLAB, Python, Mathematica or LaTeX, with any scalar
            factor. It must be linear in the symbols, their conjugates, and their real and imaginary
            parts.
        where: A dict that defines further letters, in order. A value is a number, a formula such as
            ``"(1 + sqrt(5))/2"`` or ``"s1 + t*s2"``, or an automorphism such as ``"t -> 1 - t"``.
            None defines none.
        alphabet: ``"QAM"`` for symbols in Z[i], ``"HEX"`` for Z[j] with j = exp(2πi/3), or
            ``"PAM"`` for Z. If the text begins with the heading that a code prints, the default is
            the alphabet named there.
        symbols: The letters of the symbols in order, as a list or as text such as ``"a, b"``. None
            means s1, s2, …, or s0, s1, ….

    Raises:
        InputError: If the text cannot be read, the matrix is ragged or not linear in the symbols, a
            letter is undefined, or a symbol is unused; or if ``j`` is used undefined with QAM
            symbols, where it might mean √-1.
        LimitExceeded: If the entries need a field of degree above 512.

    >>> code = cl.code_from_formula("[s1, -conj(s2); s2, conj(s1)]")
    >>> code.underlying_algebra()
    the quaternion algebra (-1, -1) over Q: a division algebra
    >>> code.minimum_determinant()
    1 (exact)
    """
    with ambiguity.held():
        body, kind, stated = _without_heading(codeword, alphabet)
        formula = read_formula(body, where, symbols, kind)
        count = len(formula.symbols)
        if stated not in (None, str(count)):
            raise InputError(f"the heading says {stated} symbols, and there are {count}")
        return formula_code(formula, kind, "a given formula")
