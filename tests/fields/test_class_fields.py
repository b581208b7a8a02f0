"""Ideal classes, ray class groups, class fields and the regulator."""

import math
import pickle

import pytest
from support.fields import N, field

import cyclolab as cl


def product(group, exponents, K):
    return math.prod(
        (I**k for I, k in zip(group.generators, exponents, strict=True)), start=K.ideal(1)
    )


@pytest.mark.parametrize(
    ("base", "extension"),
    [("Q", "x^2 + 10007"), ("Q", "2x^2 + 1365"), ("Q(i)", "sqrt(-23)"), ("Q", "Q")],
)
def test_an_ideal_class_is_on_the_generators(base, extension):
    K = N(base).extension(extension)
    group = K.class_group()
    for I in K.ideals(12):
        J = I / 5
        assert (J / product(group, J.ideal_class(), K)).is_principal()
        assert J.ideal_class() == J.ideal_class(pickle.loads(pickle.dumps(group)))
    assert K.class_group(certify=True).generators == group.generators
    assert pickle.loads(pickle.dumps(K.ideal(1).ideal_class())).proof == group.proof
    assert K.ideal(1).ideal_class(certify=True).proof == "proved"


@pytest.mark.parametrize("definition", ["x^2 - 79", "x^3 - 11", "Q(i, sqrt(5))", "2x^2 + 7", "Q"])
def test_the_class_number_formula(definition, gp):
    K = N(definition)
    (r1, r2), U = K.signature, K.units()
    # At 0 the zeta function begins with -hR/w · s^rank.
    leading = gp.lfun(K, 0, U.rank) / math.factorial(U.rank)
    assert -K.class_group().order * U.regulator / U.torsion_order == pytest.approx(float(leading))
    assert len(U.fundamental) == U.rank == r1 + r2 - 1 and isinstance(U.regulator, float)
    assert all(u.is_unit for u in U.fundamental)


def test_the_rank_needs_no_units():
    with cl.time_limit(30):
        U = N("x^3 - 10^50 x - 7^59").units()
        assert (U.rank, U.torsion_order) == (2, 2) and pickle.loads(pickle.dumps(U)).rank == 2


