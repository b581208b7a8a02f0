"""Sums and products of linear forms in the symbols, and of matrices of them."""

import functools
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from cyclolab import progress
from cyclolab.discrete.alphabets import Kind
from cyclolab.errors import InputError
from cyclolab.inputs.limits import whole_number
from cyclolab.matrices import blocks
from cyclolab.matrices.arithmetic import Arithmetic
from cyclolab.matrices.contents import check_size
from cyclolab.notation.tree import Node, error_at

_MOST_SIZE_OF_A_CODEWORD, _MOST_PRODUCTS = 128, 10**7
Form: TypeAlias = dict[tuple[int, bool] | None, Any]
"""The coefficient of each symbol, by its index and whether it is conjugated. None is for 1."""


class Entry(NamedTuple):
    """A form, and the place in some text to blame for it."""

    form: Form
    source: str
    position: int


Matrix: TypeAlias = list[list[Entry]]
Value: TypeAlias = Form | Matrix


def _added(a: Form, b: Form) -> Form:
    return a | {key: a[key] + c if key in a else c for key, c in b.items()}


def _shape(value: Value) -> str:
    return "a number" if isinstance(value, dict) else f"a {len(value)}×{len(value[0])} matrix"


class Forms:
    """Operations on forms and matrices. Each takes the node in ``_source`` to blame for errors."""

    def __init__(self, source: str, kind: Kind, numbers: Arithmetic, *, has_symbols: bool) -> None:
        self._kind, self._numbers, self._has_symbols = kind, numbers, has_symbols
        self._source, self._within = source, ""
        self._one = numbers.number(Fraction(1))
        self._work = 0

    def _error(self, node: Node, problem: str) -> InputError:
        if not self._source:
            return InputError(self._within + problem)
        return error_at(self._source, node.position, self._within + problem)

    def _sum(self, a: Value, b: Value, node: Node) -> Value:
        if isinstance(a, dict) and isinstance(b, dict):
            return _added(a, b)
        if isinstance(a, dict) or isinstance(b, dict) or _shape(a) != _shape(b):
            raise self._error(node, f"{_shape(b)} cannot be added to {_shape(a)}")
        pairs = (zip(left, right, strict=True) for left, right in zip(a, b, strict=True))
        return [[x._replace(form=_added(x.form, y.form)) for x, y in row] for row in pairs]

    def _times(self, a: Form, b: Form, node: Node) -> Form:
        """The product of two forms, of which one must be a constant."""
        if set(a) - {None}:
            a, b = b, a
        if set(a) - {None}:
            raise self._error(node, "the codeword is not linear in the symbols: two are multiplied")
        return {key: self._numbers.multiply(a[None], c) for key, c in b.items()} if a else {}

    def _product(self, a: Value, b: Value, node: Node) -> Value:
        if isinstance(a, dict):
            if isinstance(b, dict):
                return self._times(a, b, node)
            return [[y._replace(form=self._times(a, y.form, node)) for y in row] for row in b]
        if isinstance(b, dict):
            return self._product(b, a, node)
        if len(a[0]) != len(b):
            raise self._error(node, f"{_shape(a)} cannot be multiplied by {_shape(b)}")

        self._work += len(a) * len(b) * len(b[0])
        whole_number(self._work, "the number of products of entries", 0, _MOST_PRODUCTS)

        def entry(row: list[Entry], column: Sequence[Entry]) -> Entry:
            progress.pulse()
            terms = (self._times(x.form, y.form, node) for x, y in zip(row, column, strict=True))
            return Entry(functools.reduce(_added, terms), self._source, node.position)

        return [[entry(row, column) for column in zip(*b, strict=True)] for row in a]

    def _check_size(self, height: int, width: int) -> None:
        if self._has_symbols:
            whole_number(max(height, width), "the size of the matrix", 1, _MOST_SIZE_OF_A_CODEWORD)
        check_size((height, width))

    def _diagonal(self, parts: Sequence[Matrix], node: Node) -> Matrix:
        self._check_size(sum(map(len, parts)), sum(len(part[0]) for part in parts))
        return blocks.diagonal(parts, Entry({}, self._source, node.position))

    def _identity(self, size: int, node: Node) -> Matrix:
        one = Entry({None: self._one}, self._source, node.position)
        return self._diagonal([[[one]]] * size, node)

    def _kronecker(self, a: Matrix, b: Matrix, node: Node) -> Matrix:
        self._check_size(len(a) * len(b), len(a[0]) * len(b[0]))
        return [
            [y._replace(form=self._times(x.form, y.form, node)) for x in left for y in right]
            for left in a
            for right in b
        ]

    def _power(self, base: Matrix, node: Node) -> Value:
        if node.value < 0 or node.value.denominator > 1 or len(base) != len(base[0]):
            raise self._error(node, "a matrix has powers only if it is square: 0, 1, 2, …")
        result: Value = self._identity(len(base), node)
        for bit in f"{node.value.numerator:b}":
            result = self._product(result, result, node)
            if bit == "1":
                result = self._product(result, base, node)
        return result

    def _conjugate(self, form: Form) -> Form:
        """The complex conjugate of a form. A PAM symbol is its own."""
        is_complex = self._kind != "PAM"
        return {
            None if key is None else (key[0], is_complex and not key[1]): self._numbers.conjugate(c)
            for key, c in form.items()
        }

    def _part(self, name: str, form: Form, node: Node) -> Form:
        """The real part of a form for "re", the imaginary part for "im", and else the conjugate."""
        numbers, bar = self._numbers, self._conjugate(form)
        if name in ("re", "im"):  # It is (u·form + ū·bar)/2, where u is 1 or -i.
            u = self._one if name == "re" else -numbers.atom(Node("unity", Fraction(1, 4)), None)
            half, other = u / 2, (u if name == "re" else -u) / 2
            return _added(
                self._times({None: half}, form, node), self._times({None: other}, bar, node)
            )
        is_marked_number = name in ("bar", "adjoint") and set(form) == {None}
        is_real = is_marked_number and numbers.is_zero(form[None] - bar[None])
        if is_real and not numbers.is_rational(form[None]):
            problem = "on a real number this mark must mean another conjugate: define a letter"
            raise self._error(node, problem)
        return bar
