"""The certificates that an algebra writes, and the algebras that have none."""

import pytest

import cyclolab as cl


def test_the_base_is_mapped_by_its_place_in_the_complex_numbers():
    F = cl.NumberField("y^2 + 1", root=-1j)
    found = cl.CyclicAlgebra(F.extension("t^2 - 2 - y"), "3y").certificate()
    assert (found["base"], found["extension"], found["gamma"]) == ("Q(i)", "x^2 - 2 + i", "-3*i")


def test_other_bases_have_no_certificate():
    with pytest.raises(cl.InputError, match="no certificate for this base"):
        cl.CyclicAlgebra(cl.NumberField("y^2 + 5").extension("i"), 3).certificate()


def test_no_certificate_is_written_past_the_checkers_degree():
    with pytest.raises(cl.LimitExceeded, match="limit of 128"):
        cl.CyclicAlgebra("Q(zeta131)", 2).certificate()
