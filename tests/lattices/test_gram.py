"""Lattices that are given by a Gram matrix alone."""

import copy
import itertools
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import cyclolab as cl


def cartan(n, edges):
    gram = 2 * np.eye(n, dtype=int)
    for a, b in edges:
        gram[a, b] = gram[b, a] = -1
    return gram


def path(n):
    return list(itertools.pairwise(range(n)))


@st.composite
def bases(draw, n, ring=1):
    """A matrix of determinant 1 over Z[ring]."""
    change = sympy.eye(n)
    places = st.sampled_from(list(itertools.permutations(range(n), 2)))
    steps = st.tuples(places, st.integers(-9, 9), st.integers(-9, 9))
    for (r, c), a, b in draw(st.lists(steps, max_size=8)):
        change[:, r] += (a + b * ring) * change[:, c]
    return change.expand()


# Conway and Sloane, "Sphere Packings, Lattices and Groups", chapter 4.
ROOT_LATTICES = {
    "A2": (cartan(2, path(2)), 3, 6),
    "A5": (cartan(5, path(5)), 6, 30),
    "D4": (cartan(4, [*path(3), (1, 3)]), 4, 24),
    "E7": (cartan(7, [*path(6), (2, 6)]), 2, 126),
    "E8": (cartan(8, [*path(7), (2, 7)]), 1, 240),
}
SCALES = st.sampled_from([Fraction(1), Fraction(10**40), Fraction(3, 10**40)])


@given(st.sampled_from(sorted(ROOT_LATTICES)), SCALES, st.data())
def test_root_lattices_have_their_invariants_on_any_basis_and_scale(name, scale, data):
    gram, determinant, roots = ROOT_LATTICES[name]
    change = data.draw(bases(len(gram)))
    L = cl.Lattice(change.T * sympy.Matrix(gram) * change * sympy.Rational(scale))
    least = L.minimum()
    witness = sympy.Matrix(least.witness)
    assert least.lower == least.upper == (witness.T * L.gram * witness)[0] == 2 * scale
    assert (L.determinant, L.kissing_number()) == (determinant * scale ** len(gram), roots)
    assert L.is_unimodular == (determinant == scale == 1) and not L.is_cubic
    assert L.dual().gram == L.gram.inv() and L.dual().dual() == L
    assert L.reduce().determinant == L.determinant and L.reduce().gram[0, 0] == 2 * scale


@given(st.sampled_from([1, sympy.I, (sympy.sqrt(-3) - 1) / 2]), st.data())
def test_a_disguised_cubic_lattice_is_found_and_has_a_triangular_generator(ring, data):
    change = data.draw(bases(3, ring))
    L = cl.Lattice((change.T * change.conjugate()).expand())
    assert L.is_cubic and L.reduce().gram.is_Identity and L.minimum().lower == 1
    assert L.kissing_number() == 3 * (
        2 if all(a.is_real for a in L.gram) else 4 if ring == sympy.I else 6
    )
    with mpmath.workprec(300):
        R, gram = L.generator_matrix(250), mpmath.matrix(L.gram.evalf(90).tolist())
        assert mpmath.norm(R.T * R.conjugate() - gram) < 1e-70 * mpmath.norm(gram)
    R = L.generator_matrix()
    assert not np.tril(R, -1).any() and (np.diag(R).real > 0).all()


@pytest.mark.parametrize(
    "make",
    [
        lambda: cl.named_lattice("K12"),
        lambda: cl.IdealLattice(cl.NumberField("x^2 - 10").ideal(3, "x + 1"), "4 + x"),
        lambda: cl.cyclotomic_lattice(6, 2),
        lambda: cl.IdealLattice(
            cl.NumberField("Q(sqrt(-7))").extension("x^2 - x - 1").ideal(2, "x - 1 + sqrt(-7)x")
        ),
    ],
)
def test_an_ideal_lattice_answers_as_its_gram_matrix_does(make):
    L = make()
    bare = cl.Lattice(L.gram)
    assert isinstance(L, cl.Lattice) and not isinstance(bare, cl.IdealLattice) and bare != L
    for name in ("dimension", "determinant", "is_unimodular", "is_cubic"):
        assert getattr(bare, name) == getattr(L, name)
    assert bare.minimum().lower == L.minimum().lower
    assert (bare.dual().gram - L.dual().gram).expand().is_zero_matrix


