"""The commands ``field`` and ``factor``."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Annotated

import typer

import cyclolab as cl
from cyclolab.cli.output import (
    AsJson,
    Report,
    TimeLimit,
    attributes,
    command,
    factored,
    listed,
    section,
)

_MARGIN = len("integral basis  ")

Base = Annotated[
    str | None, typer.Option(metavar="FIELD", help="Take the field as an extension of this one.")
]


def read_field(text: str, base: str | None) -> cl.NumberField:
    """The field of a command, over its base if one is given."""
    return cl.NumberField(text) if base is None else cl.NumberField(base).extension(text)


def _prime_data(factors: cl.Factorization) -> list[dict[str, object]]:
    """A factorisation for JSON."""
    return [{"prime": P, "exponent": k, "p": P.p, "e": P.e, "f": P.f} for P, k in factors]


def _galois_text(K: cl.NumberField, group: cl.GaloisGroup | None) -> str:
    if group is None:
        return "not named, as its closure is large: see galois_group(). It is not Galois"
    kind = "cyclic" if K.is_cyclic else "not cyclic"
    remark = kind if K.is_galois else "for the closure, as the extension is not Galois"
    return f"{repr(group).removeprefix('Galois group ')} ({remark})"


@command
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
) -> Report:
    """Describe a number field: Galois group, discriminant, integers, ramification, class group."""
    from cyclolab.fields import inner

    K = read_field(definition, base)

    def classes() -> cl.ClassGroup | None:
        is_quick = K.degree <= 24 and abs(K.discriminant) < 10**30
        is_wanted = certify or (is_quick if class_group is None else class_group)
        return K.class_group(certify=certify) if is_wanted else None

    def rows() -> Iterator[tuple[str, str | list[str]]]:
        """The sections of the report, the cheap ones first."""
        yield "field", repr(K)
        yield "degree", f"{K.degree}, with signature {K.signature}"
        yield "Galois group", _galois_text(K, inner.quick_galois_group(K))
        yield "discriminant", factored(K.discriminant)
        if base:
            yield (
                "over the base",
                f"degree {K.relative_degree}, discriminant {K.relative_discriminant}",
            )
        yield "integral basis", listed(K.integral_basis)
        yield "different", listed([K.different])
        table = K.splitting(K.ramified_primes)
        yield "ramification", repr(table).splitlines() if table else "none"
        group = classes() or "not computed: see --class-group"
        yield "class group", str(group).removeprefix("class group ")

    def data() -> dict[str, object]:
        found = attributes(
            K,
            "degree signature discriminant integral_basis different ramified_primes "
            "relative_degree relative_discriminant is_cyclic",
        )
        table = K.splitting(K.ramified_primes)
        group, galois = classes(), inner.quick_galois_group(K)
        return {
            "field": repr(K),
            **found,
            "splitting": {p: _prime_data(factors) for p, factors in table.items()},
            "class_group": group and attributes(group, "order invariants proof"),
            "galois_group": galois and attributes(galois, "order name is_abelian"),
        }

    return Report(lambda: (section(*row, _MARGIN) for row in rows()), data)


@command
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
) -> Report:
    """Factor a number into prime ideals."""
    K = read_field(definition, base)
    factors = K.factor(value)
    return Report(
        lambda: f"In {K}:\n{factors}",
        lambda: {"field": repr(K), "value": K(value), "factor": _prime_data(factors)},
    )
