import math
from fractions import Fraction

import pytest

import cyclolab as cl


def kinds(factors):
    return [(P.e, P.f, k) for P, k in factors]


def test_primes_that_divide_the_index():
    K = cl.NumberField("x^4 - 18x^2 + 9")
    assert kinds(K.factor(3)) == [(2, 2, 2)]
    assert not K.ideal(3).is_prime
    assert K.factor(3)[0][0].is_prime
    assert kinds(cl.NumberField("x^3 + x^2 - 2x + 8").factor(2)) == [(1, 1, 1)] * 3


@pytest.mark.parametrize("value", [15, "7/10", "theta^2 + j", "(3 - j)/theta"])
def test_a_factorisation_multiplies_back(value):
    K = cl.NumberField("Q(j, 2cos(pi/14))")
    factors = K.factor(value)
    assert math.prod((P**k for P, k in factors), start=K.ideal(1)) == K.ideal(value)
    assert math.prod(Fraction(P.p) ** (P.f * k) for P, k in factors) == K(value).norm()
    assert all(P.valuation(value) == k and K.ideal(*P.generators) == P for P, k in factors)


def test_printing_in_the_users_letters():
    K = cl.NumberField("Q(j, 2cos(pi/14))")
    assert repr(K.factor(7)).splitlines()[0] == "(7) = 𝔭₁⁶𝔭₂⁶"
    assert r"\mathfrak{p}_{1}^{6}" in K.factor(7)._repr_latex_()
    assert [str(P) for P, _ in cl.NumberField("t^3 - 2").factor(31)] == [
        "(31, t - 7)",
        "(31, t - 4)",
        "(31, t + 11)",
    ]


def test_ideal_arithmetic():
    K = cl.NumberField("x^2 + 5")
    P, Q = K.ideal(2, "1 + x"), K.ideal(3, "1 + x")
    assert P * Q == P & Q == K.ideal("1 + x")
    assert P + Q == P / P == K.ideal(1)
    assert Q * Q.conjugate() == K.ideal(3)
    assert (2 / P, (P**-2).norm()) == (P, Fraction(1, 4))
    assert [a in Q for a in (3, "1 + x", "1 - x", "1/2", P * Q)] == [True, True, False, False, True]
    for nothing in ([], [0], ["x - x"]):
        with pytest.raises(cl.InputError, match="not zero"):
            K.ideal(*nothing)


@pytest.mark.parametrize(
    ("base", "extension"),
    [("Q(i)", "2cos(2pi/15)"), ("Q(i)", "x^4 - 2 - i"), ("y^2 + 5", "x^2 + 1")],
)
def test_differents_and_discriminants_in_a_tower(base, extension):
    K = cl.NumberField(base).extension(extension)
    F = K.base
    assert K.different.norm() == abs(K.discriminant)
    assert (
        abs(K.discriminant)
        == K.relative_discriminant.norm() * abs(F.discriminant) ** K.relative_degree
    )
    assert K.relative_different.relative_norm() == K.relative_discriminant
    assert all(
        (a * w).trace().denominator == 1 for a in K.codifferent.basis for w in K.integral_basis
    )
    for p in (2, 3, 5):
        assert sum(P.relative_e * P.relative_f for P, _ in K.factor(p)) == K.relative_degree * len(
            F.factor(p)
        )


def test_frobenius_raises_roots_of_unity_to_the_norm():
    K = cl.NumberField("Q(i)").extension("zeta7")
    for p, size in ((3, 9), (5, 5), (2, 2)):
        assert K.factor(p)[0][0].frobenius()("zeta7") == K("zeta7") ** size
    with pytest.raises(cl.InputError, match="ramified"):
        K.factor(7)[0][0].frobenius()


@pytest.mark.parametrize(
    ("text", "invariants"),
    [
        ("Q", ()),
        ("8x^3 + 4x^2 - 4x - 1", ()),
        ("x^2 + 23", (3,)),
        ("x^2 + 65", (4, 2)),
        ("Q(j, 2cos(pi/14))", (2,)),
    ],
)
def test_class_groups_say_what_they_rest_on(text, invariants):
    K = cl.NumberField(text)
    proved, quick = K.class_group(certify=True), K.class_group()
    assert proved.invariants == quick.invariants == invariants
    assert (proved.proof, quick.proof) == ("proved", "proved" if text == "Q" else "GRH")
    assert ("GRH" in repr(quick)) == (text != "Q")
    for ideal, order in zip(proved.generators, invariants, strict=True):
        assert (ideal.is_principal(), (ideal**order).is_principal()) == (False, True)


def test_a_no_that_is_costly_to_prove_says_so():
    K = cl.NumberField("x^2 + 10^13 + 37")
    verdict = K.factor(2)[0][0].is_principal()
    assert not verdict
    assert repr(verdict) == "False (assuming GRH)"


def test_principal_but_not_narrowly():
    K = cl.NumberField("x^6 - 2x^5 - 5x^4 + 9x^3 + 4x^2 - 4x - 1")
    P = K.ideal(2, "x - 1")
    assert (P.is_principal(), P.is_principal(narrow=True), K.class_group(narrow=True).order) == (
        True,
        False,
        2,
    )
    assert K.ideal(P.generator()) == P
    square = (P * P).generator(totally_positive=True)
    assert K.ideal(square) == P * P
    assert min(square.embeddings()) > 0
    with pytest.raises(cl.InputError, match="no totally positive generator"):
        P.generator(totally_positive=True)


def test_generators_beside_a_huge_unit(capfd):
    K = cl.NumberField("x^2 - 1000000007")
    for P, _ in K.factor(2):
        assert K.ideal(P.generator()) == P
    (unit,) = K.units().fundamental
    assert (unit.norm(), unit.is_integral, unit == 1) == (1, True, False)
    assert capfd.readouterr().err == ""


def test_units():
    assert [str(u) for u in cl.NumberField("x^2 - 94").units().fundamental] == ["221064x + 2143295"]
    group = cl.NumberField("Q(zeta12)").units(certify=True)
    assert (group.rank, group.torsion_order, group.root_of_unity**6, group.proof) == (
        1,
        12,
        -1,
        "proved",
    )


def test_the_splitting_table_follows_quadratic_reciprocity():
    table = cl.NumberField("x^2 - 5").splitting()
    assert {p for p, primes in table.items() if len(primes) == 2} == {
        p for p in table if p % 5 in (1, 4)
    }
    with pytest.raises(cl.InputError, match="15 is not"):
        cl.NumberField("x^2 - 5").splitting([15])


def test_the_plot_shows_the_ideal():
    ax = cl.NumberField("Q(i)").ideal("2 + i").plot()
    points = [complex(*point) / (2 + 1j) for point in ax.collections[-1].get_offsets()]
    assert all(abs(z - complex(round(z.real), round(z.imag))) < 1e-9 for z in points)
    with pytest.raises(cl.InputError, match="plane"):
        cl.NumberField("x^3 - 2").ideal(2).plot()
