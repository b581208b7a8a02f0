"""Parse a matrix as MATLAB, Python, Mathematica or LaTeX writes it, and the letters after it."""

import itertools
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from cyclolab.inputs import ambiguity
from cyclolab.inputs.limits import MAX_DEGREE
from cyclolab.notation.constants import checked_exponent, multiple_of
from cyclolab.notation.matrices import numerals
from cyclolab.notation.matrices.brackets import Arrangement, gap
from cyclolab.notation.matrices.model import Definition
from cyclolab.notation.matrices.scanning import FUNCTIONS, Dialect
from cyclolab.notation.pasted import CallingParser
from cyclolab.notation.tree import (
    BUILDERS,
    CLOSERS,
    Node,
    Token,
    bare,
    call,
    matrix,
    negative,
    sum_of,
)

_WAVES = ("cos", "sin", "tan")
_CALLS = (*FUNCTIONS.values(), *_WAVES, "bar", "exp")
_LONE_NUMBERS = [["number", kind] for kind in ("end", "where", *CLOSERS.values())]
_AFTER_AN_ENTRY = (",", ";", *CLOSERS.values())


class MatrixParser(CallingParser):
    """A parser for the tokens of one statement, in which brackets may hold a matrix.

    ``defined`` has the letters that have a meaning, and whether each is an automorphism.
    Angles stay as they are written, in calls. Without symbols, an entry may be a numeral.
    """

    def __init__(
        self, text: str, tokens: list[Token], defined: Mapping[str, bool], dialect: Dialect
    ) -> None:
        arranged = Arrangement(text, tokens, dialect)
        super().__init__(text, tokens=arranged.tokens)
        self.defined, self._dialect = defined, dialect
        self._roles = arranged.roles

    def formula(self) -> Node:
        return self.sum()

    def sum(self) -> Node:
        """An imaginary numeral with a sign of its own is a further term."""
        terms = [super().sum()]
        while self.peek().kind == "numeral" and self.peek().text[0] in "+-−":
            if not numerals.double(self.peek().text).imag:
                self.fail("expected a separator between the two numbers")
            terms.append(super().sum())
        return sum_of(*terms) if terms[1:] else terms[0]

    def product(self) -> Node:
        """A Kronecker product binds less tightly than any other."""
        factors = self.separated(super().product, "⊗")
        return call("kron", *factors, position=factors[0].position) if factors[1:] else factors[0]

    # Letters and functions

    def letter(self, token: Token) -> Node:
        after = self.peek()
        is_attached = after.kind == "number" and self.text[after.position - 1].isalpha()
        if is_attached and after.text.isdigit() and token.text != "zeta":
            node = Node("name", name=f"{token.text}_{int(self.take().text[:20])}")
        else:
            node = super().letter(token)
        if not self.defined.get(node.name) or self.peek().kind == ":":
            return node
        exponent = self.natural("the power of a map", least=0) if self.accept("^") else 1
        if exponent > MAX_DEGREE or self.peek().kind not in CLOSERS:
            self.fail(f"a map needs a power up to {MAX_DEGREE}, and an argument in brackets")
        return Node("map", Fraction(exponent), (self.argument(),), node.name)

    def _has_own_bar(self, node: Node) -> bool:
        """Whether this is a letter such as θ, and θ̄ is defined as another one, as in papers."""
        return node.kind == "name" and f"{node.name}_bar" in self.defined

    def _barred(self, node: Node, position: int) -> Node:
        """A formula under a bar, which conjugates unless it is a part of the letter."""
        if node.kind == "number" and not self._dialect.has_symbols:
            self.fail("a bar means nothing on a rational number", position)
        if self._has_own_bar(node):
            return replace(node, name=f"{node.name}_bar")
        return call("bar", node, position=position)

    def function(self, token: Token) -> Node:
        if token.text == "matrix":
            return self._wrapped()
        if token.text not in _CALLS:
            return super().function(token)
        if token.text in _WAVES and self.accept("^"):
            exponent = Fraction(self.natural(f"a power of {token.text}"))
            return Node("power", checked_exponent(exponent), (self.function(token),))
        if "a" in self.defined and self.text.startswith(("acos", "asin"), token.position):
            wave = token.text[1:]
            self.fail(f"a is a letter here, so write arc{wave} or a*{wave}", token.position)
        if token.text in BUILDERS:
            return call(token.text, *self._arguments())
        first = self.peek()
        argument = self.argument()
        if token.text == "bar":
            if argument.kind == "name":
                argument = replace(argument, name=self.subscripted(argument.name))
            return self._barred(argument, first.position)
        after = self.peek()
        is_symbol_next = after.text == "s" and argument.kind == "name"
        may_go_on = after.kind in ("name", "number", "/", "^", "postfix") and not is_symbol_next
        if first.kind not in CLOSERS and may_go_on:
            problem = f"it is not clear where the argument of {token.text} ends: use ( )"
            self.fail(problem, first.position)
        return call(token.text, argument)

    def has_index(self, root: Token) -> bool:
        return self.text[root.position] != "S" and super().has_index(root)

    def raised(self, base: Node, position: int, exponent: Node) -> Node:
        if base.kind == "name" and base.name in "eE" and base.name not in self.defined:
            if self.peek().text in ("pi", "i") and self.text[position] not in CLOSERS:
                ambiguity.query("the exponent of e", "one token", "the whole product", "use ( )")
            return call("exp", exponent, position=base.position)
        if (value := multiple_of(exponent)) is None:
            return call("power", base, exponent, position=base.position)
        return Node("power", checked_exponent(value), (base,), position=base.position)

    def power(self) -> Node:
        self.descend()
        node = self._postfixed(self.atom())
        if self.accept("^"):
            position = self.peek().position
            node = self._postfixed(self.raised(node, position, self.signed(self._exponent)))
        self.depth -= 1
        return node

    def _exponent(self) -> Node:
        node = self.power() if self.peek().kind != "{" else self.argument()
        if self.tokens[self.index - 1].kind == "postfix":
            self.fail("this mark may belong to the power or to its exponent: use ( )")
        return node

    def _postfixed(self, node: Node) -> Node:
        """A formula with the stars, primes and bars that follow it."""
        depth = self.depth
        while self.peek().kind == "postfix":
            self.descend()
            if node.kind == "number" and not self._dialect.has_symbols:
                self.fail("this mark means nothing on a rational number")
            mark = self.take().text
            if mark != "bar":
                node = call(mark, node, position=node.position)
                continue
            if not self._has_own_bar(node):  # The subscript may follow the bar.
                node = replace(node, name=self.subscripted(node.name))
            node = self._barred(node, node.position)
        self.depth = depth
        return node

    def check_implicit_product(self, factors: list[Node], after_division: bool) -> None:
        """Refuse or query factors side by side that may mean something else.

        Nothing is divided by a matrix, so 1/√5 may stand before one.
        """
        if self.tokens[self.index - 1].kind == "numeral":
            self.fail("expected a separator or an operator between the two numbers")
        ahead = 0
        while self.peek(ahead).kind in CLOSERS and not self._opens_matrix(ahead):
            ahead += 1
        is_matrix = self._opens_matrix(ahead)
        super().check_implicit_product(factors, after_division and not is_matrix)
        token, factor = self.peek(ahead), factors[-1]
        if factor.kind == "matrix" or (self.peek().kind == "[" and not is_matrix):
            if [token.kind, self.peek(ahead + 1).kind] in _LONE_NUMBERS:
                other = "the number of an equation or a citation"
                ambiguity.query(
                    f"the {token.text:.20} at the end", "a factor", other, "leave it out"
                )
        elif is_matrix and factor.kind == "number" and self._is_after_a_line_break():
            subject = f"the {self.tokens[self.index - 1].text:.20} above the matrix"
            ambiguity.query(subject, "a factor", "a note", "a factor is plain with * after it")
        elif not (is_matrix or self._dialect.is_latex):
            self._check_fraction(factor)

    def _is_after_a_line_break(self) -> bool:
        return "\n" in gap(self.text, self.tokens[self.index - 1], self.peek())

    def _check_fraction(self, factor: Node) -> None:
        """Refuse or query two factors that may be a fraction from a PDF, which has lost its bar."""
        token, is_broken = self.peek(), self._is_after_a_line_break()
        is_one = factor.kind == "number" and abs(factor.value) == 1
        if (is_broken and not factor.names()) or (is_one and token.text == "sqrt"):
            self.fail("this may be a fraction that has lost its bar: write / or *")
        if is_broken:
            ambiguity.query(
                "a line break between two factors", "a product", "a fraction", "write /"
            )

    # Matrices

    def _opens_matrix(self, ahead: int) -> bool:
        token = self.peek(ahead)
        is_builder = token.kind == "function" and token.text in ("matrix", *BUILDERS)
        return is_builder or self.index + ahead in self._roles

    def _entry(self) -> Node:
        token = self.peek()
        is_numeral = token.kind in ("number", "numeral") and self.peek(1).kind in _AFTER_AN_ENTRY
        if is_numeral and not self._dialect.has_symbols:
            return Node("numeral", name=self.take().text, position=token.position)
        return Node("entry", children=(self.sum(),), position=token.position)

    def _row(self) -> list[Node]:
        """Entries up to a semicolon or a bracket. A comma may follow the last."""
        entries = [self._entry()]
        while self.peek().kind == ",":
            if self.take().text == "," and self.peek().kind in (";", *CLOSERS.values()):
                break
            entries.append(self._entry())
        return entries

    def _rows(self) -> list[list[Node]]:
        """The rows in the brackets that open here."""
        if self.peek().kind not in CLOSERS:
            self.fail("expected a bracket")
        closer = CLOSERS[self.take().kind]
        rows = [self._row()]
        while self.accept(";"):
            if self.peek().kind not in (";", closer):
                rows.append(self._row())
        self.expect(closer)
        return rows

    def _arguments(self) -> list[Node]:
        """The arguments of a function, which may stand in a list as in diag([a, b])."""
        position = self.peek().position
        entries, *others = self._rows()
        if others:
            self.fail("the arguments of a function stand between commas", position)
        if len(entries) == 1 and (listed := bare(entries[0])).kind == "matrix":
            if min(len(listed.children), len(listed.children[0].children)) > 1:
                self.fail("expected a list, and this is a matrix", position)
            return [entry for row in listed.children for entry in row.children]
        return entries

    def _matrix(self) -> Node:
        """The matrix in the brackets that open here."""
        self.descend()
        position = self.peek().position
        rows = self._list() if self._roles.get(self.index) == "list" else self._rows()
        self.depth -= 1
        return matrix(rows, position)

    def _list(self) -> list[list[Node]]:
        """The rows of the list that opens here. A list of matrices is one row of blocks."""
        opener = self.take()
        items, is_deep = [], False
        while not self.accept(CLOSERS[opener.kind]):
            is_deep |= self._roles.get(self.index) == "list"
            items.append(self._matrix())
            if not self.accept(","):
                self.accept(";")
        if is_deep and self._dialect.has_symbols:
            self.fail("expected a matrix, and this is a list of matrices", opener.position)
        rows = [list(row.children) for item in items for row in item.children]
        is_of_matrices = not self._dialect.has_symbols and bare(rows[0][0]).kind == "matrix"
        return [items] if is_deep or is_of_matrices or len(rows) > len(items) else rows

    def _wrapped(self) -> Node:
        """What follows a word such as Matrix: a matrix, or its size and a list of its entries."""
        self.expect("(")
        sizes = list[int]()
        while self.peek().kind == "number" and self.peek(1).kind == "," and len(sizes) < 2:
            sizes.append(self.natural("a size"))
            self.take()
        position = self.peek().position
        node = self.sum()
        self.expect(")")
        if node.kind != "matrix":
            node = matrix([[Node("entry", children=(node,), position=position)]], position)
        if not sizes:
            return node
        height, width = sizes[0], sizes[-1]
        entries = [entry for row in node.children for entry in row.children]
        is_flat = len(node.children) == 1 or {len(r.children) for r in node.children} == {width}
        if len(entries) != height * width or not is_flat:
            self.fail(f"these are not the entries of a {height}×{width} matrix", position)
        return matrix([entries[k : k + width] for k in range(0, len(entries), width)], position)

    def atom(self) -> Node:
        if self.peek().kind in ("number", "numeral"):
            return numerals.tree(self.take().text)
        return self._matrix() if self.index in self._roles else super().atom()

    # Definitions

    def meaning(self, name: str) -> Definition:
        """What follows a letter: its value, the arrows of a map, or an equation and a point."""
        if self.peek().kind == "≈":
            return Definition(name, "double", (), self.point(), self.text)
        formulas = [self.sum()]
        if self.peek().kind == "=":
            return self._root(formulas[0], name)
        while self.accept("↦"):
            formulas.append(self.sum())
            following = (self.peek(k).kind for k in itertools.count())
            if next(kind for kind in following if kind in ("↦", "=", ":", "≈", "end")) == "↦":
                self.expect(",")
                formulas.append(self.sum())
        return Definition(name, "map" if formulas[1:] else "value", tuple(formulas), 0, self.text)

    def _root(self, left: Node, name: str | None) -> Definition:
        """The letter that an equation defines, from its left side on. A point must follow."""
        self.expect("=")
        right = self.sum()
        polynomial = left if right == Node("number") else sum_of(left, negative(right))
        letter = self.sum() if self.accept(",") and self.peek().kind == "name" else Node("number")
        if self.peek().kind != "≈" or letter.kind != "name" or letter.name != (name or letter.name):
            self.fail("an equation needs its root after it, as in t^2 = t + 1, t ≈ 1.618")
        return Definition(letter.name, "root", (polynomial,), self.point(), self.text)

    def definition(self) -> Definition:
        """One of the definitions that follow "where"."""
        left = self.sum()
        if left.kind == "name" and (
            self.peek().kind == "≈" or self.accept("=") or self.accept(":")
        ):
            return self.meaning(left.name)
        return self._root(left, None)
