"""Text with one reading is read so. With two, evidence decides, or there is a warning."""

import json
import pickle

import numpy as np
import pytest
import scipy.io
import scipy.linalg
import sympy

import cyclolab as cl

ALAMOUTI = r"\begin{pmatrix} s_1 & -s_2^* \\ s_2 & s_1^* \end{pmatrix}"
UNITS = np.eye(4).reshape(4, 2, 2)
ROOT = 0.5**0.5


@pytest.fixture
def load(tmp_path):
    def load_text(text, name="m.txt", read=cl.load_lattice, **options):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return read(tmp_path / name, **options)

    return load_text


def matrices(code):
    return np.array(code.dispersion_matrices())


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("R = [1 2; 0 3]'", [[1, 0], [2, 3]]),
        ("R = [1, 2; 0, 3]~;", [[1, 0], [2, 3]]),
        ("R = 1/sqrt(2) *\n1 1\n1 -1", [[ROOT, ROOT], [ROOT, -ROOT]]),
        ("E8\n1/sqrt(2)\n[1 1\n1 -1]", [[ROOT, ROOT], [ROOT, -ROOT]]),
        ("R =\n\n 1.0e-03 *\n\n 1.5000 0.2500\n 0.1000 2.0000\n", [[15e-4, 25e-5], [1e-4, 2e-3]]),
        (r"R := \begin{pmatrix} 2 & 0 \\ 1 & 3 \end{pmatrix}", [[2, 0], [1, 3]]),
        ("M:=[[2,0],[1,3]];", [[2, 1], [0, 3]]),
        ("Matrix(Integers(), 2, 2, [2, 0, 1, 3])", [[2, 1], [0, 3]]),
        ("matrix(ZZ, [[2, 0], [1, 3]])", [[2, 1], [0, 3]]),
        ("The rows are the basis\n2 0\n1 3", [[2, 1], [0, 3]]),
        ("% basis in columns\n[[2 0]\n[1 3]]", [[2, 0], [1, 3]]),
        ("1 -1 0\n0 1 -1", [[1, 0], [-1, 1], [0, -1]]),
        ("3\n2 1 0\n1 2 0\n0 0 1", [[2, 1, 0], [1, 2, 0], [0, 0, 1]]),
        ("2×2\n2,1\n1,2\n(3)", [[2, 1], [1, 2]]),
        ("| a | b |\n|---|---|\n| 2 | 1 |\n| 1 | 2 |", [[2, 1], [1, 2]]),
        (
            r"\[ G = \frac12 \begin{bmatrix} 4 & 2 \\ 2 & 4 \end{bmatrix} \quad (3) \]",
            [[2, 1], [1, 2]],
        ),
        ("kron(eye(1), [t, 1; 1, t]) where t = 2", [[2, 1], [1, 2]]),
        ("R = [2, 1j; 0, 2]", [[2, 1j], [0, 2]]),
        ("Dimension: 2\n[[1, 2], [2, 3]]", [[1, 2], [2, 3]]),
        ("Example: 2\nR = 1/2 *\n[2 4]\n\n[0 6]", [[1, 2], [0, 3]]),
        ("# basis vectors are rows\n( 1 2)\n(-1 3)\n/2", [[0.5, -0.5], [1, 1.5]]),
        ("%1 = [1, 2; 2, 3]", [[1, 2], [2, 3]]),
        ("id,x,y\n1,1,2 # b1\n2,2,3 # b2", [[1, 2], [2, 3]]),
        (
            "R =\n Columns 1 through 2\n1 2\n0 3\n1 1\n\n Column 3\n1\n5\n7",
            [[1, 2, 1], [0, 3, 5], [1, 1, 7]],
        ),
    ],
)
def test_one_reading_in_a_string_and_in_a_file(load, text, columns):
    for L in (load(text), cl.MatrixLattice(text)):
        assert np.allclose(L.generator_matrix(), columns, 1e-14, 0)


