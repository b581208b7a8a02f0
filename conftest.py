"""Settings for the tests and for the examples in docstrings."""

import os

import pytest

import cyclolab

os.environ["MPLBACKEND"] = "Agg"
# The tests already run in one process for each core.
os.environ["OPENBLAS_NUM_THREADS"] = "1"


@pytest.fixture(autouse=True)
def _examples_see_cyclolab(doctest_namespace):
    doctest_namespace["cl"] = cyclolab
