"""Codewords as papers print them."""

import cmath
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import cyclolab as cl

ALAMOUTI = cl.SpaceTimeCode(
    A=[[[1, 0], [0, 0]], [[0, 0], [1, 0]]], B=[[[0, 0], [0, 1]], [[0, -1], [0, 0]]]
)


def same(code, other, scale=1):
    ours, theirs = np.array(code.dispersion_matrices()), np.array(other.dispersion_matrices())
    return ours.shape == theirs.shape and np.allclose(ours, theirs * scale, 1e-13, 1e-14)


@pytest.mark.parametrize(
    "text",
    [
        "[s1, -conj(s2); s2, conj(s1)]",
        "X = [s1 -s2'; s2 s1'];",
        "[s1 -conj(s2)\n s2 conj(s1)]",
        "[s1, -s2^*\n s2, s1^*]",
        "[s₁, −s₂*; s₂, s₁*]",
        "[s₁, -s̄₂; s₂, s₁̄]",
        "(s_1, -s_2^{*}; s_2, s^*_1)",
        "[[s1, -conj(s2)], [s2, conj(s1)]]",
        "np.array([[s1, -np.conj(s2)],\n [s2, s1.conjugate()],])",
        "[[s1, -re(s2) + 1j*im(s2)], [s2, real(s1) - 1j*imag(s1)]]",
        "{{s1, -Conjugate[s2]}, {s2, Re[s1] - I Im[s1]}}",
        r"\begin{pmatrix} s_1 & -\bar{s}_2 \\ s_2 & \bar s_1 \end{pmatrix}",
        r"$$\mathbf{X} = \begin{bmatrix} s_{1} & "
        r"-\overline{s_2} \\[2pt] s_2 & s_1^\ast \\ \end{bmatrix}.$$",
        r"\[ \left[\begin{array}{cc} s_1 & -s_2^* \\ s_2 & "
        r"\Re(s_1) - i\,\operatorname{Im}\{s_1\} \end{array}\right], \]",
        r"\begin{equation}\label{x} X(s_1, s_2) = "
        r"\begin{pmatrix} s_1 & -s_2^* \\ s_2 & s_1^* \end{pmatrix} \end{equation}",
        "[s1, s2; -s2', s1'].'",
        "[s1', s2'; -s2, s1]^H",
        "[s1, 0; s2, 0] + diag(-1, 1)*[0, s2'; 0, s1']",
        "[x, -y'; y, x'] where x = s1, y = s2",
        "[s0, -s1'; s1, s0']",
        "[s(1) -s(2)'  % the first antenna\n s(2) s(1)';]",
        "[[s1 -s2']; [s2 s1']]",
        "np.diag([1, -1]) @ np.array([[s[0], -s[1]], [-s[1]', -s[0]']]).T",
        "{{1, 0}, {0, -1}}.{{s1, -s2'}, {-s2, -s1'}}",
    ],
)
def test_every_way_to_write_a_matrix(text):
    code = cl.code_from_formula(text)
    assert code.is_exact and same(code, ALAMOUTI)


@pytest.mark.parametrize(
    "form",
    [
        "{}/sqrt(2)",
        "1/sqrt(2) * {}",
        "1/√2 {}",
        r"\frac{{1}}{{\sqrt{{2}}}} {}",
        "sqrt(0.5)*{}",
        "{}*sqrt(5e-1)",
        "1/Sqrt[2] {}",
        "cos(pi/4) {}",
    ],
)
@pytest.mark.parametrize(
    "matrix",
    [
        "[s1, -s2'; s2, s1']",
        "{{s1, -s2'}, {s2, s1'}}",
        "[[s1, -s2'], [s2, s1']]",
        r"\left(\begin{matrix} s_1 & -s_2^* \\ s_2 & s_1^* \end{matrix}\right)",
    ],
)
def test_a_factor_before_or_after(form, matrix):
    assert same(cl.code_from_formula(form.format(matrix)), ALAMOUTI, 0.5**0.5)


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("[s1, s2]", (1, 2)),
        ("[s1 s2]", (1, 2)),
        ("[s1; s2]", (2, 1)),
        ("[[s1], [s2]]", (2, 1)),
        ("{{s1}, {s2}}", (2, 1)),
        ("[[s1, s2]]", (1, 2)),
        ("[s1 + s2]", (1, 1)),
        ("s1", (1, 1)),
    ],
)
def test_rows_and_columns(text, shape):
    assert cl.code_from_formula(text).shape == shape


