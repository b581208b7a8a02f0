"""The classical lattices by name.

Six are cyclotomic ideals, after Boutros and Viterbo, "Signal Space Diversity". The others have the
Gram matrices of Conway and Sloane, "Sphere Packings, Lattices and Groups".
"""

import functools
import itertools
import math
from fractions import Fraction

from cyclolab.engine import Gen, convert, forms, pari, reduction
from cyclolab.errors import InputError, LimitExceeded
from cyclolab.fields import NumberField
from cyclolab.inputs.limits import MAX_DEGREE, whole_number
from cyclolab.lattices.core import bases
from cyclolab.lattices.core.form import Form, GramMatrix
from cyclolab.lattices.core.module import Module, free_basis
from cyclolab.notation import lattice_names, writing

# The order of the root of unity t, the prime factors of the ideal, and 1/α.
_CYCLOTOMIC = {
    "D4": (8, [(2, "t + 1")], 4),
    "E6": (9, [(3, "t - 1"), (3, "t - 1")], 9),
    "E8": (20, [(5, "t - 2")], 10),
    "K12": (21, [(7, "t + 3")], 7),
    "Lambda16": (40, [(2, "t^4 + t^3 + t^2 + t + 1"), (5, "t^2 + 2")], 20),
    "Lambda24": (39, [(3, "t^3 + t^2 - 1"), (3, "t^3 + t^2 + t - 1"), (13, "t - 3")], 39),
}
_SYNONYMS = {
    **{name.lower(): name for name in _CYCLOTOMIC},
    **dict.fromkeys(("bw16", "l16"), "Lambda16"),
    **dict.fromkeys(("leech", "l24"), "Lambda24"),
    "coxeter-todd": "K12",
}
NAMES = "An, Dn, Dn+, E6, E7, E8, Zn, K12, Lambda16, Lambda24, BW32, or one with * for its dual"


def _cyclotomic(name: str) -> Module:
    order, primes, scale = _CYCLOTOMIC[name]
    field = NumberField(f"t = zeta{order}")
    ideal = math.prod((field.ideal(*pair) for pair in primes), start=field.ideal(1))
    module = Module.of(free_basis(ideal), field(Fraction(1, scale)), ideal=ideal)
    return module.rebased(bases.lll(module))


def _cartan(letter: str, n: int) -> Gen:
    """The Gram matrix of the simple roots: a path, with the last root moved for Dn and En."""
    rows = [[2 if r == c else 0 for c in range(n)] for r in range(n)]
    fork = {"A": n - 2, "D": n - 3, "E": n - 4}[letter]
    for r, c in [*itertools.pairwise(range(n - 1)), (fork, n - 1)]:
        if r >= 0:  # In A1 and D2 the last root is joined to none.
            rows[r][c] = rows[c][r] = -1
    return convert.from_rows(rows)


def _glued(n: int) -> Gen:
    """Dn with the vector (1/2, …, 1/2)."""
    axes = convert.columns(pari.matid(n))
    generators = [*(axes[0] + axis for axis in axes), pari.vecsum(axes) / 2]
    return forms.transformed(pari.matid(n), convert.rational_hnf(pari.matconcat(generators)))


def _barnes_wall(n: int) -> Gen:
    """The tensor power of the lattice on (1, 1) and (0, 1 + i) over Z[i], as a primitive form."""
    basis, step = pari.matid(1), 1 + pari.I()
    while 2 * len(basis) < n:
        basis = pari.matconcat(convert.from_rows([[basis, 0 * basis], [basis, step * basis]]))
    both = pari.concat(basis, pari.I() * basis)
    gram = pari.real(both.conj().mattranspose() * both)
    return gram / pari.content(gram)


def _of_family(term: lattice_names.Term) -> Gen:
    """The Gram matrix of a member of a family. Any other term is refused."""
    letter, n, is_glued = term.family.upper(), term.number or 0, term.is_glued
    is_member = {
        "A": n >= 1,
        "D": n >= 2,
        "E": 6 <= n <= 8,
        "Z": n >= 1,
        "BW": n >= 4 and n.bit_count() == 1,
    }
    if not is_member.get(letter) or (is_glued and (letter != "D" or n % 2)):
        raise InputError(f"use {NAMES}")
    whole_number(n, "the dimension", 1, 128 if letter == "BW" or is_glued else MAX_DEGREE)
    if letter == "BW" or is_glued:
        return reduction.reduced(_glued(n) if is_glued else _barnes_wall(n))
    return pari.matid(n) if letter == "Z" else _cartan(letter, n)


def _summand(term: lattice_names.Term) -> tuple[Form, str]:
    """The form of one term, and its name."""
    key = term.family + ("" if term.number is None else str(term.number))
    if term.is_glued:
        key += "+"
    name = _SYNONYMS.get(key, key.upper())
    form = _cyclotomic(name) if key in _SYNONYMS else GramMatrix.of(_of_family(term))
    return form.dual() if term.is_dual else form, name


def _orthogonal_sum(terms: list[lattice_names.Term]) -> tuple[Form, str]:
    summand = functools.cache(_summand)
    for dimension in itertools.accumulate(summand(term)[0].rank for term in terms):
        whole_number(dimension, "the dimension", 1, MAX_DEGREE)
    blocks = [bases.real_gram(summand(term)[0]) for term in terms]
    parts = (
        writing.power(summand(term)[1] + ("*" if term.is_dual else ""), len(list(run)), "ascii")
        for term, run in itertools.groupby(terms)
    )
    return GramMatrix.of(pari.matconcat(pari.matdiagonal(blocks))), " + ".join(parts)


def named(name: str) -> tuple[Form, str]:
    """The form of a name, and the words for it."""
    try:
        first, *others = lattice_names.parse(str(name))
        if others:
            return _orthogonal_sum([first, *others])
        form, words = _summand(first)
    except LimitExceeded:
        raise
    except InputError as error:
        raise InputError(f"there is no lattice named {name!r:.40}: {error}") from None
    if words in _CYCLOTOMIC:
        words = f"the rotated {words}"
    return form, f"the dual of {words}" if first.is_dual else words
