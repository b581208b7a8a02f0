"""Fields built on one another."""

import pickle

import pytest
from support.fields import N

import cyclolab as cl
from cyclolab.engine import core
from cyclolab.fields.core.model import store


@pytest.mark.parametrize(
    ("base", "extension", "letters"),
    [("x^2 + 1", "t^2 - x", "Q(x, t)"), ("t^2 + 1", "y^2 - t", "Q(t, y)")],
)
def test_any_letters_in_a_tower(base, extension, letters):
    K = cl.NumberField(base).extension(extension)
    assert cl.NumberField("Q(zeta8)") == K
    assert repr(K).startswith(letters)
    assert (K.discriminant, str(K.generator**2), K.relative_discriminant.norm()) == (
        256,
        base[0],
        16,
    )


@pytest.mark.parametrize(
    ("base", "extension", "degree"),
    [
        ("Q(i)", "θ² - θ - 1", 2),
        ("Q(i)", "θ^4 - i", 4),
        ("Q(i)", "θ = sqrt(5)", 2),
        ("Q(sqrt(5))", "x^3 - theta", 3),
        ("Q(sqrt(5))", "sqrt(theta)", 2),
    ],
)
def test_theta_is_free_for_use_over_a_base_that_does_not_print_it(base, extension, degree):
    assert cl.NumberField(base).extension(extension).relative_degree == degree


def test_a_tall_tower():
    K = cl.NumberField("Q")
    for polynomial in ("a^2 - 2", "b^2 - 2 - a", "c^2 - 2 - b", "d^2 - 2 - c"):
        K = K.extension(polynomial)
    assert cl.NumberField("Q(cos(pi/32))") == K
    assert (K.discriminant, K("d").relative_norm(), K("d").norm()) == (2**79, K("-2 - c"), 2)
    assert K.different.norm() == 2**79


def test_several_generators_over_a_base():
    K = cl.NumberField("Q(i)").extension("sqrt(3), 2cos(2pi/7)")
    assert (K.relative_degree, K.is_cyclic, str(K("i*sqrt(3)*theta"))) == (6, True, "i√3·θ")
    assert K("theta + sqrt(3)").relative_trace() == -2


@pytest.mark.parametrize("number", ["sqrt(-1)", "i", "2 + 3i"])
def test_a_trivial_extension_keeps_its_number(number):
    K = N("Q(i)").extension(number)
    assert K.relative_degree == 1 and K.generator == K("theta") == N("Q(i)")(number)
    assert repr(K).endswith(f"θ = {N('Q(i)')(number)}")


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


def test_a_store_belongs_to_one_field_and_is_not_pickled():
    first, second = store("first", list), store("second", list)
    K, L = core(N("x^2 - 2")), core(N("x^2 - 3"))
    first(K).append(1)
    assert first(K) == [1]
    assert first(L) == second(K) == first(pickle.loads(pickle.dumps(K))) == []