@pytest.mark.parametrize("text", ["[[2 0]\n[1 3]]", "[[2 0 ]\n[1 3 ]\n]\n", "[2 0]\n[1 3]"])
def test_fplll_and_magma_store_rows(load, text):
    assert load(text).minimum() == 4 and load(text, layout="columns").minimum() == 5
    with pytest.warns(cl.AmbiguousInput, match="rows, as fplll"):
        assert cl.MatrixLattice(text).minimum() == 4
    assert cl.MatrixLattice(str(np.array([[2, 0], [1, 3]]))).minimum() == 5


@pytest.mark.parametrize(
    ("text", "columns", "other"),
    [
        ("2 0\n1 3", [[2, 0], [1, 3]], 'layout="rows"'),
        ("2 2\n2 1\n1 2", [[2, 1], [1, 2]], "a row"),
        ("0,1,2\n2,1,0\n1,3,0\n0,0,1", [[2, 1, 0], [1, 3, 0], [0, 0, 1]], "a row"),
        ("0,1,2\n1,3,0\n2,0,1", [[0, 1, 2], [1, 3, 0], [2, 0, 1]], "header"),
        ("1 0\n0 1\n1 1", [[1, 0], [0, 1], [1, 1]], "3 dependent generators"),
        ("# 3x3\n1 2 0\n0 3 1", [[1, 0], [2, 3], [0, 1]], "cut short"),
        ("0,1,3\n1,0,3", [[0, 1], [1, 0], [3, 3]], "names of the rows"),
        ("R = 1/sqrt(2)\n1 1\n1 -1", [[1, 1], [1, -1]], "a part of the matrix"),
        ("times 2\n[1 1; 1 -1]", [[1, 1], [1, -1]], "a part of the matrix"),
        ("R = [2, 1+2j; 0, 2]", [[2, 1 + 2j], [0, 2]], "omega"),
        ("R = [2.0, 1+2j; 0, 2]", [[2, 1 + 2j], [0, 2]], "omega"),
        ("R = [1, 0.123; 0, 1/2]", [[1, 0.123], [0, 0.5]], "exact"),
        ("1,500;1,250\n1,250;2,500", [[1.5, 1.25], [1.25, 2.5]], "thousands"),
        ("1.2500 0.1250\n0.1250 2.5", [[1.25, 0.125], [0.125, 2.5]], "cut short"),
    ],
)
def test_a_guess_names_the_other_reading(load, text, columns, other):
    with pytest.warns(cl.AmbiguousInput, match=f"but it may be .*{other}") as caught:
        assert np.allclose(load(text).generator_matrix(), columns)
    assert [warning.filename for warning in caught] == [__file__]
    assert str(pickle.loads(pickle.dumps(caught[0].message))) == str(caught[0].message)


@pytest.mark.parametrize(
    "text",
    [
        *("2R = [1 1; 1 -1]", "2R =\n1 1\n1 -1", "R' =\n1 2\n0 3", "1\n√2\n[1 1\n1 -1]"),
        *("[[1,2],[3,4]]]", "[1 2; 3 4] foo", "{{1,2},{3,4}} // Transpose", "inv([1 2; 3 4])"),
        *("Matrix(GF(2), 2, 2, [1,0,1,1])", "Matrix(2, 2, [2,0,1])", "3 3\n2 1 0\n1 2 0"),
        *("# rows: 3\n# columns: 3\n1 2 0\n0 3 1", "1 0\n0 1\nA2 =", r"[0.\overline{3}, 1; 1, 0]"),
        *("1 0 0\n...\n0 0 1", "[1, -2 7; 3, 4]", "[1, 2 -3, 4]", "[[1, 2], -[3, 4]]"),
        *(
            "[1 0; 0 1] (* open",
            r"\begin{equation} [1 0; 0 1]",
            '["1", "0"; "0, 1]',
            "1 0\n0 1\n2 *",
        ),
        *(r"\begin{pmatrix} 1 & 0 & \\ 0 & 1 \end{pmatrix}", ",0,1,2\n0,1,0\n1,0,1"),
    ],
)
def test_what_cannot_be_accounted_for_is_refused(load, text):
    for read in (load, cl.MatrixLattice):
        with pytest.raises(cl.InputError):
            read(text, layout="columns")


