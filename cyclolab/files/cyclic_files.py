"""Load a code as a reader copies it from a paper. docs/codes.md defines the file."""

import contextlib
import difflib
import re
import tomllib
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from cyclolab import storage
from cyclolab.algebras.algebra import CyclicAlgebra
from cyclolab.codes.core.code import SpaceTimeCode, code_of
from cyclolab.codes.core.diagnosis import NoMatrices, diagnosis
from cyclolab.codes.core.model import Code
from cyclolab.codes.families.cyclic import CyclicCode
from cyclolab.codes.families.layered import Layers
from cyclolab.codes.families.origins import InAlgebra, InLayers
from cyclolab.engine import core, guarded
from cyclolab.errors import InputError, NoSuchLattice
from cyclolab.fields.element import FieldElement
from cyclolab.fields.field import NumberField
from cyclolab.fields.theory import cyclic
from cyclolab.lattices.constructions.cubic import cubic_lattice, cubic_module_for
from cyclolab.lattices.core.coordinates import kind_within
from cyclolab.lattices.core.ideal_lattice import IdealLattice
from cyclolab.lattices.core.module import free_basis

_REQUIRED = ("base", "extension", "gamma")
_KEYS = (*_REQUIRED, "sigma", "basis", "alpha", "format")
_GREEK = {"γ": "gamma", "σ": "sigma", "α": "alpha"}


def _has_western_formulas(text: str) -> bool:
    """Whether there is no accented letter, and each × and ÷, which in Greek is χ, has operands."""
    formulas = re.sub(r"#.*| ", "", text)
    loose = r"(?<![\w)\]}])[×÷]|[×÷](?![+-]?[\w.(\[{\\])"
    return not re.search(f"[{storage.ACCENTED}]|{loose}", formulas.replace("\xa0", ""))


def _table(path: storage.PathLike) -> dict[str, Any]:
    """The file's values by their proper keys."""
    text = storage.read_text(path, _has_western_formulas)
    text = text.translate(str.maketrans("“”„\xa0", '""" ', "\u200e"))
    try:
        table = tomllib.loads(text, parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        place = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1] if place else text.rstrip().rpartition("\n")[2]
        quotes = 'formulas need quotes, as in gamma = "i"'
        advice = "LaTeX needs single quotes" if "\\" in line else quotes
        raise InputError(
            f"{path} is not valid TOML in {line.strip()!r:.80}: {error}; {advice}"
        ) from None
    result: dict[str, Any] = {}
    for written, value in table.items():
        key = _GREEK.get(written.strip().lower(), written.strip().lower())
        if key not in _KEYS:
            nearest = difflib.get_close_matches(key, _KEYS, 1, 0.5)
            listing = f"the keys are {', '.join(_KEYS[:-1])}"
            advice = f"did you mean {nearest[0]!r}?" if nearest else listing
            raise InputError(f"{path}: the key {written!r:.40} is unknown: {advice}")
        if key in result:
            raise InputError(f"{path}: the key {key!r} is given twice")
        result[key] = value
    if missing := [key for key in _REQUIRED if key not in result]:
        raise InputError(f"{path}: the key {missing[0]!r} is missing")
    if str(result.get("format", 1)) != "1":
        raise InputError(f"{path}: format {result['format']!r:.20} is not known to this release")
    return result


def _formula(value: object) -> str:
    if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) < 1000:
        return f"{value:f}"
    if type(value) not in (str, int):
        raise InputError(f"expected text or a number, not {value!s:.40}")
    return str(value)


@contextlib.contextmanager
def _reading(path: storage.PathLike, key: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise type(error)(f"{path}: {key}: {error}") from None


@guarded
def load_code(path: storage.PathLike) -> SpaceTimeCode:
    """The cyclic code in a TOML file. A faulty one loads as a `CodeDiagnosis`.

    The keys are ``base``, ``extension`` and ``gamma``, and optionally ``sigma``, ``basis`` and
    ``alpha``. Without a basis a cubic lattice is derived. ``verify`` says what is wrong.

    >>> import pathlib, tempfile
    >>> path = pathlib.Path(tempfile.mkdtemp(), "golden.toml")
    >>> _ = path.write_text('base = "Q(i)"\\nextension = "x^2 - x - 1"\\ngamma = "i"')
    >>> cl.load_code(path).verify().is_perfect
    True
    """
    table = _table(path)
    with _reading(path, "base"):
        base = NumberField(_formula(table["base"]))
    with _reading(path, "extension"):
        field = base.extension(_formula(table["extension"]))
    values: dict[str, FieldElement] = {}
    for key in ("gamma", "sigma", "alpha"):
        with _reading(path, key):
            if key in table:
                values[key] = field(_formula(table[key]))
    basis = []
    with _reading(path, "basis"):
        if "basis" in table and not (
            isinstance(table["basis"], list) and 0 < len(table["basis"]) <= 2 * field.degree
        ):
            raise InputError(f"expected a list of {field.relative_degree} elements")
    for number, item in enumerate(table.get("basis", ()), 1):
        with _reading(path, f"basis, element {number}"):
            basis.append(field(_formula(item)))
    return _assemble(field, values, basis, f"the code in {storage.as_path(path).name}")


def _assemble(
    field: NumberField, values: dict[str, FieldElement], basis: list[FieldElement], name: str
) -> SpaceTimeCode:
    """The code, as a `CyclicCode` if its data form an algebra and a lattice."""
    algebra, algebra_fault = None, ""
    try:
        algebra = CyclicAlgebra(field, values["gamma"], values.get("sigma"))
    except InputError as error:
        algebra_fault = str(error)
    if "sigma" not in values and cyclic.cyclic_group(core(field)) is None:
        n, kind = field.relative_degree, kind_within(field.base)
        outline = NoMatrices(shape=(n, n), symbols=n * n, kind=kind, reason=algebra_fault)
        return diagnosis(Code(outline), name, algebra_fault)
    alpha, lattice, shaping_fault = values.get("alpha", field(1)), None, ""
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
