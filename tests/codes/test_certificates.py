"""The certificates that codes write, and the codes that have none."""

import json

import pytest

import cyclolab as cl

N = cl.NumberField
GOLDEN = "[s1 + t*s2, s3 + t*s4; i*(s3 + (1 - t)*s4), s1 + (1 - t)*s2]"


def proved(code):
    """The stated minimum and the checker's claim, after a trip through JSON."""
    found = json.loads(json.dumps(code.certificate()))
    check = cl.check_certificate(found)
    assert (check.is_valid, check.kind) == (True, "code")
    return found["minimum_determinant"], check.reason


@pytest.mark.parametrize(
    ("n", "denominator"), [(2, 5), (3, 49), (4, 1125), (5, 11**4 * 5**4), (6, 2**6 * 7**5)]
)
def test_perfect_codes(n, denominator):
    least, claim = proved(cl.perfect_code(n))
    assert least == f"1/{denominator}"
    assert all(part in claim for part in ("isometry", "a division algebra", "the identity"))


@pytest.mark.parametrize(
    ("n", "alphabet", "density"),
    [
        (2, "QAM", "10^(-1/2)"),
        (3, "HEX", "12^(-1)"),
        (4, "QAM", "10^(-3/2)"),
        pytest.param(6, "HEX", "12^(-5/2)", marks=pytest.mark.slow),
    ],
)
def test_densest_codes(n, alphabet, density):
    least, claim = proved(cl.densest_code(n, alphabet))
    assert (least, "order: maximal" in claim, claim.endswith(density)) == ("1", True, True)


def test_other_orders():
    H = cl.quaternion_algebra("Q", -1, -1)
    # The orders of Lipschitz and Hurwitz have the reduced discriminants 4 and 2.
    assert (
        "not maximal, with a discriminant of norm 4^2"
        in proved(cl.order_code(H.natural_order()))[1]
    )
    assert (
        ": maximal, with a discriminant of norm 2^2" in proved(cl.order_code(H.maximal_order()))[1]
    )
    assert proved(cl.order_code(cl.quaternion_algebra("Q(i)", 2, -1).maximal_order()))[0] == "0"
    assert proved(cl.order_code(cl.division_algebra("Q(zeta8)", 2).maximal_order()))[0] == "1"


@pytest.mark.parametrize(
    ("name", "least"),
    [
        ("alamouti", "1"),
        ("golden", "1/5"),
        ("silver", "1/7"),
        ("sezginer-sari", "1/8"),
        ("golden-plus", "1"),
        ("quasi-orthogonal", "0"),
        ("quasi-orthogonal-rotated", "1"),
        pytest.param("yang-belfiore", "1/400", marks=pytest.mark.slow),
    ],
)
def test_codes_of_the_literature(name, least):
    assert proved(cl.named_code(name))[0] == least


@pytest.mark.parametrize(
    ("formula", "alphabet", "least"),
    [
        (f"[1, 2; 3, 7]*{GOLDEN}*10^30", "QAM", str(10**120)),
        (f"{GOLDEN}/10^30", "QAM", f"1/{10**120}"),
        (GOLDEN, "PAM", "1"),
        ("[2s1 + s2, -3conj(s2); 3s2, conj(2s1 + s2)]", "QAM", "16"),
        ("[s1, -conj(s2); s2, conj(s1)]", "HEX", "1"),
        ("[s1 + sqrt(13)*s2, 0; 0, s1 - sqrt(13)*s2]", "QAM", "1"),
        ("[s1, s2; s3, s4]", "QAM", "0"),
        ("[s1 + s2]", "QAM", "0"),
        # The determinant |s1|² + √2·|s2|² lies in no lattice, so the checker has no floor.
        ("[s1, -2^(1/4)*conj(s2); 2^(1/4)*s2, conj(s1)]", "QAM", "between 0 and 1"),
    ],
    ids=lambda value: value[:20],
)
def test_formulas(formula, alphabet, least):
    where = {"t": "(1 + sqrt(5))/2"} if "t*" in formula else None
    assert proved(cl.code_from_formula(formula, where, alphabet))[0] == least


def test_cyclic_codes_of_ones_own(root):
    K = N("Q(j)").extension("x^3 + x^2 - 2x - 1")
    for sigma in ("x^2 - 2", "1 - x - x^2"):
        code = cl.CyclicCode(cl.CyclicAlgebra(K, "j", sigma), cl.rotation(3))
        assert proved(code)[0] == "1/49"
    hamilton = cl.CyclicCode(cl.CyclicAlgebra("Q(i)", -1), cl.IdealLattice(N("Q(i)"), 3))
    assert proved(hamilton)[0] == "9"
    assert proved(cl.load_code(root / "examples" / "not-perfect-17.toml"))[0] == "0"


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: cl.SpaceTimeCode([[[0.6]]]), "floating-point"),
        (lambda: cl.code_from_formula("[s1, s2]"), "not square"),
        (lambda: cl.diagonal_code(cl.rotation(2)), "lattice's certificate"),
        (cl.dispersion_example, "not known to lie in a division algebra"),
    ],
)
def test_codes_without_one(make, reason):
    with pytest.raises(cl.InputError, match=reason):
        make().certificate()


def test_a_base_with_real_and_complex_places_has_a_block_for_each_embedding():
    code = cl.order_code(cl.CyclicAlgebra(N("y^3 - y - 1").extension("i"), -1).maximal_order())
    claim = proved(code)[1]
    assert (code.shape, claim[:10], "each embedding" in claim) == ((6, 6), "a 6x6 code", True)
