"""The rotations that the catalogue and the families give."""

import csv

import numpy as np
import pytest

import cyclolab as cl
from cyclolab.lattices.constructions import catalogue


@pytest.mark.parametrize("n", [*range(1, 65), 67, 96])
def test_every_rotation_is_orthogonal_and_its_witness_attains_the_distance(n):
    L = cl.rotation(n)
    R, distance = L.generator_matrix(), L.product_distance()
    assert np.abs(R.T @ R - np.eye(n)).max() < 1e-13
    assert distance.is_exact
    assert np.abs(R @ np.array(distance.witness)).prod() == pytest.approx(
        float(distance.upper), rel=1e-8, abs=0
    )


def test_the_catalogue_lies_between_the_floors_and_odlyzkos_bounds(data):
    assert set(catalogue._stored()) == set(map(str, range(2, 65)))
    with (data / "rotation-floors.csv").open() as file:
        for row in csv.DictReader(file):
            root = float(cl.rotation(int(row["n"])).product_distance().lower) ** (1 / int(row["n"]))
            assert float(row["floor"]) <= root <= float(row["bound"])


def test_the_catalogue_needs_no_class_group_and_no_search(python):
    assert (
        python("""
        import sys
        import cyclolab as cl
        from cyclolab.fields.core.absolute import AbsoluteModel
        del AbsoluteModel.bnf
        exact = all(cl.rotation(n).product_distance().is_exact for n in range(2, 33))
        print(exact, "numba" in sys.modules)
    """)
        == "True False"
    )


def test_a_kronecker_product_has_a_basis_in_the_compositum():
    L = cl.rotation(6, "mixed")
    assert cl.IdealLattice.from_basis(L.field, L.basis, L.alpha).gram.is_Identity
    assert L.field.discriminant == 5**3 * 7**4
