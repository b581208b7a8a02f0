"""Code files: how they are read, and how a wrong code or a faulty file is diagnosed."""

import pickle
from fractions import Fraction

import numpy as np
import pytest

import cyclolab as cl
from cyclolab.codes.core.verification import PROPERTIES

GOLDEN = {
    "base": '"Q(i)"',
    "extension": '"x^2 - x - 1"',
    "sigma": '"1 - x"',
    "gamma": '"i"',
    "basis": '["1 + i - i*x", "(1 + i - i*x)*x"]',
    "alpha": '"1/5"',
}


def text(**changes):
    return "".join(
        f"{key} = {value}\n" for key, value in (GOLDEN | changes).items() if value is not None
    )


@pytest.fixture
def load(tmp_path):
    def load_content(content):
        (path := tmp_path / "code.toml").write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        return cl.load_code(path)

    return load_content


@pytest.mark.parametrize(
    ("changes", "verdicts", "evidence"),
    [
        ({}, "+++++", "identity"),
        ({"basis": None, "alpha": None, "sigma": None}, "+++++", "identity"),
        ({"basis": None}, "+++++", "identity"),
        ({"basis": '["1 + i - i*x", "(1 + 2i - i*x)*x"]'}, "+++--", "Gram entry (1, 2) is"),
        ({"alpha": None}, "+++++", "5 times the identity matrix; alpha = 1/5 would"),
        ({"alpha": '"x"'}, "+++-+", "not totally positive"),
        ({"gamma": -1}, "+--++", "singular codeword"),
        ({"gamma": '"1 + i"'}, "++++-", "|γ|² is 2"),
        ({"gamma": 0}, "---+-", "singular codeword"),
        ({"gamma": '"x"'}, "+??+-", "must lie in the base"),
        ({"sigma": '"x"'}, "-?--+", "does not generate"),
        ({"sigma": '"2 - x"'}, "+??--", "not an automorphism"),
        ({"basis": '["x", "i*x"]'}, "-----", "linearly dependent"),
        ({"basis": '["1 + i - i*x"]'}, "-+++-", "2 independent QAM symbols in 4"),
        (
            {"extension": '"x^4 - 2 - i"', "sigma": None, "basis": None, "alpha": None},
            "+++-+",
            "totally real or CM",
        ),
        ({"extension": '"x^3 - 2"', "sigma": None, "basis": None}, "?????", "not Galois"),
    ],
)
def test_wrong_codes_load_and_are_diagnosed(load, changes, verdicts, evidence):
    code = load(text(**changes))
    report = code.verify()
    assert (
        "".join({True: "+", False: "-", None: "?"}[getattr(report, name)] for name in PROPERTIES)
        == verdicts
    )
    assert report.is_perfect == (verdicts == "+++++")
    assert evidence in repr(report)
    if (least := report.minimum_determinant) is not None:
        assert any(least.witness)
        assert abs(np.linalg.det(code.encode(least.witness))) ** 2 == pytest.approx(
            float(least.upper), abs=1e-12
        )


def test_unit_volume_undoes_a_scaling(load):
    report = load(text(alpha=7)).verify()
    assert (report.minimum_determinant.lower, report.unit_volume_determinant.lower) == (
        245,
        Fraction(1, 5),
    )


def test_the_examples_that_are_not_perfect(root):
    singular, dense = (
        cl.load_code(root / "examples" / name) for name in ("not-perfect-17.toml", "zeta5-4x4.toml")
    )
    report = singular.verify()
    assert (report.cubic_shaping, report.full_diversity) == (True, False)
    assert abs(np.linalg.det(singular.encode(report.minimum_determinant.witness))) < 1e-9
    report = dense.verify()
    assert (report.cubic_shaping, report.full_diversity, report.unit_volume_determinant.lower) == (
        False,
        True,
        Fraction(1, 125),
    )


TYPED = (
    text(extension='"x² – x – 1"', basis='["1 + i - i·x", "(1 + i - i·x)·x"]', alpha=0.2)
    + "# café\n"
)


