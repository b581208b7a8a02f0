"""True certificates, for the tests to read and alter."""

import functools
import json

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


SUBJECTS = {
    "rotation": lambda: cl.rotation(3),
    "product": lambda: cl.rotation(6),
    "complex": lambda: cl.cubic_lattice(cl.NumberField("Q(i)").extension("sqrt(5)")),
    "bounded": lambda: cl.IdealLattice(cl.NumberField("x^2 - 10").ideal(2, "x")),
    "folded": lambda: cl.IdealLattice(cl.NumberField("Q(zeta5)"), "2 + zeta5 + zeta5^4"),
    "golden": lambda: cl.perfect_code(2),
    "perfect": lambda: cl.perfect_code(3),
    "densest": lambda: cl.densest_code(2),
    "silver": lambda: cl.named_code("silver"),
    "alamouti": lambda: cl.code_from_formula("[2s1 + s2, -3conj(s2); 3s2, conj(2s1 + s2)]"),
    "diagonal": lambda: cl.code_from_formula("[s1 + sqrt(2)*s2, 0; 0, s1 - sqrt(2)*s2]"),
}


@functools.cache
def _text_of(name):
    return json.dumps(SUBJECTS[name]().certificate())


def certificate_of(name):
    return json.loads(_text_of(name))


def fault(certificate):
    """Why a certificate is invalid, which it must be."""
    check = cl.check_certificate(certificate)
    assert not check, check
    return check.reason


def _altered(value):
    if isinstance(value, int):
        return [value + 1, value - 1, 0]
    if isinstance(value, str) and value.startswith("between"):
        _, a, _, b = value.split()
        return [a, b, f"between 2*{a} and {b}", f"between {a}/2 and {b}", f"between {a} and 2*{b}"]
    if isinstance(value, str):
        return [f"{value} + 1", f"1 + {value}", f"-({value})", f"2*({value})", f"({value})/2", "0"]
    return ["1"]


def mutants(value):
    """The value with one leaf changed, or with one item dropped, doubled or swapped."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield {name: other for name, other in value.items() if name != key}
            yield from (value | {key: mutant} for mutant in mutants(item))
        yield value | {"note": "1"}
    elif isinstance(value, list):
        for k, item in enumerate(value):
            yield from ([*value[:k], mutant, *value[k + 1 :]] for mutant in mutants(item))
        if value:
            yield from (value[1:], [*value, value[0]], [value[-1], *value[1:]], value[::-1])
    else:
        yield from _altered(value)


def accepted_mutants(good, step=1):
    """Those that the checker takes, which must be few. A ``step`` leaves some out."""
    every = [mutant for mutant in mutants(good) if mutant != good][::step]
    accepted = list(filter(cl.check_certificate, every))
    assert len(accepted) < len(every) / 3
    return accepted


def stated_bounds(text):
    parts = text.removeprefix("between ").split(" and ")
    return parts[0], parts[-1]


def base_of(name):
    return cl.NumberField(name if name.startswith("Q") else f"Q(y), where {name} = 0")


def stated_algebra(claim, sigma=None):
    """The algebra of a certificate, made by PARI from the stated values."""
    field = base_of(claim["base"]).extension(claim["extension"])
    return cl.CyclicAlgebra(field, claim["gamma"], sigma)
