"""The code of a cyclic algebra, from the keys of its file."""

import contextlib
from typing import Any

from cyclolab.algebras.cyclic_algebra import CyclicAlgebra
from cyclolab.codes.core.code import SpaceTimeCode, code_of
from cyclolab.codes.core.diagnosis import NoMatrices, diagnosis
from cyclolab.codes.core.model import Code
from cyclolab.codes.families.cyclic import CyclicCode
from cyclolab.codes.families.layered import Layers
from cyclolab.codes.families.origins import InAlgebra, InLayers
from cyclolab.engine import core
from cyclolab.errors import InputError, NoSuchLattice
from cyclolab.fields import FieldElement, NumberField, inner
from cyclolab.files.toml_files import formula, naming
from cyclolab.lattices.constructions.cubic import cubic_lattice, cubic_module_for
from cyclolab.lattices.core.coordinates import kind_within
from cyclolab.lattices.core.ideal_lattice import IdealLattice
from cyclolab.lattices.core.module import check_field, free_basis
from cyclolab.storage import disk


def cyclic_code(path: disk.PathLike, table: dict[str, Any], name: str) -> SpaceTimeCode:
    """The code that the keys of a file define, or a `CodeDiagnosis` if they are faulty.

    Without a basis a cubic lattice is derived.
    """
    with naming(path, "base"):
        base = NumberField(formula(table["base"]))
    with naming(path, "extension"):
        field = base.extension(formula(table["extension"]))

    def element(place: str, value: object) -> FieldElement:
        with naming(path, place):
            return field(formula(value))

    values: dict[str, FieldElement] = {
        key: element(key, table[key]) for key in ("gamma", "sigma", "alpha") if key in table
    }
    items = table.get("basis", [])
    if "basis" in table and not (isinstance(items, list) and 0 < len(items) <= 2 * field.degree):
        raise InputError(f"{path}: basis: expected a list of {field.relative_degree} elements")
    basis = [element(f"basis, element {number}", item) for number, item in enumerate(items, 1)]
    return _assemble(field, values, basis, name)


def _assemble(
    field: NumberField, values: dict[str, FieldElement], basis: list[FieldElement], name: str
) -> SpaceTimeCode:
    """The code, as a `CyclicCode` if its data form an algebra and a lattice."""
    algebra, algebra_fault = None, ""
    try:
        algebra = CyclicAlgebra(field, values["gamma"], values.get("sigma"))
    except InputError as error:
        # The file has named its base, so advice on that is of no use.
        algebra_fault = str(error).partition(inner.ADVICE_ON_BASE)[0]
    if "sigma" not in values and inner.cyclic_group(core(field)) is None:
        n, kind = field.relative_degree, kind_within(field.base)
        outline = NoMatrices(shape=(n, n), symbols=n * n, kind=kind, reason=algebra_fault)
        return diagnosis(Code(outline), name, algebra_fault)
    alpha = values.get("alpha", field(1))
    lattice, shaping_fault = None, ""
    if not alpha.is_totally_positive:
        shaping_fault = f"alpha = {alpha} is not totally positive, so 1 stands in for it"
        alpha = field(1)
    if not basis and "alpha" not in values and field.relative_degree > 1:
        try:
            lattice = cubic_lattice(field)
            basis, alpha = list(lattice.basis), lattice.alpha
        except (NoSuchLattice, InputError) as error:
            shaping_fault = f"{error}; the ring of integers stands in for it"
    basis = basis or _basis_for(field, alpha if "alpha" in values else None)
    with contextlib.suppress(InputError):
        check_field(field)
        if len(basis) == field.relative_degree:
            lattice = lattice or IdealLattice.from_basis(field, basis, alpha)
    layers = Layers(
        image=values["sigma"] if "sigma" in values else field.sigma(field.generator),
        gamma=values["gamma"],
        basis=tuple(basis),
        alpha=alpha,
        lattice=lattice,
        algebra_fault=algebra_fault,
        shaping_fault=shaping_fault,
    )
    origin = InAlgebra(layers, algebra) if algebra else InLayers(layers)
    if origin.fault:
        return diagnosis(Code(layers, origin), name, origin.fault)
    return code_of(CyclicCode if lattice else SpaceTimeCode, Code(layers, origin), name)


def _basis_for(field: NumberField, alpha: FieldElement | None) -> list[FieldElement]:
    """An orthonormal basis for the given α if one is found, else a basis of the integers."""
    with contextlib.suppress(InputError):
        module = None if alpha is None else cubic_module_for(alpha)
        return list(module.basis) if module else free_basis(field.ideal(1))
    return [field.generator**k for k in range(field.relative_degree)]
