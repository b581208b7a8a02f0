"""Classical lattices as cyclotomic ideals, after Boutros and Viterbo, "Signal Space Diversity"."""

import math
from fractions import Fraction

from cyclolab.engine import guarded
from cyclolab.errors import InputError
from cyclolab.fields.field import NumberField
from cyclolab.lattices.core import reduction
from cyclolab.lattices.core.ideal_lattice import IdealLattice, ideal_lattice
from cyclolab.lattices.core.module import Module, free_basis

# The order of the root of unity t, the prime factors of the ideal, and 1/α.
_CLASSICAL = {
    "D4": (8, [(2, "t + 1")], 4),
    "E6": (9, [(3, "t - 1"), (3, "t - 1")], 9),
    "E8": (20, [(5, "t - 2")], 10),
    "K12": (21, [(7, "t + 3")], 7),
    "Lambda16": (40, [(2, "t^4 + t^3 + t^2 + t + 1"), (5, "t^2 + 2")], 20),
    "Lambda24": (39, [(3, "t^3 + t^2 - 1"), (3, "t^3 + t^2 + t - 1"), (13, "t - 3")], 39),
}
_SYNONYMS = {"bw16": "lambda16", "l16": "lambda16", "leech": "lambda24", "l24": "lambda24"}


@guarded
def named_lattice(name: str) -> IdealLattice:
    """D4, E6, E8, K12, Lambda16 or Lambda24, rotated to half diversity as a cyclotomic ideal.

    >>> cl.named_lattice("E6").kissing_number()
    72
    """
    key = str(name).lower().replace("λ", "lambda").replace("_", "").replace(" ", "")
    found = next((known for known in _CLASSICAL if known.lower() == _SYNONYMS.get(key, key)), None)
    if found is None:
        raise InputError(
            f"there is no lattice named {name!r:.40}: use one of {', '.join(_CLASSICAL)}"
        )
    order, primes, scale = _CLASSICAL[found]
    field = NumberField(f"t = zeta{order}")
    ideal = math.prod((field.ideal(*pair) for pair in primes), start=field.ideal(1))
    module = Module.of(free_basis(ideal), field(Fraction(1, scale)), ideal=ideal)
    return ideal_lattice(module.rebased(reduction.lll(module)), f"the rotated {found}")
