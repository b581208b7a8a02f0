"""The names of lattices, with their sums and powers."""

import pytest
import sympy

import cyclolab as cl


@pytest.mark.parametrize(
    ("text", "summands"),
    [
        *((text, "A1 A1") for text in ("A1^2", "A_1^{2}", "A₁²", "a1 + a1", "A1⊕A1", "A_1A_1")),
        ("A_1^{24}", "A1 " * 24),
        ("E8^2 + A1^3", "E8 E8 A1 A1 A1"),
        (r"$E_7 \oplus A_{17}$", "E7 A17"),
        ("D8+ + E7", "D8+ E7"),
        ("D8+E7", "D8 E7"),
        ("(D_8^+)^2", "D8+ D8+"),
        ("(A2 + A3*)^2*", "A2* A3 A2* A3"),
        ("A2*^2", "A2* A2*"),
        ("Z2^3", "Z6"),
        ("Leech^2", "Leech Leech"),
        *((text, "Z4") for text in ("Z^4", "ℤ⁴", r"\mathbb{Z}^{4}", "z_4", "Z 4 lattice")),
        *((text, "Leech") for text in ("Λ₂₄", r"\Lambda_{24}", "Leech lattice", "L24")),
        ("A_{12}", "A12"),
        ("A_3^{*}", "A3*"),
        ("Coxeter–Todd", "K12"),
    ],
)
def test_a_name_is_the_orthogonal_sum_of_its_parts(text, summands):
    blocks = [cl.named_lattice(name).gram for name in summands.split()]
    for L in (cl.named_lattice(text), cl.Lattice(text)):
        assert L.gram.tolist() == sympy.diag(*blocks).tolist()


def test_a_sum_has_the_roots_of_its_parts_and_prints_its_name():
    L = cl.named_lattice("E_8 E_8 ⊥ A₁³")
    assert (L.kissing_number(), L.determinant, L.construction) == (486, 8, "E8^2 + A1^3")


@pytest.mark.parametrize(
    "text",
    [
        *("A1 2", "A1_2", "A_1_2", "A_{1}2", "A1^2^3", "2A1", "A1^0", "A1^-1", "A1^", "A", ""),
        *("A2*A2", "A2*3", "E8**", "D16+ E8", "E8+", "(A1", "A1)", "A1^{2", "E8 + F4", "Leech2"),
    ],
)
def test_a_name_with_a_stray_part_or_two_readings_is_refused(text):
    with pytest.raises(cl.InputError, match="no lattice named"):
        cl.named_lattice(text)


@pytest.mark.parametrize("text", ["A1^513", "E8^65", "(A1^99)^99999999999", "(" * 99 + "A1"])
def test_a_name_is_held_to_the_limits(text):
    with pytest.raises(cl.LimitExceeded):
        cl.named_lattice(text)
