"""A field's methods that list ideals and solve congruences."""

from __future__ import annotations

from collections.abc import Iterable

import cyclolab as cl
from cyclolab import progress
from cyclolab.engine import pari
from cyclolab.errors import InputError
from cyclolab.fields.element import ElementLike, FieldElement, public_element
from cyclolab.fields.ideal import Ideal, IdealLike, public_ideal
from cyclolab.fields.listings import Listing
from cyclolab.fields.theory import congruences, presentation
from cyclolab.fields.theory.ideals import IdealModel
from cyclolab.limits import whole_number

MOST_NORM = 10**6


def ideals(self: cl.NumberField, max_norm: int) -> Listing[Ideal]:
    """The integral ideals up to a norm, by norm, with the whole ring leading.

    >>> cl.NumberField("Q(i)").ideals(5)
    [(1), (1 + i), (2), (2 + i), (2 - i)]
    """
    own, bound = self._core, whole_number(max_norm, "max_norm", 0, MOST_NORM)
    if not bound:
        return Listing()
    nf = own.model.nf
    with progress.step(f"listing the ideals of norm up to {bound}", bound * own.degree > 10**5):
        found = presentation.in_order(own, pari.ideallist(nf, bound))
        return Listing(public_ideal(self, ideal) for ideal in IdealModel.of_hnfs(own, found))


def chinese(self: cl.NumberField, pairs: Iterable[tuple[ElementLike, IdealLike]]) -> FieldElement:
    """The integer that is a modulo I for each pair (a, I), as ``reduce`` gives it modulo them all.

    The ideals need not be coprime, but congruences that contradict each other are an error.

    >>> cl.NumberField("Q").chinese([(2, 3), (3, 5)])
    8
    """
    solution, modulus = self(0)._core, self._whole_ring._core
    for pair in pairs if isinstance(pairs, Iterable) and not isinstance(pairs, str) else [pairs]:
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise InputError(f"a congruence is a pair (number, ideal), not {pair!r:.60}")
        ideal = self.ideal(pair[1])
        remainder = ideal.reduce(pair[0])
        if (found := congruences.combine(solution, modulus, remainder._core, ideal._core)) is None:
            raise InputError(
                f"{self(pair[0])} modulo {ideal} contradicts the congruences before it, whose "
                "ideals are not prime to that one"
            )
        solution, modulus = found
    return public_element(self, solution)
