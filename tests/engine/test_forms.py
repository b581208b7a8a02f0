"""Enumeration against brute force, where PARI's tolerance would let longer vectors in."""

import itertools
from collections import Counter
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cyclolab as cl
from cyclolab.engine import convert, enumeration, forms, reduction
from cyclolab.engine.enumeration import streaming

SCALES = [1, 10**7, 2**25, 10**20 + 1, 10**40, Fraction(1, 10**40), Fraction(10**40, 7)]


@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize(
    ("field", "least", "kissing"), [("Q(i)", 2, 4), ("Q(j)", 2, 6), ("Q(zeta5)", 4, 10)]
)
def test_a_scaling_scales_the_minimum_and_keeps_the_kissing_number(field, least, kissing, scale):
    with cl.time_limit(60):
        lattice = cl.IdealLattice(cl.NumberField(field), alpha=scale)
        assert (lattice.minimum().lower, lattice.kissing_number()) == (least * scale, kissing)


@pytest.mark.parametrize("big", [10**8, 10**20, 10**40])
def test_a_near_tie_is_no_tie(big):
    # The Gram matrix is diag(2·big², 2·big² + 2), and no scaling makes it small.
    K = cl.NumberField(f"x^2 - {big**2 + 1}")
    with cl.time_limit(60):
        lattice = cl.IdealLattice.from_basis(K, [big, "x"])
        assert (lattice.minimum().lower, lattice.kissing_number()) == (2 * big**2, 2)


@settings(max_examples=150)
@given(
    st.sampled_from(SCALES),
    st.lists(st.integers(0, 2), min_size=3, max_size=3),
    st.sampled_from([1, 1, 10**30]),
    st.integers(1, 3),
    st.integers(-1, 2),
    st.integers(-(10**15), 10**15),
)
def test_short_vectors_agree_with_brute_force(gp, scale, nudges, stretch, multiple, slack, shear):
    rows = [[2, 1, 1], [1, 2, 1], [1, 1, 2 * stretch]]
    unit = min(Fraction(scale), Fraction(1))
    rows = [
        [scale * entry + unit * nudges[r] * (r == c) for c, entry in enumerate(row)]
        for r, row in enumerate(rows)
    ]
    bound = 2 * scale * multiple + unit * slack
    below = Fraction(scale).denominator
    whole = np.array([[int(entry * below) for entry in row] for row in rows], object)
    box = np.array([v for v in itertools.product(range(-3, 4), repeat=3) if any(v)], object)
    norms = [Fraction(n, below) for n in (box @ whole * box).sum(axis=1)]
    change = gp.matrix(3, 3, [1, shear, 5, 0, 1, shear, 0, 0, 1])
    gram = forms.transformed(
        convert.from_rows([map(convert.from_fraction, r) for r in rows]), change
    )

    def norm(vector):
        return convert.to_fraction(forms.norm_of(gram, vector))

    expected = sorted(n for n in norms if n <= bound)
    assert sorted(map(norm, enumeration.short_vectors(gram, bound))) == expected[::2]
    assert enumeration.count_vectors(gram, bound) == len(expected)
    assert bool(enumeration.short_vectors(gram, bound, 1)) == bool(expected)
    assert norm(enumeration.shortest_vector(gram)) == min(norms)


def test_squares_are_completed_in_the_order_of_the_basis(gp):
    # The largest diagonal entry is not the leading one, where PARI would begin.
    gram = gp("[2, 1, 1; 1, 9, 2; 1, 2, 5]")
    assert gp.abs(gp.normlp(forms.completed_squares(gram * 1.0) - gp.qfgaussred(gram))) < 1e-12


@pytest.mark.parametrize("is_polmod", [False, True])
def test_hermitian_squares_multiply_back_to_the_form(gp, is_polmod):
    i = gp("Mod('y, 'y^2 + 1)") if is_polmod else gp.quadgen(-4)
    basis = gp("[2, 1, 0; 1, 3, 1; 0, 1, 5]") + i * gp("[1, 0, 2; 0, 1, 1; 3, 0, 1]")
    gram = basis.conj().mattranspose() * basis
    squares = forms.completed_squares(gram, -i if is_polmod else 0)
    lengths = gp.matdiagonal([squares[k, k] for k in range(3)])
    mu = squares - lengths + gp.matid(3)
    assert mu.conj().mattranspose() * lengths * mu == gram


def test_the_enumerators_agree(gp):
    gram = gp("[2, -1, 0; -1, 2, -1; 0, -1, 4]")
    listed = Counter(map(int, forms.norms_of(gram, enumeration.short_matrix(gram, Fraction(12)))))
    streamed = Counter(round(m) for _, norms in streaming.half_ball(gram, 12.5) for m in norms)
    assert streamed == listed
    assert enumeration.count_by_norm(gram, 6) == {0: 1} | {m // 2: 2 * c for m, c in listed.items()}


def test_numerical_columns_are_reduced(gp):
    skew = gp("[1, 1000; 1000, 1000001]")
    change = reduction.lll_of_numerical(gp("sqrt(2) * (1 + I)") * skew, 50)
    assert forms.transformed(gp.matid(2), skew * change) == gp.matid(2)


def test_a_number_comes_from_mpmath_exactly(gp):
    given = [0, 0.5 - 2j, mpmath.mpf(-3) / 2**80]
    assert list(map(convert.from_mpmath, given)) == list(gp("[0, 1/2 - 2*I, -3/2^80]"))
