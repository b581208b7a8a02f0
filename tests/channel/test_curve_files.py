"""A curve reads the same however it was saved, and a fault is named by row and column."""

import csv
import dataclasses
import io
import json

import numpy as np
import pytest

import cyclolab as cl

COUNTS = np.array([[1000, 10**7], [200, 31], [260, 40], [380, 58]])
CURVE = cl.Curve("2×2 café", "4-QAM", "rayleigh", 2, 1, 8, True, np.array([-2.5, 12]), *COUNTS)


@pytest.fixture
def table(tmp_path):
    CURVE.save(path := tmp_path / "saved.csv")
    return list(csv.reader(io.StringIO(path.read_text(encoding="utf-8"))))


@pytest.fixture
def load(tmp_path):
    def load_rows(rows, delimiter=",", encoding="utf-8", above=""):
        csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(rows)
        (path := tmp_path / "curve.csv").write_bytes((above + text.getvalue()).encode(encoding))
        return cl.load_curve(path)

    return load_rows


def changed(rows, name, *cells):
    k = rows[0].index(name)
    return [rows[0], *([*r[:k], c, *r[k + 1 :]] for r, c in zip(rows[1:], cells, strict=True))]


def with_commas(rows):
    return [[cell.replace(".", ",") for cell in row] for row in rows]


@pytest.mark.parametrize(
    "save",
    [
        lambda t: changed(t, "words", "1.00E+03", "1.00E+07"),
        lambda t: changed(t, "words", "1,000", "10,000,000.00"),
        lambda t: changed(t, "words", "1000.0", "10 000 000"),
        lambda t: changed(with_commas(t), "words", "1.000", "1,00E+07"),
        lambda t: changed(t, "is_complete", "1", "TRUE"),
        lambda t: changed(t, "is_complete", "WAHR", "VRAI"),
        lambda t: changed(t, "seed", "1.0", ""),
        lambda t: [[], ["Figure 3"], t[0], [], t[1], [""] * 30, [" "], t[2], []],
        lambda t: [t[0], [*t[1], "", "rerun this"], t[2], ["checked, twice"], ["", "", "ok"]],
        lambda t: [["", *row[::-1], ""] for row in t],
        lambda t: [[name.upper() for name in t[0]], t[1], t[2][:5]],
        lambda t: [[name.replace("_", " ").title() for name in t[0]], *t[1:]],
        lambda t: [[row[0], *(f" {cell}" for cell in row[1:])] for row in t],
        lambda t: changed(t, "channel", " rayleigh ", "rayleigh"),
    ],
)
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"delimiter": ";", "encoding": "cp1252", "above": "sep=;\r\n"},
        {"delimiter": "\t", "encoding": "utf-16"},
        {"delimiter": ":", "encoding": "utf-8-sig", "above": '"sep=:"\n'},
    ],
)
def test_a_curve_reads_the_same_however_it_was_saved(table, load, save, options):
    assert load(save(table), **options) == CURVE


def test_a_greek_label_survives_its_code_page(table, load):
    assert load(changed(table, "label", *["γ = θ"] * 2), encoding="cp1253").label == "γ = θ"


@pytest.mark.parametrize("word", ["0", "FALSE", "Falsch"])
def test_an_interrupted_curve_stays_so(table, load, word):
    assert not load(changed(table, "is_complete", word, word)).is_complete


@pytest.mark.parametrize(
    ("save", "reason"),
    [
        (lambda t: t + changed(t, "bits_per_word", 16, 16)[1:], "row 4, column bits_per_word"),
        (lambda t: t + changed(t, "label", "", "")[1:], "row 4, column label"),
        (lambda t: t + t, "row 4 is a second header"),
        (lambda t: [row + row for row in t], "is repeated"),
        (lambda t: changed(t, "ebn0_db", "", 3), "row 2, column ebn0_db holds nothing"),
        (lambda t: changed(t, "ebn0_db", 0, "nan"), "row 3, column ebn0_db"),
        (lambda t: changed(t, "words", 1000, "#####"), "row 3, column words"),
        (lambda t: changed(t, "words", 1000.5, 1000), "row 2, column words"),
        (lambda t: changed(t, "words", 1000, "1e30"), "row 3, column words"),
        (lambda t: changed(t, "word_errors", 1001, 0), "row 2, column word_errors .* to 1000"),
        (lambda t: changed(t, "bit_errors", 8001, 0), "row 2, column bit_errors"),
        (lambda t: changed(t, "is_complete", "maybe", "maybe"), "column is_complete"),
        (lambda t: changed(t, "format", 3, 2), "reads format 1 and format 2"),
        (lambda t: changed(changed(t, "ebn0_db", "1,5", 2), "words", "1,000", 99), "1000 or 1.000"),
        (lambda t: t[:1], "no row"),
        (lambda t: [], "is missing"),
    ],
)
def test_a_fault_is_named_by_row_and_column(table, load, save, reason):
    with pytest.raises(cl.InputError, match=reason):
        load(save(table))


