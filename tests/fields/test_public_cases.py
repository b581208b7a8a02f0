"""Questions that other systems got wrong, as their trackers report, and those of Hecke's tests."""

import math

import mpmath
import pytest
import sympy
from support.fields import N
from support.public import FACTS, FIELDS, built, shape

CASES = [
    pytest.param(entry, fact, id=f"{number}-{fact}")
    for number, entry in enumerate(FIELDS)
    for fact in FACTS
    if fact in entry
]


@pytest.mark.parametrize(("entry", "fact"), CASES)
def test_a_stated_fact(entry, fact):
    assert FACTS[fact](built(N, entry["tower"]), entry[fact]) == entry[fact], entry["source"]


def test_every_stated_fact_is_asked():
    assert {key for entry in FIELDS for key in entry} == {"source", "tower", *FACTS}


# The class numbers of Q(√d) for |d| ≤ 50 that are not 1, from Hecke's test/NfOrd/Clgp.jl.
RADICANDS = {
    2: [-45, -40, -37, -35, -24, -22, -20, -15, -13, -10, -6, -5,
        10, 15, 26, 30, 34, 35, 39, 40, 42],
    3: [-31, -23],
    4: [-46, -42, -39, -34, -33, -30, -21, -17, -14],
    5: [-47],
    6: [-38, -29, -26],
    8: [-41],
}  # fmt: skip


@pytest.mark.parametrize("form", ["x^2 - ({})", "x^2 - 1/({})", "({})x^2 - 1"])
def test_class_numbers_of_quadratic_fields(form):
    known = {d: h for h, radicands in RADICANDS.items() for d in radicands}
    for d in set(range(-50, 51)) - {k * k for k in range(8)}:
        assert N(form.format(d)).class_group().order == known.get(d, 1), d


ROOT2 = sympy.sqrt(2)
UNNESTED = 17 + 12 * ROOT2 - (3 + 2 * ROOT2) * sympy.sqrt(17 + 12 * ROOT2)
HALF = sympy.S.Half


@pytest.mark.parametrize(
    ("number", "coefficients"),
    [
        ("(-1)^(2/3)", [1, 1, 1]),  # Sage 36735
        (UNNESTED, [1, 0]),  # SymPy 14831
        (sympy.cos(sympy.pi / 9), [1, 0, -3 * HALF**2, -(HALF**3)]),  # SymPy 22605
        (sympy.AlgebraicNumber(ROOT2 + sympy.sqrt(3), [HALF, 0, -9 * HALF, 0]), [1, 0, -2]),
        (sympy.solve("x**3 + x + sqrt(2)")[0], [1, 0, 2, 0, 1, 0, -2]),  # SymPy 2038
    ],
    ids=range(5),
)
def test_minimal_polynomials(number, coefficients):
    assert N(number)(number).minimal_polynomial().all_coeffs() == coefficients


def test_long_minimal_polynomials():
    tangent = sympy.tan(13 * sympy.pi / 45)  # SymPy 21430
    assert N(tangent)(tangent).minimal_polynomial().all_coeffs()[:5] == [1, 0, -852, 0, 26562]
    roots = "-sqrt(11) + sqrt(10) + 2*sqrt(7) - sqrt(2)*(4 + I) + I"  # SymPy 21528
    coefficients = N(roots)(roots).minimal_polynomial().all_coeffs()
    assert (coefficients[2], coefficients[32]) == (-1248, 152764708670760302936064)


def test_fields_that_are_written_in_two_ways():
    K, L = N("Q(sqrt5)"), N("Q(zeta6)")  # Magma 55
    assert K.compositum(L) == L.compositum(K) and L.compositum(K).degree == 4
    assert N("x^2+x+1/2") == N("x^2+1")
    roots = [sympy.CRootOf("49*x**3 - 49*x**2 + 14*x - 1", k) for k in (2, 0)]  # SymPy 27809
    assert N(roots).degree == 3
    (quintic,) = N("x^5-x^4-x^3-220*x^2-360*x-200").subfields(5)
    assert quintic.polynomial.all_coeffs() == [1, -1, 1, -19, 35, 77]


