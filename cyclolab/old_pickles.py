"""Read the pickles without a version, which name the classes and modules of release 0.1.0."""

import importlib
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import ModuleType

_MOVED = {
    **dict.fromkeys(["coordinates", "lattice", "module"], "lattices.core"),
    **dict.fromkeys(["cubic", "cyclotomic", "diversity", "kronecker"], "lattices.constructions"),
    **dict.fromkeys(["code", "matrices", "roots", "verification"], "codes.core"),
    **dict.fromkeys(["codebooks", "cyclic", "diagonal", "layered"], "codes.families"),
}


class _Retired(Loader):
    def exec_module(self, module: ModuleType) -> None:
        name = module.__name__.rpartition(".")[2]
        moved = importlib.import_module(f"cyclolab.{_MOVED[name]}.{name}")
        vars(module).update({k: v for k, v in vars(moved).items() if k[0] != "_"})


def spec_for(name: str) -> ModuleSpec | None:
    """How to import a module that is gone, if a pickle may name it."""
    return ModuleSpec(name, _Retired()) if name.rpartition(".")[2] in _MOVED else None