@pytest.fixture
def load_json(tmp_path):
    def load_changed(**changes):
        CURVE.save(path := tmp_path / "curve.json")
        path.write_text(json.dumps(json.loads(path.read_text()) | changes))
        return cl.load_curve(path)

    return load_changed


def test_a_fault_in_front_of_json_is_not_taken_for_a_table(tmp_path):
    CURVE.save(path := tmp_path / "curve.json")
    path.write_text("// Figure 3\n" + path.read_text())
    with pytest.raises(cl.InputError, match=r"not valid JSON.*line 1"):
        cl.load_curve(path)


def test_json_may_hold_numbers_and_truth_in_other_forms(load_json):
    assert load_json(words=[1e3, "10000000"], is_complete=1) == CURVE
    assert load_json(is_complete="false") == dataclasses.replace(CURVE, is_complete=False)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"ebn0_db": [0, None]}, "ebn0_db, entry 2 holds null"),
        ({"ebn0_db": [float("inf"), 0]}, "ebn0_db, entry 1"),
        ({"ebn0_db": [True, 0]}, "ebn0_db, entry 1"),
        ({"ebn0_db": 3}, "ebn0_db must be a list"),
        ({"words": [1000]}, "words must be a list"),
        ({"word_errors": [1.5, 2]}, "word_errors, entry 1"),
        ({"label": None}, "label holds null"),
        ({"is_complete": None}, "is_complete holds null"),
        ({"bits_per_word": 0}, "bits_per_word"),
    ],
)
def test_a_fault_in_json_is_named_by_key_and_entry(load_json, changes, reason):
    with pytest.raises(cl.InputError, match=reason):
        load_json(**changes)


@pytest.mark.parametrize("ending", ["csv", "json"])
def test_curves_are_saved_with_their_conventions(tmp_path, ending):
    curve, path = (
        cl.simulate(np.eye(2), "4-QAM", [-1.5, 5], label='=A1, "$x\ny'),
        tmp_path / f"curve.{ending}",
    )
    curve.save(path)
    assert cl.load_curve(path) == curve
    with path.open(newline="") as file:
        saved = next(csv.DictReader(file)) if ending == "csv" else json.load(file)
    assert "Eb is the mean energy" in saved["conventions"]
    assert saved["label"].startswith("'=" if ending == "csv" else "=")
    curve.plot().figure.canvas.draw()
    path.write_text(path.read_text().replace("word_errors", "other"))
    with pytest.raises(cl.InputError, match="'word_errors' is missing"):
        cl.load_curve(path)


@pytest.mark.parametrize("name", ["curve-1.csv", "curve-1.json"])
def test_format_1_opens(data, name):
    curve = cl.load_curve(data / name)
    assert (
        curve.constellation,
        curve.ebn0_db.tolist(),
        curve.words.tolist(),
        curve.is_complete,
    ) == ("4-QAM", [0, 4.5], [1000, 1000], True)


@pytest.mark.parametrize("name", ["curve-2.csv", "curve-2.json"])
def test_format_2_has_the_snr(data, name, tmp_path):
    curve = cl.load_curve(data / name)
    # Four bits for each channel use put the SNR 6.02 dB above Eb/N0.
    assert (curve.snr_db.tolist(), curve.ebn0_db.round(2).tolist()) == ([5, 10], [-1.02, 3.98])
    curve.save(tmp_path / name)
    assert cl.load_curve(tmp_path / name) == curve != dataclasses.replace(curve, snr_db=None)


def test_a_column_of_the_snr_belongs_to_format_2_alone(table, load):
    assert load([[*row, "snr_db" if row is table[0] else "7"] for row in table]) == CURVE
    with pytest.raises(cl.InputError, match="'snr_db' is missing"):
        load(changed(changed(table, "format", 2, 2), "format", 2, 3))


@pytest.mark.parametrize("ending", ["csv", "json"])
def test_a_curve_that_is_cut_inside_a_row_is_refused(tmp_path, ending):
    CURVE.save(path := tmp_path / f"curve.{ending}")
    data = path.read_bytes().rstrip()
    for end in range(len(data)):
        if data[end : end + 1] in b"\r\n" or data[:end].endswith(b"\n"):
            continue
        path.write_bytes(data[:end])
        with pytest.raises(cl.InputError):
            cl.load_curve(path)


def test_the_delimiter_is_found_below_many_notes_and_beside_a_long_one(table, load):
    assert load(table, delimiter=";", above="a note\n" * 300) == CURVE
    assert load([["x" * 600, *row] for row in table], delimiter=";") == CURVE


def test_a_note_may_end_with_its_quote_on_a_line_of_its_own(table, load):
    assert load(table, above='"a note\n"\n') == CURVE
