"""Convert between syntax trees and SymPy expressions, by structure and never through text."""

import functools
import numbers
import re
import sys
from fractions import Fraction
from typing import Any, Protocol, SupportsIndex, TypeAlias

from cyclolab.errors import InputError, TooLarge
from cyclolab.inputs.limits import MAX_NESTING, check_degree
from cyclolab.notation import angles
from cyclolab.notation.constants import checked_exponent
from cyclolab.notation.lexer import GREEK
from cyclolab.notation.tree import Node, call, nodes, number


class Symbolic(Protocol):
    """A SymPy object, as far as a type checker can tell: SymPy ships no types."""

    @property
    def free_symbols(self) -> object: ...


ExactNumber: TypeAlias = SupportsIndex | Fraction | numbers.Rational | Symbolic


def is_exact_number(value: object) -> bool:
    """Whether ``value`` is a rational of any library, or is SymPy's."""
    return isinstance(value, numbers.Rational) or is_sympy(value)


def is_sympy(value: object) -> bool:
    """Whether ``value`` is a SymPy object. Asking does not load SymPy."""
    return "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic)


def as_fraction(value: object) -> Fraction | None:
    """The value of an exact rational of Python, NumPy, gmpy2 or SymPy, else None."""
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    return None


def from_sympy(expression: Any, depth: int = 0) -> Node:
    """The tree of a SymPy polynomial, equation or algebraic number."""
    import sympy

    if depth > MAX_NESTING:
        raise TooLarge(f"the formula is nested more deeply than the limit of {MAX_NESTING}")
    if isinstance(expression, sympy.Poly) and expression.domain.is_FiniteField:
        raise InputError(f"{expression} has coefficients modulo a prime, not in a number field")
    if isinstance(expression, sympy.Poly | sympy.AlgebraicNumber):
        return from_sympy(expression.as_expr(), depth + 1)
    if isinstance(expression, sympy.Equality):
        return from_sympy(expression.lhs - expression.rhs, depth + 1)
    if expression is sympy.GoldenRatio:
        return from_sympy(expression.expand(func=True), depth + 1)
    if expression is sympy.I:
        return Node("unity", Fraction(1, 4))
    if (value := as_fraction(expression)) is not None:
        return number(value)
    if isinstance(expression, sympy.Symbol):
        return Node("name", name=_symbol_name(expression.name))
    if isinstance(expression, sympy.Add | sympy.Mul):
        children = tuple(from_sympy(term, depth + 1) for term in expression.args)
        return Node("sum" if expression.is_Add else "product", children=children)
    if isinstance(expression, sympy.Pow) and (value := as_fraction(expression.exp)) is not None:
        return Node("power", checked_exponent(value), (from_sympy(expression.base, depth + 1),))
    if isinstance(expression, sympy.CRootOf):
        coefficients = (number(int(c)) for c in reversed(expression.poly.all_coeffs()))
        return Node("indexed", Fraction(expression.index), tuple(coefficients))
    if isinstance(expression, sympy.exp | sympy.cos | sympy.sin | sympy.tan):
        angle = with_angles(expression.args[0], depth + 1)
        if (found := angles.algebraic(call(expression.func.__name__, angle))) is not None:
            return found
    raise InputError(
        f"{expression} is not an exact algebraic number or polynomial: use rationals, radicals, "
        "roots of unity, CRootOf, and cos or sin of rational multiples of π or of an arc"
    )


def with_angles(expression: Any, depth: int = 0) -> Node:
    """The tree of a number that may hold π and arcs. Where it does, π and i are letters."""
    import sympy

    if not (depth or expression.has(sympy.pi, sympy.atan, sympy.acos, sympy.asin)):
        return from_sympy(expression)
    if expression in (sympy.pi, sympy.I):
        return Node("name", name="pi" if expression is sympy.pi else "i")
    if expression.func.__name__ in angles.ARCS:
        return call(expression.func.__name__, from_sympy(expression.args[0], depth + 1))
    if isinstance(expression, sympy.Add | sympy.Mul) and depth <= MAX_NESTING:
        children = tuple(with_angles(term, depth + 1) for term in expression.args)
        return Node("sum" if expression.is_Add else "product", children=children)
    return from_sympy(expression, depth)


def indexed_root(polynomial: Node, index: int) -> Node:
    """The tree of ``CRootOf(polynomial, index)``."""
    import sympy

    names = polynomial.names()
    degree = polynomial.degree(names[0]) if len(names) == 1 else None
    raised = (n.children[0] for n in nodes(polynomial) if n.kind == "power" and n.value != -1)
    if degree is None or any(base.children for base in raised):
        raise InputError("CRootOf needs a polynomial in one letter, with its terms written out")
    check_degree(degree)
    x = sympy.Symbol("x")
    given = sympy.Poly(to_sympy(polynomial, {names[0]: x}), x)
    if not (given.domain.is_ZZ or given.domain.is_QQ) or index >= given.degree():
        raise InputError("CRootOf needs rational coefficients, and an index below the degree")
    return from_sympy(sympy.CRootOf(given, index))


@functools.lru_cache(64)
def value_of_root(root: Node, digits: int = 20) -> tuple[Fraction, Fraction]:
    """The real and imaginary parts of an indexed root, rounded."""
    import sympy

    parts = map(sympy.Rational, to_sympy(root, {}).eval_approx(digits).as_real_imag())
    real, imaginary = (Fraction(int(part.p), int(part.q)) for part in parts)
    return real, imaginary


def stated_unknown(expression: Any) -> str | None:
    """The letter of a SymPy ``Poly`` in one symbol."""
    is_univariate = is_sympy(expression) and expression.is_Poly and expression.is_univariate
    return _symbol_name(expression.gen.name) if is_univariate and expression.gen.is_Symbol else None


def _symbol_name(name: str) -> str:
    name = next((word for word, letter in GREEK.items() if letter == name), name)
    if not re.fullmatch("[A-Za-z][A-Za-z0-9]*(_[0-9]+)?", name) or name == "pi":
        raise InputError(f"the symbol {name!r} cannot name a generator: use letters and digits")
    return name


def to_sympy(node: Node, names: dict[str, Any]) -> Any:
    """The SymPy expression of a tree, with ``names`` giving the value of each letter."""
    import sympy

    value = sympy.Rational(node.value.numerator, node.value.denominator)
    parts = [to_sympy(child, names) for child in node.children]
    match node.kind:
        case "number":
            return value
        case "name":
            return names[node.name]
        case "sum" | "product":
            return (sympy.Add if node.kind == "sum" else sympy.Mul)(*parts)
        case "power":
            return parts[0] ** value
        case "root":
            return (sympy.real_root if value % 2 else sympy.root)(parts[0], value)
        case "indexed":
            return sympy.CRootOf(sympy.Poly(parts[::-1], sympy.Symbol("x")), value)
        case "unity":
            unity = sympy.exp(2 * sympy.pi * sympy.I * value)
            return unity.expand(complex=True) if node.value.denominator in (3, 6) else unity
        case _:
            return (sympy.cos if node.kind == "cos" else sympy.sin)(2 * sympy.pi * value)
