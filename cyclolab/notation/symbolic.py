"""Convert between syntax trees and SymPy expressions, by structure and never through text."""

import functools
import numbers
import re
import sys
from fractions import Fraction
from typing import Any, Protocol, SupportsIndex, TypeAlias

from cyclolab.errors import InputError, TooLarge
from cyclolab.limits import MAX_NESTING
from cyclolab.notation.constants import checked_exponent
from cyclolab.notation.lexer import GREEK
from cyclolab.notation.tree import Node, inverse, number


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
    if isinstance(expression, sympy.exp):
        turn = as_fraction(expression.args[0] / (2 * sympy.pi * sympy.I))
        if turn is not None:
            return Node("unity", turn % 1)
    if isinstance(expression, sympy.cos | sympy.sin | sympy.tan):
        turn = as_fraction(expression.args[0] / (2 * sympy.pi))
        if turn is not None:
            cos, sin = Node("cos", turn), Node("sin", turn)
            tan = Node("product", children=(sin, inverse(cos)))
            return {sympy.cos: cos, sympy.sin: sin, sympy.tan: tan}[expression.func]
    raise InputError(
        f"{expression} is not an exact algebraic number or polynomial: use rationals, radicals, "
        "roots of unity, and cos or sin of rational multiples of π"
    )


def without_indexed_roots(expression: Any) -> tuple[Any, dict[str, tuple[list[Fraction], complex]]]:
    """The expression with letters for its ``CRootOf``, and the polynomial and value of each."""
    import sympy

    indexed = sorted(expression.atoms(sympy.CRootOf), key=sympy.default_sort_key)
    names = {root: f"indexed_{k}" for k, root in enumerate(indexed)}
    roots = {
        name: ([Fraction(int(c)) for c in root.poly.all_coeffs()[::-1]], _value_of_root(root))
        for root, name in names.items()
    }
    return expression.xreplace({root: sympy.Symbol(name) for root, name in names.items()}), roots


@functools.lru_cache(64)
def _value_of_root(root: Any) -> complex:
    return complex(root.eval_approx(20))


def stated_unknown(expression: Any) -> str | None:
    """The letter of a SymPy ``Poly`` in one symbol."""
    if is_sympy(expression) and expression.is_Poly and expression.is_univariate:
        return _symbol_name(expression.gen.name) if expression.gen.is_Symbol else None
    return None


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
        case "unity":
            unity = sympy.exp(2 * sympy.pi * sympy.I * value)
            return unity.expand(complex=True) if node.value.denominator in (3, 6) else unity
        case _:
            return (sympy.cos if node.kind == "cos" else sympy.sin)(2 * sympy.pi * value)
