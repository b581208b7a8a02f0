"""Quaternion algebras on i, j and k."""

import pickle

import pytest
from support.fields import N, some_elements

import cyclolab as cl


@pytest.mark.parametrize("base", ["Q", "Q(i)", "Q(zeta3)", "2y^2 - 1", "u^2 + 5", "k^3 - 2"])
@pytest.mark.parametrize("powers", [(1, 1), (2, 1), (1, 2), (2, 2)])
def test_the_generators_obey_their_rules(base, powers):
    F = N(base)
    for seed in range(2):
        a, b = (x**k for x, k in zip(some_elements(F, 2, seed), powers, strict=True))
        H = cl.quaternion_algebra(F, a, b)
        i, j, k = H.i, H.j, H.k
        assert (i * i, j * j, i * j, j * i) == (a, b, k, -k)
        w, x, y, z = coefficients = some_elements(F, 4, seed + 2)
        q = H.element(coefficients)
        assert q == w + x * i + y * j + z * k == H(str(q)) == H(q._repr_latex_())
        assert q.reduced_norm() == w * w - a * x * x - b * y * y + a * b * z * z
        assert H.is_division == (F.hilbert_symbol(a, b) == -1) and H.maximal_order().is_maximal
        assert all(F.hilbert_symbol(a, b, place) == -1 for place in H.invariants)
        assert repr(pickle.loads(pickle.dumps(q))) == repr(q)


def test_a_letter_of_the_base_keeps_its_meaning():
    H = cl.quaternion_algebra("Q(zeta8)", 3, 5)
    assert (H("i^2"), H("u^2"), H("uv"), str(H.k)) == (-1, 3, H.k, "w")
    assert "u² = 3" in repr(H)


@pytest.mark.parametrize(
    ("a", "b", "reason"), [(0, 1, "a must not"), (1, 0, "b must not"), ("i", 1, "not in Q")]
)
def test_bad_entries_are_refused(a, b, reason):
    with pytest.raises(cl.InputError, match=reason):
        cl.quaternion_algebra("Q", a, b)


@pytest.mark.parametrize(
    ("base", "a", "b", "text", "reason"),
    [
        ("Q", 2, 3, "I", "not defined"),
        ("Q", 2, 3, "sqrt(2) j", "not in Q"),
        ("Q", 4, 9, "x", "not defined"),
        ("Q(sqrt(-3))", -1, -1, "ij - ji", "letters: √-3, u, v, w"),
    ],
)
def test_a_number_outside_the_base_is_not_taken_for_a_generator(base, a, b, text, reason):
    with pytest.raises(cl.InputError, match=reason):
        cl.quaternion_algebra(base, a, b)(text)


def test_a_list_has_four_coefficients_or_two_layers():
    H = cl.quaternion_algebra("Q(sqrt(3))", -1, -1)
    assert H.element(["i", 2]) == H.element([0, 1, 2, 0]) == H("i + 2j")
    for coefficients in (["i", "j"], [1, 2, 3]):
        with pytest.raises(cl.InputError, match="four coefficients"):
            H.element(coefficients)


@pytest.mark.parametrize(("a", "b"), [(2, 3), (4, 3), (4, 9)])
def test_a_basis_is_in_echelon_form_on_the_generators(a, b):
    H = cl.quaternion_algebra("Q", a, b)
    assert H.order(["i + j", "j"]).basis == (1, H.i, H.j, H.k)
