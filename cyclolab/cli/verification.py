"""The command ``verify``."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

import cyclolab as cl
from cyclolab.cli.codes import verdicts
from cyclolab.cli.destinations import Bits, CertificateFile, Destinations, Output
from cyclolab.cli.output import AsJson, Report, TimeLimit, attributes, command, section


def _from_formula(
    formula: str, where: list[str], alphabet: str | None, symbols: str | None
) -> cl.SpaceTimeCode:
    meanings = dict[str, str]()
    for definition in where:
        name, sign, value = (part.strip() for part in definition.partition("="))
        if not sign:
            raise cl.InputError(f'--where must be like "t = sqrt(2)", not {definition!r}')
        if name in meanings:
            raise cl.InputError(f"--where defines {name} twice")
        meanings[name] = value
    stated = {"alphabet": alphabet} if alphabet else {}
    return cl.code_from_formula(formula, meanings, symbols=symbols, **stated)


def _from_name_or_file(text: str, alphabet: str | None, layout: str | None) -> cl.SpaceTimeCode:
    from cyclolab.codes.families import named

    if not os.path.isfile(text):
        if named.listed_as(text):
            if layout is not None or (alphabet or "QAM").upper() != "QAM":
                raise cl.InputError("a named code has its own alphabet and layout")
            return cl.named_code(text)
        if any(sign in text for sign in "[{;"):
            raise cl.InputError("give a codeword after --formula")
        if not (Path(text).suffix or os.sep in text or os.path.exists(text)):
            raise cl.InputError(f"there is no file or code {text!r:.40}: {named.advice(text)}")
    return cl.load_code(text, alphabet, layout)


def _exponent(code: cl.SpaceTimeCode) -> cl.DecodingExponent | None:
    """The decoding exponent, or None for a code that has no codewords or too many symbols."""
    try:
        return code.decoding_exponent()
    except cl.InputError:
        return None


def _guess(code: cl.SpaceTimeCode) -> cl.SpaceTimeCode | str:
    """The exact code that a numerical one suggests, or why there is none."""
    try:
        return code.recognize()
    except cl.LimitExceeded:
        raise
    except cl.CyclolabError as error:
        return str(error)


def _text(code: cl.SpaceTimeCode, report: cl.Verification, receivers: int | None) -> Iterator[str]:
    """The report in parts, and then that on the exact code which a numerical one suggests."""
    *figures, verdict = repr(report).split("\n")
    yield "\n".join([repr(code), *figures])
    if (exponent := _exponent(code)) is not None:
        yield section("decoding exponent", repr(exponent), 19)
    if not code.is_exact:
        yield f"The entries are taken to be right to {code.tolerance:.0e}."
    yield verdict
    if not code.is_exact:
        guess = _guess(code)
        if isinstance(guess, str):
            yield f"\nNot recognised, as {guess}."
        else:
            yield "\nRecognised:"
            yield from _text(guess, guess.verify(receivers), receivers)


def _data(
    code: cl.SpaceTimeCode, report: cl.Verification, receivers: int | None
) -> dict[str, object]:
    """The report for JSON, with that on the exact code which a numerical one suggests."""
    exponent, algebra = _exponent(code), code.underlying_algebra()
    found = {
        **verdicts(code, report),
        **attributes(code, "construction is_exact tolerance"),
        "codeword": repr(code).partition("\n")[2] or None,
        "decoding_exponent": exponent and attributes(exponent, "exponent groups fixed is_exact"),
        "underlying_algebra": algebra and attributes(algebra, "centre degree index is_division"),
    }
    if not code.is_exact:
        guess = _guess(code)
        found["recognized"] = (
            None if isinstance(guess, str) else _data(guess, guess.verify(receivers), receivers)
        )
    return found


@command
def verify(
    path: Annotated[
        str | None,
        typer.Argument(
            metavar="[CODE]", help="A name such as silver, a TOML file, or a file of matrices."
        ),
    ] = None,
    output: Output = None,
    bits: Bits = None,
    as_json: AsJson = False,
    time_limit: TimeLimit = None,
    formula: Annotated[
        str | None,
        typer.Option(metavar="MATRIX", help='A codeword, such as "[s1, -conj(s2); s2, conj(s1)]".'),
    ] = None,
    where: Annotated[
        list[str] | None,
        typer.Option(
            metavar="LETTER=VALUE", help="Define a letter of the formula. Repeat it for more."
        ),
    ] = None,
    symbols: Annotated[
        str | None,
        typer.Option(metavar="LETTERS", help="The formula's symbols. [default: s1, s2, …]"),
    ] = None,
    alphabet: Annotated[
        str | None,
        typer.Option(metavar="QAM|HEX|PAM", help="The symbols of a formula or of matrices."),
    ] = None,
    layout: Annotated[
        str | None,
        typer.Option(
            "--layout",
            metavar="LAYOUT",
            help="Of an array: kx2x2, 2x2xk, 2xkx2x2, rows or columns.",
        ),
    ] = None,
    receivers: Annotated[
        int | None,
        typer.Option(help="Judge the rate for this many. [default: one for each antenna]"),
    ] = None,
    certificate: CertificateFile = None,
) -> Report:
    """Check each property of a perfect code. The status is 1 if the code is not perfect."""
    files = Destinations(output, bits, certificate, path if os.path.isfile(path or "") else None)
    if formula is not None and path is None and layout is None:
        subject = _from_formula(formula, where or [], alphabet, symbols)
    elif path is not None and formula is None and not where and symbols is None:
        subject = _from_name_or_file(path, alphabet, layout)
    else:
        raise cl.InputError(
            "give either a name or a file, or --formula. Only a formula takes --where and "
            "--symbols, and only a file --layout"
        )
    report = subject.verify(receivers)
    files.write(subject)
    return files.noted(
        Report(
            lambda: _text(subject, report, receivers),
            lambda: _data(subject, report, receivers),
            0 if report.is_perfect else 1,
        )
    )
