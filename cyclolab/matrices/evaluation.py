"""Work out a formula as a matrix of linear forms in the symbols and their conjugates."""

import contextlib
import functools
import itertools
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import mpmath

from cyclolab import progress
from cyclolab.discrete.alphabets import ORDER, Kind
from cyclolab.errors import DivisionByZero, InputError
from cyclolab.inputs.limits import check_degree
from cyclolab.matrices import blocks
from cyclolab.matrices.arithmetic import Arithmetic
from cyclolab.matrices.forms import Entry, Form, Forms, Matrix, Value
from cyclolab.notation import angles, symbolic, writing
from cyclolab.notation.constants import multiple_of
from cyclolab.notation.matrices import numerals
from cyclolab.notation.matrices.model import Codeword, Definition
from cyclolab.notation.tree import BUILDERS, Node, bare, call, constant, error_at

Maps: TypeAlias = tuple[str, ...]


def _size(entry: Node) -> int:
    """The positive whole number that an argument is, or else 0."""
    value = multiple_of(numerals.tree(entry.name) if entry.kind == "numeral" else bare(entry))
    return value.numerator if value and value > 0 and value.denominator == 1 else 0


def _interpolated(values: list[Any]) -> list[Any]:
    """The polynomial with these values at 0, 1, 2, …, from its constant term up, by Newton."""
    divided = list(values)
    for order in range(1, len(values)):
        divided[order:] = [(b - a) / order for a, b in itertools.pairwise(divided[order - 1 :])]
    coefficients = [divided.pop()]
    for k in reversed(range(len(divided))):  # Multiply by x - k, and add the next difference.
        shifted = zip([divided[k], *coefficients], [*coefficients, 0], strict=True)
        coefficients = [a - b * k for a, b in shifted]
    return coefficients


