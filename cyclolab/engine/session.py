"""Start PARI on first use, and guard every way into it."""

from __future__ import annotations

import contextlib
import ctypes
import functools
import re
import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar

from cyclolab import progress
from cyclolab.engine.orphans import orphans
from cyclolab.errors import CyclolabError, DivisionByZero, LimitExceeded
from cyclolab.inputs.limits import whole_number
from cyclolab.running.interrupts import check_time, claim_interrupts, detached
from cyclolab.values import habits

P = ParamSpec("P")
R = TypeVar("R")
C = TypeVar("C", bound=type)

DEFAULT_MEMORY = 4096
_MEGABYTE = 2**20


class _State:
    instance: Any = None
    errors: tuple[type[Exception], ...] = ()
    catcher = ctypes.c_void_p()
    leak_filter: object = None
    entered = False
    megabytes = DEFAULT_MEMORY


class _Pari:
    """Stands for cypari2's ``Pari`` object, and starts it when a function is asked for.

    ``x`` is the variable of a field over its base, and ``y`` that of a field over Q. They are
    made as polynomials, so values that a user gives to the GP variables do not reach them.
    """

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        instance = _State.instance or _start()
        value = instance(f"'{name}") if name in ("x", "y") else getattr(instance, name)
        setattr(self, name, value)
        return value

    def __call__(self, value: object) -> object:
        return (_State.instance or _start())(value)


if TYPE_CHECKING:
    from cyclolab.engine.stub import Gen as Gen
    from cyclolab.engine.stub import Pari
    from cyclolab.engine.stub import Value as Value

    pari: Pari
else:
    Gen, Value, pari = object, object, _Pari()


def in_main_thread() -> bool:
    """Whether PARI may be called from here."""
    return threading.get_ident() == threading.main_thread().ident


def _start() -> Any:
    claim_interrupts()
    import cypari2
    from cysignals.signals import SignalError

    instance = cypari2.Pari()
    instance.default("debugmem", 0)
    # An interrupt inside PARI's parallel code hangs.
    instance.default("nbthreads", 1)
    instance.default("factor_proven", 1)
    _resize(instance, max(_State.megabytes * _MEGABYTE, instance.stacksizemax()))
    _State.errors = (cypari2.PariError, SignalError)
    # An interrupt can leave one of PARI's try blocks open, and the next error would jump into its
    # dead frame. cypari2 has no call that closes it, so we keep the address of the pointer. That
    # is private to PARI: a build that hides it loses this repair, and nothing else.
    with contextlib.suppress(OSError, ValueError, AttributeError):
        _State.catcher = ctypes.c_void_p.in_dll(ctypes.CDLL(cypari2.gen.__file__), "iferr_env")
    _State.instance = instance
    return instance


def _ignore_leaks() -> None:
    """Silence the warning with which cypari2 reclaims the stack that an interrupt has stranded.

    As an error that warning would break the reclaiming off, and the next call would crash. So
    this filter goes ahead of any that was added since.
    """
    if not warnings.filters or warnings.filters[0] is not _State.leak_filter:
        warnings.filterwarnings("ignore", "cypari2 leaked", RuntimeWarning)
        _State.leak_filter = warnings.filters[0]


def _resize(instance: Any, cap: int) -> None:
    instance.allocatemem(min(32 * _MEGABYTE, cap), cap, silent=True)


def _is_lost_precision(error: BaseException) -> bool:
    """Whether PARI ran out of digits, or divided by a float that had cancelled to zero."""
    return bool(re.search(r"precision too low|impossible inverse in \w+: 0\.E", str(error)))


@contextlib.contextmanager
def unless_precision_is_lost() -> Iterator[None]:
    """Leave the block quietly if PARI's floating point fails in it."""
    try:
        yield
    except _State.errors as error:
        if not _is_lost_precision(error):
            raise


def _translate(error: BaseException) -> CyclolabError:
    message = " ".join(str(error).split())[:300]
    if "stack overflows" in message or "not enough memory" in message:
        return LimitExceeded(
            f"the computation needs more than the memory limit of {_State.megabytes} MB; "
            "raise it with cyclolab.set_memory_limit"
        )
    if "overflow" in message or _is_lost_precision(error):
        return LimitExceeded(f"the numbers are too large for this computation ({message})")
    if "impossible inverse" in message:
        return DivisionByZero("division by zero")
    return CyclolabError(f"the computation failed inside PARI: {message}")


