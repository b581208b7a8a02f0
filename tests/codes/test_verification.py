"""Rate, energy, shaping and volume against their definitions on the real basis, in NumPy."""

import tempfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.fields import N

import cyclolab as cl


def from_file(**keys):
    with tempfile.TemporaryDirectory() as folder:
        lines = (f"{key} = {value!r}\n" for key, value in keys.items())
        (path := Path(folder) / "code.toml").write_text("".join(lines))
        return cl.load_code(path)


def agrees_with_the_definitions(code, layer=None):
    """``layer`` is the number of symbols in a layer, if the code has layers."""
    units = [1] if code.alphabet == "PAM" else [1, 1j]
    words = code.encode([unit * row for row in np.eye(code.symbols) for unit in units])
    flat = words.reshape(len(words), -1)
    real = np.hstack([flat.real, flat.imag])
    gram = real @ real.T
    gain = gram[0, 0] or 1
    gram, identity = gram / gain, np.eye(len(real))
    is_lattice = np.linalg.matrix_rank(real, tol=1e-9) == len(real)
    is_isometry = np.allclose(gram, identity)
    energies = (abs(words) ** 2).sum(axis=0)
    size = len(real) if layer is None else layer * len(units)
    report = code.verify()

    assert report.full_rate == (is_lattice and real.shape[0] == real.shape[1])
    assert report.uniform_energy == np.allclose(energies, energies[0, 0])
    if "stands in" not in report.evidence["cubic_shaping"]:
        assert report.cubic_shaping == np.allclose(gram[:size, :size], identity[:size, :size])
    if report.cubic_shaping:
        assert is_isometry == ("no isometry" not in report.evidence["cubic_shaping"])
    assert code.is_information_lossless == (is_isometry and report.full_rate)
    rows = np.einsum("krc,ksc->krs", words, words.conj())
    spread = rows.reshape(code.symbols, len(units), *rows.shape[1:]).mean(axis=1)
    is_even = np.allclose(spread / gain, np.eye(code.shape[0]) / code.shape[0])
    assert code.is_trace_orthonormal == (is_isometry and is_even)

    least, scaled = report.minimum_determinant, report.unit_volume_determinant
    word = code.encode([complex(s) for s in least.witness])
    assert any(least.witness)
    assert np.linalg.det(word @ word.conj().T) == pytest.approx(float(least.upper), abs=1e-6)
    assert (scaled is not None) == is_lattice
    if is_lattice:
        factor = np.linalg.det(gain * gram) ** (code.shape[0] / len(real))
        assert float(scaled.upper) * factor == pytest.approx(float(least.upper))
    else:
        assert report.nonvanishing_determinant is False


@st.composite
def matrix_codes(draw):
    rows, columns = draw(st.sampled_from([(1, 1), (1, 2), (2, 2)]))
    numbers = [0, 0, 0, 1, -1, "i", "-i", "1/sqrt(2)", "-1/sqrt(2)", "i/sqrt(2)", "1/2", "j"]
    entry = st.sampled_from(draw(st.lists(st.sampled_from(numbers), min_size=2, max_size=4)))
    count = draw(st.integers(1, min(2 * rows * columns, 4)))

    def matrices():
        return [[[draw(entry) for _ in range(columns)] for _ in range(rows)] for _ in range(count)]

    kind = draw(st.sampled_from(["QAM", "HEX", "PAM"]))
    return cl.SpaceTimeCode(matrices(), matrices() if draw(st.booleans()) else None, kind)


@settings(max_examples=80)
@given(matrix_codes())
def test_codes_given_by_matrices(code):
    agrees_with_the_definitions(code)


FIELDS = [
    ("Q", "x^2 + 1", "-x", "2"),
    ("Q", "x^2 - x - 1", "1 - x", "3"),
    ("Q(i)", "x^2 - x - 1", "1 - x", "i"),
    ("Q(i)", "x^2 - i", "-x", "i"),
    ("Q(j)", "x^2 + 1", "-x", "j"),
    ("Q(sqrt(-7))", "x^2 + 1", "-x", "sqrt(-7)"),
    ("Q(sqrt(5))", "x^2 + 1", "-x", "sqrt(5)"),
    ("Q(zeta8)", "x^2 - x - 1", "1 - x", "zeta8"),
]


