"""A certificate is visibly about one object, and can be compared with the user's."""

import copy
import json

import numpy as np
import pytest
import sympy

import cyclolab as cl
from cyclolab.cli.main import run

check = cl.check_certificate
ALAMOUTI = "[s1, -conj(s2); s2, conj(s1)]"
SUBJECTS = {
    "algebra": lambda: cl.CyclicAlgebra("Q(i)", 3),
    "other gamma": lambda: cl.CyclicAlgebra("Q(i)", 7),
    "other field": lambda: cl.CyclicAlgebra("Q(sqrt(2))", 3),
    "other centre": lambda: cl.CyclicAlgebra(cl.NumberField("Q(j)").extension("sqrt(2)"), 3),
    "rotation": lambda: cl.rotation(3),
    "other basis": lambda: cl.IdealLattice(cl.rotation(3).field),
    "complex": lambda: cl.rotation(3, base="Q(j)"),
    "paired": lambda: cl.named_lattice("E8"),
    "layers": lambda: cl.perfect_code(2),
    "hexagonal": lambda: cl.perfect_code(3),
    "order": lambda: cl.densest_code(2),
    "blocks": lambda: cl.order_code(cl.quaternion_algebra("Q(sqrt5)", -1, -1).maximal_order()),
    "matrices": lambda: cl.named_code("silver"),
    "real symbols": lambda: cl.code_from_formula("[s1, -s2; s2, s1]", alphabet="PAM"),
    "complex symbols": lambda: cl.code_from_formula("[s1, -s2; s2, s1]"),
}


@pytest.mark.parametrize("name", SUBJECTS)
def test_only_the_certified_object_is_valid(name):
    certificate = SUBJECTS[name]().certificate()
    assert [other for other, make in SUBJECTS.items() if check(certificate, make())] == [name]


@pytest.mark.parametrize("ending", ["npy", "json", "tex"])
@pytest.mark.parametrize(
    "name", ["rotation", "complex", "paired", "hexagonal", "order", "blocks", "real symbols"]
)
def test_an_export_is_the_certified_object(name, ending, tmp_path):
    subject = SUBJECTS[name]()
    cl.export(subject, path := tmp_path / f"subject.{ending}")
    assert "compared: it is the" in check(subject.certificate(), path).reason
    if ending == "npy":
        array = np.load(path)
        array.flat[np.argmax(abs(array))] *= 1 + 1e-9
        np.save(path, array)
        assert "not about" in check(subject.certificate(), path).reason


@pytest.mark.parametrize(
    "other",
    [
        "[s1, -conj(s2); s2, (1 + 10^(-400))*conj(s1)]",
        "[s1, -conj(s2); s2, sqrt(1 + 10^(-400))*conj(s1)]",
        "[-s1, conj(s2); s2, conj(s1)]",
        "[s1, s2; -conj(s2), conj(s1)]",
        "[s1, -conj(s2) + 10^(-300)*s1; s2, conj(s1)]",
    ],
)
def test_a_small_difference_is_found(other):
    certificate = cl.code_from_formula(ALAMOUTI).certificate()
    assert (
        "not about the given code: entry" in check(certificate, cl.code_from_formula(other)).reason
    )


def test_an_exact_generator_matrix_is_compared_up_to_its_rows():
    certificate = cl.IdealLattice.from_basis("x^2 - 2", [1, "x"]).certificate()
    assert "exactly" in check(certificate, cl.MatrixLattice("[1, -sqrt2; -1, -sqrt2]")).reason
    others = ["[1, sqrt2; 1, -2sqrt2]", "[sqrt2, 1; -sqrt2, 1]"]
    scale = 1 + sympy.Rational(1, 10**200)
    others.append((sympy.Matrix([[1, sympy.sqrt(2)], [1, -sympy.sqrt(2)]]) * scale).tolist())
    assert not any(check(certificate, cl.MatrixLattice(other)) for other in others)
    assert "only a Gram matrix" in check(certificate, cl.Lattice([[2, 0], [0, 4]])).reason
    with pytest.raises(cl.InputError, match="against must be"):
        check(certificate, 3)


