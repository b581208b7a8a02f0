"""Theta series, short and closest vectors, and the estimate that refuses an enumeration."""

import math
import re
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from support.lattices import box, disguised, random_gram, unimodular

import cyclolab as cl
from cyclolab.lattices.core.gram import theta

SCALES = st.sampled_from([Fraction(1), Fraction(10**40), Fraction(3, 10**40)])
SEEDS, RANKS = st.integers(0, 10**6), st.integers(1, 4)


@given(RANKS, SEEDS, SCALES, st.integers(0, 12))
def test_series_and_short_vectors_against_brute_force(n, seed, scale, bound):
    gram = random_gram(n, seed)
    L, expected = disguised(gram, seed, scale), dict(box(gram, bound))
    series = L.theta_series(bound * scale)
    assert series == {m * scale: count for m, count in Counter(expected.values()).items()}
    assert list(series) == sorted(series)
    images = [tuple(unimodular(n, seed) @ v) for v in L.short_vectors(bound * scale)]
    assert sorted(images) == sorted(v for v in expected if any(v))
    assert [expected[v] for v in images] == sorted(expected[v] for v in images)


@given(
    RANKS, SEEDS, SCALES, st.lists(st.fractions(-9, 9, max_denominator=6), min_size=4, max_size=4)
)
def test_the_closest_vector_against_brute_force(n, seed, scale, point):
    gram, change = random_gram(n, seed), unimodular(n, seed)
    found = disguised(gram, seed, scale).closest_vector(point[:n])
    centre, offset = list(change @ point[:n]), change @ (np.array(found) - point[:n])
    distance = offset @ gram.astype(object) @ offset
    assert min(norm for _, norm in box(gram, distance, centre)) == distance


def test_the_closest_vector_where_a_ball_would_hold_too_many():
    uneven = cl.Lattice([[2, -1, 1], [-1, 2, 0], [1, 0, 10**60]])
    assert uneven.closest_vector(["10^50 + 1/5", "1/9", "2/5"]) == (10**50, 0, 0)
    assert set(cl.named_lattice("Z64").closest_vector([Fraction(1, 2)] * 64)) <= {0, 1}


def test_noise_within_the_packing_radius_is_removed_from_the_leech_lattice():
    L, rng = cl.named_lattice("Leech"), np.random.default_rng(1)
    sent, noise = rng.integers(-50, 50, 24), rng.normal(size=24)
    received = L.generator_matrix() @ sent + 0.99 * noise / np.linalg.norm(noise)
    assert L.closest_vector(received, embedded=True) == tuple(sent)


def test_a_hermitian_lattice_counts_as_its_real_one():
    L, j = cl.rotation(2, base="Q(j)"), (sympy.sqrt(-3) - 1) / 2
    assert L.theta_series(2) == L.real_lattice().theta_series(2) == {0: 1, 1: 12, 2: 36}
    assert {sympy.expand(abs(a) ** 2 + abs(b) ** 2) for a, b in L.short_vectors(1)} == {1}
    assert L.closest_vector(["3j + 1/5", 0.45 + 0.8j]) == (sympy.expand(3 * j), sympy.expand(1 + j))


def test_the_leech_lattice_has_the_series_of_ramanujans_tau(gp):
    expected = {
        2 * m: 65520 * int(gp.sigma(m, 11) - gp.ramanujantau(m)) // 691 for m in range(2, 51)
    }
    assert cl.named_lattice("Leech").theta_series(100) == {0: 1} | expected


@pytest.mark.parametrize(
    ("name", "series"),
    [  # Conway and Sloane, "Sphere Packings, Lattices and Groups", chapters 4 and 8.
        ("E7", {2: 126, 4: 756, 6: 2072, 8: 4158, 10: 7560}),
        ("K12", {4: 756, 6: 4032, 8: 20412, 10: 60480, 12: 139860}),
        ("BW16", {4: 4320, 6: 61440, 8: 522720, 10: 2211840, 12: 8960640}),
        ("BW32", {4: 146880, 6: 64757760, 8: 4844836800}),
        ("A3*", {Fraction(3, 4): 8, 1: 6, 2: 12, Fraction(11, 4): 24, 3: 8}),
    ],
)
def test_classical_series(name, series):
    assert cl.named_lattice(name).theta_series(max(series)) == {0: 1} | series


@pytest.mark.parametrize("name", ["A3", "A4", "A6", "D5", "D6", "E6", "E7", "D5*", "E6*", "D6+"])
def test_modular_forms_agree_with_enumeration(name, monkeypatch):
    L = cl.named_lattice(name)
    counted = L.theta_series(30)
    monkeypatch.setattr(theta, "_CHEAP_STEPS", 0)
    assert theta._Summand(L._core.gram, Fraction(30)).space is not None
    assert L.theta_series(30) == counted


