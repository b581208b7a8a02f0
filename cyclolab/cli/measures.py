"""The report of ``cyclolab lattice`` on a lattice that is given."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from pathlib import Path

import cyclolab as cl
from cyclolab.cli.destinations import Destinations
from cyclolab.cli.output import Report, Rows, attributes, sections
from cyclolab.running.interrupts import check_time

_LARGEST_GRAM_SHOWN = 12


def read_lattice(text: str, layout: str | None, base: str | None) -> cl.Lattice:
    """The lattice of a file, a name or a Gram matrix."""
    if os.path.isfile(text) or (Path(text).suffix and not re.search(r"[\[{\n]", text)):
        return cl.load_lattice(text, layout, base)
    if layout is not None or base is not None:
        option = "--base" if layout is None else "--layout"
        raise cl.InputError(f"{option} says how a file is read, and {text!r:.40} is none")
    return cl.Lattice(text)


def gram_lines(L: cl.Lattice) -> list[str]:
    """The Gram matrix in aligned columns, if it is small."""
    if L.dimension > _LARGEST_GRAM_SHOWN:
        return []
    rows = [[str(a).replace("*I", "i").replace("I", "i") for a in row] for row in L.gram.tolist()]
    width = max(len(entry) for row in rows for entry in row)
    return [" ".join(entry.rjust(width) for entry in row) for row in rows]


def _measures(L: cl.Lattice) -> dict[str, object]:
    """The invariants of a lattice by their Python names. One that met a limit is that error."""
    jobs: dict[str, Callable[[], object]] = {
        "determinant": lambda: L.determinant,
        "minimum": L.minimum,
        "kissing_number": L.kissing_number,
        "is_well_rounded": L.is_well_rounded,
        "centre_density": L.centre_density,
        "theta_series": lambda: L.theta_series(2 * L.minimum().upper),
        "automorphism_order": L.automorphism_order,
        "secrecy_gain": L.secrecy_gain,
    }
    found: dict[str, object] = {}
    for name, job in jobs.items():
        try:
            found[name] = job()
        except cl.LimitExceeded as error:
            check_time()
            found[name] = error
    return found


def _text(value: object) -> str:
    """A measure as the report prints it. A dict is a theta series."""
    if isinstance(value, cl.LimitExceeded):
        return f"not known: {value}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        return ", ".join(f"{count} of norm {m}" for m, count in value.items() if m)
    return str(value)


def report(L: cl.Lattice, files: Destinations) -> Report:
    """Write the files of a given lattice, and report on its measures.

    A numerical lattice is measured on the Gram matrix that its digits suggest, if any.
    """
    from cyclolab.lattices.constructions.matrix_lattice import rival

    files.write(L)
    head, *lines = repr(L).removeprefix("lattice of ").split("\n")
    parts = (line.strip().partition("  ") for line in lines)
    rows: Rows = [("lattice", head), *((label, body.strip()) for label, _, body in parts)]
    data = attributes(L, "construction dimension is_exact")
    exact: cl.Lattice | None = L
    if isinstance(L, cl.MatrixLattice):
        data |= dict.fromkeys(["orthogonality", "diversity", "product_distance"])
        try:
            data |= attributes(L, "orthogonality diversity product_distance")
        except cl.LimitExceeded:  # Exact entries may be beyond double precision.
            check_time()
        try:
            exact = L.recognize()
        except cl.InputError:
            exact = None
    if lines:  # It is a rotation, and all is said.
        found = {}
        if best := rival(L):
            data["best_product_distance"] = best[0].product_distance()
    elif exact is None:
        found = attributes(L, "determinant minimum centre_density")
    else:
        found = _measures(exact)
        if exact is not L:
            data["guess"] = exact.construction
            rows.append(("a guess", f"what follows is for {exact.construction}"))
    for name, value in found.items():
        rows.append((name.removeprefix("is_").replace("_", " "), _text(value)))
        data[name] = None if isinstance(value, cl.LimitExceeded) else value
        if isinstance(value, dict):  # The norms in a theta series may be fractions.
            data[name] = {str(norm): count for norm, count in value.items()}
        elif isinstance(value, cl.Estimate):
            data[f"{name}_error"] = value.error
    if files.output is not None:
        rows.append(("generator matrix", f"written to {files.output}"))
    return Report(lambda: sections(rows), lambda: data)
