"""Tell which exponentials, cosines and powers in a formula are algebraic numbers."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from cyclolab.notation.constants import checked_exponent, multiple_of
from cyclolab.notation.tree import Node, inverse, negative, nodes, number, product_of, sum_of

ARCS = ("atan", "acos", "asin")
OF_AN_ARC = "of an arc"
"""Marks the radicals that stand for a function of an arc. They are of no use to a reader."""
_MOST_NODES = 200
_I, _PI, _MARK = Node("unity", Fraction(1, 4)), Node("name", name="pi"), Node("entry")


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


def _point_of(arc: Node) -> Node:
    """exp(i·a) for the principal value a of an arc, whose real part is above -π and up to π."""
    (t,) = arc.children
    sign = 1 if arc.name == "atan" else -1
    if (value := multiple_of(t)) is not None:
        radicand = number(1 + sign * value**2)
    else:
        radicand = sum_of(number(1), product_of(number(sign), t, t))
    root = Node("root", Fraction(2), (radicand,))
    if arc.name == "atan":
        return product_of(sum_of(number(1), product_of(t, _I)), inverse(root))
    return (
        sum_of(t, product_of(_I, root)) if arc.name == "acos" else sum_of(root, product_of(_I, t))
    )


def _is_linear(angle: Node, parts: Sequence[Node]) -> bool:
    """Whether an angle has the degree one in all these parts together."""
    for part in reversed(parts):
        angle = _replaced(angle, part, _PI)
    return angle.degree("pi") == 1


def _turn(angle: Node, imaginary: int) -> Node | None:
    """exp(i·t) for a rational combination t of π and arcs. The angle is i^imaginary · t."""
    arcs = list(dict.fromkeys(n for n in nodes(angle) if n.kind == "call" and n.name in ARCS))
    if arcs and not _is_linear(angle, (_PI, *arcs)):
        return None
    turns = []
    for part in (_PI, *arcs):
        alone = angle
        for other in (*arcs, _PI):
            alone = _replaced(alone, other, _MARK if other == part else number(0))
        share = multiple_of(_replaced(alone, _MARK, _PI), pi=1, imaginary=imaginary)
        if share is None:
            return None
        if part != _PI:
            turns.append(Node("power", checked_exponent(share), (_point_of(part),)))
        elif share or not arcs:
            turns.append(Node("unity", share / 2 % 1))
    return turns[0] if len(turns) == 1 else product_of(*turns)


def algebraic(node: Node) -> Node | None:
    """A call of exp, cos, sin, tan or power in radicals and roots of unity, if it can be put so."""
    name, argument = node.name, node.children[-1]
    if name == "power" and (exponent := multiple_of(argument)) is not None:
        return Node("power", checked_exponent(exponent), node.children[:1])
    if name not in ("exp", "cos", "sin", "tan"):
        return None
    if (turn := _turn(argument, int(name == "exp"))) is None:
        return None
    turn = turn if turn.kind == "unity" else replace(turn, name=OF_AN_ARC)
    if name == "exp":
        return turn
    if turn.kind == "unity":
        cos, sin = Node("cos", turn.value), Node("sin", turn.value)
    else:
        back = replace(turn, value=-turn.value) if turn.kind == "power" else inverse(turn)
        cos = product_of(sum_of(turn, back), inverse(number(2)))
        sin = product_of(sum_of(back, negative(turn)), _I, inverse(number(2)))
    return {"cos": cos, "sin": sin, "tan": product_of(sin, inverse(cos))}[name]
