"""The base of the objects that hold PARI data."""

from __future__ import annotations

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any, Self, cast

from cyclolab.engine.orphans import orphans
from cyclolab.engine.session import guarded, in_main_thread


class Exact:
    """An immutable object that is rebuilt from a definition in plain data.

    Process pools pickle and unpickle in threads of their own, where PARI cannot run. So
    ``_definition`` is filled when the object is made, and an unpickled object calls
    ``_build(*_definition)`` only when it is first used.
    """

    _definition: tuple[Any, ...]

    def _build(self, *definition: Any) -> None:
        """Set the attributes that the definition determines."""
        raise NotImplementedError

    @classmethod
    def _make(cls, *definition: Any) -> Self:
        self = object.__new__(cls)
        self._define(*definition)
        return self

    def _define(self, *definition: Any) -> None:
        self._build(*definition)
        self._definition = definition

    def _set(self, **attributes: Any) -> None:
        self.__dict__.update(attributes)

    def __reduce__(self) -> tuple[Any, ...]:
        return _dormant, (type(self), self._definition)

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if "_is_dormant" not in self.__dict__ or name.startswith("__"):
                raise AttributeError(f"{type(self).__name__} has no attribute {name!r}")
            _wake(self)
            return getattr(self, name)

        def __setattr__(self, name, value):
            if not name.startswith("_"):
                raise AttributeError(f"{type(self).__name__} is immutable")
            self.__dict__[name] = value

    def __del__(self, is_exiting: Any = sys.is_finalizing) -> None:
        if not is_exiting() and not in_main_thread():
            orphans.adopt(self.__dict__)


def _dormant(cls: type[Exact], definition: tuple[Any, ...]) -> Exact:
    if convert := import_module("cyclolab.old_pickles").CONVERTERS.get(cls.__name__):
        return cast(Exact, convert(*definition))
    self = object.__new__(cls)
    self._set(_definition=definition, _is_dormant=True)
    return self


@guarded
def _wake(self: Exact) -> None:
    del self.__dict__["_is_dormant"]
    try:
        self._build(*self._definition)
    except BaseException:
        self._set(_is_dormant=True)
        raise
