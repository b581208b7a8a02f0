"""Programs are written against these names, so none may change. Run this file to add new ones."""

import dataclasses
import inspect
from functools import cached_property
from pathlib import Path

import typer

import cyclolab as cl
from cyclolab.algebras.places import RealPlace
from cyclolab.channel.closed_forms import ErrorRates
from cyclolab.channel.constellations import Constellation
from cyclolab.checker.check import CertificateCheck
from cyclolab.cli.main import app
from cyclolab.codes.codebooks import Codebook
from cyclolab.codes.verification import Verification
from cyclolab.fields.classes import ClassGroup
from cyclolab.fields.units import UnitGroup
from cyclolab.lattices.cubic import Lattices
from cyclolab.lattices.search import RotationSearch

PIN = Path(__file__).parent / "data" / "surface.txt"
RESULTS = [
    CertificateCheck,
    ClassGroup,
    Codebook,
    Constellation,
    ErrorRates,
    Lattices,
    RealPlace,
    RotationSearch,
    UnitGroup,
    Verification,
]


def signature(function):
    parameters = inspect.signature(function).parameters.values()
    plain = [p.replace(annotation=p.empty) for p in parameters if p.name not in ("self", "cls")]
    return str(inspect.Signature(plain))


def members(cls):
    names = {*vars(cls), *inspect.get_annotations(cls)}
    return {name: vars(cls).get(name) for name in sorted(names) if not name.startswith("_")}


def surface():
    for value in [*(getattr(cl, name) for name in cl.__all__), *RESULTS]:
        is_result = (
            value in RESULTS
            or dataclasses.is_dataclass(value)
            or (inspect.isclass(value) and issubclass(value, Exception))
        )
        yield value.__name__ + ("" if is_result else signature(value))
        for name, member in members(value).items() if inspect.isclass(value) else ():
            is_method = inspect.isfunction(member) or isinstance(member, classmethod)
            yield f"{value.__name__}.{name}{signature(getattr(value, name)) if is_method else ''}"
    for name, command in typer.main.get_command(app).commands.items():
        options = ("|".join([*p.opts, *p.secondary_opts]) for p in command.params)
        yield f"cyclolab {name} {' '.join(options)}"


def test_the_surface_is_pinned():
    assert list(surface()) == PIN.read_text().splitlines()


def test_every_public_name_has_a_definition_and_an_example():
    for value in (getattr(cl, name) for name in cl.__all__):
        assert ">>>" in value.__doc__, value
        for name, member in members(value).items() if inspect.isclass(value) else ():
            if inspect.isfunction(member) or isinstance(
                member, property | cached_property | classmethod
            ):
                assert ">>>" in member.__doc__, (value, name)


if __name__ == "__main__":
    PIN.write_text("".join(f"{line}\n" for line in surface()))
