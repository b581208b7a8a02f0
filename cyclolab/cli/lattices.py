"""The command ``lattice``, and the report on an ideal lattice."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import cyclolab as cl
from cyclolab.cli import measures
from cyclolab.cli.destinations import Bits, CertificateFile, Destinations, Output
from cyclolab.cli.fields import Base, read_field
from cyclolab.cli.output import (
    AsJson,
    Report,
    Rows,
    TimeLimit,
    attributes,
    command,
    listed,
    matrix_lines,
    sections,
)
from cyclolab.notation import writing
from cyclolab.values.results import proof_remark

_LARGEST_BASIS_SHOWN = 12


def basis_lines(L: cl.IdealLattice, most: int = 160) -> list[str]:
    """The basis, one element on each line, if it is short enough to read."""
    lines = [f"{writing.subscript('ν', k)} = {a}" for k, a in enumerate(L.basis, 1)]
    return lines if max(map(len, lines)) <= most else ["too long to read: see --json"]


def normalised_distance(L: cl.IdealLattice) -> float:
    """The n-th root of the lower bound on the product distance, for the diversity n."""
    return float(L.product_distance().lower.evalf(20) ** (1 / L.diversity))


def lattice_rows(L: cl.IdealLattice, output: Path | None, *, with_ideal: bool = False) -> Rows:
    """The sections of the report on an ideal lattice."""
    distance = L.product_distance()
    rows: Rows = [("lattice", repr(L).removeprefix("lattice of "))]
    if L.dimension <= _LARGEST_BASIS_SHOWN or with_ideal:
        ideal = listed([L.ideal]) if with_ideal else []
        rows += [
            ("field", repr(L.field)),
            ("ideal", ideal),
            ("α", listed([L.alpha])),
            ("basis", basis_lines(L)),
        ]
    bound = "" if distance.is_exact else "at least "
    count = "" if L.diversity == L.dimension else f", for n = {L.diversity},"
    root = (
        f"; its n-th root{count} is {bound}{normalised_distance(L):.6f}" if distance.lower else ""
    )
    checked = "Tr(α·νₖ·conj(νₗ)) = δₖₗ, checked exactly"
    other = [f"determinant {L.determinant}", *measures.gram_lines(L)]
    matrix = [f"written to {output}"] if output else matrix_lines(L.generator_matrix())
    return [
        *rows,
        ("Gram matrix", checked if L.gram.is_Identity else other),
        ("product distance", f"{distance}{root}"),
        ("generator matrix", matrix),
    ]


def lattice_report(
    L: cl.IdealLattice, files: Destinations, *, with_basis: bool = True, with_ideal: bool = False
) -> Report:
    """Write the files of an ideal lattice, and report on it. ``with_basis`` is for JSON."""

    def data() -> dict[str, object]:
        found = attributes(L, "construction dimension diversity is_unimodular is_cubic")
        if with_basis:
            found |= {"field": repr(L.field), **attributes(L, "alpha basis gram")}
        found |= attributes(L, "product_distance generator_matrix")
        return found | {"ideal": L.ideal} if with_ideal else found

    files.write(L)
    return files.noted(
        Report(lambda: sections(lattice_rows(L, files.output, with_ideal=with_ideal)), data)
    )


def no_lattice(error: cl.NoSuchLattice, files: Destinations, **data: object) -> Report:
    """The report that there is no such lattice. ``data`` says in JSON what was asked."""
    data |= {"reason": str(error), "proof": error.proof}
    return files.noted(Report(lambda: f"{error}.", lambda: data), is_written=False)


@command
def lattice(
    definition: Annotated[
        str | None,
        typer.Option("--field", metavar="FIELD", help="A totally real field, or a CM field."),
    ] = None,
    base: Base = None,
    unimodular: Annotated[
        bool, typer.Option("--unimodular", help="List all unimodular ideal lattices, cubic or not.")
    ] = False,
    certify: Annotated[bool, typer.Option("--certify", help='Prove a "none" without GRH.')] = False,
    output: Output = None,
    bits: Bits = None,
    as_json: AsJson = False,
    time_limit: TimeLimit = None,
    like: Annotated[
        str | None, typer.Option(metavar="LATTICE", help="Derive this lattice, not the cubic one.")
    ] = None,
    modular: Annotated[
        int | None,
        typer.Option(metavar="LEVEL", help="List the Arakelov-modular lattices of this level."),
    ] = None,
    layout: Annotated[
        str | None,
        typer.Option(
            metavar="rows|columns|gram",
            help="Where a file has its basis, or that it is a Gram matrix.",
        ),
    ] = None,
    subject: Annotated[
        str | None,
        typer.Argument(
            metavar="[LATTICE]",
            help="A lattice to measure: a name such as E8, a Gram matrix such as '[2,-1;-1,2]', "
            "or a file with a generator matrix.",
        ),
    ] = None,
    certificate: CertificateFile = None,
) -> Report:
    """Derive a lattice in a field or show that there is none, or measure a given lattice."""
    files = Destinations(output, bits, certificate, like)
    is_given = {
        "--field": definition is not None,
        "--like": like is not None,
        "--unimodular": unimodular,
        "--modular": modular is not None,
        "--certify": certify,
        "--certificate": certificate is not None,
    }
    if subject is not None:
        if extra := [option for option in is_given if is_given[option]]:
            raise cl.InputError(
                f"{extra[0]} does not go with a lattice to measure: to derive it in a field, "
                "use --field FIELD --like LATTICE"
            )
        return measures.report(measures.read_lattice(subject, layout, base), files)
    if definition is None:
        raise cl.InputError("give --field, or a lattice to measure (see --help)")
    jobs = [option for option in ("--like", "--unimodular", "--modular") if is_given[option]]
    if len(jobs) > 1:
        raise cl.InputError(f"{jobs[0]} does not go with {jobs[1]}")
    if layout is not None and like is None:
        raise cl.InputError("--layout says how a file is read, and there is none")
    K = read_field(definition, base)
    if like is not None:
        return _like(measures.read_lattice(like, layout, None), K, certify, files)
    if jobs:
        if output is not None or certificate is not None:
            option = "--output" if output is not None else "--certificate"
            raise cl.InputError(f"{option} writes one lattice, so it does not go with {jobs[0]}")
        return _listing(K, modular, certify)
    try:
        return lattice_report(cl.cubic_lattice(K, certify=certify), files)
    except cl.NoSuchLattice as error:
        return no_lattice(error, files, field=repr(K), is_cubic=False)


def _like(given: cl.Lattice, K: cl.NumberField, certify: bool, files: Destinations) -> Report:
    """The report on realising a lattice in a field.

    It begins with how a file was read, as the verdict is about that reading.
    """
    target = given.recognize() if isinstance(given, cl.MatrixLattice) else given
    words = given.construction + ("" if target is given else f"; {target.construction}")
    head = f"The target is {words}.\n" if isinstance(given, cl.MatrixLattice) else ""
    try:
        found = cl.realize_lattice(target, K, certify=certify)
        report = lattice_report(found, files, with_ideal=True)
    except cl.NoSuchLattice as error:
        report = no_lattice(error, files, field=repr(K), exists=False)
    return Report(
        lambda: f"{head}{report.text()}", lambda: {"target": words, "exists": True, **report.data()}
    )


def _listing(K: cl.NumberField, level: int | None, certify: bool) -> Report:
    """The report on all modular lattices of a level in a field, or on all unimodular ones."""
    entries, rows = list[dict[str, object]](), []
    if level is None:
        found = cl.unimodular_lattices(K, certify=certify)
        name = "Unimodular ideal lattices"
        data: dict[str, object] = {"unimodular_lattices": entries}
    else:
        found = cl.modular_lattices(K, level, certify=certify)
        name = f"Arakelov-modular lattices of level {level}"
        data = {"level": level, "modular_lattices": entries}
    for L in found:
        least, kissing = L.minimum().lower, L.kissing_number()
        figures = {"is_cubic": L.is_cubic, "minimum": least, "kissing_number": kissing}
        entries.append(figures | attributes(L, "alpha basis"))
        kind = "cubic" if L.is_cubic else "not cubic"
        row = [f"minimum {least}", f"kissing number {kissing}"]
        rows.append([kind, *row] if level in (None, 1) else row)
    title = f"{name}: {len(rows)} ({proof_remark(found.proof)})"
    return Report(
        lambda: f"{title}\n{writing.table(sorted(rows), '  ')}".strip(),
        lambda: data | {"proof": found.proof},
    )
