"""The command ``algebra``."""

from __future__ import annotations

from typing import Annotated

import typer

import cyclolab as cl
from cyclolab.cli.destinations import CertificateFile, Destinations
from cyclolab.cli.output import AsJson, Report, TimeLimit, attributes, command
from cyclolab.notation.writing import wrapped


def algebra_data(A: cl.CyclicAlgebra) -> dict[str, object]:
    """The definition, the index and the local invariants of an algebra, for JSON."""
    invariants = [
        {"place": place, "p": place.p, "invariant": value} for place, value in A.invariants.items()
    ]
    return {
        "field": repr(A.field),
        **attributes(A, "degree sigma gamma is_division index"),
        "is_norm": A.index == 1,
        "order": A.index,
        "invariants": invariants,
    }


@command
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
    certificate: CertificateFile = None,
    latex: Annotated[bool, typer.Option("--latex", help="Give the argument in LaTeX.")] = False,
    as_json: AsJson = False,
    time_limit: TimeLimit = None,
) -> Report:
    """Decide whether a cyclic algebra is a division algebra, and say why."""
    files = Destinations(certificate=certificate)
    A = cl.CyclicAlgebra(cl.NumberField(base).extension(extension), gamma, sigma)
    files.write(A)

    def text() -> str:
        if latex:
            return str(A.explain(latex=True))
        kind = "Division algebra" if A.is_division else "Not a division algebra"
        verdict = f"{kind}: degree {A.degree}, index {A.index}."
        local = ", ".join(f"{value} at {place}" for place, value in A.invariants.items())
        paragraphs = [f"{verdict} Invariants: {local or 'all 0'}.", *A.explain().split("\n\n")]
        return "\n\n".join("\n".join(wrapped(p)) for p in paragraphs)

    report = Report(text, lambda: {**algebra_data(A), "explain": str(A.explain(latex=latex))})
    # LaTeX goes to a file as it is.
    return report if latex and not as_json else files.noted(report)
