"""Galois groups, closures and fixed fields."""

import itertools
import math

import pytest
from support.fields import N, each_field, field
from sympy.combinatorics import named_groups as groups
from sympy.combinatorics.group_constructs import DirectProduct

import cyclolab as cl
from cyclolab.engine import core, guarded
from cyclolab.fields.theory import closures, finite_groups

# One polynomial for each transitive group of degree 3 to 7, after Cohen, "A Course in
# Computational Algebraic Number Theory", section 6.3.
TRANSITIVE = [
    ("x^3 + x^2 - 2x - 1", 3, "C₃"),
    ("x^3 + 2", 6, "S₃"),
    ("x^4 + x^3 + x^2 + x + 1", 4, "C₄"),
    ("x^4 + 1", 4, "C₂ × C₂"),
    ("x^4 + 2", 8, "D₄"),
    ("x^4 + 8x + 12", 12, "A₄"),
    ("x^4 + x + 1", 24, "S₄"),
    ("x^5 + x^4 - 4x^3 - 3x^2 + 3x + 1", 5, "C₅"),
    ("x^5 - 5x + 12", 10, "D₅"),
    ("x^5 + 2", 20, "F₂₀"),
    ("x^5 + 20x + 16", 60, "A₅"),
    ("x^5 - x + 1", 120, "S₅"),
    ("x^6 + x^5 + x^4 + x^3 + x^2 + x + 1", 6, "C₆"),
    ("x^6 + 108", 6, "S₃"),
    ("x^6 + 2", 12, "D₆"),
    ("x^6 - 3x^2 - 1", 12, "A₄"),
    ("x^6 + 3x^3 + 3", 18, "C₃ × S₃"),
    ("x^6 - 3x^2 + 1", 24, "C₂ × A₄"),
    ("x^6 - 4x^2 - 1", 24, "S₄"),
    ("x^6 - 3x^5 + 6x^4 - 7x^3 + 2x^2 + x - 4", 24, "S₄"),
    ("x^6 + 2x^3 - 2", 36, "S₃ × S₃"),
    ("x^6 + 6x^4 + 2x^3 + 9x^2 + 6x - 4", 36, "(C₃ × C₃) ⋊ C₄"),
    ("x^6 + 2x^2 + 2", 48, "C₂ × S₄"),
    ("x^6 - 2x^5 - 5x^2 - 2x - 1", 60, "A₅"),
    ("x^6 + 2x^4 + 2x^3 + x^2 + 2x + 2", 72, "(C₃ × C₃) ⋊ D₄"),
    ("x^6 - x^5 - 10x^4 + 30x^3 - 31x^2 + 7x + 9", 120, "S₅"),
    ("x^6 + 24x - 20", 360, "A₆"),
    ("x^6 + x + 1", 720, "S₆"),
    ("x^7 + x^6 - 12x^5 - 7x^4 + 28x^3 + 14x^2 - 9x + 1", 7, "C₇"),
    ("x^7 + 7x^3 + 7x^2 + 7x - 1", 14, "D₇"),
    ("x^7 - 14x^5 + 56x^3 - 56x + 22", 21, "F₂₁"),
    ("x^7 + 2", 42, "F₄₂"),
    ("x^7 - 7x^3 + 14x^2 - 7x + 1", 168, "PSL(2,7)"),
    ("x^7 + 7x^4 + 14x + 3", 2520, "A₇"),
    ("x^7 + x + 1", 5040, "S₇"),
]


@pytest.mark.parametrize(("polynomial", "order", "name"), TRANSITIVE)
def test_the_transitive_groups_by_both_methods(polynomial, order, name):
    K = N(polynomial)
    expected = (order, name, name in ("C₂ × C₂", f"C{chr(0x2080 + K.degree)}"))
    G = K.galois_group()
    assert (G.order, G.name, G.is_abelian) == expected
    if K.degree < order <= 168:
        by_resolvents = guarded(lambda: finite_groups.describe(closures.permutations(core(K), 512)))
        assert by_resolvents()[:3] == expected


