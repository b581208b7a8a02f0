"""The certificates that lattices write, and the lattices that have none."""

import json
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support.certificates import stated_bounds

import cyclolab as cl

N = cl.NumberField


def proved(lattice):
    """The certificate and its two bounds, after a trip through JSON and the checker."""
    found = json.loads(json.dumps(lattice.certificate()))
    check = cl.check_certificate(found)
    assert (check.is_valid, check.kind) == (True, "lattice")
    return found, tuple(map(Fraction, stated_bounds(found["product_distance_squared"])))


@pytest.mark.parametrize(
    "n", [n if n <= 8 else pytest.param(n, marks=pytest.mark.slow) for n in range(1, 33)]
)
def test_every_rotation(n):
    L = cl.rotation(n)
    found, (lower, upper) = proved(L)
    assert (found["gram"], lower, upper) == ("identity", *[L.product_distance().lower ** 2] * 2)


@pytest.mark.parametrize("p", [5, 7, 11, 13])
def test_a_cyclotomic_rotation_has_its_fields_discriminant(p):
    n = (p - 1) // 2
    assert proved(cl.rotation(n, "cyclotomic"))[1] == (Fraction(1, p ** (n - 1)),) * 2


@pytest.mark.parametrize(("n", "base"), [(1, "Q(j)"), (4, "Q(i)"), (6, "Q(j)"), (9, "Q(j)")])
def test_roots_of_unity_have_the_greatest_product_distance(n, base):
    assert proved(cl.rotation(n, base=base))[1] == (Fraction(1, n**n),) * 2


@pytest.mark.parametrize(
    "make",
    [
        lambda: cl.cubic_lattice("3x^2 - x - 7/12"),
        lambda: cl.cubic_lattice("Q(zeta16)"),
        lambda: cl.cubic_lattice(N("y^2 + 4").extension("sqrt(5)")),
        lambda: cl.cubic_lattice(N("Q(zeta16)").over("Q(i)")),
        lambda: cl.cubic_lattice(N("sqrt(-3)").extension("sqrt(2), sqrt(5)")),
        lambda: cl.rotation(7, base="Q(i)"),
        lambda: cl.rotation(8, "half-diversity"),
        lambda: cl.IdealLattice(N("sqrt(-5)").extension("i")),
        lambda: cl.named_lattice("E8"),
    ],
)
def test_the_stated_values_give_the_lattice_back(make):
    L = make()
    found, (lower, upper) = proved(L)
    again = cl.IdealLattice.from_basis(found["field"], found["basis"], found["alpha"])
    assert lower <= L.product_distance().lower ** 2 <= L.product_distance().upper ** 2 == upper
    assert again.determinant == L.determinant


def test_an_ideal_that_is_not_principal_has_two_bounds():
    # x² - 10y² is never ±2, as that is no square modulo 5. The element 2 has the norm 4.
    assert proved(cl.IdealLattice(N("x^2 - 10").ideal(2, "x")))[1] == (4, 16)


@settings(max_examples=12)
@given(
    st.sampled_from(["x^2 - 3", "x^3 - 3x - 1", "x^2 + 5"]),
    st.lists(st.integers(-4, 4), min_size=9, max_size=9),
    st.sampled_from([1, Fraction(1, 10**40), 6 * 10**40]),
)
def test_any_basis_at_any_scale(polynomial, entries, scale):
    K = N(polynomial)
    n = K.degree
    basis = [sum(entries[3 * r + k] * K.generator**k for k in range(n)) * scale for r in range(n)]
    try:
        L = cl.IdealLattice.from_basis(K, basis, 1 / Fraction(scale))
    except cl.InputError:
        assume(False)
    lower, upper = proved(L)[1]
    norm, alpha = Fraction(L.ideal.norm()), L.alpha.norm()
    assert lower == (alpha * norm**2 if K.is_totally_real else 2 * norm / scale) <= upper


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: cl.named_lattice("A6"), "realize_lattice"),
        (lambda: cl.IdealLattice(N("x^3 - 2")), "neither totally real nor CM"),
        (lambda: cl.IdealLattice.from_basis("x^3 - 3x - 1", [1, "x"]), "does not span"),
        (lambda: cl.rotation(12, "half-diversity"), "coordinates"),
        (lambda: cl.cyclotomic_lattice(5, 2), "coordinates"),
    ],
)
def test_lattices_without_one(make, reason):
    with pytest.raises(cl.InputError, match=reason):
        make().certificate()


def test_a_real_lattice_in_a_cm_field_says_that_its_coordinates_are_complex():
    claim = cl.check_certificate(cl.rotation(4, "half-diversity").certificate()).reason
    assert "product distance in 2 complex coordinates" in claim
