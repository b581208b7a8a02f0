"""Read the pickles without a version, which name the classes and modules of release 0.1.0.

Such a pickle holds ``_dormant(cls, definition)`` for an exact object, with the definition as a
tuple. The converters here turn each into today's object, and like `pickles.load` run no PARI.
"""

import re
from collections.abc import Callable
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, Self

import cyclolab as cl
from cyclolab import pickles
from cyclolab.codes.core.code import code_of, of_matrices
from cyclolab.codes.core.diagnosis import NoMatrices, diagnosis
from cyclolab.codes.core.model import Argument, Code
from cyclolab.codes.core.sparse import ExactMatrices
from cyclolab.codes.families.diagonal import DiagonalMatrices, OnDiagonal
from cyclolab.codes.families.layered import Layers
from cyclolab.codes.families.origins import InAlgebra, InLayers
from cyclolab.discrete.alphabets import Alphabet, Kind
from cyclolab.engine import core
from cyclolab.fields import (
    Atom,
    Field,
    FieldMap,
    IdealModel,
    Naming,
    Near,
    NotInField,
    Number,
    PrimeModel,
    RootChoice,
    RootSum,
    public_automorphism,
    public_element,
    public_field,
)
from cyclolab.lattices.constructions.cyclotomic import Cyclotomic
from cyclolab.lattices.constructions.diversity import Realified
from cyclolab.lattices.constructions.kronecker import Tensor
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.ideal_lattice import ideal_lattice
from cyclolab.lattices.core.module import Hints, Module


class _Record(tuple[Any, ...]):
    """Stands for a class that is gone. If that was a named tuple, this holds its items."""

    def __new__(cls, *items: object) -> Self:
        return super().__new__(cls, items)


def _restored(name: str, **state: object) -> object:
    return pickles.load(1, name, None, state)


def _root(root: Any) -> RootChoice:
    if isinstance(root, cl.FieldElement):
        return core(root)
    if type(root).__name__ == "Atom":
        return Atom(root[0], None if root[1] is None else core(root[1]))
    return Near(*root) if isinstance(root, _Record) else root


def _field(base: Any, text: str, scale: int, naming: _Record, root: Any, tower: Any) -> object:
    leading = re.match(r"x\^(\d+)", text)
    return public_field(
        Field(
            below=base and core(base),
            text=text,
            relative_degree=int(leading[1]) if leading else 1,
            scale=scale,
            naming=Naming(*naming),
            root=_root(root),
            tower=tower and core(tower),
        )
    )


def _ideal(field: cl.NumberField, basis: str, entries: str, p: int = 0) -> object:
    if not p:
        ideal = IdealModel(field=core(field), basis=basis, entries=entries)
        return _restored("Ideal", field=field, _core=ideal)
    prime = PrimeModel(field=core(field), basis=basis, entries=entries, p=p)
    return _restored("PrimeIdeal", field=field, _core=prime, p=p)


def _automorphism(image: cl.FieldElement, base_image: cl.FieldElement | None) -> object:
    moved = None if base_image is None else core(base_image)
    return public_automorphism(image.field, FieldMap(core(image), moved))


def _algebra(field: cl.NumberField, gamma: cl.FieldElement, k: int) -> object:
    n = field.relative_degree
    return _restored("CyclicAlgebra", field=field, gamma=gamma, degree=n, _exponent=k)


def _module(basis: Any, alpha: cl.FieldElement, hints: _Record, ideal: Any, ring: Any) -> object:
    return Module(basis, alpha, Hints(*hints), ideal, None if ring is None else Coordinates(*ring))


def _matrices(
    shape: Any, kind: Kind, a: Any, b: Any, weights: Any, omega: Any, theorem: Any
) -> Code:
    matrices = ExactMatrices(shape=shape, kind=kind, a=a, b=b, weights=weights, omega=omega)
    return Code(matrices, Argument(True, theorem)) if theorem else of_matrices(matrices)


def _layered(record: _Record) -> Code:
    names = "image gamma basis alpha algebra lattice algebra_fault shaping_fault".split()
    parts = dict(zip(names, record, strict=True))
    algebra, layers = parts.pop("algebra"), Layers(**parts)
    return Code(layers, InLayers(layers) if algebra is None else InAlgebra(layers, algebra))


