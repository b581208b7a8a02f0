"""Reports for people and for programs, and the options that every command has."""

import contextlib
import functools
import inspect
import json
import numbers
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Annotated, Any, NamedTuple

import typer

from cyclolab.inputs.arrays import Array
from cyclolab.notation import writing
from cyclolab.progress import silenced
from cyclolab.running import interrupts
from cyclolab.values.results import Minimum, Progress

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
TimeLimit = Annotated[
    float | None,
    typer.Option("--time-limit", metavar="SECONDS", help="Stop after this long, with status 3."),
]
Rows = list[tuple[str, str | Sequence[str]]]

_LARGEST_MATRIX_SHOWN = 8


class Report(NamedTuple):
    """An answer in both forms, each made only if it is the one to print.

    Text that comes in parts is printed as each is ready.
    """

    text: Callable[[], str | Iterator[str]]
    data: Callable[[], Mapping[str, object]]
    status: int = 0


def answer(compute: Callable[[], Report], as_json: bool, seconds: float | None) -> None:
    """Compute a report within the time limit, print it, and leave with its status."""
    with contextlib.nullcontext() if seconds is None else interrupts.time_limit(seconds):
        report = compute()
        text = json.dumps(report.data(), default=_plain) if as_json else report.text()
        if not isinstance(text, str):
            for part in text:
                print(part, flush=True)
    if isinstance(text, str):
        print(text)
    raise typer.Exit(report.status)


def command(compute: Callable[..., Report]) -> Callable[..., None]:
    """The command that prints a function's report, by its ``as_json`` and ``time_limit``."""

    @functools.wraps(compute)
    def run(**options: Any) -> None:
        answer(lambda: compute(**options), options["as_json"], options["time_limit"])

    return run


@contextlib.contextmanager
def progress() -> Iterator[Progress | None]:
    """A status line on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.text import Text

    with silenced(), Console(stderr=True).status("starting") as status:
        yield lambda line: status.update(Text(line))


def _plain(value: object) -> object:
    """What stands in JSON for a value that it lacks. Exact numbers that are not whole are text."""
    if isinstance(value, Minimum):
        return attributes(value, "lower upper is_exact witness note")
    if isinstance(value, numbers.Rational) and value.denominator == 1:
        return int(value.numerator)
    if isinstance(value, complex):
        return [value.real, value.imag]
    if hasattr(value, "tolist"):  # A matrix of NumPy or of SymPy.
        return value.tolist()
    return writing.written(value, "ascii") if isinstance(value, writing.Written) else str(value)


def attributes(subject: object, names: str) -> dict[str, object]:
    """The attributes with these names, which spaces part. A method is called for its result."""
    values = {name: getattr(subject, name) for name in names.split()}
    return {name: value() if inspect.ismethod(value) else value for name, value in values.items()}


def section(label: str, body: str | Sequence[str], margin: int) -> str:
    """A labelled section. A string is wrapped, and a list of lines stays as it is."""
    lines = writing.wrapped(body, margin) if isinstance(body, str) else body
    return label.ljust(margin) + ("\n" + " " * margin).join(lines) if lines else ""


def sections(rows: Rows) -> str:
    """Labelled sections one below the other, with room for the longest label.

    A section with an empty list of lines is left out.
    """
    margin = max(len(label) for label, _ in rows) + 2
    return "\n".join(filter(None, (section(label, body, margin) for label, body in rows)))


def matrix_lines(matrix: Array) -> list[str]:
    """A small matrix to a few decimals, or a pointer to --output."""
    if len(matrix) > _LARGEST_MATRIX_SHOWN:
        return [f"{len(matrix)}×{len(matrix)}: see --output or --json"]
    is_complex = matrix.dtype.kind == "c"
    digits = 3 if is_complex else 6
    rounded = matrix.round(digits) + 0.0

    def entry(z: complex) -> str:
        return f"{z.real: .{digits}f}" + (f"{z.imag:+.{digits}f}i" if is_complex else "")

    return [" ".join(map(entry, row)) for row in rounded]


def factored(value: int | Fraction) -> str:
    """An integer with its factorisation, such as 1125 = 3²·5³, if small primes make it up."""
    from cyclolab.engine import convert

    sign = "-" if value < 0 else ""
    powers = sign + writing.prime_powers(convert.factor_cheaply(abs(int(value))))
    digits = writing.rational(value)
    return powers if powers == digits or len(digits) > 40 else f"{digits} = {powers}"


def listed(items: Sequence[object], most: int = 400) -> str:
    """Items between commas, or a pointer to --json if they are too long to read."""
    text = ", ".join(map(str, items))
    return text if len(text) <= most else f"({len(text)} characters: see --json)"
