"""Matrices written for other programs."""

import json
import re

import mpmath
import numpy as np
import pytest
import scipy.io

import cyclolab as cl


def from_json(path, gp):
    saved = json.loads(path.read_text())
    arrays = [saved[key] for key in ("generator_matrix", "A", "B") if key in saved]
    return [
        np.array(a["real"]) + 1j * np.array(a["imag"]) if isinstance(a, dict) else a for a in arrays
    ]


def from_latex(path, gp):
    bodies = re.findall(r"\{r+\}\n(.*?)\n\\end", path.read_text(), re.DOTALL)
    plain = (re.sub(r"\\cdot 10\^\{(.*?)\}", r"e\1", body).replace(r"\,i", "j") for body in bodies)
    return [[complex(cell) for cell in re.split(r"&|\\\\", body)] for body in plain]


def from_gp(path, gp):
    gp.read(str(path))
    matrices = [gp("R")] if "R =" in path.read_text() else [*gp("A"), *gp("B")]
    return [
        [complex(m[r, c]) for r in range(m.nrows()) for c in range(m.ncols())] for m in matrices
    ]


READERS = {
    "npy": lambda path, gp: np.load(path),
    "mat": lambda path, gp: [
        value for key, value in scipy.io.loadmat(path).items() if key in "RAB"
    ],
    "csv": lambda path, gp: np.loadtxt(path, delimiter=",", dtype=complex),
    "json": from_json,
    "tex": from_latex,
    "gp": from_gp,
}


@pytest.mark.parametrize("ending", READERS)
@pytest.mark.parametrize(
    "make",
    [
        lambda: cl.rotation(19),
        lambda: cl.cyclotomic_lattice(6, 5),
        lambda: cl.dispersion_code(3, 3),
    ],
    ids=["real", "complex", "code"],
)
def test_each_format_gives_the_numbers_back(make, ending, tmp_path, gp):
    subject, path = make(), tmp_path / f"matrix.{ending}"
    if ending == "tex" and isinstance(subject, cl.SpaceTimeCode):
        subject = cl.SpaceTimeCode(*subject.dispersion_matrices())
    cl.export(subject, path)
    expected = (
        subject.generator_matrix()
        if isinstance(subject, cl.IdealLattice)
        else subject.dispersion_matrices()
    )
    assert (np.ravel(READERS[ending](path, gp)) == np.ravel(expected)).all()


def test_text_formats_keep_more_bits(tmp_path):
    cl.export(cl.plane_rotation("(1 + sqrt(5))/2"), tmp_path / "r.csv", bits=300)
    with mpmath.workprec(320):
        entry = mpmath.mpf((tmp_path / "r.csv").read_text().split(",")[0])
        assert abs(entry - 1 / mpmath.sqrt(1 + mpmath.phi**2)) < mpmath.mpf(2) ** -299


@pytest.mark.parametrize(
    ("name", "bits", "reason"),
    [
        ("r.txt", None, "format"),
        ("r.npy", 100, "double precision"),
        ("no/r.npy", None, "no folder"),
    ],
)
def test_bad_destinations(tmp_path, name, bits, reason):
    with pytest.raises(cl.InputError, match=reason):
        cl.export(cl.rotation(2), tmp_path / name, bits=bits)
    assert not list(tmp_path.iterdir())


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "r.csv").write_text("old")
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(cl.InputError, match="No space"):
        cl.export(cl.rotation(2), path)
    assert [p.read_text() for p in tmp_path.iterdir()] == ["old"]
