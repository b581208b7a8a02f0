"""The checker accepts a true claim, and no altered or forged proof of a false one."""

import copy
import re

import pytest
from support.certificates import CASES, certificate

import cyclolab as cl


def true_index(claim):
    try:
        return cl.CyclicAlgebra(
            cl.NumberField(claim["base"]).extension(claim["extension"]), claim["gamma"]
        ).index
    except cl.InputError:
        return None


@pytest.mark.parametrize("case", CASES)
def test_a_certificate_is_valid_for_its_index_alone(case):
    good = certificate(*case)
    assert good["index"] == true_index(good)
    assert [k for k in range(8) if cl.check_certificate(good | {"index": k})] == [good["index"]]


def test_format_1_is_checked_with_pari_unimportable(python, data):
    assert python(f"""
        import sys
        sys.modules["cypari2"] = None
        from cyclolab.cli.main import run
        status = run(["check", "--time-limit", "100", r"{data / "certificate-1.json"}"])
        print(status, [name for name in sys.modules if name.startswith("cyclolab.engine")])
    """).endswith("has index 3: a division algebra\n0 []")


def test_format_2_is_checked_with_pari_unimportable(python, data):
    assert python(f"""
        import pathlib, sys
        sys.modules["cypari2"] = None
        import cyclolab as cl
        for path in sorted(pathlib.Path(r"{data}").glob("certificate-2-*.json")):
            check = cl.check_certificate(path)
            print(check.is_valid, check.kind, check.reason.splitlines()[0].split()[-1])
    """).splitlines() == [
        "True algebra algebra",
        "True lattice 1/300125",
        "True code 1/49",
        "True code 1/7",
        "True code 1",
    ]


def altered(value):
    if isinstance(value, int):
        return [value + 1, value - 1, 0]
    return [f"({value}) + 1", f"-({value})", f"3({value})", f"({value})*({value})", "1", "0", "x"]


def mutations(good):
    for key in ("extension", "gamma", "scale", "sigma", "inert_prime"):
        yield from (good | {key: value} for value in altered(good[key]))
    yield from (good | {"base": base} for base in ("Q", "Q(i)", "Q(j)"))
    for k, place in enumerate(good["places"]):
        for key in place:
            for value in altered(place[key]):
                mutant = copy.deepcopy(good)
                mutant["places"][k][key] = value
                yield mutant


@pytest.mark.parametrize("case", CASES)
@pytest.mark.slow
def test_no_mutation_proves_a_false_claim(case):
    rejected = 0
    for mutant in mutations(certificate(*case)):
        # A verdict on the index names the one that the evidence shows. No other can be accepted.
        shown = re.search(
            r"shows the index (\d+)", cl.check_certificate(mutant | {"index": 0}).reason
        )
        indices = [int(shown[1])] if shown else []
        accepted = [k for k in indices if cl.check_certificate(mutant | {"index": k})]
        assert accepted in ([], [accepted and true_index(mutant)]), mutant
        rejected += not accepted
    assert rejected > 50


@pytest.mark.parametrize("case", CASES)
def test_every_place_is_needed_once(case):
    good = certificate(*case)
    places = good["places"]
    for k, place in enumerate(places):
        assert (
            "not in places"
            in cl.check_certificate(good | {"places": places[:k] + places[k + 1 :]}).reason
        )
        assert "twice" in cl.check_certificate(good | {"places": [*places, place]}).reason


def test_forgeries_that_keep_the_product_formula():
    good = certificate("Q(i)", "sqrt(5)", "i")
    trivial = [place | {"frobenius": 0} for place in good["places"]]
    assert "Frobenius" in cl.check_certificate(good | {"index": 1, "places": trivial}).reason
    ones = [place | {"auxiliary": "1"} for place in trivial]
    assert "close to gamma" in cl.check_certificate(good | {"index": 1, "places": ones}).reason
    composite = [{"prime": "5", "auxiliary": "i", "frobenius": 0}]
    assert (
        "not proved prime" in cl.check_certificate(good | {"index": 1, "places": composite}).reason
    )
    hamilton = certificate("Q", "i", "-1")
    negative = [{"prime": "2", "auxiliary": "-1", "frobenius": 0}]
    assert (
        "not positive" in cl.check_certificate(hamilton | {"index": 1, "places": negative}).reason
    )


@pytest.mark.parametrize(
    ("extension", "sigma", "prime", "reason"),
    [
        ("x^4 - 10x^2 + 1", "-x", "7", "not irreducible"),
        ("x^2 - 1", "-x", "3", "not irreducible"),
        ("x^4 - 2", "-x", "5", "does not generate"),
        ("x^3 - 2", "x^2", "7", "not a root"),
        ("x^2 + 1", "-x", "15", "not proved prime"),
        ("x^2 + 1", "-x", "3825123056546413051", "not proved prime"),
    ],
)
def test_the_field_must_be_cyclic(extension, sigma, prime, reason):
    forged = certificate("Q", "i", "-1") | {
        "extension": extension,
        "sigma": sigma,
        "inert_prime": prime,
    }
    assert reason in cl.check_certificate(forged).reason


def test_large_primes_need_their_proofs():
    good = certificate(*CASES[-1])
    assert "not proved prime" in cl.check_certificate(good | {"large_primes": []}).reason
    for k in range(4):
        mutant = copy.deepcopy(good)
        mutant["large_primes"][0][0][k] = str(int(mutant["large_primes"][0][0][k]) + 2)
        assert not cl.check_certificate(mutant)