def _recovered(interrupt: KeyboardInterrupt) -> KeyboardInterrupt:
    """The interrupt to pass on, once PARI's error handler has cleared the flags that it left."""
    passed = detached(interrupt)
    _State.catcher.value = None
    with contextlib.suppress(*_State.errors):
        pari(1) / pari(0)
    return passed


def _release_frames(error: BaseException | None) -> None:
    """Drop the PARI objects in the frames that an error has left.

    A caught error often ends in a reference cycle, and any thread's garbage collection frees that.
    """
    while error is not None:
        for frame, _ in traceback.walk_tb(error.__traceback__):
            if frame.f_globals.get("__name__", "").startswith("cyclolab."):
                with contextlib.suppress(RuntimeError):  # The frame is still running.
                    frame.clear()
                orphans.adopt_closure(frame)
        error = error.__context__


def guarded(function: Callable[P, R]) -> Callable[P, R]:
    """Make a function a safe way into PARI.

    It refuses other threads, runs on a fixed seed and hands the user's seed back, turns PARI's
    errors into ours, and is a step of the progress display. Python's limit on the digits of an
    integer is lifted meanwhile, as exact numbers pass it, and SymPy prints them even to sort them.
    """
    doing = "working on " + getattr(function, "__qualname__", "PARI").partition("._")[0].lstrip("_")

    @functools.wraps(function)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> R:
        if not in_main_thread():
            raise CyclolabError(
                "PARI runs in the main thread only: use a process pool for parallel work"
            )
        check_time()
        if _State.entered:
            progress.pulse()
            try:
                return function(*args, **kwargs)
            except KeyboardInterrupt as interrupt:
                raise _recovered(interrupt) from None
        _ignore_leaks()
        orphans.release()  # Before the seed is made, which would refer to all on PARI's stack.
        seed = pari.getrand()
        digits = sys.get_int_max_str_digits()
        claim_interrupts()
        try:
            _State.entered = True
            progress.begin(doing)
            sys.set_int_max_str_digits(0)
            pari.setrand(1)
            return function(*args, **kwargs)
        except _State.errors as error:
            failure = _translate(error)
        except KeyboardInterrupt as interrupt:
            passed = _recovered(interrupt)
            _release_frames(passed)
            raise passed from None
        except BaseException as error:
            _release_frames(error)
            # A TypeError with no deeper frame is about the arguments of the call itself.
            if type(error) is TypeError and error.__traceback__ and not error.__traceback__.tb_next:
                raise habits.advised(error, function.__qualname__) from None
            raise
        finally:
            _State.entered = False
            sys.set_int_max_str_digits(digits)
            pari.setrand(seed)
            del seed  # This frame stays in an error's traceback too.
            progress.end(0)
        # Raised out here so that it keeps no link to the PariError, which cannot be pickled.
        raise failure

    return wrapper


def guarded_class(cls: C) -> C:
    """Guard the constructor, operators, public methods and properties of a class."""
    for name, member in list(vars(cls).items()):
        if re.fullmatch("_.*[^_]|__reduce__|__annotate.*", name):
            continue
        if isinstance(member, functools.cached_property):
            member.func = guarded(member.func)
        elif isinstance(member, property) and member.fget is not None:
            setattr(cls, name, property(guarded(member.fget)))
        elif isinstance(member, classmethod | staticmethod):
            setattr(cls, name, type(member)(guarded(member.__func__)))
        elif callable(member):
            setattr(cls, name, guarded(member))
    return cls


@guarded
def set_memory_limit(megabytes: int) -> int:
    """Set the most memory that PARI's stack may take, and return the previous limit in MB.

    PARI does the exact computations, on a stack that grows as needed. A computation that needs more
    than the limit raises `LimitExceeded`. Memory that Python and NumPy take is not counted.

    Args:
        megabytes: The new limit, a whole number of MB of 2²⁰ bytes each. At the start it is 4096.

    Raises:
        InputError: If ``megabytes`` is not a whole number of at least 1.
        LimitExceeded: If it is above 2²².

    >>> before = cl.set_memory_limit(512)
    >>> cl.set_memory_limit(before)
    512
    """
    megabytes = whole_number(megabytes, "the memory limit in MB", 1, 2**22)
    _resize(_State.instance, megabytes * _MEGABYTE)
    previous, _State.megabytes = _State.megabytes, megabytes
    return previous
