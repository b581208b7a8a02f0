"""Given lattices, and modular ones, as ideal lattices."""

from fractions import Fraction

import pytest
import sympy
from support.lattices import disguised

import cyclolab as cl
from cyclolab.lattices.constructions import ideal_classes, realizing

N = cl.NumberField


def assert_realizes(L, target):
    """By the traces themselves, and with a basis of the ideal."""
    bars = [b.conjugate() for b in L.basis]
    traces = [[(L.alpha * a * b).trace() for b in bars] for a in L.basis]
    assert traces == cl.Lattice(target).gram.tolist() and L.alpha.is_totally_positive
    volume = L.alpha.norm() * L.ideal.norm() ** 2 * abs(L.field.discriminant)
    assert all(a in L.ideal for a in L.basis) and volume == L.determinant


@pytest.mark.parametrize(
    ("target", "field"),
    [
        ("K12", "Q(zeta21)"),
        ("E8", "Q(zeta20)"),
        ("E8", "Q(zeta15)"),
        ("E8", "2cos(2pi/60)"),
        ("D4", "2cos(2pi/16)"),
        ("D4", "x^4 - 4x^2 + 1"),
        ("A6*", "Q(zeta7)"),
        ("A22", "Q(zeta23)"),
        ("Z3", "2cos(2pi/7)"),
        ("[7]", "Q"),
        pytest.param("Leech", "Q(zeta39)", marks=pytest.mark.slow),
    ],
)
def test_classical_lattices(target, field):
    L = cl.realize_lattice(target, field)
    assert L.field == N(field)
    assert_realizes(L, target)


@pytest.mark.parametrize(
    ("field", "generators", "alpha"),
    [
        ("x^2 - 34", (3, "x + 1"), "6 + x"),
        ("x^2 - 3", (1,), "2 + x"),
        ("x^2 + 47", (2, "(x + 1)/2"), 1),
        ("x^3 - 4x - 1", (1,), "2 + x"),
        ("x^4 - 10x^2 + 1", (2, "x + 1"), "10^12 + x"),
        ("x^4 + 13x^2 + 41", (11, "x - 1"), "-x^2"),
    ],
)
@pytest.mark.parametrize("scale", [1, Fraction(7, 10**30)])
def test_any_ideal_lattice_is_found_again_from_its_gram_matrix(field, generators, alpha, scale):
    K = N(field)
    target = disguised(cl.IdealLattice(K.ideal(*generators), alpha).gram, 1, scale)
    assert_realizes(cl.realize_lattice(target, K), target)


