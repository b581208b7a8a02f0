"""The base of every public result, and its passage to PARI."""

import sys
from typing import Any

from cyclolab.pickles import Stored


def to_pari(value: object) -> Any:
    """A rational, a float or a list for cypari2, which is loaded, as only it calls ``__pari__``."""
    return sys.modules["cypari2.gen"].objtogen(value)


def is_pari(value: object) -> bool:
    """Whether ``value`` is one of cypari2's objects. Asking does not load PARI."""
    return "cypari2.gen" in sys.modules and isinstance(value, sys.modules["cypari2.gen"].Gen)


class Value(Stored):
    """A public result. Left to itself, cypari2 would run its printed text as a GP program."""

    def __pari__(self) -> Any:
        for kind in (list, tuple, float):
            if isinstance(self, kind):
                return to_pari(kind(self))
        raise TypeError(f"PARI has no counterpart of cyclolab's {type(self).__name__}")
