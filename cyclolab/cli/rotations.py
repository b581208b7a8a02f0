"""The commands ``rotation``, ``cyclotomic`` and ``search``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import cyclolab as cl
from cyclolab.cli import certificates
from cyclolab.cli.certificates import CertificateFile
from cyclolab.cli.lattices import Bits, Output, _none, _report, _root, _rows, check_output
from cyclolab.cli.output import (
    AsJson,
    Report,
    Rows,
    TimeLimit,
    answer,
    attributes,
    matrix_lines,
    progress,
    sections,
)

ComplexBase = Annotated[
    str | None,
    typer.Option("--base", metavar="FIELD", help="Q(i) or Q(j), for a complex rotation."),
]


def rotation(
    n: Annotated[int, typer.Argument(help="The dimension.")],
    method: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="A family, such as cyclotomic, cyclic or mixed."),
    ] = None,
    p: Annotated[
        list[int] | None,
        typer.Option("--p", metavar="PRIME", help="A prime that ramifies; repeat it for several."),
    ] = None,
    output: Output = None,
    bits: Bits = None,
    as_json: AsJson = False,
    time_limit: TimeLimit = None,
    base: ComplexBase = None,
    certificate: CertificateFile = None,
) -> None:
    """Give the best known rotation of the cubic lattice in a dimension."""

    def compute() -> Report:
        check_output(output, bits)
        certificates.check_destination(certificate, output)
        try:
            L = cl.rotation(n, method, p=p[0] if p and len(p) == 1 else p or None, base=base)
            return _report(L, output, bits, n <= 32, certificate=certificate)
        except cl.NoSuchLattice as error:
            return _none(error, certificate, dimension=n, is_cubic=False)

    answer(compute, as_json, time_limit)


def cyclotomic(
    dimension: Annotated[int, typer.Argument(metavar="L", help="The number of antennas.")],
    output: Output = None,
    bits: Bits = None,
    as_json: AsJson = False,
    time_limit: TimeLimit = None,
) -> None:
    """Find the cyclotomic lattices G(m,n) of greatest merit in a dimension."""

    def compute() -> Report:
        check_output(output, bits)
        try:
            best = cl.best_cyclotomic_lattices(dimension)
        except cl.NoSuchLattice as error:
            return _none(error, dimension=dimension, best_cyclotomic_lattices=[])
        if output is not None:
            cl.export(best[0], output, bits=bits)
        names, merit = [f"G({G.m},{G.n})" for G in best], best[0].merit

        def text() -> str:
            shown = [f"written to {output}" if output else "see --output"]
            if dimension <= 8 and not output:
                shown = matrix_lines(best[0].generator_matrix())
            exact = f"{merit} = " if len(str(merit)) <= 50 else ""
            rows: Rows = [("best for m = 3, 4, 6", ", ".join(names))]
            rows += [("merit", f"{exact}1/{(1 / merit).evalf(7)}"), (names[0], shown)]
            return sections(rows)

        def data() -> dict[str, object]:
            listing = [attributes(G, "m n merit") for G in best]
            return {"dimension": dimension, "best_cyclotomic_lattices": listing}

        return Report(text, data)

    answer(compute, as_json, time_limit)


def search(
    n: Annotated[int, typer.Argument(help="The dimension.")],
    seconds: Annotated[float, typer.Option(help="How long to search.")] = 60,
    seed: Annotated[int, typer.Option(help="The seed of the random choices.")] = 1,
    checkpoint: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Save here after each round, and resume from here."),
    ] = None,
    output: Output = None,
    bits: Bits = None,
    as_json: AsJson = False,
    time_limit: TimeLimit = None,
    base: ComplexBase = None,
) -> None:
    """Search for a rotation of large product distance."""

    def compute() -> Report:
        check_output(output, bits)
        with progress() as show:
            found = cl.search_rotations(
                n, seconds, seed, checkpoint=checkpoint, progress=show, base=base
            )
        best, known = _report(found.best, output, bits, n <= 32), _root(cl.rotation(n, base=base))
        verdict = "better" if found.is_improvement else "no better"
        verdict += f" than the catalogue's {known:.6f}, after {found.rounds} rounds"
        more = attributes(found, "rounds is_improvement recipes")
        return Report(
            lambda: sections([*_rows(found.best, output), ("search", verdict)]),
            lambda: {**best.data(), **more},
        )

    answer(compute, as_json, time_limit)
