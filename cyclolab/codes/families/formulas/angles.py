"""Tell which exponentials, cosines and powers in a codeword are algebraic numbers."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from cyclolab.notation.codewords.model import nodes
from cyclolab.notation.constants import checked_exponent, multiple_of
from cyclolab.notation.tree import Node, inverse, negative, number

_MOST_NODES = 200
_I, _PI = Node("unity", Fraction(1, 4)), Node("name", name="pi")


def inlined(node: Node, known: Mapping[str, Node]) -> Node:
    """A formula with the known letters written out."""
    if node.kind == "name":
        return known.get(node.name, node)
    if node.kind == "entry":
        return inlined(node.children[0], known)
    return replace(node, children=tuple(inlined(child, known) for child in node.children))


def is_short(node: Node) -> bool:
    """Whether a formula may be written out in others, which then cannot grow without bound."""
    return all(k < _MOST_NODES for k, _ in enumerate(nodes(node)))


def _replaced(node: Node, old: Node, new: Node) -> Node:
    if node == old:
        return new
    return replace(node, children=tuple(_replaced(child, old, new) for child in node.children))


def _product(*factors: Node) -> Node:
    return Node("product", children=factors)


def _sum(*terms: Node) -> Node:
    return Node("sum", children=terms)


def _turn(angle: Node, imaginary: int) -> Node | None:
    """exp(i·t) for a rational multiple t of π or of an arctangent. The angle is t, or i·t."""
    if (half_turns := multiple_of(angle, pi=1, imaginary=imaginary)) is not None:
        return Node("unity", half_turns / 2 % 1)
    arc = next((n for n in nodes(angle) if n.kind == "call" and n.name == "atan"), None)
    if arc is None or _PI in nodes(angle):
        return None
    if (share := multiple_of(_replaced(angle, arc, _PI), pi=1, imaginary=imaginary)) is None:
        return None
    # The arctangent of a real t is below π/2, so the principal power is the right one.
    t = Node("call", children=arc.children, name="real only", position=arc.position)
    length = Node("root", Fraction(2), (_sum(number(1), _product(t, t)),))
    unit = _product(_sum(number(1), _product(_I, t)), inverse(length))
    return Node("power", checked_exponent(share), (unit,))


def algebraic(node: Node) -> Node | None:
    """A call of exp, cos, sin, tan or power in radicals and roots of unity, if it can be put so."""
    name, argument = node.name, node.children[-1]
    if name == "power":
        exponent = multiple_of(argument)
        return (
            None
            if exponent is None
            else Node("power", checked_exponent(exponent), node.children[:1])
        )
    if name not in ("exp", "cos", "sin", "tan"):
        return None
    if (turn := _turn(argument, int(name == "exp"))) is None or name == "exp":
        return turn
    if turn.kind == "unity":
        cos, sin = Node("cos", turn.value), Node("sin", turn.value)
    else:
        cos = _product(_sum(turn, inverse(turn)), number(Fraction(1, 2)))
        sin = _product(_sum(inverse(turn), negative(turn)), _I, number(Fraction(1, 2)))
    return {"cos": cos, "sin": sin, "tan": _product(sin, inverse(cos))}[name]
