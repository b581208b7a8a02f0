"""The command ``simulate``."""

from __future__ import annotations

import contextlib
import io
import os
import re
import warnings
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any, TypeAlias

import typer

import cyclolab as cl
from cyclolab.cli.output import AsJson, Report, TimeLimit, answer, progress
from cyclolab.inputs.arrays import Array
from cyclolab.inputs.limits import whole_if_float, whole_number
from cyclolab.storage import disk

_FORMS = (
    "perfect:N, perfect:2:P, densest:N[:HEX], rotation:N[:BASE], cyclotomic:M:N, linear:M:L[:K], "
    "dispersion:M:L, dispersion-example, a name such as silver, or a file"
)
_MOST_LEVELS = 1000
_PICTURES = (".png", ".pdf", ".svg")

_Subject: TypeAlias = "cl.SpaceTimeCode | cl.Lattice | Array"


def _is_file(text: str) -> bool:
    return os.path.isfile(text) or bool(Path(text).suffix)


def _named(text: str) -> tuple[_Subject, str]:
    """What a name gives to simulate, and its alphabet."""
    from cyclolab.codes.families.named import listed_as

    if match := re.fullmatch(r"rotation:([0-9]+):(.*\D.*)", text, re.IGNORECASE):
        from cyclolab.lattices.constructions.recipes import read_base

        # The base may be named by its letter or by its alphabet too.
        fields = {"i": "Q(i)", "qam": "Q(i)", "j": "Q(j)", "hex": "Q(j)"}
        base = fields.get(match[2].lower(), match[2])
        return cl.rotation(int(match[1]), base=base), "HEX" if read_base(base) == "Q(j)" else "QAM"
    if match := re.fullmatch(r"densest:([0-9]+)(?::(QAM|HEX))?", text, re.IGNORECASE):
        subject: _Subject = cl.densest_code(int(match[1]), match[2] or "QAM")
    else:
        subject = cl.named_code(text) if listed_as(text) else _of_family(text)
    return subject, subject.alphabet if isinstance(subject, cl.SpaceTimeCode) else "QAM"


class _Run:
    """The arguments for one curve, and a sentence on how its file was read, if there is one.

    The text is a name or a file. It takes a constellation, or the spherical codebook of a rate.
    """

    def __init__(
        self, text: str, layout: str | None, constellation: str | None, rate: Fraction | None
    ) -> None:
        from cyclolab.files.code_files import for_simulation

        self.subject, alphabet, words = (
            for_simulation(text, layout) if _is_file(text) else (*_named(text), "")
        )
        self.reading = f"{text} is read as {words}." if words else ""
        if rate is None:
            self.symbols: str | cl.Codebook = constellation or f"4-{alphabet}"
            self.label = f"{text}, {self.symbols}"
        else:
            if not isinstance(self.subject, cl.SpaceTimeCode):
                if isinstance(self.subject, cl.Lattice) or self.subject.ndim == 2:
                    raise cl.InputError(f"--rate takes space-time codes, and {text} is a lattice")
                self.subject = cl.load_code(text, None, layout)
            self.symbols = cl.spherical_codebook(self.subject, rate)
            self.label = f"{text}, spherical at rate {rate}"


def _rate(text: str | None) -> Fraction | None:
    if text is not None and not re.fullmatch(r"[0-9]{1,9}(\.[0-9]{1,9}|/[1-9][0-9]{0,8})?", text):
        raise cl.InputError(f"--rate must be a number such as 4, 1.5 or 4/3, not {text!r:.40}")
    return None if text is None else Fraction(text)


def _of_family(text: str) -> _Subject:
    """What a name such as linear:2:4 stands for. Each family takes certain counts of numbers."""
    families: dict[str, tuple[Callable[..., _Subject], tuple[int, ...]]] = {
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


def _levels(text: str, option: str) -> list[float]:
    """The levels in "8,12,16" or "0:20:2". A range is refused if it looks like one of MATLAB's."""
    try:
        if ":" not in text:
            return [float(part) for part in text.split(",")]
        parts = [Decimal(part) for part in text.split(":")]
        start, end, step = parts if len(parts) != 2 else [*parts, Decimal(1)]
        ours = _range(start, end, step)
        other = _range(start, step, end) if len(parts) == 3 else []
    except (ValueError, ArithmeticError):
        ours = other = []
    if other != ours and len(ours) <= len(other) <= _MOST_LEVELS:
        swapped = f"{start}:{step}:{end}" if len(other) > len(ours) else "the list"
        raise cl.InputError(
            f"{option} {text} has two readings: {_shown(ours)} as start:end:step, and "
            f"{_shown(other)} as MATLAB's start:step:end. For the second write {swapped}, "
            "and for the first a list"
        )
    if 0 < len(ours) <= _MOST_LEVELS:
        return ours
    raise cl.InputError(
        f"{option} must be a list such as 8,12,16 or a range such as 0:20:2 of at most "
        f"{_MOST_LEVELS} levels, not {text!r}"
    )


def _draw(curves: list[cl.Curve], rate: str, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 4.6), layout="constrained")
    cl.plot_curves(curves, figure.subplots(), rate)
    picture = io.BytesIO()
    figure.savefig(picture, format=path.suffix[1:].lower(), dpi=150)
    disk.write_atomically(path, picture.getvalue())


