"""Lattices in disguise, and their figures by brute force."""

import itertools
import math
from fractions import Fraction

import numpy as np
import sympy

import cyclolab as cl


def unimodular(n, seed, steps=30):
    """A matrix of determinant 1."""
    rng, change = np.random.default_rng(seed), np.eye(n, dtype=int).astype(object)
    for _ in range(steps if n > 1 else 0):
        r, c = rng.choice(n, 2, replace=False)
        change[:, r] += int(rng.integers(-2, 3)) * change[:, c]
    return change


def disguised(gram, seed, scale=1):
    """The lattice of a Gram matrix, on another basis and at another scale."""
    gram = np.array(sympy.Matrix(gram).tolist(), object)
    change = unimodular(len(gram), seed)
    return cl.Lattice((change.T @ gram @ change * sympy.Rational(scale)).tolist())


def random_gram(n, seed):
    """A small form with enough coincidences to have symmetries."""
    rng = np.random.default_rng(seed)
    basis = rng.integers(-1, 2, (n + 1, n))
    return basis.T @ basis + np.diag(rng.integers(1, 3, n))


def box(gram, bound, centre=None):
    """All integer vectors within a squared distance of a centre, with those distances."""
    centre = centre or [0] * len(gram)
    reach = np.sqrt(float(bound) * np.linalg.inv(gram).diagonal()) + 1e-9
    ranges = (
        range(math.ceil(c - r), math.floor(c + r) + 1) for c, r in zip(centre, reach, strict=True)
    )
    for vector in itertools.product(*ranges):
        offset = np.array([a - c for a, c in zip(vector, centre, strict=True)], object)
        if (norm := Fraction(offset @ gram.astype(object) @ offset)) <= bound:
            yield vector, norm


def isometries(first, second):
    """The number of T with Tᵀ·second·T = first, by trying all images of the basis."""
    vectors = np.array([v for v, _ in box(second, first.diagonal().max())])
    products, partial = vectors @ second @ vectors.T, [[]]
    for k in range(len(first)):
        fits = (
            np.flatnonzero(
                (first[:k, k] == products[images].T).all(axis=1)
                & (products.diagonal() == first[k, k])
            )
            for images in partial
        )
        partial = [[*images, v] for images, found in zip(partial, fits, strict=True) for v in found]
    return len(partial)
