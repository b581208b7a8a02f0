"""The questions of releases.py, as functions without arguments, by their names."""

import functools
import sys
from pathlib import Path

from field_jobs import JOBS

import cyclolab as cl

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support.public import FACTS, FIELDS, built

# Each is an expression, which is also its name. N is `NumberField`, and G the Golden code's field.
EXPRESSIONS = """
N("a-1").extension("b-1").extension("t^3+2")("t+1").norm()
N("Q(j)").extension("2cos(pi/14)").relative_discriminant
N("Q(i, sqrt(5), cbrt(2))").discriminant
N("Q(zeta20)").splitting()
N("Q(zeta24)").subfields()
N("x^2 + 23").factor(2)[0][0].ideal_class()
N("x^4 - 2").galois_group()
N("x^3 - 2").solve_norm(5)
N("x^2 - 13").solve_norm(-1)
N("x^2 + 14").solve_norm(225, integral=True)
G().norm_test("i")
G().norm_test("-1").preimage()
G().norm_test("i").explain()
N("Q(i)").extension("2cos(2pi/15)").norm_test("i").symbols
cl.non_norm_elements(G())
cl.CyclicAlgebra(N("Q(j)").extension("2cos(2pi/7)"), "j").invariants
cl.CyclicAlgebra(N("Q(i)").extension("2cos(2pi/23)"), "2 + i").index
cl.CyclicAlgebra(N("Q(zeta8)").extension("sqrt(5)"), "zeta8").is_division
cl.CyclicAlgebra("Q(zeta7)", 2).zero_divisor()
cl.CyclicAlgebra("Q(i)", 2**127 - 1).certificate()
cl.check_certificate(cl.CyclicAlgebra(G(), "i").certificate())
cl.quaternion_algebra("Q", 10007, -10009).invariants
cl.quaternion_algebra("Q", 13, 17).zero_divisor()
cl.quaternion_algebra("Q(sqrt(5))", -1, -1).maximal_order()
cl.division_algebra("Q(i)", 4).maximal_order_discriminant
cl.rotation(8).product_distance()
cl.rotation(30).generator_matrix().round(9)
cl.rotation(5).product_distance("4-PAM")
cl.rotation(16).product_distance("8-PAM")
cl.rotation(4, base="Q(i)").product_distance()
cl.cubic_lattice(G()).basis
cl.cubic_lattice("x^2 - 3")
cl.unimodular_lattices("Q(zeta15)")
cl.modular_lattices("Q(zeta24)", 2)[0].is_modular(2)
cl.realize_lattice("E8", "Q(zeta20)").gram
cl.named_lattice("Leech").minimum()
cl.named_lattice("E8").theta_series(8)
cl.named_lattice("D4").is_modular(2)
cl.named_lattice("D4").automorphism_order()
cl.named_lattice("E8").flatness_factor(0.3)
cl.cyclotomic_lattice(6, 2).product_distance()
cl.kronecker_product(cl.rotation(2), cl.rotation(3)).product_distance()
cl.MatrixLattice(cl.rotation(6).generator_matrix())
cl.MatrixLattice(cl.rotation(6).generator_matrix()).product_distance()
cl.MatrixLattice("[1, 1/2; 0, sqrt(3)/2]").minimum()
cl.check_certificate(cl.rotation(12).certificate())
cl.perfect_code(2).verify()
cl.perfect_code(4).verify()
cl.perfect_code(6).minimum_determinant()
cl.perfect_code(2).minimum_determinant("16-QAM")
cl.perfect_code(5).minimum_determinant("4-QAM")
cl.check_certificate(cl.perfect_code(3).certificate())
cl.densest_code(3).verify()
cl.diagonal_code(cl.rotation(4)).verify()
cl.dispersion_code(2, 4).verify()
cl.linear_code(3, 12).verify().full_diversity
cl.named_code("alamouti").verify()
cl.named_code("silver").verify()
cl.named_code("sezginer-sari").verify()
cl.named_code("quasi-orthogonal").verify()
cl.named_code("quasi-orthogonal-rotated").decoding_exponent()
cl.named_code("yang-belfiore").minimum_determinant()
cl.named_code("srinath-rajan-4x2").decoding_exponent()
cl.check_certificate(cl.named_code("yang-belfiore").certificate())
cl.code_from_formula("[s1, s3; s4, s2]*cos(pi/8) + [s2, s4; -s3, s1]*sin(pi/8)").verify()
cl.SpaceTimeCode(*cl.perfect_code(2).dispersion_matrices()).verify()
cl.SpaceTimeCode(*cl.perfect_code(3).dispersion_matrices(), "HEX").minimum_determinant()
cl.SpaceTimeCode(*cl.named_code("silver").dispersion_matrices()).recognize()
cl.codebook(cl.diagonal_code(cl.cyclotomic_lattice(6, 2)), 2, "II").diversity_product()
cl.spherical_codebook("golden", 4).diversity_product()
cl.uncoded_error_rates("16-QAM", [0, 10])
cl.simulate(cl.perfect_code(2), "4-QAM", [6], seed=1)
"""
NAMES = {
    "cl": cl,
    "N": cl.NumberField,
    "G": lambda: cl.NumberField("Q(i)").extension("x^2 - x - 1"),
}


def _job(job, n):
    family = job.family
    return job.ours(cl.NumberField(family.base or "Q").extension(family.text.format(n=n)), n)


def _fact(entry, fact):
    return FACTS[fact](built(cl.NumberField, entry["tower"]), entry[fact])


QUESTIONS = {text: functools.partial(eval, text, NAMES) for text in EXPRESSIONS.split("\n") if text}
for job in JOBS:
    for n in job.family.sizes:
        QUESTIONS[f"{job.covers} in {job.family.text.format(n=n)}, size {n}"] = functools.partial(
            _job, job, n
        )
for number, entry in enumerate(FIELDS):
    for fact in entry.keys() & FACTS.keys():
        QUESTIONS[f"{fact} of public field {number}"] = functools.partial(_fact, entry, fact)
