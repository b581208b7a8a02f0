"""The numbers in the matrices of a document: exact, or in floating point if it has decimals."""

import functools
import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

import mpmath
import numpy as np

from cyclolab.discrete.alphabets import Kind
from cyclolab.errors import InputError
from cyclolab.fields import FieldTooLarge, inner, public_field
from cyclolab.inputs import ambiguity
from cyclolab.inputs.ambiguity import Reading
from cyclolab.inputs.arrays import Array, finite
from cyclolab.matrices import arithmetic, blocks
from cyclolab.matrices.contents import check_size, written_shape
from cyclolab.matrices.evaluation import Evaluation
from cyclolab.notation import writing
from cyclolab.notation.matrices import codewords, numerals
from cyclolab.notation.matrices.documents import Document
from cyclolab.notation.matrices.model import Codeword, Definition
from cyclolab.notation.tree import BUILDERS, Node, bare, error_at, nodes, sum_of

_DECIMAL = re.compile(r"(?<![0-9])[0-9]*+\.[0-9]*|[0-9](?: ?[eEdD]|\*\^)[-+−]?[0-9]")
_RATIONALS = re.compile("[-+−/ 0-9]*")
_J = re.compile(r"(?<![A-Za-z])[jJ](?![A-Za-z])")
_LONE_J = re.compile(r"(?<![A-Za-z0-9.])(?<![0-9.][-+*])(?<![0-9.] [-+*] )[jJ](?![A-Za-z])")
_J_OF_A_PROGRAM = re.compile(r"(?:\.[0-9]{0,999}+(?:[eEdD][-+]?[0-9]+)?\*?|(?<![\w.^/])[01])[jJ]")
_I = re.compile(r"(?<![A-Za-z])[iI](?![A-Za-z])")
_REARRANGING = ("transpose", "adjoint", "conj", *BUILDERS)
_EIGHTHS = (".125", ".25", ".375", ".5", ".75", ".625", ".875")
_J_AS_I = [Definition(name, "value", (Node("unity", Fraction(1, 4)),)) for name in "jJ"]


def _is_list(node: Node) -> bool:
    """Whether a node is one row whose entries are all matrices in brackets."""
    is_row = node.kind == "matrix" and len(node.children) == 1
    return is_row and all(bare(entry).kind == "matrix" for entry in node.children[0].children)


def _is_formula(node: Node) -> bool:
    """Whether a node is a quotient, a root, or a function of numbers."""
    if node.kind == "call":
        return node.name not in _REARRANGING
    return node.kind in ("power", "root", "unity", "indexed")


def _is_short(decimal: str) -> bool:
    """Whether a decimal has two digits at most, or is a number of eighths."""
    digits = decimal.replace(".", "").strip("0")
    return len(digits) <= 2 or decimal.rstrip("0").endswith(_EIGHTHS)


