"""The commands ``lattice``, ``rotation``, ``cyclotomic`` and ``search``."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

import cyclolab as cl
from cyclolab.cli.fields import Base, read_field
from cyclolab.cli.output import (
    AsJson,
    Report,
    TimeLimit,
    answer,
    listed,
    matrix_lines,
    progress,
    sections,
)
from cyclolab.notation import writing

Output = Annotated[
    Path | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Write the matrix: .npy, .mat, .csv, .json, .tex or .gp.",
    ),
]
Bits = Annotated[
    int | None, typer.Option(metavar="N", help="Write this many bits, in a text format.")
]

_LARGEST_BASIS_SHOWN = 12


def check_output(output: Path | None, bits: int | None) -> None:
    """Refuse a bad destination before the work."""
    from cyclolab.files.exports import check_destination

    if output is not None:
        check_destination(output, bits)
    elif bits is not None:
        raise cl.InputError("--bits sets the precision of --output, and there is none")


def basis_lines(L: cl.IdealLattice, most: int = 160) -> list[str]:
    """The basis, one element on each line, if it is short enough to read."""
    lines = [f"{writing.subscript('ν', k)} = {a}" for k, a in enumerate(L.basis, 1)]
    return lines if max(map(len, lines)) <= most else ["too long to read: see --json"]


def _root(L: cl.IdealLattice) -> float:
    return float(L.product_distance().lower.evalf(20) ** (1 / L.diversity))


def _data(L: cl.IdealLattice, exact: bool = True) -> dict[str, Any]:
    algebraic = (
        {"field": repr(L.field), "alpha": L.alpha, "basis": L.basis, "gram": L.gram}
        if exact
        else {}
    )
    names = ("construction", "dimension", "diversity", "is_unimodular", "is_cubic")
    figures = {"product_distance": L.product_distance(), "generator_matrix": L.generator_matrix()}
    return {**{name: getattr(L, name) for name in names}, **algebraic, **figures}


def _rows(L: cl.IdealLattice, output: Path | None) -> list[tuple[str, str | Sequence[str]]]:
    distance = L.product_distance()
    rows: list[tuple[str, str | Sequence[str]]] = [("lattice", repr(L).removeprefix("lattice of "))]
    if L.dimension <= _LARGEST_BASIS_SHOWN:
        rows += [("field", repr(L.field)), ("α", listed([L.alpha])), ("basis", basis_lines(L))]
    root = (
        f"; its n-th root is {'' if distance.is_exact else 'at least '}{_root(L):.6f}"
        if distance.lower
        else ""
    )
    gram = (
        "Tr(α·νₖ·conj(νₗ)) = δₖₗ, checked exactly"
        if L.gram.is_Identity
        else f"determinant {L.determinant}"
    )
    rows += [("Gram matrix", gram), ("product distance", f"{distance}{root}")]
    return [
        *rows,
        (
            "generator matrix",
            [f"written to {output}"] if output else matrix_lines(L.generator_matrix()),
        ),
    ]


def _report(
    L: cl.IdealLattice, output: Path | None, bits: int | None, exact: bool = True
) -> Report:
    if output is not None:
        cl.export(L, output, bits=bits)
    return Report(lambda: sections(_rows(L, output)), lambda: _data(L, exact))


def _none(error: cl.NoSuchLattice, **data: Any) -> Report:
    return Report(lambda: f"{error}.", lambda: {**data, "reason": str(error), "proof": error.proof})


def lattice(
    definition: Annotated[
        str, typer.Option("--field", metavar="FIELD", help="A totally real field, or a CM field.")
    ],
    base: Base = None,
    unimodular: Annotated[
        bool, typer.Option("--unimodular", help="List all unimodular ideal lattices, cubic or not.")
    ] = False,
    certify: Annotated[bool, typer.Option("--certify", help='Prove a "none" without GRH.')] = False,
    output: Output = None,
    bits: Bits = None,
    as_json: AsJson = False,
    time_limit: TimeLimit = None,
) -> None:
    """Derive an orthonormal ideal-lattice basis in a field, or show that there is none."""

    def compute() -> Report:
        check_output(output, bits)
        K = read_field(definition, base)
        if unimodular:
            if output is not None:
                raise cl.InputError(
                    "--output writes one lattice, so it does not go with --unimodular"
                )
            return _unimodular(cl.unimodular_lattices(K, certify=certify))
        try:
            return _report(cl.cubic_lattice(K, certify=certify), output, bits)
        except cl.NoSuchLattice as error:
            return _none(error, field=repr(K), is_cubic=False)

    answer(compute, as_json, time_limit)


def _unimodular(found: Any) -> Report:
    entries = [
        {
            "is_cubic": L.is_cubic,
            "minimum": L.minimum().lower,
            "kissing_number": L.kissing_number(),
            "alpha": L.alpha,
            "basis": L.basis,
        }
        for L in found
    ]
    rows = [
        [
            "cubic" if e["is_cubic"] else "not cubic",
            f"minimum {e['minimum']}",
            f"kissing number {e['kissing_number']}",
        ]
        for e in entries
    ]
    title = (
        f"Unimodular ideal lattices: {len(rows)} "
        f"({'proved' if found.proof == 'proved' else 'assuming GRH'})"
    )
    return Report(
        lambda: f"{title}\n{writing.table(sorted(rows), '  ')}".strip(),
        lambda: {"unimodular_lattices": entries, "proof": found.proof},
    )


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
) -> None:
    """Give the best known rotation of the cubic lattice in a dimension."""

    def compute() -> Report:
        check_output(output, bits)
        try:
            return _report(
                cl.rotation(n, method, p=p[0] if p and len(p) == 1 else p or None),
                output,
                bits,
                n <= 32,
            )
        except cl.NoSuchLattice as error:
            return _none(error, dimension=n, is_cubic=False)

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
            shown = (
                [f"written to {output}"]
                if output
                else matrix_lines(best[0].generator_matrix())
                if dimension <= 8
                else ["see --output"]
            )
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
                "best_cyclotomic_lattices": [{"m": G.m, "n": G.n, "merit": G.merit} for G in best],
            },
        )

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
) -> None:
    """Search for a rotation of large product distance."""

    def compute() -> Report:
        check_output(output, bits)
        with progress() as show:
            found = cl.search_rotations(n, seconds, seed, checkpoint=checkpoint, progress=show)
        best, known = _report(found.best, output, bits, n <= 32), _root(cl.rotation(n))
        verdict = (
            f"{'better than' if found.is_improvement else 'no better than'} the catalogue's "
            f"{known:.6f}, after {found.rounds} rounds"
        )
        more = {
            "rounds": found.rounds,
            "is_improvement": found.is_improvement,
            "recipes": found.recipes,
        }
        return Report(
            lambda: sections([*_rows(found.best, output), ("search", verdict)]),
            lambda: best.data() | more,
        )

    answer(compute, as_json, time_limit)
