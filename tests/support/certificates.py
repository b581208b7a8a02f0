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
