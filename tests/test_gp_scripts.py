"""The GP scripts share no code with the package, so each is a second opinion on the other."""

import json
from fractions import Fraction

import cypari2
import pytest

import cyclolab as cl


@pytest.fixture(scope="module", autouse=True)
def _scripts(gp, root):
    for script in (root / "gp_scripts").glob("*.gp"):
        gp.read(str(script))


def test_invariants_agree_on_the_reference_algebras(gp, data):
    for row in json.loads((data / "algebras.json").read_text()):
        A = cl.CyclicAlgebra(cl.NumberField(row["base"]).extension(row["extension"]), row["gamma"])
        base = "y" if row["base"] == "Q" else row["base"]
        arguments = f"{base}, {row['extension']}, {A.sigma('x')._text('ascii')}, {row['gamma']}"
        theirs = [
            (0 if str(p) == "+oo" else int(p), Fraction(str(v)))
            for p, v in gp(f"hasse_invariants({arguments})")
        ]
        assert sorted(theirs) == sorted((place.p or 0, v) for place, v in A.invariants.items()), row
        assert gp(f"algebra_index({arguments})") == row["index"]


@pytest.mark.parametrize("sigma", ["x + 1", "x"])
def test_the_script_refuses_a_false_sigma(gp, sigma):
    with pytest.raises(cypari2.PariError, match="sigma"):
        gp(f"algebra_index(y, x^2 + 1, {sigma}, -1)")


@pytest.mark.parametrize(
    "f",
    [
        "x^2 - 3",
        "x^2 - 10",
        "x^2 - 34",
        "x^2 - 145",
        "x^3 - 4*x - 1",
        "x^3 - 4*x + 2",
        "x^4 - x^3 - 3*x^2 + x + 1",
        "x^4 - 4*x^2 + 1",
        "x^4 - 17*x^2 + 36",
    ],
)
def test_cubic_lattices_agree(gp, f):
    theirs = gp(f"cubic_lattice({f})")
    if not theirs:
        with pytest.raises(cl.NoSuchLattice):
            cl.cubic_lattice(f)
        return
    alpha, basis = theirs.lift()
    assert cl.IdealLattice.from_basis(f, [str(a) for a in basis], str(alpha)).gram.is_Identity
    L = cl.cubic_lattice(f)
    written = ", ".join(a._text("ascii") for a in L.basis)
    assert gp(
        f"gram_matrix(Mod({L.alpha._text('ascii')}, {f}), [{written}]) == matid({L.dimension})"
    )


@pytest.mark.parametrize("f", ["8*x^3 + 4*x^2 - 4*x - 1", "x^2 + 65", "x^4 - 18*x^2 + 9"])
def test_field_reports_agree(gp, f):
    K = cl.NumberField(f)
    ramification = [[p, sorted([P.e, P.f] for P, _ in K.factor(p))] for p in K.ramified_primes]
    ours = [
        K.degree,
        list(K.signature),
        K.discriminant,
        ramification,
        list(K.class_group().invariants),
    ]
    assert json.loads(str(gp(f"field_invariants({f})"))) == ours
