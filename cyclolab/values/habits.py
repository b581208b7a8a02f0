"""Our spelling of the names and operators that people bring from Sage, Magma and GP."""

import functools
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn


def _plain(name: str) -> str:
    """A name in a form that Sage's ``class_number`` and Magma's ``ClassNumber`` share."""
    return name.replace("_", "").lower()


@functools.cache
def _spellings() -> dict[str, dict[str, str]]:
    """For the package and for each class, our spelling of each foreign name."""
    import tomllib

    tables = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return {
        owner: {_plain(name): ours for ours, names in table.items() for name in names.split()}
        for owner, table in tables.items()
    }


def anywhere(name: str) -> str | None:
    """Our spelling of a foreign function, which here may be a method of one class or of several."""
    tables = (table for owner, table in _spellings().items() if owner != "calls")
    found = [table[_plain(name)] for table in tables if _plain(name) in table]
    return " or ".join(dict.fromkeys(found)) or None


def missing_function(name: str, public: list[str]) -> AttributeError:
    """The error for a name that the package lacks."""
    place = Path(__file__).parents[1] / name
    # Importing one of our own modules asks for it here first.
    if name.startswith("_") or place.is_dir() or Path(f"{place}.py").is_file():
        return _missing("module 'cyclolab'", name, None)
    same = (f"cl.{own}" for own in public if _plain(own) == _plain(name))
    ours = _spellings()["cyclolab"].get(_plain(name)) or next(same, None) or anywhere(name)
    return _missing("module 'cyclolab'", name, ours)


def advised(error: TypeError, function: str) -> TypeError:
    """The error for arguments that do not fit a function, with an example of the call."""
    ours = _spellings()["calls"].get(_plain(function))
    return TypeError(f"{error}: write {ours}") if ours else error


def _missing(owner: str, name: str, ours: str | None) -> AttributeError:
    advice = f": write {ours}" if ours else ""
    return AttributeError(f"{owner} has no attribute {name!r}{advice}")


def _member(kind: type, name: str) -> str | None:
    """Our spelling of a foreign attribute of a class."""
    tables = (_spellings().get(base.__name__, {}) for base in kind.__mro__)
    listed = (table[_plain(name)] for table in tables if _plain(name) in table)
    same = (f".{own}" for own in dir(kind) if own[0] != "_" and _plain(own) == _plain(name))
    return next(listed, None) or next(same, None)


class Familiar:
    """An object whose error for a foreign name gives our spelling."""

    if not TYPE_CHECKING:  # A type checker would take any name for an attribute.

        def __getattr__(self, name: str) -> object:
            kind = type(self)
            if hasattr(kind, name):  # A property has raised an AttributeError of its own.
                return object.__getattribute__(self, name)
            ours = None if name.startswith("_") else _member(kind, name)
            raise _missing(f"{kind.__name__!r} object", name, ours)


class Powered:
    """An object that has powers, which Python does not write as the other systems do."""

    def __xor__(self, other: object) -> NoReturn:
        raise TypeError("in Python a power is written **, as in a**2; ^ is read only inside text")

    __rxor__ = __xor__

    def __invert__(self) -> NoReturn:
        raise TypeError("the inverse is written a**-1")