@pytest.mark.parametrize(
    "content",
    [
        *(
            TYPED.encode(encoding)
            for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
        ),
        text().replace("x", "θ").replace("eθ", "ex").encode("cp1253"),
        TYPED.replace("\n", "\r\n"),
        text().upper(),
        text().replace("gamma", "Gamma"),
        text(gamma="“i”"),
    ],
    ids=range(10),
)
def test_the_file_reads_the_same_however_it_was_saved(load, content):
    assert load(content).encode(np.eye(4)) == pytest.approx(load(text()).encode(np.eye(4)))


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (text().replace("gamma", "gama"), "'gama' is unknown: did you mean 'gamma'"),
        (text(gamma=None), "'gamma' is missing"),
        (text(GAMMA=1), "'gamma' is given twice"),
        (text(gamma="i"), "gamma = i"),
        (text(gamma='"j"'), "gamma: j is not in"),
        (text(gamma="true"), "gamma: expected text"),
        (text(alpha="nan"), "alpha: expected text"),
        (text(basis='["1", "x +"]'), "basis, element 2"),
        (text(basis='"x"'), "basis: expected a list"),
        (text(extension='"x^2 + 1"'), "extension: .* reducible"),
        (text(format=2), "format 2"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not valid TOML"),
    ],
    ids=range(12),
)
def test_an_unreadable_file_names_the_key(load, content, reason):
    with pytest.raises(cl.InputError, match=reason):
        load(content)


@pytest.mark.parametrize(
    "content",
    [
        (text(basis='["1 + i - i×x", "(1 + i - i × x)×x"]', alpha='"1÷5"') + "# é").encode(
            "cp1252"
        ),
        (text().replace("x", "χ").replace("eχ", "ex") + "# λόγος").encode("cp1253"),
    ],
    ids=["western", "greek"],
)
def test_a_byte_is_a_product_or_a_letter_as_the_formulas_need(load, content):
    assert load(content).encode(np.eye(4)) == pytest.approx(load(text()).encode(np.eye(4)))


def test_an_undefined_letter_makes_no_code(load):
    with pytest.raises(cl.InputError, match="extension: φ is not defined"):
        load('base = "Q(i)"\nextension = "phi"\ngamma = "i"')
    with pytest.raises(cl.InputError, match="element 2: θ is not defined"):
        load(text(basis='["1", "theta"]'))


@pytest.mark.parametrize("written", [hex(2**16000), "1" + "0" * 5000], ids=["hex", "decimal"])
def test_a_gamma_of_thousands_of_digits_is_read(load, written):
    code = load(text(gamma=written))
    assert code.algebra.gamma == (2**16000 if "x" in written else 10**5000)
    assert "2×2 code" in repr(code) and code.verify().uniform_energy is False
    with pytest.raises(cl.InputError, match="is not known"):
        load(text(format=written))


@pytest.mark.parametrize(
    ("lines", "fault"),
    [
        ('extension = "x^3 - 2"\ngamma = 3', "not Galois"),
        ('extension = "x^2 - 5"\ngamma = 0', "gamma must not be zero"),
        ('extension = "x^2 - 5"\ngamma = "i"\nsigma = "x + 1"', "not an automorphism"),
        ('extension = "x^2 - 5"\ngamma = "i"\nbasis = ["x", "i*x"]', "linearly dependent"),
        ('extension = "x^2 - 5"\ngamma = -1', None),
        ('extension = "x^2 - 5"\ngamma = "i"\nbasis = ["x"]', None),
    ],
)
def test_a_faulty_file_is_a_diagnosis_and_a_poor_code_is_not(tmp_path, lines, fault):
    (tmp_path / "code.toml").write_text(f'base = "Q(i)"\n{lines}')
    code = pickle.loads(pickle.dumps(cl.load_code(tmp_path / "code.toml")))
    assert isinstance(code, cl.CodeDiagnosis) == (fault is not None)
    assert not code.verify().is_perfect and (fault is None or fault in code.fault)