def _diagonal(lattice: cl.IdealLattice, kind: Kind) -> Code:
    matrices = DiagonalMatrices(lattice, kind)
    return Code(matrices, OnDiagonal(matrices))


def _undefined(n: int, kind: Kind, reason: str) -> Code:
    return Code(NoMatrices(shape=(n, n), symbols=n * n, kind=kind, reason=reason))


def _code(code: Code, construction: str) -> object:
    """Only PARI could tell that a basis is dependent, so that file stays a plain code."""
    fault = getattr(code.matrices, "reason", "") or getattr(code.matrices, "algebra_fault", "")
    return (
        diagnosis(code, construction, fault)
        if fault
        else code_of(cl.SpaceTimeCode, code, construction)
    )


_CONVERTERS: dict[str, Callable[..., object]] = {
    "NumberField": _field,
    "FieldElement": lambda field, text: public_element(field, Number(core(field), text)),
    "Ideal": _ideal,
    "PrimeIdeal": _ideal,
    "Automorphism": _automorphism,
    "CyclicAlgebra": _algebra,
    "AlgebraElement": lambda A, xs: _restored("AlgebraElement", algebra=A, coefficients=xs),
    "NormTest": lambda field, gamma: _restored("NormTest", field=field, gamma=gamma),
    "IdealLattice": ideal_lattice,
    "Module": _module,
    "Cyclotomic": lambda m, n: Cyclotomic(m=m, n=n),
    "Realified": Realified,
    "Tensor": lambda first, second: Tensor(first=first, second=second),
    "SpaceTimeCode": _code,
    "CyclicCode": lambda code, construction: code_of(cl.CyclicCode, code, construction),
    "Matrices": _matrices,
    "Layered": _layered,
    "Diagonal": _diagonal,
    "Undefined": _undefined,
}


def _dormant(cls: type, definition: tuple[object, ...]) -> object:
    known = next(base.__name__ for base in cls.__mro__ if base.__name__ in _CONVERTERS)
    value = _CONVERTERS[known](*definition)
    if known != cls.__name__:  # A user's own subclass.
        object.__setattr__(value, "__class__", cls)
    return value


# The modules that are gone, with the names that a pickle may take from each.
_RETIRED = {
    "algebras.explanation": "Explanation",
    "algebras.places": "RealPlace",
    "alphabets": "Alphabet",
    "codes.code": "SpaceTimeCode Undefined",
    "codes.codebooks": "Codebook",
    "codes.cyclic": "CyclicCode",
    "codes.diagonal": "Diagonal",
    "codes.layered": "Layered Layers",
    "codes.matrices": "Matrices",
    "codes.roots": "RootSum",
    "codes.verification": "Verification",
    "engine.exact": "_dormant",
    "fields.classes": "ClassGroup",
    "fields.embeddings": "Atom Near",
    "fields.galois": "Automorphism",
    "fields.naming": "Naming",
    "fields.reading": "NotInField",
    "fields.units": "UnitGroup",
    "lattices.coordinates": "Coordinates",
    "lattices.cubic": "Lattices",
    "lattices.cyclotomic": "Cyclotomic",
    "lattices.diversity": "Realified",
    "lattices.kronecker": "Tensor",
    "lattices.lattice": "IdealLattice",
    "lattices.module": "Hints Module",
    "results": "FalseUnderGRH Minimum",
}
_KEPT: dict[str, object] = {
    "Alphabet": Alphabet,
    "NotInField": NotInField,
    "RootSum": RootSum,
    "_dormant": _dormant,
}


class _Retired(Loader):
    def exec_module(self, module: ModuleType) -> None:
        for name in _RETIRED[module.__name__.removeprefix("cyclolab.")].split():
            found = _KEPT.get(name) or getattr(cl, name, None) or type(name, (_Record,), {})
            setattr(module, name, found)


def spec_for(name: str) -> ModuleSpec | None:
    """How to import a module that is gone, if a pickle may name it."""
    return ModuleSpec(name, _Retired()) if name.removeprefix("cyclolab.") in _RETIRED else None