class DocumentValues:
    """The arrays of a document, one for each of its parts."""

    def __init__(self, document: Document) -> None:
        self._source = document.source
        self._spelt = " ".join(document.numerals)
        self._leaves = list[Node]()
        self._trees = [self._split(part.body) for part in document.parts]
        self._definitions = [d for part in document.parts for d in part.definitions]
        self._are_numerals = not self._definitions and all(
            leaf.kind == "matrix"
            and all(entry.kind == "numeral" for row in leaf.children for entry in row.children)
            for leaf in self._leaves
        )
        self.has_decimals = bool(_DECIMAL.search(self._spelt))

    def _split(self, node: Node) -> Any:
        """Nested lists of the indices of single matrices. A list's factor goes to each of them."""
        if _is_list(node):
            return [self._split(bare(entry)) for entry in node.children[0].children]
        lists = [child for child in node.children if _is_list(child)]
        if node.kind == "product" and len(lists) == 1:
            factors = tuple(child for child in node.children if child is not lists[0])
            if not any(part.kind == "matrix" for part in nodes(*factors)):
                items = lists[0].children[0].children
                return [self._split(replace(node, children=(*factors, bare(a)))) for a in items]
        if node.kind != "matrix" and (stray := next(filter(_is_list, nodes(node)), None)):
            raise error_at(self._source, stray.position, "a list of matrices takes only a factor")
        self._leaves.append(node)
        return len(self._leaves) - 1

    def readings_of_j(self, kind: Kind | None) -> list[Reading[bool]]:
        """Whether j is √-1, the likelier answer first. ``kind`` is the ring that the user named."""
        as_i = Reading(True, "√-1", "write i")
        as_omega = Reading(False, "exp(2πi/3)", "write omega")
        if any(definition.name == "j" for definition in self._definitions):
            return [as_omega]  # That is, j is left to its definition.
        if not _J.search(self._spelt) or _J_OF_A_PROGRAM.search(self._spelt):
            return [as_i]
        is_python = bool(re.search(r"[0-9]j\)(?: |$)", self._spelt))
        if kind == "HEX" and not is_python:
            return [as_omega]
        if not _LONE_J.search(self._spelt):
            is_sure = kind == "QAM" or (is_python and kind is None)
            return [as_i] if is_sure else [as_i, as_omega]
        if _I.search(self._spelt):
            return [as_omega]
        return [as_i, as_omega] if self.has_decimals else [as_omega, as_i]

    def are_rounded(self) -> bool:
        """Whether there are rounded decimals. Short ones that stand beside formulas are exact."""
        has_fraction = "/" in self._spelt
        if not self.has_decimals or (self._are_numerals and not has_fraction):
            return self.has_decimals
        parts = list(nodes(*self._leaves))
        if not has_fraction and not any(map(_is_formula, parts)):
            return True
        long = next((d for d in _DECIMAL.findall(self._spelt) if not _is_short(d)), None)
        if long and (has_fraction or any(node.kind == "entry" for node in parts)):
            subject = f"beside formulas, a decimal such as {long:.20}"
            ambiguity.query(subject, "rounded", "exact", "write it as a fraction")
        return long is not None

    def arrays(self, *, is_j_i: bool, is_rounded: bool) -> list[Array]:
        """The arrays: complex if they are rounded or cannot be exact, and else of exact objects."""
        is_plain = self._are_numerals and is_j_i
        if is_plain and is_rounded:
            doubles = self._numerals(numerals.double)
            matrices = [finite(rows, "the matrix") for rows in doubles]
        elif is_plain and _RATIONALS.fullmatch(self._spelt):
            matrices = [np.array(rows, object) for rows in self._numerals(numerals.rational)]
        else:
            matrices = self._evaluated(is_j_i, is_rounded)
        check_size((sum(matrix.size for matrix in matrices),))
        return [self._stacked(tree, matrices) for tree in self._trees]

    def _numerals(self, convert: Callable[[str], object]) -> list[list[list[object]]]:
        """The values of matrices of bare numerals. An `Evaluation` is 20 to 100 times slower."""
        value = functools.cache(convert)
        for leaf in self._leaves:
            try:
                blocks.check_widths([len(row.children) for row in leaf.children])
            except blocks.Ragged as fault:
                position = leaf.children[fault.row].children[0].position
                raise error_at(self._source, position, str(fault)) from None
        return [
            [[value(entry.name) for entry in row.children] for row in leaf.children]
            for leaf in self._leaves
        ]

    def _evaluated(self, is_j_i: bool, is_rounded: bool) -> list[Array]:
        formula = Codeword(sum_of(*self._leaves), tuple(self._definitions), self._source)
        codewords.check_letters(formula, ["J"], has_own_symbols=True)
        used = formula.used() | {"j"}
        if unused := [d.name for d in self._definitions if d.name not in used]:
            raise InputError(f"{writing.letter(unused[0])} is defined, but is not used")
        if is_j_i and _J.search(self._spelt):
            formula = replace(formula, definitions=(*_J_AS_I, *formula.definitions))
        try:
            if not is_rounded:
                return self._exact(formula)
        except (arithmetic.NotAlgebraic, FieldTooLarge):
            pass
        except RecursionError:
            raise InputError("the definitions refer to one another too deeply") from None
        with mpmath.workprec(arithmetic.BITS):
            evaluation = Evaluation(formula, (), "PAM", arithmetic.RoundedNumbers())
            found = evaluation.numbers(self._leaves)
        matrices = [finite(rows, "the matrix") for rows in found]
        for matrix in matrices:
            noise = abs(matrix).max() * arithmetic.NOISE
            for part in (matrix.real, matrix.imag):
                part[abs(part) < noise] = 0
        return matrices

    def _exact(self, formula: Codeword) -> list[Array]:
        ring = arithmetic.ExactNumbers()
        found = ring.settle(lambda: Evaluation(formula, (), "PAM", ring).numbers(self._leaves))
        field = public_field(ring.field)
        known = dict[int, object]()  # Equal numerals share one value, which is converted once.
        for value in (value for rows in found for row in rows for value in row):
            if id(value) not in known:
                rational = ring.field.element(value).rational
                known[id(value)] = inner.element(field, value) if rational is None else rational
        return [np.array([[known[id(a)] for a in row] for row in rows], object) for rows in found]

    def _stacked(self, tree: Any, matrices: list[Array]) -> Array:
        if isinstance(tree, int):
            return matrices[tree]
        return stack([self._stacked(item, matrices) for item in tree])


def stack(arrays: list[Array]) -> Array:
    """Arrays of one shape along a new leading axis."""
    for number, array in enumerate(arrays, 1):
        if array.shape != arrays[0].shape:
            this, first = written_shape(array), written_shape(arrays[0])
            raise InputError(f"it is ragged: matrix {number} is {this}, and matrix 1 is {first}")
    if arrays[0].ndim > 4:
        raise InputError("its lists are nested too deeply")
    return np.stack(arrays)
