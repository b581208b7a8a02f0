"""Cyclic algebras: their data, arithmetic and discriminants."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.algebras import algebra

import cyclolab as cl


@pytest.mark.parametrize(
    ("field", "gamma", "sigma", "reason"),
    [
        ("x^3 - 2", 3, None, "not Galois"),
        ("Q(sqrt2, sqrt3)", 3, None, "group is not cyclic"),
        ("Q(i)", 0, None, "must not be zero"),
        ("x^2 - 2", "x", None, "must lie in the base"),
        ("Q(zeta5)", 2, "zeta5^4", "order 2, so it does not generate"),
        ("2cos(pi/14)", 2, "theta^2 - 2", "not an automorphism"),
    ],
)
def test_bad_data_get_an_error_that_says_which(field, gamma, sigma, reason):
    with pytest.raises(cl.InputError, match=reason):
        cl.CyclicAlgebra(field, gamma, sigma)


@settings(max_examples=15)
@given(st.lists(st.integers(-5, 5), min_size=18, max_size=18))
def test_matrices_represent_the_algebra(numbers):
    A = algebra("Q(j)", "2cos(2pi/7)", "j")
    texts = ["{} + ({})j*theta + ({})theta^2".format(*numbers[k : k + 3]) for k in range(0, 18, 3)]
    a, b = A.element(texts[:3]), A.element(texts[3:])
    assert ((a * b).matrix() == a.matrix() @ b.matrix()).all()
    assert (a * b).reduced_norm() == a.reduced_norm() * b.reduced_norm()
    assert (a * b).reduced_trace() == (b * a).matrix().trace()
    assert not a or a * a.inverse() == a.inverse() * a == 1
    # Example 3 of the paper on perfect codes.
    (x, y, z), s, g = a.coefficients, A.sigma, A.gamma
    norms = x.relative_norm() + g * y.relative_norm() + g**2 * z.relative_norm()
    assert a.reduced_norm() == norms - g * (x * s(y) * s(s(z))).relative_trace()


def test_the_defining_relations():
    A = algebra("Q(i)", "2cos(2pi/15)", "i")
    e, theta = A.element([0, 1]), A.field("theta")
    assert e * theta == (theta**2 - 2) * e
    assert e**4 == A.gamma
    with pytest.raises(cl.InputError, match="at most 4"):
        A.element([1] * 5)


@pytest.mark.parametrize(
    ("extension", "gamma"), [("x^2 + 1", -1), ("x^2 + x + 1", 2), ("x^3 + x^2 - 2*x - 1", 6)]
)
def test_discriminants_against_the_trace_form_and_pari(gp, extension, gamma):
    A = algebra("Q", extension, gamma)
    n = A.degree
    basis = [A.element([0] * k + [w]) for k in range(n) for w in A.field.integral_basis]
    traces = [int((a * b).reduced_trace().trace()) for a in basis for b in basis]
    assert A.natural_order_discriminant.norm() == abs(gp.matrix(n * n, n * n, traces).matdet())
    peer = gp(
        f"algdisc(alginit(rnfinit(nfinit(y), {extension}), "
        f"[{A.sigma(A.field.generator)._text('ascii')}, {gamma}]))"
    )
    assert A.maximal_order_discriminant.norm() * n ** (n * n) == abs(peer)
    assert A.is_natural_order_maximal == (gamma == 2)
