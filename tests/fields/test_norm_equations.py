"""Hilbert symbols, and norm equations in any extension."""

import itertools
import math
import pickle

import pytest
import sympy
from support.fields import N, each_field, field, some_elements

import cyclolab as cl
from cyclolab.fields.theory import global_norms


def places_of(K, *numbers):
    return [*{P for a in (2, *numbers) for P, _ in K.factor(a)}, *K.real_places]


@each_field
def test_hilbert_reciprocity(definition):
    K = field(*definition)
    for seed in range(3 if K.degree <= 6 else 1):
        a, b, c = some_elements(K, 3, seed)
        places = places_of(K, a, b)
        symbols = [K.hilbert_symbol(a, b, place) for place in places]
        assert math.prod(symbols) == 1 and K.hilbert_symbol(a, b) == min(symbols)
        assert symbols == [K.hilbert_symbol(b * c**2, -a * b, place) for place in places]
        if c**2 != a:
            assert K.hilbert_symbol(a, c**2 - a) == 1


@pytest.mark.parametrize("base", ["Q", "2y^2 - 1", "Q(j)"])
def test_a_hilbert_symbol_is_the_invariant_of_a_quaternion_algebra(base):
    F = N(base)
    for seed in range(6):
        a, b = some_elements(F, 2, seed)
        if not a.is_power():
            ramified = cl.CyclicAlgebra(F.extension(f"w^2 - ({a})"), b).invariants
            assert {v for v in places_of(F, a, b) if F.hilbert_symbol(a, b, v) < 0} == set(ramified)


@pytest.mark.parametrize(
    "polynomial",
    ["x", "x^2 + 1", "x^2 + 3", "x^2 + 7", "x^3 - 2", "x^3 + x^2 - 2*x + 8", "x^4 + 1"],
)
def test_the_symbol_above_two_agrees_with_paris_search(polynomial, gp):
    K, nf = N(polynomial), gp.nfinit(polynomial)
    numbers = some_elements(K, 12, denominators=(1,))
    forms = [gp.Polrev([str(c) for c in a.coordinates()]) for a in numbers]
    for prime in gp.idealprimedec(nf, 2):
        P = K.ideal(2, str(gp.nfbasistoalg(nf, prime[1]).lift()))
        for (a, f), (b, g) in itertools.combinations(zip(numbers, forms, strict=True), 2):
            assert K.hilbert_symbol(a / 4, b, P) == gp.nfhilbert(nf, f, g, prime)


@pytest.mark.parametrize("m", [28, 29, 32])
def test_reciprocity_where_the_local_degree_above_two_is_large(m):
    K, signs = N(f"Q(zeta{m})"), set()
    numbers = [K.generator + k for k in (1, 2, 3)] + [K.generator**2 - K.generator + 3, K(2)]
    for a, b in itertools.combinations(numbers, 2):
        symbols = {P: K.hilbert_symbol(a, b, P) for P in places_of(K, a, b)}
        assert math.prod(symbols.values()) == 1
        signs |= {s for P, s in symbols.items() if P.p == 2}
    assert signs == {1, -1}


def test_places_as_they_are_typed():
    Q, K = N("Q"), N("x^2 - 2")
    assert [Q.hilbert_symbol("1/3", 3, place) for place in (None, 2, "3", 5)] == [-1, -1, -1, 1]
    assert {Q.hilbert_symbol(-1, -1, v) for v in ("∞", "infinity", "oo", math.inf, sympy.oo)} == {
        -1
    }
    assert [K.hilbert_symbol(-1, "x", v) for v in ("∞₁", "inf2", "infinity_1")] == [-1, 1, -1]
    assert K.hilbert_symbol(-1, -1, "(2, x)") == N("Q(i)").hilbert_symbol(-1, -1, "∞") == 1
    for place, reason in [
        ("∞", "one real place"),
        ("∞₃", "one real"),
        (7, "not prime"),
        (0, "zero"),
        (Q.real_places[0], "another field"),
        (2.0, "floating"),
    ]:
        with pytest.raises(cl.InputError, match=reason):
            K.hilbert_symbol(-1, -1, place)
    with pytest.raises(cl.InputError, match="b must not be zero"):
        K.hilbert_symbol(1, 0)


def test_a_small_obstruction_spares_the_factoring():
    semiprime = sympy.nextprime(10**60) * sympy.nextprime(10**61)
    with cl.time_limit(30):
        assert N("Q").hilbert_symbol(-1, 3 * semiprime) == -1
        assert N("Q").hilbert_symbol(semiprime, 1 - semiprime) == 1
        assert N("x^3 - 2").solve_norm(7 * semiprime).obstruction == N("Q").ideal(7)


