"""Local symbols, and the Hasse invariants and the index that they give."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.algebras import extension, nonzero

import cyclolab as cl

REFERENCE = json.loads((Path(__file__).parent.parent / "data" / "algebras.json").read_text())
EXTENSIONS = [
    ("Q", "x^2 + 292"),
    ("Q", "zeta16 + zeta16^7"),
    ("Q(i)", "x^4 - 2 - i"),
    ("Q(j)", "x^3 - 3 - j"),
    ("y^2 + 5", "x^3 - 3x - 1"),
    ("y^2 - 2", "x^2 - y"),
]


def local_data(algebra):
    invariants = algebra.invariants
    finite = sorted([place.p, value.denominator] for place, value in invariants.items() if place.p)
    return algebra.index, finite, sum(place.p is None for place in invariants)


@pytest.mark.parametrize(
    "row", REFERENCE, ids=lambda row: f"{row['base']}|{row['extension']}|{row['gamma']}"
)
def test_reference_algebras(row):
    A = cl.CyclicAlgebra(extension(row["base"], row["extension"]), row["gamma"])
    assert local_data(A) == (row["index"], sorted(row["finite"]), row["real"])
    assert f"index {row['index']}" in A.explain()
    assert f"has index {row['index']}:" in cl.check_certificate(A.certificate()).reason
    if not A.is_division and A.field.degree <= 8:
        divisor = A.zero_divisor()
        assert divisor
        assert divisor.reduced_norm() == 0


@pytest.mark.parametrize(
    ("base", "polynomial", "gamma", "expected"),
    [
        ("Q", "x^2 - 3", "1/3", (2, [[2, 2], [3, 2]], 0)),
        ("Q", "x^6 + x^3 + 1", -1, (2, [[3, 2]], 1)),
        ("Q", "x^6 + x^3 + 1", -3, (2, [[3, 2]], 1)),
        ("Q", "x^2 + 292", -732, (2, [[3, 2]], 1)),
        ("Q(i)", "x^4 - (2+i)", "i", (4, [[2, 4], [5, 4]], 0)),
        ("Q", "x^2 - 1/3", -1, (2, [[2, 2], [3, 2]], 0)),
        ("Q(i)", "i", 7, (1, [], 0)),
        ("Q(sqrt2, sqrt3)", "i", -1, (2, [], 4)),
    ],
)
def test_inputs_on_which_other_systems_fail(base, polynomial, gamma, expected):
    assert local_data(cl.CyclicAlgebra(extension(base, polynomial), gamma)) == expected


def test_real_places_are_numbered_as_the_embeddings():
    F = cl.NumberField("-3x^5 - 11x^4 - 4x^3 + 1")
    places = cl.CyclicAlgebra(F.extension("i"), "-3x^4 - 14x^3 - 15x^2 - 4x").invariants
    assert [place.index for place in places if place.p is None] == [1, 2]


@given(st.sampled_from(EXTENSIONS), st.data())
def test_symbols_are_multiplicative_and_sum_to_an_integer(definition, data):
    K = extension(*definition)
    a, b = (nonzero(data.draw, K.base) for _ in range(2))
    first, second, both = (K.norm_test(g).symbols for g in (a, b, a * b))
    for place in {*first, *second, *both}:
        assert (first.get(place, 0) + second.get(place, 0)) % 1 == both.get(place, 0)
    assert sum(both.values()) % 1 == 0


@given(st.sampled_from(EXTENSIONS), st.data())
def test_norms_have_trivial_symbols(definition, data):
    K = extension(*definition)
    assert not any(K.norm_test(nonzero(data.draw, K).relative_norm()).symbols.values())


def test_the_sign_convention_and_the_choice_of_sigma():
    """2 is the Frobenius ζ ↦ ζ², so its invariant is k/4 where σᵏ is that map."""
    for power, invariant in ((2, Fraction(1, 4)), (3, Fraction(3, 4))):
        A = cl.CyclicAlgebra("Q(zeta5)", 2, sigma=f"zeta5^{power}")
        assert {place.p: value for place, value in A.invariants.items()} == {
            2: invariant,
            5: 1 - invariant,
        }
    K = extension("Q(i)", "2cos(2pi/11)")
    own = cl.CyclicAlgebra(K, "2 + i").invariants
    for k in range(1, 5):
        assert cl.CyclicAlgebra(K, K.base("2 + i") ** k, K.sigma**k).invariants == own


@pytest.mark.parametrize(("n", "p"), [(8, 17), (12, 73), (32, 193)])
def test_large_degrees_need_no_maximal_order(n, p):
    """At 2 + i, which lies over 5, the local index is the order of 5 modulo n-th powers."""
    order = next(k for k in range(1, n + 1) if pow(5, k * (p - 1) // n, p) == 1)
    polynomial = str(cl.cyclic_subfields(p, n)[0].polynomial.as_expr())
    for text in (polynomial, polynomial.replace("x", "(x + i)")):
        K = cl.NumberField("Q(i)").extension(text)
        invariants = cl.CyclicAlgebra(K, "2 + i").invariants
        assert [v.denominator for place, v in invariants.items() if place.p == 5] == [order]
        assert "_absolute" not in vars(K)
