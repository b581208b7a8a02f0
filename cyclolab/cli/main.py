"""The ``cyclolab`` program: its commands, and errors as exit statuses."""

import functools
import io
import itertools
import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

import cyclolab
from cyclolab.cli import (
    algebras,
    certificates,
    codes,
    fields,
    lattices,
    rotations,
    simulation,
    verification,
)
from cyclolab.errors import CyclolabError, InputError, LimitExceeded
from cyclolab.inputs import ambiguity

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)

for _command in (
    codes.perfect,
    codes.densest,
    fields.field,
    fields.factor,
    algebras.algebra,
    certificates.check,
    lattices.lattice,
    rotations.rotation,
    rotations.cyclotomic,
    rotations.search,
    verification.verify,
    simulation.simulate,
):
    # Unknown options pass as arguments where a formula is one, as it may begin with a minus.
    _settings = {"ignore_unknown_options": _command in (fields.field, fields.factor)}
    _summary = (_command.__doc__ or "").partition(".")[0] + "."  # Click would cut it short.
    app.command(context_settings=_settings, short_help=_summary)(_command)


@app.callback(
    invoke_without_command=True,
    context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 100},
)
def _root(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Exact number fields, cyclic algebras, ideal lattices and space-time codes.

    Every command takes --json and --time-limit. The exit status is 0 for an answer, 1 for an
    invalid certificate or a code that is not perfect, 2 for bad input and 3 for a limit.
    """
    if version or context.invoked_subcommand is None:
        print(f"cyclolab {cyclolab.__version__}" if version else context.get_help())
        raise typer.Exit


def _command_first(arguments: list[str]) -> list[str]:
    """Let the options that all commands share stand before the command too."""
    k = 0
    while k < len(arguments) and arguments[k].partition("=")[0] in ("--json", "--time-limit"):
        k += 2 if arguments[k] == "--time-limit" else 1
    return arguments[k : k + 1] + arguments[:k] + arguments[k + 1 :]


def _without_repeats(arguments: list[str]) -> list[str]:
    """Refuse an option with two values, of which only the last would be used."""
    commands = getattr(typer.main.get_command(app), "commands", {})
    parameters = commands[arguments[0]].params if arguments and arguments[0] in commands else []
    named = [p for p in parameters if p.opts[0].startswith("-")]
    options = {o: p for p in named for o in p.opts if not (p.is_flag or p.multiple)}
    values, rest = dict[str, str](), iter(arguments[1:])
    for argument in itertools.takewhile("--".__ne__, rest):
        option, has_value, value = argument.partition("=")
        if option in options:
            value = value if has_value else next(rest, "")
            first = values.setdefault(options[option].name, value)
            if first != value:
                raise InputError(f"{option} is given twice, as {first!r} and {value!r}: give one")
    return arguments


def _fail(message: object, status: int) -> int:
    print(f"cyclolab: {' '.join(str(message).split())}", file=sys.stderr)
    return status


def run(arguments: Sequence[str]) -> int:
    """Carry out a command line, and return its exit status."""

    @functools.cache
    def warn_once(text: str) -> None:
        print(f"cyclolab: warning: {text}", file=sys.stderr)

    try:
        ordered = _without_repeats(_command_first(list(arguments)))
        with ambiguity.sent_to(lambda doubt: warn_once(doubt.message(for_commands=True))):
            return int(app(ordered, prog_name="cyclolab", standalone_mode=False) or 0)
    except LimitExceeded as error:
        return _fail(error, 3)
    except MemoryError:
        return _fail("the machine ran out of memory", 3)
    except CyclolabError as error:
        return _fail(error, 2)
    except (KeyboardInterrupt, typer.Abort):
        return _fail("interrupted", 130)
    except Exception as error:
        # Typer does not export the class of its usage errors.
        if not hasattr(error, "format_message"):
            raise
        return _fail(f"{error.format_message().rstrip('.')} (see --help)", 2)


def main() -> None:
    """The entry point."""
    sys.set_int_max_str_digits(0)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        status = run(sys.argv[1:])
        sys.stdout.flush()
    except OSError as error:
        # What is still in the buffer would fail again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        is_cut = isinstance(error, BrokenPipeError)
        status = 141 if is_cut else _fail(f"{error.filename or 'the output'}: {error.strerror}", 2)
    sys.exit(status)
