"""The unimodular lattices of a field, and the cubic ones among them."""

from fractions import Fraction

import numpy as np
import pytest
import sympy

import cyclolab as cl


@pytest.mark.parametrize(
    ("field", "discriminant"),
    [
        ("x^4 - x^3 - 3x^2 + x + 1", 725),
        ("x^7 - x^6 - 6x^5 + 4x^4 + 10x^3 - 4x^2 - 4x + 1", 20134393),
        ("Q(2cos(2pi/60))", 324000000),
        ("8x^3 + 4x^2 - 4x - 1", 49),
        ("Q", 1),
    ],
)
def test_cubic_lattices(field, discriminant):
    L = cl.cubic_lattice(field)
    n, distance = L.dimension, L.product_distance()
    assert [[(L.alpha * a * b).trace() for a in L.basis] for b in L.basis] == np.eye(n).tolist()
    assert distance.lower == distance.upper == 1 / sympy.sqrt(discriminant)


def test_a_cubic_lattice_on_an_ideal_that_is_not_principal():
    """Q(√34) has no unit of norm -1, but 34 is a sum of two squares."""
    L = cl.cubic_lattice("x^2 - 34")
    assert L.gram.is_Identity
    assert L.ideal.is_principal() is False
    assert L.product_distance().lower == 3 / sympy.sqrt(136)


@pytest.mark.parametrize(
    ("base", "field", "reason"),
    [
        ("Q", "x^2 - 3", "no unimodular form"),
        ("Q", "x^3 - 4x - 1", "no unimodular form"),
        ("Q", "Q(2cos(2pi/21))", "no unimodular form"),
        ("Q(i)", "zeta5", "not cubic"),
    ],
)
def test_fields_without_a_cubic_lattice(base, field, reason):
    with pytest.raises(cl.NoSuchLattice, match=reason) as caught:
        cl.cubic_lattice(cl.NumberField(base).extension(field))
    assert caught.value.proof == "proved"


def test_quadratic_fields_have_one_exactly_when_the_discriminant_is_a_sum_of_two_squares():
    for d in (d for d in range(2, 80) if max(sympy.factorint(d).values()) == 1):
        expected = all(p % 4 != 3 for p in sympy.primefactors(d))
        assert any(L.is_cubic for L in cl.unimodular_lattices(f"x^2 - {d}")) == expected


@pytest.mark.parametrize(
    ("base", "extension"),
    [
        ("Q(i)", "x^3 - 4x - 1"),
        ("Q(j)", "sqrt(2)"),
        ("Q(i)", "zeta16"),
        ("Q(j)", "x^3 - x^2 - 3x + 1"),
        ("Q(i)", "sqrt(34)"),
    ],
)
def test_unimodular_hermitian_lattices_are_found_with_their_forms(base, extension):
    K = cl.NumberField(base).extension(extension)
    found = cl.unimodular_lattices(K)
    assert all(
        L.alpha * L.ideal * L.ideal.conjugate() * K.relative_different == K.ideal(1) for L in found
    )
    if found:
        assert cl.cubic_lattice(K).gram.is_Identity
    else:
        with pytest.raises(cl.NoSuchLattice):
            cl.cubic_lattice(K)


def test_the_unimodular_lattices_that_are_not_cubic():
    K = cl.NumberField("Q(2cos(2pi/35))")
    with pytest.raises(cl.NoSuchLattice, match=r"not cubic.*\(proved\)"):
        cl.cubic_lattice(K)
    found = cl.unimodular_lattices(K)
    assert {(L.is_cubic, L.minimum().lower, L.kissing_number()) for L in found} == {
        (False, Fraction(2), 264)
    }


def test_a_search_cut_short_is_no_verdict(monkeypatch):
    monkeypatch.setattr("cyclolab.lattices.constructions.ideal_classes.MOST_FORMS", 1)
    with pytest.raises(cl.LimitExceeded, match="search stopped"):
        cl.cubic_lattice("Q(2cos(2pi/35))")


def test_a_none_is_not_certified_unasked_when_the_regulator_is_large():
    with pytest.raises(cl.NoSuchLattice, match="assuming GRH") as caught:
        cl.cubic_lattice("x^6 - 3x^5 - 23x^4 + 67x^3 + 96x^2 - 340x + 148")
    assert caught.value.proof == "GRH"
