"""A check that text is refused in the right words."""

import pytest

import cyclolab as cl


def refused(function, text, *words):
    with pytest.raises(cl.InputError) as caught:
        function(text)
    assert all(word in str(caught.value) for word in words), caught.value
