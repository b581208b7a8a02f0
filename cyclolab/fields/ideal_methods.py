"""A field's methods that list ideals and solve congruences."""

from __future__ import annotations

from collections.abc import Iterable

import cyclolab as cl
from cyclolab import progress
from cyclolab.errors import InputError
from cyclolab.fields.element import ElementLike, FieldElement, public_element
from cyclolab.fields.ideal import Ideal, IdealLike, public_ideal
from cyclolab.fields.listings import Listing
from cyclolab.fields.theory import normal_forms, primes, quotients
from cyclolab.fields.theory.ideals import IdealModel
from cyclolab.inputs.limits import whole_number

MOST_NORM = 10**6


def ideals(self: cl.NumberField, max_norm: int) -> Listing[Ideal]:
    """All non-zero integral ideals up to a given norm, by rising norm.

    Args:
        max_norm: The largest norm to include. The norm of an ideal is its index in the ring of
            integers.

    Raises:
        InputError: If ``max_norm`` is negative or not an integer.
        LimitExceeded: If ``max_norm`` is above 10⁶.

    >>> cl.NumberField("Q(i)").ideals(5)
    [(1), (1 + i), (2), (2 + i), (2 - i)]
    """
    own, bound = self._core, whole_number(max_norm, "max_norm", 0, MOST_NORM)
    if not bound:
        return Listing()
    with progress.step(f"listing the ideals of norm up to {bound}", bound * own.degree > 10**5):
        found = normal_forms.in_order(own, primes.ideals_by_norm(own, bound))
        return Listing(public_ideal(self, ideal) for ideal in IdealModel.of_hnfs(own, found))


def chinese(self: cl.NumberField, pairs: Iterable[tuple[ElementLike, IdealLike]]) -> FieldElement:
    """Solve simultaneous congruences in the ring of integers (the Chinese remainder theorem).

    Args:
        pairs: A list of pairs (a, I), each of which asks for a number that is a modulo I. Here a is
            an element of the field, and I is an integral `Ideal`, a generator or a list of
            generators. The ideals need not be coprime.

    Returns:
        The solution, as `Ideal.reduce` gives it modulo the intersection of the ideals.

    Raises:
        InputError: If the congruences contradict each other, if an item is not such a pair, or if
            an a has a negative valuation at a prime factor of its I.

    >>> cl.NumberField("Q").chinese([(2, 3), (3, 5)])
    8
    """
    solution, modulus = self(0)._core, self._whole_ring._core
    listed = pairs if isinstance(pairs, Iterable) and not isinstance(pairs, str) else [pairs]
    for pair in listed:
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise InputError(f"a congruence is a pair (number, ideal), not {pair!r:.60}")
        ideal = self.ideal(pair[1])
        remainder = ideal.reduce(pair[0])
        if (found := quotients.combine(solution, modulus, remainder._core, ideal._core)) is None:
            raise InputError(
                f"{self(pair[0])} modulo {ideal} contradicts the congruences before it, whose "
                "ideals are not prime to that one"
            )
        solution, modulus = found
    return public_element(self, solution)