@pytest.mark.parametrize(
    ("base", "extension", "order", "name"),
    [
        ("Q", "Q", 1, "C₁"),
        ("Q", "zeta120", 32, "C₄ × C₂ × C₂ × C₂"),
        ("Q", "sqrt(2), sqrt(3), sqrt(5)", 8, "C₂ × C₂ × C₂"),
        ("Q", "x^8 - 72x^6 + 180x^4 - 144x^2 + 36", 8, "Q₈"),
        ("Q", "x^8 - 2", 16, "SD₁₆"),
        ("Q", "x^9 - 2", 54, "C₉ ⋊ C₆"),
        ("Q", "x^11 - 2", 110, "F₁₁₀"),
        ("Q", "x^20 - x - 1", math.factorial(20), "S₂₀"),  # Osada.
        # Schur: a truncated exponential has the group Aₙ if 4 divides n.
        ("Q", " + ".join(f"x^{k}/{math.factorial(k)}" for k in range(9)), 20160, "A₈"),
        ("Q(j)", "x^3 - 2", 3, "C₃"),
        ("Q(i)", "x^4 - 2", 4, "C₄"),
        ("Q(i)", "3x^5 - 2 - i", 20, "F₂₀"),
        ("Q(sqrt(5))", "x^5 - 2", 10, "D₅"),
        ("Q(sqrt(2869))", "x^5 - x - 1", 60, "A₅"),
        ("Q(j)", "x^7 - 7x + 3", 168, "PSL(2,7)"),
        ("Q(i)", "sqrt(2 + i), sqrt(3)", 4, "C₂ × C₂"),
        ("2y^2 - 1", "x^4 - y", 8, "D₄"),
    ],
)
def test_groups_in_high_degree_and_over_a_base(base, extension, order, name):
    G = N(base).extension(extension).galois_group()
    assert (G.order, G.name) == (order, name)


