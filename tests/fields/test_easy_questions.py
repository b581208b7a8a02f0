"""Easy questions in large fields, where a general construction would take minutes."""

import runpy
from pathlib import Path

import pytest
from support.fields import N

import cyclolab as cl

DEGREE_12 = "5x^12+62x^10+380x^9-105x^8+240x^7-540x^6-696x^5-2045x^4-1680x^3-290x^2-740x-287"


def test_one_prime_shows_that_a_field_is_not_galois():
    K = N("Q(zeta5)").extension(DEGREE_12)
    assert not K.is_galois and not K.is_cyclic


def test_the_automorphisms_of_a_cyclotomic_field_are_the_powers():
    K = N("Q(zeta256)")
    zeta = K.generator
    assert {s(zeta) for s in K.automorphisms()} == {zeta**k for k in range(1, 256, 2)}


def test_the_primes_of_a_cyclotomic_field_are_printed():
    # 7 has order 32 modulo 256.
    assert repr(N("Q(zeta256)").factor(7)).count("e = 1  f = 32") == 4


def test_a_field_equals_that_of_another_generator_from_either_side():
    K = N("x^24 - x - 1")
    L = N(K("x^5 + 3x^2 - x"))
    assert L == K and K == L


def test_the_integers_of_a_tower_over_a_base_that_is_not_monic():
    K = N("3y^4 - y + 1").extension("x^6 + yx + 2")
    assert all(w.is_integral for w in K.integral_basis) and len(K.integral_basis) == 24
    assert abs(K.discriminant) == K.base.discriminant**6 * K.relative_discriminant.norm()


def test_the_benchmark_has_a_job_for_each_operation():
    jobs = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "field_jobs.py"))["JOBS"]
    covered = {word.split(".")[-1].strip(",") for job in jobs for word in job.covers.split()}
    kinds = (cl.NumberField, cl.FieldElement, cl.PrimeIdeal, cl.Residue, cl.UnitGroup)
    names = {name for kind in kinds for name in dir(kind) if name[0] != "_"}
    assert names - covered == {"plot", "proof"}  # PARI has no peer for these.


HARD = (10**40 + 121) * (10**41 + 109)


@pytest.mark.parametrize(
    ("base", "small", "large"),
    [
        ("Q", "x^3 - 2", f"x^3 - 2*{HARD}^3"),
        ("Q", "x^4 - x - 1", f"x^4 - {HARD}^3 x - {HARD}^4"),
        ("Q(i)", "x^2 - 2", f"x^2 - 2*{HARD}^2"),
        ("Q(i)", "x^2 - 5", f"x^2 - 5*{HARD}^2"),
        ("Q(i)", "x^3 - 2 - i", f"x^3 - (2 + i)*{HARD}^3"),
        (f"y^2 - 3*{HARD}^2", f"x^2 - 1 - y/{HARD}", f"x^2 - {HARD}^2 - {HARD}y"),
    ],
    ids=range(6),
)
def test_a_factor_of_the_index_is_not_factored(base, small, large):
    K, L = N(base).extension(small), N(base).extension(large)
    assert (L.discriminant, L.ramified_primes) == (K.discriminant, K.ramified_primes)
    assert L.relative_discriminant == K.relative_discriminant
    assert L.different.norm() == abs(K.discriminant)


def test_a_large_square_beside_a_large_ramified_prime_leaves_the_discriminant():
    p, q, r = 10**11 + 3, 10**11 + 19, 10**12 + 39
    K = N(f"x^2 + {p}^2 * {q} * {r}")
    assert (K.discriminant, K.ramified_primes) == (-4 * q * r, [2, q, r])
