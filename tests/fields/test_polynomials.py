"""Roots and factors of polynomials; powers, roots and coordinates of elements."""

import math
import pickle

import pytest
import sympy
from support.fields import N, each_field, field, some_elements

import cyclolab as cl


@each_field
def test_planted_factors_are_found(definition):
    K = field(*definition)
    a, b = some_elements(K, 2, seed=2)
    text = f"(5/3)(w - ({a}))^2 (w - ({b}) - 9) (w^2 - 101({b}))"
    found = K.factor_polynomial(text)
    assert sorted((f.degree, e) for f, e in found) == [(1, 1), (1, 2), (2, 1)]
    assert math.prod(f**e for f, e in found) * K("5/3") == cl.Polynomial(K, text)
    assert set(K.roots(text)) == {a, b + 9} and len(K.roots(text)) == 2
    for f, _ in pickle.loads(pickle.dumps(found)):
        L = K.extension(f)
        assert (L.base, L.relative_degree, f(L.generator)) == (K, f.degree, 0)
        assert f.coefficients[-1] == 1 and cl.Polynomial(K, str(f)) == f
    left, right = repr(found).split(" = ")
    assert cl.Polynomial(K, left) == cl.Polynomial(K, right)


def test_a_polynomial_may_come_in_any_form():
    K, t = N("x^2 - 2"), sympy.Symbol("t")
    forms = ["t^2 = 2", "θ² − 2", t**2 - 2, sympy.Poly(t**2 - 2), K.polynomial, "T^2 - x^2"]
    assert all(K.roots(form) == [K("x"), K("-x")] for form in forms)
    assert K.roots("t = x") == K.roots("2w - 2x") == [K("x")]
    assert repr(K.factor_polynomial(K.polynomial)) == "y² - 2 = (y + x)(y - x)"


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("x^2 + 1", "no new letter|no unknown"),
        ("5", "no unknown"),
        ("t - t", "constant"),
        ("t^2 + s", "one new letter"),
        ("t^2 - i", "not in"),
        ("1/t + 1", "cannot divide"),
        ("sqrt(t) - 1", "under a root"),
        ("t^2 - 2, t^2 - 3", "one polynomial"),
        ("t^1000 - 1", "limit"),
        ([1, 0, 1], "list of coefficients"),
        (1.5, "floating"),
    ],
)
def test_bad_polynomials_are_refused(text, reason):
    for method in (N("x^2 - 2").roots, N("x^2 - 2").factor_polynomial):
        with pytest.raises(cl.InputError, match=reason):
            method(text)


@each_field
@pytest.mark.parametrize("n", [1, 2, 6, 17])
def test_a_power_has_its_root(definition, n):
    K = field(*definition)
    (a,) = some_elements(K, 1, seed=n)
    assert (a**n).is_power(n) and (a**n).root(n) ** n == a**n
    assert n == 1 or not (101 * a**n).is_power(n)


def test_which_root_is_taken():
    K = N("Q(zeta24)")
    pairs = [(4, 2), (-8, 3), (-1, 2), (-4, 4), ("-i", 2), (0, 5), (-1, 99991)]
    expected = [2, -2, "i", "1 + i", "(1 - i)/sqrt(2)", 0, -1]
    assert [K(a).root(n) for a, n in pairs] == list(map(K, expected))
    assert not N("x^2 - 2")("1 + x").is_power(99991) and not N("Q(i)")("i").is_power()
    with pytest.raises(cl.InputError, match="no root of index 3"):
        K(2).root(3)
    for n in (0, -2, 0.5):
        with pytest.raises(cl.InputError, match="n must be"):
            K(4).root(n)


def test_a_unit_is_an_integer_of_norm_one():
    K = N("Q(zeta20)")
    values = ["1 - zeta20", "1 - zeta5", "(3 + 4i)/5", "(1 + sqrt(5))/2", 0, -1]
    assert [K(a).is_unit for a in values] == [True, False, False, True, False, True]


@each_field
def test_coordinates_give_the_element_back(definition):
    K = field(*definition)
    a, b = some_elements(K, 2, seed=3)
    powers = [K.generator**k for k in range(K.relative_degree)]
    other = [b * (K.generator + 2) ** k for k in range(K.relative_degree)]
    for basis, given in ((powers, None), (other, other), (other, map(str, other))):
        found = a.coordinates(given)
        assert sum(c * w for c, w in zip(found, basis, strict=True)) == a
        assert all(c.field is K.base for c in found)


@pytest.mark.parametrize(
    ("basis", "reason"),
    [([1, "i"], "dependent"), ([1], "has 2 elements"), ([1, 2, 3, 4], 'over\\("Q"'), ("1", "list")],
)
def test_what_is_no_basis_is_refused(basis, reason):
    with pytest.raises(cl.InputError, match=reason):
        N("Q(i)").extension("x^2 - 5")("x").coordinates(basis)
