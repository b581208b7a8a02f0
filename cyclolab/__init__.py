"""Exact number fields, cyclic algebras, ideal lattices and space-time codes.

>>> cl.perfect_code(2).minimum_determinant()
1/5 (exact)
"""

import lazy_loader as _lazy_loader

from cyclolab.pickles import find_retired_modules as _find_retired_modules

__version__ = "0.2.0"

# Each name in __init__.pyi is imported on first use, so that `import cyclolab` costs nothing.
_load, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
_find_retired_modules()


def __getattr__(name: str) -> object:
    if name not in __all__:
        from cyclolab.values.habits import missing_function

        raise missing_function(name, __all__)
    return _load(name)
