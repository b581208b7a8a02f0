"""Residue fields, reduction, Chinese remainders, and ideals by norm."""

import pickle
from collections import Counter

import pytest
from support.fields import N, each_field, field, some_elements

import cyclolab as cl

UNFACTORABLE = "x^7 + (10^40 + 7)x^2 + 3^70 x + 12345"


@each_field
def test_reduction_modulo_a_prime_is_a_map_onto_a_finite_field(definition):
    K = field(*definition)
    a, b = some_elements(K, 2, denominators=(1, 11))
    for P, _ in K.factor(2 * 3 * 7):
        r, s, q = P.residue(a), P.residue(b), P.norm()
        assert (r * s - r + 2, r**q) == (P.residue(a * b - a + 2), r)
        assert r.lift().is_integral and 11 * (r.lift() - a) in P
        assert bool(r) == (P.valuation(a) == 0) and hash(r) == hash(P.residue(a + P.p * b))
        assert pickle.loads(pickle.dumps(r)) * s == s * r
        if r:
            assert (
                s / r * r == s and 1 / r == r ** (q - 2) and (q - 1) % r.multiplicative_order() == 0
            )


def test_the_orders_in_a_residue_field_are_those_of_a_cyclic_group():
    K = N("Q(i)")
    residues = {K.ideal(7).residue(f"{a} + {b}i") for a in range(-7, 7) for b in range(7)}
    orders = Counter(r.multiplicative_order() for r in residues if r)
    assert len(residues) == 49
    assert orders == {1: 1, 2: 1, 3: 2, 4: 2, 6: 2, 8: 4, 12: 4, 16: 8, 24: 8, 48: 16}


def test_a_residue_needs_only_that_its_own_prime_is_no_pole():
    K = N("Q(i)")
    P, bar = K.ideal("2 + i"), K.ideal("2 - i")
    assert P.residue("1/(2 - i)") * 4 == 1 and P.residue(1) != bar.residue(1)
    refused = {
        "pole": lambda: bar.residue("1/(2 - i)"),
        "different residue fields": lambda: P.residue(1) + bar.residue(1),
        "division by zero": lambda: P.residue(1) / 5,
        "no multiplicative order": lambda: P.residue(0).multiplicative_order(),
        "not prime": lambda: K.ideal(5).residue(1),
        "pole at a prime": lambda: K.ideal(10).reduce("1/(2 - i)"),
        "integral ideal": lambda: K.ideal("1/2").reduce(1),
    }
    for reason, call in refused.items():
        with pytest.raises(cl.InputError, match=reason):
            call()


def test_a_prime_has_its_methods_however_it_was_made():
    K = N("T^8 + 6T^4 + 1")
    P = K.ideal(113, "T+70")
    assert (P.valuation(113**2), P.p, P.e, P.f, P.below.p, P.residue("T")) == (
        2,
        113,
        1,
        1,
        113,
        -70,
    )
    assert (P**3 / P**2).valuation(P**5) == P.conjugate().valuation(113**5) == 5
    assert N("Q(zeta5)").ideal(2).frobenius()("zeta5") == N("Q(zeta5)")("zeta5^2")
    assert not hasattr(P**2, "p")
    with pytest.raises(cl.InputError, match="not prime"):
        (P**2).valuation(113)


@each_field
def test_reduction_picks_one_number_of_each_class(definition):
    K = field(*definition)
    a, b, c = some_elements(K, 3, denominators=(1,))
    I = K.ideal(12, 2 * b)
    assert I.reduce(a) - a in I and I.reduce(a + 2 * b * c + 12) == I.reduce(a)
    assert I.reduce(a + 1) != I.reduce(a) and 5 * I.reduce(a / 5) - a in I
    assert (I.reduce(12 * c), K.ideal(1).reduce(a)) == (0, 0)


@each_field
def test_chinese_remainders(definition):
    K = field(*definition)
    moduli = [P**2 for P, _ in K.factor(30)][:4]
    pairs = list(zip(some_elements(K, len(moduli), denominators=(1,)), moduli, strict=True))
    x = K.chinese(pairs)
    assert all(x - a in I for a, I in pairs) and x == K.chinese(reversed(pairs))
    assert K.chinese([(3, 4), (5, 6)]) == 11


@pytest.mark.parametrize(
    ("pairs", "reason"),
    [
        ([(0, 4), (1, "1 + i")], "contradicts"),
        ([1, 2], "pair"),
        ("1, 2", "pair"),
        ([(1, 0)], "zero"),
    ],
)
def test_bad_congruences_are_refused(pairs, reason):
    with pytest.raises(cl.InputError, match=reason):
        N("Q(i)").chinese(pairs)


@each_field
def test_the_ideals_are_counted_by_the_zeta_function(definition, gp):
    K = field(*definition)
    found = K.ideals(40)
    norms = [I.norm() for I in found]
    assert norms == sorted(norms) and found[0] == K.ideal(1) and len(set(found)) == len(found)
    assert [norms.count(n) for n in range(1, 41)] == list(gp.dirzetak(K, 40))
    assert pickle.loads(pickle.dumps(found)) == found


@each_field
def test_the_relative_norm_of_an_ideal_is_that_of_its_primes(definition):
    K = field(*definition)
    a, b = some_elements(K, 2, seed=5)
    assert K.ideal(a).relative_norm() == K.base.ideal(a.relative_norm())
    for P, _ in K.factor(6):
        assert (P**-2 * b).relative_norm() == P.below ** (-2 * P.relative_f) * b.relative_norm()


@pytest.mark.parametrize("base", ["Q", "Q(i)"])
def test_one_prime_needs_no_discriminant_factored(base, gp):
    K = N(base).extension(UNFACTORABLE)
    with cl.time_limit(60):
        for p in (2, 3, 7):
            found = K.factor(p)
            assert sum(P.e * P.f for P, _ in found) == K.degree
            for P, e in found:
                assert K.ideal(str(P)) == P == pickle.loads(pickle.dumps(P))
                assert P.valuation(p) == e and p in P and P.below.p == p
                assert P.residue("x") ** P.norm() == P.residue("x")
            for value in (K("x"), K("x + 1")):
                total = sum(P.f * P.valuation(value) for P, _ in found)
                assert total == gp.valuation(int(value.norm()), p)
        assert {P.p for P, _ in K.factor("x/2")} == {2, 3, 5, 823}


def test_reduction_modulo_a_prime_needs_no_discriminant_factored():
    K = N(UNFACTORABLE)
    for P, _ in K.factor(2):
        assert (
            P.reduce("x^6") == P.reduce("x^6 + 2x") and P.valuation(P.reduce("x^6") - K("x^6")) > 0
        )


def test_a_prime_of_the_index_needs_no_discriminant_factored():
    """Near Dedekind's cubic 2 still splits completely, and divides every index."""
    K = N("x^3 + x^2 - 2x + 8 + 2^20 * 3^150 (x + 1)")
    with cl.time_limit(60):
        found = [P for P, _ in K.factor(2)]
        assert [(P.e, P.f) for P in found] == [(1, 1)] * 3
        assert [K.ideal(str(P)) for P in found] == found and len(set(found)) == 3


@pytest.mark.parametrize("definition", ["zeta63", "x^36 - 3", "i, cbrt(2)"])
def test_primes_do_not_depend_on_what_was_computed_before(definition):
    fresh, ready = N(definition), N(definition)
    assert ready.different
    assert repr(fresh.factor(3 * 5 * 127)) == repr(ready.factor(3 * 5 * 127))
    assert all(ready.ideal(str(P)) == P for P, _ in fresh.factor(3 * 5))
