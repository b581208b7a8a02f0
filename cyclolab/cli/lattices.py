"""The command ``lattice``, and the report on an ideal lattice."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import cyclolab as cl
from cyclolab.cli import certificates, measures
from cyclolab.cli.certificates import CertificateFile
from cyclolab.cli.fields import Base, read_field
from cyclolab.cli.output import (
    AsJson,
    Report,
    Rows,
    TimeLimit,
    answer,
    attributes,
    listed,
    matrix_lines,
    sections,
)
from cyclolab.notation import writing
from cyclolab.values.results import proof_remark

_FORMATS = "Export to .npy, .mat, .csv, .json, .tex, .gp or, for a code, .toml."
Output = Annotated[Path | None, typer.Option("--output", "-o", metavar="FILE", help=_FORMATS)]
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


def _data(L: cl.IdealLattice, exact: bool = True) -> dict[str, object]:
    data = attributes(L, "construction dimension diversity is_unimodular is_cubic")
    if exact:
        data |= {"field": repr(L.field), **attributes(L, "alpha basis gram")}
    return data | attributes(L, "product_distance generator_matrix")


def _rows(L: cl.IdealLattice, output: Path | None, with_ideal: bool = False) -> Rows:
    distance = L.product_distance()
    rows: Rows = [("lattice", repr(L).removeprefix("lattice of "))]
    if L.dimension <= _LARGEST_BASIS_SHOWN or with_ideal:
        rows += [("field", repr(L.field)), *([("ideal", listed([L.ideal]))] if with_ideal else [])]
        rows += [("α", listed([L.alpha])), ("basis", basis_lines(L))]
    bound = "" if distance.is_exact else "at least "
    count = f", for n = {L.diversity}," * (L.diversity != L.dimension)
    root = f"; its n-th root{count} is {bound}{_root(L):.6f}" if distance.lower else ""
    checked = "Tr(α·νₖ·conj(νₗ)) = δₖₗ, checked exactly"
    other = [f"determinant {L.determinant}", *measures.gram_lines(L)]
    rows += [("Gram matrix", checked if L.gram.is_Identity else other)]
    matrix = [f"written to {output}"] if output else matrix_lines(L.generator_matrix())
    return [*rows, ("product distance", f"{distance}{root}"), ("generator matrix", matrix)]


def _report(
    L: cl.IdealLattice,
    output: Path | None,
    bits: int | None,
    exact: bool = True,
    *,
    with_ideal: bool = False,
    certificate: Path | None = None,
) -> Report:
    certificates.write(L, certificate)
    if output is not None:
        cl.export(L, output, bits=bits)
    report = Report(
        lambda: sections(_rows(L, output, with_ideal)),
        lambda: _data(L, exact) | attributes(L, "ideal" * with_ideal),
    )
    return certificates.noted(report, certificate)


def _none(error: cl.NoSuchLattice, certificate: Path | None = None, **data: object) -> Report:
    data |= {"reason": str(error), "proof": error.proof}
    report = Report(lambda: f"{error}.", lambda: data)
    return certificates.noted(report, certificate, is_written=False)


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
) -> None:
    """Derive a lattice in a field or show that there is none, or measure a given lattice."""
    jobs = {
        "--like": like is not None,
        "--unimodular": unimodular,
        "--modular": modular is not None,
    }
    asked = [name for name, is_given in jobs.items() if is_given]

    def compute() -> Report:
        check_output(output, bits)
        certificates.check_destination(certificate, output, like)
        if subject is not None:
            extra = ["--field"] * (definition is not None) + asked + ["--certify"] * certify
            if extra := extra + ["--certificate"] * (certificate is not None):
                raise cl.InputError(
                    f"{extra[0]} does not go with a lattice to measure: to derive it in a field, "
                    "use --field FIELD --like LATTICE"
                )
            return measures.report(measures.read_lattice(subject, layout, base), output, bits)
        if definition is None:
            raise cl.InputError("give --field, or a lattice to measure (see --help)")
        if len(asked) > 1:
            raise cl.InputError(f"{asked[0]} does not go with {asked[1]}")
        if layout is not None and like is None:
            raise cl.InputError("--layout says how a file is read, and there is none")
        return derive(read_field(definition, base))

    def derive(K: cl.NumberField) -> Report:
        if unimodular or modular is not None:
            if output is not None or certificate is not None:
                option = "--output" if output is not None else "--certificate"
                raise cl.InputError(
                    f"{option} writes one lattice, so it does not go with {asked[0]}"
                )
            if modular is None:
                return _listing(cl.unimodular_lattices(K, certify=certify), None)
            return _listing(cl.modular_lattices(K, modular, certify=certify), modular)
        if like is not None:
            target = measures.read_lattice(like, layout, None)
            return _like(target, K, certify, output, bits, certificate)
        try:
            return _report(
                cl.cubic_lattice(K, certify=certify), output, bits, certificate=certificate
            )
        except cl.NoSuchLattice as error:
            return _none(error, certificate, field=repr(K), is_cubic=False)

    answer(compute, as_json, time_limit)


def _like(
    given: cl.Lattice,
    K: cl.NumberField,
    certify: bool,
    output: Path | None,
    bits: int | None,
    certificate: Path | None,
) -> Report:
    """The report begins with how a file was read, as the verdict is about that reading."""
    is_matrix = isinstance(given, cl.MatrixLattice)
    target = given.recognize() if isinstance(given, cl.MatrixLattice) else given
    words = given.construction + ("" if target is given else f"; {target.construction}")
    try:
        found = cl.realize_lattice(target, K, certify=certify)
        report = _report(found, output, bits, with_ideal=True, certificate=certificate)
    except cl.NoSuchLattice as error:
        report = _none(error, certificate, field=repr(K), exists=False)
    return Report(
        lambda: f"The target is {words}.\n" * is_matrix + str(report.text()),
        lambda: {"target": words, "exists": True, **report.data()},
    )


def _listing(found: cl.Lattices, level: int | None) -> Report:
    entries, rows = [], []
    for L in found:
        least, kissing = L.minimum().lower, L.kissing_number()
        figures = {"is_cubic": L.is_cubic, "minimum": least, "kissing_number": kissing}
        entries.append(figures | attributes(L, "alpha basis"))
        kind = ["cubic" if L.is_cubic else "not cubic"] * (level in (None, 1))
        rows.append([*kind, f"minimum {least}", f"kissing number {kissing}"])
    name = (
        "Unimodular ideal lattices"
        if level is None
        else f"Arakelov-modular lattices of level {level}"
    )
    title = f"{name}: {len(rows)} ({proof_remark(found.proof)})"
    data = (
        {"unimodular_lattices": entries}
        if level is None
        else {"level": level, "modular_lattices": entries}
    )
    return Report(
        lambda: f"{title}\n{writing.table(sorted(rows), '  ')}".strip(),
        lambda: {**data, "proof": found.proof},
    )
