"""Codes of cyclic algebras, and the perfect ones of every size."""

from fractions import Fraction

import numpy as np
import pytest
from support.codes import MINIMA, squared_determinant

import cyclolab as cl


@pytest.mark.parametrize(
    ("p", "reason"), [(17, "i is a norm"), (7, "i is a norm"), (2, "i is a norm"), (21, "prime")]
)
def test_other_p_are_refused_with_the_reason(p, reason):
    with pytest.raises(cl.InputError, match=reason):
        cl.perfect_code(2, p=p)


@pytest.mark.parametrize("n", range(2, 17))
def test_every_size_keeps_energy_and_has_its_bound(n, monkeypatch):
    if n not in MINIMA:
        monkeypatch.delattr("cyclolab.fields.core.absolute.AbsoluteModel.bnf")
    code, rng = cl.perfect_code(n), np.random.default_rng(n)
    symbols = rng.integers(-1, 2, (40, n * n, 2)) @ [
        1,
        1j if code.alphabet == "QAM" else np.exp(2j * np.pi / 3),
    ]
    symbols[:, 0] = 1
    report = code.verify()
    least = report.minimum_determinant
    assert report.is_perfect
    assert np.linalg.norm(code.encode(symbols), axis=(1, 2)) == pytest.approx(
        np.linalg.norm(symbols, axis=1)
    )
    assert (abs(code.dispersion_matrices()[0]) ** 2).sum(axis=0) == pytest.approx(np.ones((n, n)))
    # A witness is nearly singular, so doubles can only tell the bound from its next multiple.
    assert least.is_exact
    assert squared_determinant(code, least.witness) == pytest.approx(
        float(least.upper), rel=1e-9 if n in MINIMA else 0.2, abs=0
    )
    # The bound comes from the determinants' being multiples of one number.
    multiples = squared_determinant(code, symbols) / float(least.lower)
    assert multiples.min() > 0.999
    assert n > 5 or multiples == pytest.approx(multiples.round(), abs=1e-3)
    assert least.lower >= {5: Fraction(1, 11**4 * 5**4), 7: Fraction(1, 29**6 * 5**6)}.get(
        n, least.lower
    )
    assert ("not an integer" in repr(code)) == (n not in MINIMA)


def test_a_cyclic_code_from_a_real_rotation():
    K = cl.NumberField("Q(i)").extension("2cos(2pi/11)")
    report = cl.CyclicCode(cl.CyclicAlgebra(K, "1 + i"), cl.rotation(5)).verify()
    assert (report.cubic_shaping, report.uniform_energy, report.is_perfect) == (True, False, False)
    assert report.minimum_determinant.lower == Fraction(1, 11**4)
    assert report.unit_volume_determinant.lower == Fraction(1, 11**4 * 4)
    with pytest.raises(cl.InputError, match="dimension 3"):
        cl.CyclicCode(cl.CyclicAlgebra(K, 2), cl.rotation(3))


def test_alamoutis_code_is_a_cyclic_code_over_q():
    K = cl.NumberField("Q(i)")
    code = cl.CyclicCode(cl.CyclicAlgebra(K, -1), cl.IdealLattice(K))
    assert code.encode([1, 2, 3, 4]) == pytest.approx(
        np.array([[1 + 2j, 3 + 4j], [-3 + 4j, 1 - 2j]])
    )
    report = code.verify()
    assert (code.alphabet, report.full_rate, report.minimum_determinant.lower) == ("PAM", False, 1)
