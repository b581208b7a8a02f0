"""The checker reads malformed, oversized and disguised certificates safely."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.certificates import CASES, certificate, certificate_of, fault

import cyclolab as cl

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


@settings(max_examples=150)
@given(st.data(), st.sampled_from(["complex", "golden", "densest", "diagonal"]), JSON)
def test_malformed_parts_of_any_kind_are_refused_without_an_exception(data, name, value):
    good = certificate_of(name)
    key = data.draw(st.sampled_from(sorted(good)))
    assert not cl.check_certificate(good | {key: value}) or value == good[key]


@pytest.mark.parametrize(
    ("name", "key", "value", "reason"),
    [
        ("rotation", "basis", ["x"] * 10**5, "a list of 3"),
        ("rotation", "alpha", "x + " * 10**5 + "1", "too long"),
        ("rotation", "alpha", "9" * 10**7, "above 8000000 characters"),
        ("rotation", "alpha", "(x + 9^9999)^99999", "longer than"),
        ("rotation", "field", "x^100000 - 2", "limit of 128"),
        ("rotation", "field", "x^100 - 2, z^100 - 3", "limit of 256"),
        ("rotation", "field", "x^100 - 9^9999", "longer than"),
        ("rotation", "witness", [["1"] * 10**4] * 10**4, "more than 200000 values"),
        ("golden", "witness", ["9^9999", "1", "1", "1"], "too large"),
        ("silver", "A", [[["1"] * 2] * 2] * 65, "at most 64"),
        ("silver", "weights", ["1"] * 9, "at most 8"),
    ],
    ids=lambda value: value[:16] if isinstance(value, str) else "",
)
def test_the_limits_of_lattices_and_codes(name, key, value, reason):
    assert reason in fault(certificate_of(name) | {key: value})


def test_a_value_that_holds_itself_is_refused():
    loop = certificate_of("rotation")
    loop["basis"].append(loop)
    assert "values" in fault(loop)


def test_the_claim_of_a_lattice_is_printed_from_the_values():
    disguised = {
        "alpha": "$(2 − x)/7$" + " " * 200 + "+ 13 − 13",
        "basis": ["-1", "-x - 1", "1 - x - x²"],
    }
    good = certificate_of("rotation") | {"basis": ["-1", "-x - 1", "-x^2 - x + 1"]}
    assert cl.check_certificate(good | disguised).reason == cl.check_certificate(good).reason
    assert "U+202E" in fault(good | {"product_distance_squared": "1/\u202e49"})


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("algebra", {"base": "y^64 + 1", "base_primes": ["2"], "inert_prime": "(y + 2)^5000"}),
        ("algebra", {"base": "y^64 + 2^8001", "base_primes": ["2"]}),
        ("diagonal", {"field": "a^128 - 30000*a^127 - 1", "conjugates": {"a": "a"}}),
        ("diagonal", {"algebra": "x^128 - 2^500 - 1, y^2 - 2^500 - 1"}),
        ("diagonal", {"algebra": "x^128 - 2", "images": {"x": [["(a + 3)^20000"] * 2] * 2}}),
    ],
)
@pytest.mark.slow
def test_a_small_file_cannot_ask_for_vast_matrices(name, changes):
    good = certificate("sqrt(-5)", "i", "3") if name == "algebra" else certificate_of(name)
    with cl.time_limit(60):
        assert not cl.check_certificate(good | changes)


def test_a_lower_bound_is_not_negative():
    assert "negative" in fault(
        certificate_of("golden") | {"minimum_determinant": "between -1 and 1/5"}
    )
    assert fault(certificate_of("alamouti") | {"minimum_determinant": "between -1 and 16"})
