"""Orders are rings with the discriminant that the invariants give."""

import itertools
import json
import math
import pickle
import random
from fractions import Fraction
from pathlib import Path

import pytest
from support.algebras import algebra
from support.fields import N, field, some_elements

import cyclolab as cl
from cyclolab.algebras.core.lattice import ZLattice
from cyclolab.algebras.core.layered import LayeredModel
from cyclolab.algebras.cyclic import orders
from cyclolab.algebras.cyclic.model import CyclicModel
from cyclolab.algebras.order import OrderModel
from cyclolab.engine import core, guarded, pari

REFERENCE = json.loads((Path(__file__).parent.parent / "data" / "algebras.json").read_text())
AWKWARD = [
    ("Q", "Q", "2/3"),
    ("Q", "i", "-1"),
    ("Q", "3x^2 - 2", "10^20/7"),
    ("Q", "zeta9 + zeta9^8", "9/2"),
    ("Q", "zeta16 + zeta16^7", "-6"),
    ("Q", "zeta5", "121/4"),
    ("Q(i)", "x^2 - 2", "(3 + 4i)/5"),
    ("Q(j)", "x^3 - 3", "j"),
    ("y^2 + 5", "x^2 + 1", "(1 + y)/3"),
    ("2y^2 - 1", "x^2 + y + 3", "y"),
    ("y^3 + y^2 - 2y + 8", "x^2 + 1", "y/2"),
]
each_algebra = pytest.mark.parametrize("data", AWKWARD, ids="|".join)


