"""The command ``simulate``."""

from __future__ import annotations

import io
import os
import re
import warnings
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

import typer

import cyclolab as cl
from cyclolab import storage
from cyclolab.cli.output import AsJson, Report, TimeLimit, answer, progress

_FORMS = (
    "perfect:N, perfect:2:P, rotation:N[:BASE], cyclotomic:M:N, linear:M:L[:K], dispersion:M:L, "
    "dispersion-example, a name such as silver, or a file"
)
_MOST_LEVELS = 1000
_PICTURES = (".png", ".pdf", ".svg")


def _subject(text: str) -> tuple[object, str]:
    """What to simulate, and its alphabet."""
    from cyclolab.codes.families.named import listed_as
    from cyclolab.files.code_files import for_simulation

    if os.path.isfile(text) or Path(text).suffix:
        return for_simulation(text)
    if match := re.fullmatch(r"rotation:([0-9]+):(.*\D.*)", text, re.IGNORECASE):
        return _complex_rotation(int(match[1]), match[2])
    subject = cl.named_code(text) if listed_as(text) else _of_family(text)
    return subject, getattr(subject, "alphabet", "QAM")


def _complex_rotation(n: int, base: str) -> tuple[object, str]:
    """The base may be named by its letter or by its alphabet too."""
    from cyclolab.lattices.constructions.recipes import read_base

    base = {"i": "Q(i)", "qam": "Q(i)", "j": "Q(j)", "hex": "Q(j)"}.get(base.lower(), base)
    return cl.rotation(n, base=base), "HEX" if read_base(base) == "Q(j)" else "QAM"


def _of_family(text: str) -> object:
    families: dict[str, tuple[Callable[..., Any], tuple[int, ...]]] = {
        "perfect": (cl.perfect_code, (1, 2)),
        "rotation": (cl.rotation, (1,)),
        "cyclotomic": (cl.cyclotomic_lattice, (2,)),
        "linear": (cl.linear_code, (2, 3)),
        "dispersion": (cl.dispersion_code, (2,)),
        "dispersion-example": (cl.dispersion_example, (0,)),
    }
    name, *numbers = text.lower().split(":")
    if (
        name not in families
        or len(numbers) not in families[name][1]
        or not all(map(str.isdecimal, numbers))
    ):
        raise cl.InputError(f"cannot simulate {text!r}: use {_FORMS}")
    return families[name][0](*map(int, numbers))


def _range(start: Decimal, end: Decimal, step: Decimal) -> list[float]:
    """The levels up to the end, which is included, or one more than the most that are allowed."""
    if not step or (end - start) / step < 0:
        return []
    steps = int(min((end - start) / step, Decimal(_MOST_LEVELS)))
    return [float(start + k * step) for k in range(steps + 1)]


def _shown(levels: list[float]) -> str:
    texts = [f"{level:g}" for level in levels]
    return ",".join(texts if len(texts) <= 6 else [*texts[:2], "…", texts[-1]]) or "no level"


def _levels(text: str) -> list[float]:
    """The levels in "8,12,16" or "0:20:2". A range is refused if it looks like one of MATLAB's."""
    try:
        if ":" not in text:
            return [float(part) for part in text.split(",")]
        parts = [Decimal(part) for part in text.split(":")]
        start, end, step = parts if len(parts) != 2 else [*parts, Decimal(1)]
        ours, other = _range(start, end, step), _range(start, step, end) * (len(parts) == 3)
    except (ValueError, ArithmeticError):
        ours = other = []
    if other != ours and len(ours) <= len(other) <= _MOST_LEVELS:
        swapped = f"{start}:{step}:{end}" if len(other) > len(ours) else "the list"
        raise cl.InputError(
            f"--ebn0 {text} has two readings: {_shown(ours)} as start:end:step, and "
            f"{_shown(other)} as MATLAB's start:step:end. For the second write {swapped}, "
            "and for the first a list"
        )
    if 0 < len(ours) <= _MOST_LEVELS:
        return ours
    raise cl.InputError(
        "--ebn0 must be a list such as 8,12,16 or a range such as 0:20:2 of at most "
        f"{_MOST_LEVELS} levels, not {text!r}"
    )


def _draw(curves: list[cl.Curve], rate: str, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 4.6), layout="constrained")
    cl.plot_curves(curves, figure.subplots(), rate)
    figure.savefig(picture := io.BytesIO(), format=path.suffix[1:].lower(), dpi=150)
    storage.write_atomically(path, picture.getvalue())


def simulate(
    subjects: Annotated[
        list[str], typer.Argument(metavar="CODE...", help=f"One or more of {_FORMS}.")
    ],
    constellation: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Such as 16-QAM, 8-HEX or 4-PAM. [default: 4 points]"),
    ] = None,
    ebn0: Annotated[
        str, typer.Option(metavar="LEVELS", help="Eb/N0 in dB, as 8,12,16 or start:end:step.")
    ] = "0:20:4",
    receivers: Annotated[
        int | None, typer.Option(help="[default: one for each transmit antenna]")
    ] = None,
    channel: Annotated[
        str, typer.Option(metavar="NAME", help="rayleigh or gaussian.")
    ] = "rayleigh",
    errors: Annotated[int, typer.Option(help="End a level at this many wrong words.")] = 200,
    max_words: Annotated[int, typer.Option(help="Or at this many words.")] = 10**7,
    seed: Annotated[int, typer.Option(help="The seed of the random numbers.")] = 1,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the curves: .png, .pdf or .svg.")
    ] = None,
    bit_errors: Annotated[
        bool, typer.Option("--bit-errors", help="Draw bit error rates, not word error rates.")
    ] = False,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="Save one code's curve: .csv or .json."
        ),
    ] = None,
    as_json: AsJson = False,
    time_limit: TimeLimit = None,
) -> None:
    """Estimate error rates under maximum-likelihood decoding."""
    from cyclolab.channel import curve_files
    from cyclolab.channel.curves import as_data

    def keep(curves: list[cl.Curve]) -> None:
        """Write the files, unless an interruption came before any level was finished."""
        curves = [curve for curve in curves if len(curve.words)]
        if output is not None and curves:
            curves[0].save(output)
        if plot is not None and curves:
            _draw(curves, "bit" if bit_errors else "word", plot)

    def compute() -> Report:
        if output is not None:
            curve_files.check_destination(output)
            if len(subjects) > 1:
                raise cl.InputError("--output saves one curve: use --json for several")
        if plot is not None:
            storage.check_writable(plot)
            if plot.suffix.lower() not in _PICTURES:
                raise cl.InputError(
                    f"cannot tell the format of {plot}: end it in {', '.join(_PICTURES)}"
                )
        levels, codes = _levels(ebn0), list(map(_subject, subjects))
        with progress() as show, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "interrupted")
            for text, (code, alphabet) in zip(subjects, codes, strict=True):
                name = constellation or f"4-{alphabet}"
                setting, label = (levels, receivers, errors, max_words, seed), f"{text}, {name}"
                curve = cl.simulate(
                    code, name, *setting, channel=channel, label=label, progress=show
                )
                curves.append(curve)
                if not curves[-1].is_complete:
                    break
        keep(curves)
        data = [as_data(curve) for curve in curves]
        status = 0 if curves[-1].is_complete else 130
        whole = data[0] if len(subjects) == 1 else {"curves": data}
        return Report(lambda: "\n\n".join(map(repr, curves)), lambda: whole, status)

    curves: list[cl.Curve] = []
    try:
        answer(compute, as_json, time_limit)
    except cl.LimitExceeded as error:
        keep([*curves, error.partial] if isinstance(error.partial, cl.Curve) else curves)
        raise
