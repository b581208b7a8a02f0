"""The form of a generator matrix that a user gives, as an array, a text or a file."""

import contextlib
from dataclasses import replace
from fractions import Fraction
from functools import partial

import mpmath
import numpy as np

from cyclolab.discrete.alphabets import Kind
from cyclolab.engine import convert
from cyclolab.errors import InputError
from cyclolab.fields import FieldLike, FieldTooLarge, matrix_entries
from cyclolab.inputs import ambiguity, digits
from cyclolab.inputs.arrays import Array, finite
from cyclolab.inputs.limits import MAX_DEGREE, whole_number
from cyclolab.lattices.constructions import layouts, recipes
from cyclolab.lattices.core.coordinates import Coordinates
from cyclolab.lattices.core.generator_forms import ExactGenerator, RoundedGenerator
from cyclolab.matrices import texts
from cyclolab.matrices.contents import OTHER_BASE, Contents, rounded, to_scale, written_shape

NEARLY_ORTHOGONAL = _MOST_DISTORTION = 0.05
_ROUNDED = (float, complex, np.inexact, mpmath.mpf, mpmath.mpc)


def _exact(array: Array, kind: Kind) -> ExactGenerator | None:
    try:
        omega = Coordinates.of_kind(kind).number((0, 1))
        return ExactGenerator.of(matrix_entries.in_one_field([array.tolist()], omega)[1][0], kind)
    except FieldTooLarge:
        return None


def exact_if_whole(array: Array) -> Array:
    """Floats that are all integers or halves count as exact, since MATLAB stores integers so."""
    if (
        array.dtype == object
        or abs(array).max() > 2**40
        or (array.real % 0.5).any()
        or (array.imag % 0.5).any()
    ):
        return array
    texts = [
        [
            f"{Fraction(z.real)} + ({Fraction(z.imag)})*i" if z.imag else Fraction(z.real)
            for z in row
        ]
        for row in array.tolist()
    ]
    return np.array(texts, object)


def generated(
    array: Array, base: FieldLike | None
) -> tuple[ExactGenerator | RoundedGenerator, str]:
    """The form of a basis in columns, and what is to be said of it. Exact entries are objects."""
    array = exact_if_whole(array)
    is_exact = array.dtype == object
    numbers = to_scale(array) if is_exact else finite(array, "the matrix")
    is_complex = bool(numbers.imag.any())
    kind = kind_of(base) or ("QAM" if is_complex else "PAM")
    if is_complex and kind == "PAM":
        raise InputError("a complex matrix needs the base Q(i) or Q(j)")
    remark = "; Z[i] is assumed" if is_complex and base is None else ""
    if is_exact and (exact := _exact(array, kind)) is not None:
        return exact, remark
    numbers = rounded(array) if is_exact else numbers
    rounding = float(4 * np.finfo(float).eps * abs(numbers).max())
    error = rounding if is_exact else digits.tolerance(numbers)
    form = RoundedGenerator(
        numbers.real.copy() if kind == "PAM" else numbers.copy(), float(error), kind
    )
    has_few_digits = error > abs(numbers).max() / 500
    judged = replace(form, error=rounding) if has_few_digits else form
    if form.rank > len(numbers) or judged.distortion >= 1:
        raise InputError("the basis is linearly dependent, as far as its digits tell")
    remark += "; in floating point"
    if is_exact:
        remark += ", as no rational Gram matrix was found"
    elif form.distortion > _MOST_DISTORTION:
        form = replace(form, error=rounding)
        remark += ", with its few digits taken as all"
    if form.distortion > _MOST_DISTORTION:
        raise InputError("the basis is too near to dependent for double precision")
    return form, remark


def kind_of(base: FieldLike | None) -> Kind | None:
    """The ring of a base, if one is given."""
    return None if base is None else recipes.BASES[recipes.read_base(base)]


def _plainness(array: Array, base: FieldLike | None) -> int:
    """2 if the columns have an integral Gram matrix, 1 for a multiple of a rational one, else 0."""
    with contextlib.suppress(InputError):
        form, _ = generated(array, base)
        if isinstance(form, ExactGenerator):
            return 2 if convert.denominator(form.gram) == 1 else 1
        return 0 if form.suggested is None else 1
    return 0


def _likelier_side(array: Array, base: FieldLike | None) -> str | None:
    """For a rotation the side with larger products, and else that with the plainer Gram matrix."""
    numbers = to_scale(array)
    gram = numbers.conj().T @ numbers
    if abs(gram - gram[0, 0] * np.eye(len(gram))).max() < abs(gram[0, 0]) * NEARLY_ORTHOGONAL:
        return layouts.by_products(numbers)
    columns, rows = (_plainness(side, base) for side in (array, array.T))
    if rows == columns:
        return None
    return "rows" if rows > columns else "columns"


def of_contents(
    contents: Contents, name: str, layout: str | None, base: FieldLike | None
) -> tuple[ExactGenerator | RoundedGenerator, str, str]:
    """The form of a generator matrix from a text or a file, the side of its basis, and a remark."""
    array = texts.square(contents)
    base = contents.base if base is None else base
    if array.ndim != 2:
        raise InputError(
            "expected one generator matrix, and it holds an array of the shape "
            + written_shape(array)
        )
    if base == OTHER_BASE:
        raise InputError("its coordinates lie in none of Z, Z[i] and Z[j], so it cannot be read")
    whole_number(max(array.shape), "the dimension", 1, MAX_DEGREE)
    side, doubt = layout, ""
    if not side:
        guess = partial(_likelier_side, base=base)
        side, doubt = layouts.side_of(replace(contents, array=array), name, guess)
    form, remark = generated(array.T if side == "rows" else array, base)
    return form, side, doubt + remark


def contents_of(
    generator: matrix_entries.MatrixLike | str, base: FieldLike | None, layout: str | None
) -> Contents:
    """The argument of `MatrixLattice`, whose basis is in the columns unless it says otherwise."""
    if isinstance(generator, str):
        found = texts.from_text(generator, layout=layout, kind=kind_of(base))
        array = texts.square(found)
        if layout is None and found.is_side_of_format and not np.array_equal(array, array.T):
            taken = "a basis in its rows, as fplll, Magma and Sage keep it"
            ambiguity.query(
                "the matrix", taken, "by columns", 'give layout="columns" or layout="rows"'
            )
    else:
        try:
            (rows,) = matrix_entries.read_matrices([generator], "")
        except InputError:
            raise InputError(
                "expected a generator matrix, as a list of rows of one length"
            ) from None
        array = np.array(rows, object)
        if any(isinstance(a, _ROUNDED) for a in array.flat):
            numbers = [
                [matrix_entries.number(a) if isinstance(a, str) else a for a in row] for row in rows
            ]
            array = finite(numbers, "the matrix")
        if layout is None and len(array) < array.shape[1]:
            raise InputError(
                'the columns are linearly dependent: for a basis in the rows, give layout="rows"'
            )
        found = Contents(array)
    if "gram" in (layout, found.role):
        raise InputError("a Gram matrix is no generator matrix: give it to Lattice")
    is_square = len(array) == array.shape[-1]
    return replace(found, side="columns") if is_square and found.side is None else found
