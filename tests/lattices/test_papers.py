"""The tables and worked examples of the three papers on lattices."""

import cyclolab as cl


def test_a_kronecker_product_has_a_basis_in_the_compositum():
    L = cl.rotation(6, "mixed")
    assert cl.IdealLattice.from_basis(L.field, L.basis, L.alpha).gram.is_Identity
    assert L.field.discriminant == 5**3 * 7**4