@st.composite
def files(draw):
    base, extension, sigma, w = draw(st.sampled_from(FIELDS))
    bases = [["1", "x"], ["1"], ["1", w], ["1 + x", "x - 1"], ["1", w, "x", f"{w}*x"], ["x", "0"]]
    return {
        "base": base,
        "extension": extension,
        "sigma": draw(st.sampled_from([sigma, sigma, sigma, "x", "2 - x"])),
        "gamma": draw(st.sampled_from(["-1", w, f"2 + {w}", "0", "x"])),
        "basis": draw(st.sampled_from(bases)),
        "alpha": draw(st.sampled_from(["1", "1/2", "1/2", "1/5"])),
    }


@settings(max_examples=80)
@given(files())
def test_codes_from_files_with_true_and_faulty_data(keys):
    agrees_with_the_definitions(from_file(**keys), len(keys["basis"]))


@pytest.mark.parametrize(
    "make",
    [
        lambda: cl.dispersion_code(2, 4),
        lambda: cl.dispersion_code(3, 3),
        lambda: cl.linear_code(2, 4, 2),
        lambda: cl.diagonal_code(cl.rotation(3), "HEX"),
        lambda: cl.diagonal_code(cl.rotation(2), "PAM"),
        lambda: cl.diagonal_code(cl.rotation(4, "half-diversity")),
        lambda: cl.diagonal_code(cl.rotation(2, "half-diversity")),
        lambda: cl.diagonal_code(cl.cyclotomic_lattice(6, 2)),
        lambda: cl.diagonal_code(cl.cyclotomic_lattice(6, 2), "PAM"),
        lambda: cl.diagonal_code(cl.unitary_rotation(2, 4), "PAM"),
        lambda: cl.diagonal_code(cl.IdealLattice(N("x^2 - 2"), 3)),
    ],
)
def test_built_in_codes(make):
    agrees_with_the_definitions(make())


def test_a_real_symbol_is_its_own_conjugate():
    report = cl.SpaceTimeCode([[[1, 1]]], [[[1, -1]]], "PAM").verify()
    assert report.uniform_energy is False
    assert "energy 4, but entry (1, 2) has 0" in report.evidence["uniform_energy"]


def test_real_symbols_fill_a_base_without_i_or_j():
    basis = ["1", "sqrt(-7)", "x", "sqrt(-7)*x"]
    code = from_file(base="Q(sqrt(-7))", extension="x^2 + 1", gamma=-1, basis=basis)
    assert code.verify().full_rate is True


def test_a_code_that_is_not_discrete_is_told_from_one_that_is_not_injective():
    dense, folded = (cl.SpaceTimeCode([[[1]], [[a]]]).verify() for a in ("sqrt(2)", "2 + i"))
    assert "injective, but its image is not discrete" in dense.evidence["full_rate"]
    assert "different symbols give the same codeword" in folded.evidence["full_rate"]
    assert dense.full_diversity is not False and folded.full_diversity is False


def test_the_evidence_tells_an_orthonormal_layer_from_an_isometry():
    keys = {"base": "Q(i)", "extension": "x^2 - i", "basis": ["1", "x"], "alpha": "1/2"}
    code = from_file(gamma="2 + i", **keys)
    layered = code.verify()
    plain = cl.SpaceTimeCode(code.dispersion_matrices(exact=True)[0]).verify()
    assert (layered.cubic_shaping, plain.cubic_shaping) == (True, False)
    assert "layer is orthonormal" in layered.evidence["cubic_shaping"]
    assert all("no isometry" in r.evidence["cubic_shaping"] for r in (layered, plain))


def test_a_large_base_gives_one_block():
    report = from_file(base="Q(zeta8)", extension="x^2 - x - 1", gamma="zeta8").verify()
    assert "one block of the 2" in repr(report) and "from Z[i] only" in repr(report)
