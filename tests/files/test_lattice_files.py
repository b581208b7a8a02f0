"""Generator matrices in files, exact and rounded."""

import json
import pickle

import numpy as np
import pytest
import sympy
from support.lattices import disguised, random_gram

import cyclolab as cl


def load(tmp_path, text, *arguments, **options):
    (path := tmp_path / "lattice.txt").write_text(text)
    return cl.load_lattice(path, *arguments, **options)


def guessed(tmp_path, text):
    with pytest.warns(cl.AmbiguousInput, match="a basis in its"):
        return load(tmp_path, text)


def table(matrix, digits):
    return "\n".join(" ".join(f"{a:.{digits}f}" for a in row) for row in matrix)


@pytest.mark.parametrize("ending", [".npy", ".mat", ".csv", ".json", ".tex", ".gp"])
@pytest.mark.parametrize(
    "make",
    [
        lambda: cl.named_lattice("E6"),
        lambda: cl.named_lattice("A3*"),
        lambda: cl.rotation(4, base="Q(i)"),
        lambda: cl.IdealLattice.from_basis("2cos(2pi/7)", [1, "theta"]),
    ],
)
def test_every_export_loads_and_is_recognized(make, ending, tmp_path):
    cl.export(L := make(), path := tmp_path / f"lattice{ending}")
    loaded = pickle.loads(pickle.dumps(cl.load_lattice(path)))
    assert np.array_equal(loaded.generator_matrix(), L.generator_matrix()) and not loaded.is_exact
    assert loaded.recognize().gram == L.gram
    assert loaded.minimum().lower < L.minimum().lower < loaded.minimum().upper
    for ours, exact in (
        (loaded.determinant, L.determinant),
        (loaded.centre_density(), L.centre_density()),
    ):
        assert abs(ours - float(exact)) <= ours.error < 1e-9 * ours


def test_the_report_on_a_rotation_of_ten_digits(data):
    L = cl.load_lattice(data / "matrices" / "rotation-5-rows.txt")
    distance = L.product_distance()
    assert L.orthogonality < 1e-9 and L.diversity == 5 and not distance.is_exact
    assert distance.lower == 0 and abs(distance.upper - 1 / 121) <= distance.upper.error < 1e-9
    assert "the rows of" in repr(L) and repr(L).count("n-th root 0.383215") == 2


@pytest.mark.parametrize(("n", "digits"), [(2, 3), (3, 4), (8, 4), (13, 6), (30, 8)])
def test_rows_are_told_from_columns_and_rounding_costs_no_diversity(n, digits, tmp_path):
    ours = cl.rotation(n)
    for matrix in (ours.generator_matrix(), 7 * ours.generator_matrix().T):
        L = (guessed if n > 2 else load)(tmp_path, table(matrix, digits))
        scale = np.linalg.norm(matrix[0]) ** n
        assert L.diversity == n and "which rounding explains" in repr(L)
        assert L.product_distance().upper / scale == pytest.approx(
            float(ours.product_distance().lower), rel=0.03
        )


def test_faults_of_a_rotation_show(tmp_path):
    R = cl.rotation(4).generator_matrix()
    R[1, 2] += 0.001
    assert "more than rounding explains" in repr(guessed(tmp_path, table(R, 8)))
    assert (
        load(
            tmp_path,
            table(np.kron(R[:2, :2] * 0 + [[1, 1], [1, -1]], cl.rotation(2).generator_matrix()), 6),
        ).diversity
        == 2
    )
    assert load(tmp_path, table(np.eye(3), 4)).diversity == 1
    assert cl.MatrixLattice(cl.rotation(8, "half-diversity").generator_matrix()).diversity == 4


