"""No verdict depends on the scale, no bound rises with the alphabet, and groups split again."""

import functools
import itertools

import numpy as np
import pytest
import sympy

import cyclolab as cl
from cyclolab.discrete import graphs

VERDICTS = ("full_rate", "full_diversity", "nonvanishing_determinant", "cubic_shaping")
GOLDEN = {"t": "(1+sqrt(5))/2", "u": "1-t", "a": "1+i*u", "b": "1+i*t"}


def golden(k):
    p, q, r, s = (f"s{k + m}" for m in range(4))
    return [[f"a*({p}+t*{q})", f"a*({r}+t*{s})"], [f"i*b*({r}+u*{s})", f"b*({p}+u*{q})"]]


def alamouti(k):
    return [[f"s{k}", f"-conj(s{k + 1})"], [f"s{k + 1}", f"conj(s{k})"]]


def entrywise(form, *blocks):
    return [[form.format(*(f"({b[r][c]})" for b in blocks)) for c in (0, 1)] for r in (0, 1)]


def from_blocks(blocks, where):
    rows = (", ".join(entry for b in line for entry in b[r]) for line in blocks for r in (0, 1))
    return cl.code_from_formula(f"[{'; '.join(rows)}]", where=where)


def verdicts(code):
    report = code.verify()
    found = [getattr(report, name) for name in (*VERDICTS, "uniform_energy", "is_perfect")]
    return [*found, code.is_information_lossless, code.is_trace_orthonormal]


@pytest.mark.parametrize("scale", ["1/sqrt(10)", "10^60", "10^(-60)", "1 + 2i", "cbrt(2)"])
@pytest.mark.parametrize("block", [golden, alamouti])
def test_no_verdict_depends_on_the_scale(block, scale):
    where = GOLDEN if block is golden else None
    plain, scaled = (from_blocks([[entrywise(f"({c})*{{}}", block(1))]], where) for c in (1, scale))
    assert verdicts(scaled) == verdicts(plain)
    assert scaled.verify().cubic_shaping and scaled.verify().is_perfect == (block is golden)


def test_the_factor_of_a_shaped_code_is_named():
    lattice = cl.IdealLattice.from_basis(cl.NumberField("Q(i)"), [1, "i"], 3)
    lipschitz = cl.order_code(cl.quaternion_algebra("Q", -1, -1).natural_order())
    for code in (cl.named_code("alamouti"), cl.diagonal_code(lattice), lipschitz):
        energy = np.linalg.norm(code.encode(np.eye(code.symbols)[0])) ** 2
        assert f"{energy:.0f} times the identity" in code.verify().evidence["cubic_shaping"]
    assert cl.code_from_formula("[s1, 2s2]").verify().cubic_shaping is False
    assert cl.SpaceTimeCode([[[0]]]).verify().cubic_shaping is False


def mimo_3d():
    """Nasser, Hélard and Crussière."""
    X, Y = (entrywise("{}/sqrt(5)", golden(k)) for k in (1, 5))
    return from_blocks([[X, entrywise("-conj{}", Y)], [Y, entrywise("conj{}", X)]], GOLDEN)


def djabba():
    """Hottinen and Tirkkonen."""
    A, B, C, D = map(alamouti, (1, 3, 5, 7))
    top = [entrywise("c*{} + d*{}", A, C), entrywise("c*{} + d*{}", B, D)]
    bottom = [entrywise("i*(d*{} - c*{})", B, D), entrywise("d*{} - c*{}", A, C)]
    return from_blocks([top, bottom], {"c": "0.8881", "d": "sin(acos(0.8881))"})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "witness"),
    [(mimo_3d, [-2j, -2 - 2j, 0, 0, 0, 0, 0, 3j]), (djabba, [1, 0, 0, 0, -2, 0, 0, 0])],
)
def test_the_search_matches_a_known_witness(make, witness):
    code = make()
    known = abs(np.linalg.det(code.encode(witness))) ** 2
    assert code.minimum_determinant("16-QAM") < known * (1 + 1e-6)
    assert code.verify().minimum_determinant < known * (1 + 1e-6)


