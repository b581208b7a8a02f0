"""The exceptions that cyclolab raises."""

from cyclolab import pickles


class CyclolabError(Exception):
    """The base of every error that cyclolab raises.

    >>> issubclass(cl.InputError, cl.CyclolabError)
    True
    """

    def __reduce__(self) -> pickles.Reduced:
        return pickles.reduced(self, self.args, **vars(self))


class InputError(CyclolabError, ValueError):
    """A value breaks a requirement. The message names both, and the remedy if there is one.

    >>> cl.NumberField("x^2 - 1")
    Traceback (most recent call last):
    cyclolab.errors.InputError: x² - 1 is reducible over Q: it is (x - 1)(x + 1). ...
    """


class LimitExceeded(CyclolabError):
    """A limit of size, time or memory was reached. It says nothing about the answer.

    ``partial`` holds the work that was finished, where there is any.

    >>> try:
    ...     cl.NumberField("x^1000 - 2")
    ... except cl.LimitExceeded as error:
    ...     print(error)
    the degree 1000 is above the limit of 512
    """

    partial: object = None


class NoSuchLattice(CyclolabError):
    """The field has no ideal lattice of the kind asked for.

    ``proof`` is ``"proved"``, or ``"GRH"`` if the class group behind the search is uncertified.

    >>> try:
    ...     cl.cubic_lattice("x^2 - 3")
    ... except cl.NoSuchLattice as error:
    ...     print(error.proof)
    proved
    """

    proof: str = "proved"


class TooLarge(LimitExceeded, InputError):
    """Input is past a size limit, which makes it bad input and a limit reached alike."""


class DivisionByZero(InputError, ZeroDivisionError):
    """Something that has no inverse was inverted."""


class NotFree(InputError):
    """An ideal has no basis over the integers of its field's base."""


class NotPrime(InputError, AttributeError):
    """An ideal was asked for what only a prime has. So ``hasattr(ideal, "p")`` is False."""