@pytest.mark.parametrize(
    ("base", "extension"),
    [
        ("Q", "Q"),
        ("Q", "x^2 - 1/2"),
        ("Q", "3x^3 - x + 1"),
        ("Q", "x^4 - 2"),
        ("Q", "sqrt(13), sqrt(17)"),
        ("Q", "x^6 - 3"),
        ("2y^2 - 1", "x^2 + 1"),
        ("2y^2 - 1", "x^4 - y"),
        ("Q(sqrt(-5))", "x^3 - 2"),
    ],
)
def test_a_planted_norm_is_solved(base, extension):
    K = field(base, extension)
    for a in some_elements(K, 3):
        (b,) = found = K.solve_norm(a.relative_norm())
        assert b.relative_norm() == a.relative_norm() and found.proof == "proved"
    for a in some_elements(K, 2, denominators=(1,)):
        found = K.solve_norm(a.relative_norm(), integral=True)
        assert all(b.is_integral and b.relative_norm() == a.relative_norm() for b in found)
        assert [(a / b).is_unit for b in found].count(True) == 1


@pytest.mark.parametrize(
    ("base", "extension"),
    [
        ("Q", "zeta9"),
        ("Q", "x^4 - 4x^2 + 2"),
        ("Q", "zeta13"),
        ("Q(i)", "x^4 - 2 - i"),
        ("Q(j)", "x^3 - 3"),
        ("y^2 - 2", "x^2 - y"),
    ],
)
def test_the_local_test_agrees_with_hasse_symbols(base, extension):
    """Norm groups by their generators, against Frobenius elements and the product formula."""
    from cyclolab.engine import core, guarded
    from cyclolab.fields.theory import local_norms

    K = field(base, extension)
    for gamma in [*map(K.base, (-1, 2, 3, 5, -7, 17, 53)), *some_elements(K.base, 8)]:
        test = K.norm_test(gamma)
        for place, symbol in test.symbols.items():
            if isinstance(place, cl.Ideal):
                is_norm = guarded(local_norms.is_norm_at)(core(K), core(gamma), core(place))
                assert is_norm == (symbol == 0)
        assert (guarded(local_norms.obstruction)(core(K), core(gamma)) is None) == test.is_norm


@pytest.mark.parametrize("polynomial", ["x^3 - 2", "x^4 - 2", "x^4 + x + 1", "x^4 + 1", "x^6 + 3"])
def test_no_is_never_said_where_pari_finds_a_solution(polynomial, gp):
    K, bnf = N(polynomial), gp.bnfinit(polynomial, 1)
    for gamma in range(-6, 20):
        if gamma:
            is_norm = gp.bnfisnorm(bnf, gamma, 0 if K.is_galois else 60)[1] == 1
            assert bool(K.solve_norm(gamma)) == is_norm


def test_where_hasses_principle_fails():
    """Cassels and Fröhlich, "Algebraic Number Theory", exercise 5."""
    K = field("Q", "sqrt(13), sqrt(17)")
    found = K.solve_norm(25)
    assert (found, found.obstruction, found.proof) == ([], None, "proved")
    assert "a solution at every place" in repr(pickle.loads(pickle.dumps(found)))
    assert K.solve_norm(4)[0].norm() == 4


def test_the_primes_that_the_closure_asks_for_suffice(monkeypatch):
    monkeypatch.setattr(global_norms, "_FIRST_BOUNDS", ())
    K = field("Q", "x^4 + 14")
    for a in some_elements(K, 3):
        assert K.solve_norm(a.norm())[0].norm() == a.norm()


def test_where_the_closure_is_too_large_there_is_no_verdict(monkeypatch):
    """A norm from the field of degree 12 would be one from its biquadratic subfield."""
    K = N("x^2 - 13, t^2 - 17, s^3 - 2")
    monkeypatch.setattr(global_norms, "_FIRST_BOUNDS", (2,))
    monkeypatch.setattr(global_norms, "MOST_DEGREE_OF_CLOSURE", 12)
    monkeypatch.setattr(global_norms, "_LAST_BOUND", 4)
    with pytest.raises(cl.LimitExceeded, match="undecided"):
        K.solve_norm(25)


def test_integral_solutions_are_counted_by_jacobis_formula():
    K = N("Q(i)")
    for n in range(1, 70):
        expected = sum({1: 1, 3: -1}.get(d % 4, 0) for d in sympy.divisors(n))
        assert len(K.solve_norm(n, integral=True)) == expected


def test_integral_solutions_need_the_right_units_and_classes():
    K = N("x^2 - 34")
    assert K.solve_norm(-1)[0].norm() == -1 and K.solve_norm(-1, integral=True) == []
    assert N("x^2 + 14").solve_norm(9, integral=True) == [3]
    L = field("Q(i)", "x^2 - 5")
    assert L.solve_norm("i", integral=True) == [] and len(L.solve_norm(-1, integral=True)) == 1
    assert (L.solve_norm("1/4", integral=True), L.solve_norm(0)) == ([], [0])
    with pytest.raises(cl.InputError, match="must lie in the base"):
        L.solve_norm("x")


def test_a_real_place_belongs_to_its_field():
    K, other = N("Q(sqrt(2))"), N("x^2 - 2", root=-1.4)
    for place in pickle.loads(pickle.dumps(K.real_places)):
        sign = 1 if K("sqrt(2)").embeddings()[place.index].real > 0 else -1
        assert {F.hilbert_symbol(-1, "sqrt(2)", place) for F in (K, other)} == {sign}
    for stranger in ("Q(sqrt(3))", "x^4 - 2"):
        with pytest.raises(cl.InputError, match="another field"):
            N(stranger).hilbert_symbol(-1, -1, K.real_places[0])