@pytest.mark.parametrize("kind", ["QAM", "HEX", "PAM"])
def test_a_bound_never_rises_with_the_alphabet(kind):
    draw = np.random.default_rng(5)
    parts = draw.integers(-(10**4), 10**4, (2, 6 if kind == "PAM" else 3, 2, 2))
    code = cl.SpaceTimeCode(parts[0] + parts[1].astype(object) * sympy.I, alphabet=kind)
    sizes = {"QAM": (4, 8, 16, 64, 1024), "HEX": (4, 8, 16), "PAM": (4, 8, 64)}[kind]
    names = ["2-PAM", *(f"{size}-{kind}" for size in sizes), None]
    found = [code.minimum_determinant(name, limit=10**5) for name in names]
    assert all(a.upper >= b.upper for a, b in itertools.pairwise(found))
    assert found[0].is_exact and not found[3].is_exact and found[3].upper < found[0].upper
    for name, least in zip(names[:-1], found, strict=False):
        symbols = np.array([complex(s) for s in least.witness])
        points = cl.constellation(name).points / 2
        assert all(abs(points[:, None] - points - s).min() < 1e-9 for s in symbols)
        assert abs(np.linalg.det(code.encode(symbols))) ** 2 == pytest.approx(float(least.upper))


@pytest.mark.slow
def test_a_product_distance_never_rises_with_the_alphabet():
    K = cl.NumberField("Q(2cos(2pi/19))")
    skew = [sum((3 * k + m * m) % 7 * K.generator**m for m in range(k)) for k in range(9)]
    L = cl.IdealLattice.from_basis(K, [a + 7 * K.generator**k for k, a in enumerate(skew)])
    found = [L.product_distance(f"{size}-PAM") for size in (2, 4, 8, 32)]
    assert all(a.upper >= b.upper for a, b in itertools.pairwise(found))
    assert found[0].is_exact and not found[2].is_exact


def test_a_group_splits_again():
    exponent = from_blocks([[golden(1), golden(5)]], GOLDEN).decoding_exponent()
    assert exponent == cl.named_code("golden").decoding_exponent() == 6 and exponent.is_exact
    assert repr(exponent).count("fix") == 2


@pytest.mark.parametrize("seed", range(40))
def test_the_best_plan_has_the_tree_depth(seed):
    draw = np.random.default_rng(seed)
    size = int(draw.integers(1, 11))
    edges = np.triu(draw.random((size, size)) < draw.uniform(0.1, 0.8), 1)
    graph = [sum(1 << int(k) for k in np.flatnonzero(row)) for row in edges | edges.T]

    @functools.cache
    def depth(vertices):
        parts = graphs.components(graph, vertices)
        return max(
            (1 + min(depth(part ^ 1 << k) for k in graphs.members(part)) for part in parts),
            default=0,
        )

    def check(plan):
        if plan.parts:
            left = graphs.components(graph, plan.vertices ^ plan.removed)
            assert sorted(part.vertices for part in plan.parts) == sorted(left)
        for part in plan.parts:
            check(part)

    plan, is_best = graphs.best_plan(graph)
    check(plan)
    assert is_best and plan.depth == depth(2**size - 1)


@pytest.mark.parametrize("scale", [1, 7, 10, 100, 200**0.5, 800**0.5])
def test_the_simpler_guess_is_taken(scale):
    A, B = (scale * M for M in cl.named_code("quasi-orthogonal-rotated").dispersion_matrices())
    guess = cl.SpaceTimeCode(A.astype(np.complex64), B.astype(np.complex64)).recognize()
    assert np.allclose(guess.dispersion_matrices(), (A, B), rtol=1e-14, atol=0)