def _report(
    curves: list[cl.Curve], runs: list[_Run], saved: list[Path], *, is_whole: bool
) -> Report:
    """The report on the curves. After an interruption it says where the finished levels are."""
    from cyclolab.channel.curves import as_data

    readings = [run.reading for run in runs if run.reading]
    parts = [*readings, *map(repr, curves)]
    data: dict[str, Any] = (
        as_data(curves[0]) if len(runs) == 1 else {"curves": list(map(as_data, curves))}
    )
    if readings:
        data["readings"] = readings
    if not is_whole:
        data["saved"] = saved
        is_empty = not any(len(curve.words) for curve in curves)
        unsaved = "No level was finished." if is_empty else "Nothing was saved: see --output."
        places = " and ".join(map(str, saved))
        parts.append(f"The finished levels are saved in {places}." if saved else unsaved)
    return Report(lambda: "\n\n".join(parts), lambda: data, 0 if is_whole else 130)


def _count(text: str) -> int:
    """A whole number, perhaps with an exponent."""
    try:
        return whole_number(whole_if_float(float(text)), "--max-words")
    except ValueError:
        raise typer.BadParameter(f"{text!r:.40} is not a whole number from 1 up") from None


def simulate(
    context: typer.Context,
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
    max_words: Annotated[
        int, typer.Option(parser=_count, metavar="N", help="Or at this many words, such as 1e7.")
    ] = 10**7,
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
    snr: Annotated[
        str | None,
        typer.Option(
            metavar="LEVELS",
            help="In place of --ebn0: received energy per antenna and channel use, over N0.",
        ),
    ] = None,
    rate: Annotated[
        str | None,
        typer.Option(
            metavar="BITS",
            help="In place of --constellation: the codewords of least energy, for this many bits "
            "per channel use.",
        ),
    ] = None,
    layout: Annotated[
        str | None,
        typer.Option("--layout", metavar="LAYOUT", help="Of an array in a file, as for verify."),
    ] = None,
) -> None:
    """Estimate error rates under maximum-likelihood decoding."""
    from cyclolab.channel import curve_files

    curves, runs = list[cl.Curve](), list[_Run]()

    def keep() -> list[Path]:
        """Write the files, unless an interruption came before any level was finished."""
        finished = [curve for curve in curves if len(curve.words)]
        if output is not None and finished:
            finished[0].save(output)
        if plot is not None and finished:
            _draw(finished, "bit" if bit_errors else "word", plot)
        return [path for path in (output, plot) if path is not None and finished]

    def compute() -> Report:
        source = context.get_parameter_source("ebn0")
        if snr is not None and source is not None and source.name != "DEFAULT":
            raise cl.InputError("give the levels with --ebn0 or with --snr, not both")
        if rate is not None and constellation is not None:
            raise cl.InputError("--rate chooses the codewords, so it takes no --constellation")
        if layout is not None and not any(map(_is_file, subjects)):
            raise cl.InputError("--layout says how a file is read, and there is none")
        if output is not None:
            curve_files.check_destination(output)
            if len(subjects) > 1:
                raise cl.InputError("--output saves one curve: use --json for several")
        if plot is not None:
            disk.check_writable(plot)
            if plot.suffix.lower() not in _PICTURES:
                raise cl.InputError(
                    f"cannot tell the format of {plot}: end it in {', '.join(_PICTURES)}"
                )
        ebn0_db = _levels(ebn0, "--ebn0") if snr is None else None
        snr_db = None if snr is None else _levels(snr, "--snr")
        runs.extend(_Run(text, layout, constellation, _rate(rate)) for text in subjects)
        with progress() as show, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "interrupted")
            for run in runs:
                curves.append(
                    cl.simulate(
                        run.subject,
                        run.symbols,
                        ebn0_db,
                        receivers,
                        errors,
                        max_words,
                        seed,
                        channel=channel,
                        label=run.label,
                        progress=show,
                        snr_db=snr_db,
                    )
                )
                if not curves[-1].is_complete:
                    break
        return _report(curves, runs, keep(), is_whole=curves[-1].is_complete)

    try:
        answer(compute, as_json, time_limit)
    except (cl.LimitExceeded, KeyboardInterrupt) as stop:
        partial = getattr(stop, "partial", None)
        if isinstance(partial, cl.Curve):
            curves.append(partial)
        if any(len(curve.words) for curve in curves):
            with contextlib.suppress(typer.Exit):
                answer(lambda: _report(curves, runs, keep(), is_whole=False), as_json, None)
        raise