def test_a_base_or_symmetry_tells_what_j_is(load):
    for read in (load, cl.MatrixLattice):
        for base, letter in (("Q(i)", "i"), ("Q(j)", "omega")):
            expected = cl.MatrixLattice([[2, f"1 + 2*{letter}"], [0, 2]], base)
            assert read("R = [2, 1+2j; 0, 2]", base=base) == expected
    assert cl.Lattice("[3, 1+2j; 1-2j, 3]").determinant == 4
    assert cl.Lattice("[3, 1+2j; -1-2j, 3]").determinant == 6


@pytest.mark.parametrize(
    ("text", "name", "layout"),
    [
        ("GramMatrix = {{2,-1},{-1,2}}", "m.txt", None),
        ("Gram matrix: [2 -1; -1 2]", "m.txt", None),
        ("L := LatticeWithGram(2, [2, -1, -1, 2]);", "m.txt", None),
        ('{"gram": [[2, -1], [-1, 2]]}', "m.json", None),
        ("2 -1\n-1 2", "A2_gram.txt", None),
        ("2.0 -1.0\n-1.0 2.0", "a2.gram", None),
        ("2 -1\n-1 2", "m.txt", "gram"),
        ("GRAM\n2 2\n2 -1\n-1 2", "m.txt", None),
        ("0,1\n2,-1\n-1,2", "m.csv", "gram"),
    ],
)
def test_a_gram_matrix_by_its_title_variable_or_name(load, text, name, layout):
    assert load(text, name, layout=layout) == cl.Lattice(text) == cl.named_lattice("A2")
    with pytest.raises(cl.InputError, match="Gram matrix"):
        load(text, name, cl.load_code, layout=layout)


def test_other_words_make_no_gram_matrix(load, tmp_path):
    for text, name in [("", "program.txt"), ("after Gram-Schmidt\n", "m.txt"), ("R =\n", "gram")]:
        assert load(f"{text}2 -1\n-1 2", name).determinant == 9
    with pytest.warns(cl.AmbiguousInput) as caught:
        assert load("2 1\n0 3\n", "gram.txt").determinant == 36
    assert "not symmetric" in str(caught[0].message)
    scipy.io.savemat(path := tmp_path / "m.mat", {"GramA2": [[2.0, -1], [-1, 2]]})
    assert cl.load_lattice(path).determinant == 3


def test_more_rows_than_columns_may_be_generators():
    rows = np.vstack([np.eye(8, dtype=int), np.ones((4, 8), int)])
    with pytest.warns(cl.AmbiguousInput, match="12 dependent generators"):
        assert cl.MatrixLattice(rows) == cl.MatrixLattice(rows, layout="columns")
    assert cl.MatrixLattice(rows.T, layout="rows") == cl.MatrixLattice(rows, layout="columns")
    for given, layout in [(rows, "rows"), (rows.T, None), (np.eye(2), "gram"), (rows, "up")]:
        with pytest.raises(cl.InputError):
            cl.MatrixLattice(given, layout=layout)


@pytest.mark.parametrize("digits", [120, 400, 5000])
def test_integers_of_any_size(load, command, digits):
    text = f"[[1{'0' * digits} 0]\n[0 1{'0' * digits}]]"
    assert load(text).minimum() == 100**digits and "dimension 2" in repr(load(text))
    assert digits > 4000 or json.loads(command("lattice", "m.txt", "--json")[1])["is_exact"]


@pytest.mark.parametrize("ending", ["npy", "mat", "csv", "json", "tex", "gp"])
def test_our_own_files_give_no_warning(tmp_path, ending):
    path = tmp_path / f"export.{ending}"
    tall = cl.MatrixLattice([[2, 2], [2, 1], [1, 2]], layout="columns")
    for L in (cl.MatrixLattice([[2, 0], [1, 3]]), tall, cl.rotation(6, "half-diversity")):
        cl.export(L, path)
        assert np.allclose(cl.load_lattice(path).generator_matrix(), L.generator_matrix())
    cl.export(code := cl.SpaceTimeCode(UNITS), path)
    assert np.array_equal(matrices(cl.load_code(path)), matrices(code))