def test_exact_entries_give_an_exact_lattice(tmp_path):
    rows = np.eye(8, dtype=int) - np.eye(8, k=-1, dtype=int)
    text = "\n".join(["2" + " 0" * 7, *(" ".join(map(str, row)) for row in rows[1:7]), "1/2 " * 8])
    L = guessed(tmp_path, text)
    assert L.is_exact and "the rows of" in L.construction and L.is_isometric("E8")
    assert np.allclose(L.dual().generator_matrix().T @ L.generator_matrix(), np.eye(8))
    assert not load(tmp_path, text, "columns").is_isometric("E8")
    hexagonal = guessed(tmp_path, "{{1, 0}, {1/2, Sqrt[3]/2}}")
    assert hexagonal.kissing_number() == 6 and hexagonal.product_distance().is_exact
    turned = cl.MatrixLattice([["cos(pi/8)", "-sin(pi/8)"], ["sin(pi/8)", "cos(pi/8)"]])
    assert turned.orthogonality == 0 and turned.product_distance().upper == sympy.sqrt(2) / 4


def test_a_reading_that_was_not_the_only_one_says_so(tmp_path):
    assert "the columns of lattice.txt by default" in guessed(tmp_path, "2 0\n1 3").construction
    assert "Z[i] is assumed" in load(tmp_path, "1 i\ni 1").construction
    assert "over Z[j]" in repr(load(tmp_path, "1 0\n0 1", base="Q(j)"))
    assert "no rational Gram matrix" in load(tmp_path, "1 0\n0 2^(1/4)").construction


def test_digits_give_no_verdict():
    L = cl.MatrixLattice(cl.named_lattice("D4").generator_matrix() * np.pi)
    for call in (
        L.kissing_number,
        L.automorphism_order,
        lambda: L.is_cubic,
        lambda: L.theta_series(9),
    ):
        with pytest.raises(cl.InputError, match=r"recognize\(\)"):
            call()
    assert len(L.short_vectors(20)) == 24 and "divided by 19.739" in L.recognize().construction
    assert cl.Lattice(2 * L.recognize().gram).is_isometric("D4")
    exact, ours = cl.named_lattice("D4").flatness_factor(0.5), L.flatness_factor(np.pi / 2)
    assert abs(exact - ours) <= ours.error < 1e-10


@pytest.mark.parametrize("digits", [4, 8, 16])
def test_random_matrices_are_not_recognized(digits):
    for seed in range(40):
        matrix = (np.eye(3) + np.random.default_rng(seed).normal(size=(3, 3)) / 5).round(digits)
        with pytest.raises(cl.InputError, match="suggest no rational"):
            cl.MatrixLattice(matrix).recognize()


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("1 2\n2 4", {}, "dependent"),
        ("0.3333 0.6667\n1.0000 2.0000", {"layout": "rows"}, "dependent"),
        ("0.0 0.0\n0.0 0.0", {}, "dependent"),
        ("1 0 0\n0 1 0", {"layout": "columns"}, "dependent"),
        ("1 0\n0 1", {"layout": "kx2x2"}, "rows or columns"),
        ("1 0\n0 i", {"base": "Q"}, "complex matrix"),
        ("[[[1, 0], [0, 1]], [[0, 1], [1, 0]]]", {}, "one generator matrix"),
        ("0.6,0.8\n(0.8),0.6", {}, r"line 2 has '\(0.8\)'"),
        ("0.61,about 0.82\n0.82,0.61", {}, "line 1 has 'about"),
        ("1 0\n0 nan", {}, "not a number"),
    ],
)
def test_bad_files(text, options, message, tmp_path):
    with pytest.raises(cl.InputError, match=message):
        load(tmp_path, text, **options)