def test_the_golden_code_as_its_paper_sets_it():
    text = r"""\frac{1}{\sqrt{5}} \begin{bmatrix}
        \alpha(a + b\theta) & \alpha(c + d\theta) \\
        i\bar\alpha(c + d\bar\theta) & \bar{\alpha}(a + b\bar{\theta}) \end{bmatrix}"""
    where = {
        r"\theta": r"\frac{1 + \sqrt5}{2}",
        r"\bar\theta": "1 - θ",
        "alpha": "1 + i - iθ",
        "α̅": r"1 + i - i\bar\theta",
    }
    code = cl.code_from_formula(text, where, symbols="a b c d")
    assert same(code, cl.named_code("golden")) and "Re a" in repr(code.decoding_exponent())
    with pytest.raises(cl.InputError, match="another conjugate"):
        cl.code_from_formula(text, {"theta": where[r"\theta"], "alpha": "1 + i"}, symbols="a b c d")


def test_an_automorphism_acts_on_the_numbers_and_fixes_the_symbols():
    where = {"t": "t^2 = t + 1, t ≈ 1.6", "sigma": "t -> 1 - t", "a": "1 + i - i t"}
    where |= {"x0": "a(s1 + t s2)", "x1": "a(s3 + t s4)"}
    code = cl.code_from_formula("[x0, x1; i σ(x1), σ^3(x0)]/√5", where)
    assert same(code, cl.named_code("golden"))


@pytest.mark.parametrize(
    ("entry", "where", "value"),
    [
        ("exp(i*t)", {"t": "pi/4"}, cmath.exp(0.25j * cmath.pi)),
        ("e^{j\\pi/8}", {"j": "i"}, cmath.exp(0.125j * cmath.pi)),
        ("E^(2 Pi I/5)", {}, cmath.exp(0.4j * cmath.pi)),
        ("(cos(t) - 3sin(t))", {"t": "atan(2)/2"}, 0.85065080835204 - 3 * 0.5257311121191336),
        ("w^n", {"n": 3, "w": "zeta7"}, cmath.exp(6j * cmath.pi / 7)),
        ("1/abs(1 + 2i)", {}, 5**-0.5),
        ("gain*t", {"gain": Fraction(2, 3), "t": sympy.sqrt(3)}, 2 / 3**0.5),
        ("t", {"t": cl.NumberField("x^3 - x - 1").generator}, 1.324717957244746),
    ],
)
def test_algebraic_constants_stay_exact(entry, where, value):
    code = cl.code_from_formula(f"({entry})*s1", where)
    assert code.is_exact and code.encode([1])[0, 0] == pytest.approx(value, abs=1e-13)


@pytest.mark.parametrize(
    ("entry", "where", "value"),
    [
        ("exp(i/2)", {}, cmath.exp(0.5j)),
        ("sqrt(p)", {"p": "e^(i/2)"}, cmath.exp(0.25j)),
        ("pi*cos(1)*cbrt(-8)", {}, -2 * cmath.pi * cmath.cos(1)),
        ("2^sqrt(2)", {}, 2**2**0.5),
        ("t", {"t": 0.1 + 0.2j}, 0.1 + 0.2j),
        ("t", {"t": sympy.exp(sympy.I)}, cmath.exp(1j)),
    ],
)
def test_other_constants_give_a_numerical_code(entry, where, value):
    code = cl.code_from_formula(f"[({entry})*s1, s2]", where)
    assert not code.is_exact and code.verify().full_diversity is None
    assert code.encode([1, 0])[0, 0] == pytest.approx(value, abs=1e-14)


