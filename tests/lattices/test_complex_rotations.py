"""Rotations over Q(i) and Q(j), and the search for them."""

import itertools
import json
import math
import pickle
import shutil

import numpy as np
import pytest
import sympy

import cyclolab as cl
from cyclolab.lattices.search import real_rooted

BASES = ("Q(i)", "Q(j)")


def root(L):
    return float(L.product_distance().lower) ** (1 / L.dimension)


@pytest.mark.parametrize("base", BASES)
@pytest.mark.parametrize("n", range(1, 33))
def test_every_one_is_unitary_and_reaches_the_floors(n, base):
    """Roots of unity give 1/√m, and a real rotation may stand beside them."""
    L = cl.rotation(n, base=base)
    R, distance = L.generator_matrix(), L.product_distance()
    assert R.dtype == complex and np.abs(R.conj().T @ R - np.eye(n)).max() < 1e-13
    attained = np.abs(R @ np.array(distance.witness, complex)).prod()
    assert distance.is_exact and attained == pytest.approx(float(distance.lower), rel=1e-8, abs=0)
    part = math.gcd(n, 2**9 if base == "Q(i)" else 6**9)
    floor = max(root(cl.rotation(n)), root(cl.rotation(n // part)) / math.sqrt(part))
    assert floor * (1 - 1e-12) <= root(L) <= (1 + 1e-12) / math.sqrt(n)


@pytest.mark.parametrize(("n", "base"), [(7, "Q(i)"), (6, "Q(i)"), (5, "Q(j)"), (10, "Q(j)")])
def test_the_basis_is_orthonormal_and_the_distance_is_that_of_the_discriminant(n, base):
    L = pickle.loads(pickle.dumps(cl.rotation(n, base=base)))
    traces = [[(L.alpha * a * b.conjugate()).relative_trace() for a in L.basis] for b in L.basis]
    assert traces == np.eye(n, dtype=int).tolist() and L.field.base == cl.NumberField(base)
    assert L.product_distance().lower ** -4 == L.field.relative_discriminant.norm()


def test_dimension_7_over_the_gaussian_field_beats_the_real_rotation(gp):
    L = cl.rotation(7, base="Q(i)")
    field = gp.polcompositum("x^7 - 10*x^5 - 2*x^4 + 24*x^3 + 8*x^2 - 14*x - 4", "x^2 + 1", 2)
    assert L.product_distance().lower ** -4 == -int(gp.nfdisc(field)) // 4**7 == 17820956**2


@pytest.mark.parametrize(
    ("n", "base", "kind"), [(3, "Q(j)", "HEX"), (3, "Q(i)", "QAM"), (6, "Q(i)", "QAM")]
)
def test_codes_and_simulations_take_them(n, base, kind):
    L = cl.rotation(n, base=base)
    code = cl.diagonal_code(L)
    assert (
        code.alphabet == kind
        and code.minimum_determinant().lower == L.product_distance().lower ** 2
    )
    assert (
        cl.diagonal_code(L, "PAM").minimum_determinant().lower >= code.minimum_determinant().lower
    )
    whole = cl.simulate(L, f"4-{kind}", -40, max_words=4000, errors=10**6)
    assert whole.word_errors[0] / whole.words[0] == pytest.approx(1 - 4.0**-n, abs=0.01)


def test_a_base_may_be_written_in_any_way_and_goes_with_a_method():
    assert cl.rotation(3, base="sqrt(-3)") == cl.rotation(3, base=cl.NumberField("x^2 + x + 1"))
    assert cl.rotation(3, base="Q") == cl.rotation(3)
    assert cl.rotation(3, "cyclic", p=13, base="i").product_distance().lower == sympy.Rational(
        1, 13
    )
    with pytest.raises(cl.InputError, match=r"Q, Q\(i\) or Q\(j\)"):
        cl.rotation(3, base="Q(sqrt(-2))")
    with pytest.raises(cl.InputError, match="full diversity"):
        cl.rotation(4, "half-diversity", base="Q(i)")


@pytest.mark.slow
def test_the_enumeration_misses_no_polynomial(gp):
    found = {
        tuple(f) for batch in real_rooted.polynomials(4, 11, 2, 0, 1e9) for f in batch.tolist()
    }
    heads = ((1, 1, -5, c, d) for c, d in itertools.product(range(-15, 16), repeat=2))
    expected = {
        f for f in heads if gp.polsturm(gp.Pol(f)) == 4 and not len(gp.nfroots(None, gp.Pol(f)))
    }
    assert found == expected and len(found) > 10


@pytest.mark.slow
def test_the_search_finds_the_field_of_dimension_7():
    from cyclolab.engine import guarded, pari
    from cyclolab.lattices.search import cm_fields

    @guarded
    def sizes():
        shell = cm_fields._Sizes(pari.x**2 + 1).of_squares(7, 20, 20134393, is_ramified=True)
        return [size for size, _ in shell]

    assert 17820956 in sizes()


@pytest.mark.slow
def test_a_complex_search_is_saved_and_resumed(tmp_path):
    path = tmp_path / "search.json"
    found = cl.search_rotations(4, 500, rounds=1, checkpoint=path, base="Q(j)")
    assert root(found.best) == pytest.approx(1 / 2) and not found.is_improvement
    assert {recipe["method"] for recipe in found.recipes} >= {"matrix", "real"}
    assert cl.search_rotations(4, rounds=1, checkpoint=path, base="Q(j)").recipes == found.recipes
    with pytest.raises(cl.InputError, match=r"for the base Q\(j\)"):
        cl.search_rotations(4, rounds=1, checkpoint=path)


def test_format_2_opens_and_is_verified(data, tmp_path):
    path = shutil.copy(data / "search-2.json", tmp_path / "search.json")
    assert cl.search_rotations(7, rounds=0, checkpoint=path, base="Q(i)").best == cl.rotation(
        7, base="Q(i)"
    )
    saved = json.loads(path.read_text())
    saved["finds"][0]["entries"].append([2, 2, 0, 1])
    path.write_text(json.dumps(saved))
    with pytest.raises(cl.InputError, match="diagonal of the matrix must be real"):
        cl.search_rotations(7, rounds=0, checkpoint=path, base="Q(i)")