@pytest.mark.parametrize(
    ("definition", "modulus", "narrow", "order"),
    [
        ("Q", 15, True, 8),
        ("Q", 15, False, 4),
        ("Q(i)", 7, False, 48 // 4),
        ("Q(i)", "2 + i", True, 1),
        ("x^2 + 5", 3, False, 2 * 4 // 2),
        ("x^2 - 3", 1, True, 2),
    ],
)
def test_ray_class_numbers(definition, modulus, narrow, order):
    K = N(definition)
    group = K.ray_class_group(modulus, narrow)
    assert isinstance(group, cl.ClassGroup) and (group.order, group.narrow) == (order, narrow)
    coprime = [I for I in K.ideals(40) if I + K.ideal(modulus) == K.ideal(1)]
    assert len({I.ideal_class(group) for I in coprime}) == order
    assert all(
        product(group, c := I.ideal_class(group), K).ideal_class(group) == c for I in coprime
    )


def test_a_ray_class_is_refused_where_it_has_no_meaning():
    K = N("Q(i)")
    with pytest.raises(cl.InputError, match="shares"):
        K.ideal("1/(2 + i)").ideal_class(K.ray_class_group(15))
    with pytest.raises(cl.InputError, match="not one of"):
        K.ideal(2).ideal_class(N("x^2 + 5").class_group())
    for call in (lambda: K.ray_class_group("1/2"), lambda: K.cyclic_extensions(2, "1/2")):
        with pytest.raises(cl.InputError, match="integral ideal"):
            call()
    with pytest.raises(cl.InputError, match="at least 1"):
        K.cyclic_extensions(0, 5)
    with pytest.raises(cl.LimitExceeded, match="32767 such extensions"):
        N("Q").cyclic_extensions(2, 3 * 5 * 7 * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37 * 41 * 43 * 8)


@pytest.mark.parametrize(
    ("base", "extension", "class_number"),
    [
        ("Q", "Q", 1),
        ("Q", "x^2 - 3", 1),
        ("Q", "x^2 + 21", 4),
        ("Q", "2x^2 + x + 6", 5),
        ("Q", "x^2 - 79", 3),
        ("Q", "x^3 - 11", 2),
        ("Q(i)", "sqrt(-23)", 3),
    ],
)
def test_primes_split_in_the_hilbert_class_field_as_their_classes_say(
    base, extension, class_number
):
    K = field(base, extension)
    H = K.hilbert_class_field()
    assert (H.base, H.relative_degree, H.proof) == (K, class_number, "proved")
    assert H.relative_discriminant == K.ideal(1) and H.galois_group().is_abelian
    assert H.signature[0] == class_number * K.signature[0]
    for P, _ in K.factor(2 * 3 * 5 * 7 * 13):
        order = next(k for k in range(1, class_number + 1) if (P**k).is_principal())
        assert {Q.relative_f for Q, _ in H.factor(P)} == {order}


def test_a_class_field_shows_its_hypothesis(monkeypatch):
    from cyclolab.fields.core import absolute

    monkeypatch.setattr(absolute, "_CHEAP_MINKOWSKI_BOUND", 1)
    K = N("t^2 + 23")
    H, listed = K.hilbert_class_field(), K.cyclic_extensions(3, 1)
    none = N("t^2 - 79").solve_norm(-3, True)
    for result in (H, listed, none):
        copy = pickle.loads(pickle.dumps(result))
        assert copy.proof == "GRH" and "assuming GRH" in repr(copy) and "GRH" in copy._repr_latex_()
    assert N(repr(H)) == H == listed[0]
    assert K.hilbert_class_field(certify=True).proof == "proved"
    assert (
        K.cyclic_extensions(3, 1, certify=True).proof == K.solve_norm(2, True, certify=True).proof
    )


@pytest.mark.parametrize(
    ("base", "degree", "conductor", "count"),
    [
        ("Q", 1, 5, 1),
        ("Q", 2, 24, 7),
        ("Q", 3, 63, 4),
        ("Q", 4, 16, 2),
        ("Q", 5, 7, 0),
        ("Q(i)", 3, 13, 4),
        ("Q(i)", 4, "3(2 + i)", 1),
        ("x^2 + 23", 3, 1, 1),
        ("2y^2 - 3", 2, 4, 3),  # Kummer: the roots of the units -1, ε and -ε
    ],
)
def test_cyclic_extensions_obey_artins_law(base, degree, conductor, count):
    F = N(base)
    found, group = F.cyclic_extensions(degree, conductor), F.ray_class_group(conductor, narrow=True)
    assert len(found) == len(set(found)) == count and found.proof == "proved"
    primes = [P for P, _ in F.factor(17 * 19 * 29 * 37 * 41 * 73)]
    for K, f in zip(found, found.conductors, strict=True):
        assert (K.base, K.relative_degree, K.is_cyclic) == (F, degree, True)
        assert F.ideal(conductor) in f
        assert {P for P, _ in K.relative_discriminant.factor()} == {P for P, _ in f.factor()}
        frobenius = {}
        for P in primes:
            s = K.factor(P)[0][0].frobenius()
            assert frobenius.setdefault(P.ideal_class(group), s) == s
            assert s.order == 1 or any(P.ideal_class(group))


def test_the_field_of_a_perfect_code_is_found_by_its_conductor():
    F = N("Q(j)")
    assert F.extension("2cos(2pi/7)") in F.cyclic_extensions(3, 7)


@pytest.mark.parametrize(("d", "h"), [(401, 5), (577, 7), (1111, 10), (1297, 11)])
def test_a_real_quadratic_class_field_of_large_prime_degree(d, h):
    K = N(f"t^2 - {d}")
    H = K.hilbert_class_field()
    assert (H.relative_degree, H.relative_discriminant.norm(), H.is_totally_real) == (h, 1, True)
    for P, _ in K.factor(3 * 5 * 7 * 13):
        assert (len(H.factor(P)) == h) == bool(P.is_principal())