def test_the_commands(command, data):
    status, out, _ = command("lattice", data / "matrices" / "rotation-5-rows.txt", "--json")
    report = json.loads(out)
    assert (status, report["diversity"], report["best_product_distance"]["lower"]) == (
        0,
        5,
        "1/121",
    )
    assert command("lattice", "D4", "-o", "d4.csv")[0] == 0
    measured = json.loads(command("lattice", "d4.csv", "--json")[1])
    assert (measured["automorphism_order"], "suggest" in measured["guess"]) == (1152, True)
    derived = json.loads(
        command("lattice", "--field", "2cos(2pi/16)", "--like", "d4.csv", "--json")[1]
    )
    assert derived["gram"] == cl.named_lattice("D4").gram.tolist() and derived["ideal"]
    none = json.loads(command("lattice", "--field", "Q(zeta16)", "--like", "E8", "--json")[1])
    assert (none["exists"], none["proof"]) == (False, "proved")
    for line in (
        "",
        "E8 --field Q",
        "E8 --layout rows",
        "--field Q --like Z1 --unimodular",
        "--field Q --layout rows",
    ):
        assert command("lattice", *line.split())[0] == 2


@pytest.mark.parametrize("gap", range(1, 4))
def test_a_stray_empty_line_and_whole_decimals_change_nothing(gap, tmp_path):
    rows = ["-1.0,-1.0,0.0,0.0", "1.0,-1.0,0.0,0.0", "0.0,1.0,-1.0,0.0", "0.0,0.0,1.0,-1.0"]
    assert load(tmp_path, "\n".join([*rows[:gap], ",,,", *rows[gap:]]), "rows").is_isometric("D4")


@pytest.mark.parametrize("ending", [".mat", ".json", ".tex", ".gp"])
def test_an_export_keeps_its_base(ending, tmp_path):
    for base in ("Q(i)", "Q(j)"):
        cl.export(L := cl.rotation(3, base=base), path := tmp_path / f"rotation{ending}")
        found = cl.load_lattice(path).product_distance().upper
        assert found == pytest.approx(float(L.product_distance().lower))
        assert cl.load_lattice(path).recognize().is_isometric(L)
    cl.export(cl.Lattice("[2, sqrt(-7); -sqrt(-7), 5]"), path)
    with pytest.raises(cl.InputError, match="base"):
        cl.load_lattice(path)


def test_a_title_may_call_it_a_gram_matrix(tmp_path):
    assert load(tmp_path, "# Gram matrix\n2 -1\n-1 2").is_isometric("A2")
    assert load(tmp_path, "# Gram matrix\n2 -1\n-1 2", "rows").determinant == 9


def test_a_verdict_names_the_reading_of_its_target(command, tmp_path):
    (tmp_path / "d3.txt").write_text("2 0 0\n1 1 0\n1 0 1")
    assert (
        "the rows would do too" in command("lattice", "--field", "x^3-3x-1", "--like", "d3.txt")[1]
    )


def test_short_decimals_are_taken_as_they_are():
    L = cl.MatrixLattice(0.9 * np.eye(24))
    assert "few digits" in L.construction and L.minimum().lower < 0.81 < L.minimum().upper < 0.8101


@pytest.mark.parametrize("seed", range(8))
def test_the_errors_of_a_dual_and_a_reduced_basis_hold(seed):
    exact = cl.Lattice(disguised(random_gram(2, seed), seed, 10**4).reduce().gram)
    R = exact.generator_matrix() @ [[1, 3], [0, 1]]
    rounded = cl.MatrixLattice([[float(f"{a:.4g}") for a in row] for row in R + 1e-3])
    for ours, true in ((rounded.dual(), exact.dual()), (rounded.reduce(), exact)):
        assert 0 < ours.minimum().lower <= true.minimum().lower <= ours.minimum().upper
        assert abs(ours.determinant - float(true.determinant)) <= ours.determinant.error


@pytest.mark.parametrize("scale", [1e-90, 1e60])
def test_a_rotation_at_a_scale_that_floats_cannot_multiply(scale):
    L = cl.MatrixLattice(cl.rotation(8).generator_matrix() * scale)
    assert repr(L).count("n-th root 0.293826") == 2
    with pytest.raises(cl.LimitExceeded, match="range of a float"):
        L.product_distance()


def test_coordinates_in_no_ring_are_refused(tmp_path):
    cl.export(cl.cyclotomic_lattice(5, 3), path := tmp_path / "g.gp")
    with pytest.raises(cl.InputError, match="none of Z"):
        cl.load_lattice(path)
