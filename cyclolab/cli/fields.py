"""The commands ``field`` and ``factor``."""

from __future__ import annotations

from typing import Annotated

import typer

import cyclolab as cl
from cyclolab.cli.output import (
    AsJson,
    Report,
    Rows,
    TimeLimit,
    answer,
    attributes,
    factored,
    listed,
    sections,
)

Base = Annotated[
    str | None, typer.Option(metavar="FIELD", help="Take the field as an extension of this one.")
]


def read_field(text: str, base: str | None) -> cl.NumberField:
    """The field of a command, over its base if one is given."""
    return cl.NumberField(text) if base is None else cl.NumberField(base).extension(text)


def prime_data(factors: cl.Factorization) -> list[dict[str, object]]:
    """A factorisation for JSON."""
    return [{"prime": P, "exponent": k, "p": P.p, "e": P.e, "f": P.f} for P, k in factors]


def field(
    definition: Annotated[
        str, typer.Argument(metavar="FIELD", help='Such as "x^2 + 5" or "Q(j, 2cos(pi/14))".')
    ],
    base: Base = None,
    class_group: Annotated[
        bool | None, typer.Option(help="Compute the class group. [default: if it is quick]")
    ] = None,
    certify: Annotated[
        bool, typer.Option("--certify", help="Prove the class group without GRH.")
    ] = False,
    as_json: AsJson = False,
    time_limit: TimeLimit = None,
) -> None:
    """Describe a number field: discriminant, integers, ramification, class group."""

    def compute() -> Report:
        K = read_field(definition, base)
        is_quick = K.degree <= 24 and abs(K.discriminant) < 10**30
        is_wanted = certify or (is_quick if class_group is None else class_group)
        group = K.class_group(certify=certify) if is_wanted else None
        table = K.splitting(K.ramified_primes)
        relative = attributes(K, "relative_degree relative_discriminant is_cyclic")

        def text() -> str:
            over = f"degree {K.relative_degree}, discriminant {K.relative_discriminant}"
            galois = "cyclic" if K.is_cyclic else "not cyclic"
            classes = repr(group) if group else "not computed: see --class-group"
            rows: Rows = [
                ("field", repr(K)),
                ("degree", f"{K.degree}, with signature {K.signature}"),
                ("discriminant", factored(K.discriminant)),
                *([("over the base", over)] if base else []),
                ("Galois group", galois if K.is_galois else "the extension is not Galois"),
                ("integral basis", listed(K.integral_basis)),
                ("different", listed([K.different])),
                ("ramification", repr(table).splitlines() if table else "none"),
                ("class group", classes.removeprefix("class group ")),
            ]
            return sections(rows)

        def data() -> dict[str, object]:
            names = "degree signature discriminant integral_basis different ramified_primes"
            found = {"field": repr(K), **attributes(K, names), **relative}
            found["splitting"] = {p: prime_data(factors) for p, factors in table.items()}
            return found | {"class_group": group and attributes(group, "order invariants proof")}

        return Report(text, data)

    answer(compute, as_json, time_limit)


def factor(
    value: Annotated[
        str, typer.Argument(metavar="NUMBER", help="An integer, or any element of the field.")
    ],
    definition: Annotated[
        str, typer.Option("--field", metavar="FIELD", help="The field to factor in.")
    ] = "Q",
    base: Base = None,
    as_json: AsJson = False,
    time_limit: TimeLimit = None,
) -> None:
    """Factor a number into prime ideals."""

    def compute() -> Report:
        K = read_field(definition, base)
        factors = K.factor(value)
        return Report(
            lambda: f"In {K}:\n{factors}",
            lambda: {"field": repr(K), "value": K(value), "factor": prime_data(factors)},
        )

    answer(compute, as_json, time_limit)
