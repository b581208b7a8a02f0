"""Cyclic extensions and algebras, for the tests to draw on."""

import functools

import cyclolab as cl


@functools.cache
def algebra(base, extension, gamma):
    return cl.CyclicAlgebra(cl.NumberField(base).extension(extension), gamma)