@pytest.mark.parametrize(
    ("text", "where", "message"),
    [
        ("[s1, s2*s1]", {}, r"two are multiplied.*s2\*▸s1"),
        ("[s1, s2^2]", {}, "not linear.*power.*▸s2"),
        ("[s1, 1/s2]", {}, "not linear.*divisor.*▸s2"),
        ("[s1, sqrt(s2)]", {}, "not linear.*root.*▸s2"),
        ("[s1, exp(s2)]", {}, "not linear.*exp.*▸s2"),
        ("[s1, abs(s2)]", {}, "not linear"),
        ("[s1, s2 + 1]", {}, r"entry \(1, 2\) is not linear.*▸s2 \+ 1"),
        ("[s1, y]", {"y": "s1*s2"}, r"in y: .*not linear.*s1\*▸s2"),
        ("[s1, s2; s2]", {}, "ragged: row 2 has 1 entry.*; ▸s2"),
        ("{{s1, s2}, {s2, s1, s1}}", {}, "ragged: row 2 has 3"),
        ("[s1, t*s2]", {}, r"t is not defined.*▸t\*s2"),
        ("[x1, y1]", {}, "x₁ is not defined.*list the symbols"),
        ("[s1, t*s2]", {"t": "u", "u": "2"}, "in t: u is not defined: define it before"),
        ("[s1, t*s2]", {"t": "t + 1"}, "define it before"),
        ("[s1, s3]", {}, "s₂ is a symbol, but"),
        ("[s1, s2]", {"t": "2"}, "t is defined, but"),
        ("[s1, t*s2] where t = 3", {"t": "2"}, "two meanings"),
        ("[s1, t1*s2]", {"t1": "2", "t_1": "3"}, "two meanings"),
        ("[s1, j*s2]", {}, "j has two readings"),
        ("[i*s1, (1 + 2j)*s2]", {}, "j has two readings"),
        ("[s1, s2* + s1]", {}, "product or a conjugate"),
        ("[s1 + 1i*s2, j*s2]", {}, "j has two readings"),
        ("[s1, 1/2i*s2]", {}, "above or below"),
        (r"[s1, \cos 2t s_2]", {"t": "pi/8"}, "where the argument of cos ends"),
        ("[s1, t'*s2]", {"t": "sqrt(5)"}, "another conjugate"),
        ("np.array([[s1, s2]])*np.array([[1], [2]])", {}, "entry by entry"),
        ("[s1, \frac{s2}{2}]", {}, "backslash"),
        ("[s1, σ(zeta3*s2)]", {"σ": "sqrt(3) -> -sqrt(3)"}, "fixes j"),
        ("t999*s1", {"t0": "2"} | {f"t{k + 1}": f"t{k}" for k in range(999)}, "too deeply"),
        ("[s1, s2/0]", {}, "division by zero"),
        ("[s1, s2", {}, "not closed"),
        ("[s1, s2] + s1", {}, "cannot be added"),
        ("[s1, s2]*[1, 2]", {}, "cannot be multiplied"),
        ("[s1, [s2, s1]]", {}, "an entry must be a number"),
        ("[1, 2]", {}, "no symbols"),
        ("[s1, σ(t*s2)]", {"t": "sqrt(2)", "σ": "t -> 1 - t"}, "no automorphism"),
        ("[s1, σ(t*sqrt(2)*s2)]", {"t": "sqrt(2)", "σ": "t -> -t"}, "σ is not defined on"),
        ("[s1, t*s2]", {"t": "t^2 = 2"}, "needs its root"),
        ("[s1, t*s2]", {"t": "t^2 = 2, t ≈ 0.01"}, "single out"),
        ("[s1, t*s2]", {"t": None}, "text or a number"),
        ("[s1, pi*s2]", {"pi": 3}, "cannot name"),
        ("[s1, __import__('os')]", {}, "character"),
        ("[s1, s99999999]", {}, "limit"),
    ],
)
def test_a_fault_is_named_and_located(text, where, message):
    with pytest.raises(cl.InputError, match=message):
        cl.code_from_formula(text, where)


