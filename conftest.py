"""Settings for the tests and for the examples in docstrings."""

import gc
import os

import pytest

import cyclolab

os.environ["MPLBACKEND"] = "Agg"
# The tests already run in one process for each core.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
# SymPy, Numba and the collected tests leave millions of objects, which each full collection walks.
gc.set_threshold(50_000, 20, 50)


@pytest.fixture(autouse=True)
def _examples_see_cyclolab(doctest_namespace):
    doctest_namespace["cl"] = cyclolab
