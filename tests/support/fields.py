"""Number fields and their elements, for the tests to draw on."""

import functools
import itertools
import random

import pytest
from hypothesis import strategies as st

import cyclolab as cl

N = cl.NumberField
DEFINITIONS = [
    ("Q", "3X^3 - X + 1"),
    ("Q", "i, sqrt(5), cbrt(2)"),
    ("Q", "zeta9"),
    ("Q(j)", "2cos(2pi/7)"),
    ("2y^2 - 1", "x^2 + y/3"),
    ("Q(2cos(2pi/5))", "sqrt(-3 - theta)"),
]


@functools.cache
def field(base, extension):
    return cl.NumberField(base).extension(extension)


@st.composite
def elements(draw, count=1):
    K = field(*draw(st.sampled_from(DEFINITIONS)))
    coefficients = st.lists(
        st.fractions(-9, 9, max_denominator=4), min_size=K.degree, max_size=K.degree
    )
    return [
        sum(c * w for c, w in zip(draw(coefficients), K.integral_basis, strict=True))
        for _ in range(count)
    ]


AWKWARD = [
    *DEFINITIONS,
    ("Q", "Q"),
    ("Q", "x^3 + x^2 - 2x + 8"),
    ("Q(i)", "sqrt(2), sqrt(3)"),
    ("Q(sqrt(-5))", "3x^3 - sqrt(-5)x + 1"),
]
each_field = pytest.mark.parametrize("definition", AWKWARD, ids="|".join)


def some_elements(K, count, seed=1, denominators=(1, 1, 2, 3)):
    """Seeded non-zero elements."""
    draw = random.Random(seed)
    numbers = (
        sum(draw.randint(-4, 4) * w for w in K.integral_basis) / draw.choice(denominators)
        for _ in itertools.count()
    )
    return list(itertools.islice(filter(None, numbers), count))
