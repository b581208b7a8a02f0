"""Objects from a user's own PARI code, and matrices that can go there."""

import functools
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from cyclolab.engine import convert
from cyclolab.engine.session import Gen, guarded, pari
from cyclolab.errors import InputError
from cyclolab.notation.tree import Node, number

_I = Node("unity", Fraction(1, 4))


def plain(value: Gen) -> object:
    """A matrix as the list of its rows, a vector as a list, and a rounded number as Python's."""
    kind = value.type()
    if kind in ("t_MAT", "t_VEC", "t_COL", "t_VECSMALL"):
        return [plain(pari(part)) for part in (convert.rows(value) if kind == "t_MAT" else value)]
    if kind in ("t_INT", "t_FRAC"):
        return int(value) if kind == "t_INT" else convert.to_fraction(value)
    if kind == "t_REAL":
        return float(value)
    if kind == "t_COMPLEX" and "t_REAL" in (value.real().type(), value.imag().type()):
        return complex(float(value.real()), float(value.imag()))
    return value


def _linear(constant: Node, slope: Node, generator: Node) -> Node:
    return Node("sum", children=(constant, Node("product", children=(slope, generator))))


def to_tree(value: Gen, polmod: Callable[[Gen], Node]) -> Node:
    """The tree of an exact number or a polynomial. Only the caller knows what a polmod means."""
    tree = functools.partial(to_tree, polmod=polmod)
    match value.type():
        case "t_INT" | "t_FRAC":
            return number(convert.to_fraction(value))
        case "t_COMPLEX":
            return _linear(tree(value.real()), tree(value.imag()), _I)
        case "t_QUAD":
            # Its generator is (b + √D)/2, for the b that is 0 or 1 as D is even or odd.
            discriminant = int(pari.poldisc(value))
            root = Node("root", Fraction(2), (number(discriminant),))
            generator = _linear(number(Fraction(discriminant % 2, 2)), number(Fraction(1, 2)), root)
            return _linear(tree(value.real()), tree(value.imag()), generator)
        case "t_POLMOD":
            return polmod(value)
        case "t_POL":
            letter = Node("name", name=str(value.variable()))
            terms = tuple(
                Node("product", children=(tree(c), Node("power", Fraction(k), (letter,))))
                if k
                else tree(c)
                for k, c in enumerate(pari.Vecrev(value))
                if c or c.type() == "t_REAL"
            )
            return Node("sum", children=terms) if terms else number(0)
        case "t_RFRAC":
            inverse = Node("power", Fraction(-1), (tree(value.denominator()),))
            return Node("product", children=(tree(value.numerator()), inverse))
        case "t_REAL":
            raise InputError(f"{value} is a floating-point number: give it exactly")
    raise InputError(f"expected an exact number or a polynomial, not PARI's {value.type()}")


def sympy_matrix(rows: list[list[Any]]) -> Any:
    """SymPy's immutable matrix. cypari2 would take a plain one for the vector of its entries."""
    import sympy

    matrix = sympy.ImmutableMatrix(rows)
    matrix.__pari__ = functools.partial(_from_sympy, rows)
    return matrix


@guarded
def _from_sympy(rows: list[list[Any]]) -> Gen:
    import sympy

    def part(value: Any) -> Gen:
        if value.is_Float:
            return pari(float(value))
        if not value.is_Rational:
            raise TypeError(
                f"PARI has no exact form of {value} in a matrix: take real_lattice() of a "
                "Hermitian lattice, or else numerical entries"
            )
        return pari(int(value.p)) / int(value.q)

    def entry(value: Any) -> Gen:
        real, imaginary = map(part, sympy.sympify(value, strict=True).as_real_imag())
        return real + imaginary * pari.I() if imaginary else real

    return convert.from_rows([list(map(entry, row)) for row in rows])