class Evaluation(Forms):
    """The values of a codeword and its definitions, in exact or in rounded numbers.

    A map such as σ acts by substitution: under it, each of its sources stands for its image.
    So a formula is evaluated under the maps that are applied to it, the innermost last.
    """

    def __init__(
        self, codeword: Codeword, symbols: Sequence[str], kind: Kind, numbers: Arithmetic
    ) -> None:
        super().__init__(codeword.source, kind, numbers, has_symbols=bool(symbols))
        self._codeword = codeword
        self._symbols = {name: k for k, name in enumerate(symbols)}
        self._definitions = {definition.name: definition for definition in codeword.definitions}
        self._known: dict[tuple[Node, Maps], Value] = {}
        self._checked = set[tuple[str, Node | None]]()
        # These letters are written out in an angle, which may then prove to be algebraic.
        self._short = dict[str, Node]()
        for d in codeword.definitions:
            if d.kind == "value" and angles.is_short(d.formulas[0]):
                written = angles.inlined(d.formulas[0], self._short)
                if angles.is_short(written):
                    self._short[d.name] = written
        self._check_definitions()

    def _check_definitions(self) -> None:
        """Work out the roots, and then the rest in order, so that a chain needs no recursion."""
        for d in sorted(self._codeword.definitions, key=lambda d: d.kind != "root"):
            if d.kind == "map":
                self._check_map(d)
            elif d.kind == "root" or d.name not in self._short:
                self._value(Node("name", name=d.name), ())

    def numbers(self, nodes: Sequence[Node]) -> list[list[list[Any]]]:
        """The values of formulas without symbols, as matrices."""
        zero = self._one * 0
        matrices = (self._block(node, ()) for node in nodes)
        return [[[a.form.get(None, zero) for a in row] for row in rows] for rows in matrices]

    def matrix(self) -> list[list[Form]]:
        """The codeword, whose entries have no constant terms."""
        rows = self._block(self._codeword.body, ())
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
        """Let errors point into the text of a definition."""
        outer = self._source, self._within
        self._source, self._within = definition.source, f"in {writing.letter(definition.name)}: "
        yield
        self._source, self._within = outer

    def _constant(self, node: Node, maps: Maps, problem: str = "") -> Any:
        return self._number(self._value(node, maps), node, problem)

    def _number(self, value: Value, node: Node, problem: str) -> Any:
        if not isinstance(value, dict):
            raise self._error(node, "expected a number, and this is a matrix")
        if set(value) - {None}:
            raise self._error(node, problem or "this must be a number, and it holds a symbol")
        return value.get(None, self._one * 0)

    def _value(self, node: Node, maps: Maps) -> Value:
        if node.kind in ("name", "numeral", "unity", "root", "cos", "sin"):
            if (node, maps) not in self._known:
                self._known[node, maps] = self._new_value(node, maps)
            return self._known[node, maps]
        return self._new_value(node, maps)

    def _new_value(self, node: Node, maps: Maps) -> Value:
        if maps:
            innermost = self._definitions[maps[-1]]
            sources, images = innermost.formulas[::2], innermost.formulas[1::2]
            if node in sources:
                with self._inside(innermost):
                    return self._value(images[sources.index(node)], maps[:-1])
        match node.kind:
            case "number":
                return {None: self._numbers.number(node.value)} if node.value else {}
            case "numeral":
                return self._value(numerals.tree(node.name), maps)
            case "indexed" if not maps:
                coefficients = [self._numbers.number(c.value) for c in node.children]
                near = complex(*symbolic.value_of_root(node))
                return {None: self._numbers.root(coefficients, near, "theta")}
            case "indexed":
                raise self._unmapped(node, maps)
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
                return self._matrix(node, maps)
            case "map":
                return self._value(node.children[0], maps + (node.name,) * int(node.value))
            case "call":
                return self._call(node, maps)
            case "power" if node.value == 1:
                return self._value(node.children[0], maps)
            case _:
                base = self._value(node.children[0], maps) if node.children else None
                if node.kind == "power" and isinstance(base, list):
                    return self._power(base, node)
                return {None: self._irrational(node, maps, base)}

    def _irrational(self, node: Node, maps: Maps, under: Value | None = None) -> Any:
        """A power or a radical, a root of unity, a cosine or a sine."""
        in_power = "in a divisor" if node.value < 0 else "in a power"
        how = "under a root" if node.kind == "root" else in_power
        problem = f"the codeword is not linear in the symbols: one stands {how}"
        base: Any = None if under is None else self._number(under, node.children[0], problem)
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
            return {None: self._irrational(unity, maps) if unity else numbers.inexact(mpmath.pi)}
        if maps and definition.kind != "value":
            raise self._unmapped(node, maps)
        with self._inside(definition):
            if definition.kind == "double":
                return {None: numbers.inexact(definition.near)}
            if definition.kind == "root":
                return {None: self._root(definition)}
            return self._value(definition.formulas[0], maps)

    def _root(self, definition: Definition) -> Any:
        """The root that a definition singles out. Its polynomial is known by its values."""
        (polynomial,) = definition.formulas
        letter = Node("name", name=definition.name)
        if not (degree := polynomial.degree(definition.name)):
            raise self._error(polynomial, f"this is no polynomial in {writing.formula(letter)}")
        check_degree(degree)
        values = []
        for k in range(degree + 1):
            self._known[letter, ()] = {None: self._one * k}
            values.append(self._constant(polynomial, ()))
        coefficients = _interpolated(values)
        if self._numbers.is_zero(coefficients[-1]):
            raise self._error(polynomial, "the leading terms of this polynomial cancel")
        is_plain = definition.name.partition("_")[2].isdigit() or "_" not in definition.name
        try:
            return self._numbers.root(
                coefficients, definition.near, definition.name if is_plain else "theta"
            )
        except InputError as error:
            raise type(error)(f"{self._within}{error}") from None

    def _check_map(self, definition: Definition, fixed: Node | None = None) -> None:
        """Refuse arrows that take a generic sum of their sources to no conjugate of that sum.

        A map must fix the symbols' ω, and any other root of unity that it meets without an arrow.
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

    # Matrices and functions

    def _block(self, node: Node, maps: Maps) -> Matrix:
        """A value as a matrix, even if it is a number."""
        value = self._value(node, maps)
        return [[Entry(value, self._source, node.position)]] if isinstance(value, dict) else value

    def _matrix(self, node: Node, maps: Maps) -> Matrix:
        """The value of a matrix. Its entries may be blocks, among which 0 is a block of zeros."""
        self._check_size(len(node.children), max(len(row.children) for row in node.children))
        parts = []
        for row in node.children:
            progress.pulse()
            parts.append([self._block(entry, maps) for entry in row.children])
        if len(parts) == 1:
            for entry, block in zip(node.children[0].children, parts[0], strict=True):
                if len(block) == 1 < len(block[0]) and bare(entry).kind != "name":
                    raise self._error(entry, "an entry must be a number or a block, not a row")
        parts = blocks.with_zeros_filled(parts, lambda entry: not entry.form)
        widths = (sum(len(block[0]) for block in row) for row in parts)
        self._check_size(sum(len(row[0]) for row in parts), max(widths))
        try:
            return blocks.joined(parts)
        except blocks.Ragged as fault:
            raise self._error(node.children[fault.row].children[0], str(fault)) from None

    def _built(self, node: Node, maps: Maps) -> Matrix:
        """The value of diag, kron, zeros or eye."""
        if node.name in ("zeros", "eye"):
            sizes = [_size(entry) for entry in node.children]
            if not all(sizes) or len(sizes) > (2 if node.name == "zeros" else 1):
                raise self._error(node, f"{node.name} needs a size in digits")
            height, width = sizes[0], sizes[-1]
            self._check_size(height, width)
            if node.name == "eye":
                return self._identity(height, node)
            return [[Entry({}, self._source, node.position)] * width] * height
        first, *others = (self._block(entry, maps) for entry in node.children)
        if not others and (node.name == "kron" or len(first) * len(first[0]) > 1):
            raise self._error(node, f"{node.name} needs two matrices or more, between commas")
        if node.name == "diag":
            return self._diagonal([first, *others], node)
        return functools.reduce(lambda a, b: self._kronecker(a, b, node), others, first)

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
        if name in BUILDERS:
            return self._built(node, maps)
        last = angles.inlined(node.children[-1], self._short)
        if (exact := angles.algebraic(call(name, *node.children[:-1], last))) is not None:
            return self._value(exact, maps)
        problem = f"the codeword is not linear in the symbols: one stands under {name}"
        arguments = [self._constant(child, maps, problem) for child in node.children]
        if name == "abs":
            bar = numbers.conjugate(arguments[0])
            return {None: numbers.atom(Node("root", Fraction(2)), arguments[0] * bar)}
        if maps:
            raise self._unmapped(node, maps)
        return {None: numbers.function(name, arguments)}
