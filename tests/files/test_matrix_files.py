"""Matrices as people keep them."""

import json
import zlib
from fractions import Fraction

import numpy as np
import pytest
import scipy.io

import cyclolab as cl

GOLDEN = cl.named_code("golden").dispersion_matrices()[0]
REAL_BASIS = np.array([unit * a for a in GOLDEN for unit in (1, 1j)])


def holds(code, a, alphabet="QAM", atol=1e-15):
    ours, conjugated = code.dispersion_matrices()
    is_same = ours.shape == a.shape and np.allclose(ours, a, 0, atol) and not conjugated.any()
    return is_same and code.alphabet == alphabet


@pytest.fixture
def load(tmp_path):
    def load_bytes(content, name="code.txt", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return cl.load_code(tmp_path / name, **options)

    return load_bytes


@pytest.mark.parametrize(
    ("name", "least"), [("golden-real-basis.txt", 5), ("silver-real-basis.mat", Fraction(1, 7))]
)
def test_the_real_bases_of_public_simulators(data, command, name, least):
    code = cl.load_code(path := data / "matrices" / name)
    assert (code.shape, code.symbols, code.alphabet, code.is_exact) == ((2, 2), 8, "PAM", False)
    assert code.verify().full_diversity is None and "real basis" in repr(code)
    found = code.recognize().minimum_determinant()
    assert found.is_exact and found.lower == least
    status, output, _ = command("verify", path)
    assert status == 1 and output.index("undecided") < output.index("guess") < output.index(
        f"{least} (exact)"
    )
    report = json.loads(command("verify", path, "--json")[1])
    assert (report["full_diversity"], report["recognized"]["full_diversity"]) == (None, True)
    assert "4-PAM" in command("simulate", path, "--ebn0", "0", "--max-words", "64")[1]
    status, _, error = command("simulate", path, "--constellation", "4-QAM")
    assert status == 2 and "real symbols" in error


def test_complex_symbols_are_refused_on_a_real_basis():
    with pytest.raises(cl.InputError, match="dependent over C"):
        cl.simulate(REAL_BASIS, "4-QAM", [0])


def test_a_rotation_is_its_diagonal_code(data):
    path = data / "matrices" / "rotation-5-rows.txt"
    code = cl.load_code(path)
    assert float(code.minimum_determinant().upper) == pytest.approx(121**-2, rel=1e-7)
    assert "basis in the rows" in repr(code) and code.tolerance == pytest.approx(5e-11, rel=1e-3)
    assert holds(
        cl.load_code(path, layout="columns"),
        np.array(list(map(np.diag, np.loadtxt(path, comments="%").T))),
    )


@pytest.mark.parametrize("ending", ["npy", "mat", "csv", "json", "gp", "tex"])
@pytest.mark.parametrize(
    "make",
    [
        *(
            lambda name=name: cl.named_code(name)
            for name in ("alamouti", "silver", "quasi-orthogonal-rotated")
        ),
        lambda: cl.perfect_code(3),
        lambda: cl.dispersion_code(2, 4),
        lambda: cl.linear_code(2, 4, 2),
        lambda: cl.diagonal_code(cl.rotation(4)),
        lambda: cl.SpaceTimeCode(REAL_BASIS, alphabet="PAM"),
        lambda: cl.code_from_formula("[s1, s2, s3; -s2', s1', s3']"),
        lambda: cl.code_from_formula("[s1, s2; -s2', s1'; s3, s4; -s4', s3']"),
        lambda: cl.SpaceTimeCode([[[1], [0]], [[0], [1]]]),
        lambda: cl.SpaceTimeCode([[[1e-30, 2e-30j]], [[3e-30, 1e-31]]]),
    ],
)
def test_whatever_is_exported_loads(make, ending, tmp_path):
    code, path = make(), tmp_path / f"code.{ending}"
    cl.export(code, path, bits=53 if ending == "tex" else None)
    loaded = cl.load_code(path)
    assert np.allclose(loaded.dispersion_matrices(), code.dispersion_matrices(), 1e-15, 0)
    if code.alphabet == "HEX" and ending in ("npy", "csv"):
        assert "QAM is assumed" in repr(loaded) and cl.load_code(path, "HEX").alphabet == "HEX"
    else:
        assert loaded.alphabet == code.alphabet


def test_a_codeword_of_format_2(data):
    assert cl.load_code(data / "codeword-2.tex").minimum_determinant().lower == Fraction(1, 49)


def table(cell, separator, gap="", matrices=GOLDEN):
    return gap.join("".join(separator.join(map(cell, row)) + "\n" for row in m) for m in matrices)


def matlab(z):
    return f"{z.real:.12f} {'-' if z.imag < 0 else '+'} {abs(z.imag):.12f}i"


CELLS = {
    "python": lambda z: str(complex(z)),
    "savetxt": lambda z: f" ({z.real:.18e}{z.imag:+.18e}j)",
    "matlab": matlab,
    "mathematica": lambda z: f"{z.real:.12f}`16. + {z.imag * 10:.12f}*^-1*I",
    "fortran": lambda z: f"{z.real:.12E}{z.imag:+.12E}J".replace("E", "D").replace("-", "−"),
}


@pytest.mark.parametrize("cell", CELLS)
@pytest.mark.parametrize("separator", [",", ";", "\t", "   ", " | "])
def test_columns_of_text(load, cell, separator):
    for gap in ("", "\n", "A =\n"):
        assert holds(load(table(CELLS[cell], separator, gap)), GOLDEN, atol=1e-11)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_titles_encodings_and_line_ends(load, data, encoding, newline):
    braces = (data / "matrices" / "golden-real-basis.txt").read_text()
    for body, expected in [
        (table(matlab, ";").replace(".", ","), GOLDEN),
        (braces, REAL_BASIS * 5**0.5),
    ]:
        text = f"Code doré, 2×2 (version 1.5)\n\n{body}".replace("\n", newline)
        assert holds(
            load(text.encode(encoding)), expected, "QAM" if len(expected) == 4 else "PAM", 1e-11
        )


def test_what_other_programs_print(load):
    def parts(form):
        return lambda z: form.format(z.real, z.imag)

    for text in (
        str(GOLDEN),
        repr(GOLDEN),
        table(parts("({:.9f},{:.9f})"), " "),
        "re1,im1,re2,im2\n" + table(parts("{:.9f},{:.9f}"), ","),
        "0,1\n" + table(matlab, ","),
        table(matlab, ",", matrices=GOLDEN[:1]) + ",\n" + table(matlab, ",", matrices=GOLDEN[1:]),
    ):
        assert holds(load(text), GOLDEN, atol=1e-8), text
    assert holds(load("[[[ 1 -2]\n  [ 3 -4]]]"), np.array([[[1, -2], [3, -4]]]))
    for text in ("R = [0.8 -0.6; 0.6 0.8];", "R = [0.8, -0.6\n 0.6, 0.8]"):
        assert holds(load(text), np.array([np.diag([0.8, 0.6]), np.diag([-0.6, 0.8])]))


def test_entries_without_decimals_are_exact(load):
    for text in (
        "{{{1, 0}, {0, 1}}, {{0, I/Sqrt[3]}, {1/Sqrt[3], 0}}}",
        "1 0\n0 1\n\n0 1j/sqrt(3)\n1/sqrt(3) 0",
    ):
        assert load(text).verify().minimum_determinant.lower == Fraction(1, 9)


def test_the_axis_of_the_symbols(tmp_path):
    wide = cl.linear_code(2, 4, 2).dispersion_matrices()[0]
    for stack in (GOLDEN, wide):
        np.save(tmp_path / "first.npy", stack)
        scipy.io.savemat(tmp_path / "last.mat", {"X": np.moveaxis(stack, 0, -1)})
        cell = np.empty(len(stack), object)
        cell[:] = list(stack)
        scipy.io.savemat(tmp_path / "cell.mat", {"X": cell}, do_compression=True)
        assert all(
            holds(cl.load_code(tmp_path / name), stack)
            for name in ("first.npy", "last.mat", "cell.mat")
        )
    np.save(path := tmp_path / "last.npy", np.moveaxis(GOLDEN, 0, -1))
    with pytest.warns(cl.AmbiguousInput, match='2x2xk, but .* layout="kx2x4"'):
        assert holds(cl.load_code(path), GOLDEN) and "2x2xk" in repr(cl.load_code(path))
    assert cl.load_code(path, layout="kx2x4").shape == (2, 4)
    np.savetxt(path := tmp_path / "vec.txt", np.array([m.ravel("F") for m in REAL_BASIS]).T)
    assert holds(cl.load_code(path, layout="2×2×k"), REAL_BASIS, "PAM")
    for layout, message in [
        ("kx3x2", "does not have"),
        ("rows", "square"),
        ("sideways", "like kx2x2"),
    ]:
        with pytest.raises(cl.InputError, match=message):
            cl.load_code(path, layout=layout)


def npy_header(shape, kind="<c16"):
    header = str({"descr": kind, "fortran_order": False, "shape": shape}).encode()
    return b"\x93NUMPY\x01\x00" + len(header).to_bytes(2, "little") + header


BOMB = zlib.compress(bytes(30_000_000))
MATLAB = b"MATLAB 5.0".ljust(124) + b"\0\x01IM"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no numbers"),
        ("1.0 2.0\n3.0\n", "line 2 has 1 numbers"),
        ("1.0,2.0\n3.0,4.o\n", "line 2 has '4.o' in column 2"),
        ("1.0,2.o\n3.0,4.0\n1.0,2.0\n", "line 1 has '2.o'"),
        ("1.0,,2.0\n3.0,4.0,1.0\n", "line 1"),
        ("1.0e-03 +\n1.0 2.0\n3.0 4.0\n", "line 1"),
        ("1 0\n0 1\nw w\nw -w\n0 1\n-1 0", "line 3"),
        ("1.0,2.0\n#NUM!,#NUM!\n3.0,4.0\n", "line 2"),
        ("Real part\n1.0 0.0\n0.0 1.0\nImaginary part\n0.0 1.0\n1.0 0.0", "stand apart"),
        ("G = 1/Sqrt[5] +\n{{{1, 0}, {0, 1}}}", "only a factor"),
        ("1.0 nan\n3.0 4.0\n", "nan"),
        ("1.0 1e999\n3.0 4.0\n", "finite"),
        ("1.0 2.0\n3.0 4.0\n\n1.0 2.0\n", "blocks of 1 to 2 rows"),
        ("1.0 2.0 3.0\n" * 4, "layout"),
        ("{{{1.0, 2.0}, {3.0}}}", "ragged"),
        ("{{{1.0, 2.0}, {3.0, x}}}", "x is not defined.*▸x"),
        ("{{{1.0, 2.0}, {3.0, 4.0}}", "not closed"),
        ("{{{1.0, 2.0}, {3.0, 4.0}}}^T", "only a factor"),
        ("{" * 2000 + "1" + "}" * 2000, "deeply"),
        ('{"format": 2, "A": []}', "format 2"),
        ('{"C": [[[1]]]}', "'C' is unknown"),
        (npy_header((10**9, 2, 2)), "limit"),
        (npy_header((4, 2, 2)), "damaged"),
        (npy_header((4, 2, 2), "|O"), "not numbers"),
        (MATLAB + b"\x0f\0\0\0" + len(BOMB).to_bytes(4, "little") + BOMB, "limit"),
        (MATLAB + b"\x0e\0\0\0\xff\0\0\0rubbish", "damaged"),
        (b"PK\x03\x04", "archives"),
        (bytes(range(256)) * 9, "neither text"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_faulty_file_is_refused_by_name(load, content, message):
    with pytest.raises(cl.InputError, match=rf"code\.txt: .*{message}"):
        load(content)


def test_a_codeword_in_toml(load, root):
    assert cl.load_code(root / "examples" / "silver.toml") == cl.named_code("silver")
    code = load('codeword = "[t*a, b]"\nalphabet = "PAM"\nsymbols = ["a", "b"]\n[where]\nt = 0.1')
    assert code.alphabet == "PAM" and code.minimum_determinant().lower == Fraction(1, 100)
    for text, message in [
        ('codeword = "s1"\ngamma = 2', "no use beside a codeword"),
        ('codeword = "t*s1"', r"code\.txt: t is not defined"),
        ('codeword = "s1"\nwhere = 3', "dict"),
        ('base = "Q"\nextension = "i"\ngamma = 3\nsymbols = "a"', "no use beside a cyclic"),
    ]:
        with pytest.raises(cl.InputError, match=message):
            load(text)


def test_the_command_takes_names_and_formulas(command):
    status, output, _ = command("verify", "silver")
    assert status == 0 and "the quaternion algebra (-1, -1) over Q(√-7)" in output
    options = [
        "--where",
        "t = 2",
        "--where",
        "u = t/2",
        "--symbols",
        "a,b",
        "--receivers",
        1,
        "--json",
    ]
    report = json.loads(command("verify", "--formula", "[a, -u*b'; b, a']", *options)[1])
    assert report["full_rate"] and report["minimum_determinant"]["lower"] == 1
    assert report["decoding_exponent"]["exponent"] == 1
    assert "4-QAM" in command("simulate", "alamouti", "--ebn0", "0", "--max-words", "64")[1]
    for arguments in (
        [],
        ["silva"],
        ["[s1; s2]"],
        ["silver", "--formula", "s1"],
        ["silver", "--where", "t=1"],
        ["silver", "--alphabet", "HEX"],
        ["--formula", "s1", "--where", "t"],
    ):
        assert command("verify", *arguments)[0] == 2
