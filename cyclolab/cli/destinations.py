"""The options ``--output``, ``--bits`` and ``--certificate``, and the files that they ask for."""

import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

import cyclolab as cl
from cyclolab.cli.output import Report
from cyclolab.notation.writing import wrapped
from cyclolab.storage import disk

_FORMATS = "Export to .npy, .mat, .csv, .json, .tex, .gp or, for a code, .toml."
Output = Annotated[Path | None, typer.Option("--output", "-o", metavar="FILE", help=_FORMATS)]
Bits = Annotated[
    int | None, typer.Option(metavar="N", help="Write this many bits, in a text format.")
]
CertificateFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write the evidence here, as JSON.")
]


class Destinations:
    """The files that a command is to write. A bad one is refused before the work.

    ``source`` is a file that the command reads, which the certificate must not replace.
    """

    def __init__(
        self,
        output: Path | None = None,
        bits: int | None = None,
        certificate: Path | None = None,
        source: str | None = None,
    ) -> None:
        self.output, self.bits, self.certificate = output, bits, certificate
        if output is not None:
            from cyclolab.files.exports import check_destination

            check_destination(output, bits)
        elif bits is not None:
            raise cl.InputError("--bits sets the precision of --output, and there is none")
        if certificate is not None:
            disk.check_writable(certificate)
            in_use = [disk.as_path(path).resolve() for path in (output, source) if path]
            if disk.as_path(certificate).resolve() in in_use:
                raise cl.InputError(
                    f"--certificate needs a file of its own, and {certificate} is in use"
                )

    def write(self, subject: Any) -> None:
        """Write the certificate and the matrices of an algebra, a lattice or a code, as asked."""
        if self.certificate is not None:
            disk.write_json(self.certificate, subject.certificate())
        if self.output is not None:
            cl.export(subject, self.output, bits=self.bits)

    def noted(self, report: Report, *, is_written: bool = True) -> Report:
        """The report with a last line that says where the certificate is, if one was asked for."""
        if self.certificate is None:
            return report
        path = self.certificate if is_written else None
        missing = "No certificate was written, as there is no lattice."
        note = "\n".join(["", *wrapped(f"The certificate is in {path}." if path else missing)])

        def text() -> str | Iterator[str]:
            own = report.text()
            return f"{own}\n{note}" if isinstance(own, str) else itertools.chain(own, [note])

        return Report(text, lambda: {**report.data(), "certificate": path}, report.status)
