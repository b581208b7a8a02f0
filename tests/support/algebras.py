"""Cyclic extensions and algebras, for the tests to draw on."""

import functools

from hypothesis import strategies as st

import cyclolab as cl


@functools.cache
def algebra(base, extension, gamma):
    return cl.CyclicAlgebra(cl.NumberField(base).extension(extension), gamma)


@functools.cache
def extension(base, polynomial):
    return cl.NumberField(base).extension(polynomial)


def nonzero(draw, field):
    coefficients = draw(
        st.lists(st.integers(-12, 12), min_size=field.degree, max_size=field.degree).filter(any)
    )
    return sum(c * w for c, w in zip(coefficients, field.integral_basis, strict=True)) / draw(
        st.integers(1, 6)
    )
