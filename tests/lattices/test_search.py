"""The search for rotations, and its checkpoints."""

import json
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import sympy

import cyclolab as cl
from cyclolab.lattices.search.irreducibility import is_shown_irreducible


@pytest.mark.slow
def test_the_compiled_irreducibility_test_against_sympy():
    rng, verdicts = np.random.default_rng(1), []
    for n in rng.integers(2, 10, 150):
        upper = np.triu(rng.integers(-1, 2, (n, n)) * (rng.random((n, n)) < 0.5))
        matrix = upper + np.triu(upper, 1).T
        verdicts.append(
            (is_shown_irreducible(matrix), sympy.Matrix(matrix).charpoly().is_irreducible)
        )
    assert (True, False) not in verdicts
    assert verdicts.count((True, True)) > 5 * verdicts.count((False, True))


def test_the_search_beats_the_paper_in_dimension_13():
    lines = []
    found = cl.search_rotations(13, seconds=500, rounds=2, progress=lines.append)
    assert float(found.best.product_distance().lower) ** (1 / 13) > 0.2008 > 0.16003
    assert all(L.gram.is_Identity for L in found)
    assert "round 2" in lines[-1]


@pytest.mark.slow
def test_the_same_finds_on_any_executor(cluster):
    with ThreadPoolExecutor(1) as thread:
        runs = [
            cl.search_rotations(11, 500, 5, executor, rounds=3).recipes
            for executor in (None, thread, cluster)
        ]
    assert runs[0] == runs[1] == runs[2]


@pytest.mark.slow
def test_a_killed_search_resumes(tmp_path):
    path = tmp_path / "search.json"
    with subprocess.Popen(
        [sys.executable, "-m", "cyclolab", "search", "11", "--seconds", "500", "--checkpoint", path]
    ) as process:
        while process.poll() is None and not (
            path.exists() and json.loads(path.read_text())["rounds"]
        ):
            time.sleep(0.05)
        process.kill()
    rounds = json.loads(path.read_text())["rounds"] + 1
    resumed = cl.search_rotations(11, 500, rounds=rounds, checkpoint=path)
    assert (resumed.rounds, resumed.recipes) == (
        rounds,
        cl.search_rotations(11, 500, rounds=rounds).recipes,
    )


def test_format_1_opens(data, tmp_path):
    path = shutil.copy(data / "search-1.json", tmp_path)
    found = cl.search_rotations(4, rounds=2, checkpoint=path)
    assert (found.rounds, found.best.field.discriminant) == (2, 725)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"dimension": 4', '"dimension": 5'),
        ('"format": 1', '"format": 9'),
        ('"matrix"', '"magic"'),
        ("{", "["),
    ],
)
def test_a_checkpoint_that_does_not_fit_is_refused_and_kept(data, tmp_path, old, new):
    text = (data / "search-1.json").read_text().replace(old, new)
    (path := tmp_path / "search.json").write_text(text)
    with pytest.raises(cl.InputError, match=r"search\.json"):
        cl.search_rotations(4, rounds=2, checkpoint=path)
    assert path.read_text() == text