@settings(max_examples=20)
@given(st.integers(0, 10**6), st.sampled_from(["QAM", "HEX", "PAM"]), st.sampled_from([1, 10**30]))
def test_a_formula_encodes_as_python_evaluates_it(seed, alphabet, scale):
    draw = np.random.default_rng(seed)
    numbers = {
        "sqrt(2)": 2**0.5,
        "i": 1j,
        "(1 - i)/3": (1 - 1j) / 3,
        "sqrt(1 + i)": (1 + 1j) ** 0.5,
    }
    functions = {"": complex, "conj": np.conj, "re": np.real, "im": np.imag}
    symbols = draw.normal(size=2) + 1j * draw.normal(size=2) * (alphabet != "PAM")
    texts, values = [], []
    for k in range(4):
        (a, b), f = draw.choice(list(numbers), 2), draw.choice(list(functions))
        texts.append(f"{a}*{f}({b}*s{k % 2 + 1}) - s1")
        values.append(numbers[a] * functions[f](numbers[b] * symbols[k % 2]) - symbols[0])
    code = cl.code_from_formula("[{}, {}; {}, {}]/t".format(*texts), {"t": scale}, alphabet)
    assert np.allclose(code.encode(symbols).ravel() * float(scale), values)
    assert same(cl.code_from_formula(repr(code).partition("\n")[2], alphabet=alphabet), code)


@pytest.mark.parametrize(
    "make",
    [
        *(lambda name=name: cl.named_code(name) for name in ("golden", "srinath-rajan-4x2")),
        *(lambda n=n: cl.perfect_code(n) for n in (2, 3, 5)),
        lambda: cl.densest_code(2),
        lambda: cl.dispersion_example(),
        lambda: cl.code_from_formula("[s1, zeta3*s2; j*s2, s1]", {"j": 1j}),
        lambda: cl.diagonal_code(cl.rotation(12, "half-diversity")),
        lambda: cl.linear_code(2, 4, 2),
        lambda: cl.diagonal_code(cl.rotation(3)),
        lambda: cl.diagonal_code(cl.rotation(6)),
        lambda: cl.diagonal_code(cl.rotation(6, "half-diversity")),
        lambda: cl.order_code(cl.quaternion_algebra("Q", -1, 3).maximal_order()),
        lambda: cl.SpaceTimeCode([[["sqrt(2 + i)", "j"]], [[0, 0]]], [[[0, "1/3"]], [[0, 0]]]),
        lambda: cl.code_from_formula("[a, x_b*e^(i/2)*b']", {"x_b": 0.5}, symbols="a, b"),
    ],
)
def test_a_code_reads_back_from_its_latex_and_survives_a_pickle(make, tmp_path):
    code, path = make(), tmp_path / "code.tex"
    cl.export(code, path)
    loaded = cl.load_code(path)
    assert same(loaded, code) and loaded.alphabet == code.alphabet
    assert "A_{1}" not in path.read_text() and r"\begin{array}{c" in code._repr_latex_()
    assert repr(pickle.loads(pickle.dumps(code))) == repr(code)


@pytest.mark.parametrize("make", [lambda: cl.perfect_code(4), lambda: cl.named_code("silver")])
def test_what_is_printed_can_be_pasted(make):
    pasted = cl.code_from_formula(str(make()).partition("\n")[2])
    assert pasted.is_exact and same(pasted, make())


def test_a_file_name_stays_text_in_latex(tmp_path):
    (path := tmp_path / "a}$\\input{b}.toml").write_text('codeword = "s1"')
    assert "input{" not in cl.load_code(path)._repr_latex_()


@pytest.mark.parametrize("letter", ["e", "j", "s", "s_1", "gamma", "T"])
def test_a_field_may_have_any_letter(letter, tmp_path):
    K = cl.NumberField("Q(i)").extension(f"{letter}^2 - {letter} - 1")
    code = cl.CyclicCode(cl.CyclicAlgebra(K, 2), cl.IdealLattice(K))
    cl.export(code, tmp_path / "code.tex")
    assert same(cl.load_code(tmp_path / "code.tex"), code)
