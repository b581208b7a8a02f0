"""Parse a matrix as MATLAB, Python, Mathematica or LaTeX writes it, and the letters after it."""

from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction

from cyclolab.limits import MAX_DEGREE
from cyclolab.notation.constants import checked_exponent, multiple_of
from cyclolab.notation.matrices.model import Definition
from cyclolab.notation.matrices.scanning import FUNCTIONS, PYTHON, Scanner
from cyclolab.notation.parser import CLOSERS, Parser
from cyclolab.notation.tree import Node, Token, negative

_ENDS = ("name", "number", "postfix", *CLOSERS.values())
_STARTS = ("name", "number", "function", *CLOSERS)
_CALLS = (*FUNCTIONS.values(), "bar", "exp", "cos", "sin", "tan")


def call(name: str, *arguments: Node, position: int = 0) -> Node:
    """The node of a function."""
    return Node("call", children=arguments, name=name, position=position)


class CodewordParser(Parser):
    """``words`` are letters of several characters, ``maps`` those that are automorphisms, and
    ``defined`` all that have a definition. Angles stay as they are written, in calls."""

    def __init__(
        self,
        text: str,
        words: Collection[str] = (),
        maps: Collection[str] = (),
        defined: Collection[str] = (),
    ) -> None:
        super().__init__(text, scanner=Scanner(words, bool(PYTHON.search(text))))
        self.maps, self.defined = set(maps), set(defined)
        self._in_matrix = False

    def formula(self) -> Node:
        return self.sum()

    # Letters and functions

    def letter(self, token: Token) -> Node:
        after = self.peek()
        is_attached = after.kind == "number" and self.text[after.position - 1].isalpha()
        if is_attached and after.text.isdigit() and token.text != "zeta":
            node = Node("name", name=f"{token.text}_{int(self.take().text[:20])}")
        else:
            node = super().letter(token)
        if node.name not in self.maps or self.peek().kind == ":":
            return node
        exponent = self.natural("the power of a map", least=0) if self.accept("^") else 1
        if exponent > MAX_DEGREE or self.peek().kind not in CLOSERS:
            self.fail(f"a map needs a power up to {MAX_DEGREE}, and an argument in brackets")
        return Node("map", Fraction(exponent), (self.argument(),), node.name)

    def _barred(self, node: Node, position: int) -> Node:
        """Papers define letters such as θ̄ of their own. Any other bar conjugates."""
        if node.kind == "name" and f"{node.name}_bar" in self.defined:
            return replace(node, name=f"{node.name}_bar")
        return call("bar", node, position=position)

    def function(self, token: Token) -> Node:
        if token.text not in _CALLS:
            return super().function(token)
        if "a" in self.defined and self.text.startswith(("acos", "asin"), token.position):
            wave = token.text[1:]
            self.fail(f"a is a letter here, so write arc{wave} or a*{wave}", token.position)
        position, is_bare = self.peek().position, self.peek().kind not in CLOSERS
        if token.text == "diag":
            is_listed = self.peek(1).kind == "[" and len(self._outer(self.index)) == 2
            closer = self._open() if is_listed else None
            node = call("diag", *self._row(self._open()))
            if closer:
                self.expect(closer)
            return node
        argument = self.argument()
        if token.text == "bar":
            if argument.kind == "name" and self.accept("_"):
                index = self.natural("a subscript", least=0)
                argument = replace(argument, name=f"{argument.name}_{index}")
            return self._barred(argument, position)
        after = self.peek()
        is_factor = after.kind in ("name", "number") and not (
            after.text == "s" and argument.kind == "name"
        )
        if is_bare and (is_factor or after.kind in ("/", "^", "postfix")):
            self.fail(f"it is not clear where the argument of {token.text} ends: use ( )", position)
        return call(token.text, argument)

    def has_index(self, root: Token) -> bool:
        return self.text[root.position] != "S" and super().has_index(root)

    def raised(self, base: Node, position: int, exponent: Node) -> Node:
        if base.kind == "name" and base.name in "eE" and base.name not in self.defined:
            return call("exp", exponent, position=base.position)
        if (value := multiple_of(exponent)) is None:
            return call("power", base, exponent, position=base.position)
        return Node("power", checked_exponent(value), (base,), position=base.position)

    def power(self) -> Node:
        self.descend()
        node = self._postfixed(self.atom())
        if self.accept("^"):
            node = self._postfixed(self.raised(node, self.peek().position, self._exponent()))
        self.depth -= 1
        return node

    def _exponent(self) -> Node:
        is_negative, start = self.signs(), self.index
        node = self.power() if self.peek().kind != "{" else self.argument()
        if self.tokens[self.index - 1].kind == "postfix" and self.index > start:
            self.fail("this mark may belong to the power or to its exponent: use ( )")
        return negative(node) if is_negative else node

    def _postfixed(self, node: Node) -> Node:
        depth = self.depth
        while self.peek().kind == "postfix":
            self.descend()
            name = self.take().text
            position = node.position
            node = (
                self._barred(node, position)
                if name == "bar"
                else call(name, node, position=position)
            )
            if name == "bar" and node.kind == "call" and self.accept("_"):
                index = self.natural("a subscript", least=0)
                letter = replace(node.children[0], name=f"{node.children[0].name}_{index}")
                node = self._barred(letter, position)
        self.depth = depth
        return node

    def check_implicit_product(self, factors: list[Node], after_division: bool) -> None:
        """Nothing is divided by a matrix, so 1/√5 may stand before one."""
        k = self.index
        while after_division and self.tokens[k].kind in CLOSERS:
            after_division, k = not self._is_matrix(k), k + 1
        super().check_implicit_product(factors, after_division)

    # Matrices

    def _outer(self, start: int) -> list[int]:
        """The indices of the tokens directly within a bracket. Inner brackets show both ends."""
        depth, found = 0, list[int]()
        for k in range(start + 1, len(self.tokens)):
            kind = self.tokens[k].kind
            depth -= kind in CLOSERS.values()
            if depth < 0:
                return found
            found += [k] * (depth == 0)
            depth += kind in CLOSERS
        self.fail("this bracket is not closed", self.tokens[start].position)

    def _gaps(self, start: int) -> dict[int, str]:
        """The tokens before which MATLAB would take white space for a comma or a semicolon."""
        if self.tokens[start].kind != "[":
            return {}
        outer, gaps = self._outer(start), {}
        kinds = {self.tokens[k].kind for k in outer}
        for k in outer[1:]:
            before, token = self.tokens[k - 1 : k + 1]
            between = self.text[before.position : token.position]
            space = between[len(between.rstrip()) :]
            is_sign = token.kind in "+-" and not self.text[token.position + 1].isspace()
            if space and before.kind in _ENDS and (token.kind in _STARTS or is_sign):
                if "\n" in space and "..." not in between:
                    gaps[k] = ";"
                elif "," not in kinds:
                    gaps[k] = ","
        return gaps

    def _is_nested(self, start: int) -> bool:
        """Whether a bracket holds nothing but rows in brackets of its own kind."""
        opener = self.tokens[start].kind
        kinds = [self.tokens[k].kind for k in self._outer(start)]
        if self._in_matrix or set(kinds) - {",", ";"} != {opener, CLOSERS[opener]}:
            return False
        inner = [self.tokens[k].kind for k in self._outer(start + 1)] if kinds[0] == opener else []
        if ";" in inner or self.tokens[start + 1].text == "\\begin":
            return False
        if ";" in kinds and "," in kinds:
            return False
        return "," in inner or opener == "[" or (opener == "{" and "," in kinds)

    def _is_matrix(self, start: int) -> bool:
        if self.tokens[start].text == "\\begin":
            return True
        if any(self.tokens[k].kind in ",;" for k in self._outer(start)):
            return True
        is_argument = start and self.tokens[start - 1].kind == "function"
        return not (self._in_matrix or is_argument) and bool(
            self._is_nested(start) or self._gaps(start)
        )

    def _open(self) -> str:
        """Enter a bracket, put signs in its gaps, and return the kind that closes it."""
        if self.peek().kind not in CLOSERS:
            self.fail("expected a bracket")
        for k, sign in reversed(self._gaps(self.index).items()):
            self.tokens.insert(k, Token(sign, sign, self.tokens[k].position))
        return CLOSERS[self.take().kind]

    def _row(self, closer: str | None) -> list[Node]:
        """Entries up to a semicolon or a bracket, each with its own position."""
        entries, was_inside, self._in_matrix = list[Node](), self._in_matrix, True
        while not entries or (self.accept(",") and self.peek().kind not in CLOSERS.values()):
            position = self.peek().position
            entries.append(Node("entry", children=(self.sum(),), position=position))
        self._in_matrix = was_inside
        if closer:
            self.expect(closer)
        return entries

    def _matrix(self) -> Node:
        position, rows = self.peek().position, []
        if self.peek().text != "\\begin" and self._is_nested(self.index):
            closer = CLOSERS[self.take().kind]
            while not self.accept(closer):
                rows.append(self._row(self._open()))
                if not self.accept(","):
                    self.accept(";")
        else:
            closer = self._open()
            while not rows or (self.accept(";") and self.peek().kind != closer):
                rows.append(self._row(None))
            self.expect(closer)
        for number, row in enumerate(rows, 1):
            if len(row) != len(rows[0]):
                count = f"{len(row)} entr{'y' if len(row) == 1 else 'ies'}"
                problem = (
                    f"the matrix is ragged: row {number} has {count}, and row 1 has {len(rows[0])}"
                )
                self.fail(problem, row[0].position)
        children = tuple(Node("row", children=tuple(row)) for row in rows)
        return Node("matrix", children=children, position=position)

    def atom(self) -> Node:
        if self.peek().kind in CLOSERS and self._is_matrix(self.index):
            return self._matrix()
        return super().atom()

    # Definitions

    def meaning(self, name: str) -> Definition:
        """What follows a letter: its value, the arrows of a map, or an equation and a point."""
        if self.peek().kind == "≈":
            return Definition(name, "double", (), self._point(), self.text)
        formulas = [self.sum()]
        if self.peek().kind == "=":
            return self._root(formulas[0], name)
        while self.accept("↦"):
            formulas.append(self.sum())
            following = (
                t.kind for t in self.tokens[self.index :] if t.kind in ("↦", "=", ":", "≈")
            )
            if next(following, None) == "↦":
                self.expect(",")
                formulas.append(self.sum())
        return Definition(name, "map" if formulas[1:] else "value", tuple(formulas), 0, self.text)

    def _point(self) -> complex:
        return complex(self.take().text.replace(" ", "").replace("i", "j"))

    def _root(self, left: Node, name: str | None) -> Definition:
        self.expect("=")
        right = self.sum()
        polynomial = (
            left if right == Node("number") else Node("sum", children=(left, negative(right)))
        )
        letter = self.sum() if self.accept(",") and self.peek().kind == "name" else Node("number")
        if self.peek().kind != "≈" or letter.kind != "name" or letter.name != (name or letter.name):
            self.fail("an equation needs its root after it, as in t^2 = t + 1, t ≈ 1.618")
        return Definition(letter.name, "root", (polynomial,), self._point(), self.text)

    def definitions(self) -> list[Definition]:
        """Those after "where", between commas."""
        found = list[Definition]()
        while not found or self.accept(","):
            left = self.sum()
            if left.kind == "name" and (
                self.peek().kind == "≈" or self.accept("=") or self.accept(":")
            ):
                found.append(self.meaning(left.name))
            else:
                found.append(self._root(left, None))
        return found
