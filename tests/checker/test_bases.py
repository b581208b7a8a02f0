"""Algebras over bases with real places, class number above 1, or higher degree."""

import pytest
from flint import fmpq_mat, fmpz
from support.certificates import accepted_mutants, certificate, fault, stated_algebra

import cyclolab as cl
from cyclolab.checker.linear import orbit
from cyclolab.checker.primes import as_power
from cyclolab.checker.rings import monomials_times, repeated

# Hamilton's quaternions ramify at the real places, and at the primes above 2 of odd local degree.
HAMILTON = [("sqrt(5)", 2), ("sqrt(-5)", 1), ("sqrt(-7)", 2), ("sqrt(-23)", 2), ("zeta5", 1)]
CASES = [
    ("sqrt(-5)", "i", "3"),
    ("sqrt(10)", "sqrt(-3 - sqrt(10))", "-1"),
    ("sqrt(-23)", "x^3 - x - 1", "(1 + sqrt(-23))/6"),
    ("2cos(2pi/7)", "i", "2cos(2pi/7)"),
]


@pytest.mark.parametrize(("base", "index"), [*HAMILTON, ("zeta7", 2), ("cos(2pi/16)", 2)])
def test_hamiltons_quaternions(base, index):
    good = certificate(base, "i", "-1")
    assert [k for k in (1, 2) if cl.check_certificate(good | {"index": k})] == [index]


@pytest.mark.parametrize("case", CASES)
@pytest.mark.slow
def test_no_mutation_proves_a_false_index(case):
    good = certificate(*case)
    n = stated_algebra(good).degree
    for mutant in accepted_mutants(good):
        assert stated_algebra(mutant).index == mutant["index"], mutant
    assert accepted_mutants(good | {"index": n + 1 - good["index"]}) in ([], [good])


def test_the_real_places_alone_can_make_a_division_algebra():
    good = certificate("sqrt(5)", "i", "-1")
    assert {place["frobenius"] for place in good["places"]} == {0}
    assert "shows the index 2" in fault(good | {"index": 1})


def test_an_auxiliary_element_is_positive_at_every_real_place():
    good = certificate("sqrt(2)", "i", "-1")
    (place,) = good["places"]
    assert (good["base"], place["prime"] in ("y", "(2, y)")) == ("y^2 - 2", True)
    forged = place | {"auxiliary": "-1 + 8*y"}
    assert "not positive" in fault(good | {"places": [forged]})


@pytest.mark.parametrize(
    ("base", "primes", "reason"),
    [
        ("y^2 - 5", ["2", "5"], "not the ring of integers at 2"),
        ("y^2 + 45", ["2", "3", "5"], "not the ring of integers at 3"),
        ("y^3 - y^2 - 2*y - 8", ["2", "503"], "not the ring of integers at 2"),
        ("y^2 - 5", ["5"], "not in base_primes"),
        ("y^2 - 5", ["20"], "not proved prime"),
        ("y^2 + 5", ["2", "5", "5"], "once"),
        ("y^2 + 5", ["2", "3", "5"], "divide the discriminant"),
        ("y^2 - 1", ["2"], "not irreducible"),
        ("2*y^2 + 5", ["2", "5"], "monic"),
        ("y^66 + 2", [], "limit of 64"),
    ],
)
def test_the_ring_of_integers_is_proved(base, primes, reason):
    assert reason in fault(certificate(*CASES[0]) | {"base": base, "base_primes": primes})


@pytest.mark.parametrize("prime", ["3", "(3, y)", "(9, y + 2)", "(6, y + 1)", "y + 1"])
def test_a_place_is_a_prime_ideal(prime):
    good = certificate(*CASES[0])
    places = [*good["places"][:-1], good["places"][-1] | {"prime": prime}]
    assert "not proved prime" in fault(good | {"places": places})


def test_one_prime_under_two_names_is_listed_twice():
    good = certificate(*CASES[0])
    again = good["places"][0] | {"prime": "(4, 3*y + 7)"}
    assert "twice" in fault(good | {"places": [*good["places"], again]})


def test_format_1_has_its_three_bases_only():
    good = certificate(*CASES[0])
    del (old := good | {"format": 1})["kind"], old["base_primes"]
    assert "in format 1 the base" in fault(old)


def test_monomials_come_with_the_earlier_letter_fastest():
    found = monomials_times("c", ["x", "y"], [2, 3], str.__add__)
    assert found == ["c", "cx", "cy", "cxy", "cyy", "cxyy"]


@pytest.mark.parametrize(
    ("value", "most", "expected"),
    [(64, 6, (2, 6)), (64, 5, (4, 3)), (64, 0, (64, 1)), (12, 9, (12, 1)), (1, 4, (1, 1))],
)
def test_a_power_has_the_largest_exponent_that_is_allowed(value, most, expected):
    assert as_power(fmpz(value), most) == expected


def test_doubling_gives_every_number_of_copies():
    assert all(repeated(str.__add__, "a", count) == "a" * count for count in range(1, 40))


def test_an_orbit_begins_with_the_columns_themselves():
    matrix, columns = fmpq_mat([[1, 2], [3, 4]]) / 5, fmpq_mat([[1], [7]]) / 3
    assert orbit(matrix, columns, 4) == [matrix**k * columns for k in range(4)]
