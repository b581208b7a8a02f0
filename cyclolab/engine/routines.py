r"""Functions of ours in GP, for loops that would be slow in Python.

They stand in a ``.gp`` file with the name of the module that calls them, each in the form

    \\ What it returns.
    name(first, second) =
    {
      ...
    }

Each becomes an anonymous function, since a user's own GP code shares the names of the session. So
one cannot call another, except as an argument.
"""

import re
from pathlib import Path

from cyclolab.engine.session import Gen, pari

_COMMENT = re.compile(r"\\\\.*")
_DEFINITION = re.compile(r"^(\w+)(\([^()]*\)) =\n\{\n(.*?)^\}$", re.MULTILINE | re.DOTALL)


def definitions(path: Path) -> dict[str, str]:
    """The functions of a ``.gp`` file by name, each as one line of GP."""
    text = _COMMENT.sub("", path.read_text(encoding="utf-8"))
    found = _DEFINITION.findall(text)
    return {name: " ".join(f"{arguments} -> {body}".split()) for name, arguments, body in found}


class Routines:
    """The functions in the ``.gp`` file beside a module, as attributes. Give it ``__file__``."""

    def __init__(self, module_file: str) -> None:
        self._path = Path(module_file).with_suffix(".gp")

    def __getattr__(self, name: str) -> Gen:
        if name.startswith("_"):
            raise AttributeError(name)
        function = pari(definitions(self._path)[name])
        setattr(self, name, function)
        return function
