"""The commands ``rotation``, ``cyclotomic`` and ``search``."""

from pathlib import Path
from typing import Annotated

import typer

import cyclolab as cl
from cyclolab.cli.destinations import Bits, CertificateFile, Destinations, Output
from cyclolab.cli.lattices import lattice_report, lattice_rows, no_lattice, normalised_distance
from cyclolab.cli.output import (
    AsJson,
    Report,
    TimeLimit,
    attributes,
    command,
    matrix_lines,
    progress,
    sections,
)

_LARGEST_BASIS_IN_JSON = 32

ComplexBase = Annotated[
    str | None,
    typer.Option("--base", metavar="FIELD", help="Q(i) or Q(j), for a complex rotation."),
]


@command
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
) -> Report:
    """Give the best known rotation of the cubic lattice in a dimension."""
    files = Destinations(output, bits, certificate)
    primes = p[0] if p and len(p) == 1 else p
    try:
        L = cl.rotation(n, method, p=primes or None, base=base)
        return lattice_report(L, files, with_basis=n <= _LARGEST_BASIS_IN_JSON)
    except cl.NoSuchLattice as error:
        return no_lattice(error, files, dimension=n, is_cubic=False)


@command
def cyclotomic(
    dimension: Annotated[int, typer.Argument(metavar="L", help="The number of antennas.")],
    output: Output = None,
    bits: Bits = None,
    as_json: AsJson = False,
    time_limit: TimeLimit = None,
) -> Report:
    """Find the cyclotomic lattices G(m,n) of greatest merit in a dimension."""
    files = Destinations(output, bits)
    try:
        best = cl.best_cyclotomic_lattices(dimension)
    except cl.NoSuchLattice as error:
        return no_lattice(error, files, dimension=dimension, best_cyclotomic_lattices=[])
    files.write(best[0])
    names, merit = [f"G({G.m},{G.n})" for G in best], best[0].merit

    def text() -> str:
        shown = [f"written to {output}" if output else "see --output"]
        if dimension <= 8 and not output:
            shown = matrix_lines(best[0].generator_matrix())
        exact = f"{merit} = " if len(str(merit)) <= 50 else ""
        return sections(
            [
                ("best for m = 3, 4, 6", ", ".join(names)),
                ("merit", f"{exact}1/{(1 / merit).evalf(7)}"),
                (names[0], shown),
            ]
        )

    return Report(
        text,
        lambda: {
            "dimension": dimension,
            "best_cyclotomic_lattices": [attributes(G, "m n merit") for G in best],
        },
    )


@command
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
) -> Report:
    """Search for a rotation of large product distance."""
    files = Destinations(output, bits)
    with progress() as show:
        found = cl.search_rotations(
            n, seconds, seed, checkpoint=checkpoint, progress=show, base=base
        )
    best = lattice_report(found.best, files, with_basis=n <= _LARGEST_BASIS_IN_JSON)
    known = normalised_distance(cl.rotation(n, base=base))
    verdict = "better" if found.is_improvement else "no better"
    verdict += f" than the catalogue's {known:.6f}, after {found.rounds} rounds"
    return Report(
        lambda: sections([*lattice_rows(found.best, output), ("search", verdict)]),
        lambda: {**best.data(), **attributes(found, "rounds is_improvement recipes")},
    )
