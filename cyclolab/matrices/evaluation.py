"""Work out a codeword as a matrix of linear forms in the symbols and their conjugates."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from cyclolab import progress
from cyclolab.alphabets import ORDER, Kind
from cyclolab.errors import DivisionByZero, InputError
from cyclolab.limits import check_degree, whole_number
from cyclolab.matrices.arithmetic import Arithmetic
from cyclolab.notation import angles, writing
from cyclolab.notation.matrices.model import Codeword, Definition
from cyclolab.notation.tree import Node, constant, error_at

MOST_SIZE = 128
Form: TypeAlias = dict[tuple[int, bool] | None, Any]
"""The coefficient of each symbol, by its index and whether it is conjugated. None is for 1."""


class Entry(NamedTuple):
    """A form, and the place in some text to blame for it."""

    form: Form
    source: str
    position: int


Matrix: TypeAlias = list[list[Entry]]
Value: TypeAlias = Form | Matrix
Maps: TypeAlias = tuple[str, ...]


def _added(a: Form, b: Form) -> Form:
    return a | {key: a[key] + c if key in a else c for key, c in b.items()}


def _checked(size: int) -> int:
    return whole_number(size, "the size of the matrix", 1, MOST_SIZE)


def _shape(value: Value) -> str:
    return "a number" if isinstance(value, dict) else f"a {len(value)}×{len(value[0])} matrix"


class Evaluation:
    """A map such as σ acts by substitution: under it, each of its sources stands for its image.

    So a formula is evaluated under the maps that are applied to it, the innermost last.
    """

    def __init__(
        self, codeword: Codeword, symbols: Sequence[str], kind: Kind, numbers: Arithmetic
    ) -> None:
        self._codeword, self._kind, self._numbers = codeword, kind, numbers
        self._symbols = {name: k for k, name in enumerate(symbols)}
        self._definitions = {definition.name: definition for definition in codeword.definitions}
        self._source, self._within = codeword.source, ""
        self._known: dict[tuple[Node, Maps], Value] = {}
        self._checked = set[tuple[str, Node | None]]()
        self._one, self._short = numbers.number(Fraction(1)), dict[str, Node]()
        for d in (d for d in codeword.definitions if d.kind == "value"):
            if angles.is_short(d.formulas[0]) and angles.is_short(
                written := angles.inlined(d.formulas[0], self._short)
            ):
                self._short[d.name] = written

    def matrix(self) -> list[list[Form]]:
        """The codeword, whose entries have no constant terms."""
        definitions = self._codeword.definitions
        for d in (d for d in definitions if d.kind == "root"):
            self._value(Node("name", name=d.name), ())
        for d in definitions:
            if d.kind == "map":
                self._check_map(d)
            elif d.name not in self._short:  # In order, so that a long chain needs no recursion.
                self._value(Node("name", name=d.name), ())
        value = self._value(self._codeword.body, ())
        rows = [[Entry(value, self._source, 0)]] if isinstance(value, dict) else value
        for r, row in enumerate(rows, 1):
            for c, (form, source, position) in enumerate(row, 1):
                if None in form and not self._numbers.is_zero(form[None]):
                    problem = (
                        f"entry ({r}, {c}) is not linear in the symbols: it has a constant term"
                    )
                    raise error_at(source, position, problem)
        return [[entry.form for entry in row] for row in rows]

    @contextlib.contextmanager
    def _inside(self, definition: Definition) -> Iterator[None]:
        outer = self._source, self._within
        self._source, self._within = definition.source, f"in {writing.letter(definition.name)}: "
        yield
        self._source, self._within = outer

    def _error(self, node: Node, problem: str) -> InputError:
        if not self._source:
            return InputError(self._within + problem)
        return error_at(self._source, node.position, self._within + problem)

    def _constant(self, node: Node, maps: Maps, problem: str = "") -> Any:
        value = self._value(node, maps)
        if not isinstance(value, dict):
            raise self._error(node, "expected a number, and this is a matrix")
        if set(value) - {None}:
            raise self._error(node, problem or "this must be a number, and it holds a symbol")
        return value.get(None, self._one * 0)

    def _value(self, node: Node, maps: Maps) -> Value:
        if node.kind in ("name", "unity", "root", "cos", "sin"):
            if (node, maps) not in self._known:
                self._known[node, maps] = self._new_value(node, maps)
            return self._known[node, maps]
        return self._new_value(node, maps)

    def _new_value(self, node: Node, maps: Maps) -> Value:
        numbers = self._numbers
        if maps and node in (arrows := self._definitions[maps[-1]].formulas)[::2]:
            with self._inside(self._definitions[maps[-1]]):
                return self._value(arrows[2 * arrows[::2].index(node) + 1], maps[:-1])
        match node.kind:
            case "number":
                return {None: numbers.number(node.value)} if node.value else {}
            case "name":
                return self._letter(node, maps)
            case "entry":
                return self._value(node.children[0], maps)
            case "sum" | "product":
                combine = self._sum if node.kind == "sum" else self._product
                first, *others = node.children
                total = self._value(first, maps)
                for child in others:
                    total = combine(total, self._value(child, maps), child)
                return total
            case "matrix":
                _checked(max(len(node.children), len(node.children[0].children)))
                return [[self._entry(a, maps) for a in row.children] for row in node.children]
            case "map":
                return self._value(node.children[0], (*maps, *[node.name] * int(node.value)))
            case "call":
                return self._call(node, maps)
            case "power" if node.value == 1:
                return self._value(node.children[0], maps)
            case _:
                return {None: self._irrational(node, maps)}

    def _entry(self, node: Node, maps: Maps) -> Entry:
        progress.pulse()
        if not isinstance(value := self._value(node, maps), dict):
            raise self._error(node, "an entry must be a number, and this is a matrix")
        return Entry(value, self._source, node.position)

    def _irrational(self, node: Node, maps: Maps) -> Any:
        """A power or a radical, a root of unity, a cosine or a sine."""
        how = (
            "under a root"
            if node.kind == "root"
            else "in a divisor"
            if node.value < 0
            else "in a power"
        )
        problem = f"the codeword is not linear in the symbols: one stands {how}"
        base = self._constant(node.children[0], maps, problem) if node.children else None
        try:
            if node.kind == "power" and node.value.denominator == 1:
                return self._numbers.power(base, node.value.numerator)
            value = self._numbers.atom(node, base)
        except DivisionByZero:
            raise self._error(node, "division by zero") from None
        if node.kind == "unity" and node.value.denominator in (3, 4, 6):
            for name in set(maps):
                self._check_map(self._definitions[name], node)
        elif maps and not self._numbers.is_rational(value):
            raise self._unmapped(node, maps)
        return value

    def _unmapped(self, node: Node, maps: Maps) -> InputError:
        what = writing.formula(node) if node.kind != "call" and not node.children else "this number"
        sigma = writing.letter(maps[-1])
        return self._error(node, f"{sigma} is not defined on {what}: give its image after ↦")

    def _letter(self, node: Node, maps: Maps) -> Value:
        numbers, name = self._numbers, node.name
        if name in self._symbols:
            return {(self._symbols[name], False): self._one}
        if (definition := self._definitions.get(name)) is None:
            unity = constant(name)
            return {
                None: numbers.function("pi", []) if unity is None else self._irrational(unity, maps)
            }
        if maps and definition.kind != "value":
            raise self._unmapped(node, maps)
        with self._inside(definition):
            if definition.kind == "double":
                return {None: numbers.double(definition.near)}
            if definition.kind == "root":
                return {None: self._root(definition)}
            return self._value(definition.formulas[0], maps)

    def _root(self, definition: Definition) -> Any:
        """The polynomial is interpolated from its values at 0, 1, 2, …, by Newton's formula."""
        (polynomial,), letter, numbers = (
            definition.formulas,
            Node("name", name=definition.name),
            self._numbers,
        )
        if not (degree := polynomial.degree(definition.name)):
            raise self._error(polynomial, f"this is no polynomial in {writing.formula(letter)}")
        check_degree(degree)
        values = []
        for k in range(degree + 1):
            self._known[letter, ()] = {None: self._one * k}
            values.append(self._constant(polynomial, ()))
        for order in range(1, degree + 1):
            values[order:] = [
                (b - a) / order for a, b in zip(values[order - 1 :], values[order:], strict=False)
            ]
        coefficients = [values[-1]]
        for k in reversed(range(degree)):
            shifted = zip([values[k], *coefficients], [*coefficients, 0], strict=True)
            coefficients = [a - b * k for a, b in shifted]
        if numbers.is_zero(coefficients[-1]):
            raise self._error(polynomial, "the leading terms of this polynomial cancel")
        is_plain = definition.name.partition("_")[2].isdigit() or "_" not in definition.name
        try:
            return numbers.root(
                coefficients, definition.near, definition.name if is_plain else "theta"
            )
        except InputError as error:
            raise type(error)(f"{self._within}{error}") from None

    def _check_map(self, definition: Definition, fixed: Node | None = None) -> None:
        """An automorphism takes a generic sum of its sources to a conjugate of that sum.

        It must fix the symbols' ω, and any other root of unity that it meets without an arrow.
        """
        if (definition.name, fixed) in self._checked:
            return
        self._checked.add((definition.name, fixed))
        omega = self._numbers.atom(Node("unity", Fraction(1, ORDER[self._kind]) % 1), None)
        omega += 0 if fixed is None else self._numbers.atom(fixed, None) * 7
        with self._inside(definition):
            values = [self._constant(node, ()) for node in definition.formulas]
            before, after = (
                sum((a * 101**k for k, a in enumerate(side, 1)), omega)
                for side in (values[::2], values[1::2])
            )
            if not self._numbers.are_conjugate(before, after):
                what = "the symbols" if fixed is None else writing.formula(fixed)
                problem = f"these arrows define no automorphism that fixes {what}"
                raise self._error(definition.formulas[0], problem)

    # Forms and matrices

    def _sum(self, a: Value, b: Value, node: Node) -> Value:
        if isinstance(a, dict) and isinstance(b, dict):
            return _added(a, b)
        if isinstance(a, dict) or isinstance(b, dict) or _shape(a) != _shape(b):
            raise self._error(node, f"{_shape(b)} cannot be added to {_shape(a)}")
        pairs = (zip(left, right, strict=True) for left, right in zip(a, b, strict=True))
        return [[x._replace(form=_added(x.form, y.form)) for x, y in row] for row in pairs]

    def _times(self, a: Form, b: Form, node: Node) -> Form:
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

        def entry(row: list[Entry], column: Sequence[Entry]) -> Entry:
            terms = (self._times(x.form, y.form, node) for x, y in zip(row, column, strict=True))
            return Entry(functools.reduce(_added, terms), self._source, node.position)

        return [[entry(row, column) for column in zip(*b, strict=True)] for row in a]

    def _conjugate(self, form: Form) -> Form:
        is_complex = self._kind != "PAM"
        return {
            key and (key[0], is_complex and not key[1]): self._numbers.conjugate(c)
            for key, c in form.items()
        }

    def _part(self, name: str, form: Form, node: Node) -> Form:
        """The conjugate, or the real or imaginary part."""
        numbers, bar = self._numbers, self._conjugate(form)
        if name in ("re", "im"):
            i = numbers.atom(Node("unity", Fraction(1, 4)), None) if name == "im" else None
            half, other = (self._one / 2,) * 2 if i is None else (-i / 2, i / 2)
            return _added(
                self._times({None: half}, form, node), self._times({None: other}, bar, node)
            )
        is_real = (
            name in ("bar", "adjoint")
            and set(form) == {None}
            and numbers.is_zero(form[None] - bar[None])
        )
        if is_real and not numbers.is_rational(form[None]):
            problem = "on a real number this mark must mean another conjugate: define a letter"
            raise self._error(node, problem)
        return bar

    def _call(self, node: Node, maps: Maps) -> Value:
        name, numbers = node.name, self._numbers
        if name in ("conj", "bar", "re", "im", "adjoint", "transpose"):
            value = self._value(node.children[0], maps)
            if name in ("adjoint", "transpose") and not isinstance(value, dict):
                value = list(map(list, zip(*value, strict=True)))
            if name == "transpose":
                return value
            if isinstance(value, dict):
                return self._part(name, value, node)
            name = "conj" if name in ("bar", "adjoint") else name
            return [[a._replace(form=self._part(name, a.form, node)) for a in row] for row in value]
        if name == "diag":
            zero, size = Entry({}, self._source, node.position), _checked(len(node.children))
            diagonal = enumerate(self._entry(a, maps) for a in node.children)
            return [[a if c == r else zero for c in range(size)] for r, a in diagonal]
        last = angles.inlined(node.children[-1], self._short)
        written = Node("call", children=(*node.children[:-1], last), name=name)
        if (exact := angles.algebraic(written)) is not None:
            return self._value(exact, maps)
        problem = f"the codeword is not linear in the symbols: one stands under {name}"
        arguments = [self._constant(child, maps, problem) for child in node.children]
        if name == "abs":
            bar = numbers.conjugate(arguments[0])
            return {None: numbers.atom(Node("root", Fraction(2)), arguments[0] * bar)}
        if maps:
            raise self._unmapped(node, maps)
        return {None: numbers.function(name, arguments)}