def test_the_ring_of_coordinates_is_part_of_a_lattice():
    hermitian = cl.Lattice([[1, "i"], ["-i", 2]])
    assert repr(hermitian) == "lattice of dimension 2 over Z[i]: a given Gram matrix"
    assert hermitian.reduce().gram.is_Identity and hermitian.reduce() != cl.Lattice(
        [[1, 0], [0, 1]]
    )
    assert pickle.loads(pickle.dumps(hermitian.reduce())).kissing_number() == 8


def test_entries_may_be_written_in_any_exact_way():
    forms = [[[1, "1/2"], ["0.5", 1]], [[np.int64(1), Fraction(1, 2)], ["cos(pi/3)", sympy.S.One]]]
    assert len({cl.Lattice(gram) for gram in forms}) == 1


def test_entries_from_a_larger_field_count_for_what_they_are():
    K = cl.NumberField("Q(zeta8)")
    assert cl.Lattice([[2, K("i")], [K("-i"), K(2)]]) == cl.Lattice([[2, "i"], ["-i", 2]])
    assert cl.Lattice([[K(2)]]) == cl.Lattice([[2]])


class Tagged(cl.IdealLattice):
    tag: str


def test_a_subclass_pickles_and_its_dual_is_a_plain_lattice():
    L = Tagged.from_basis("x^2 - 5", [1, "x"])
    assert type(copy.copy(L)) is Tagged and type(L.dual()) is cl.IdealLattice


def test_a_bare_lattice_is_drawn_exported_and_simulated(tmp_path):
    A2 = cl.Lattice([[2, -1], [-1, 2]])
    assert A2.plot().get_title() == "Lattice of determinant 3"
    cl.export(A2, tmp_path / "a2.npy")
    R = np.load(tmp_path / "a2.npy")
    assert np.allclose(R.T @ R, [[2, -1], [-1, 2]])
    ours, plain = (cl.simulate(L, "2-PAM", 5, max_words=500) for L in (A2, R))
    assert ours.word_errors == plain.word_errors > 0


@pytest.mark.parametrize(
    ("gram", "message"),
    [
        ([[1, 2], [2, 1]], "positive definite"),
        ([[1, 1], [1, 1]], "positive definite"),
        ([[0]], "positive definite"),
        ([[1, "2i"], ["-2i", 1]], "positive definite"),
        ([[10**40, 10**40], [10**40, 10**40 - 1]], "positive definite"),
        ([[2, 1], [0, 2]], r"entry \(1, 2\) is 1 whereas entry \(2, 1\) is 0"),
        ([[2, "i"], ["i", 2]], "Hermitian"),
        ([["1 + i"]], "Hermitian"),
        ([[2, "sqrt(2)"], ["sqrt(2)", 2]], "rational or lie in an imaginary quadratic"),
        ([[1.0, 0], [0, 1]], "floating-point"),
        ([[1, 0, 0], [0, 1, 0]], "square"),
        ([[1, 0], [0]], "square"),
        ([], "square"),
        ("F4", "no lattice named"),
        ("[1, 0; 0]", "ragged"),
        ("[1, 0] [0, 1]", "cannot be multiplied"),
        ([["a"]], "not defined"),
    ],
)
def test_what_is_no_gram_matrix_is_refused(gram, message):
    with pytest.raises(cl.InputError, match=message):
        cl.Lattice(gram)


def test_what_needs_a_field_refuses_a_bare_lattice():
    L = cl.Lattice([[1]])
    for call in (cl.diagonal_code, cl.kronecker_product):
        with pytest.raises(cl.InputError, match="in a field"):
            call(L)
