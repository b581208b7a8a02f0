"""The codewords of cyclic and diagonal codes, as papers lay them out."""

from collections.abc import Sequence

from cyclolab.codes.core.written import Formula, letters_of, parsed, scalar, square_root
from cyclolab.codes.families.layered import Layers
from cyclolab.discrete.alphabets import Kind
from cyclolab.engine import convert, core, numerics, pari
from cyclolab.fields import Automorphism, Field, FieldElement, inner
from cyclolab.lattices.core.module import FieldForm
from cyclolab.notation import writing

_OWN_LETTERS = {"s", "nu", "alpha", "gamma", "sigma"}
_MOST_DIAGONAL = 16


def _free_letters(field: Field) -> list[str]:
    """Letters that the field does not use, or none if it uses one that the layouts need."""
    stems = {name.partition("_")[0] for name in inner.taken_letters(field)}
    return [] if stems & _OWN_LETTERS else [letter for letter in "xtyzuvw" if letter not in stems]


def _moving(field: Field) -> list[Field]:
    """The levels whose generators a map must mention: all but i and j."""
    return [level for level in field.levels if not inner.is_constant(level)]


def _symbol(level: Field) -> str:
    return writing.formula(level.naming.symbol, "ascii")


def _basis(texts: Sequence[str]) -> list[str]:
    return [f"nu_{k} = {text}" for k, text in enumerate(texts, 1)]


def _point(name: str, symbols: range) -> str:
    """The definition of a letter as the sum of the basis times the symbols with these numbers."""
    return f"{name} = " + " + ".join(f"nu_{k}*s_{m}" for k, m in enumerate(symbols, 1))


def layered_formula(layers: Layers, sigma: Automorphism) -> Formula | None:
    """Row r holds √σʳ(α)·σʳ(xₗ) in column r + l, times γ where that wraps around."""
    field = core(layers.alpha.field)
    n, count = layers.shape[0], len(layers.basis)
    if not (letters := _free_letters(field)):
        return None

    def turned(r: int, name: str) -> str:
        return f"sigma^{r}({name})" if r else name

    images = zip(field.levels, core(sigma).on_generators, strict=True)
    arrows = [
        f"{_symbol(level)} -> {inner.number_text(image, 'ascii')}"
        for level, image in images
        if level in _moving(field) or inner.number_text(image, "ascii") != _symbol(level)
    ]
    names = [f"{letters[0]}_{k}" for k in range(n)]
    gamma = scalar(layers.gamma) if len(str(layers.gamma)) <= 2 else "gamma"
    rows = [
        [(f"{gamma}*" if c < r else "") + turned(r, names[c - r]) for c in range(n)]
        for r in range(n)
    ]
    factors = [f"sqrt({turned(r, 'alpha')})" for r in range(n)]
    if layers.alpha in layers.base:
        factors = [square_root(layers.alpha)] * n
    definitions = [
        *letters_of(layers.alpha),
        *([f"sigma: {', '.join(arrows)}"] if n > 1 else []),
        f"alpha = {scalar(layers.alpha)}",
        f"gamma = {scalar(layers.gamma)}",
        *_basis(list(map(scalar, layers.basis))),
        *(_point(names[k], range(k * count + 1, (k + 1) * count + 1)) for k in range(n)),
    ]
    return parsed(rows, factors, definitions, layers.symbols, layers.kind)


def _roots_by_row(lattice: FieldForm) -> list[complex]:
    """The generator in each row. A product of lattices has the rows in an order of its own."""
    roots, step = lattice.module.roots_in_use(), lattice.rank // lattice.module.rank
    own, wanted = (numerics.to_array(form.images(64)) for form in (lattice.module, lattice))
    return [roots[abs(own - row[::step]).sum(axis=1).argmin()] for row in wanted]


def diagonal_formula(lattice: FieldForm, kind: Kind) -> Formula | None:
    """Entry r is √σᵣ(α)·σᵣ(x), where σᵣ takes the field's generator to another of its roots."""
    if lattice.rank > _MOST_DIAGONAL:
        return None
    module, field = lattice.module, core(lattice.module.field)
    if len(letters := _free_letters(field.base)) < 3:
        return None
    real_part, t, imaginary_part = letters[:3]

    def in_t(a: FieldElement) -> str:
        terms = convert.coefficients(core(a).polynomial, pari.x, field.relative_degree)
        numbers = [field.base.from_absolute(c * field.scale**k) for k, c in enumerate(terms)]
        return inner.polynomial_text(numbers, f"{t}_1", "ascii")

    fixed = [f"{_symbol(level)} -> {_symbol(level)}" for level in _moving(field.base)]
    definitions = inner.definitions(field.base, "ascii", located=True)
    for r, z in enumerate(_roots_by_row(lattice), 1):
        near = f"{z.real:.10g}{z.imag:+.10g}i" if z.imag else f"{z.real:.10g}"
        polynomial = inner.defining_polynomial(field, f"{t}_{r}", "ascii")
        definitions.append(f"{polynomial} = 0, {t}_{r} near {near}")
        if r > 1:
            definitions.append(f"sigma_{r}: {', '.join([f'{t}_1 -> {t}_{r}', *fixed])}")
    definitions += [f"alpha = {in_t(module.weight)}", *_basis(list(map(in_t, module.basis)))]
    # A complex lattice may be taken as a real one, on ν₁, i·ν₁, ν₂, …
    points = [real_part, imaginary_part][: lattice.rank // module.rank]
    definitions += [
        _point(name, range(first, lattice.rank + 1, len(points)))
        for first, name in enumerate(points, 1)
    ]
    n = module.diversity
    maps = ["", *(f"sigma_{r + 1}" for r in range(1, n))]
    entries = [" + i*".join(f"{sigma}({name})" for name in points) for sigma in maps]
    rows = [[entries[r] if c == r else "0" for c in range(n)] for r in range(n)]
    factors = [f"sqrt({sigma}(alpha))" for sigma in maps]
    if (rational := core(module.weight).rational) is not None:
        factors = [square_root(module.field.base(rational))] * n
    return parsed(rows, factors, definitions, lattice.rank, kind)
