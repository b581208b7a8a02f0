"""Settings for the tests and for the examples in docstrings."""

import os

import pytest

import cyclolab

os.environ["MPLBACKEND"] = "Agg"


@pytest.fixture(autouse=True)
def _examples_see_cyclolab(doctest_namespace):
    doctest_namespace["cl"] = cyclolab
