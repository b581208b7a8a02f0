"""Properties of the one reader: what is written reads back, and damage does not go unseen."""

import random
import warnings
from fractions import Fraction

import numpy as np
import pytest
from support.dialects import OF_CODEWORDS, OF_NUMBERS, TOKEN

import cyclolab as cl

ENTRIES = {
    "integer": lambda draw, k: (str(k), k),
    "huge": lambda draw, k: (str(k * 10**130), k * 10**130),
    "fraction": lambda draw, k: (f"{k}/7", Fraction(k, 7)),
    "decimal": lambda draw, k: (text := f"{k + draw.random():.4f}", float(text)),
    "tiny": lambda draw, k: (text := f"{k + draw.random():.4f}e-40", float(text)),
    "radical": lambda draw, k: (f"{k}*sqrt(3)", k * 3**0.5),
    "complex": lambda draw, k: (f"{k}.125-0.375j", complex(f"{k}.125-0.375j")),
}
STRAYS = ["7", "x", "abc", "[", "]", "{", "}", "(", ")", "=", "?", "nan", "…", "!"]


def random_matrix(draw, kind):
    """The texts and values of a square matrix whose diagonal dominates."""
    n = draw.choice([3, 4])
    sizes = [[draw.randint(11, 19) + 70 * (r == c) for c in range(n)] for r in range(n)]
    pairs = [[ENTRIES[kind](draw, k * draw.choice([1, -1])) for k in row] for row in sizes]
    texts = [[text for text, _ in row] for row in pairs]
    return texts, np.array([[complex(value) for _, value in row] for row in pairs])


def outcome(read):
    """What is read, or None if there is an error or a warning."""
    try:
        with warnings.catch_warnings(action="error", category=cl.AmbiguousInput):
            return read()
    except (cl.InputError, cl.AmbiguousInput):
        return None


def generator(text):
    return cl.MatrixLattice(text, layout="columns").generator_matrix()


def codeword(text):
    return np.array(cl.code_from_formula(text).dispersion_matrices()[0])


@pytest.mark.parametrize("kind", ENTRIES)
@pytest.mark.parametrize("dialect", OF_NUMBERS)
def test_a_matrix_reads_back_from_a_string_and_from_a_file(dialect, kind, tmp_path):
    texts, values = random_matrix(random.Random(dialect + kind), kind)
    (path := tmp_path / "m.txt").write_text(text := OF_NUMBERS[dialect](texts))
    given, loaded = cl.MatrixLattice(text, layout="columns"), cl.load_lattice(path, "columns")
    assert np.allclose(given.generator_matrix(), values, 1e-14, 0) and given == loaded
    assert given.is_exact == (kind in ("integer", "huge", "fraction", "radical"))


def random_codeword(draw):
    height, width = draw.choice([(2, 2), (2, 3), (3, 3)])
    factors = [draw.randint(11, 19) * draw.choice([1, -1]) for _ in range(height * width)]
    texts = np.reshape([f"{c}*s{k}" for k, c in enumerate(factors, 1)], (height, width))
    return texts.tolist(), np.diag(factors).reshape(-1, height, width)


@pytest.mark.parametrize("dialect", OF_CODEWORDS)
def test_a_codeword_reads_back_from_a_string_and_from_a_file(dialect, tmp_path):
    texts, values = random_codeword(random.Random(dialect))
    (path := tmp_path / "code.txt").write_text(text := OF_CODEWORDS[dialect](texts))
    assert np.array_equal(codeword(text), values)
    assert np.array_equal(cl.load_code(path).dispersion_matrices()[0], values)


def places_of_entries(text, texts):
    """The spans of the tokens from the first entry to the last."""
    plain, final = text.replace(",", "."), texts[-1][-1]
    first, last = plain.index(texts[0][0]), plain.rindex(final) + len(final)
    return [token.span() for token in TOKEN.finditer(text) if first <= token.start() < last]


@pytest.mark.parametrize("dialect", OF_NUMBERS)
def test_one_damaged_token_gives_the_matrix_with_that_entry_changed_or_no_matrix(dialect):
    """Between the entries, a comma or a quote may be left out without a change of meaning."""
    draw = random.Random(dialect)
    for _ in range(40):
        texts, values = random_matrix(draw, draw.choice(["integer", "decimal"]))
        text = OF_NUMBERS[dialect](texts)
        start, end = draw.choice(places_of_entries(text, texts))
        token, stray = text[start:end], f" {draw.choice(STRAYS)} "
        new = draw.choice([" ", stray + token, *([] if stray.strip() == token else [stray])])
        damaged = text[:start] + new + text[end:]
        if (found := outcome(lambda damaged=damaged: generator(damaged))) is None:
            continue
        assert found.shape == values.shape, damaged
        if (changed := int((abs(found - values) > 1e-9).sum())) == 0:
            assert new == " " and token in ',"', damaged
        else:
            is_in_an_entry = token == "-" or token[0].isdigit()
            assert changed <= 2 and is_in_an_entry and new[:3] in (" ", " 7 "), damaged


@pytest.mark.parametrize("dialect", OF_CODEWORDS)
def test_a_stray_token_in_a_codeword_never_leaves_it_as_it_was(dialect):
    draw = random.Random(dialect)
    for _ in range(25):
        texts, values = random_codeword(draw)
        text = OF_CODEWORDS[dialect](texts)
        start, _ = draw.choice(places_of_entries(text, texts))
        damaged = f"{text[:start]} {(stray := draw.choice(STRAYS))} {text[start:]}"
        if (found := outcome(lambda damaged=damaged: codeword(damaged))) is not None:
            assert stray == "7" and found.shape == values.shape, damaged
            assert (found != values).any(), damaged


@pytest.mark.parametrize("dialect", [*OF_CODEWORDS, "json", "sized"])
def test_a_text_that_is_cut_among_its_entries_gives_no_matrix(dialect):
    texts, _ = random_matrix(random.Random(dialect), "decimal")
    text = OF_NUMBERS[dialect](texts)
    spans = places_of_entries(text, texts)
    for end in range(spans[6][1], spans[-1][1]):
        assert outcome(lambda end=end: generator(text[:end])) is None, text[:end]


@pytest.mark.parametrize("ending", ["tex", "gp", "json"])
@pytest.mark.parametrize("is_code", [False, True])
def test_an_export_that_is_cut_is_refused_or_whole(ending, is_code, tmp_path):
    path = tmp_path / f"export.{ending}"
    if is_code:
        cl.export(subject := cl.named_code("alamouti"), path, bits=53)
    else:
        cl.export(subject := cl.named_lattice("A2"), path)

    def numbers(found):
        return found.dispersion_matrices() if is_code else found.generator_matrix()

    text, whole = path.read_text(), []
    for end in range(len(text) + 1):
        path.write_text(text[:end])
        try:
            found = (cl.load_code if is_code else cl.load_lattice)(path)
        except cl.InputError:
            continue
        assert np.allclose(numbers(found), numbers(subject)), text[:end]
        whole.append(end)
    assert len(text) in whole and len(whole) < 12


def test_a_codeword_in_latex_that_is_cut_is_refused(data, tmp_path):
    text = (data / "codeword-2.tex").read_text().rstrip(".\n")
    for end in range(0, len(text), 3):
        (path := tmp_path / "cut.tex").write_text(text[:end])
        with pytest.raises(cl.InputError):
            cl.load_code(path)


def test_the_point_of_a_root_may_go_over_a_line_break():
    code = cl.code_from_formula("[t*s1] where t^2 + 1 = 0, t ≈ 0 +\n 1i")
    assert code.dispersion_matrices()[0].tolist() == [[[1j]]]
