"""Subfields, and fields compared as subfields of the complex numbers."""

import cyclolab as cl


def test_fields_are_equal_as_subfields_of_the_complex_numbers():
    real, other = cl.NumberField("x^3 - 2"), cl.NumberField("x^3 - 2", root=1j)
    assert len({real, cl.NumberField("Q(cbrt(4))"), other}) == 2
    assert real.compositum(other) == cl.NumberField("Q(cbrt(2), j)")


def test_subfields_lie_in_the_field():
    K = cl.NumberField("Q(cbrt(2), j)")
    found = K.subfields()
    assert [F.degree for F in found] == [1, 2, 3, 3, 3, 6]
    assert len(set(found)) == 6
    assert all(F.generator in K for F in found[1:])


def test_cyclic_subfields_have_the_conductor_discriminant():
    assert [K.discriminant for K in cl.cyclic_subfields(31, 5)] == [31**4]
    assert [abs(K.discriminant) for K in cl.cyclic_subfields(16, 4)] == [2048, 2048]
    assert cl.cyclic_subfields(8, 4) == cl.cyclic_subfields(7, 4) == []
