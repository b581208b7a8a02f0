"""The commands ``algebra`` and ``check``."""

from __future__ import annotations

import textwrap
from pathlib import Path
from typing import Annotated, Any

import typer

import cyclolab as cl
from cyclolab import storage
from cyclolab.cli.output import AsJson, Report, TimeLimit, answer


def algebra_data(A: cl.CyclicAlgebra) -> dict[str, Any]:
    """An algebra for JSON."""
    invariants = [
        {"place": place, "p": place.p, "invariant": value} for place, value in A.invariants.items()
    ]
    verdicts = {
        "is_division": A.is_division,
        "index": A.index,
        "is_norm": A.index == 1,
        "order": A.index,
    }
    return {
        "field": repr(A.field),
        "degree": A.degree,
        "sigma": A.sigma,
        "gamma": A.gamma,
        **verdicts,
        "invariants": invariants,
    }


def algebra(
    extension: Annotated[
        str,
        typer.Option(
            "--ext", "--extension", metavar="TEXT", help="A polynomial over the base, or a number."
        ),
    ],
    gamma: Annotated[str, typer.Option(metavar="TEXT", help="An element of the base.")],
    base: Annotated[str, typer.Option(metavar="FIELD", help="The centre of the algebra.")] = "Q",
    sigma: Annotated[
        str | None, typer.Option(metavar="TEXT", help="The image of the generator.")
    ] = None,
    certificate: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the evidence here, as JSON.")
    ] = None,
    latex: Annotated[bool, typer.Option("--latex", help="Give the argument in LaTeX.")] = False,
    as_json: AsJson = False,
    time_limit: TimeLimit = None,
) -> None:
    """Decide whether a cyclic algebra is a division algebra, and say why."""

    def compute() -> Report:
        A = cl.CyclicAlgebra(cl.NumberField(base).extension(extension), gamma, sigma)
        if certificate is not None:
            storage.check_writable(certificate)
            storage.write_json(certificate, A.certificate())

        def text() -> str:
            if latex:
                return str(A.explain(latex=True))
            verdict = (
                f"{'Division algebra' if A.is_division else 'Not a division algebra'}: degree "
                f"{A.degree}, index {A.index}."
            )
            invariants = (
                ", ".join(f"{value} at {place}" for place, value in A.invariants.items()) or "all 0"
            )
            written = [f"The certificate is in {certificate}."] if certificate else []
            paragraphs = [
                f"{verdict} Invariants: {invariants}.",
                *A.explain().split("\n\n"),
                *written,
            ]
            return "\n\n".join(
                textwrap.fill(p, 100, break_long_words=False, break_on_hyphens=False)
                for p in paragraphs
            )

        return Report(text, lambda: {**algebra_data(A), "explain": str(A.explain(latex=latex))})

    answer(compute, as_json, time_limit)


def check(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="A certificate.")],
    as_json: AsJson = False,
    time_limit: TimeLimit = None,
) -> None:
    """Verify a certificate without PARI. The status is 1 if it is invalid."""

    def compute() -> Report:
        verdict = cl.check_certificate(path)
        return Report(
            lambda: repr(verdict),
            lambda: {"is_valid": verdict.is_valid, "reason": verdict.reason},
            int(not verdict),
        )

    answer(compute, as_json, time_limit)