@pytest.mark.parametrize("d", [-23, -56, -84])
def test_a_binary_form_lies_in_an_imaginary_field_exactly_if_it_has_its_discriminant(d):
    forms = [
        (a, b, (b * b - d) // (4 * a))
        for a in range(1, 6)
        for b in range(a + 1)
        if (b * b - d) % (4 * a) == 0
    ]
    for a, b, c in forms:
        target = [[2 * a, b], [b, 2 * c]]
        assert_realizes(cl.realize_lattice(target, f"sqrt({d})"), target)
        with pytest.raises(cl.NoSuchLattice):
            cl.realize_lattice([[2 * a, 2 * b], [2 * b, 8 * c]], "sqrt(-7)")


@pytest.mark.parametrize(
    ("target", "field", "reason"),
    [
        ("E8", "Q(zeta16)", "its one unimodular form is not isometric"),
        ("Z8", "Q(zeta15)", "its one unimodular form is not isometric"),
        ("D4", "Q(zeta5)", r"discriminant group \(Z/2\)\^2, which is O/J for no ideal"),
        ("A2", "Q(i)", "discriminant group Z/3"),
        ("Z2", "x^2 - 3", "there is no unimodular form"),
        ("[4, 1; 1, 6]", "x^2 - 23", "with the discriminant group Z/23"),
    ],
)
def test_fields_in_which_there_is_none(target, field, reason):
    with pytest.raises(cl.NoSuchLattice, match=reason) as caught:
        cl.realize_lattice(target, field)
    assert caught.value.proof == "proved"


def test_a_none_says_when_it_rests_on_grh():
    field = "x^6 - 3x^5 - 23x^4 + 67x^3 + 96x^2 - 340x + 148"
    with pytest.raises(cl.NoSuchLattice, match="assuming GRH; certify=True") as caught:
        cl.realize_lattice("Z6", field)
    assert caught.value.proof == "GRH"


def test_a_search_cut_short_is_no_verdict(monkeypatch):
    monkeypatch.setattr(ideal_classes, "MOST_FORMS", 0)
    with pytest.raises(cl.LimitExceeded, match="search stopped"):
        cl.realize_lattice("Z8", "Q(zeta15)")
    monkeypatch.setattr(realizing, "MOST_IDEALS", 1)
    with pytest.raises(cl.LimitExceeded, match="too many ideals"):
        cl.realize_lattice("[1, 0; 0, 11]", "x^2 - 5")


def test_over_a_complex_base():
    K = N("Q(i)").extension("zeta5")
    assert_realizes(cl.realize_lattice("E8", K), "E8")
    (target,) = cl.unimodular_lattices(N("Q(i)").extension("zeta24"))
    L = cl.realize_lattice(target, K)
    assert L.field.base == N("Q(i)") and L.gram == target.gram
    assert cl.realize_lattice("Z3", N("Q(j)").extension("zeta9")).gram.is_Identity
    with pytest.raises(cl.NoSuchLattice):
        cl.realize_lattice("Z4", K)


def test_a_hermitian_form_is_not_taken_for_its_conjugate():
    K = N("Q(i)").extension("x^3 - 4x - 1")
    L = cl.IdealLattice(K.factor(5)[0][0] * K.factor(13)[0][0], "2 + x")
    for gram in (L.gram, L.gram.conjugate()):
        assert cl.realize_lattice(gram, K).gram == gram


@pytest.mark.parametrize(
    ("target", "field", "message"),
    [
        ("E8", "Q(zeta5)", "dimension 8, but Q.* has degree 4"),
        ("Z3", "x^3 - 2", "totally real or CM"),
    ],
)
def test_bad_input(target, field, message):
    with pytest.raises(cl.InputError, match=message):
        cl.realize_lattice(target, field)


@pytest.mark.parametrize(
    ("field", "level", "name"),
    [("Q(j)", 3, "A2"), ("Q(zeta8)", 2, "D4"), ("Q(zeta12)", 2, "D4"), ("Q(zeta21)", 3, "K12")],
)
def test_classical_modular_lattices(field, level, name):
    found = cl.modular_lattices(field, level)
    assert [L.is_isometric(name) for L in found] == [True] and found.proof == "proved"


@pytest.mark.parametrize("m", [5, 7, 8, 9, 12, 15, 16, 20, 24])
def test_the_levels_of_a_cyclotomic_field(m):
    """They are modular, and their levels are made of ramified primes."""
    found = {k: cl.modular_lattices(f"Q(zeta{m})", k) for k in (1, 2, 3, 5, 6, 7, 10, 15)}
    assert all(L.is_modular(k) and m % k == 0 for k, lattices in found.items() for L in lattices)
    assert found[1] == cl.unimodular_lattices(f"Q(zeta{m})")
    if sympy.isprime(m):  # Bayer-Fluckiger and Suarez, "Modular lattices over cyclotomic fields".
        assert [k for k in found if found[k]] == [m] * (m % 4 == 3)


@pytest.mark.parametrize(
    ("field", "base", "alpha"),
    [
        ("Q(zeta8)", "Q(i)", "10^8 + sqrt(2)"),
        ("Q(zeta12)", "Q(j)", "10^20 + 10^9*sqrt(3) + 1"),
        ("Q(sqrt(-5), sqrt(13))", "Q(sqrt(-5))", "4 + sqrt(13)"),
        ("Q(sqrt(-7), sqrt(2))", "Q(sqrt(-7))", "10^9 + 7sqrt(2)"),
    ],
)
def test_a_hermitian_lattice_is_found_again(field, base, alpha):
    L = cl.IdealLattice(N(field).over(base), alpha)
    assert cl.realize_lattice(L.dual(), L.field).gram == L.dual().gram


def test_isometry_over_the_integers_is_not_hermitian_isometry():
    K = cl.NumberField("Q(sqrt(-2))").extension("x^4 - 40x^2 + 196")
    assert cl.realize_lattice("Z4", K).gram.is_Identity


def test_a_refusal_says_that_it_is_about_the_ring_of_integers():
    L = cl.matrix_rotation([[0, 1, 0], [1, 0, 2], [0, 2, 2]])
    assert L.gram.is_Identity
    with pytest.raises(cl.NoSuchLattice, match="of the ring of integers"):
        cl.realize_lattice("Z3", L.field)


def test_a_modular_lattice_knows_its_isometry():
    assert all(L.is_modular(2) for L in cl.modular_lattices("Q(zeta80)", 2))
    for field, level in (("Q(zeta8)", 2), ("Q(zeta12)", 3), ("x^2 + 23", 23), ("x^2 - 6", 6)):
        K = cl.NumberField(field)
        for L in (cl.IdealLattice(I, a) for I in K.ideals(6) for a in (1, "1/2", "1/3", "1/4")):
            assert L.is_modular(level) == cl.Lattice(L.gram).is_modular(level)