def test_a_long_codeword_shows_its_scale():
    code = cl.named_code("yang-belfiore")
    rows = np.array([1000, sympy.Rational(1, 1000), 1, 1])[:, None]
    scaled = cl.SpaceTimeCode(*(M * rows for M in code.dispersion_matrices(exact=True)))
    plain, other = code.certificate(), scaled.certificate()
    assert "energies 2, 2, 2, 2," in check(plain).reason
    assert "energies 2000000, 1/500000, 2, 2," in check(other).reason
    assert check(other, scaled) and not check(other, code)
    assert "too long" in check(plain).reason and "too long" not in check(plain, full=True).reason


def test_an_irrational_minimum_names_its_root(data):
    codes = {k: cl.code_from_formula(f"2cos({k}pi/7)*{ALAMOUTI}") for k in (2, 4, 6)}
    for k, code in codes.items():
        certificate = code.certificate()
        assert f"about {(2 * np.cos(k * np.pi / 7)) ** 4:.6g}\n" in check(certificate).reason
        assert [m for m, other in codes.items() if check(certificate, other)] == [k]
    assert check(data / "certificate-3.json", codes[2])
    unnamed = {key: value for key, value in certificate.items() if key != "roots"}
    assert not check(unnamed) and not check(certificate | {"format": 2})
    assert check(unnamed | {"format": 2}).reason.count(" or ") == 2
    for letter, parts in (("a", ["-1.8", "0"]), ("a", ["0", "0"]), ("i", ["0", "-1"]), ("a", 1)):
        false = copy.deepcopy(certificate)
        false["roots"][letter] = parts
        assert not check(false)


def test_a_letter_has_one_meaning():
    certificate = cl.named_code("alamouti").certificate()
    renamed = json.loads(json.dumps(certificate).replace('"i"', '"w"').replace("i^2", "w^2"))
    renamed["conjugates"] = {"w": "-w"}
    renamed["images"] = json.loads(json.dumps(renamed["images"]).replace("i", "w"))
    assert "Z[v] (with v = w, of order 4)" in check(renamed).reason


@pytest.mark.parametrize("options", [[], ["--time-limit", "100"]])
def test_the_command(options, tmp_path, capsys):
    code = cl.named_code("yang-belfiore")
    (proof := tmp_path / "proof.json").write_text(json.dumps(code.certificate()))
    cl.export(code, own := tmp_path / "own.npy")
    assert run(["check", str(proof), "--full", "--against", str(own), *options]) == 0
    assert "too long" not in (out := capsys.readouterr().out) and "within its rounding" in out
    assert run(["check", str(proof), "--against", "alamouti", *options]) == 1
    assert run(["check", str(proof), "--against", str(tmp_path / "none.npy"), *options]) == 2


def test_a_table_of_few_digits_a_name_and_another_ring(tmp_path):
    L = cl.rotation(3)
    assert check(L.certificate(), cl.MatrixLattice(L.generator_matrix().round(3)))
    assert not check(L.certificate(), cl.MatrixLattice(L.generator_matrix().round(3) + 0.003))
    assert check(cl.named_lattice("E8").certificate(), "E8") and not check(L.certificate(), "E8")
    assert not check(cl.named_code("alamouti").certificate(), cl.diagonal_code(cl.rotation(2)))
    M = cl.realize_lattice("Z2", cl.NumberField("Q(sqrt(-2))").extension("x^2 - 5"))
    cl.export(M, tmp_path / "M.npy")
    assert check(M.certificate(), tmp_path / "M.npy")


def test_a_certificate_settles_whether_a_file_is_by_rows(tmp_path):
    L = cl.IdealLattice("x^2 - 5")
    np.savetxt(path := tmp_path / "basis.txt", L.generator_matrix().T)
    assert cl.check_certificate(L.certificate(), against=path)
