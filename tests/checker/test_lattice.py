"""No altered or forged certificate proves a false Gram matrix or product distance."""

import pytest
import sympy
from support.certificates import accepted_mutants, certificate_of, fault, stated_bounds

import cyclolab as cl

DISTANCE = "product_distance_squared"


def assert_true(claim):
    """PARI's answer for the stated basis and α agrees with the claim."""
    L = cl.IdealLattice.from_basis(claim["field"], claim["basis"], claim["alpha"])
    if claim["gram"] == "identity":
        assert L.gram.is_Identity
    else:
        assert L.gram.tolist() == [[L.field(a).to_sympy() for a in row] for row in claim["gram"]]
    lower, upper = (L.field(a).to_sympy() for a in stated_bounds(claim[DISTANCE]))
    distance = L.product_distance(certify=True)
    assert lower <= distance.lower**2 == distance.upper**2 <= upper


@pytest.mark.parametrize(
    "name",
    [
        "rotation",
        "bounded",
        "complex",
        *(pytest.param(name, marks=pytest.mark.slow) for name in ("product", "folded")),
    ],
)
def test_no_mutation_proves_a_false_claim(name):
    good = certificate_of(name)
    assert cl.check_certificate(good).kind == "lattice"
    for claim in (good, *accepted_mutants(good)):
        assert_true(claim)


def plane(field, basis, alpha, gram, distance, conjugate="x"):
    return {
        "format": 2,
        "kind": "lattice",
        "field": field,
        "conjugates": {"x": conjugate},
        "alpha": alpha,
        "basis": basis,
        "gram": gram,
        DISTANCE: distance,
        "witness": ["1", "0"],
    }


def test_a_certificate_written_by_hand():
    golden = plane("x^2 - x - 1", ["1", "x"], "(3 - x)/5", "identity", "1/5")
    assert cl.check_certificate(golden).reason.startswith(
        "a lattice of dimension 2 over Z, whose squared product distance is exactly 1/5"
    )


@pytest.mark.parametrize(
    ("forged", "reason"),
    [
        # Z² itself lies in Q × Q, where 1 has the product 1 and other points have 0.
        (plane("x^2 - x", ["1", "x"], "1", [["2", "1"], ["1", "1"]], "1"), "not a field"),
        (plane("x^2 - 2", ["1", "x"], "x", [["0", "4"], ["4", "0"]], "2"), "totally positive"),
        (plane("x^2 - 2", ["1", "x"], "-1", [["-2", "0"], ["0", "-4"]], "1"), "totally positive"),
        (plane("x^2 + 1", ["1", "x"], "1", [["2", "0"], ["0", "-2"]], "1"), "conjugates"),
        (plane("x^2 - 2", ["1", "x"], "1", [["2", "0"], ["0", "-4"]], "2", "-x"), "conjugates"),
        (plane("x^2 - 2", ["1", "x"], "1", "identity", "1", "x/2"), "equations"),
        (plane("x^2 - 2", ["1", "2"], "1", [["2", "4"], ["4", "8"]], "1"), "dependent"),
        (plane("x^2 - 2", ["x", "1"], "1", [["4", "0"], ["0", "2"]], "4"), "above what the norms"),
        (plane("x^2 - 5 over y^2 - 2", ["1", "x"], "1", "identity", "1"), "imaginary quadratic"),
        (plane("i^2 - 2", ["1", "i"], "1", "identity", "1"), "another meaning"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_forgeries(forged, reason):
    assert reason in fault(forged)


def test_the_witness_is_a_point_of_the_lattice():
    good = certificate_of("rotation")
    assert "integers" in fault(good | {"witness": ["1/2", "0", "0"], DISTANCE: "1/49/64"})
    assert "not all zero" in fault(good | {"witness": ["0", "0", "0"], DISTANCE: "0"})
    assert "no meaning" in fault(good | {"witness": ["x", "0", "0"]})


def test_a_floor_that_only_a_higher_power_of_the_module_shows():
    L = cl.IdealLattice.from_basis("x^3 - 3x - 1", [1, "x/2", "x^2"])
    # The basis generates the ideal (1/2), as x is a unit.
    assert sympy.S(stated_bounds(L.certificate()[DISTANCE])[0]) == sympy.Rational(1, 64)
