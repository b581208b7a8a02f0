"""No altered or forged certificate proves a false minimum determinant."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
import sympy
from support.certificates import (
    accepted_mutants,
    certificate,
    certificate_of,
    fault,
    stated_algebra,
    stated_bounds,
)

import cyclolab as cl

MINIMUM = "minimum_determinant"


def value(text, letters=None):
    """A formula of ours, by SymPy."""
    symbols = {name: sympy.Symbol(name) for name in letters or {}}
    return sympy.sympify(text, symbols).subs({symbols[a]: z for a, z in (letters or {}).items()})


@pytest.mark.slow
@pytest.mark.parametrize("name", ["golden", "perfect"])
def test_no_mutation_proves_a_false_claim_of_layers(name):
    good = certificate_of(name)
    for claim in (good, *accepted_mutants(good)):
        A, layer = stated_algebra(claim["algebra"], claim["sigma"]), claim["lattice"]
        L = cl.IdealLattice.from_basis(A.field, layer["basis"], layer["alpha"])
        least = cl.CyclicCode(A, L).minimum_determinant()
        assert least.lower == least.upper == Fraction(value(claim[MINIMUM]))
        assert L.is_cubic and A.is_division


@pytest.mark.slow
def test_no_mutation_proves_a_false_claim_of_an_order():
    good = certificate_of("densest")
    for claim in (good, *accepted_mutants(good)):
        A = stated_algebra(claim["algebra"], claim["sigma"])
        basis = [A.element(layers) for layers in claim["basis"]]
        order, reason = A.order(basis), cl.check_certificate(claim).reason
        assert (A.is_division, value(claim[MINIMUM])) == (True, 1)
        assert ("order: maximal" in reason) == order.is_maximal
        # The lattice is the whole order that it generates: their trace forms have one determinant.
        gram = sympy.Matrix([[(a * b).reduced_trace().to_sympy() for a in basis] for b in basis])
        assert abs(gram.det()) ** 2 == order.discriminant.norm()


def embeddings(claim):
    """The complex values of the letters that have the stated conjugates."""
    found = [{}]
    for text, name in zip(claim["field"].split(","), claim["conjugates"], strict=True):
        x = sympy.Symbol(name)
        polynomials = (sympy.Poly(value(text, known | {name: x}), x) for known in found)
        roots = [np.roots([complex(c) for c in f.all_coeffs()]) for f in polynomials]
        found = [known | {name: z} for known, zs in zip(found, roots, strict=True) for z in zs]
    images = claim["conjugates"].items()
    return [
        letters
        for letters in found
        if all(abs(value(b, letters) - np.conj(letters[a])) < 1e-9 for a, b in images)
    ]


def assert_true_in_a_box(claim):
    """The stated matrices, in floating point, have the claimed minimum on the symbols up to 1."""
    letters = embeddings(claim)[0]
    number = np.vectorize(lambda text: complex(value(text, letters)))
    A, B, omega = number(claim["A"]), number(claim["B"]), complex(value(claim["omega"], letters))
    basis = np.stack([A + B, A * omega + B * omega.conjugate()], axis=1).reshape(-1, 2, 2)
    box = [v for v in itertools.product((-1, 0, 1), repeat=len(basis)) if any(v)]
    words = np.tensordot([*box, number(claim["witness"]).real], basis, 1)
    sizes = abs(np.linalg.det(words)) ** 2 * number(claim["weights"]).real.prod()
    lower, upper = number(stated_bounds(claim[MINIMUM])).real
    assert (sizes.min() > lower - 1e-9, sizes[-1]) == (True, pytest.approx(upper))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "step"), [("silver", 11), ("alamouti", 1), ("diagonal", 5)])
def test_no_mutation_proves_a_false_claim_of_matrices(name, step):
    good = certificate_of(name)
    stated = "field conjugates omega weights A B witness minimum_determinant".split()
    assert_true_in_a_box(good)
    for claim in accepted_mutants(good, step):
        if any(claim[key] != good[key] for key in stated):
            assert_true_in_a_box(claim)


@pytest.mark.parametrize("name", ["golden", "perfect", "densest", "silver", "alamouti", "diagonal"])
def test_the_minimum_is_checked_as_stated(name):
    good = certificate_of(name)
    least = Fraction(good[MINIMUM])
    assert cl.check_certificate(good | {MINIMUM: f"2*{least}/2"}).kind == "code"
    for false in (2 * least, least / 2, 0, f"between {2 * least} and {least}"):
        assert MINIMUM in fault(good | {MINIMUM: str(false)})


@pytest.mark.parametrize("name", ["golden", "silver", "alamouti"])
def test_a_worse_witness_proves_an_upper_bound_only(name):
    good = certificate_of(name)
    doubled = good | {"witness": [f"2*({symbol})" for symbol in good["witness"]]}
    upper = f"16*{good[MINIMUM]}"
    assert "above what is proved" in fault(doubled | {MINIMUM: upper})
    assert cl.check_certificate(doubled | {MINIMUM: f"between {good[MINIMUM]} and {upper}"})


def test_a_split_algebra_has_no_floor():
    split = certificate("Q(i)", "x^2 - x - 1", "-1")
    assert "above what is proved" in fault(certificate_of("golden") | {"algebra": split})
    good = certificate_of("densest")
    split = certificate("Q(i)", good["algebra"]["extension"], "1")
    assert "must be 0" in fault(good | {"algebra": split})
    split = certificate("Q", "x^2 + 1", "1")
    assert "not a division algebra" in fault(certificate_of("alamouti") | {"algebra": split})


def test_a_pole_of_gamma_lowers_the_floor():
    good = certificate_of("golden") | {"algebra": certificate("Q(i)", "x^2 - x - 1", "i/9")}
    assert "above what is proved" in fault(good)
    check = cl.check_certificate(good | {MINIMUM: "between 1/5/81 and 1/5"})
    assert check and "isometry" not in check.reason


def test_the_parts_must_belong_together():
    good = certificate_of("golden")
    other = certificate("Q(i)", "sqrt(13)", "i")
    assert "different fields" in fault(good | {"algebra": other})
    assert "of that kind" in fault(good | {"algebra": good["lattice"]})
    assert "does not generate" in fault(good | {"sigma": "x"})
    other = certificate("Q", "x^2 + 1", "-3")
    assert "relations" in fault(certificate_of("alamouti") | {"algebra": other})


def test_a_lattice_that_is_no_order():
    good = certificate_of("densest")
    *rest, last = good["basis"]
    assert "not closed" in fault(good | {"basis": [*rest, [f"({a})/3" for a in last]]})
    assert "dependent" in fault(good | {"basis": [*rest, rest[0]]})
    doubled = [[f"2*({a})" for a in layers] for layers in good["basis"]]
    assert "lacks an integer" in fault(good | {"basis": doubled})


def test_matrices_outside_the_algebra():
    good = certificate_of("silver")
    good["A"][1][1][0] += " + 1"
    assert "does not lie in the algebra" in fault(good)
    good = certificate_of("diagonal")
    twice = {key: [*good[key], good[key][0]] for key in "AB"}
    assert "same codeword" in fault(good | twice | {"witness": [*good["witness"], "0", "0"]})


def test_conjugates_that_no_complex_numbers_have():
    good = certificate_of("diagonal")
    assert good["field"].endswith("a^2 - 2")
    assert "no complex numbers" in fault(good | {"conjugates": {"i": "-i", "a": "-a"}})
    nilpotent = {"field": good["field"] + ", s^2", "conjugates": good["conjugates"] | {"s": "s"}}
    assert "repeated root" in fault(good | nilpotent)
    assert "weight" in fault(good | {"weights": ["-1", "-1"]})
    assert "weight" in fault(good | {"weights": ["1 + a", "a - 1"]})
