"""Isometries, automorphisms and modularity."""

import math
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from support.lattices import disguised, isometries, random_gram

import cyclolab as cl
from cyclolab.lattices.core.gram import isometry

SCALES = st.sampled_from([Fraction(1), Fraction(10**40), Fraction(3, 10**40)])
SEEDS = st.integers(0, 10**6)
WAYS = {"PARI": {}, "backtracking": {"_FEW_VECTORS": 0}, "balanced": {"_CHEAP_VECTORS": -1}}


def gram_of(name):
    return cl.named_lattice(name).gram


def assert_isometric(L, M):
    T = L.isometry_to(M)
    assert all(a.is_Integer for a in T) and T.T * M.real_lattice().gram * T == L.real_lattice().gram


@pytest.mark.parametrize("way", WAYS)
@settings(max_examples=25)
@given(st.integers(2, 4), SEEDS, SCALES)
def test_against_brute_force(way, n, seed, scale):
    gram = random_gram(n, seed)
    others = (random_gram(n, seed + k) for k in range(1, 300))
    rival = next((g for g in others if abs(np.linalg.det(g) - np.linalg.det(gram)) < 0.5), gram)
    L, M = disguised(gram, seed, scale), disguised(gram, seed + 1, scale)
    with pytest.MonkeyPatch.context() as patch:
        for name, value in WAYS[way].items():
            patch.setattr(isometry, name, value)
        assert L.automorphism_order() == isometries(gram, gram)
        assert L.is_isometric(disguised(rival, seed, scale)) == bool(isometries(gram, rival))
        assert_isometric(L, M)


@pytest.mark.parametrize(
    ("name", "order"),
    [  # Conway and Sloane, "Sphere Packings, Lattices and Groups", chapters 4 and 8.
        ("A1", 2),
        ("A6", 2 * math.factorial(7)),
        ("A20*", 2 * math.factorial(21)),
        ("D2", 8),
        ("D7", 2**7 * math.factorial(7)),
        ("D12+", 2**11 * math.factorial(12)),
        ("E6", 103680),
        ("E7", 2903040),
        ("E8", 696729600),
        ("K12", 2**10 * 3**7 * 5 * 7),
        ("BW16", 2**21 * 3**5 * 5**2 * 7),
        ("Z64", 2**64 * math.factorial(64)),
        pytest.param("Leech", 8315553613086720000, marks=pytest.mark.slow),
    ],
)
def test_classical_groups(name, order):
    assert cl.named_lattice(name).automorphism_order() == order


def test_isometric_summands_are_permuted():
    gram = sympy.diag(gram_of("A2"), 1, gram_of("D3"), gram_of("A3"), gram_of("A2"), 1, 10**30)
    assert disguised(gram, 1).automorphism_order() == (12**2 * 2) * (48**2 * 2) * 8 * 2
    assert_isometric(disguised(gram, 1), disguised(gram, 2))


def test_a_long_vector_that_is_glued_to_e7():
    """It projects to a vector of the dual of norm 3/2, whose coset E7's whole group keeps."""
    glued, apart = (sympy.Matrix(sympy.diag(gram_of("E7"), 10**30)) for _ in range(2))
    glued[0, 7] = glued[7, 0] = 1
    assert gram_of("E7").inv()[0, 0] == sympy.Rational(3, 2)
    assert disguised(glued, 1).automorphism_order() == 2 * 2903040
    assert_isometric(disguised(glued, 1), disguised(glued, 2))
    assert not disguised(glued, 1).is_isometric(apart)


def test_equal_theta_series_do_not_pass_for_an_isometry():
    """Witt's pair in dimension 16, and Schiemann's in dimension 4."""
    schiemann = (
        [[4, 2, 0, 1], [2, 8, 3, 1], [0, 3, 10, 5], [1, 1, 5, 10]],
        [[4, 0, 1, 1], [0, 8, 1, -4], [1, 1, 8, 2], [1, -4, 2, 10]],
    )
    for pair in (schiemann, ("D16+", sympy.diag(gram_of("E8"), gram_of("E8")))):
        L, M = map(cl.Lattice, pair)
        assert L.theta_series(60) == M.theta_series(60)
        assert L.isometry_to(M) is None and not M.is_isometric(L)


def test_scale_and_dimension_count():
    assert not cl.Lattice("Z2").is_isometric("D2") and cl.Lattice("[2 0; 0 2]").is_isometric("D2")
    assert not cl.Lattice("Z2").is_isometric("Z3")


def test_a_hermitian_lattice_is_isometric_as_its_real_one():
    assert_isometric(cl.Lattice([[2, "1 + i"], ["1 - i", 2]]), cl.named_lattice("D4"))
    assert cl.rotation(3, base="Q(i)").is_isometric("Z6")
    assert cl.rotation(1, base="Q(j)").automorphism_order() == 12


@pytest.mark.parametrize(
    ("name", "level"), [("A2", 3), ("D4", 2), ("E8", 1), ("K12", 3), ("BW16", 2), ("BW32", 1)]
)
def test_classical_modular_lattices(name, level):
    L = cl.named_lattice(name)
    assert [k for k in range(1, 6) if L.is_modular(k)] == [level]


def test_the_determinant_alone_does_not_make_a_lattice_modular():
    assert not cl.Lattice(sympy.diag(1, 1, 1, 4)).is_modular(2)
    assert not cl.Lattice(
        sympy.diag(gram_of("A2"), gram_of("A2"), gram_of("E8"), 9, 9, 1, 1)
    ).is_modular(3)
    assert not cl.Lattice(sympy.diag(gram_of("A3"), 1)).is_modular(2)
    assert not cl.Lattice(sympy.diag(gram_of("E8"), 2 * sympy.eye(8))).is_modular(2)
    assert not cl.Lattice([["1/2", 0], [0, 2]]).is_modular(1)


def test_a_wrong_matrix_is_never_handed_out(monkeypatch):
    monkeypatch.setattr(isometry, "_of_indecomposables", lambda a, b: a)
    with pytest.raises(cl.CyclolabError, match="failed its check"):
        cl.Lattice("[2, 1; 1, 2]").isometry_to("A2")


def test_a_search_among_too_many_vectors_is_no_verdict():
    with pytest.raises(cl.LimitExceeded, match="list of about"):
        cl.named_lattice("D32+").automorphism_order()