def test_an_exact_line_that_disagrees_is_queried(load, data):
    with pytest.warns(cl.AmbiguousInput, match="exact line"):
        load((data / "lattice-1.gp").read_text().replace("Mat([2,", "Mat([3,"))


def test_matrices_that_stand_apart_are_taken_as_they_stand(load, tmp_path):
    cells = np.empty(4, object)
    cells[:] = list(UNITS)
    scipy.io.savemat(tmp_path / "cells.mat", {"C": cells})
    braces = [str(m.astype(int).tolist()).replace("[", "{").replace("]", "}") for m in UNITS]
    named = "".join(f"A{k} = {m.tolist()};\n" for k, m in enumerate(UNITS, 1))
    codes = [load(text, read=cl.load_code) for text in ("\n\n".join(braces), named)]
    for code in (*codes, cl.load_code(tmp_path / "cells.mat")):
        assert np.array_equal(matrices(code)[0], UNITS)
    printed = load("[1 0]\n[0 1]\n\n[0 1]\n[2 0]", read=cl.load_code)
    assert matrices(printed)[0].tolist() == [[[1, 0], [0, 1]], [[0, 1], [2, 0]]]
    with pytest.raises(cl.InputError, match="one matrix or to all"):
        load("1/2 *\n" + "\n\n".join(braces), read=cl.load_code)
    halved = load("{{{2, 0}, {0, 2}}, {{0, 2}, {-2, 0}}}/2", read=cl.load_code)
    assert matrices(halved)[0].tolist() == [[[1, 0], [0, 1]], [[0, 1], [-1, 0]]]


def test_every_command_names_a_layout_and_prints_the_warning(command):
    np.save("units.npy", UNITS)
    quick = ("--ebn0", "0", "--max-words", "64")
    for line in (("verify", "units.npy"), ("simulate", "units.npy", *quick)):
        _, output, error = command(*line)
        assert "layout kx2x2" in output and error.count("warning") == 1
        assert "--layout 4x2xk" in error and not command(*line, "--layout", "kx2x2")[2]
    report = json.loads(command("simulate", "units.npy", *quick, "--json")[1])
    assert "kx2x2" in report["readings"][0]
    np.save("basis.npy", [[2, 0], [1, 3]])
    for line in (("lattice", "basis.npy"), ("simulate", "basis.npy", *quick)):
        assert "--layout rows" in command(*line)[2]


@pytest.mark.parametrize(
    "text",
    [
        *(
            ALAMOUTI + end
            for end in (r" \qquad (3)", ", (3.1)", r"\eqno(12a)", "\n(3)", r"\tag{3}")
        ),
        *(rf"{ALAMOUTI} \quad {tag}" for tag in ("(3-1)", "(3')", "(ii)", r"\text{(3)}")),
        *(
            f"{label} {ALAMOUTI}"
            for label in ("(3) X =", "{X} =", r"\widehat{X}_\alpha \triangleq")
        ),
        rf"\begin{{equation}}\label{{a}} \mathbf{{X}}_{{1}} = {ALAMOUTI} \end{{equation}}",
        "Alamouti's code\n" + ALAMOUTI,
        "[eye, s2; % Smith & Jones, where 1j is used\n -s2', s1']~*1 where eye = s1",
        rf"\begin{{align}} X &= {ALAMOUTI} \notag \end{{align}}",
        r"\begin{pmatrix} \phantom{-}x_1 & -x_2^* \\ x_2 & \hphantom{{-}}x_1^* \end{pmatrix}",
        "[s1, -conj(s2),\n s2, conj(s1)]",
        "[S_1, S_2; -S_2', S_1']~",
        "[x_{1I} + j x_{1Q}, -x_{2I} + j x_{2Q}; x_{2I} + j x_{2Q}, x_{1I} - j x_{1Q}]",
        "[x_{1R} + i x_{1I}, -x_2'; x_{2R} + i x_{2I}, x_1']",
        r"[t s1, -u s2'; s2, s1'] where t = 2\sin(30°) and u = 2\cos^2(45^\circ)",
        "[a, b] where a = [s1; s2], b = [-s2'; s1']",
        "diag(s1, s1') + B*diag(s2, s2')*B^4 where B = [0, -1; 1, 0]",
        "kron([1, 0], [s1; s2]) + [0, 1] ⊗ [-s2'; s1']",
    ],
)
def test_further_ways_to_print_alamoutis_code(load, text):
    expected = matrices(cl.code_from_formula("[s1, -conj(s2); s2, conj(s1)]"))
    code = cl.code_from_formula(text)
    for found in (code, load(text, read=cl.load_code), cl.code_from_formula(str(code))):
        assert found.is_exact and np.allclose(matrices(found), expected)


