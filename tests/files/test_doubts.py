"""What a warning on input with two readings carries, and where it goes."""

import numpy as np
import pytest

import cyclolab as cl
from cyclolab.inputs import ambiguity


@pytest.mark.parametrize(
    ("matrix", "layouts"),
    [([[1, 2], [0, 3]], {"rows", "columns"}), ([[1, 2], [0, 3], [1, 1]], {"columns"})],
)
def test_a_doubt_has_the_layouts_that_settle_it(tmp_path, matrix, layouts):
    np.savetxt(path := tmp_path / "m.txt", matrix)
    doubts = []
    with ambiguity.sent_to(doubts.append):
        cl.load_lattice(path)
    (doubt,) = doubts
    assert set(doubt.layouts) == layouts
    assert "give --layout rows" in doubt.message(for_commands=True)
    with pytest.warns(cl.AmbiguousInput) as caught:
        cl.load_lattice(path)
    assert [(w.message.args, w.filename) for w in caught] == [((doubt.message(),), __file__)]


def test_held_doubts_are_passed_on_once_and_only_without_an_error():
    doubts = []
    with ambiguity.sent_to(doubts.append):
        with pytest.raises(cl.InputError), ambiguity.held():
            ambiguity.query("a", "this", "that", "say so")
            raise cl.InputError
        with ambiguity.held():
            ambiguity.query("b", "this", "that", "say so")
            ambiguity.query("b", "this", "that", "say so")
    assert [(doubt.message(), doubt.layouts) for doubt in doubts] == [
        ("b is read as this, but it may be that (say so)", [])
    ]