@pytest.mark.parametrize("entry", REFERENCE, ids=lambda e: f"{e['base']}|{e['degree']}")
def test_the_reference_algebras_have_maximal_orders(entry):
    A, n = algebra(entry["base"], entry["extension"], entry["gamma"]), entry["degree"]
    order = A.maximal_order()
    found = sorted((P.p, k) for P, k in order.discriminant.factor())
    assert found == sorted((p, n * n - n * n // m) for p, m in entry["finite"])
    assert order.is_maximal and A.natural_order() <= order


@each_algebra
@pytest.mark.parametrize("kind", ["natural_order", "maximal_order"])
def test_a_basis_spans_a_ring_with_the_stated_discriminant(data, kind, gp):
    """By arithmetic on elements, and the determinant of the trace form over Z."""
    A = algebra(*data)
    order, F = getattr(A, kind)(), A.field.base
    basis, size = order.basis, A.degree**2 * F.degree
    assert len(basis) == size and basis[0] == 1
    products = [a * b for a, b in itertools.product(basis, repeat=2)]

    def on_rationals(a):
        return [str(q) for x in a.coefficients for c in x.coordinates() for q in c.coordinates()]

    spanning, targets = (
        gp.matconcat([gp.Col(on_rationals(a)) for a in elements]) for elements in (basis, products)
    )
    assert gp.matsolve(spanning, targets).denominator() == 1
    traces = gp.matrix(size, size, [str(a.reduced_trace().trace()) for a in products])
    expected = order.discriminant.norm() * abs(F.discriminant) ** (A.degree**2)
    assert abs(traces.matdet()) == expected
    assert all(a in order and a / 2 not in order for a in basis)


@each_algebra
def test_an_order_is_generated_by_its_basis_and_by_its_text(data):
    A = algebra(*data)
    order = A.maximal_order()
    assert A.order(map(str, order.basis)) == order == A.order(order.basis[::-1])
    assert all(A(a._repr_latex_()) == a for a in order.basis)
    assert A.natural_order().is_maximal == (A.natural_order() == order)


@each_algebra
def test_a_conjugate_of_a_maximal_order_is_maximal(data):
    A = algebra(*data)
    a = A.element(some_elements(A.field, A.degree, seed=4))
    assert A.order([a * b / a for b in A.maximal_order().basis]).is_maximal


@each_algebra
def test_the_index_of_a_suborder_shows_in_its_discriminant(data):
    A = algebra(*data)
    order = A.maximal_order()
    smaller = A.order([6 * a for a in order.basis])
    assert smaller.discriminant == order.discriminant * 6 ** (2 * (A.degree**2 - 1))
    assert (smaller < order, order <= smaller) == (A.degree > 1, A.degree == 1)


@pytest.mark.parametrize(
    ("base", "extension"),
    [
        ("Q", "zeta16 + zeta16^15"),
        ("Q", "zeta9"),
        ("Q", "zeta7"),
        ("Q(i)", "x^4 - 2 - i"),
        ("Q(i)", "x^4 - 3"),
        ("Q(j)", "x^3 - 12"),
        ("y^2 + 7", "zeta8 + zeta8^7"),
    ],
)
def test_wild_and_partly_ramified_primes_under_any_sigma(base, extension):
    K, draw = field(base, extension), random.Random(1)
    for gamma in [1, 2, 3**4, *some_elements(K.base, 3, denominators=(1, 4, 9))]:
        A = cl.CyclicAlgebra(K, gamma, K.sigma ** draw.choice([1, -1]))
        order = A.maximal_order()
        a, b = (sum(draw.randint(-1, 1) * w for w in order.basis) for _ in range(2))
        assert a * b in order and (a * b).reduced_norm().is_integral and order.is_maximal


def test_the_discriminant_is_that_of_paris_order(gp):
    rnf = gp.rnfinit(gp.nfinit("y^2 + 1"), "x^3 + x^2 - 2*x - 1")
    theirs = gp.algdisc(gp.alginit(rnf, gp("[x^2 - 2, Mod(7*(3 + y), y^2 + 1)]")))
    order = algebra("Q(i)", "x^3 + x^2 - 2x - 1", "7(3 + i)").maximal_order()
    assert abs(theirs) == order.discriminant.norm() * 36**9


@pytest.mark.parametrize("is_ring", [CyclicModel.is_ring, LayeredModel.is_ring])
def test_the_check_refuses_a_lattice_that_is_no_ring(is_ring):
    A = algebra("Q", "zeta5", 11)

    @guarded
    def verdicts():
        model, good = core(A), core(A.maximal_order()).lattice
        one, wide = good.matrix**0, good.blocks(4)[0]
        spans = [good, orders.natural(model, A.gamma)]
        spans += [ZLattice.diagonal(model, [wide, wide / 2, wide, wide])]
        spans += [ZLattice(model, 2 * good.matrix, good.scale)]
        spans += [good.extended(pari.matconcat([one[k] + one[k - 5]]), 5) for k in range(5, 16)]
        return [is_ring(model, span) for span in spans]

    assert verdicts() == [True, True] + [False] * 13


def test_a_wrong_order_is_not_returned(monkeypatch):
    monkeypatch.setattr(orders, "from_hereditary", lambda model, order, *_, **__: order)
    with pytest.raises(cl.CyclolabError, match="failed its check"):
        cl.CyclicAlgebra(field("Q", "zeta5"), 11).maximal_order()  # Not the shared, cached one.


@pytest.mark.parametrize(
    ("generators", "reason"),
    [
        (["i/2", "j"], "no order"),
        (["i", "(3i + 4j)/5"], "no order"),
        (["i"], "rank 2"),
        ([], "rank 1"),
        ("i", "list of generators"),
        (["i", "x"], "x is not defined in the algebra"),
        (["i", "sqrt(j)"], "no meaning"),
        (["i", 0.5], "floating"),
        ([cl.CyclicAlgebra("Q(i)", 3)("e")], "another algebra"),
    ],
)
def test_what_generates_no_order_is_refused(generators, reason):
    with pytest.raises(cl.InputError, match=reason):
        cl.quaternion_algebra("Q", -1, -1).order(generators)


def test_an_order_of_too_large_a_rank_is_refused():
    with pytest.raises(cl.InputError, match="rank 1296"):
        cl.CyclicAlgebra("Q(zeta37)", 2).maximal_order()


def test_a_stored_order_opens_on_another_integral_basis():
    order = algebra("Q", "x^2 - 5", 2).maximal_order()
    stored = pickle.loads(pickle.dumps(order))
    assert (stored, hash(stored), stored.basis) == (order, hash(order), order.basis)
    vars(stored)["_core"] = OrderModel(
        algebra=order.algebra,
        basis="[y, 1]",
        entries="[[0, 2, 0, 0], [1, 1, 0, 0], [0, 0, 0, 2], [0, 0, 1, 1]]",
        scale=2,
    )
    assert stored <= order.algebra.natural_order() <= stored


def test_the_hurwitz_order_has_24_units():
    order = cl.quaternion_algebra("Q", -1, -1).maximal_order()
    halves = itertools.product([Fraction(k, 2) for k in range(-2, 3)], repeat=4)
    units = (order.algebra.element(c) for c in halves if math.fsum(x * x for x in c) == 1)
    assert sum(a in order for a in units) == 24
    assert N("Q(sqrt(2))")("sqrt(2)") not in order
