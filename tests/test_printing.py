"""Results as people see them: all digits, whole words, and letters that are defined."""

import pickle
import re
from fractions import Fraction

import mpmath
import pytest

import cyclolab as cl
from cyclolab.notation.writing import wrapped

ROOT_OF_TWO = "1.41421356237309504880168872420969807856967"


def test_a_precise_number_prints_its_digits():
    root = cl.NumberField("x^2 - 2").generator
    values = [
        root.numeric(150),
        root.embeddings(150),
        (cl.NumberField("Q(zeta8)")("sqrt(2)*i")).numeric(150),
        cl.Lattice([[2]]).generator_matrix(150),
        cl.Lattice([[2]]).generator_matrix(150)[0, 0],
        cl.SpaceTimeCode([[["sqrt(2)"]]]).dispersion_matrices(150),
    ]
    assert all(ROOT_OF_TWO in write(value) for value in values for write in (str, repr))
    assert mpmath.mp.dps == 15 and f"{values[0]:.30f}" == "1.414213562373095048801688724210"


def test_a_precise_number_is_still_that_of_mpmath():
    R = cl.rotation(2).generator_matrix(200)
    z = cl.NumberField("Q(j)").generator.numeric(200)
    assert isinstance(R, mpmath.matrix) and isinstance(R[0, 1], mpmath.mpf)
    with mpmath.workprec(200):
        assert mpmath.norm(R.T * R - mpmath.eye(2)) < 1e-58 and abs(z**3 - 1) < 1e-58
        assert mpmath.norm(R[:, 0]) == pytest.approx(1) == abs(mpmath.det(R))
    for number, kind in ((z, mpmath.mpc), (R[0, 0], mpmath.mpf)):
        again = pickle.loads(pickle.dumps(number))
        assert type(again) is kind and again == number


def test_only_an_exact_minimum_is_a_float():
    assert float(cl.perfect_code(2).minimum_determinant()) == 0.2
    assert float(cl.rotation(2).product_distance()) == pytest.approx(5**-0.5)
    with pytest.raises(TypeError, match="between 1 and 2"):
        float(cl.Minimum(Fraction(1), Fraction(2), ()))


def test_an_algebra_and_a_lattice_define_their_letters():
    K = cl.NumberField("Q(j)").extension("2cos(2pi/7)")
    A = cl.CyclicAlgebra(K, "j")
    for value in (A, A.natural_order()):
        assert "θ = 2cos(2π/7)" in repr(value)
    for value in (A, A.natural_order(), cl.cubic_lattice(K)):
        assert r"\theta = 2 \cos(2\pi/7)" in value._repr_latex_()


def test_long_results_wrap_between_words_in_jupyter_and_stay_text(tmp_path):
    (path := tmp_path / f"<img src=x> & {'long ' * 20}.txt").write_text("2 0\n1 3\n")
    page = cl.load_lattice(path, "rows")._repr_html_()
    assert "pre-wrap" in page and "&lt;img" in page and "<img" not in page
    table = cl.named_code("silver").verify()._repr_html_()
    assert len(re.findall("<tr>", table)) == 7 and "1/7 (exact)" in table
    assert cl.perfect_code(2).minimum_determinant()._repr_html_() is None
    assert cl.rotation(5)._repr_html_() is None


def test_a_paragraph_does_not_break_in_an_ideal_or_an_equation():
    for padding in range(80, 100):
        text = "x" * padding + " (1 + i) has y = 3 and more"
        lines = wrapped(text)
        assert " ".join(lines) == text and max(map(len, lines)) <= 100
        assert all(any(part in line for line in lines) for part in ("(1 + i)", "y = 3"))
