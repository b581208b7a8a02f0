"""The commands ``algebra`` and ``check``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import cyclolab as cl
from cyclolab import storage
from cyclolab.cli.output import AsJson, Report, TimeLimit, answer, attributes, wrapped


def algebra_data(A: cl.CyclicAlgebra) -> dict[str, object]:
    """An algebra for JSON."""
    invariants = [
        {"place": place, "p": place.p, "invariant": value} for place, value in A.invariants.items()
    ]
    data = {"field": repr(A.field), **attributes(A, "degree sigma gamma is_division index")}
    return data | {"is_norm": A.index == 1, "order": A.index, "invariants": invariants}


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
            kind = "Division algebra" if A.is_division else "Not a division algebra"
            verdict = f"{kind}: degree {A.degree}, index {A.index}."
            invariants = (
                ", ".join(f"{value} at {place}" for place, value in A.invariants.items()) or "all 0"
            )
            written = [f"The certificate is in {certificate}."] if certificate else []
            paragraphs = [f"{verdict} Invariants: {invariants}.", *A.explain().split("\n\n")]
            return "\n\n".join("\n".join(wrapped(p)) for p in (*paragraphs, *written))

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
        data = attributes(verdict, "is_valid reason")
        return Report(lambda: repr(verdict), lambda: data, int(not verdict))

    answer(compute, as_json, time_limit)
