"""The bases of the objects that hold PARI data, and their caches."""

import functools
import sys
from collections.abc import Callable
from typing import Concatenate, ParamSpec, Protocol, TypeVar, cast

from cyclolab.engine.orphans import orphans
from cyclolab.engine.session import in_main_thread
from cyclolab.pickles import Stored, declared
from cyclolab.values.base import Value
from cyclolab.values.habits import Familiar

P = ParamSpec("P")
R = TypeVar("R")
C = TypeVar("C", covariant=True)
E = TypeVar("E", bound="Exact")


class Exact(Stored):
    """An object that is defined by plain data, and caches PARI's data when first needed.

    Process pools pickle and unpickle in threads of their own, where PARI cannot run.
    """

    def __del__(self, is_exiting: Callable[[], bool] = sys.is_finalizing) -> None:
        if not is_exiting() and not in_main_thread():
            orphans.adopt(vars(self))


class Public(Exact, Value, Familiar):
    """An object for users. A declared attribute is set once, and no other public one ever."""

    def __setattr__(self, name: str, value: object) -> None:
        kind: type = type(self)
        if name[0] != "_" and (name in self.__dict__ or name not in declared(kind)):
            raise AttributeError(f"{kind.__name__} is immutable")
        self.__dict__[name] = value


def derived(function: Callable[[E], R]) -> R:
    """A cached property that stands where a base class declares an attribute."""
    return cast(R, functools.cached_property(function))


class _HasCore(Protocol[C]):
    @property
    def _core(self) -> C: ...


def core(value: _HasCore[C]) -> C:
    """The inner object that a public one stands for."""
    return value._core


def cached(function: Callable[Concatenate[E, P], R]) -> Callable[Concatenate[E, P], R]:
    """Remember a function's results while its first argument lives. Nothing else sees them."""
    slot = f"_{function.__module__}.{function.__qualname__}"

    @functools.wraps(function)
    def wrapper(owner: E, /, *args: P.args, **kwargs: P.kwargs) -> R:
        known: dict[object, R] = vars(owner).setdefault(slot, {})
        key = (*args, *kwargs.items())
        if key not in known:
            known[key] = function(owner, *args, **kwargs)
        return known[key]

    return wrapper