@pytest.mark.parametrize(
    ("group", "name"),
    [
        (groups.AbelianGroup(12, 18, 2), "C₃₆ × C₆ × C₂"),
        (groups.DihedralGroup(15), "D₁₅"),
        (groups.AlternatingGroup(6), "A₆"),
        (DirectProduct(groups.CyclicGroup(4), groups.AlternatingGroup(4)), "C₄ × A₄"),
        (DirectProduct(groups.CyclicGroup(2), groups.AlternatingGroup(5)), "C₂ × A₅"),
        (DirectProduct(groups.CyclicGroup(2), groups.DihedralGroup(4)), "C₂ × D₄"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_names_of_known_groups(group, name):
    assert guarded(finite_groups.describe)(group.generate(af=True)).name == name


@pytest.mark.parametrize(
    ("p", "is_special", "name"), [(3, True, "SL(2,3)"), (3, False, "GL(2,3)"), (5, True, "SL(2,5)")]
)
def test_the_names_of_matrix_groups(p, is_special, name):
    vectors = list(itertools.product(range(p), repeat=2))
    permutations = [
        [vectors.index(((a * u + b * v) % p, (c * u + d * v) % p)) for u, v in vectors]
        for (a, b), (c, d) in itertools.product(vectors, repeat=2)
        if (a * d - b * c) % p in ([1] if is_special else range(1, p))
    ]
    assert guarded(finite_groups.describe)(permutations).name == name


@pytest.mark.parametrize(
    ("base", "extension", "degree"),
    [
        ("Q", "x^3 - 2", 6),
        ("Q", "i, cbrt(2)", 12),
        ("Q", "2x^4 + 16x + 24", 12),
        ("Q", "5x^7 - 2", 42),
        ("Q(i)", "2x^3 - 2 - i", 6),
        ("Q(i)", "3x^5 - 2 - i", 20),
    ],
)
def test_a_closure_holds_the_field_and_all_its_conjugates(base, extension, degree):
    K = N(base).extension(extension)
    M = K.galois_closure()
    assert (M.base, M.relative_degree, M.is_galois) == (K.base, degree, True)
    assert M.galois_closure() is M and M.galois_group() == K.galois_group()
    a = M(K.generator)
    assert complex(a) == pytest.approx(complex(K.generator))
    group = M.automorphisms()
    conjugates = {str(s(a)) for s in group}
    assert (len(group), len(conjugates)) == (degree, K.relative_degree)
    assert all(
        sum(M(c) * z**k for k, c in enumerate(_polynomial(K))) == 0 for z in map(M, conjugates)
    )


def _polynomial(K):
    return [*(-c for c in (K.generator**K.relative_degree).coordinates()), 1]


def test_the_closure_of_a_generic_quintic_splits_where_the_quintic_does(gp):
    M = N("x^5 - x - 1").galois_closure()
    polynomial = gp.Pol(list(map(int, M.polynomial.all_coeffs())))
    assert M.degree == 120
    for p in gp.primes([1960, 2000]):
        splits = len(gp.polrootsmod("x^5 - x - 1", p)) == 5
        assert bool(len(gp.polrootsmod(polynomial, p))) == splits == (p == 1973)


@pytest.mark.parametrize("polynomial", ["x^6 - x - 1", "x^12 - x^2 - 1"])
def test_a_closure_past_the_limit_is_refused(polynomial):
    with pytest.raises(cl.LimitExceeded, match="above the limit of 512"):
        N(polynomial).galois_closure()


def test_a_group_that_cannot_be_proved_is_not_guessed():
    with pytest.raises(cl.LimitExceeded, match="no quick method"):
        N("x^16 - x^2 - 1").galois_group()


@pytest.mark.parametrize(
    ("base", "extension", "subgroups"),
    [("Q", "i, root(2, 4)", 10), ("Q", "zeta21", 10), ("Q(i)", "cbrt(2), j", 6)],
)
def test_the_galois_correspondence(base, extension, subgroups):
    K = N(base).extension(extension)
    group, found = K.automorphisms(), {}
    for s, t in itertools.combinations_with_replacement(group, 2):
        E = K.fixed_field(s, t)
        a = K(E.generator)
        fixing = tuple(k for k, u in enumerate(group) if u(a) == a)
        assert s(a) == a == t(a) and len(fixing) * E.degree == K.degree
        assert found.setdefault(fixing, E) == E
    assert len(found) == subgroups
    between = [E for E in K.subfields() if K.base.generator in E]
    assert len(between) == subgroups and all(E in found.values() for E in between)
    assert all(K.over(E).galois_group().order == len(H) for H, E in found.items())


def test_a_fixed_field_keeps_the_base_that_is_fixed():
    K = field("Q(j)", "2cos(pi/14)")
    assert K.fixed_field(K.sigma**2).base is K.base and K.fixed_field([K.sigma]) is K.base
    assert K.fixed_field(K.complex_conjugation) == N("2cos(pi/14)") and K.fixed_field() is K
    other = N("Q(zeta8)").complex_conjugation
    assert N("Q(i, sqrt(2))").fixed_field(other) == N("Q(sqrt(2))")
    with pytest.raises(cl.InputError, match="not of"):
        K.fixed_field(other)
    with pytest.raises(cl.InputError, match="not an automorphism"):
        K.fixed_field("theta + 1")


@each_field
def test_the_automorphisms_are_the_roots_of_the_polynomial(definition):
    K = field(*definition)
    f = " + ".join(f"({K(c)})*w^{k}" for k, c in enumerate(_polynomial(K)))
    assert {s(K.generator) for s in K.automorphisms()} == set(K.roots(f))
    assert K.is_galois == (len(K.roots(f)) == K.relative_degree)


@pytest.mark.parametrize(
    ("base", "extension", "order", "name"),
    [
        ("Q", "x^17 - 2", 17 * 16, "F₂₇₂"),
        ("Q", "x^37 - 2", 37 * 36, "F₁₃₃₂"),
        ("Q", "x^60 - 7", 60 * 16, "C₆₀ ⋊ (C₄ × C₂ × C₂)"),
        ("Q(i)", "x^11 - 2 - i", 11 * 10, "F₁₁₀"),
        ("Q(sqrt(13))", "x^13 - 2", 13 * 6, "F₇₈"),
        ("Q", "x^10 - 5", 20, "F₂₀"),  # √5 lies in Q(ζ₁₀).
    ],
)
def test_the_group_of_a_radical_is_affine(base, extension, order, name):
    group = N(base).extension(extension).galois_group()
    assert (group.order, group.name) == (order, name)


def test_a_group_that_is_not_supersolvable_is_found_by_resolvents():
    # The wreath product of C₂ by S₄ has order 384, and the discriminant is a square.
    assert N("x^8 + x^2 + 1").galois_group().order == 192


@pytest.mark.parametrize("m", [3, 4, 12, 14, 16, 21, 36, 40])
def test_each_fixed_field_of_a_cyclotomic_field_is_fixed(m):
    K = N(f"Q(zeta{m})")
    for s in K.automorphisms():
        E = K.fixed_field(s)
        a = K(E.generator)
        assert s(a) == a and a.minimal_polynomial().degree() == E.degree == K.degree // s.order
        assert sum(c * a**k for k, c in enumerate(E.polynomial.all_coeffs()[::-1])) == 0
