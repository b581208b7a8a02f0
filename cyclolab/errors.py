"""The exceptions that cyclolab raises, and its warning."""

from cyclolab import pickles


class CyclolabError(Exception):
    """The base class of the errors that cyclolab raises.

    Catch it to catch `InputError`, `LimitExceeded` and `NoSuchLattice` alike. It is raised itself
    where none of them fits, as when a call that needs PARI is made outside the main thread.

    >>> issubclass(cl.InputError, cl.CyclolabError)
    True
    """

    def __reduce__(self) -> pickles.Reduced:
        return pickles.reduced(self, self.args, **vars(self))


class InputError(CyclolabError, ValueError):
    """An argument breaks a requirement. It is also a ``ValueError``.

    The message names the value, the requirement, and the remedy if there is one. An argument that
    is above a limit of size raises an error that is both this and `LimitExceeded`.

    >>> cl.NumberField("x^2 - 1")
    Traceback (most recent call last):
    cyclolab.errors.InputError: x² - 1 is reducible over Q: it is (x - 1)(x + 1). ...
    """


class LimitExceeded(CyclolabError):
    """A limit of size, time or memory was reached. It says nothing about the answer.

    The limits of time and memory are set by `time_limit` and `set_memory_limit`. Those of size are
    fixed, and an argument above one of them raises an error that is an `InputError` too.

    Attributes:
        partial: The work that was finished, or None. When a time limit stops `simulate`, it is the
            `Curve` of the finished levels.

    >>> try:
    ...     cl.NumberField("x^1000 - 2")
    ... except cl.LimitExceeded as error:
    ...     print(error)
    the degree 1000 is above the limit of 512
    """

    partial: object = None


class NoSuchLattice(CyclolabError):
    """No lattice of the kind asked for exists. The message gives the reason.

    It is raised by searches such as `cubic_lattice` and `realize_lattice` when they are complete
    and found nothing. A search that is cut short raises `LimitExceeded` instead.

    Attributes:
        proof: ``"proved"``, or ``"GRH"`` if the verdict uses a class group that was computed under
            the generalised Riemann hypothesis.

    >>> try:
    ...     cl.cubic_lattice("x^2 - 3")
    ... except cl.NoSuchLattice as error:
    ...     print(error.proof)
    proved
    """

    proof: str = "proved"


class AmbiguousInput(UserWarning):
    """Some input has two readings, and nothing in it tells which is meant.

    The message names the reading that was taken, the other one, and how to ask for it. To refuse
    all such input, call ``warnings.simplefilter("error", cl.AmbiguousInput)``.

    >>> import warnings
    >>> with warnings.catch_warnings(action="error", category=cl.AmbiguousInput):
    ...     cl.MatrixLattice("[2, 1+2j; 0, 2]")
    Traceback (most recent call last):
    cyclolab.errors.AmbiguousInput: j is read as √-1, but it may be exp(2πi/3) ...
    """

    def __reduce__(self) -> pickles.Reduced:
        return pickles.reduced(self, self.args, **vars(self))


class TooLarge(LimitExceeded, InputError):
    """Input is past a size limit, which makes it bad input and a limit reached alike."""


class DivisionByZero(InputError, ZeroDivisionError):
    """Something that has no inverse was inverted."""


class NotFree(InputError):
    """An ideal has no basis over the integers of its field's base."""


class NotPrime(InputError, AttributeError):
    """An ideal was asked for what only a prime has. So ``hasattr(ideal, "p")`` is False."""
