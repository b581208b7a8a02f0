"""The certificates that an algebra writes, and the algebras that have none."""

import pytest
import sympy

import cyclolab as cl
from cyclolab.fields.theory import monogenic


def test_the_base_is_mapped_by_its_place_in_the_complex_numbers():
    F = cl.NumberField("y^2 + 1", root=-1j)
    found = cl.CyclicAlgebra(F.extension("t^2 - 2 - y"), "3y").certificate()
    assert (found["base"], found["extension"], found["gamma"]) == ("Q(i)", "x^2 - 2 + i", "-3*i")


@pytest.mark.parametrize(
    ("base", "discriminant"),
    [
        ("3y^2 - 7", 21),
        ("y^2 + 45", -20),
        ("sqrt(10^20 + 39)", 4 * (10**20 + 39)),
        ("i, sqrt(2)", 2**8),
        ("i, sqrt(5)", 400),
        ("sqrt(2), sqrt(3)", 2304),
        ("cos(2pi/11)", 11**4),
        ("zeta5 + 2zeta5^2", 125),
        ("y^3 - 16", -108),
        # A root is 1000·∛4 + ∛2.
        ("y^3 - 6000y - 4000000002", -108),
    ],
)
def test_a_generator_of_the_integers_is_found(base, discriminant):
    A = cl.CyclicAlgebra(cl.NumberField(base).extension("sqrt(-11)"), "-3")
    found = A.certificate()
    assert sympy.discriminant(sympy.sympify(found["base"])) == discriminant
    assert f"has index {A.index}:" in cl.check_certificate(found).reason


def test_thues_equation_finds_a_generator_that_is_not_short(monkeypatch):
    monkeypatch.setattr(monogenic, "_short", lambda field: ())
    found = cl.CyclicAlgebra(cl.NumberField("y^3 - 54").extension("i"), 3).certificate()
    assert sympy.discriminant(sympy.sympify(found["base"])) == -108


@pytest.mark.parametrize(
    ("base", "reason"),
    [("y^3 - y^2 - 2y - 8", "none, as 2 divides the index"), ("y^3 - 175", "none was found")],
)
def test_other_bases_have_no_certificate(base, reason):
    with pytest.raises(cl.InputError, match=f"no certificate for this base.*{reason}"):
        cl.CyclicAlgebra(cl.NumberField(base).extension("i"), 3).certificate()


def test_no_certificate_is_written_past_the_checkers_degree():
    with pytest.raises(cl.LimitExceeded, match="limit of 128"):
        cl.CyclicAlgebra("Q(zeta131)", 2).certificate()