def test_sums_of_squares_follow_jacobis_formula():
    eight = {m: 16 * sum((-1) ** (m + d) * d**3 for d in sympy.divisors(m)) for m in range(1, 301)}
    assert disguised(sympy.eye(8), 1).theta_series(300) == {0: 1} | eight


@pytest.mark.parametrize(
    ("call", "count"),
    [
        (lambda: cl.named_lattice("Leech").short_vectors(10), 5_044_384_800),
        (lambda: cl.named_lattice("BW32").short_vectors(6), 64_904_640),
        (lambda: cl.named_lattice("Z128").short_vectors(5), 32 * math.comb(128, 5)),
        (lambda: cl.Lattice([[1, 0], [0, 10**50]]).theta_series(10**40), 2 * 10**20),
        (lambda: cl.Lattice([[1009, 1], [1, 1013]]).theta_series(10**30), math.pi * 1e30 / 1011),
    ],
)
def test_a_vast_enumeration_is_refused_with_its_size(call, count):
    with pytest.raises(cl.LimitExceeded) as caught:
        call()
    assert 1 / 5 < float(re.search(r"about (\S+) vectors", str(caught.value))[1]) / count < 5


def test_a_minimum_that_would_take_years_is_refused():
    with pytest.raises(cl.LimitExceeded, match="finding the minimum would take about"):
        cl.named_lattice("BW128").minimum()


@pytest.mark.parametrize(
    ("name", "density"),
    [
        ("A2", 1 / sympy.sqrt(12)),
        ("D3", 1 / sympy.sqrt(32)),
        ("D4", sympy.Rational(1, 8)),
        ("E6", 1 / sympy.sqrt(192)),
        ("E7", sympy.Rational(1, 16)),
        ("K12", sympy.Rational(1, 27)),
        ("BW32", 1),
    ],
)
def test_classical_centre_densities_at_any_scale(name, density):
    L = cl.named_lattice(name)
    assert L.centre_density() == cl.Lattice(L.gram / 10**30).centre_density() == density
    assert L.is_well_rounded()


@settings(max_examples=20)
@given(RANKS, SEEDS)
def test_well_roundedness_against_brute_force(n, seed):
    gram = random_gram(n, seed)
    norms = {v: m for v, m in box(gram, gram.diagonal().min()) if m}
    shortest = [v for v, m in norms.items() if m == min(norms.values())]
    assert disguised(gram, seed).is_well_rounded() == (np.linalg.matrix_rank(shortest) == n)


def test_minimal_vectors_may_span_without_generating():
    """Z⁵ with (1/2, …, 1/2) has no basis of minimal vectors."""
    basis = sympy.eye(5)
    basis[:, 4] = sympy.ones(5, 1) / 2
    assert cl.Lattice(basis.T * basis).is_well_rounded()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda L: L.theta_series(-1), "zero or a positive number"),
        (lambda L: L.theta_series("i"), "zero or a positive number"),
        (lambda L: L.short_vectors(math.inf), "finite"),
        (lambda L: L.short_vectors(True), "must be a number"),
        (lambda L: L.closest_vector([1]), "list of 2 coordinates"),
        (lambda L: L.closest_vector([1, "i"]), "real"),
        (lambda L: L.closest_vector([1, math.nan]), "finite"),
        (lambda L: L.is_modular(0), "at least 1"),
        (lambda L: L.flatness_factor(0), "positive"),
        (lambda L: L.secrecy_gain(tolerance=1e-30), "between"),
        (lambda L: L.is_isometric("E9"), "no lattice named"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(cl.InputError, match=message):
        call(cl.named_lattice("A2"))


def test_a_bound_may_be_a_decimal_or_irrational():
    L = cl.Lattice([["3/10"]])
    assert L.theta_series(0.3) == L.theta_series("sqrt(2)/4") == {0: 1, Fraction(3, 10): 2}
    assert L.theta_series(np.float32(0.3)) == L.theta_series(sympy.pi / 10) == L.theta_series(0.3)


def test_a_point_keeps_its_digits_on_any_basis():
    a = 10**30
    basis = sympy.Matrix([[a, a + 1], [a - 1, a]])
    found = cl.MatrixLattice(basis).closest_vector([3.1, 4.2], embedded=True)
    assert list(basis * sympy.Matrix(found)) == [3, 4]
    Z = cl.Lattice("Z1")
    assert Z.closest_vector(["10^100*sqrt(2)"]) == ((math.isqrt(8 * 10**200) + 1) // 2,)
    assert Z.closest_vector([sympy.Float(f"{a}.7", 40)]) == (a + 1,)