@pytest.mark.parametrize(
    ("text", "factor"),
    [
        ("[s1, s2] (3)", 1),
        ("[s1, s2](3)", 3),
        ("(3) [s1, s2]", 3),
        ("M = 2\n[s1, s2]", 2),
        (r"\begin{matrix} s_1 & s_2 \ -s_1 \end{matrix}", 1),
        ("[s1, s2,\n s1]", 1),
    ],
)
def test_a_guess_in_a_codeword(text, factor):
    with pytest.warns(cl.AmbiguousInput):
        assert cl.code_from_formula(text).encode([1, 0])[0, 0] == factor


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *((f"{head}[s1, s2]", "lost its bar") for head in ("1\n√5\n", "X = 1 √5 ", "2\n√5\n")),
        *((f"{left} = [s1, s2]", "=") for left in ("2X", "-X", "iX", "X^T", "conj(X)", "√2 X")),
        ("[A, 1; 0, A] where A = [s1, s2; s2, s1]", "blocks of 1 and of 2 rows"),
        ("diag(A) where A = [s1, s2; s2, s1]", "two matrices"),
        ("s1*B^-1 where B = [0, 1; 2, 0]", "powers"),
        ("[s1, s2; s2, s1]^2", "not linear"),
        ("s1*np.array([[1, 2], [3, 4]])**2", "entry by entry"),
        ("[[[s1, s2]], [[s3, s4]]]", "list of matrices"),
        ("[x_{1I}, x_{2I}]", "not defined"),
        ("[s_{11}, s_{12}; s_{21}, s_{23}]", "does not use"),
        ("s1*kron(eye(99), eye(99))", "limit"),
    ],
)
def test_a_codeword_that_is_refused(text, message):
    with pytest.raises(cl.InputError, match=message):
        cl.code_from_formula(text)


def test_blocks_are_put_together_as_numpy_does():
    where = {"A": "[s1, 2*s2; s2', i*s1]", "B": "[1, 2; 3, 4]"}
    x, y = 1 + 2j, 3 - 1j
    A, B = np.array([[x, 2 * y], [y.conjugate(), 1j * x]]), np.array([[1, 2], [3, 4]])
    for text, expected in [
        ("[A, 0; B*A, A^H]", np.block([[A, 0 * A], [B @ A, A.conj().T]])),
        ("diag(A, B^3*A, s1)", scipy.linalg.block_diag(A, B @ B @ B @ A, x)),
        ("kron(B, A)", np.kron(B, A)),
        (r"A \otimes B^T", np.kron(A, B.T)),
    ]:
        assert np.allclose(cl.code_from_formula(text, where).encode([x, y]), expected)


def test_symbols_by_row_and_column_or_by_part():
    code = cl.code_from_formula("[s_{11}, s_{1,2}; s_{21}, s_{22}]")
    assert code.encode([1, 2, 3, 4]).tolist() == [[1, 2], [3, 4]]
    real = cl.code_from_formula("[x_{1I}, x_{2Q}; x_{1Q}, x_{2I}]", alphabet="PAM")
    assert real.encode([1, 2, 3, 4]).tolist() == [[1, 4], [2, 3]]


@pytest.mark.parametrize("name", ["3d-mimo", "djabba"])
def test_the_block_codes_of_the_literature(data, name):
    entry = json.loads((data / "block-codes.json").read_text(encoding="utf-8"))[name]
    least = cl.code_from_formula(entry["codeword"], entry["where"]).minimum_determinant("4-QAM")
    assert float(sympy.N(least.upper, 30)) == pytest.approx(entry["minimum_on_4_qam"])
