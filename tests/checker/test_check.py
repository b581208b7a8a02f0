import copy
import functools
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cyclolab as cl

CASES = [
    ("Q", "x^2 + 292", "-732"),
    ("Q", "2x^3 - 3x/2 - 1/4", "5/2"),
    ("y^2 + 4", "x^4 - 2 - y/2", "y/2"),
    ("Q(zeta6)", "2cos(pi/14)", "-j"),
    ("Q(i)", "sqrt(17)", "i"),
    ("Q(j)", "x^3 - 2", "(10^30 + 57)/7"),
]


@functools.cache
def certificate(base, extension, gamma):
    return json.loads(
        json.dumps(cl.CyclicAlgebra(cl.NumberField(base).extension(extension), gamma).certificate())
    )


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
        accepted = [k for k in (1, 2, 3, 4, 6) if cl.check_certificate(mutant | {"index": k})]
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


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8),
    lambda inner: (
        st.lists(inner, max_size=6)
        | st.dictionaries(st.sampled_from(["prime", "auxiliary", "frobenius"]), inner)
    ),
    max_leaves=8,
)


@settings(max_examples=300)
@given(st.data(), JSON)
def test_malformed_values_are_refused_without_an_exception(data, value):
    good = certificate(*CASES[0])
    key = data.draw(st.sampled_from(sorted(good)))
    verdict = cl.check_certificate(good | {key: value})
    assert not verdict or value == good[key] or key in ("large_primes", "inert_prime", "scale")


@pytest.mark.parametrize(
    "text",
    [
        "x^100000",
        "9^9^9",
        "(x + 9^9999)^128",
        "(" * 999,
        "x^128 + x + 9^9999",
        "+".join(["(x+1)^128"] * 9999),
    ],
    ids=lambda t: t[:16],
)
@pytest.mark.slow
def test_oversized_values_are_refused_before_the_work(text):
    with cl.time_limit(60):
        assert not cl.check_certificate(certificate(*CASES[0]) | {"extension": text})


@pytest.mark.parametrize(
    "content", ["{", "[" * 10**5, '{"index": 1, "index": 2}', " " * 10**7], ids=len
)
def test_unreadable_files(content, tmp_path):
    (path := tmp_path / "proof.json").write_text(content)
    with pytest.raises(cl.InputError, match=r"proof\.json"):
        cl.check_certificate(path)


@pytest.mark.parametrize("mark", ["\u202e", "\u202d", "\u2067", "\u200f", "\x08", "\xad"])
def test_a_mark_that_changes_how_text_looks_is_refused(mark):
    good = certificate("Q", "x^2 + 1", "13")
    for key in ("gamma", "extension"):
        check = cl.check_certificate(good | {key: mark + good[key]})
        assert not check and key in check.reason and mark not in check.reason


def test_the_claim_is_printed_from_the_values():
    good = certificate("Q(i)", "sqrt(17)", "i")
    disguised = {"gamma": "7 +\u200b 𝑖" + " " * 200 + "− 7", "extension": "$(x−4)(x+4) − 1$"}
    assert cl.check_certificate(good | disguised).reason.startswith(
        "over Q(i), the cyclic algebra of x^2 - 17 with gamma = i has index"
    )
    claim = cl.check_certificate(certificate("Q(j)", "x^3 - 2", "(3 - j)/7")).reason
    assert "x^3 - 2 with gamma = (3 - j)/7 has" in claim