def test_a_primitive_element_of_degree_24():  # Magma 72
    K = N(
        "x^24 - 2x^23 + 20x^22 - 40x^21 + 203x^20 - 356x^19 + 1209x^18 - 1900x^17 + 3727x^16"
        " - 6604x^15 - 2151x^14 - 9304x^13 - 25062x^12 - 10062x^11 + 124701x^10 + 8840x^9"
        " + 478380x^8 - 135504x^7 - 511652x^6 + 241392x^5 + 320080x^4 - 8256x^3 - 84224x^2"
        " - 6144x + 16384"
    )
    element = K(
        "3x^23 + 2x^21 - x^20 - 4x^19 - 2x^18 + x^17 - 2x^16 - x^14 - x^12 + 57x^11 + 2x^9 - x^8"
        " - x^7 - 2x^6 + x^5 + x^4 + 5x^3 - 3x^2 - 2x - 4"
    )
    assert N(element) == K


def test_elements():
    assert "sqrt(-7)" in N("Q(zeta7)")
    K = N("a^2-a-7").extension("g^2+2")  # Sage 39731
    assert [str(c) for c in K("(a+18)*g-a-2").coordinates()] == ["-a - 2", "a + 18"]
    assert N("a-1").extension("b-1").extension("t^3+2")("t+1").norm() == -1
    K, root = N("1/4*a^3+3*a^2+2*a-1"), "-1/10*a^2-2/5*a-3/5"
    assert K(f"sqrt(({root})^2)") ** 2 == K(root) ** 2
    golden = "(1+sqrt5)/2"
    K = built(N, ["Q(sqrt5)", f"m^2 - ({golden} - 5/27)", f"z^3 - ({golden} + m)/2"])
    assert f"cbrt(({golden} - m)/2)" in K


@pytest.mark.parametrize(
    ("definition", "regulator"), [("x^2-2", 0.88137358701954), ("x^5-847", 2027.9289425180057)]
)
def test_fundamental_units_give_the_regulator(definition, regulator):
    K = N(definition)
    weights = [1 + mpmath.sign(complex(v).imag) for v in K.generator.embeddings()]
    logarithms = [
        [w * mpmath.log(abs(v)) for w, v in zip(weights, u.embeddings(80), strict=True) if w][:-1]
        for u in K.units().fundamental
    ]
    assert abs(mpmath.det(logarithms)) == pytest.approx(regulator, rel=1e-10)


@pytest.mark.parametrize("p", [3, 5, 7, 11, 13, 17, 19])
def test_roots_of_unity_of_a_cyclotomic_field(p):
    assert N(f"Q(zeta{p})").units().torsion_order == 2 * p


def test_differents_and_discriminants():
    K = N("x^5+2560*x^4-692224*x^3-6290931712*x^2-4791740661760*x-736011365646336")
    assert K.different.norm() == 321663308 and K.different * K.codifferent == K.ideal(1)
    assert [e for _, e in N("a^2-2").extension("t^2+1").relative_different.factor()] == [2]
    L = N("3*17*11*a^2+123*a+321").extension("4*3*a*t^2+(a+1)^4*t+(a+2)^3")
    assert L.discriminant == N(L.generator.minimal_polynomial()).discriminant


def test_primes():
    assert N("T^8 + 6*T^4 + 1").ideal(113, "T + 70").valuation("T") == 0  # Hecke 2046
    above = [P for P, _ in N("Q(sqrt(-13))").factor(7)]
    assert [(P.norm(), bool(P.is_principal())) for P in above] == [(7, False)] * 2
    above = [P for P, _ in N("x^2-3").factor(sympy.nextprime(10**70))]
    assert [P.valuation(P.p) for P in above] == [1] * len(above) and above
    cubics = ["x^3+8*x^2+2*x+1", "x^3-5"]
    for K in (N(cubics), N(cubics[0]).compositum(N(cubics[1]))):
        assert [e for e, _ in shape(K, 3)] == [3, 6]


def test_frobenius_elements():
    assert [N("x^2+1").factor(p)[0][0].frobenius().order for p in (5, 7)] == [1, 2]
    s, t, *_ = (P.frobenius() for P, _ in N("x^6 + 40*x^3 + 1372").factor(5))  # Sage 18308
    assert (s * t).order == 3


def test_ideals_of_a_relative_extension():
    L = N("a^2+12a-92").extension("y^2-54y-73")
    below = L.base.factor(11)[0][0]
    assert [e for _, e in L.factor(below)] == [1, 1]
    assert math.prod(P for P, _ in L.factor(below)) == L.ideal(below)
    assert L.ideal(6) + L.ideal(9) == L.ideal(3) and L.ideal(3) & L.ideal(6) == L.ideal(6)
    assert L.ideal(3).relative_norm() == L.base.ideal(9)
